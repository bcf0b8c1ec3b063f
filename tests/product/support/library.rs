//! A scratch data directory, and the binary run against it.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};

use tempfile::TempDir;

use super::Server;

pub const BASE: &str = "https://names.example.org/";

/// The binary under test.
pub fn nomina() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nomina"));
    command.env_remove("NOMINA_DATA");
    command
}

/// A file of this repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files within a folder that have a text.
pub fn files_holding(folder: &Path, text: &str) -> Vec<String> {
    let files = walkdir::WalkDir::new(folder).into_iter().filter_map(Result::ok);
    let holds = |file: &walkdir::DirEntry| {
        fs::read(file.path())
            .is_ok_and(|bytes| memchr::memmem::find(&bytes, text.as_bytes()).is_some())
    };
    files.filter(holds).map(|file| file.path().display().to_string()).collect()
}

/// A process that runs beside the test, and is killed when this is dropped.
pub struct Background(pub Child);

impl Background {
    pub fn start(command: &mut Command) -> Self {
        Self(command.spawn().expect("the command starts"))
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// A finished command.
#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().expect("the command starts");
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "{text:?} is not in:\n{}", self.stderr);
        self
    }
}

pub struct Library {
    folder: TempDir,
    files: Cell<u32>,
}

impl Library {
    pub fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), files: Cell::new(0) }
    }

    /// A library that has imported these records, in any carrier.
    #[track_caller]
    pub fn of(records: &str) -> Self {
        let library = Self::new();
        library.import_text(records, &[]).exits(0);
        library
    }

    /// A library that has imported the bundled sample.
    pub fn sample() -> Self {
        let library = Self::new();
        let files = ["examples/sample.txt", "examples/sample-publications.txt"].map(repository);
        library.import(&files, &[]).exits(0);
        library
    }

    /// A path beside the data directory.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn data(&self) -> PathBuf {
        self.path("data")
    }

    /// Writes a new file beside the data directory.
    pub fn file(&self, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(&format!("file-{}", self.files.replace(self.files.get() + 1)));
        fs::write(&path, content).unwrap();
        path
    }

    /// Replaces `nomina.toml`.
    pub fn set(&self, settings: &str) {
        fs::create_dir_all(self.data()).unwrap();
        fs::rename(self.file(settings), self.data().join("nomina.toml")).unwrap();
    }

    /// A command with `--data` added.
    pub fn command(&self, args: &[impl AsRef<OsStr>]) -> Command {
        let mut command = nomina();
        command.args(args).arg("--data").arg(self.data());
        command
    }

    pub fn run(&self, args: &[impl AsRef<OsStr>]) -> Run {
        Run::of(&mut self.command(args))
    }

    pub fn import(&self, files: &[impl AsRef<OsStr>], flags: &[&str]) -> Run {
        Run::of(self.command(&["import", "--base", BASE]).args(files).args(flags))
    }

    pub fn import_text(&self, records: &str, flags: &[&str]) -> Run {
        self.import(&[self.file(records)], flags)
    }

    /// The published graph as lines of N-Triples, read from the database.
    pub fn triples(&self) -> BTreeSet<String> {
        self.run(&["export", "--to", "nt"]).exits(0).stdout.lines().map(str::to_owned).collect()
    }

    pub fn serve(&self) -> Server {
        Server::start(self.command(&["serve"]))
    }
}
