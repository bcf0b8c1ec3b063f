//! Damage costs one record, is always reported, and stays within the limits.

use std::io::Write;

use nomina::marc::{Carrier, Limits, OpenError, ReadError, ReadOptions};

use crate::support::reading::{persons, read, try_read, write};

fn three(carrier: Carrier) -> String {
    write(&persons(&["Vazov", "Botev", "Yovkov"]), carrier)
}

/// Replaces the first `from` that follows the second record's number.
fn damaged(carrier: Carrier, from: &str, to: &str) -> String {
    let file = three(carrier);
    let (before, after) = file.split_at(file.find("n2").unwrap());
    assert!(after.contains(from), "{from} is not in {after}");
    before.to_owned() + &after.replacen(from, to, 1)
}

#[test]
fn a_broken_record_is_reported_and_the_next_is_read() {
    for (carrier, from, to, cause) in [
        (Carrier::Iso2709, "Botev\x1e", "Botev", "lists 4 fields, but the record holds 3"),
        (Carrier::Iso2709, "ks, 1990\x1fbt.p.\x1e\x1d", "", "cut short"),
        (Carrier::MarcXml, "</subfield>", "", "not well-formed"),
        (Carrier::MarcXml, "Botev", "Botev & Co", "not well-formed"),
        (Carrier::MarcXml, "Botev", "<!-- Botev", "not well-formed"),
        (Carrier::MarcXml, "tag=\"100\"", "tag=\"100", "not well-formed"),
        (Carrier::MarcXml, "tag=\"100\"", "tag=\"10\"", "the tag \"10\""),
        (Carrier::MarcXml, "</record>", "", "not closed"),
        (Carrier::Json, "Botev\"", "Botev", "not well-formed"),
        (Carrier::Json, "}]}}", "}}}", "not well-formed"),
        (Carrier::Json, "{\"a\":\"Botev\"}", "[]", "a field is neither"),
        (Carrier::Line, "100 1#", "1oo 1#", "is not a field"),
        (Carrier::MarcEdit, "=100", "100", "is not a field"),
        (Carrier::Aleph, "$$aBotev", "Botev", "field 100"),
        (Carrier::Yaz, "$a Botev", "Botev", "is not a field"),
    ] {
        let outcome = read(damaged(carrier, from, to));
        assert_eq!(outcome.ids(), ["n1", "n3"], "{carrier} with {to:?}");
        let error = outcome.only_error();
        assert!(error.cause.contains(cause), "{carrier}: {error}");
        assert_eq!(
            (error.position.number, error.id.as_deref(), error.fatal),
            (2, Some("n2"), false),
            "{error}"
        );
        assert!(String::from_utf8_lossy(&error.raw).contains("Botev") || to == "[]");
    }
}

#[test]
fn positions_name_the_byte_or_the_line() {
    let position = |file: String| read(file).only_error().position.to_string();
    let first_length = three(Carrier::Iso2709).find('\x1d').unwrap() + 1;
    assert_eq!(
        position(damaged(Carrier::Iso2709, "\x1e", "")),
        format!("record 2, byte {first_length}")
    );
    let lines = damaged(Carrier::Line, "100", "?");
    for end in ["\n", "\r\n", "\r"] {
        assert_eq!(position(lines.replace('\n', end)), "record 2, line 7");
    }
}

#[test]
fn xml_fields_without_their_record_tag_are_not_passed_over() {
    let file = three(Carrier::MarcXml).replacen("</record>\n<record>", "</record>\n<recrd>", 1);
    let outcome = read(file);
    assert_eq!(outcome.ids(), ["n1", "n3"]);
    assert!(outcome.only_error().cause.contains("outside any <record>"));
}

