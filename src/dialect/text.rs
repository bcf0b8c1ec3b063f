//! Subfield values as they are published.
//!
//! Readers have already made them one line of NFC, and have turned printed non-sort marks such as
//! `<<` and `>>` into the control characters U+0098 and U+009C.

use iri_string::types::IriStr;
use percent_encoding::percent_encode_byte;
use unicode_normalization::UnicodeNormalization;

/// Words of more than two letters whose full stop belongs to them even at the end of a heading.
const ABBREVIATIONS: &str = "abt arr assn ave bart bros calif capt cent cie col colo comp conn corp \
    dept div esq est etc fils fla gen geo ges govt hon iii ill inc ind inst jno jun kan lib mass mich minn \
    miss mont neb nev okla ont prof publ qld rev sen soc tenn tex theo univ vic viii vii vol wash wis wyo \
    акад проф";

/// Without non-sort marks, direction marks, outer blanks and runs of blanks.
pub fn clean(value: &str) -> String {
    let value = value.trim();
    let plain = |byte: u8| (b' '..=b'~').contains(&byte);
    // A scan without early exit is vectorized.
    if value.bytes().fold(true, |all, byte| all & plain(byte)) && !value.contains("  ") {
        return value.to_owned();
    }
    let mut out = String::with_capacity(value.len());
    let mut dropped = false;
    for c in value.chars() {
        if c.is_ascii_whitespace() {
            if !out.is_empty() && !out.ends_with(' ') {
                out.push(' ');
            }
        } else if is_invisible(c) {
            dropped = true;
        } else {
            out.push(c);
        }
    }
    // A dropped mark may have stood between a letter and its accent.
    if dropped { out.trim().nfc().collect() } else { out }
}

/// The joiners U+200C and U+200D are not here, because Persian and Indic spelling needs them.
fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Without the marks that were typed to join it to its neighbours. A full stop stays, since it may
/// end an abbreviation.
pub fn without_joining_marks(value: &str) -> &str {
    let joins =
        |c: char| c.is_whitespace() || matches!(c, ',' | ';' | ':' | '/' | '=' | '،' | '，');
    value.trim_end_matches(joins).trim_start_matches(|c| c != '/' && joins(c))
}

/// The same, and without a closing full stop unless that ends an initial or an abbreviation.
pub fn without_final_punctuation(value: &str) -> &str {
    let value = without_joining_marks(value);
    let Some(rest) = value.strip_suffix('.') else { return value };
    if ends_in_abbreviation(rest) { value } else { without_joining_marks(rest) }
}

/// The same for the end of a heading, where MARC 21 has a stop only after an abbreviation. Some
/// systems add one all the same, which shows after a number, a bracket or a vowel.
pub fn without_added_stop(value: &str) -> &str {
    let value = without_joining_marks(value);
    let last = value.strip_suffix('.').and_then(|rest| rest.chars().next_back());
    let base = last.and_then(|last| last.to_lowercase().nfd().next());
    match base.filter(|c| c.is_lowercase() && !"aeiouyаеиоуыэюяіαεηιουω".contains(*c))
    {
        Some(_) => value,
        None => without_final_punctuation(value),
    }
}

/// Whether a stop after this text would surely be that of an initial or an abbreviation.
fn ends_in_abbreviation(text: &str) -> bool {
    let word = text.rsplit([' ', '-', '(', ',']).next().unwrap_or(text);
    let letters = word.chars().filter(|c| c.is_alphabetic() && !matches!(c, 'ʹ' | 'ʻ')).count();
    let is_abbreviation = || {
        let word = word.to_lowercase();
        (1..=2).contains(&letters) && !word.contains(|c: char| c.is_ascii_digit())
            || word.contains('.')
            || word.bytes().all(|byte| byte.is_ascii_lowercase() && !b"aeiouyr".contains(&byte))
            || ABBREVIATIONS.split(' ').any(|known| known == word)
    };
    let closes = word.is_empty() || word.ends_with([')', ']', '?', '!', '"']);
    !closes && is_abbreviation()
}

/// Whether the text ends in punctuation that takes the place of `mark`, inside quotation marks or not.
/// An initial's full stop is no substitute for a comma.
pub fn is_punctuated(text: &str, mark: &str) -> bool {
    let text = text.trim_end_matches(['"', '”', '“', '»', '«', '’']);
    // "имп." and "Gotth. Ephr." are abbreviated too, though in no list.
    let is_whole_word = |text: &str| {
        let (before, word) = text.rsplit_once(' ').unwrap_or(("", text));
        !ends_in_abbreviation(text)
            && !before.ends_with('.')
            && !word.starts_with(char::is_lowercase)
    };
    text.ends_with([',', ';', ':', '،', '，'])
        || mark.starts_with('.') && text.ends_with(['.', '?', '!'])
        || mark.starts_with(',') && text.strip_suffix('.').is_some_and(is_whole_word)
}

