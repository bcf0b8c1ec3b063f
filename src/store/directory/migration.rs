//! Brings a database of format 1 to format 2, in one transaction: a kill leaves it as it was.

use rusqlite::{Connection, Transaction, TransactionBehavior};
use serde_json::json;

use crate::store::Result;

pub(super) fn to_format_2(db: &Connection) -> Result<()> {
    let transaction = Transaction::new_unchecked(db, TransactionBehavior::Immediate)?;
    // Another process may have done it while this one waited.
    if db.pragma_query_value(None, "user_version", |row| row.get::<_, u32>(0))? == 1 {
        extend(db)?;
        recover_imports(db)?;
    }
    Ok(transaction.commit()?)
}

/// Adds the tables and columns of format 2.
pub(super) fn extend(db: &Connection) -> Result<()> {
    db.execute_batch(include_str!("format-2.sql"))?;
    Ok(db.pragma_update(None, "user_version", 2)?)
}

struct Run {
    at: i64,
    source: String,
    files: Vec<String>,
    versions: (i64, i64),
    /// Accepted, withdrawn and rejected.
    counts: [u64; 3],
}

/// Format 1 kept no list of imports, but all the versions of one have one moment and one source.
fn recover_imports(db: &Connection) -> Result<()> {
    let mut select = db.prepare(
        "SELECT versions.id, at, substr(address, 1, instr(address, '/') - 1), origin, outcome
         FROM versions CROSS JOIN entities ON entities.id = entity ORDER BY versions.id",
    )?;
    let (mut rows, mut runs) = (select.query([])?, Vec::<Run>::new());
    while let Some(row) = rows.next()? {
        let (id, at, source, origin, outcome): (i64, i64, String, String, String) =
            row.try_into()?;
        if runs.last().is_none_or(|run| run.at != at || run.source != source) {
            runs.push(Run { at, source, files: Vec::new(), versions: (id, id), counts: [0; 3] });
        }
        let Some(run) = runs.last_mut() else { continue };
        let file = origin.rsplit_once(", record ").map_or(origin.as_str(), |(file, _)| file);
        if run.files.last().is_none_or(|last| last != file) {
            run.files.push(file.to_owned());
        }
        run.versions.1 = id;
        run.counts[match outcome.as_str() {
            "accepted" => 0,
            "rejected" => 2,
            _ => 1,
        }] += 1;
    }
    for Run { at, source, files, versions: (first, last), counts } in runs {
        let counts = counts.into_iter().zip(["accepted", "withdrawn", "rejected"]);
        let counts: Vec<_> = counts.filter(|(count, _)| *count > 0).collect();
        db.execute(
            "INSERT INTO imports VALUES (NULL, ?, ?, ?, ?, ?, ?, NULL)",
            (at, source, json!(files).to_string(), json!(counts).to_string(), first, last),
        )?;
    }
    let sql = "UPDATE decisions
               SET after_import = (SELECT max(id) FROM imports WHERE imports.at < decisions.at)";
    Ok(db.execute_batch(sql)?)
}
