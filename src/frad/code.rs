//! What the shared codes stand for.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Code, Text, role_label};

#[derive(Clone, Copy)]
struct Language {
    bibliographic: &'static str,
    subtag: &'static str,
    name: &'static str,
}

/// Codes that ISO 639-2 or MARC has withdrawn, each with its successor.
const WITHDRAWN: &str = "scc:srp scr:hrv mol:rum cam:khm esp:epo eth:gez far:fao fri:fry gae:gla \
    gag:glg gal:orm gua:grn int:ina iri:gle kus:kos lan:oci lap:smi max:glv mla:mlg sao:smo sho:sna \
    snh:sin sso:sot swz:ssw tag:tgl taj:tgk tar:tat tru:chk tsw:tsn";

/// ISO 639-2 under every code of each language. The codes for "undetermined" are left out.
static LANGUAGES: LazyLock<FxHashMap<&str, Language>> = LazyLock::new(|| {
    let mut languages = FxHashMap::default();
    for row in include_str!("languages.tsv").lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        let [bibliographic, terminological, short, name] = cells[..] else { continue };
        let subtag = if short.is_empty() { bibliographic } else { short };
        for code in [bibliographic, terminological, short].into_iter().filter(|c| !c.is_empty()) {
            languages.insert(code, Language { bibliographic, subtag, name });
        }
    }
    for (old, new) in WITHDRAWN.split(' ').filter_map(|pair| pair.split_once(':')) {
        languages.extend(languages.get(new).map(|language| (old, *language)));
    }
    languages
});

/// Everyday names, where ISO 3166 has a formal one.
const COUNTRY_NAMES: &[(&str, &str)] = &[
    ("BO", "Bolivia"),
    ("CD", "Democratic Republic of the Congo"),
    ("FM", "Micronesia"),
    ("GB", "United Kingdom"),
    ("IR", "Iran"),
    ("KP", "North Korea"),
    ("KR", "South Korea"),
    ("LA", "Laos"),
    ("MD", "Moldova"),
    ("NL", "Netherlands"),
    ("PS", "Palestine"),
    ("RU", "Russia"),
    ("SY", "Syria"),
    ("TW", "Taiwan"),
    ("TZ", "Tanzania"),
    ("US", "United States"),
    ("VE", "Venezuela"),
    ("VN", "Vietnam"),
];

/// Joins two codes in one. Text that is read from a record has no control characters.
const PARTNER: char = '\u{1f}';

impl Code {
    /// The language of an ISO 639-1 or 639-2 code, current or withdrawn. `None` if undetermined.
    pub fn language(code: &str) -> Option<Self> {
        let language = LANGUAGES.get(code.trim().to_ascii_lowercase().as_str())?;
        Some(Self::Language(language.bibliographic.to_owned()))
    }

    /// The language with this English name.
    pub fn language_named(name: &str) -> Option<Self> {
        let language = LANGUAGES.values().find(|found| found.name.eq_ignore_ascii_case(name))?;
        Some(Self::Language(language.bibliographic.to_owned()))
    }

    /// A language's subtag in BCP 47. "Several languages" tags no name, and so has none.
    pub fn language_subtag(&self) -> Option<&'static str> {
        let Self::Language(code) = self else { return None };
        Some(LANGUAGES.get(code.as_str())?.subtag).filter(|subtag| *subtag != "mul")
    }

    /// The country with this English name.
    pub fn country_named(name: &str) -> Option<Self> {
        let everyday = COUNTRY_NAMES.iter().find(|row| row.1 == name).map(|row| row.0);
        let formal = || rust_iso3166::ALL.iter().find(|c| c.name == name).map(|c| c.alpha2);
        Some(Self::Country(everyday.or_else(formal)?.to_owned()))
    }

    /// A country's ISO 3166-1 alpha-3 code.
    pub fn country_alpha3(&self) -> Option<&'static str> {
        let Self::Country(code) = self else { return None };
        Some(rust_iso3166::from_alpha2(code)?.alpha3)
    }

    /// The English label, if one is known. Rules go by their title, in its own language.
    pub fn label(&self) -> Option<String> {
        self.tagged_label().map(|label| label.value)
    }

    pub(crate) fn tagged_label(&self) -> Option<Text> {
        let (language, label) = match self {
            Self::Language(code) => ("en", LANGUAGES.get(code.as_str())?.name),
            Self::Country(code) => {
                let everyday = COUNTRY_NAMES.iter().find(|row| row.0.eq_ignore_ascii_case(code));
                let formal = || Some(rust_iso3166::from_alpha2(code)?.name);
                ("en", everyday.map(|row| row.1).or_else(formal)?)
            }
            Self::Role(code) => ("en", role_label(code)?),
            Self::Rules(code) => {
                let mut rows = include_str!("rules.tsv").lines().skip(1);
                rows.find_map(|row| {
                    row.split_once('\t').filter(|it| it.0.eq_ignore_ascii_case(code))
                })?
                .1
                .split_once('\t')?
            }
            Self::Agency(_) => return None,
        };
        Some(Text { value: label.to_owned(), language: Some(language.to_owned()) })
    }

    /// That an agency applies these rules. Like a code, the fact is shared by many records and
    /// holds while any of them states it, so it is counted as one.
    pub(crate) fn applied_by(rules: &str, agency: &str) -> Self {
        Self::Rules(format!("{rules}{PARTNER}{agency}"))
    }

    /// That an agency is in this country, likewise.
    pub(crate) fn seated_in(agency: &str, country: &str) -> Self {
        Self::Agency(format!("{agency}{PARTNER}{country}"))
    }

    /// The two codes that [`Self::applied_by`] or [`Self::seated_in`] joined.
    pub(crate) fn pair(&self) -> Option<(Self, Self)> {
        match self {
            Self::Rules(both) => both
                .split_once(PARTNER)
                .map(|(rules, agency)| (Self::Rules(rules.into()), Self::Agency(agency.into()))),
            Self::Agency(both) => both
                .split_once(PARTNER)
                .map(|(agency, seat)| (Self::Agency(agency.into()), Self::Country(seat.into()))),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_language_has_one_code_however_it_was_given() {
        for (given, code) in [("deu", "ger"), ("DE", "ger"), ("scc", "srp"), ("mol", "rum")] {
            assert_eq!(Code::language(given), Some(Code::Language(code.to_owned())), "{given}");
        }
        for no_language in ["und", "zxx", "###", "|||", "", "xyz"] {
            assert_eq!(Code::language(no_language), None, "{no_language}");
        }
        assert_eq!(Code::language_named("Slovenian"), Code::language("slv"));
    }

    #[test]
    fn codes_have_english_labels() {
        let label = |code: Code| code.label().unwrap();
        assert_eq!(label(Code::Language("slo".into())), "Slovak");
        assert_eq!(label(Code::Language("sla".into())), "Slavic languages");
        assert_eq!(label(Code::Country("GB".into())), "United Kingdom");
        assert_eq!(label(Code::Role("trl".into())), "Translator");
        assert_eq!(label(Code::Rules("RDA".into())), "Resource Description and Access");
        assert_eq!(Code::Country("BG".into()).country_alpha3(), Some("BGR"));
    }
}
