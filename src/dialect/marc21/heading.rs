//! Headings of every kind, from subfields with or without typed punctuation.
//!
//! Authority and citing fields go through the same code, so a citation reads as its target does.

use super::{gnd, tag_of};
use crate::dialect::language;
use crate::dialect::text::{clean, join_part, without_added_stop, without_final_punctuation};
use crate::frad::{EntityClass, Text};
use crate::marc::Field;

/// The last two digits of a heading's tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pattern {
    Person,
    Body,
    Meeting,
    Title,
    Event,
    Place,
    /// A topic, period, genre, medium of performance or subdivision.
    Term,
}

impl Pattern {
    fn of_tag(tag: u16) -> Option<Self> {
        Some(match tag % 100 {
            0 => Self::Person,
            10 => Self::Body,
            11 => Self::Meeting,
            30 => Self::Title,
            47 => Self::Event,
            51 => Self::Place,
            48 | 50 | 55 | 62 | 80 | 81 | 82 | 85 => Self::Term,
            _ => return None,
        })
    }

    /// The subfields that are words of the heading, and not roles or controls.
    fn codes(self) -> &'static str {
        match self {
            Self::Person => "abcdfghjklmnopqrstvxyz",
            Self::Body => "abcdfghklmnoprstvxyz",
            Self::Meeting => "abcdefghklnpqstvxyz",
            Self::Title => "adfghklmnoprstvxyz",
            Self::Event => "acdgvxyz",
            Self::Place | Self::Term => "abgvxyz",
        }
    }

    fn is_name(self) -> bool {
        matches!(self, Self::Person | Self::Body | Self::Meeting)
    }
}

/// The part of a heading that a subfield stands in, which decides what its code means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Section {
    Name,
    Title,
    Subdivision,
}

#[derive(Clone, Debug)]
pub(super) struct Part {
    pub section: Section,
    pub code: char,
    pub value: String,
}

impl Part {
    fn end_in_semicolon(&mut self) {
        self.value = format!("{} ;", without_final_punctuation(&self.value));
    }
}

/// The subfields of a title that tell one expression of a work from another.
const OF_EXPRESSION: &str = "hlos";

#[derive(Clone, Debug)]
pub(super) struct Heading<'r> {
    field: Field<'r>,
    pub pattern: Pattern,
    pub class: EntityClass,
    pub parts: Vec<Part>,
    /// `false` for the beginning of a longer heading.
    ends_field: bool,
}

impl<'r> Heading<'r> {
    /// `None` if the field is no heading or has no words.
    pub fn of(field: Field<'r>) -> Option<Self> {
        let pattern = Pattern::of_tag(tag_of(field)?)?;
        let mut section = if pattern == Pattern::Title { Section::Title } else { Section::Name };
        let mut parts: Vec<Part> = Vec::new();
        for (code, value) in field.subfields().filter(|(code, _)| pattern.codes().contains(*code)) {
            let value = clean(gnd::unmarked(value));
            if without_final_punctuation(&value).is_empty() {
                continue;
            }
            let follows_semicolon = parts.last().is_some_and(|last| last.value.ends_with(';'));
            section = match code {
                // A series has its ISSN and its volume's number under the codes of subdivisions.
                'x' if section == Section::Title && is_issn(&value) => {
                    parts
                        .last_mut()
                        .filter(|_| value.ends_with(';'))
                        .into_iter()
                        .for_each(Part::end_in_semicolon);
                    continue;
                }
                'v' if section == Section::Title && (follows_semicolon || is_volume(&value)) => {
                    section
                }
                'v' | 'x' | 'y' | 'z' => Section::Subdivision,
                't' | 'k' if section == Section::Name => Section::Title,
                _ => section,
            };
            parts.push(Part { section, code, value });
        }
        // Dates and additions are no name.
        let is_named = parts.iter().any(|part| "atkvxyz".contains(part.code));
        let heading = Self::from_parts(field, pattern, parts).filter(|_| is_named)?;
        Some(Self { ends_field: true, ..heading })
    }

    fn from_parts(field: Field<'r>, pattern: Pattern, parts: Vec<Part>) -> Option<Self> {
        let of_expression =
            |part: &Part| part.section == Section::Title && OF_EXPRESSION.contains(part.code);
        let class = match parts.last()?.section {
            Section::Subdivision => EntityClass::Concept,
            Section::Title if parts.iter().any(of_expression) => EntityClass::Expression,
            Section::Title => EntityClass::Work,
            Section::Name => Self::class_of_tag(field),
        };
        Some(Self { field, pattern, class, parts, ends_field: false })
    }

