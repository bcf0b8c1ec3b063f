//! `nomina validate`, and its agreement with pySHACL.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::Write;
use std::process::Command;

use nomina::rdf::{self, Iris};
use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::vocab::{rdf::TYPE, xsd};
use oxigraph::model::{Literal, NamedNode, Quad, Triple};

use crate::support::{BASE, Library, Run, nomina, peer, repository};

const VAZOV: &str = "000 ## $x1\n001 ## $an$bx$ca\n200 #1 $aВазов$bИван$f1850-1921\n";
const HEADLESS: &str = "000 ## $x2\n001 ## $an$bx$ca\n400 #1 $aПейчин\n";

fn validate(file: impl AsRef<OsStr>, flags: &[&str]) -> Run {
    Run::of(nomina().arg("validate").arg(file).args(flags))
}

fn sample(syntax: &str) -> String {
    let files = ["examples/sample.txt", "examples/sample-publications.txt"].map(repository);
    Run::of(nomina().args(["convert", "--base", BASE, "--to", syntax]).args(files)).exits(0).stdout
}

fn parse(text: &str, format: RdfFormat) -> Vec<Triple> {
    RdfParser::from_format(format).for_slice(text).map(|quad| Quad::into(quad.unwrap())).collect()
}

/// Each result as one line, less its message and blank nodes, which validators choose freely.
fn results(report: &str, format: RdfFormat) -> Vec<String> {
    let mut nodes = BTreeMap::<_, Vec<_>>::new();
    for Triple { subject, predicate, object } in parse(report, format) {
        let key = predicate.as_str().rsplit('#').next().unwrap().to_owned();
        if key != "resultMessage" && !object.is_blank_node() {
            nodes.entry(subject.to_string()).or_default().push(format!("{key} {object}"));
        }
    }
    // pySHACL nests results under sh:detail, which is optional.
    let triples = parse(report, format).into_iter();
    let listed = triples.filter(|triple| triple.predicate.as_str().ends_with("shacl#result"));
    let mut lines: Vec<_> = listed
        .map(|triple| {
            let mut parts = nodes.remove(&triple.object.to_string()).unwrap();
            parts.sort();
            parts.join("; ")
        })
        .collect();
    lines.sort();
    lines
}

#[test]
fn each_record_is_reported_with_its_place() {
    let library = Library::new();
    assert_eq!(
        validate(library.file(VAZOV), &[]).exits(0).stdout,
        "1 record checked: 0 violations, 0 warnings\n"
    );
    let file = library.file(format!("{VAZOV}\n{HEADLESS}"));
    let run = Run::of(nomina().args(["validate", "-"]).stdin(File::open(file).unwrap())).exits(1);
    let all = run.stdout + &run.stderr;
    assert!(all.contains("standard input, record 2") && all.contains("heading"), "{all}");
}

#[test]
fn a_users_shapes_add_to_ours_and_only_violations_fail() {
    let library = Library::new();
    let records = library.file(VAZOV);
    for (severity, code) in [("Violation", 1), ("Warning", 0)] {
        let shapes = library.file(format!(
            "PREFIX sh: <http://www.w3.org/ns/shacl#> PREFIX nom: <ontology#>
             [] sh:targetClass nom:Person; sh:path nom:hasIdentifier; sh:minCount 1; sh:severity sh:{severity} ."
        ));
        let run =
            validate(&records, &["--base", BASE, "--shapes", shapes.to_str().unwrap()]).exits(code);
        assert!(
            run.stdout
                .contains(&format!("<{BASE}id/auth/1> hasIdentifier: must have at least 1 value"))
        );
    }
    let sparql = library.file("PREFIX sh: <http://www.w3.org/ns/shacl#> <urn:x:S> sh:sparql [] .");
    validate(&records, &["--shapes", sparql.to_str().unwrap()]).exits(2).says("not SHACL Core");
    let copy = library.file(rdf::shapes_turtle(&Iris::new(BASE, None).unwrap()));
    validate(&records, &["--base", BASE, "--shapes", copy.to_str().unwrap()]).exits(0);
}

