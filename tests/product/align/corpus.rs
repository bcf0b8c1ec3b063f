//! Real files against each other, judged by links that others have made between them.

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
    to_review: usize,
    right_to_review: usize,
}

/// `truth` has each record's number, and its right targets with `|` between them.
fn measure(library: &Library, targets: &Path, truth: &Path) -> Figures {
    let truth = fs::read_to_string(truth).unwrap();
    let pairs = truth
        .lines()
        .skip(1)
        .filter_map(|line| line.split_once('\t'))
        .filter(|(_, right)| !right.is_empty());
    let truth: BTreeMap<String, &str> =
        pairs.map(|(number, right)| (entity(number), right)).collect();
    let rows = rows(&align(library, "match", targets, &[]).exits(0));
    let is_right = |row: &&Row| {
        truth.get(&row.entity).is_some_and(|right| right.split('|').any(|it| it == row.target))
    };
    let firsts = rows.chunk_by(|one, other| one.entity == other.entity).map(|rows| &rows[0]);
    let marked = |decision| rows.iter().filter(move |row| row.decision == decision);
    let figures = Figures {
        with_match: truth.len(),
        right_first: firsts.filter(is_right).count(),
        accepted: marked("accept").count(),
        rightly_accepted: marked("accept").filter(is_right).count(),
        to_review: marked("review").count(),
        right_to_review: marked("review").filter(is_right).count(),
    };
    println!("{}: {figures:?}", targets.display());
    figures
}

#[test]
#[ignore = "takes minutes without optimization"]
fn the_larger_sets_reach_their_targets() {
    let Some(folder) = shared("corpus/matching") else { return };
    // The least shares that come first and that are accepted, in per cent.
    for (set, first, recall) in
        [("artists", 95, 95), ("scripts", 90, 35), ("funders", 80, 0), ("bodies", 0, 0)]
    {
        let (library, folder) = (Library::new(), folder.join(set));
        library.import(&[folder.join("records.xml.gz")], &[]).exits(0);
        let figures = measure(&library, &folder.join("targets.csv.gz"), &folder.join("truth.tsv"));
        let most_wrong = if set == "bodies" { 3 } else { figures.accepted / 200 };
        assert!(figures.accepted - figures.rightly_accepted <= most_wrong, "{set}: {figures:?}");
        assert!(figures.right_first * 100 >= figures.with_match * first, "{set}: {figures:?}");
        assert!(
            figures.rightly_accepted * 100 >= figures.with_match * recall,
            "{set}: {figures:?}"
        );
        assert!(
            set == "bodies" || figures.right_to_review * 4 >= figures.to_review,
            "{set}: {figures:?}"
        );
    }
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
    assert!(figures.rightly_accepted == figures.accepted && figures.accepted >= 132, "{figures:?}");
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
