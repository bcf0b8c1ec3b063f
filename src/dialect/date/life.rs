//! A person's one birth and one death, out of all the dates that their record gives.

use std::ops::RangeInclusive;

use super::bound::Bound;
use super::span::Span;
use crate::frad::{
    Attribute, Date, Entity, Event, FIRST_UNMISTAKABLE_YEAR, Finding, LONGEST_LIFE, Rule, Sign,
    Value, Years,
};
use crate::marc::Tag;

/// Who was born longer ago is dead, whatever the century of their death.
const LIFESPAN: i32 = 110;
/// The years in which the living were born, by the solar or the lunar Hijri calendar.
const HIJRI_BIRTHS: RangeInclusive<i32> = 1290..=1460;
/// No month of a life is known from these years before Christ.
const MIRRORED_YEARS: RangeInclusive<i32> = -2100..=-1899;

/// Where a date stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Witness {
    Heading(Tag),
    Coded(Tag),
}

#[derive(Clone, Copy)]
struct Stated {
    sign: Sign,
    /// `None` for "before 1704" and its like.
    date: Option<Date>,
    witness: Witness,
}

impl Stated {
    fn is_in_heading(&self) -> bool {
        matches!(self.witness, Witness::Heading(_))
    }

    fn finding(&self, rule: Rule, message: String) -> Finding {
        let (Witness::Heading(tag) | Witness::Coded(tag)) = self.witness;
        Finding::new(rule, tag, message)
    }

    /// Findings give years only, since a birthday may be private.
    fn year(&self) -> String {
        self.date.map_or("a span of years".to_owned(), |date| date.year_only().to_string())
    }
}

/// The dates of one person's life, as they are met.
#[derive(Default)]
pub struct Life {
    stated: Vec<Stated>,
    /// The numbers in dates that are not understood, each with whether it is of another calendar.
    unread: Vec<(i32, bool)>,
    /// Years that speak against an early death, and prove nothing themselves.
    doubts: Vec<Years>,
    /// The heading is in Arabic script, and nothing tells of a death.
    may_count_from_hijra: bool,
}

impl Life {
    pub fn note(&mut self, event: Event, bound: Bound, witness: Witness) {
        let date = if let Bound::Known(date) = bound { Some(date) } else { None };
        let stated = |years| Stated { sign: Sign::new(event, years), date, witness };
        self.stated.extend(bound.years().map(stated));
    }

    /// Notes the dates of a life, unless the span itself says that they are of activity.
    pub fn note_span(&mut self, span: &Span, text: &str, witness: Witness) {
        if span.lone && !span.active {
            // One year beside a name may be of birth, death or activity.
            let is_plain = |years: &Years| years.latest >= FIRST_UNMISTAKABLE_YEAR;
            let years = span.start.years().filter(is_plain);
            self.note(Event::Activity, years.map_or(Bound::Open, Bound::Within), witness);
        } else {
            let events =
                if span.active { [Event::Activity; 2] } else { [Event::Birth, Event::Death] };
            self.note(events[0], span.start, witness);
            self.note(events[1], span.end, witness);
        }
        if span.start == Bound::Unreadable {
            self.note_unread(text, span.is_of_another_calendar);
        }
    }

    pub fn note_unread(&mut self, text: &str, is_of_another_calendar: bool) {
        let numbers = text.split(|c: char| !c.is_ascii_digit()).filter_map(|it| it.parse().ok());
        // A recent year is a reason for doubt, whatever it is the year of.
        let recent =
            numbers.clone().filter(|year| (1900..=Date::today().year_range().0).contains(year));
        self.doubts.extend(recent.min().map(|year| Years { earliest: year, latest: year }));
        self.unread.extend(numbers.map(|number| (number, is_of_another_calendar)));
    }

    /// Notes a time at which the person seems to have been alive.
    pub fn note_doubt(&mut self, bound: Bound) {
        self.doubts.extend(bound.years());
    }

    /// Every sign of life or death, for the publication policy to weigh.
    pub fn signs(&self) -> Vec<Sign> {
        // A coded year may have been copied from words that were not understood.
        let is_copied = |sign: &Sign| {
            let year = sign.years.earliest;
            year < FIRST_UNMISTAKABLE_YEAR && self.unread.iter().any(|unread| unread.0 == year)
        };
        let stated = self.stated.iter().map(|stated @ Stated { sign, .. }| Sign {
            is_proof: (sign.event == Event::Death || !is_copied(sign))
                && self.suspicion(stated).is_none(),
            ..*sign
        });
        let doubt = |years: &Years| Sign { is_proof: false, ..Sign::new(Event::Activity, *years) };
        stated.chain(self.doubts.iter().map(doubt)).collect()
    }

