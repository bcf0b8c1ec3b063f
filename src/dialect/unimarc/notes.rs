//! Notes for the public (3XX), sources and cataloguers' notes (8XX), and the national block (9XX).
//!
//! Each note goes to an attribute that the publication policy knows how to treat.

use super::{Reading, header, joined};
use crate::dialect::{country, text};
use crate::frad::{Attribute, Code, EntityClass, Source, Value};
use crate::marc::Field;

impl<'r> Reading<'r> {
    pub(super) fn public_note(&mut self, tag: u16, field: Field<'r>) -> bool {
        let class = self.entity.class;
        let is_person = class == EntityClass::Person;
        let is_bnf = self.record.control("001").is_some_and(|number| number.starts_with("FRBNF"));
        match tag {
            300 | 340 if self.names_a_person_unprotected() => {
                let is_private = tag == 340 || self.is_biographical(field);
                let note =
                    if is_private { Attribute::CataloguerNote } else { Attribute::PublicNote };
                self.add_each(note, field, "a")
            }
            300 if is_person && self.is_biographical(field) => {
                self.add_each(Attribute::Biography, field, "a")
            }
            300 | 320 | 330 | 356 => self.add_each(Attribute::PublicNote, field, "a"),
            305 | 310 => {
                let note = textual_reference(field);
                self.refer(field);
                self.add_text(Attribute::PublicNote, &note);
                !note.is_empty()
            }
            301 if is_bnf && is_person => {
                self.add_each(Attribute::PlaceOfBirth, field, "a")
                    | self.add_each(Attribute::PlaceOfDeath, field, "b")
            }
            303 if is_bnf => self.add_each(Attribute::Address, field, "a"),
            340 => {
                let life = if is_person { Attribute::Biography } else { Attribute::History };
                self.add_each(life, field, "ab")
                    | self.add_each(Attribute::Occupation, field, "c")
                    | self.add_each(Attribute::FieldOfActivity, field, "d")
                    | self.add_each(Attribute::Address, field, "p")
            }
            341 if class.is_agent() => {
                self.add_each(Attribute::AssociatedPlace, field, "a")
                    | self.add_each(Attribute::Address, field, "c")
            }
            370 if class.is_creation() => {
                self.add_each(Attribute::PublicNote, field, "a")
                    | self.add_each(Attribute::History, field, "c")
            }
            378 if class.is_creation() => self.add_each(Attribute::PublicNote, field, "a"),
            _ => false,
        }
    }

    /// A reference record or a subdivided heading may be about a living person. The policy protects
    /// only persons, so what it would withhold is made a cataloguer's note.
    fn names_a_person_unprotected(&self) -> bool {
        self.entity.class != EntityClass::Person && self.record.first("200").is_some()
    }

    /// French agencies keep a person's biography in 300. Elsewhere the field explains the name, and
    /// is taken for biography only if it has a year or a date in figures, which may be a birthday.
    fn is_biographical(&self, field: Field) -> bool {
        let has_year = |note: &str| {
            let numbers = note.split(|c: char| !c.is_ascii_digit()).filter(|n| !n.is_empty());
            numbers.clone().count() > 2 || numbers.clone().any(|number| number.len() == 4)
        };
        (!self.is_comarc() && self.element("100", 'c', 9..12) == Some("fre"))
            || field.all('a').any(has_year)
    }

    /// 340 `$p` holds an affiliation or an address, and an address may be private. It is known to be
    /// the former where it names a body that the record links to.
    pub(super) fn tell_affiliations(&mut self) {
        if self.entity.class != EntityClass::Person {
            return;
        }
        let addresses = self.entity.attributes.values(Attribute::Address);
        let names_a_body = |address: &&Value| {
            let targets = self.entity.relationships.iter().map(|link| &link.target);
            let mut bodies = targets.filter(|it| it.class.is_body()).flat_map(|it| &it.headings);
            bodies.any(|body| matches!(address, Value::Text(text) if text.value == body.value))
        };
        for body in addresses.filter(names_a_body).cloned().collect::<Vec<_>>() {
            self.entity.attributes.retain(|it, value| it != Attribute::Address || *value != body);
            self.add(Attribute::Affiliation, body);
        }
    }

    pub(super) fn source_note(&mut self, tag: u16, field: Field<'r>) -> bool {
        match tag {
            801 => self.agency(field),
            810 => {
                let url = field.get('u').and_then(text::web_address);
                let (citation, information) =
                    (joined(field, "a", " ; "), joined(field, "b", " ; "));
                let mut source = Source { citation, information, url };
                if let Some(note) =
                    source.information.take_if(|_| self.names_a_person_unprotected())
                {
                    self.add_text(Attribute::CataloguerNote, &note);
                }
                let has_content = source != Source::default();
                if has_content && !self.entity.sources.contains(&source) {
                    self.entity.sources.push(source);
                }
                has_content
            }
            815 | 820 | 825 | 830 | 898 => self.add_each(Attribute::CataloguerNote, field, "a"),
            822 => self.add_links(Attribute::CloseMatch, field),
            856 => self.electronic_location(field),
            _ => false,
        }
    }

    pub(super) fn electronic_location(&mut self, field: Field) -> bool {
        self.add_each(Attribute::AccessDetail, field, "hklx")
            | self.add_links(Attribute::WebPage, field)
    }

    pub(super) fn local_field(&mut self, field: Field) -> bool {
        let mut line = field.tag().to_string();
        for (code, value) in field.subfields() {
            line.extend([' ', '$', code]);
            line.push_str(value);
        }
        self.add_text(Attribute::LocalField, &line);
        true
    }

    /// The second indicator is 0 for the creator, and 1 or 2 for an agency that changed the record.
    /// The issuing agency (3) counts as such if its date is that of this version. Without an indicator,
    /// its part is not known.
    fn agency(&mut self, field: Field) -> bool {
        let version = header::version(self.record);
        let is_current =
            field.get('c').zip(version).is_some_and(|(day, stamp)| stamp.starts_with(day.trim()));
        let agencies = match field.indicators()[1] {
            '1' | '2' => Some(&mut self.entity.modified_by),
            '3' => is_current.then_some(&mut self.entity.modified_by),
            '0' => Some(&mut self.entity.created_by),
            _ => None,
        };
        if let (Some(agencies), Some(code)) = (agencies, joined(field, "b", " "))
            && !agencies.contains(&code)
        {
            agencies.push(code);
        }
        let country = field.get('a').and_then(country::iso_country);
        if let (Some(agency), Some((_, Value::Code(Code::Country(seat))))) =
            (joined(field, "b", " "), country)
            && self.entity.created_by.iter().chain(&self.entity.modified_by).any(|it| *it == agency)
        {
            self.entity.attributes.particulars_mut().seats.push((agency, seat));
        }
        if self.entity.rules.is_empty() {
            self.entity.rules.extend(field.all('g').map(text::clean));
        }
        true
    }

    fn add_links(&mut self, attribute: Attribute, field: Field) -> bool {
        let links: Vec<String> = field.all('u').filter_map(text::web_address).collect();
        let found = !links.is_empty();
        for link in links {
            self.add(attribute, Value::Link(link));
        }
        found
    }
}

/// A reference in words (`$a`) with the headings that it leads to (`$b`).
fn textual_reference(field: Field) -> String {
    let (mut note, mut previous) = (String::new(), None);
    for (code, value) in field.subfields().filter(|(code, _)| matches!(code, 'a' | 'b')) {
        note.push_str(if (previous, code) == (Some('b'), 'b') { " ; " } else { " " });
        note.push_str(value);
        previous = Some(code);
    }
    note
}
