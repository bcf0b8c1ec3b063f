//! The pages that lead to entities: home and search.

use crate::http::representation::Representation;
use askama::Template;

use super::Visit;
use super::menus::{choice, kinds, letter_links};
use super::phrase::{Choice, Pager, Phrase};
use crate::frad::{Attribute, Code, EntityClass};
use crate::rdf::{self, Nodes};
use crate::search::{self, Facets, Hit, NameKind, Request, Results};
use crate::store::{self, Counts, View};

#[derive(Template)]
#[template(path = "home.html")]
struct HomePage<'a> {
    visit: &'a Visit,
    letters: Vec<Vec<Phrase>>,
    figures: Vec<Figure>,
}

struct Figure {
    count: String,
    label: String,
    href: String,
}

pub(in crate::http) fn home(visit: &Visit, counts: &Counts, letters: &[String]) -> Representation {
    let figure = |&class: &EntityClass| {
        let count = counts.of_class(class);
        // The A to Z list has neither publications nor performances.
        let is_unlisted = matches!(class, EntityClass::Manifestation | EntityClass::Expression);
        let (name, path) = (<&str>::from(class), if is_unlisted { "search" } else { "browse" });
        Figure {
            count: visit.locale.number(count as usize),
            label: match count {
                1 => visit.locale.term(name).to_owned(),
                _ => visit.t(&format!("all-{name}")).to_owned(),
            },
            href: visit.href_with(path, [("kind", name)]),
        }
    };
    let figures = counts.live.keys().map(figure).collect();
    visit.render(&HomePage { visit, letters: letter_links(visit, letters), figures })
}

fn codes(
    visit: &Visit,
    parameter: &str,
    values: &[String],
    code: impl Fn(&str) -> Code,
) -> Vec<Choice> {
    let mut choices: Vec<_> = values
        .iter()
        .map(|value| choice(visit, parameter, value, visit.locale.code(&code(value))))
        .collect();
    choices.sort_by_cached_key(|choice| search::fold(&choice.label));
    choices
}

#[derive(Template)]
#[template(path = "search.html")]
struct SearchPage<'a> {
    visit: &'a Visit,
    text: &'a str,
    has_asked: bool,
    total: usize,
    hits: Vec<Found>,
    pager: Pager,
    kinds: Vec<Choice>,
    countries: Vec<Choice>,
    languages: Vec<Choice>,
}

struct Found {
    entity: Phrase,
    summary: String,
    /// What the matched name is to the entity, unless it is the label.
    matched: Option<(String, Phrase)>,
}

pub(in crate::http) fn results(
    visit: &Visit,
    view: &View,
    (request, results): (&Request, Results),
    (counts, facets): (&Counts, &Facets),
) -> store::Result<Representation> {
    let Request { offset, limit, .. } = *request;
    let shown = offset.min(results.total)..offset.saturating_add(limit).min(results.total);
    let from = |offset: usize| visit.here_with(&[("offset", &offset.to_string())]);
    let pager = Pager {
        previous: (shown.start > 0).then(|| from(shown.start.saturating_sub(limit))),
        next: (shown.end < results.total).then(|| from(shown.end)),
        range: (!shown.is_empty()).then(|| visit.locale.range(&shown, results.total)),
    };
    Ok(visit.render(&SearchPage {
        visit,
        text: &request.text,
        has_asked: !(request.text.is_empty() && request.filters.is_empty()),
        total: results.total,
        hits: results
            .hits
            .into_iter()
            .map(|hit| found(visit, view, hit))
            .collect::<store::Result<_>>()?,
        pager,
        kinds: kinds(visit, counts.live.keys()),
        countries: codes(visit, "country", &facets.countries, rdf::country_of_alpha3),
        languages: codes(visit, "language", &facets.languages, |code| {
            Code::Language(code.to_owned())
        }),
    }))
}

/// A hit with enough beside it to tell it from its namesakes.
fn found(visit: &Visit, view: &View, hit: Hit) -> store::Result<Found> {
    const TELLING: [Attribute; 5] = [
        Attribute::Occupation,
        Attribute::StatementOfResponsibility,
        Attribute::Publisher,
        Attribute::PlaceOfBirth,
        Attribute::Country,
    ];
    let (triples, iri) = (view.own_triples(&hit.address)?, view.iris().entity(&hit.address));
    let nodes = Nodes::new(&triples, view.iris());
    let entity = nodes.get(iri.as_str());

    let kind = hit.class.map_or(visit.t("split"), |class| visit.locale.term(class.into()));
    let year = |year: Option<i32>| year.map(|year| visit.locale.year(year)).unwrap_or_default();
    let years = match entity.years() {
        [None, None] => None,
        [first, _] if hit.class == Some(EntityClass::Manifestation) => Some(year(first)),
        [first, last] => Some(format!("{}–{}", year(first), year(last))),
    };
    let years = years.filter(|_| {
        hit.class == Some(EntityClass::Manifestation) || !hit.label.value.contains(char::is_numeric)
    });
    let details = TELLING.into_iter().filter_map(|attribute| entity.values(attribute).next());
    let details = details.map(|term| super::entity::value(visit, term).text);
    let summary: Vec<String> = [kind.to_owned()].into_iter().chain(years).chain(details).collect();
    let matched = (hit.matched != hit.label || hit.kind == NameKind::Identifier).then(|| {
        (visit.t(&format!("matched-{}", <&str>::from(hit.kind))).to_owned(), hit.matched.into())
    });
    Ok(Found {
        entity: Phrase::from(hit.label).to(visit.page_of(&hit.address)),
        summary: summary.join(" · "),
        matched,
    })
}
