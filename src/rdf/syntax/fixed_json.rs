//! JSON-LD of a fixed shape, for programs that read it as plain JSON: a key has the same type in
//! every document, parts are nested wherever they occur, and a link has its class and label.

use std::collections::BTreeMap;

use oxigraph::model::vocab::{rdf, rdfs};
use oxigraph::model::{LiteralRef, NamedNodeRef, Term, TermRef, Triple};
use serde_json::{Value, json};

use super::escape;
use super::fixed_keys::{ALWAYS, Key, Kind, TERMS, keys_of};
use super::json_tree::{Json, Members};
use super::outline::{Node, Outline};
use crate::rdf::prefixes::DCTERMS;
use crate::rdf::{Address, EDTF, Iris, ontology_iri};

/// An access point has names, and a copy has relationships. Nothing is deeper.
const DEEPEST_PART: usize = 2;

/// What a document says beside the entity's triples.
pub(crate) struct About<'a> {
    pub address: &'a Address,
    pub status: &'static str,
    pub licence: Option<Term>,
}

/// `triples` are the entity's, with the classes and labels of the nodes that they link to.
pub(crate) fn write_fixed_json(triples: &[Triple], about: &About<'_>, iris: &Iris) -> Vec<u8> {
    let entity = iris.entity(about.address);
    let outline = Outline::new(triples, Some(entity.as_str()));
    let is_written = vec![false; outline.nodes.len()];
    let mut writer = Writer { outline: &outline, iris, is_written, terms: BTreeMap::new() };
    let mut members = writer.part(entity.as_ref(), 0);
    members.insert(2, ("status".into(), Json::string(about.status)));
    for name in ALWAYS {
        if members.iter().all(|(key, _)| key != name) {
            members.push((name.into(), Json::Array(Vec::new())));
        }
    }
    members.push(("included".into(), Json::Array(writer.remaining())));
    members.push(("document".into(), writer.document(about)));
    members.insert(0, ("@context".into(), writer.context()));
    let mut out = String::with_capacity(triples.len() * 128);
    Json::Object(members).write(&mut out, 0);
    out.push('\n');
    out.into_bytes()
}

struct Writer<'a> {
    outline: &'a Outline<'a>,
    iris: &'a Iris,
    /// For each node, whether all its triples have been written.
    is_written: Vec<bool>,
    /// The keys in use that `@vocab` does not explain.
    terms: BTreeMap<String, Value>,
}

impl<'a> Writer<'a> {
    fn part(&mut self, iri: NamedNodeRef<'a>, depth: usize) -> Members {
        let mut members = self.link(iri);
        let Some(position) = self.outline.position(iri.into()) else { return members };
        self.is_written[position] = true;
        for (property, triples) in self.outline.nodes[position].properties() {
            let introduced = match property {
                rdf::TYPE => triples.len(),
                rdfs::LABEL => 1,
                _ => 0,
            };
            let mut values: Vec<_> =
                triples[introduced..].iter().map(|triple| triple.object.as_ref()).collect();
            for key in keys_of(property, self.iris).into_iter().filter(|_| introduced == 0) {
                let most = if key.repeats { usize::MAX } else { 1 };
                let taken = values.extract_if(.., |value| key.kind.admits(*value)).take(most);
                let taken: Vec<_> = taken.collect();
                members.extend(self.member(property, key, &taken, depth));
            }
            // What the shapes do not foresee goes under the whole IRI, so that no key changes its type.
            if !values.is_empty() {
                let expanded = values.into_iter().map(|value| self.expanded(value)).collect();
                members.push((property.as_str().into(), Json::Array(expanded)));
            }
        }
        members
    }