/// Appends a part of a heading after `mark`, unless punctuation was typed on either side.
pub fn join_part(heading: &mut String, mark: &str, part: &str) {
    if heading.is_empty() || part.is_empty() {
        heading.push_str(part);
        return;
    }
    let typed_after = part.starts_with([',', ';', ':', '،']) || part.starts_with(". ");
    match (is_punctuated(heading, mark), typed_after) {
        (true, true) => {
            heading.extend([" ", part.trim_start_matches([',', ';', ':', '،', '.', ' '])])
        }
        (false, true) => heading.push_str(part),
        (false, false) if !part.starts_with('(') => heading.extend([mark, part]),
        _ => heading.extend([" ", part]),
    }
}

/// A web address as an absolute IRI, without any login and password that it held.
pub fn web_address(value: &str) -> Option<String> {
    let value = clean(value);
    let value = value.as_str();
    let (scheme, rest) = match value.split_once("://") {
        Some((scheme, rest)) => (scheme.to_ascii_lowercase(), rest),
        None if value.starts_with("www.") => ("http".to_owned(), value),
        None => return None,
    };
    let host_end = rest.find(['/', '?', '#']).unwrap_or(rest.len());
    let rest = rest[..host_end].rfind('@').map_or(rest, |at| &rest[at + 1..]);
    let mut address = format!("{scheme}://");
    for c in rest.chars() {
        // Parsers refuse a whole file for one blank of any kind.
        if c.is_whitespace() || "\"<>[\\]^`{|}\u{180e}\u{2060}".contains(c) {
            address.extend(c.encode_utf8(&mut [0; 4]).bytes().map(percent_encode_byte));
        } else {
            address.push(c);
        }
    }
    let is_web = matches!(scheme.as_str(), "http" | "https" | "ftp");
    (is_web && rest.starts_with(char::is_alphanumeric) && IriStr::new(&address).is_ok())
        .then_some(address)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn non_sort_marks_go_and_the_article_stays() {
        assert_eq!(clean(" \u{98}Les \u{9c}Misérables  I "), "Les Misérables I");
        assert_eq!(clean("\u{98}L'\u{9c}Avare \u{9c}"), "L'Avare");
    }

    #[test]
    fn an_initial_keeps_its_stop() {
        assert_eq!(without_joining_marks(", H. E.,"), "H. E.");
    }

    #[test]
    fn only_web_addresses_become_links() {
        assert_eq!(web_address("www.example.org/a b").unwrap(), "http://www.example.org/a%20b");
        assert_eq!(web_address("ftp://me:secret@example.org/@").unwrap(), "ftp://example.org/@");
        assert_eq!(web_address("javascript://alert(1)"), None);
        assert_eq!(web_address("mailto:someone@example.org"), None);
    }

    #[test]
    fn direction_marks_go_and_joiners_stay() {
        assert_eq!(clean("\u{200f}\u{202b}عبد\u{200c}الله\u{202c} \u{200f}"), "عبد\u{200c}الله");
        assert_eq!(clean("e\u{200e}\u{301}"), "é");
    }

    #[test]
    fn a_closing_stop_goes_unless_it_abbreviates() {
        for kept in
            ["Wells, H. G.", "King, M. L., Jr.", "Acme, Inc.", "Acme Ltd.", "U.S.A.", "19.."]
        {
            assert_eq!(without_final_punctuation(kept), kept);
        }
        for bare in ["Twain, Mark", "1835-1910", "Вазов, Иван", "Bor (Serbia)", "Lee, Ann", "1950-"]
        {
            assert_eq!(without_final_punctuation(&format!("{bare}.")), bare);
        }
    }

    #[test]
    fn typed_punctuation_is_not_doubled() {
        let joined = |start: &str, mark, part| {
            let mut heading = start.to_owned();
            join_part(&mut heading, mark, part);
            heading
        };
        assert_eq!(joined("Vazov", ", ", "Ivan"), "Vazov, Ivan");
        assert_eq!(joined("Vazov,", ", ", "Ivan"), "Vazov, Ivan");
        assert_eq!(joined("Vazov", ", ", ", Ivan"), "Vazov, Ivan");
        assert_eq!(joined("Vazov,", ", ", ", Ivan"), "Vazov, Ivan");
        assert_eq!(joined("Wells, H. G.", ", ", "1866-1946"), "Wells, H. G., 1866-1946");
        assert_eq!(joined("Ontario.", ". ", "Office"), "Ontario. Office");
        assert_eq!(joined("Smith, Jo", ", ", "(Poet)"), "Smith, Jo (Poet)");
    }
}
