//! Decisions in SSSOM/TSV, the Simple Standard for Sharing Ontological Mappings.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::review::{moment, number, write_row};
use super::{Row, Ruling, justification};
use crate::align::identity::absolute_iri;
use crate::frad::Schemes;
use crate::rdf::Iris;
use crate::store::Verdict;

const OWL: &str = "http://www.w3.org/2002/07/owl#";
const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
const BUILT_IN: [(&str, &str); 3] =
    [("owl", OWL), ("skos", SKOS), ("semapv", "https://w3id.org/semapv/vocab/")];
const UNSPECIFIED_LICENCE: &str = "https://w3id.org/sssom/license/unspecified";
const COLUMNS: [&str; 10] = [
    "subject_id",
    "subject_label",
    "predicate_id",
    "predicate_modifier",
    "object_id",
    "object_label",
    "mapping_justification",
    "mapping_date",
    "confidence",
    "comment",
];

/// Prefixes by their namespace. SSSOM declares them all before the first row.
pub(in crate::align) struct Prefixes<'s> {
    names: BTreeMap<String, String>,
    schemes: &'s Schemes,
}

impl<'s> Prefixes<'s> {
    pub fn new(iris: &Iris, schemes: &'s Schemes) -> Self {
        let mut names: BTreeMap<_, _> =
            BUILT_IN.iter().map(|&(name, space)| (space.to_owned(), name.to_owned())).collect();
        names.insert(format!("{}id/", iris.base()), "local".into());
        Self { names, schemes }
    }

    /// Shortens an IRI, declaring a prefix for it if there is none.
    pub fn curie(&mut self, iri: &str) -> String {
        if let Some((space, name)) = self.names.iter().rfind(|(space, _)| iri.starts_with(*space)) {
            return format!("{name}:{}", &iri[space.len()..]);
        }
        let known = self
            .schemes
            .identify(iri)
            .and_then(|(scheme, number)| Some((scheme.name(), iri.rfind(&number)?)));
        let last_part =
            || iri.trim_end_matches(['/', '#']).rfind(['/', '#', ':']).map_or(0, |at| at + 1);
        let (name, end) = known.unwrap_or_else(|| ("", last_part()));
        let mut name: String =
            name.chars().filter(char::is_ascii_alphabetic).collect::<String>().to_lowercase();
        if name.is_empty() || self.names.values().any(|taken| *taken == name) {
            name = format!("ns{}", self.names.len());
        }
        self.names.insert(iri[..end].to_owned(), name);
        self.curie(iri)
    }
}

pub(in crate::align) struct SssomWriter<'s, W: Write> {
    out: csv::Writer<W>,
    prefixes: Prefixes<'s>,
}

impl<'s, W: Write> SssomWriter<'s, W> {
    pub fn new(
        mut out: W,
        prefixes: Prefixes<'s>,
        iris: &Iris,
        licence: Option<&str>,
    ) -> io::Result<Self> {
        // A JSON string is a YAML string too.
        let quoted = |text: &str| serde_json::Value::from(text);
        writeln!(out, "#curie_map:")?;
        for (space, name) in &prefixes.names {
            writeln!(out, "#  {name}: {}", quoted(space))?;
        }
        writeln!(out, "#mapping_set_id: {}", quoted(&format!("{}alignments", iris.base())))?;
        // SSSOM takes only an IRI, and the setting may be a name.
        let address = licence.and_then(absolute_iri);
        writeln!(out, "#license: {}", quoted(address.unwrap_or(UNSPECIFIED_LICENCE)))?;
        if let Some(name) = licence.filter(|name| address.is_none() && !name.trim().is_empty()) {
            writeln!(out, "#comment: {}", quoted(&format!("Licence: {name}")))?;
        }
        let mut out = csv::WriterBuilder::new().delimiter(b'\t').from_writer(out);
        write_row(&mut out, COLUMNS.into_iter())?;
        Ok(Self { out, prefixes })
    }

