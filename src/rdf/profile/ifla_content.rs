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
        (Some("embodies"), Some(work)) if to.class(work) == Some(Work) => {
            let expression = embodied(to, node, work);
            to.add(&expression, term("r:P2002"), work.clone());
        }
        (Some("isEmbodiedIn"), Some(publication)) if to.class(node) == Some(Work) => {
            let expression = expression_in(publication, node);
            to.add(&expression, rdf::TYPE, term("r:C1002"));
            to.add(node, term("r:P2001"), expression);
        }
        (Some("hasSubject"), Some(subject)) => {
            if let Some(property) = FORWARD.find("hasSubject", Some(Work), || to.class(subject))
                && let Some(work) = whole_work(to, node)
            {
                to.add(&work, term(property), subject.clone());
            }
        }
        (Some("isSubjectOf"), Some(publication)) => {
            if matches!(to.class(publication), Some(Manifestation | Expression))
                && let Some(property) = FORWARD.find("isSubjectOf", to.class(node), || Some(Work))
            {
                let work = work_in(publication);
                to.add(&work, rdf::TYPE, term("r:C1001"));
                to.add(node, term(property), work);
            }
        }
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

/// The content of a publication or performance as a whole. A work that it names may be only a
/// part of that, so its subjects are not put there.
fn whole_work<'a>(to: &mut Translation<'a>, node: &'a NamedNode) -> Option<NamedNode> {
    let work = work_in(node);
    let expression = match to.class(node)? {
        Manifestation => embodied(to, node, &work),
        Expression => node.clone(),
        _ => return None,
    };
    to.add(&work, rdf::TYPE, term("r:C1001"));
    to.add(&expression, term("r:P2002"), work.clone());
    to.add(&work, term("r:P2001"), expression);
    Some(work)
}

fn embodied(to: &mut Translation<'_>, publication: &NamedNode, work: &NamedNode) -> NamedNode {
    let expression = expression_in(publication, work);
    to.add(&expression, rdf::TYPE, term("r:C1002"));
    to.add(publication, term("r:P2004"), expression.clone());
    to.add(&expression, term("r:P2003"), publication.clone());
    expression
}

fn work_in(publication: &NamedNode) -> NamedNode {
    fragment(publication, "work", &[])
}

fn expression_in(publication: &NamedNode, work: &NamedNode) -> NamedNode {
    fragment(publication, "expression", &[work.as_str()])
}