    /// Adds the birth and death that the record bears out. Other coded ones stay text.
    pub fn settle(mut self, entity: &mut Entity, warnings: &mut Vec<Finding>) {
        if self.stated.is_empty() && self.doubts.is_empty() {
            return;
        }
        let is_arabic = |c: char| ('\u{620}'..='\u{6ff}').contains(&c);
        self.may_count_from_hijra = self.of(Event::Death).next().is_none()
            && entity.authorized().any(|point| point.label.value.contains(is_arabic));
        let attributes = &mut entity.attributes;
        let today = Date::today();
        let [mut birth, mut death] = [Event::Birth, Event::Death].map(|event| {
            let believed = self.believed(event, today, warnings);
            merged(&believed, warnings)
        });
        self.reconcile(&mut birth, &mut death, warnings);
        let ends = [
            (Event::Birth, birth, Attribute::BirthDate, Attribute::BirthDateText),
            (Event::Death, death, Attribute::DeathDate, Attribute::DeathDateText),
        ];
        for (event, settled, as_date, as_text) in ends {
            match settled.and_then(|stated| stated.date) {
                Some(date) => attributes.add(as_date, Value::Date(date)),
                None => (self.of(event).filter(|it| !it.is_in_heading()).filter_map(|it| it.date))
                    .for_each(|date| attributes.add_text(as_text, date.to_string())),
            }
        }
        attributes.particulars_mut().life = self.signs();
    }

    fn of(&self, event: Event) -> impl Iterator<Item = &Stated> {
        self.stated.iter().filter(move |stated| stated.sign.event == event)
    }

    /// What is said of one event, without what cannot be true. It agrees within a few years.
    fn believed(&self, event: Event, today: Date, warnings: &mut Vec<Finding>) -> Vec<Stated> {
        let mut believed: Vec<Stated> = Vec::new();
        for stated in self.of(event) {
            match self.objection(stated, today) {
                Some(objection) => {
                    let message =
                        format!("{} {objection}, so it is not published as a date", stated.year());
                    warnings.push(stated.finding(Rule::UnreadableDate, message));
                }
                None => believed.push(*stated),
            }
        }
        let Some((one, other)) = far_apart(&believed) else { return believed };
        let other_end = if event == Event::Birth { Event::Death } else { Event::Birth };
        believed.retain(|it| self.of(other_end).all(|end| end.sign.agrees_with(&it.sign)));
        if far_apart(&believed).is_some() {
            // Another calendar or a lost digit makes a heading's year too early, but not too late.
            let latest = believed.iter().max_by_key(|it| it.sign.years.earliest).copied();
            believed =
                Vec::from_iter(latest.filter(|it| it.is_in_heading() && event == Event::Birth));
        }
        let (one_year, other_year) = (one.year(), other.year());
        let message = format!("{one_year} is far from {other_year}, and one of them must be wrong");
        warnings.push(other.finding(Rule::ConflictingDates, message));
        believed
    }

