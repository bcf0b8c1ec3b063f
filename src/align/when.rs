//! Dates as other people's tables and labels write them, and how two of them compare.
//!
//! Words are left to the reader of the records' dates. Only the forms of spreadsheets and query
//! results are read here.

use std::fmt;
use std::sync::LazyLock;

use regex::Regex;
use serde::{Deserialize, Serialize};

use crate::dialect::{Bound, Span, iso_bound};
use crate::frad::{Date, Words};

/// How far a date marked `ca.` or `?` may be from the truth.
const DOUBT_YEARS: i32 = 5;
/// Catalogues often differ by this much about one person.
const SLIP_YEARS: i32 = 2;
/// No date has a year beyond this, so a span that reaches it is open.
const LAST_YEAR: i32 = 9999;

/// A date, as the years that it may fall in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct When {
    pub earliest: i32,
    pub latest: i32,
    month: Option<u8>,
    day: Option<u8>,
    /// The day and the month may be the other way round, as in `3/4/1850`.
    ambiguous: bool,
    doubtful: bool,
}

/// What two dates say about being one date, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Accord {
    SameDay,
    SameYear,
    /// Too vague to agree or to conflict.
    Possible,
    /// In conflict, but by no more than a slip.
    Near,
    Far,
}

impl Accord {
    pub fn is_conflict(self) -> bool {
        self >= Self::Near
    }
}

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the pattern is valid")
}

impl From<Date> for When {
    fn from(date: Date) -> Self {
        let (earliest, latest) = date.year_range();
        let years = Self { doubtful: date.is_doubtful(), ..Self::between(earliest, latest) };
        years.on(date.month(), date.day())
    }
}

impl When {
    pub fn between(earliest: i32, latest: i32) -> Self {
        Self { earliest, latest, month: None, day: None, ambiguous: false, doubtful: false }
    }

    pub fn on(self, month: Option<u8>, day: Option<u8>) -> Self {
        // Systems that must store a whole date write a bare year as the first of January.
        let is_padded = (month, day) == (Some(1), Some(1));
        let month = month.filter(|month| (1..=12).contains(month) && !is_padded);
        Self { month, day: month.and(day).filter(|day| (1..=31).contains(day)), ..self }
    }

    pub fn doubted(self) -> Self {
        Self { doubtful: true, ..self }
    }

    /// The date cut to one of Wikidata's precisions: 11 is a day, 10 a month and 9 a year.
    pub fn to_precision(self, precision: u64) -> Option<Self> {
        let around = |years: i32| Self::between(self.earliest - years, self.latest + years);
        Some(match precision {
            11.. => self,
            10 => Self { day: None, ..self },
            9 => self.on(None, None),
            8 => around(9),
            7 => around(99),
            _ => return None,
        })
    }

    /// What can be trusted of a date of Wikidata's whose precision was left behind. A month is
    /// written as its first day, and a decade or a century as its first or last year.
    pub fn without_precision(self) -> Self {
        match (self.month, self.day) {
            (None, _) if self.earliest % 100 == 0 || self.earliest % 100 == 1 => {
                self.to_precision(7).unwrap_or(self)
            }
            (None, _) if self.earliest % 10 == 0 => Self { latest: self.latest + 9, ..self },
            (_, Some(1)) => Self { day: None, ..self },
            _ => self,
        }
    }