#[test]
fn iso2709_is_read_despite_its_numbers_and_filler() {
    let (records, file) = (persons(&["Vazov", "Botev", "Yovkov"]), three(Carrier::Iso2709));
    let wrapped = |record: &str| {
        let lines: Vec<_> = record.as_bytes().chunks(80).map(String::from_utf8_lossy).collect();
        lines.join("\r\n") + "\r\n"
    };
    for (file, warning) in [
        (file.replace('\x1d', "\x1d\r\n") + "\x1a", None),
        (file.replace('\x1d', "\x1d  \0\0"), None),
        (file.split_inclusive('\x1d').map(wrapped).collect(), None),
        (format!("00099{}", &file[5..]), Some("states 99 bytes")),
        (format!("{:05}{}", file.len(), &file[5..]), Some("the leader states")),
        (file.replacen("0010003", "0010007", 1), Some("read by their terminators")),
        (file.replacen('\x1d', "", 1), Some("terminator is missing")),
    ] {
        let outcome = read(&file);
        match warning {
            Some(warning) => {
                assert!(outcome.warnings[0].contains(warning), "{:?}", outcome.warnings)
            }
            None => assert_eq!(outcome.warnings, [""; 0]),
        }
        assert_eq!(outcome.accepted(), records, "{file:?}");
    }
}

#[test]
fn iso2709_fields_out_of_order_keep_their_tags_or_are_refused() {
    let file = |note: &str| {
        format!(
            "00000nz  a2200049n  4500100000900011667001100000\x1e  \x1fa{note}\x1e1 \x1faName\x1e\x1d"
        )
    };
    assert_eq!(read(file("secret")).clean()[0].first("100").unwrap().get('a'), Some("Name"));
    assert!(read(file("a longer secret")).only_error().cause.contains("addresses"));
}

#[test]
fn a_file_cut_anywhere_yields_an_error() {
    let gzip = |text: String| {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
        gzip.write_all(text.as_bytes()).unwrap();
        gzip.finish().unwrap()
    };
    let whole = persons(&["Vazov", "Botev", "Yovkov"]);
    let closed = [Carrier::Iso2709, Carrier::MarcXml, Carrier::Json];
    let closed = closed.map(|carrier| three(carrier).trim_end_matches('\n').as_bytes().to_vec());
    for file in closed.into_iter().chain(Carrier::ALL.map(|carrier| gzip(three(carrier)))) {
        // ISO 2709 that is cut between records is a sound, shorter file.
        for cut in (1..file.len()).filter(|cut| file[0] != b'0' || file[cut - 1] != 0x1d) {
            let Ok(outcome) = try_read(&file[..cut], ReadOptions::default()) else { continue };
            let text = String::from_utf8_lossy(&file[..cut]);
            assert!(outcome.errors.last().is_some_and(|error| error.fatal), "{text}");
            assert!(whole.starts_with(&outcome.records), "{text}");
        }
    }
}

#[test]
fn line_text_that_may_be_cut_says_so() {
    assert!(read("001 1\n200 #1 $aVaz").warnings[0].contains("cut short"));
}

#[test]
fn what_is_not_marc_is_refused_by_name() {
    for (file, kind) in [
        ("id,name\n100,Vazov\n200,Botev\n", "a table (CSV)"),
        ("100 reasons to read\n200 more\n", "text that starts \"100 reasons to read\""),
        ("<!DOCTYPE html><title>404</title>", "an HTML page"),
        ("@prefix a: <http://example.org/> .", "RDF (Turtle"),
        ("<http://example.org/a> <http://example.org/b> \"c\" .", "N-Triples"),
        ("<?xml version='1.0'?><rdf:RDF/>", "RDF/XML"),
        ("<mods><titleInfo/></mods>", "the root <mods>"),
        ("<OAI-PMH><record><metadata><dc/></metadata></record></OAI-PMH>", "<dc>"),
        ("{\"entities\": {}}", "JSON"),
        ("[{\"fields\": [{\"name\": \"id\", \"type\": \"int\"}]}]", "JSON"),
        ("PK\x03\x04", "ZIP"),
        ("%PDF-1.7", "PDF"),
        ("\x01\x02\x03\x04", "binary data"),
    ] {
        match try_read(file, ReadOptions::default()) {
            Err(OpenError::NotMarc(found)) => assert!(found.contains(kind), "{file}: {found}"),
            other => panic!("{file}: {other:?}"),
        }
    }
}

