//! Decisions: from a spreadsheet to the graph, through time, and back out.

use super::{align, entity, library, match_table, merged, outline, record, rows, same_as};
use crate::support::{Library, Run};

const VAZOV: &str = "200 #1 $aVazov$bIvan$f1850-1921";
const TARGETS: &str = "a,person,\"Vazov, Ivan\",,1850,1921\nb,person,\"Vazov, Ivan\",,,\n";
const A: &str = "https://other.example/a";

fn apply(library: &Library, table: impl AsRef<[u8]>) -> Run {
    align(library, "apply", &library.file(table), &[])
}

fn decide(library: &Library, number: &str, target: &str, decision: &str) -> Run {
    apply(library, format!("entity,target,decision\n{},{target},{decision}\n", entity(number)))
}

fn list(library: &Library) -> Run {
    library.run(&["align", "list"]).exits(0)
}

#[test]
fn a_decision_is_published_outlasts_imports_and_can_be_undone() {
    let library = library(&[VAZOV]);
    let server = library.serve();
    let changes =
        || server.get("/changes", "application/json").json()["totalItems"].as_u64().unwrap();
    let before = changes();
    let proposals = match_table(&library, TARGETS).stdout;
    assert_eq!(same_as(&library, "1"), [""; 0]);
    apply(&library, &proposals).exits(0).says("1 accepted, 1 left undecided");
    assert!(server.ask(&format!("id:1 owl:sameAs <{A}>")));
    assert_eq!(changes(), before + 1);
    apply(&library, &proposals).exits(0).says("1 as before");
    match_table(&library, TARGETS).says("1 already linked");

    library.import_text(&record(1, "200 #1 $aVazov$bIvan Minčov$f1850-1921"), &[]).exits(0);
    library.run(&["rebuild"]).exits(0);
    assert_eq!(same_as(&library, "1"), [A]);
    let kept = &rows(&list(&library))[0];
    assert_eq!(
        (kept.score, kept.evidence.as_str()),
        (Some(90.0), "same name; same birth year 1850; same death year 1921")
    );

    library.run(&["align", "undo", "1", A]).exits(0);
    assert_eq!(same_as(&library, "1"), [""; 0]);
    library.run(&["align", "undo", "1", A]).exits(2).says("no such decision");
}

#[test]
fn decisions_follow_a_merge_and_a_rejection_prevails() {
    let library = library(&["200 #1 $aVasov$bIvan", "200 #1 $aWasow$bIwan", VAZOV]);
    decide(&library, "1", A, "accept").exits(0);
    decide(&library, "1", "https://viaf.org/viaf/1001/", "accept").exits(0);
    decide(&library, "2", A, "reject").exits(0);
    library.import_text(&merged(1, 3), &[]).exits(0);
    assert_eq!(same_as(&library, "3"), ["http://viaf.org/viaf/1001", A]);
    library.import_text(&merged(2, 3), &[]).exits(0);
    assert_eq!(same_as(&library, "3"), ["http://viaf.org/viaf/1001"]);
    assert_eq!(library.serve().get(&format!("/lookup?q={A}"), "*/*").status, 404);
    assert_eq!(outline(&match_table(&library, TARGETS)), ["3 b review"]);
    assert_eq!(outline(&list(&library)), ["3 http://viaf.org/viaf/1001 accept", "3 a reject"]);

    decide(&library, "3", A, "accept").exits(0);
    assert_eq!(same_as(&library, "3"), ["http://viaf.org/viaf/1001", A]);
    library.run(&["align", "undo", "3"]).exits(0).says("2 undone");
    assert_eq!(same_as(&library, "3"), [""; 0]);
}

#[test]
fn a_rejected_duplicate_is_not_proposed_from_either_side() {
    let library = library(&[VAZOV, "200 #1 $aВазов$bИван$f1850-1921", "200 #1 $aKos$bAna"]);
    decide(&library, "1", &entity("2"), "accept").exits(0);
    assert_eq!(same_as(&library, "2"), [entity("1")]);
    decide(&library, "2", &entity("3"), "reject").exits(0);
    library.import_text(&merged(3, 1), &[]).exits(0);
    assert_eq!(same_as(&library, "2"), [""; 0]);
    assert_eq!(outline(&library.run(&["align", "duplicates"]).exits(0)), [""; 0]);
}

