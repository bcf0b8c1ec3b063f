//! Takes whole forms of a name out of a text, where they cannot be part of another's.

use std::ops::Range;

use super::forms::form_at;
use super::namesakes::Marks;
use super::text::{Gap, Word, split};
use crate::store::rows::key::Key;

const REDACTED: &str = "[erased]";

pub(super) struct Redactor<'a> {
    /// The forms of the erased name.
    pub(super) erased: &'a dyn Fn(Key) -> bool,
    /// The forms of the other names that the record has as headings.
    pub(super) others: &'a dyn Fn(Key) -> bool,
    pub(super) marks: Marks<'a>,
}

/// What sort of text it is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Prose {
    /// Its sentences begin with a capital.
    Running,
    /// A statement of responsibility, in which even initials or one word are a name.
    Names,
}

impl Redactor<'_> {
    /// `None` if the text has no form that is surely the erased one's.
    pub(super) fn redact(&self, text: &str, prose: Prose) -> Option<String> {
        let words = split(text);
        let (mut redacted, mut copied) = (String::new(), 0);
        for form in self.sure_forms(&words, prose) {
            let (start, end) = (words[form.start].span.start, words[form.end - 1].span.end);
            if self.marks.are_belied_by(&words[form], &text[end..]) {
                continue;
            }
            redacted.extend([&text[copied..start], REDACTED]);
            // A fuller form in brackets.
            copied =
                end + usize::from(text[start..end].contains('(') && text[end..].starts_with(')'));
        }
        (copied > 0).then(|| redacted + &text[copied..])
    }

    /// Whether a text is such a form and nothing else.
    pub(super) fn is_whole(&self, text: &str) -> bool {
        let words = split(text);
        self.sure_forms(&words, Prose::Names).first() == Some(&(0..words.len()))
    }

    /// From left to right, so that in "Mojca Kos, Jan Novak" nobody is called "Kos, Jan".
    fn sure_forms(&self, words: &[Word], prose: Prose) -> Vec<Range<usize>> {
        let (mut sure, mut at, mut last_name_end) = (Vec::new(), 0, 0);
        while at < words.len() {
            let anothers = form_at(words, at, self.others).map_or(at, |form| form.end);
            let form = form_at(words, at, self.erased).filter(|form| form.end > anothers);
            match form.filter(|form| self.stands_alone(words, form, last_name_end == at, prose)) {
                Some(form) => {
                    (at, last_name_end) = (form.end, form.end);
                    sure.push(form);
                }
                None if anothers > at + 1 => (at, last_name_end) = (anothers, anothers),
                None => at += 1,
            }
        }
        sure
    }

    /// Whether a form is not part of a longer name, or ordinary words.
    fn stands_alone(
        &self,
        words: &[Word],
        form: &Range<usize>,
        follows_name: bool,
        prose: Prose,
    ) -> bool {
        let (name, first) = (&words[form.clone()], &words[form.start]);
        let joined = |word: &&Word| matches!(word.gap, Gap::Space | Gap::Hyphen);
        let before = words[..form.start].last().filter(|_| joined(&first));
        let after = words.get(form.end).filter(joined);
        let is_compound =
            first.gap == Gap::Hyphen || after.is_some_and(|next| next.gap == Gap::Hyphen);
        let opens_sentence = |word: &Word| prose == Prose::Running && word.gap == Gap::Stop;
        let is_preceded = before.is_some_and(Word::is_name_like) && !follows_name;
        let is_followed = after.is_some_and(Word::is_name_like)
            && [self.others, self.erased]
                .into_iter()
                .all(|forms| form_at(words, form.end, forms).is_none_or(|next| next.len() < 2));
        // A Chinese name of two characters begins many of three.
        let may_go_on = name.len() == 2
            && first.is_ideograph()
            && after.is_some_and(|next| {
                next.span.start == name[1].span.end && next.is_ideograph() && !next.is_no_name()
            });
        let is_preposition =
            |word: &Word| word.is_letter() && !word.is_initial() && word.is_lower_case();
        let is_ordinary = match name {
            _ if name.iter().all(Word::is_letter) => prose == Prose::Running,
            [only] => only.is_lower_case() || (opens_sentence(only) && after.is_some()),
            [first, .., last] => is_preposition(first) || is_preposition(last),
            [] => true,
        };
        !(is_compound || is_preceded || is_followed || may_go_on || is_ordinary)
    }
}

