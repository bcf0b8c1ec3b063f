//! Dates as other people's tables and labels write them, and how two of them compare.

use std::fmt;
use std::sync::LazyLock;

use regex::{Captures, Regex};
use serde::{Deserialize, Serialize};

/// How far a date marked `ca.` or `?` may be from the truth.
const DOUBT_YEARS: i32 = 5;
/// Catalogues often differ by this much about one person.
const SLIP_YEARS: i32 = 2;

/// A date, as the years that it may fall in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct When {
    pub earliest: i32,
    pub latest: i32,
    month: Option<u8>,
    day: Option<u8>,
    doubtful: bool,
}

/// What two dates say about being one date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Accord {
    SameDay,
    SameYear,
    /// Too vague to agree or to conflict.
    Possible,
    /// In conflict, but by no more than a slip.
    Near,
    Far,
}

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the pattern is valid")
}

impl When {
    /// Reads EDTF, ISO 8601, `31.12.1850`, `ca. 1850`, `19..`, `427 BC` and the like.
    pub fn read(text: &str) -> Option<Self> {
        static ISO: LazyLock<Regex> = LazyLock::new(|| {
            pattern(r"^\+?(-?[0-9]{4})[-/.]([0-9]{1,2})(?:[-/.]([0-9]{1,2}))?(?:$|[T ?~%])")
        });
        static DOTTED: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"^([0-9]{1,2})\. ?([0-9]{1,2})\. ?([0-9]{3,4})\b"));
        static YEAR: LazyLock<Regex> = LazyLock::new(|| {
            pattern(r"(^-|\b)([0-9]{4}\b|[0-9]{3}[Xxu.?]|[0-9]{2}[Xxu.?]{2}|[0-9]{3}\b)")
        });
        static DOUBT: LazyLock<Regex> = LazyLock::new(|| {
            pattern(
                r"(?i)[?~%<>]|[0-9]s\b|^c\b|\b(ca|circa|um|approx\w*|about|ок|около|vers|or|ou|oder|before|after|vor|nach|avant|après)\b",
            )
        });
        static BC: LazyLock<Regex> = LazyLock::new(|| {
            pattern(r"(?i)\bB\.? ?C|v\. ?Chr|av\. ?J|пр\. ?(н|Хр)|до н|pr\. ?(n|Kr)")
        });
        static ACTIVITY: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"(?i)\b(fl|active|actif|wirk\w*)\b"));

        let text = text.trim();
        if ACTIVITY.is_match(text) {
            return None;
        }
        let part = |found: &Captures, at| found.get(at)?.as_str().parse().ok().filter(|n| *n > 0);
        let (digits, month, day) = if let Some(found) = ISO.captures(text) {
            (found[1].to_owned(), part(&found, 2), part(&found, 3))
        } else if let Some(found) = DOTTED.captures(text) {
            (found[3].to_owned(), part(&found, 2), part(&found, 1))
        } else {
            (YEAR.find(text)?.as_str().to_owned(), None, None)
        };
        let bound = |digit| digits.replace(['X', 'x', 'u', '.', '?'], digit).parse::<i32>().ok();
        let era = |year| if BC.is_match(text) { 1 - year } else { year };
        let (one, other) = (era(bound("0")?), era(bound("9")?));
        // Systems that must store a whole date write a bare year as the first of January.
        let padded = (month, day) == (Some(1), Some(1)) || month.is_some_and(|month| month > 12);
        let several_years = YEAR.find_iter(text).filter(|year| year.len() >= 4).count() > 1;
        Some(Self {
            earliest: one.min(other),
            latest: one.max(other),
            month: month.filter(|_| !padded),
            day: day.filter(|_| !padded),
            doubtful: several_years || DOUBT.is_match(text),
        })
    }

    /// The birth and death in a heading such as `Vazov, Ivan (1850-1921)`.
    pub fn life_in(heading: &str) -> [Option<Self>; 2] {
        static LIFE: LazyLock<Regex> = LazyLock::new(|| {
            let date = r"((?:\p{L}+\.? ?)?[0-9]{2}[0-9X.]{1,2}\??)?";
            pattern(&format!(r"(?:^|[,(;:|]|\s)\s*{date}\s*[-–—]\s*{date}([^,();]*)"))
        });
        let dated = |found: &Captures| found.get(1).or(found.get(2)).is_some();
        let Some(found) = LIFE.captures_iter(heading).find(dated) else { return [None; 2] };
        if found.get(1).is_some_and(|birth| Self::read(birth.as_str()).is_none()) {
            return [None; 2];
        }
        // An era that follows the range holds for both ends.
        [1, 2].map(|end| Self::read(&format!("{} {}", found.get(end)?.as_str(), &found[3])))
    }

    /// The year, if it is known and certain.
    pub fn year(self) -> Option<i32> {
        (self.earliest == self.latest && !self.doubtful).then_some(self.earliest)
    }

    pub fn accord(self, other: Self) -> Accord {
        let gap = (self.earliest - other.latest).max(other.earliest - self.latest);
        let differ =
            |one: Option<u8>, other: Option<u8>| one.zip(other).is_some_and(|(a, b)| a != b);
        match gap {
            ..=DOUBT_YEARS if self.doubtful || other.doubtful => Accord::Possible,
            1.. if gap <= SLIP_YEARS => Accord::Near,
            1.. => Accord::Far,
            _ if self.year().is_none() || other.year().is_none() => Accord::Possible,
            _ if differ(self.month, other.month) || differ(self.day, other.day) => Accord::Near,
            _ if self.day.is_some() && other.day.is_some() => Accord::SameDay,
            _ => Accord::SameYear,
        }
    }
}

impl fmt::Display for When {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.earliest)?;
        if self.latest != self.earliest {
            write!(f, "/{}", self.latest)?;
        }
        for part in [self.month, self.day].into_iter().flatten() {
            write!(f, "-{part:02}")?;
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
            ("+1850-00-00T00:00:00Z", "1850"),
            ("1850-01-01T00:00:00Z", "1850"),
            ("9. 7. 1850", "1850-07-09"),
            ("7/9/1850", "1850"),
            ("XX.12.1981", "1981"),
            ("ca. 1850", "1850?"),
            ("1850~", "1850?"),
            ("1850/1851", "1850?"),
            ("19XX", "1900/1999"),
            ("19..", "1900/1999"),
            ("-0426", "-426"),
            ("427 v.Chr.", "-426"),
            ("fl. 1850", ""),
            ("20./21. Jh.", ""),
            ("44197", ""),
        ] {
            assert_eq!(shown(When::read(text)), expected, "{text}");
        }
    }

    #[test]
    fn a_heading_gives_its_life_dates() {
        for (heading, expected) in [
            ("Vazov, Ivan, 1850-1921.", ["1850", "1921"]),
            ("Lortat-Jacob, Jean (1908–....)", ["1908", ""]),
            ("Novak, Ivan, -1962", ["", "1962"]),
            ("Plato, 427-347 B.C.", ["-426", "-346"]),
            ("Novak, Ivan, ca. 1500-1560", ["1500?", "1560"]),
            ("Novak, Ivan, fl. 1500-1560", ["", ""]),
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
