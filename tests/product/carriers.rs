//! Every carrier gives the same record, as files really have it.

use std::fs;
use std::io::{Cursor, Read, Write};
use std::path::PathBuf;
use std::process::Command;

use nomina::marc::{
    Carrier, Field, OpenError, ReadOptions, Reader, Record, Tag, WriteError, Writer, expand,
};

use crate::support::reading::{persons, read, try_read, write};
use crate::support::{peer, shared};

const ISO2709: &str = "00115nz  a2200061n  4500001000400000008001700004100003200021\x1e\
                       n 1\x1e800716n| azannaa\x1e1 \x1faVazov, Ivan,\x1fd1850-1921\x1f9$5\x1e\x1d";

fn vazov() -> Record {
    let tag = |text| Tag::new(text).unwrap();
    let mut record = Record::new(Some("00000nz  a2200000n  4500"));
    record.push_control(tag("001"), "n 1");
    record.push_control(tag("008"), "800716n| azannaa");
    record.push_data(
        tag("100"),
        ['1', ' '],
        [('a', "Vazov, Ivan,"), ('d', "1850-1921"), ('9', "$5")],
    );
    record
}

fn carrier_of(text: &str) -> Carrier {
    Reader::new(Cursor::new(text.to_owned()), ReadOptions::default()).unwrap().carrier()
}

#[test]
fn one_record_in_each_syntax() {
    let cases = [
        (Carrier::Iso2709, ISO2709),
        (
            Carrier::MarcXml,
            r#"<m:record xmlns:m="http://www.loc.gov/MARC21/slim"><m:leader>00115nz  a2200061n  4500</m:leader>
               <m:controlfield tag="001">n 1</m:controlfield><!-- </m:record> -->
               <m:controlfield tag='008'>800716n|#azannaa</m:controlfield>
               <m:datafield ind2="|" tag="100" ind1="1"><m:subfield code="a">Vaz&#111;v,
                   Ivan,</m:subfield><m:subfield code="d">1850-1921</m:subfield>
               <m:subfield code="9"><![CDATA[$5]]></m:subfield></m:datafield></m:record>"#,
        ),
        (
            Carrier::Json,
            r#"{"fields": [{"001": "n 1"}, {"008": "800716n| azannaa"}, {"100": {"subfields":
               [{"a": "Vazov, Ivan,"}, {"d": "1850-1921"}, {"9": "$5"}], "ind1": "1", "ind2": " "}}],
               "leader": "00115nz  a2200061n  4500"}"#,
        ),
        (
            Carrier::Json,
            r#"{"total": 1, "records": [{"_id": "}", "leader": "00115nz  a2200061n  4500", "fields": [
               {"tag": "001", "value": "n 1"}, {"tag": "008", "value": "800716n| azannaa"},
               {"tag": "100", "ind1": "1", "subfields": [{"code": "a", "value": "Vazov, Ivan,"},
               {"code": "d", "value": "1850-1921"}, {"code": "9", "value": "$5"}]}]}]}"#,
        ),
        (
            Carrier::Line,
            "# A comment\nLDR #####nz##a22#####n##4500\n001 n#1\n008 800716n|#azannaa\n\
             100 1# $aVazov, Ivan,$d1850-1921$9{dollar}5\n",
        ),
        (
            Carrier::Line,
            "LEADER 00115nz□□a2200061n□□4500\r001 n□1\r008 800716n|□azannaa\r\
             100 1□ Vazov,\r    Ivan, ‡d 1850-1921 ‡9 $5\r",
        ),
        (
            Carrier::MarcEdit,
            "=LDR  00115nz  a2200061n  4500\r\n=001  n\\1\r\n=008  800716n|\\azannaa\r\n\
             =100  1\\$aVazov, Ivan,$d1850-1921$9{dollar}5\r\n",
        ),
        (
            Carrier::Aleph,
            "000000007 FMT   L AU\n000000007 LDR   L ^^^^^nz^^a22^^^^^n^^4500\n000000007 001   L n^1\n\
             000000007 008   L 800716n|^azannaa\n000000007 1001  L $$aVazov,\n\
             000000007 1001  L $$9^^$$aIvan,$$d1850-1921$$9$5\n",
        ),
        (
            Carrier::Yaz,
            "00115nz  a2200061n  4500\n001 n 1\n008 800716n| azannaa\n\
             100 1  $a Vazov, Ivan, $d 1850-1921 $9 $5\n\n",
        ),
    ];
    for (carrier, text) in cases {
        assert_eq!(carrier_of(text), carrier, "{text}");
        assert_eq!(read(text).clean(), [vazov()], "{text}");
    }
    assert_eq!(write(&[vazov()], Carrier::Iso2709), ISO2709);
}

