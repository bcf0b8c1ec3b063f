//! Finds the records in an XML document, whatever encloses them.
//!
//! An XML parser stops at the first error and needs one encoding for the whole document, so the
//! envelope is only scanned here and each record is parsed on its own. A frame is a `record` element
//! with no other inside it. No document type is read, so no entity is ever defined or fetched.

use super::xml_pages::Pages;
use super::{Fault, Frame, xml};
use crate::marc::Limits;
use crate::marc::source::{Search, Source};

const LONGEST_NAME: usize = 128;
const LONGEST_REPLY: usize = 4000;
/// Markup that may hold what looks like a tag.
const OPAQUE: [(&[u8], &[u8]); 3] = [(b"<!--", b"-->"), (b"<![CDATA[", b"]]>"), (b"<?", b"?>")];
const FIELD_ELEMENTS: [&str; 4] = ["leader", "controlfield", "datafield", "subfield"];
/// Roots that hold records when they hold anything.
const COLLECTIONS: [&str; 4] = ["collection", "records", "oai-pmh", "searchretrieveresponse"];

pub struct XmlFramer {
    limits: Limits,
    /// The local names of the open elements, in lower case.
    open: Vec<String>,
    root: Option<String>,
    /// Where the first content that is neither a record nor protocol stands.
    stranger: Option<String>,
    header: Option<String>,
    pub pages: Pages,
    /// Up to where each of [`OPAQUE`] is known not to end, so that no stretch is searched twice.
    searched: [u64; 3],
    /// The rest of a record that was too large is still to come.
    skipping: bool,
}

