//! What a record says about its own character set. It is evidence, and often wrong.

use super::Encoding::{self, *};
use super::iso2022::ESCAPE;
use crate::marc::Record;
use crate::marc::leader::{Leader, unimarc_general_data};

const SHIFT_OUT: u8 = 0x0e;
const SHIFT_IN: u8 = 0x0f;

/// The sets in which catalogues of these languages were kept.
const BY_LANGUAGE: [(&str, &[Encoding]); 8] = [
    (
        "alb bos cze hrv hun pol rum scc scr slo slv srp",
        &[Windows1250, Iso8859_2, Cp852, Marc8, Iso5426],
    ),
    (
        "cat dan dut fin fre ger ice ita nor por spa swe",
        &[Windows1252, Cp850, MacRoman, Marc8, Iso5426],
    ),
    ("bel bul mac rus scc srp ukr", &[Windows1251, Koi8R, Koi8U, Cp866, Iso8859_5]),
    ("gre", &[Windows1253]),
    ("tur", &[Windows1254]),
    ("heb", &[Windows1255]),
    ("ara per", &[Windows1256]),
    ("est lav lit", &[Windows1257]),
];

/// The sets that UNIMARC has a code for and Nomina no decoder.
const WITHOUT_DECODER: [(&str, &str); 7] = [
    ("04", "ISO 5427 (extended Cyrillic)"),
    ("05", "ISO 5428 (Greek)"),
    ("06", "ISO 6438 (African)"),
    ("07", "ISO 10586 (Georgian)"),
    ("08", "ISO 8957 (Hebrew)"),
    ("09", "ISO 8957 (Hebrew)"),
    ("11", "ISO 5426-2 (minor European languages)"),
];

#[derive(Clone, Debug, Default)]
pub struct Declared {
    pub encoding: Option<Encoding>,
    /// UNIMARC's codes for the sets G0 to G3, two characters each.
    sets: String,
    /// The language of cataloguing.
    language: String,
}

impl Declared {
    pub fn by(leader: Option<Leader>, record: &Record) -> Self {
        let subfield = |tag, code| record.first(tag).and_then(|field| field.get(code));
        let Some(general) = unimarc_general_data(record) else {
            let is_marc8 = leader.is_some_and(|leader| leader.declares_marc8(record));
            let language = subfield("040", 'b').or(subfield("100", 'c')).unwrap_or_default();
            let (encoding, language) = (is_marc8.then_some(Marc8), language.to_owned());
            return Self { encoding, sets: String::new(), language };
        };
        // Authority and bibliographic records lay out 100 `$a` differently.
        let (language, sets) = if general.len() < 30 { (9, 13) } else { (22, 26) };
        let encoding = match general.get(sets..sets + 4) {
            Some("0103" | "03  ") => Some(Iso5426),
            Some("0102" | "0199") => Some(Koi8R),
            Some("0179") => Some(Cp866),
            Some("0189") => Some(Windows1251),
            _ => None,
        };
        Self {
            encoding,
            sets: general.chars().skip(sets).take(8).collect(),
            language: general.get(language..language + 3).unwrap_or_default().into(),
        }
    }

    /// Why bytes that are no UTF-8 text cannot be read as the record says. Another set might make
    /// words of them, but not the right ones.
    pub fn refusal(&self, bytes: &[u8]) -> Option<String> {
        let set = |number: usize| self.sets.get(2 * number..2 * number + 2).unwrap_or_default();
        let is_stated = |code: &str| code.bytes().any(|byte| matches!(byte, b'1'..=b'9'));
        let is_utf8 = str::from_utf8(bytes).is_ok();
        let name = if is_utf8 && !bytes.is_ascii() {
            return None;
        } else if has_shifts(bytes) && (1..4).map(set).any(is_stated) {
            "sets that it shifts between (ISO 2022)"
        } else if !is_utf8 {
            WITHOUT_DECODER.iter().find(|row| [set(0), set(1)].contains(&row.0))?.1
        } else {
            return None;
        };
        Some(format!(
            "100 $a declares {name}, which Nomina cannot decode; convert the file to UTF-8, or \
             give its true character set with --encoding"
        ))
    }

    pub fn suits_language(&self, encoding: Encoding) -> bool {
        BY_LANGUAGE.iter().any(|(languages, encodings)| {
            encodings.contains(&encoding) && languages.split(' ').any(|code| code == self.language)
        })
    }
}

/// Whether the bytes have a locking or single shift of ISO 2022.
pub fn has_shifts(bytes: &[u8]) -> bool {
    memchr::memchr2_iter(SHIFT_OUT, ESCAPE, bytes).any(|at| match bytes[at] {
        SHIFT_OUT => bytes[at..].contains(&SHIFT_IN),
        _ => bytes.get(at + 1).is_some_and(|next| b"noNO~}|".contains(next)),
    })
}

/// A set that an XML declaration names and that is none of [`Encoding`].
pub struct OtherSet(pub String);

impl OtherSet {
    pub fn decode(&self, bytes: &[u8]) -> Result<String, String> {
        let set = encoding_rs::Encoding::for_label_no_replacement(self.0.as_bytes());
        let text = set
            .filter(|set| set.is_ascii_compatible())
            .and_then(|set| set.decode_without_bom_handling_and_without_replacement(bytes));
        text.map(Into::into).ok_or_else(|| {
            format!(
                "the file declares the character set {:?}, in which Nomina cannot decode this \
                 record; convert the file to UTF-8, or give its true set with --encoding",
                self.0
            )
        })
    }
}
