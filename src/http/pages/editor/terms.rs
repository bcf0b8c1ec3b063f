//! The terms that the editor offers, and its warnings of those that the ontology lacks.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use oxigraph::model::NamedOrBlankNode;
use oxigraph::model::vocab::{rdf as rdf_terms, rdfs};
use serde_json::{Value, json};

use crate::frad::Code;
use crate::http::pages::Visit;
use crate::rdf::{self, Iris};
use crate::sparql::{Mention, mentions};
use crate::store::{Result, View};

const MOST_WARNINGS: usize = 8;
/// Below this likeness, the nearest term is no help.
const LEAST_LIKENESS: f64 = 0.45;
const LONGEST_COMPARED: usize = 100;

/// The names of the ontology's terms, which are the same under every namespace.
static NAMES: LazyLock<BTreeSet<String>> = LazyLock::new(|| {
    let iris = Iris::new("https://example.org/", None).expect("a valid base");
    let name = |subject| match subject {
        NamedOrBlankNode::NamedNode(term) => iris.local_name(term.as_str()).map(str::to_owned),
        NamedOrBlankNode::BlankNode(_) => None,
    };
    let typed = rdf::ontology(&iris).into_iter().filter(|it| it.predicate == rdf_terms::TYPE);
    typed.filter_map(|triple| name(triple.subject)).collect()
});

/// For `assets/completion.js`: the prefixes, and by namespace each term's name and label.
pub(super) fn vocabulary(visit: &Visit, view: &View) -> Result<Value> {
    let iris = visit.iris();
    let ours = NAMES.iter().map(|name| (name.as_str(), visit.locale.term(name)));
    let mut terms = json!({ iris.namespace(): Vec::from_iter(ours) });
    let codes = view.terms()?;
    let roles = codes.iter().filter_map(|triple| match &triple.subject {
        NamedOrBlankNode::NamedNode(code) => match rdf::code_of(code.as_str(), iris)? {
            role @ Code::Role(_) => Some((code.as_str(), visit.locale.code(&role))),
            _ => None,
        },
        NamedOrBlankNode::BlankNode(_) => None,
    });
    let borrowed = [rdf_terms::TYPE, rdfs::LABEL, rdfs::COMMENT, rdfs::SUB_CLASS_OF]
        .into_iter()
        .chain([rdfs::SUB_PROPERTY_OF, rdf::SAME_AS, rdf::DEPRECATED, rdf::IS_REPLACED_BY])
        .chain([rdf::ALT_LABEL])
        .map(|term| (term.as_str(), String::new()));
    for (iri, label) in BTreeSet::from_iter(roles.chain(borrowed)) {
        let (namespace, name) = iri.split_at(iri.rfind(['#', '/']).map_or(0, |at| at + 1));
        match &mut terms[namespace] {
            Value::Array(known) => known.push(json!([name, label])),
            absent => *absent = json!([[name, label]]),
        }
    }
    Ok(json!({ "prefixes": Vec::from_iter(rdf::prefixes(iris)), "terms": terms }))
}

/// What makes a query find nothing though it is no error.
pub(super) fn warnings(visit: &Visit, query: &str) -> Vec<String> {
    let iris = visit.iris();
    let warning = |mention| match mention {
        Mention::Prefix { name: "nom", namespace } if namespace != iris.namespace() => {
            Some(visit.locale.fill("editor-other-namespace", [("namespace", iris.namespace())]))
        }
        Mention::Prefix { .. } => None,
        Mention::Iri { written, iri } => {
            let name = iris.local_name(&iri).filter(|it| !it.is_empty() && !NAMES.contains(*it))?;
            let unknown = visit.locale.fill("editor-unknown-term", [("term", written)]);
            let advice = nearest(name).map(|near| {
                visit.locale.fill("editor-nearest-term", [("term", format!("nom:{near}"))])
            });
            Some([Some(unknown), advice].into_iter().flatten().collect::<Vec<_>>().join(" "))
        }
    };
    let (mut mentioned, mut seen) = (mentions(query, iris), BTreeSet::new());
    mentioned.retain(|mention| match mention {
        Mention::Iri { iri, .. } => seen.insert(iri.clone()),
        Mention::Prefix { .. } => true,
    });
    mentioned.into_iter().filter_map(warning).take(MOST_WARNINGS).collect()
}

/// By pairs of letters, which survive "dateOfBirth" for "birthDate", and by edits, which survive a slip.
fn nearest(name: &str) -> Option<&'static str> {
    let written: String = name.to_lowercase().chars().take(LONGEST_COMPARED).collect();
    let is_class = |name: &str| name.starts_with(char::is_uppercase);
    let likeness = |term: &str| {
        let lower = term.to_lowercase();
        let pairs = strsim::sorensen_dice(&written, &lower);
        let edits = strsim::normalized_damerau_levenshtein(&written, &lower);
        pairs.max(edits) + if is_class(term) == is_class(name) { 0.05 } else { 0.0 }
    };
    let scored = NAMES.iter().map(|term| (likeness(term), term.as_str()));
    let (likeness, term) = scored.max_by(|one, other| one.0.total_cmp(&other.0))?;
    (likeness >= LEAST_LIKENESS).then_some(term)
}
