//! What a publication holds, what carries it, and how its images were made.

use std::ops::Range;

use super::codes::label;
use crate::dialect::unimarc::Reading;
use crate::frad::{Attribute, Detail, EntityClass, Text, Value};
use crate::marc::Field;

impl<'r> Reading<'r> {
    /// The type of record names the content. It stands for the carrier only where none is coded.
    pub(super) fn material(&mut self) {
        if let Some(level) = self.bibliographic_level().and_then(|code| label("level", code)) {
            self.add_detail(Detail::BibliographicLevel, Value::Text(Text::plain(level)));
        }
        let Some(kind) = self.header_code('b', 6) else { return };
        self.add_text(Attribute::FormOfExpression, label("content", kind).unwrap_or_default());
        // No disc or film carries print: beside a book, it is what comes with the book.
        let has_own_carrier = match kind {
            "g" | "i" | "j" | "l" | "m" => self.entity.attributes.has(Attribute::FormOfCarrier),
            _ => self.record.first("130").or(self.record.first("135")).is_some(),
        };
        if !has_own_carrier && self.entity.class == EntityClass::Manifestation {
            self.add_text(Attribute::FormOfCarrier, label("material", kind).unwrap_or_default());
        }
    }

    /// 115, 116, 126, 130 and 135.
    pub(super) fn physical_codes(&mut self, tag: u16, field: Field<'r>) {
        let is_comarc = self.is_comarc();
        let coded = |list, subfield, positions| {
            codes(field, is_comarc, subfield, positions)
                .into_iter()
                .filter_map(move |it| label(list, it))
        };
        let first = |list, subfield, at: usize| coded(list, subfield, at..at + 1).next();
        let carrier = match tag {
            115 => {
                first("film", 'g', 8).or(first("video", 'k', 15)).or(first("projection", 'a', 0))
            }
            126 => first("sound", 'a', 0),
            130 => first("microform", 'a', 0).or(Some("microform")),
            135 => {
                let list = if is_comarc { "electronic in COMARC" } else { "electronic in UNIMARC" };
                first(list, 'b', 1).or(Some("electronic resource"))
            }
            _ => None,
        };
        self.add_text(Attribute::FormOfCarrier, carrier.unwrap_or_default());
        let techniques: Vec<&str> = match tag {
            115 => first("filming", 'h', 9).into_iter().collect(),
            116 => coded("drawing", 'e', 4..10).chain(coded("print", 'f', 10..16)).collect(),
            _ => Vec::new(),
        };
        techniques.into_iter().for_each(|it| self.add_text(Attribute::Technique, it));
    }
}

/// COMARC's subfields, or what UNIMARC has at these positions of `$a`, two letters to a code.
fn codes(field: Field<'_>, is_comarc: bool, subfield: char, positions: Range<usize>) -> Vec<&str> {
    if is_comarc {
        return field.all(subfield).collect();
    }
    let (packed, width) = (field.get('a').unwrap_or_default(), positions.len().min(2));
    positions.step_by(width).filter_map(|at| packed.get(at..at + width)).collect()
}
