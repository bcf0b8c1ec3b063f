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
        (year.abs() <= 9999).then_some(Self {
            year,
            unknown_digits: 0,
            month: None,
            day: None,
            uncertain: false,
            approximate: false,
        })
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