impl XmlFramer {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            open: Vec::new(),
            root: None,
            stranger: None,
            header: None,
            pages: Pages::default(),
            searched: [0; 3],
            skipping: false,
        }
    }

    pub fn next(&mut self, source: &mut Source) -> Option<Frame> {
        while source.skip_to(|bytes| memchr::memchr(b'<', bytes)) {
            if let Some(frame) = self.markup(source) {
                match &frame.fault {
                    Some(Fault::ErrorReply(reply)) if self.pages.excuse(reply) => continue,
                    Some(Fault::ErrorReply(_)) => {}
                    _ => self.pages.count(&frame.bytes),
                }
                return Some(Frame { depth: self.open.len(), ..frame });
            }
        }
        let place = match self.open.first() {
            Some(root) => format!("before </{root}>"),
            None if self.skipping => "inside a record".into(),
            None => return None,
        };
        Some(Frame::at(source.position()).with(Fault::truncated(&place)))
    }

    pub fn foreign(&self) -> Option<String> {
        match self.root.as_deref() {
            None => Some("text without any XML element".into()),
            Some("html") => Some("an HTML page".into()),
            Some("rdf") => Some("RDF/XML".into()),
            Some(root) if COLLECTIONS.contains(&root) => {
                let stranger = self.stranger.as_ref()?;
                Some(format!("XML with <{stranger}> in the place of MARC records"))
            }
            Some(root) => Some(format!("XML with the root <{root}> and no MARC record")),
        }
    }

    /// Consumes the markup at the start of the window, or the whole of the record that it opens.
    fn markup(&mut self, source: &mut Source) -> Option<Frame> {
        if let Some(end) = self.opaque_end(source, 0) {
            source.consume(end);
            return None;
        }
        if !self.skipping && source.peek(4).starts_with(b"<!--") {
            // What follows may be records that were put aside on purpose.
            let cause = "an XML comment is not closed, or is larger than a record may be";
            return Some(Frame::take(source, 4).with(Fault::Fatal(cause.into())));
        }
        let (closing, name) = name_at(source, 0);
        let name = String::from_utf8_lossy(name).to_lowercase();
        if self.skipping && name != "record" {
            source.consume(1);
            return None;
        }
        let Some(end) = self.tag_end(source, 0) else {
            return Some(self.cut_short(source));
        };
        let is_empty = source.window()[..end].ends_with(b"/>");
        if closing {
            let skipped = std::mem::take(&mut self.skipping);
            if let Some(at) = self.open.iter().rposition(|open| *open == name).filter(|_| !skipped)
            {
                self.open.truncate(at);
            }
        } else if name.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            self.skipping = false;
            if let Some(frame) = self.element(source, &name, end, is_empty) {
                return Some(frame);
            }
            if !is_empty {
                self.open.push(name);
            }
            if self.open.len() > self.limits.xml_depth {
                return Some(
                    Frame::take(source, end).with(Fault::Fatal(xml::too_deep(self.limits))),
                );
            }
        }
        source.consume(end);
        None
    }

    /// The frame that an element starts, unless it is only part of the envelope.
    fn element(
        &mut self,
        source: &mut Source,
        name: &str,
        end: usize,
        is_empty: bool,
    ) -> Option<Frame> {
        let root = self.root.get_or_insert_with(|| name.to_owned());
        let is_reply = match name {
            "error" => root == "oai-pmh",
            "diagnostic" => root.ends_with("response") || root == "diagnostics",
            _ => false,
        };
        if name == "record" && is_empty {
            Some(Frame::take(source, end))
        } else if name == "record" {
            self.record(source, end)
        } else if is_reply {
            let rest = source.find_end_of(format!("{name}>").as_bytes(), end, end + LONGEST_REPLY);
            let frame = Frame::take(
                source,
                if let (Search::At(at), false) = (rest, is_empty) { at } else { end },
            );
            let reply = xml::error_reply(&String::from_utf8_lossy(&frame.bytes));
            Some(frame.with(Fault::ErrorReply(reply)))
        } else if FIELD_ELEMENTS.contains(&name) && !self.is_in_extra_data() {
            let fault = Fault::Broken(format!("<{name}> stands outside any <record>"));
            let frame = match self.next_record_tag(source, end) {
                Search::At(at) => {
                    let end = self.tag_end(source, at).filter(|_| name_at(source, at).0);
                    Frame::take(source, end.unwrap_or(at)).with(fault)
                }
                Search::EndOfInput => {
                    let cause = format!("{}, and no record follows", fault.cause());
                    Frame::truncated(source).with(Fault::Fatal(cause))
                }
                Search::PastLimit => self.too_large(source),
            };
            Some(frame)
        } else {
            if self.pages.meet(name) {
                let end = if is_empty { end } else { self.leaf_end(source, end).unwrap_or(end) };
                self.pages.read(name, &String::from_utf8_lossy(&source.window()[..end]));
            }
            let is_content = self.open.last().is_some_and(|parent| {
                ["collection", "records", "listidentifiers"].contains(&parent.as_str())
            });
            if is_content || name == "identify" {
                self.stranger.get_or_insert_with(|| name.to_owned());
            }
            None
        }
    }

    /// The end of an element that holds only text, which starts at `from`.
    fn leaf_end(&mut self, source: &mut Source, from: usize) -> Option<usize> {
        let next = source.find(from, self.limits.record_bytes, |bytes| memchr::memchr(b'<', bytes));
        let Search::At(at) = next else { return None };
        let at = self.opaque_end(source, at).unwrap_or(at);
        let end = source.find_end_of(b">", at, at + LONGEST_REPLY);
        if let Search::At(end) = end { Some(end) } else { None }
    }

    fn is_in_extra_data(&self) -> bool {
        self.open.iter().any(|name| name == "extrarecorddata" || name == "about")
    }

    fn record(&mut self, source: &mut Source, start_tag_end: usize) -> Option<Frame> {
        let at = match self.next_record_tag(source, start_tag_end) {
            Search::At(at) => at,
            Search::EndOfInput => return Some(Frame::truncated(source)),
            Search::PastLimit => return Some(self.too_large(source)),
        };
        if name_at(source, at).0 {
            let Some(end) = self.tag_end(source, at) else { return Some(self.cut_short(source)) };
            return Some(Frame { header: self.header.take(), ..Frame::take(source, end) });
        }
        let before_next = &source.window()[..at];
        let has = |word: &str| memchr::memmem::find(before_next, word.as_bytes()).is_some();
        if has("field>") || has("leader>") {
            let fault = Fault::Broken("the record is not closed before the next one starts".into());
            self.header = None;
            return Some(Frame::take(source, at).with(fault));
        }
        self.header = has("identifier").then(|| String::from_utf8_lossy(before_next).into());
        None
    }

    fn too_large(&mut self, source: &mut Source) -> Frame {
        self.skipping = true;
        self.header = None;
        Frame::too_large(source, self.limits.record_bytes)
    }

    /// The frame for a tag without an end.
    fn cut_short(&mut self, source: &mut Source) -> Frame {
        if source.window().len() > self.limits.record_bytes {
            return self.too_large(source);
        }
        Frame::truncated(source).with(Fault::truncated("inside a tag"))
    }

    /// Where the next start or end tag of a `record` is.
    fn next_record_tag(&mut self, source: &mut Source, mut from: usize) -> Search {
        loop {
            let found =
                source.find(from, self.limits.record_bytes, |bytes| memchr::memchr(b'<', bytes));
            let Search::At(at) = found else { return found };
            if name_at(source, at).1.eq_ignore_ascii_case(b"record") {
                return found;
            }
            from = self.opaque_end(source, at).unwrap_or(at + 1);
        }
    }

    /// The end of the comment, CDATA section or processing instruction at `at`.
    fn opaque_end(&mut self, source: &mut Source, at: usize) -> Option<usize> {
        let start = source.peek_at(at, 9);
        if !matches!(start.get(1), Some(b'!' | b'?')) {
            return None;
        }
        let kind = OPAQUE.iter().position(|(opening, _)| start.starts_with(opening))?;
        let (opening, closing) = OPAQUE[kind];
        let offset = source.position().byte;
        let searched = usize::try_from(self.searched[kind].saturating_sub(offset)).ok()?;
        let limit = at.saturating_add(self.limits.record_bytes);
        let from = searched.saturating_sub(closing.len()).max(at + opening.len());
        if let Search::At(end) = source.find_end_of(closing, from, limit) {
            return Some(end);
        }
        self.searched[kind] = offset + source.window().len().min(limit) as u64;
        None
    }

    /// The end of the tag at `at`. A `<` ends a damaged one, even inside quotes.
    fn tag_end(&self, source: &mut Source, at: usize) -> Option<usize> {
        let (mut from, mut quote) = (at + 1, None);
        loop {
            let stop = |bytes: &[u8]| bytes.iter().position(|byte| b"<>\"'".contains(byte));
            let Search::At(found) = source.find(from, self.limits.record_bytes, stop) else {
                return None;
            };
            match (source.window()[found], quote) {
                (b'<', _) => return Some(found),
                (b'>', None) => return Some(found + 1),
                (mark, None) => quote = Some(mark),
                (mark, Some(open)) if mark == open => quote = None,
                _ => {}
            }
            from = found + 1;
        }
    }
}

/// Whether the tag at `at` is an end tag, and its name without a prefix.
fn name_at(source: &mut Source, at: usize) -> (bool, &[u8]) {
    let tag = source.peek_at(at + 1, LONGEST_NAME);
    let closing = tag.first() == Some(&b'/');
    let name = &tag[usize::from(closing)..];
    let end = name.iter().position(|byte| *byte <= b' ' || matches!(byte, b'>' | b'/' | b'<'));
    let name = &name[..end.unwrap_or(name.len())];
    (closing, name.rsplit(|byte| *byte == b':').next().unwrap_or(name))
}
