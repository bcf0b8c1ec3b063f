//! Finds days and months in running text, in any language and notation.

use std::ops::Range;

use crate::frad::{DateWord, Words, is_in_word};

/// How many words and numbers may stand beside the year in one date: "26th day of June of 1974".
const MOST_PARTS: usize = 6;

/// A word, a number or a star, with its place.
pub(super) struct Piece<'t> {
    pub place: Range<usize>,
    text: &'t str,
    number: Option<i32>,
}

/// A date that says more than its year.
pub(super) struct TypedDate {
    /// Among the pieces.
    pub pieces: Range<usize>,
    /// Below 100 if the century is left out.
    pub year: Option<i32>,
    /// Its day and month, in no order, as far as they can be read.
    pub figures: Vec<u8>,
    /// `false` if it has words that are not known, and so may be no date.
    pub is_sure: bool,
}

/// A text in pieces.
pub(super) struct Passage<'t> {
    text: &'t str,
    pub pieces: Vec<Piece<'t>>,
    words: Words<'t>,
}

/// What a piece can be in a date.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Figure(u8),
    Month(u8),
    Filler,
    Other,
}

impl<'t> Passage<'t> {
    pub fn new(text: &'t str, words: Words<'t>) -> Self {
        let mut pieces: Vec<Piece> = Vec::with_capacity(text.len() / 4);
        let mut of_digits = false;
        for (at, c) in text.char_indices() {
            if !is_in_word(c) && !matches!(c, '*' | '†') {
                continue;
            }
            let (end, digit) = (at + c.len_utf8(), digit(c));
            match pieces.last_mut() {
                Some(last) if last.place.end == at && of_digits == digit.is_some() => {
                    last.place.end = end;
                    if let (Some(sum), Some(digit)) = (last.number, digit) {
                        last.number = sum.checked_mul(10).and_then(|sum| sum.checked_add(digit));
                    }
                }
                _ => pieces.push(Piece { place: at..end, text: "", number: digit }),
            }
            of_digits = digit.is_some();
        }
        pieces.iter_mut().for_each(|piece| piece.text = &text[piece.place.clone()]);
        Self { text, pieces, words }
    }

    /// Whether the piece can have this meaning, and how many letters it has.
    pub fn length_as(&self, at: usize, meaning: DateWord) -> Option<usize> {
        let piece = self.pieces.get(at).filter(|piece| piece.number.is_none())?;
        let (is_it, letters) = match piece.text {
            "*" => (meaning == DateWord::Born, 1),
            "†" => (meaning == DateWord::Died, 1),
            // These scripts put no blank between a name and "born".
            word if word > "\u{2e80}" => {
                let ends = word.char_indices().flat_map(|(at, _)| [&word[at..], &word[..at]]);
                (ends.take(40).any(|end| self.words.in_dates(end).contains(&meaning)), 9)
            }
            // One letter is an abbreviation only by itself and with its stop: "n° 12" is a number.
            letter
                if letter.chars().count() == 1
                    && !self.gap(at).starts_with('.')
                    && letter != "b" =>
            {
                (false, 1)
            }
            word => {
                (self.words.in_dates(&word.to_lowercase()).contains(&meaning), word.chars().count())
            }
        };
        is_it.then_some(letters)
    }

    pub fn is_number(&self, at: usize) -> bool {
        self.digits(at) > 0
    }

    pub fn is_year(&self, at: usize) -> bool {
        self.digits(at) == 4
    }

    /// Whether the piece is a word in the same clause as the one before it.
    pub fn is_word(&self, at: usize) -> bool {
        at > 0 && self.is_joined(at - 1) && !self.is_number(at)
    }

    /// Whether an open span begins with the date that ends at this piece: "(9 June 1968- )".
    pub fn opens_span(&self, last: usize) -> bool {
        let rest = self.text[self.pieces[last].place.end..].trim_start();
        rest.strip_prefix(['-', '–']).is_some_and(|rest| !rest.trim_start().starts_with(is_in_word))
    }

