//! The order of the A to Z list.

use icu_collator::options::{CollatorOptions, Strength};
use icu_collator::preferences::CollationNumericOrdering;
use icu_collator::{Collator, CollatorBorrowed, CollatorPreferences};

use crate::settings::Collation;

/// Headings that agree this far file in no particular order.
const LONGEST_KEY: usize = 240;

/// Makes keys whose byte order is the filing order.
pub struct Filing(CollatorBorrowed<'static>);

impl Filing {
    pub fn new(collation: &Collation) -> Self {
        let mut preferences = CollatorPreferences::from(collation.locale());
        preferences.numeric_ordering = Some(CollationNumericOrdering::True);
        let mut options = CollatorOptions::default();
        options.strength = Some(Strength::Secondary);
        Self(
            Collator::try_new(preferences, options)
                .expect("an unknown language gets the root order"),
        )
    }

    /// Files word by word, and a surname before any longer one. No byte of the key is zero.
    pub fn key(&self, heading: &str) -> Vec<u8> {
        let mut filed = String::with_capacity(heading.len());
        let mut gap = None;
        for c in heading.chars() {
            // Unicode counts ayn, alif and the primes as letters.
            if crate::spelling::is_silent(c) {
                continue;
            }
            if c.is_alphanumeric() || unicode_normalization::char::is_combining_mark(c) {
                filed.extend(gap.take().filter(|_| !filed.is_empty()));
                filed.push(c);
            } else if matches!(c, ',' | '(') {
                // A tab sorts before a space.
                gap = Some('\t');
            } else {
                gap.get_or_insert(' ');
            }
        }
        let mut key = Vec::with_capacity(filed.len() + 16);
        let Ok(()) = self.0.write_sort_key_to(&filed, &mut key);
        key.truncate(LONGEST_KEY);
        key
    }

    /// The part of a key that leaves accents out.
    pub(super) fn letters(&self, text: &str) -> Vec<u8> {
        const LEVEL_SEPARATOR: u8 = 1;
        self.key(text).into_iter().take_while(|&byte| byte != LEVEL_SEPARATOR).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_filed(language: &str, headings: &[&str]) {
        let filing = Filing::new(&language.to_owned().try_into().unwrap());
        for pair in headings.windows(2) {
            assert!(filing.key(pair[0]) < filing.key(pair[1]), "{pair:?}");
        }
    }

    #[test]
    fn a_surname_files_before_longer_ones() {
        assert_filed(
            "und",
            &["Bor", "Bor, Matej", "Bor Mali, Ana", "\"Borec\"", "Вазов", "Йовков"],
        );
    }

    #[test]
    fn ayn_alif_and_primes_do_not_file() {
        assert_filed(
            "und",
            &["Aba", "ʻAbd Allāh", "Abel", "Gorb", "Gorʹkiĭ", "Gorn", "Maʾmūn", "Man"],
        );
    }

    #[test]
    fn numbers_file_by_value() {
        assert_filed("und", &["Dnevi (9 : 1991)", "Dnevi (19 : 2001)"]);
    }

    #[test]
    fn the_language_decides_what_is_a_letter() {
        assert_filed("und", &["Čop", "Cvetko", "Dolar"]);
        assert_filed("sl", &["Cvetko", "Čop", "Dolar"]);
    }
}
