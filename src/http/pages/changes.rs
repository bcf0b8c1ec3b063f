//! `/changes` in a browser: what has changed, newest first.

use askama::Template;

use super::Visit;
use super::phrase::Phrase;
use crate::http::representation::Representation;
use crate::rdf;
use crate::store::{Activity, Change, Document, Result, Standing, View};

const PAGE: u32 = 100;

#[derive(Template)]
#[template(path = "changes.html")]
struct ChangesPage<'a> {
    visit: &'a Visit,
    entries: Vec<Entry>,
    newer: Option<String>,
    older: Option<String>,
}

struct Entry {
    /// The day and the minute.
    moment: String,
    activity: &'static str,
    document: Phrase,
}

impl Entry {
    fn is_simultaneous(&self, other: &Self) -> bool {
        self.moment == other.moment
    }
}

/// The changes that follow a position, or else the latest.
pub(in crate::http) fn changes(
    visit: &Visit,
    view: &View,
    after: Option<u64>,
) -> Result<Representation> {
    let now = view.stamp().position;
    let after = after.map_or_else(|| view.position_before(now, PAGE), Ok)?;
    let changes = view.changes(after, PAGE)?;
    let page = |after: u64| visit.href(&format!("changes?after={after}"));
    let entries = changes.iter().rev().map(|change| entry(visit, view, change));
    Ok(visit.render(&ChangesPage {
        visit,
        entries: entries.collect::<Result<_>>()?,
        newer: changes.last().map(|last| last.position).filter(|last| *last < now).map(page),
        older: (after > 0).then(|| view.position_before(after, PAGE)).transpose()?.map(page),
    }))
}

/// A heading is the one that is published today, so an erased record has none.
fn entry(visit: &Visit, view: &View, change: &Change) -> Result<Entry> {
    let section = |key, path| Phrase::plain(visit.t(key)).to(visit.href(path));
    let document = match &change.document {
        Document::Entity(address) => {
            let phrase = match view.label(address)? {
                Some(label) => Phrase::from(label).noting([address.to_string()]),
                None => Phrase::plain(address.as_str()),
            };
            let survivor = match view.standing(address)? {
                Standing::Merged(survivor) => view.label(&survivor)?,
                _ => None,
            };
            (phrase.noting(survivor.map(|label| format!("→ {}", label.value))))
                .to(visit.href(&format!("doc/{address}")))
        }
        Document::Terms => section("terms", rdf::TERMS_PATH),
        Document::Ontology => section("ontology", "ontology"),
    };
    let activity = visit.t(match change.activity {
        Activity::Create => "change-create",
        Activity::Update => "history-changed",
        Activity::Deprecate => "change-deprecate",
        Activity::Delete => "history-retired",
    });
    let moment = format!("{}, {} UTC", visit.locale.day(change.at), change.at.strftime("%R"));
    Ok(Entry { moment, activity, document })
}
