//! The links found so far. They wait on disk, because only the end of the file shows whether
//! another cluster contradicts them.

use rusqlite::Connection;

use crate::align::{Proposal, Result};

pub(super) struct Link {
    pub proposal: Proposal,
    pub scheme: String,
    /// The same for parallel records, which may well share a target.
    pub family: String,
    pub is_assumed: bool,
}

pub(super) struct Found(Connection);

impl Found {
    pub fn new() -> Result<Self> {
        // An empty path gives a private database in a temporary file.
        let db = Connection::open("")?;
        db.execute_batch(
            "CREATE TABLE links (entity, scheme, target, family, entity_label, target_label, score,
                                 accepted, evidence, PRIMARY KEY (entity, scheme, target)) WITHOUT ROWID;
             CREATE INDEX by_target ON links (target, family);
             BEGIN",
        )?;
        Ok(Self(db))
    }

    /// Of two findings of one link, the doubtful one stays.
    pub fn add(&self, Link { proposal, scheme, family, .. }: &Link) -> Result<()> {
        let Proposal { entity, entity_label, target, target_label, score, accepted, evidence } =
            proposal;
        let sql = "INSERT INTO links VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9) ON CONFLICT
                   DO UPDATE SET score = ?7, accepted = ?8, evidence = ?9 WHERE accepted";
        let row =
            (entity, scheme, target, family, entity_label, target_label, score, accepted, evidence);
        self.0.prepare_cached(sql)?.execute(row)?;
        Ok(())
    }

    /// Visits the links by entity, each with what the rest of the file has against it.
    pub fn each(
        &self,
        mut visit: impl FnMut(Proposal, Option<&'static str>) -> Result<()>,
    ) -> Result<()> {
        let mut select = self.0.prepare(
            "SELECT entity, entity_label, target, target_label, score, accepted, evidence,
                EXISTS (SELECT 1 FROM links WHERE entity = l.entity AND scheme = l.scheme AND target <> l.target),
                EXISTS (SELECT 1 FROM links WHERE target = l.target AND family <> l.family)
             FROM links l ORDER BY entity, scheme, target",
        )?;
        let mut rows = select.query([])?;
        while let Some(row) = rows.next()? {
            let (
                entity,
                entity_label,
                target,
                target_label,
                score,
                accepted,
                evidence,
                several,
                shared,
            ) = row.try_into()?;
            let doubt = match (several, shared) {
                (true, _) => Some("the file gives this entity several such links"),
                (_, true) => Some("the file gives this link to another entity too"),
                _ => None,
            };
            visit(
                Proposal { entity, entity_label, target, target_label, score, accepted, evidence },
                doubt,
            )?;
        }
        Ok(())
    }
}
