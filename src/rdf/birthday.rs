//! Birthdays that were typed into notes and citations.

use super::personal_number;
use super::typed_date::{Passage, TypedDate, is_digit};
use crate::frad::{Date, DateWord, Words, Years};

/// How many words may stand between "born" and its date: "born in Sopot, Bulgaria, on".
const REACH: usize = 7;
/// A shorter word for "born", such as "b." or "r.", counts only right beside a date.
const DISTINCT_LETTERS: usize = 3;

/// Tells which dates in one record's text may be the birthday of someone who is alive.
pub(super) struct Birthdays<'a> {
    pub words: Words<'a>,
    /// The years in which the living were born.
    pub living: Years,
    pub subject: Subject,
}

/// Whom or what the record describes.
pub(super) enum Subject {
    /// With the years in which they may have been born, and their birthday if it is known. Where
    /// their dates tell no year of birth, any whole date up to `until` may be it.
    Living { years: Vec<Years>, birth: Option<Date>, until: Option<i32> },
    /// Someone whose own birthday is public. Others may be named in their notes.
    Public { years: Vec<Years> },
    /// Its history is that of its members.
    Family,
    /// With the year in which it began, where its record says so.
    Other { since: Option<i32> },
}

impl Birthdays<'_> {
    /// Cuts each such date down to its year, or out if it has none. `false` if the text has none.
    pub fn cut(&self, text: &mut String, is_citation: bool) -> bool {
        if !self.may_have_one(text) {
            return false;
        }
        let had_number = match &self.subject {
            Subject::Living { years, birth, .. } => personal_number::cut(text, years, *birth),
            _ => false,
        };
        let passage = Passage::new(text, self.words);
        let (mut cuts, mut lists_births, mut free) = (Vec::new(), false, 0);
        for date in passage.dates() {
            let said = Said::of(&passage, &date, free, is_citation);
            if date.is_sure {
                free = date.pieces.end;
            }
            if self.is_private(&date, said, lists_births, is_citation) {
                let (first, last) = (date.pieces.start, date.pieces.end - 1);
                let year = date.year.and_then(|year| self.in_full(year));
                let mut place = passage.pieces[first].place.start..passage.pieces[last].place.end;
                if text[place.clone()].contains('(') && text[place.end..].starts_with(')') {
                    place.end += 1;
                }
                cuts.push((place, year.map_or("…".to_owned(), |year| year.to_string())));
            }
            lists_births |= said == Said::Born && date.is_sure;
        }
        cuts.iter().rev().for_each(|(place, year)| text.replace_range(place.clone(), year));
        had_number || !cuts.is_empty()
    }

    /// Most notes have no number, or only a year that is not the subject's own.
    fn may_have_one(&self, text: &str) -> bool {
        let Some(start) = text.find(is_digit) else { return false };
        let (only, rest) = text[start..]
            .split_at(text[start..].find(|c| !is_digit(c)).unwrap_or(text.len() - start));
        if rest.contains(is_digit) {
            return true;
        }
        match (&self.subject, only.parse::<i32>()) {
            (Subject::Public { .. }, Ok(1000..=9999)) => false,
            (Subject::Living { years, .. }, Ok(year @ 1000..=9999)) if !years.is_empty() => {
                years.iter().any(|own| (own.earliest..=own.latest).contains(&year))
            }
            _ => true,
        }
    }

    /// A year of two digits has a century only if it is the subject's own.
    fn in_full(&self, year: i32) -> Option<i32> {
        match &self.subject {
            _ if year >= 100 => Some(year),
            Subject::Living { years, .. } => {
                years.iter().map(|own| own.earliest).find(|own| own % 100 == year)
            }
            _ => None,
        }
    }

    fn is_private(&self, date: &TypedDate, said: Said, in_list: bool, is_citation: bool) -> bool {
        let year = date.year.and_then(|year| self.in_full(year));
        let is_within =
            |years: &Years| year.is_some_and(|it| (years.earliest..=years.latest).contains(&it));
        let is_born = said == Said::Born;
        match &self.subject {
            Subject::Living { .. } if is_recent_elsewhere(date) && said != Said::Died => true,
            Subject::Family | Subject::Other { .. } if is_born && is_recent_elsewhere(date) => true,
            Subject::Living { years, birth, until } => {
                let own_day = birth.and_then(|birth| birth.day().zip(birth.month()));
                let is_own_day = own_day.is_some_and(|(day, month)| {
                    date.figures == [day, month] || date.figures == [month, day]
                });
                match (year, date.year) {
                    // The year may be of any calendar, since the record's own is not known.
                    (Some(_), _) if is_born && years.is_empty() => true,
                    (Some(_), Some(..100)) => is_born || is_own_day || date.is_sure,
                    (Some(_), _) => {
                        let is_whole = date.is_sure && date.figures.len() == 2;
                        let is_early = is_whole && until.is_some() && year <= *until;
                        years.iter().any(is_within)
                            || (is_born || is_early) && is_within(&self.living)
                    }
                    (None, short) => is_born || is_own_day && short.is_none(),
                }
            }
            _ if year.is_some() && !is_within(&self.living) || said == Said::Died => false,
            Subject::Public { years } => {
                // Sources differ on a year of birth, but not by a generation.
                let is_near = |own: &Years| year.is_none_or(|it| it.abs_diff(own.earliest) <= 12);
                is_born && !years.is_empty() && !years.iter().any(is_near)
            }
            _ if is_born => date.is_sure || year.is_some(),
            // A day, a word and a year are a date in a language that is not known.
            _ if !date.is_sure && date.pieces.len() != 3 || year.is_none() => false,
            Subject::Family => in_list || !is_citation,
            // Nothing happened to an office or a group so long before it began.
            Subject::Other { since } => {
                let is_earlier = year.zip(*since).is_some_and(|(year, since)| year + 15 <= since);
                in_list && date.is_sure || is_earlier && !is_citation
            }
        }
    }
}

