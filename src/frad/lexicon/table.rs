//! Reads a table of words: lines of `meaning: phrase, phrase` under a `[language]`.

use unicode_normalization::char::is_combining_mark;

use super::sense::{DateWord, Sense};
use crate::frad::{Code, Relation};

/// A fault in a table of words.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {problem}")]
pub(crate) struct TableError {
    line: usize,
    problem: String,
}

/// One meaning of one phrase.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub sense: Sense,
    /// As in [`Code::Language`]; empty above the first section.
    pub language: String,
    /// Marked `=`: it holds only in records that are catalogued in its language.
    pub is_local: bool,
    /// Marked `+`: it tells more than its meaning does, and so is published beside it.
    pub says_more: bool,
}

pub(crate) fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || !c.is_ascii() && is_combining_mark(c)
}

/// A phrase's words in lower case, with one blank between them.
pub(super) fn key_of(phrase: &str) -> String {
    let words = phrase.split(|c| !is_in_word(c) && c != '*').filter(|word| !word.is_empty());
    let mut key = String::with_capacity(phrase.len());
    for word in words {
        key.extend((!key.is_empty()).then_some(' '));
        key.push_str(word);
    }
    key.to_lowercase()
}

/// Each phrase's key, with its meaning. The table is in NFC, with LF line ends.
pub(super) fn entries(table: &str) -> Result<Vec<(String, Entry)>, TableError> {
    let (mut entries, mut language) = (Vec::new(), String::new());
    for (line, text) in (1..).zip(table.lines().map(str::trim)) {
        let fault = |problem: String| TableError { line, problem };
        if text.is_empty() || text.starts_with('#') {
            continue;
        }
        if let Some(code) = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            language = language_of(code)
                .ok_or_else(|| fault(format!("{code:?} is no language code, such as slv")))?;
            continue;
        }
        for (sense, phrases) in meanings(text).map_err(fault)? {
            for phrase in phrases.split([',', ';', '|']).map(str::trim) {
                let key = key_of(phrase);
                if key.contains(char::is_alphabetic) {
                    let says_more = phrase.starts_with('+')
                        || key.contains('*')
                        || sense == Sense::Relation(Relation::IsRelatedTo);
                    let (language, is_local) = (language.clone(), phrase.starts_with('='));
                    entries.push((key, Entry { sense, language, is_local, says_more }));
                } else if !phrase.is_empty() {
                    return Err(fault(format!("{phrase:?} has no letters")));
                }
            }
        }
    }
    Ok(entries)
}

/// ISO 639-2 grows, so three letters that are not in our list pass too.
pub(super) fn language_of(code: &str) -> Option<String> {
    let code = code.trim();
    match Code::language(code) {
        Some(Code::Language(code)) => Some(code),
        _ => (code.len() == 3 && code.bytes().all(|byte| byte.is_ascii_lowercase()))
            .then(|| code.to_owned()),
    }
}

fn meanings(line: &str) -> Result<Vec<(Sense, &str)>, String> {
    let (name, phrases) = line
        .split_once(':')
        .ok_or("write a meaning, a colon and its words, such as \"about: circa, ca.\"")?;
    let name = name.trim();
    if name.eq_ignore_ascii_case("months") {
        let months: Vec<&str> = phrases.trim_end_matches([';', ' ']).split(';').collect();
        if months.len() != 12 {
            return Err(format!("give 12 months with \";\" between them, not {}", months.len()));
        }
        return Ok((1..).map(|month| Sense::Date(DateWord::Month(month))).zip(months).collect());
    }
    let sense = Sense::named(name).ok_or_else(|| {
        format!("{name:?} is no meaning; use one such as born, title, hasSpouse or role trl")
    })?;
    Ok(vec![(sense, phrases)])
}
