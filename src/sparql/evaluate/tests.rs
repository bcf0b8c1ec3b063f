//! Random graphs, edits and queries, with Oxigraph's in-memory store as the judge.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Instant;

use fastrand::Rng;
use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::{GraphName, NamedNode, Triple};
use oxigraph::sparql::SparqlEvaluator;
use oxigraph::store::Store;
use spareval::QueryResults;
use spargebra::SparqlParser;

use super::evaluate;
use crate::graph::{Access, Document, Fault, Loader, Reader, Table, edit};
use crate::rdf::Iris;
use crate::sparql::Limits;
use crate::sparql::federation::{Calls, Endpoints};
use crate::sparql::lookups::Lookups;
use crate::store::Stamp;

const BASE: &str = "http://example.org/";
const PREFIXES: &str =
    "PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ";
const LINKS: [&str; 3] = [":knows", ":partOf", "<http://www.w3.org/2002/07/owl#sameAs>"];
const VALUES: [&str; 4] = [":name", ":year", ":when", "a"];

struct Draw {
    random: Rng,
    entities: u32,
}

impl Draw {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.usize(..choices.len())]
    }

    fn node(&mut self) -> String {
        let part = self.pick(&["", "", "#a", "#b"]);
        format!("<{BASE}{}{part}>", self.random.u32(..self.entities))
    }

    /// Each predicate's literals have an order among themselves.
    fn object(&mut self, predicate: &str) -> String {
        let number = self.random.i32(-3..12);
        match predicate {
            ":name" => format!("'n{number}'{}", self.pick(&["", "@bg", "@sl", "^^:edtf"])),
            ":year" => match self.random.u8(..8) {
                0 => format!("{number}.5"),
                1 => format!("{number}.25e0"),
                2 => format!("{number}000000001"),
                3 => format!("'0{}'^^xsd:int", number.abs()),
                _ => number.to_string(),
            },
            ":when" => format!("'{}-01-02'^^xsd:date", 1998 + number),
            "a" => self.pick(&[":Person", ":Person", ":Body"]).into(),
            _ if self.random.u8(..9) == 0 => format!("<http://other.example/{number}>"),
            _ => self.node(),
        }
    }

    fn predicate(&mut self) -> &'static str {
        if self.random.bool() { self.pick(&LINKS) } else { self.pick(&VALUES) }
    }

    fn triples(&mut self, entity: u32) -> Vec<Triple> {
        let mut statements = BTreeSet::new();
        for _ in 0..self.random.usize(..12).saturating_sub(2) {
            let (part, predicate) = (self.pick(&["", "", "#a", "#b"]), self.predicate());
            let object = self.object(predicate);
            statements.insert(format!("<{BASE}{entity}{part}> {predicate} {object} . "));
        }
        let turtle = PREFIXES.to_owned() + &String::from_iter(statements);
        // Through a store, which knows that 01 repeats 1.
        let store = Store::new().unwrap();
        store.load_from_slice(RdfParser::from_format(RdfFormat::Turtle), &turtle).unwrap();
        store.iter().map(|quad| quad.unwrap().into()).collect()
    }

    fn pattern(&mut self, subject: &str, object: &str) -> String {
        let predicate = self.predicate();
        let subject = if self.random.u8(..9) == 0 { self.node() } else { subject.into() };
        let object = if self.random.u8(..4) == 0 { self.object(predicate) } else { object.into() };
        format!("{subject} {} {object} .", if self.random.u8(..9) == 0 { "?p" } else { predicate })
    }

    fn group(&mut self) -> String {
        let mut group = format!("?a {} ?b .", self.pick(&LINKS));
        // In a large graph, joins and paths would take an unoptimized build minutes.
        let more = if self.entities < 100 { 3 } else { 0 };
        for (subject, object) in [("?a", "?c"), ("?b", "?d"), ("?e", "?b")].into_iter().take(more) {
            let (pattern, link) = (self.pattern(subject, object), self.pick(&LINKS));
            group += &match self.random.u8(..14) {
                0 => format!("OPTIONAL {{ {pattern} }}"),
                1 => format!("FILTER NOT EXISTS {{ {pattern} }}"),
                2 => format!("MINUS {{ {pattern} }}"),
                3 => format!("{{ {pattern} }} UNION {{ {subject} :name {object} }}"),
                4 => format!("{subject} {link}{} {object} .", self.pick(&["+", "/:name"])),
                5 => format!(
                    "{{ SELECT {subject} {{ {subject} :year [] }} ORDER BY {subject} LIMIT 7 }}"
                ),
                6..10 => pattern,
                _ => String::new(),
            };
        }
        group
    }

    /// A query, and whether it asks for an order in which no different rows tie.
    fn query(&mut self) -> (String, bool) {
        let (group, predicate, value) = (self.group(), self.predicate(), self.pick(&VALUES));
        let (distinct, way) = (self.pick(&["", "DISTINCT"]), self.pick(&["ASC", "DESC"]));
        let slice =
            self.pick(&["", "LIMIT 0", "LIMIT 1", "LIMIT 5", "LIMIT 3 OFFSET 4", "OFFSET 2"]);
        let key = self.pick(&["?v", "?v", "STR(?v)", "?v * 2"]);
        let one = self.pattern("?a", "?b");
        let (by, counted) = (self.pick(&["?a", "?b", "?p"]), self.pick(&["*", "?a", "?b", "?z"]));
        let ordered = |query: String| (format!("{query} {slice}"), true);
        match self.random.u8(..10) {
            0 => (format!("SELECT * {{ {group} }}"), false),
            1 => (format!("SELECT * {{ {one} }}"), false),
            2 => (format!("SELECT (COUNT({distinct} {counted}) AS ?n) {{ {one} }}"), false),
            3 => (
                format!(
                    "SELECT {by} (COUNT({distinct} {counted}) AS ?n) {{ {one} }} GROUP BY {by}"
                ),
                false,
            ),
            4 => {
                (format!("CONSTRUCT {{ ?b :from ?a }} {{ {group} }} ORDER BY ?a ?b {slice}"), false)
            }
            5 => (
                format!(
                    "SELECT * {{ ?a {predicate} ?b BIND(IF(isIRI(?b), IRI(STR(?b)), ?b + 0) AS ?c) FILTER EXISTS {{ ?d ?p ?c }} }}"
                ),
                false,
            ),
            6 => ordered(format!(
                "SELECT ?b (COUNT(*) AS ?n) {{ {group} }} GROUP BY ?b ORDER BY {way}(?n) ?b"
            )),
            7 => ordered(format!(
                "SELECT {distinct} ?a {{ ?a {value} ?v }} ORDER BY {way}({key}) ?a"
            )),
            _ => ordered(format!(
                "SELECT {distinct} ?a ?v {{ {group} OPTIONAL {{ ?a {value} ?v }} }} ORDER BY {way}({key}) ?v ?a"
            )),
        }
    }
}