    /// The class of a heading that has no title and no subdivision.
    pub fn class_of_tag(field: Field) -> EntityClass {
        match tag_of(field).and_then(Pattern::of_tag) {
            Some(Pattern::Person) if field.indicators()[0] == '3' => EntityClass::Family,
            Some(Pattern::Person) => EntityClass::Person,
            Some(Pattern::Body) => EntityClass::CorporateBody,
            Some(Pattern::Meeting) => EntityClass::Meeting,
            Some(Pattern::Event) => EntityClass::Event,
            Some(Pattern::Place) => EntityClass::Place,
            Some(Pattern::Title) => EntityClass::Work,
            Some(Pattern::Term) | None => EntityClass::Concept,
        }
    }

    /// The whole heading and the name that it is based on, both tagged by the name's letters.
    pub fn label_and_name(&self) -> (Text, Text) {
        let label = self.punctuated(&self.parts);
        let name =
            Some(self.name()).filter(|name| !name.is_empty()).unwrap_or_else(|| label.clone());
        let (language, script) = gnd::language_and_script(self.field);
        // An 880 may give ISO 15924 after the first slash of its `$6`.
        let script = script.or_else(|| self.field.get('6')?.split('/').nth(1));
        let name = language::tagged_in_script(name, language, script);
        (Text { value: label, language: name.language.clone() }, name)
    }

    pub fn label(&self) -> Text {
        self.label_and_name().0
    }

    /// The agent that a title is entered under.
    pub fn creator(&self) -> Option<Self> {
        let names = self.parts.iter().take_while(|part| part.section == Section::Name);
        let creator = Self::from_parts(self.field, self.pattern, names.cloned().collect())?;
        (self.pattern.is_name() && self.class.is_creation()).then_some(creator)
    }

    /// The class of the record that this heading leads to. A jurisdiction is cited as a body, but
    /// established as a place.
    pub fn cited_class(&self) -> EntityClass {
        match (self.class, self.field.indicators()[0], self.parts.len()) {
            (EntityClass::CorporateBody, '1', 1) => EntityClass::Place,
            (class, ..) => class,
        }
    }

    /// The work that an expression's heading is built on.
    pub fn work(&self) -> Option<Self> {
        let is_of_work = |part: &&Part| {
            part.section != Section::Title
                || !(OF_EXPRESSION.contains(part.code) || part.code == 'f')
        };
        let parts = self.parts.iter().take_while(is_of_work).cloned().collect::<Vec<_>>();
        // "Title. English. Selections" is no expression of the whole work.
        let names_a_part = self.parts[parts.len()..].iter().any(|part| "knp".contains(part.code));
        let work = Self::from_parts(self.field, self.pattern, parts)?;
        let is_whole = work.class == EntityClass::Work && !names_a_part;
        (self.class == EntityClass::Expression && is_whole).then_some(work)
    }

    /// The headings of a subordinate body's superiors, nearest first.
    pub fn superiors(&self) -> Vec<String> {
        let units = (1..self.parts.len()).rev().filter(|at| self.opens_unit(&self.parts[*at]));
        units
            .filter(|_| self.class.is_body())
            .map(|at| self.punctuated(&self.parts[..at]))
            .collect()
    }

    /// The parts that describe the entity itself, and not its superior or its creator.
    pub fn own_parts(&self) -> &[Part] {
        let start = match self.class {
            class if class.is_body() => self.parts.iter().rposition(|part| self.opens_unit(part)),
            class if class.is_creation() => {
                self.parts.iter().position(|part| part.section == Section::Title)
            }
            _ => None,
        };
        &self.parts[start.unwrap_or(0)..]
    }

    /// What the heading adds to the entity's own name.
    pub fn additions(&self) -> impl Iterator<Item = &str> {
        let additions = self.own_parts().iter().filter_map(|part| match self.is_of_name(part) {
            true => self.split_qualifier(part).1,
            false => Some(part.value.as_str()),
        });
        additions.map(unbracketed)
    }

