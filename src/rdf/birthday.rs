//! A birthday that was typed into a public note or a citation.

use std::ops::Range;

use crate::frad::Date;

/// Cuts each whole date in the year of birth down to that year. `false` if the text has none.
pub(super) fn cut_to_year(text: &mut String, birth: &Date) -> bool {
    let Some(year) = birth.year() else { return false };
    let mut found = false;
    while let Some(place) = find(text, year, birth) {
        text.replace_range(place, &year.to_string());
        found = true;
    }
    found
}

/// Finds `4.11.1958`, `1958-11-04`, `1er juillet 1958`, `Nov. 4, 1958` and, on the very day, `4-11-58`.
fn find(text: &str, year: i32, birth: &Date) -> Option<Range<usize>> {
    let (in_full, in_short) = (year.to_string(), format!("{:02}", year % 100));
    if !text.contains(&in_short) {
        return None;
    }
    words(text).windows(3).find_map(|places| {
        let [first, second, third] = [0, 1, 2].map(|index| &text[places[index].clone()]);
        let gap = |index: usize| places[index + 1].start - places[index].end;
        let figures = [first, second].map(|word| word.parse().ok());
        let is_the_day = birth.day().is_some()
            && [[birth.day(), birth.month()], [birth.month(), birth.day()]].contains(&figures);
        let is_birthday = third == in_full && are_day_and_month(first, second)
            // "1958-. Vol. 2" is an open span, and then something else.
            || first == in_full && gap(0) == 1 && are_day_and_month(second, third)
            || third == in_short && is_the_day;
        (is_birthday && gap(0) <= 2 && gap(1) <= 2).then(|| places[0].start..places[2].end)
    })
}

/// In either order. Any word may be a month, since notes come in every language.
fn are_day_and_month(one: &str, other: &str) -> bool {
    let is_day =
        |word: &str| matches!(word.trim_end_matches(char::is_alphabetic).parse(), Ok(1..=31));
    let is_month =
        |word: &str| matches!(word.parse(), Ok(1..=12)) || word.chars().all(char::is_alphabetic);
    is_day(one) && is_month(other) || is_month(one) && is_day(other)
}

fn words(text: &str) -> Vec<Range<usize>> {
    let mut words: Vec<Range<usize>> = Vec::new();
    for (at, letter) in text.char_indices().filter(|(_, letter)| letter.is_alphanumeric()) {
        match words.last_mut() {
            Some(word) if word.end == at => word.end += letter.len_utf8(),
            _ => words.push(at..at + letter.len_utf8()),
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(text: &str, born: &str) -> String {
        let mut text = text.to_owned();
        cut_to_year(&mut text, &Date::from_edtf(born).unwrap());
        text
    }

    #[test]
    fn a_birthday_in_any_notation_leaves_its_year() {
        let notations = [
            "4. 11. 1958",
            "1958-11-04",
            "4 novembre 1958",
            "1er juillet 1958",
            "4 ноември 1958",
            "Nov. 4, 1958",
            "1958 Nov. 4",
        ];
        for day in notations {
            assert_eq!(cut(&format!("Letter (* {day}), 2001"), "1958"), "Letter (* 1958), 2001");
        }
        assert_eq!(cut("Morris, 10-2-26; and", "1926-10-02"), "Morris, 1926; and");
    }

    #[test]
    fn other_dates_and_numbers_stay() {
        for text in ["Kos, Ana, 1958-. Vol. 2", "Monde, 1986-11-25", "Leksikon, 1958", "3 (2), 58"]
        {
            assert_eq!(cut(text, "1958-11-04"), text);
        }
    }
}
