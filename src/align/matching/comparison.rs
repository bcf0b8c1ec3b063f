//! One pair weighed on its own: its points, its evidence, and what forbids accepting it.

use super::likeness::{self, Degree, Likeness};
use super::name::Name;
use super::{Portrait, Role, generic};
use crate::align::when::{Accord, When};
use crate::frad::EntityClass;

const NAME_POINTS: f32 = 60.0;
const IDENTIFIER_POINTS: f32 = 30.0;
const LONGEST_LIFE: i32 = 120;
/// Variants are compared with variants only this far down their lists.
const CROSSED_VARIANTS: usize = 16;

#[derive(Clone, Debug, Default)]
pub(in crate::align) struct Comparison {
    pub points: f32,
    /// What speaks for the pair.
    support: Vec<String>,
    /// What contradicts it.
    conflicts: Vec<String>,
    /// Why it needs a person's eye though nothing contradicts it.
    doubts: Vec<String>,
    pub shares_identifier: bool,
    /// Agreeing years count one, agreeing days two.
    pub agreeing_dates: u8,
    /// Whether the names alone could not tell the two apart.
    pub namesakes: bool,
    /// Whether any name of the one resembles any of the other.
    pub alike: bool,
}

/// The best likeness between the headings, and between any two names.
struct Names {
    headings: Likeness,
    best: Likeness,
    shares_variant: bool,
}

type Measure = fn(&Name, &Name) -> Likeness;

impl Comparison {
    /// `None` if the two are different kinds of thing.
    pub fn of(ours: &Portrait, theirs: &Portrait) -> Option<Self> {
        let mut this = Self::default();
        let class = ours.class.or(theirs.class).map(EntityClass::broad);
        this.weigh_classes(ours.class, theirs.class)?;
        let personal = class == Some(EntityClass::Person);
        let measure = if personal { likeness::of_persons } else { likeness::of_others };
        let names = this.weigh_names(ours, theirs, measure);
        this.weigh_dates(ours, theirs, personal);
        this.weigh_identifiers(ours, theirs);
        this.weigh_identities(ours, theirs, &names);
        this.weigh_facts(ours, theirs);
        if ours.undifferentiated || theirs.undifferentiated {
            this.conflicts.push("the heading is undifferentiated".into());
        }
        let doubt = if !ours.has_heading() || !theirs.has_heading() {
            (!this.shares_identifier).then_some("no name to compare")
        } else if personal {
            this.doubt_about_person(ours, theirs, &names)
        } else {
            this.doubt_about_other(ours, class, &names)
        };
        this.doubts.extend(doubt.map(String::from));
        Some(this)
    }

    /// For a candidate that was found by other means, and that nothing here speaks for.
    pub fn unweighed(score: u8) -> Self {
        Self { points: score.into(), doubts: vec!["the names differ".into()], ..Self::default() }
    }

    pub fn acceptable(&self) -> bool {
        self.conflicts.is_empty() && self.doubts.is_empty()
    }

    pub fn has_conflict(&self) -> bool {
        !self.conflicts.is_empty()
    }

    /// Whether it would stand among many namesakes, where one year may agree by chance.
    pub fn stands_in_a_crowd(&self) -> bool {
        self.shares_identifier || self.agreeing_dates > 1
    }

    pub fn doubt(&mut self, reason: String) {
        self.doubts.push(reason);
    }

    /// From 0 to 100.
    pub fn score(&self) -> u8 {
        self.points.round().clamp(0.0, 100.0) as u8
    }

    pub fn evidence(&self) -> String {
        let against =
            self.conflicts.iter().chain(&self.doubts).map(|reason| format!("but {reason}"));
        self.support.iter().cloned().chain(against).collect::<Vec<_>>().join("; ")
    }

    fn weigh_classes(
        &mut self,
        ours: Option<EntityClass>,
        theirs: Option<EntityClass>,
    ) -> Option<()> {
        use EntityClass::{CorporateBody, Event, Family, Person, Place};
        let (Some(ours), Some(theirs)) = (ours, theirs) else { return Some(()) };
        match (ours.broad().min(theirs.broad()), ours.broad().max(theirs.broad())) {
            (one, other) if one == other && (one == CorporateBody || ours == theirs) => {}
            // Cataloguing codes draw these lines differently.
            (Person, Family) | (Family, CorporateBody) | (CorporateBody, Place | Event) => {
                self.points -= 10.0;
                self.conflicts.push(format!("the kinds differ ({ours:?}, {theirs:?})"));
            }
            _ => return None,
        }
        Some(())
    }

