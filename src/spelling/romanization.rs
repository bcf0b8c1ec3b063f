//! Keys under which a Cyrillic word and its usual romanizations meet.
//!
//! A key is a coarse Latin skeleton: Йовков, Yovkov and Jovkov all give `iovkov`. Diacritics may be
//! left out when typing, so ч, č, ch, ц, ts and c are one letter. Where languages disagree (г is
//! g in Russian and h in Ukrainian) a word has several keys, and two words match if they share one.

use super::fold::{bare_letter, words};

/// Bounds the keys of a word that is full of ambiguous letters.
const MOST_KEYS: usize = 8;

/// The likeliest key of each word of `text`, joined by one space.
pub fn name_key(text: &str) -> String {
    let likeliest = |word: &String| word_keys(word).swap_remove(0);
    words(text).iter().map(likeliest).collect::<Vec<_>>().join(" ")
}

/// Every key of one of the [`words`] of a name, likeliest first. There is at least one.
pub fn word_keys(word: &str) -> Vec<String> {
    let mut keys = vec![String::with_capacity(word.len())];
    let mut at = 0;
    while let Some(c) = word[at..].chars().next() {
        let (before, rest) = word.split_at(at);
        let (length, readings) = match digraph(before, rest) {
            Some(readings) => (2, readings),
            None => (c.len_utf8(), letter(c, &rest[c.len_utf8()..])),
        };
        at += length;
        let Some((likeliest, others)) = readings.split_first() else {
            bare_letter(c, &mut |bare| match letter(bare, "").first() {
                Some(reading) => keys.iter_mut().for_each(|key| extend(key, reading)),
                None => keys.iter_mut().for_each(|key| push(key, bare)),
            });
            continue;
        };
        let known = keys.len();
        for reading in others {
            for index in 0..known.min(MOST_KEYS - keys.len()) {
                let mut key = keys[index].clone();
                extend(&mut key, reading);
                keys.push(key);
            }
        }
        keys[..known].iter_mut().for_each(|key| extend(key, likeliest));
    }
    keys.dedup();
    keys
}

/// The readings of two Latin letters that stand for different Cyrillic ones in different systems.
fn digraph(before: &str, rest: &str) -> Option<&'static [&'static str]> {
    Some(match rest.as_bytes() {
        [b'c', b'h', ..] if before.ends_with("sh") || before.ends_with('t') => &["c"],
        [b'c', b'h', ..] if before.ends_with('s') => &["", "c"],
        [b'c', b'h', ..] => &["c", "h"],
        // Russian ё is mostly printed as е.
        [b'y', b'o', ..] if !before.is_empty() => &["io", "e"],
        [b'f', b'f'] => &["f", "v"],
        _ => return None,
    })
}

/// The readings of a letter; none if it is read as its bare self.
fn letter(c: char, after: &str) -> &'static [&'static str] {
    match c {
        'а' => &["a"],
        'б' => &["b"],
        'в' | 'w' => &["v"],
        'г' => &["g", "h"],
        'ґ' => &["g"],
        'д' => &["d"],
        'ђ' | 'đ' => &["di", "d"],
        'ѓ' | 'ǵ' => &["gi", "g"],
        'е' | 'э' | 'є' => &["e"],
        'ѣ' => &["e", "ia"],
        'ё' | 'ë' => &["e", "io", "o"],
        'ж' | 'з' => &["z"],
        'ѕ' | 'џ' => &["dz"],
        'и' | 'і' | 'ї' | 'й' | 'ј' | 'ы' | 'ѵ' | 'j' | 'y' => &["i"],
        'к' | 'q' => &["k"],
        'ќ' | 'ḱ' => &["ki", "k", "c"],
        'л' => &["l"],
        'љ' => &["li"],
        'м' => &["m"],
        'н' => &["n"],
        'њ' => &["ni"],
        'о' => &["o"],
        'п' => &["p"],
        'р' => &["r"],
        'с' | 'ш' => &["s"],
        'т' => &["t"],
        'у' | 'ў' => &["u"],
        'ф' | 'ѳ' => &["f"],
        'х' => &["h"],
        'ц' | 'ч' | 'ћ' => &["c"],
        'щ' | 'ŝ' => &["st"],
        'ъ' if after.is_empty() => &[""],
        'ъ' | 'ѫ' => &["a", "u", ""],
        'ь' if after.starts_with('о') => &["i"],
        'ь' => &[""],
        'ю' => &["iu"],
        'я' => &["ia"],
        'x' => &["ks", "h"],
        'â' => &["a", "ia"],
        'û' => &["u", "iu"],
        'ä' => &["a", "ae"],
        'ö' | 'ø' => &["o", "oe"],
        'ü' => &["u", "ue"],
        _ => &[],
    }
}

