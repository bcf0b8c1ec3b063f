//! The languages of the pages: one file each under `locales/`, embedded by the build script.

use std::fmt::Display;
use std::sync::LazyLock;

use oxigraph::model::vocab::rdfs;
use oxigraph::model::{NamedOrBlankNode, Triple};
use rustc_hash::FxHashMap;
use serde::Deserialize;

use crate::frad::{Code, Date, marc_role};
use crate::rdf::{self, Iris, literal_of};

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/locales.rs"));
/// Kind, code, and a name for each language in the first line.
const CLDR: &str = include_str!("../../../locales/cldr/names.tsv");
const FALLBACK: &str = "en";

type Table = FxHashMap<String, String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Locale {
    #[serde(skip)]
    pub tag: &'static str,
    /// In its own language.
    pub name: String,
    thousands: String,
    months: [String; 12],
    text: Table,
    #[serde(default)]
    terms: Table,
    #[serde(default)]
    languages: Table,
    #[serde(default)]
    countries: Table,
    #[serde(default)]
    roles: Table,
    #[serde(default)]
    scripts: Table,
    #[serde(default)]
    typology: Table,
    /// By the English that the graph has.
    #[serde(default)]
    values: Table,
    #[serde(default)]
    pub examples: Table,
}

static LOCALES: LazyLock<Vec<Locale>> = LazyLock::new(|| {
    let iris = Iris::new("https://example.org/", None).expect("a valid base");
    let ontology = rdf::ontology(&iris);
    FILES.iter().map(|&(tag, file)| Locale::load(tag, file, &ontology, &iris)).collect()
});

impl Locale {
    fn load(tag: &'static str, file: &str, ontology: &[Triple], iris: &Iris) -> Self {
        let mut locale: Self =
            toml::from_str(file).unwrap_or_else(|error| panic!("locales/{tag}.toml: {error}"));
        for triple in ontology.iter().filter(|triple| triple.predicate == rdfs::LABEL) {
            if let NamedOrBlankNode::NamedNode(term) = &triple.subject
                && let Some(name) = iris.local_name(term.as_str())
                && let Some(label) =
                    literal_of(&triple.object).filter(|label| label.language() == Some(tag))
            {
                locale.terms.entry(name.to_owned()).or_insert_with(|| label.value().to_owned());
            }
        }
        locale.add_cldr_names(tag);
        Self { tag, ..locale }
    }

    fn add_cldr_names(&mut self, tag: &str) {
        let mut rows = CLDR.lines().map(|row| row.split('\t').collect::<Vec<_>>());
        let Some(column) = rows.next().and_then(|tags| tags.iter().position(|it| *it == tag))
        else {
            return;
        };
        for row in rows.filter(|row| row.get(column).is_some_and(|name| !name.is_empty())) {
            let table = match row[0] {
                "language" => &mut self.languages,
                "country" => &mut self.countries,
                _ => &mut self.scripts,
            };
            table.entry(row[1].to_owned()).or_insert_with(|| row[column].to_owned());
        }
    }

