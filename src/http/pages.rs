//! HTML for people.

use askama::filters::{Html, escape};
use oxigraph::model::Triple;

use super::Problem;
use super::entity::Asked;
use super::representation::{Format, Representation};
use crate::store::Version;

/// The page of an entity in any standing, or of one of its past versions.
pub(super) fn entity(
    asked: &Asked<'_>,
    triples: &[Triple],
    _past: Option<Version>,
) -> Result<Representation, Problem> {
    Ok(listing(asked.address.as_str(), triples))
}

/// A plain page of triples.
pub(super) fn listing(title: &str, triples: &[Triple]) -> Representation {
    let lines: String = triples.iter().map(|triple| format!("{triple}\n")).collect();
    let (Ok(title), Ok(lines)) = (escape(title, Html), escape(&lines, Html));
    Representation::new(
        Format::Html.content_type(),
        format!("<!doctype html><title>{title}</title><pre>{lines}</pre>"),
    )
}
