//! Takes an import back. The log moves forward, and the versions stay for the operator to see.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use rusqlite::Connection;

use crate::rdf::{Address, Iris};
use crate::store::directory::schema::{column, execute};
use crate::store::linking::writer::{Scope, Writer};
use crate::store::rows::bookmarks::Bookmark;
use crate::store::rows::entry::{self, EntityId, Entry, State};
use crate::store::rows::imports::Import;
use crate::store::rows::likeness::{Likeness, Resemblance};
use crate::store::rows::lineage::{Headed, Shelved, Stored, current_rank};
use crate::store::rows::versions::PUBLISHED;
use crate::store::{Effect, Error, Observer, Phase, Result, WriteLock};

/// What taking an import back did.
#[derive(Debug, Default)]
pub(crate) struct Undone {
    /// Records that are published in another version again.
    pub(crate) restored: u64,
    /// Records that have no other.
    pub(crate) removed: u64,
    /// Decisions that were made for somebody whom the import had put under a number.
    pub(crate) dropped: Vec<(Address, String)>,
}

pub(in crate::store) fn undo(
    lock: &WriteLock,
    number: i64,
    dry_run: bool,
    observer: &dyn Observer,
) -> Result<Undone> {
    let (directory, mut connection) = (lock.directory(), lock.connect()?);
    let transaction = connection.transaction()?;
    let (db, imports) = (&*transaction, Import::all(&transaction)?);
    let import = imports.iter().find(|import| import.number == number);
    let import = import.ok_or_else(|| {
        Error::refusal(format!("there is no import {number}; `nomina imports` lists them"))
    })?;
    if let Some(at) = import.undone {
        return Err(Error::refusal(format!("import {number} was already undone, at {at}")));
    }
    check_way(db, import, &imports)?;
    let range = (import.versions.start(), import.versions.end());
    let sql = format!("SELECT entity FROM versions WHERE id BETWEEN ? AND ? AND {PUBLISHED}");
    let published: BTreeSet<EntityId> = column(db, &sql, range)?.into_iter().collect();
    let sql = "SELECT entity FROM versions WHERE id BETWEEN ? AND ? AND outcome <> 'rejected'";
    let touched: BTreeSet<EntityId> = column(db, sql, range)?.into_iter().collect();
    let decided = decided_since(db, directory.iris(), number, &published)?;
    let mut writer = Writer::new(db, directory.iris(), Scope::Some);
    execute(db, "UPDATE versions SET outcome = 'undone' WHERE id BETWEEN ? AND ?", range)?;
    execute(db, "DELETE FROM items WHERE import = ?", [number])?;
    execute(db, "DELETE FROM unreadable WHERE import = ?", [number])?;
    Bookmark::forget_since(db, number, &import.source)?;
    for old in column(db, "DELETE FROM renumberings WHERE import = ? RETURNING old", [number])? {
        writer.relink(old);
        writer.relink_around(&Entry::numbered(db, old)?.address);
    }
    let mut undone = Undone::default();
    for (done, id) in (0..).zip(&touched) {
        observer.progress(Phase::Rebuilding, done + 1, Some(touched.len() as u64));
        let before = Entry::numbered(db, *id)?;
        if published.contains(id) {
            promote_late(db, *id, *import.versions.end())?;
        }
        writer.republish(*id, directory.publishing_mapper()?)?;
        if published.contains(id) {
            undone.count(&before, &Entry::numbered(db, *id)?, observer);
        }
    }
    for Decided { entity, target, bearer, was } in decided {
        let now = Headed::published(db, bearer)?.map(|now| Likeness::of(&now.description.entity));
        if now.is_some_and(|now| now.compare(&was) != Resemblance::Same)
            && execute(
                db,
                "DELETE FROM decisions WHERE entity = ? AND target = ?",
                (entity, &target),
            )? > 0
        {
            writer.relink(entity);
            undone.dropped.push((Entry::numbered(db, entity)?.address, target));
        }
    }
    writer.finish(observer, |_, _| {})?;
    execute(
        db,
        "UPDATE imports SET undone = ? WHERE id = ?",
        (Timestamp::now().as_second(), number),
    )?;
    if !dry_run {
        transaction.commit()?;
    }
    Ok(undone)
}