    pub fn all() -> &'static [Self] {
        &LOCALES
    }

    pub fn fallback() -> &'static Self {
        Self::named(FALLBACK).expect("English is built in")
    }

    /// The locale of a tag, or of its nearest shorter form.
    pub fn named(tag: &str) -> Option<&'static Self> {
        let exact = LOCALES.iter().find(|locale| locale.tag.eq_ignore_ascii_case(tag));
        exact.or_else(|| Self::named(tag.get(..tag.rfind('-')?.min(32))?))
    }

    /// The locale of the heaviest of these tags that has one.
    pub fn best_of<'a>(wishes: impl Iterator<Item = (&'a str, f32)>) -> Option<&'static Self> {
        let known = wishes
            .filter_map(|(tag, weight)| Self::named(tag).zip((weight > 0.0).then_some(weight)));
        known
            .reduce(|best, next| if next.1 > best.1 { next } else { best })
            .map(|(locale, _)| locale)
    }

    pub fn text<'a>(&'a self, key: &'a str) -> &'a str {
        let text = self.text.get(key).or_else(|| Self::fallback().text.get(key));
        debug_assert!(text.is_some(), "locales/en.toml lacks {key}");
        text.map_or(key, String::as_str)
    }

    /// A text with its placeholders filled.
    pub fn fill<T: Display>(&self, key: &str, values: impl AsRef<[(&'static str, T)]>) -> String {
        let put = |text: String, (name, value): &(&str, T)| {
            text.replace(&format!("{{{name}}}"), &value.to_string())
        };
        values.as_ref().iter().fold(self.text(key).to_owned(), put)
    }

    /// The label of a term of the vocabulary.
    pub fn term<'a>(&'a self, name: &'a str) -> &'a str {
        self.terms
            .get(name)
            .or_else(|| Self::fallback().terms.get(name))
            .map_or(name, String::as_str)
    }

    pub fn code(&self, code: &Code) -> String {
        let (table, text) = match code {
            Code::Language(text) => (Some(&self.languages), text),
            Code::Country(text) => (Some(&self.countries), text),
            Code::Role(text) => (Some(&self.roles), text),
            Code::Rules(text) | Code::Agency(text) => (None, text),
        };
        let translated = table.and_then(|table| table.get(text)).cloned();
        translated.or_else(|| Some(self.value(&code.label()?))).unwrap_or_else(|| text.clone())
    }

    /// A value that the graph has in English, because a code stood for it. Any other stays as it is.
    pub fn value(&self, english: &str) -> String {
        let role = || self.roles.get(marc_role(english).filter(|code| *code != english)?);
        let qualified = || {
            let (value, qualifier) = english.split_once(" (")?;
            Some(format!("{} ({qualifier}", self.values.get(value)?))
        };
        let whole = self.values.get(english).or_else(role).cloned();
        whole.or_else(qualified).unwrap_or_else(|| english.to_owned())
    }

    /// A type of document, which the graph has as its code and English label.
    pub fn typology(&self, english: &str) -> String {
        let code = english.split(' ').next().unwrap_or(english);
        self.typology.get(code).map_or_else(|| english.to_owned(), |name| format!("{code} {name}"))
    }

    /// The name of an ISO 15924 code.
    pub fn script<'a>(&'a self, code: &'a str) -> &'a str {
        self.scripts.get(code).map_or(code, String::as_str)
    }

    /// The name of a tag's language, if it states one.
    pub fn language(&self, tag: &str) -> Option<String> {
        let subtag = tag.split('-').next().filter(|subtag| *subtag != "und")?;
        Some(self.code(&Code::language(subtag)?))
    }

    /// "26–50 of 1,200".
    pub fn range(&self, shown: &std::ops::Range<usize>, total: usize) -> String {
        let numbers = [("first", shown.start + 1), ("last", shown.end), ("total", total)];
        self.fill("range", numbers.map(|(name, number)| (name, self.number(number))))
    }

    pub fn number(&self, number: usize) -> String {
        match number {
            0..1000 => number.to_string(),
            _ => format!("{}{}{:03}", self.number(number / 1000), self.thousands, number % 1000),
        }
    }

    /// The day in UTC.
    pub fn day(&self, moment: jiff::Timestamp) -> String {
        self.date(&moment.strftime("%F").to_string())
    }

    /// An astronomical year as people write it.
    pub fn year(&self, year: i32) -> String {
        if year > 0 { year.to_string() } else { self.fill("date-bc", [("year", 1 - year)]) }
    }

    /// An EDTF date in words, with its doubt.
    pub fn date(&self, edtf: &str) -> String {
        let Some(date) = Date::from_edtf(edtf) else { return edtf.to_owned() };
        let year = match (date.year(), date.year_range()) {
            (Some(year), _) => self.year(year),
            (None, (first @ 0.., last)) => format!("{first}/{last}"),
            (None, (first, last)) => {
                self.fill("date-bc", [("year", format!("{}/{}", 1 - first, 1 - last))])
            }
        };
        let month =
            date.month().and_then(|month| self.months.get(usize::from(month).checked_sub(1)?));
        let mut text = match (month.cloned(), date.day()) {
            (Some(month), Some(day)) => {
                self.fill("date-day", [("day", day.to_string()), ("month", month), ("year", year)])
            }
            (Some(month), None) => self.fill("date-month", [("month", month), ("year", year)]),
            _ => year,
        };
        if edtf.ends_with(['?', '%']) {
            text.push('?');
        }
        if edtf.ends_with(['~', '%']) {
            self.fill("date-approximate", [("date", text)])
        } else {
            text
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn translations_keep_the_keys_and_placeholders_of_english() {
        let placeholders = |text: &str| -> BTreeSet<String> {
            text.split('{')
                .skip(1)
                .filter_map(|rest| Some(rest.split_once('}')?.0.to_owned()))
                .collect()
        };
        let english = &Locale::fallback().text;
        for locale in Locale::all() {
            for (key, text) in &locale.text {
                assert_eq!(
                    english.get(key).map(|it| placeholders(it)),
                    Some(placeholders(text)),
                    "{key}"
                );
            }
        }
        assert!(Locale::all().iter().all(|locale| locale.text.len() == english.len()));
    }

    /// One column of a table of the source.
    fn column(table: &'static str, at: usize) -> impl Iterator<Item = &'static str> {
        table.lines().skip(1).filter_map(move |row| row.split('\t').nth(at))
    }

    #[test]
    fn every_code_and_term_is_translated() {
        let roles = include_str!("../../frad/roles.tsv");
        let roles = column(roles, 1).zip(column(roles, 2));
        let roles: Vec<_> =
            roles.map(|(digits, code)| if code.is_empty() { digits } else { code }).collect();
        let languages = Vec::from_iter(column(include_str!("../../frad/languages.tsv"), 0));
        let typology = Vec::from_iter(column(include_str!("../../dialect/comarc/typology.tsv"), 0));
        let values =
            Vec::from_iter(column(include_str!("../../dialect/unimarc/publication/codes.tsv"), 2));
        let countries: Vec<_> = rust_iso3166::ALL.iter().map(|country| country.alpha2).collect();
        let terms: Vec<_> = Locale::fallback().terms.keys().map(String::as_str).collect();
        let in_bulgarian: Vec<_> =
            Locale::named("bg").unwrap().values.keys().map(String::as_str).collect();
        for locale in Locale::all().iter().filter(|locale| locale.tag != FALLBACK) {
            for (table, codes) in [
                (&locale.roles, &roles),
                (&locale.languages, &languages),
                (&locale.countries, &countries),
                (&locale.typology, &typology),
                (&locale.values, &values),
                (&locale.values, &in_bulgarian),
                (&locale.terms, &terms),
            ] {
                let lacking: Vec<_> = codes.iter().filter(|it| !table.contains_key(**it)).collect();
                assert!(!codes.is_empty() && lacking.is_empty(), "{}: {lacking:?}", locale.tag);
            }
            // An agent's publications are grouped by the name of the role.
            assert_eq!(
                BTreeSet::from_iter(locale.roles.values()).len(),
                roles.len(),
                "{}",
                locale.tag
            );
        }
    }

    #[test]
    fn the_heaviest_language_that_we_have_is_chosen() {
        let chosen =
            |wishes: &[(&str, f32)]| Locale::best_of(wishes.iter().copied()).map(|it| it.tag);
        assert_eq!(chosen(&[("tlh", 1.0), ("bg-BG", 0.8), ("en", 0.7)]), Some("bg"));
        assert_eq!(chosen(&[("bg", 0.2), ("EN-gb", 1.0)]), Some("en"));
        assert_eq!(chosen(&[("bg", 0.0), ("--", 1.0)]), None);
    }

    #[test]
    fn dates_keep_their_doubt() {
        let (english, bulgarian) = (Locale::fallback(), Locale::named("bg").unwrap());
        assert_eq!(english.date("1850-07-09"), "9 July 1850");
        assert_eq!(english.date("-0426~"), "about 427 BC");
        assert_eq!(english.date("19XX"), "1900/1999");
        assert_eq!(bulgarian.date("1970-03?"), "март 1970?");
    }
}
