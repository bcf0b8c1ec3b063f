//! Every character set gives the same text, or an error that names `--encoding`.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use encoding_rs::{
    GBK, IBM866, ISO_8859_2, ISO_8859_5, KOI8_R, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
};
use nomina::marc::{Carrier, Encoding, ReadOptions, Record};
use unicode_normalization::UnicodeNormalization;

use crate::support::reading::{Outcome, persons, read, try_read, write};
use crate::support::{peer, shared};

const BULGARIAN: [&str; 4] = ["Вазов, Иван", "Йовков, Йордан", "БАН", "Каравелов, Любен"];
const SLOVENE: [&str; 4] =
    ["Milčinski, Frane", "Prešeren, France", "Župančič, Oton", "Andrić, Ivo"];
const FRENCH: [&str; 4] = ["Molière", "Sévigné, Marie de", "Ampère, André", "Mauriac, François"];

fn encoded(names: &[&str], carrier: Carrier, page: &'static encoding_rs::Encoding) -> Vec<u8> {
    let text = write(&persons(names), carrier);
    let (bytes, _, is_lossy) = page.encode(&text);
    assert!(!is_lossy);
    bytes.into_owned()
}

fn read_as(bytes: impl AsRef<[u8]>, encoding: Encoding) -> Outcome {
    try_read(bytes, ReadOptions { encoding: Some(encoding), ..ReadOptions::default() }).unwrap()
}

fn names(records: &[Record]) -> Vec<&str> {
    records
        .iter()
        .filter_map(|record| record.first("200").or(record.first("100"))?.get('a'))
        .collect()
}

/// One record of line text that declares nothing.
fn bare(name: &[u8]) -> Vec<u8> {
    [b"001 1\n200 #1 $a", name, b"\n\n"].concat()
}

fn yaz_marcdump(yaz: &Path, options: &[&str], file: impl AsRef<[u8]>) -> Vec<u8> {
    let mut input = tempfile::NamedTempFile::new().unwrap();
    input.write_all(file.as_ref()).unwrap();
    Command::new(yaz).args(["-o", "marc"]).args(options).arg(input.path()).output().unwrap().stdout
}

/// Each file declares UTF-8, in its leaders and in XML, and ISO 2709 keeps UTF-8's lengths.
#[test]
fn code_pages_are_detected_in_every_carrier_whatever_is_declared() {
    let cyrillic = [WINDOWS_1251, KOI8_R, IBM866, ISO_8859_5].map(|page| (BULGARIAN, page));
    let latin = [(SLOVENE, WINDOWS_1250), (SLOVENE, ISO_8859_2), (FRENCH, WINDOWS_1252)];
    for (names, page) in cyrillic.into_iter().chain(latin) {
        for carrier in Carrier::ALL {
            let found = read(encoded(&names, carrier, page)).accepted();
            assert_eq!(found, persons(&names), "{} in {carrier}", page.name());
        }
    }
}

#[test]
fn unicode_is_read_in_each_form() {
    let records = persons(&[BULGARIAN, SLOVENE, ["𠮷田"; 4]].concat());
    for carrier in Carrier::ALL {
        let text = write(&records, carrier);
        assert_eq!(read(text.nfd().collect::<String>()).accepted(), records, "NFD in {carrier}");
        for text in [format!("\u{feff}{text}"), text] {
            for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
                let file: Vec<u8> = text.encode_utf16().flat_map(bytes).collect();
                assert_eq!(read(&file).clean(), records, "UTF-16 in {carrier}");
                assert!(read(&file[..file.len() - 1]).errors.last().unwrap().fatal, "{carrier}");
            }
        }
    }
}

