//! Ordinary days: deletions, slips, changes of system, erasures, and taking things back.

mod deletions;
mod erasure;
mod guards;
mod migration;
mod order;
mod restoring;
mod setup;
mod size;
mod systems;
mod undo;

use nomina::rdf::Address;
use nomina::store::{Directory, Standing};

use crate::support::Library;

/// A MARC 21 record as line text. `status` is leader/05.
fn marc21(number: impl std::fmt::Display, status: char, fields: &str) -> String {
    format!("LDR 00000{status}z##a2200000n##4500\n001 {number}\n{fields}\n\n")
}

/// `name` is `7` or `bib/7`.
fn address(name: &str) -> Address {
    Address::parse(&format!("auth/{name}")).unwrap()
}

impl Library {
    fn standing(&self, name: &str) -> Standing {
        Directory::open(self.data()).unwrap().view().unwrap().standing(&address(name)).unwrap()
    }

    /// Empty if it has none.
    fn label(&self, name: &str) -> String {
        let view = Directory::open(self.data()).unwrap().view().unwrap();
        view.label(&address(name)).unwrap().map(|label| label.value).unwrap_or_default()
    }

    fn position(&self) -> u64 {
        Directory::open(self.data()).unwrap().view().unwrap().stamp().position
    }

    /// Every stored version of a record.
    fn history(&self, name: &str) -> String {
        self.run(&["history", name, "--undone"]).exits(0).stdout
    }

    fn publishes(&self, text: &str) -> bool {
        self.triples().iter().any(|triple| triple.contains(text))
    }

    fn align(&self, name: &str, target: &str) {
        let table = self.file(format!("entity,target,decision\n{name},{target},accept\n"));
        self.run(&["align", "apply", table.to_str().unwrap()]).exits(0);
    }
}
