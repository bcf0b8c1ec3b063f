//! The bundled sample imports cleanly, and each example query gives the answers that it holds.

use std::collections::BTreeSet;
use std::fs;

use nomina::rdf::{Iris, example_queries};

use crate::support::{BASE, Library, Server, repository, shared};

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
    ("lineage", 4, &["before | 77", "before | 78", "before | 79", "before | 80"]),
    ("units", 3, &["66 | Софийски университет „Св. Климент Охридски“. Историко", "67", "68"]),
    ("mergers-and-splits", 4, &["merger | Историјско-уметнички музеј", "split | Софийски"]),
    ("names-by-script", 31, &["Андрић, Иво, 1892-1975 | Andrić, Ivo, 1892-1975 | 49"]),
    (
        "parallel-headings",
        6,
        &["Prešeren, France, 1800-1849 | Прешерн, Франце, 1800-1849 | bg-cyrl"],
    ),
    ("born-in-a-year", 4, &["27 | Багряна", "35", "36", "50 | Црњански, Милош, 1893-1977 | 1893"]),
    ("kinship", 24, &["Петков, Ботьо, 1815-1869 | Ботев, Христо"]),
    ("translators", 3, &["Edwards, Lovett F. | The bridge on the Drina | 1959"]),
    (
        "retired-records",
        4,
        &["94 | Ботйов, Христо, 1848-1876 | 5", "95 | Славейков, П. | 15", "96"],
    ),
    ("by-name", 4, &["Vazov | 1 | Вазов, Иван", "Vazov | 2", "Vazov | 3", "Vazov | 4"]),
    ("between-two-dates", 19, &["34 | Vodnik", "31 | Prešeren", "1 | Вазов"]),
    ("each-person-once", 7, &["Person | 54", "CorporateBody | 27", "Manifestation | 34"]),
    ("co-authors", 7, &["43 | 44 | Kopitar"]),
    ("edge-list", 63, &["2 | 1 | Вазова, Съба, 1832-1912 | Вазов, Иван Минчов, 1850-1921 | child"]),
];

fn rows(server: &Server, query: &str) -> Vec<String> {
    let reply = server.sparql(query, "text/csv");
    assert_eq!(reply.status, 200, "{query}: {}", reply.text());
    let text = reply.text().replace(&format!("{BASE}id/auth/"), "");
    let text = text.replace(&format!("{BASE}ontology#"), "");
    let row = |row: csv::StringRecord| row.iter().collect::<Vec<_>>().join(" | ");
    csv::Reader::from_reader(text.as_bytes()).records().map(|it| row(it.unwrap())).collect()
}

#[test]
fn each_example_query_gives_its_answers() {
    let library = Library::sample();
    let server = library.serve();
    for query in example_queries(&Iris::new(BASE, None).unwrap()) {
        let (_, count, starts) = ANSWERS.iter().find(|answer| answer.0 == query.name).unwrap();
        let rows = rows(&server, &query.text);
        assert_eq!(rows.len(), *count, "{}: {rows:#?}", query.name);
        for start in *starts {
            assert!(rows.iter().any(|row| row.starts_with(start)), "{start} is not in {rows:#?}");
        }
    }
}

#[test]
fn the_example_queries_answer_on_other_libraries_files() {
    // No work in LC's file has two creators, and IdRef's has neither publications nor expressions.
    for (file, without_data) in
        [("marc21-a/lc-1000.mrc", "co-authors"), ("unimarc-a/idref-sample.xml", "translators")]
    {
        let Some(file) = shared(&format!("corpus/{file}")) else { return };
        let library = Library::new();
        library.import(&[file], &[]).exits(0);
        let server = library.serve();
        let queries = example_queries(&Iris::new(BASE, None).unwrap());
        let empty = queries.iter().filter(|query| rows(&server, &query.text).is_empty());
        assert_eq!(empty.map(|query| query.name).collect::<Vec<_>>(), [without_data]);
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
