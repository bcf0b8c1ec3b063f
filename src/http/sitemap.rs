//! `/robots.txt` and the sitemaps, which list the page of every live entity.

use std::sync::Arc;

use axum::Router;
use axum::extract::{Path, State};
use axum::http::HeaderMap;
use axum::response::Response;
use axum::routing::get;
use quick_xml::escape::escape;

use super::representation::Representation;
use super::{Origin, Problem, Site};

/// The protocol allows 50,000.
const ADDRESSES_A_MAP: u32 = 10_000;

pub(super) fn routes() -> Router<Arc<Site>> {
    Router::new()
        .route("/robots.txt", get(robots))
        .route("/sitemap.xml", get(index))
        .route("/sitemap-{name}", get(part))
}

async fn robots(State(site): State<Arc<Site>>, origin: Origin) -> String {
    let endless: String = ["sparql?", "search?", "doc/*?version="]
        .iter()
        .map(|route| format!("Disallow: {}\n", site.href(route)))
        .collect();
    format!("User-agent: *\n{endless}\nSitemap: {}\n", origin.url("sitemap.xml"))
}

async fn index(
    State(site): State<Arc<Site>>,
    origin: Origin,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    let parts = site.read(|_, view| Ok(view.addresses()?.div_ceil(ADDRESSES_A_MAP.into()))).await?;
    let entries = (1..=parts).map(|part| {
        format!(
            "<sitemap><loc>{}</loc></sitemap>\n",
            escape(origin.url(&format!("sitemap-{part}.xml")))
        )
    });
    Ok(xml("sitemapindex", &entries.collect::<String>()).answer(&headers))
}

async fn part(
    State(site): State<Arc<Site>>,
    origin: Origin,
    Path(name): Path<String>,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    site.read(move |_, view| {
        let addresses = view.addresses()?;
        let number = name.strip_suffix(".xml").and_then(|number| number.parse::<u32>().ok());
        let skip = number.and_then(|number| number.checked_sub(1)?.checked_mul(ADDRESSES_A_MAP));
        let skip = skip
            .filter(|skip| u64::from(*skip) < addresses)
            .ok_or_else(|| Problem::not_found("There is no such sitemap."))?;
        let mut entries = String::new();
        for address in view.live_among(skip, ADDRESSES_A_MAP)? {
            let location = escape(origin.url(&format!("doc/{address}")));
            let modified = view
                .modified(&address)?
                .map(|at| format!("<lastmod>{at}</lastmod>"))
                .unwrap_or_default();
            entries += &format!("<url><loc>{location}</loc>{modified}</url>\n");
        }
        Ok(xml("urlset", &entries).answer(&headers))
    })
    .await
}

fn xml(root: &str, entries: &str) -> Representation {
    let namespace = "http://www.sitemaps.org/schemas/sitemap/0.9";
    let body = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<{root} xmlns=\"{namespace}\">\n{entries}</{root}>\n"
    );
    Representation::new("application/xml", body)
}
