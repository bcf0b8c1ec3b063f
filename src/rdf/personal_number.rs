//! Numbers that spell out a birthday: `750312`, and national numbers such as the EGN, EMŠO and PESEL.

use crate::frad::{Date, Identifier, Years};

/// What is added to the month for another century, or for a woman.
const MONTH_OFFSETS: [u32; 5] = [0, 20, 40, 50, 70];

/// Replaces each number that begins with a day in the year of birth. `false` if the text has none.
pub(super) fn cut(text: &mut String, years: &[Years], birth: Option<Date>) -> bool {
    let (mut cuts, mut from) = (Vec::new(), 0);
    let digits_end =
        |text: &str, at: usize| at + text[at..].bytes().take_while(u8::is_ascii_digit).count();
    while let Some(start) = text[from..].find(|c: char| c.is_ascii_digit()).map(|at| from + at) {
        from = digits_end(text, start);
        let is_word = !text[..start].ends_with(['/', '=', '-']);
        if is_word && spells_birthday(&text[start..from], years, birth) {
            // The Czech and Nordic numbers go on after a sign.
            if from - start == 6 && text[from..].starts_with(['/', '-']) {
                from =
                    Some(digits_end(text, from + 1)).filter(|end| *end > from + 1).unwrap_or(from);
            }
            cuts.push(start..from);
        }
    }
    cuts.iter().rev().for_each(|place| text.replace_range(place.clone(), "…"));
    !cuts.is_empty()
}

/// Whether an identifier gives a birthday away. By the year alone, one number in a few hundred would
/// seem to, so without the name of a national number it must have the very day.
pub(super) fn is_one(identifier: &Identifier, years: &[Years], birth: Option<Date>) -> bool {
    let is_national = |scheme: &str| {
        let mut names = include_str!("personal_numbers.txt").lines().skip(1);
        names.any(|name| lower_case(name).eq(lower_case(scheme)))
    };
    let has_the_day = || {
        let digits = identifier.value.replace([' ', '-', '/'], "");
        digits.len() >= 10
            && digits.bytes().all(|byte| byte.is_ascii_digit())
            && spells_birthday(&digits, years, birth)
    };
    identifier.scheme.as_deref().is_some_and(is_national)
        || (birth.is_some_and(|birth| birth.day().is_some()) && has_the_day())
}

fn lower_case(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_lowercase)
}

fn spells_birthday(digits: &str, years: &[Years], birth: Option<Date>) -> bool {
    let number = |from: usize, to: usize| digits[from..to].parse::<u32>().unwrap_or(0);
    let is_birthday = |(year, modulus): (u32, u32), month: u32, day: u32| {
        let fits = |known: Option<u8>, found, last| {
            known.map_or((1..=last).contains(&found), |known| u32::from(known) == found)
        };
        years
            .iter()
            .any(|own| own.earliest == own.latest && own.earliest.unsigned_abs() % modulus == year)
            && fits(birth.and_then(|birth| birth.month()), month, 12)
            && fits(birth.and_then(|birth| birth.day()), day, 31)
    };
    let year_first = || {
        let mut months =
            MONTH_OFFSETS.iter().filter_map(|offset| number(2, 4).checked_sub(*offset));
        months.any(|month| is_birthday((number(0, 2), 100), month, number(4, 6)))
    };
    match digits.len() {
        6 | 10 | 11 => year_first() || is_birthday((number(4, 6), 100), number(2, 4), number(0, 2)),
        13 => is_birthday((number(4, 7), 1000), number(2, 4), number(0, 2)),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn without_numbers(text: &str, birth: &str) -> String {
        let (mut text, birth) = (text.to_owned(), Date::from_edtf(birth));
        cut(&mut text, &Vec::from_iter(birth.map(Years::from)), birth);
        text
    }

    #[test]
    fn a_number_that_holds_the_birthday_goes_whole() {
        for number in
            ["750312", "120375", "7503121234", "1203975500123", "755312/1234", "120375-1234"]
        {
            for birth in ["1975", "1975-03-12"] {
                assert_eq!(without_numbers(&format!("Form ({number})"), birth), "Form (…)");
            }
        }
        assert_eq!(without_numbers("ЕГН 0143121234", "2001"), "ЕГН …");
    }

    #[test]
    fn other_numbers_stay() {
        for text in ["ISBN 9789540912345", "no. 750412", "760312", "https://example.org/750312"] {
            assert_eq!(without_numbers(text, "1975-03-12"), text);
        }
        assert_eq!(without_numbers("751399", "1975"), "751399");
    }
}
