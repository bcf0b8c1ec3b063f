//! Whether a record is of someone who may be alive, and where in it birthdays must then be cut.

use super::birthday::{Birthdays, Subject, has_birthday};
use super::personal_number;
use crate::frad::{
    Attribute, Attributes, Date, Entity, EntityClass, Event, Sign, Usage, Value, Words, Years,
    may_be_alive,
};

/// A birth that is known less closely than this marks no date as the birthday.
const VAGUEST_BIRTH: i32 = 10;
/// A later date is that of a source, and nobody's birthday.
const YOUNGEST_AUTHOR: i32 = 15;
/// Nobody who was born this long before the oldest of the living has a child among them.
const LATEST_PARENTHOOD: i32 = 80;

pub(super) struct Standing {
    pub may_be_alive: bool,
    /// The years in which anyone alive was born.
    living: Years,
    /// Each span of years in which the record may mean that the person was born.
    births: Vec<Years>,
    birth: Option<Date>,
    /// The heading has the birthday, which is then public.
    is_in_heading: bool,
    /// This is a past version, whose heading may say more than the present one.
    is_past: bool,
}

impl Standing {
    pub fn of(entity: &Entity, this_year: i32, lifespan: u8, words: Words) -> Self {
        let attributes = &entity.attributes;
        let mut signs = attributes.particulars().life.clone();
        // An entity that no dialect has made has only its attributes.
        if signs.is_empty() {
            signs.extend(attributes.iter().filter_map(|(attribute, value)| match value {
                Value::Date(date) => Some(Sign::new(Event::of(attribute)?, *date)),
                _ => None,
            }));
        }
        let is_person = entity.class == EntityClass::Person;
        let may_be_alive = is_person && may_be_alive(&signs, this_year, lifespan);
        let has_birth = signs.iter().any(|sign| sign.event == Event::Birth);
        let births = (signs.iter())
            .filter(|sign| sign.event == Event::Birth || may_be_alive && !has_birth)
            .map(|sign| sign.years)
            .filter(|years| years.latest - years.earliest <= VAGUEST_BIRTH);
        let birth = attributes.date(Attribute::BirthDate).copied();
        let is_in_heading = birth.filter(|_| may_be_alive).is_some_and(|birth| {
            entity.authorized().any(|point| has_birthday(&point.label.value, &birth, words))
        });
        let living = Years { earliest: this_year - i32::from(lifespan), latest: this_year };
        Self {
            may_be_alive,
            living,
            births: births.collect(),
            birth,
            is_in_heading,
            is_past: false,
        }
    }

    /// The standing of a past version, once the present one shows that the person may be alive.
    pub fn under(self, present: Self) -> Self {
        Self {
            births: [self.births, present.births].concat(),
            birth: present.birth.filter(|birth| birth.day().is_some()).or(self.birth),
            is_past: true,
            ..present
        }
    }