#[test]
fn an_error_reply_is_not_an_empty_file() {
    let open = |file: &str| try_read(file, ReadOptions::default()).unwrap_err();
    for file in ["", "\u{feff}\r\n", &write(&[], Carrier::MarcXml), &write(&[], Carrier::Json)] {
        assert!(matches!(open(file), OpenError::Empty), "{file}");
    }
    for (file, reply) in [
        (
            "<OAI-PMH><error code='badResumptionToken'>It expired</error></OAI-PMH>",
            "badResumptionToken It expired",
        ),
        ("<OAI-PMH><error code='noRecordsMatch'/></OAI-PMH>", "noRecordsMatch"),
        (
            "<searchRetrieveResponse><diagnostics><d:diagnostic><d:uri>info:srw/diagnostic/1/10</d:uri>\
             <d:message>Bad query</d:message></d:diagnostic></diagnostics></searchRetrieveResponse>",
            "info:srw/diagnostic/1/10 Bad query",
        ),
    ] {
        assert!(matches!(open(file), OpenError::ErrorReply(found) if found == reply), "{file}");
    }
}

#[test]
fn entities_are_neither_fetched_nor_expanded() {
    let mut outside = tempfile::NamedTempFile::new().unwrap();
    outside.write_all(b"outside text").unwrap();
    let doctype = format!(
        "<!DOCTYPE collection [<!ENTITY a 'aa'><!ENTITY inner '&a;&a;'><!ENTITY outer SYSTEM 'file://{}'>]><collection",
        outside.path().display()
    );
    for entity in ["inner", "outer"] {
        let outcome = read(
            damaged(Carrier::MarcXml, "Botev", &format!("&{entity};"))
                .replace("<collection", &doctype),
        );
        assert_eq!(outcome.ids(), ["n1", "n3"]);
        assert!(
            outcome
                .only_error()
                .cause
                .contains(&format!("the entity \"{entity}\" is not expanded"))
        );
    }
}

#[test]
fn a_record_or_field_over_its_limit_is_refused_alone() {
    for carrier in Carrier::ALL {
        let file = damaged(carrier, "Botev", &"x".repeat(300_000));
        assert_eq!(read(&file).ids(), ["n1", "n2", "n3"], "{carrier}");
        for (limits, cause) in [
            (
                Limits { record_bytes: 200_000, ..Limits::default() },
                "limit of 200000 bytes a record",
            ),
            (Limits { field_bytes: 1000, ..Limits::default() }, "field 100 has 300"),
        ] {
            let outcome =
                try_read(&file, ReadOptions { limits, ..ReadOptions::default() }).unwrap();
            assert_eq!(outcome.ids(), ["n1", "n3"], "{carrier}");
            let error = outcome.only_error();
            assert!(error.cause.contains(cause), "{carrier}: {error}");
            assert_eq!(error.id.as_deref(), Some("n2"), "{carrier}: {error}");
            assert!(error.raw.len() <= ReadError::RAW_BYTES);
        }
    }
}

#[test]
fn xml_depth_is_limited_inside_and_outside_records() {
    let nested =
        |depth, inner: &str| format!("{}{inner}{}", "<i>".repeat(depth), "</i>".repeat(depth));
    let inside = read(damaged(Carrier::MarcXml, "Botev", &nested(100_000, "Botev")));
    assert_eq!(inside.ids(), ["n1", "n3"]);
    assert!(inside.only_error().cause.contains("deeper than the limit of 64"));
    assert_eq!(read(nested(60, &three(Carrier::MarcXml))).clean().len(), 3);
    assert_eq!(read(nested(61, &three(Carrier::MarcXml))).errors.len(), 3);
    assert!(read(nested(100_000, &three(Carrier::MarcXml))).only_error().fatal);
}