/// A day, a month that is not known, and a year of our time by the Hijri, Buddhist or Hebrew calendar.
fn is_recent_elsewhere(date: &TypedDate) -> bool {
    !date.is_sure
        && date.pieces.len() == 3
        && date.figures.len() == 1
        && matches!(date.year, Some(1290..=1460 | 2450..=2600 | 5670..=5820))
}

/// What the words around a date say that it is.
#[derive(Clone, Copy, PartialEq)]
enum Said {
    Born,
    Died,
    Nothing,
}

impl Said {
    /// The pieces before `free` belong to an earlier date.
    fn of(passage: &Passage, date: &TypedDate, free: usize, is_citation: bool) -> Self {
        let (start, end) = (date.pieces.start, date.pieces.end);
        let says = |at, word, is_beside: bool| {
            passage
                .length_as(at, word)
                .is_some_and(|letters| is_beside || letters >= DISTINCT_LETTERS)
        };
        // A bare number is no day unless a whole word for "born" stands right before it.
        let is_bare = date.year.is_none() && !date.is_sure;
        let reach = if is_bare { 2 } else { REACH };
        // In "born 1958; viewed 4 May 2004" the word has a year of its own.
        let before = (free.min(start)..start).rev().take_while(|at| !passage.is_year(*at));
        for at in before.take(reach) {
            let is_beside = !is_bare
                && (at + 1..start).all(|it| passage.length_as(it, DateWord::Filler).is_some());
            if says(at, DateWord::Born, is_beside) {
                return Self::Born;
            } else if says(at, DateWord::Died, is_beside) {
                return Self::Died;
            }
        }
        // "am 9. Juni 1968 in Graz geboren", unless that word has a date of its own.
        let follows = (end..end + 4).take_while(|at| passage.is_word(*at)).any(|at| {
            says(at, DateWord::Born, false) && (at + 1..at + 4).all(|it| !passage.is_number(it))
        });
        // In a citation, an open span is that of a serial.
        let is_whole = date.is_sure && date.year.is_some() && date.figures.len() == 2;
        let opens_life = is_whole && !is_citation && passage.opens_span(end - 1);
        if !is_bare && follows || opens_life { Self::Born } else { Self::Nothing }
    }
}

