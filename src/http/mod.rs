//! The web server: one file for each group of routes, and none with logic of its own.

mod api;
mod asked;
mod browser;
mod changes;
mod compression;
mod conditions;
mod connections;
mod download;
mod dumps;
mod entity;
mod health;
mod links;
mod lookup;
mod memento;
mod metrics;
mod negotiation;
mod origin;
mod pages;
mod problem;
mod reconcile;
mod representation;
mod schedule;
mod search;
mod server;
mod setup;
mod site;
mod sitemap;
mod sparql;
mod upkeep;
mod variant;
mod vocabulary;
mod void;
mod watch;

use std::sync::Arc;

use axum::Router;

use negotiation::negotiate;
use origin::Origin;
use problem::Problem;
pub use server::serve;
use site::Site;

fn routes() -> Router<Arc<Site>> {
    Router::new()
        .merge(api::routes())
        .merge(changes::routes())
        .merge(dumps::routes())
        .merge(entity::routes())
        .merge(health::routes())
        .merge(lookup::routes())
        .merge(memento::routes())
        .merge(metrics::routes())
        .merge(pages::routes())
        .merge(search::routes())
        .merge(reconcile::routes())
        .merge(sitemap::routes())
        .merge(sparql::routes())
        .merge(vocabulary::routes())
        .merge(void::routes())
}
