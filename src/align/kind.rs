//! The words by which other tables and services name a kind of entity.

use strum::IntoEnumIterator;

use super::matching::Portrait;
use crate::frad::EntityClass::{self, *};

/// Beside our own class names: GND's, VIAF's, schema.org's and Wikidata's.
const SYNONYMS: [(EntityClass, &str); 7] = [
    (Person, "p persons people personal personalname human individual differentiatedperson q5 tp"),
    (
        CorporateBody,
        "body bodies corporate corporatename organization organisation org company institution q43229 tb",
    ),
    (Meeting, "conference conferenceorevent congress seriesofconferenceorevent tf"),
    (Family, "families q8436"),
    (Place, "geographic geographicname location placeorgeographicname tg"),
    (Work, "creativework uniformtitlework book title tu"),
    (Concept, "subject subjectheading topic topical ts"),
];
const UNDIFFERENTIATED: [&str; 3] = ["undifferentiated", "undifferentiatedperson", "tn"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kind {
    pub class: EntityClass,
    undifferentiated: bool,
}

impl Kind {
    /// Reads a word, or the end of an IRI.
    pub fn read(text: &str) -> Option<Self> {
        let last = text.rsplit(['/', '#', ':']).next()?;
        let word: String =
            last.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
        if UNDIFFERENTIATED.contains(&word.as_str()) {
            return Some(Self { class: Person, undifferentiated: true });
        }
        let own = EntityClass::iter().find(|class| word.eq_ignore_ascii_case((*class).into()));
        let other =
            || SYNONYMS.iter().find(|(_, words)| words.split(' ').any(|known| known == word));
        Some(Self { class: own.or_else(|| Some(other()?.0))?, undifferentiated: false })
    }

    pub fn give_to(self, portrait: &mut Portrait) {
        portrait.class = portrait.class.or(Some(self.class));
        portrait.undifferentiated |= self.undifferentiated;
    }
}
