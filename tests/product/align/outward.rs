//! What goes back out: to Wikidata, to the catalogue, and as SSSOM.

use std::process::Command;

use super::{align, entity, library, marc21, match_table, record, same_as};
use crate::support::{Library, Run, peer};

fn accept(library: &Library, rows: &[&str]) {
    let rows: String = rows.iter().map(|row| format!("{row},accept\n")).collect();
    align(library, "apply", &library.file(format!("entity,target,decision\n{rows}")), &[]).exits(0);
}

fn export(library: &Library, flags: &[&str]) -> String {
    Run::of(library.command(&["align", "export"]).args(flags)).exits(0).stdout
}

#[test]
fn quickstatements_give_each_item_our_number() {
    let library = library(&["200 #1 $aKos$bAna", "200 #1 $aZajc$bIvan"]);
    accept(&library, &["1,wikidata:Q11", "2,viaf:1002"]);
    let to = |flags: &[&str]| export(&library, &[&["--to", "quickstatements"], flags].concat());
    assert_eq!(to(&["--numbers", "CONOR.SI"]), "Q11\tP1280\t\"1\"\n");
    assert_eq!(to(&["--property", "P9999"]), "Q11\tP9999\t\"1\"\n");
    assert_eq!(to(&[]), format!("Q11\tP2888\t\"{}\"\n", entity("1")));
    library
        .run(&["align", "export", "--to", "quickstatements", "--numbers", "GND"])
        .exits(1)
        .says("no valid number");
    library.run(&["align", "export", "--property", "P1"]).exits(2).says("no meaning");
}

#[test]
fn fields_are_in_each_records_dialect_and_give_the_links_back() {
    let unimarc = "LDR 00000nx  a2200000   45  \n001 3\n100 ## $a20200101aslvy50      ba0\n200 #1 $aVolk$bEva\n\n";
    let records = [
        record(1, "200 #1 $aKos$bAna"),
        marc21(2, "024 7# $a1002$2viaf\n100 1# $aZajc, Ivan"),
        unimarc.into(),
    ];
    let library = Library::new();
    records.iter().for_each(|record| drop(library.import_text(record, &[]).exits(0)));
    accept(
        &library,
        &[
            "1,wikidata:Q11",
            "1,isni:0000000120999104",
            "2,viaf:1002",
            "2,wikidata:Q12",
            "3,https://other.example/c",
        ],
    );
    let fields = export(&library, &["--to", "fields"]);
    let lines: Vec<&str> =
        fields.lines().filter(|line| !line.is_empty() && !line.starts_with("LDR")).collect();
    assert_eq!(
        lines,
        [
            "000 ## $x1",
            "010 ## $a0000000120999104",
            "017 7# $aQ11$2wikidata",
            "001 2",
            "024 7# $aQ12$1http://www.wikidata.org/entity/Q12$2wikidata",
            "001 3",
            "017 7# $ahttps://other.example/c$2uri",
        ]
    );
    assert!(
        export(&library, &["--to", "fields", "--carrier", "marcxml"])
            .contains("<subfield code=\"a\">Q12<")
    );

    let catalogue =
        Library::of(&record(1, &format!("{}\n{}\n200 #1 $aKos$bAna", lines[1], lines[2])));
    catalogue
        .import_text(
            &marc21(2, &format!("024 7# $a1002$2viaf\n{}\n100 1# $aZajc, Ivan", lines[4])),
            &[],
        )
        .exits(0);
    for number in ["1", "2"] {
        assert_eq!(same_as(&catalogue, number), same_as(&library, number));
    }
}

#[test]
fn a_mixnmatch_catalogue_has_what_is_published() {
    let library = library(&[
        "102 ## $aSI\n190 11 $a1974$b03$c27\n200 #1 $aKos$bAna$f1974-",
        "120 ## $bb\n200 #1 $aNovak$bJanez",
        "210 02 $aTriglav",
    ]);
    accept(&library, &["1,wikidata:Q11"]);
    assert_eq!(
        export(&library, &["--to", "mixnmatch"]),
        format!(
            "id\tname\tdesc\turl\ttype\tborn\tdied\tq\n1\tAna Kos\t1974 –; Slovenia\t{}\tQ5\t1974\t\tQ11\n3\tTriglav\t\t{}\tQ43229\t\t\t\n",
            entity("1"),
            entity("3")
        )
    );
}

/// One link of each making.
fn linked() -> Library {
    let library = library(&[
        "200 #1 $aKos$bAna$f1901-",
        "200 #1 $aZajc$bIvan",
        "200 #1 $aVolk$bEva",
        "200 #1 $aJež$bTine",
    ]);
    let proposals =
        match_table(&library, "a,person,Ana Kos,,1901,\nb,person,Ivan Zajc,,,\n").stdout;
    align(&library, "apply", &library.file(proposals.replace(",review,", ",accept,")), &[])
        .exits(0);
    let dump = library.file("http://viaf.org/viaf/1003\tSIMACOB|3\n");
    align(&library, "links", &dump, &["--numbers", "CONOR.SI"]).exits(0);
    let theirs = format!(
        "subject_id\tpredicate_id\tobject_id\tmapping_justification\tcomment\n{}\towl:sameAs\twikidata:Q14\tsemapv:LexicalMatching\ttheirs\n",
        entity("4")
    );
    align(&library, "apply", &library.file(theirs), &[]).exits(0);
    library
}

const MAKINGS: [&str; 4] = [
    "semapv:CompositeMatching",
    "semapv:ManualMappingCuration",
    "semapv:MappingChaining",
    "semapv:LexicalMatching",
];

fn justifications(sssom: &str) -> Vec<&str> {
    sssom.split(['\t', '\n']).filter(|cell| cell.starts_with("semapv:")).collect()
}

#[test]
fn sssom_says_how_each_link_was_made() {
    let sssom = export(&linked(), &[]);
    assert_eq!(justifications(&sssom), MAKINGS);
    assert!(sssom.ends_with("\ttheirs\n"), "{sssom}");
}

#[test]
fn the_sssom_package_reads_every_row_whatever_the_licence() {
    let Some(python) = peer("python3") else { return };
    let library = linked();
    let files = [
        "",
        "licence = \"CC BY 4.0: see the site\"",
        "licence = \"https://creativecommons.org/publicdomain/zero/1.0/\"",
    ]
    .map(|setting| {
        library.set(setting);
        library.file(export(&library, &[]))
    });
    let script = crate::support::repository("tests/peers/read_sssom.py");
    let read = Run::of(Command::new(python).arg(script).args(files)).exits(0);
    assert_eq!(justifications(&read.stdout), MAKINGS.repeat(3));
}
