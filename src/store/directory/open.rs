//! Opening a data directory, and taking turns to change it.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rusqlite::Connection;
use xxhash_rust::xxh3::xxh3_64;

use super::files::{SCHEMES_FILE, WORDS_FILE, shape_files};
use super::lock::Turn;
use super::reader::Reader;
use super::schema::{self, Meta};
use super::{access, role, spare};
use crate::mapping::Mapper;
use crate::rdf::Iris;
use crate::settings::Settings;
use crate::store::{AtPath, Error, Observer, Result, Silent};

const IDLE_CONNECTIONS: usize = 16;

/// An open data directory, with its settings as they were when it was opened.
#[derive(Clone)]
pub struct Directory(Arc<Shared>);

struct Shared {
    path: PathBuf,
    is_read_only: bool,
    settings: Settings,
    iris: Iris,
    fingerprint: String,
    mapper: OnceLock<Mapper>,
    publishing_mapper: OnceLock<Mapper>,
    idle: Mutex<Vec<Reader>>,
}

/// Even a command that only reads may leave a lock file or a journal.
impl Drop for Shared {
    fn drop(&mut self) {
        if !self.is_read_only {
            access::hand_over(&self.path);
        }
    }
}

impl Directory {
    /// Whether anything has been imported at this path.
    pub fn exists(path: &Path) -> bool {
        path.join(schema::FILE_NAME).exists()
    }

    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::open_with(path, |_| Ok(Settings::of_directory(path)?))
    }

    /// For a query's worker, which must go on like its server while the settings have a mistake.
    pub(crate) fn open_to_look_up(path: &Path, iris: &Iris) -> Result<Self> {
        Self::open_with(path, |_| {
            let settings = Settings::of_directory(path).unwrap_or_default();
            Ok(Settings { namespace: Some(iris.namespace().into()), ..settings })
        })
    }

    pub(super) fn open_with(
        path: &Path,
        settings: impl FnOnce(&Connection) -> Result<Settings>,
    ) -> Result<Self> {
        let database = path.join(schema::FILE_NAME);
        if !database.try_exists().at(path)? {
            return Err(Error::NoData(path.into()));
        }
        let db = Reader::open(path)?;
        let directory = Self::describe(path, &base_in(&db)?, settings(&db)?)?;
        directory.give_back(db);
        Ok(directory)
    }

    /// A directory whose database may not exist yet.
    pub(in crate::store) fn describe(path: &Path, base: &str, settings: Settings) -> Result<Self> {
        let iris = Iris::new(base, settings.namespace.as_deref())?;
        let schemes = xxh3_64(&fs::read(path.join(SCHEMES_FILE)).unwrap_or_default());
        let words = xxh3_64(&fs::read(path.join(WORDS_FILE)).unwrap_or_default());
        let fingerprint = serde_json::json!({
            "base": iris.base(),
            "mapping": env!("NOMINA_MAPPING"),
            "namespace": iris.namespace(),
            "policy": settings.policy,
            "schemes": schemes,
            "words": words,
        });
        Ok(Self(Arc::new(Shared {
            path: path.into(),
            is_read_only: role::is_read_only(path),
            settings,
            iris,
            fingerprint: fingerprint.to_string(),
            mapper: OnceLock::new(),
            publishing_mapper: OnceLock::new(),
            idle: Mutex::default(),
        })))
    }

    /// Takes the stored triples for current, and reads none of the operator's tables.
    pub(super) fn without_tables(mut self, fingerprint: String) -> Self {
        let mapper = Mapper::new(self.iris().clone(), self.settings().policy.clone());
        if let Some(shared) = Arc::get_mut(&mut self.0) {
            (shared.fingerprint, shared.publishing_mapper) = (fingerprint, mapper.into());
        }
        self
    }

    pub fn path(&self) -> &Path {
        &self.0.path
    }

    pub fn settings(&self) -> &Settings {
        &self.0.settings
    }

    pub fn iris(&self) -> &Iris {
        &self.0.iris
    }

    /// Whom the servers that we call can turn to.
    pub(crate) fn contact(&self) -> &str {
        self.settings().contact.as_deref().unwrap_or(self.iris().base())
    }

    /// False for a replica and for a read-only directory, whose records come from elsewhere.
    pub(crate) fn takes_changes(&self) -> bool {
        !self.is_read_only() && !role::is_replica(self.path())
    }

    /// Says why, unless it [takes changes](Directory::takes_changes).
    pub(crate) fn check_takes_changes(&self) -> Result<()> {
        role::check_takes_changes(self.path())
    }

    pub(crate) fn is_read_only(&self) -> bool {
        self.0.is_read_only
    }

    /// Where this process writes what it derives: the directory, or if that is read-only, a
    /// temporary folder.
    pub(crate) fn work_folder(&self) -> Result<PathBuf> {
        if self.is_read_only() { spare::folder(self.path()) } else { Ok(self.path().into()) }
    }

    /// [`Directory::work_folder`], unless it has yet to be made.
    pub(crate) fn existing_work_folder(&self) -> Option<PathBuf> {
        if self.is_read_only() {
            spare::existing_folder(self.path())
        } else {
            Some(self.path().into())
        }
    }

    /// Where the indexes are.
    pub(crate) fn index_folder(&self) -> PathBuf {
        let spare = self.is_read_only().then(|| spare::index_folder(self.path()));
        spare.flatten().unwrap_or_else(|| self.path().into())
    }

    pub(crate) fn has_read_only_indexes(&self) -> bool {
        self.is_read_only() && spare::index_folder(self.path()).is_none()
    }

    /// Refuses any base but the stored one.
    pub fn check_base(&self, given: Option<&str>) -> Result<()> {
        let stored = self.iris().base();
        match given {
            Some(given) if Iris::new(given, None)?.base() != stored => {
                Err(Error::OtherBase { stored: stored.to_owned(), given: given.to_owned() })
            }
            _ => Ok(()),
        }
    }

    /// This directory with its settings read again, if that changes anything.
    pub fn reloaded(&self) -> Result<Option<Self>> {
        let db = self.borrow_connection()?;
        let base = base_in(&db)?;
        self.give_back(db);
        let now = Self::describe(self.path(), &base, Settings::of_directory(self.path())?)?;
        Ok((now.settings() != self.settings() || now.fingerprint() != self.fingerprint())
            .then_some(now))
    }

    /// The mapper under this directory's policy, shapes, words and identifier schemes.
    pub fn mapper(&self) -> Result<&Mapper> {
        cached(&self.0.mapper, || self.mapper_with(&[]))
    }

    /// The mapper for records that were accepted before. It needs none of the operator's shapes, so a
    /// broken one does not stop it.
    pub(crate) fn publishing_mapper(&self) -> Result<&Mapper> {
        cached(&self.0.publishing_mapper, || self.mapper_under(&[]))
    }

    pub(in crate::store) fn mapper_with(&self, more_shapes: &[PathBuf]) -> Result<Mapper> {
        self.mapper_under(&[&shape_files(self.path())?, more_shapes].concat())
    }

    fn mapper_under(&self, shapes: &[PathBuf]) -> Result<Mapper> {
        let mapper =
            Mapper::new(self.iris().clone(), self.settings().policy.clone()).with_shapes(shapes)?;
        let words = self.path().join(WORDS_FILE);
        let mapper = if words.exists() { mapper.with_words(&words)? } else { mapper };
        let schemes = self.path().join(SCHEMES_FILE);
        Ok(if schemes.exists() { mapper.with_schemes(&schemes)? } else { mapper })
    }

    /// A connection for reading, to be given back.
    pub(in crate::store) fn borrow_connection(&self) -> Result<Reader> {
        let idle = self.0.idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
        idle.map_or_else(|| Reader::open(self.path()), |idle| idle.resume(self.path()))
    }

    pub(in crate::store) fn give_back(&self, db: Reader) {
        let mut idle = self.0.idle.lock().unwrap_or_else(PoisonError::into_inner);
        if idle.len() < IDLE_CONNECTIONS {
            idle.push(db.rest());
        }
    }

    pub(in crate::store) fn database(&self) -> PathBuf {
        self.path().join(schema::FILE_NAME)
    }

    /// Whether a path leads to the database.
    pub(crate) fn is_stored_in(&self, path: &Path) -> bool {
        let database = self.database().canonicalize();
        path.canonicalize().is_ok_and(|path| database.is_ok_and(|database| database == path))
    }

    pub(in crate::store) fn fingerprint(&self) -> &str {
        &self.0.fingerprint
    }

    /// Waits for the right to change the directory.
    pub fn lock(&self) -> Result<WriteLock> {
        self.lock_observed(&Silent)
    }

    /// Like [`Directory::lock`], and says so if it has to wait.
    pub fn lock_observed(&self, observer: &dyn Observer) -> Result<WriteLock> {
        self.lock_for(false, observer)
    }

    /// The right to change the directory, unless another process has it.
    pub fn try_lock(&self) -> Result<Option<WriteLock>> {
        self.check_takes_changes()?;
        self.try_lock_indexes()
    }

    /// Like [`Directory::lock_observed`]. Work that leaves the records as they are, such as a dry
    /// run or an update of the indexes, gets it in a replica or a read-only directory too.
    pub(crate) fn lock_for(
        &self,
        leaves_records: bool,
        observer: &dyn Observer,
    ) -> Result<WriteLock> {
        Ok(self.locked_by(Turn::wait_for(self.path(), leaves_records, observer)?))
    }

    /// The right to update the indexes of any directory, unless another process has it.
    pub(crate) fn try_lock_indexes(&self) -> Result<Option<WriteLock>> {
        Ok(Turn::take(self.path())?.map(|turn| self.locked_by(turn)))
    }

    pub(in crate::store) fn locked_by(&self, turn: Turn) -> WriteLock {
        WriteLock { directory: self.clone(), _turn: turn }
    }
}

/// The right to change a directory. The system releases it when its process ends, however it ends.
pub struct WriteLock {
    directory: Directory,
    _turn: Turn,
}

impl WriteLock {
    pub fn directory(&self) -> &Directory {
        &self.directory
    }

    pub(in crate::store) fn connect(&self) -> Result<Connection> {
        // Only a dry run gets this far in a read-only directory.
        if self.directory.is_read_only() {
            return schema::throwaway_copy(&*self.directory.borrow_connection()?);
        }
        schema::connect_for_writing(&self.directory.database())
    }
}

fn base_in(db: &Connection) -> Result<String> {
    schema::meta(db, Meta::Base)?.ok_or(Error::Damaged("no base".into()))
}

fn cached(cell: &OnceLock<Mapper>, make: impl FnOnce() -> Result<Mapper>) -> Result<&Mapper> {
    if let Some(mapper) = cell.get() {
        return Ok(mapper);
    }
    let mapper = make()?;
    Ok(cell.get_or_init(|| mapper))
}