fn lines(results: QueryResults<'_>, is_ordered: bool) -> Vec<String> {
    let mut lines: Vec<String> = match results {
        QueryResults::Solutions(rows) => rows.map(|row| format!("{:?}", row.unwrap())).collect(),
        QueryResults::Graph(triples) => triples.map(|triple| triple.unwrap().to_string()).collect(),
        QueryResults::Boolean(answer) => vec![answer.to_string()],
    };
    if !is_ordered {
        lines.sort();
    }
    lines
}

fn document(entity: u32, triples: &[Triple]) -> Document {
    Document::new(NamedNode::new(format!("{BASE}{entity}")).unwrap().as_ref(), triples, BASE)
}

/// Returns how many of the queries had an answer.
fn compare_answers(table: &Table, documents: &[Vec<Triple>], draw: &mut Draw, seed: u64) -> usize {
    let judge = Store::new().unwrap();
    let triples = documents.iter().flatten().cloned();
    judge.extend(triples.map(|triple| triple.in_graph(GraphName::DefaultGraph))).unwrap();
    let lookups = Lookups::new(PathBuf::new(), Iris::new(BASE, None).unwrap());
    let calls = Calls::new(Endpoints::new(&Limits::default(), BASE), Instant::now());
    let transaction = table.read().unwrap();
    let reader = Reader::new(table, &transaction).unwrap();
    let whole = ["SELECT * { ?s ?p ?o }", "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p"];
    let drawn: Vec<_> = (0..25).map(|_| draw.query()).collect();
    let mut answered = 0;
    for (text, is_ordered) in whole.map(|text| (text.to_owned(), false)).into_iter().chain(drawn) {
        let query = SparqlParser::new().parse_query(&format!("{PREFIXES}{text}")).unwrap();
        let expected = SparqlEvaluator::new().for_query(query.clone()).on_store(&judge).execute();
        let expected = lines(expected.unwrap(), is_ordered);
        let found = evaluate(query, None, &reader, &lookups, &calls).unwrap();
        assert_eq!(lines(found, is_ordered), expected, "seed {seed}: {text}");
        answered += usize::from(!expected.is_empty());
    }
    reader.check().unwrap();
    answered
}

#[test]
fn answers_are_those_of_oxigraphs_own_store() {
    let seeds = std::env::var("NOMINA_SEEDS").map_or(12, |seeds| seeds.parse().unwrap());
    let mut answered = 0;
    for seed in 0..seeds {
        // The largest graphs have lists of several blocks.
        let entities = [8, 20, 30, 400][seed as usize % 4];
        let mut draw = Draw { random: Rng::with_seed(seed), entities };
        let folder = tempfile::tempdir().unwrap();
        let stamp = |position| Stamp { generation: 1, position };
        let mut documents: Vec<_> = (0..entities / 2).map(|entity| draw.triples(entity)).collect();
        let mut loader = Loader::new(folder.path(), BASE).unwrap();
        (0..).zip(&documents).for_each(|(at, triples)| loader.add(&document(at, triples)).unwrap());
        loader.finish(stamp(0)).unwrap();
        documents.resize(entities as usize, Vec::new());
        let table = Table::open(folder.path(), Access::Write).unwrap();
        for position in 1..5 {
            answered += compare_answers(&table, &documents, &mut draw, seed);
            let changed: BTreeSet<u32> =
                (0..draw.random.u32(..entities * 2)).map(|_| draw.random.u32(..entities)).collect();
            changed.iter().for_each(|&entity| documents[entity as usize] = draw.triples(entity));
            let edits = changed.iter().map(|&entity| document(entity, &documents[entity as usize]));
            let figures = edit::<Fault>(&table, edits.map(Ok), stamp(position)).unwrap();
            assert_eq!(figures.triples, documents.iter().flatten().count() as u64, "seed {seed}");
        }
    }
    assert!(answered as u64 > seeds * 50, "only {answered} queries had an answer");
}