    pub fn ruling(
        &mut self,
        ruling: &Ruling,
        [subject_label, object_label]: &[String; 2],
    ) -> io::Result<()> {
        let (subject, object) =
            (self.prefixes.curie(&ruling.entity), self.prefixes.curie(&ruling.target));
        let accepted = ruling.verdict == Verdict::Accept;
        let date = ruling.at.map(|at| at.strftime("%F").to_string()).unwrap_or_default();
        // A score measures the match, so it is no confidence in a rejection.
        let confidence = ruling
            .score
            .filter(|_| accepted)
            .map(|score| (score / 100.0).clamp(0.0, 1.0).to_string());
        let (justification, comment) = justification::split(&ruling.evidence, ruling.verdict);
        let cells: [&str; COLUMNS.len()] = [
            &subject,
            subject_label,
            "owl:sameAs",
            if accepted { "" } else { "Not" },
            &object,
            object_label,
            justification,
            &date,
            confidence.as_deref().unwrap_or_default(),
            comment,
        ];
        write_row(&mut self.out, cells.into_iter())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.out.flush()
    }
}

pub(super) struct Columns {
    places: [Option<usize>; 8],
    namespaces: BTreeMap<String, String>,
}

impl Columns {
    pub fn find(header: &Row, preamble: &[String]) -> Option<Self> {
        let names = [
            "subjectid",
            "predicateid",
            "objectid",
            "predicatemodifier",
            "confidence",
            "mappingdate",
            "comment",
            "mappingjustification",
        ];
        let places = names.map(|name| header.column(&[name]));
        let mut namespaces: BTreeMap<_, _> =
            BUILT_IN.iter().map(|&(name, space)| (name.to_owned(), space.to_owned())).collect();
        let metadata =
            preamble.iter().filter_map(|line| line.trim_start_matches('"').strip_prefix('#'));
        let indent = |line: &str| line.len() - line.trim_start().len();
        let mut metadata = metadata.skip_while(|line| !line.trim_start().starts_with("curie_map"));
        let outer = metadata.next().map_or(0, indent);
        for (name, space) in
            metadata.take_while(|line| indent(line) > outer).filter_map(|line| line.split_once(':'))
        {
            let bare = |text: &str| text.trim().trim_matches(['"', '\'']).to_owned();
            namespaces.insert(bare(name), bare(space));
        }
        places[..3].iter().all(Option::is_some).then_some(Self { places, namespaces })
    }

    /// `None` for a mapping that does not say whether two things are one.
    pub fn read(&self, row: &Row) -> Option<Ruling> {
        let [subject, predicate, object, modifier, confidence, date, comment, justification] =
            self.places.map(|column| row.cell(column));
        let predicate = self.expand(predicate);
        let verdict = match (
            predicate.strip_prefix(OWL).or(predicate.strip_prefix(SKOS))?,
            modifier.is_empty(),
        ) {
            _ if [subject, object].contains(&"sssom:NoTermFound") => return None,
            ("sameAs" | "exactMatch", true) => Verdict::Accept,
            ("sameAs" | "exactMatch", false) | ("differentFrom", true) => Verdict::Reject,
            _ => return None,
        };
        Some(Ruling {
            entity: self.expand(subject),
            target: self.expand(object),
            verdict,
            score: number(confidence).map(|confidence| (confidence * 1e4).round() / 100.0),
            evidence: justification::join(justification, comment, verdict),
            at: moment(date),
        })
    }

    /// An undeclared prefix is left for the identifier schemes to recognize.
    fn expand(&self, curie: &str) -> String {
        let parts = curie.split_once(':').filter(|_| absolute_iri(curie).is_none());
        let expanded =
            parts.and_then(|(name, local)| Some([self.namespaces.get(name)?, local].concat()));
        expanded.unwrap_or_else(|| curie.to_owned())
    }
}
