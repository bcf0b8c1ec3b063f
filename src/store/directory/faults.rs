//! The operator's files when they cannot be used, and going on without them.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::files::{operators_files, shape_files};
use super::schema::{self, Meta};
use crate::settings::Settings;
use crate::store::{Directory, Error, Result};

/// A kind of file that an operator writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumIter, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Setup {
    Settings,
    Tables,
    Shapes,
}

impl Directory {
    /// Like [`Directory::open`]. If the settings or tables cannot be used, it has the policy and
    /// namespace under which the data was last published, and the defaults for what is broken.
    pub(crate) fn open_despite_faults(path: &Path) -> Result<Self> {
        match Self::open(path).and_then(Self::with_usable_tables) {
            Err(Error::Settings(_) | Error::Iri(_) | Error::Setup(_)) => {}
            opened => return opened,
        }
        let mut fingerprint = String::new();
        let directory = Self::open_with(path, |db| {
            fingerprint = schema::meta(db, Meta::Fingerprint)?.unwrap_or_default();
            let last: Value = serde_json::from_str(&fingerprint).unwrap_or_default();
            Ok(Settings {
                policy: serde_json::from_value(last["policy"].clone()).unwrap_or_default(),
                namespace: last["namespace"].as_str().map(str::to_owned),
                ..Settings::of_directory(path).unwrap_or_default()
            })
        })?;
        match directory.publishing_mapper().map(drop) {
            // After an upgrade the triples must be made again, and that needs the tables.
            Err(_) if fingerprint.contains(env!("NOMINA_MAPPING")) => {
                Ok(directory.without_tables(fingerprint))
            }
            usable => usable.map(|()| directory),
        }
    }

    /// Whether this release of Nomina made the stored triples, under whatever settings.
    pub(crate) fn is_of_this_release(&self) -> Result<bool> {
        let db = self.borrow_connection()?;
        let fingerprint: String = schema::meta(&db, Meta::Fingerprint)?.unwrap_or_default();
        self.give_back(db);
        Ok(fingerprint.contains(env!("NOMINA_MAPPING")))
    }

    /// Reads the tables now, so that a later slip in them does not reach this directory.
    fn with_usable_tables(self) -> Result<Self> {
        self.publishing_mapper()?;
        Ok(self)
    }

    /// What is wrong with the operator's files as they are now.
    pub(crate) fn setup_faults(&self) -> Result<Vec<(Setup, Error)>> {
        let describe = |settings| Self::describe(self.path(), self.iris().base(), settings);
        let mut faults = Vec::new();
        let probe =
            match Settings::of_directory(self.path()).map_err(Error::from).and_then(describe) {
                Ok(probe) => probe,
                Err(error) => {
                    faults.push((Setup::Settings, error));
                    describe(self.settings().clone())?
                }
            };
        match probe.with_usable_tables() {
            Err(error) => faults.push((Setup::Tables, error)),
            Ok(probe) if !shape_files(self.path())?.is_empty() => {
                faults.extend(probe.mapper().err().map(|error| (Setup::Shapes, error)));
            }
            Ok(_) => {}
        }
        Ok(faults)
    }

    /// Differs whenever one of the operator's files does.
    pub(crate) fn setup_digest(&self) -> Result<u64> {
        let add = |digest, file: &PathBuf| {
            let content = fs::read(file).unwrap_or_else(|error| error.to_string().into_bytes());
            xxh3_64_with_seed(
                &content,
                xxh3_64_with_seed(file.as_os_str().as_encoded_bytes(), digest),
            )
        };
        Ok(operators_files(self.path())?.iter().fold(0, add))
    }
}
