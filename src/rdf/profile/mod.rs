//! The same entity in other vocabularies, made on the way out so that the store holds one only.

mod ifla;
mod ifla_content;
mod ifla_table;
mod schema;
mod skos;
mod skos_hierarchy;
mod table;
#[cfg(test)]
mod tests;
mod translation;

use std::fmt;
use std::str::FromStr;

use oxigraph::model::{NamedNode, Triple};
use strum::EnumIter;

pub(crate) use self::skos_hierarchy::Hierarchy;
use self::translation::Translation;
use super::Iris;
use super::ontology::ontology_iri;
use super::prefixes::{FRAD, SCHEMA};
use crate::frad::EntityClass;

/// A vocabulary in which entities can be published.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, EnumIter)]
pub enum Profile {
    #[default]
    Nomina,
    /// IFLA's own FRAD and FRBRer terms.
    Ifla,
    Schema,
    Skos,
}

impl Profile {
    pub const ALL: [Self; 4] = [Self::Nomina, Self::Ifla, Self::Schema, Self::Skos];

    pub fn name(self) -> &'static str {
        match self {
            Self::Nomina => "nomina",
            Self::Ifla => "ifla",
            Self::Schema => "schema",
            Self::Skos => "skos",
        }
    }

    /// The IRI by which `Accept-Profile` and `Content-Profile` name it.
    pub fn iri(self, iris: &Iris) -> NamedNode {
        NamedNode::new_unchecked(match self {
            Self::Nomina => ontology_iri(iris),
            Self::Ifla => FRAD,
            Self::Schema => SCHEMA,
            Self::Skos => "http://www.w3.org/2004/02/skos/core",
        })
    }

    /// The profile of a name or an IRI, whether that has `http` or `https` and a closing mark or not.
    pub fn recognize(text: &str, iris: &Iris) -> Option<Self> {
        fn core(iri: &str) -> &str {
            let rest = iri.strip_prefix("https://").or(iri.strip_prefix("http://"));
            rest.unwrap_or(iri).trim_end_matches(['#', '/'])
        }
        let has_iri = |profile: &Self| core(profile.iri(iris).as_str()) == core(text);
        text.parse().ok().or_else(|| Self::ALL.into_iter().find(has_iri))
    }

    /// Restates one entity's triples, which may come with labels of its neighbours and codes.
    ///
    /// `class_of` gives the class of a live entity by its IRI. It is asked only about entities whose
    /// class the triples do not state. What a vocabulary cannot say truly is left out.
    pub fn apply(
        self,
        triples: Vec<Triple>,
        iris: &Iris,
        class_of: &dyn Fn(&str) -> Option<EntityClass>,
    ) -> Vec<Triple> {
        let translate = match self {
            Self::Nomina => return triples,
            Self::Ifla => ifla::translate,
            Self::Schema => schema::translate,
            Self::Skos => skos::translate,
        };
        let mut translation = Translation::new(&triples, iris, class_of);
        for (subject, triples) in translation.subjects() {
            translate(&mut translation, subject, &triples);
        }
        let translated = translation.finish();
        if self == Self::Ifla { ifla::without_clashes(translated) } else { translated }
    }
}

/// A name that is no profile's.
#[derive(Debug, thiserror::Error)]
#[error("{0:?} is not a profile: use nomina, ifla, schema or skos")]
pub struct UnknownProfile(String);

impl FromStr for Profile {
    type Err = UnknownProfile;

    fn from_str(name: &str) -> Result<Self, UnknownProfile> {
        let found = Self::ALL.into_iter().find(|profile| profile.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| UnknownProfile(name.to_owned()))
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
