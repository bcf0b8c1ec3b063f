use nomina::dialect::Dialect;
use nomina::frad::{Attribute, Description, EntityClass, Text, Value};
use nomina::marc::Record;

use super::marc21;
use crate::support::Library;
use crate::support::records::person;

fn describe(text: &str) -> Description {
    let record = Record::from_line_text(text.trim_end()).unwrap();
    Dialect::detect(&record).unwrap().describe(&record).unwrap()
}

#[test]
fn punctuation_is_neither_lost_nor_doubled() {
    for (record, label) in [
        (marc21(1, "100 1# $aTarn, Friedr."), "Tarn, Friedr."),
        (marc21(1, "110 2# $aTorf-Verlagsges."), "Torf-Verlagsges."),
        (marc21(1, "100 1# $aTarn, Maria."), "Tarn, Maria"),
        (marc21(1, "100 1# $aTarn, Edgar.$d1822-1890."), "Tarn, Edgar. 1822-1890"),
        (marc21(1, "110 2# $aDruštvo \"Trs.\"$bArhiv"), "Društvo \"Trs.\" Arhiv"),
        (person(1, "200 #1 $aTarn$bEdgar.$f1822-1890"), "Tarn, Edgar. 1822-1890"),
        (person(1, "210 02 $aДружество „Торф.“$bАрхив"), "Дружество „Торф.“ Архив"),
    ] {
        assert_eq!(describe(&record).entity.access_points[0].label.value, label);
    }
}

#[test]
fn a_series_with_its_issn_and_volume_is_a_work() {
    for heading in ["$aMarsh papers,$x0000-0019 ;$vno. 7", "$aMarsh papers$vno. 7"] {
        let series = describe(&marc21(1, &format!("130 #0 {heading}"))).entity;
        assert_eq!(series.class, EntityClass::Work);
        assert_eq!(series.access_points[0].label.value, "Marsh papers ; no. 7");
    }
    let topic = describe(&marc21(1, "130 #0 $aMarsh papers$vEarly works to 1800"));
    assert_eq!(topic.entity.class, EntityClass::Concept);
}

#[test]
fn a_caption_is_no_part_of_a_class_number_and_a_tag_is_the_names_own() {
    let entity =
        describe(&marc21(1, "072 #7 $a553$xLožiska$2K\n150 ## $a泥炭$7(bcp47)zh-Hant")).entity;
    let number = entity.attributes.values(Attribute::ClassificationNumber).next();
    assert_eq!(number, Some(&Value::Text(Text::plain("K 553"))));
    assert_eq!(entity.access_points[0].label.language.as_deref(), Some("zh-hant"));
}

#[test]
fn dates_do_not_pass_for_a_name() {
    let library = Library::new();
    library.import_text(&marc21(1, "100 1# $a $cSir,$d1822-1890"), &[]).exits(1).says("1 rejected");
    library.import_text(&person(2, "200 #1 $a$bEdgar"), &[]).exits(0).says("no entry element");
}
