//! `/privacy`: what is published about living persons, and how they can have it changed.

use std::sync::Arc;

use askama::Template;
use axum::extract::State;
use axum::http::{HeaderMap, Uri};
use axum::response::{IntoResponse, Redirect, Response};
use iri_string::types::IriStr;

use super::Visit;
use super::phrase::Phrase;
use crate::http::Site;
use crate::rdf::Private;

#[derive(Template)]
#[template(path = "privacy.html")]
struct PrivacyPage<'a> {
    visit: &'a Visit,
    /// The paragraphs of the library's own notice, if it has one.
    own_notice: Vec<Phrase>,
    published: Vec<Phrase>,
    withheld: Vec<Phrase>,
}

/// Each kind of private data, with its key in the locale.
const KINDS: [(Private, &str); 8] = [
    (Private::Birthdays, "private-birthdays"),
    (Private::Gender, "private-gender"),
    (Private::Addresses, "private-addresses"),
    (Private::Biographies, "private-biographies"),
    (Private::SourceInformation, "private-source-information"),
    (Private::CataloguerNotes, "private-cataloguer-notes"),
    (Private::LocalFields, "private-local-fields"),
    (Private::AccessDetails, "private-access-details"),
];

pub(super) async fn privacy(
    State(site): State<Arc<Site>>,
    uri: Uri,
    headers: HeaderMap,
) -> Response {
    let visit = &Visit::new(&site, &uri, &headers);
    let settings = visit.settings();
    let notice = settings.privacy_notice.as_ref().and_then(|it| it.nearest(visit.locale.tag));
    let (language, text) = notice.unwrap_or_default();
    if let Some(page) = visit.link(text).and(IriStr::new(text).ok()) {
        return Redirect::to(&page.encode_to_uri().to_string()).into_response();
    }
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let paragraph = |lines: &[&str]| Phrase {
        lang: language.map(str::to_owned),
        ..Phrase::plain(lines.join(" "))
    };
    let paragraphs = lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty());
    let kinds = |is_published| {
        let kinds = KINDS.iter();
        let kinds =
            kinds.filter(|(kind, _)| settings.policy.publish.contains(kind) == is_published);
        kinds.map(|(_, key)| Phrase::plain(visit.t(key))).collect()
    };
    let page = PrivacyPage {
        visit,
        own_notice: paragraphs.map(paragraph).collect(),
        published: kinds(true),
        withheld: kinds(false),
    };
    visit.render(&page).answer(&headers)
}
