//! Cuts the text of a date into numbers, signs and phrases, without yet choosing their meanings.

use crate::frad::{DateWord, Words, is_in_word};

const LONGEST_PHRASE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Number {
    pub value: i32,
    pub digits: u8,
    pub unknown_digits: u8,
    /// The `.` or `?` after three digits, which may be punctuation or may stand for a fourth.
    pub mark: Option<char>,
}

impl Number {
    /// Could be a day, a month or a century.
    pub fn is_small(self) -> bool {
        self.digits + self.unknown_digits <= 2
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lexeme<'t> {
    Number(Number),
    /// A number with an ordinal's ending.
    Ordinal(i32),
    /// The ending of "1930s" or "1700-talet".
    DecadeEnding,
    Dash,
    Sign(&'t str),
    Phrase(Phrase<'t>),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Phrase<'t> {
    pub text: &'t str,
    pub meanings: Vec<DateWord>,
    /// The character right after it.
    pub followed_by: Option<char>,
}

/// `text` is in lower case.
pub(super) fn lexemes<'t>(text: &'t str, words: Words) -> Vec<Lexeme<'t>> {
    let (mut lexemes, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let (sign, after_sign) = rest.split_at(first.len_utf8());
        rest = match first {
            '0'..='9' => number_with_ending(rest, words, &mut lexemes),
            _ if is_letter(first) => {
                let is_leading = !matches!(lexemes.last(), Some(Lexeme::Number(_)));
                let (phrase, after) = phrase(rest, words, is_leading);
                lexemes.push(Lexeme::Phrase(phrase));
                after
            }
            _ if first.is_whitespace() || ".,;:()[]…'’\"׳״،（）".contains(first) => {
                after_sign
            }
            _ => {
                lexemes.push(if is_dash(first) { Lexeme::Dash } else { Lexeme::Sign(sign) });
                after_sign
            }
        };
    }
    lexemes
}

fn is_dash(c: char) -> bool {
    matches!(c, '-' | '‐'..='―' | '−' | '־' | '－')
}

fn is_letter(c: char) -> bool {
    is_in_word(c) && !c.is_ascii_digit()
}

/// The longest known phrase that the text begins with, or else its first word.
fn phrase<'t>(text: &'t str, words: Words, is_leading: bool) -> (Phrase<'t>, &'t str) {
    let (mut key, mut rest) = (String::new(), text);
    let (mut end, mut meanings) = (0, Vec::new());
    for count in 0..LONGEST_PHRASE {
        let word = rest.trim_start_matches(['.', ' ', '\u{a0}', '-', '\'', '’', '"', '״']);
        rest = word.trim_start_matches(is_letter);
        if rest.len() == word.len() {
            break;
        }
        key.extend([if count > 0 { " " } else { "" }, &word[..word.len() - rest.len()]]);
        // "b. c. 1500" and "d. c. 1500" are "born about" and "died about".
        let is_about = is_leading
            && matches!(key.as_str(), "b c" | "d c")
            && rest.trim_start_matches(['.', ' ']).starts_with(|c: char| c.is_ascii_digit());
        let found = words.in_dates(&key);
        if count == 0 || !found.is_empty() && !is_about {
            (end, meanings) = (text.len() - rest.len(), found);
        }
    }
    let (text, rest) = text.split_at(end);
    (Phrase { text, meanings, followed_by: rest.chars().next() }, rest)
}

/// The hyphen of "20-ти" or "1700-talet" is no range.
fn number_with_ending<'t>(text: &'t str, words: Words, lexemes: &mut Vec<Lexeme<'t>>) -> &'t str {
    let (number, rest) = number(text);
    let Some(number) = number else {
        lexemes.push(Lexeme::Sign(&text[..text.len() - rest.len()]));
        return rest;
    };
    let ending = rest.strip_prefix(['-', '‐', '‑', '\'', '’']).unwrap_or(rest);
    if number.unknown_digits == 0 && ending.starts_with(is_letter) {
        let (Phrase { meanings, .. }, after) = phrase(ending, words, false);
        let first_word = ending.trim_start_matches(is_letter);
        let is_ordinal = |word| words.in_dates(word).contains(&DateWord::Ordinal);
        if number.is_small() && is_ordinal(&ending[..ending.len() - first_word.len()]) {
            lexemes.push(Lexeme::Ordinal(number.value));
            return first_word;
        } else if !number.is_small() && meanings.contains(&DateWord::Decade) {
            lexemes.extend([Lexeme::Number(number), Lexeme::DecadeEnding]);
            return after;
        }
    }
    lexemes.push(Lexeme::Number(number));
    rest
}

/// `None` for more digits than a year has.
fn number(text: &str) -> (Option<Number>, &str) {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = text.len() - rest.len();
    let (Ok(value), 1..=4) = (text[..digits].parse(), digits) else { return (None, rest) };
    let number = Number { value, digits: digits as u8, unknown_digits: 0, mark: None };
    let missing = 4 - digits;
    let Some(fill) = rest.chars().next().filter(|c| missing > 0 && ".?-xuх_".contains(*c)) else {
        return (Some(number), rest);
    };
    if rest.chars().take_while(|c| *c == fill).count() < missing {
        return (Some(number), rest);
    }
    let after = &rest[missing * fill.len_utf8()..];
    match (missing, fill) {
        (1, '.') if after.starts_with(['-', '?']) => {}
        (1, '.' | '?') => return (Some(Number { mark: Some(fill), ..number }), after),
        (1, '-') if !after.starts_with(['-', '?', ']']) => return (Some(number), rest),
        _ => {}
    }
    (Some(Number { unknown_digits: missing as u8, ..number }), after)
}
