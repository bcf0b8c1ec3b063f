//! The search page: hits, and the filters that narrow them down.

use askama::Template;
use strum::IntoEnumIterator;

use super::Visit;
use super::phrase::{Pager, Phrase};
use crate::frad::Code;
use crate::http::representation::Representation;
use crate::rdf;
use crate::search::{Answer, Answered, Breakdown, Facet, Inquiry, Loosened, NameKind, Request};

/// A filter shows so many values, and folds the rest.
const UNFOLDED: usize = 6;

#[derive(Template)]
#[template(path = "search.html")]
struct SearchPage<'a> {
    visit: &'a Visit,
    text: &'a str,
    has_asked: bool,
    total: usize,
    /// How the search was loosened, and the link to the same search without that.
    notice: Option<(String, String)>,
    hits: Vec<Found>,
    pager: Pager,
    menus: Vec<Menu>,
    /// The same words without any filter, if there is one.
    unfiltered: Option<String>,
    downloads: [Phrase; 2],
    /// Said if a download has fewer hits than were found.
    download_limit: Option<String>,
}

struct Found {
    entity: Phrase,
    summary: Vec<Phrase>,
    /// Each with its caption: the name that matched, a publication, the words left out.
    remarks: Vec<(String, Phrase)>,
    note: Option<Phrase>,
}

struct Menu {
    parameter: &'static str,
    title: String,
    /// The parameter's value, its label, and the link that drops it.
    chosen: Option<(String, Phrase)>,
    /// Links, each with its count as a note.
    values: Vec<Phrase>,
    folded: Vec<Phrase>,
}

pub(in crate::http) fn results(
    visit: &Visit,
    inquiry: &Inquiry,
    Answer { total, hits, loosened, counts }: Answer,
    most_downloaded: usize,
) -> Representation {
    let Request { offset, limit, ref text, ref filters } = inquiry.request;
    let shown = offset.min(total)..offset.saturating_add(limit).min(total);
    let from = |offset: usize| visit.here_with(&[("offset", &offset.to_string())]);
    let pager = Pager {
        previous: (shown.start > 0).then(|| from(shown.start.saturating_sub(limit))),
        next: (shown.end < total).then(|| from(shown.end)),
        range: (!shown.is_empty()).then(|| visit.locale.range(&shown, total)),
    };
    let download = |format: &str| {
        let changes = [("offset", ""), ("limit", ""), ("format", format), ("download", "true")];
        Phrase::plain(format.to_uppercase()).to(visit.here_with(&changes))
    };
    let is_filtered = !filters.is_empty() || !inquiry.values.is_empty();
    let most = [("count", visit.locale.number(most_downloaded))];
    visit.render(&SearchPage {
        visit,
        text,
        has_asked: !inquiry.is_empty(),
        total,
        notice: loosened.map(|loosened| notice(visit, &loosened)),
        hits: hits.into_iter().map(|hit| found(visit, hit)).collect(),
        pager,
        menus: menus(visit, &counts.unwrap_or_default()),
        unfiltered: is_filtered.then(|| visit.href_with("search", [("q", text)])),
        downloads: ["csv", "json"].map(download),
        download_limit: (total > most_downloaded)
            .then(|| visit.locale.fill("download-first", most)),
    })
}

fn notice(visit: &Visit, Loosened { how, without }: &Loosened) -> (String, String) {
    let key = format!("loosened-{}", <&str>::from(how));
    let strictly = visit.here_with(&[("offset", ""), ("loosen", "false")]);
    (visit.locale.fill(&key, [("words", without.join(", "))]), strictly)
}

/// A hit with enough beside it to tell it from its namesakes.
fn found(visit: &Visit, answered: Answered) -> Found {
    let matched = visit.t(&format!("matched-{}", answered.matched_kind())).to_owned();
    let Answered { hit, loosened, sketch, .. } = answered;
    let kind = hit.class.map(|class| visit.locale.term(class.into()).to_owned());
    let dates = sketch.dates(&hit, |year| visit.locale.year(year));
    let country = sketch.values(Facet::Country).next().map(|it| label(visit, Facet::Country, it));
    let mut summary: Vec<_> =
        kind.into_iter().chain(dates).chain(sketch.facts()).chain(country).collect();
    let is_told = sketch.note.is_some() || sketch.source.is_some() || sketch.publications.is_some();
    if summary.len() < 2 && !is_told {
        summary.push(format!("{} {}", visit.locale.term("recordNumber"), hit.address.key().id));
    }

    let mut remarks = Vec::new();
    if hit.matched != hit.label || hit.kind == NameKind::Identifier {
        remarks.push((matched, hit.matched.into()));
    }
    if let Some((count, title)) = sketch.publications {
        let more = (count > 1)
            .then(|| visit.locale.fill("more", [("count", visit.locale.number(count - 1))]));
        let caption =
            if count > 1 { visit.t("all-Manifestation") } else { visit.t("found-publication") };
        remarks.push((caption.to_owned(), Phrase::from(title).noting(more)));
    }
    remarks.extend(
        sketch.source.map(|source| (visit.locale.term("hasSource").to_owned(), source.into())),
    );
    if let Some(Loosened { without, .. }) = loosened.filter(|it| !it.without.is_empty()) {
        remarks.push((visit.t("found-without").to_owned(), Phrase::plain(without.join(", "))));
    }
    Found {
        entity: Phrase::from(hit.label).to(visit.page_of(&hit.address)),
        summary: summary.into_iter().map(Phrase::plain).collect(),
        remarks,
        note: sketch.note.map(Phrase::from),
    }
}

fn label(visit: &Visit, facet: Facet, value: &str) -> String {
    match facet {
        Facet::Country => visit.locale.code(&rdf::country_of_alpha3(value)),
        Facet::Language => visit.locale.code(&Code::Language(value.to_lowercase())),
        Facet::Occupation | Facet::Place => value.to_owned(),
    }
}

fn menus(visit: &Visit, counts: &Breakdown) -> Vec<Menu> {
    let kinds = counts.kinds.iter().map(|(class, count)| (<&str>::from(class), *count));
    let kind = |names: &str| {
        let classes = names.split(',').filter_map(|name| crate::search::class_named(name).ok());
        let labels =
            classes.map(|class| visit.t(&format!("all-{}", <&str>::from(class))).to_owned());
        labels.collect::<Vec<_>>().join(", ")
    };
    let of_facet =
        |facet: Facet| menu(visit, facet.into(), counts.of(facet), |it| label(visit, facet, it));
    let menus = [menu(visit, "kind", kinds, kind)].into_iter().chain(Facet::iter().map(of_facet));
    menus.filter(|menu| menu.chosen.is_some() || !menu.values.is_empty()).collect()
}

fn menu<'a>(
    visit: &Visit,
    parameter: &'static str,
    values: impl Iterator<Item = (&'a str, usize)>,
    label: impl Fn(&str) -> String,
) -> Menu {
    let link = |shown: &str, value: &str| {
        Phrase::plain(label(shown)).to(visit.here_with(&[("offset", ""), (parameter, value)]))
    };
    let chosen = visit.parameter(parameter).map(|value| (value.to_owned(), link(value, "")));
    let offered = values.filter(|_| chosen.is_none());
    let mut values: Vec<_> = offered
        .map(|(value, count)| link(value, value).noting([visit.locale.number(count)]))
        .collect();
    let folded = if values.len() > UNFOLDED + 1 { values.split_off(UNFOLDED) } else { Vec::new() };
    let title = visit.t(&format!("filter-{parameter}")).to_owned();
    Menu { parameter, title, chosen, values, folded }
}
