//! Whether a name in Latin letters and one in Cyrillic can be the same name.

use unicode_normalization::UnicodeNormalization;

/// Consonants that transliteration and transcription confuse. Vowels and glides do not count.
const SOUNDS: [&str; 6] = ["bpfvwбпфв", "cgkqsxzгжзкѕсцчџшщђћđ", "dtдт", "lłлљ", "mnмнњ", "rр"];

/// Errs towards "no", which leaves two stubs where one would do.
pub(crate) fn sound_alike(one: &str, other: &str) -> bool {
    let sounds = consonants(one);
    !sounds.is_empty() && sounds == consonants(other)
}

/// Whether some word of one name sounds like one of the other. One consonant alone tells nothing.
pub(crate) fn share_a_sounding_word(one: &str, other: &str) -> bool {
    let words = |name: &str| -> Vec<Vec<usize>> {
        // These may stand for one Cyrillic letter, or for two.
        let both = format!("{name} {}", name.to_lowercase().replace("sht", "s").replace("ts", "c"));
        both.split([' ', ',', '-']).map(consonants).filter(|sounds| sounds.len() > 1).collect()
    };
    let others = words(other);
    words(one).iter().any(|word| others.contains(word))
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
