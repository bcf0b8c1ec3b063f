//! The table to review, the tables that it is made from, and the way back.

use super::{accepted, align, entity, library, merged, outline, rows, same_as};
use crate::support::{Library, Run};

const PREFIX: [&str; 2] = ["--prefix", "https://other.example/"];

fn review(library: &Library, table: &str) -> Run {
    align(library, "match", &library.file(table), &PREFIX).exits(0)
}

fn apply(library: &Library, rows: &str) -> Run {
    align(library, "apply", &library.file(format!("entity,target,decision\n{rows}")), &[])
}

#[test]
fn the_table_shows_both_sides_and_only_what_is_worth_a_look() {
    let library =
        library(&["102 ## $aSI\n200 #1 $aKos$bAna$f1901-1980", "200 #1 $aZajc$bIvan$f1902-"]);
    let table = "id,name,born,died,description,label,shelf\na,Ana Kos,1901-02-03,1980,painter,x,=1\nb,Ana Kos,,,,,\n\
                 c,Ivan Zajc,1702,,,,\nd,Ivan Zajc,,,cook,,\ne,Ivana Zajec,,,,,\n";
    let run = review(&library, table);
    assert_eq!(outline(&run), ["1 a accept", "2 d review"]);
    let lines: Vec<&str> = run.stdout.lines().collect();
    assert!(lines[0].ends_with(",target_label,entity_dates,target_dates,entity_description,target_description,target_label_2,target_shelf"));
    assert!(
        lines[1].ends_with(",Ana Kos,1901 – 1980,1901-02-03 – 1980,Slovenia,painter,x,'=1"),
        "{}",
        lines[1]
    );
    align(&library, "apply", &library.file(&run.stdout), &[])
        .exits(0)
        .says("1 accepted, 1 left undecided");
}

#[test]
fn none_of_these_rejects_an_entitys_rows() {
    let library = library(&["200 #1 $aKos$bAna", "200 #1 $aZajc$bIvan"]);
    let table = "id,name\na,Ana Kos\nb,Ana Kos\nc,Ana Kos\nd,Ivan Zajc\n";
    let edited = review(&library, table).stdout.replacen("/b,60,review", "/b,60,None of these", 1);
    align(&library, "apply", &library.file(edited), &[])
        .exits(0)
        .says("3 rejected, 1 left undecided");
    assert_eq!(outline(&review(&library, table)), ["2 d review"]);
}

#[test]
fn rows_with_one_id_are_one_target() {
    let library = library(&["200 #1 $aKos$bAna$f1901-", "200 #1 $aZajc$bIvan$f1902-1970"]);
    let table = "id,name,born,died,note\na,Ana Kos,1901,,\nb,I. Zajc,1902,,x\nz,Eva Volk,,,\na,Anica Kos,1860,,\nb,I. Zajc,,1970,y\n";
    let run =
        align(&library, "match", &library.file(table), &[PREFIX[0], PREFIX[1], "--all"]).exits(0);
    assert_eq!(outline(&run), ["1 a review", "2 b accept"]);
    assert!(run.stdout.ends_with(",x|y\n"), "{}", run.stdout);
}

#[test]
fn a_target_that_is_no_thing_or_no_person_is_not_accepted() {
    let library = library(&["200 #1 $aKos$bAna$f1901-1980"]);
    for (id, kind, reason) in [
        ("17", "", "its id is neither an IRI"),
        ("https://other.example/a b", "", "its id is neither an IRI"),
        ("https://d-nb.info/gnd/118540239", "", "not a valid number"),
        ("https://sws.geonames.org/17/", "", "other kinds of entity"),
        ("https://other.example/a", "painting", "another type than person"),
    ] {
        let table =
            library.file(format!("id,type,name,born,died\n{id},{kind},Ana Kos,1901,1980\n"));
        let rows = rows(&align(&library, "match", &table, &[]).exits(0));
        assert!(rows[0].decision == "review" && rows[0].evidence.contains(reason), "{rows:?}");
    }
    assert_eq!(
        accepted(&review(&library, "id,name,born\nhttps://other.example/x/1,Ana Kos,1901\n")),
        ["1 x/1"]
    );
}

#[test]
fn a_fault_is_reported_at_its_line_however_lines_end() {
    let library = library(&["200 #1 $aKos$bAna"]);
    let table = "entity,target,decision,evidence\n1,urn:x:1,review,\"two\nlines\"\n\n1,urn:x:2,perhaps,\n1,urn:x:3,maybe,";
    for end in ["\n", "\r\n", "\r"] {
        let file = library.file(table.replace('\n', end));
        align(&library, "apply", &file, &[])
            .exits(1)
            .says("line 5: the decision is \"perhaps\"")
            .says("line 6: the decision is \"maybe\"");
    }
}

#[test]
fn links_that_contradict_each_other_are_held_back_or_reported() {
    let library = library(&["200 #1 $aKos$bAna", "200 #1 $aZajc$bIvan", "200 #1 $aVolk$bEva"]);
    let item = |number: u32| format!("http://www.wikidata.org/entity/Q{number}");
    apply(&library, "1,wikidata:Q11,accept\n1,wikidata:Q12,accept\n1,viaf:1001,accept\n2,wikidata:Q13,accept\n3,wikidata:Q13,accept\n")
        .exits(1)
        .says("line 2: auth/1")
        .says("1 accepted, 4 faulty");
    assert_eq!(same_as(&library, "1"), ["http://viaf.org/viaf/1001"]);
    apply(&library, "1,wikidata:Q11,accept\n2,wikidata:Q13,accept\n").exits(0);
    apply(&library, "1,wikidata:Q12,accept\n").exits(1).says(&item(11));
    apply(&library, "3,wikidata:Q13,accept\n").exits(1).says(&entity("2"));
    apply(&library, &format!("1,{},accept\n", entity("2"))).exits(1).says("held back");
    apply(&library, "1,wikidata:Q12,accept\n1,wikidata:Q11,reject\n").exits(0);

    let report =
        || library.run(&["report", "--format", "csv", "--rule", "shared-identifier"]).stdout;
    assert!(!report().contains("accepted link"));
    library.import_text(&merged(2, 1), &[]).exits(0);
    assert_eq!(report().matches("accepted link").count(), 2, "{}", report());
    let statements =
        library.run(&["align", "export", "--to", "quickstatements"]).exits(1).says("2 left out");
    assert_eq!(statements.stdout, "");
}
