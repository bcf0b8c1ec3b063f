//! `privacy_notice`: the library's own notice, in place of the one that is built in.

use std::collections::BTreeMap;

use serde::Deserialize;

/// Each is a text, or the address of a page.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(untagged, expecting = "give a text or an address, or a table of them by language")]
pub enum PrivacyNotice {
    ForAll(String),
    ByLanguage(BTreeMap<String, String>),
}

impl PrivacyNotice {
    /// The notice in a language, else in English, else in any; with its language if that is known.
    pub(crate) fn nearest(&self, tag: &str) -> Option<(Option<&str>, &str)> {
        let notices = match self {
            Self::ForAll(text) => vec![(None, text.trim())],
            Self::ByLanguage(texts) => {
                texts.iter().map(|(tag, text)| (Some(tag.as_str()), text.trim())).collect()
            }
        };
        let written = notices.into_iter().filter(|(_, text)| !text.is_empty());
        written.min_by_key(|(language, _)| (*language != Some(tag), *language != Some("en")))
    }
}
