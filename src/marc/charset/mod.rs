//! Character sets: their names, their decoders, and how to tell which one a record is in.

mod declared;
mod detect;
mod double_encoding;
mod evidence;
mod iso2022;
mod letters;
mod plausibility;
mod sets;

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

pub(super) use declared::{Declared, OtherSet, has_shifts};
pub(super) use detect::{Decoded, Detector};
pub(super) use double_encoding::{has_remains_of_double_encoding, undo_double_encoding};
pub(super) use evidence::Evidence;
pub(super) use iso2022::reference;

use super::error::{UnknownName, by_name};

pub(super) const NON_SORT_START: char = '\u{98}';
pub(super) const NON_SORT_END: char = '\u{9c}';
/// The two pairs of bytes that are used as non-sort marks.
const NON_SORT_BYTES: [(u8, u8); 2] = [(0x88, 0x89), (0x98, 0x9c)];
const LONGEST_NON_SORT_TEXT: usize = 24;

/// A character set that records come in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Marc8,
    Iso5426,
    Windows1250,
    Windows1251,
    /// Also read for ISO 8859-1.
    Windows1252,
    Windows1253,
    Windows1254,
    Windows1255,
    Windows1256,
    Windows1257,
    Koi8R,
    Koi8U,
    Cp866,
    Iso8859_2,
    Iso8859_5,
    Cp850,
    Cp852,
    MacRoman,
}

impl Encoding {
    pub const ALL: [Self; 21] = [
        Self::Utf8,
        Self::Utf16Le,
        Self::Utf16Be,
        Self::Marc8,
        Self::Iso5426,
        Self::Windows1250,
        Self::Windows1251,
        Self::Windows1252,
        Self::Windows1253,
        Self::Windows1254,
        Self::Windows1255,
        Self::Windows1256,
        Self::Windows1257,
        Self::Koi8R,
        Self::Koi8U,
        Self::Cp866,
        Self::Iso8859_2,
        Self::Iso8859_5,
        Self::Cp850,
        Self::Cp852,
        Self::MacRoman,
    ];

    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Utf8 => &["utf-8", "utf-8-sig", "ascii", "us-ascii"],
            Self::Utf16Le => &["utf-16le", "utf-16"],
            Self::Utf16Be => &["utf-16be"],
            Self::Marc8 => &["marc-8", "ansel"],
            Self::Iso5426 => &["iso-5426"],
            Self::Windows1250 => &["windows-1250", "cp1250", "win1250"],
            Self::Windows1251 => &["windows-1251", "cp1251", "win1251"],
            Self::Windows1252 => &["windows-1252", "cp1252", "iso-8859-1", "latin1"],
            Self::Windows1253 => &["windows-1253", "cp1253"],
            Self::Windows1254 => &["windows-1254", "cp1254", "iso-8859-9"],
            Self::Windows1255 => &["windows-1255", "cp1255"],
            Self::Windows1256 => &["windows-1256", "cp1256"],
            Self::Windows1257 => &["windows-1257", "cp1257"],
            Self::Koi8R => &["koi8-r", "koi8"],
            Self::Koi8U => &["koi8-u"],
            Self::Cp866 => &["cp866", "ibm866", "dos866"],
            Self::Iso8859_2 => &["iso-8859-2", "latin2"],
            Self::Iso8859_5 => &["iso-8859-5"],
            Self::Cp850 => &["cp850", "ibm850"],
            Self::Cp852 => &["cp852", "ibm852"],
            Self::MacRoman => &["macintosh", "mac-roman"],
        }
    }

    fn code_page(self) -> Option<&'static encoding_rs::Encoding> {
        match self {
            Self::Utf8 | Self::Utf16Le | Self::Utf16Be | Self::Marc8 | Self::Iso5426 => None,
            Self::Cp850 | Self::Cp852 => None,
            Self::MacRoman => Some(encoding_rs::MACINTOSH),
            Self::Windows1250 => Some(encoding_rs::WINDOWS_1250),
            Self::Windows1251 => Some(encoding_rs::WINDOWS_1251),
            Self::Windows1252 => Some(encoding_rs::WINDOWS_1252),
            Self::Windows1253 => Some(encoding_rs::WINDOWS_1253),
            Self::Windows1254 => Some(encoding_rs::WINDOWS_1254),
            Self::Windows1255 => Some(encoding_rs::WINDOWS_1255),
            Self::Windows1256 => Some(encoding_rs::WINDOWS_1256),
            Self::Windows1257 => Some(encoding_rs::WINDOWS_1257),
            Self::Koi8R => Some(encoding_rs::KOI8_R),
            Self::Koi8U => Some(encoding_rs::KOI8_U),
            Self::Cp866 => Some(encoding_rs::IBM866),
            Self::Iso8859_2 => Some(encoding_rs::ISO_8859_2),
            Self::Iso8859_5 => Some(encoding_rs::ISO_8859_5),
        }
    }

    pub(super) fn is_utf16(self) -> bool {
        matches!(self, Self::Utf16Le | Self::Utf16Be)
    }

    fn is_unicode(self) -> bool {
        self == Self::Utf8 || self.is_utf16()
    }

    /// The text, or the offset of the first byte that has no meaning. UTF-16 is UTF-8 by now.
    pub(super) fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, usize> {
        match (self, self.code_page()) {
            (_, Some(page)) => decode_code_page(page, bytes).map(Cow::Owned),
            (Self::Cp850, _) => Ok(sets::decode_dos(&sets::CP850, bytes).into()),
            (Self::Cp852, _) => Ok(sets::decode_dos(&sets::CP852, bytes).into()),
            (Self::Marc8, _) => iso2022::decode_marc8(bytes).map(Cow::Owned),
            (Self::Iso5426, _) => iso2022::decode_iso5426(bytes).map(Cow::Owned),
            _ => str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| error.valid_up_to()),
        }
    }

    /// What the XML declaration at the start of a file claims.
    pub(super) fn declared_in_xml(start: &[u8]) -> Option<Result<Self, OtherSet>> {
        let declaration = start.trim_ascii_start().strip_prefix(b"<?xml")?;
        let declaration = str::from_utf8(declaration.split(|byte| *byte == b'>').next()?).ok()?;
        let name = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?.trim();
        let by_other_name = || {
            let page = encoding_rs::Encoding::for_label(name.as_bytes());
            Self::ALL.into_iter().find(|known| page.is_some() && known.code_page() == page)
        };
        let known = name.parse().ok().or_else(by_other_name);
        (!name.is_empty()).then(|| known.ok_or_else(|| OtherSet(name.chars().take(40).collect())))
    }
}