impl Undone {
    fn count(&mut self, before: &Entry, after: &Entry, observer: &dyn Observer) {
        *if after.state == State::Recordless { &mut self.removed } else { &mut self.restored } += 1;
        let effect = match (before.state, after.state) {
            (State::Live, State::Live) => Effect::Update,
            (_, State::Live) => Effect::Create,
            _ => Effect::Retire,
        };
        let profile = after.profile.as_ref().or(before.profile.as_ref());
        observer.effect(effect, &after.address, profile.and_then(|profile| profile.card.label()));
    }
}

/// Refuses if a later import has built on what this one did to a record.
fn check_way(db: &Connection, import: &Import, imports: &[Import]) -> Result<()> {
    let sql = format!(
        "WITH ours AS (SELECT entity FROM versions WHERE id BETWEEN ?1 AND ?2 AND {PUBLISHED})
         SELECT NULL, id, entity FROM versions WHERE id > ?2 AND {PUBLISHED} AND entity IN ours
         UNION SELECT import, NULL, entity FROM items WHERE import > ?3 AND deleted AND entity IN ours
         UNION SELECT import, NULL, old FROM renumberings WHERE import > ?3 AND (old IN ours OR new IN ours)
         UNION SELECT later.import, NULL, later.entity FROM items AS early JOIN items AS later USING (key, datestamp)
               WHERE early.import = ?3 AND early.entity IS NULL AND later.import > ?3 AND later.deleted
                 AND later.entity IS NOT NULL"
    );
    let mut in_the_way: BTreeMap<i64, BTreeSet<EntityId>> = BTreeMap::new();
    let mut select = db.prepare(&sql)?;
    let bounds = (import.versions.start(), import.versions.end(), import.number);
    for row in
        select.query_map(bounds, |row| <(Option<i64>, Option<i64>, EntityId)>::try_from(row))?
    {
        let (number, version, entity) = row?;
        let owner = |version| {
            imports.get(imports.partition_point(|import| *import.versions.end() < version))
        };
        let number = number.or(version.and_then(owner).map(|import| import.number));
        in_the_way.entry(number.unwrap_or_default()).or_default().insert(entity);
    }
    let mut lines = String::new();
    for (number, entities) in in_the_way.iter().rev() {
        let example = entities.first().map(|id| Entry::numbered(db, *id)).transpose()?;
        let example = example.map(|entry| entry.address.to_string()).unwrap_or_default();
        lines += &format!(
            "\n  import {number} changed {} of its records, such as {example}",
            entities.len()
        );
    }
    if lines.is_empty() {
        return Ok(());
    }
    Err(Error::refusal(format!(
        "later imports stand in the way of undoing import {}. Undo them first, in this order:{lines}",
        import.number
    )))
}

/// Publishes the versions that later imports left out only for being older than an undone one.
fn promote_late(db: &Connection, id: EntityId, after: i64) -> Result<()> {
    let versions = Stored::all_of(db, id)?;
    let is_late = |version: &&Stored| version.id > after && version.shelved == Some(Shelved::Late);
    let mut current = None;
    for late in versions.iter().filter(is_late) {
        let rank = late.rank(None);
        current = current.or_else(|| current_rank(&versions));
        if current.as_ref().is_none_or(|current| !rank.precedes(current)) {
            execute(db, "UPDATE versions SET outcome = 'accepted' WHERE id = ?", [late.id])?;
            current = Some(rank);
        }
    }
    Ok(())
}

/// A decision made while an undone version stood at one of its ends.
struct Decided {
    entity: EntityId,
    target: String,
    bearer: EntityId,
    was: Likeness,
}

fn decided_since(
    db: &Connection,
    iris: &Iris,
    import: i64,
    records: &BTreeSet<EntityId>,
) -> Result<Vec<Decided>> {
    let mut decided = Vec::new();
    let mut select = db.prepare("SELECT entity, target FROM decisions WHERE after_import >= ?")?;
    for row in select.query_map([import], |row| <(EntityId, String)>::try_from(row))? {
        let (entity, target) = row?;
        let far_end =
            iris.address_of(&target).map(|local| entry::id_of(db, &local)).transpose()?.flatten();
        for bearer in
            [Some(entity), far_end].into_iter().flatten().filter(|end| records.contains(end))
        {
            let was =
                Headed::published(db, bearer)?.map(|was| Likeness::of(&was.description.entity));
            decided.extend(was.map(|was| Decided { entity, target: target.clone(), bearer, was }));
        }
    }
    Ok(decided)
}