    /// Cuts the birthdays of the living down to their years. `false` if there was none.
    pub fn cut_birthdays(&self, entity: &mut Entity, words: Words) -> bool {
        let is_own_private = self.may_be_alive && !self.is_in_heading;
        let years = self.births.clone();
        let subject = match entity.class {
            _ if is_own_private => {
                let is_dated = [Attribute::Dates, Attribute::BirthDateText]
                    .iter()
                    .any(|it| entity.attributes.has(*it));
                let has_year = self.birth.is_some_and(|birth| birth.year().is_some());
                let latest = self.birth.map_or(i32::MAX, |birth| birth.year_range().1);
                let until = (is_dated && !has_year)
                    .then_some(latest.min(self.living.latest - YOUNGEST_AUTHOR));
                Subject::Living { years, birth: self.birth, until }
            }
            EntityClass::Person
                if years.iter().all(|it| it.latest + LATEST_PARENTHOOD < self.living.earliest) =>
            {
                return false;
            }
            EntityClass::Person => Subject::Public { years },
            EntityClass::Family => Subject::Family,
            _ => Subject::Other { since: beginning(entity) },
        };
        let birthdays = Birthdays { words, living: self.living, subject };
        let mut found = is_own_private && self.cut_dates(&mut entity.attributes);
        if is_own_private {
            let given = entity.identifiers.len();
            entity.identifiers.retain(|it| !personal_number::is_one(it, &self.births, self.birth));
            found |= entity.identifiers.len() < given;
        }
        let mut cut = |text: &mut String, is_citation| found |= birthdays.cut(text, is_citation);
        for point in entity.access_points.iter_mut() {
            point.wording.iter_mut().for_each(|wording| cut(wording, false));
            if is_own_private && (point.usage != Usage::Authorized || self.is_past) {
                let (label, name) = (&mut point.label.value, &point.name.string.value);
                let mut additions =
                    label.split_off(if label.starts_with(name) { name.len() } else { 0 });
                let whole = additions.clone();
                cut(&mut additions, false);
                label.push_str(&additions);
                if additions != whole {
                    point.forget_filing();
                }
                each_note(&mut point.attributes, |note| cut(note, false));
            }
        }
        let headings = &entity.access_points;
        each_note(&mut entity.attributes, |note| {
            if !headings.first().is_some_and(|point| point.label.value.contains(note.as_str())) {
                cut(note, false);
            }
        });
        for source in &mut entity.sources {
            source.citation.iter_mut().for_each(|citation| cut(citation, true));
            source.information.iter_mut().for_each(|information| cut(information, false));
        }
        let wordings = entity.relationships.iter_mut().filter_map(|link| link.wording.as_mut());
        wordings.for_each(|wording| cut(wording, false));
        found
    }

    /// Any date in the year of birth may be the birthday in the wrong field.
    fn cut_dates(&self, attributes: &mut Attributes) -> bool {
        let mut found = false;
        let mut cut = |attribute: Attribute, value: &mut Value| {
            let Value::Date(date) = value else { return };
            let is_birthday = matches!(attribute, Attribute::BirthDate | Attribute::DeathDate)
                || self.births.iter().any(|years| years.distance((*date).into()) <= 0);
            let is_the_records =
                matches!(attribute, Attribute::RecordCreated | Attribute::RecordModified);
            if is_birthday && !is_the_records && date.month().is_some() {
                *date = date.year_only();
                found = true;
            }
        };
        attributes.retain(|attribute, value| {
            cut(attribute, value);
            true
        });
        if !attributes.particulars().periods.is_empty() {
            for period in &mut attributes.particulars_mut().periods {
                period
                    .start
                    .iter_mut()
                    .chain(&mut period.end)
                    .for_each(|end| cut(period.attribute, end));
            }
        }
        found
    }
}

/// When a body began. That of an office is the first year in its heading: "Premier (2012-2016 : Kos)".
fn beginning(entity: &Entity) -> Option<i32> {
    let term_of_office = || {
        let (_, qualifier) = entity.authorized().next()?.label.value.rsplit_once('(')?;
        qualifier.split_once('-')?.0.trim().parse().ok()
    };
    let stated = entity.attributes.date(Attribute::StartDate).map(|date| date.year_range().0);
    stated.or_else(term_of_office).filter(|_| entity.class.is_body())
}

/// Visits each text that people write freely, unlike a title or a class number.
fn each_note(attributes: &mut Attributes, mut visit: impl FnMut(&mut String)) {
    use Attribute::*;
    attributes.retain(|attribute, value| {
        let is_fixed = matches!(
            attribute,
            ClassificationNumber
                | Coordinates
                | Title
                | Numbering
                | NumericDesignation
                | Typology
                | Extent
                | PublicationDateText
        );
        if let (false, Value::Text(text)) = (is_fixed, value) {
            visit(&mut text.value);
        }
        true
    });
    if attributes.particulars().periods.is_empty() && attributes.particulars().copies.is_empty() {
        return;
    }
    let particulars = attributes.particulars_mut();
    for period in &mut particulars.periods {
        for end in period.start.iter_mut().chain(&mut period.end) {
            if let Value::Text(text) = end {
                visit(&mut text.value);
            }
        }
    }
    for copy in &mut particulars.copies {
        let notes = [&mut copy.notes, &mut copy.custodial_history, &mut copy.acquired_from];
        notes.into_iter().flatten().for_each(&mut visit);
    }
}
