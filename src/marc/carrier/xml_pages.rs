//! Notes what the envelope of an OAI-PMH or SRU reply says of its page, while records are framed.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::xml;
use crate::marc::envelope::{Page, Protocol};

const TELLING: [&str; 5] =
    ["request", "resumptiontoken", "numberofrecords", "recordposition", "nextrecordposition"];

/// The pages of one file, which may be several replies joined.
#[derive(Default)]
pub struct Pages(pub Vec<Page>);

impl Pages {
    /// Takes note of an element's name, and says whether [`Pages::read`] should see the element.
    pub fn meet(&mut self, name: &str) -> bool {
        let protocol = match name {
            "oai-pmh" => Protocol::Oai,
            "searchretrieveresponse" => Protocol::Sru,
            "listrecords" => {
                self.0.last_mut().into_iter().for_each(|page| page.is_list = true);
                return false;
            }
            _ => return !self.0.is_empty() && TELLING.contains(&name),
        };
        self.0.push(Page { protocol, ..Page::default() });
        false
    }

    pub fn read(&mut self, name: &str, element: &str) {
        let Some(page) = self.0.last_mut() else { return };
        let ([token, size, cursor], text) =
            xml::leaf(element, ["resumptionToken", "completeListSize", "cursor"]);
        let number = |text: &str| text.trim().parse::<u64>().ok();
        let before = |passed: u64| number(text.as_deref()?)?.checked_sub(passed);
        match (page.protocol, name) {
            (Protocol::Oai, "request") => page.answers = Some(token).filter(|t| !t.is_empty()),
            (Protocol::Oai, "resumptiontoken") => {
                // A token that cannot be read still says that more is to come.
                page.token = Some(text.unwrap_or_else(|| element.to_owned()));
                (page.list_size, page.offset) = (number(&size), number(&cursor));
            }
            (Protocol::Sru, "numberofrecords") => page.list_size = before(0),
            (Protocol::Sru, "recordposition") => page.offset = page.offset.or(before(page.records)),
            (Protocol::Sru, "nextrecordposition") => {
                page.offset = page.offset.or(before(page.records + 1));
            }
            _ => {}
        }
    }

    pub fn count(&mut self, record: &[u8]) {
        let Some(page) = self.0.last_mut() else { return };
        if page.records == 0 {
            let mut hasher = DefaultHasher::new();
            record.hash(&mut hasher);
            page.opening = hasher.finish();
        }
        page.records += 1;
    }

    /// Keeps a server's error if it is no failure: an empty list, or a remark beside records.
    pub fn excuse(&mut self, reply: &str) -> bool {
        match self.0.last_mut() {
            Some(page) if page.protocol == Protocol::Oai && reply.starts_with("noRecordsMatch") => {
                page.no_match = Some(reply.to_owned());
            }
            Some(page) if page.protocol == Protocol::Sru && page.records > 0 => {
                page.remarks.push(reply.to_owned());
            }
            _ => return false,
        }
        true
    }
}
