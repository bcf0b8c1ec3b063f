//! The bundled sample imports cleanly, and each example query gives the answers that it holds.

use std::collections::BTreeSet;
use std::fs;

use nomina::rdf::{Iris, example_queries};
use oxigraph::io::RdfFormat;
use oxigraph::model::Term;
use oxigraph::sparql::{QueryResults, SparqlEvaluator};
use oxigraph::store::Store;

use crate::support::{BASE, Library, repository};

#[test]
fn the_sample_imports_without_a_warning() {
    let files = ["examples/sample.txt", "examples/sample-publications.txt"].map(repository);
    Library::new().import(&files, &[]).exits(0).says(" 0 with warnings, 0 rejected");
}

/// A query, its number of rows, and how some rows begin. Both come from reading the sample.
const ANSWERS: &[(&str, usize, &[&str])] = &[
    ("pseudonyms", 19, &["Щастливеца | Константинов, Алеко", "Елин Пелин, 1877-1949 | Стоянов"]),
    ("shared-pseudonyms", 2, &["Братя Мормареви | 29 | Йомтов", "Братя Мормареви | 30 | Стойчев"]),
    ("earlier-names", 28, &["Nuša, Alkibijad | Nušić, Branislav", "Kveder, Zofka | Jelovšek"]),
    ("lineage", 4, &["before | 77", "before | 78", "after | 80", "after | 81"]),
    (
        "units",
        3,
        &["61 | Българска академия на науките. Институт за литература | true", "62", "63"],
    ),
    ("mergers-and-splits", 4, &["merger | Историјско-уметнички музеј", "split | Софийски"]),
    ("names-by-script", 23, &["Андрић, Иво, 1892-1975 | Andrić, Ivo, 1892-1975 | 49"]),
    (
        "parallel-headings",
        6,
        &["Прешерн, Франце, 1800-1849 | Prešeren, France, 1800-1849 | sl-latn"],
    ),
    (
        "born-in-a-year",
        3,
        &["9 | Яворов", "37 | Kveder", "38 | Župančič, Oton, 1878-1949 | 1878-01-23"],
    ),
    ("kinship", 8, &["Петков, Ботьо, 1815-1869 | Ботев, Христо"]),
    ("translators", 3, &["Edwards, Lovett F. | The bridge on the Drina | 1959"]),
    (
        "retired-records",
        4,
        &["94 | Ботйов, Христо, 1848-1876 | 5", "95 | Славейков, П. | 15", "96"],
    ),
];

fn rows(store: &Store, query: &str) -> Vec<String> {
    let results = SparqlEvaluator::new().parse_query(query).unwrap().on_store(store).execute();
    let QueryResults::Solutions(solutions) = results.unwrap() else { panic!("{query}") };
    let cell = |term: &Term| match term {
        Term::Literal(literal) => literal.value().to_owned(),
        _ => term.to_string().replace(&format!("<{BASE}id/auth/"), "").replace('>', ""),
    };
    let row = |values: &[Option<Term>]| values.iter().flatten().map(cell).collect::<Vec<_>>();
    solutions.map(|solution| row(solution.unwrap().values()).join(" | ")).collect()
}

#[test]
fn each_example_query_gives_its_answers() {
    let store = Store::new().unwrap();
    let dump = Library::sample().run(&["export", "--to", "nt"]).exits(0).stdout;
    store.load_from_slice(RdfFormat::NTriples, &dump).unwrap();
    for query in example_queries(&Iris::new(BASE, None).unwrap()) {
        let (_, count, starts) = ANSWERS.iter().find(|answer| answer.0 == query.name).unwrap();
        let rows = rows(&store, &query.text);
        assert_eq!(rows.len(), *count, "{}: {rows:#?}", query.name);
        for start in *starts {
            assert!(rows.iter().any(|row| row.starts_with(start)), "{start} is not in {rows:#?}");
        }
    }
}

#[test]
fn the_editor_offers_every_query_file_under_both_titles() {
    let queries = example_queries(&Iris::new(BASE, None).unwrap());
    let files = fs::read_dir(repository("examples/queries")).unwrap();
    let files = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let offered = queries.iter().map(|query| format!("{}.rq", query.name));
    assert_eq!(offered.collect::<BTreeSet<_>>(), files.collect());
    for query in queries {
        assert!(query.title.is_ascii() && !query.title_in_bulgarian.is_ascii(), "{query:?}");
        assert!(query.text.starts_with("PREFIX "), "{query:?}");
    }
}
