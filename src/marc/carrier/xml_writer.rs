//! A record as MARCXML.

use std::fmt::Write;

use quick_xml::escape::{escape, partial_escape};

use crate::marc::Record;

pub const OPENING: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
                           <collection xmlns=\"http://www.loc.gov/MARC21/slim\">\n";
pub const CLOSING: &str = "</collection>\n";

pub fn write(leader: Option<&str>, record: &Record, out: &mut String) -> Result<(), String> {
    let is_forbidden = |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1c' | '\u{fffe}' | '\u{ffff}');
    if record.stored().contains(is_forbidden) {
        return Err("it holds a control character that XML forbids".into());
    }
    let quoted = |c: char| escape(c.to_string());
    out.push_str("<record>\n");
    if let Some(leader) = leader {
        let _ = writeln!(out, "  <leader>{leader}</leader>");
    }
    for field in record.fields() {
        let tag = field.tag();
        if let Some(value) = field.value().map(partial_escape) {
            let _ = writeln!(out, "  <controlfield tag=\"{tag}\">{value}</controlfield>");
            continue;
        }
        let [first, second] = field.indicators().map(quoted);
        let _ = writeln!(out, "  <datafield tag=\"{tag}\" ind1=\"{first}\" ind2=\"{second}\">");
        for (code, value) in field.subfields() {
            let (code, value) = (quoted(code), partial_escape(value));
            let _ = writeln!(out, "    <subfield code=\"{code}\">{value}</subfield>");
        }
        out.push_str("  </datafield>\n");
    }
    out.push_str("</record>\n");
    Ok(())
}
