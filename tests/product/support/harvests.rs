//! Model-written OAI-PMH and SRU replies, around records that are given as line text.

use nomina::marc::{Carrier, Record, Writer};

pub fn marcxml(record: &str) -> String {
    let mut writer = Writer::new(Vec::new(), Carrier::MarcXml);
    writer.write(&Record::from_line_text(record.trim_end()).unwrap()).unwrap();
    let xml = String::from_utf8(writer.finish().unwrap()).unwrap();
    xml[xml.find("<record>").unwrap()..xml.find("</collection>").unwrap()].to_owned()
}

fn header(status: &str, identifier: &str, datestamp: &str) -> String {
    format!(
        "<header{status}><identifier>{identifier}</identifier><datestamp>{datestamp}</datestamp></header>"
    )
}

pub fn item(identifier: &str, datestamp: &str, record: &str) -> String {
    format!(
        "<record>{}<metadata>{}</metadata></record>",
        header("", identifier, datestamp),
        marcxml(record)
    )
}

pub fn deletion(identifier: &str, datestamp: &str) -> String {
    format!("<record>{}</record>", header(" status='deleted'", identifier, datestamp))
}

/// `content` is items and deletions, and perhaps a resumption token.
pub fn oai_page(content: &str) -> String {
    format!(
        "<OAI-PMH><request verb='ListRecords'/><ListRecords>{content}</ListRecords></OAI-PMH>\n"
    )
}

/// `records` are those of a result of `size` from position `first` on.
pub fn sru_page(size: usize, first: usize, records: &[String], ending: &str) -> String {
    let wrap = |(position, record): (usize, &String)| {
        let data = marcxml(record);
        format!(
            "<s:record><s:recordData>{data}</s:recordData><s:recordPosition>{position}</s:recordPosition></s:record>"
        )
    };
    format!(
        "<s:searchRetrieveResponse xmlns:s='http://www.loc.gov/zing/srw/'><s:numberOfRecords>{size}</s:numberOfRecords>\
         <s:records>{}</s:records>{ending}</s:searchRetrieveResponse>\n",
        (first..).zip(records).map(wrap).collect::<String>()
    )
}
