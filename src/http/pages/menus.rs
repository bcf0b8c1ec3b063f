//! The letters and menus that the home page, search and the A to Z list share.

use unicode_script::UnicodeScript;

use super::Visit;
use super::phrase::{Choice, Phrase};
use crate::frad::EntityClass;

/// One row for each script.
pub(super) fn letter_links(visit: &Visit, letters: &[String]) -> Vec<Vec<Phrase>> {
    let link = |letter: &String| {
        let kind = visit.parameter("kind").map(|kind| ("kind", kind));
        let href = visit.href_with(
            "browse",
            [("from", letter.as_str())].into_iter().chain(kind).collect::<Vec<_>>(),
        );
        Phrase {
            is_current: visit.parameter("from") == Some(letter),
            ..Phrase::plain(letter).to(href)
        }
    };
    let script = |letter: &String| letter.chars().next().map(|c| c.script());
    let alphabets = letters.chunk_by(|one, other| script(one) == script(other));
    alphabets.map(|alphabet| alphabet.iter().map(link).collect()).collect()
}

pub(super) fn choice(visit: &Visit, parameter: &str, value: &str, label: String) -> Choice {
    let is_chosen =
        visit.parameter(parameter).is_some_and(|chosen| chosen.eq_ignore_ascii_case(value));
    Choice { value: value.to_owned(), label, is_chosen }
}

pub(super) fn kinds<'a>(
    visit: &Visit,
    classes: impl Iterator<Item = &'a EntityClass>,
) -> Vec<Choice> {
    classes
        .map(<&str>::from)
        .map(|name| choice(visit, "kind", name, visit.t(&format!("all-{name}")).to_owned()))
        .collect()
}
