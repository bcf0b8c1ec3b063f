//! Alignment decisions. They belong to no version, so they outlast imports, rebuilds and merges.

use jiff::Timestamp;
use oxigraph::model::NamedNode;
use strum::{EnumString, IntoStaticStr};

use super::changes::moment;
use super::entry::{Entry, State};
use super::schema::execute;
use super::writer::{Scope, Writer};
use super::{Error, Result, Silent, View, WriteLock};
use crate::rdf::Address;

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
            }
        }
        writer.finish(&Silent, |_, _| {})?;
        transaction.commit()?;
        Ok(changed)
    }
}

impl View {
    /// Every decision, under the record that it was made for, which may since have been merged.
    pub fn decisions(&self) -> Result<Vec<Decision>> {
        let sql = "SELECT address, target, verdict, score, evidence, at FROM decisions JOIN entities ON entity = id";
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
        self.db().prepare(sql)?.query_and_then([], read)?.collect()
    }
}
