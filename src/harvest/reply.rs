//! What a saved reply says around its records.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use super::error::Error;
use crate::marc;

/// Enough for any reply that lists no records.
const HEAD_BYTES: u64 = 1 << 20;
const LONGEST_TEXT: usize = 300;

/// The elements before a reply's records, in order, each with its text.
#[derive(Default)]
pub(super) struct Head {
    elements: Vec<(String, String)>,
    error_code: Option<String>,
    /// It was read to its end, or up to its records.
    pub(super) is_sound: bool,
}

impl Head {
    pub(super) fn of(file: &Path) -> io::Result<Self> {
        let mut bytes = Vec::new();
        marc::unpacked(File::open(file)?).take(HEAD_BYTES).read_to_end(&mut bytes)?;
        Ok(Self::read(&String::from_utf8_lossy(&bytes)))
    }

    fn read(xml: &str) -> Self {
        let (mut reader, mut head) = (quick_xml::Reader::from_str(xml), Self::default());
        reader.config_mut().expand_empty_elements = true;
        loop {
            let text = match reader.read_event() {
                Ok(Event::Start(start)) => {
                    let name = start.local_name().into_inner();
                    if name == "error" && head.error_code.is_none() {
                        let code = start.try_get_attribute("code").ok().flatten();
                        head.error_code = code.map(|code| tidy(&code.value));
                    }
                    head.elements.push((name.to_owned(), String::new()));
                    head.is_sound = name == "ListRecords";
                    String::new()
                }
                Ok(Event::End(end)) => {
                    head.is_sound = end.local_name().into_inner() == "OAI-PMH";
                    String::new()
                }
                Ok(Event::Text(text)) => text.into_inner().into_owned(),
                Ok(Event::CData(text)) => text.into_inner().into_owned(),
                Ok(Event::GeneralRef(name)) => {
                    unescape(&format!("&{};", &*name)).unwrap_or_default().into_owned()
                }
                Ok(Event::Eof) | Err(_) => return head,
                Ok(_) => continue,
            };
            if head.is_sound {
                head.is_sound = head.elements.first().is_some_and(|(root, _)| root == "OAI-PMH");
                return head;
            }
            head.elements.last_mut().into_iter().for_each(|(_, all)| all.push_str(&text));
        }
    }

    pub(super) fn text(&self, name: &str) -> Option<String> {
        self.elements.iter().find(|(found, _)| found == name).map(|(_, text)| tidy(text))
    }

    pub(super) fn error(&self) -> Option<Error> {
        let code = self.error_code.clone().filter(|_| self.is_sound)?;
        Some(Error::Protocol { code, message: self.text("error").unwrap_or_default() })
    }

    /// The repository's clock. A time without a zone is taken for UTC, as its datestamps will be.
    pub(super) fn clock(&self) -> Option<Timestamp> {
        let text = self.text("responseDate")?;
        let without_zone = || Offset::UTC.to_timestamp(text.parse::<DateTime>().ok()?).ok();
        text.parse().ok().or_else(without_zone)
    }

    /// Each format's prefix, and its schema and namespace.
    pub(super) fn formats(&self) -> Vec<(String, String)> {
        let formats = self.elements.split(|(name, _)| name == "metadataFormat").skip(1);
        let described = formats.filter_map(|parts| {
            let (prefix, rest): (Vec<_>, Vec<_>) =
                parts.iter().partition(|(name, _)| name == "metadataPrefix");
            let rest: String = rest.into_iter().map(|(_, text)| text.as_str()).collect();
            Some((tidy(&prefix.first()?.1), rest))
        });
        described.collect()
    }
}

fn tidy(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(LONGEST_TEXT).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_is_read_under_any_prefix() {
        let head = Head::read(
            "<?xml version='1.0'?><o:OAI-PMH xmlns:o='x'><o:error code='badArgument'>a &amp;\n b</o:error></o:OAI-PMH>",
        );
        assert_eq!(head.error().unwrap().to_string(), "the repository answers badArgument: a & b");
    }

    #[test]
    fn a_cut_reply_and_a_web_page_are_not_sound() {
        for xml in ["<OAI-PMH><Identify>", "<html><ListRecords>", "", "<html></html>"] {
            assert!(!Head::read(xml).is_sound, "{xml}");
        }
    }

    #[test]
    fn a_clock_may_have_an_offset_or_no_zone() {
        for written in ["2002-06-01T19:20:30Z", "2002-06-01T21:20:30+02:00", "2002-06-01T19:20:30"]
        {
            let head = Head::read(&format!("<OAI-PMH><responseDate>{written}</responseDate>"));
            assert_eq!(head.clock().unwrap().to_string(), "2002-06-01T19:20:30Z");
        }
    }
}
