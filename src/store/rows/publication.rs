//! All that is derived from one accepted version, ready to be written.

use serde::{Deserialize, Serialize};

use super::entry::{Profile, State};
use super::key::Key;
use super::pack::Packer;
use crate::frad::{
    AccessPoint, Code, Entity, EntityClass, HeadingKey, LinkNote, RESEARCHER_CODE, RecordKind,
    Reference, Relation, Relationship, Status, Text, Tie, Usage, Validity, researcher_claim,
};
use crate::mapping::Mapped;
use crate::rdf::{self, Address, Card, Iris};
use crate::store::Result;

/// What a record says of other records, not yet resolved.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(in crate::store) struct Citations {
    pub(in crate::store) relationships: Vec<Relationship>,
    pub(in crate::store) superiors: Vec<Superiors>,
    pub(in crate::store) notes: Vec<LinkNote>,
    pub(in crate::store) replaces: Vec<Reference>,
}

/// The bodies that one heading may be subordinate to.
#[derive(Debug, Serialize, Deserialize)]
pub(in crate::store) struct Superiors {
    /// From the nearest up.
    pub(in crate::store) candidates: Vec<String>,
    /// The last may be a state or town.
    pub(in crate::store) under_jurisdiction: bool,
    pub(in crate::store) is_of_variant: bool,
}

impl Citations {
    pub(in crate::store) fn is_empty(&self) -> bool {
        self.relationships.is_empty() && self.superiors.is_empty() && self.replaces.is_empty()
    }
}

/// What a record has added to shared tables, so that it can be taken out again.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(in crate::store) struct Ledger {
    pub(in crate::store) offers: Vec<Key>,
    pub(in crate::store) codes: Vec<Code>,
}

pub(in crate::store) struct Publication {
    pub(in crate::store) state: State,
    pub(in crate::store) profile: Profile,
    pub(in crate::store) citations: Citations,
    pub(in crate::store) ledger: Ledger,
    pub(in crate::store) triples: Vec<u8>,
}

impl Publication {
    pub(in crate::store) fn new(mapped: Mapped, iris: &Iris) -> Result<Self> {
        let owner = iris.entity(&mapped.address);
        let triples = Packer { owner: owner.as_str(), iris }.pack(mapped.own_triples())?;
        let Mapped { address, description, things, cancelled, .. } = mapped;
        let entity = description.entity;
        let mut publication = Self {
            state: State::Retired,
            profile: Profile { relinks: description.relinks, ..Profile::of(&entity) },
            citations: Citations { replaces: description.replaces, ..Citations::default() },
            ledger: Ledger::default(),
            triples,
        };
        publication.offer_replacements(&address);
        if let Status::Retired { successors } = description.status {
            publication.profile.successors = successors;
            return Ok(publication);
        }
        publication.state = State::Live;
        publication.ledger.codes = rdf::codes_used(&entity);
        let offers = &mut publication.ledger.offers;
        offers.extend(things.iter().map(|thing| Key::thing(thing.as_str())));
        offers.extend(cancelled.iter().map(|claim| Key::thing(claim)));
        offers.extend(description.issns.iter().map(|issn| Key::serial(address.source(), issn)));
        offers.extend(heading_keys(&address, &publication.profile.card));
        for code in &entity.identifiers {
            if code.scheme.as_deref() == Some(RESEARCHER_CODE) && code.validity == Validity::Current
            {
                offers.push(Key::thing(&researcher_claim(address.source(), &code.value)));
                offers.push(has_researcher_code(&address));
            }
        }
        offers.extend(doubts_raised(&address, &entity));
        publication.citations.notes.clone_from(&entity.attributes.particulars().links);
        publication.citations.relationships = entity.relationships;
        publication.citations.superiors = superiors(entity.access_points);
        Ok(publication)
    }

    /// A tombstone for a record that was withdrawn without a last version.
    pub(in crate::store) fn withdrawn() -> Self {
        Self {
            state: State::Retired,
            profile: Profile::of(&Entity::new(EntityClass::Explanation)),
            citations: Citations::default(),
            ledger: Ledger::default(),
            triples: Vec::new(),
        }
    }

