//! Our entities as a catalogue for Mix'n'match, where Wikidata's volunteers match them.

use std::io::Write;

use super::Sent;
use crate::align::identity::WIKIDATA;
use crate::align::kind::wikidata_class;
use crate::align::ours::{self, Detail};
use crate::align::sheet::write_row;
use crate::align::{Audience, Result};
use crate::store::View;

const COLUMNS: [&str; 8] = ["id", "name", "desc", "url", "type", "born", "died", "q"];

/// Writes a row with tabs for each live entity of a source's authority records.
pub(crate) fn write_mix_n_match(
    view: &View,
    source: Option<&str>,
    numbers: Option<&str>,
    audience: &dyn Audience,
    out: impl Write,
) -> Result<Sent> {
    let source = ours::source(view, source)?;
    let scheme = ours::scheme_of_numbers(view, &source, numbers)?;
    let mut out = csv::WriterBuilder::new().delimiter(b'\t').from_writer(out);
    write_row(&mut out, COLUMNS.into_iter())?;
    let mut sent = Sent::default();
    ours::each(view, &source, Detail::default(), |entity| {
        // Such a heading is several people's, so no item can be it.
        let address = view.iris().address_of(&entity.iri).filter(|_| !entity.undifferentiated);
        let Some(address) = address else { return Ok(()) };
        let number = address.key().id.to_string();
        let Some(number) = scheme.map_or(Some(number.clone()), |scheme| scheme.number(&number))
        else {
            sent.leave_out(audience, format!("{address} has no valid number of its scheme"));
            return Ok(());
        };
        let [born, died] = entity.life.each_ref().map(|dates| {
            let is_plain = |year| entity.is_person() && year >= 1000;
            let date = dates.iter().find(|date| date.year().is_some_and(is_plain));
            date.map(ToString::to_string).unwrap_or_default()
        });
        let items: Vec<_> =
            entity.identifiers.iter().filter(|key| key.scheme == WIKIDATA).collect();
        let parts = [entity.dates(), entity.description.clone()];
        let description =
            parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("; ");
        let cells: [&str; COLUMNS.len()] = [
            &number,
            &entity.direct_name(),
            &description,
            &entity.iri,
            entity.class.and_then(wikidata_class).unwrap_or_default(),
            &born,
            &died,
            if let [only] = items[..] { &only.number } else { "" },
        ];
        sent.written += 1;
        Ok(write_row(&mut out, cells.into_iter())?)
    })?;
    out.flush()?;
    Ok(sent)
}
