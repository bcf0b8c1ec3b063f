//! An entity's dates: coded (046), the GND's (548), those of its attributes (3XX) and its heading's.

use super::{Reading, gnd, tag_of};
use crate::dialect::date::{Bound, Span, Witness, iso_bound, settle};
use crate::dialect::text;
use crate::dialect::wording::unknown_date_word;
use crate::frad::Attribute::{self, *};
use crate::frad::{Attributes, EntityClass, Event, Period, Rule, Text, Value};
use crate::marc::Field;

/// The attributes for the two ends of a span.
type Ends = [Option<Attribute>; 2];

const LIFE: Ends = [Some(BirthDate), Some(DeathDate)];
const EXISTENCE: Ends = [Some(StartDate), Some(EndDate)];
const ACTIVITY: Ends = [Some(ActivityStartDate), Some(ActivityEndDate)];
/// The codes in 046 `$2` of notations that count as ISO 8601 does.
const GREGORIAN: [&str; 5] = ["edtf", "iso8601", "w3cdtf", "marc", "temper"];

impl Reading<'_> {
    pub(super) fn coded_dates(&mut self, field: Field) -> bool {
        let class = self.entity.class;
        let period =
            if class.is_agent() && class != EntityClass::Meeting { ACTIVITY } else { EXISTENCE };
        let is_gregorian = field.get('2').is_none_or(|scheme| {
            let scheme = scheme.replace([' ', '-', '.'], "");
            GREGORIAN.iter().any(|known| known.eq_ignore_ascii_case(&scheme))
        });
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
            let bound = if is_gregorian { iso_bound(value) } else { Bound::Unreadable };
            match bound {
                Bound::Unreadable => {
                    let message = "this is not a valid date, so none is taken from it";
                    self.warn(Rule::UnreadableDate, field.tag(), message);
                    self.life.note_unread(value, false);
                    self.keep_as_text(attribute, value);
                }
                Bound::Within(_) => self.keep_as_text(attribute, value),
                Bound::Known(_) | Bound::Open => {}
            }
            if let Some(event) = self.life_event(attribute) {
                self.life.note(event, bound, Witness::Coded(field.tag()));
            }
            self.set_date(attribute, bound, field);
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
        let mut span = self.span(&dates);
        span.active |= ends == ACTIVITY;
        if let Some(fault) = span.fault("this date") {
            self.warn(Rule::UnreadableDate, field.tag(), fault);
        }
        if [span.start, span.end]
            .iter()
            .any(|end| matches!(end, Bound::Unreadable | Bound::Within(_)))
        {
            // Any part of a life's dates may be the birthday, so the text goes where that would.
            self.keep_as_text(ends[0].unwrap_or(Dates), &dates);
        }
        if class == EntityClass::Person {
            self.life.note_span(&span, &dates, Witness::Coded(field.tag()));
        }
        self.set_span(&span, ends, is_moment, field);
        true
    }

    pub(super) fn heading_dates(&mut self, field: Field, dates: &str) {
        self.add_text(Dates, dates);
        let span = self.span(dates);
        if let Some(fault) = span.fault(format_args!("'{dates}'")) {
            self.warn(Rule::UnreadableDate, field.tag(), fault);
        }
        match self.entity.class {
            EntityClass::Person => {
                self.life.note_span(&span, dates, Witness::Heading(field.tag()));
                self.set_span(&span, LIFE, false, field);
            }
            EntityClass::Family => self.set_span(&span, EXISTENCE, false, field),
            _ => self.set_span(&span, EXISTENCE, true, field),
        }
    }

    /// A date in the heading of a work or expression, unless a coded field has given one.
    pub(super) fn date_of_creation(&mut self, text: &str) {
        let [Some(attribute), _] = self.creation() else { return };
        match self.span(text).start {
            Bound::Known(_) if self.entity.attributes.has(attribute) => {}
            Bound::Known(date) => self.add(attribute, Value::Date(date)),
            _ => self.add_text(OtherDistinguishingCharacteristic, text),
        }
    }

    /// Adds the attributes of one 3XX, with the period in its `$s` and `$t`.
    pub(super) fn add_for_period(&mut self, tag: u16, field: Field, stated: &Attributes) {
        let [start, end] = ['s', 't'].map(|code| {
            let text = text::clean(field.get(code)?);
            let bound = iso_bound(&text);
            // A title or a country may be given to the dead, but work is done by the living.
            if (372..=374).contains(&tag) && self.entity.class == EntityClass::Person {
                self.life.note_doubt(bound);
            }
            Some(match bound {
                Bound::Known(date) => Value::Date(date),
                _ => Value::Text(Text::plain(text)),
            })
        });
        for (attribute, value) in stated.iter() {
            self.add(attribute, value.clone());
            let (value, start, end) = (value.clone(), start.clone(), end.clone());
            let period = Period { attribute, value, start, end };
            self.entity.attributes.particulars_mut().periods.push(period);
        }
    }

    fn span(&mut self, text: &str) -> Span {
        let span = Span::read(text, self.words);
        self.unknown.extend(span.unknown.iter().map(|word| unknown_date_word(word)));
        if self.entity.class == EntityClass::Person { span } else { span.in_order() }
    }

    fn creation(&self) -> Ends {
        let is_expression = self.entity.class == EntityClass::Expression;
        [Some(if is_expression { DateOfExpression } else { DateOfWork }), None]
    }

    fn life_event(&self, attribute: Attribute) -> Option<Event> {
        Event::of(attribute).filter(|_| self.entity.class == EntityClass::Person)
    }

    /// A lone date is both ends of a moment, such as a meeting. Of a life it may be either.
    fn set_span(&mut self, span: &Span, ends: Ends, is_moment: bool, field: Field) {
        let ends = if span.active && self.entity.class.is_agent() { ACTIVITY } else { ends };
        if span.lone && !is_moment && ends != ACTIVITY {
            return;
        }
        for (bound, attribute) in [span.start, span.end].into_iter().zip(ends) {
            if let Some(attribute) = attribute {
                self.set_date(attribute, bound, field);
            }
        }
    }

    /// A birth and a death are settled when all fields are read. Other things may have several periods.
    fn set_date(&mut self, attribute: Attribute, bound: Bound, field: Field) {
        let is_heading = tag_of(field).is_some_and(|tag| tag / 100 == 1);
        if let Bound::Known(date) = bound
            && !LIFE.contains(&Some(attribute))
            && settle(&mut self.entity.attributes, attribute, date).is_err()
            && !is_heading
        {
            self.add(attribute, Value::Date(date));
        }
    }

    fn keep_as_text(&mut self, attribute: Attribute, text: &str) {
        match attribute {
            BirthDate => self.add_text(BirthDateText, text),
            DeathDate => self.add_text(DeathDateText, text),
            _ => self.add_text(Dates, text),
        }
    }
}
