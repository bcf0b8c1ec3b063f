//! The part of an entity's URI that follows `id/`. It never changes, so neither may this encoding.

use std::fmt;
use std::str::FromStr;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::frad::{RecordId, RecordKey, RecordKind};

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');
const BIBLIOGRAPHIC: &str = "bib/";
const FORMAT_SUFFIXES: [&str; 5] = [".html", ".ttl", ".jsonld", ".nt", ".rdf"];

/// The name under which one file's records are published.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SourceName(String);

/// A source name that would not be safe in a URI.
#[derive(Debug, thiserror::Error)]
#[error("{0:?} cannot name a source: use up to 64 ASCII letters, digits, '-' and '_'")]
pub struct BadSourceName(String);

impl SourceName {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl Default for SourceName {
    fn default() -> Self {
        Self("auth".to_owned())
    }
}

impl FromStr for SourceName {
    type Err = BadSourceName;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let safe = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
        if (1..=64).contains(&name.len()) && name.chars().all(safe) {
            Ok(Self(name.to_owned()))
        } else {
            Err(BadSourceName(name.to_owned()))
        }
    }
}

impl fmt::Display for SourceName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// `auth/123` or `auth/bib/123`, encoded for a URI.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(String);

impl Address {
    pub fn new(source: &SourceName, key: &RecordKey) -> Self {
        Self::within(source.as_str(), key.kind, &key.id)
    }

    /// The address of another record in the same source.
    pub fn beside(&self, kind: RecordKind, id: &RecordId) -> Self {
        Self::within(self.source(), kind, id)
    }

    /// Reads a path however it was percent-encoded.
    pub fn parse(path: &str) -> Option<Self> {
        let (source, rest) = path.split_once('/')?;
        Some(Self::new(&source.parse().ok()?, &decode_key(rest)?))
    }

    /// Trusts what [`Address::as_str`] gave.
    pub(crate) fn from_stored(address: String) -> Self {
        Self(address)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn source(&self) -> &str {
        self.parts().0
    }

    pub fn kind(&self) -> RecordKind {
        split_kind(self.parts().1).0
    }

    pub fn key(&self) -> RecordKey {
        decode_key(self.parts().1).expect("an address is made from a key")
    }

    fn parts(&self) -> (&str, &str) {
        self.0.split_once('/').unwrap_or((&self.0, ""))
    }

    fn within(source: &str, kind: RecordKind, id: &RecordId) -> Self {
        let infix = if kind == RecordKind::Bibliographic { BIBLIOGRAPHIC } else { "" };
        let mut address = [source, "/", infix].concat();
        let id = id.as_str();
        // Clients decode %2E, so a dot that would read as a suffix or a dot segment takes a tilde.
        let dots_mislead =
            id.ends_with('.') || FORMAT_SUFFIXES.iter().any(|suffix| id.ends_with(suffix));
        if dots_mislead || id.contains('~') {
            let escaped = id.replace('~', "~7E").replace('.', "~2E");
            address.extend(utf8_percent_encode(&escaped, RESERVED));
        } else {
            address.extend(utf8_percent_encode(id, RESERVED));
        }
        Self(address)
    }
}

fn split_kind(path: &str) -> (RecordKind, &str) {
    match path.strip_prefix(BIBLIOGRAPHIC) {
        Some(id) => (RecordKind::Bibliographic, id),
        None => (RecordKind::Authority, path),
    }
}

fn decode_key(path: &str) -> Option<RecordKey> {
    let (kind, id) = split_kind(path);
    let id = percent_decode_str(id).decode_utf8().ok()?;
    Some(RecordKey { kind, id: RecordId::new(&id.replace("~2E", ".").replace("~7E", "~"))? })
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_number_gives_one_safe_segment_and_comes_back() {
        for (id, expected) in [
            ("n  79021164 ", "auth/n79021164"),
            ("bib/1", "auth/bib%2F1"),
            ("a#b?c%", "auth/a%23b%3Fc%25"),
            ("Ж1", "auth/%D0%961"),
            ("1.2", "auth/1.2"),
            ("..", "auth/~2E~2E"),
            ("1.ttl", "auth/1~2Ettl"),
            ("~2E", "auth/~7E2E"),
        ] {
            let key = RecordKey { kind: RecordKind::Authority, id: RecordId::new(id).unwrap() };
            let address = Address::new(&SourceName::default(), &key);
            assert_eq!(address.as_str(), expected);
            assert_eq!(address.key(), key);
            assert_eq!(Address::parse(expected), Some(address));
        }
    }
}