    /// Every date, in order. No two overlap.
    pub fn dates(&self) -> Vec<TypedDate> {
        let mut dates: Vec<TypedDate> = Vec::new();
        let free_from = |dates: &[TypedDate]| dates.last().map_or(0, |date| date.pieces.end);
        for at in 0..self.pieces.len() {
            let free = free_from(&dates);
            dates.extend((at >= free).then(|| self.with_year(at, free)).flatten());
        }
        let (mut at, mut dated, mut short) = (0, dates.iter().peekable(), Vec::new());
        while at < self.pieces.len() {
            if let Some(date) = dated.next_if(|date| date.pieces.start <= at) {
                at = date.pieces.end;
                continue;
            }
            let date =
                self.without_year(at, dated.peek().map_or(self.pieces.len(), |it| it.pieces.start));
            at = date.as_ref().map_or(at + 1, |date| date.pieces.end);
            short.extend(date);
        }
        dates.append(&mut short);
        dates.sort_by_key(|date| date.pieces.start);
        dates
    }

    fn digits(&self, at: usize) -> usize {
        let piece = self.pieces.get(at).filter(|piece| piece.number.is_some());
        piece.map_or(0, |piece| piece.text.chars().count())
    }

    /// What stands between this piece and the next.
    fn gap(&self, at: usize) -> &str {
        let next = self.pieces.get(at + 1).map_or(self.text.len(), |next| next.place.start);
        &self.text[self.pieces[at].place.end..next]
    }

    /// Whether only a date's punctuation stands between this piece and the next.
    fn is_joined(&self, at: usize) -> bool {
        if at + 1 >= self.pieces.len() {
            return false;
        }
        let gap = self.gap(at);
        if gap == " (" {
            // "1958 (4 November)", but not the issue in "1958 (4)".
            let is_month =
                |at| at < self.pieces.len() && matches!(self.part(at), Some(Part::Month(_)));
            return self.is_year(at) && (is_month(at + 1) || is_month(at + 2));
        }
        // "1958-. Vol. 2" is an open span, and then something else.
        gap.chars().count() <= 3
            && !gap.contains("-.")
            && gap.chars().all(|c| c.is_whitespace() || ".,/-–'’°_·".contains(c))
    }

    fn part(&self, at: usize) -> Option<Part> {
        const ROMAN: [&str; 12] =
            ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"];
        let piece = &self.pieces[at];
        if let Some(number) = piece.number {
            return matches!(number, 1..=31).then_some(Part::Figure(number as u8));
        }
        // In lower case, "i" and "v" are words unless they follow a day.
        let follows_day = at > 0 && matches!(self.digits(at - 1), 1 | 2);
        let is_it =
            |it: &str| it == piece.text || follows_day && it.eq_ignore_ascii_case(piece.text);
        if piece.text.starts_with(['I', 'V', 'X', 'i', 'v', 'x'])
            && let Some((month, _)) = (1..).zip(ROMAN).find(|(_, numeral)| is_it(numeral))
        {
            return Some(Part::Month(month));
        }
        let meanings = self.words.in_dates(&piece.text.to_lowercase());
        let is_filler = |word: &DateWord| matches!(word, DateWord::Filler | DateWord::Ordinal);
        match meanings.iter().find(|word| matches!(word, DateWord::Month(_))) {
            Some(DateWord::Month(month)) => Some(Part::Month(*month)),
            _ if meanings.iter().any(is_filler) => Some(Part::Filler),
            _ if meanings.contains(&DateWord::Born)
                && piece.text.len() > 2
                && piece.text < "\u{2e80}" =>
            {
                None
            }
            _ => piece.text.starts_with(is_in_word).then_some(Part::Other),
        }
    }

    /// The day and month among these pieces, which lead away from a year, and the last that it takes.
    fn day_and_month(&self, pieces: impl Iterator<Item = usize>) -> Option<(usize, Vec<u8>, bool)> {
        let (mut figures, mut has_month, mut strangers) = (Vec::new(), false, 0);
        let mut found: Option<(usize, Vec<u8>, bool)> = None;
        for at in pieces.take(MOST_PARTS) {
            match self.part(at) {
                Some(Part::Month(month)) if !has_month => {
                    has_month = true;
                    figures.push(month);
                }
                Some(Part::Figure(figure)) => figures.push(figure),
                Some(Part::Filler) => continue,
                Some(Part::Other) if strangers < 3 => {
                    strangers += 1;
                    continue;
                }
                _ => break,
            }
            let is_sure = strangers == 0 && (has_month || figures.len() == 2);
            // A month by itself stays sure, whatever stands further off.
            if is_sure || !found.as_ref().is_some_and(|(.., was_sure)| *was_sure) {
                found = Some((at, figures.clone(), is_sure));
            }
            if figures.len() == 2 {
                break;
            }
        }
        found
    }

