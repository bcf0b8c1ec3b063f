//! A publication's content in IFLA's terms, where only an expression is embodied and only a work
//! has subjects. What a record leaves implicit becomes a fragment of the publication's IRI.

use oxigraph::model::vocab::rdf;
use oxigraph::model::{NamedNode, Triple};

use super::ifla_table::{FORWARD, term};
use super::translation::{Translation, as_link};
use crate::frad::EntityClass::{Expression, Manifestation, Work};
use crate::rdf::card::fragment;

pub(super) fn restate_content<'a>(
    to: &mut Translation<'a>,
    node: &'a NamedNode,
    triple: &'a Triple,
) {
    match (to.term_of(triple), as_link(&triple.object)) {
        (Some("embodies"), Some(work)) => embody(to, node, work),
        (Some("isEmbodiedIn"), Some(publication)) => embody(to, publication, node),
        (Some("hasSubject"), Some(subject)) => add_subject(to, node, subject),
        (Some("isSubjectOf"), Some(publication)) => add_subject(to, publication, node),
        (Some(name @ ("subjectOfWork" | "formOfWork")), None) => {
            if let Some(property) = FORWARD.find(name, Some(Work), || None)
                && let Some(work) = whole_work(to, node)
            {
                to.add(&work, term(property), triple.object.clone());
            }
        }
        _ => {}
    }
}

fn embody<'a>(to: &mut Translation<'a>, publication: &NamedNode, work: &'a NamedNode) {
    if to.class(work) == Some(Work) {
        let expression = embodied(to, publication, work);
        realize(to, &expression, work);
    }
}

fn add_subject<'a>(to: &mut Translation<'a>, publication: &'a NamedNode, subject: &'a NamedNode) {
    let class = to.class(subject);
    if let Some(property) = FORWARD.find("hasSubject", Some(Work), || class)
        && let Some(work) = whole_work(to, publication)
    {
        to.add(&work, term(property), subject.clone());
        if let Some(inverse) = FORWARD.find("isSubjectOf", class, || Some(Work)) {
            to.add(subject, term(inverse), work);
        }
    }
}

/// The content of a publication or performance as a whole. A work that it names may be only a
/// part of that, so its subjects are not put there.
fn whole_work<'a>(to: &mut Translation<'a>, node: &'a NamedNode) -> Option<NamedNode> {
    let work = fragment(node, "work", &[]);
    let expression = match to.class(node)? {
        Manifestation => embodied(to, node, &work),
        Expression => node.clone(),
        _ => return None,
    };
    to.add(&work, rdf::TYPE, term("r:C1001"));
    realize(to, &expression, &work);
    Some(work)
}

fn embodied(to: &mut Translation<'_>, publication: &NamedNode, work: &NamedNode) -> NamedNode {
    let expression = fragment(publication, "expression", &[work.as_str()]);
    to.add(&expression, rdf::TYPE, term("r:C1002"));
    to.add(publication, term("r:P2004"), expression.clone());
    to.add(&expression, term("r:P2003"), publication.clone());
    expression
}

fn realize(to: &mut Translation<'_>, expression: &NamedNode, work: &NamedNode) {
    to.add(expression, term("r:P2002"), work.clone());
    to.add(work, term("r:P2001"), expression.clone());
}
