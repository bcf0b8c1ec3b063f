//! What a word of the lexicon can mean, and the name that a table gives each meaning.

use strum::{EnumString, IntoEnumIterator};

use crate::frad::{NameRelation, Relation, marc_role};

/// A word's part in a date.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum DateWord {
    About,
    Unsure,
    Active,
    Born,
    Died,
    Before,
    After,
    Between,
    And,
    Or,
    From,
    To,
    Century,
    /// Makes a round year its decade or century: "1930s", "1700-talet".
    Decade,
    /// The ending of an ordinal number.
    Ordinal,
    /// A part of a century or year, such as "early".
    Part,
    /// Adds nothing, such as "year".
    Filler,
    #[strum(serialize = "bc")]
    BeforeChrist,
    #[strum(serialize = "ad")]
    AfterChrist,
    /// Marks a year as not of the Christian era.
    Calendar,
    #[strum(disabled)]
    Month(u8),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sense {
    Date(DateWord),
    Title,
    /// May follow a wording in brackets without changing it: "(work)".
    Qualifier,
    Relation(Relation),
    Name(NameRelation),
    /// A MARC relator code.
    Role(&'static str),
}

impl Sense {
    pub(super) fn named(name: &str) -> Option<Self> {
        let is_it = |term: &str| term.eq_ignore_ascii_case(name);
        let name = name.to_ascii_lowercase();
        match name.as_str() {
            "title" => Some(Self::Title),
            "qualifier" => Some(Self::Qualifier),
            _ if let Some(role) = name.strip_prefix("role ") => {
                marc_role(role.trim()).map(Self::Role)
            }
            _ if let Ok(word) = name.parse() => Some(Self::Date(word)),
            _ => (Relation::iter().find(|it| is_it(it.into())).map(Self::Relation))
                .or_else(|| NameRelation::iter().find(|it| is_it(it.into())).map(Self::Name)),
        }
    }

    /// Meanings of one kind compete for a word. A date word is no rival of a title.
    pub(super) fn is_rival_of(self, other: Self) -> bool {
        let is_link = |sense| matches!(sense, Self::Relation(_) | Self::Role(_));
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
            || is_link(self) && is_link(other)
    }
}
