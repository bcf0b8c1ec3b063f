//! Wikidata as a target: its dump, the results of the manual's queries, and a mock of its service.

use std::fs;

use oxigraph::io::RdfFormat;
use oxigraph::sparql::results::{QueryResultsFormat, QueryResultsSerializer};
use oxigraph::sparql::{QueryResults, SparqlEvaluator};
use oxigraph::store::Store;
use serde_json::{Value, json};

use super::mock::{Mock, ok};
use super::{accepted, align, library, outline, rows, same_as};
use crate::support::{Library, repository};

const ITEMS: &str = "http://www.wikidata.org/entity/";

fn people() -> Library {
    library(&[
        "200 #1 $aKos$bAna$f1871-",
        "200 #1 $aZajc$bIvan$f1850-",
        "200 #1 $aVolk$bEva$f1873-",
        "200 #1 $aJež$bTine$f1874-",
    ])
}

fn claim(value: Value, qualifiers: Value) -> Value {
    json!({ "rank": "normal", "mainsnak": { "datavalue": { "value": value } }, "qualifiers": qualifiers })
}

fn qualifier(property: &str, item: &str) -> Value {
    json!({ property: [{ "datavalue": { "value": { "id": item } } }] })
}

fn item(
    id: &str,
    label: &str,
    class: &str,
    (year, precision): (u32, u32),
    qualifiers: Value,
) -> Value {
    let time = json!({ "time": format!("+{year}-00-00T00:00:00Z"), "precision": precision });
    let claims = json!({ "P31": [claim(json!({ "id": class }), json!([]))], "P569": [claim(time, qualifiers)] });
    json!({ "id": id, "labels": { "sl": { "value": label } }, "descriptions": { "en": { "value": "a poet" } }, "claims": claims })
}

#[test]
fn a_dump_is_matched_by_type_precision_and_qualifiers() {
    let library = people();
    let items = [
        item("Q1", "Ana Kos", "Q5", (1871, 9), json!({})),
        item("Q2", "Ivan Zajc", "Q5", (1850, 7), json!({})),
        item("Q3", "Eva Volk", "Q3305213", (1873, 9), json!({})),
        item("Q4", "Tine Jež", "Q5", (1874, 9), qualifier("P1480", "Q5727902")),
        item("Q6", "Ana Kos", "Q3305213", (1871, 9), json!({})),
    ];
    let run = align(&library, "match", &library.file(json!(items).to_string()), &[]).exits(0);
    let expected = ["1 Q1 accept", "2 Q2 review", "3 Q3 review", "4 Q4 review"];
    assert_eq!(outline(&run), expected.map(|row| row.replace('Q', &format!("{ITEMS}Q"))));
    assert!(run.stdout.lines().nth(1).unwrap().ends_with(",a poet"));
}

#[test]
fn a_qualified_identifier_is_not_taken_over() {
    let library = people();
    let mut item = item("Q1", "Ana Kos", "Q5", (1871, 9), json!({}));
    for (property, number, qualifiers) in [
        ("P1280", "1", json!({})),
        ("P214", "1001", qualifier("P4390", "Q39893449")),
        ("P213", "0000000120999104", qualifier("P4390", "Q39893184")),
        ("P227", "118540238", qualifier("P518", "Q61002")),
    ] {
        item["claims"][property] = json!([claim(number.into(), qualifiers)]);
    }
    align(&library, "links", &library.file(item.to_string()), &["--numbers", "CONOR.SI"]).exits(0);
    assert_eq!(
        same_as(&library, "1"),
        ["http://viaf.org/viaf/1001".to_owned(), format!("{ITEMS}Q1")]
    );
}