    /// A part without the qualifier that closes it in brackets, and that qualifier.
    pub fn split_qualifier<'p>(&self, part: &'p Part) -> (&'p str, Option<&'p str>) {
        let value = without_final_punctuation(&part.value);
        let (mut depth, mut opening) = (0_usize, None);
        for (at, c) in value.char_indices() {
            match c {
                '(' if depth == 0 => (depth, opening) = (1, Some(at)),
                '(' => depth += 1,
                ')' => depth = depth.saturating_sub(1),
                _ if depth == 0 => opening = None,
                _ => {}
            }
        }
        // The brackets of "voices (5)" hold a count.
        let may_have_one = self.class != EntityClass::Person && part.code != 'm';
        match opening.filter(|at| may_have_one && value[..*at].ends_with(' ')) {
            Some(at) => (value[..at].trim_end(), Some(&value[at..])),
            None => (&part.value, None),
        }
    }

    fn opens_unit(&self, part: &Part) -> bool {
        part.section == Section::Name
            && matches!((self.pattern, part.code), (Pattern::Body, 'b') | (Pattern::Meeting, 'e'))
    }

    fn is_of_name(&self, part: &Part) -> bool {
        match part.section {
            _ if self.parts.last().is_some_and(|last| last.section == Section::Subdivision) => true,
            Section::Title if part.code == 'n' => !part.value.starts_with('('),
            Section::Title => "aktmpr".contains(part.code),
            _ if self.class.is_creation() => false,
            _ if self.pattern == Pattern::Meeting => "aeq".contains(part.code),
            _ => "ab".contains(part.code),
        }
    }

    fn name(&self) -> String {
        let is_subdivided =
            self.parts.last().is_some_and(|part| part.section == Section::Subdivision);
        let bare = |part: &Part| match is_subdivided {
            true => part.clone(),
            false => Part { value: self.split_qualifier(part).0.to_owned(), ..*part },
        };
        let parts: Vec<Part> =
            self.parts.iter().filter(|part| self.is_of_name(part)).map(bare).collect();
        self.punctuated(&parts)
    }

    fn punctuated(&self, parts: &[Part]) -> String {
        let mut label = String::new();
        // Whether the label ends in a bracket that was generated here and may take more.
        let mut in_own_bracket = false;
        for part in parts {
            let is_typed = part.value.starts_with('(')
                || label.ends_with([',', ':', ';'])
                || label.matches('(').count() > label.matches(')').count();
            if self.is_bracketed(part) && !is_typed && !label.is_empty() {
                if in_own_bracket {
                    label.pop();
                }
                let value = without_final_punctuation(&part.value);
                label.extend([if in_own_bracket { " : " } else { " (" }, value, ")"]);
                in_own_bracket = true;
                continue;
            }
            in_own_bracket = false;
            if part.section == Section::Subdivision && !label.is_empty() {
                label = [without_final_punctuation(&label), "--", &part.value].concat();
            } else {
                let mark = self.mark_before(part, &label);
                join_part(&mut label, mark, &part.value);
            }
        }
        // A stop before a later subfield only parts the two, unless a comma follows it.
        let is_last = |part: &Part| {
            self.parts.last().is_some_and(|last| last.value == part.value) && self.ends_field
        };
        match parts.last().is_some_and(|part| is_last(part) || part.value.ends_with(".,")) {
            true => without_added_stop(&label).to_owned(),
            false => without_final_punctuation(&label).to_owned(),
        }
    }

    fn is_bracketed(&self, part: &Part) -> bool {
        match (part.section, self.pattern) {
            (Section::Name, Pattern::Person) => "gq".contains(part.code),
            (Section::Name, _) => "cdgn".contains(part.code),
            _ => "dg".contains(part.code),
        }
    }

    fn mark_before(&self, part: &Part, label: &str) -> &'static str {
        match (part.section, self.pattern, part.code) {
            (Section::Name, Pattern::Person, 'b') => " ",
            (Section::Name, Pattern::Person, _) => ", ",
            _ if self.is_bracketed(part) => " : ",
            // An open date needs no stop: "Eco, Umberto, 1932- Nome della rosa".
            _ if label.ends_with('-') => " ",
            (Section::Title, _, 'm' | 'n' | 'r') if !label.ends_with('.') => ", ",
            (Section::Title, _, 'o') => "; ",
            (Section::Title, _, 'v') => " ; ",
            _ => ". ",
        }
    }
}

fn is_issn(value: &str) -> bool {
    let number = without_final_punctuation(value).trim_start_matches("ISSN").trim();
    let is_digit = |byte: u8| byte.is_ascii_digit() || byte == b'X';
    number.len() == 9
        && number
            .bytes()
            .enumerate()
            .all(|(at, it)| if at == 4 { it == b'-' } else { is_digit(it) })
}

/// "42" and "Bd. 7", but not "Early works to 1800".
fn is_volume(value: &str) -> bool {
    let number = value.split_once('.').filter(|(caption, _)| caption.chars().count() <= 4);
    let is_number = |text: &str| text.trim_start().starts_with(|c: char| c.is_ascii_digit());
    is_number(value) && !value.contains(char::is_alphabetic)
        || number.is_some_and(|(_, number)| is_number(number))
}

/// A part without the punctuation and brackets that set it into its heading.
pub(super) fn unbracketed(part: &str) -> &str {
    let mut part = without_final_punctuation(part);
    let balance = |text: &str| text.matches('(').count().cmp(&text.matches(')').count());
    if let Some(inner) =
        part.strip_prefix('(').filter(|_| balance(part).is_gt() || part.ends_with(')'))
    {
        part = inner;
    }
    part.strip_suffix(')').filter(|_| balance(part).is_lt()).unwrap_or(part).trim()
}