fn decode_code_page(page: &'static encoding_rs::Encoding, bytes: &[u8]) -> Result<String, usize> {
    let mut text = page.decode_without_bom_handling(bytes).0.into_owned();
    // Every byte is one character, and these bytes are letters in the sets that are not Windows's.
    if memchr::memchr2(0x88, 0x98, bytes).is_some() && page.name().starts_with("windows") {
        let mut chars: Vec<char> = text.chars().collect();
        for start in 0..bytes.len() {
            if let Some(end) = non_sort_end(bytes, start) {
                (chars[start], chars[end]) = (NON_SORT_START, NON_SORT_END);
            }
        }
        text = chars.into_iter().collect();
    }
    let is_unassigned = |c| match c {
        '\u{88}' | '\u{89}' | NON_SORT_START | NON_SORT_END => false,
        c => matches!(c, '\u{80}'..='\u{9f}' | char::REPLACEMENT_CHARACTER),
    };
    text.chars().position(is_unassigned).map_or(Ok(text), Err)
}

/// Each stretch of characters outside ASCII, with its offset. Most text is skipped this way.
pub(super) fn non_ascii_runs(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + encoding_rs::Encoding::ascii_valid_up_to(&text.as_bytes()[end..]);
        end = start + text.as_bytes()[start..].iter().take_while(|byte| !byte.is_ascii()).count();
        (start < end).then(|| (start, &text[start..end]))
    })
}

/// Where the non-sort text ends, if a mark at `start` opens it.
fn non_sort_end(bytes: &[u8], start: usize) -> Option<usize> {
    let (_, closing) = NON_SORT_BYTES.into_iter().find(|(opening, _)| bytes[start] == *opening)?;
    let mut text =
        bytes[start..].iter().take(LONGEST_NON_SORT_TEXT).take_while(|byte| **byte >= b' ');
    Some(start + text.position(|byte| *byte == closing)?)
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.names()[0])
    }
}

impl FromStr for Encoding {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        by_name(
            "encoding",
            name,
            Self::ALL.into_iter().map(|encoding| (encoding, encoding.names())),
        )
    }
}
