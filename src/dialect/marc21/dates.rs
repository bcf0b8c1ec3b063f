//! An entity's dates: coded (046), the GND's (548) or, failing those, from its heading.

use super::{Reading, gnd, tag_of};
use crate::dialect::date::{Bound, Span, iso_date, read_span, settle};
use crate::dialect::text;
use crate::frad::Attribute::{self, *};
use crate::frad::{Date, EntityClass, Rule, Value};
use crate::marc::Field;

/// The attributes for the two ends of a span.
type Ends = [Option<Attribute>; 2];

const LIFE: Ends = [Some(BirthDate), Some(DeathDate)];
const EXISTENCE: Ends = [Some(StartDate), Some(EndDate)];
const ACTIVITY: Ends = [Some(ActivityStartDate), Some(ActivityEndDate)];
/// The years by which a coded date may correct the heading's. More is taken for a slip of the
/// keyboard, by which a living person could pass for long dead and lose their privacy.
const CORRECTION: u32 = 20;

impl Reading<'_> {
    pub(super) fn coded_dates(&mut self, field: Field) -> bool {
        let class = self.entity.class;
        let period =
            if class.is_agent() && class != EntityClass::Meeting { ACTIVITY } else { EXISTENCE };
        let mut is_mapped = false;
        for (code, value) in field.subfields().filter(|(_, value)| !value.trim().is_empty()) {
            let attribute = match (code, class) {
                (_, EntityClass::Explanation) => None,
                ('f', EntityClass::Person) => Some(BirthDate),
                ('g', EntityClass::Person) => Some(DeathDate),
                ('k' | 'l' | 'o' | 'p', _) if class.is_creation() => self.creation()[0],
                ('q', _) if class != EntityClass::Person => Some(StartDate),
                ('r', _) if class != EntityClass::Person => Some(EndDate),
                ('s', _) => period[0],
                ('t', _) => period[1],
                _ => None,
            };
            let Some(attribute) = attribute else { continue };
            is_mapped = true;
            match iso_date(value) {
                Some(date) => self.set_date(attribute, date, field),
                // EDTF's sets and intervals are valid, but are not one date.
                None if is_set_or_interval(value) => self.keep_as_text(attribute, value),
                None => self.unreadable(attribute, field, value),
            }
        }
        is_mapped
    }

    /// The GND's 548. It never becomes a link, whose label would publish a birthday.
    pub(super) fn related_dates(&mut self, field: Field) -> bool {
        let class = self.entity.class;
        let ends = gnd::codes(field).find_map(|code| match code {
            "datl" | "datx" if class == EntityClass::Person => Some(LIFE),
            "datw" | "datz" if class.is_agent() => Some(ACTIVITY),
            "datj" | "dats" if class.is_creation() => Some(self.creation()),
            _ if matches!(class, EntityClass::Person | EntityClass::Explanation) => None,
            "datb" | "datl" | "datv" | "dats" => Some(EXISTENCE),
            _ => None,
        });
        let (Some(ends), Some(dates)) = (ends, field.get('a').map(text::clean)) else {
            return false;
        };
        let is_moment = ends != LIFE && !gnd::codes(field).any(|code| code == "datb");
        let span = read_span(&dates);
        if span.start == Bound::Unreadable || span.end == Bound::Unreadable {
            // Any part of a life's dates may be the birthday, so the text goes where that would.
            self.unreadable(ends[0].unwrap_or(Dates), field, &dates);
        }
        self.set_span(span, ends, is_moment, field);
        true
    }

    pub(super) fn heading_dates(&mut self, field: Field, dates: &str) {
        self.add_text(Dates, dates);
        let span = read_span(dates);
        if span.start == Bound::Unreadable || span.end == Bound::Unreadable {
            let message = format!("'{dates}' cannot be read in full as dates, and stays text");
            self.warn(Rule::UnreadableDate, field.tag(), message);
        }
        match self.entity.class {
            EntityClass::Person => self.set_span(span, LIFE, false, field),
            EntityClass::Family => self.set_span(span, EXISTENCE, false, field),
            _ => self.set_span(span, EXISTENCE, true, field),
        }
    }

    /// A date in the heading of a work or expression, unless a coded field has given one.
    pub(super) fn date_of_creation(&mut self, text: &str) {
        let [Some(attribute), _] = self.creation() else { return };
        match read_span(text).start {
            Bound::Known(_) if self.entity.attributes.has(attribute) => {}
            Bound::Known(date) => self.add(attribute, Value::Date(date)),
            _ => self.add_text(OtherDistinguishingCharacteristic, text),
        }
    }

    fn creation(&self) -> Ends {
        let is_expression = self.entity.class == EntityClass::Expression;
        [Some(if is_expression { DateOfExpression } else { DateOfWork }), None]
    }

    /// A lone date is both ends of a moment, such as a meeting. Of a life it may be either.
    fn set_span(&mut self, span: Span, ends: Ends, is_moment: bool, field: Field) {
        let ends = if span.active && self.entity.class.is_agent() { ACTIVITY } else { ends };
        if span.lone && !is_moment && ends != ACTIVITY {
            return;
        }
        for (bound, attribute) in [span.start, span.end].into_iter().zip(ends) {
            if let (Bound::Known(date), Some(attribute)) = (bound, attribute) {
                self.set_date(attribute, date, field);
            }
        }
    }

    /// A life has one beginning and one end. Other things may have several periods.
    fn set_date(&mut self, attribute: Attribute, date: Date, field: Field) {
        let is_heading = tag_of(field).is_some_and(|tag| tag / 100 == 1);
        match settle(&mut self.entity.attributes, attribute, date) {
            Err(message) if LIFE.contains(&Some(attribute)) => {
                let Some(known) = self.entity.attributes.date(attribute).copied() else { return };
                let is_slip = known.year_range().0.abs_diff(date.year_range().0) > CORRECTION;
                let (kept, message) = if !is_heading {
                    // Two coded fields are two sources that disagree.
                    (known.doubted(true, false), message)
                } else if is_slip {
                    let (coded, own) = (known.year_only(), date.year_only());
                    (date, format!("the coded year {coded} is far from {own}, which is published"))
                } else {
                    (known, message)
                };
                self.warn(Rule::ConflictingDates, field.tag(), message);
                self.entity.attributes.retain(|other, _| other != attribute);
                self.add(attribute, Value::Date(kept));
            }
            Err(_) if !is_heading => self.add(attribute, Value::Date(date)),
            _ => {}
        }
    }

    fn unreadable(&mut self, attribute: Attribute, field: Field, text: &str) {
        self.warn(Rule::UnreadableDate, field.tag(), "this is not a valid date, and stays text");
        self.keep_as_text(attribute, text);
    }

    fn keep_as_text(&mut self, attribute: Attribute, text: &str) {
        match attribute {
            BirthDate => self.add_text(BirthDateText, text),
            DeathDate => self.add_text(DeathDateText, text),
            _ => self.add_text(Dates, text),
        }
    }
}

/// An interval has one slash; with two it is a date that was typed in another notation.
fn is_set_or_interval(value: &str) -> bool {
    value.contains(['[', '{']) || value.matches('/').count() == 1
}