    fn member(
        &mut self,
        property: NamedNodeRef<'_>,
        key: Key,
        values: &[TermRef<'a>],
        depth: usize,
    ) -> Option<(String, Json)> {
        let mut values = values.iter().map(|value| match (*value, key.kind) {
            (TermRef::NamedNode(iri), Kind::Part) if depth < DEEPEST_PART => {
                Json::Object(self.part(iri, depth + 1))
            }
            (TermRef::Literal(literal), Kind::Code | Kind::Date) => Json::string(literal.value()),
            (TermRef::Literal(literal), Kind::Integer | Kind::Boolean) => {
                Json::Written(literal.value().into())
            }
            (other, _) => self.expanded(other),
        });
        let first = values.next()?;
        let value = if key.repeats {
            Json::Array([first].into_iter().chain(values).collect())
        } else {
            first
        };
        if key.kind == Kind::Date {
            self.terms.insert(
                key.name.clone(),
                json!({ "@id": property.as_str(), "@type": EDTF.as_str() }),
            );
        } else if self.iris.local_name(property.as_str()) != Some(&key.name) {
            self.terms.insert(key.name.clone(), json!(property.as_str()));
        }
        Some((key.name, value))
    }

    fn expanded(&mut self, value: TermRef<'a>) -> Json {
        match value {
            TermRef::Literal(literal) => text(literal),
            TermRef::NamedNode(iri) => Json::Object(self.link(iri)),
            TermRef::BlankNode(node) => {
                Json::Object(vec![("id".into(), Json::string(&node.to_string()))])
            }
        }
    }

    /// The members that introduce a node: its IRI, its classes and its label.
    fn link(&mut self, iri: NamedNodeRef<'a>) -> Members {
        let position = self.outline.position(iri.into());
        let triples = position.into_iter().flat_map(|at| self.outline.nodes[at].triples());
        let (mut classes, mut label, mut is_all) = (Vec::new(), None, true);
        for triple in triples {
            match &triple.object {
                Term::NamedNode(class) if triple.predicate == rdf::TYPE => {
                    let name = self.iris.local_name(class.as_str()).unwrap_or(class.as_str());
                    classes.push(Json::string(name));
                }
                Term::Literal(text) if label.is_none() && self.is_label(triple) => {
                    label = Some(text)
                }
                _ => is_all = false,
            }
        }
        if let Some(position) = position {
            self.is_written[position] |= is_all;
        }
        let of_term = || TERMS.get(self.iris.local_name(iri.as_str())?)?.label.as_ref();
        let label = label.or_else(of_term).map(|label| ("label".into(), text(label.as_ref())));
        let members =
            [("id".into(), Json::string(iri.as_str())), ("type".into(), Json::Array(classes))];
        members.into_iter().chain(label).collect()
    }

    /// The context makes `label` stand for the string of a name.
    fn is_label(&self, triple: &Triple) -> bool {
        triple.predicate == rdfs::LABEL
            || self.iris.local_name(triple.predicate.as_str()) == Some("nameString")
    }

    /// The nodes of which links have not said everything: stubs, rules, agencies and roles.
    fn remaining(&mut self) -> Vec<Json> {
        let mut nodes = Vec::new();
        for (position, Node { subject, .. }) in self.outline.nodes.iter().enumerate() {
            if let (false, TermRef::NamedNode(iri)) = (self.is_written[position], (*subject).into())
            {
                nodes.push(Json::Object(self.part(iri, 1)));
            }
        }
        nodes
    }

    fn document(&mut self, about: &About<'_>) -> Json {
        let link = |iri: &str| Json::Object(vec![("id".into(), Json::string(iri))]);
        let mut members: Members = vec![
            ("id".into(), Json::string(&format!("{}doc/{}", self.iris.base(), about.address))),
            ("conformsTo".into(), link(ontology_iri(self.iris))),
        ];
        let licence = match &about.licence {
            Some(Term::NamedNode(iri)) => Some(("license", link(iri.as_str()))),
            Some(Term::Literal(name)) => Some(("licenseText", text(name.as_ref()))),
            _ => None,
        };
        if let Some((key, value)) = licence {
            self.terms.insert(key.into(), json!([DCTERMS, "license"].concat()));
            members.push((key.into(), value));
        }
        Json::Object(members)
    }

    fn context(mut self) -> Json {
        let label_of_name = json!({ "label": self.iris.term("nameString").as_str() });
        let constant = [
            ("@version", json!(1.1)),
            ("@vocab", json!(self.iris.namespace())),
            ("id", json!("@id")),
            ("type", json!("@type")),
            ("value", json!("@value")),
            ("lang", json!("@language")),
            ("included", json!("@included")),
            ("status", Value::Null),
            ("label", json!(rdfs::LABEL.as_str())),
            ("Name", json!({ "@id": self.iris.term("Name").as_str(), "@context": label_of_name })),
            ("document", json!("http://xmlns.com/foaf/0.1/isPrimaryTopicOf")),
            ("conformsTo", json!([DCTERMS, "conformsTo"].concat())),
        ];
        self.terms.extend(constant.map(|(name, meaning)| (name.to_owned(), meaning)));
        let terms = self.terms.into_iter();
        Json::Object(
            terms.map(|(name, meaning)| (name, Json::Written(meaning.to_string()))).collect(),
        )
    }
}

fn text(literal: LiteralRef<'_>) -> Json {
    let mut out = String::from("{\"value\": ");
    escape::json(&mut out, literal.value());
    match literal.language() {
        Some(language) => out.extend([", \"lang\": \"", language, "\""]),
        None if Kind::Text.admits(literal.into()) => {}
        None => out.extend([", \"type\": \"", literal.datatype().as_str(), "\""]),
    }
    Json::Written(out + "}")
}
