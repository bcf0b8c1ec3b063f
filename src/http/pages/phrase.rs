//! The pieces that pages are made of. Templates escape all of their text.

use askama::Template;

use crate::frad::Text;

/// Text that may have a language, a link and small notes.
#[derive(Clone, Debug, Default, Template)]
#[template(path = "phrase.html")]
pub struct Phrase {
    pub text: String,
    pub lang: Option<String>,
    /// A path of this site, or an address that has passed [`super::Visit::link`].
    pub href: Option<String>,
    /// The fragment of the URI that names this part of the page.
    pub id: Option<String>,
    pub notes: Vec<String>,
    pub is_current: bool,
    /// The parallel records that it comes from.
    pub credits: Vec<Credit>,
}

#[derive(Clone, Debug)]
pub struct Credit {
    pub text: String,
    pub href: String,
}

impl askama::filters::HtmlSafe for Phrase {}

impl Phrase {
    pub fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    pub fn to(self, href: impl Into<Option<String>>) -> Self {
        Self { href: href.into(), ..self }
    }

    pub fn noting(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }

    /// Makes it the target of an IRI's fragment.
    pub fn anchoring(self, iri: &str) -> Self {
        Self { id: iri.split_once('#').map(|(_, fragment)| fragment.to_owned()), ..self }
    }
}

impl From<Text> for Phrase {
    fn from(text: Text) -> Self {
        Self { text: text.value, lang: text.language, ..Self::default() }
    }
}

/// Beyond "Univerza (Maribor)", "Univerza (Maribor). Knjižnica" is just "Knjižnica".
pub fn beyond_heading<'a>(text: &'a str, heading: &str) -> Option<&'a str> {
    text.strip_prefix(heading.trim_end_matches('.'))?.strip_prefix(". ")
}

/// A label and its values.
#[derive(Default)]
pub struct Row {
    pub label: String,
    pub id: Option<String>,
    pub values: Vec<Phrase>,
    pub pager: Pager,
}

/// Gathers values under their labels, in the order in which the labels first come.
pub fn rows<L: AsRef<str>>(values: impl IntoIterator<Item = (L, Phrase)>) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for (label, value) in values {
        match rows.iter_mut().find(|row| row.label == label.as_ref()) {
            Some(row) => row.values.push(value),
            None => rows.push(Row {
                label: label.as_ref().to_owned(),
                values: vec![value],
                ..Row::default()
            }),
        }
    }
    rows
}

#[derive(Default)]
pub struct Pager {
    pub previous: Option<String>,
    pub next: Option<String>,
    pub range: Option<String>,
}

/// An option of a menu.
pub struct Choice {
    pub value: String,
    pub label: String,
    pub is_chosen: bool,
}

/// The same data for a program.
pub struct Format {
    pub name: &'static str,
    pub media_type: &'static str,
    pub href: String,
}
