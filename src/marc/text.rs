//! Brings decoded text to the one form that records hold.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::charset::{self, NON_SORT_END, NON_SORT_START};

/// Pairs that systems without control characters put around an article.
const PRINTABLE_NON_SORT_MARKS: [(&str, &str); 3] = [("<<", ">>"), ("≠", "≠"), ("¬", "¬")];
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

/// Whether text needs no cleaning, subfield delimiters aside. Branch-free, so that it is vectorized.
pub(super) fn is_plain(text: &str) -> bool {
    text.bytes().fold(true, |plain, byte| plain & (0x1f..0x7f).contains(&byte) & (byte != b'<'))
}

/// One line of NFC, without control characters other than the two non-sort marks.
pub(super) fn clean(value: &str, mut report: impl FnMut(Flaw)) -> Cow<'_, str> {
    let mut text = Cow::Borrowed(value);
    if is_plain(value) {
        return text;
    }
    if let Some(repaired) = charset::undo_double_encoding(value) {
        report(Flaw::DoublyEncoded);
        text = repaired.into();
    }
    if charset::has_remains_of_double_encoding(&text) {
        report(Flaw::BeyondRepair);
    }
    if text.chars().all(is_settled) {
        return text;
    }
    if text.contains(char::REPLACEMENT_CHARACTER) {
        report(Flaw::ReplacementCharacter);
    }
    if text.contains(is_unwanted) {
        text = without_controls(&text, report).into();
    }
    if !is_nfc(&text) {
        text = text.nfc().collect::<String>().into();
    }
    for (start, end) in PRINTABLE_NON_SORT_MARKS {
        if text.contains(start) {
            text = with_non_sort_marks(&text, start, end).into();
        }
    }
    text
}

/// Latin and Cyrillic that no step of cleaning changes.
fn is_settled(c: char) -> bool {
    matches!(c, ' '..='~' | '\u{a0}'..='\u{2ff}' | '\u{400}'..='\u{482}') && !matches!(c, '<' | '¬')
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
