//! Chooses each record's character set.
//!
//! Valid UTF-8 is taken as such. So is the set of the records before, once it is settled and as long
//! as it makes clean words. Any other record is weighed, so files may mix sets.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::Declared;
use super::Encoding::{self, *};
use super::evidence::{Evidence, Verdict, reading, sample};
use super::iso2022::ESCAPE;
use super::plausibility::Score;

const REMEMBERED: usize = 100;
/// After this many records in one set, a clean reading in it needs no comparison.
const SETTLED: usize = 8;

pub struct Decoded<'a> {
    pub text: Cow<'a, str>,
    pub warning: Option<String>,
}

pub struct Detector {
    given: Option<Encoding>,
    declared_by_file: Option<Encoding>,
    latest: Option<Encoding>,
    /// How many records in a row, ASCII aside, were in `latest`.
    streak: usize,
    earlier: VecDeque<Evidence>,
}

type Outcome<'a> = Result<Decoded<'a>, String>;

impl Detector {
    pub fn new(given: Option<Encoding>, declared_by_file: Option<Encoding>) -> Self {
        Self { given, declared_by_file, latest: None, streak: 0, earlier: VecDeque::new() }
    }

    pub fn is_told(&self) -> bool {
        self.given.is_some()
    }

    pub fn latest(&self) -> Option<Encoding> {
        self.latest
    }

    /// Decodes a record unless that takes [`Detector::decode_doubtful`].
    pub fn decode_evident<'a>(&mut self, bytes: &'a [u8]) -> Option<Outcome<'a>> {
        let legacy = self.given.or(self.latest).filter(|known| !known.is_unicode());
        let unicode = self.given.filter(|given| given.is_unicode()).unwrap_or(Utf8);
        let utf8 = encoding_rs::UTF_8.decode_without_bom_handling_and_without_replacement(bytes);
        let (encoding, fit) = match (utf8, legacy) {
            (Some(text), _) if text.is_ascii() => return Some(self.decode_ascii(bytes, text)),
            (Some(_), Some(legacy)) if is_utf8_by_chance(bytes, legacy) => (legacy, None),
            (Some(text), _) => return Some(Ok(self.accept(unicode, text))),
            (None, Some(legacy)) => (legacy, Some(reading(legacy, &sample(bytes)))),
            (None, None) if self.given.is_some() || self.is_damaged_utf8(bytes) => (unicode, None),
            (None, None) => return None,
        };
        let is_settled =
            self.streak >= SETTLED && fit.flatten().is_some_and(Score::is_unremarkable);
        if fit.is_some() && self.given.is_none() && !is_settled {
            let as_utf8 = || decode_as(Utf8, bytes).map(|text| Decoded { text, warning: None });
            return self.is_damaged_utf8(bytes).then(as_utf8);
        }
        Some(decode_as(encoding, bytes).map(|text| {
            let mut decoded = self.accept(encoding, text);
            if fit.flatten().is_some_and(Score::is_garbled) {
                decoded.warning =
                    Some(format!("the text looks garbled in {encoding}; check --encoding"));
            }
            decoded
        }))
    }

    /// Mostly UTF-8, with a character cut or a byte changed.
    pub fn is_damaged_utf8(&self, bytes: &[u8]) -> bool {
        let (mut sound, mut broken) = (0, 0);
        for chunk in bytes.utf8_chunks() {
            sound += chunk.valid().bytes().filter(|byte| *byte >= 0xc0).count();
            broken += usize::from(!chunk.invalid().is_empty());
        }
        sound > broken || sound > 0 && sound * 2 >= broken && self.latest == Some(Utf8)
    }

    /// ASCII bytes can still hold other scripts, behind the escape sequences of MARC-8 and ISO 5426.
    fn decode_ascii<'a>(&self, bytes: &'a [u8], text: Cow<'a, str>) -> Outcome<'a> {
        let may_switch = self.given.is_none_or(|given| matches!(given, Marc8 | Iso5426));
        let text = if may_switch && switches_sets(bytes) { decode_as(Marc8, bytes)? } else { text };
        Ok(Decoded { text, warning: None })
    }

    pub fn weigh(&self, bytes: &[u8], declared: &Declared) -> Evidence {
        Evidence::of(bytes, self.declared_by_file, declared)
    }

    /// Whether a record only confirms the settled set, so that later records need not be heard.
    pub fn is_confirmed_by(&self, evidence: &Evidence) -> bool {
        self.settled().is_some_and(|settled| evidence.favours(settled))
    }

    fn settled(&self) -> Option<Encoding> {
        self.latest.filter(|_| self.streak >= SETTLED)
    }

    /// Decodes a record by its own evidence and that of the records around it.
    pub fn decode_doubtful<'a, 'e>(
        &mut self,
        bytes: &'a [u8],
        own: Evidence,
        later: impl Iterator<Item = &'e Evidence>,
    ) -> Outcome<'a> {
        let later: Vec<&Evidence> = later.collect();
        let verdict =
            own.verdict(bytes, self.settled(), later.into_iter().chain(self.earlier.iter().rev()));
        if self.earlier.len() == REMEMBERED {
            self.earlier.pop_front();
        }
        self.earlier.push_back(own);
        let (encoding, text, doubt) = match verdict {
            Verdict::Read { encoding, text, doubt } => (encoding, text, doubt),
            Verdict::Ambiguous(cause) => return Err(cause),
            Verdict::Unknown => return Err(unknown(bytes)),
        };
        if self.latest == Some(Utf8) && doubt.is_some() {
            return Err(unknown(bytes));
        }
        let differs = |before: &Encoding| before.decode(bytes).ok().as_ref() != Some(&text);
        let change =
            |before| format!("read as {encoding}, though the record before is in {before}");
        let warning = doubt.or(self.latest.filter(differs).map(change));
        Ok(Decoded { warning, ..self.accept(encoding, text) })
    }

    fn accept<'a>(&mut self, encoding: Encoding, text: Cow<'a, str>) -> Decoded<'a> {
        self.streak = if self.latest == Some(encoding) { self.streak + 1 } else { 1 };
        self.latest = Some(encoding);
        let overruled = self.given.filter(|given| *given != encoding);
        Decoded {
            text,
            warning: overruled
                .map(|given| format!("read as {encoding}, which it is, and not as {given}")),
        }
    }
}