#[test]
fn a_lone_surrogate_costs_one_record() {
    let text = write(&persons(&["Vazov", "Bo?ev", "Yovkov"]), Carrier::Line);
    let units = text.encode_utf16().map(|unit| if unit == u16::from(b'?') { 0xd800 } else { unit });
    let outcome = read(units.flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    assert_eq!((outcome.ids(), outcome.only_error().id.as_deref()), (vec!["n1", "n3"], Some("n2")));
}

#[test]
fn a_file_may_start_in_ascii_and_mix_sets() {
    let parts = [
        (vec!["Smith, John"; 2000], WINDOWS_1252),
        (BULGARIAN[..2].repeat(5), WINDOWS_1251),
        (SLOVENE.to_vec(), encoding_rs::UTF_8),
        (BULGARIAN[..2].to_vec(), KOI8_R),
        (SLOVENE.to_vec(), WINDOWS_1250),
        (BULGARIAN.to_vec(), IBM866),
    ];
    let file = parts.iter().flat_map(|(names, page)| encoded(names, Carrier::Line, page));
    let outcome = read(file.collect::<Vec<u8>>());
    assert!(outcome.warnings.iter().any(|warning| warning.starts_with("read as koi8-r")));
    assert!(names(&outcome.accepted()) == parts.map(|(names, _)| names).concat());
}

#[test]
fn an_ambiguous_record_is_refused_until_something_settles_it() {
    // Hungarian in windows-1250, Estonian in windows-1252.
    let record = bare(b"K\xf5r\xf5si");
    let outcome = read(&record);
    let error = outcome.only_error();
    for part in ["Kőrősi", "Kõrõsi", "--encoding windows-1250", "--encoding windows-1252"] {
        assert!(error.cause.contains(part), "{error}");
    }
    assert_eq!(error.id.as_deref(), Some("1"));
    assert_eq!(names(&read_as(&record, Encoding::Windows1252).clean()), ["Kõrõsi"]);
    let with_neighbours = [record, encoded(&SLOVENE, Carrier::Line, WINDOWS_1250)].concat();
    assert_eq!(names(&read(with_neighbours).clean())[0], "Kőrősi");
    let with_language = b"000 ## $x1\n100 ## $cslv\n200 #1 $aMil\xe8inski\n";
    assert_eq!(names(&read(with_language).clean()), ["Milčinski"]);
}

#[test]
fn an_ambiguous_word_may_stand_in_place_of_a_subfield_code() {
    let outcome = read(bare(b"Kos$\xfcr\xf5si"));
    let error = outcome.only_error();
    assert!(error.cause.contains("ürősi"), "{error}");
}

#[test]
fn damaged_utf8_and_unknown_sets_are_errors() {
    let damaged =
        [bare("Pavšič".as_bytes()), bare(b"Pav\xc5\xa1i\xc4"), bare(b"Horvat\xff\xfe\x81")]
            .concat();
    let chinese = encoded(&["鲁迅全集", "中华人民共和国", "北京大学图书馆"], Carrier::Line, GBK);
    for (file, sound, broken) in [(damaged, 1, 2), (chinese, 0, 3)] {
        let outcome = read(file);
        assert_eq!(
            (outcome.records.len(), outcome.errors.len()),
            (sound, broken),
            "{:?}",
            outcome.records
        );
        assert!(outcome.errors.iter().all(|error| error.cause.contains("--encoding")));
    }
}

#[test]
fn a_given_encoding_is_obeyed_but_never_garbles_in_silence() {
    let file = encoded(&BULGARIAN[..1], Carrier::Line, WINDOWS_1251);
    assert!(read_as(&file, Encoding::Koi8R).warnings[0].contains("garbled in koi8-r"));
    assert!(read_as(&file, Encoding::Utf8).only_error().cause.contains("not valid utf-8"));
    let outcome = read_as(write(&persons(&BULGARIAN), Carrier::Line), Encoding::Windows1251);
    assert!(outcome.warnings[0].starts_with("read as utf-8"));
    assert_eq!(outcome.accepted(), persons(&BULGARIAN));
}

#[test]
fn doubly_encoded_text_is_repaired_with_a_warning() {
    let records = persons(&[BULGARIAN, SLOVENE, FRENCH].concat());
    let text = write(&records, Carrier::MarcXml);
    let through = |page: &'static encoding_rs::Encoding, text: &str| {
        page.decode(text.as_bytes()).0.into_owned()
    };
    let latin1 = text.bytes().map(char::from).collect();
    let twice = through(WINDOWS_1252, &through(WINDOWS_1252, &text));
    for file in [
        latin1,
        twice,
        through(WINDOWS_1252, &text),
        through(WINDOWS_1251, &text),
        through(WINDOWS_1250, &text),
    ] {
        let outcome = read(file);
        assert_eq!(outcome.warnings, ["field 100: doubly encoded UTF-8 was repaired"; 12]);
        assert_eq!(outcome.accepted(), records);
    }
    assert!(read(bare("Ð’Ð°Ð·Ð¾Ð², Ð?Ð²Ð°Ð½".as_bytes())).warnings.concat().contains("lost bytes"));
}

