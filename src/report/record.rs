//! Findings that need only the record itself.

use unicode_script::{Script, UnicodeScript};

use crate::dialect::Dialect;
use crate::frad::{Attribute, Entity, Finding, Rule, Status, Validity};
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
    findings.extend(dialect.audit(record));
    let description = match dialect.describe(record) {
        Ok(description) => description,
        Err(unreadable) => {
            findings.push(Finding::new(Rule::Rejected, "", unreadable.cause));
            return Ok(None);
        }
    };
    let mapper = view.directory().mapper()?;
    let source = address.source().parse().map_err(|_| Error::Damaged(address.to_string()))?;
    let mut mapped = mapper.map(description, &source);
    findings.append(&mut mapped.description.warnings);
    if mapped.description.status != Status::Live {
        return Ok(None);
    }
    let results = mapper.validate(&mapped).results;
    findings.extend(results.iter().map(|result| Finding::new(Rule::Shape, "", result.to_string())));
    let entity = &mapped.description.entity;
    findings.extend(death_before_birth(entity, heading_tag(record, dialect)));
    findings.extend(entity.identifiers.iter().filter(|id| id.validity == Validity::Cancelled).map(
        |id| {
            Finding::new(
                Rule::CancelledIdentifier,
                &id.field,
                format!("{:?} is cancelled or wrong, so it gives no link", id.value),
            )
        },
    ));
    findings.extend(mixed_scripts(record, entity));
    Ok(Some(mapped))
}

fn death_before_birth(entity: &Entity, field: String) -> Option<Finding> {
    let birth = entity.attributes.date(Attribute::BirthDate)?;
    let death = entity.attributes.date(Attribute::DeathDate)?;
    let in_one_year = birth.year().is_some() && birth.year() == death.year();
    let before =
        |one: Option<u8>, other: Option<u8>| one.zip(other).is_some_and(|(one, other)| one < other);
    let impossible = death.year_range().1 < birth.year_range().0
        || (in_one_year && before(death.month(), birth.month()))
        || (in_one_year && death.month() == birth.month() && before(death.day(), birth.day()));
    impossible.then(|| {
        Finding::new(Rule::DeathBeforeBirth, field, format!("died {death}, but born {birth}"))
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
