//! Links that lead nowhere, or that the record at the far end does not bear out.

use super::some_of;
use crate::frad::{Finding, HeadingKey, RecordKind, Relation, Relationship, Rule, Tie};
use crate::rdf::{Address, Card};
use crate::store::{Resolution, Result, View};

/// Adds the findings of a record's links, and returns one for each bare name in a publication. Those
/// are sound cataloguing, and too many to list.
pub(super) fn examine(
    view: &View,
    address: &Address,
    findings: &mut Vec<Finding>,
) -> Result<Vec<Finding>> {
    let mut bare = Vec::new();
    let audit = view.audit_links(address)?;
    findings.extend(audit.warnings);
    let is_agent = view.card(address)?.is_some_and(|card| card.class.is_agent());
    for (link, resolution) in &audit.links {
        let cited = link.target.headings.first().map_or("", |heading| &heading.value);
        let mut find =
            |rule, message: String| findings.push(Finding::new(rule, &link.target.tag, message));
        match (resolution, &link.target.number) {
            (Resolution::Awaited(future), _) => find(
                Rule::DanglingLink,
                format!("record {future} (\"{cited}\") has not been loaded"),
            ),
            (Resolution::Dangling, Some(number)) => find(
                Rule::DanglingLink,
                format!("record {number} (\"{cited}\") is deleted or split"),
            ),
            (Resolution::Dangling, None) if address.kind() == RecordKind::Bibliographic => {
                // An agent with several roles is one name.
                if !bare.contains(&&link.target) {
                    bare.push(&link.target);
                }
            }
            // An expression's heading names its work, which needs no record of its own.
            (Resolution::Dangling, None)
                if link.tie == Tie::Relation(Relation::IsExpressionOf)
                    && !link.target.tag.starts_with('5') => {}
            (Resolution::Dangling, None) => find(
                Rule::DanglingLink,
                format!("\"{cited}\" has no record number, and is linked to no record"),
            ),
            (Resolution::Ambiguous(shared), _) if let [record] = &shared[..] => find(
                Rule::AmbiguousLink,
                format!(
                    "\"{cited}\" is the undifferentiated heading of {record}, and may be any of its bearers"
                ),
            ),
            (Resolution::Ambiguous(namesakes), _) => {
                find(
                    Rule::AmbiguousLink,
                    format!("\"{cited}\" fits {}; add the record number", some_of(namesakes)),
                );
            }
            (Resolution::Live(target, card), _) => {
                if let Some(label) = differing_heading(link, card) {
                    find(
                        Rule::HeadingMismatch,
                        format!("cites {target} as \"{cited}\", but its heading is \"{label}\""),
                    );
                }
                if link.tie == Tie::SameEntity || (is_agent && card.class.is_agent()) {
                    reciprocal(view, address, link, target)?
                        .into_iter()
                        .for_each(|(rule, message)| find(rule, message));
                }
            }
            (Resolution::Circular | Resolution::Erased, _) => {}
        }
    }
    let message =
        "names and titles in publications that have no record number and lead to no record";
    Ok(vec![Finding::new(Rule::DanglingLink, "", message); bare.len()])
}

fn differing_heading<'a>(link: &Relationship, card: &'a Card) -> Option<&'a str> {
    let key = |heading: &str| HeadingKey::new(card.class, heading);
    // A publication's uniform title has no place for the author, and adds its edition's language.
    let is_its_title = |title: &str, cited: &str| {
        let [title, cited] = [title, cited].map(|text| format!("{} ", key(text).as_str()));
        link.tie == Tie::Relation(Relation::Embodies) && cited.starts_with(&title)
    };
    let known = |cited: &str| {
        (card.headings.iter())
            .any(|own| key(&own.label.value) == key(cited) || is_its_title(&own.name.value, cited))
    };
    let cited = &link.target.headings;
    // A serial that is cited by ISSN goes by its key title, or by none.
    let differs = link.target.issn.is_none()
        && !cited.is_empty()
        && !cited.iter().any(|heading| known(&heading.value));
    card.label().filter(|_| differs).map(|label| label.value.as_str())
}

fn reciprocal(
    view: &View,
    address: &Address,
    link: &Relationship,
    target: &Address,
) -> Result<Option<(Rule, String)>> {
    let mut back = view.audit_links(target)?.links;
    back.retain(|(_, resolution)| matches!(resolution, Resolution::Live(to, _) if to == address));
    Ok(match back.first() {
        None => {
            Some((Rule::MissingReciprocal, format!("{target} has no link back to this record")))
        }
        Some(_) if back.iter().any(|(answer, _)| agrees(link, answer)) => None,
        Some((answer, _)) => Some((
            Rule::ContradictoryReciprocal,
            format!(
                "this record says {} {target}, which says {} this one",
                in_words(link),
                in_words(answer)
            ),
        )),
    })
}

/// A vaguer answer is no contradiction.
fn agrees(link: &Relationship, answer: &Relationship) -> bool {
    let names_agree = link.name_relation.zip(answer.name_relation).is_none_or(|(ours, theirs)| {
        let (ours, theirs) = (ours.implied().unwrap_or(ours), theirs.implied().unwrap_or(theirs));
        ours != theirs || ours == ours.inverse()
    });
    let vague = |relation| {
        matches!(
            relation,
            Relation::IsRelatedTo | Relation::HasAlternateIdentity | Relation::HasRelative
        )
    };
    names_agree
        && match (&link.tie, &answer.tie) {
            (Tie::Relation(ours), Tie::Relation(theirs)) => {
                vague(*ours) || vague(*theirs) || ours.broad().inverse() == theirs.broad()
            }
            (ours, theirs) => ours == theirs,
        }
}

fn in_words(link: &Relationship) -> &str {
    match (&link.tie, link.name_relation) {
        (Tie::Relation(Relation::IsRelatedTo | Relation::HasAlternateIdentity), Some(names)) => {
            names.into()
        }
        (Tie::Relation(relation), _) => relation.into(),
        (Tie::Role(role), _) => role,
        (Tie::SameEntity, _) => "sameAs",
    }
}
