//! What a repository says of itself: its clock, its granularity and its formats.

use std::path::Path;

use jiff::Timestamp;

use super::client::Client;
use super::error::{Error, Result};
use super::reply::Head;

/// Formats with MARC in their names that Nomina cannot read.
const UNREADABLE: [&str; 4] = ["oai_marc", "intermarc", "intermxc", "danmarc"];
/// A library that offers one of these catalogues in it, and converts to the others.
const NATIVE: [&str; 2] = ["comarc", "unimarc"];

pub(super) struct Identity {
    pub(super) clock: Option<Timestamp>,
    /// Its datestamps have seconds, and not only days.
    pub(super) has_seconds: bool,
    pub(super) tells_deletions: bool,
}

impl Identity {
    pub(super) fn ask(client: &Client, scratch: &Path) -> Result<Self> {
        let head = ask(client, "Identify", scratch)?;
        Ok(Self {
            clock: head.clock(),
            has_seconds: head.text("granularity").is_some_and(|form| form.contains('T')),
            tells_deletions: head.text("deletedRecord").as_deref() != Some("no"),
        })
    }
}

/// The prefix of the repository's MARC format.
pub(super) fn marc_prefix(client: &Client, scratch: &Path) -> Result<String> {
    let formats = ask(client, "ListMetadataFormats", scratch)?.formats();
    match ranked(&formats).as_slice() {
        [] => {
            let offered: Vec<&str> = formats.iter().map(|(prefix, _)| prefix.as_str()).collect();
            Err(Error::Repository(format!(
                "the repository offers no format that looks like MARC, only: {}. If one of these is \
                 MARC, name it with --metadata-prefix",
                offered.join(", ")
            )))
        }
        [best, others @ ..] => {
            if !others.is_empty() {
                client.audience.note(&format!(
                    "taking the format {best}; --metadata-prefix can choose {}",
                    others.join(" or ")
                ));
            }
            Ok((*best).to_owned())
        }
    }
}

fn ask(client: &Client, verb: &str, scratch: &Path) -> Result<Head> {
    client.fetch(&[("verb", verb)], scratch, |head| match head.error() {
        Some(error) => Err(error.into()),
        None => Ok(head),
    })
}

/// The MARC formats, best first. A longer prefix usually means that holdings or other records are added.
fn ranked(formats: &[(String, String)]) -> Vec<&str> {
    let mut ranks = Vec::new();
    for (prefix, schema) in formats {
        let (name, schema) = (prefix.to_lowercase(), schema.to_lowercase());
        let says = |word: &str| name.contains(word) || schema.contains(word);
        let has_schema = ["marc21/slim", "marc21slim", "marcxchange"].into_iter().any(says);
        if (has_schema || name.contains("marc")) && !UNREADABLE.into_iter().any(says) {
            let native = NATIVE.into_iter().position(says).unwrap_or(NATIVE.len());
            ranks.push((native, !has_schema, prefix.len(), prefix.as_str()));
        }
    }
    ranks.sort_unstable();
    ranks.into_iter().map(|(.., prefix)| prefix).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const SLIM: &str = "http://www.loc.gov/MARC21/slim";

    fn best(formats: &[(&str, &str)]) -> Option<String> {
        let formats: Vec<_> = formats.iter().map(|&(one, its)| (one.into(), its.into())).collect();
        ranked(&formats).first().map(|&prefix| prefix.to_owned())
    }

    #[test]
    fn the_plainest_form_of_the_librarys_own_format_is_taken() {
        let plain = best(&[("oai_dc", ""), ("marcxml_holdings", SLIM), ("marcxml", SLIM)]);
        assert_eq!(plain.unwrap(), "marcxml");
        let native = best(&[("marc21", SLIM), ("UnimarcXchange", "info:lc/xmlns/marcxchange-v2")]);
        assert_eq!(native.unwrap(), "UnimarcXchange");
        assert_eq!(best(&[("marc_dc", ""), ("authorities", SLIM)]).unwrap(), "authorities");
    }

    #[test]
    fn a_format_that_cannot_be_read_is_not_taken() {
        assert_eq!(
            best(&[("oai_marc", ""), ("InterMarcXchange", "marcxchange"), ("mods", "")]),
            None
        );
    }
}
