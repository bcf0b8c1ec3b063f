//! An entity's dates: coded (103, 104, 190, 191, 640) or, failing that, from its heading.

use super::{Reading, joined};
use crate::dialect::date::{Bound, Span, Witness, coded_date, settle};
use crate::dialect::wording::unknown_date_word;
use crate::frad::{
    Attribute, Date, EntityClass, Event, FIRST_UNMISTAKABLE_YEAR, Rule, Value, Words,
};
use crate::marc::{Field, Tag};

/// Which end of an entity's existence a date marks.
#[derive(Clone, Copy)]
enum End {
    First,
    Last,
}

impl<'r> Reading<'r> {
    pub(super) fn coded_dates(&mut self, tag: u16, field: Field<'r>) -> bool {
        let class = self.entity.class;
        if !class.is_agent() && !class.is_creation() && class != EntityClass::Place {
            return false;
        }
        match tag {
            103 if self.is_comarc() => return false,
            103 => {
                // The BnF puts both dates in `$a`, ten characters each; IdRef has a subfield for each.
                let both = field.get('a').map(padded).unwrap_or_default();
                if both.contains(|c: char| c.is_alphabetic() && !"cduxX".contains(c)) {
                    self.unreadable(End::First, field, both.trim_matches([' ', '#']));
                    return true;
                }
                self.padded_date(End::First, field, both.get(..10));
                self.padded_date(End::Last, field, field.get('b').or(both.get(10..)));
                self.activity(field, ['c', 'd']);
            }
            104 => {
                self.padded_date(End::First, field, field.get('a'));
                self.padded_date(End::Last, field, field.get('b'));
            }
            190 => self.comarc_date(End::First, field),
            191 => self.comarc_date(End::Last, field),
            _ => return self.place_and_date(field),
        }
        true
    }

    pub(super) fn heading_dates(&mut self, tag: Tag, text: &str) {
        self.add_text(Attribute::Dates, text);
        let span = self.span(text);
        if let Some(fault) = span.fault(format_args!("'{text}'")) {
            self.warn(Rule::UnreadableDate, tag, fault);
        }
        if self.entity.class == EntityClass::Person {
            self.life.note_span(&span, text, Witness::Heading(tag));
            if !span.active {
                return;
            }
        }
        // One year beside a name may be of its beginning, its end or its activity.
        if span.lone && !span.active && self.entity.class != EntityClass::Meeting {
            return;
        }
        let ends = [
            (span.start, End::First, Attribute::ActivityStartDate),
            (span.end, End::Last, Attribute::ActivityEndDate),
        ];
        for (bound, end, activity) in ends {
            match bound {
                Bound::Known(date) if span.active => self.add(activity, Value::Date(date)),
                Bound::Known(date) => self.set_date(end, date, tag),
                Bound::Open | Bound::Within(_) | Bound::Unreadable => {}
            }
        }
    }

    /// A date in a work's heading, unless a coded field has given one.
    pub(super) fn date_of_creation(&mut self, attribute: Attribute, text: &str) {
        let date = Date::from_edtf(text).map_or_else(|| self.span(text).start, Bound::Known);
        match date {
            Bound::Known(_) if self.entity.attributes.has(attribute) => {}
            Bound::Known(date) => self.add(attribute, Value::Date(date)),
            _ => self.add_text(Attribute::OtherDistinguishingCharacteristic, text),
        }
    }

    /// The first indicator is 0 for an uncertain date, and the second 0 for one before Christ.
    fn comarc_date(&mut self, end: End, field: Field) {
        let Some(year) = field.get('a').map(str::trim) else { return };
        let [uncertain, before_christ] = field.indicators().map(|indicator| indicator == '0');
        let part = |code| field.get(code).map_or("", str::trim);
        // "74" and "197" are likelier a living person's year cut short than one of antiquity.
        let is_cut_short =
            !before_christ && (year.len() < 3 || year.len() == 3 && ("190".."210").contains(&year));
        let read =
            |digits: &str| coded_date(digits, before_christ, uncertain).filter(|_| !is_cut_short);
        let whole = read(&format!("{year:0>4}{:0>2}{:0>2}", part('b'), part('c')));
        // A word in the place of the month or day may qualify the year.
        let has_word = [part('b'), part('c')].iter().any(|part| part.contains(char::is_alphabetic));
        // An early year beside a wrong month may be a day and a month in the wrong subfield.
        let is_plain =
            |date: &Date| before_christ || date.year_range().1 >= FIRST_UNMISTAKABLE_YEAR;
        let year_alone = || read(&format!("{year:0>4}")).filter(|it| !has_word && is_plain(it));
        let text = || joined(field, "abc", "-").unwrap_or_default();
        let Some(date) = whole.or_else(year_alone).filter(|_| year.len() <= 4) else {
            return self.unreadable(end, field, &text());
        };
        self.set_date(end, date, field.tag());
        if whole.is_none() {
            let message = "the month and day are not valid, so only the year is read";
            self.warn(Rule::UnreadableDate, field.tag(), message);
            self.keep_as_text(end, &text());
        }
    }