/// The result of the manual's query with this number, on a few items as Wikidata's RDF has them.
fn result(number: usize, format: QueryResultsFormat) -> Vec<u8> {
    let manual = fs::read_to_string(repository("docs/wikidata.md")).unwrap();
    let query = manual.split("```sparql\n").nth(number).unwrap().split("```").next().unwrap();
    let prefixes = [
        ("wd", ITEMS),
        ("wdt", "http://www.wikidata.org/prop/direct/"),
        ("p", "http://www.wikidata.org/prop/"),
        ("psv", "http://www.wikidata.org/prop/statement/value/"),
        ("pq", "http://www.wikidata.org/prop/qualifier/"),
        ("wikibase", "http://wikiba.se/ontology#"),
        ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
        ("schema", "http://schema.org/"),
        ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ];
    let prefixes: String = prefixes.map(|(name, iri)| format!("PREFIX {name}: <{iri}>\n")).concat();
    let people = [
        (1, r#"Ana \"Anica\" Kos"#, 1871, 9, ""),
        (2, "Ivan Zajc", 1850, 7, ""),
        (3, "Eva Volk", 1873, 9, "; pq:P1480 wd:Q5727902"),
    ];
    let data = people.map(|(id, label, year, precision, qualifier)| {
        format!(
            "wd:Q{id} wdt:P31 wd:Q5; wdt:P27 wd:Q215; wdt:P214 '100{id}'; rdfs:label \"{label}\"@sl; p:P569 [ a wikibase:BestRank; \
             psv:P569 [ wikibase:timeValue '{year}-01-01T00:00:00Z'^^xsd:dateTime; wikibase:timePrecision {precision} ] {qualifier} ] .\n"
        )
    });
    let store = Store::new().unwrap();
    store
        .load_from_slice(RdfFormat::Turtle, &[prefixes.as_str(), &data.concat()].concat())
        .unwrap();
    let query = SparqlEvaluator::new().parse_query(&[&prefixes, query].concat()).unwrap();
    let QueryResults::Solutions(solutions) = query.on_store(&store).execute().unwrap() else {
        panic!("no table")
    };
    let serializer = QueryResultsSerializer::from_format(format);
    let mut writer = serializer
        .serialize_solutions_to_writer(Vec::new(), solutions.variables().to_vec())
        .unwrap();
    solutions.for_each(|solution| writer.serialize(&solution.unwrap()).unwrap());
    writer.finish().unwrap()
}

#[test]
fn the_manuals_queries_lead_to_wikidata_and_viaf() {
    for format in [QueryResultsFormat::Csv, QueryResultsFormat::Tsv] {
        let library = people();
        let run = align(&library, "match", &library.file(result(1, format)), &[]).exits(0);
        assert_eq!((accepted(&run), rows(&run).len()), (vec![format!("1 {ITEMS}Q1")], 3));
        assert!(run.stdout.contains(r#""Ana ""Anica"" Kos""#), "{}", run.stdout);
        align(&library, "apply", &library.file(&run.stdout), &[]).exits(0);
        align(&library, "links", &library.file(result(2, format)), &[]).exits(0);
        assert_eq!(
            same_as(&library, "1"),
            ["http://viaf.org/viaf/1001".to_owned(), format!("{ITEMS}Q1")]
        );
        assert_eq!(same_as(&library, "2"), [""; 0]);
    }
}

#[test]
fn a_year_that_may_stand_for_a_century_confirms_nothing_without_its_precision() {
    let library = people();
    let table = format!(
        "who,whoLabel,dob\n{ITEMS}Q1,Ana Kos,1871-01-01T00:00:00Z\n{ITEMS}Q2,Ivan Zajc,1850-01-01T00:00:00Z\n"
    );
    assert_eq!(
        accepted(&align(&library, "match", &library.file(table), &[]).exits(0)),
        [format!("1 {ITEMS}Q1")]
    );
}

/// It finds a person only if it is asked as Wikidata's service should be.
fn service(has_qualifiers: bool) -> Mock {
    let manifest = json!({
        "name": "Wikidata", "identifierSpace": ITEMS, "schemaSpace": "http://www.wikidata.org/prop/direct/", "extend": {},
    });
    Mock::serve(manifest, move |_, request| {
        if !has_qualifiers && request.to_string().contains("_P1480") {
            return ("400 Bad Request".into(), Value::Null);
        }
        if request.get("ids").is_some() {
            let born = |year: f64| json!({ "P569": [{ "date": "1850-01-01T00:00:00+00:00" }], "P569@year": [{ "float": year }] });
            let mut rows = json!({ "Q1": born(1871.0), "Q2": born(0.0), "Q3": born(1873.0), "Q4": born(1874.0) });
            rows["Q2"]["P569@year"] = json!([{}]);
            rows["Q4"]["P569_P1480"] = json!([{ "id": "Q5727902", "name": "circa" }]);
            let asked = |id: &String| {
                request["properties"].as_array().unwrap().contains(&json!({ "id": id }))
            };
            rows.as_object_mut()
                .unwrap()
                .values_mut()
                .for_each(|row| row.as_object_mut().unwrap().retain(|id, _| asked(id)));
            return ok(json!({ "rows": rows }));
        }
        let answer = |(key, query): (&String, &Value)| {
            let id = ["Ana Kos", "Ivan Zajc", "Eva Volk", "Tine Jež"]
                .iter()
                .position(|name| query["query"] == *name);
            let id = id
                .filter(|_| query["type"] == "Q5" && query["properties"][0]["pid"] == "P569@year");
            let kind = if id == Some(2) {
                json!({ "id": "Q134307", "name": "portrait" })
            } else {
                json!({ "id": "Q5" })
            };
            let candidate = id.map(|id| json!({ "id": format!("Q{}", id + 1), "name": query["query"], "type": [kind] }));
            (key.clone(), json!({ "result": candidate.as_slice() }))
        };
        ok(request.as_object().unwrap().iter().map(answer).collect())
    })
}

#[test]
fn a_service_without_qualifiers_is_asked_without_them() {
    let run = service(false).run(&people()).exits(0).says("gives no qualifiers");
    assert_eq!(accepted(&run), [format!("1 {ITEMS}Q1"), format!("4 {ITEMS}Q4")]);
}

#[test]
fn the_service_is_asked_for_a_type_and_for_the_parts_of_dates() {
    let mock = service(true);
    let expected = ["1 Q1 accept", "2 Q2 review", "3 Q3 review", "4 Q4 review"];
    assert_eq!(
        outline(&mock.run(&people()).exits(0)),
        expected.map(|row| row.replace('Q', &format!("{ITEMS}Q")))
    );
}
