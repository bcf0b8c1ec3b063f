//! How far an engine has come. It holds positions, IRIs and hashes, and no name.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::difference::Statements;
use super::error::{Error, Result};
use super::statement::root_of;
use crate::rdf::{self, Iris};
use crate::store::{self, AtPath, Stamp, View};

const WITNESSES: usize = 32;
/// A long round keeps its first and its last ones, so that earlier rounds keep theirs.
const WITNESSES_OF_A_ROUND: usize = 6;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct State {
    /// The engine has every change up to this one, apart from the work that is due.
    pub position: u64,
    /// The newest of our states of which it may hold anything, and a hash of that state's last change.
    reach: (Stamp, u64),
    /// A hash of what decides the vocabulary.
    release: u64,
    pub vocabulary_is_due: bool,
    pub pass: Option<Pass>,
    pub count_is_due: bool,
    /// No pass over all entities can mend more.
    pub is_compared: bool,
    /// The codes that were described, so that one which goes out of use can be taken out.
    pub terms: BTreeSet<String>,
    /// Oldest first.
    pub witnesses: Vec<Witness>,
}

/// Work on all entities.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Pass {
    pub done: u64,
    /// The graph was empty, so there is nothing to compare with.
    pub only_adds: bool,
}

/// A document as the engine gave it back after a write. An engine loses its last writes first, so
/// while it has these, it has those before them.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Witness {
    pub root: String,
    hash: u64,
}

impl Witness {
    pub(super) fn of(root: &str, theirs: &Statements, iris: &Iris) -> Self {
        let own = theirs.iter().filter(|it| root_of(&it.subject, iris) == root);
        let hash = own.map(|it| xxh3_64(it.line().as_bytes())).fold(0, u64::wrapping_add);
        Self { root: root.into(), hash }
    }

    pub(super) fn holds_in(&self, theirs: &Statements, iris: &Iris) -> bool {
        *self == Self::of(&self.root, theirs, iris)
    }
}

impl State {
    /// For an engine that is said to have our graph as it was at a position.
    pub(super) fn at(position: u64, view: &View) -> Result<Self> {
        Ok(Self {
            position,
            reach: reach(view, view.stamp())?,
            release: release(view.iris()),
            vocabulary_is_due: true,
            pass: None,
            count_is_due: true,
            is_compared: false,
            terms: BTreeSet::new(),
            witnesses: Vec::new(),
        })
    }

    pub(super) fn with_pass(view: &View, only_adds: bool) -> Result<Self> {
        let pass = Some(Pass { done: 0, only_adds });
        Ok(Self { pass, is_compared: !only_adds, ..Self::at(view.stamp().position, view)? })
    }

    pub(super) fn compare_all(&mut self, view: &View) -> Result<()> {
        let (terms, witnesses) = (self.terms.clone(), self.witnesses.clone());
        *self = Self { terms, witnesses, ..Self::with_pass(view, false)? };
        Ok(())
    }

    /// Must come before anything of `view` is sent. If the change log cannot tell what differs,
    /// it starts a comparison and says why.
    pub(super) fn follow(&mut self, view: &View) -> Result<Option<&'static str>> {
        let reason = if reach(view, self.reach.0)? != self.reach {
            "the data directory has been restored or replaced"
        } else if self.release != release(view.iris()) {
            "the release or the namespace has changed"
        } else {
            // After an erasure, make sure that nothing at all is left over.
            self.count_is_due |= self.reach.0.generation != view.stamp().generation;
            self.reach = reach(view, view.stamp())?;
            return Ok(None);
        };
        self.compare_all(view).map(|()| Some(reason))
    }

    /// `in_round` counts the witnesses that this round has added.
    pub(super) fn add_witness(&mut self, witness: Witness, in_round: &mut usize, iris: &Iris) {
        self.witnesses.retain(|old| old.root != witness.root);
        self.witnesses.push(witness);
        *in_round += 1;
        let first_spare = if *in_round > WITNESSES_OF_A_ROUND {
            self.witnesses.len().saturating_sub(WITNESSES_OF_A_ROUND - 2).max(2) - 1
        } else if self.witnesses.len() > WITNESSES {
            0
        } else {
            return;
        };
        // The ontology stays, since an emptied graph agrees with the witness of a deletion.
        let older = self.witnesses[..self.witnesses.len() - 1].iter().enumerate();
        let mut spare =
            older.skip(first_spare).filter(|(_, it)| it.root != rdf::ontology_iri(iris));
        if let Some((at, _)) = spare.next() {
            self.witnesses.remove(at);
        }
    }
}

fn reach(view: &View, stamp: Stamp) -> Result<(Stamp, u64)> {
    let change = view.changes(stamp.position.saturating_sub(1), 1)?.pop();
    let words = change.map(|it| format!("{} {:?} {}", it.position, it.document, it.at));
    Ok((stamp, xxh3_64(words.unwrap_or_default().as_bytes())))
}

fn release(iris: &Iris) -> u64 {
    xxh3_64([env!("NOMINA_MAPPING"), iris.base(), iris.namespace()].join(" ").as_bytes())
}

/// The file of one target's state, which one process has at a time.
pub(super) struct StateFile {
    path: PathBuf,
    target: String,
    saved: Option<State>,
    _claim: File,
}

impl StateFile {
    pub(super) fn open(path: PathBuf, target: String) -> Result<Self> {
        let lock = path.with_added_extension("lock");
        path.parent().map_or(Ok(()), fs::create_dir_all).at(&path)?;
        let claim = File::create(&lock).at(&lock)?;
        match claim.try_lock() {
            Err(TryLockError::WouldBlock) => {
                return Err(Error::Refusal(
                    "another `nomina sync` is at work on this graph".into(),
                ));
            }
            locked => locked.map_err(Into::into).at(&lock)?,
        }
        // Without a state the graph is compared, so a damaged one loses nothing.
        let read = fs::read(&path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        let saved = read.filter(|(of, _): &(String, State)| *of == target).map(|(_, state)| state);
        Ok(Self { path, target, saved, _claim: claim })
    }

    pub(super) fn saved(&self) -> Option<&State> {
        self.saved.as_ref()
    }

    pub(super) fn save(&mut self, state: &State) -> Result<()> {
        if self.saved() == Some(state) {
            return Ok(());
        }
        let draft = self.path.with_added_extension("tmp");
        let write = || {
            let mut file = File::create(&draft)?;
            file.write_all(&serde_json::to_vec(&(&self.target, state))?)?;
            file.sync_all()?;
            fs::rename(&draft, &self.path)
        };
        write().at(&self.path)?;
        self.saved = Some(state.clone());
        Ok(())
    }

    pub(super) fn forget(&mut self) -> Result<()> {
        self.saved = None;
        Ok(store::remove(&self.path)?)
    }
}
