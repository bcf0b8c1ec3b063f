//! Documents in other vocabularies, with what those need to know of other records.

use oxigraph::model::vocab::rdf as rdf_terms;
use oxigraph::model::{Literal, NamedNode, Term, Triple};

use super::credits::credits;
use crate::rdf::{DCTERMS, Hierarchy, Profile, SKOS, joined};
use crate::store::View;

/// One document's triples in another vocabulary.
pub fn in_profile(view: &View, profile: Profile, triples: Vec<Triple>) -> Vec<Triple> {
    translator(view, profile)(triples)
}

/// [`in_profile`] for many documents, which share what is read of the hierarchy.
pub(super) fn translator(view: &View, profile: Profile) -> impl FnMut(Vec<Triple>) -> Vec<Triple> {
    let iris = view.iris();
    let class_of = move |iri: &str| Some(view.card(&iris.address_of(iri)?).ok()??.class);
    let mut hierarchy = Hierarchy::new(iris, move |iri: &str| {
        iris.address_of(iri).and_then(|address| view.triples(&address).ok()).unwrap_or_default()
    });
    move |triples| {
        let mut translated = profile.apply(triples, iris, &class_of);
        if profile == Profile::Skos {
            hierarchy.reconcile(&mut translated);
        }
        translated
    }
}

/// The file as a SKOS concept scheme, whose IRI is the base.
pub(crate) fn concept_scheme(view: &View) -> Vec<Triple> {
    let settings = view.directory().settings();
    let title = || Term::from(Literal::from(settings.title()));
    let named = [
        (rdf_terms::TYPE.into_owned(), joined(SKOS, "ConceptScheme").into()),
        (joined(SKOS, "prefLabel"), title()),
        (joined(DCTERMS, "title"), title()),
    ];
    let scheme = NamedNode::new_unchecked(view.iris().base());
    let statements = named.into_iter().chain(credits(settings));
    statements.map(|(property, value)| Triple::new(scheme.clone(), property, value)).collect()
}
