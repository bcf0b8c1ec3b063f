//! Notices when a number is about to stand for somebody else. URIs are forever, and so is what they name.

use std::collections::BTreeMap;

use rusqlite::Connection;
use rustc_hash::FxHashSet;

use super::candidate::Candidate;
use super::journal::Current;
use crate::dialect::Provenance;
use crate::frad::{EntityClass, HeadingKey};
use crate::rdf::{Address, Card};
use crate::store::directory::schema::execute;
use crate::store::rows::entry::{EntityId, Entry, State};
use crate::store::rows::likeness::{Likeness, Resemblance};
use crate::store::rows::lineage::Headed;
use crate::store::{Error, Result};

/// An import is refused from this many numbers that surely change their bearer,
const MANY_SURE: usize = 3;
/// or this many whose headings have nothing in common, if they are over a tenth of those it changes.
const MANY_UNLIKE: usize = 20;

pub(super) enum Doubt {
    /// Another agency's record.
    Foreign(String),
    Stranger(Stranger),
}

pub(super) struct Stranger {
    address: Address,
    before: String,
    after: String,
    is_person: bool,
    is_contradicted: bool,
    /// Only the years differ. Correcting them is everyday work, so it never refuses an import.
    pub(super) is_namesake: bool,
}

impl Stranger {
    pub(super) fn message(&self) -> String {
        format!(
            "the number stood for {:?} and now for {:?}; if that is a slip, `nomina undo` takes the import back",
            self.before, self.after
        )
    }
}

/// Compares a changed record with the one that has had its number.
pub(super) fn examine(
    db: &Connection,
    current: &Current,
    candidate: &Candidate,
) -> Result<Option<Doubt>> {
    if current.state == State::Recordless {
        return Ok(None);
    }
    let card = &candidate.publication.profile.card;
    if Entry::numbered(db, current.id)?.profile.is_some_and(|profile| profile.card == *card) {
        return Ok(None);
    }
    let (Some(old), Ok(new)) =
        (Headed::published(db, current.id)?, candidate.dialect.describe(&candidate.record))
    else {
        return Ok(None);
    };
    let ours = Provenance::of(&old.record, old.dialect, &old.description);
    let theirs = Provenance::of(&candidate.record, candidate.dialect, &new);
    let label = |card: &Card| card.label().map(|label| label.value.clone()).unwrap_or_default();
    let (before, after) = (label(&Card::of(&old.description.entity)), label(card));
    let resemblance = Likeness::of(&old.description.entity).compare(&Likeness::of(&new.entity));
    // A bare tombstone has only its 003 to show whose it is.
    let is_bare = after.is_empty() && ours.keeper.is_some() && theirs.keeper.is_some();
    if ours.differs_from(&theirs) && (resemblance != Resemblance::Same || is_bare) {
        let agency = candidate.record.control("003").filter(|_| theirs.keeper.is_some());
        return Ok(Some(Doubt::Foreign(format!(
            "the number stands for {before:?}, and this record{} is from another agency{}. Import that \
             agency's records under their own --source, or add --force if it is the same entity",
            if after.is_empty() { String::new() } else { format!(" of {after:?}") },
            agency.map(|agency| format!(" ({})", agency.trim())).unwrap_or_default(),
        ))));
    }
    let (address, is_person) = (candidate.address.clone(), card.class == EntityClass::Person);
    let was_person = old.description.entity.class == EntityClass::Person;
    let is_contradicted = resemblance == Resemblance::Contradicted || is_person != was_person;
    Ok((resemblance != Resemblance::Same).then_some(Doubt::Stranger(Stranger {
        address,
        before,
        after,
        is_person,
        is_contradicted,
        is_namesake: resemblance == Resemblance::Namesake,
    })))
}

/// Drops the alignments of an undone record when its number comes back as somebody else's.
pub(super) fn disown_alignments(
    db: &Connection,
    current: &Current,
    candidate: &Candidate,
) -> Result<bool> {
    if current.is_new || current.state != State::Recordless {
        return Ok(false);
    }
    let Some(old) = Headed::undone(db, current.id)? else { return Ok(false) };
    let Ok(new) = candidate.dialect.describe(&candidate.record) else { return Ok(false) };
    if Likeness::of(&old.description.entity).compare(&Likeness::of(&new.entity))
        == Resemblance::Same
    {
        return Ok(false);
    }
    let sql = "DELETE FROM decisions
               WHERE entity = ? OR target = (SELECT value FROM meta WHERE key = 'base') || 'id/' || ?";
    Ok(execute(db, sql, (current.id, candidate.address.as_str()))? > 0)
}

/// The doubts of one import.
#[derive(Default)]
pub(super) struct Guard {
    /// Records that differ from the published version under their number.
    pub(super) changed: usize,
    pub(super) foreign: usize,
    pub(super) strangers: BTreeMap<EntityId, Stranger>,
}

impl Guard {
    pub(super) fn verdict(&self) -> Result<()> {
        let key = |heading: &str| HeadingKey::new(EntityClass::Person, heading);
        let displaced: FxHashSet<HeadingKey> =
            self.strangers.values().map(|one| key(&one.before)).collect();
        // A full name that has moved from one number to another.
        let has_moved = |one: &Stranger| {
            one.is_person && one.after.contains(',') && displaced.contains(&key(&one.after))
        };
        let sure =
            self.strangers.values().filter(|one| one.is_contradicted || has_moved(one)).count();
        let all = self.strangers.len() + self.foreign;
        if (sure + self.foreign < MANY_SURE && all < MANY_UNLIKE) || all * 10 <= self.changed {
            return Ok(());
        }
        let examples: String = (self.strangers.values().take(3))
            .map(|one| {
                format!("\n  {}: {:?} would become {:?}", one.address, one.before, one.after)
            })
            .collect();
        Err(Error::refusal(format!(
            "the import is refused, because {all} of the {} numbers that it changes would come to stand \
             for somebody else. Nothing was imported. Another file of records needs its own --source; \
             if these changes are right, add --force{examples}",
            self.changed
        )))
    }
}
