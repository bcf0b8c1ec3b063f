//! Brings decoded text to the one form that records hold.

use std::borrow::Cow;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::charset::{self, NON_SORT_END, NON_SORT_START, non_ascii_runs};

/// Pairs that systems without control characters put around an article.
const PRINTABLE_NON_SORT_MARKS: [(&str, &str); 3] = [("<<", ">>"), ("≠", "≠"), ("¬", "¬")];
/// The tie and the double tilde over two letters, and their halves. MARC-8 has only the halves.
const DOUBLE_DIACRITICS: [(char, char, char); 2] =
    [('\u{361}', '\u{fe20}', '\u{fe21}'), ('\u{360}', '\u{fe22}', '\u{fe23}')];
const LONGEST_ARTICLE: usize = 16;

/// What was wrong with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    DoublyEncoded,
    BeyondRepair,
    ControlCharacter,
    ReplacementCharacter,
}

impl Flaw {
    pub fn describe(self) -> &'static str {
        match self {
            Self::DoublyEncoded => "doubly encoded UTF-8 was repaired",
            Self::BeyondRepair => {
                "text looks doubly encoded but has lost bytes, and stays as it is"
            }
            Self::ControlCharacter => "control characters were removed",
            Self::ReplacementCharacter => "a character was lost before this file was made (U+FFFD)",
        }
    }
}

/// Whether text needs no cleaning, separators aside. Branch-free, so that it is vectorized.
pub(super) fn is_plain(text: &str) -> bool {
    text.bytes().fold(true, |plain, byte| plain & byte.is_ascii() & !is_special_ascii(byte))
}

fn is_special_ascii(byte: u8) -> bool {
    (byte < 0x1e) | (byte == 0x7f) | (byte == b'<') | (byte == b'&')
}

/// One line of NFC, without control characters other than the two non-sort marks.
pub(super) fn clean(value: &str, mut report: impl FnMut(Flaw)) -> Cow<'_, str> {
    let mut text = Cow::Borrowed(value);
    if is_plain(value) {
        return text;
    }
    let has_special_ascii =
        |text: &str| text.bytes().fold(false, |found, byte| found | is_special_ascii(byte));
    if non_ascii_runs(value).all(|(_, run)| run.chars().all(is_ordinary))
        && !has_special_ascii(value)
    {
        return text;
    }
    if let Some(repaired) = charset::undo_double_encoding(value) {
        report(Flaw::DoublyEncoded);
        text = repaired.into();
    }
    if charset::has_remains_of_double_encoding(&text) {
        report(Flaw::BeyondRepair);
    }
    let is_special = |c: char| {
        is_unwanted(c) || matches!(c, '¬' | '≠' | '\u{338}' | '\u{360}' | '\u{361}' | '\u{fffd}')
    };
    if has_special_ascii(&text) || non_ascii_runs(&text).any(|(_, run)| run.contains(is_special)) {
        return clean_thoroughly(&text, report).into();
    }
    composed(&text).map_or(text, Cow::Owned)
}

/// The commonest letters, which are composed already and are no trail byte in any code page.
fn is_ordinary(c: char) -> bool {
    matches!(c, 'À'..='ă' | 'Ć'..='ļ' | 'А'..='я')
}

fn clean_thoroughly(text: &str, mut report: impl FnMut(Flaw)) -> String {
    if text.contains(char::REPLACEMENT_CHARACTER) {
        report(Flaw::ReplacementCharacter);
    }
    let mut text = with_references_resolved(text);
    if text.contains(is_unwanted) {
        text = without_controls(&text, report);
    }
    text = composed(&text).unwrap_or(text);
    if text.contains(DOUBLE_DIACRITICS.map(|(whole, ..)| whole)) {
        text = with_half_marks(&text).nfc().collect();
    }
    for (start, end) in PRINTABLE_NON_SORT_MARKS {
        if text.contains(start) {
            text = with_non_sort_marks(&text, start, end);
        }
    }
    text
}

/// The text in NFC, unless it is already. Only the letter before a run can compose with it.
fn composed(text: &str) -> Option<String> {
    let is_settled = |c| matches!(c, '\0'..='\u{2ff}' | '\u{400}'..='\u{482}');
    let (mut out, mut copied) = (None::<String>, 0);
    for (at, run) in non_ascii_runs(text) {
        if run.chars().all(is_settled) || is_nfc_quick(run.chars()) == IsNormalized::Yes {
            continue;
        }
        let (start, end) = (at.saturating_sub(1), at + run.len());
        let out = out.get_or_insert_with(|| String::with_capacity(text.len()));
        out.push_str(&text[copied..start]);
        out.extend(text[start..end].nfc());
        copied = end;
    }
    out.map(|out| out + &text[copied..])
}