#[test]
fn marc8_and_iso5426_put_diacritics_first_and_switch_sets() {
    let cases: [(Encoding, &[u8], &str); 12] = [
        (Encoding::Marc8, b"Dvo\xe9r\xe2ak, \xa1\xe2od\xe2z", "Dvořák, Łódź"),
        (Encoding::Marc8, b"Nguy\xe3\xe4en \xebT\xecSvetaeva", "Nguyễn T\u{fe20}S\u{fe21}vetaeva"),
        (Encoding::Marc8, b"\x1b(NwAZOW\x1b(B, \x1b)Q\xe1\x1b(NURA\x1b(B", "Вазов, Ђура"),
        (Encoding::Marc8, b"\x1b(SRm\x22axyp\x1b(B", "Οκάτυν"),
        (Encoding::Marc8, b"\x1b(2ylem\x1b(B \x1b(3SdGe\x1b(B", "שלום سلام"),
        (Encoding::Marc8, b"H\x1bb2\x1bsO m\x1bp3\x1bs \x1bga\x1bs", "H₂O m³ α"),
        (Encoding::Marc8, b"\x1b$1!0!!0#\x1b(B", "一七"),
        (Encoding::Marc8, b"&#x04D9;\xe2&#x0259;", "әə\u{301}"),
        (Encoding::Marc8, b"\x88Le \x89Monde", "\u{98}Le \u{9c}Monde"),
        (
            Encoding::Iso5426,
            b"Dvo\xcfr\xc2ak, \xe8\xc2od\xc2z, Fran\xd0cois",
            "Dvořák, Łódź, François",
        ),
        (
            Encoding::Iso5426,
            b"\x88L'\x89\xfauvre \xddt\xdes \xddn\xdfg",
            "\u{98}L'\u{9c}œuvre t\u{fe20}s\u{fe21} n\u{fe22}g\u{fe23}",
        ),
        (Encoding::Windows1251, b"\x88The \x89\xcc\xe8\xf0", "\u{98}The \u{9c}Мир"),
    ];
    for (encoding, bytes, expected) in cases {
        assert_eq!(names(&read_as(bare(bytes), encoding).accepted()), [expected]);
    }
    for bytes in [&b"\xaf"[..], b"\x1b(Zabc", b"\x1b$1~~~", b"\x0eabc\x0f\xe2e"] {
        assert!(
            read_as(bare(bytes), Encoding::Marc8).only_error().cause.contains("not valid marc-8")
        );
    }
}

#[test]
fn names_of_encodings_parse() {
    for encoding in Encoding::ALL {
        assert_eq!(encoding.to_string().parse::<Encoding>().unwrap(), encoding);
    }
    assert_eq!("CP-1251".parse::<Encoding>().unwrap(), Encoding::Windows1251);
    assert!("ebcdic".parse::<Encoding>().unwrap_err().to_string().contains("marc-8, iso-5426"));
}

#[test]
fn marc8_from_yaz_is_detected() {
    let Some(yaz) = peer("yaz-marcdump") else { return };
    let scripts =
        ["Καζαντζάκης, Νίκος", "עגנון", "محفوظ، نجيب", "村上, 春樹", "Шәкәрім", "Њ T\u{361}S"];
    let all = [&BULGARIAN[..], &SLOVENE, &FRENCH, &scripts].concat();
    for names in [&all[..], &SLOVENE, &FRENCH] {
        let decomposed: String = write(&persons(names), Carrier::MarcXml).nfd().collect();
        let utf8 = yaz_marcdump(&yaz, &["-i", "marcxml"], decomposed);
        let file = yaz_marcdump(&yaz, &["-f", "utf8", "-t", "marc8lossless", "-l", "9=32"], utf8);
        assert!(str::from_utf8(&file).is_err());
        assert_eq!(read(file).clean(), persons(names));
    }
}

