//! A country in the one spelling under which it can be compared.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::frad::Code;
use crate::spelling::fold;

/// ISO 3166 codes by folded names: English, those of the pages' languages, and Wikidata's items.
static CODES: LazyLock<FxHashMap<String, &str>> = LazyLock::new(|| {
    let mut codes = FxHashMap::default();
    for country in rust_iso3166::ALL {
        let everyday = Code::Country(country.alpha2.into()).label().unwrap_or_default();
        codes.extend([country.name, &everyday].map(|name| (fold(name), country.alpha2)));
    }
    let translated = include_str!("../../locales/cldr/names.tsv").lines();
    let translated = translated.filter_map(|row| row.strip_prefix("country\t"));
    for row in translated.chain(include_str!("countries.tsv").lines().skip(1)) {
        let mut cells = row.split(['\t', '|']).filter(|cell| !cell.is_empty());
        let code = cells.next().unwrap_or_default();
        codes.extend(cells.map(|name| (fold(name), code)));
    }
    codes
});

/// The ISO 3166 code of a name, a code or an IRI. What is not known is folded, and so is no code.
pub(super) fn key(text: &str) -> String {
    let text = text.trim().trim_end_matches('/');
    let (namespace, last) =
        text.rsplit_once('/').filter(|_| text.contains("://")).unwrap_or(("", text));
    // MARC's list has other codes than ISO's, of the same form.
    let code = Some(last.to_ascii_uppercase()).filter(|_| !namespace.contains("id.loc.gov"));
    let coded = code.and_then(|code| {
        rust_iso3166::from_alpha2(&code).or_else(|| rust_iso3166::from_alpha3(&code))
    });
    let known = CODES.get(&fold(last)).copied().or(coded.map(|country| country.alpha2));
    known.map_or_else(|| fold(text), str::to_owned)
}

pub(super) fn is_code(key: &str) -> bool {
    key.starts_with(|c: char| c.is_ascii_uppercase())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_country_has_one_key() {
        for text in [
            "SI",
            "svn",
            "Slovenia",
            "Словения",
            "http://www.wikidata.org/entity/Q215",
            "http://publications.europa.eu/resource/authority/country/SVN",
        ] {
            assert_eq!(key(text), "SI", "{text}");
        }
        // There, si is Singapore.
        assert!(!is_code(&key("http://id.loc.gov/vocabulary/countries/si")));
        assert_eq!(key("Atlantis"), "atlantis");
    }
}
