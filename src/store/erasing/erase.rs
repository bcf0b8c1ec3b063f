//! Removes an entity's data for good, leaving only its address.

use std::collections::BTreeSet;

use jiff::Timestamp;
use rusqlite::Connection;

use super::bars::{ErasureId, Heir};
use super::plan::{Plan, Planner};
use super::register::Registered;
use super::subject::Subject;
use crate::frad::Description;
use crate::rdf::Address;
use crate::store::directory::schema::{self, Meta, execute, value};
use crate::store::linking::writer::{Scope, Writer};
use crate::store::rows::entry::{self, State};
use crate::store::rows::key::Key;
use crate::store::{Directory, Error, Observer, Result, WriteLock};

pub(in crate::store) fn erase(
    lock: &WriteLock,
    subject: &Subject,
    observer: &dyn Observer,
    confirm: impl FnOnce(&Plan) -> Result<bool>,
) -> Result<Plan> {
    let mut db = lock.connect()?;
    let transaction = db.transaction()?;
    let (Subject::Record(address) | Subject::Stub(address, _)) = subject;
    let mut planner = Planner::new(&transaction, lock.directory(), next_id(&transaction, subject)?);
    if entry::id_of(&transaction, address)?.is_none() || !planner.add(subject)? {
        return Err(match subject {
            Subject::Record(_) => Error::NoSuchRecord(subject.to_string()),
            Subject::Stub(..) => Error::refusal(format!(
                "{subject} is not the stub of anybody whom {address} cites; to erase the record itself, name it without the # and what follows"
            )),
        });
    }
    let plan = planner.plan(observer)?;
    if confirm(&plan)? {
        carry_out(&transaction, lock.directory(), &plan, Timestamp::now(), observer)?;
        transaction.commit()?;
    }
    Ok(plan)
}

pub(in crate::store) fn erase_again(
    lock: &WriteLock,
    earlier: &Registered,
    observer: &dyn Observer,
) -> Result<Option<Plan>> {
    let mut db = lock.connect()?;
    let transaction = db.transaction()?;
    let done: Vec<Subject> =
        Registered::all(&transaction)?.into_iter().flat_map(|erasure| erasure.subjects).collect();
    let Some(first) =
        earlier.subjects.first().filter(|_| earlier.subjects.iter().any(|one| !done.contains(one)))
    else {
        return Ok(None);
    };
    let mut planner = Planner::new(&transaction, lock.directory(), next_id(&transaction, first)?);
    for subject in &earlier.subjects {
        planner.add(subject)?;
        planner.identity.labels.entry(subject.to_string()).or_default();
    }
    let mut plan = planner.plan(observer)?;
    // They also know the names that the person took after this copy was made.
    plan.bars.add(plan.id, earlier.keys.iter().copied().map(Key));
    carry_out(&transaction, lock.directory(), &plan, earlier.at, observer)?;
    transaction.commit()?;
    Ok(Some(plan))
}

/// Extends an erasure to the number under which an import has met the same entity again.
pub(in crate::store) fn erase_heir(
    db: &Connection,
    directory: &Directory,
    (address, description, heir): &(Address, Description, Heir),
    observer: &dyn Observer,
) -> Result<()> {
    let mut planner = Planner::new(db, directory, heir.erasure);
    planner.add(&Subject::Record(address.clone()))?;
    planner.identity.add_description(address, description);
    carry_out(db, directory, &planner.plan_for_links()?, Timestamp::now(), observer)
}

/// To erase somebody again adds to the first erasure.
fn next_id(db: &Connection, subject: &Subject) -> Result<ErasureId> {
    let sql = "SELECT coalesce((SELECT id FROM erasures WHERE instr(' ' || subjects || ' ', ?)), max(id) + 1, 1)
               FROM erasures";
    Ok(value(db, sql, [format!(" {subject} ")])?.unwrap_or(1))
}

fn carry_out(
    db: &Connection,
    directory: &Directory,
    plan: &Plan,
    at: Timestamp,
    observer: &dyn Observer,
) -> Result<()> {
    let mut writer = Writer::new(db, directory.iris(), Scope::Some);
    for address in &plan.erasure.erased {
        let id = entry::register(db, address)?;
        writer.clear(id, address, State::Erased)?;
        execute(db, "DELETE FROM versions WHERE entity = ?", [id])?;
        let sql = "DELETE FROM decisions WHERE entity = ? OR target = ?";
        execute(db, sql, (id, directory.iris().entity(address).as_str()))?;
    }
    for rowid in &plan.unreadable {
        execute(db, "DELETE FROM unreadable WHERE rowid = ?", [rowid])?;
    }
    for (_, version, record) in &plan.rewrites {
        let sql = "UPDATE versions SET record = ?, findings = NULL WHERE id = ?";
        match record {
            Some(record) => execute(db, sql, (record.stored(), version))?,
            None => execute(db, "DELETE FROM versions WHERE id = ?", [version])?,
        };
    }
    for id in plan.rewrites.iter().map(|(entity, ..)| *entity).collect::<BTreeSet<_>>() {
        writer.republish(id, directory.publishing_mapper()?)?;
    }
    plan.bars.save(db)?;
    Registered::extend(db, plan.id, at, plan.labels.keys())?;
    writer.finish(observer, |_, _| {})?;
    schema::start_generation(db)?;
    schema::set_meta(db, Meta::PurgePending, true)
}
