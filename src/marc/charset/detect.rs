//! Chooses each record's character set.
//!
//! Valid UTF-8 is taken as such. Otherwise every set's reading of the record's words gets a cost.
//! A clear winner is taken, so files may mix sets. Between close readings the records around decide,
//! and where they do not, the record is refused: a wrong letter in a name is worse than an error.

use std::borrow::Cow;
use std::collections::VecDeque;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use unicode_normalization::UnicodeNormalization;

use super::Encoding::{self, *};
use super::iso2022::ESCAPE;
use super::plausibility::{Score, score};
use super::{Declared, non_sort_end};

/// The sets that are tried, each with the cost of assuming it unprompted.
const CANDIDATES: [(Encoding, i32); 15] = [
    (Windows1251, 0),
    (Windows1250, 0),
    (Windows1252, 0),
    (Marc8, 2),
    (Iso5426, 2),
    (Koi8R, 1),
    (Cp866, 1),
    (Iso8859_2, 3),
    (Koi8U, 4),
    (Iso8859_5, 5),
    (Windows1254, 6),
    (Windows1257, 6),
    (Windows1253, 8),
    (Windows1255, 8),
    (Windows1256, 8),
];
const DECLARED_BY_FILE: i32 = 12;
const DECLARED_BY_RECORD: i32 = 9;
const SUITS_LANGUAGE: i32 = 6;
const CHARDETNG_AGREES: i32 = 2;
/// A reading this much dearer than the best is out, whatever the rest of the file is in.
const OUT_OF_CONTENTION: i32 = 30;
/// The lead that settles it.
const MARGIN: i32 = 6;
const SAMPLE_BYTES: usize = 1000;
const REMEMBERED: usize = 100;
/// After this many records in one set, a clean reading in it needs no comparison.
const SETTLED: usize = 8;

