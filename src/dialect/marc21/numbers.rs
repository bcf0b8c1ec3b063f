//! Which of the numbers that a record cites belong to its own file.
//!
//! A number from another agency's file must never be taken for one of ours: the link would lead to
//! whoever happens to have those digits here.

use crate::frad::RecordId;
use crate::marc::{Field, Record};

const LIBRARY_OF_CONGRESS: &str = "DLC";
const GERMAN_NATIONAL_LIBRARY: &str = "DE-101";
const GND: &str = "DE-588";

/// The agency codes under which this file's numbers are cited.
pub(super) struct OwnFile<'r> {
    agencies: Vec<&'r str>,
    /// The heading repeats the record's number in `$7`, as in the Czech file, so links have theirs there.
    numbers_in_seven: bool,
}

impl<'r> OwnFile<'r> {
    /// These are 003, and any code under which the record itself gives its 001. Systems that
    /// renumber copied records often leave 003 as it was, so the record may also disprove it.
    pub fn of(record: &'r Record, id: &RecordId) -> Self {
        let lccn = record.first("010").and_then(|field| field.get('a'));
        let cited = record.tagged("035").flat_map(|field| field.all('a')).filter_map(prefixed);
        let heading = record.fields().filter(|field| field.tag().as_str().starts_with('1'));
        let numbers_in_seven = (heading.clone().flat_map(|field| field.all('7')))
            .any(|number| RecordId::new(number).as_ref() == Some(id));
        let in_heading = heading.flat_map(|field| field.all('0')).filter_map(prefixed);
        let own_numbers = lccn.map(|lccn| (LIBRARY_OF_CONGRESS, lccn)).into_iter();
        let (same, other): (Vec<_>, Vec<_>) = (own_numbers.chain(cited).chain(in_heading))
            .filter(|(agency, number)| {
                *agency != LIBRARY_OF_CONGRESS
                    || may_be_lccn(number)
                    || number.trim() == id.as_str()
            })
            .partition(|(agency, number)| normalized(agency, number).as_ref() == Some(id));
        let is_disproved = |stated: &&str| other.iter().any(|(agency, _)| agency == stated);
        let stated = record.control("003").map(str::trim).filter(|stated| !is_disproved(stated));
        let agencies = same.into_iter().map(|(agency, _)| agency).chain(stated).collect();
        Self { agencies, numbers_in_seven }
    }

    /// The record that a link's field cites by number. `None` too if it cites several.
    pub fn cited_by(&self, field: Field) -> Option<RecordId> {
        let is_number =
            |value: &&str| self.numbers_in_seven && !value.trim_start().starts_with('(');
        let in_seven = field.all('7').filter(is_number).filter_map(RecordId::new);
        let mut numbers = in_seven.chain(field.all('0').filter_map(|it| self.linked_number(it)));
        numbers.next().filter(|first| numbers.all(|other| other == *first))
    }

    /// Whether a cited number is this file's, as a record number or as the GND's other number.
    pub fn is_own(&self, cited: &str) -> bool {
        let agency = prefixed(cited).or_else(|| in_address(cited)).map(|(agency, _)| agency);
        self.number(cited).is_some()
            || agency == Some(GND) && self.agencies.contains(&GERMAN_NATIONAL_LIBRARY)
    }

    /// The record number that `$0` or 035 cites, if it says that it is of this file.
    pub fn number(&self, cited: &str) -> Option<RecordId> {
        let (agency, number) = prefixed(cited).or_else(|| in_address(cited))?;
        self.number_of(agency, number)
    }

    /// The same for a link, where a bare number is of this file unless it is plainly another's.
    pub fn linked_number(&self, cited: &str) -> Option<RecordId> {
        let cited = cited.trim();
        match cited {
            _ if cited.starts_with('(') || cited.contains([':', '/']) => self.number(cited),
            _ if is_lccn(cited) => self.lccn(cited),
            // Aleph puts a letter of its own there.
            _ => RecordId::new(cited).filter(|_| cited.contains(|c: char| c.is_ascii_digit())),
        }
    }

    /// The record number that an LCCN is, if this file is numbered by them.
    pub fn lccn(&self, number: &str) -> Option<RecordId> {
        self.number_of(LIBRARY_OF_CONGRESS, number)
    }

    fn number_of(&self, agency: &str, number: &str) -> Option<RecordId> {
        let has = |wanted: &str| self.agencies.iter().any(|own| own.eq_ignore_ascii_case(wanted));
        // A GND number is the national library's record number too, unless it has a hyphen.
        let is_own = match agency {
            GND if has(GERMAN_NATIONAL_LIBRARY) => !number.contains('-'),
            _ => has(agency),
        };
        is_own.then(|| normalized(agency, number))?
    }
}

/// Splits `(DLC)n 79071139` into its agency and its number.
pub(super) fn prefixed(cited: &str) -> Option<(&str, &str)> {
    let (agency, number) = cited.trim().strip_prefix('(')?.split_once(')')?;
    Some((agency.trim(), number.trim()))
}

pub(super) fn names_its_file(cited: &str) -> bool {
    prefixed(cited).is_some() || cited.contains("://")
}

/// The LCCNs that running text cites as `(DLC)n 79071139`.
pub(super) fn lccns_in(text: &str) -> impl Iterator<Item = &str> {
    text.split("(DLC)").skip(1).filter_map(|rest| {
        let digits = rest.find(|c: char| c.is_ascii_digit())?;
        let after = rest[digits..].trim_start_matches(|c: char| c.is_ascii_digit());
        Some(rest[..rest.len() - after.len()].trim()).filter(|number| is_lccn(number))
    })
}

fn in_address(address: &str) -> Option<(&'static str, &str)> {
    let (_, rest) = address.trim().split_once("://")?;
    let (folder, number) = rest.rsplit_once('/')?;
    match folder {
        "d-nb.info/gnd" => Some((GND, number)),
        _ if folder.starts_with("id.loc.gov/authorities") => {
            Some((LIBRARY_OF_CONGRESS, number.trim_end_matches(".html")))
        }
        _ => None,
    }
}

/// The Library of Congress also cites its system's own numbers, which have no letters.
pub(super) fn may_be_lccn(number: &str) -> bool {
    number.trim_start().starts_with(char::is_alphabetic)
}

pub(super) fn is_lccn(number: &str) -> bool {
    let digits = number.trim_start_matches(|c: char| c.is_ascii_lowercase());
    let prefix = &number[..number.len() - digits.len()];
    ["n", "nb", "no", "nr", "ns", "sh", "sj", "gf"].contains(&prefix)
        && matches!(digits.trim().len(), 8 | 10)
}

/// An LCCN may have a revision after a slash, and a hyphen in place of its serial's leading zeros.
pub(super) fn normalized(agency: &str, number: &str) -> Option<RecordId> {
    if agency != LIBRARY_OF_CONGRESS {
        return RecordId::new(number);
    }
    let number = number.split('/').next()?.trim();
    match number.split_once('-') {
        Some((start, serial)) => RecordId::new(&format!("{start}{serial:0>6}")),
        None => RecordId::new(number),
    }
}
