//! Alignment decisions. They belong to no version, so they outlast imports, rebuilds and merges.

use jiff::Timestamp;
use oxigraph::model::NamedNode;
use rusqlite::Connection;
use strum::{EnumString, IntoStaticStr};

use super::changes::moment;
use super::entry::{Entry, State};
use super::resolve::{Fate, Resolver};
use super::schema::{column, execute};
use super::writer::{Scope, Writer};
use super::{Error, Result, Silent, View, WriteLock};
use crate::rdf::{Address, Iris};

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Verdict {
    /// Published as `owl:sameAs`.
    Accept,
    /// Never proposed again.
    Reject,
    /// Forgets an earlier decision on the pair.
    Undo,
}

/// Whether one of our entities is the thing that `target` names.
#[derive(Clone, Debug, PartialEq)]
pub struct Decision {
    pub entity: Address,
    pub target: NamedNode,
    pub verdict: Verdict,
    pub score: Option<f64>,
    pub evidence: String,
    pub at: Timestamp,
}

impl WriteLock {
    /// Records decisions, all or none, and returns how many changed anything.
    /// A verdict that is repeated keeps its first evidence and date.
    pub fn decide(&self, decisions: &[Decision]) -> Result<usize> {
        let mut db = self.connect()?;
        let transaction = db.transaction()?;
        let mut writer = Writer::new(&transaction, self.directory().iris(), Scope::Some);
        let mut changed = 0;
        for Decision { entity, target, verdict, score, evidence, at } in decisions {
            let entry = Entry::at(&transaction, entity)?;
            let entry = entry.filter(|entry| matches!(entry.state, State::Live | State::Retired));
            let id = entry.ok_or_else(|| Error::NoSuchRecord(entity.to_string()))?.id;
            let rows = if *verdict == Verdict::Undo {
                execute(
                    &transaction,
                    "DELETE FROM decisions WHERE entity = ? AND target = ?",
                    (id, target.as_str()),
                )?
            } else {
                let sql = "INSERT INTO decisions VALUES (?1, ?2, ?3, ?4, ?5, ?6) ON CONFLICT
                           DO UPDATE SET verdict = ?3, score = ?4, evidence = ?5, at = ?6 WHERE verdict <> ?3";
                execute(
                    &transaction,
                    sql,
                    (id, target.as_str(), <&str>::from(verdict), score, evidence, at.as_second()),
                )?
            };
            if rows > 0 {
                writer.relink(id);
                changed += 1;
                // A rejection can overrule what was accepted for a record that is merged with this one.
                if *verdict != Verdict::Accept {
                    let sql =
                        "SELECT entity FROM decisions WHERE target = ? AND verdict = 'accept'";
                    column(&transaction, sql, [target.as_str()])?
                        .into_iter()
                        .for_each(|id| writer.relink(id));
                    if let Some(local) = self.directory().iris().address_of(target.as_str()) {
                        [entity, &local].into_iter().for_each(|end| writer.relink_around(end));
                    }
                }
            }
        }
        writer.finish(&Silent, |_, _| {})?;
        transaction.commit()?;
        Ok(changed)
    }
}

impl View {
    /// Visits every decision, under the record that it was made for, which may since have been merged.
    pub fn each_decision<E: From<Error>>(
        &self,
        visit: impl FnMut(Decision) -> Result<(), E>,
    ) -> Result<(), E> {
        let sql = "SELECT address, target, verdict, score, evidence, at FROM decisions JOIN entities ON entity = id
                   ORDER BY entity, target";
        let read = |row: &rusqlite::Row<'_>| {
            Ok(Decision {
                entity: Address::from_stored(row.get(0)?),
                target: NamedNode::new_unchecked(row.get::<_, String>(1)?),
                verdict: row
                    .get::<_, String>(2)?
                    .parse()
                    .map_err(|_| Error::Damaged("a verdict".into()))?,
                score: row.get(3)?,
                evidence: row.get(4)?,
                at: moment(row.get(5)?),
            })
        };
        self.scan(sql, read, visit)
    }
}

/// Finds the pairs that merges have made both accepted and rejected, where the rejection holds.
pub(super) struct Rejections<'r, 'db> {
    pub(super) db: &'db Connection,
    pub(super) iris: &'db Iris,
    pub(super) resolver: &'r mut Resolver<'db>,
}

impl Rejections<'_, '_> {
    /// Whether an external thing was rejected for `survivor` or for a record merged into it.
    pub(super) fn cover(&mut self, survivor: &Address, thing: &str) -> Result<bool> {
        for rejecter in self.rejecters(thing)? {
            if self.survivor(&rejecter)?.as_ref() == Some(survivor) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The same for two of our own entities, each given as it was decided on and as it survives.
    pub(super) fn part(&mut self, ours: [&Address; 2], theirs: [&Address; 2]) -> Result<bool> {
        let sql = "SELECT target FROM decisions JOIN entities ON entity = id WHERE address = ? AND verdict = 'reject'";
        for (near, [_, far]) in [(ours, theirs), (theirs, ours)] {
            for address in near {
                let rejected = column::<String>(self.db, sql, [address.as_str()])?;
                let mut others = self.rejecters(self.iris.entity(address).as_str())?;
                others.extend(rejected.iter().filter_map(|target| self.iris.address_of(target)));
                for other in others {
                    if self.survivor(&other)?.as_ref() == Some(far) {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    fn rejecters(&self, target: &str) -> Result<Vec<Address>> {
        let sql = "SELECT address FROM decisions JOIN entities ON entity = id WHERE target = ? AND verdict = 'reject'";
        Ok(column(self.db, sql, [target])?.into_iter().map(Address::from_stored).collect())
    }

    fn survivor(&mut self, address: &Address) -> Result<Option<Address>> {
        Ok(if let Fate::Live(survivor, _) = self.resolver.follow(address)? {
            Some(survivor)
        } else {
            None
        })
    }
}
