//! The little that other records need to know of an entity to link to it, and the fragments that
//! name its parts.

use oxigraph::model::NamedNode;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::frad::{Entity, EntityClass, Text};

/// An authorized heading with the name that it is based on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Heading {
    pub label: Text,
    pub name: Text,
}

/// An entity's class and authorized headings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Card {
    pub class: EntityClass,
    /// The first is the entity's label.
    pub headings: Vec<Heading>,
}

impl Card {
    pub fn of(entity: &Entity) -> Self {
        let headings = entity
            .authorized()
            .map(|point| Heading { label: point.label.clone(), name: point.name.string.clone() });
        Self { class: entity.class, headings: headings.collect() }
    }

    pub fn label(&self) -> Option<&Text> {
        self.headings.first().map(|heading| &heading.label)
    }

    /// The heading in the same script as `other`, or else the first.
    pub(super) fn heading_like(&self, other: &Text) -> Option<&Heading> {
        let alike = |heading: &&Heading| script(&heading.name) == script(other);
        self.headings.iter().find(alike).or(self.headings.first())
    }
}

fn script(text: &Text) -> Option<&str> {
    text.language.as_deref()?.split('-').find(|subtag| subtag.len() == 4)
}

/// A part of an entity, named by its content so that reordering fields does not move it.
pub(super) fn fragment(entity: &NamedNode, kind: &str, content: &[&str]) -> NamedNode {
    let mut content = content.join("\0");
    // A part of a part is one more fragment of the entity.
    let (entity, part) = entity.as_str().split_once('#').unwrap_or((entity.as_str(), ""));
    content.push_str(part);
    let hash = xxh3_64(content.as_bytes());
    let mut iri = String::with_capacity(entity.len() + kind.len() + 14);
    iri.extend([entity, "#", kind, "-"]);
    let digits =
        (4..16).rev().filter_map(|nibble| char::from_digit((hash >> (4 * nibble)) as u32 & 15, 16));
    iri.extend(digits);
    NamedNode::new_unchecked(iri)
}

pub(super) fn name_iri(entity: &NamedNode, name: &Text) -> NamedNode {
    text_fragment(entity, "name", name)
}

pub(super) fn access_point_iri(entity: &NamedNode, label: &Text) -> NamedNode {
    text_fragment(entity, "ap", label)
}

pub(super) fn stub_iri(citing: &NamedNode, class: EntityClass, label: &Text) -> NamedNode {
    let language = label.language.as_deref().unwrap_or_default();
    fragment(citing, "stub", &[class.into(), &label.value, language])
}

pub(super) fn copy_iri(publication: &NamedNode, location: &str) -> NamedNode {
    fragment(publication, "item", &[location])
}

fn text_fragment(entity: &NamedNode, kind: &str, text: &Text) -> NamedNode {
    let language = text.language.as_deref().unwrap_or_default().to_ascii_lowercase();
    fragment(entity, kind, &[&text.value, &language])
}
