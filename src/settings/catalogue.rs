//! The `[catalogue]` table: where the library's own catalogue shows a record.

use std::collections::BTreeMap;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;

use crate::frad::RecordKind;
use crate::rdf::Address;

const NUMBER: &str = "{id}";
const HEADING: &str = "{heading}";
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// Patterns of addresses, by the name of the source.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
pub struct Catalogue(BTreeMap<String, Patterns>);

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Patterns {
    authority: Option<Pattern>,
    bibliographic: Option<Pattern>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
struct Pattern(String);

impl TryFrom<String> for Pattern {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let rest = text.strip_prefix("https://").or_else(|| text.strip_prefix("http://"));
        // A record must never choose the host.
        let is_sound =
            rest.and_then(|rest| rest.split_once(['/', '?'])).is_some_and(|(host, path)| {
                let fixed = path.replace(NUMBER, "").replace(HEADING, "");
                let is_stray = |c: char| c.is_whitespace() || matches!(c, '{' | '}');
                !host.is_empty() && fixed != path && ![host, &fixed].concat().contains(is_stray)
            });
        match is_sound {
            true => Ok(Self(text)),
            false => Err(format!(
                "{text:?} cannot lead to a catalogue: give an http or https address without spaces, \
                 with {NUMBER} or {HEADING} after the host"
            )),
        }
    }
}

impl Catalogue {
    pub(crate) fn link(&self, address: &Address, heading: &str) -> Option<String> {
        let (patterns, key) = (self.0.get(address.source())?, address.key());
        let Pattern(pattern) = match key.kind {
            RecordKind::Authority => patterns.authority.as_ref()?,
            RecordKind::Bibliographic => patterns.bibliographic.as_ref()?,
        };
        let mut link = pattern.clone();
        for (place, value) in [(NUMBER, key.id.as_str()), (HEADING, heading)] {
            // However it is encoded, a browser takes ".." for a step up the path.
            if matches!(value, "." | "..") && link.contains(place) {
                return None;
            }
            link = link.replace(place, &utf8_percent_encode(value, RESERVED).to_string());
        }
        Some(link)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn catalogue(pattern: &str) -> Result<Catalogue, toml::de::Error> {
        toml::from_str(&format!("auth.authority = '{pattern}'"))
    }

    #[test]
    fn a_record_cannot_change_the_address_around_it() {
        let catalogue = catalogue("https://opac.example.org/a/{id}?q={heading}").unwrap();
        let link = |path, heading| catalogue.link(&Address::parse(path).unwrap(), heading);
        assert_eq!(
            link("auth/a%2F%23%7Bheading%7D", "Ж & Co").unwrap(),
            "https://opac.example.org/a/a%2F%23%7Bheading%7D?q=%D0%96%20%26%20Co"
        );
        assert_eq!([link("auth/~2E~2E", "A"), link("auth/bib/1", "A")], [None, None]);
    }

    #[test]
    fn a_pattern_that_cannot_work_is_refused() {
        for pattern in [
            "javascript:open({id})",
            "https://{id}.example.org/{id}",
            "https://opac.example.org{id}",
            "https://opac.example.org/",
            "https://opac.example.org/{id}/{number}",
        ] {
            assert!(catalogue(pattern).is_err(), "{pattern}");
        }
    }
}