    fn weigh_names(&mut self, ours: &Portrait, theirs: &Portrait, measure: Measure) -> Names {
        let between =
            |our_role, their_role| best_of(ours.names(our_role), theirs.names(their_role), measure);
        let headings = between(Role::Heading, Role::Heading);
        let (mut best, mut through, mut worth) = (headings, "", headings.value);
        if headings.degree < Degree::Transliterated {
            let found = between(Role::Heading, Role::Variant)
                .or_better(between(Role::Variant, Role::Heading));
            if found.value * 0.95 > worth {
                (best, through, worth) = (found, " as a variant", found.value * 0.95);
            }
        }
        // Initials and acronyms are shared by too many to find anyone by.
        let full = |portrait| {
            let is_full = |name: &&Name| {
                name.unqualified().iter().filter(|word| !word.is_initial()).count() > 1
            };
            Portrait::names(portrait, Role::Variant).filter(is_full).take(CROSSED_VARIANTS)
        };
        let is_shared =
            |name: &Name| theirs.names(Role::Variant).any(|other| other.all() == name.all());
        let mut shares_variant = ours.names(Role::Variant).any(is_shared);
        for name in full(ours) {
            let found = best_of([name].into_iter(), full(theirs), measure);
            shares_variant |= found.degree >= Degree::Respelled;
            if found.value * 0.75 > worth {
                let degree = found.degree.min(Degree::Scant);
                (best, worth) = (Likeness { degree, ..found }, found.value * 0.75);
                through = " among the variants";
                self.support = vec![format!("{}{through}", found.degree.wording())];
            }
        }
        self.points += NAME_POINTS * (0.8 * worth + 0.2 * headings.value);
        self.namesakes = headings.degree >= Degree::Fuller;
        self.alike = worth > 0.0;
        if self.alike && self.support.is_empty() {
            self.support.push(format!("{}{through}", best.degree.wording()));
            if shares_variant {
                self.points += 3.0;
                self.support.push("a variant in common".into());
            }
        }
        Names { headings, best, shares_variant }
    }

    fn weigh_dates(&mut self, ours: &Portrait, theirs: &Portrait, personal: bool) {
        let events = if personal { ["birth", "death"] } else { ["start", "end"] };
        for (event, (ours, theirs)) in events.iter().zip(ours.life.iter().zip(&theirs.life)) {
            let (Some(ours), Some(theirs)) = (*ours, *theirs) else { continue };
            let accord = ours.accord(theirs);
            let (points, agreement) = match accord {
                Accord::SameDay => (18.0, 2),
                Accord::SameYear => (15.0, 1),
                Accord::Possible => (2.0, 0),
                Accord::Near => (-3.0, 0),
                Accord::Far => (-20.0, 0),
            };
            self.points += points;
            self.agreeing_dates += agreement;
            match accord {
                Accord::SameDay => self.support.push(format!("same {event} date {ours}")),
                Accord::SameYear => {
                    self.support.push(format!("same {event} year {}", ours.earliest))
                }
                Accord::Possible => {}
                _ => self.conflicts.push(format!("{event} dates conflict ({ours}, {theirs})")),
            }
        }
        let impossible = |start: Option<When>, end: Option<When>| {
            start.zip(end).is_some_and(|(start, end)| {
                start.earliest > end.latest
                    || (personal && end.earliest - start.latest > LONGEST_LIFE)
            })
        };
        if impossible(ours.life[0], theirs.life[1]) || impossible(theirs.life[0], ours.life[1]) {
            self.points -= 10.0;
            self.conflicts.push("the dates cannot be those of one life".into());
        }
    }

