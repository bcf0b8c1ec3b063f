//! Chooses the shapes for an RDF graph by the namespace in which it uses Nomina's vocabulary.

use std::collections::BTreeSet;

use super::input::Input;
use super::{Error, Validation};
use crate::mapping::OwnShapes;
use crate::rdf::{self, Iris};
use crate::shacl::{self, DataGraph, Shapes};

/// The end of a namespace that no setting has moved.
const USUAL_END: &str = "ontology#";

/// Terms that show the vocabulary in any namespace, since every entity has some of them.
const TELLING: [&str; 5] =
    ["authorizedAccessPoint", "variantAccessPoint", "recordNumber", "nameString", "AccessPoint"];

impl Validation {
    /// RDF in other vocabularies gets the user's shapes alone.
    pub(super) fn shapes_for(&self, data: &DataGraph) -> Result<(Shapes, OwnShapes), Error> {
        let given = self.iris()?;
        let (mut triples, base) = match self.vocabulary_of(data, &given)? {
            Some(iris) => (rdf::shapes(&iris), iris),
            None if self.shapes.is_empty() => return Err(Error::NoVocabulary),
            None => (Vec::new(), given),
        };
        let bundled = triples.len();
        for file in &self.shapes {
            let mut more = Vec::new();
            Input::open(file)?.read_triples(base.base(), |triple| more.push(triple))?;
            shacl::merge(&mut triples, more);
        }
        let own = match triples.split_at(bundled) {
            ([], _) => OwnShapes::default(),
            (bundled, added) => OwnShapes::of(bundled, added, &base),
        };
        Shapes::compile(triples).map(|shapes| (shapes, own)).map_err(|error| {
            let files: Vec<_> = self.shapes.iter().map(|file| file.display().to_string()).collect();
            Error::File { file: files.join(", "), cause: error.to_string() }
        })
    }

    fn vocabulary_of(&self, data: &DataGraph, given: &Iris) -> Result<Option<Iris>, Error> {
        let ontology = rdf::ontology(given);
        let is_ours = |local: &str| {
            let term = given.term(local);
            ontology.iter().any(|triple| triple.subject.as_ref() == term.as_ref().into())
        };
        let mut found = BTreeSet::new();
        for iri in data.vocabulary() {
            let (namespace, local) = iri.split_at(iri.rfind(['#', '/']).map_or(0, |at| at + 1));
            if namespace == given.namespace() {
                return Ok(Some(given.clone()));
            }
            // Without other shapes, the data can only be meant as ours.
            let likely = self.shapes.is_empty() && namespace.ends_with(USUAL_END) && is_ours(local);
            if likely || TELLING.contains(&local) {
                found.insert(namespace);
            }
        }
        match Vec::from_iter(found)[..] {
            [] => Ok(None),
            [namespace] => {
                let own = namespace
                    .strip_suffix(USUAL_END)
                    .and_then(|base| Iris::new(base, Some(namespace)).ok());
                Ok(Some(own.map_or_else(|| Iris::new(given.base(), Some(namespace)), Ok)?))
            }
            ref several => Err(Error::SeveralVocabularies(several.join(", "))),
        }
    }
}
