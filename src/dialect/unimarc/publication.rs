//! A bibliographic record as a manifestation (FRAD 4.6), or as an expression if it records a
//! performance. General notes and local fields stay out.

mod agents;
mod codes;
mod copies;
mod imprint;
mod links;
mod material;
mod numbers;
mod series;
mod titles;

use super::{Reading, values};
use crate::dialect::{comarc, text};
use crate::frad::{Attribute, Detail, EntityClass, Rule, Value};
use crate::marc::Field;
use imprint::is_publication_statement;

impl<'r> Reading<'r> {
    pub(super) fn publication(&mut self) {
        let is_performance =
            self.header_code('b', 6) == Some("u") || self.bibliographic_level() == Some("d");
        if is_performance && self.is_comarc() {
            self.entity.class = EntityClass::Expression;
        }
        self.title();
        self.each_field(Self::publication_field);
        self.dates_of_issue();
        self.material();
    }

    fn publication_field(&mut self, tag: u16, field: Field<'r>) -> bool {
        match tag {
            1 if self.is_comarc() => self.typology(field),
            0..100 => return self.publication_number(tag, field),
            100 => self.date_entered(field),
            101 => self.languages(field),
            102 => self.countries(field),
            115 | 116 | 126 | 130 | 135 => self.physical_codes(tag, field),
            200 => {
                self.parallel_titles(field);
                self.add_joined(Attribute::StatementOfResponsibility, field, "fg", " ; ");
                self.add_parts(Attribute::Numbering, field, "hv");
            }
            205 => self.add_joined(Attribute::Edition, field, "ab", ", "),
            207 => self.add_parts(Attribute::Numbering, field, "a"),
            210 if self.entity.class == EntityClass::Expression => {
                self.add_parts(Attribute::AssociatedPlace, field, "a");
                self.add_parts(Attribute::OtherInformation, field, "c");
            }
            210 | 214 if is_publication_statement(field) => {
                self.add_parts(Attribute::PlaceOfPublication, field, "a");
                self.add_parts(Attribute::Publisher, field, "c");
                if !self.is_announced() && self.entity.class == EntityClass::Manifestation {
                    self.add_parts(Attribute::PublicationDateText, field, "d");
                }
            }
            // It is read with the other dates, and means nothing once the publication is out.
            211 => {}
            215 => {
                self.add_parts(Attribute::Extent, field, "a");
                if self.is_comarc() {
                    self.add_joined(Attribute::Numbering, field, "ghik", ", ");
                }
            }
            225 => return self.series_statement(field),
            316 | 317 | 852 => return self.copy_note(tag, field),
            400..500 => return self.linked_publication(tag, field),
            500 | 501 | 506 | 507 | 576 | 577 => return self.embodied_work(tag, field),
            510 | 512..=518 | 520 | 530..=532 | 540 | 541 => return self.variant_title(tag, field),
            675..=686 => return self.classification(tag, field),
            600..700 => return self.subject(tag, field),
            700..730 => return self.agent(tag, field),
            830 => return self.add_each(Attribute::CataloguerNote, field, "a"),
            856 if field.get('5').is_none() => return self.electronic_location(field),
            900..=912 if self.is_comarc() => return self.variant_of_agent(tag, field),
            960..=969 if self.is_comarc() => return self.variant_of_subject(tag, field),
            _ => return false,
        }
        true
    }

    /// A code from COMARC's 001, or from its position in UNIMARC's leader.
    fn header_code(&self, subfield: char, position: usize) -> Option<&'r str> {
        let coded = self.record.first("001").and_then(|field| field.get(subfield)).map(str::trim);
        coded.or_else(|| self.record.leader().filter(|it| it.len() == 24)?.get(position..=position))
    }

    /// `a` for a component part, `m` for a monograph, `s` for a serial, and so on.
    fn bibliographic_level(&self) -> Option<&'r str> {
        self.header_code('c', 7)
    }

    fn add_detail(&mut self, detail: Detail, value: Value) {
        self.entity.attributes.particulars_mut().details.push((detail, value));
    }

    fn typology(&mut self, field: Field) {
        let Some(code) = field.get('t').map(str::trim) else { return };
        let label = comarc::typology_label(code);
        if label.is_none() {
            self.warn(Rule::CodeValue, "001$t", format!("'{code}' is not in COMARC's typology"));
        }
        self.add_text(Attribute::Typology, &format!("{code} {}", label.unwrap_or_default()));
    }

    /// Adds each subfield without its ISBD punctuation, unless it only says "unknown".
    fn add_parts(&mut self, attribute: Attribute, field: Field, codes: &str) {
        for value in values(field, codes).map(text::without_joining_marks) {
            let letters: String = value.to_lowercase().matches(char::is_alphanumeric).collect();
            if !(value.contains('.')
                && ["sl", "sn", "sa", "sd", "бм", "би", "бг"].contains(&letters.as_str()))
            {
                self.add_text(attribute, value);
            }
        }
    }

    fn add_joined(&mut self, attribute: Attribute, field: Field, codes: &str, separator: &str) {
        let parts: Vec<&str> = values(field, codes).map(text::without_joining_marks).collect();
        self.add_text(attribute, &parts.join(separator));
    }
}
