//! UTF-8 that was read as a code page and encoded again: `PavÅ¡iÄ` for `Pavšič`.

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::non_ascii_runs;
use super::plausibility::score;

/// Text that went round more often than this is left alone.
const MOST_ROUNDS: usize = 3;

/// For each code page that is mistaken for UTF-8, the byte of each character.
static PAGES: LazyLock<[HashMap<char, u8>; 3]> = LazyLock::new(|| {
    [encoding_rs::WINDOWS_1252, encoding_rs::WINDOWS_1251, encoding_rs::WINDOWS_1250].map(|page| {
        let upper_half: Vec<u8> = (0x80..=0xff).collect();
        let text = page.decode_without_bom_handling(&upper_half).0;
        // ISO 8859-1, and a converter that meets an unassigned byte, give control characters.
        let controls = (0x80..0xa0).map(|byte| (char::from(byte), byte));
        controls.chain(text.chars().zip(0x80..=0xff)).collect()
    })
});

/// The text as it was meant, if it or some of its words are doubly encoded.
pub fn undo_double_encoding(text: &str) -> Option<String> {
    let mut repaired = undo_once(text)?;
    for _ in 1..MOST_ROUNDS {
        let Some(again) = undo_once(&repaired) else { break };
        repaired = again;
    }
    Some(repaired)
}

fn undo_once(text: &str) -> Option<String> {
    if !may_be_doubly_encoded(text) {
        return None;
    }
    let whole = undo(text).filter(|meant| {
        let (before, after) = (score(text), score(meant));
        // Ukrainian `дії` is valid UTF-8 in windows-1251, and is a word all the same.
        let is_cyrillic = text.chars().all(|c| c.is_ascii() || ('Ѐ'..='ґ').contains(&c));
        let is_sound = before.is_clean() && (is_cyrillic || !after.is_clean());
        // So is Czech `VYPÍŠE`, whose `ÍŠ` would become a loose diacritic.
        let is_loose = before.faults == 0 && meant.nfc().any(is_combining_mark);
        !is_sound && !is_loose && after.cost < before.cost && after.faults <= before.faults
    });
    // Someone may have edited the field since, so that only some words are wrong.
    whole.or_else(|| {
        let is_better =
            |word: &str, meant: &str| score(word).faults > 0 && score(meant).faults == 0;
        let word = |word: &str| {
            undo(word).filter(|meant| is_better(word, meant)).unwrap_or_else(|| word.into())
        };
        let repaired: String = text.split_inclusive(' ').map(word).collect();
        (repaired != text).then_some(repaired)
    })
}

/// Whether a character that could be a lead byte has one after it that could be a trail byte.
fn may_be_doubly_encoded(text: &str) -> bool {
    let is_lead = |c| matches!(c, 'Â'..='ž' | 'В'..='ф');
    let is_trail = |c| {
        matches!(c, '\u{80}'..='¿' | 'ƒ' | 'ˆ'..='˝' | 'Ё'..='Џ' | 'ё'..='ґ' | '–'..='™')
            || ('Ą'..='ž').contains(&c) && "ŒœŠšŽžŸŚśŤťŹźŁłĄąŞşŻżĽľ".contains(c)
    };
    has_pair(text, |(first, second)| is_trail(second) && is_lead(first))
}

fn undo(text: &str) -> Option<String> {
    if text.is_ascii() {
        return None;
    }
    let through = |page: &HashMap<char, u8>| {
        let byte = |c: char| if c.is_ascii() { Some(c as u8) } else { page.get(&c).copied() };
        String::from_utf8(text.chars().map(byte).collect::<Option<_>>()?).ok()
    };
    PAGES.iter().filter_map(through).min_by_key(|meant| score(meant).cost)
}

/// Whether the commonest pairs of double encoding are left, as when a byte was replaced by `?`.
pub fn has_remains_of_double_encoding(text: &str) -> bool {
    let is_pair = |(first, second): (char, char)| match first {
        'Ã' | 'Ð' | 'Ñ' | 'Å' | 'Ä' => {
            matches!(second, '\u{80}'..='\u{97}' | '¡'..='ª' | '¬' | '°'..='º' | '¼'..='¿')
        }
        'â' => second == '€',
        _ => false,
    };
    has_pair(text, is_pair)
}

fn has_pair(text: &str, is_pair: impl Fn((char, char)) -> bool) -> bool {
    non_ascii_runs(text).filter(|(_, run)| run.len() > 3).any(|(_, run)| {
        let mut before = ' ';
        run.chars().any(|c| is_pair((std::mem::replace(&mut before, c), c)))
    })
}
