//! The date on one side of a span's dash.

use super::bound::{Bound, LAST_YEAR};
use super::lexeme::Number;
use super::token::Token::{self, Word};
use crate::frad::DateWord::{self, *};
use crate::frad::{Date, Years};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Start,
    End,
    Only,
}

/// The tokens on one side, with those of the other side, which may explain them.
#[derive(Clone, Copy)]
pub(super) struct Half<'a> {
    pub own: &'a [Token],
    pub other: &'a [Token],
    pub side: Side,
}

impl Half<'_> {
    pub fn has(&self, word: DateWord) -> bool {
        self.own.contains(&Word(word))
    }

    /// The number that is likeliest to be the year.
    pub fn number(&self) -> Option<Number> {
        longest_number(self.own)
    }

    /// A century or a decade, and no year.
    pub fn is_period(&self) -> bool {
        self.in_centuries() || self.has(Decade)
    }

    /// "12th-13th cent." names the unit once.
    fn in_centuries(&self) -> bool {
        let counts = self.own.iter().any(|token| token.counts());
        self.has(Century)
            || self.other.contains(&Word(Century))
                && counts
                && self.number().is_none_or(Number::is_small)
    }

    pub fn bound(&self) -> Bound {
        let says_nothing =
            |token: &Token| matches!(token, Word(Unsure | Active | From) | Token::Twenty);
        if self.own.iter().all(says_nothing) && !self.in_centuries() {
            return Bound::Open;
        }
        let bound = self.alternatives().unwrap_or_else(|| self.one_date());
        let is_after = self.has(After) || self.has(From) && self.side == Side::Only;
        match (bound.years(), self.has(Before), is_after) {
            (_, false, false) => bound,
            (Some(years), true, false) => Bound::Within(Years::until(years.latest)),
            (Some(years), false, true) => Bound::Within(Years::since(years.earliest)),
            _ => Bound::Unreadable,
        }
    }

    /// "1477 or 1478", "1477/78" and "between 1470 and 1480".
    fn alternatives(&self) -> Option<Bound> {
        let at = self.own.iter().position(|token| matches!(token, Word(Or) | Token::Slash))?;
        // The first takes its era and unit from the second, as the start of a span does.
        let first = Half { own: &self.own[..at], other: &self.own[at + 1..], side: Side::Start };
        let second = Half { own: first.other, other: &[], side: Side::Only };
        let Some(before_christ) = self.is_before_christ() else { return Some(Bound::Unreadable) };
        let years = |half: Half| half.date(before_christ).map(Years::from);
        let both = years(first).and_then(|one| {
            let other = match (first.number(), second.number()) {
                (Some(whole), Some(end)) if end.digits < whole.digits && !before_christ => {
                    let scale = 10_i32.pow(end.digits.into());
                    let year = whole.value + (end.value - whole.value).rem_euclid(scale);
                    Years { earliest: year, latest: year }
                }
                _ => years(second)?,
            };
            // A slash also parts a day from its month, and a year from that of another calendar.
            let is_slash = self.own[at] == Token::Slash;
            let is_year = first.number().is_some_and(|number| !number.is_small());
            let is_near = one.distance(other) <= if is_slash { 10 } else { 100 };
            (is_near && (is_year || !is_slash)).then(|| one.with(other))
        });
        Some(both.map_or(Bound::Unreadable, Bound::Within))
    }

    fn one_date(&self) -> Bound {
        let date = self.is_before_christ().and_then(|before_christ| self.date(before_christ));
        let doubted = |date: Date| date.doubted(self.has(Unsure), self.has(About));
        date.filter(|_| !self.has(Between)).map(doubted).map_or(Bound::Unreadable, Bound::Known)
    }

    /// A mark of the era at either end qualifies both, unless the years show otherwise. `None` if
    /// that cannot be told.
    fn is_before_christ(&self) -> Option<bool> {
        let is_marked =
            |token: &Token| matches!(token, Word(BeforeChrist) | Token::OwnBeforeChrist);
        let leads = |tokens: &[Token]| {
            tokens.iter().position(is_marked) < tokens.iter().position(|token| token.is_numeral())
        };
        if self.own.iter().any(is_marked) {
            // Hungarian "i.e." before a modern year is likelier the Latin "that is".
            let is_modern =
                self.number().is_some_and(|number| (1500..2100).contains(&number.value));
            let is_alone = !self.other.iter().any(|token| token.is_numeral());
            let is_doubtful = self.has(AfterChrist) || leads(self.own) && is_modern && is_alone;
            return (!is_doubtful).then_some(true);
        } else if self.has(AfterChrist) || !self.other.iter().any(is_marked) {
            return Some(false);
        } else if self.side == Side::Start {
            return Some(true);
        } else if self.in_centuries() {
            return leads(self.other).then_some(true);
        }
        let (start, end) = (longest_number(self.other)?.value, self.number()?.value);
        match (end <= start, start + end <= 125) {
            (true, true) if self.other.contains(&Token::OwnBeforeChrist) => Some(false),
            (true, true) => leads(self.other).then_some(true),
            (false, false) => None,
            (counts_down, _) => Some(counts_down),
        }
    }

    fn date(&self, before_christ: bool) -> Option<Date> {
        use Token::{Number as N, Ordinal as Nth, Twenty};
        let is_part = |token: &Token| {
            token.is_numeral() || matches!(token, Word(Month(_) | Or) | Token::Slash)
        };
        let parts: Vec<Token> = self.own.iter().copied().filter(is_part).collect();
        let small = |token: Token| match token {
            N(number) if number.is_small() => u8::try_from(number.value).ok(),
            Nth(value) => u8::try_from(value).ok(),
            _ => None,
        };
        let year = |number| self.year(number, before_christ);
        let long = |number: Number| year(number).filter(|_| !number.is_small());
        let in_month = |number, month| match month {
            0 => long(number),
            _ => long(number)?.in_month(month),
        };
        let on_day = |number, month, day| match month {
            0 => small(day).and(long(number)),
            _ => in_month(number, month)?.on_day(small(day)?),
        };
        let date = match parts[..] {
            [Twenty] if self.in_centuries() => century(20, before_christ),
            [count] if self.in_centuries() => century(small(count)?.into(), before_christ),
            _ if self.in_centuries() => None,
            [N(y)] if self.has(Decade) => decade(y).filter(|_| !before_christ),
            _ if self.has(Decade) => None,
            [N(y)] => year(y),
            [Twenty, Twenty, N(y)] => long(y),
            [N(y), Word(Month(month))] | [Word(Month(month)), N(y)] => in_month(y, month),
            [Twenty, month, N(y)] => in_month(y, small(month)?),
            [N(y), Word(Month(month)), day] if !y.is_small() => on_day(y, month, day),
            [day, Word(Month(month)), N(y)] | [Word(Month(month)), day, N(y)] => {
                on_day(y, month, day)
            }
            [day @ N(_), month, N(y)] => on_day(y, small(month)?, day),
            _ => None,
        };
        date.filter(|date| date.year_range().0 <= LAST_YEAR)
    }

    fn year(&self, number: Number, before_christ: bool) -> Option<Date> {
        let other = longest_number(self.other);
        let other_is_long = other.is_some_and(|other| other.digits + other.unknown_digits == 4);
        let is_modern_decade = number.digits == 3 && (190..210).contains(&number.value);
        // "196?-" is a decade, but "150?-215" a doubtful year and "100-165." a full stop.
        let is_decade = number.mark.is_some()
            && !before_christ
            && match other {
                Some(other) if other.unknown_digits == 0 && other.digits == 4 => {
                    other.value / 10 - number.value < 15 && other.value > 999 && number.value < 210
                }
                Some(_) => other_is_long && number.value < 210,
                None => self.side != Side::End && is_modern_decade,
            };
        let unknown_digits = if is_decade { 1 } else { number.unknown_digits };
        let has_era = |tokens: &[Token]| {
            let is_era = |token: &Token| {
                matches!(token, Word(BeforeChrist | AfterChrist) | Token::OwnBeforeChrist)
            };
            tokens.iter().any(is_era)
        };
        // In "1850-21" the second number is no year of its own.
        let is_abridged = self.side == Side::End
            && other
                .is_some_and(|other| other.digits > number.digits && other.value > number.value);
        // "65-" and "197-" are likelier a living person's year cut short than one of antiquity.
        let is_cut_short = (number.digits <= 2 || is_modern_decade)
            && other.is_none()
            && (self.side == Side::Start || self.has(Born));
        let is_whole = !(is_abridged || is_cut_short) || has_era(self.own) || has_era(self.other);
        let date = match (before_christ, unknown_digits) {
            (_, 0) if number.value == 0 || !is_whole => return None,
            (false, _) => Date::of_leading_digits(number.value, unknown_digits)?,
            (true, 0) => Date::of_year(1 - number.value)?,
            (true, _) => return None,
        };
        Some(date.doubted(!is_decade && number.mark == Some('?'), false))
    }
}

fn longest_number(tokens: &[Token]) -> Option<Number> {
    let numbers = tokens.iter().filter_map(|token| match token {
        Token::Number(number) => Some(*number),
        _ => None,
    });
    numbers.max_by_key(|number| number.digits + number.unknown_digits)
}

/// As in MARC 21's 046, the thirteenth century is `12XX`. EDTF cannot write the first century BC.
fn century(ordinal: i32, before_christ: bool) -> Option<Date> {
    match (ordinal, before_christ) {
        (1.., false) => Date::of_leading_digits(ordinal - 1, 2),
        (2.., true) => Date::of_leading_digits(1 - ordinal, 2),
        _ => None,
    }
}

/// "1900s" may be a decade or a century, and the century is true of both.
fn decade(number: Number) -> Option<Date> {
    match number.value {
        _ if number.is_small() || number.unknown_digits > 0 => None,
        year if year % 100 == 0 => Date::of_leading_digits(year / 100, 2),
        year if year % 10 == 0 => Date::of_leading_digits(year / 10, 1),
        _ => None,
    }
}
