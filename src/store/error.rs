//! Why an operation on a data directory failed.

use std::io;
use std::path::{Path, PathBuf};

use rusqlite::ErrorCode;

use super::directory::schema::FORMAT_VERSION;

/// The base of a directory whose first import names none.
pub const DEFAULT_BASE: &str = "http://localhost:8080/";

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure, or a refusal. Either way the directory is as it was before the operation.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{path} holds no data; import some with: nomina import FILE --data {path}", path = .0.display())]
    NoData(PathBuf),
    #[error(
        "{} has format {found}, but this Nomina reads formats up to {FORMAT_VERSION}; \
         upgrade Nomina. The directory was not touched",
        .path.display()
    )]
    NewerFormat { path: PathBuf, found: u32 },
    #[error("this data is published under {stored}, and URIs are forever, so {given} is refused. {}", advice_on_base(.stored, .given))]
    OtherBase { stored: String, given: String },
    #[error("no records were read, so nothing was done")]
    NothingRead,
    #[error("--strict: nothing was imported, because of {0} problem(s) with records or files")]
    Strict(u64),
    #[error(
        "--full would retire {absent} of {live} live records, more than a tenth, as a truncated \
         export would. Nothing was imported. If the files really are complete, add --force"
    )]
    TooManyAbsent { absent: u64, live: u64 },
    #[error("there is no record {0}")]
    NoSuchRecord(String),
    #[error("{} already holds data; name a new or empty folder", .0.display())]
    Occupied(PathBuf),
    #[error("the database is damaged ({0}); run `nomina rebuild`, or restore a backup")]
    Damaged(String),
    #[error("{}: {cause}", .path.display())]
    Io { path: PathBuf, cause: io::Error },
    #[error("the database failed: {0}")]
    Database(rusqlite::Error),
    #[error("the graph index failed: {0}")]
    Graph(oxigraph::store::StorageError),
    /// An index that is built on top of the store failed, or a command was refused for the reason given.
    #[error(transparent)]
    Derived(Box<dyn std::error::Error + Send + Sync>),
    #[error(transparent)]
    Settings(#[from] crate::settings::SettingsError),
    #[error(transparent)]
    Iri(#[from] crate::rdf::BadIri),
    #[error(transparent)]
    Setup(#[from] crate::mapping::SetupError),
}

impl Error {
    pub(crate) fn refusal(reason: String) -> Self {
        Self::Derived(reason.into())
    }

    /// Whether a write found no room.
    pub(crate) fn is_disk_full(&self) -> bool {
        match self {
            Self::Io { cause, .. } => is_no_room(cause),
            Self::Database(error) => error.sqlite_error_code() == Some(ErrorCode::DiskFull),
            Self::Derived(error) => error.downcast_ref().is_some_and(is_no_room),
            _ => false,
        }
    }

    /// The failure of an index that found no room.
    pub(crate) fn disk_full(cause: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self::Derived(io::Error::new(io::ErrorKind::StorageFull, cause).into())
    }
}

/// Whether the disk or a quota is full, or a file has reached the size that it may have.
pub(crate) fn is_no_room(error: &io::Error) -> bool {
    use io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
    matches!(error.kind(), StorageFull | QuotaExceeded | FileTooLarge)
}

fn advice_on_base(stored: &str, given: &str) -> String {
    if stored == DEFAULT_BASE {
        return format!(
            "That is the base of a trial; to leave it with all the data: nomina rebase {given}"
        );
    }
    "Leave out --base, or use another --data directory. To move hosts, keep the base and redirect \
     the old host"
        .to_owned()
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        Self::Database(error)
    }
}

impl From<oxigraph::store::StorageError> for Error {
    fn from(error: oxigraph::store::StorageError) -> Self {
        Self::Graph(error)
    }
}

impl From<postcard::Error> for Error {
    fn from(error: postcard::Error) -> Self {
        Self::Damaged(error.to_string())
    }
}

/// Names the file in an I/O error.
pub(crate) trait AtPath<T> {
    fn at(self, path: impl AsRef<Path>) -> Result<T>;
}

impl<T> AtPath<T> for io::Result<T> {
    fn at(self, path: impl AsRef<Path>) -> Result<T> {
        self.map_err(|cause| Error::Io { path: path.as_ref().into(), cause })
    }
}
