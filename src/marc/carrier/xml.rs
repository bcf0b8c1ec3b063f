//! One `record` element: MARCXML, or the OAI-PMH or SRU record that stands where MARCXML should.
//!
//! Namespaces are ignored, since files have any or none.

use std::borrow::Cow;

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};

use super::{Frame, Parsed, single};
use crate::marc::Limits;
use crate::marc::builder::Builder;
use crate::marc::envelope::Header;
use crate::marc::error::excerpt;

/// What MarcXchange also carries, by the name in its `format`.
const OTHER_FORMATS: [&str; 5] = ["INTERMARC", "INTERXMARC", "DANMARC", "MAB", "PICA"];

pub fn parse(frame: &Frame, text: &str, limits: Limits, builder: &mut Builder) -> Parsed {
    let mut parser = Parser::new(text, frame.depth, limits);
    let parsed = parser.record(builder, true).unwrap_or_else(|cause| {
        let before = &text.as_bytes()[..text.len().min(parser.reader.buffer_position() as usize)];
        let line =
            frame.position.line.unwrap_or(1) + memchr::memchr_iter(b'\n', before).count() as u64;
        builder.reject(format!("{cause} (line {line})"));
        Parsed::Fields
    });
    // A record that itself says it is deleted may also name its successor.
    let says_so = |leader: &str| leader[5..].starts_with(['d', 's', 'x']);
    match frame.header.as_deref().filter(|header| header.contains("deleted")) {
        Some(header) if !builder.draft().0.is_some_and(|leader| says_so(leader.as_str())) => {
            Envelope::before_record(header, limits).deletion().unwrap_or(parsed)
        }
        _ => parsed,
    }
}

/// The OAI-PMH header that a frame's record came under.
pub fn header(frame: &Frame, limits: Limits) -> Option<Header> {
    let Envelope { identifier, datestamp, .. } =
        Envelope::before_record(frame.header.as_deref()?, limits);
    Some(Header { identifier: identifier.filter(|id| !id.is_empty())?, datestamp })
}

/// Some attributes of an element, and its text if that can be read.
pub fn leaf<const N: usize>(element: &str, names: [&str; N]) -> ([String; N], Option<String>) {
    let mut parser = Parser::new(element, 0, Limits::default());
    let start = parser.child().ok().flatten();
    let values = start.as_ref().and_then(|start| attributes(start, names).ok());
    let values = values.map(|values| values.map(Cow::into_owned));
    let text = start.and_then(|_| parser.text_within("").ok()).map(|text| text.trim().to_owned());
    (values.unwrap_or([const { String::new() }; N]), text)
}

/// The code and words of an OAI-PMH `error` or an SRU `diagnostic`.
pub fn error_reply(element: &str) -> String {
    let mut parser = Parser::new(element, 0, Limits::default());
    let Ok(Some(start)) = parser.child() else { return excerpt(element) };
    let code = attribute(&start, "code").unwrap_or_default().into_owned();
    tidy(&format!("{code} {}", parser.text_within(" ").unwrap_or_default()))
}

pub fn too_deep(limits: Limits) -> String {
    format!("XML elements are nested deeper than the limit of {}", limits.xml_depth)
}

fn tidy(message: &str) -> String {
    let words: Vec<&str> = message.split_whitespace().collect();
    words.join(" ").chars().filter(|c| !c.is_control()).take(300).collect()
}

/// What a `record` element holds besides fields.
#[derive(Default)]
struct Envelope {
    deleted: bool,
    identifier: Option<String>,
    datestamp: Option<String>,
    diagnostic: Option<String>,
    /// SRU's `recordPacking=string`.
    packed: Option<String>,
    stranger: Option<String>,
}

impl Envelope {
    fn before_record(text: &str, limits: Limits) -> Self {
        let (mut parser, mut envelope) = (Parser::new(text, 0, limits), Self::default());
        // The text is cut off where the record starts, so this ends in an error.
        let _ = parser
            .child()
            .and_then(|start| start.map_or(Ok(()), |start| parser.envelope(&start, &mut envelope)));
        envelope
    }

    fn deletion(&mut self) -> Option<Parsed> {
        let identifier = self.identifier.take().filter(|id| self.deleted && !id.is_empty())?;
        Some(Parsed::Deleted { identifier, datestamp: self.datestamp.take() })
    }
}

