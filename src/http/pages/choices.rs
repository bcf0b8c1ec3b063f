//! `/lookup` in a browser, where more than one entity answers.

use askama::Template;

use super::Visit;
use super::phrase::Phrase;
use crate::http::representation::Representation;
use crate::rdf::Address;

#[derive(Template)]
#[template(path = "choices.html")]
struct ChoicesPage<'a> {
    visit: &'a Visit,
    text: &'a str,
    choices: Vec<Phrase>,
}

/// Each address comes with its label.
pub(in crate::http) fn choices<'a>(
    visit: &Visit,
    text: &str,
    found: impl Iterator<Item = (&'a Address, String)>,
) -> Representation {
    let choice = |(address, label): (&Address, String)| {
        Phrase::plain(label).to(visit.page_of(address)).noting([address.to_string()])
    };
    visit.render(&ChoicesPage { visit, text, choices: found.map(choice).collect() })
}
