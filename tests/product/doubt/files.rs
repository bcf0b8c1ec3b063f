use std::process::Command;

use nomina::marc::{Carrier, Encoding, ReadOptions};

use super::marc21;
use crate::support::reading::{persons, read, try_read, write};
use crate::support::{Library, Run, peer};

fn replaced(bytes: &[u8], from: &[u8], to: &[u8]) -> Vec<u8> {
    let at = memchr::memmem::find(bytes, from).unwrap();
    [&bytes[..at], to, &bytes[at + from.len()..]].concat()
}

#[test]
fn a_record_whose_directory_fits_is_read_whatever_byte_a_value_holds() {
    let file = write(&persons(&["Вазов, Иван", "Ботев"]), Carrier::Iso2709).into_bytes();
    for stray in (0..0x1f).chain([0x7f, 0x80, 0xd0, 0xff]) {
        let outcome = read(replaced(&file, b"Works,", &[b'W', b'o', b'r', stray, b's', b',']));
        let is_blank = (9..=13).contains(&stray);
        assert_eq!(outcome.warnings.len(), usize::from(!is_blank), "{stray:#x}: {outcome:?}");
        let records = outcome.accepted();
        assert_eq!(records.len(), 2, "{stray:#x}");
        assert_eq!(records[0].first("670").unwrap().get('b'), Some("t.p."));
        assert_eq!(records[0].first("100").unwrap().get('a'), Some("Вазов, Иван"));
    }
}

#[test]
fn a_declared_set_is_decoded_or_refused() {
    let record = |sets: &str, name: &[u8]| {
        [format!("001 1\n100 ## $a20200101afrey{sets}ba0\n200 #1 $a").as_bytes(), name, b"\n"]
            .concat()
    };
    let russian = b"\xcf\xe5\xf2\xf0\xee\xe2, \xc8\xe2\xe0\xed";
    for (sets, name, cause) in [
        ("0107####", &russian[..], "ISO 10586"),
        ("0108####", russian, "ISO 8957"),
        ("0102####", b"\x0epETROW\x0f", "shifts"),
        ("010302##", b"\x1bnpETROW", "shifts"),
    ] {
        let outcome = read(record(sets, name));
        assert!(outcome.only_error().cause.contains(cause), "{outcome:?}");
    }
    read(record("0107####", "ქართველი".as_bytes())).clean();
    let told = ReadOptions { encoding: Some(Encoding::Windows1251), ..ReadOptions::default() };
    try_read(record("0107####", russian), told).unwrap().accepted();

    let xml = write(&persons(&["Šķēle, Jānis"]), Carrier::MarcXml);
    let in_set = |name| encoding_rs::ISO_8859_4.encode(&xml.replace("UTF-8", name)).0.into_owned();
    assert_eq!(read(in_set("ISO-8859-4")).clean(), persons(&["Šķēle, Jānis"]));
    assert!(read(in_set("x-house")).only_error().cause.contains("x-house"));
}

#[test]
fn intermarc_is_refused_by_name_in_any_carrier() {
    let library = Library::new();
    let xml = write(&persons(&["Tarn"]), Carrier::MarcXml)
        .replace("<record", "<record format='Intermarc'");
    for records in [xml, marc21("FRBNF990000029", "100 ## $w.0..b.....$aTarn$mOda")] {
        let run = library.import_text(&records, &[]).says("INTERMARC");
        assert_ne!(run.code, Some(0));
    }
}

#[test]
fn other_parsers_accept_every_address() {
    let odd = [
        '\u{a0}', '\u{2003}', '\u{2028}', '\u{3000}', '\u{200f}', '\u{202e}', '\u{fffd}', '^', '%',
        'ж',
    ];
    let links =
        odd.map(|c| format!("856 40 $uhttps://example.org/a{c}b{}\n", u32::from(c))).concat();
    let library = Library::of(&marc21(1, &format!("{links}100 1# $aTarn")));
    for (syntax, name) in [("nt", "ntriples"), ("ttl", "turtle"), ("rdf", "rdfxml")] {
        let text = library.run(&["export", "--to", syntax]).exits(0).stdout;
        assert!(text.contains("a%C2%A0b") && text.contains("/ab8207") && text.contains("aжb"));
        let file = library.path(&format!("graph.{syntax}"));
        std::fs::write(&file, text).unwrap();
        if let Some(rapper) = peer("rapper") {
            Run::of(Command::new(rapper).args(["-c", "-i", name]).arg(&file)).exits(0);
        }
        if let Some(python) = peer("python3") {
            let script =
                "import rdflib, sys; rdflib.Graph().parse(sys.argv[1]).serialize(format='nt')";
            Run::of(Command::new(python).args(["-c", script]).arg(&file)).exits(0);
        }
    }
}
