//! Years before Christ, in a heading and in a search. 427 BC is found under the word `427bc`.

use std::ops::Range;

use crate::frad::{DateWord, Words};

const SUFFIX: &str = "bc";
const LONGEST_PHRASE: usize = 4;

/// Numbers, and the words after them that name their era. Both are places in a list of words.
pub(super) struct Era {
    pub numbers: Range<usize>,
    pub phrase: Range<usize>,
    pub is_before_christ: bool,
}

pub(super) fn is_number(word: &str) -> bool {
    let digits = word.strip_suffix(SUFFIX).unwrap_or(word);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn before_christ(number: &str) -> String {
    [number, SUFFIX].concat()
}

pub(super) fn eras(words: &[String]) -> Vec<Era> {
    let means = |phrase: Range<usize>| Words::default().in_dates(&words[phrase].join(" "));
    let era_at = |start: usize| {
        (start + 1..=words.len().min(start + LONGEST_PHRASE)).rev().find_map(|end| {
            let meanings = means(start..end);
            let is_before_christ = meanings.contains(&DateWord::BeforeChrist);
            (is_before_christ || meanings.contains(&DateWord::AfterChrist))
                .then_some((end, is_before_christ))
        })
    };
    let after_numbers =
        (1..words.len()).filter(|&at| is_number(&words[at - 1]) && !is_number(&words[at]));
    let era = |at: usize| {
        // "427 г. пр. Хр."
        let after_filler =
            || means(at..at + 1).contains(&DateWord::Filler).then(|| era_at(at + 1))?;
        let (end, is_before_christ) = era_at(at).or_else(after_filler)?;
        let first = words[..at].iter().rposition(|word| !is_number(word)).map_or(0, |it| it + 1);
        Some(Era { numbers: first..at, phrase: at..end, is_before_christ })
    };
    after_numbers.filter_map(era).collect()
}
