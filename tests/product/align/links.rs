//! Links taken from dumps and tables.

use std::io::Write;

use serde_json::{Value, json};

use super::{accepted, align, entity, library, marc21, merged, outline, rows, same_as};
use crate::support::{Library, Run, shared};

const ISNI: &str = "0000000120999104";

fn links(library: &Library, file: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    align(library, "links", &library.file(file), flags)
}

fn dump(lines: &[(u32, &str)]) -> String {
    lines
        .iter()
        .map(|(cluster, member)| format!("http://viaf.org/viaf/{cluster}\t{member}\n"))
        .collect()
}

fn item(id: &str, label: &str, claims: &[(&str, Value, &str)]) -> Value {
    let mut item = json!({ "id": id, "labels": { "en": { "value": label } }, "claims": {} });
    for (property, value, rank) in claims {
        item["claims"][property] =
            json!([{ "rank": rank, "mainsnak": { "datavalue": { "value": value } } }]);
    }
    item
}

#[test]
fn viaf_joins_on_record_numbers_only_when_they_are_known_to_be_conor() {
    let library = library(&["200 #1 $aKos$bAna", "200 #1 $aKos$bAnna"]);
    library.import_text(&merged(2, 1), &[]).exits(0);
    let dump = dump(&[
        (1001, "SIMACOB|2"),
        (1001, "DNB|040992020"),
        (1001, "DNB@http://d-nb.info/gnd/4099202-0"),
        (1001, "ISNI|0000000120999105"),
        (1002, "NKC|1"),
    ]);
    let unsure = links(&library, &dump, &[]).exits(0).says("--numbers");
    assert_eq!(
        outline(&unsure),
        ["1 https://d-nb.info/gnd/4099202-0 review", "1 http://viaf.org/viaf/1001 review"]
    );
    assert_eq!(outline(&links(&library, &dump, &["--numbers", "CONOR.BG"]).exits(0)), [""; 0]);
    assert_eq!(
        accepted(&links(&library, &dump, &["--numbers", "conor.si", "--dry-run"]).exits(0)).len(),
        2
    );
    assert_eq!(same_as(&library, "1"), [""; 0]);

    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(dump.as_bytes()).unwrap();
    let packed = packed.finish().unwrap();
    links(&library, &packed[..packed.len() - 12], &["--numbers", "CONOR.SI"]).exits(2);
    links(&library, &packed, &["--numbers", "CONOR.SI"]).exits(0).says("2 links recorded");
    assert_eq!(
        same_as(&library, "1"),
        ["http://viaf.org/viaf/1001", "https://d-nb.info/gnd/4099202-0"]
    );
    assert_eq!(outline(&links(&library, &dump, &["--numbers", "CONOR.SI"]).exits(0)), [""; 0]);
}

#[test]
fn a_cluster_that_is_in_doubt_gives_no_link() {
    let library = library(&[
        "200 #1 $aKos$bAna",
        "200 #0 $aKosovka",
        "200 #1 $aZajc$bIvan",
        "120 ## $bb\n200 #1 $aNovak$bJanez",
    ]);
    let dump = dump(&[
        (1001, "SIMACOB|1"),
        (1001, "SIMACOB|2"),
        (1002, "SIMACOB|3"),
        (1003, "SIMACOB|4"),
        (1004, "SIMACOB|3"),
    ]);
    let rows = rows(
        &links(&library, dump, &["--numbers", "CONOR.SI"])
            .exits(0)
            .says("0 links recorded, 5 to review"),
    );
    for (row, reason) in rows.iter().zip([
        "also leads to",
        "also leads to",
        "several",
        "several",
        "undifferentiated",
    ]) {
        assert!(row.evidence.contains(reason), "{row:?}");
    }
}

#[test]
fn wikidata_joins_on_an_identifier_and_is_checked_against_the_record() {
    let library = Library::of(
        &[
            marc21(
                1,
                &format!("024 7# $a{ISNI}$2isni\n100 1# $aGoethe, Johann Wolfgang von,$d1749-1832"),
            ),
            marc21(2, "024 7# $a1002$2viaf\n100 1# $aKos, Ana,$d1950-"),
        ]
        .concat(),
    );
    let born = json!({ "time": "+1850-00-00T00:00:00Z", "precision": 9 });
    let items = [
        item(
            "Q5879",
            "Johann Wolfgang von Goethe {\"}",
            &[
                ("P213", "0000 0001 2099 9104".into(), "normal"),
                ("P227", "118540238".into(), "preferred"),
                ("P214", "1001".into(), "deprecated"),
            ],
        ),
        json!({ "id": "Q1", "claims": [] }),
        item("Q2", "Ana Kos", &[("P214", "1002".into(), "normal"), ("P569", born, "normal")]),
    ];
    let dump = format!("[\n{}\n]\n", items.map(|item| item.to_string()).join(",\n"));
    links(&library, &dump[..dump.len() - 20], &[]).exits(2).says("ends in the middle");
    let mut packed = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    packed.write_all(dump.as_bytes()).unwrap();
    assert_eq!(
        outline(&links(&library, packed.finish().unwrap(), &[]).exits(0)),
        [
            "1 https://d-nb.info/gnd/118540238 accept",
            "1 http://www.wikidata.org/entity/Q5879 accept",
            "2 http://www.wikidata.org/entity/Q2 review",
        ]
    );
}

#[test]
fn a_real_wikidata_item_confirms_a_record_number_by_name_and_dates() {
    let Some(item) = shared("corpus/external/wikidata/Q42.json") else { return };
    for (heading, expected) in
        [("$aAdams$bDouglas$f1952-2001", true), ("$aKos$bAna$f1952-2001", false)]
    {
        let library = Library::of(&super::record(6_050_147, &format!("200 #1 {heading}")));
        align(&library, "links", &item, &[]).exits(0);
        assert_eq!(
            same_as(&library, "6050147").contains(&"http://www.wikidata.org/entity/Q42".into()),
            expected
        );
    }
}

#[test]
fn a_table_of_pairs_may_name_either_side_in_any_way() {
    let library = library(&["200 #1 $aKos$bAna", "200 #1 $aZajc$bIvan"]);
    links(&library, "record;VIAF\n1;1001\n2;x\n9;1009\n", &[])
        .exits(1)
        .says("line 3: \"x\" is not")
        .says("\"9\" is no live");
    links(&library, format!("https://www.wikidata.org/wiki/Q1002,{}\n", entity("2")), &[]).exits(0);
    links(&library, format!("viaf\tisni\n1001\t{ISNI}\n"), &[]).exits(0);
    assert_eq!(
        same_as(&library, "1"),
        ["http://viaf.org/viaf/1001".to_owned(), format!("https://isni.org/isni/{ISNI}")]
    );
    assert_eq!(same_as(&library, "2"), ["http://www.wikidata.org/entity/Q1002"]);
    assert_eq!(
        outline(&links(&library, "2,viaf:1001\n", &[]).exits(0)).last().unwrap(),
        "2 http://viaf.org/viaf/1001 review"
    );
}
