//! Chooses what each word of a date means in its place. A word that fits no meaning, or several, is
//! not understood.

use super::lexeme::{Lexeme, Number, Phrase, lexemes};
use crate::frad::{DateWord, Words};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token {
    Number(Number),
    /// A Roman numeral, or a number with an ordinal's ending.
    Ordinal(i32),
    /// `XX` for an unknown day or month, or the twentieth century.
    Twenty,
    Dash,
    Slash,
    /// Month 0 is one whose name means different months in different languages.
    Word(DateWord),
    /// `r.` is "reigned" in English and "born" in Slovene.
    BornOrReigned,
    /// The GND writes 427 BC as "v427", and marks each year by itself.
    OwnBeforeChrist,
}

impl Token {
    /// Could count centuries.
    pub fn counts(self) -> bool {
        match self {
            Self::Number(number) => number.is_small(),
            other => matches!(other, Self::Ordinal(_) | Self::Twenty),
        }
    }

    pub fn is_numeral(self) -> bool {
        matches!(self, Self::Number(_)) || self.counts()
    }
}

/// The tokens of a text, or else the words in it that are not understood.
pub(super) fn tokens(text: &str, words: Words) -> Result<Vec<Token>, Vec<String>> {
    use DateWord::*;
    let text = text.to_lowercase();
    let lexemes = lexemes(&text, words);
    let (mut tokens, mut unknown) = (Vec::with_capacity(lexemes.len()), Vec::new());
    for (at, lexeme) in lexemes.iter().enumerate() {
        let place = Place { before: &tokens, after: &lexemes[at + 1..] };
        let token = match lexeme {
            Lexeme::Number(number) => Ok(Token::Number(*number)),
            Lexeme::Ordinal(value) => Ok(Token::Ordinal(*value)),
            Lexeme::DecadeEnding => Ok(Token::Word(Decade)),
            Lexeme::Dash => Ok(Token::Dash),
            Lexeme::Sign("/") => Ok(Token::Slash),
            Lexeme::Sign("?") => Ok(Token::Word(Unsure)),
            // "1950~" is EDTF, but "1950~2001" a range.
            Lexeme::Sign("~" | "～") if place.is_between_dates() => Ok(Token::Dash),
            Lexeme::Sign("~") => Ok(Token::Word(About)),
            Lexeme::Sign("*") if place.precedes_number() => Ok(Token::Word(Born)),
            Lexeme::Sign("†" | "✝") => Ok(Token::Word(Died)),
            // "1950+" is "from 1950 on".
            Lexeme::Sign("+") if place.precedes_number() => Ok(Token::Word(Died)),
            Lexeme::Sign(sign) => Err(*sign),
            Lexeme::Phrase(phrase) => place.meaning(phrase).ok_or(phrase.text),
        };
        match token {
            Ok(Token::Word(Filler)) => {}
            // "2nd half of the 17th century" is true of that century.
            Ok(Token::Word(Part)) => drop(tokens.pop_if(|last| is_first_to_fourth(*last))),
            Ok(token) => tokens.push(token),
            Err(word) => unknown.push(word.to_owned()),
        }
    }
    if unknown.is_empty() { Ok(tokens) } else { Err(unknown) }
}

fn is_first_to_fourth(token: Token) -> bool {
    matches!(token, Token::Ordinal(1..=4) | Token::Number(Number { value: 1..=4, .. }))
}

/// What stands around a word.
struct Place<'a, 't> {
    before: &'a [Token],
    after: &'a [Lexeme<'t>],
}

impl Place<'_, '_> {
    /// The tokens since the last dash.
    fn half(&self) -> &[Token] {
        self.before.rsplit(|token| *token == Token::Dash).next().unwrap_or_default()
    }

    fn follows_date(&self) -> bool {
        self.half().iter().any(|token| token.is_numeral())
    }

    fn precedes_number(&self) -> bool {
        let mut half = self.after.iter().take_while(|lexeme| **lexeme != Lexeme::Dash);
        half.any(|lexeme| matches!(lexeme, Lexeme::Number(_) | Lexeme::Ordinal(_)))
    }

    fn is_between_dates(&self) -> bool {
        self.follows_date() && self.precedes_number()
    }

