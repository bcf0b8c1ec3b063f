//! The index's files: `search/current` names the folder in use and says what it holds.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::settings::Collation;
use crate::store::{Directory, Stamp};

/// Raised whenever fields, keys or ranking data change, so that the index is made again.
const FORMAT: u32 = 1;
const CURRENT: &str = "current";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Current {
    format: u32,
    collation: Collation,
    pub folder: String,
    pub stamp: Stamp,
}

/// The last change that the index has applied; `None` if it has to be made from nothing.
pub fn stamp(directory: &Directory) -> Option<Stamp> {
    Current::to_update(directory).map(|current| current.stamp)
}

pub(super) fn root(directory: &Directory) -> PathBuf {
    directory.path().join("search")
}

impl Current {
    pub(super) fn new(directory: &Directory, folder: String, stamp: Stamp) -> Self {
        Self { format: FORMAT, collation: directory.settings().collation.clone(), folder, stamp }
    }

    /// The index that can be read.
    pub(super) fn read(directory: &Directory) -> Option<Self> {
        let current: Self =
            serde_json::from_slice(&fs::read(root(directory).join(CURRENT)).ok()?).ok()?;
        (current.format == FORMAT).then_some(current)
    }

    /// The index, if changes can be added to it.
    pub(super) fn to_update(directory: &Directory) -> Option<Self> {
        Self::read(directory).filter(|current| {
            current.collation == directory.settings().collation
                && current.path(directory).join("meta.json").is_file()
        })
    }

    pub(super) fn collation(&self) -> &Collation {
        &self.collation
    }

    pub(super) fn path(&self, directory: &Directory) -> PathBuf {
        root(directory).join(&self.folder)
    }

    /// Makes this the index in use.
    pub(super) fn publish(&self, directory: &Directory) -> io::Result<()> {
        let next = root(directory).join("next");
        let mut file = fs::File::create(&next)?;
        file.write_all(&serde_json::to_vec(self)?)?;
        file.sync_all()?;
        fs::rename(next, root(directory).join(CURRENT))
    }

    /// Deletes every other index, whole or half made: an erased name may be in them.
    pub(super) fn remove_others(&self, directory: &Directory) -> io::Result<()> {
        for entry in fs::read_dir(root(directory))? {
            let entry = entry?;
            if entry.file_type()?.is_dir() && entry.file_name() != *self.folder {
                fs::remove_dir_all(entry.path())?;
            }
        }
        Ok(())
    }
}
