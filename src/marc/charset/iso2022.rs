//! MARC-8 and ISO 5426, which share their mechanics: escape sequences put a set in either half of
//! the byte range, and a diacritic comes before its letter.

use std::sync::LazyLock;

use unicode_normalization::char::is_combining_mark;

use super::sets::{self, Set};
use super::{NON_SORT_END, NON_SORT_START};

pub const ESCAPE: u8 = 0x1b;
/// A combining mark that MARC-8 nevertheless writes after its letter.
const SUPERSCRIPT_ALEF: char = '\u{670}';

#[derive(Clone, Copy)]
enum Graphic {
    Ascii,
    Single(&'static Set),
    EastAsian,
}

/// The rows of the table, by the code of their first character.
static EAST_ASIAN: LazyLock<Vec<(u32, Vec<char>)>> = LazyLock::new(|| {
    let row = |line: &str| {
        let (code, chars) = line.split_once(' ')?;
        Some((u32::from_str_radix(code, 16).ok()?, chars.chars().collect()))
    };
    include_str!("eacc.txt").lines().filter_map(row).collect()
});

pub fn decode_marc8(bytes: &[u8]) -> Result<String, usize> {
    decode(bytes, &sets::ANSEL, true)
}

pub fn decode_iso5426(bytes: &[u8]) -> Result<String, usize> {
    let text = decode(bytes, &sets::ISO_5426, false)?;
    // One byte opens both double diacritics, and only the right half tells the tilde.
    let with_left_half = |part: &str| match part.rsplit_once('\u{fe20}') {
        Some((before, after)) if after.ends_with('\u{fe23}') => format!("{before}\u{fe22}{after}"),
        _ => part.to_owned(),
    };
    Ok(text.split_inclusive('\u{fe23}').map(with_left_half).collect())
}

fn decode(bytes: &[u8], upper: &'static Set, has_references: bool) -> Result<String, usize> {
    let defaults = [Graphic::Ascii, Graphic::Single(upper)];
    let mut halves = defaults;
    let (mut text, mut diacritics) = (String::with_capacity(bytes.len() + 16), String::new());
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        let rest = &bytes[at..];
        let (c, length) = match (byte, halves[usize::from(byte >> 7)]) {
            (ESCAPE, _) if rest.starts_with(b"\x1bH") => (NON_SORT_START, 2),
            (ESCAPE, _) if rest.starts_with(b"\x1bI") => (NON_SORT_END, 2),
            (ESCAPE, _) => {
                let (half, graphic, length) = designation(&rest[1..]).ok_or(at)?;
                halves[half] = graphic;
                at += 1 + length;
                continue;
            }
            // Locking shifts would turn what follows into other letters.
            (0x0e | 0x0f, _) => return Err(at),
            (..b' ', _) => {
                text.extend(diacritics.drain(..).chain([char::from(byte)]));
                halves = defaults;
                at += 1;
                continue;
            }
            (b' ' | 0x7f, _) => (char::from(byte), 1),
            (0x88 | 0x98, _) => (NON_SORT_START, 1),
            (0x89 | 0x9c, _) => (NON_SORT_END, 1),
            (0x8d, _) if has_references => ('\u{200d}', 1),
            (0x8e, _) if has_references => ('\u{200c}', 1),
            (b'&', _) if has_references && let Some((c, length)) = reference(rest) => {
                text.push(c);
                text.extend(diacritics.drain(..));
                at += length;
                continue;
            }
            (_, Graphic::Ascii) if byte & 0x7f > b' ' => (char::from(byte & 0x7f), 1),
            (_, Graphic::Ascii) => return Err(at),
            (_, Graphic::Single(set)) => (set.get(byte).ok_or(at)?, 1),
            (_, Graphic::EastAsian) => (east_asian(rest).ok_or(at)?, 3),
        };
        if !c.is_ascii() && is_combining_mark(c) && c != SUPERSCRIPT_ALEF {
            diacritics.push(c);
        } else {
            text.push(c);
            if !diacritics.is_empty() {
                text.extend(diacritics.drain(..));
            }
        }
        at += length;
    }
    Ok(text + &diacritics)
}

/// The half, the set and the length of the escape sequence that these bytes complete.
fn designation(bytes: &[u8]) -> Option<(usize, Graphic, usize)> {
    let single = |set| Graphic::Single(set);
    let (half, name) = match bytes {
        [b's', ..] => return Some((0, Graphic::Ascii, 1)),
        [b'g' | b'b' | b'p', ..] => (0, bytes),
        [b'$', b'1', ..] => return Some((0, Graphic::EastAsian, 2)),
        [b'$', b'(' | b',', b'1', ..] => return Some((0, Graphic::EastAsian, 3)),
        [b'$', b')' | b'-', b'1', ..] => return Some((1, Graphic::EastAsian, 3)),
        [b'(' | b',', name @ ..] => (0, name),
        [b')' | b'-', name @ ..] => (1, name),
        _ => return None,
    };
    let name = name.strip_prefix(b"!").unwrap_or(name);
    let graphic = match name.first()? {
        b'B' | b'@' => Graphic::Ascii,
        b'E' => single(&sets::ANSEL),
        b'P' => single(&sets::ISO_5426),
        b'N' => single(&sets::BASIC_CYRILLIC),
        b'Q' => single(&sets::EXTENDED_CYRILLIC),
        b'S' => single(&sets::GREEK),
        b'2' => single(&sets::HEBREW),
        b'3' => single(&sets::BASIC_ARABIC),
        b'4' => single(&sets::EXTENDED_ARABIC),
        b'g' => single(&sets::GREEK_SYMBOLS),
        b'b' => single(&sets::SUBSCRIPTS),
        b'p' => single(&sets::SUPERSCRIPTS),
        _ => return None,
    };
    Some((half, graphic, bytes.len() - name.len() + 1))
}

/// `&#x04D9;`, which is how MARC-8 holds a character that it lacks. One for ASCII may be XML's.
pub fn reference(bytes: &[u8]) -> Option<(char, usize)> {
    let digits = bytes.strip_prefix(b"&#x")?;
    let length = digits.iter().take(6).take_while(|digit| digit.is_ascii_hexdigit()).count();
    let code_point = u32::from_str_radix(str::from_utf8(&digits[..length]).ok()?, 16).ok()?;
    let c = char::from_u32(code_point)
        .filter(|c| !c.is_ascii() && digits.get(length) == Some(&b';'))?;
    Some((c, length + 4))
}

fn east_asian(bytes: &[u8]) -> Option<char> {
    let code = bytes.get(..3)?.iter().try_fold(0, |code, byte| {
        (byte & 0x7f >= b' ').then_some(code << 8 | u32::from(byte & 0x7f))
    })?;
    let (first, chars) =
        &EAST_ASIAN[EAST_ASIAN.partition_point(|(first, _)| *first <= code).checked_sub(1)?];
    chars.get((code - first) as usize).copied().filter(|c| *c != '.')
}