#[cfg(test)]
mod tests {
    use super::super::forms::{Name, keys_of};
    use super::*;

    fn name(surname: &str, forenames: &str) -> Name {
        let words = |text: &str| text.split_whitespace().map(str::to_owned).collect();
        Name { surname: words(surname), forenames: words(forenames) }
    }

    fn redacted(erased: &[Name], others: &[Name], text: &str, prose: Prose) -> String {
        let (erased, others) = (keys_of(erased), keys_of(others));
        let redactor = Redactor {
            erased: &|key| erased.contains(&key),
            others: &|key| others.contains(&key),
            marks: Marks::new([], &|_| false),
        };
        redactor.redact(text, prose).unwrap_or_else(|| text.to_owned())
    }

    #[test]
    fn every_whole_form_goes() {
        let erased = [name("čuk", "vida marija"), name("rak", "vida")];
        for form in [
            "Vida Čuk",
            "VIDA MARIJA ČUK",
            "vida čuk",
            "ČUK, Vida",
            "Čuk Vida",
            "V. Čuk",
            "V.M. Čuk",
            "Čuk, V. M.",
            "Vida M. Čuk",
            "Vida Cuk",
            "Вида Чук",
            "Vida Marija Rak",
            "V. M. Č.",
        ] {
            let text = format!("uredila {form} ; risal Bor Lah");
            assert_eq!(
                redacted(&erased, &[], &text, Prose::Names),
                "uredila [erased] ; risal Bor Lah"
            );
        }
        for (text, expected) in [
            ("Remembering Vida Rak", "Remembering [erased]"),
            ("Letters To Mrs Vida Rak And Others", "Letters To Mrs [erased] And Others"),
            ("Ana Vida Rak is her aunt", "Ana Vida Rak is her aunt"),
            ("'Vida Rak's garden'", "'[erased]'s garden'"),
        ] {
            assert_eq!(redacted(&erased, &[], text, Prose::Running), expected);
        }
    }

    #[test]
    fn other_words_and_names_stay() {
        let (erased, others) = ([name("rak", "vid")], [name("rak", "vera")]);
        for text in [
            "Rakovnik in Videm",
            "Vida Rak",
            "Vid Rakar",
            "Vid Ràk",
            "Vera Rak",
            "V. Rak",
            "Vid Rak-Lah",
            "Vid Rak Lah",
            "Bor Vid Rak",
            "B. Vid Rak",
            "Bor Rak, Vid Lah",
            "BOR RAK, VID LAH",
            "Rak. Vid",
            "Rak",
        ] {
            assert_eq!(redacted(&erased, &others, text, Prose::Names), text);
        }
        assert_eq!(redacted(&erased, &[], "pot v Rak", Prose::Running), "pot v Rak");
        assert_eq!(redacted(&erased, &erased, "Vid Rak", Prose::Names), "Vid Rak");
    }

    #[test]
    fn a_list_of_names_is_read_from_the_left() {
        let (erased, others) = ([name("rak", "vid")], [name("rak", "vera")]);
        for (text, expected) in [
            ("Vera Rak, Vid Rak", "Vera Rak, [erased]"),
            ("Vid Rak, Vera Rak", "[erased], Vera Rak"),
            ("Bor Rak, Vid Rak", "Bor Rak, [erased]"),
            ("VERA RAK IN VID RAK", "VERA RAK IN [erased]"),
        ] {
            assert_eq!(redacted(&erased, &others, text, Prose::Names), expected);
        }
    }

    #[test]
    fn a_name_of_one_word_is_not_every_such_word() {
        let erased = [name("sova", "")];
        for (text, expected) in [
            ("Pesmi, ki jih poje Sova", "Pesmi, ki jih poje [erased]"),
            ("Sova in miš", "Sova in miš"),
            ("Miš in sova", "Miš in sova"),
            ("Ana Sova", "Ana Sova"),
        ] {
            assert_eq!(redacted(&erased, &[], text, Prose::Running), expected);
        }
    }
}
