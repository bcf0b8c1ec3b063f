//! The publications that embody a work, itself or through its expressions: on the work's page, and
//! on the page of its author, whom they may not name.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::neighbours::{MOST_SORTED, Neighbours};
use super::paging::paged;
use super::publications::{PAGE, cite};
use super::scout::Scout;
use super::ties::Tie;
use crate::frad::Relation::{self, HasExpression, IsAssociatedWith, IsEmbodiedIn};
use crate::http::pages::phrase::{Phrase, Row, beyond_heading};
use crate::store::Result;

struct Edition<'a> {
    iri: String,
    /// The work or expression that it embodies, unless that is the page's entity.
    embodies: Option<String>,
    /// The first step from the page's entity towards it.
    step: (Relation, &'a str),
}

/// `works` are an agent's. Publications that name the agent are listed already, and left out.
pub(super) fn editions<'a>(page: &Neighbours<'a>, works: &[&'a str]) -> Result<Option<Row>> {
    let all = find(page, works)?;
    if all.is_empty() {
        return Ok(None);
    }
    let name = Tie::Relation(IsEmbodiedIn).name();
    let (shown, pager) = paged(page.visit, &name, all.len(), PAGE);
    let values = match all.len() > MOST_SORTED {
        true => newest_first(page, &all[shown])?,
        false => newest_first(page, &all)?.drain(shown).collect(),
    };
    let label = page.visit.t(if works.is_empty() { "editions" } else { "other-editions" });
    Ok(Some(Row { label: label.to_owned(), id: Some(name), values, pager }))
}

fn find<'a>(page: &Neighbours<'a>, works: &[&'a str]) -> Result<Vec<Edition<'a>>> {
    let mut scout = Scout::new(page);
    let mut found = Vec::new();
    let expressions = page.tied(HasExpression).iter().map(|&it| (HasExpression, it));
    for step @ (_, content) in expressions.chain(works.iter().map(|&it| (IsAssociatedWith, it))) {
        if scout.is_spent() {
            break;
        }
        for embodied in scout.tied(content, HasExpression)?.into_iter().chain([content.to_owned()])
        {
            if !scout.is_spent() {
                let edition = |iri| Edition { iri, embodies: Some(embodied.clone()), step };
                found.extend(scout.tied(&embodied, IsEmbodiedIn)?.into_iter().map(edition));
            }
        }
    }
    let direct =
        |&iri: &&'a str| Edition { iri: iri.to_owned(), embodies: None, step: (IsEmbodiedIn, iri) };
    found.extend(page.tied(IsEmbodiedIn).iter().map(direct));
    if !found.is_empty() {
        let listed: FxHashSet<&str> = page.tied(IsAssociatedWith).iter().copied().collect();
        let mut seen = FxHashSet::default();
        found.retain(|it| !listed.contains(it.iri.as_str()) && seen.insert(it.iri.clone()));
    }
    Ok(found)
}

fn newest_first(page: &Neighbours<'_>, editions: &[Edition<'_>]) -> Result<Vec<Phrase>> {
    let heading = page.label(page.records.own().iri())?.value;
    let mut dated = Vec::new();
    for Edition { iri, embodies, step: (relation, neighbour) } in editions {
        let (year, citation) = cite(page, iri, |node, citation| (node.years()[0], citation))?;
        let tie = Tie::Relation(*relation);
        let notes = match embodies {
            Some(content) => {
                let label = page.label(content)?.value;
                vec![beyond_heading(&label, &heading).unwrap_or(&label).to_owned()]
            }
            None => page.notes(&tie, iri),
        };
        dated.push((year, page.credit(citation.noting(notes), &tie, neighbour)));
    }
    dated.sort_by_cached_key(|(year, citation)| (Reverse(*year), citation.text.clone()));
    Ok(dated.into_iter().map(|(_, citation)| citation).collect())
}
