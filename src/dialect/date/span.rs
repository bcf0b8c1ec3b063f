//! The dates of a heading, which people wrote for people.

use std::fmt::Display;

use super::bound::Bound;
use super::coded::iso_date;
use super::half::{Half, Side};
use super::token::Token::{self, Word};
use super::token::tokens;
use crate::frad::DateWord::*;
use crate::frad::Words;

/// No date needs more, and a heading may be of any length.
const LONGEST_TEXT: usize = 400;

/// The dates of a heading.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Span {
    pub start: Bound,
    pub end: Bound,
    /// The dates are those of activity or of a reign, or are bare centuries: not birth and death.
    pub active: bool,
    /// One date, with nothing to say whether it begins or ends. It is both `start` and `end`.
    pub lone: bool,
    /// The words that are not understood. Any of them may qualify both ends.
    pub unknown: Vec<String>,
    pub is_of_another_calendar: bool,
}

impl Span {
    /// Reads `1850-1921`, `19..-....`, `fl. 1226-1240`, `85?-42 B.C.`, `b. 1928` and their like.
    pub fn read(text: &str, words: Words) -> Self {
        let unreadable = || Self::of(Bound::Unreadable, Bound::Unreadable);
        if text.len() > LONGEST_TEXT {
            return unreadable();
        }
        iso_span(text).unwrap_or_else(|| match tokens(text, words) {
            Ok(tokens) if tokens.contains(&Word(Calendar)) => {
                Self { is_of_another_calendar: true, ..unreadable() }
            }
            Ok(tokens) => of_tokens(&tokens),
            Err(unknown) => Self { unknown, ..unreadable() },
        })
    }

    /// Why the text, called `it`, gives fewer dates than it seems to.
    pub fn fault(&self, it: impl Display) -> Option<String> {
        Some(match (self.start, self.end, self.unknown.first()) {
            (.., Some(word)) => {
                format!("{it} gives no date and stays text: '{word}' is not understood")
            }
            _ if self.is_of_another_calendar => {
                format!("{it} gives no date and stays text: it is of another calendar")
            }
            (Bound::Unreadable, Bound::Known(_), _) => {
                format!("the start of {it} cannot be read, and stays text")
            }
            (Bound::Known(_), Bound::Unreadable, _) => {
                format!("the end of {it} cannot be read, and stays text")
            }
            (Bound::Unreadable, ..) | (_, Bound::Unreadable, _) => {
                format!("{it} gives no date and stays text: it cannot be read in full")
            }
            _ => return None,
        })
    }

    /// This span, unless it ends before it starts: an era may be missing.
    pub fn in_order(self) -> Self {
        match self.start.years().zip(self.end.years()) {
            Some((start, end)) if end.latest < start.earliest => {
                Self::of(Bound::Unreadable, Bound::Unreadable)
            }
            _ => self,
        }
    }

    fn of(start: Bound, end: Bound) -> Self {
        Self { start, end, ..Self::default() }
    }
}

/// Whole ISO dates, whose hyphens would be taken for the span's: `1914-12-14 - 1988-02-26`.
fn iso_span(text: &str) -> Option<Span> {
    let (start, rest) = text.trim().split_at_checked(10)?;
    let start = iso_date(start).filter(|date| date.day().is_some() && start.as_bytes()[4] == b'-');
    let start = Bound::Known(start?);
    if rest.is_empty() {
        return Some(Span { lone: true, ..Span::of(start, start) });
    }
    match rest.trim_start().strip_prefix(['-', '–', '/'])?.trim_matches([' ', '.']) {
        "" => Some(Span::of(start, Bound::Open)),
        end => Some(Span::of(start, Bound::Known(iso_date(end).filter(|_| end.len() >= 4)?))),
    }
}

fn of_tokens(tokens: &[Token]) -> Span {
    let has = |token| tokens.contains(&token);
    let is_divider =
        |token: &Token| *token == Token::Dash || *token == Token::Slash && has(Word(Century));
    let has_date = |tokens: &[Token]| tokens.iter().any(|token| token.is_numeral());
    let died = tokens.iter().position(|token| *token == Word(Died));
    let died_later = died.filter(|at| has_date(&tokens[..*at]) && has_date(&tokens[*at..]));
    let (start, end) = match (tokens.iter().position(is_divider), died_later) {
        (Some(at), _) => (&tokens[..at], &tokens[at + 1..]),
        (None, Some(at)) => tokens.split_at(at),
        (None, None) => return single(Half { own: tokens, other: &[], side: Side::Only }),
    };
    range(
        Half { own: start, other: end, side: Side::Start },
        Half { own: end, other: start, side: Side::End },
    )
}

fn single(half: Half) -> Span {
    let (born, died, date) = (half.has(Born), half.has(Died), half.bound());
    if [born, died, half.has(Active)].into_iter().filter(|said| *said).count() > 1 {
        return Span::of(Bound::Unreadable, Bound::Unreadable);
    }
    let lone = !born && !died;
    let (start, end) =
        (if died { Bound::Open } else { date }, if born { Bound::Open } else { date });
    Span { active: half.has(Active) || lone && half.is_period(), lone, ..Span::of(start, end) }
}

fn range(start: Half, end: Half) -> Span {
    let is_life = [start, end].iter().any(|half| half.has(Born) || half.has(Died));
    let is_reign = start.own.contains(&Token::BornOrReigned) && !is_life;
    let is_said_active = start.has(Active) || end.has(Active) || is_reign;
    // "1850-fl. 1900" and "fl. 1850-d. 1900" mix two kinds of date.
    let is_mixed = is_said_active && is_life || end.has(Active) && !start.has(Active);
    // "19-20" is likelier two centuries than a life.
    let is_count = |half: Half| match half.own {
        [Token::Number(number)] => number.is_small() && number.value <= 21,
        _ => false,
    };
    if is_mixed
        || is_count(start) && is_count(end)
        || end.has(Born)
        || end.own.contains(&Token::Dash)
    {
        return Span::of(Bound::Unreadable, Bound::Unreadable);
    }
    let (first, last) = (start.bound(), end.bound());
    // "b. 1850-1855", "d. 1850-1855" and "between 1850-1855" each bound one event.
    let is_between = start.has(Between) && !start.has(Or);
    let one_event = || {
        let own: Vec<Token> = start.own.iter().copied().filter(|it| *it != Word(Between)).collect();
        Bound::between(Half { own: &own, ..start }.bound(), last)
    };
    if start.has(Died) {
        return Span::of(Bound::Open, one_event());
    } else if start.has(Born) && !end.has(Died) && last != Bound::Open {
        return Span::of(one_event(), Bound::Open);
    } else if is_between {
        return Span { active: is_said_active, lone: true, ..Span::of(one_event(), one_event()) };
    }
    // An end that cannot be read may be the rest of the other: "21.03-1974", "197-4".
    let is_fragment = |half: Half| half.number().is_some_and(|number| number.digits < 4);
    if [first, last].contains(&Bound::Unreadable) && is_fragment(start) {
        return Span::of(Bound::Unreadable, Bound::Unreadable);
    }
    let is_period = start.is_period() && (end.is_period() || last == Bound::Open) && !is_life;
    Span { active: is_said_active || is_period, ..Span::of(first, last) }
}