#[test]
fn comarc_keeps_its_data_fields_and_gains_no_leader() {
    let text = "000 ## $x7\n001 ## $an$bx$ca\n200 #1 $aВазов$bИван\n";
    let record = Record::from_line_text(text).unwrap();
    assert_eq!((record.leader(), record.first("001").unwrap().get('c')), (None, Some("a")));
    assert_eq!(record.to_string(), text);
    for carrier in Carrier::ALL {
        let pair = [record.clone(), record.clone()];
        assert_eq!(read(write(&pair, carrier)).clean(), pair, "{carrier}");
    }
}

#[test]
fn records_need_no_blank_line_between_them() {
    let records = persons(&["Vazov", "Botev"]);
    for carrier in [Carrier::Line, Carrier::MarcEdit, Carrier::Yaz] {
        assert_eq!(
            read(write(&records, carrier).replace("\n\n", "\n")).clean(),
            records,
            "{carrier}"
        );
    }
    assert_eq!(read("000 ## $x1\n200 #1 $aA\n000 ## $x2\n200 #1 $aB\n").clean().len(), 2);
    assert_eq!(read("001 1\n200 #1 $aA\n001 2\n200 #1 $aB\n").ids(), ["1", "2"]);
}

#[test]
fn a_blank_sign_is_a_blank_only_in_coded_data() {
    let text = "001 RU\\NLR\\auth\\7\n003 http://example.org/#a\n100 ## $a19890601afrey50######ba0\n150 ## $aC#\n";
    let record = Record::from_line_text(text).unwrap();
    let value = |field: Field| field.value().or(field.get('a')).unwrap().to_owned();
    let values: Vec<String> = record.fields().map(value).collect();
    assert_eq!(
        values,
        ["RU\\NLR\\auth\\7", "http://example.org/#a", "19890601afrey50      ba0", "C#"]
    );
    assert_eq!(read("=001  RU\\NLR\\auth\\7\n").ids(), ["RU\\NLR\\auth\\7"]);
}

#[test]
fn marcedit_names_become_characters() {
    let outcome = read(
        "=100  1\\$aDvo{caron}r{acute}ak, Anton{iacute}n {Lstrok}é{U+04D9} {esc}(NrUS{esc}(B{sic}\n",
    );
    assert_eq!(
        outcome.records[0].first("100").unwrap().get('a'),
        Some("Dvořák, Antonín Łéә Рус{sic}")
    );
    assert!(outcome.warnings[0].contains("{sic}"));
}

#[test]
fn aleph_lends_its_number_and_marks_deletion() {
    let outcome = read("000000042 LDR   L ^^^^^cz^^a22^^^^^n^^4500\n000000042 DEL   L $$aY\n");
    assert_eq!(outcome.ids(), ["000000042"]);
    assert_eq!(&outcome.records[0].leader().unwrap()[5..7], "dz");
}

#[test]
fn only_marc21_declares_unicode_in_position_9() {
    let position_9 = |leader: &str, tag: &str, value: &str| {
        let mut record = Record::new(Some(leader));
        record.push_data(Tag::new(tag).unwrap(), [' ', ' '], [('a', value)]);
        write(&[record], Carrier::Iso2709).as_bytes()[9]
    };
    assert_eq!(position_9("00000nz   2200000n  4500", "100", "Vazov, Ivan"), b'a');
    assert_eq!(position_9("00000nx  b2200000   450 ", "210", "BAN"), b'b');
    assert_eq!(position_9("00000nam  2200000   4500", "200", "Pod igoto"), b' ');
    assert_eq!(position_9("00000nz   2200000   4500", "100", "19890601xfrey50      ba0"), b' ');
}

