//! Dates in fields that hold nothing else.

use super::bound::{Bound, LAST_YEAR};
use crate::frad::{Date, Years};

const UNKNOWN: [char; 9] = ['.', 'X', 'x', 'u', '?', '-', ' ', '#', '|'];

/// Reads `YYYYMMDD` as UNIMARC and COMARC have it: perhaps cut short, perhaps with blanks or stops
/// for unknown digits. The year is positional, so `19` is `19XX` and the year 19 is `0019`.
pub fn coded_date(digits: &str, before_christ: bool, uncertain: bool) -> Option<Date> {
    let (year, rest) = digits.split_at_checked(4.min(digits.len()))?;
    let known = year.trim_end_matches(UNKNOWN);
    let (leading, unknown_digits) = (number(known)?, 4 - known.len() as u8);
    let year = match (before_christ, unknown_digits) {
        (_, 0) if leading == 0 => return None,
        (false, _) => Date::of_leading_digits(leading, unknown_digits)?,
        (true, 0) => Date::of_year(1 - leading)?,
        // 400 to 499 BC is -0498 to -0399, which no digits with X can say.
        (true, _) => return None,
    };
    let (month, day) = rest.split_at_checked(2.min(rest.len()))?;
    Some(with_month_and_day(year, month, day.trim_end_matches(UNKNOWN))?.doubted(uncertain, false))
}

/// Reads one date of MARC 21's 046, in EDTF or ISO 8601. Both count 1 BC as the year 0, and give a
/// century as two digits. A set or an interval is not one date.
pub fn iso_date(text: &str) -> Option<Date> {
    let text = text.trim();
    let bare = text.trim_end_matches(['?', '~', '%']);
    let doubt = &text[bare.len()..];
    let (sign, bare) = bare.strip_prefix('-').map_or((1, bare), |rest| (-1, rest));
    let mut parts = bare.split('-');
    let (year, month, day) = match (parts.next()?, parts.next(), parts.next(), parts.next()) {
        // "120305" is likelier a day with two digits of its year than a month of 1203.
        (basic, None, ..) if basic.len() == 8 || basic.len() == 6 && basic >= "15" => {
            (basic.get(..4)?, basic.get(4..6)?, basic.get(6..)?)
        }
        (century, None, ..) if century.len() == 2 => (century, "", ""),
        (year, month, day, None) if year.len() == 4 => {
            let two = |part: Option<&str>| part.is_none_or(|part| part.len() == 2);
            (two(month) && two(day)).then_some((year, month.unwrap_or(""), day.unwrap_or("")))?
        }
        _ => return None,
    };
    let known = year.trim_end_matches(['X', 'x', 'u']);
    let leading = number(known).filter(|leading| sign > 0 || *leading > 0)?;
    let year = Date::of_leading_digits(sign * leading, 4 - known.len() as u8)?;
    let date = with_month_and_day(year, month, day)?;
    Some(date.doubted(doubt.contains(['?', '%']), doubt.contains(['~', '%'])))
}

/// The same, or the years of a set or an interval: `[1477,1478]`, `[..1704]`, `1477/1480`.
pub fn iso_bound(text: &str) -> Bound {
    if let Some(date) = iso_date(text) {
        return Bound::Known(date);
    }
    let text = text.trim().trim_start_matches(['[', '{']).trim_end_matches([']', '}']);
    // Two digits are a century only by themselves: "1926/10" is no interval.
    let years = |date: &str| iso_date(date).filter(|_| date.trim().len() >= 4).map(Years::from);
    let member = |member: &str| match member.split_once('/').or_else(|| member.split_once("..")) {
        Some((start, end)) => match [start, end].map(|end| end.trim().trim_matches('.')) {
            ["", end] => Some(Years::until(years(end)?.latest)),
            [start, ""] => Some(Years::since(years(start)?.earliest)),
            [start, end] => Some(years(start)?.with(years(end)?)),
        },
        None => years(member),
    };
    let all = text.split(',').map(member).reduce(|all, next| Some(all?.with(next?)));
    all.flatten().map_or(Bound::Unreadable, Bound::Within)
}

/// Adds as much of the month and day as is known.
fn with_month_and_day(year: Date, month: &str, day: &str) -> Option<Date> {
    if year.year_range().0 > LAST_YEAR {
        return None;
    }
    let is_unknown = |part: &str| {
        let is_partly_known = part.len() <= 2
            && part.ends_with(UNKNOWN)
            && part.chars().all(|c| c.is_ascii_digit() || UNKNOWN.contains(&c));
        part.trim_start_matches('0').is_empty() || is_partly_known
    };
    let two_digits = |part: &str| u8::try_from(number(part).filter(|_| part.len() == 2)?).ok();
    if is_unknown(month) {
        return day.chars().all(|c| c.is_ascii_digit() || UNKNOWN.contains(&c)).then_some(year);
    }
    let date = year.in_month(two_digits(month)?)?;
    if is_unknown(day) { Some(date) } else { date.on_day(two_digits(day)?) }
}

fn number(digits: &str) -> Option<i32> {
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())?
}
