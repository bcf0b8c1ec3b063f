//! The dates of a heading, which people wrote for people.

use super::token::{Number, Token, tokens};
use super::{LAST_YEAR, iso_date};
use crate::frad::Date;

/// One end of a span.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Bound {
    #[default]
    Open,
    Known(Date),
    Unreadable,
}

/// The dates of a heading.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Span {
    pub start: Bound,
    pub end: Bound,
    /// The dates are those of activity or of a reign, or are bare centuries: not birth and death.
    pub active: bool,
    /// One date, with nothing to say whether it begins or ends. It is both `start` and `end`.
    pub lone: bool,
}

/// Reads `1850-1921`, `19..-....`, `fl. 1226-1240`, `85?-42 B.C.`, `b. 1928` and their like.
pub fn read_span(text: &str) -> Span {
    if let Some(span) = iso_span(text) {
        return span;
    }
    let tokens = tokens(text);
    let has = |token| tokens.contains(&token);
    let is_divider =
        |token: &Token| *token == Token::Dash || *token == Token::Slash && in_centuries(&tokens);
    let died_later = || {
        tokens
            .iter()
            .position(|token| *token == Token::Died)
            .filter(|at| *at > 1 && has(Token::Born))
    };
    let (start, end) = match (tokens.iter().position(is_divider), died_later()) {
        (Some(at), _) => (&tokens[..at], &tokens[at + 1..]),
        (None, Some(at)) => tokens.split_at(at),
        (None, None) => return single(&tokens),
    };
    let (start, end) = (Half { own: start, other: end }, Half { own: end, other: start });
    let active = has(Token::Active)
        || has(Token::BornOrReigned)
        || start.in_centuries() && in_centuries(end.own);
    // "b. 1850-1855" and "d. 1850-1855" each bound one event, and "1850-fl. 1900" mixes two kinds.
    let born_between = start.has(Token::Born) && !end.has(Token::Died) && end.number().is_some();
    let (start, end) = if start.has(Token::Died) {
        (Bound::Open, Bound::Unreadable)
    } else if born_between || end.has(Token::Born) {
        (Bound::Unreadable, Bound::Open)
    } else if end.has(Token::Active)
        || end.has(Token::Dash)
        || start.has(Token::Unknown) && start.qualifies_both()
    {
        (Bound::Unreadable, Bound::Unreadable)
    } else {
        (start.bound(Side::Start), end.bound(Side::End))
    };
    Span { start, end, active, lone: false }
}

/// Whole ISO dates, whose hyphens would be taken for the span's: `1914-12-14 - 1988-02-26`.
fn iso_span(text: &str) -> Option<Span> {
    let (start, rest) = text.trim().split_at_checked(10)?;
    let day = |text: &str| iso_date(text).filter(|date| date.day().is_some()).map(Bound::Known);
    let start = day(start).filter(|_| start.as_bytes()[4] == b'-')?;
    let end = match rest.trim_start_matches([' ', '-', '–', '/']).trim_end_matches([' ', '.']) {
        "" if rest.is_empty() => {
            return Some(Span { start, end: start, active: false, lone: true });
        }
        "" => Bound::Open,
        end => Some(end)
            .filter(|end| end.len() >= 4)
            .and_then(iso_date)
            .map_or(Bound::Unreadable, Bound::Known),
    };
    Some(Span { start, end, active: false, lone: false })
}

fn single(tokens: &[Token]) -> Span {
    let half = Half { own: tokens, other: &[] };
    let (born, died, date) = (half.has(Token::Born), half.has(Token::Died), half.bound(Side::Only));
    let lone = born == died;
    Span {
        start: if died && !lone { Bound::Open } else { date },
        end: if born && !lone { Bound::Open } else { date },
        active: half.has(Token::Active) || lone && in_centuries(tokens),
        lone,
    }
}

fn in_centuries(tokens: &[Token]) -> bool {
    let counts = |token: &Token| match token {
        Token::Number(number) => number.digits <= 2,
        other => matches!(other, Token::Ordinal(_) | Token::Twenty),
    };
    let is_century = |token: &Token| matches!(token, Token::Century | Token::CenturyOrIn);
    tokens.windows(2).any(|pair| counts(&pair[0]) && is_century(&pair[1]))
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Start,
    End,
    Only,
}

/// The tokens on one side of the dash, with those of the other side, which may explain them.
struct Half<'a> {
    own: &'a [Token],
    other: &'a [Token],
}

