//! Moves a directory that was begun as a trial to the base under which it will be published.

use std::fs;
use std::io::Write;
use std::path::Path;

use super::rebuild;
use crate::store::directory::files::operators_files;
use crate::store::directory::schema::{self, Meta, execute};
use crate::store::{AtPath, Directory, Error, Observer, Result, WriteLock};

/// What follows the base in the IRIs that an operator's shapes may name.
const PATHS: [&str; 4] = ["ontology", "id/", "shapes", "terms"];

/// Nobody else can have cited an address on this machine.
fn is_local(base: &str) -> bool {
    let authority = base.split('/').nth(2).unwrap_or_default();
    ["localhost", "127.0.0.1", "[::1]"].iter().any(|host| {
        authority.strip_prefix(host).is_some_and(|port| port.is_empty() || port.starts_with(':'))
    })
}

pub(in crate::store) fn rebase(
    lock: &WriteLock,
    base: &str,
    observer: &dyn Observer,
) -> Result<()> {
    let directory = lock.directory();
    let moved = Directory::describe(directory.path(), base, directory.settings().clone())?;
    let (old, new) = (directory.iris().base(), moved.iris().base());
    if old == new {
        return Ok(());
    } else if !is_local(old) {
        return Err(Error::refusal(format!(
            "this data is published under {old}, and URIs are forever. Only a base on localhost can be \
             left. To move hosts, keep the base and redirect the old host"
        )));
    }
    let mut db = lock.connect()?;
    let transaction = db.transaction()?;
    schema::set_meta(&transaction, Meta::Base, new)?;
    let sql = "UPDATE OR REPLACE decisions SET target = ?2 || substr(target, length(?1) + 1)
               WHERE substr(target, 1, length(?1) + 3) = ?1 || 'id/'";
    execute(&transaction, sql, (old, new))?;
    let sql = "UPDATE versions SET findings = replace(findings, ?1, ?2) WHERE instr(findings, ?1)";
    execute(&transaction, sql, (old, new))?;
    rebuild::derive_all(&transaction, &moved, observer)?;
    // Before the commit, so that running the command again finishes whatever a crash leaves.
    for file in operators_files(directory.path())? {
        if rewrite(&file, old, new)? {
            observer.note(&format!("the IRIs in {} now have the new base", file.display()));
        }
    }
    Ok(transaction.commit()?)
}

/// A shape that named the old vocabulary would go on being read, and match nothing.
fn rewrite(file: &Path, old: &str, new: &str) -> Result<bool> {
    let Ok(text) = String::from_utf8(fs::read(file).at(file)?) else { return Ok(false) };
    let moved = PATHS.iter().fold(text.clone(), |text, path| {
        text.replace(&[old, path].concat(), &[new, path].concat())
    });
    if moved == text {
        return Ok(false);
    }
    let mut draft = tempfile::NamedTempFile::new_in(file.parent().unwrap_or(file)).at(file)?;
    draft.write_all(moved.as_bytes()).and_then(|()| draft.as_file().sync_all()).at(file)?;
    draft.persist(file).map_err(|failure| failure.error).at(file)?;
    Ok(true)
}
