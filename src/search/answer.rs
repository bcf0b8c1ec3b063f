//! What a search gives.

use serde::Serialize;

use super::facets::Breakdown;
use super::index::Hit;
use super::rank::Loosening;
use super::sketch::Sketch;

#[derive(Clone, Debug, Default)]
pub struct Results {
    /// Entities found, with parallel records counted once.
    pub total: usize,
    pub hits: Vec<Hit>,
}

/// [`Results`], with all that a person needs to judge them.
#[derive(Debug, Default)]
pub(crate) struct Answer {
    pub total: usize,
    pub hits: Vec<Answered>,
    /// How the best hit was found, or else the best that lacks a typed word in its name.
    pub loosened: Option<Loosened>,
    pub counts: Option<Breakdown>,
}

#[derive(Debug)]
pub(crate) struct Answered {
    pub hit: Hit,
    /// It was found by a number that is not its own.
    pub is_cancelled: bool,
    pub loosened: Option<Loosened>,
    pub sketch: Sketch,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Loosened {
    pub how: Loosening,
    /// The words that were left out, as they were typed.
    pub without: Vec<String>,
}

impl Answered {
    /// What the matched text is to the entity.
    pub(crate) fn matched_kind(&self) -> &'static str {
        if self.is_cancelled { "cancelled" } else { self.hit.kind.into() }
    }
}