/// Whether a text gives this very day and month.
pub(super) fn has_birthday(text: &str, birth: &Date, words: Words) -> bool {
    let Some((day, month)) = birth.day().zip(birth.month()) else { return false };
    let dates = Passage::new(text, words).dates();
    dates.iter().any(|date| date.figures == [day, month] || date.figures == [month, day])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(text: &str, subject: Subject) -> String {
        let living = Years { earliest: 1916, latest: 2026 };
        let mut text = text.to_owned();
        Birthdays { words: Words::default(), living, subject }.cut(&mut text, false);
        text
    }

    fn born(date: &str) -> Subject {
        let birth = Date::from_edtf(date);
        Subject::Living { years: Vec::from_iter(birth.map(Years::from)), birth, until: None }
    }

    const GROUP: Subject = Subject::Other { since: None };

    #[test]
    fn a_birthday_in_any_notation_leaves_its_year() {
        for day in [
            "4. 11. 1958",
            "1958-11-04",
            "19581104",
            "04111958",
            "4.XI.1958",
            "4Nov1958",
            "4 novembre 1958",
            "1er juillet 1958",
            "4th of November, 1958",
            "4 de novembro de 1958",
            "4. novembra leta 1958",
            "4 o Dachwedd 1958",
            "4-ти ноември 1958",
            "Nov. 4, 1958",
            "November 1958",
            "1958 Nov. 4",
            "1958 (4 November)",
            "4·11·1958",
            "1958. gada 4. novembrī",
            "1958年11月4",
            "٤/١١/١٩٥٨",
        ] {
            assert_eq!(
                cut(&format!("Letter ({day}), 2001"), born("1958")),
                "Letter (1958), 2001",
                "{day}"
            );
            for subject in [born(""), GROUP] {
                assert_eq!(cut(&format!("Ana (b. {day})"), subject), "Ana (b. 1958)", "{day}");
            }
        }
        assert_eq!(cut("Morris, 10-2-26; and", born("1926-10-02")), "Morris, 1926; and");
    }

    #[test]
    fn a_birthday_without_its_year_goes_whole() {
        assert_eq!(cut("Party on 4 November", born("1958-11-04")), "Party on …");
        assert_eq!(cut("Родена на 3 март в Русе", born("")), "Родена на … в Русе");
    }

    #[test]
    fn a_preposition_after_the_year_is_no_roman_month() {
        assert_eq!(cut("born 9 Mehefin 1968 i Bangor", GROUP), "born 1968 i Bangor");
        assert_eq!(cut("rojen 1958 v Kopru", born("1958")), "rojen 1958 v Kopru");
    }

    #[test]
    fn a_birthday_of_another_calendar_leaves_its_year() {
        assert_eq!(cut("Form, 13 Aban 1337", born("1958")), "Form, 1337");
        assert_eq!(cut("Ana, born 21 Heshvan 5719", GROUP), "Ana, born 5719");
        assert_eq!(cut("founder born 3 May 1337", GROUP), "founder born 3 May 1337");
    }

    #[test]
    fn other_dates_and_numbers_stay() {
        for text in [
            "Kos, Ana, 1958-. Vol. 2",
            "Monde, 1986-11-25",
            "Leksikon, 1958",
            "Glasnik, 1958 (4)",
            "Kos, Jan, 1958-",
            "Ivan I, 1958",
            "3 (2), 58",
            "Born 1958; viewed 4 November 2004",
        ] {
            assert_eq!(cut(text, born("1958-11-04")), text);
        }
        for text in [
            "founded 3 May 1990",
            "its founder was born 3 May 1821",
            "Coda, n° 12, mai 1995",
            "died 2 June 1999",
        ] {
            assert_eq!(cut(text, GROUP), text);
        }
    }

    #[test]
    fn members_and_officials_are_covered_in_any_order_of_words() {
        for (text, expected) in [
            ("Sie wurde am 9. Juni 1968 in Graz geboren", "Sie wurde am 1968 in Graz geboren"),
            ("Ana (born 1 May 1970), Eva (3 June 1972)", "Ana (born 1970), Eva (1972)"),
            ("Ana Kos (9.6.1968- )", "Ana Kos (1968- )"),
            ("born in Sopot, Bulgaria, on 9 June 1968", "born in Sopot, Bulgaria, on 1968"),
        ] {
            assert_eq!(cut(text, GROUP), expected);
        }
        let office = Subject::Other { since: Some(2012) };
        assert_eq!(cut("ganwyd 9 Mehefin 1968; 4 May 2012", office), "ganwyd 1968; 4 May 2012");
        assert_eq!(cut("Joren, 14.4.1977", Subject::Family), "Joren, 1977");
    }

    #[test]
    fn the_dead_keep_their_own_birthday_and_not_their_childs() {
        let dead = Subject::Public { years: vec![Date::of_year(1930).unwrap().into()] };
        let text = "Born 2 May 1930; a son, born 3 June 1961";
        assert_eq!(cut(text, dead), "Born 2 May 1930; a son, born 1961");
    }
}
