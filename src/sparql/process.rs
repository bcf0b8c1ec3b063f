//! A worker process, as the pool sees it. Dropping it kills it.

use std::io;
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::Stdio;

use bytes::Bytes;
use serde::Serialize;
use tokio::io::{AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::process::{Child, ChildStdin, ChildStdout, Command};

use super::wire::{HEADER_BYTES, Kind, Setup};
use super::{Error, Limits, WORKER_COMMAND};
use crate::graph::blames_graph;
use crate::program::this_program;
use crate::shelf;
use crate::store::Directory;

pub(super) struct Process {
    child: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    /// Of the graph that it reads.
    pub folder: PathBuf,
}

impl Process {
    pub async fn start(
        folder: PathBuf,
        directory: &Directory,
        limits: &Limits,
    ) -> io::Result<Self> {
        let mut child = Command::new(this_program()?)
            .arg0("nomina")
            .arg(WORKER_COMMAND)
            // mimalloc would make a gigabyte writable at once, and all of it count as in use.
            .env("MIMALLOC_ARENA_EAGER_COMMIT", "0")
            .env("RUST_BACKTRACE", "0")
            // A Ctrl-C is for the server, which lets running queries finish.
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .kill_on_drop(true)
            .spawn()?;
        let (input, output) =
            child.stdin.take().zip(child.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        let setup = Setup {
            parent: std::process::id(),
            folder: folder.clone().into(),
            directory: directory.path().into(),
            indexes: directory.index_folder().into(),
            base: directory.iris().base().into(),
            namespace: directory.iris().namespace().into(),
            contact: directory.contact().into(),
            limits: limits.clone(),
        };
        let mut process = Self { child, input, output: BufReader::new(output), folder };
        process.send(&setup).await?;
        Ok(process)
    }

    pub async fn send(&mut self, message: &impl Serialize) -> io::Result<()> {
        let mut line = serde_json::to_vec(message)?;
        line.push(b'\n');
        self.input.write_all(&line).await
    }

    pub async fn receive(&mut self) -> io::Result<(Kind, Bytes)> {
        let mut header = [0; HEADER_BYTES];
        self.output.read_exact(&mut header).await?;
        let [kind, length @ ..] = header;
        let kind = Kind::from_repr(kind).ok_or(io::ErrorKind::InvalidData)?;
        let mut content = vec![0; u32::from_le_bytes(length) as usize];
        self.output.read_exact(&mut content).await?;
        Ok((kind, content.into()))
    }

    pub fn is_alive(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(None))
    }

    /// Why the worker has stopped answering. Its runtime's last words are all that tell.
    pub async fn cause_of_death(&mut self, limits: &Limits) -> Error {
        let mut words = Vec::new();
        if let Some(errors) = self.child.stderr.take() {
            let _ = errors.take(4096).read_to_end(&mut words).await;
        }
        let words = String::from_utf8_lossy(&words);
        if words.contains("overflowed its stack") {
            return Error::TooComplex;
        }
        // Rust's words, and the system's.
        let memory = ["memory allocation", "allocate memory"];
        if memory.iter().any(|sign| words.contains(sign)) {
            return Error::OutOfMemory(limits.memory_mb.get());
        }
        let status = self.child.wait().await;
        tracing::error!(?status, words = words.trim(), "a SPARQL worker stopped");
        if status.as_ref().is_ok_and(|status| blames_graph(*status, &words)) {
            return shelf::condemn(&self.folder).map_or_else(Error::internal, |()| Error::NotReady);
        }
        match status.ok().and_then(|status| status.signal()) {
            Some(signal) => Error::Internal(format!("its worker was stopped by signal {signal}")),
            None => Error::internal(words.trim()),
        }
    }
}