#[test]
fn rdf_is_recognized_in_every_syntax_with_its_namespace() {
    let library = Library::new();
    let mut summaries = Vec::new();
    for syntax in ["ttl", "nt", "jsonld", "rdf"] {
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packed.write_all(sample(syntax).as_bytes()).unwrap();
        summaries.push(validate(library.file(packed.finish().unwrap()), &[]).exits(0).stdout);
    }
    let expected =
        format!("{} triples checked: 0 violations, 0 warnings\n", sample("nt").lines().count());
    assert_eq!(summaries, [expected.as_str(); 4]);

    let person = |id| {
        format!(r#"{{"@id": "urn:x:{id}", "@type": "https://other.example/ontology#Person"}}"#)
    };
    let lines = library.file(format!("{}\n{}\n", person(1), person(2)));
    assert!(validate(lines, &["--base", BASE]).exits(1).stdout.contains("2 violations"));
}

#[test]
fn what_cannot_be_checked_is_not_called_valid() {
    let library = Library::new();
    let foreign = library.file("<urn:x:a> a <urn:x:Thing> .");
    validate(&foreign, &[]).exits(2).says("--shapes");
    let shapes = library.file(
        "PREFIX sh: <http://www.w3.org/ns/shacl#> [] sh:targetClass <urn:x:Thing>; sh:in () .",
    );
    validate(&foreign, &["--shapes", shapes.to_str().unwrap()]).exits(1);
    validate(library.file("PREFIX x: <urn:x:>\nx:a x:b"), &[]).exits(2).says("line 2");
    validate(library.file("Dear colleague,\n"), &[]).exits(2);
    validate(library.path("absent.mrc"), &[]).exits(2).says("absent.mrc");
}

#[test]
fn the_standard_report_is_the_same_in_every_syntax() {
    let library = Library::new();
    let data = library
        .file(format!("PREFIX nom: <{BASE}ontology#> <urn:x:a> a nom:Person; nom:birthYear 'x' ."));
    let report = |syntax| {
        let text = validate(&data, &["--format", syntax]).exits(1).stdout;
        results(&text, RdfFormat::from_extension(syntax).unwrap())
    };
    assert!(report("nt").iter().any(|result| result.contains("DatatypeConstraintComponent")));
    assert_eq!(["ttl", "jsonld", "rdf"].map(report), [(); 3].map(|()| report("nt")));
    let valid = validate(library.file(VAZOV), &["--format", "nt"]).exits(0).stdout;
    assert!(valid.contains("#conforms> \"true\""), "{valid}");
}

/// Drops, changes or repeats one triple in ten.
fn break_at_random(triples: &[Triple]) -> Vec<Triple> {
    let mut random = fastrand::Rng::with_seed(20170720);
    let mut broken = Vec::new();
    for triple in triples {
        let other = &triples[random.usize(..triples.len())];
        let with = |object| Triple { object, ..triple.clone() };
        match random.u8(..80) {
            0 | 1 => {}
            2 => broken.push(with(other.object.clone())),
            3 => broken.push(with(Literal::from("").into())),
            4 => broken.push(with(Literal::new_typed_literal("9999", xsd::INTEGER).into())),
            5 => broken.push(with(NamedNode::new_unchecked("urn:x:nowhere").into())),
            6 => broken.push(Triple { predicate: other.predicate.clone(), ..triple.clone() }),
            7 => {
                let alike: Vec<_> =
                    triples.iter().filter(|other| other.predicate == triple.predicate).collect();
                broken.extend([triple.clone(), with(random.choice(alike).unwrap().object.clone())]);
            }
            _ => broken.push(triple.clone()),
        }
    }
    broken.retain(|triple| triple.predicate != TYPE || triple.object.is_named_node());
    broken
}

#[test]
fn pyshacl_gives_the_same_results_on_valid_and_broken_output() {
    let Some(pyshacl) = peer("pyshacl") else { return };
    let library = Library::new();
    let shapes = library.file(rdf::shapes_turtle(&Iris::new(BASE, None).unwrap()));
    let valid = parse(&sample("nt"), RdfFormat::NTriples);
    for (triples, code, least) in [(break_at_random(&valid), 1, 200), (valid, 0, 0)] {
        let data = library.path("data.nt");
        fs::write(&data, triples.iter().map(|triple| format!("{triple} .\n")).collect::<String>())
            .unwrap();
        let ours =
            results(&validate(&data, &["--format", "nt"]).exits(code).stdout, RdfFormat::NTriples);
        let mut theirs = Command::new(&pyshacl);
        theirs.args(["-f", "nt", "-sf", "turtle", "-s"]).args([&shapes, &data]);
        let theirs = results(&Run::of(&mut theirs).exits(code).stdout, RdfFormat::NTriples);
        let only = |a: &[String], b: &[String]| {
            a.iter().filter(|line| !b.contains(line)).cloned().collect::<Vec<_>>()
        };
        assert_eq!(
            (only(&ours, &theirs), only(&theirs, &ours)),
            (vec![], vec![]),
            "only ours, only theirs"
        );
        assert!(
            ours.len() == theirs.len() && ours.len() >= least,
            "{} and {}",
            ours.len(),
            theirs.len()
        );
    }
}
