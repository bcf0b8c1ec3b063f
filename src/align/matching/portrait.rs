//! What the matcher knows of an entity, ours or another's.

use serde::{Deserialize, Serialize};

use super::name::Name;
use crate::align::identity::Key;
use crate::align::when::When;
use crate::frad::{EntityClass, Schemes};

/// Bounds the cost of comparing someone who is known under hundreds of names.
const MOST_NAMES: usize = 100;

/// The part that a name plays in a portrait.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::align) enum Role {
    Heading,
    Variant,
    /// The heading of this person's pseudonym, or of this pseudonym's bearer.
    OtherIdentity,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(in crate::align) struct Portrait {
    /// As its owner writes it.
    pub id: String,
    /// The IRI of the thing, under which decisions are kept.
    pub iri: String,
    pub label: String,
    /// A line that tells it from its namesakes, for a reader.
    pub description: String,
    /// The label without dates and additions, where those can be told apart.
    pub name: String,
    pub class: Option<EntityClass>,
    names: Vec<(Role, Name)>,
    /// Birth and death, or beginning and end.
    pub life: [Option<When>; 2],
    pub identifiers: Vec<Key>,
    /// Other properties that a query has conditions on, each with its folded values.
    pub facts: Vec<(String, Vec<String>)>,
    pub undifferentiated: bool,
    /// Entities of this data directory that are known to be this one.
    pub same: Vec<String>,
    /// Agents that it has a relationship with, and so is not.
    pub related: Vec<String>,
}

impl Portrait {
    /// Another agency's entity, whose id is also its first identifier.
    pub fn external(id: String, schemes: &Schemes) -> Self {
        let key = Key::read(&id, schemes);
        let iri = key.as_ref().and_then(|key| key.iri(schemes)).unwrap_or_else(|| id.clone());
        Self { id, iri, identifiers: key.into_iter().collect(), ..Self::default() }
    }

    pub fn add_name(&mut self, role: Role, text: &str) {
        if role == Role::Variant && self.names.len() >= MOST_NAMES {
            return;
        }
        let name = Name::new(text);
        let personal = self.is_person();
        let repeats = |(known_role, known): &(Role, Name)| {
            (*known_role == role || (*known_role, role) == (Role::Heading, Role::Variant))
                && if personal { known.personal() == name.personal() } else { *known == name }
        };
        if !name.all().is_empty() && !self.names.iter().any(repeats) {
            self.names.push((role, name));
        }
    }

    /// Sets the label, takes it as a heading, and takes from it the dates that are still unknown.
    pub fn set_heading(&mut self, heading: &str) {
        heading.clone_into(&mut self.label);
        self.add_name(Role::Heading, heading);
        if matches!(self.class, None | Some(EntityClass::Person)) {
            let [start, end] = When::life_in(heading);
            self.life = [self.life[0].or(start), self.life[1].or(end)];
        }
    }

    pub fn add_identifier(&mut self, key: Key) {
        if !self.identifiers.contains(&key) {
            self.identifiers.push(key);
        }
    }

    pub fn is_person(&self) -> bool {
        self.class == Some(EntityClass::Person)
    }

    pub fn has_heading(&self) -> bool {
        self.names(Role::Heading).next().is_some()
    }

    /// Whether the two are one entity, perhaps under parallel records.
    pub fn is(&self, other: &Self) -> bool {
        self.iri == other.iri || self.same.contains(&other.iri) || other.same.contains(&self.iri)
    }

    pub fn is_related_to(&self, other: &Self) -> bool {
        self.related.contains(&other.iri) || other.related.contains(&self.iri)
    }

    /// The names in a role, without case and diacritics.
    pub fn texts(&self, role: Role) -> impl Iterator<Item = String> {
        self.names(role).map(Name::to_string)
    }

    /// The headings cut down to what their other forms must share with them.
    pub fn short_forms(&self) -> impl Iterator<Item = String> {
        self.names(Role::Heading).flat_map(|name| name.short_forms(self.class))
    }

    pub(super) fn names(&self, wanted: Role) -> impl Iterator<Item = &Name> + Clone {
        self.names.iter().filter(move |(role, _)| *role == wanted).map(|(_, name)| name)
    }
}
