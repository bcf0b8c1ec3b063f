//! How the numbers of each scheme are spelled, and their check characters.

use strum::{EnumString, VariantNames};

/// A family of numbers that share a canonical spelling and a check character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, EnumString, VariantNames)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub(super) enum Check {
    #[default]
    None,
    Isni,
    Orcid,
    Gnd,
    Idref,
    Bnf,
    Ror,
    Lccn,
    Isbn,
    Issn,
}

const ARK_ALPHABET: &str = "0123456789bcdfghjkmnpqrstvwxz";
const CROCKFORD_ALPHABET: &str = "0123456789abcdefghjkmnpqrstvwxyz";

impl Check {
    /// The canonical spelling of what may be a number of this family.
    pub(super) fn spell(self, number: &str) -> String {
        match self {
            Self::None => number.to_owned(),
            Self::Isni | Self::Idref => compact(number).replace('-', ""),
            Self::Orcid | Self::Issn => in_fours(&compact(number).replace('-', "")),
            Self::Gnd => compact(number),
            Self::Ror => compact(number).to_ascii_lowercase(),
            Self::Bnf => ark_name(&compact(number).to_ascii_lowercase()),
            Self::Lccn => lccn(&compact(number).to_ascii_lowercase()),
            Self::Isbn => isbn(number),
        }
    }

    /// Whether a canonical number ends in the right check character.
    pub(super) fn holds(self, number: &str) -> bool {
        let plain = number.replace('-', "");
        let Some((body, last)) = plain.split_at_checked(plain.len().saturating_sub(1)) else {
            return false;
        };
        let digits = || body.chars().filter_map(|c| c.to_digit(10));
        let weighted =
            || digits().rev().zip(2..).map(|(digit, weight)| digit * weight).sum::<u32>();
        let expected = match self {
            Self::None | Self::Lccn => return true,
            Self::Bnf => return last.starts_with(ark_check(body)),
            Self::Ror => return ror_holds(number),
            Self::Isni | Self::Orcid => (12 - digits().fold(0, |t, d| (t + d) * 2 % 11)) % 11,
            Self::Gnd if number.contains('-') => weighted() % 11,
            Self::Isbn if body.len() == 12 => {
                let sum: u32 = digits().zip([1, 3].iter().cycle()).map(|(d, w)| d * w).sum();
                (10 - sum % 10) % 10
            }
            Self::Gnd | Self::Idref | Self::Isbn | Self::Issn => (11 - weighted() % 11) % 11,
        };
        last.starts_with(char::from_digit(expected, 10).unwrap_or('X'))
    }
}

/// In capitals, without blanks, and with the dashes and the Cyrillic X of other keyboards as ASCII.
fn compact(number: &str) -> String {
    let ascii = |c: char| match c {
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        'Х' | 'х' => 'X',
        other => other.to_ascii_uppercase(),
    };
    number.chars().filter(|c| !c.is_whitespace()).map(ascii).collect()
}

fn in_fours(number: &str) -> String {
    let mut grouped = String::with_capacity(number.len() + 3);
    for (index, c) in number.chars().enumerate() {
        if index > 0 && index % 4 == 0 {
            grouped.push('-');
        }
        grouped.push(c);
    }
    grouped
}

/// The end of a BnF ARK, from itself or from the record number, whose check character differs.
fn ark_name(number: &str) -> String {
    let digits = match number.strip_prefix("frbnf") {
        Some(record) if record.len() <= 9 => record.get(..8).unwrap_or(record),
        _ => number.strip_prefix("cb").unwrap_or(number),
    };
    if digits.len() == 8 { format!("{digits}{}", ark_check(digits)) } else { digits.to_owned() }
}

fn ark_check(digits: &str) -> char {
    let values = "cb".chars().chain(digits.chars()).map(|c| ARK_ALPHABET.find(c).unwrap_or(0));
    let sum: usize = values.zip(1..).map(|(value, position)| value * position).sum();
    char::from(ARK_ALPHABET.as_bytes()[sum % ARK_ALPHABET.len()])
}

fn ror_holds(number: &str) -> bool {
    let (Some(body), Some(check)) = (number.get(1..7), number.get(7..)) else { return false };
    let value = body.chars().try_fold(0, |n, c| Some(n * 32 + CROCKFORD_ALPHABET.find(c)? as u64));
    value.is_some_and(|value| check.parse() == Ok(98 - value * 100 % 97))
}

/// Drops a revision suffix, and pads the serial number of the printed form `n79-3362`.
fn lccn(number: &str) -> String {
    let number = number.split('/').next().unwrap_or(number);
    match number.split_once('-') {
        Some((year, serial)) => format!("{year}{serial:0>6}"),
        None => number.to_owned(),
    }
}

/// Drops hyphens and a qualifier such as `(pbk.)`.
fn isbn(number: &str) -> String {
    let mut digits = String::with_capacity(13);
    for word in number.split(['(', ':', ';', ',', '[', '.']).take(1).flat_map(str::split_whitespace)
    {
        let word = compact(word).replace('-', "");
        let complete = digits.len() == 13 || (digits.len() == 10 && !digits.starts_with("97"));
        if complete || !word.chars().all(|c| c.is_ascii_digit() || c == 'X') {
            break;
        }
        digits.push_str(&word);
    }
    digits
}
