//! The addresses of other files' records, from the numbers by which `$0` cites them.

use super::numbers::{self, prefixed};
use crate::dialect::text;

/// An agency's code, how its numbers begin, and the address that they are added to.
const FILES: &[(&str, &str, &str)] = &[
    ("DLC", "sh", "http://id.loc.gov/authorities/subjects/sh"),
    ("DLC", "sj", "http://id.loc.gov/authorities/childrensSubjects/sj"),
    ("DLC", "gf", "http://id.loc.gov/authorities/genreForms/gf"),
    ("DLC", "n", "http://id.loc.gov/authorities/names/n"),
    ("DE-588", "", "https://d-nb.info/gnd/"),
    ("DNLM", "D", "http://id.nlm.nih.gov/mesh/D"),
    ("OCoLC", "fst", "http://id.worldcat.org/fast/"),
];

/// `None` for a number whose file has no known address.
pub(super) fn address_of(cited: &str) -> Option<String> {
    let (agency, number) = match prefixed(cited) {
        Some((_, address)) if address.contains("://") => return text::web_address(address),
        Some(both) => both,
        None if numbers::is_lccn(cited.trim()) => ("DLC", cited.trim()),
        None => return text::web_address(cited),
    };
    let number = numbers::normalized(agency, number)?;
    let is_sound = number.as_str().bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
        && (agency != "DLC" || numbers::is_lccn(number.as_str()));
    FILES.iter().filter(|file| is_sound && file.0 == agency).find_map(|(_, start, address)| {
        let rest = number.as_str().strip_prefix(start)?;
        // FAST's numbers are padded only in MARC.
        Some([*address, if *start == "fst" { rest.trim_start_matches('0') } else { rest }].concat())
    })
}
