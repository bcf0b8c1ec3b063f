//! The usual variants of Arabic, Hebrew and East Asian writing, reduced to one.
//!
//! Only search is this lenient. Matching and erasure compare plain [`words`].

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::fold::words;

const ARTICLE: &str = "ال";

static HAN: LazyLock<FxHashMap<char, char>> = LazyLock::new(|| {
    let lines = include_str!("han.txt").lines().filter(|line| !line.starts_with('#'));
    let pairs = lines.flat_map(str::split_whitespace).map(str::chars);
    pairs.filter_map(|mut pair| pair.next().zip(pair.next())).collect()
});

/// The words of `text` as search compares them. Each character that [`is_unspaced`] is one word.
pub(crate) fn search_words(text: &str) -> Vec<String> {
    let has_variants = |c| {
        matches!(c, '\u{590}'..='\u{8ff}' | '\u{1100}'..='\u{11ff}')
            || matches!(c, '\u{2e80}'..='\u{fe1f}' | '\u{fe30}'..)
    };
    if text.is_ascii() || !text.contains(has_variants) {
        return words(text);
    }
    let (mut plain, mut previous) = (String::with_capacity(text.len()), ' ');
    let mut chars = text.nfkc().peekable();
    while let Some(c) = chars.next() {
        // Keyboards have no gershayim.
        let is_gershayim = matches!(c, '"' | '”' | '“')
            && is_hebrew(previous)
            && chars.peek().is_some_and(|c| is_hebrew(*c));
        let Some(c) = usual_form(if c == '々' { previous } else { c }).filter(|_| !is_gershayim)
        else {
            continue;
        };
        match c {
            'װ' => plain.push_str("וו"),
            'ױ' => plain.push_str("וי"),
            'ײ' => plain.push_str("יי"),
            _ if is_unspaced(c) => plain.extend([' ', c, ' ']),
            _ => plain.push(c),
        }
        previous = c;
    }
    words(&plain).iter().flat_map(|word| arabic_parts(word)).map(str::to_owned).collect()
}

/// Whether names in this character's script are written without spaces.
pub(crate) fn is_unspaced(c: char) -> bool {
    is_han(c) || matches!(c, 'ぁ'..='ゖ' | 'ァ'..='ヺ' | '가'..='힣')
}

pub(crate) fn is_han(c: char) -> bool {
    matches!(c, '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{323af}')
}

fn is_hebrew(c: char) -> bool {
    matches!(c, 'א'..='ײ')
}

/// `None` for a mark that writers may leave out.
fn usual_form(c: char) -> Option<char> {
    let moved =
        |from: char, to: char| char::from_u32(u32::from(c) - u32::from(from) + u32::from(to));
    Some(match c {
        // Hebrew: points, geresh and gershayim; then the final letters.
        '\u{591}'..='\u{5bd}' | '\u{5bf}'..='\u{5c7}' | '\u{5f3}' | '\u{5f4}' => return None,
        'ך' | 'ם' | 'ן' | 'ף' | 'ץ' => return char::from_u32(u32::from(c) + 1),
        // Arabic: hamza, tatweel and vowel signs; then alef, waw, kaf, yeh and heh.
        '\u{621}' | '\u{640}' | '\u{64b}'..='\u{65f}' | '\u{670}' => return None,
        '\u{622}' | '\u{623}' | '\u{625}' | '\u{671}' => '\u{627}',
        '\u{624}' => '\u{648}',
        '\u{6a9}' | '\u{6aa}' => '\u{643}',
        '\u{626}' | '\u{649}' | '\u{6cc}' | '\u{6cd}' | '\u{6d0}' | '\u{6d2}' => '\u{64a}',
        '\u{629}' | '\u{6be}' | '\u{6c0}'..='\u{6c3}' | '\u{6d5}' => '\u{647}',
        '\u{660}'..='\u{669}' => return moved('\u{660}', '0'),
        '\u{6f0}'..='\u{6f9}' => return moved('\u{6f0}', '0'),
        // The mark of a long vowel, and the selectors of a character's shape.
        'ー' | '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..='\u{e01ef}' => return None,
        'ぁ'..='ゖ' => return moved('ぁ', 'ァ').and_then(usual_form),
        'ァ' | 'ィ' | 'ゥ' | 'ェ' | 'ォ' | 'ッ' | 'ャ' | 'ュ' | 'ョ' => {
            return char::from_u32(u32::from(c) + 1);
        }
        'ヶ' => 'ケ',
        'ヂ' => 'ジ',
        'ヅ' => 'ズ',
        _ if is_han(c) => HAN.get(&c).copied().unwrap_or(c),
        _ => c,
    })
}

/// A word without its article. Names such as Abd al-Rahman are written as one word or as two.
fn arabic_parts(word: &str) -> impl Iterator<Item = &str> {
    let is_word = |text: &&str| text.chars().count() > 1;
    let after = |start: &str, rest_begins: &str| {
        let rest = word.strip_prefix(start).filter(is_word)?;
        rest.starts_with(rest_begins).then_some(start.len())
    };
    let before = |end: &str| word.strip_suffix(end).filter(is_word).map(str::len);
    let cut = after("عبد", ARTICLE)
        .or_else(|| after("ابو", ""))
        .or_else(|| before("الدين"))
        .or_else(|| before("الله"));
    let parts = <[&str; 2]>::from(word.split_at(cut.unwrap_or(0)));
    parts.into_iter().filter(|part| !part.is_empty()).map(move |part| match part {
        "ابن" => "بن",
        _ => part.strip_prefix(ARTICLE).filter(is_word).unwrap_or(part),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_variants_of_a_script_meet() {
        for (one, other) in [
            ("یوسف کمال", "يوسف كمال"),
            ("أَحْمَـــد", "احمد"),
            ("فاطمة الزهراء", "فاطمه زهرا"),
            ("عبدالرحمن ابن نورالدين", "عبد الرحمن بن نور الدين"),
            ("مصطفى ١٩٢٠", "مصطفي 1920"),
            ("רמב״ם", "רמב\"ם"),
            ("שָׁלוֹם ז׳ק", "שלומ זק"),
            ("黒澤 廣", "黑沢广"),
            ("佐々木", "佐佐木"),
            ("やまだ・しょうこ", "ﾔﾏﾀﾞ ｼｮｳｺ"),
            ("김 민수", "김민수"),
        ] {
            assert_eq!(search_words(one), search_words(other), "{one}");
        }
    }

    #[test]
    fn other_names_stay_apart() {
        for (one, other) in [("حسن", "حسين"), ("カト", "ガト"), ("王", "汪"), ("김", "감")]
        {
            assert_ne!(search_words(one), search_words(other), "{one}");
        }
    }
}
