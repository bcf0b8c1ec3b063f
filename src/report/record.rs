//! Findings that need only the record itself.

use unicode_script::{Script, UnicodeScript};

use crate::dialect::Dialect;
use crate::frad::{Entity, Finding, Identifier, Rule, Status, Validity};
use crate::mapping::Mapped;
use crate::marc::Record;
use crate::rdf::Address;
use crate::store::{Error, Result, View};

/// Adds the record's findings, and returns it mapped if it is live.
pub(super) fn examine(
    view: &View,
    address: &Address,
    record: &Record,
    dialect: Dialect,
    findings: &mut Vec<Finding>,
) -> Result<Option<Mapped>> {
    let mapper = view.directory().mapper()?;
    findings.extend(mapper.audit(record, dialect));
    let description = match mapper.describe(record, dialect) {
        Ok(description) => description,
        Err(unreadable) => {
            findings.push(Finding::new(Rule::Rejected, "", unreadable.cause));
            return Ok(None);
        }
    };
    let source = address.source().parse().map_err(|_| Error::Damaged(address.to_string()))?;
    let mut mapped = mapper.map(description, &source);
    findings.append(&mut mapped.description.warnings);
    if mapped.description.status != Status::Live {
        return Ok(None);
    }
    let results = mapper.validate(&mapped).results;
    findings.extend(results.iter().map(|result| Finding::new(Rule::Shape, "", result.to_string())));
    let entity = &mapped.description.entity;
    findings.extend(cancelled_yet_given(entity));
    findings.extend(mixed_scripts(record, entity));
    Ok(Some(mapped))
}

/// To cancel a number is sound cataloguing, unless the record also gives it as valid.
fn cancelled_yet_given(entity: &Entity) -> impl Iterator<Item = Finding> {
    let with = |validity| entity.identifiers.iter().filter(move |id| id.validity == validity);
    let is_given = move |cancelled: &&Identifier| {
        with(Validity::Current)
            .any(|id| (&id.scheme, &id.value) == (&cancelled.scheme, &cancelled.value))
    };
    with(Validity::Cancelled).filter(is_given).map(|id| {
        let message =
            format!("{:?} is given both as valid and as cancelled, so it gives no link", id.value);
        Finding::new(Rule::CancelledIdentifier, &id.field, message)
    })
}

/// Words of what is published as a name that mix the two alphabets, which no search then finds.
fn mixed_scripts<'a>(record: &'a Record, entity: &'a Entity) -> impl Iterator<Item = Finding> + 'a {
    let in_a_heading = |word: &&str| {
        let cited = entity.relationships.iter().flat_map(|link| &link.target.headings);
        entity
            .access_points
            .iter()
            .map(|point| &point.label)
            .chain(cited)
            .any(|text| text.value.contains(word))
    };
    let subfields = record
        .fields()
        .flat_map(|field| field.subfields().map(move |(code, text)| (field.tag(), code, text)));
    subfields.filter(|(.., text)| !text.is_ascii()).flat_map(move |(tag, code, text)| {
        text.split(|c: char| !c.is_alphabetic()).filter_map(move |word| {
            let letters =
                |script| word.chars().filter(|c| c.script() == script).collect::<String>();
            let (latin, cyrillic) = (letters(Script::Latin), letters(Script::Cyrillic));
            if latin.is_empty() || cyrillic.is_empty() || !in_a_heading(&word) {
                return None;
            }
            let (strays, theirs, ours) = if latin.chars().count() <= cyrillic.chars().count() {
                (latin, "Latin", "Cyrillic")
            } else {
                (cyrillic, "Cyrillic", "Latin")
            };
            let message = format!("\"{word}\" has {theirs} \"{strays}\" among {ours} letters");
            Some(Finding::new(Rule::MixedScript, format_args!("{tag}${code}"), message))
        })
    })
}

/// The tag of the record's authorized heading.
pub(super) fn heading_tag(record: &Record, dialect: Dialect) -> String {
    let block = if dialect == Dialect::Marc21 { '1' } else { '2' };
    let mut tags = record.fields().map(|field| field.tag().to_string());
    tags.find(|tag| tag.starts_with(block)).unwrap_or_default()
}
