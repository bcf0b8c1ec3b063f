//! The terms that a name is found under.

use super::era::{before_christ, eras, is_number};
use super::schema::Tag;
use crate::spelling::{bare, is_unspaced, search_words, word_keys};

/// How many first letters of a word are terms of their own, in a person's name and in others.
/// A range of the dictionary would hold too many words that begin with so few.
pub(super) const INITIALS: [usize; 2] = [3, 2];

/// The texts of a document's fields: terms with a space after each.
#[derive(Default)]
pub(super) struct Terms {
    pub words: String,
    pub keys: String,
    pub tags: String,
}

/// A heading, with what its terms depend on.
pub(super) struct Heading<'a> {
    pub text: &'a str,
    pub words: &'a [String],
    /// Count as first words too: the one that it files under, and that of a title after its author.
    pub entries: [Option<&'a String>; 2],
    pub is_person: bool,
    /// It begins with a surname, which nobody shortens.
    pub is_inverted: bool,
}

impl Terms {
    pub(super) fn add_heading(&mut self, heading: &Heading<'_>) {
        let Heading { text, words, entries, is_person, is_inverted } = *heading;
        let initials = INITIALS[usize::from(!is_person)];
        for (at, word) in words.iter().enumerate() {
            let is_entry = at == 0 || entries.contains(&Some(word));
            self.add(word, is_entry, if at == 0 && is_inverted { 0 } else { initials });
        }
        words_after_elision(text).for_each(|word| self.add(&word, false, 0));
        for era in eras(words).into_iter().filter(|era| era.is_before_christ) {
            words[era.numbers].iter().for_each(|number| self.add(&before_christ(number), false, 0));
        }
        self.add_neighbours(words);
        self.add_repeated_initials(
            &words[usize::from(is_inverted && words.first().is_some_and(|it| it.len() > 2))..],
        );
        // "U.S.A." is typed as "USA". A person's initials are no word.
        let is_letter =
            |word: &String| word.chars().count() == 1 && !is_number(word) && !is_character(word);
        let runs = words.chunk_by(|one, next| !is_person && is_letter(one) && is_letter(next));
        for (at, run) in runs.enumerate().filter(|(_, run)| run.len() > 1) {
            self.add(&run.concat(), at == 0, 0);
        }
    }

    /// Takes an astronomical year, in which -426 is 427 BC.
    pub(super) fn add_year(&mut self, year: i32) {
        let number = if year > 0 { year } else { 1 - year }.to_string();
        self.add(&number, false, 0);
        if year <= 0 {
            self.add(&before_christ(&number), false, 0);
        }
    }

    pub(super) fn add_context(&mut self, text: &str) {
        // A biography says first what somebody is known for.
        const MOST_WORDS: usize = 12;
        for word in search_words(text).iter().take(MOST_WORDS) {
            word_keys(word).iter().for_each(|key| Tag::Context.write(stem(key), &mut self.tags));
        }
    }

    fn add(&mut self, word: &str, is_entry: bool, initials: usize) {
        self.words.extend([word, " "]);
        if is_number(word) {
            return;
        }
        if is_character(word) {
            if is_entry {
                Tag::Entry.write(word, &mut self.tags);
            }
            return;
        }
        if !word.is_ascii() {
            let bare = bare(word);
            if bare != word {
                Tag::Bare.write(&bare, &mut self.tags);
            }
        }
        for key in word_keys(word) {
            self.keys.extend([&key, " "]);
            if is_entry {
                Tag::Entry.write(&key, &mut self.tags);
            }
            for (end, _) in key.char_indices().skip(1).take(initials) {
                Tag::Initial.write(&key[..end], &mut self.tags);
            }
            // The key of "Philip" begins with f, and that of "Jean" with e.
            if let Some(first) =
                word.get(..1).filter(|first| initials > 0 && !key.starts_with(first))
            {
                Tag::Initial.write(&word_keys(first)[0], &mut self.tags);
            }
        }
    }

    fn add_repeated_initials(&mut self, words: &[String]) {
        let initials = || words.iter().filter_map(|word| word.chars().next());
        for (at, initial) in
            initials().enumerate().filter(|it| !it.1.is_numeric() && !is_unspaced(it.1))
        {
            if initials().take(at).filter(|earlier| *earlier == initial).count() == 1 {
                let keys = word_keys(initial.encode_utf8(&mut [0; 4]));
                keys.iter().for_each(|key| Tag::Initial.write(&twice(key), &mut self.tags));
            }
        }
    }

    /// In a script without spaces, each two characters that follow one another are a term. The last
    /// and the first are one too, for a name that is typed with its two parts changed round.
    fn add_neighbours(&mut self, words: &[String]) {
        for run in words.split(|word| !is_character(word)).filter(|run| run.len() > 1) {
            let next = run.iter().cycle().skip(1).take(if run.len() > 2 { run.len() } else { 1 });
            run.iter().zip(next).for_each(|(one, next)| self.words.extend([one, next, " "]));
        }
    }
}

fn is_character(word: &str) -> bool {
    word.starts_with(is_unspaced)
}

/// The initial of a name that has two words with this one. No key begins with a doubled letter.
pub(super) fn twice(key: &str) -> String {
    key.chars().take(1).flat_map(|initial| [initial; 2]).collect()
}

/// A key without what a plural may add: catalogues say "Poets" and "Actresses".
pub(super) fn stem(key: &str) -> &str {
    Some(key.trim_end_matches(['s', 'e', 'i'])).filter(|stem| stem.len() > 2).unwrap_or(key)
}

/// "Alembert" of "d'Alembert".
fn words_after_elision(heading: &str) -> impl Iterator<Item = String> {
    let parts =
        heading.split(['\'', '’']).skip(1).filter(|part| part.starts_with(char::is_alphabetic));
    let words = parts.filter_map(|part| search_words(part).into_iter().next());
    words.filter(|word| word.chars().count() > 3)
}