fn extend(key: &mut String, letters: &str) {
    letters.chars().for_each(|c| push(key, c));
}

/// Adds a letter, reducing pairs that spell one sound. Both scripts pass through here, so тс and
/// ts come out alike.
fn push(key: &mut String, c: char) {
    let replacement = match (key.chars().next_back(), c) {
        (Some(last), 'a'..='z') if last == c => return,
        (Some('c' | 's' | 'z' | 't' | 'g'), 'h') | (Some('c' | 's'), 'z') => return,
        // Russian щ (šč) meets Bulgarian щ (št).
        (Some('s'), 'c') => return key.push('t'),
        (Some('k'), 'h') => 'h',
        (Some('p'), 'h') => 'f',
        (Some('t'), 's' | 'z' | 'c') => 'c',
        (Some('i'), 'e') => 'e',
        _ => return key.push(c),
    };
    key.pop();
    push(key, replacement);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn meet(one: &str, other: &str) -> bool {
        let (one, other) = (word_keys(&words(one)[0]), word_keys(&words(other)[0]));
        one.iter().any(|key| other.contains(key))
    }

    /// Each line is a Cyrillic name and its romanizations.
    fn assert_meet(names: &str) {
        for line in names.lines() {
            let (cyrillic, romanized) = line.trim().split_once(' ').unwrap();
            for latin in romanized.split(' ') {
                assert!(meet(cyrillic, latin), "{cyrillic} and {latin}");
            }
        }
    }

    #[test]
    fn bulgarian() {
        assert_meet(
            "Йовков Yovkov Jovkov Ĭovkov Iovkov Yovkoff
             Яворов Yavorov Javorov I͡avorov Âvorov
             Христо Hristo Khristo Christo Xristo
             Вапцаров Vaptsarov Vapcarov Vaptzarov
             Димитър Dimitar Dimităr Dimitŭr Dimitur Dimitǎr Dimitʺr
             Копривщица Koprivshtitsa Koprivštica Koprivstica
             Кольо Kolyo Koljo Kolio
             Мария Maria Mariya Marija
             Хаджийски Hadzhiyski Hadžijski Khadzhiĭski
             Вазовъ Vazov",
        );
    }

    #[test]
    fn serbian_and_macedonian() {
        assert_meet(
            "Ковачевић Kovačević Kovacevic Kovachevich
             Ђорђевић Đorđević Djordjevic Dordevic
             Његош Njegoš Njegos Nyegosh
             Љубиша Ljubiša Lyubisha
             Караџић Karadžić Karadzic
             Ѓорѓи Gjorgji Ǵorǵi Gorgi
             Ќосе Kjose Ḱose Ćose
             Ѕвонко Dzvonko",
        );
    }

    #[test]
    fn russian_and_ukrainian() {
        assert_meet(
            "Достоевский Dostoevsky Dostoyevsky Dostoevskij Dostoevskiĭ Dostojewski
             Чехов Chekhov Čehov Čechov Tchekhov Tschechow
             Хрущёв Khrushchev Hruščëv Khrushchyov Chruščov
             Федор Fyodor Fedor
             Горький Gorky Gorʹkiĭ Gor'kij
             Ельцин Yeltsin Elʹcin Jelcin
             Цветаева Tsvetaeva Cvetaeva Tsvetayeva
             Александр Aleksandr Alexandr
             Грушевський Hrushevskyi Hruševsʹkyj Grushevsky
             Українка Ukrainka Ukrayinka Ukraïnka
             Євген Yevhen Ievhen Jevgen
             Згурський Zghurskyi",
        );
    }

    #[test]
    fn other_names_stay_apart() {
        for (one, other) in [("Вазов", "Lazov"), ("Иванов", "Ivanova"), ("1988", "198")]
        {
            assert!(!meet(one, other), "{one} and {other}");
        }
    }

    #[test]
    fn a_name_has_one_likeliest_key() {
        assert_eq!(name_key("Йовков, Йордан"), name_key("Yovkov Jordan"));
    }
}
