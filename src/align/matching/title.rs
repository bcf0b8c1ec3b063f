//! The titles that a person is known by, as catalogues list them and as sources are cited.

use serde::{Deserialize, Serialize};

use super::lists;
use super::word::Word;
use crate::spelling::{bare, word_keys, words};

/// Enough to tell any two titles apart.
const MOST_WORDS: usize = 12;
/// A title this long is itself, wherever the other goes on.
const UNMISTAKABLE: usize = 4;
const FEWEST_LETTERS: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Title {
    /// The keys of the words that carry the meaning.
    keys: Vec<String>,
    /// How many of them are the title proper, before a subtitle, an author or a year.
    proper: usize,
    /// The places among them at which some punctuation stands.
    breaks: Vec<usize>,
    /// The cataloguer cut the title proper short.
    is_cut: bool,
}

impl Title {
    /// `None` for a title that many could have written, and for a work of reference.
    /// `author` holds the words of the person's own names, which prove nothing.
    pub fn read(text: &str, author: &[&Word]) -> Option<Self> {
        let text = text.replace("...", "…");
        let is_author = |word: &String| {
            let keys = word_keys(word);
            author.iter().any(|own| own.keys.iter().any(|key| keys.contains(key)))
        };
        let is_number = |word: &String| word.contains(|c: char| c.is_ascii_digit());
        let mut title = Self { keys: Vec::new(), proper: 0, breaks: Vec::new(), is_cut: false };
        let mut telling = 0;
        for piece in text.split_inclusive([',', '.', ':', ';', '/', '(', '[', '=', '…', '?', '!'])
        {
            let mut words = words(piece);
            let is_initial = |word: &String| word.chars().count() == 1;
            if title.keys.len() < 3
                && piece.ends_with('.')
                && words.len() == 1
                && is_initial(&words[0])
            {
                // "Brill, O. Peat and bog": all before was an author.
                (title.keys, title.breaks, title.proper, telling) = (Vec::new(), Vec::new(), 0, 0);
                continue;
            }
            if words.iter().all(|word| is_author(word) || is_number(word) || is_initial(word)) {
                title.end_proper();
                continue;
            }
            words.retain(|word| !lists::has("minor", &bare(word)));
            for word in words {
                let (folded, is_proper) = (bare(&word), title.proper == 0);
                if is_proper && lists::has("reference", &folded) {
                    return None;
                } else if title.keys.is_empty() && lists::has("possessive", &folded) {
                    continue;
                }
                let is_common =
                    lists::has("any title", &folded) || is_author(&word) || is_number(&word);
                telling += usize::from(is_proper && !is_common);
                title.keys.push(word_keys(&word).swap_remove(0));
            }
            title.breaks.push(title.keys.len());
            title.is_cut |= title.proper == 0 && piece.ends_with('…');
            // "Dr. No" and "Slovenia: a history" go on, for one word is not yet a title.
            if !piece.ends_with(',') && (telling > 1 || piece.ends_with(['/', ';', '(', '['])) {
                title.end_proper();
            }
        }
        title.end_proper();
        title.keys.truncate(MOST_WORDS);
        title.proper = title.proper.min(MOST_WORDS);
        let letters: usize = title.proper().iter().map(String::len).sum();
        (telling > 1 && letters >= FEWEST_LETTERS).then_some(title)
    }

    fn end_proper(&mut self) {
        if self.proper == 0 {
            self.proper = self.keys.len();
        }
    }

    pub fn proper(&self) -> &[String] {
        &self.keys[..self.proper]
    }

    pub fn is(&self, other: &Self) -> bool {
        self.begins(other) || other.begins(self)
    }

    fn begins(&self, other: &Self) -> bool {
        other.keys.starts_with(self.proper())
            && (other.breaks.contains(&self.proper)
                || self.proper + usize::from(self.is_cut) >= UNMISTAKABLE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<Title> {
        Title::read(text, &[&Word::new("brill"), &Word::new("otis")])
    }

    #[test]
    fn a_title_is_found_however_it_is_cited() {
        let title = read("The peat bogs of Connacht").unwrap();
        for cited in [
            "His The peat bogs of Connacht, c1985:",
            "Peat bogs of Connacht : a survey / Otis Brill. - Galway, 1985",
            "Brill, Otis, 1901-1980. Peat bogs of Connacht",
            "Orrin, T. Peat bogs of Connacht, 1985",
            "Peat bogs of Connacht, Galway, 1985",
            "Peat bogs of Connacht (1985)",
        ] {
            assert!(read(cited).unwrap().is(&title), "{cited}");
        }
        for other in
            ["Peat bogs of Ulster, 1985", "Peat bogs, 1985", "Birds in the peat bogs of Connacht"]
        {
            assert!(!read(other).unwrap().is(&title), "{other}");
        }
    }

    #[test]
    fn some_titles_tell_nobody_apart() {
        for text in [
            "Collected poems, 1985",
            "Otis Brill, 1985",
            "Geology",
            "Dictionary of Irish biography",
            "",
        ] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
