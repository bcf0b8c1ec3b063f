//! What a record says about its own character set. It is evidence, and often wrong.

use super::Encoding::{self, *};
use crate::marc::Record;
use crate::marc::leader::{Leader, unimarc_general_data};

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

#[derive(Clone, Debug, Default)]
pub struct Declared {
    pub encoding: Option<Encoding>,
    /// The language of cataloguing.
    language: String,
}

impl Declared {
    pub fn by(leader: Option<Leader>, record: &Record) -> Self {
        let subfield = |tag, code| record.first(tag).and_then(|field| field.get(code));
        let Some(general) = unimarc_general_data(record) else {
            let is_marc8 = leader.is_some_and(|leader| leader.declares_marc8(record));
            let language = subfield("040", 'b').or(subfield("100", 'c')).unwrap_or_default();
            return Self { encoding: is_marc8.then_some(Marc8), language: language.to_owned() };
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
        Self { encoding, language: general.get(language..language + 3).unwrap_or_default().into() }
    }

    pub fn suits_language(&self, encoding: Encoding) -> bool {
        BY_LANGUAGE.iter().any(|(languages, encodings)| {
            encodings.contains(&encoding) && languages.split(' ').any(|code| code == self.language)
        })
    }
}
