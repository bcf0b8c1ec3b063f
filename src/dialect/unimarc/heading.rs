//! Puts a heading together from its subfields, generating the punctuation between them.
//!
//! Authority and citing fields go through the same code, so a citation reads as its target does.

use super::pattern::{Joint, Pattern};
use super::{Format, Reading};
use crate::dialect::text;
use crate::frad::{EntityClass, RecordKind};
use crate::marc::Field;

pub(super) type Subfield<'a> = (char, &'a str);

/// A heading, and the parts of it that say something more.
pub(super) struct Heading<'a> {
    pub pattern: Pattern,
    pub class: EntityClass,
    pub label: String,
    /// Without dates and additions. Of a work, the title alone.
    pub name: String,
    pub additions: Vec<String>,
    /// The headings of the bodies above this one, outermost first.
    pub superiors: Vec<String>,
    /// The subfields that follow any name that a title is entered under.
    pub subfields: Vec<Subfield<'a>>,
}

impl<'r> Reading<'r> {
    pub(super) fn heading(&self, field: Field<'r>, pattern: Pattern) -> Option<Heading<'r>> {
        let mut heading = Heading::compose(self.subfields(field), pattern, self.format)?;
        heading.classify_body(field);
        Some(heading)
    }

    /// A field's subfields, with COMARC/B's form subdivision and arrangement under UNIMARC's codes.
    pub(super) fn subfields(&self, field: Field<'r>) -> Vec<Subfield<'r>> {
        let is_comarc_b = self.is_comarc() && self.kind == RecordKind::Bibliographic;
        let usual = |code| match (field.tag().number().filter(|_| is_comarc_b), code) {
            (Some(600..700), 'w') => 'j',
            (Some(500), 't') => 'w',
            _ => code,
        };
        // The Sudoc's mark of where filing begins sometimes escapes into its exports.
        let is_sudoc = || self.record.control("003").is_some_and(|url| url.contains(".idref.fr/"));
        let bare = |value: &'r str| value.strip_prefix('@').filter(|_| is_sudoc()).unwrap_or(value);
        field.subfields().map(|(code, value)| (usual(code), bare(value))).collect()
    }
}

impl<'a> Heading<'a> {
    /// `None` if the subfields hold no name.
    pub fn compose(
        mut subfields: Vec<Subfield<'a>>,
        pattern: Pattern,
        format: Format,
    ) -> Option<Self> {
        let mut class = pattern.class();
        let entered_under =
            class.is_creation().then(|| take_name(&mut subfields, format)).flatten();
        let is_version = |(code, _): &Subfield| matches!(code, 'm' | 'q' | 'w');
        match pattern {
            Pattern::Person => put_name_first(&mut subfields),
            Pattern::Title if subfields.iter().any(is_version) => class = EntityClass::Expression,
            _ => {}
        }
        let mut heading = Self {
            pattern,
            class,
            label: entered_under.unwrap_or_default(),
            name: String::new(),
            additions: Vec::new(),
            superiors: Vec::new(),
            subfields: Vec::new(),
        };
        let mut previous = None;
        for &(code, value) in &subfields {
            if let Some(joint) = pattern.joint(code, format)
                && heading.append(code, value, joint, previous)
            {
                previous = Some(joint);
            }
        }
        heading.subfields = subfields;
        (!heading.name.is_empty()).then_some(heading)
    }

    /// Without an indicator, a body that has a meeting's number or place is a meeting.
    pub fn classify_body(&mut self, field: Field) {
        let is_meeting = match field.indicators()[0] {
            '0' => false,
            '1' => true,
            _ => field.get('d').or(field.get('e')).is_some(),
        };
        if is_meeting && self.pattern == Pattern::Body && self.class == EntityClass::CorporateBody {
            self.class = EntityClass::Meeting;
        }
    }

    /// `false` if nothing but punctuation was typed.
    fn append(&mut self, code: char, value: &str, joint: Joint, previous: Option<Joint>) -> bool {
        let cleaned = text::clean(value);
        let part = match joint {
            Joint::Qualifier | Joint::Addition(_) => unbracketed(&cleaned),
            _ => text::without_joining_marks(&cleaned),
        };
        if part.is_empty() {
            return false;
        }
        match joint {
            Joint::Subdivision if code == 'a' && self.name.is_empty() => {
                self.label.push_str(part);
                self.name.push_str(part);
            }
            // "Hugo, Victor -- Criticism" is a topic, and no second Hugo.
            Joint::Subdivision => {
                join(&mut self.label, " -- ", part);
                self.name.clone_from(&self.label);
                self.class = EntityClass::Concept;
                self.superiors.clear();
            }
            Joint::Name(separator) => {
                if (self.pattern, code) == (Pattern::Body, 'b') && !self.name.is_empty() {
                    self.superiors.push(self.label.clone());
                }
                // "Du Maurier, Dame Daphne"
                let after_title =
                    self.pattern == Pattern::Person && matches!(previous, Some(Joint::Addition(_)));
                join(&mut self.label, if after_title { " " } else { separator }, part);
                join(&mut self.name, separator, part);
            }
            Joint::Addition(separator) => join(&mut self.label, separator, part),
            Joint::Qualifier => {
                if previous == Some(Joint::Qualifier) {
                    self.label.pop();
                    self.label.push_str(" ; ");
                } else {
                    self.label.push_str(if self.label.is_empty() { "(" } else { " (" });
                }
                self.label.push_str(part);
                self.label.push(')');
            }
        }
        if matches!(joint, Joint::Addition(_) | Joint::Qualifier) {
            self.additions.push(part.to_owned());
        }
        true
    }
}

/// Appends a part, without doubling typed punctuation.
pub(super) fn join(text: &mut String, separator: &str, part: &str) {
    if !text.is_empty() {
        let is_typed = separator.starts_with(['.', ',']) && text::is_punctuated(text, separator);
        text.push_str(if is_typed { " " } else { separator });
    }
    text.push_str(part);
}

/// An addition without the parentheses that were typed around it or around its group.
pub(super) fn unbracketed(value: &str) -> &str {
    let mut value = text::without_joining_marks(value);
    if let Some(bare) = value.strip_suffix('.').filter(|bare| bare.ends_with(')')) {
        value = bare;
    }
    for (open, close) in [('(', ')'), ('<', '>')] {
        let (opened, closed) = (value.matches(open).count(), value.matches(close).count());
        let inner = value.strip_prefix(open).and_then(|inner| inner.strip_suffix(close));
        value = match inner.filter(|inner| inner.find(open) <= inner.find(close)) {
            Some(inner) if opened == closed => inner,
            _ if opened > closed => value.strip_prefix(open).unwrap_or(value),
            _ if closed > opened => value.strip_suffix(close).unwrap_or(value),
            _ => value,
        };
    }
    text::without_joining_marks(value)
}

/// Brings a person's numeral and spelled-out initials up to the name, wherever they were typed.
fn put_name_first(subfields: &mut [Subfield]) {
    let rest_of_name = subfields.iter().position(|(code, _)| *code == 'b').unwrap_or(0);
    let rank = |index: usize, code| match code {
        'a' => 0,
        'c' if index < rest_of_name => 1,
        'b' => 2,
        'd' => 3,
        'g' => 4,
        _ => 5,
    };
    let mut ranked: Vec<_> =
        subfields.iter().enumerate().map(|(i, s)| (rank(i, s.0), *s)).collect();
    ranked.sort_by_key(|(rank, _)| *rank);
    for (slot, (_, subfield)) in subfields.iter_mut().zip(ranked) {
        *slot = subfield;
    }
}

/// Removes and returns the name that a title is entered under: all before `$t`, or a field
/// embedded with `$1`.
fn take_name(subfields: &mut Vec<Subfield>, format: Format) -> Option<String> {
    if let Some(title) = subfields.iter().rposition(|(code, _)| *code == '1') {
        let name: Vec<Subfield> = subfields.drain(..title).collect();
        return embedded_name(&name, format).map(|heading| heading.label);
    }
    let title = subfields.iter().position(|(code, _)| *code == 't')?;
    let mut name = String::new();
    for (code, value) in subfields.drain(..title).filter(|(code, _)| "abcdf".contains(*code)) {
        let value = text::clean(value);
        join(
            &mut name,
            if code == 'a' { " ; " } else { ", " },
            text::without_joining_marks(&value),
        );
    }
    Some(name)
}

/// The first name among fields that are embedded with `$1`.
pub(super) fn embedded_name<'a>(subfields: &[Subfield<'a>], format: Format) -> Option<Heading<'a>> {
    embedded(subfields).find_map(|(tag, _, subfields)| {
        let pattern = match tag {
            200..=220 => Pattern::of_tag(tag),
            700..=722 => Pattern::of_agent(tag),
            _ => None,
        };
        Heading::compose(subfields.to_vec(), pattern?, format)
    })
}

/// Each field embedded with `$1`: its tag, the rest of that subfield, and its own subfields.
pub(super) fn embedded<'s, 'a>(
    subfields: &'s [Subfield<'a>],
) -> impl Iterator<Item = (u16, &'a str, &'s [Subfield<'a>])> {
    subfields.chunk_by(|_, (code, _)| *code != '1').filter_map(|chunk| {
        let ((_, opening), rest) = chunk.split_first().filter(|((code, _), _)| *code == '1')?;
        let (tag, value) = opening.trim_start().split_at_checked(3)?;
        Some((tag.parse().ok()?, value, rest))
    })
}
