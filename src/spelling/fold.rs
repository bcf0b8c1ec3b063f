//! Text reduced to words, and words reduced to their bare letters.

use unicode_normalization::char::{decompose_compatible, is_combining_mark};
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// The words of `text` in lower case and NFC, with their diacritics.
///
/// Apostrophes and the ties and primes of romanizations are dropped without ending a word. Each
/// Chinese character is a word, since names in that script have no spaces.
pub fn words(text: &str) -> Vec<String> {
    if text.is_ascii() || is_nfc(text) { split(text.chars()) } else { split(text.nfc()) }
}

fn split(chars: impl Iterator<Item = char>) -> Vec<String> {
    let mut words = Vec::new();
    let mut word = String::new();
    let mut end = |word: &mut String| {
        if !word.is_empty() {
            words.push(std::mem::take(word));
        }
    };
    for c in chars {
        match c {
            _ if c.is_ascii_alphanumeric() => word.push(c.to_ascii_lowercase()),
            _ if is_silent(c) => {}
            '\u{3400}'..='\u{9fff}' => {
                end(&mut word);
                end(&mut c.to_string());
            }
            _ if c.is_alphanumeric() => word.extend(c.to_lowercase()),
            _ if is_combining_mark(c) && !word.is_empty() => word.push(c),
            _ => end(&mut word),
        }
    }
    end(&mut word);
    words
}

pub(crate) fn is_silent(c: char) -> bool {
    let apostrophe = matches!(c, '\'' | '`' | '´' | '‘' | '’' | '′' | '″' | '\u{2b9}'..='\u{2bf}');
    let tie = matches!(c, '\u{361}' | '\u{fe20}'..='\u{fe23}');
    let invisible = matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}');
    apostrophe || tie || invisible
}

/// `text` without case, diacritics or punctuation, in its own script: words joined by one space.
pub fn fold(text: &str) -> String {
    words(text).iter().map(|word| bare(word)).collect::<Vec<_>>().join(" ")
}

/// A lower-case word without its diacritics.
pub(crate) fn bare(word: &str) -> String {
    let mut bare = String::with_capacity(word.len());
    word.chars().for_each(|c| bare_letter(c, &mut |letter| bare.push(letter)));
    bare
}

pub(super) fn bare_letter(c: char, push: &mut impl FnMut(char)) {
    match c {
        // These are letters of their own, though Unicode can decompose them.
        'a'..='z' | '0'..='9' | 'а'..='я' | 'ї' | 'ѓ' | 'ќ' | 'ў' => push(c),
        'đ' | 'ð' => push('d'),
        'ħ' => push('h'),
        'ı' => push('i'),
        'ł' => push('l'),
        'ø' => push('o'),
        'ς' => push('σ'),
        'ß' => "ss".chars().for_each(push),
        'æ' => "ae".chars().for_each(push),
        'œ' => "oe".chars().for_each(push),
        'þ' => "th".chars().for_each(push),
        _ => decompose_compatible(c, |part| {
            if part.is_alphanumeric() && !is_combining_mark(part) {
                push(part);
            }
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_diacritics_and_punctuation_go() {
        assert_eq!(fold("MILČINSKI, Frane (1914-1988)"), "milcinski frane 1914 1988");
        assert_eq!(fold("Łódź; Straße; Đorđe"), "lodz strasse dorde");
        assert_eq!(fold("Йо\u{301}вков, Пётр"), "йовков петр");
    }

    #[test]
    fn decomposed_text_gives_the_same_words() {
        assert_eq!(words("Pavs\u{30c}ic\u{30c}"), ["pavšič"]);
    }

    #[test]
    fn primes_and_ties_do_not_end_a_word() {
        assert_eq!(fold("Gorʹkiĭ T\u{fe20}s\u{fe21}vetaeva O'Brien"), "gorkii tsvetaeva obrien");
    }
}
