//! A request about one entity.

use axum::http::{HeaderMap, Uri};

use super::{Problem, Site};
use crate::rdf::Address;
use crate::store::{Standing, View};

/// A request for something about one entity.
pub(super) struct Asked<'a> {
    pub(super) site: &'a Site,
    pub(super) view: &'a View,
    pub(super) uri: &'a Uri,
    pub(super) headers: &'a HeaderMap,
    pub(super) address: Address,
    pub(super) standing: Standing,
}

/// The address in a path such as `/doc/auth/1`, and what it answers.
pub(super) fn locate(view: &View, path: &str) -> Result<(Address, Standing), Problem> {
    let unknown = || Problem::not_found("No record has ever been published under this number.");
    let address = path.splitn(3, '/').nth(2).and_then(Address::parse).ok_or_else(unknown)?;
    match view.standing(&address)? {
        Standing::Unknown => Err(unknown()),
        standing => Ok((address, standing)),
    }
}
