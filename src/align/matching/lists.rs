//! The word lists of `words.txt`.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::spelling::{fold, name_key};

type List = FxHashSet<String>;

static LISTS: LazyLock<FxHashMap<&str, List>> = LazyLock::new(|| {
    let mut lists = FxHashMap::<_, List>::default();
    let lines = include_str!("words.txt").lines().filter(|line| !line.starts_with('#'));
    for (name, phrases) in lines.filter_map(|line| line.split_once(':')) {
        let reduce = if name == "general" { name_key } else { fold };
        lists.entry(name).or_default().extend(phrases.split(',').map(reduce));
    }
    lists
});

/// Whether a list has a folded phrase.
pub(super) fn has(list: &str, phrase: &str) -> bool {
    LISTS[list].contains(phrase)
}

/// Whether the word with this key says what kind of body something is, but not which.
pub(super) fn is_general(key: &str) -> bool {
    let stems = &LISTS["general"];
    // A shorter key begins too many other words.
    let beginnings = (4..=key.len().min(12)).filter_map(|end| key.get(..end));
    beginnings.chain([key]).any(|stem| stems.contains(stem))
}

pub(super) fn has_slavic_ending(word: &str) -> bool {
    let endings = &LISTS["slavic ending"];
    let starts = word.len().saturating_sub(5).max(3)..word.len();
    starts.filter_map(|start| word.get(start..)).any(|ending| endings.contains(ending))
}