/// What each candidate makes of one record: how much dearer it is than the best.
#[derive(Clone, Debug)]
pub struct Evidence {
    excess: [i32; CANDIDATES.len()],
    /// Of the record's words, since one word repeated is one piece of evidence.
    fingerprint: Vec<u8>,
}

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

    pub fn latest(&self) -> Option<Encoding> {
        self.latest
    }

    /// Decodes a record unless that takes [`Detector::decode_doubtful`].
    pub fn decode_evident<'a>(&mut self, bytes: &'a [u8]) -> Option<Outcome<'a>> {
        let legacy = self.given.or(self.latest).filter(|known| *known != Utf8 && !known.is_utf16());
        if let Ok(text) = str::from_utf8(bytes) {
            if text.is_ascii() {
                return Some(self.decode_ascii(text, legacy));
            }
            // A few bytes of a code page can be UTF-8 by chance.
            let sample = legacy.map(|legacy| (legacy, sample(bytes)));
            let is_chance = sample.is_some_and(|(legacy, sample)| {
                let cost =
                    |encoding| reading(encoding, &sample).map_or(u32::MAX, |score| score.cost);
                reading(legacy, &sample).is_some_and(Score::is_clean) && cost(legacy) < cost(Utf8)
            });
            if !is_chance {
                return Some(Ok(
                    self.accept(self.given.filter(|e| e.is_utf16()).unwrap_or(Utf8), text.into())
                ));
            }
        } else if let Some(given) = self.given.filter(|_| legacy.is_none()) {
            return Some(decode_as(given, bytes).map(|text| self.accept(given, text)));
        } else if self.given.is_none() && is_damaged_utf8(bytes) {
            return Some(decode_as(Utf8, bytes).map(|text| self.accept(Utf8, text)));
        } else if self.given.is_none() && self.streak < SETTLED {
            return None;
        }
        let legacy = legacy?;
        let fit = reading(legacy, &sample(bytes));
        if self.given.is_none() {
            let text = fit.filter(|fit| fit.is_clean()).and_then(|_| legacy.decode(bytes).ok())?;
            return Some(Ok(self.accept(legacy, text)));
        }
        let doubt = || format!("the text looks garbled in {legacy}; check --encoding");
        let warning = fit.is_none_or(Score::is_garbled).then(doubt);
        Some(decode_as(legacy, bytes).map(|text| Decoded { warning, ..self.accept(legacy, text) }))
    }

    /// ASCII bytes can still hold other scripts, behind escape sequences or as references.
    fn decode_ascii<'a>(&mut self, text: &'a str, legacy: Option<Encoding>) -> Outcome<'a> {
        let bytes = text.as_bytes();
        let plain = Ok(Decoded { text: text.into(), warning: None });
        if memchr::memchr2(ESCAPE, b'&', bytes).is_none()
            || self.given.is_some_and(|e| e != Marc8 && e != Iso5426)
        {
            return plain;
        }
        let switches =
            bytes.windows(2).any(|pair| pair[0] == ESCAPE && b"(),-$gbpsHI".contains(&pair[1]));
        let is_iso2709_in_marc8 = bytes.get(9) == Some(&b' ') && bytes.last() == Some(&0x1d);
        if switches || text.contains("&#x") && (legacy == Some(Marc8) || is_iso2709_in_marc8) {
            let encoding = legacy.filter(|known| *known == Iso5426).unwrap_or(Marc8);
            return decode_as(encoding, bytes).map(|text| Decoded { text, warning: None });
        }
        plain
    }

    pub fn weigh(&self, bytes: &[u8], declared: &Declared) -> Evidence {
        let sample = sample(bytes);
        let mut general = EncodingDetector::new(Iso2022JpDetection::Deny);
        general.feed(&sample, true);
        let guess = general.guess(None, Utf8Detection::Deny);
        let has_escapes =
            bytes.contains(&ESCAPE) && Marc8.decode(bytes).or(Iso5426.decode(bytes)).is_ok();
        let costs = CANDIDATES.map(|(encoding, assumption)| {
            let cost = match encoding.code_page() {
                Some(_) if has_escapes => return None,
                None if has_escapes => score(&encoding.decode(bytes).ok()?).cost,
                _ => reading(encoding, &sample)?.cost,
            };
            let credits = [
                (self.declared_by_file == Some(encoding), DECLARED_BY_FILE),
                (declared.encoding == Some(encoding), DECLARED_BY_RECORD),
                (declared.suits_language(encoding), SUITS_LANGUAGE),
                (encoding.code_page() == Some(guess), CHARDETNG_AGREES),
            ];
            let credit: i32 =
                credits.iter().map(|(holds, credit)| i32::from(*holds) * credit).sum();
            Some(i32::try_from(cost).ok()? + assumption - credit)
        });
        let best = costs.iter().flatten().min().copied().unwrap_or(0);
        let excess = |cost: Option<i32>| {
            cost.map_or(OUT_OF_CONTENTION, |cost| (cost - best).min(OUT_OF_CONTENTION))
        };
        Evidence { excess: costs.map(excess), fingerprint: sample }
    }

    /// Decodes a record by its own evidence and that of the records around it.
    pub fn decode_doubtful<'a, 'e>(
        &mut self,
        bytes: &'a [u8],
        own: Evidence,
        later: impl Iterator<Item = &'e Evidence>,
    ) -> Outcome<'a> {
        let mut totals = own.excess;
        let mut counted = vec![&own.fingerprint];
        let later: Vec<&Evidence> = later.collect();
        for other in later.into_iter().chain(&self.earlier) {
            // A record in a set that this one is surely not in has no say.
            let shares = other
                .excess
                .iter()
                .zip(own.excess)
                .any(|(theirs, ours)| *theirs == 0 && ours < OUT_OF_CONTENTION);
            if shares && !counted.contains(&&other.fingerprint) {
                counted.push(&other.fingerprint);
                totals.iter_mut().zip(other.excess).for_each(|(total, excess)| *total += excess);
            }
        }
        let mut contenders: Vec<usize> =
            (0..CANDIDATES.len()).filter(|at| own.excess[*at] < OUT_OF_CONTENTION).collect();
        contenders.sort_by_key(|at| totals[*at]);
        let choice = choose(bytes, &own, &contenders, &totals);
        if self.earlier.len() == REMEMBERED {
            self.earlier.pop_front();
        }
        self.earlier.push_back(own);
        let (encoding, text, doubt) = choice?;
        let before = self.latest.filter(|before| before.decode(bytes).ok().as_ref() != Some(&text));
        let change = before
            .map(|before| format!("read as {encoding}, though the record before is in {before}"));
        Ok(Decoded { warning: doubt.or(change), ..self.accept(encoding, text) })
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