    /// Reads EDTF, ISO 8601, `31.12.1850`, `12/31/1850`, `31-Dec-1850`, `ca. 1850` and the like.
    pub fn read(text: &str) -> Option<Self> {
        static NAMED_MONTH: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"^([0-9]{1,2})[-/](\p{L}+\.?)[-/]([0-9]{3,4})$"));
        static YEAR: LazyLock<Regex> = LazyLock::new(|| pattern(r"\b[0-9]{4}\b"));

        let text = text.trim();
        if text.contains("://") || !text.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        if let Ok(year) = text.strip_suffix(".0").unwrap_or(text).parse::<i32>() {
            // 0 is a gap and 9999 "not yet", two digits may be a year cut short, and more a day.
            return match year {
                -9999..=-1 | 100..=2100 => Some(Self::between(year, year)),
                10_000_000.. => Self::of(iso_bound(text)),
                _ => None,
            };
        }
        if let Some(when) = Self::in_figures(text).or_else(|| Self::of(iso_bound(text))) {
            return Some(when);
        }
        let span = Span::read(&NAMED_MONTH.replace(text, "$1 $2 $3"), Words::default());
        match (Self::of(span.start), Self::of(span.end)) {
            _ if span.active || span.is_of_another_calendar => None,
            (Some(start), Some(end)) if !span.lone => {
                Some(Self::between(start.earliest, end.latest).doubted())
            }
            // What is understood in part confirms nothing, and still tells one century from another.
            (None, None) => {
                YEAR.find(text).and_then(|year| Self::read(year.as_str())).map(Self::doubted)
            }
            (start, end) => start.or(end),
        }
    }

    fn in_figures(text: &str) -> Option<Self> {
        static YEAR_FIRST: LazyLock<Regex> = LazyLock::new(|| {
            pattern(r"^\+?(-?[0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})(?:$|Z|[T ][0-9]{1,2}:)")
        });
        static YEAR_LAST: LazyLock<Regex> = LazyLock::new(|| {
            pattern(r"^([0-9]{1,2})([-/.]) ?([0-9]{1,2})[-/.] ?([0-9]{4})(?:\.?$| [0-9]{1,2}:)")
        });
        let in_year = |year: &str| {
            let year = year.parse().ok().filter(|year| ![0, LAST_YEAR].contains(year))?;
            Some(Self::between(year, year))
        };
        if let Some(found) = YEAR_FIRST.captures(text) {
            return Some(in_year(&found[1])?.on(found[2].parse().ok(), found[3].parse().ok()));
        }
        let found = YEAR_LAST.captures(text)?;
        let (first, second): (u8, u8) = (found[1].parse().ok()?, found[3].parse().ok()?);
        let (month, day) = if second > 12 { (first, second) } else { (second, first) };
        let when = in_year(&found[4])?.on(Some(month), Some(day));
        Some(Self {
            ambiguous: &found[2] != "." && day <= 12 && day != month && when.day.is_some(),
            ..when
        })
    }

    fn of(bound: Bound) -> Option<Self> {
        match bound {
            Bound::Known(date) => Some(date.into()),
            _ => bound.years().map(|years| Self::between(years.earliest, years.latest).doubted()),
        }
    }

    /// The birth and death in a heading such as `Vazov, Ivan (1850-1921)` or `Quist, Ebba, d. 1688`.
    pub fn life_in(heading: &str) -> [Option<Self>; 2] {
        let mut life = [None; 2];
        for part in heading.split([',', '(', ')', '<', '>', ';', ':', '|']) {
            let Some(start) = start_of_dates(part) else { continue };
            let span = Span::read(&part[start..], Words::default());
            if !span.active && !span.lone {
                life = [life[0].or(Self::of(span.start)), life[1].or(Self::of(span.end))];
            }
        }
        life
    }

    /// The year, if it is known and certain.
    pub fn year(self) -> Option<i32> {
        (self.earliest == self.latest && !self.doubtful).then_some(self.earliest)
    }

    /// Whether both give one and the same year, certain or not.
    pub fn has_year_of(self, other: Self) -> bool {
        [self.latest, other.earliest, other.latest] == [self.earliest; 3]
    }

    pub fn has_month(self) -> bool {
        self.month.is_some()
    }

    /// The years that lie between the two; none or less if they overlap.
    pub fn gap(self, other: Self) -> i32 {
        (self.earliest - other.latest).max(other.earliest - self.latest)
    }

    /// Whether day and month both differ, in either order, which no slip of the pen explains.
    pub fn is_another_day(self, other: Self) -> bool {
        self.day.is_some()
            && other.day.is_some()
            && self.day != other.day
            && self.month != other.month
            && (self.day, self.month) != (other.month, other.day)
    }

    pub fn accord(self, other: Self) -> Accord {
        let differ =
            |one: Option<u8>, other: Option<u8>| one.zip(other).is_some_and(|(a, b)| a != b);
        let is_ambiguous = self.ambiguous || other.ambiguous;
        let days_differ = (differ(self.month, other.month) || differ(self.day, other.day))
            && (!is_ambiguous || differ(self.day, other.month) || differ(self.month, other.day));
        match self.gap(other) {
            gap if gap <= DOUBT_YEARS && (self.doubtful || other.doubtful) => Accord::Possible,
            gap if gap > SLIP_YEARS => Accord::Far,
            gap if gap > 0 => Accord::Near,
            _ if self.year().is_none() || other.year().is_none() => Accord::Possible,
            _ if days_differ => Accord::Near,
            _ if self.day.is_some() && other.day.is_some() && !is_ambiguous => Accord::SameDay,
            _ => Accord::SameYear,
        }
    }
}