    /// A tombstone keeps the last label, and the numbers that redirect through it.
    pub(in crate::store) fn inherit(
        &mut self,
        address: &Address,
        before: Option<(Profile, Citations)>,
        iris: &Iris,
    ) -> Result<()> {
        if let Some((profile, citations)) = before {
            if self.profile.card.headings.is_empty() {
                self.profile.card = profile.card;
            }
            for replaced in citations.replaces.into_iter().filter(|old| old.number.is_some()) {
                if self.citations.replaces.iter().all(|ours| ours.number != replaced.number) {
                    self.citations.replaces.push(replaced);
                }
            }
            self.offer_replacements(address);
        }
        let owner = iris.entity(address);
        let triples = rdf::describe_tombstone(&owner, self.profile.card.label(), iris);
        self.triples = Packer { owner: owner.as_str(), iris }.pack(&triples)?;
        Ok(())
    }

    fn offer_replacements(&mut self, address: &Address) {
        for replaced in &self.citations.replaces {
            match &replaced.number {
                Some(number) => {
                    self.ledger.offers.push(Key::cancelled(&address.beside(replaced.kind, number)))
                }
                None => self.ledger.offers.extend(replaced.headings.iter().map(|heading| {
                    Key::replaced_heading(address.source(), replaced.class, &heading.value)
                })),
            }
        }
    }
}

/// The keys of a record's authorized headings. Titles of publications are not headings.
pub(in crate::store) fn heading_keys(address: &Address, card: &Card) -> impl Iterator<Item = Key> {
    let headings = card.headings.iter().filter(|_| address.kind() == RecordKind::Authority);
    headings.map(|heading| {
        Key::heading(address.source(), &HeadingKey::new(card.class, &heading.label.value))
    })
}

/// The key that the record at an address offers if it has any researcher code.
pub(in crate::store) fn has_researcher_code(address: &Address) -> Key {
    Key::thing(&format!("researcher at {address}"))
}

fn superiors(points: Vec<AccessPoint>) -> Vec<Superiors> {
    let has_own = points.first().is_some_and(|heading| !heading.superior_headings.is_empty());
    let is_acronym = |heading: &String| {
        !heading.contains(|c: char| c.is_lowercase() || c == ' ')
            && heading.contains(char::is_uppercase)
    };
    let of_point = |point: AccessPoint| {
        let is_of_variant = point.usage == Usage::Variant;
        let under_jurisdiction = point.attributes.particulars().under_jurisdiction;
        let mut candidates = point.superior_headings;
        // Beside a heading with a superior, an acronym is that superior's, whoever else has it.
        candidates.pop_if(|outermost| is_of_variant && has_own && is_acronym(outermost));
        (point.usage != Usage::Parallel && !candidates.is_empty()).then_some(Superiors {
            candidates,
            under_jurisdiction,
            is_of_variant,
        })
    };
    points.into_iter().filter_map(of_point).collect()
}

/// The keys under which a record speaks against links between others.
fn doubts_raised<'a>(address: &'a Address, entity: &'a Entity) -> impl Iterator<Item = Key> {
    let variants = (entity.access_points.iter())
        .filter(|point| entity.class.is_body() && point.usage == Usage::Variant)
        .map(|point| variant_of_body(address.source(), &point.label.value));
    let pseudonyms = (entity.relationships.iter())
        .filter(|link| link.tie == Tie::Relation(Relation::HasPseudonym))
        .map(|Relationship { target, .. }| match &target.number {
            Some(number) => cited_as_pseudonym(&address.beside(target.kind, number), None),
            None => cited_as_pseudonym(address, target.headings.first()),
        });
    variants.chain(pseudonyms)
}

/// The key of the bodies of a source that have this heading as a variant.
pub(in crate::store) fn variant_of_body(source: &str, heading: &str) -> Key {
    let heading = HeadingKey::new(EntityClass::CorporateBody, heading);
    Key::thing(&["variant", source, heading.as_str()].join(" "))
}

/// The key of the records that cite a pseudonym by this heading in the source, or else by its number.
pub(in crate::store) fn cited_as_pseudonym(address: &Address, heading: Option<&Text>) -> Key {
    let key = heading.map(|heading| HeadingKey::new(EntityClass::Person, &heading.value));
    let cited = key.as_ref().map_or(address.as_str(), HeadingKey::as_str);
    Key::thing(&["pseudonym", address.source(), cited].join(" "))
}
