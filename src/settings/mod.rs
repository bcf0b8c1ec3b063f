//! `nomina.toml`: what an operator can set. Every setting has a default, and an unknown one is an
//! error, so that a misspelt policy cannot pass unnoticed.

mod catalogue;
mod collation;
mod harvest;
mod notice;
mod sparql;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::Deserialize;

use crate::marc;
use crate::rdf::Policy;
pub use catalogue::Catalogue;
pub use collation::{BadCollation, Collation};
pub use harvest::Harvest;
pub use notice::PrivacyNotice;
pub use sparql::QueryLimits;

/// The settings file's name in a data directory.
pub const FILE_NAME: &str = "nomina.toml";

/// What a new data directory starts with: every setting, commented out at its default.
pub const TEMPLATE: &str = include_str!("template.toml");

/// A settings file that cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum SettingsError {
    #[error("cannot read {path}: {1}", path = .0.display())]
    Io(PathBuf, io::Error),
    #[error("{path}: {}", without_passwords(.1), path = .0.display())]
    Syntax(PathBuf, Box<toml::de::Error>),
}

/// The error quotes its line, which may be the address of a harvest.
fn without_passwords(error: &toml::de::Error) -> String {
    let hide = |line: &str| {
        let (scheme, rest) = line.split_once("://")?;
        Some(format!("{scheme}://…@{}", rest.rsplit_once('@')?.1))
    };
    error.to_string().split_inclusive('\n').map(|line| hide(line).unwrap_or(line.into())).collect()
}

/// All settings.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub title: Option<String>,
    pub description: Option<String>,
    pub publisher: Option<String>,
    /// The address of the data's licence, or its name.
    #[serde(alias = "license")]
    pub licence: Option<String>,
    /// The vocabulary's namespace, where a consortium shares one.
    pub namespace: Option<String>,
    /// The language whose alphabet orders the A to Z list.
    pub collation: Collation,
    pub policy: Policy,
    pub input: InputLimits,
    pub sparql: QueryLimits,
    pub reconcile: ReconcileLimits,
    /// Who answers for the site: an e-mail address, or the address of a page.
    pub contact: Option<String>,
    pub harvest: Vec<Harvest>,
    pub privacy_notice: Option<PrivacyNotice>,
    pub catalogue: Catalogue,
}

/// The most that one request to the reconciliation service may ask for.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ReconcileLimits {
    pub queries: NonZeroUsize,
    /// Of a data extension.
    pub ids: usize,
    pub properties: usize,
}

impl Default for ReconcileLimits {
    fn default() -> Self {
        Self { queries: const { NonZeroUsize::new(50).unwrap() }, ids: 1000, properties: 100 }
    }
}

/// The most that a reader accepts.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct InputLimits {
    pub record_bytes: usize,
    pub field_bytes: usize,
    pub xml_depth: usize,
}

impl Default for InputLimits {
    fn default() -> Self {
        let marc::Limits { record_bytes, field_bytes, xml_depth } = marc::Limits::default();
        Self { record_bytes, field_bytes, xml_depth }
    }
}

impl From<InputLimits> for marc::Limits {
    fn from(InputLimits { record_bytes, field_bytes, xml_depth }: InputLimits) -> Self {
        Self { record_bytes, field_bytes, xml_depth }
    }
}

impl Settings {
    /// Reads a settings file.
    pub fn load(path: &Path) -> Result<Self, SettingsError> {
        let text =
            fs::read_to_string(path).map_err(|error| SettingsError::Io(path.into(), error))?;
        toml::from_str(text.trim_start_matches('\u{feff}'))
            .map_err(|error| SettingsError::Syntax(path.into(), Box::new(error)))
    }

    /// The settings of a data directory, or the defaults if it has no such file.
    pub fn of_directory(directory: &Path) -> Result<Self, SettingsError> {
        match Self::load(&directory.join(FILE_NAME)) {
            Err(SettingsError::Io(_, error)) if error.kind() == io::ErrorKind::NotFound => {
                Ok(Self::default())
            }
            loaded => loaded,
        }
    }

    /// The dataset's title.
    pub fn title(&self) -> &str {
        self.title.as_deref().unwrap_or("Nomina")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_template_shows_the_defaults() {
        let tables = &TEMPLATE[TEMPLATE.find("# [").unwrap()..];
        let uncommented: String = tables
            .lines()
            .filter_map(|line| line.strip_prefix("# "))
            .map(|line| format!("{line}\n"))
            .collect();
        assert_eq!(toml::from_str::<Settings>(&uncommented).unwrap(), Settings::default());
    }

    #[test]
    fn a_misspelt_policy_is_an_error() {
        assert!(toml::from_str::<Settings>("[policy]\npublish = ['birthday']").is_err());
        assert!(toml::from_str::<Settings>("[polcy]").is_err());
    }
}
