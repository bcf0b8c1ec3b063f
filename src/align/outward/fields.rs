//! The accepted links as fields to add to the catalogue, each record's in its own dialect.

use std::io::Write;

use super::Sent;
use super::links::sound_links;
use crate::align::identity::Key;
use crate::align::{Audience, Result, ours};
use crate::dialect::Dialect;
use crate::frad::{RecordKind, Schemes};
use crate::marc::{Carrier, Record, Tag, WriteError, Writer};
use crate::rdf::Nodes;
use crate::store::View;

/// The schemes that MARC's list of identifier sources has, with their codes there.
const SOURCE_CODES: [(&str, &str); 11] = [
    ("ISNI", "isni"),
    ("VIAF", "viaf"),
    ("ORCID", "orcid"),
    ("Wikidata", "wikidata"),
    ("GND", "gnd"),
    ("LCNAF", "lccn"),
    ("IdRef", "idref"),
    ("BnF", "bnfcg"),
    ("ROR", "ror"),
    ("ULAN", "gettyulan"),
    ("GeoNames", "geonames"),
];

/// Writes for each entity its record's number and a field for each link that the record lacks.
pub(crate) fn write_fields(
    view: &View,
    source: Option<&str>,
    carrier: Carrier,
    audience: &dyn Audience,
    out: impl Write,
) -> Result<Sent> {
    let (schemes, mut sent) = (ours::schemes(view)?, Sent::default());
    let links = sound_links(view, &ours::source(view, source)?, |_| true, audience, &mut sent)?;
    let mut writer = Writer::new(out, carrier);
    for links in links.chunk_by(|one, other| one.0 == other.0) {
        let address = &links[0].0;
        let Some((record, dialect)) = ours::source_record(view, address)? else { continue };
        let (iri, triples) = (view.iris().entity(address), view.own_triples(address)?);
        let nodes = Nodes::new(&triples, view.iris());
        let held: Vec<Key> = ours::identifiers(nodes.get(iri.as_str()), schemes).collect();
        let mut new: Vec<&Key> =
            links.iter().map(|(_, key)| key).filter(|key| !held.contains(key)).collect();
        if new.is_empty() {
            continue;
        }
        // Its field comes first.
        new.sort_by_key(|key| key.scheme != "ISNI");
        let mut patch = number_of(&record, dialect);
        let is_authority = address.kind() == RecordKind::Authority;
        new.iter().for_each(|key| add_field(&mut patch, key, dialect, is_authority, schemes));
        match writer.write(&patch) {
            Ok(()) => sent.written += new.len() as u64,
            Err(WriteError::Io(error)) => return Err(error.into()),
            Err(unfit) => sent.leave_out(audience, format!("{address}: {unfit}")),
        }
    }
    writer.finish()?;
    Ok(sent)
}

/// A record with no more than a catalogue finds it by. COMARC's 000 also names the cataloguers.
fn number_of(record: &Record, dialect: Dialect) -> Record {
    let mut patch = Record::new(record.leader());
    for field in record.fields() {
        match (field.tag().as_str(), field.value()) {
            ("001", Some(value)) => patch.push_control(field.tag(), value),
            ("003", Some(value)) if dialect == Dialect::Marc21 => {
                patch.push_control(field.tag(), value)
            }
            ("000", None) => {
                patch.push_data(
                    field.tag(),
                    field.indicators(),
                    field.all('x').map(|it| ('x', it)),
                );
            }
            _ => {}
        }
    }
    patch
}

fn add_field(
    patch: &mut Record,
    key: &Key,
    dialect: Dialect,
    is_authority: bool,
    schemes: &Schemes,
) {
    let code = SOURCE_CODES.iter().find(|(scheme, _)| *scheme == key.scheme).map(|row| row.1);
    let iri = key.iri(schemes).unwrap_or_default();
    let mut subfields = match code {
        Some(code) => vec![('a', key.number.as_str()), ('2', code)],
        None => vec![('a', iri.as_str()), ('2', "uri")],
    };
    let (tag, first_indicator) = match dialect {
        Dialect::Marc21 => {
            subfields.splice(1..1, code.map(|_| ('1', iri.as_str())));
            ("024", '7')
        }
        _ if code == Some("isni") && is_authority => {
            subfields.truncate(1);
            ("010", ' ')
        }
        _ => ("017", '7'),
    };
    let tag = Tag::new(tag).expect("the tag has three digits");
    patch.push_data(tag, [first_indicator, ' '], subfields);
}
