//! `/`, `/search` and `/browse`: the ways to a name.

use std::str::FromStr;
use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::{HeaderMap, Uri, header};
use axum::response::Response;
use axum::routing::get;

use super::pages::{self, Visit};
use super::representation::Representation;
use super::{Problem, Site, negotiate};
use crate::frad::EntityClass;
use crate::search::{self, Filters, Mark, Place, Request};

const JSON: &str = "application/json";
const HITS: usize = 20;
const MOST_HITS: usize = 200;
const ENTRIES: usize = 60;

pub(super) fn routes() -> Router<Arc<Site>> {
    Router::new().route("/", get(home)).route("/search", get(find)).route("/browse", get(browse))
}

impl From<search::Error> for Problem {
    fn from(error: search::Error) -> Self {
        Self::internal(error)
    }
}

async fn home(
    State(site): State<Arc<Site>>,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    site.read(move |site, view| {
        let visit = Visit::new(site, &uri, &headers);
        Ok(pages::home(&visit, &site.counts(view)?, &site.index.letters()?).answer(&headers))
    })
    .await
}

async fn find(
    State(site): State<Arc<Site>>,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    site.search(move |site, view| {
        let visit = Visit::new(site, &uri, &headers);
        let offers = [(JSON, false), ("text/html", true)];
        let is_page = match visit.parameter("format") {
            Some("json") => false,
            Some("html") => true,
            Some(_) => return Err(Problem::bad_request("The formats are json and html.")),
            None => negotiate(&headers, &offers)
                .ok_or_else(|| Problem::not_acceptable([JSON, "text/html"]))?,
        };
        if !site.index.exists()? {
            return Err(Problem::unavailable("The search index is still being built."));
        }
        let request = request(&visit)?;
        let results = site.index.search(view, &request)?;
        let reply = if is_page {
            pages::results(
                &visit,
                view,
                (&request, results),
                (&site.counts(view)?, &site.index.facets()?),
            )?
        } else {
            Representation::new(JSON, format!("{}\n", results.to_json(view.iris())))
        };
        Ok(reply.header(header::VARY, "Accept").answer(&headers))
    })
    .await
}

async fn browse(
    State(site): State<Arc<Site>>,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    site.search(move |site, view| {
        let visit = Visit::new(site, &uri, &headers);
        let mark = |text| {
            Mark::parse(text).ok_or_else(|| Problem::bad_request("The list has no such page."))
        };
        let place = match (visit.parameter("after"), visit.parameter("before")) {
            (Some(after), _) => Place::After(mark(after)?),
            (_, Some(before)) => Place::Before(mark(before)?),
            _ => Place::From(visit.parameter("from").unwrap_or(visit.first_letter()).to_owned()),
        };
        let classes = classes(&visit)?;
        let list = |place: &Place| site.index.browse_with_referrals(view, place, &classes, ENTRIES);
        let mut listing = list(&place)?;
        // The file may have nothing in the alphabet of the page.
        let is_opening = matches!(place, Place::From(_)) && visit.parameter("from").is_none();
        if is_opening && listing.0.entries.is_empty() {
            listing = list(&Place::From(String::new()))?;
        }
        Ok(pages::browse(&visit, listing, &site.counts(view)?, &site.index.letters()?)
            .answer(&headers))
    })
    .await
}

fn request(visit: &Visit) -> Result<Request, Problem> {
    let text = |name| visit.parameter(name).map(str::to_owned);
    let filters = Filters {
        classes: classes(visit)?,
        country: text("country"),
        language: text("language"),
        from: number(visit, "from")?,
        to: number(visit, "to")?,
    };
    let (offset, limit) =
        (number(visit, "offset")?.unwrap_or(0), number(visit, "limit")?.unwrap_or(HITS));
    Ok(Request {
        text: text("q").unwrap_or_default(),
        filters,
        offset,
        limit: limit.clamp(1, MOST_HITS),
    })
}

fn classes(visit: &Visit) -> Result<Vec<EntityClass>, Problem> {
    let kinds = visit.parameter("kind").into_iter().flat_map(|kinds| kinds.split(','));
    kinds.map(|kind| search::class_named(kind).map_err(Problem::bad_request)).collect()
}

fn number<T: FromStr>(visit: &Visit, name: &str) -> Result<Option<T>, Problem> {
    let parsed = visit.parameter(name).map(|value| value.trim().parse()).transpose();
    parsed
        .map_err(|_| Problem::bad_request(format!("The parameter {name} must be a whole number.")))
}
