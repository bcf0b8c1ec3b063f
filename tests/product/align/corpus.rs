//! IdRef's agents against the GND's, judged by VIAF's links between them.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use super::{Row, align, entity, rows};
use crate::support::{Library, shared};

#[derive(Debug)]
struct Figures {
    with_match: usize,
    right_first: usize,
    accepted: usize,
    rightly_accepted: usize,
}

fn measure(library: &Library, targets: &Path, truth: &Path) -> Figures {
    let truth = fs::read_to_string(truth).unwrap();
    let pairs = truth
        .lines()
        .skip(1)
        .filter_map(|line| line.split_once('\t'))
        .filter(|(_, gnd)| !gnd.is_empty());
    let truth: BTreeMap<String, &str> = pairs.map(|(idref, gnd)| (entity(idref), gnd)).collect();
    let rows = rows(&align(library, "match", targets, &[]).exits(0));
    let is_right = |row: &&Row| truth.get(&row.entity) == Some(&row.target.as_str());
    let firsts = rows.chunk_by(|one, other| one.entity == other.entity).map(|rows| &rows[0]);
    let accepted = || rows.iter().filter(|row| row.decision == "accept");
    let figures = Figures {
        with_match: truth.len(),
        right_first: firsts.filter(is_right).count(),
        accepted: accepted().count(),
        rightly_accepted: accepted().filter(is_right).count(),
    };
    println!("{figures:?}");
    figures
}

fn idref(folder: &Path) -> Library {
    let library = Library::new();
    library.import(&[folder.join("idref.xml")], &[]).exits(0);
    library
}

#[test]
fn the_right_candidate_comes_first_and_accepts_are_precise() {
    let Some(folder) = shared("corpus/matching") else { return };
    let figures = measure(&idref(&folder), &folder.join("gnd.csv"), &folder.join("truth.tsv"));
    assert!(figures.right_first * 100 >= figures.with_match * 95, "{figures:?}");
    assert!(figures.rightly_accepted * 100 >= figures.accepted * 99, "{figures:?}");
    assert!(figures.rightly_accepted * 100 >= figures.with_match * 40, "{figures:?}");
}

/// Every person of IdRef gets up to 12 namesakes in the GND, born at random, a third undated.
#[test]
fn accepts_stay_precise_among_invented_namesakes() {
    let Some(folder) = shared("corpus/matching") else { return };
    let records = fs::read_to_string(folder.join("idref.xml")).unwrap();
    let headings = regex::Regex::new(r#"tag="100"[^>]*><subfield code="a">([^<"]*)<"#).unwrap();
    let mut targets = fs::read_to_string(folder.join("gnd.csv")).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    for (person, heading) in headings.captures_iter(&records).enumerate() {
        for namesake in 0..random.usize(..=12) {
            let born = if random.u8(..3) == 0 {
                String::new()
            } else {
                random.u16(1900..2000).to_string()
            };
            writeln!(
                targets,
                "https://other.example/{person}-{namesake},person,\"{}\",,{born},",
                &heading[1]
            )
            .unwrap();
        }
    }
    let library = idref(&folder);
    let figures = measure(&library, &library.file(targets), &folder.join("truth.tsv"));
    assert!(figures.rightly_accepted * 100 >= figures.accepted * 99, "{figures:?}");
    // Accepting next to nothing would be precise too.
    assert!(figures.rightly_accepted * 100 >= figures.with_match * 25, "{figures:?}");
}