fn decode_as(encoding: Encoding, bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    encoding.decode(bytes).map_err(|at| {
        let place = place(bytes, at);
        format!("{place} is not valid {encoding}; correct the record, or give its character set with --encoding")
    })
}

fn switches_sets(bytes: &[u8]) -> bool {
    let starts_sequence = |at| bytes.get(at + 1).is_some_and(|next| b"(),-$gbpsHI".contains(next));
    memchr::memchr_iter(ESCAPE, bytes).any(starts_sequence)
}

fn unknown(bytes: &[u8]) -> String {
    if switches_sets(bytes)
        && let Err(cause) = decode_as(Marc8, bytes)
    {
        return cause;
    }
    let place = place(bytes, str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), |_| 0));
    format!(
        "{place} is not UTF-8, and no known character set makes words of the text; correct the record, or give its character set with --encoding"
    )
}

fn place(bytes: &[u8], at: usize) -> String {
    let before = String::from_utf8_lossy(&bytes[at.saturating_sub(16)..at]);
    let before =
        before.replace('\u{1f}', "$").replace(|c: char| c.is_control() || c == '\u{fffd}', " ");
    format!("byte 0x{:02X} after {:?}", bytes.get(at).copied().unwrap_or(0), before.trim_start())
}

/// A few letters of a code page can happen to be valid UTF-8.
fn is_utf8_by_chance(bytes: &[u8], legacy: Encoding) -> bool {
    let sample = sample(bytes);
    let as_legacy = reading(legacy, &sample).filter(|score| score.is_clean());
    as_legacy
        .zip(reading(Utf8, &sample))
        .is_some_and(|(legacy, utf8)| !utf8.is_clean() || legacy.cost < utf8.cost)
}
