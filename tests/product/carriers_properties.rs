//! Seeded properties: a record survives each carrier, and no damage makes a reader panic or loop.

use std::io::Cursor;

use nomina::marc::{Carrier, ReadOptions, Reader, Record, Tag, WriteError, Writer};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::support::reading::{persons, read, try_read, write};

/// Words, and whatever some carrier gives a meaning.
const PIECES: &[&str] = &[
    "Vazov",
    "Вазов",
    "Pavšič",
    "村上",
    "t\u{fe20}s\u{fe21}",
    "\u{98}Le \u{9c}",
    "😀",
    "a",
    "1",
    " ",
    "  ",
    "$",
    "$a",
    " $b ",
    "$$",
    "‡",
    "#",
    "^",
    "\\",
    "|",
    "_",
    "{",
    "}",
    "{dollar}",
    "{acute}",
    "< ",
    ">",
    "&",
    "&amp;",
    "]]>",
    "<!--",
    "</record>",
    "\"",
    "'",
    "\"leader\":",
    "=",
    "/",
    "LDR ",
    "001 ",
    "(A)",
];

fn runner(cases: u32) -> TestRunner {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

fn text() -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(PIECES), 0..5).prop_map(|pieces| pieces.concat())
}

fn record() -> impl Strategy<Value = Record> {
    let leaders = vec![None, Some("00000cz  a2200000n  4500"), Some("00000nx  b22000003  450 ")];
    let one_of = |chars: &str| prop::sample::select(chars.chars().collect::<Vec<_>>());
    let subfields = prop::collection::vec((one_of("abz09Q"), text()), 1..4);
    let tags = prop::sample::select(vec!["010", "100", "200", "670", "999", "CAT"]);
    let fields = prop::collection::vec((tags, one_of(" 01a"), one_of(" 19"), subfields), 1..5);
    (prop::sample::select(leaders), any::<bool>(), text(), fields).prop_map(
        |(leader, is_comarc, id, fields)| {
            let tag = |text| Tag::new(text).unwrap();
            let mut record = Record::new(leader.filter(|_| !is_comarc));
            if is_comarc {
                record.push_data(tag("000"), [' ', ' '], [('x', id)]);
                record.push_data(tag("001"), [' ', ' '], [('a', "n"), ('b', "x")]);
            } else {
                record.push_control(tag("001"), &id);
            }
            record.push_data(tag("300"), [' ', ' '], [('a', "A note.")]);
            for (name, first, second, subfields) in fields {
                record.push_data(tag(name), [first, second], subfields);
            }
            record
        },
    )
}

#[test]
fn a_record_survives_each_carrier_or_is_refused_for_want_of_an_escape() {
    let outcome = runner(400).run(&prop::collection::vec(record(), 1..4), |records| {
        for carrier in Carrier::ALL {
            let mut writer = Writer::new(Vec::new(), carrier);
            let mut written = Vec::new();
            for record in &records {
                match (writer.write(record), carrier) {
                    (Ok(()), _) => written.push(record.clone()),
                    (Err(WriteError::DoesNotFit { .. }), Carrier::Aleph | Carrier::Yaz) => {}
                    (Err(error), _) => panic!("{error}"),
                }
            }
            let file = String::from_utf8(writer.finish().unwrap()).unwrap();
            if !written.is_empty() {
                prop_assert_eq!(read(&file).clean(), written, "{}:\n{}", carrier, file);
            }
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

fn mutate(file: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let at = random.usize(..=file.len());
    let end = (at + random.usize(..30)).min(file.len());
    let signs = b"\x1b\x1d\x1e\x1f\n\r\0\xe2\xff<>/\"{}[]\\$&09 ";
    let replacement = match random.u8(..5) {
        0 => Vec::new(),
        1 => vec![signs[random.usize(..signs.len())]; random.usize(1..3)],
        2 => (at..end).map(|_| random.u8(..)).collect(),
        3 => file[at..end].repeat(2),
        _ => file[random.usize(..=at)..].iter().take(40).copied().collect(),
    };
    let end = if random.bool() { end } else { at };
    file.splice(at..end, replacement);
}

#[test]
fn no_mutation_makes_a_reader_panic_or_loop() {
    let records = persons(&["Вазов, Иван", "Prešeren, France", "Botev"]);
    let mut random = fastrand::Rng::with_seed(2709);
    for carrier in Carrier::ALL {
        let utf8 = write(&records, carrier);
        let files =
            [utf8.as_bytes().to_vec(), encoding_rs::WINDOWS_1251.encode(&utf8).0.into_owned()];
        for round in 0..400 {
            let mut file = files[round % 2].clone();
            (0..random.u8(1..6)).for_each(|_| mutate(&mut file, &mut random));
            let options = ReadOptions {
                carrier: random.choice([None, Some(carrier)]).flatten(),
                ..ReadOptions::default()
            };
            let most = file.len() + 1;
            if let Ok(reader) = Reader::new(Cursor::new(file), options) {
                assert!(reader.take(most + 1).count() <= most, "{carrier}, round {round}");
            }
        }
    }
}

#[test]
fn damage_inside_one_record_spares_the_others() {
    let records = persons(&["Вазов, Иван", "Prešeren, France", "Botev"]);
    let mut random = fastrand::Rng::with_seed(5426);
    for carrier in Carrier::ALL {
        let file = write(&records, carrier);
        let (start, end) = (file.find("n2").unwrap(), file.find("France").unwrap());
        for _ in 0..300 {
            let mut middle = file.as_bytes()[start..end].to_vec();
            mutate(&mut middle, &mut random);
            let damaged = [&file.as_bytes()[..start], &middle, &file.as_bytes()[end..]].concat();
            let found = try_read(&damaged, ReadOptions::default()).unwrap().records;
            let text = String::from_utf8_lossy(&damaged);
            assert_eq!((found.first(), found.last()), (records.first(), records.last()), "{text}");
        }
    }
}