#[test]
fn iso5426_is_detected_without_a_declaration() {
    let file = [&b"Mil\xcfcinski"[..], b"Moli\xc1ere", b"\xe8\xc2od\xc2z"].map(bare).concat();
    assert_eq!(names(&read(file).clean()), ["Milčinski", "Molière", "Łódź"]);
}

#[test]
fn every_code_decodes_as_yaz_decodes_it() {
    let Some(yaz) = peer("yaz-marcdump") else { return };
    let in_set =
        |set: u8| (0x21..0x7f).map(move |code| vec![0x1b, b'(', set, code, 0x1b, b'(', b'B', b'x']);
    let upper_half = || (0xa1..0xff).map(|code| vec![code, b'x']);
    let east_asian =
        (0x21..0x7f).map(|code| vec![0x1b, b'$', b'1', 0x21, code, code, 0x1b, b'(', b'B']);
    let marc8 = b"NQS234bp".iter().copied().flat_map(in_set).chain(upper_half()).chain(east_asian);
    for (encoding, name, values) in [
        (Encoding::Marc8, "marc8", marc8.collect::<Vec<_>>()),
        (Encoding::Iso5426, "iso5426", upper_half().collect()),
    ] {
        let record = |value: &Vec<u8>| {
            let (length, total) = (value.len() + 5, value.len() + 43);
            let head = format!("{total:05}nz   2200037n  4500200{length:04}00000\x1e  \x1fa");
            [head.as_bytes(), value, b"\x1e\x1d"].concat()
        };
        let file: Vec<u8> = values.iter().flat_map(record).collect();
        let theirs = yaz_marcdump(&yaz, &["-f", name, "-t", "utf8"], file);
        let theirs: Vec<_> = theirs
            .split_inclusive(|byte| *byte == 0x1d)
            .map(|one| read_as(one, Encoding::Utf8))
            .collect();
        assert_eq!(theirs.len(), values.len());
        for (value, theirs) in values.iter().zip(&theirs) {
            // Where a code has no character, yaz drops it or leaves the bytes as they were.
            let is_converted = theirs.warnings.is_empty();
            let theirs = names(&theirs.records).pop().filter(|_| is_converted).unwrap_or_default();
            match names(&read_as(record(value), encoding).records)[..] {
                // Half of a double diacritic means nothing alone.
                [ours] if ours.contains(|c| ('\u{fe20}'..='\u{fe23}').contains(&c)) => {}
                [ours] => assert_eq!(ours, theirs, "{name} {value:x?}"),
                // A private-use character is no letter that could be published.
                _ if theirs.contains(|c| ('\u{e000}'..='\u{f8ff}').contains(&c)) => {}
                _ => assert!(["x", ""].contains(&theirs), "{name} {value:x?} is {theirs}"),
            }
        }
    }
}

#[test]
fn real_files_in_legacy_sets_read_as_yaz_converts_them() {
    let (Some(corpus), Some(yaz)) = (shared("corpus"), peer("yaz-marcdump")) else { return };
    let rusmarc = fs::read(corpus.join("unimarc-b/rusmarc-irbis-TEST1.iso")).unwrap();
    let expected = read(yaz_marcdump(&yaz, &["-f", "cp1251", "-t", "utf8"], &rusmarc)).clean();
    assert!(read(rusmarc).clean() == expected);

    let lc = fs::read(corpus.join("marc21-a/lc-1000.mrc")).unwrap();
    let marc8 = yaz_marcdump(&yaz, &["-f", "utf8", "-t", "marc8lossless", "-l", "9=32"], &lc);
    // MARC-8 has one code for both forms of alif.
    let texts =
        |file| read(file).clean().iter().map(|r| r.stored().replace('ʾ', "ʼ")).collect::<Vec<_>>();
    assert!(texts(marc8) == texts(lc));
}
