//! What validation found, as lines for people and as a standard `sh:ValidationReport`.

use std::fmt;

use oxigraph::model::vocab::rdf;
use oxigraph::model::{BlankNode, Literal, NamedNode, Term, Triple};

use super::message::{brief, local_name};
use super::{Component, Path, SH, sh};

#[derive(Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum Severity {
    Violation,
    Warning,
    Info,
    /// A severity that the shapes' author defined.
    Other(NamedNode),
}

impl Severity {
    pub(super) fn of(iri: &NamedNode) -> Self {
        match iri.as_str().strip_prefix(SH) {
            Some("Violation") => Self::Violation,
            Some("Warning") => Self::Warning,
            Some("Info") => Self::Info,
            _ => Self::Other(iri.clone()),
        }
    }

    pub fn iri(&self) -> NamedNode {
        match self {
            Self::Violation => sh("Violation"),
            Self::Warning => sh("Warning"),
            Self::Info => sh("Info"),
            Self::Other(iri) => iri.clone(),
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&local_name(self.iri().as_ref()).to_lowercase())
    }
}

/// One way in which one node breaks one shape.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct ValidationResult {
    pub severity: Severity,
    pub focus: Term,
    pub path: Option<Path>,
    pub value: Option<Term>,
    /// The shape's message, in English if it has that, or else one made from the constraint.
    pub message: String,
    /// The shape's `sh:message` in every language.
    pub shape_messages: Vec<Literal>,
    pub shape: Term,
    pub component: Component,
}

/// One line, without the severity: the node, the property and its value, and what is wrong.
impl fmt::Display for ValidationResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&brief(self.focus.as_ref()))?;
        if let Some(path) = &self.path {
            write!(f, " {}", path.map(&mut |iri| local_name(iri.as_ref()).to_owned()))?;
        }
        if let Some(value) =
            self.value.as_ref().filter(|&value| self.path.is_some() || *value != self.focus)
        {
            write!(f, " {}", brief(value.as_ref()))?;
        }
        write!(f, ": {}", self.message.split_whitespace().collect::<Vec<_>>().join(" "))
    }
}

#[derive(Clone, Debug, Default, Eq, PartialEq)]
pub struct Report {
    pub results: Vec<ValidationResult>,
}

impl Report {
    /// As SHACL defines it: there is no result, not even a warning.
    pub fn conforms(&self) -> bool {
        self.results.is_empty()
    }

    pub fn violations(&self) -> impl Iterator<Item = &ValidationResult> {
        self.results.iter().filter(|result| result.severity == Severity::Violation)
    }

    /// The `sh:ValidationReport`, whose node is the first triple's subject.
    pub fn to_triples(&self) -> Vec<Triple> {
        let report = BlankNode::default();
        let results = self.results.iter().flat_map(|result| result.to_triples(&report));
        Self::heading(&report, self.conforms()).into_iter().chain(results).collect()
    }

    /// How a report begins, for writing one a result at a time.
    pub fn heading(report: &BlankNode, conforms: bool) -> [Triple; 2] {
        [
            Triple::new(report.clone(), rdf::TYPE, sh("ValidationReport")),
            Triple::new(report.clone(), sh("conforms"), Literal::from(conforms)),
        ]
    }
}

impl ValidationResult {
    /// This result as a part of `report`.
    pub fn to_triples(&self, report: &BlankNode) -> Vec<Triple> {
        let node = BlankNode::default();
        let mut out = vec![Triple::new(report.clone(), sh("result"), node.clone())];
        let mut path_triples = Vec::new();
        let made = self.shape_messages.is_empty().then(|| Literal::from(self.message.as_str()));
        let messages = self.shape_messages.iter().cloned().chain(made);
        let properties = [
            ("resultSeverity", Some(self.severity.iri().into())),
            ("focusNode", Some(self.focus.clone())),
            ("resultPath", self.path.as_ref().map(|path| path.write(&mut path_triples))),
            ("value", self.value.clone()),
            ("sourceShape", Some(self.shape.clone())),
            ("sourceConstraintComponent", Some(self.component.iri().into())),
        ];
        out.push(Triple::new(node.clone(), rdf::TYPE, sh("ValidationResult")));
        out.extend(
            (properties.into_iter())
                .chain(messages.map(|message| ("resultMessage", Some(message.into()))))
                .filter_map(|(key, value)| Some(Triple::new(node.clone(), sh(key), value?))),
        );
        out.append(&mut path_triples);
        out
    }
}