/// The first contender with its text and any doubt about it, if no other reading comes close.
fn choose<'a>(
    bytes: &'a [u8],
    own: &Evidence,
    contenders: &[usize],
    totals: &[i32],
) -> Result<(Encoding, Cow<'a, str>, Option<String>), String> {
    let mut readings =
        contenders.iter().filter_map(|at| Some((*at, CANDIDATES[*at].0.decode(bytes).ok()?)));
    let Some((best, text)) = readings.next() else { return Err(unknown(bytes)) };
    let encoding = CANDIDATES[best].0;
    let is_garbled = match bytes.contains(&ESCAPE) {
        true => score(&text).is_garbled(),
        false => reading(encoding, &own.fingerprint).is_none_or(Score::is_garbled),
    };
    let has_support = totals.iter().any(|total| *total > totals[best] + 3 * OUT_OF_CONTENTION);
    if is_garbled && !(has_support && own.fingerprint.len() < 40) {
        return Err(unknown(bytes));
    }
    let mut doubt = is_garbled
        .then(|| format!("read as {encoding}, like the records around it, but it looks garbled"));
    let is_rival = |at: usize| {
        totals[at] - totals[best] < MARGIN || own.excess[best] - own.excess[at] >= 2 * MARGIN
    };
    for rival in contenders.iter().copied().filter(|at| *at != best && is_rival(*at)) {
        let other = CANDIDATES[rival].0;
        let Some((ours, theirs)) =
            other.decode(bytes).ok().and_then(|theirs| difference(&text, &theirs))
        else {
            continue;
        };
        let both = format!("{ours:?} in {encoding} but {theirs:?} in {other}");
        if totals[rival] - totals[best] < MARGIN {
            return Err(format!(
                "the character set is ambiguous: a word reads {both}; say which with --encoding {encoding} or --encoding {other}"
            ));
        }
        doubt.get_or_insert_with(|| {
            format!("read as {encoding}, like the records around it; a word reads {both}")
        });
    }
    Ok((encoding, text, doubt))
}

/// The first word that two readings spell differently.
fn difference(ours: &str, theirs: &str) -> Option<(String, String)> {
    let word = |text: &str, at: usize| {
        let is_gap = |c: char| c.is_ascii() && !c.is_ascii_alphabetic();
        let start = text[..at]
            .rfind(is_gap)
            .map_or(0, |gap| gap + 1 + usize::from(matches!(text.as_bytes()[gap], b'$' | 0x1f)));
        text[start.min(at)..].split(is_gap).next().unwrap_or_default().nfc().take(40).collect()
    };
    let ((at, _), _) = ours.char_indices().zip(theirs.chars()).find(|((_, a), b)| a != b)?;
    Some((word(ours, at), word(theirs, at)))
}

fn reading(encoding: Encoding, sample: &[u8]) -> Option<Score> {
    encoding.decode(sample).ok().map(|text| score(&text))
}

fn decode_as(encoding: Encoding, bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    encoding.decode(bytes).map_err(|at| {
        let place = place(bytes, at);
        format!("{place} is not valid {encoding}; correct the record, or give its character set with --encoding")
    })
}

fn unknown(bytes: &[u8]) -> String {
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

/// Mostly UTF-8, with a character cut or a byte changed.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().bytes().filter(|byte| *byte >= 0xc0).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    sound > broken
}

/// The record's distinct words that have a byte outside ASCII, with a space after each.
fn sample(bytes: &[u8]) -> Vec<u8> {
    let is_letter = |byte: &u8| !byte.is_ascii() || byte.is_ascii_alphabetic();
    let mut sample = Vec::new();
    let mut from = 0;
    while let Some(found) = bytes[from..].iter().position(|byte| !byte.is_ascii()) {
        let at = from + found;
        let mut start =
            at - bytes[from..at].iter().rev().take_while(|byte| is_letter(byte)).count();
        if start < at && start > 0 && matches!(bytes[start - 1], b'$' | 0x1f) {
            start += 1;
        }
        let inside = non_sort_end(bytes, at).unwrap_or(at);
        from = inside + bytes[inside..].iter().take_while(|byte| is_letter(byte)).count();
        let word = &bytes[start..from];
        if !sample.split(|byte| *byte == b' ').any(|known| known == word) {
            sample.extend(word.iter().take(SAMPLE_BYTES).chain(b" "));
        }
        if sample.len() >= SAMPLE_BYTES {
            break;
        }
    }
    sample
}
