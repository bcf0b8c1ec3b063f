//! A library's own shapes judge its records, and not the stubs that stand in for their links.

use oxigraph::model::{Term, Triple};
use rustc_hash::FxHashSet;

use crate::rdf::{Iris, StructuralClass};
use crate::shacl::{Component, Report};

/// The shapes that were added to the bundled ones.
#[derive(Default)]
pub(crate) struct OwnShapes(FxHashSet<Term>);

impl OwnShapes {
    /// Shapes that name `nom:Stub` have thought of stubs, and are left to judge them.
    pub(crate) fn of(bundled: &[Triple], added: &[Triple], iris: &Iris) -> Self {
        let stub = Term::from(iris.term(StructuralClass::Stub.into()));
        if added.iter().any(|triple| triple.object == stub) {
            return Self::default();
        }
        let known: FxHashSet<_> = bundled.iter().map(|triple| &triple.subject).collect();
        let subjects = added.iter().map(|triple| &triple.subject);
        Self(subjects.filter(|it| !known.contains(it)).map(|it| it.clone().into()).collect())
    }

    /// Drops what these shapes found wrong with a stub, which has only a class and a label.
    pub(crate) fn spare_stubs(&self, mut report: Report) -> Report {
        let is_stub =
            |term: &Term| matches!(term, Term::NamedNode(it) if it.as_str().contains("#stub-"));
        report.results.retain(|result| {
            let looks_into_value = result.component == Component::Node;
            let is_of_stub = is_stub(&result.focus)
                || looks_into_value && result.value.as_ref().is_some_and(is_stub);
            !(is_of_stub && self.0.contains(&result.shape))
        });
        report
    }
}
