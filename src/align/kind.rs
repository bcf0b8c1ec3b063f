//! The words by which other tables and services name a kind of entity.

use strum::IntoEnumIterator;

use super::identity::is_wikidata_item;
use super::matching::Portrait;
use crate::frad::EntityClass::{self, *};

/// Beside our own class names: GND's, VIAF's, schema.org's and Wikidata's.
const SYNONYMS: [(EntityClass, &str); 7] = [
    (Person, "p persons people personal personalname human individual differentiatedperson q5 tp"),
    (
        CorporateBody,
        "body bodies corporate corporatename organization organisation org company institution q43229 tb \
         university q3918 library q7075 museum q33506 hospital q16917 business q4830453 q783794 \
         researchinstitute q31855 q2085381 politicalparty q7278 governmentagency q327333",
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
}

/// Gives a portrait one of the types that are stated for it, understood or not.
pub(super) fn give_type(portrait: &mut Portrait, text: &str) {
    match Kind::read(text) {
        Some(kind) => {
            portrait.class = portrait.class.or(Some(kind.class));
            portrait.undifferentiated |= kind.undifferentiated;
        }
        None if portrait.other_type.as_deref().is_some_and(is_wikidata_item) => {}
        None => portrait.other_type = Some(text.to_owned()),
    }
}

/// The class of Wikidata's that every entity of ours in this class belongs to.
pub(super) fn wikidata_class(class: EntityClass) -> Option<&'static str> {
    match class {
        Person => Some("Q5"),
        Family => Some("Q8436"),
        CorporateBody => Some("Q43229"),
        _ => None,
    }
}
