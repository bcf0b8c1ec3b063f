//! The pages that lead to entities: home, search and the A to Z list.

use crate::http::representation::Representation;
use askama::Template;
use unicode_script::UnicodeScript;

use super::Visit;
use super::phrase::{Choice, Pager, Phrase};
use crate::frad::{Attribute, Code, EntityClass};
use crate::rdf::{self, Nodes};
use crate::search::{self, Facets, Hit, Listing, NameKind, Request, Results};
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
    let figure = |(&class, &count): (&EntityClass, &u64)| {
        let (name, path) = (
            <&str>::from(class),
            if class == EntityClass::Manifestation { "search" } else { "browse" },
        );
        Figure {
            count: visit.locale.number(count as usize),
            label: match count {
                1 => visit.locale.term(name).to_owned(),
                _ => visit.t(&format!("all-{name}")).to_owned(),
            },
            href: visit.href_with(path, [("kind", name)]),
        }
    };
    let figures = counts.live.iter().map(figure).collect();
    visit.render(&HomePage { visit, letters: letter_links(visit, letters), figures })
}

/// One row for each script.
fn letter_links(visit: &Visit, letters: &[String]) -> Vec<Vec<Phrase>> {
    let link = |letter: &String| {
        let kind = visit.parameter("kind").map(|kind| ("kind", kind));
        let href = visit.href_with(
            "browse",
            [("from", letter.as_str())].into_iter().chain(kind).collect::<Vec<_>>(),
        );
        Phrase {
            is_current: visit.parameter("from") == Some(letter),
            ..Phrase::plain(letter).to(href)
        }
    };
    let script = |letter: &String| letter.chars().next().map(|c| c.script());
    let alphabets = letters.chunk_by(|one, other| script(one) == script(other));
    alphabets.map(|alphabet| alphabet.iter().map(link).collect()).collect()
}

fn choice(visit: &Visit, parameter: &str, value: &str, label: String) -> Choice {
    let is_chosen =
        visit.parameter(parameter).is_some_and(|chosen| chosen.eq_ignore_ascii_case(value));
    Choice { value: value.to_owned(), label, is_chosen }
}

fn kinds<'a>(visit: &Visit, classes: impl Iterator<Item = &'a EntityClass>) -> Vec<Choice> {
    classes
        .map(<&str>::from)
        .map(|name| choice(visit, "kind", name, visit.t(&format!("all-{name}")).to_owned()))
        .collect()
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

#[derive(Template)]
#[template(path = "browse.html")]
struct BrowsePage<'a> {
    visit: &'a Visit,
    letters: Vec<Vec<Phrase>>,
    kinds: Vec<Choice>,
    /// A heading, or a name and the heading that it refers to.
    entries: Vec<(Phrase, Option<(&'static str, Phrase)>)>,
    pager: Pager,
}

pub(in crate::http) fn browse(
    visit: &Visit,
    listing: Listing,
    counts: &Counts,
    letters: &[String],
) -> Representation {
    let entry = |hit: Hit| {
        let page = visit.page_of(&hit.address);
        let see = if hit.kind == NameKind::Related { "see-also" } else { "see" };
        match hit.kind == NameKind::Authorized || hit.matched == hit.label {
            true => (Phrase::from(hit.matched).to(page), None),
            false => (hit.matched.into(), Some((see, Phrase::from(hit.label).to(page)))),
        }
    };
    let turn = |after: &str, before: &str| {
        visit.here_with(&[("from", ""), ("after", after), ("before", before)])
    };
    let pager = Pager {
        previous: listing.previous.map(|mark| turn("", &mark.to_string())),
        next: listing.next.map(|mark| turn(&mark.to_string(), "")),
        range: None,
    };
    let kinds =
        kinds(visit, counts.live.keys().filter(|class| **class != EntityClass::Manifestation));
    let entries = listing.entries.into_iter().map(entry).collect();
    visit.render(&BrowsePage {
        visit,
        letters: letter_links(visit, letters),
        kinds,
        entries,
        pager,
    })
}
