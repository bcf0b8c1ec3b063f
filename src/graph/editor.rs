//! Runs an edit in a child process, which a damaged file can crash without harm to an import or
//! the server.
//!
//! The child reads frames: the folder and the stamp, each document, and then an empty one. If its
//! parent dies before that, it commits nothing.

use std::ffi::OsString;
use std::io::{self, BufWriter, Read, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::catalog::GraphFigures;
use super::document::Document;
use super::edit::edit;
use super::fault::{Fault, blames_graph};
use super::table::{Access, Table};
use crate::program::this_program;
use crate::store::{self, Stamp};

/// The hidden subcommand that leads to [`serve_parent`].
pub(crate) const EDITOR_COMMAND: &str = "graph-editor";

static IN_CHILD: AtomicBool = AtomicBool::new(false);

/// For a program that has [`EDITOR_COMMAND`]. Any other edits in its own process.
pub(crate) fn edit_in_child_processes() {
    IN_CHILD.store(true, Ordering::Relaxed);
}

/// The outer error is that of `documents`, and the inner one the graph's.
pub(super) fn run(
    folder: &Path,
    documents: impl Iterator<Item = store::Result<Document>>,
    stamp: Stamp,
) -> store::Result<Result<GraphFigures, Fault>> {
    let mut unread = None;
    let documents = documents
        .map(|document| document.map_err(|error| Fault::Failed(unread.insert(error).to_string())));
    let edited = if IN_CHILD.load(Ordering::Relaxed) {
        in_child(folder, documents, stamp)
    } else {
        Table::open(folder, Access::Write).and_then(|table| edit(&table, documents, stamp))
    };
    unread.map_or(Ok(edited), Err)
}

fn in_child(
    folder: &Path,
    mut documents: impl Iterator<Item = Result<Document, Fault>>,
    stamp: Stamp,
) -> Result<GraphFigures, Fault> {
    let mut command = Command::new(this_program()?);
    command.arg0("nomina").arg(EDITOR_COMMAND).env("RUST_BACKTRACE", "0");
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    if let Some(mut input) = child.stdin.take().map(BufWriter::new) {
        // A child that has stopped reading tells why, below.
        let _ = send(&mut input, &(folder.as_os_str(), stamp))
            .and_then(|()| documents.try_for_each(|document| send(&mut input, &document?)))
            .and_then(|()| send(&mut input, &()));
    }
    let output = child.wait_with_output()?;
    postcard::from_bytes(&output.stdout).unwrap_or_else(|_| {
        let cause = format!("its editor ended with {}", output.status);
        let crashed = blames_graph(output.status, &String::from_utf8_lossy(&output.stderr));
        Err(if crashed { Fault::Damaged(cause) } else { Fault::Failed(cause) })
    })
}

/// The child's work.
pub(crate) fn serve_parent() -> Result<(), Fault> {
    let mut input = io::stdin().lock();
    let Some((folder, stamp)) = receive::<(OsString, Stamp)>(&mut input)? else { return Ok(()) };
    let documents = std::iter::from_fn(|| receive(&mut input).transpose());
    let edited = Table::open(folder.as_ref(), Access::Write)
        .and_then(|table| edit(&table, documents, stamp));
    let mut output = io::stdout().lock();
    output.write_all(&postcard::to_stdvec(&edited)?)?;
    Ok(output.flush()?)
}

fn send(out: &mut impl Write, message: &impl Serialize) -> Result<(), Fault> {
    let bytes = postcard::to_stdvec(message)?;
    out.write_all(&bytes.len().to_le_bytes())?;
    Ok(out.write_all(&bytes)?)
}

fn receive<T: DeserializeOwned>(input: &mut impl Read) -> Result<Option<T>, Fault> {
    let mut length = [0; size_of::<usize>()];
    input.read_exact(&mut length)?;
    let mut bytes = vec![0; usize::from_le_bytes(length)];
    input.read_exact(&mut bytes)?;
    Ok((!bytes.is_empty()).then(|| postcard::from_bytes(&bytes)).transpose()?)
}