impl Half<'_> {
    fn has(&self, token: Token) -> bool {
        self.own.contains(&token)
    }

    /// The number that is likeliest to be the year.
    fn number(&self) -> Option<Number> {
        longest_number(self.own)
    }

    /// An unknown opening word may be "flourished" or "between" in another language, and then the
    /// end is no death either.
    fn qualifies_both(&self) -> bool {
        self.own.first() == Some(&Token::Unknown)
    }

    /// "12th-13th cent." names the unit once.
    fn in_centuries(&self) -> bool {
        let is_small =
            self.number().is_none_or(|number| number.digits <= 2 && number.unknown_digits == 0);
        in_centuries(self.own) || in_centuries(self.other) && is_small && !self.own.is_empty()
    }

    fn bound(&self, side: Side) -> Bound {
        let says_nothing =
            |token: &Token| matches!(token, Token::Query | Token::Active | Token::Twenty);
        if self.own.iter().all(says_nothing) && !self.in_centuries() {
            return Bound::Open;
        }
        let date = self.date(side).filter(|date| date.year_range().0 <= LAST_YEAR);
        let doubted = |date: Date| date.doubted(self.has(Token::Query), self.has(Token::About));
        date.map(doubted).map_or(Bound::Unreadable, Bound::Known)
    }

    fn date(&self, side: Side) -> Option<Date> {
        use Token::{Month, Number as N, Ordinal, Twenty};
        let is_part = |token: &Token| {
            matches!(token, N(_) | Ordinal(_) | Twenty | Month(_) | Token::Slash | Token::Unknown)
        };
        let parts: Vec<Token> = self.own.iter().copied().filter(is_part).collect();
        let before_christ = self.has(Token::BeforeChrist)
            || side == Side::Start
                && self.other.contains(&Token::BeforeChrist)
                && !self.has(Token::AfterChrist);
        if self.in_centuries() {
            return match parts[..] {
                [Ordinal(value) | N(Number { value, .. })] => century(value, before_christ),
                [Twenty] => century(20, before_christ),
                _ => None,
            };
        }
        if self.has(Token::Century) {
            return None;
        }
        let year = |number| self.year(number, side, before_christ);
        let long =
            |number: Number| year(number).filter(|_| number.digits + number.unknown_digits > 2);
        let small = |number: Number| u8::try_from(number.value).ok().filter(|_| number.digits <= 2);
        match parts[..] {
            [N(y)] => year(y),
            [Twenty, Twenty, N(y)] => long(y),
            [N(y), Month(month)] | [Month(month), N(y)] => long(y)?.in_month(month),
            [Twenty, N(month), N(y)] => long(y)?.in_month(small(month)?),
            [N(y), Month(month), N(day)] if y.digits > 2 => {
                long(y)?.in_month(month)?.on_day(small(day)?)
            }
            [N(day), Month(month), N(y)] | [Month(month), N(day), N(y)] => {
                long(y)?.in_month(month)?.on_day(small(day)?)
            }
            [N(day), N(month), N(y)] => long(y)?.in_month(small(month)?)?.on_day(small(day)?),
            _ => None,
        }
    }

    fn year(&self, number: Number, side: Side, before_christ: bool) -> Option<Date> {
        let other = longest_number(self.other);
        let other_is_long = other.is_some_and(|other| other.digits + other.unknown_digits == 4);
        // "196?-" is a decade, but "150?-215" a doubtful year and "100-165." a full stop.
        let is_decade = number.mark.is_some()
            && !before_christ
            && match other {
                Some(other) if other.unknown_digits == 0 && other.digits == 4 => {
                    other.value / 10 - number.value < 15 && other.value > 999 && number.value < 210
                }
                Some(_) => other_is_long && number.value < 210,
                None => side != Side::End && (190..210).contains(&number.value),
            };
        let unknown_digits = if is_decade { 1 } else { number.unknown_digits };
        // In "1850-21" the second number is no year of its own.
        let is_abridged = side == Side::End
            && unknown_digits == 0
            && other
                .is_some_and(|other| other.digits > number.digits && other.value > number.value)
            && !before_christ
            && !self.other.contains(&Token::BeforeChrist);
        // "65-" is likelier a living person's year cut short than one of antiquity.
        let is_cut_short = side == Side::Start
            && number.digits <= 2
            && self.other.is_empty()
            && !before_christ
            && !self.has(Token::AfterChrist);
        let date = match (before_christ, unknown_digits) {
            (_, 0) if number.value == 0 || is_abridged || is_cut_short => return None,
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
