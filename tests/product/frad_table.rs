//! The table in `docs/frad.md` agrees with the ontology, the shapes, IFLA and the mappings.

use std::collections::BTreeSet;
use std::fs;
use std::sync::LazyLock;

use nomina::dialect::Dialect;
use nomina::frad::RecordKind;
use nomina::mapping::Mapper;
use nomina::marc::Record;
use nomina::rdf::{self, Policy, Private, SourceName};
use oxigraph::model::{Graph, NamedNode, TermRef, TripleRef};
use regex::{Captures, Regex};

use crate::support::graphs::{self, IFLA, expand, iris, links};
use crate::support::repository;

const COLUMNS: [Dialect; 3] = [Dialect::Comarc, Dialect::Unimarc, Dialect::Marc21];

static ONTOLOGY: LazyLock<Graph> = LazyLock::new(|| Graph::from_iter(rdf::ontology(&iris())));
static MAPPER: LazyLock<Mapper> = LazyLock::new(|| {
    let publish = [Private::Birthdays, Private::Gender, Private::Addresses, Private::Biographies];
    Mapper::new(iris(), Policy { publish: publish.into(), ..Policy::default() })
});

struct Row {
    section: String,
    item: String,
    /// The class of the subject, and perhaps that of the object.
    classes: Vec<NamedNode>,
    terms: Vec<NamedNode>,
    /// The term that the graph has for it.
    stored: NamedNode,
    ifla: Vec<NamedNode>,
    cells: Vec<String>,
}

fn quoted(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('`').skip(1).step_by(2)
}

fn terms(cell: &str) -> Vec<NamedNode> {
    quoted(cell)
        .map(|name| if name.contains(':') { expand(name) } else { iris().term(name) })
        .collect()
}

fn rows() -> Vec<Row> {
    let page = fs::read_to_string(repository("docs/frad.md")).unwrap();
    let table = page.lines().skip_while(|line| !line.starts_with("| §")).skip(2);
    let row = |line: &str| {
        let cells: Vec<&str> = line.trim_matches('|').split('|').map(str::trim).collect();
        assert_eq!(cells.len(), 5 + COLUMNS.len(), "{line}");
        let (own, stored) = cells[3].split_once("(as").unwrap_or((cells[3], cells[3]));
        Row {
            section: cells[0].to_owned(),
            item: cells[1].to_owned(),
            classes: terms(cells[2]),
            terms: terms(own),
            stored: terms(stored).remove(0),
            ifla: cells[4].split_whitespace().map(|id| expand(&format!("frad:{id}"))).collect(),
            cells: cells[5..].iter().map(ToString::to_string).collect(),
        }
    };
    table.take_while(|line| line.starts_with('|')).map(row).collect()
}

/// One record in line text, and what the mapping makes of it.
struct Sample {
    text: String,
    kind: RecordKind,
    graph: Graph,
}

impl Sample {
    fn of(text: &str, dialect: Dialect) -> Self {
        let description = dialect.describe(&Record::from_line_text(text).unwrap()).unwrap();
        let mapped = MAPPER.map(description, &SourceName::default());
        let codes = rdf::describe_codes(&rdf::codes_used(&mapped.description.entity), &iris());
        let graph = mapped.triples().iter().chain(&codes).collect();
        Self { text: text.to_owned(), kind: mapped.description.key.kind, graph }
    }

    fn all(dialect: Dialect) -> Vec<Self> {
        let file = repository(&format!("tests/fixtures/frad/{dialect}.txt"));
        fs::read_to_string(file)
            .unwrap()
            .split("\n\n")
            .map(|text| Self::of(text, dialect))
            .collect()
    }

    /// The text without a source such as `4XX`, `500 $5e`, `008/32` or `100 $a/8`.
    fn without(&self, source: &str) -> String {
        let (place, position) =
            source.split_once('/').map_or((source, None), |(p, n)| (p, Some(n)));
        let (tag, subfield) = (place[..3].replace('X', r"\d"), regex::escape(place[3..].trim()));
        let (pattern, filler) = match (subfield.as_str(), position) {
            ("", None) => (format!(r"(?m)^(){tag} .*\n?"), ""),
            (_, None) => (format!(r"(?m)^({tag} .*?){subfield}[^$\n]*"), ""),
            ("", Some(position)) => (format!(r"(?m)^({tag} .{{{position}}})."), "|"),
            (_, Some(position)) => (format!(r"(?m)^({tag} .*?{subfield}.{{{position}}})."), "|"),
        };
        let pattern = Regex::new(&pattern).unwrap();
        let once = |text: &str| {
            pattern.replace_all(text, |found: &Captures| [&found[1], filler].concat()).into_owned()
        };
        // A subfield may be repeated.
        once(&once(&self.text))
    }

    fn is_a(&self, node: TermRef<'_>, class: &NamedNode) -> bool {
        let TermRef::NamedNode(node) = node else { return false };
        let mut classes = links(&self.graph, &node.into_owned(), "rdf:type");
        while let Some(next) = classes.pop() {
            if next == *class {
                return true;
            }
            classes.extend(links(&ONTOLOGY, &next, "rdfs:subClassOf"));
        }
        false
    }

