//! HTML for people. Each page is a template under `templates/` and the struct that fills it.

mod api;
mod assets;
mod browse;
mod changes;
mod choices;
mod dumps;
mod editor;
mod entity;
mod error;
mod finding;
mod home;
mod locale;
mod menus;
mod phrase;
mod picture;
mod privacy;
mod visit;
mod vocabulary;

use std::sync::Arc;

use axum::Router;
use axum::routing::get;

pub(super) use api::api;
pub(super) use browse::browse;
pub(super) use changes::changes;
pub(super) use choices::choices;
pub(super) use dumps::dumps;
pub(super) use editor::{EDITOR_ROWS, address_of_query, editor};
pub(super) use entity::entity;
pub(super) use error::explain_problems;
pub(super) use finding::results;
pub(super) use home::home;
pub(super) use visit::Visit;
pub(super) use vocabulary::{ontology, shapes, terms};

/// What exists for people alone.
pub(super) fn routes() -> Router<Arc<super::Site>> {
    assets::routes().route("/privacy", get(privacy::privacy))
}
