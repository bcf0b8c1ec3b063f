//! All that is derived from one accepted version, ready to be written.

use serde::{Deserialize, Serialize};

use super::entry::{Profile, State};
use super::key::Key;
use super::pack::Packer;
use crate::frad::{
    Code, EntityClass, HeadingKey, LinkNote, RESEARCHER_CODE, RecordKind, Reference, Relationship,
    Status, Usage, Validity, researcher_claim,
};
use crate::mapping::Mapped;
use crate::rdf::{self, Address, Card, Iris};
use crate::store::Result;

/// What a record says of other records, not yet resolved.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(in crate::store) struct Citations {
    pub(in crate::store) relationships: Vec<Relationship>,
    /// For each heading that implies a superior body, the candidates from the nearest up, and
    /// whether the last may be a jurisdiction.
    pub(in crate::store) superiors: Vec<(Vec<String>, bool)>,
    pub(in crate::store) notes: Vec<LinkNote>,
    pub(in crate::store) replaces: Vec<Reference>,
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
        let Mapped { address, description, things, .. } = mapped;
        let entity = description.entity;
        let mut publication = Self {
            state: State::Retired,
            profile: Profile {
                card: Card::of(&entity),
                successors: Vec::new(),
                relinks: description.relinks,
            },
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
        offers.extend(description.issns.iter().map(|issn| Key::serial(address.source(), issn)));
        offers.extend(heading_keys(&address, &publication.profile.card));
        for code in &entity.identifiers {
            if code.scheme.as_deref() == Some(RESEARCHER_CODE) && code.validity == Validity::Current
            {
                offers.push(Key::thing(&researcher_claim(address.source(), &code.value)));
                offers.push(has_researcher_code(&address));
            }
        }
        publication.citations.notes.clone_from(&entity.attributes.particulars().links);
        publication.citations.relationships = entity.relationships;
        publication.citations.superiors = (entity.access_points.into_iter())
            .filter(|point| point.usage != Usage::Parallel && !point.superior_headings.is_empty())
            .map(|point| {
                (point.superior_headings, point.attributes.particulars().under_jurisdiction)
            })
            .collect();
        Ok(publication)
    }

    /// A tombstone for a record that was withdrawn without a last version.
    pub(in crate::store) fn withdrawn() -> Self {
        let card = Card { class: EntityClass::Explanation, headings: Vec::new() };
        Self {
            state: State::Retired,
            profile: Profile { card, successors: Vec::new(), relinks: Vec::new() },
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
