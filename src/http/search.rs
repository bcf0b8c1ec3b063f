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
use crate::search::{self, Facet, Filters, Inquiry, Leniency, Mark, Place, Request};

const JSON: &str = "application/json";
const HITS: usize = 20;
const MOST_HITS: usize = 200;
const MOST_DOWNLOADED: usize = 10_000;
const ENTRIES: usize = 60;
const OFFERS: [(&str, Format); 3] =
    [(JSON, Format::Json), ("text/html", Format::Page), ("text/csv", Format::Csv)];

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Json,
    Page,
    Csv,
}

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
        let is_download = flag(&visit, "download")?.unwrap_or(false);
        let format = match visit.parameter("format") {
            Some("json") => Format::Json,
            Some("html") => Format::Page,
            Some("csv") => Format::Csv,
            Some(_) => return Err(Problem::bad_request("The formats are json, csv and html.")),
            None if is_download => Format::Csv,
            None => negotiate(&headers, &OFFERS)
                .ok_or_else(|| Problem::not_acceptable(OFFERS.map(|(name, _)| name)))?,
        };
        if !site.index.exists()? {
            return Err(Problem::unavailable("The search index is still being built."));
        }
        let is_download = is_download && format != Format::Page;
        let inquiry = inquiry(&visit, format, is_download)?;
        let answer = site.index.answer(view, &inquiry)?;
        let (mut reply, extension) = match format {
            Format::Page => (pages::results(&visit, &inquiry, answer, MOST_DOWNLOADED), "html"),
            Format::Json => {
                let json = serde_json::to_string(&answer.as_json(view.iris()));
                (Representation::new(JSON, json.map_err(Problem::internal)? + "\n"), "json")
            }
            Format::Csv => {
                let csv = answer.to_csv(view.iris()).map_err(Problem::internal)?;
                (Representation::new("text/csv; charset=utf-8", csv), "csv")
            }
        };
        if is_download {
            let file = format!("attachment; filename=\"search.{extension}\"");
            reply = reply.header(header::CONTENT_DISPOSITION, file);
        }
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

fn inquiry(visit: &Visit, format: Format, is_download: bool) -> Result<Inquiry, Problem> {
    let text = |name| visit.parameter(name).map(str::to_owned);
    let filters = Filters {
        classes: classes(visit)?,
        country: text("country"),
        language: text("language"),
        from: number(visit, "from")?,
        to: number(visit, "to")?,
    };
    let (usual, most) =
        if is_download { (MOST_DOWNLOADED, MOST_DOWNLOADED) } else { (HITS, MOST_HITS) };
    let request = Request {
        text: text("q").unwrap_or_default(),
        filters,
        offset: number(visit, "offset")?.unwrap_or(0),
        limit: number(visit, "limit")?.unwrap_or(usual).clamp(1, most),
    };
    let value = |facet: Facet| Some((facet, text(facet.into())?));
    Ok(Inquiry {
        request,
        values: [Facet::Occupation, Facet::Place].into_iter().filter_map(value).collect(),
        leniency: if flag(visit, "loosen")? == Some(false) {
            Leniency::Strict
        } else {
            Leniency::Loose
        },
        with_counts: format == Format::Page || flag(visit, "counts")?.unwrap_or(false),
    })
}

fn flag(visit: &Visit, name: &str) -> Result<Option<bool>, Problem> {
    let parsed = visit.parameter(name).map(str::parse).transpose();
    parsed.map_err(|_| Problem::bad_request(format!("The parameter {name} must be true or false.")))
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