    fn objection(&self, stated: &Stated, today: Date) -> Option<&'static str> {
        let (date, years) = (stated.date?, stated.sign.years);
        let this_year = today.year_range().0;
        let is_to_come =
            (years.earliest, date.month(), date.day()) > (this_year, today.month(), today.day());
        let is_old = |years: Years| this_year - years.latest > LIFESPAN;
        // "1977-20.." and "1950-19.." are also written of the living.
        let is_placeholder = stated.sign.event == Event::Death
            && (years.latest > this_year || years.is_whole_century() && !is_old(years))
            && !self.of(Event::Birth).any(|birth| is_old(birth.sign.years));
        if is_to_come {
            Some("lies in the future")
        } else if is_placeholder {
            Some("may be a death that has yet to come")
        } else if self.unread.contains(&(years.earliest, true)) {
            Some("is a year of another calendar")
        } else {
            self.suspicion(stated)
        }
    }

    /// Why a date that seems long past may be that of someone who is alive.
    fn suspicion(&self, stated: &Stated) -> Option<&'static str> {
        let year = stated.sign.years.earliest;
        if self.may_count_from_hijra
            && stated.sign.event == Event::Birth
            && HIJRI_BIRTHS.contains(&year)
        {
            return Some("may be a year of the Hijri calendar");
        }
        let has_month = stated.date.is_some_and(|date| date.month().is_some());
        (has_month && MIRRORED_YEARS.contains(&year)).then_some("is likelier a year of our era")
    }

    /// Of a birth and a death that cannot both be true, only the heading's one stands.
    fn reconcile(
        &self,
        birth: &mut Option<Stated>,
        death: &mut Option<Stated>,
        warnings: &mut Vec<Finding>,
    ) {
        let is_confirmed = |settled: &Stated| {
            let mut same = self.of(settled.sign.event).filter(|it| it.is_in_heading());
            same.any(|it| it.sign.agrees_with(&settled.sign))
        };
        match (*birth, *death) {
            (Some(born), Some(died)) => {
                let (keeps_birth, keeps_death) = (is_confirmed(&born), is_confirmed(&died));
                let is_earlier = died.sign.years.latest < born.sign.years.earliest
                    || died.date.zip(born.date).is_some_and(|(died, born)| died.precedes(&born));
                // One field has the birth in the place of the death.
                let is_repeated = born.sign.years == died.sign.years && keeps_birth != keeps_death;
                let rule = match born.sign.agrees_with(&died.sign) && !is_repeated {
                    _ if is_earlier => Rule::DeathBeforeBirth,
                    false => Rule::ConflictingDates,
                    true => return,
                };
                let keeps_birth = keeps_birth && !keeps_death;
                let keeps_death = keeps_death && !is_confirmed(&born) && !is_repeated;
                let outcome = match (keeps_birth, keeps_death) {
                    (true, _) => "no date of death is published",
                    (_, true) => "no date of birth is published",
                    _ => "neither is published as a date",
                };
                let (from, to) = (born.year(), died.year());
                let message =
                    format!("a birth in {from} does not fit a death in {to}, so {outcome}");
                warnings.push(died.finding(rule, message));
                (*birth, *death) = (birth.filter(|_| keeps_birth), death.filter(|_| keeps_death));
            }
            (Some(born), None) => {
                let is_beyond =
                    |it: &&Stated| it.sign.years.earliest - born.sign.years.latest > LONGEST_LIFE;
                if let Some(active) = self.of(Event::Activity).find(is_beyond) {
                    let (from, to) = (born.year(), active.year());
                    let message = format!(
                        "a birth in {from} does not fit activity in {to}, so no date of birth is published"
                    );
                    warnings.push(born.finding(Rule::ConflictingDates, message));
                    *birth = None;
                }
            }
            (None, _) => {}
        }
    }
}

/// `18XX` and `19XX` are far apart too, though they touch.
fn far_apart(stated: &[Stated]) -> Option<(Stated, Stated)> {
    let are_apart = |one: &Stated, other: &Stated| {
        let (ours, theirs) = (one.sign.years, other.sign.years);
        !one.sign.agrees_with(&other.sign)
            || ours.distance(theirs) > 0 && (ours.is_whole_century() || theirs.is_whole_century())
    };
    stated.iter().find_map(|one| Some((*one, *stated.iter().find(|other| are_apart(one, other))?)))
}

/// A coded date outranks the heading's. Two coded ones are two sources that disagree.
fn merged(believed: &[Stated], warnings: &mut Vec<Finding>) -> Option<Stated> {
    let mut dated: Vec<(Stated, Date)> =
        believed.iter().filter_map(|stated| Some((*stated, stated.date?))).collect();
    dated.sort_by_key(|(stated, _)| stated.is_in_heading());
    let Some(&(first, mut kept)) = dated.first() else { return believed.first().copied() };
    for (stated, date) in &dated[1..] {
        let differs = !date.shares_a_year_with(&kept);
        if differs || date.precedes(&kept) || kept.precedes(date) {
            let (year, own) = (kept.year_only(), stated.year());
            let message = match differs {
                true => format!("the year {own} differs from {year}, which is preferred"),
                false => format!("two dates in {own} differ, and the first coded one is preferred"),
            };
            warnings.push(stated.finding(Rule::ConflictingDates, message));
            kept = kept.doubted(!stated.is_in_heading(), false);
        } else if date.says_more_than(&kept) {
            kept = *date;
        }
    }
    Some(Stated { sign: Sign::new(first.sign.event, kept), date: Some(kept), ..first })
}