    fn with_year(&self, at: usize, free: usize) -> Option<TypedDate> {
        let number = self.pieces[at].number?;
        let year = match self.digits(at) {
            4 => number,
            digits @ (6 | 8) => return packed(at, number, digits),
            _ => return None,
        };
        let before = self.day_and_month((free..at).rev().take_while(|it| self.is_joined(*it)));
        let after = self.day_and_month((at + 1..).take_while(|it| self.is_joined(it - 1)));
        // In "1974, 3 May 2004" the day and month have a year of their own.
        let after = after.filter(|(last, _, _)| {
            !self.is_joined(*last)
                || !self.is_year(last + 1)
                || [at, *last].iter().any(|at| self.gap(*at).starts_with(['-', '–', '/']))
        });
        // "Kos, Jan, 1941" has a forename, and no month.
        let is_name = |end: usize, figures: &[u8], beside: usize| {
            figures.len() == 1 && !self.is_number(end) && self.gap(beside).contains(',')
        };
        let before = before.filter(|(first, figures, _)| !is_name(*first, figures, at - 1));
        let after = after.filter(|(last, figures, _)| !is_name(*last, figures, at));
        let weight = |found: &Option<(usize, Vec<u8>, bool)>| {
            found.as_ref().map(|(_, figures, is_sure)| (*is_sure, figures.len()))
        };
        let (end, figures, is_sure) =
            if weight(&after) > weight(&before) { after } else { before }?;
        Some(TypedDate { pieces: at.min(end)..at.max(end) + 1, year: Some(year), figures, is_sure })
    }

    /// "26 June", "June 26th" and "26. 6.", perhaps with two digits of a year.
    fn without_year(&self, at: usize, limit: usize) -> Option<TypedDate> {
        if self.pieces[at..limit.min(at + 3)].iter().all(|piece| piece.number.is_none())
            || !matches!(self.part(at)?, Part::Figure(_) | Part::Month(_))
        {
            return None;
        }
        let pieces = (at..limit).take_while(|it| *it == at || self.is_joined(it - 1));
        let (mut last, figures, is_sure) = self.day_and_month(pieces)?;
        let has_year = last + 1 < limit && self.is_joined(last) && self.digits(last + 1) == 2;
        last += usize::from(has_year);
        let year = self.pieces[last].number.filter(|_| has_year);
        // A day before a word that is not known may be a day and its month.
        let is_day_alone = figures.len() == 1 && self.digits(at) > 0;
        (figures.len() == 2 && is_sure || is_day_alone).then_some(TypedDate {
            pieces: at..last + 1,
            year,
            figures,
            is_sure,
        })
    }
}

/// `19740626`, `26061974`, `06261974`, and the same with two digits of the year.
fn packed(at: usize, number: i32, digits: usize) -> Option<TypedDate> {
    let scale = if digits == 8 { 10_000 } else { 100 };
    let readings = [(number / 10_000, number % 10_000), (number % scale, number / scale)];
    readings.into_iter().find_map(|(year, rest)| {
        let figures = [rest / 100, rest % 100];
        let is_day =
            figures.iter().all(|it| (1..=31).contains(it)) && figures.iter().any(|it| *it <= 12);
        let figures = figures.map(|figure| figure as u8).into();
        (is_day && (digits == 6 || (1800..2100).contains(&year))).then_some(TypedDate {
            pieces: at..at + 1,
            year: Some(year),
            figures,
            is_sure: digits == 8,
        })
    })
}

/// The value of a European, Arabic, Persian, Devanagari or full-width digit.
fn digit(c: char) -> Option<i32> {
    if c < '٠' {
        return c.to_digit(10).map(|value| value as i32);
    }
    let zero = ['٠', '۰', '०', '０'].into_iter().rfind(|zero| *zero <= c)?;
    Some(c as i32 - zero as i32).filter(|value| *value < 10)
}

pub(super) fn is_digit(c: char) -> bool {
    digit(c).is_some()
}
