//! Whom an erasure is of: their records, their names, and the keys that will keep them out.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use oxigraph::model::NamedOrBlankNode;
use rusqlite::Connection;

use super::bars::is_dated;
use super::forms::Name;
use super::kin::Kin;
use super::namesakes::birth_keys;
use crate::dialect::Provenance;
use crate::frad::{Description, Entity, HeadingKey, RESEARCHER_CODE, Reference, Relationship};
use crate::rdf::{Address, Card, Iris, Links, Target};
use crate::store::Result;
use crate::store::directory::schema::column;
use crate::store::linking::link::citations_of;
use crate::store::rows::entry::{self, Entry, State};
use crate::store::rows::key::{Cited, Key};
use crate::store::rows::likeness::{Likeness, Resemblance};
use crate::store::rows::lineage::{Shelved, Stored};
use crate::store::rows::publication::heading_keys;

/// What an operator can name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    /// A record, or a number that is cited and has none.
    Record(Address),
    /// Somebody without a number, by the citing record and the fragment of the stub's IRI.
    Stub(Address, String),
}

impl Subject {
    /// Reads what `Display` writes.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        Some(match text.split_once('#') {
            Some((citing, fragment)) => Self::Stub(Address::parse(citing)?, fragment.to_owned()),
            None => Self::Record(Address::parse(text)?),
        })
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Record(address) => address.fmt(f),
            Self::Stub(citing, fragment) => write!(f, "{citing}#{fragment}"),
        }
    }
}

/// All that is known of whom to erase.
#[derive(Default)]
pub(super) struct Identity {
    pub(super) kin: Kin,
    /// Nothing is known of these any more, and what still cites them was left on purpose.
    pub(super) erased_before: Vec<Address>,
    pub(super) names: Vec<Name>,
    /// Each subject with its heading, to be shown.
    pub(super) labels: BTreeMap<String, String>,
    /// The keys of the headings, which are barred unless a namesake has them.
    pub(super) headings: BTreeSet<Key>,
    /// The other keys to bar.
    pub(super) keys: Vec<Key>,
}

impl Identity {
    /// Adds a record with those that are the same entity.
    pub(super) fn add_record(&mut self, db: &Connection, address: &Address) -> Result<()> {
        if Entry::at(db, address)?.is_some_and(|entry| entry.state == State::Erased) {
            self.erased_before.push(address.clone());
            self.labels.insert(address.to_string(), "(erased before)".into());
            return Ok(());
        }
        self.kin.gather(db, address)?;
        let is_new = |address: &&Address| !self.labels.contains_key(address.as_str());
        for address in self.kin.sure.keys().filter(is_new).cloned().collect::<Vec<_>>() {
            self.labels.insert(address.to_string(), String::new());
            self.keys.push(Key::record(&address));
            let versions =
                entry::id_of(db, &address)?.map(|id| Stored::all_of(db, id)).transpose()?;
            for version in versions.unwrap_or_default() {
                self.add_version(&address, &version);
            }
            if self.labels[address.as_str()].is_empty() {
                self.add_as_cited(db, &address)?;
            }
        }
        self.keys.extend(self.kin.expected.iter().map(Key::expected));
        Ok(())
    }

    /// A wrong file may once have put somebody else under the number.
    fn add_version(&mut self, address: &Address, version: &Stored) {
        let (Some(description), Some((record, dialect))) =
            (version.description(), &version.source.record)
        else {
            return;
        };
        let current = &self.kin.sure[address];
        match current.compare(&Likeness::of(&description.entity)) {
            _ if version.shelved == Some(Shelved::Undone) && !current.is_blank() => return,
            Resemblance::Same => self.add_description(address, &description),
            Resemblance::Namesake | Resemblance::Unlike if version.was_published() => {
                self.names.extend(Name::all_of(&description.entity));
            }
            _ => return,
        }
        let provenance = Provenance::of(record, *dialect, &description);
        self.keys.extend(provenance.numberer().map(|agency| Key::former(address, agency)));
    }

    pub(super) fn add_description(&mut self, address: &Address, description: &Description) {
        let card = Card::of(&description.entity);
        self.names.extend(Name::all_of(&description.entity));
        self.headings.extend(heading_keys(address, &card));
        self.keys.extend(birth_keys(&description.entity));
        let identifiers = description.entity.identifiers.iter();
        let codes =
            identifiers.filter(|identifier| identifier.scheme.as_deref() == Some(RESEARCHER_CODE));
        self.keys.extend(codes.map(|code| Key::researcher(address.source(), &code.value)));
        self.labels.extend(card.label().map(|label| (address.to_string(), label.value.clone())));
    }

    /// A number without a record stands for whom most of its citations name.
    fn add_as_cited(&mut self, db: &Connection, address: &Address) -> Result<()> {
        let mut by_heading: BTreeMap<String, (usize, Reference)> = BTreeMap::new();
        let sql = "SELECT entity FROM needs WHERE key = ?";
        for id in column(db, sql, [Key::record(address)])?
            .into_iter()
            .filter(|_| self.kin.sure[address].is_blank())
        {
            for Relationship { target, .. } in citations_of(db, id)?.relationships {
                let cited =
                    target.number.as_ref().map(|number| address.beside(target.kind, number));
                if let Some(heading) =
                    target.headings.first().filter(|_| cited.as_ref() == Some(address))
                {
                    by_heading.entry(heading.value.clone()).or_insert((0, target.clone())).0 += 1;
                }
            }
        }
        if let Some((_, reference)) = by_heading.into_values().rev().max_by_key(|(uses, _)| *uses) {
            self.kin.sure.insert(address.clone(), Likeness::cited(&reference));
            self.add_citation(address.to_string(), address.source(), &reference);
        }
        Ok(())
    }

    pub(super) fn add_stub(&mut self, subject: &Subject, citing: &Address, reference: &Reference) {
        self.keys.push(Key::citation(Cited::Erased, citing, reference));
        self.add_citation(subject.to_string(), citing.source(), reference);
    }

    /// Without a record to tell namesakes apart, only a heading with years means one person.
    fn add_citation(&mut self, subject: String, source: &str, reference: &Reference) {
        self.names.extend(Name::cited_in(reference));
        let dated = reference.headings.iter().filter(|heading| is_dated(&heading.value));
        self.headings.extend(dated.map(|heading| {
            Key::heading(source, &HeadingKey::new(reference.class, &heading.value))
        }));
        self.labels
            .extend(reference.headings.first().map(|heading| (subject, heading.value.clone())));
    }
}

/// The link that gives a stub, with the entity of the latest version of the citing record that has it.
pub(super) fn link_of_stub(
    db: &Connection,
    iris: &Iris,
    citing: &Address,
    fragment: &str,
) -> Result<Option<(Relationship, Entity)>> {
    let Some(entry) = Entry::at(db, citing)?.filter(|_| fragment.starts_with("stub-")) else {
        return Ok(None);
    };
    let stub = format!("{}#{fragment}", iris.entity(citing).as_str());
    let is_stub = |subject: &NamedOrBlankNode| matches!(subject, NamedOrBlankNode::NamedNode(node) if node.as_str() == stub);
    let descriptions =
        Stored::all_of(db, entry.id)?.into_iter().rev().filter_map(|version| version.description());
    Ok(descriptions.into_iter().find_map(|description| {
        let card = Card::of(&description.entity);
        let link = description.entity.relationships.iter().find(|link| {
            let mut links = Links::new(citing, &card, iris);
            links.relationship(link, &Target::Unresolved);
            links.finish().iter().any(|triple| is_stub(&triple.subject))
        });
        link.cloned().map(|link| (link, description.entity))
    }))
}
