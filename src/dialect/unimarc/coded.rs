//! Coded data (1XX). UNIMARC packs it into positions of `$a`, where COMARC has a subfield for each.

use super::Reading;
use crate::dialect::position;
use crate::dialect::{country, date, language};
use crate::frad::{AccessPoint, Attribute, Code, EntityClass, Gender, Rule, Value};
use crate::marc::Field;

type Labels = &'static [(&'static str, &'static str)];

const STATUSES: Labels = &[("a", "established"), ("c", "provisional")];
const TRANSLITERATIONS: Labels = &[
    ("a", "ISO"),
    ("b", "other scheme"),
    ("c", "several schemes"),
    ("d", "national agency's table"),
    ("e", "no identified table"),
    ("f", "other identified scheme"),
    ("g", "ALA-LC"),
    ("h", "DIN"),
];
const SUBJECT_USES: Labels = &[
    ("0", "may be used as a subject"),
    ("1", "not used as a subject"),
    ("2", "used only as a subject"),
];
const GOVERNMENT_LEVELS: Labels = &[
    ("a", "national government body"),
    ("b", "state or provincial government body"),
    ("c", "county government body"),
    ("d", "local government body"),
    ("e", "multi-local government body"),
    ("f", "intergovernmental body"),
    ("g", "government in exile or clandestine"),
    ("h", "government body"),
    ("y", "non-governmental body"),
    ("z", "government body"),
];
/// COMARC's 102 `$b`.
const REGIONS: Labels = &[
    ("br", "Brčko District"),
    ("cr", "Montenegro"),
    ("cs", "Central Serbia"),
    ("fb", "Federation of Bosnia and Herzegovina"),
    ("ko", "Kosovo"),
    ("rs", "Republika Srpska"),
    ("sr", "Serbia"),
    ("vj", "Vojvodina"),
];

fn label(labels: Labels, code: Option<&str>) -> &'static str {
    labels.iter().find(|row| Some(row.0) == code).map_or("", |row| row.1)
}

impl<'r> Reading<'r> {
    pub(super) fn coded(&mut self, tag: u16, field: Field<'r>) -> bool {
        let class = self.entity.class;
        match tag {
            100 => self.date_entered(field),
            // These two describe the authorized access point, and are read with it.
            106 => {}
            152 => self.entity.rules.extend(field.all('a').map(|code| code.trim().to_owned())),
            _ if class == EntityClass::Explanation => {}
            101 => self.languages(field),
            102 => self.countries(field),
            120 if class == EntityClass::Person => {
                let gender = match self.element("120", 'a', 0..1) {
                    Some("a") => Gender::Female,
                    Some("b") => Gender::Male,
                    Some("c") => Gender::Transgender,
                    _ => return true,
                };
                self.add(Attribute::Gender, Value::Gender(gender));
            }
            123 => {
                return coordinates(field)
                    .map(|text| self.add_text(Attribute::Coordinates, &text))
                    .is_some();
            }
            150 if class.is_body() => {
                self.add_text(
                    Attribute::TypeOfBody,
                    label(GOVERNMENT_LEVELS, self.element("150", 'a', 0..1)),
                );
            }
            _ => return false,
        }
        true
    }

    /// What 100, 106, 120, 152 and the heading's `$7` say of an authorized access point.
    pub(super) fn describe_authorized(&self, field: Field, point: &mut AccessPoint) {
        let attributes = &mut point.attributes;
        attributes.add_text(
            Attribute::StatusOfAccessPoint,
            label(STATUSES, self.element("100", 'b', 8..9)),
        );
        if let Some(language) = self.element("100", 'c', 9..12).and_then(Code::language) {
            attributes.add(Attribute::LanguageOfCataloguing, Value::Code(language));
        }
        let script = self.element("100", 'g', 21..23).and_then(language::unimarc_script);
        attributes.add_text(Attribute::ScriptOfCataloguing, script.unwrap_or_default());
        let scheme = label(TRANSLITERATIONS, field.get('7').and_then(|codes| codes.get(3..4)));
        attributes.add_text(Attribute::TransliterationSchemeOfCataloguing, scheme);
        attributes.add_text(
            Attribute::DesignatedUsage,
            label(SUBJECT_USES, self.element("106", 'a', 0..1)),
        );
        if self.element("120", 'b', 1..2) == Some("b") {
            attributes.add(Attribute::Undifferentiated, Value::Flag(true));
        }
        let system = self.record.first("152").and_then(|field| field.get('b'));
        attributes.add_text(Attribute::SourceOfAccessPoint, system.unwrap_or_default().trim());
        if self.entity.access_points.is_empty() {
            let scheme = label(TRANSLITERATIONS, self.element("100", 'd', 12..13));
            point.name.attributes.add_text(Attribute::TransliterationScheme, scheme);
        }
    }

    /// One coded element: a subfield, or the positions of `$a` that UNIMARC gives it.
    pub(super) fn element(
        &self,
        tag: &str,
        subfield: char,
        positions: std::ops::Range<usize>,
    ) -> Option<&'r str> {
        let field = self.record.first(tag)?;
        let own = field.get(subfield).filter(|_| subfield != 'a').map(str::trim);
        own.or_else(|| positional(field)?.get(positions))
    }

    pub(super) fn date_entered(&mut self, field: Field) {
        let digits = positional(field).and_then(|value| value.get(..8));
        if let Some(date) = digits.and_then(|digits| date::coded_date(digits, false, false)) {
            self.add(Attribute::RecordCreated, Value::Date(date));
        }
    }

    pub(super) fn languages(&mut self, field: Field) {
        for code in field.all('a').map(str::trim) {
            match Code::language(code) {
                Some(language) => self.add(Attribute::Language, Value::Code(language)),
                None if matches!(code, "und" | "zxx" | "mis" | "|||" | "###" | "xxx") => {}
                None => self.unknown_code("101$a", code, "language"),
            }
        }
    }

    pub(super) fn countries(&mut self, field: Field) {
        for code in field.all('a').map(str::trim) {
            match country::iso_country(code) {
                Some((attribute, value)) => self.add(attribute, value),
                // Unknown, or international.
                None if code.chars().all(|c| "xXzZ|#".contains(c)) => {}
                None => self.unknown_code("102$a", code, "country"),
            }
        }
        for code in field.all('b').filter(|_| self.format == super::Format::Comarc) {
            self.entity
                .attributes
                .add_text(Attribute::CountryName, label(REGIONS, Some(code.trim())));
        }
    }

    fn unknown_code(&mut self, place: &str, code: &str, kind: &str) {
        self.warn(Rule::CodeValue, place, format!("'{code}' is no {kind} code, and is left out"));
    }
}

/// `$a`, without a stray blank before the date that opens it.
fn positional(field: Field<'_>) -> Option<&str> {
    let value = field.get('a')?;
    let is_date =
        |rest: &&str| rest.get(..8).is_some_and(|date| date.bytes().all(|b| b.is_ascii_digit()));
    Some(value.strip_prefix(' ').filter(is_date).unwrap_or(value))
}

/// Latitude and longitude in degrees, each a range unless the place is a point.
fn coordinates(field: Field) -> Option<String> {
    let degrees =
        |codes: [char; 2]| codes.into_iter().find_map(|code| position::degrees(field.get(code)?));
    position::area([['t', 'g'], ['s', 'f']].map(degrees), [['q', 'd'], ['r', 'e']].map(degrees))
}