fn is_unwanted(c: char) -> bool {
    c.is_control() && c != NON_SORT_START && c != NON_SORT_END
        || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

fn without_controls(text: &str, mut report: impl FnMut(Flaw)) -> String {
    let mut out = String::with_capacity(text.len());
    let mut after_break = false;
    for c in text.chars() {
        match c {
            '\n' | '\r' | '\u{b}' | '\u{c}' => {
                out.truncate(out.trim_end_matches(' ').len());
                after_break = true;
            }
            ' ' | '\t' if after_break => {}
            '\t' => out.push(' '),
            '\u{feff}' => {}
            _ if is_unwanted(c) && !matches!(c, '\u{88}' | '\u{89}') => {
                report(Flaw::ControlCharacter);
            }
            _ => {
                if std::mem::take(&mut after_break) && !out.is_empty() {
                    out.push(' ');
                }
                out.push(match c {
                    '\u{88}' => NON_SORT_START,
                    '\u{89}' => NON_SORT_END,
                    _ => c,
                });
            }
        }
    }
    out
}

/// MARC-8's `&#x04D9;` survives most conversions to Unicode.
fn with_references_resolved(mut text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    while let Some(at) = text.find('&') {
        let (c, length) = charset::reference(&text.as_bytes()[at..]).unwrap_or(('&', 1));
        out.extend(text[..at].chars().chain([c]));
        text = &text[at + length..];
    }
    out + text
}

fn with_half_marks(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 8);
    let mut chars = text.chars().peekable();
    let mut right_half = None;
    while let Some(c) = chars.next() {
        let halves = DOUBLE_DIACRITICS.iter().find(|(whole, ..)| *whole == c);
        match halves.filter(|_| chars.peek().is_some_and(|next| next.is_alphabetic())) {
            Some((_, left, right)) => {
                out.push(*left);
                right_half = Some(*right);
            }
            None => out.extend([c].into_iter().chain(right_half.take())),
        }
    }
    out
}

/// Only what could be an article or a particle counts: the same signs also quote and compare.
fn with_non_sort_marks(mut text: &str, start: &str, end: &str) -> String {
    let mut out = String::with_capacity(text.len());
    while let Some((before, after)) = text.split_once(start) {
        let is_article = |c: char| c.is_alphabetic() || " '’-.".contains(c);
        let length: usize = after
            .chars()
            .take(LONGEST_ARTICLE)
            .take_while(|c| is_article(*c))
            .map(char::len_utf8)
            .sum();
        let (article, rest) = after.split_at(length);
        out.push_str(before);
        text = match rest.strip_prefix(end).filter(|_| article.starts_with(char::is_alphabetic)) {
            Some(rest) => {
                out.extend(
                    [NON_SORT_START].into_iter().chain(article.chars()).chain([NON_SORT_END]),
                );
                rest
            }
            None => {
                out.push_str(start);
                after
            }
        };
    }
    out + text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_comes_out_in_one_form() {
        for (given, expected, flaws) in [
            ("Pavs\u{30c}ic\u{30c}", "Pavšič", &[][..]),
            ("\n   Društvo \r\n   pisateljev\n  ", "Društvo pisateljev", &[]),
            ("\u{88}Le \u{89}Monde", "\u{98}Le \u{9c}Monde", &[]),
            ("<<The >>Times", "\u{98}The \u{9c}Times", &[]),
            ("≠L'≠art", "\u{98}L'\u{9c}art", &[]),
            ("a << b >> c, P ≠ NP", "a << b >> c, P ≠ NP", &[]),
            ("T\u{361}Svetaeva", "T\u{fe20}S\u{fe21}vetaeva", &[]),
            ("Ш&#x04D9;кәрім &#x3C;", "Шәкәрім &#x3C;", &[]),
            ("дії", "дії", &[]),
            ("VYPÍŠE", "VYPÍŠE", &[]),
            ("Va\u{7}zov", "Vazov", &[Flaw::ControlCharacter]),
            ("Pav\u{fffd}ič", "Pav\u{fffd}ič", &[Flaw::ReplacementCharacter]),
            ("PavÅ¡iÄ\u{8d}", "Pavšič", &[Flaw::DoublyEncoded]),
        ] {
            let mut found = Vec::new();
            assert_eq!(clean(given, |flaw| found.push(flaw)), expected);
            assert_eq!(found, flaws, "{given}");
        }
    }
}
