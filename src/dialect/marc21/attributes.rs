//! The entity's attributes: coded (034, 043), classification (05X to 08X), 3XX, and in the heading.

use super::heading::{Heading, Pattern, Section, unbracketed};
use super::{Reading, joined, related, tag_of, values};
use crate::dialect::{country, language, position, text};
use crate::frad::Attribute::{self, *};
use crate::frad::{Code, EntityClass, Gender, Relation, Rule, Value};
use crate::marc::Field;

type Fit = fn(EntityClass) -> bool;

const PERSON: Fit = |class| class == EntityClass::Person;
const FAMILY: Fit = |class| class == EntityClass::Family;
const AGENT: Fit = EntityClass::is_agent;
const RESIDENT: Fit = |class| PERSON(class) || FAMILY(class);
const BODY: Fit = |class| class.is_body() || class == EntityClass::Place;
const AGENT_OR_PLACE: Fit = |class| AGENT(class) || BODY(class);
const CREATION: Fit = EntityClass::is_creation;
const CONCEPT: Fit = |class| class == EntityClass::Concept;
const ANY: Fit = |_| true;

/// Subfields that each hold one term: the tag, the codes, whom they can describe, and as what.
const TERMS: &[(u16, &str, Fit, Attribute)] = &[
    (75, "a", CONCEPT, TypeOfConcept),
    (75, "a", BODY, TypeOfBody),
    (336, "a", CREATION, FormOfExpression),
    (368, "ab", BODY, TypeOfBody),
    (368, "d", PERSON, TitleOfPerson),
    (370, "a", PERSON, PlaceOfBirth),
    (370, "b", PERSON, PlaceOfDeath),
    (370, "e", RESIDENT, PlaceOfResidence),
    (370, "e", BODY, AssociatedPlace),
    (370, "f", ANY, AssociatedPlace),
    (370, "g", CREATION, PlaceOfOrigin),
    (372, "a", AGENT_OR_PLACE, FieldOfActivity),
    (372, "a", CREATION, SubjectOfWork),
    (373, "a", ANY, Affiliation),
    (374, "a", AGENT, Occupation),
    (376, "a", FAMILY, TypeOfFamily),
    (376, "c", FAMILY, OtherInformation),
    (380, "a", CREATION, FormOfWork),
    (381, "a", CREATION, OtherDistinguishingCharacteristic),
    (382, "abdp", CREATION, MediumOfPerformance),
    (383, "abc", CREATION, NumericDesignation),
    (384, "a", CREATION, Key),
];

/// The scheme of each classification field. The others name theirs in `$2`.
const CLASSIFICATIONS: &[(u16, &str)] = &[
    (50, "LCC"),
    (53, "LCC"),
    (55, "LAC"),
    (60, "NLM"),
    (65, ""),
    (70, "NAL"),
    (72, ""),
    (80, "UDC"),
    (82, "DDC"),
    (83, "DDC"),
    (86, ""),
    (87, ""),
];

/// Terms in the languages of the files at hand, and the digits of ISO 5218.
const GENDERS: &[(Gender, &str)] = &[
    (
        Gender::Female,
        "2|f|female|females|woman|women|weiblich|féminin|femme|kvinna|nainen|žena|ženy|frauen|femmes|kvinnor|naiset",
    ),
    (
        Gender::Male,
        "1|m|male|males|man|men|männlich|masculin|homme|mies|muž|muži|männer|hommes|män|miehet",
    ),
    (Gender::Transgender, "transgender|transgender people"),
];
const NO_GENDER: [&str; 5] = ["0", "9", "unknown", "not known", "not applicable"];

impl<'r> Reading<'r> {
    pub(super) fn attribute_field(&mut self, tag: u16, field: Field<'r>) -> bool {
        let class = self.entity.class;
        if class == EntityClass::Explanation {
            return false;
        }
        let mut has_terms = false;
        for (_, codes, _, attribute) in TERMS.iter().filter(|row| row.0 == tag && row.2(class)) {
            has_terms |= self.add_each(*attribute, field, codes);
        }
        let has_more = match tag {
            34 => self.coordinates(field),
            43 => self.areas(field),
            // The GND's codes are read with the heading.
            75 => field.get('2').is_some_and(|source| source.starts_with("gnd")),
            50..=87 => self.classification(tag, field),
            361 if CREATION(class) => self.custodial_history(field),
            368 if AGENT_OR_PLACE(class) => self.other_designations(field),
            370 => self.countries(field),
            371 if AGENT_OR_PLACE(class) => {
                self.add_joined(Address, field, "abcde", ", ") | self.add_each(Address, field, "m")
            }
            375 if PERSON(class) => self.gender(field),
            376 if FAMILY(class) => self.prominent_members(field),
            377 => self.languages(field),
            378 if PERSON(class) => self.fuller_form(field),
            _ => false,
        };
        has_terms || has_more
    }

