//! The accepted links to Wikidata, as commands for QuickStatements (its version 1, with tabs).

use std::io::Write;

use super::Sent;
use super::links::sound_links;
use crate::align::identity::{Key, WIKIDATA};
use crate::align::{Audience, Error, Result, ours};
use crate::store::View;

/// It takes a URL, and so serves a file that has no property of its own.
const EXACT_MATCH: &str = "P2888";

/// Gives each item our record's number under `property`, or under the property of the scheme that
/// `numbers` or the source names. Without any, it gives the entity's URI as an exact match.
pub(crate) fn write_quick_statements(
    view: &View,
    source: Option<&str>,
    numbers: Option<&str>,
    property: Option<&str>,
    audience: &dyn Audience,
    mut out: impl Write,
) -> Result<Sent> {
    let source = ours::source(view, source)?;
    let scheme = ours::scheme_of_numbers(view, &source, numbers)?;
    let property = match (property.or(scheme.and_then(|it| it.wikidata_property())), numbers) {
        (None, Some(name)) => {
            return Err(Error::Request(format!(
                "no Wikidata property is known for {name}; give --property"
            )));
        }
        (property, _) => property.unwrap_or(EXACT_MATCH),
    };
    let mut sent = Sent::default();
    let is_item = |key: &Key| key.scheme == WIKIDATA;
    for (entity, item) in sound_links(view, &source, is_item, audience, &mut sent)? {
        let number = entity.key().id.to_string();
        let value = match scheme {
            _ if property == EXACT_MATCH => Some(view.iris().entity(&entity).into_string()),
            Some(scheme) => scheme.number(&number),
            None => Some(number),
        };
        // The format has no escapes, and takes | for a tab.
        match value.filter(|value| !value.contains(|c: char| c.is_control() || "\"|".contains(c))) {
            Some(value) => {
                writeln!(out, "{}\t{property}\t\"{value}\"", item.number)?;
                sent.written += 1;
            }
            None => {
                sent.leave_out(audience, format!("{entity} has no valid number for {property}"))
            }
        }
    }
    out.flush()?;
    Ok(sent)
}
