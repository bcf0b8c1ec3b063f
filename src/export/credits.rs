//! What the settings say of the whole file.

use oxigraph::model::{Literal, NamedNode, Term};

use crate::rdf::{DCTERMS, joined};
use crate::settings::Settings;

/// The description, publisher and licence that are set, each under its Dublin Core property.
pub(crate) fn credits(settings: &Settings) -> impl Iterator<Item = (NamedNode, Term)> {
    let all = [
        ("description", &settings.description),
        ("publisher", &settings.publisher),
        ("license", &settings.licence),
    ];
    all.into_iter().filter_map(|(name, value)| Some((joined(DCTERMS, name), term(value.as_ref()?))))
}

/// A link if the setting is an address, and else the licence's name.
pub(crate) fn licence(settings: &Settings) -> Option<Term> {
    settings.licence.as_deref().map(term)
}

fn term(setting: &str) -> Term {
    let link = NamedNode::new(setting).ok().filter(|_| setting.starts_with("http"));
    link.map_or_else(|| Literal::from(setting).into(), Term::from)
}
