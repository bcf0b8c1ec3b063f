//! Dates that keep their doubt, written in the Extended Date/Time Format (EDTF).

use std::fmt;

/// A year, month or day that may be uncertain, approximate or known only in part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    /// Astronomical: 1 BC is 0. Unknown digits are zero.
    year: i32,
    /// How many of the year's last digits are unknown: 2 in `19XX`.
    unknown_digits: u8,
    month: Option<u8>,
    day: Option<u8>,
    uncertain: bool,
    approximate: bool,
}

impl Date {
    /// An astronomical year of at most four digits.
    pub fn of_year(year: i32) -> Option<Self> {
        (year.unsigned_abs() <= 9999).then_some(Self {
            year,
            unknown_digits: 0,
            month: None,
            day: None,
            uncertain: false,
            approximate: false,
        })
    }

    /// The day in UTC.
    pub(crate) fn today() -> Self {
        let now = jiff::Timestamp::now().to_zoned_datetime(jiff::tz::TimeZone::UTC);
        Self {
            year: now.year().into(),
            unknown_digits: 0,
            month: u8::try_from(now.month()).ok(),
            day: u8::try_from(now.day()).ok(),
            uncertain: false,
            approximate: false,
        }
    }

    /// The years that begin with these digits: `(19, 2)` is `19XX`, and `(-4, 2)` is `-04XX`.
    pub fn of_leading_digits(leading: i32, unknown_digits: u8) -> Option<Self> {
        let scale = [1, 10, 100, 1000].get(usize::from(unknown_digits))?;
        Some(Self { unknown_digits, ..Self::of_year(leading.checked_mul(*scale)?)? })
    }

    /// Reads what `Display` writes: `1850-07-09`, `1970?`, `19XX`, `-0426`.
    pub fn from_edtf(text: &str) -> Option<Self> {
        let bare = text.strip_suffix(['?', '~', '%']).unwrap_or(text);
        let (sign, unsigned) = bare.strip_prefix('-').map_or((1, bare), |rest| (-1, rest));
        let is_number = |digits: &&str| digits.bytes().all(|byte| byte.is_ascii_digit());
        let mut parts = unsigned.split('-');
        let known = parts.next().filter(|year| year.len() == 4)?.trim_end_matches('X');
        let leading: i32 = Some(known).filter(is_number)?.parse().ok()?;
        if sign < 0 && leading == 0 {
            return None;
        }
        let mut date = Self::of_leading_digits(sign * leading, 4 - known.len() as u8)?;
        let two_digits =
            |part: &str| Some(part).filter(|p| p.len() == 2 && is_number(p))?.parse().ok();
        if let Some(month) = parts.next() {
            date = date.in_month(two_digits(month)?)?;
        }
        if let Some(day) = parts.next() {
            date = date.on_day(two_digits(day)?)?;
        }
        let date = date.doubted(text.ends_with(['?', '%']), text.ends_with(['~', '%']));
        parts.next().is_none().then_some(date)
    }

    /// A month of this year.
    pub fn in_month(self, month: u8) -> Option<Self> {
        (1..=12).contains(&month).then_some(Self { month: Some(month), day: None, ..self })
    }

    /// A day of this month, if the month has it. EDTF counts by the Gregorian calendar.
    pub fn on_day(self, day: u8) -> Option<Self> {
        let is_leap = |year: i32| year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let last = match self.month? {
            2 if self.year().is_none_or(is_leap) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        (1..=last).contains(&day).then_some(Self { day: Some(day), ..self })
    }

    /// The same date with this doubt added to any that it has.
    pub fn doubted(self, uncertain: bool, approximate: bool) -> Self {
        let (uncertain, approximate) = (self.uncertain | uncertain, self.approximate | approximate);
        Self { uncertain, approximate, ..self }
    }

    /// Whether the date is uncertain or approximate.
    pub fn is_doubtful(&self) -> bool {
        self.uncertain || self.approximate
    }

    /// Whether the digits of both dates allow the same year.
    pub fn shares_a_year_with(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.year_range(), other.year_range());
        ours.0 <= theirs.1 && theirs.0 <= ours.1
    }

    /// Whether this is the earlier date, as far as both are known.
    pub(crate) fn precedes(&self, other: &Self) -> bool {
        let is_less = |ours: Option<u8>, theirs| ours.zip(theirs).is_some_and(|(a, b)| a < b);
        let in_one_year = self.year().is_some() && self.year() == other.year();
        self.year_range().1 < other.year_range().0
            || in_one_year && is_less(self.month, other.month)
            || in_one_year && self.month == other.month && is_less(self.day, other.day)
    }

    /// Whether it is the more exact. A doubt about the same digits is more to know, too.
    pub(crate) fn says_more_than(&self, other: &Self) -> bool {
        let precision = |date: &Self| {
            (4 - date.unknown_digits, date.month.is_some(), date.day.is_some(), date.is_doubtful())
        };
        precision(self) > precision(other)
    }

    /// The year, unless some of its digits are unknown.
    pub fn year(&self) -> Option<i32> {
        (self.unknown_digits == 0).then_some(self.year)
    }

    /// The first and last year that the digits allow.
    pub fn year_range(&self) -> (i32, i32) {
        let span = 10_i32.pow(self.unknown_digits.into()) - 1;
        if self.year < 0 { (self.year - span, self.year) } else { (self.year, self.year + span) }
    }

    pub fn month(&self) -> Option<u8> {
        self.month
    }

    pub fn day(&self) -> Option<u8> {
        self.day
    }

    /// The same date without its month and day.
    pub fn year_only(self) -> Self {
        Self { month: None, day: None, ..self }
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = format!("{:04}", self.year.abs());
        let known = 4 - usize::from(self.unknown_digits);
        write!(f, "{}{:X<4}", if self.year < 0 { "-" } else { "" }, &digits[..known])?;
        for part in [self.month, self.day].into_iter().flatten() {
            write!(f, "-{part:02}")?;
        }
        f.write_str(match (self.uncertain, self.approximate) {
            (true, true) => "%",
            (true, false) => "?",
            (false, true) => "~",
            (false, false) => "",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edtf_is_written_as_it_was_read() {
        for text in
            ["1850-07-09", "1970?", "19XX", "-0426", "0000", "-04XX", "1500~", "2000-02-29%"]
        {
            assert_eq!(Date::from_edtf(text).unwrap().to_string(), text);
        }
    }

    #[test]
    fn impossible_dates_are_refused() {
        let days = ["1955-02-29", "1900-02-29", "1955-04-31", "1955-13", "1955-00", "1955-1-1"];
        let years =
            ["", "955", "XXXX", "1X55", "+955", "-0000", "19555", "1955-01-01-01", "1955??"];
        for text in days.into_iter().chain(years) {
            assert_eq!(Date::from_edtf(text), None, "{text}");
        }
    }

    #[test]
    fn unknown_digits_give_a_range_and_no_year() {
        let century = Date::from_edtf("19XX").unwrap();
        assert_eq!((century.year(), century.year_range()), (None, (1900, 1999)));
        assert_eq!(Date::from_edtf("-04XX").unwrap().year_range(), (-499, -400));
        assert!(century.shares_a_year_with(&Date::of_year(1999).unwrap()));
        assert!(!century.shares_a_year_with(&Date::of_year(2000).unwrap()));
    }
}