struct Parser<'a> {
    reader: quick_xml::Reader<&'a [u8]>,
    depth: usize,
    limits: Limits,
    /// The text before the latest tag.
    text: Cow<'a, str>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, depth: usize, limits: Limits) -> Self {
        let mut reader = quick_xml::Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Self { reader, depth, limits, text: Cow::Borrowed("") }
    }

    fn record(&mut self, builder: &mut Builder, may_be_packed: bool) -> Result<Parsed, String> {
        if let Some(start) = self.child()? {
            let format = attribute(&start, "format")?.to_ascii_uppercase();
            if let Some(name) = OTHER_FORMATS.iter().find(|name| format.starts_with(*name)) {
                builder.reject(format!(
                    "this record is in {name}, whose fields mean other things; export it as \
                     UNIMARC or MARC 21"
                ));
            }
        }
        let mut envelope = Envelope::default();
        let (mut has_fields, mut skipped) = (false, None);
        while let Some(start) = self.child_without_text(builder)? {
            if is(&start, "datafield") {
                self.data_field(&start, builder)?;
            } else if is(&start, "controlfield") {
                self.control_field(&start, builder)?;
            } else if is(&start, "leader") {
                builder.leader(&self.text_within("")?);
            } else if is(&start, "subfield") {
                return Err("a <subfield> stands outside any <datafield>".into());
            } else {
                skipped.get_or_insert_with(|| excerpt(start.name().0));
                self.envelope(&start, &mut envelope)?;
                continue;
            }
            has_fields = true;
        }
        if has_fields {
            skipped.inspect(|name| builder.warn(format!("the element {name} was skipped")));
            return Ok(Parsed::Fields);
        } else if let Some(deletion) = envelope.deletion() {
            return Ok(deletion);
        } else if let Some(diagnostic) = envelope.diagnostic {
            builder.reject(format!(
                "the server sent an error in the place of this record: {diagnostic}"
            ));
        } else if let Some(packed) = envelope.packed.filter(|_| may_be_packed) {
            return Parser::new(&packed, self.depth + 2, self.limits).record(builder, false);
        } else if let Some(stranger) = envelope.stranger {
            return Ok(Parsed::Foreign(format!(
                "XML with <{stranger}> in the place of MARC fields"
            )));
        }
        Ok(Parsed::Fields)
    }

    fn control_field(&mut self, start: &BytesStart, builder: &mut Builder) -> Result<(), String> {
        let tag = builder.tag(attribute(start, "tag")?.trim());
        let value = self.text_within("")?;
        tag.inspect(|tag| builder.control(*tag, &value));
        Ok(())
    }

    fn data_field(&mut self, start: &BytesStart, builder: &mut Builder) -> Result<(), String> {
        let [tag, first, second] = attributes(start, ["tag", "ind1", "ind2"])?;
        let tag = builder.tag(tag.trim());
        let mut subfields = Vec::new();
        self.subfields(&mut subfields, builder)?;
        tag.inspect(|tag| builder.data(*tag, [single(&first), single(&second)], &subfields));
        Ok(())
    }

    fn subfields(
        &mut self,
        found: &mut Vec<(char, Cow<'a, str>)>,
        builder: &mut Builder,
    ) -> Result<(), String> {
        while let Some(start) = self.child_without_text(builder)? {
            if is(&start, "subfield") {
                found.push((single(&attribute(&start, "code")?), self.text_within("")?));
            } else if is(&start, "embeddeddata") {
                self.embedded_fields(found, builder)?;
            } else {
                return Err(format!("a field holds the element {}", excerpt(start.name().0)));
            }
        }
        Ok(())
    }

    /// MarcXchange's form of UNIMARC's `$1`.
    fn embedded_fields(
        &mut self,
        found: &mut Vec<(char, Cow<'a, str>)>,
        builder: &mut Builder,
    ) -> Result<(), String> {
        while let Some(start) = self.child_without_text(builder)? {
            let [tag, first, second] = attributes(&start, ["tag", "ind1", "ind2"])?;
            if is(&start, "datafield") {
                found.push(('1', format!("{tag}{}{}", single(&first), single(&second)).into()));
                self.subfields(found, builder)?;
            } else {
                found.push(('1', format!("{tag}{}", self.text_within("")?).into()));
            }
        }
        Ok(())
    }

    fn envelope(&mut self, start: &BytesStart, envelope: &mut Envelope) -> Result<(), String> {
        let name = start.local_name().into_inner();
        match name {
            "identifier" => envelope.identifier = Some(self.text_within("")?.trim().to_owned()),
            "datestamp" => envelope.datestamp = Some(self.text_within("")?.trim().to_owned()),
            "diagnostic" => envelope.diagnostic = Some(tidy(&self.text_within(" ")?)),
            "record" | "header" | "metadata" | "recordData" | "diagnostics" => {
                envelope.deleted |= name == "header" && attribute(start, "status")? == "deleted";
                while let Some(child) = self.child()? {
                    self.envelope(&child, envelope)?;
                }
                if self.text.trim_start().starts_with('<') {
                    envelope.packed = Some(self.text.trim().to_owned());
                }
            }
            _ => {
                if !name.starts_with("record") && !["setSpec", "extraRecordData"].contains(&name) {
                    envelope.stranger.get_or_insert_with(|| tidy(name));
                }
                self.text_within("")?;
            }
        }
        Ok(())
    }

    /// All the text up to the end of the current element, with `joint` in the place of inner tags.
    fn text_within(&mut self, joint: &str) -> Result<Cow<'a, str>, String> {
        let depth = self.depth;
        self.child()?;
        let mut text = std::mem::take(&mut self.text);
        while self.depth >= depth {
            self.child()?;
            text.to_mut().extend([joint, &self.text]);
        }
        Ok(text)
    }

    fn child_without_text(
        &mut self,
        builder: &mut Builder,
    ) -> Result<Option<BytesStart<'a>>, String> {
        let child = self.child()?;
        if !self.text.trim_ascii().is_empty() {
            builder.warn("text outside any subfield was skipped");
        }
        Ok(child)
    }

    /// The next start tag, or `None` at an end tag.
    fn child(&mut self) -> Result<Option<BytesStart<'a>>, String> {
        self.text = Cow::Borrowed("");
        loop {
            let more = match self.reader.read_event().map_err(malformed)? {
                Event::Start(_) if self.depth >= self.limits.xml_depth => {
                    return Err(too_deep(self.limits));
                }
                Event::Start(start) => {
                    self.depth += 1;
                    return Ok(Some(start));
                }
                Event::End(_) => {
                    self.depth -= 1;
                    return Ok(None);
                }
                Event::Eof => return Err(malformed("an element is not closed")),
                Event::Text(text) => text.into_inner(),
                Event::CData(text) => text.into_inner(),
                Event::GeneralRef(name) => match name.resolve_char_ref().map_err(malformed)? {
                    Some(c) => c.to_string().into(),
                    None => resolve_xml_entity(&name).map(Cow::Borrowed).ok_or_else(|| {
                        let name = excerpt(&name);
                        format!("the entity {name} is not expanded; write the character itself")
                    })?,
                },
                _ => continue,
            };
            if self.text.is_empty() {
                self.text = more;
            } else {
                self.text.to_mut().push_str(&more);
            }
        }
    }
}

fn malformed(error: impl ToString) -> String {
    format!("the XML is not well-formed: {}", tidy(&error.to_string()))
}

fn is(start: &BytesStart, name: &str) -> bool {
    start.local_name().into_inner().eq_ignore_ascii_case(name)
}

fn attribute<'a>(start: &'a BytesStart, name: &str) -> Result<Cow<'a, str>, String> {
    attributes(start, [name]).map(|[value]| value)
}

/// The values of these attributes; empty for those that are absent.
fn attributes<'a, const N: usize>(
    start: &'a BytesStart,
    names: [&str; N],
) -> Result<[Cow<'a, str>; N], String> {
    let mut values = [const { Cow::Borrowed("") }; N];
    for attribute in start.attributes().with_checks(false) {
        let attribute = attribute.map_err(malformed)?;
        let key = attribute.key.local_name().into_inner();
        if let Some(at) = names.iter().position(|name| name.eq_ignore_ascii_case(key)) {
            values[at] = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?;
        }
    }
    Ok(values)
}
