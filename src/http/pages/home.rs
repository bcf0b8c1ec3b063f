//! The home page.

use askama::Template;

use super::Visit;
use super::menus::letter_links;
use super::phrase::Phrase;
use crate::frad::EntityClass;
use crate::http::representation::Representation;
use crate::store::Counts;

#[derive(Template)]
#[template(path = "home.html")]
struct HomePage<'a> {
    visit: &'a Visit,
    letters: Vec<Vec<Phrase>>,
    figures: Vec<Figure>,
}

struct Figure {
    count: String,
    label: String,
    href: String,
}

pub(in crate::http) fn home(visit: &Visit, counts: &Counts, letters: &[String]) -> Representation {
    let figure = |&class: &EntityClass| {
        let count = counts.of_class(class);
        // The A to Z list has neither publications nor performances.
        let is_unlisted = matches!(class, EntityClass::Manifestation | EntityClass::Expression);
        let (name, path) = (<&str>::from(class), if is_unlisted { "search" } else { "browse" });
        Figure {
            count: visit.locale.number(count as usize),
            label: match count {
                1 => visit.locale.term(name).to_owned(),
                _ => visit.t(&format!("all-{name}")).to_owned(),
            },
            href: visit.href_with(path, [("kind", name)]),
        }
    };
    let figures = counts.live.keys().map(figure).collect();
    visit.render(&HomePage { visit, letters: letter_links(visit, letters), figures })
}
