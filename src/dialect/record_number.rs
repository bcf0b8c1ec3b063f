//! Record numbers as the UNIMARC family writes them.

use crate::frad::RecordId;

/// A record's number as links cite it. The BnF's links have 8 digits of a longer 001. A volume or
/// part shares those with its whole and differs in the next six, so it keeps all of its number.
pub fn record_id(number: &str) -> Option<RecordId> {
    let is_whole = |rest: &&str| rest.get(8..14).is_none_or(|part| part == "000000");
    let rest = number.trim().strip_prefix("FRBNF").filter(is_whole);
    let digits = rest.and_then(|rest| rest.get(..8));
    RecordId::new(digits.filter(|d| d.bytes().all(|b| b.is_ascii_digit())).unwrap_or(number))
}

/// The numbers in COMARC's 001 `$x`. COMARC/B puts `f` before the whole that takes over from a part,
/// `s` before the parts that take over from a whole, and `sons` or nines for parts left unnamed.
pub fn numbers_in(list: &str) -> impl Iterator<Item = RecordId> {
    let numbers = list.split([',', ';', ' ']).map(|number| {
        let number = number.trim_matches(['<', '>', '.']);
        let bare = number.strip_prefix(['f', 's', 'F', 'S']);
        bare.filter(|bare| bare.bytes().all(|byte| byte.is_ascii_digit())).unwrap_or(number)
    });
    let is_number =
        |number: &&str| number.contains(|c: char| c.is_ascii_digit()) && *number != "999999999";
    numbers.filter(is_number).filter_map(record_id)
}