/// Where the dates begin in a part of a heading: at the first word with a digit, or at the words of
/// dates before it. `B.` and `May` are names too, so one with a capital must be an abbreviation.
pub(super) fn start_of_dates(part: &str) -> Option<usize> {
    let is_of_dates = |word: &str| {
        let bare = word.trim_end_matches('.');
        let is_abbreviation = bare != word && bare.chars().count() > 1;
        let is_known = || !Words::default().in_dates(&bare.to_lowercase()).is_empty();
        !bare.contains(char::is_alphabetic)
            || (bare.starts_with(char::is_lowercase) || is_abbreviation) && is_known()
    };
    let digit = part.find(|c: char| c.is_ascii_digit())?;
    let start_of_word = |text: &str| text.trim_end_matches(|c: char| !c.is_whitespace()).len();
    let mut start = start_of_word(&part[..digit]);
    loop {
        let before = part[..start].trim_end();
        let at = start_of_word(before);
        if before.is_empty() || !is_of_dates(&before[at..]) {
            return Some(start);
        }
        start = at;
    }
}

impl fmt::Display for When {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.earliest, self.latest) {
            (earliest, latest) if earliest < -LAST_YEAR => return write!(f, "until {latest}"),
            (earliest, latest) if latest > LAST_YEAR => return write!(f, "from {earliest}"),
            (earliest, latest) if earliest == latest => write!(f, "{earliest}")?,
            (earliest, latest) => write!(f, "{earliest}/{latest}")?,
        }
        for part in [self.month, self.day].into_iter().flatten() {
            write!(f, "-{part:02}")?;
        }
        if let (true, Some(month), Some(day)) = (self.ambiguous, self.month, self.day) {
            write!(f, " or -{day:02}-{month:02}")?;
        }
        f.write_str(if self.doubtful { "?" } else { "" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(when: Option<When>) -> String {
        when.map(|when| when.to_string()).unwrap_or_default()
    }

    #[test]
    fn dates_are_read_as_tables_write_them() {
        for (text, expected) in [
            ("1850", "1850"),
            ("1850.0", "1850"),
            ("1850-07-09", "1850-07-09"),
            ("18500709", "1850-07-09"),
            ("+1850-00-00T00:00:00Z", "1850"),
            ("1850-01-01T00:00:00Z", "1850"),
            ("9. 7. 1850", "1850-07-09"),
            ("19/7/1850", "1850-07-19"),
            ("7/19/1850 0:00", "1850-07-19"),
            ("7/9/1850", "1850-09-07 or -07-09"),
            ("19-Jul-1850", "1850-07-19"),
            ("July 19, 1850", "1850-07-19"),
            ("19 юли 1850", "1850-07-19"),
            ("XX.12.1981", "1981-12"),
            ("ca. 1850", "1850?"),
            ("1850~", "1850?"),
            ("1850/1851", "1850/1851?"),
            ("before 1850", "until 1850"),
            ("christened 1850", "1850?"),
            ("19XX", "1900/1999"),
            ("19..", "1900/1999"),
            ("-0426", "-426"),
            ("427 v.Chr.", "-426"),
            ("fl. 1850", ""),
            ("20./21. Jh.", ""),
            ("44197", ""),
            ("0", ""),
            ("http://www.wikidata.org/.well-known/genid/1850", ""),
        ] {
            assert_eq!(shown(When::read(text)), expected, "{text}");
        }
    }

    #[test]
    fn a_heading_gives_its_life_dates() {
        for (heading, expected) in [
            ("Vazov, Ivan, 1850-1921.", ["1850", "1921"]),
            ("Ivan B. 1850 - 1921", ["1850", "1921"]),
            ("Lortat-Jacob, Jean (1908–....)", ["1908", ""]),
            ("Novak, Ivan, -1962", ["", "1962"]),
            ("Novak, Ivan, d. 1962", ["", "1962"]),
            ("Ivan Novak (born 1962)", ["1962", ""]),
            ("Plato, 427-347 B.C.", ["-426", "-346"]),
            ("Novak, Ivan, ca. 1500-1560", ["1500?", "1560"]),
            ("Novak, Ivan, fl. 1500-1560", ["", ""]),
            ("Novak, Ivan, Fl. 1500-1560", ["", ""]),
            ("Novak, Ivan", ["", ""]),
        ] {
            assert_eq!(When::life_in(heading).map(shown), expected, "{heading}");
        }
    }

    #[test]
    fn only_certain_dates_agree() {
        for (one, other, expected) in [
            ("1850-07-09", "09.07.1850", Accord::SameDay),
            ("1850-07-09", "1850", Accord::SameYear),
            ("1850-07-09", "7/9/1850", Accord::SameYear),
            ("1850-07-09", "7/8/1850", Accord::Near),
            ("1850-07-09", "1850-11-02", Accord::Near),
            ("1850", "1851", Accord::Near),
            ("1850?", "1850", Accord::Possible),
            ("19XX", "19XX", Accord::Possible),
            ("19XX", "1850", Accord::Far),
        ] {
            let accord = When::read(one).unwrap().accord(When::read(other).unwrap());
            assert_eq!(accord, expected, "{one} and {other}");
        }
    }
}
