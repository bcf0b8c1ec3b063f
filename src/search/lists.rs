//! The word lists of `words.txt`, and the other spellings that they give a typed word.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::spelling::{bare, name_key, search_words};

/// A shorter stem is the beginning of too many other words.
const SHORTEST_STEM: usize = 4;

#[derive(Default)]
struct Lists {
    minor: FxHashSet<String>,
    /// By the key of each form.
    same: FxHashMap<String, Vec<&'static str>>,
    keyboard: Vec<(&'static str, &'static str)>,
    sounds: Vec<(&'static str, &'static str)>,
    /// As keys.
    endings: Vec<(String, String)>,
    ordinals: Vec<&'static str>,
}

static LISTS: LazyLock<Lists> = LazyLock::new(|| {
    let mut lists = Lists::default();
    let lines = include_str!("words.txt").lines().filter(|line| !line.starts_with('#'));
    for (name, items) in lines.filter_map(|line| line.split_once(':')) {
        let items = items.split(',').map(str::trim);
        let pairs = items.clone().filter_map(|item| item.split_once('='));
        match name {
            "minor" => lists.minor.extend(items.map(plain)),
            "same" => {
                lists.same.extend(items.clone().map(|it| (name_key(it), items.clone().collect())));
            }
            "keyboard" => lists.keyboard.extend(pairs),
            "sound" => lists.sounds.extend(pairs),
            "ending" => {
                lists.endings.extend(pairs.map(|(from, to)| (name_key(from), name_key(to))))
            }
            "ordinal" => lists.ordinals.extend(items),
            _ => unreachable!("words.txt has the unknown list {name}"),
        }
    }
    lists
});

fn plain(text: &str) -> String {
    bare(&search_words(text).join(" "))
}

/// Whether people add this to a name without meaning another.
pub(super) fn is_minor(text: &str) -> bool {
    LISTS.minor.contains(&plain(text))
}

/// Other ways to write a word whose likeliest key is `key`.
pub(super) fn other_spellings(word: &str, key: &str) -> Vec<String> {
    let same = LISTS.same.get(key).into_iter().flatten();
    let mut spellings: Vec<String> = same.map(|it| (*it).to_owned()).collect();
    if word.is_ascii() && word.len() > 2 {
        let retyped =
            LISTS.keyboard.iter().fold(word.to_owned(), |it, (key, to)| it.replace(key, to));
        spellings.extend(LISTS.sounds.iter().map(|(from, to)| retyped.replace(from, to)));
        spellings.push(retyped);
    }
    spellings.retain(|other| other != word);
    spellings.sort_unstable();
    spellings.dedup();
    spellings
}

fn roman(number: usize) -> String {
    const UNITS: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    "x".repeat(number / 10) + UNITS[number % 10]
}

/// The value of a small Roman numeral.
pub(super) fn roman_value(word: &str) -> Option<usize> {
    let may_be_one = word.bytes().all(|byte| b"ivx".contains(&byte));
    may_be_one.then(|| (1..40).find(|number| roman(*number) == word)).flatten()
}

/// A small number in digits, as an ordinal and as a Roman numeral: 8, 8th, VIII.
pub(super) fn other_numerals(word: &str) -> Vec<String> {
    let digits = LISTS.ordinals.iter().find_map(|end| word.strip_suffix(end)).unwrap_or(word);
    let number = roman_value(word)
        .or_else(|| digits.parse().ok().filter(|number| (1..200).contains(number)));
    let Some(number) = number else { return Vec::new() };
    let ordinals = LISTS.ordinals.iter().chain(&[""]).map(|end| format!("{number}{end}"));
    ordinals.chain((number < 40).then(|| roman(number))).filter(|other| other != word).collect()
}

/// The keys that this one may have had before a sentence gave it an ending.
pub(super) fn without_ending(key: &str) -> impl Iterator<Item = String> {
    LISTS.endings.iter().filter_map(move |(ending, instead)| {
        let plain = [key.strip_suffix(ending.as_str())?, instead].concat();
        (plain.len() >= SHORTEST_STEM).then_some(plain)
    })
}