#[test]
fn iso2709_refuses_what_does_not_fit_and_goes_on() {
    let with_notes = |count, length| {
        let mut record = vazov();
        (0..count).for_each(|_| {
            record.push_data(Tag::new("670").unwrap(), [' ', ' '], [('a', "x".repeat(length))])
        });
        record
    };
    let mut writer = Writer::new(Vec::new(), Carrier::Iso2709);
    for (record, most) in [(with_notes(1, 9_995), "9999"), (with_notes(12, 9_000), "99999")] {
        let error = writer.write(&record).unwrap_err();
        assert!(matches!(error, WriteError::DoesNotFit { .. }));
        assert!(error.to_string().contains(&format!("the most is {most};")), "{error}");
    }
    writer.write(&with_notes(1, 9_994)).unwrap();
    assert_eq!(read(writer.finish().unwrap()).clean(), [with_notes(1, 9_994)]);
}

#[test]
fn oai_pmh_gives_records_and_deletions() {
    let record = write(&persons(&["Vazov"]), Carrier::MarcXml);
    let record = &record[record.find("<record>").unwrap()..record.find("</collection>").unwrap()];
    let header = |status: &str, id: &str| {
        format!(
            "<header {status}><identifier>oai:x:{id}</identifier><datestamp>2020-01-02</datestamp></header>"
        )
    };
    let outcome = read(format!(
        "<OAI-PMH><ListRecords><record>{}</record><record>{}<metadata>{record}</metadata></record>\
         <record>{}<metadata>{record}</metadata></record><resumptionToken/></ListRecords></OAI-PMH>",
        header("status='deleted'", "1"),
        header("", "undeleted"),
        header("status=\"deleted\"", "3"),
    ));
    let deleted = |id: &str| (id.to_owned(), Some("2020-01-02".to_owned()));
    assert_eq!(outcome.deleted, [deleted("oai:x:1"), deleted("oai:x:3")]);
    assert_eq!(outcome.clean(), persons(&["Vazov"]));
}

#[test]
fn sru_gives_records_as_xml_or_as_strings() {
    let record = r#"<record><controlfield tag="001">n1</controlfield></record>"#;
    let diagnostic =
        "<diagnostic><uri>info:srw/diagnostic/1/64</uri><message>Busy</message></diagnostic>";
    let data = [record, &record.replace('<', "&lt;"), diagnostic, &format!("<![CDATA[{record}]]>")];
    let records = data.map(|data| {
        format!("<s:record><s:recordSchema>marcxml</s:recordSchema><s:recordData>{data}</s:recordData></s:record>")
    });
    let outcome = read(format!(
        "<s:searchRetrieveResponse><s:records>{}</s:records></s:searchRetrieveResponse>",
        records.concat()
    ));
    assert_eq!(outcome.ids(), ["n1"; 3]);
    assert!(outcome.only_error().cause.ends_with("info:srw/diagnostic/1/64 Busy"));
}

#[test]
fn marcxchange_embeds_fields_as_subfield_1() {
    let xml = r#"<record><datafield tag="461" ind1=" " ind2="0"><embeddeddata><controlfield tag="001">7</controlfield>
        <datafield tag="200" ind1="1" ind2=" "><subfield code="a">Works</subfield></datafield></embeddeddata></datafield></record>"#;
    let records = read(xml).clean();
    let subfields: Vec<_> = records[0].first("461").unwrap().subfields().collect();
    assert_eq!(subfields, [('1', "0017"), ('1', "2001 "), ('a', "Works")]);
}

/// Gives a byte at a time, as a slow pipe may.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut out[..1])
    }
}

