//! Weighs the character sets that a record could be in.
//!
//! Every set's reading of the record's words gets a cost. Between close readings the records around
//! decide, and where they do not, the record is refused: a wrong letter in a name is worse than an error.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use unicode_normalization::UnicodeNormalization;

use super::Encoding::{self, *};
use super::iso2022::ESCAPE;
use super::plausibility::{Score, score};
use super::{Declared, non_sort_end};

/// The sets that are tried, each with the cost of assuming it unprompted.
const CANDIDATES: [(Encoding, i32); 18] = [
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
    (Cp852, 5),
    (Cp850, 5),
    (Windows1254, 6),
    (Windows1257, 6),
    (Windows1253, 6),
    (Windows1255, 6),
    (Windows1256, 6),
    (MacRoman, 8),
];
const DECLARED_BY_FILE: i32 = 14;
const DECLARED_BY_RECORD: i32 = 10;
/// For the set that the records before were read in.
const SETTLED: i32 = 16;
const SUITS_LANGUAGE: i32 = 8;
/// chardetng knows letter pairs in many languages, but errs on names, so it cannot decide alone.
const CHARDETNG_AGREES: i32 = 2;
const CHARDETNG_BYTES: usize = 1000;
/// A reading this much dearer than the best is out, whatever the rest of the file is in.
const OUT_OF_CONTENTION: i32 = 26;
/// The lead that settles it.
const MARGIN: i32 = 6;
const SAMPLE_BYTES: usize = 1000;

type PerCandidate<T> = [T; CANDIDATES.len()];

/// What each candidate makes of one record.
#[derive(Clone, Debug)]
pub struct Evidence {
    sample: Vec<u8>,
    scores: PerCandidate<Option<Score>>,
    /// How much dearer each reading is than the best.
    excess: PerCandidate<i32>,
    /// The cost of assuming each set. Records repeat their declarations, so these count once.
    assumption: PerCandidate<i32>,
}

pub enum Verdict<'a> {
    Read { encoding: Encoding, text: Cow<'a, str>, doubt: Option<String> },
    Ambiguous(String),
    Unknown,
}

impl Evidence {
    pub fn of(bytes: &[u8], declared_by_file: Option<Encoding>, declared: &Declared) -> Self {
        let sample = sample(bytes);
        let shifts = [Marc8, Iso5426];
        let has_escapes =
            bytes.contains(&ESCAPE) && shifts.iter().any(|set| set.decode(bytes).is_ok());
        let scores = CANDIDATES.map(|(encoding, _)| match has_escapes {
            // No other set has these sequences, so it does not matter how the text looks.
            true if shifts.contains(&encoding) => {
                reading(encoding, bytes).map(|score| Score { faults: 0, oddities: 0, ..score })
            }
            true => None,
            false => reading(encoding, &sample),
        });
        let best = scores.iter().flatten().map(|score| score.cost).min().unwrap_or(0);
        let excess = scores.map(|score| {
            let excess = score.and_then(|score| i32::try_from(score.cost - best).ok());
            excess.unwrap_or(OUT_OF_CONTENTION).min(OUT_OF_CONTENTION)
        });
        let assumption = CANDIDATES.map(|(encoding, cost)| {
            cost - DECLARED_BY_FILE * i32::from(declared_by_file == Some(encoding))
                - DECLARED_BY_RECORD * i32::from(declared.encoding == Some(encoding))
                - SUITS_LANGUAGE * i32::from(declared.suits_language(encoding))
        });
        Self { sample, scores, excess, assumption }
    }

    pub fn verdict<'a, 'e>(
        &'e self,
        bytes: &'a [u8],
        settled: Option<Encoding>,
        around: impl Iterator<Item = &'e Self>,
    ) -> Verdict<'a> {
        let witnesses = self.witnesses(around);
        let guess = general_guess(&witnesses);
        let total = |at: usize| {
            let agrees = CANDIDATES[at].0.code_page() == Some(guess);
            let excess: i32 = witnesses.iter().map(|witness| witness.excess[at]).sum();
            excess + self.assumption[at]
                - SETTLED * i32::from(settled == Some(CANDIDATES[at].0))
                - i32::from(agrees) * CHARDETNG_AGREES
        };
        let mut contenders: Vec<usize> =
            (0..CANDIDATES.len()).filter(|at| self.contends(*at)).collect();
        contenders.sort_by_cached_key(|at| total(*at));
        let Some(&best) = contenders.first() else { return Verdict::Unknown };
        let (encoding, own) = (CANDIDATES[best].0, self.scores[best].unwrap_or_default());
        let Ok(text) = encoding.decode(bytes) else { return Verdict::Unknown };