    fn padded_date(&mut self, end: End, field: Field, value: Option<&str>) {
        let Some(value) = value.filter(|value| value.contains(|c: char| c.is_ascii_digit())) else {
            return;
        };
        match read_padded(value) {
            Some(date) => self.set_date(end, date, field.tag()),
            None => self.unreadable(end, field, value.trim_matches([' ', '#'])),
        }
    }

    fn activity(&mut self, field: Field, codes: [char; 2]) {
        let ends = [Attribute::ActivityStartDate, Attribute::ActivityEndDate];
        for (attribute, code) in ends.into_iter().zip(codes) {
            let Some(date) = field.get(code).and_then(read_padded) else { continue };
            self.add(attribute, Value::Date(date));
            if self.entity.class == EntityClass::Person {
                self.life.note(Event::Activity, Bound::Known(date), Witness::Coded(field.tag()));
            }
        }
    }

    /// The first indicator of 640 tells what happened there and then.
    fn place_and_date(&mut self, field: Field) -> bool {
        let class = self.entity.class;
        let is_person = class == EntityClass::Person;
        let (place, end) = match field.indicators()[0] {
            '1' if is_person => (Some(Attribute::PlaceOfBirth), Some(End::First)),
            '2' if is_person => (Some(Attribute::PlaceOfDeath), Some(End::Last)),
            '3' if class.is_agent() => {
                self.activity(field, ['f', 'i']);
                (Some(Attribute::AssociatedPlace), None)
            }
            '4' if is_person => (Some(Attribute::PlaceOfResidence), None),
            _ if is_person => return false,
            '5' if class.is_creation() => (Some(Attribute::PlaceOfOrigin), Some(End::First)),
            '6' if class.is_creation() => (None, Some(End::First)),
            _ if class.is_creation() => return false,
            _ => (Some(Attribute::AssociatedPlace), None),
        };
        let places = ["d", "c", "b", "a"].map(|code| joined(field, code, ", "));
        if let Some(attribute) = place {
            self.add_text(attribute, &places.into_iter().flatten().collect::<Vec<_>>().join(", "));
        }
        if let Some(end) = end {
            self.padded_date(end, field, field.get('f'));
        }
        true
    }

    fn attribute_for(&self, end: End) -> Attribute {
        match (self.entity.class, end) {
            (EntityClass::Person, End::First) => Attribute::BirthDate,
            (EntityClass::Person, End::Last) => Attribute::DeathDate,
            (EntityClass::Work, End::First) => Attribute::DateOfWork,
            (EntityClass::Expression, End::First) => Attribute::DateOfExpression,
            (_, End::First) => Attribute::StartDate,
            (_, End::Last) => Attribute::EndDate,
        }
    }

    fn set_date(&mut self, end: End, date: Date, tag: Tag) {
        let attribute = self.attribute_for(end);
        if let Some(event) = Event::of(attribute) {
            self.life.note(event, Bound::Known(date), Witness::Coded(tag));
        } else if let Err(message) = settle(&mut self.entity.attributes, attribute, date)
            && self.entity.class.is_agent()
        {
            self.warn(Rule::ConflictingDates, tag, message);
        }
    }

    fn unreadable(&mut self, end: End, field: Field, text: &str) {
        let message = "this is not a valid date, so none is taken from it";
        self.warn(Rule::UnreadableDate, field.tag(), message);
        self.life.note_unread(text, false);
        self.keep_as_text(end, text);
    }

    fn span(&mut self, text: &str) -> Span {
        let span = Span::read(text, self.words);
        self.unknown.extend(span.unknown.iter().map(|word| unknown_date_word(word)));
        if self.entity.class == EntityClass::Person { span } else { span.in_order() }
    }

    fn keep_as_text(&mut self, end: End, text: &str) {
        match self.attribute_for(end) {
            Attribute::BirthDate => self.add_text(Attribute::BirthDateText, text),
            Attribute::DeathDate => self.add_text(Attribute::DeathDateText, text),
            _ => self.add_text(Attribute::Dates, text),
        }
    }
}

/// Whether a qualifier is a span of years, and not a place or a number.
pub(super) fn is_span(text: &str, words: Words) -> bool {
    if text.bytes().filter(u8::is_ascii_digit).count() < 3 {
        return false;
    }
    let span = Span::read(text, words);
    let ends = [span.start, span.end];
    !span.lone
        && !ends.contains(&Bound::Unreadable)
        && ends.iter().any(|end| matches!(end, Bound::Known(_)))
}

/// Restores the era's blank, which some carriers trim, and those after a short date.
fn padded(value: &str) -> String {
    let era = if value.starts_with(|c: char| c.is_ascii_digit()) { " " } else { "" };
    format!("{era}{value:<9} ")
}

/// An era (blank or `d` after Christ, `-` or `c` before), `YYYYMMDD`, and `?` for doubt.
fn read_padded(value: &str) -> Option<Date> {
    let value = padded(value);
    let (era, rest) = value.split_at_checked(1)?;
    let uncertain = rest.get(4..)?.contains('?');
    let is_understood =
        " #d+-c".contains(era) && rest.get(8..)?.chars().all(|c| " #|.?".contains(c));
    coded_date(rest.get(..8)?, matches!(era, "-" | "c"), uncertain).filter(|_| is_understood)
}
