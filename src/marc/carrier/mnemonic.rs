//! Names in braces: escapes such as `{dollar}`, and MARCMaker's names for the bytes of MARC-8.

use std::borrow::Cow;

use crate::marc::builder::Builder;
use crate::marc::{Encoding, Tag};

const LONGEST_NAME: usize = 10;

const ESCAPES: [(&str, char); 8] = [
    ("dollar", '$'),
    ("bsol", '\\'),
    ("lcub", '{'),
    ("rcub", '}'),
    ("num", '#'),
    ("blank", ' '),
    ("Dagger", '‡'),
    ("click", 'ǂ'),
];

#[rustfmt::skip]
const MARC8: &[(&str, u8)] = &[
    ("esc", 0x1b), ("joiner", 0x8d), ("nonjoin", 0x8e), ("Lstrok", 0xa1), ("Ostrok", 0xa2),
    ("Oslash", 0xa2), ("Dstrok", 0xa3), ("THORN", 0xa4), ("AElig", 0xa5), ("OElig", 0xa6),
    ("softsign", 0xa7), ("middot", 0xa8), ("flat", 0xa9), ("reg", 0xaa), ("plusmn", 0xab),
    ("Ohorn", 0xac), ("Uhorn", 0xad), ("mlrhring", 0xae), ("mllhring", 0xb0), ("lstrok", 0xb1),
    ("ostrok", 0xb2), ("oslash", 0xb2), ("dstrok", 0xb3), ("thorn", 0xb4), ("aelig", 0xb5),
    ("oelig", 0xb6), ("hardsign", 0xb7), ("inodot", 0xb8), ("pound", 0xb9), ("eth", 0xba),
    ("ohorn", 0xbc), ("uhorn", 0xbd), ("deg", 0xc0), ("scriptl", 0xc1), ("phono", 0xc2),
    ("copy", 0xc3), ("sharp", 0xc4), ("iquest", 0xc5), ("iexcl", 0xc6), ("szlig", 0xc7),
    ("eszett", 0xc7), ("euro", 0xc8), ("hooka", 0xe0), ("grave", 0xe1), ("acute", 0xe2),
    ("circ", 0xe3), ("tilde", 0xe4), ("macr", 0xe5), ("breve", 0xe6), ("dot", 0xe7),
    ("uml", 0xe8), ("diaer", 0xe8), ("caron", 0xe9), ("ring", 0xea), ("llig", 0xeb),
    ("rlig", 0xec), ("rcommaa", 0xed), ("dblac", 0xee), ("candra", 0xef), ("cedil", 0xf0),
    ("ogon", 0xf1), ("dotb", 0xf2), ("dbldotb", 0xf3), ("ringb", 0xf4), ("dblunder", 0xf5),
    ("under", 0xf6), ("commab", 0xf7), ("rcedil", 0xf8), ("breveb", 0xf9), ("ldbltil", 0xfa),
    ("rdbltil", 0xfb), ("commaa", 0xfe),
];
const FIRST_DIACRITIC: u8 = 0xe0;

/// Splits text into what is plain and the names in braces: `(plain, Some(name))`, and last `(plain, None)`.
fn pieces(mut text: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    std::iter::from_fn(move || {
        let found = text.match_indices('{').find_map(|(at, _)| Some((at, name_at(&text[at..])?)));
        let (plain, name) = found.map_or((text, None), |(at, name)| (&text[..at], Some(name)));
        let is_left = !text.is_empty();
        text = &text[plain.len() + name.map_or(0, |name| name.len() + 2)..];
        is_left.then_some((plain, name))
    })
}

fn name_at(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('{')?;
    let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'+';
    let length = inside.bytes().take(LONGEST_NAME).take_while(is_name).count();
    (length > 0 && inside[length..].starts_with('}')).then(|| &inside[..length])
}

fn escaped(name: &str) -> Option<char> {
    ESCAPES.iter().find(|(known, _)| *known == name).map(|(_, c)| *c)
}

/// Resolves the escapes, and leaves any other braces.
pub fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('{') {
        return text.into();
    }
    let mut out = String::with_capacity(text.len());
    for (plain, name) in pieces(text) {
        out.push_str(plain);
        match (name, name.and_then(escaped)) {
            (_, Some(c)) => out.push(c),
            (Some(name), None) => out.extend(["{", name, "}"]),
            (None, None) => {}
        }
    }
    out.into()
}

/// Resolves the escapes and the names of characters.
pub fn expand<'a>(tag: Tag, text: &'a str, builder: &mut Builder) -> Cow<'a, str> {
    if !text.contains('{')
        || pieces(text).all(|(_, name)| name.is_none_or(|n| escaped(n).is_some()))
    {
        return unescape(text);
    }
    // Diacritics come before their letter and `{esc}` changes the set, so the whole is read as MARC-8.
    let mut bytes = Vec::with_capacity(text.len());
    for (plain, name) in pieces(text) {
        plain.chars().for_each(|c| push_char(c, &mut bytes));
        if let Some(name) = name.filter(|name| push_named(name, &mut bytes).is_none()) {
            builder.warn(format!(
                "field {tag}: {{{name}}} names no known character, and stays as it is"
            ));
            bytes.extend(format!("{{{name}}}").bytes());
        }
    }
    match Encoding::Marc8.decode(&bytes) {
        Ok(decoded) => decoded.into_owned().into(),
        Err(_) => {
            builder.reject(format!("field {tag}: the names in braces do not spell valid MARC-8"));
            text.into()
        }
    }
}

fn push_char(c: char, bytes: &mut Vec<u8>) {
    match u8::try_from(c).ok().filter(u8::is_ascii) {
        Some(byte) => bytes.push(byte),
        None => bytes.extend(format!("&#x{:04X};", u32::from(c)).bytes()),
    }
}

fn push_named(name: &str, bytes: &mut Vec<u8>) -> Option<()> {
    let byte_of =
        |name: &str| MARC8.iter().find(|(known, _)| *known == name).map(|(_, byte)| *byte);
    let code_point = || char::from_u32(u32::from_str_radix(name.strip_prefix("U+")?, 16).ok()?);
    let hexadecimal =
        || u8::from_str_radix(name, 16).ok().filter(|byte| name.len() == 2 && *byte > 0x7f);
    if let Some(c) = escaped(name).or_else(code_point) {
        push_char(c, bytes);
    } else if let Some(byte) = byte_of(name).or_else(hexadecimal) {
        bytes.push(byte);
    } else {
        // A letter with its diacritic, as in `{eacute}`.
        let diacritic = byte_of(&name[1..]).filter(|byte| *byte >= FIRST_DIACRITIC)?;
        bytes.extend([diacritic, name.as_bytes()[0]]);
    }
    Some(())
}

/// Escapes `signs`, and any brace that would be read as the start of a name.
pub fn escape(text: &str, signs: &[char]) -> String {
    let mut out = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let is_special = signs.contains(&c) || name_at(&text[at..]).is_some();
        match ESCAPES.iter().find(|(_, known)| is_special && *known == c) {
            Some((name, _)) => out.extend(["{", name, "}"]),
            None => out.push(if matches!(c, '\n' | '\r') { ' ' } else { c }),
        }
    }
    out
}

/// Also escapes a space at either end, which a reader would take for layout.
pub fn escape_with_edges(text: &str, signs: &[char]) -> String {
    let mut out = escape(text, signs);
    if out.starts_with(' ') {
        out.replace_range(..1, "{blank}");
    }
    if out.ends_with(' ') {
        out.replace_range(out.len() - 1.., "{blank}");
    }
    out
}