    /// A field that says in `$s` and `$t` when its attributes held.
    pub(super) fn attributes_for_period(&mut self, tag: u16, field: Field<'r>) -> bool {
        let others = std::mem::take(&mut self.entity.attributes);
        let is_mapped = self.attribute_field(tag, field);
        let stated = std::mem::replace(&mut self.entity.attributes, others);
        self.add_for_period(tag, field, &stated);
        is_mapped
    }

    /// The attributes of the entity that its heading gives.
    pub(super) fn heading_attributes(&mut self, field: Field<'r>, heading: &Heading) {
        let class = self.entity.class;
        match (class, tag_of(field)) {
            (EntityClass::Concept, Some(148)) => self.add_text(TypeOfConcept, "period"),
            (EntityClass::Concept, Some(155)) => self.add_text(TypeOfConcept, "form or genre"),
            (EntityClass::Concept, Some(162)) => {
                self.add_text(TypeOfConcept, "medium of performance")
            }
            (EntityClass::Concept, Some(180..)) => self.add_text(TypeOfConcept, "subdivision"),
            _ => {}
        }
        if matches!(class, EntityClass::Concept | EntityClass::Explanation) {
            return;
        }
        for part in heading.own_parts() {
            let value = unbracketed(&part.value);
            let attribute = match (part.section, heading.pattern, part.code) {
                (Section::Name, Pattern::Person, 'a') if FAMILY(class) => {
                    let kind = heading.split_qualifier(part).1.map(unbracketed);
                    self.add_text(
                        TypeOfFamily,
                        kind.and_then(|kind| kind.split(" : ").next()).unwrap_or(""),
                    );
                    continue;
                }
                (Section::Name, _, 'd') => Dates,
                // RDA has a family's place inside the brackets. The GND has the word "Familie" here.
                (Section::Name, _, 'c') if FAMILY(class) => {
                    if part.value.contains(')') {
                        AssociatedPlace
                    } else {
                        OtherInformation
                    }
                }
                (Section::Name, Pattern::Person, 'c')
                    if PERSON(class) && self.words.is_title(value) =>
                {
                    TitleOfPerson
                }
                (Section::Name, Pattern::Person, 'c' | 'j') | (Section::Name, _, 'g') => {
                    OtherInformation
                }
                (Section::Name, _, 'c') => AssociatedPlace,
                (Section::Name, _, 'n') if class.is_body() => MeetingNumber,
                (Section::Title, _, 'd' | 'f') => DateOfWork,
                (Section::Title, _, 'g' | 'o' | 's') => OtherDistinguishingCharacteristic,
                (Section::Title, _, 'h') => FormOfExpression,
                (Section::Title, _, 'l') => Language,
                (Section::Title, _, 'm') => MediumOfPerformance,
                (Section::Title, _, 'n') if !part.value.starts_with('(') => NumericDesignation,
                (Section::Title, _, 'v') => NumericDesignation,
                (Section::Title, _, 'r') => Key,
                _ => continue,
            };
            match attribute {
                Dates => self.heading_dates(field, value),
                DateOfWork => self.date_of_creation(value),
                Language => self.add_languages(value.split(" & ").filter_map(Code::language_named)),
                _ => self.add_text(attribute, value),
            }
        }
    }

    fn coordinates(&mut self, field: Field) -> bool {
        let degrees = |code| position::degrees(field.get(code)?);
        let area = position::area(['g', 'f'].map(degrees), ['d', 'e'].map(degrees));
        // `$z` puts them on another planet.
        area.filter(|_| field.get('z').is_none())
            .map(|area| self.add_text(Coordinates, &area))
            .is_some()
    }

    fn areas(&mut self, field: Field) -> bool {
        let coded = field.all('c').filter_map(country::country_of_area);
        let countries = coded.chain(field.all('a').filter_map(country::country_of_marc_area));
        countries.map(|(attribute, country)| self.add(attribute, country)).count() > 0
    }

