//! `DESCRIBE` gives what an entity's document has: the entity, its names, headings and other parts,
//! and the labels of the codes that it uses.

use oxigraph::model::{Term, Triple};
use rustc_hash::FxHashSet;
use spareval::{QuerySolutionIter, QueryTripleIter};

use crate::graph::Reader;
use crate::sparql::lookups::Lookups;

pub(super) fn describe<'a>(
    solutions: QuerySolutionIter<'a>,
    reader: &'a Reader<'a>,
    lookups: &'a Lookups,
) -> QueryTripleIter<'a> {
    // A code's own row may repeat what a document has said of it.
    let (mut described, mut of_codes) = (FxHashSet::default(), FxHashSet::default());
    let mut document = move |term: &Term| {
        let (Term::NamedNode(node), Some(id)) = (term, reader.id(term.as_ref())) else {
            return Vec::new();
        };
        if described.contains(&id) {
            return Vec::new();
        }
        let subjects = [id].into_iter().chain(reader.parts(id)).filter(|it| described.insert(*it));
        let rows = subjects.flat_map(|subject| reader.matches([Some(subject), None, None]));
        let mut triples: Vec<Triple> = rows.filter_map(|triple| reader.triple(triple)).collect();
        match lookups.iris().address_of(node.as_str()) {
            Some(_) if node.as_str().contains('#') => {}
            Some(address) => {
                let codes = lookups.code_triples(&address).into_iter();
                triples.extend(codes.filter(|triple| of_codes.insert(triple.clone())));
            }
            None => triples.retain(|triple| of_codes.insert(triple.clone())),
        }
        triples
    };
    QueryTripleIter::new(solutions.flat_map(move |solution| match solution {
        Ok(solution) => solution.iter().flat_map(|(_, term)| document(term)).map(Ok).collect(),
        Err(error) => vec![Err(error)],
    }))
}