    /// A node by its words, since a fragment's IRI changes with more than is compared here.
    fn caption(&self, term: TermRef<'_>) -> String {
        let TermRef::NamedNode(node) = term else { return term.to_string() };
        let words = ["rdfs:label", "nom:nameString", "nom:identifierValue", "nom:citation"];
        let found =
            words.iter().find_map(|p| self.graph.object_for_subject_predicate(node, &expand(p)));
        found.unwrap_or(term).to_string()
    }

    /// The nodes of a class that are no stubs, and events, which COMARC only ever cites.
    fn instances(&self, class: &NamedNode) -> BTreeSet<String> {
        let (typed, stub) = (expand("rdf:type"), iris().term("Stub"));
        let nodes = self.graph.triples_for_predicate(&typed).map(|triple| triple.subject.into());
        let counts = |node| *class == iris().term("Event") || !self.is_a(node, &stub);
        let own = nodes.filter(|node| self.is_a(*node, class) && counts(*node));
        own.map(|node| self.caption(node)).collect()
    }

    /// What the graph has for a row.
    fn statements(&self, row: &Row) -> BTreeSet<String> {
        if row.section.starts_with('3') {
            return self.instances(&row.stored);
        }
        let between_names = row.section.starts_with("5.4");
        let holds_both_ways = between_names || row.section.starts_with("5.3");
        let statement = |triple: TripleRef<'_>| {
            let ends = [triple.subject.into(), triple.object];
            let fits = match between_names {
                true => !self.instances(&row.classes[0]).is_empty(),
                false => row.classes.iter().zip(ends).all(|(class, end)| self.is_a(end, class)),
            };
            // The subject's words would change with any part of the heading, and prove too much.
            let telling = if holds_both_ways { &ends[..] } else { &ends[1..] };
            fits.then(|| telling.iter().map(|end| self.caption(*end)).collect())
        };
        self.graph.triples_for_predicate(&row.stored).filter_map(statement).collect()
    }
}

#[test]
fn every_term_is_in_the_ontology_and_has_a_shape() {
    let shapes = Graph::from_iter(rdf::shapes(&iris()));
    for term in rows().iter().flat_map(|row| row.terms.iter().chain(&row.classes)) {
        assert!(!links(&ONTOLOGY, term, "rdf:type").is_empty(), "{term} is not defined");
        let targets = |how| shapes.subject_for_predicate_object(&expand(how), term).is_some();
        assert!(targets("sh:targetClass") || targets("sh:path"), "{term} has no shape");
    }
}

#[test]
fn every_source_gives_its_term_and_no_other_cell_has_one() {
    let (rows, mut faults) = (rows(), Vec::new());
    for (column, dialect) in COLUMNS.into_iter().enumerate() {
        let samples = Sample::all(dialect);
        for row in &rows {
            let giving = samples.iter().map(|sample| (sample, sample.statements(row)));
            let giving: Vec<_> = giving.filter(|(_, given)| !given.is_empty()).collect();
            let (cell, place) =
                (&row.cells[column], format!("{} {}, {dialect}", row.section, row.item));
            if cell == "—" {
                faults.extend(giving.first().map(|(_, given)| format!("{place}: gives {given:?}")));
                continue;
            }
            assert!(cell.starts_with('`'), "{place}: {cell}");
            for source in quoted(cell) {
                let (kind, field) = match source.strip_prefix("B ") {
                    Some(field) => (RecordKind::Bibliographic, field),
                    None => (RecordKind::Authority, source),
                };
                let is_proved = giving.iter().any(|(sample, given)| {
                    sample.kind == kind
                        && !given
                            .is_subset(&Sample::of(&sample.without(field), dialect).statements(row))
                });
                faults.extend((!is_proved).then(|| format!("{place}: no sample proves {source}")));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_samples_conform_to_the_shapes() {
    for sample in COLUMNS.into_iter().flat_map(Sample::all) {
        let triples: Vec<_> = sample.graph.iter().map(|triple| triple.into_owned()).collect();
        let results = MAPPER.shapes().validate(&triples).results;
        assert!(results.is_empty(), "{}\n{results:#?}", sample.text);
    }
}

#[test]
fn each_ifla_term_is_in_a_row_that_the_ontology_ties_it_to() {
    let rows = rows();
    let ties = |from: &NamedNode, to: &NamedNode| {
        ONTOLOGY.triples_for_subject(from).any(|triple| triple.object == to.as_ref().into())
    };
    for row in &rows {
        for theirs in &row.ifla {
            let is_tied = row.terms.iter().any(|ours| ties(ours, theirs) || ties(theirs, ours));
            assert!(is_tied, "{} {}: {theirs}", row.section, row.item);
        }
    }
    let Some(ifla) = graphs::ifla() else { return };
    let frad = format!("{IFLA}frad/");
    let current: BTreeSet<NamedNode> = graphs::named_nodes(&ifla)
        .filter(|term| {
            term.as_str().strip_prefix(&frad).is_some_and(|id| id.starts_with(['C', 'P']))
        })
        .map(Into::into)
        .filter(|term| graphs::is_current(&ifla, term))
        .collect();
    // 12 classes and 138 properties, of which 3 are deprecated.
    assert_eq!(current.len(), 12 + 138 - 3);
    assert_eq!(rows.into_iter().flat_map(|row| row.ifla).collect::<BTreeSet<_>>(), current);
}
