//! Countries by ISO 3166 code or by name, former states included.

use crate::frad::{Attribute, Code, Text, Value};

/// States that ISO 3166-1 does not list, under their codes of two, three and four letters.
const UNLISTED: &[(&str, &str)] = &[
    ("CS", "Czechoslovakia, or Serbia and Montenegro"),
    ("CSK CSHH", "Czechoslovakia"),
    ("DD DDR DDDE", "German Democratic Republic"),
    ("SCG CSXX", "Serbia and Montenegro"),
    ("SU SUN SUHH", "Soviet Union"),
    ("XK XKS XKX QV", "Kosovo"),
    ("YU YUG YUCS", "Yugoslavia"),
    ("AAAT", "Austria (to 1918)"),
    ("DXDE", "German Reich"),
];

/// Headings of the Library of Congress that are not the country's ISO name.
const HEADINGS: &[(&str, &str)] = &[
    ("Burma", "MM"),
    ("Czech Republic", "CZ"),
    ("Georgia (Republic)", "GE"),
    ("Great Britain", "GB"),
    ("Korea (North)", "KP"),
    ("Korea (South)", "KR"),
    ("Russia (Federation)", "RU"),
    ("Turkey", "TR"),
    ("U.S.", "US"),
];
/// As headings, these are a state of the United States, an empire and two regions.
const NOT_THE_COUNTRY: &[&str] = &["Georgia", "Russia", "Palestine", "Micronesia"];

/// The attribute that states a country: its code, or its name if it has no code today.
pub fn iso_country(code: &str) -> Option<(Attribute, Value)> {
    let code = code.trim().to_ascii_uppercase();
    if let Some((_, name)) = UNLISTED.iter().find(|row| row.0.split(' ').any(|c| c == code)) {
        return Some((Attribute::CountryName, Value::Text(Text::plain(*name))));
    }
    let country = rust_iso3166::from_alpha2(&code).or_else(|| rust_iso3166::from_alpha3(&code))?;
    Some((Attribute::Country, Value::Code(Code::Country(country.alpha2.to_owned()))))
}

/// The same for a code that may have a continent before it, as in the GND, or a region after it:
/// `XA-DE-BY`, `US-NY`.
pub fn country_of_area(code: &str) -> Option<(Attribute, Value)> {
    let is_continent = |part: &&str| part.len() == 2 && part.starts_with('X');
    iso_country(code.trim().split('-').find(|part| !is_continent(part))?)
}

/// The same for a country's English name or heading. What is not recognized stays a name.
pub fn named_country(name: &str) -> (Attribute, Value) {
    let heading = HEADINGS.iter().find(|row| row.0 == name).map(|row| Code::Country(row.1.into()));
    match heading.or_else(|| Code::country_named(name)) {
        Some(code) if !NOT_THE_COUNTRY.contains(&name) => (Attribute::Country, Value::Code(code)),
        _ => (Attribute::CountryName, Value::Text(Text::plain(name))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn coded(code: &str) -> (Attribute, Value) {
        (Attribute::Country, Value::Code(Code::Country(code.to_owned())))
    }

    fn named(name: &str) -> (Attribute, Value) {
        (Attribute::CountryName, Value::Text(Text::plain(name)))
    }

    #[test]
    fn codes_of_either_length_are_one_country() {
        assert_eq!(iso_country("bgr"), Some(coded("BG")));
        assert_eq!(iso_country("BG"), Some(coded("BG")));
        assert_eq!(iso_country("yug"), Some(named("Yugoslavia")));
        assert_eq!(iso_country("XX"), None);
    }

    #[test]
    fn a_continent_or_region_is_not_the_country() {
        assert_eq!(country_of_area("XA-DE-BY"), Some(coded("DE")));
        assert_eq!(country_of_area("XA-DDDE"), Some(named("German Democratic Republic")));
        assert_eq!(country_of_area("XK"), None);
    }

    #[test]
    fn only_an_unmistakable_name_becomes_a_code() {
        assert_eq!(named_country("United States"), coded("US"));
        assert_eq!(named_country("Georgia (Republic)"), coded("GE"));
        assert_eq!(named_country("Georgia"), named("Georgia"));
        assert_eq!(named_country("England"), named("England"));
    }
}
