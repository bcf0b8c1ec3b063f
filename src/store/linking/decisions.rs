//! Alignment decisions. They belong to no version, so they outlast imports, rebuilds and merges.

use jiff::Timestamp;
use oxigraph::model::NamedNode;
use strum::{EnumString, IntoStaticStr};

use super::writer::{Scope, Writer};
use crate::rdf::Address;
use crate::store::directory::schema::{column, execute};
use crate::store::rows::entry::{Entry, State};
use crate::store::{Error, Result, Silent, WriteLock};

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

pub(in crate::store) fn decide(lock: &WriteLock, decisions: &[Decision]) -> Result<usize> {
    let mut db = lock.connect()?;
    let transaction = db.transaction()?;
    let mut writer = Writer::new(&transaction, lock.directory().iris(), Scope::Some);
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
            let sql = "INSERT INTO decisions VALUES (?1, ?2, ?3, ?4, ?5, ?6, (SELECT max(id) FROM imports))
                       ON CONFLICT DO UPDATE
                       SET verdict = ?3, score = ?4, evidence = ?5, at = ?6, after_import = excluded.after_import
                       WHERE verdict <> ?3";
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
                let sql = "SELECT entity FROM decisions WHERE target = ? AND verdict = 'accept'";
                column(&transaction, sql, [target.as_str()])?
                    .into_iter()
                    .for_each(|id| writer.relink(id));
                if let Some(local) = lock.directory().iris().address_of(target.as_str()) {
                    [entity, &local].into_iter().for_each(|end| writer.relink_around(end));
                }
            }
        }
    }
    writer.finish(&Silent, |_, _| {})?;
    transaction.commit()?;
    Ok(changed)
}
