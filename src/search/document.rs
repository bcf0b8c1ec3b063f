//! Names to tantivy documents.

use serde::{Deserialize, Serialize};
use tantivy::TantivyDocument;
use unicode_script::{Script, UnicodeScript};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::Result;
use super::entry::{Name, NameKind, Purpose};
use super::era::is_number;
use super::filing::Filing;
use super::references::Referral;
use super::schema::{Fields, Period, Shape, Tag, record_id, schema};
use super::terms::{Heading, Terms};
use super::traits::{Context, Traits};
use crate::frad::{EntityClass, RecordKind, Text};
use crate::rdf::Address;
use crate::settings::Collation;
use crate::spelling::search_words;

/// Words past these are not searched: a title can run to a page.
const MOST_WORDS: usize = 40;

/// What a document gives back.
#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    pub owner: String,
    pub kind: NameKind,
    pub heading: Text,
    pub referral: Referral,
}

/// The record that names come from.
pub(super) struct Owner<'a> {
    pub address: &'a Address,
    /// The records of the entity that the names lead to, the main one first.
    pub group: &'a [Address],
    pub depends: Vec<Address>,
    /// Terms for its record number and identifiers.
    pub numbers: String,
    pub traits: Traits,
    pub context: Context,
}

pub(super) struct Documents {
    fields: Fields,
    filing: Filing,
}

impl Documents {
    pub(super) fn new(collation: &Collation) -> Self {
        Self { fields: schema().1, filing: Filing::new(collation) }
    }

    pub(super) fn of(&self, owner: &Owner<'_>, names: Vec<Name>) -> Result<Vec<TantivyDocument>> {
        let count = names.iter().filter(|it| !matches!(it.purpose, Purpose::List(_))).count();
        let values = owner.traits.value_ids();
        let document = |(at, name)| self.document(owner, name, at == 0, (count, &values));
        names.into_iter().enumerate().map(document).collect()
    }

    fn document(
        &self,
        owner: &Owner<'_>,
        name: Name,
        is_first: bool,
        (names, values): (usize, &[u64]),
    ) -> Result<TantivyDocument> {
        let (fields, traits) = (&self.fields, &owner.traits);
        let mut words = search_words(&name.heading.value);
        words.truncate(MOST_WORDS);
        let filed = name.filed_as.as_deref().map(search_words);
        let entry = filed.as_ref().unwrap_or(&words).first();
        let bare =
            name.name.as_deref().filter(|text| *text != name.heading.value).map(search_words);
        let shape = shape(owner, &name, (&words, bare.as_deref()), is_first, names);

        let (mut document, mut terms) = (TantivyDocument::with_capacity(448), Terms::default());
        if !matches!(name.purpose, Purpose::List(_)) {
            let (text, is_person) = (name.heading.value.as_str(), shape.is_person());
            let is_inverted = name.name.as_deref().unwrap_or(text).contains(',');
            let entries = [entry, bare.as_ref().and_then(|words| words.first())];
            terms.add_heading(&Heading { text, words: &words, entries, is_person, is_inverted });
            traits.years.into_iter().flatten().for_each(|year| terms.add_year(year));
            values.iter().for_each(|id| document.add_u64(fields.facets, *id));
            for (field, records) in [
                (fields.members, &owner.group[1..]),
                (fields.qualifiers, &owner.context.qualifiers),
            ] {
                records.iter().for_each(|other| document.add_u64(field, record_id(other)));
            }
        }
        Tag::Owner.write(owner.address.as_str(), &mut terms.tags);
        if is_first {
            add_record(owner, &mut terms);
        }
        if shape.is_label && !shape.is_parallel {
            for (facet, text) in &traits.values {
                document.add_bytes(
                    fields.value,
                    &[&facet.id(text).to_be_bytes(), text.as_bytes()].concat(),
                );
            }
        }
        let is_listed =
            owner.address.kind() == RecordKind::Authority && name.purpose != Purpose::Search;
        if let Some(entry) = entry.filter(|_| is_listed) {
            document.add_bytes(fields.filing, &self.filing_term(owner, &name));
            let is_lettered =
                |c: &char| matches!(c.script(), Script::Latin | Script::Cyrillic | Script::Greek);
            if let Some(letter) = entry.chars().next().filter(is_lettered) {
                Tag::Letter.write(letter.encode_utf8(&mut [0; 4]), &mut terms.tags);
            }
        }
        document.add_text(fields.word, terms.words);
        document.add_text(fields.key, terms.keys);
        document.add_text(fields.tag, terms.tags);
        document.add_u64(fields.shape, shape.pack());
        document.add_u64(fields.group, record_id(&owner.group[0]));
        document.add_u64(fields.period, traits.period.map_or(0, Period::pack));
        let Name { kind, heading, referral, .. } = name;
        let stored = Stored { owner: owner.address.to_string(), kind, heading, referral };
        document.add_bytes(fields.stored, &postcard::to_stdvec(&stored)?);
        Ok(document)
    }

    /// A reference from a record's heading files right after that record's own entry.
    fn filing_term(&self, owner: &Owner<'_>, name: &Name) -> Vec<u8> {
        let hash = |address: &str| (xxh3_64_with_seed(address.as_bytes(), 1) as u32).to_be_bytes();
        let (own, Referral { from, to, .. }) = (owner.address.as_str(), &name.referral);
        let class =
            if let Purpose::List(class) = name.purpose { class } else { owner.traits.class };
        let key = self.filing.key(name.filed_as.as_ref().unwrap_or(&name.heading.value));
        let mut term =
            [&[class as u8], &key[..], &[0], &hash(from.as_deref().unwrap_or(own))].concat();
        if matches!(name.purpose, Purpose::List(_)) || to.is_some() {
            term.extend(hash(to.as_deref().unwrap_or(own)));
        }
        term
    }
}

/// The terms that a record needs only once.
fn add_record(owner: &Owner<'_>, terms: &mut Terms) {
    terms.tags.push_str(&owner.numbers);
    owner.context.texts.iter().for_each(|text| terms.add_context(text));
    let others = owner.group.iter().chain(&owner.depends).chain(&owner.traits.consulted);
    for other in others.filter(|other| *other != owner.address) {
        Tag::Depends.write(other.as_str(), &mut terms.tags);
    }
    if owner.traits.class == EntityClass::Manifestation {
        for agent in owner.context.qualifiers.iter().filter(|it| it.kind() == RecordKind::Authority)
        {
            Tag::Agent.write(agent.as_str(), &mut terms.tags);
        }
    }
}

fn shape(
    owner: &Owner<'_>,
    name: &Name,
    (heading, bare): (&[String], Option<&[String]>),
    is_first: bool,
    names: usize,
) -> Shape {
    let small = |count: usize| u8::try_from(count).unwrap_or(u8::MAX);
    let lettered = |words: &[String]| words.iter().filter(|word| !is_number(word)).count();
    let heading_words = lettered(heading);
    // A title that follows its author is not what as many typed words have matched.
    let name_words = match bare {
        Some(bare) if bare.first() == heading.first() => lettered(bare),
        _ => heading_words,
    };
    Shape {
        class: owner.traits.class as u8,
        kind: name.kind as u8,
        name_words: small(name_words),
        heading_words: small(heading_words),
        numbers: small(heading.len() - heading_words),
        names: small(names),
        is_label: is_first && name.kind != NameKind::Former,
        is_parallel: *owner.address != owner.group[0],
    }
}