#[test]
fn joined_compressed_and_trickling_files_read_whole() {
    let records = persons(&["Вазов, Иван"; 400]);
    for carrier in Carrier::ALL {
        let file = format!("\u{feff}{}", write(&records, carrier));
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
        gzip.write_all(file.as_bytes()).unwrap();
        bzip2.write_all(file.as_bytes()).unwrap();
        for packed in [file.into_bytes(), gzip.finish().unwrap(), bzip2.finish().unwrap()] {
            let twice = packed.repeat(2);
            assert!(read(&twice).clean() == [&records[..], &records[..]].concat(), "{carrier}");
            let reader = Reader::new(Trickle(Cursor::new(twice)), ReadOptions::default()).unwrap();
            assert_eq!(reader.map(Result::unwrap).count(), 800, "{carrier}");
        }
    }
}

#[test]
fn names_of_carriers_parse_and_a_given_carrier_is_obeyed() {
    for carrier in Carrier::ALL {
        assert_eq!(carrier.to_string().to_uppercase().parse::<Carrier>().unwrap(), carrier);
    }
    assert!(
        "csv".parse::<Carrier>().unwrap_err().to_string().contains("iso2709, marcxml, json, line")
    );
    let options = ReadOptions { carrier: Some(Carrier::Line), ..ReadOptions::default() };
    assert!(matches!(try_read("001 7\n", ReadOptions::default()), Err(OpenError::NotMarc(_))));
    assert_eq!(try_read("001 7\n", options).unwrap().ids(), ["7"]);
}

#[test]
fn folders_expand_in_order_without_hidden_files() {
    let root = tempfile::Builder::new().prefix(".hidden").tempdir().unwrap();
    for name in ["b.mrc", "a/z.xml", "a/.z.swp", ".git/c", "c.mrc"] {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, "").unwrap();
    }
    let inputs = expand(&["-".into(), root.path().into(), root.path().join(".git/c")]).unwrap();
    let found: Vec<_> = inputs.into_iter().map(|input| (input.path, input.from_folder)).collect();
    let at = |name, from_folder| (root.path().join(name), from_folder);
    let expected = [
        (PathBuf::from("-"), false),
        at("a/z.xml", true),
        at("b.mrc", true),
        at("c.mrc", true),
        at(".git/c", false),
    ];
    assert_eq!(found, expected);
    assert!(
        expand(&[root.path().join("missing.mrc")]).unwrap_err().to_string().contains("missing.mrc")
    );
}

#[test]
fn yaz_reads_what_we_write_and_we_read_what_it_writes() {
    let Some(yaz) = peer("yaz-marcdump") else { return };
    let records = persons(&["Вазов, Иван", "Prešeren, <France> & \"co\"", "村上, 春樹"]);
    for (carrier, from) in
        [(Carrier::Iso2709, "marc"), (Carrier::MarcXml, "marcxml"), (Carrier::Yaz, "line")]
    {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(write(&records, carrier).as_bytes()).unwrap();
        for to in ["marc", "marcxml", "marcxchange", "json", "line"] {
            let output =
                Command::new(&yaz).args(["-i", from, "-o", to]).arg(file.path()).output().unwrap();
            assert_eq!(read(output.stdout).clean(), records, "{from} to {to}");
        }
    }
}

#[test]
fn real_files_have_as_many_records_as_their_sources_say_and_survive_each_carrier() {
    let Some(corpus) = shared("corpus") else { return };
    let sources = fs::read_to_string(corpus.join("SOURCES.tsv")).unwrap();
    let rows = sources.lines().map(|row| row.split('\t').collect::<Vec<_>>());
    let rows: Vec<_> =
        rows.filter(|row| row[0].starts_with("marc21") || row[0].starts_with("unimarc")).collect();
    assert!(rows.len() > 20);
    for row in rows {
        let records = read(fs::read(corpus.join(row[0])).unwrap()).records;
        assert_eq!(records.len().to_string(), row[6], "{}", row[0]);
        let records = &records[..records.len().min(200)];
        for carrier in Carrier::ALL {
            assert!(read(write(records, carrier)).clean() == records, "{} as {carrier}", row[0]);
        }
    }
}
