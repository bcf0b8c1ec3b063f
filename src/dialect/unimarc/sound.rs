//! Whether a name in Latin letters and one in Cyrillic can be the same name.

use unicode_normalization::UnicodeNormalization;

/// Consonants that transliteration and transcription confuse. Vowels and glides do not count.
const SOUNDS: [&str; 6] = ["bpfvwбпфв", "cgkqsxzгжзкѕсцчџшщђћđ", "dtдт", "lłлљ", "mnмнњ", "rр"];

/// Errs towards "no", which leaves two stubs where one would do.
pub(super) fn sound_alike(one: &str, other: &str) -> bool {
    let sounds = consonants(one);
    !sounds.is_empty() && sounds == consonants(other)
}

fn consonants(name: &str) -> Vec<usize> {
    let letters = name.nfd().flat_map(char::to_lowercase);
    let mut sounds: Vec<usize> =
        letters.filter_map(|letter| SOUNDS.iter().position(|like| like.contains(letter))).collect();
    sounds.dedup();
    sounds
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manuals_parallel_names_sound_alike_and_their_neighbours_do_not() {
        let names = [
            ("Бердал Матс", "Berdal Mats"),
            ("Икономидис Спирос", "Economides Spyros"),
            ("Бошковић Наташа", "Bošković Nataša"),
            ("Мирковић Мијо", "Mirković Mijo"),
            ("Бакман Ричард", "Bachman Richard"),
            ("Прокофьев Сергей", "Prokof'ev Sergej"),
        ];
        for (cyrillic, own) in names {
            for (_, latin) in names {
                assert_eq!(sound_alike(cyrillic, latin), latin == own, "{cyrillic} {latin}");
            }
        }
    }
}