    fn follows_count(&self) -> bool {
        self.before.last().is_some_and(|token| token.counts())
    }

    fn precedes_count(&self) -> bool {
        match self.after.first() {
            Some(Lexeme::Number(number)) => number.is_small(),
            Some(Lexeme::Phrase(phrase)) => roman(phrase.text).is_some(),
            other => matches!(other, Some(Lexeme::Ordinal(_))),
        }
    }

    fn meaning(&self, phrase: &Phrase) -> Option<Token> {
        use DateWord::*;
        let can_be = |word| phrase.meanings.contains(&word);
        let before_year = matches!(self.after.first(), Some(Lexeme::Number(n)) if !n.is_small());
        if phrase.text == "v" && phrase.followed_by.is_some_and(|c| c.is_ascii_digit()) {
            return Some(Token::OwnBeforeChrist);
        } else if phrase.text == "xxxx" {
            return Some(Token::Word(Filler));
        } else if can_be(Century) && self.follows_count() && !before_year {
            return Some(Token::Word(Century));
        } else if let Some(numeral) = roman(phrase.text)
            && (phrase.meanings.is_empty() || self.follows_count() || !self.precedes_number())
            && !(can_be(Filler) && self.precedes_count())
        {
            return Some(numeral);
        } else if can_be(Century) && self.precedes_count() && !can_be(About) && !can_be(Filler) {
            return Some(Token::Word(Century));
        }
        let mut months = phrase.meanings.iter().filter(|word| matches!(word, Month(_)));
        if let Some(month) = months.next() {
            return Some(Token::Word(if months.next().is_none() { *month } else { Month(0) }));
        }
        if self.is_between_dates() {
            let has = |word| self.half().contains(&Token::Word(word));
            if has(Between) && (can_be(And) || can_be(To)) || can_be(Or) && !can_be(Filler) {
                return Some(Token::Word(Or));
            } else if can_be(To) && !self.before.contains(&Token::Dash) {
                return Some(Token::Dash);
            } else if can_be(Died) && has(Born) {
                return Some(Token::Word(Died));
            }
        }
        self.qualifier(phrase)
    }

    /// The meaning of a word that says something of the date beside it.
    fn qualifier(&self, phrase: &Phrase) -> Option<Token> {
        use DateWord::*;
        let is_short = phrase.text.chars().count() <= 2 && phrase.text < "\u{2000}";
        let is_last = self.follows_date() && !self.precedes_number();
        let fits = |word: &DateWord| match word {
            Century | Ordinal | And | Or | To | Month(_) => false,
            Decade => phrase.text.chars().count() > 3,
            // After a year, a letter or two are more often "year" or "day" in some language.
            Born | Died | Active => !(is_short && is_last),
            _ => true,
        };
        let mut fitting: Vec<DateWord> = phrase.meanings.iter().copied().filter(fits).collect();
        // German "um 1500" is "about", but Slovene "um. 1500" is "died".
        let is_abbreviation = phrase.followed_by == Some('.') && !self.follows_date();
        let is_whole_word = |word: &DateWord| matches!(word, Filler | About);
        if fitting.iter().any(is_whole_word) && !fitting.iter().all(is_whole_word) {
            fitting.retain(|word| is_whole_word(word) != is_abbreviation);
        }
        match fitting[..] {
            [word] => Some(Token::Word(word)),
            [Active, Born] | [Born, Active] => Some(Token::BornOrReigned),
            _ => None,
        }
    }
}

/// Roman numerals are often typed with Cyrillic look-alikes, or with an ordinal's ending.
fn roman(word: &str) -> Option<Token> {
    if word == "xx" {
        return Some(Token::Twenty);
    }
    let numeral = ["ème", "er", "e", "è"].iter().find_map(|end| word.strip_suffix(end));
    let numeral = numeral.unwrap_or(word).replace('х', "x").replace('і', "i");
    let units = numeral.trim_start_matches('x');
    let tens = numeral.len() - units.len();
    let units = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"]
        .iter()
        .position(|u| *u == units)?;
    let value = i32::try_from(tens * 10 + units).ok()?;
    (1..=21).contains(&value).then_some(Token::Ordinal(value))
}