#[test]
fn a_table_is_read_as_spreadsheets_save_it() {
    let library = library(&[VAZOV]);
    let ours = entity("1");
    let semicolons = format!(
        "Decision;Entity;Target;Score;Evidence;Note\r\n;;;;;\r\n ACCEPT ;{ours};{A};90,5;\"Вазов; да\";\r\n"
    );
    let utf16 = format!(
        "\u{feff}{}",
        semicolons.replace("; да", "\0").replace(';', "\t").replace('\0', "; да")
    );
    for bytes in [
        format!("\u{feff}{semicolons}").into_bytes(),
        format!("sep=;\r\nMatches for review\r\n{semicolons}").into_bytes(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1251.encode(&semicolons).0.into_owned(),
    ] {
        apply(&library, bytes).exits(0).says("1 accepted");
        let kept = &rows(&list(&library))[0];
        assert_eq!((kept.score, kept.evidence.as_str()), (Some(90.5), "Вазов; да"));
        decide(&library, "1", A, "undo").exits(0).says("1 undone");
    }
}

#[test]
fn faulty_rows_are_reported_and_the_rest_applied() {
    let library = library(&[VAZOV]);
    let (ours, unknown) = (entity("1"), entity("7"));
    let table = format!(
        "entity,target,decision\n{ours},{A},accept\n{unknown},{A},accept\n{ours},urn:x:1,acept\n{ours},javascript:1,accept\n\
         {ours},https://d-nb.info/gnd/118540239,accept\n{ours},urn:x:2,accept\n{ours},urn:x:2,reject\n"
    );
    let run = apply(&library, table).exits(1).says("1 accepted, 5 faulty");
    for line in [3, 4, 5, 6, 8] {
        assert!(run.stderr.contains(&format!(", line {line}: ")), "{}", run.stderr);
    }
    assert_eq!(same_as(&library, "1"), [A]);
}

#[test]
fn no_cell_is_a_formula_and_each_comes_back() {
    let library = library(&[VAZOV]);
    let run = match_table(&library, "a,person,\"=Vazov, Ivan\",,1850,1921\n");
    assert!(run.stdout.contains(",\"'=Vazov, Ivan\","), "{}", run.stdout);
    apply(&library, format!("entity,target,decision,evidence\n1,{A},accept,'=1+1\n")).exits(0);
    assert_eq!(rows(&list(&library))[0].evidence, "'=1+1");
}

#[test]
fn sssom_goes_out_and_comes_in() {
    let (first, second) = (library(&[VAZOV]), library(&[VAZOV]));
    let ours = entity("1");
    let table = format!(
        "entity,target,decision,score,evidence,date\n{ours},idref:03202066X,accept,90,by dates,2020-02-03\n{ours},{A},reject,,a nephew,2021-04-05\n"
    );
    apply(&first, table).exits(0);
    let sssom = first.run(&["align", "export"]).exits(0).stdout;
    assert!(sssom.contains("#  idref: \"http://www.idref.fr/\"\n"), "{sssom}");
    assert!(sssom.contains("\towl:sameAs\t\tidref:03202066X/id\t\tsemapv:ManualMappingCuration\t2020-02-03\t0.9\tby dates\n"), "{sssom}");
    assert!(sssom.contains("\towl:sameAs\tNot\t"), "{sssom}");
    apply(&second, sssom).exits(0);
    assert_eq!(list(&second).stdout, list(&first).stdout);

    let theirs = format!(
        "# curie_map:\n#   N: {}\n#   WD: 'https://www.wikidata.org/wiki/'\n# license: x\nsubject_id\tpredicate_id\tobject_id\n\
         WD:Q1001\tskos:exactMatch\tN:1\nN:1\tskos:closeMatch\tWD:Q1002\n",
        entity("")
    );
    apply(&second, theirs).exits(0).says("1 accepted, 1 left undecided");
    assert_eq!(
        same_as(&second, "1"),
        ["http://www.idref.fr/03202066X/id", "http://www.wikidata.org/entity/Q1001"]
    );
}
