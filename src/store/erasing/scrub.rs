//! Takes erased entities out of a record that links to them, whether it is stored or still to come.

use rustc_hash::FxHashSet;

use super::bars::{Bars, ErasureId, is_dated};
use super::forms::{Name, is_among, keys_of};
use super::namesakes::Marks;
use super::redact::{Prose, Redactor};
use crate::dialect::Dialect;
use crate::frad::{Description, RecordKind, Reference, Usage};
use crate::marc::{Field, Record};
use crate::rdf::Address;
use crate::store::rows::key::{Cited, Key};

pub(in crate::store) enum Scrubbed {
    Untouched,
    Changed(Box<(Record, Description)>),
    /// The record is an erased entity's own, or nothing of its heading would be left.
    Consumed,
}

/// Drops the fields that cite an erased entity, and blanks its name in the record's other text.
/// `lifted` are the barred headings that a namesake now has.
pub(in crate::store) fn scrub(
    bars: &Bars,
    lifted: &[Key],
    address: &Address,
    (record, dialect, description): (&Record, Dialect, &Description),
) -> Scrubbed {
    if bars.erasure_of(Key::record(address)).is_some() {
        return Scrubbed::Consumed;
    }
    let (mut citing, mut others, mut erasures) = (Vec::new(), Vec::new(), Vec::<ErasureId>::new());
    for (reference, barred) in bars.on_links(address, &description.entity) {
        match barred.filter(|barred| barred.heading.is_none_or(|key| !lifted.contains(&key))) {
            Some(barred) => {
                citing.push(reference);
                erasures.push(barred.erasure);
            }
            None => others.push(reference),
        }
    }
    if citing.is_empty() {
        return Scrubbed::Untouched;
    }
    let as_cited: FxHashSet<Key> = citing.iter().flat_map(|cited| keys_of_cited(cited)).collect();
    let erased = |key| as_cited.contains(&key) || erasures.iter().any(|id| bars.has(*id, key));
    let is_again = |other: &mut &Reference| {
        let anothers = Key::citation(Cited::Other, address, other);
        address.kind() == RecordKind::Bibliographic
            && bars.erasure_of(anothers).is_none()
            && cites_again(other, &citing, &erased)
    };
    let again: Vec<_> = others.extract_if(.., is_again).collect();
    let dropped: FxHashSet<usize> =
        citing.iter().chain(&again).flat_map(|reference| reference.fields.clone()).collect();
    let had_heading = description.entity.authorized().next().is_some();
    let record = record.retaining(|field| !dropped.contains(&field.index()));
    let Some(description) = (dialect.describe(&record).ok())
        .filter(|left| !had_heading || left.entity.authorized().next().is_some())
    else {
        return Scrubbed::Consumed;
    };
    let mut own = description.entity.clone();
    own.access_points.retain(|point| point.usage == Usage::Authorized);
    let mut other_names = keys_of(&Name::all_of(&own));
    other_names.extend(others.into_iter().flat_map(keys_of_cited));
    let headings = citing.iter().flat_map(|cited| &cited.headings);
    let marks = Marks::new(headings.map(|heading| heading.value.as_str()), &erased);
    let redactor = Redactor { erased: &erased, others: &|key| other_names.contains(&key), marks };
    Scrubbed::Changed(Box::new(redact(record, description, dialect, &redactor)))
}

fn keys_of_cited(reference: &Reference) -> FxHashSet<Key> {
    keys_of(&Name::cited_in(reference).collect::<Vec<_>>())
}

/// A publication's second field for the same person, as for another role, in which the number was left out.
fn cites_again(other: &Reference, citing: &[&Reference], erased: &dyn Fn(Key) -> bool) -> bool {
    let is_cited = |heading: &str| {
        citing.iter().flat_map(|cited| &cited.headings).any(|cited| cited.value == heading)
    };
    other.number.is_none()
        && citing.iter().any(|cited| cited.class == other.class)
        && other
            .headings
            .iter()
            .all(|heading| is_cited(&heading.value) || !is_dated(&heading.value))
        && Name::cited_in(other).next().is_some_and(|name| is_whole_form(name, erased))
}

fn is_whole_form(name: Name, erased: &dyn Fn(Key) -> bool) -> bool {
    let surname = [name.forenames, name.surname].concat();
    is_among(&[Name { surname, forenames: Vec::new() }], erased)
}

/// Field by field, so that the record's own heading and its other links are left alone.
fn redact(
    mut record: Record,
    mut description: Description,
    dialect: Dialect,
    redactor: &Redactor,
) -> (Record, Description) {
    let is_authority = description.key.kind == RecordKind::Authority;
    let links = description.entity.relationships.iter();
    let linking: FxHashSet<usize> = links.flat_map(|link| link.target.fields.clone()).collect();
    let original = record.clone();
    let is_anothers =
        |field: &Field| linking.contains(&field.index()) || redactor.marks.are_belied_in(*field);
    let fields: Vec<Field> = original.fields().filter(|field| !is_anothers(field)).collect();
    // Backwards, since dropping a field moves those after it.
    for field in fields.into_iter().rev() {
        let changed = if is_heading_for(field, is_authority, redactor) {
            record.retaining(|other| other.index() != field.index())
        } else if let Some(subfields) = redacted_subfields(field, is_authority, redactor) {
            with_subfields(&record, field.index(), &subfields)
        } else {
            continue;
        };
        let Ok(after) = dialect.describe(&changed) else { continue };
        if !is_authority || after.entity.authorized().eq(description.entity.authorized()) {
            (record, description) = (changed, after);
        }
    }
    (record, description)
}

/// Whether a field is an access point for the erased name, as a pseudonym's real name is.
fn is_heading_for(field: Field, is_authority: bool, redactor: &Redactor) -> bool {
    let tag = field.tag().number().unwrap_or_default();
    match (field.get('a'), field.get('b')) {
        (Some(surname), Some(rest)) => {
            tag >= 400 && redactor.is_whole(&format!("{surname}, {rest}"))
        }
        (Some(name), None) => is_authority && matches!(tag, 400 | 700) && redactor.is_whole(name),
        (None, _) => false,
    }
}

fn redacted_subfields(
    field: Field,
    is_authority: bool,
    redactor: &Redactor,
) -> Option<Vec<(char, String)>> {
    let mut is_changed = false;
    let redact = |(code, text): (char, &str)| {
        let prose = match (field.tag().number(), code) {
            (Some(200 | 205 | 225), 'f' | 'g') if !is_authority => Prose::Names,
            _ => Prose::Running,
        };
        // An address with a word taken out would lead somewhere else.
        let redacted = Some(text).filter(|text| !text.contains("://"));
        let redacted = redacted.and_then(|text| redactor.redact(text, prose));
        is_changed |= redacted.is_some();
        (code, redacted.unwrap_or_else(|| text.to_owned()))
    };
    let subfields = field.subfields().map(redact).collect();
    is_changed.then_some(subfields)
}

fn with_subfields(record: &Record, index: usize, subfields: &[(char, String)]) -> Record {
    let mut copy = Record::new(record.leader());
    for field in record.fields() {
        let (tag, indicators) = (field.tag(), field.indicators());
        match field.value() {
            Some(value) => copy.push_control(tag, value),
            None if field.index() == index => copy.push_data(tag, indicators, subfields.to_vec()),
            None => copy.push_data(tag, indicators, field.subfields()),
        }
    }
    copy
}
