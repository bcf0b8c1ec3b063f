//! What erasures keep out, as hashes, and what a record has to do with it.

use rusqlite::Connection;
use rustc_hash::FxHashMap;

use super::forms::{Name, is_among};
use crate::dialect::former_numbers;
use crate::frad::{
    Description, Entity, EntityClass, HeadingKey, LinkNote, RecordKind, Reference, Status,
};
use crate::rdf::Address;
use crate::store::Result;
use crate::store::directory::schema::execute;
use crate::store::rows::key::{Cited, Key};

pub(in crate::store) type ErasureId = i64;

#[derive(Default)]
pub(in crate::store) struct Bars(FxHashMap<Key, Vec<ErasureId>>);

/// A citation of an erased entity.
pub(in crate::store) struct Barred {
    pub(super) erasure: ErasureId,
    /// The barred heading, if that is all that it rests on. A namesake who has it lifts the bar.
    pub(in crate::store) heading: Option<Key>,
}

/// A record that gives an erased one's number as its own former number.
#[derive(Clone, Debug)]
pub(in crate::store) struct Heir {
    pub(in crate::store) erasure: ErasureId,
    pub(in crate::store) of: Address,
    /// It has the erased name too.
    pub(in crate::store) is_named: bool,
}

impl Bars {
    pub(in crate::store) fn load(db: &Connection) -> Result<Self> {
        let mut bars = Self::default();
        let mut select = db.prepare("SELECT key, erasure FROM bars")?;
        for row in select.query_map([], |row| <(i64, ErasureId)>::try_from(row))? {
            let (key, erasure) = row?;
            bars.add(erasure, [Key(key)]);
        }
        Ok(bars)
    }

    pub(super) fn save(&self, db: &Connection) -> Result<()> {
        for (key, erasures) in &self.0 {
            for erasure in erasures {
                execute(db, "INSERT OR IGNORE INTO bars VALUES (?, ?)", (key, erasure))?;
            }
        }
        Ok(())
    }

    pub(super) fn add(&mut self, erasure: ErasureId, keys: impl IntoIterator<Item = Key>) {
        for key in keys {
            let erasures = self.0.entry(key).or_default();
            if !erasures.contains(&erasure) {
                erasures.push(erasure);
            }
        }
    }

    pub(in crate::store) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(in crate::store) fn erasure_of(&self, key: Key) -> Option<ErasureId> {
        self.0.get(&key)?.first().copied()
    }

    pub(super) fn has(&self, erasure: ErasureId, key: Key) -> bool {
        self.0.get(&key).is_some_and(|erasures| erasures.contains(&erasure))
    }

    /// Each of a record's references, and whether it is to an erased entity.
    pub(in crate::store) fn on_links<'e>(
        &self,
        citing: &Address,
        entity: &'e Entity,
    ) -> impl Iterator<Item = (&'e Reference, Option<Barred>)> {
        let notes = &entity.attributes.particulars().links;
        let references = entity.relationships.iter().map(|link| &link.target);
        references.map(|reference| (reference, self.on(citing, reference, reference.note(notes))))
    }

    fn on(
        &self,
        citing: &Address,
        reference: &Reference,
        note: Option<&LinkNote>,
    ) -> Option<Barred> {
        let surely = |erasure| Barred { erasure, heading: None };
        if let Some(erasure) = self.erasure_of(Key::citation(Cited::Erased, citing, reference)) {
            return Some(surely(erasure));
        }
        // These keys hold only where the name bears them out.
        let if_named = |key: Key| {
            let is_named =
                |id: &ErasureId| self.has_name(*id, &Name::cited_in(reference).collect::<Vec<_>>());
            self.erasure_of(key).filter(is_named)
        };
        let barred = match &reference.number {
            Some(number) => {
                let cited = citing.beside(reference.kind, number);
                surely(
                    self.erasure_of(Key::record(&cited))
                        .or_else(|| if_named(Key::expected(&cited)))?,
                )
            }
            None => {
                let likely = note.and_then(|note| note.likely_number.as_ref());
                let likely =
                    likely.map(|number| Key::record(&citing.beside(reference.kind, number)));
                let code = note.and_then(|note| note.researcher_code.as_deref());
                let code = code.map(|code| Key::researcher(citing.source(), code));
                let noted = likely.into_iter().chain(code).find_map(if_named);
                noted.map(surely).or_else(|| self.on_heading(citing, reference))?
            }
        };
        (!self.has(barred.erasure, Key::citation(Cited::Other, citing, reference)))
            .then_some(barred)
    }

    fn on_heading(&self, citing: &Address, reference: &Reference) -> Option<Barred> {
        // A publication's bare name may be any namesake's.
        let is_bare = |heading: &str| {
            citing.kind() == RecordKind::Bibliographic
                && matches!(reference.class, EntityClass::Person | EntityClass::Family)
                && !is_dated(heading)
        };
        let mut headings = reference.headings.iter().filter(|heading| !is_bare(&heading.value));
        headings.find_map(|heading| {
            let key =
                Key::heading(citing.source(), &HeadingKey::new(reference.class, &heading.value));
            Some(Barred { erasure: self.erasure_of(key)?, heading: Some(key) })
        })
    }

    /// Whether a record is an erased one under a new number.
    pub(in crate::store) fn heir(
        &self,
        address: &Address,
        description: &Description,
    ) -> Option<Heir> {
        if description.status != Status::Live {
            return None;
        }
        let heir = |key: Key, of: &Address| {
            let erasure = self.erasure_of(key)?;
            let entity = &description.entity;
            // Format 1 kept the hashes of headings alone.
            let has_heading = entity.authorized().any(|point| {
                let heading = HeadingKey::new(entity.class, &point.label.value);
                self.has(erasure, Key::heading(address.source(), &heading))
            });
            let is_named = has_heading || self.has_name(erasure, &Name::all_of(entity));
            Some(Heir { erasure, of: of.clone(), is_named })
        };
        let cancelled = description.replaces.iter().filter_map(|replaced| {
            let old = address.beside(replaced.kind, replaced.number.as_ref()?);
            heir(Key::record(&old), &old)
        });
        let former = former_numbers(description).into_iter().filter_map(|former| {
            let old = address.beside(address.kind(), &former.id);
            let of_agency = former.agency.and_then(|agency| heir(Key::former(&old, &agency), &old));
            of_agency.or_else(|| heir(Key::record(&old), &old).filter(|heir| heir.is_named))
        });
        let expected = heir(Key::expected(address), address).filter(|heir| heir.is_named);
        cancelled.chain(former).chain(expected).max_by_key(|heir| heir.is_named)
    }

    fn has_name(&self, erasure: ErasureId, names: &[Name]) -> bool {
        is_among(names, &|key| self.has(erasure, key))
    }
}

pub(super) fn is_dated(heading: &str) -> bool {
    heading.as_bytes().windows(3).any(|three| three.iter().all(u8::is_ascii_digit))
}