        let agreeing = witnesses.iter().filter(|witness| witness.contends(best));
        let pooled: Score = agreeing.filter_map(|witness| witness.scores[best]).sum();
        let is_unsupported = (!guess.is_single_byte() || guess == encoding_rs::WINDOWS_874)
            && !guess.decode_without_bom_handling(&self.sample).1;
        if pooled.is_garbled() || is_unsupported && !pooled.is_clean() {
            return Verdict::Unknown;
        }
        let like_others = format!("read as {encoding}, like the records around it");
        let mut doubt = own.is_garbled().then(|| format!("{like_others}, but it looks garbled"));
        let mut readings: Vec<(String, Encoding)> = Vec::new();
        for &rival in &contenders[1..] {
            // Where some records speak for the rival, the lead must be the greater.
            let dissent = |witness: &&Self| (witness.excess[best] - witness.excess[rival]).max(0);
            let dissent: i32 = witnesses.iter().map(dissent).sum();
            let is_close = total(rival) - total(best) < MARGIN + dissent / 3;
            if !is_close && self.excess[best] - self.excess[rival] < 2 * MARGIN {
                continue;
            }
            let other = CANDIDATES[rival].0;
            let theirs = other.decode(bytes).ok();
            let Some((ours, theirs)) = theirs.and_then(|theirs| difference(&text, &theirs)) else {
                continue;
            };
            if !is_close {
                let both = format!("{ours:?} in {encoding} and {theirs:?} in {other}");
                doubt.get_or_insert_with(|| format!("{like_others}; a word reads {both}"));
            } else if readings.iter().all(|(word, _)| *word != theirs) {
                readings.extend(readings.is_empty().then_some((ours, encoding)));
                readings.push((theirs, other));
            }
        }
        if !readings.is_empty() {
            let choices = readings
                .iter()
                .take(4)
                .map(|(word, set)| format!("--encoding {set} reads {word:?}"));
            let choices = choices.collect::<Vec<_>>().join(", ");
            return Verdict::Ambiguous(format!(
                "the character set is ambiguous, so name it: {choices}"
            ));
        }
        Verdict::Read { encoding, text, doubt }
    }

    /// Whether no set reads the record better.
    pub fn favours(&self, encoding: Encoding) -> bool {
        CANDIDATES
            .iter()
            .zip(self.excess)
            .any(|((known, _), excess)| *known == encoding && excess == 0)
    }

    fn contends(&self, at: usize) -> bool {
        self.excess[at] < OUT_OF_CONTENTION
    }

    /// This record and the others that have a say: not one with the same words, nor one in a set
    /// that this one is surely not in.
    fn witnesses<'e>(&'e self, around: impl Iterator<Item = &'e Self>) -> Vec<&'e Self> {
        let mut witnesses = vec![self];
        for other in around {
            let shares = (0..CANDIDATES.len()).any(|at| other.excess[at] == 0 && self.contends(at));
            if shares && witnesses.iter().all(|known| known.sample != other.sample) {
                witnesses.push(other);
            }
        }
        witnesses
    }
}

/// What chardetng makes of the witnesses' words. It also knows sets that are no candidates.
fn general_guess(witnesses: &[&Evidence]) -> &'static encoding_rs::Encoding {
    let words = witnesses.iter().flat_map(|witness| &witness.sample);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&words.take(CHARDETNG_BYTES).copied().collect::<Vec<u8>>(), false);
    detector.guess(None, Utf8Detection::Deny)
}

/// The first word that two readings spell differently.
fn difference(ours: &str, theirs: &str) -> Option<(String, String)> {
    let word = |text: &str, at: usize| {
        let is_gap = |c: char| c.is_ascii() && !c.is_ascii_alphabetic();
        let start = text[..at].rfind(is_gap).map_or(0, |gap| match text.as_bytes()[gap..] {
            [b'$' | 0x1f, code, ..] if code.is_ascii() => gap + 2,
            _ => gap + 1,
        });
        text[start.min(at)..].split(is_gap).next().unwrap_or_default().nfc().take(40).collect()
    };
    let ((at, _), _) = ours.char_indices().zip(theirs.chars()).find(|((_, a), b)| a != b)?;
    Some((word(ours, at), word(theirs, at)))
}

pub fn reading(encoding: Encoding, sample: &[u8]) -> Option<Score> {
    encoding.decode(sample).ok().map(|text| score(&text))
}

/// The record's distinct words that have a byte outside ASCII, with a space after each.
pub fn sample(bytes: &[u8]) -> Vec<u8> {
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