    fn countries(&mut self, field: Field) -> bool {
        let countries = field.all('c').map(|name| country::named_country(&text::clean(name)));
        countries.map(|(attribute, country)| self.add(attribute, country)).count() > 0
    }

    fn classification(&mut self, tag: u16, field: Field) -> bool {
        let Some((_, scheme)) = CLASSIFICATIONS.iter().find(|row| row.0 == tag) else {
            return false;
        };
        let scheme = if scheme.is_empty() { field.get('2').unwrap_or_default() } else { scheme };
        // `$b` ends a span in some fields, and is a shelf mark in the others.
        let number = match tag {
            53 | 65 | 83 | 87 => joined(field, "ab", "-"),
            // MeSH continues its number in `$x`, where other schemes have a caption.
            72 => {
                let continues = |part: &&str| part.chars().all(|c| c.is_ascii_digit() || c == '.');
                let parts = field
                    .get('a')
                    .into_iter()
                    .chain(field.all('x').map(str::trim).filter(continues));
                Some(
                    parts
                        .map(|part| part.trim().trim_end_matches('.'))
                        .collect::<Vec<_>>()
                        .join("."),
                )
            }
            80 => Some(values(field, "ax").map(str::trim).collect()),
            _ => joined(field, "a", " "),
        };
        let Some(number) = number.filter(|_| field.get('a').is_some()) else { return false };
        let table =
            field.get('z').filter(|_| tag == 83).map(|table| format!("T{}--", table.trim()));
        self.add_text(
            ClassificationNumber,
            &format!("{scheme} {}{number}", table.unwrap_or_default()),
        );
        true
    }

    /// The first indicator is 0 for a private note, and blank if the record does not say.
    fn custodial_history(&mut self, field: Field) -> bool {
        let attribute =
            if field.indicators()[0] == '1' { CustodialHistory } else { CataloguerNote };
        self.add_joined(attribute, field, "oaflz", ", ")
    }

    /// The vocabulary of demographic groups has genders too, and those the policy must see as such.
    fn other_designations(&mut self, field: Field) -> bool {
        for term in values(field, "c").map(text::without_final_punctuation) {
            match gender_named(term).filter(|_| PERSON(self.entity.class)) {
                Some(gender) => self.add(Attribute::Gender, Value::Gender(gender)),
                None => self.add_text(OtherInformation, term),
            }
        }
        field.get('c').is_some()
    }

    fn gender(&mut self, field: Field) -> bool {
        // The attribute has no dates, so a gender that has given way to another would be misread.
        let has_ended = |field: Field| field.get('t').is_some();
        if has_ended(field) && !self.record.tagged("375").all(has_ended) {
            return false;
        }
        for term in values(field, "a").map(text::without_final_punctuation) {
            match gender_named(term) {
                Some(gender) => self.add(Attribute::Gender, Value::Gender(gender)),
                None if NO_GENDER.contains(&term.to_lowercase().as_str()) => {}
                None => self.add_text(Attribute::Gender, term),
            }
        }
        field.get('a').is_some()
    }

    fn prominent_members(&mut self, field: Field) -> bool {
        for name in field.all('b').map(text::clean).filter(|name| !name.is_empty()) {
            let heading = language::tagged(text::without_final_punctuation(&name).to_owned(), None);
            let member = related::reference(field, None, EntityClass::Person, Some(heading));
            self.relate(Relation::HasMember, member, None);
        }
        field.get('b').is_some()
    }

    fn languages(&mut self, field: Field) -> bool {
        for code in field.all('a').map(str::trim) {
            match Code::language(code) {
                Some(language) => self.add(Language, Value::Code(language)),
                None if matches!(code, "und" | "zxx" | "mis") => {}
                None => {
                    let message = format!("'{code}' is no language code of ISO 639-2");
                    self.warn(Rule::CodeValue, "377$a", message);
                }
            }
        }
        self.add_languages(field.all('l').filter_map(|name| Code::language_named(name.trim())));
        values(field, "al").next().is_some()
    }

    fn add_languages(&mut self, languages: impl Iterator<Item = Code>) {
        languages.for_each(|language| self.add(Language, Value::Code(language)));
    }
}

fn gender_named(term: &str) -> Option<Gender> {
    let term = term.to_lowercase();
    GENDERS.iter().find(|row| row.1.split('|').any(|known| known == term)).map(|row| row.0)
}
