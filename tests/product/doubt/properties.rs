//! Seeded damage to a living person's dates. `NOMINA_SEEDS` asks for more of it.

use fastrand::Rng;

use crate::support::{BASE, Library, Run, nomina};

/// Records of someone born on 23 November 1974, with the text of each date field in braces.
const PERSONS: [&str; 4] = [
    "LDR 00000nz##a2200000n##4500\n001 #\n046 ## $f{1974-11-23}$2edtf\n100 1# $aTarn, Oda,$d{1974-}
371 ## $aSECRET\n375 ## $aFemales\n670 ## $aCard, born 23 Nov. 1974$bSECRET\n678 0# $aSECRET",
    "LDR 00000nz##a2200000n##4500\n001 #\n100 1# $aTarn, Oda$d{1974-}\n375 ## $a2
548 ## $a{23.11.1974-}$4datx\n678 ## $bSECRET",
    "000 ## $x#\n001 ## $an$bx$ca\n120 ## $aa\n190 11 $a{1974}$b11$c23\n200 #1 $aTarn$bOda$f{1974-}
340 ## $aSECRET\n810 ## $aCard, 23. 11. 1974$bSECRET",
    "LDR 00000nx##a2200000###450#\n001 #\n103 ## $a{#19741123#}\n120 ## $aaa
200 #1 $aTarn$bOda$f{1974-....}\n340 ## $aSECRET",
];
const PRIVATE: [&str; 7] = ["SECRET", "emale", "1974-11", "197411", "23.11", "23. 11", "Nov"];
const ALPHABETS: [&str; 4] = ["bcdfgkqwz", "бгжзлфцщ", "ξψζθφ", "ضظغثخ"];

fn with_unknown_word(text: &str, random: &mut Rng) -> String {
    let letters: Vec<char> = ALPHABETS[random.usize(..4)].chars().collect();
    let word: String =
        (0..random.usize(4..8)).map(|_| letters[random.usize(..letters.len())]).collect();
    let (before, after) = text.split_at(random.usize(..=text.len()));
    let [left, right] = [(); 2].map(|()| ["", " ", ". ", "-"][random.usize(..4)]);
    format!("{before}{left}{word}{right}{after}")
}

/// A slip in the last two digits is left out: nothing tells it from a correction.
fn damaged(text: &str, random: &mut Rng) -> String {
    let at = random.usize(..text.len());
    let (before, after) = text.split_at(at);
    match random.u8(..7) {
        0 => format!("{before}{}", &after[1..]),
        1 => before.to_owned(),
        2 => format!("{before}{}{after}", ["-", ".", "?", "/", " "][random.usize(..5)]),
        3 => text.replace("19", ["18", "17", "10", "91", "20", "09"][random.usize(..6)]),
        4 => text.replace("1974", ["1394", "2517", "5734", "63", "0000"][random.usize(..5)]),
        5 => format!("-{}", text.trim_end_matches(['-', '.'])),
        _ => text.chars().rev().collect(),
    }
}

/// A record with `change` made to the fields that `chosen` picks by their order.
fn changed(person: &str, number: u64, mut change: impl FnMut(usize, &str) -> String) -> String {
    let person = person
        .replace("001 #\n", &format!("001 {number}\n"))
        .replace("$x#", &format!("$x{number}"));
    let piece = |(at, piece): (usize, &str)| {
        if at % 2 == 1 { change(at / 2, piece) } else { piece.to_owned() }
    };
    person.split(['{', '}']).enumerate().map(piece).collect::<String>() + "\n\n"
}

fn assert_safe(make: impl Fn(&str, u64, &mut Rng) -> String) {
    let seeds =
        std::env::var("NOMINA_SEEDS").map_or(4, |seeds| seeds.parse::<u64>().unwrap()) * 100;
    let record = |seed: u64| make(PERSONS[seed as usize % 4], seed, &mut Rng::with_seed(seed));
    let records: Vec<String> = (0..seeds).map(record).collect();
    let folder = Library::new();
    let file = folder.file(records.concat());
    for profile in ["nomina", "ifla", "schema", "skos"] {
        let flags = ["--to", "nt", "--base", BASE, "--profile", profile];
        let run = Run::of(nomina().arg("convert").arg(&file).args(flags)).exits(0);
        let mut years = 0;
        for line in run.stdout.lines() {
            let Some((_, rest)) = line.split_once("/id/auth/") else { continue };
            let seed: usize = rest.split(['>', '#']).next().unwrap().parse().unwrap();
            let [_, property, object] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else {
                panic!()
            };
            let is_text = object.starts_with('"') || property.contains("gender");
            let leaks = is_text && PRIVATE.iter().any(|private| object.contains(private));
            let is_date = property.ends_with("Date>") || property.ends_with("Year>");
            let is_false = is_date
                && (!object.starts_with("\"1974")
                    && !object.starts_with("\"19X")
                    && !object.starts_with("\"197X")
                    && !object.starts_with("\"1XXX")
                    || !property.contains("birth"));
            assert!(!leaks && !is_false, "{line}\nfrom\n{}", records[seed]);
            years += usize::from(is_date);
        }
        assert!(profile != "nomina" || years > 0, "the check has met no date");
    }
}

#[test]
fn an_unknown_word_anywhere_in_the_dates_publishes_nothing_new() {
    assert_safe(|person, number, random| {
        // The first field, the second, or both.
        let spared = random.usize(..3);
        changed(person, number, |at, text| {
            if at == spared { text.to_owned() } else { with_unknown_word(text, random) }
        })
    });
}

#[test]
fn damage_to_one_date_field_publishes_nothing_new() {
    assert_safe(|person, number, random| {
        let chosen = random.usize(..2);
        if random.u8(..10) == 0 {
            let misplaced = person.replace("046 ## $f", "046 ## $g").replace("\n190", "\n191");
            return changed(&misplaced, number, |_, text| text.to_owned());
        }
        changed(
            person,
            number,
            |at, text| if at == chosen { damaged(text, random) } else { text.to_owned() },
        )
    });
}
