//! What a publication's record says of its copies, and of the publications embedded in it.

use rustc_hash::FxHashSet;

use super::describe::facts;
use super::neighbours::Neighbours;
use super::records::Records;
use super::ties::Tie;
use crate::frad::{EntityClass, Relation};
use crate::http::pages::phrase::{Phrase, Row};
use crate::store::Result;

pub(super) struct Part {
    pub kind: String,
    pub title: Phrase,
    pub rows: Vec<Row>,
}

pub(super) fn parts(whole: &Neighbours<'_>) -> Result<Vec<Part>> {
    let Neighbours { visit, view, records, .. } = *whole;
    let mut seen = FxHashSet::default();
    let is_own = |iri: &&&str| whole.is_only_here(iri) && seen.insert(iri.to_string());
    let mut parts = Vec::new();
    for iri in whole.ties.iter().flat_map(|(_, others)| others).filter(is_own) {
        let part = records.own().other(iri);
        let Some(class @ (EntityClass::Item | EntityClass::Manifestation)) = part.class() else {
            continue;
        };
        let of_part = Records::only(part);
        let mut neighbours = Neighbours::new(visit, view, &of_part)?;
        neighbours.ties.retain(|(tie, _)| {
            matches!(tie, Tie::Role(_) | Tie::Relation(Relation::HasAssociatedAgent))
        });
        let mut rows = facts(visit, &of_part);
        rows.extend(neighbours.rows()?.into_iter().map(|row| Row { id: None, ..row }));
        let title = part.label().map(Phrase::from).unwrap_or_default();
        // An embedded publication has its anchor among the relationships.
        let title = if class == EntityClass::Item { title.anchoring(iri) } else { title };
        if class == EntityClass::Item || !rows.is_empty() {
            parts.push(Part { kind: visit.locale.term(class.into()).to_owned(), title, rows });
        }
    }
    Ok(parts)
}