    fn weigh_identifiers(&mut self, ours: &Portrait, theirs: &Portrait) {
        let mut conflicting = false;
        for key in &ours.identifiers {
            let mut in_scheme =
                theirs.identifiers.iter().filter(|other| other.scheme == key.scheme);
            if theirs.identifiers.contains(key) {
                self.shares_identifier = true;
                self.support.push(format!("same identifier {key}"));
            } else if let Some(other) = in_scheme.clone().next()
                && !in_scheme.any(|other| ours.identifiers.contains(other))
            {
                conflicting = true;
                self.conflicts.push(format!("identifiers conflict ({key}, {other})"));
            }
        }
        self.points +=
            IDENTIFIER_POINTS * (f32::from(self.shares_identifier) - f32::from(conflicting) / 2.0);
    }

    /// These order namesakes and can forbid a match, but are too loose to confirm one.
    fn weigh_facts(&mut self, ours: &Portrait, theirs: &Portrait) {
        for (property, values) in &ours.facts {
            match theirs
                .facts
                .iter()
                .find(|(other, values)| other == property && !values.is_empty())
            {
                Some((_, others)) if values.iter().any(|value| others.contains(value)) => {
                    self.points += 5.0
                }
                Some(_) => {
                    self.points -= 5.0;
                    self.conflicts.push(format!("{property} differs"));
                }
                None => {}
            }
        }
    }

    fn weigh_identities(&mut self, ours: &Portrait, theirs: &Portrait, names: &Names) {
        let bears = |one: &Portrait, other: &Portrait| {
            let found = best_of(
                one.names(Role::OtherIdentity),
                other.names(Role::Heading),
                likeness::of_persons,
            );
            found.degree >= Degree::Scant && found.value >= names.headings.value
        };
        if bears(ours, theirs) || bears(theirs, ours) {
            self.points -= 15.0;
            self.conflicts.push("one is a pseudonym or another identity of the other".into());
        } else if ours.is_related_to(theirs) {
            self.conflicts.push("the records say that they are related".into());
        }
    }

    fn doubt_about_person(
        &self,
        ours: &Portrait,
        theirs: &Portrait,
        names: &Names,
    ) -> Option<&'static str> {
        let clash = || {
            let clashes = |one| {
                theirs.names(Role::Heading).any(|other| likeness::middle_names_clash(one, other))
            };
            ours.names(Role::Heading).any(clashes)
        };
        let confirmed_by_variant = names.best.degree >= Degree::Respelled;
        let dates_needed = match names.headings.degree {
            // Files list a pseudonym among its bearer's variants, and clusters join the two.
            Degree::Unlike => {
                return Some("the headings differ, as a pseudonym's and its bearer's would");
            }
            _ if self.shares_identifier => 0,
            Degree::Similar if clash() => return Some("the middle names differ"),
            Degree::Similar if !confirmed_by_variant => return Some("the names are only similar"),
            Degree::Similar => 2,
            Degree::Scant | Degree::Reordered if !confirmed_by_variant => 2,
            _ => 1,
        };
        match self.agreeing_dates {
            agreeing if agreeing >= dates_needed => None,
            0 => Some("no date or identifier confirms the name"),
            _ => Some("one year is too little for this form of the name"),
        }
    }

    fn doubt_about_other(
        &self,
        ours: &Portrait,
        class: Option<EntityClass>,
        names: &Names,
    ) -> Option<&'static str> {
        let headings = || ours.names(Role::Heading);
        // A meeting's heading holds its date.
        let is_dated = self.agreeing_dates > 0
            || (ours.class == Some(EntityClass::Meeting) && headings().any(Name::has_year));
        let has_second_name = class == Some(EntityClass::CorporateBody) && names.shares_variant;
        match names.headings.degree {
            _ if self.shares_identifier => (!self.alike).then_some("the names differ"),
            Degree::Same | Degree::Transliterated if is_dated => None,
            Degree::Same | Degree::Transliterated if has_second_name => (!headings()
                .any(generic::is_distinctive))
            .then_some("other bodies may bear so general a name"),
            Degree::Same | Degree::Transliterated => Some("nothing but the heading agrees"),
            degree if degree >= Degree::Reordered && self.agreeing_dates > 1 => None,
            _ => Some("the headings are not the same"),
        }
    }
}

fn best_of<'n>(
    ours: impl Iterator<Item = &'n Name>,
    theirs: impl Iterator<Item = &'n Name> + Clone,
    measure: Measure,
) -> Likeness {
    let found = ours.flat_map(|one| theirs.clone().map(move |other| measure(one, other)));
    found.fold(Likeness::NONE, Likeness::or_better)
}
