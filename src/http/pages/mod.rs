//! HTML for people. Each page is a template under `templates/` and the struct that fills it.

mod assets;
mod browse;
mod editor;
mod entity;
mod error;
mod finding;
mod locale;
mod menus;
mod phrase;
mod picture;
mod visit;
mod vocabulary;

pub(super) use assets::routes;
pub(super) use browse::browse;
pub(super) use editor::{EDITOR_ROWS, editor};
pub(super) use entity::entity;
pub(super) use error::explain_problems;
pub(super) use finding::{home, results};
pub(super) use visit::Visit;
pub(super) use vocabulary::{ontology, shapes, terms};
