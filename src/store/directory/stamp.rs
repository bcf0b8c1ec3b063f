//! Names a state of the database.

use std::fmt;
use std::str::FromStr;

use rusqlite::Connection;
use serde::{Deserialize, Serialize};

use super::schema::{self, Meta, value};
use crate::store::Result;

/// A state of the database. An index of another generation is made again from nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Stamp {
    pub generation: u64,
    /// The number of the last change.
    pub position: u64,
}

impl Stamp {
    pub(in crate::store) fn read(db: &Connection) -> Result<Self> {
        let generation: i64 = schema::meta(db, Meta::Generation)?.unwrap_or_default();
        let position: Option<i64> =
            value(db, "SELECT coalesce(max(position), 0) FROM changes", [])?;
        Ok(Self {
            generation: generation.cast_unsigned(),
            position: position.unwrap_or_default().cast_unsigned(),
        })
    }

    /// Whether applying later changes can bring an index at this stamp to `later`.
    pub fn leads_to(self, later: Self) -> bool {
        self.generation == later.generation && self.position <= later.position
    }
}

/// The form used in folder names.
impl fmt::Display for Stamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:012x}-{}", self.generation, self.position)
    }
}

impl FromStr for Stamp {
    type Err = std::num::ParseIntError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let (generation, position) = name.split_once('-').unwrap_or((name, ""));
        Ok(Self { generation: u64::from_str_radix(generation, 16)?, position: position.parse()? })
    }
}
