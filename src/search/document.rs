//! Names to tantivy documents.

use serde::{Deserialize, Serialize};
use tantivy::TantivyDocument;
use unicode_script::{Script, UnicodeScript};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::entry::{Name, NameKind, Purpose, Traits};
use super::filing::Filing;
use super::references::Referral;
use super::schema::{Fields, Period, Shape, Tag, schema};
use super::{Result, word_keys};
use crate::frad::{EntityClass, RecordKind, Text};
use crate::rdf::Address;
use crate::settings::Collation;
use crate::spelling::{bare, words};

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
    pub group: Address,
    pub depends: Vec<Address>,
    /// Terms for its record number and identifiers.
    pub numbers: String,
    pub traits: Traits,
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
        let document = |(at, name)| self.document(owner, name, at == 0, count);
        names.into_iter().enumerate().map(document).collect()
    }

    fn document(
        &self,
        owner: &Owner<'_>,
        name: Name,
        is_first: bool,
        names: usize,
    ) -> Result<TantivyDocument> {
        let (fields, traits) = (&self.fields, &owner.traits);
        let mut heading = words(&name.heading.value);
        heading.truncate(MOST_WORDS);
        let mut terms = Terms::default();
        if !matches!(name.purpose, Purpose::List(_)) {
            terms.tags.clone_from(&traits.tags);
            heading.iter().enumerate().for_each(|(at, word)| terms.add(word, at == 0));
            words_after_elision(&name.heading.value).for_each(|word| terms.add(&word, false));
            for year in traits.years.into_iter().flatten() {
                // As people write it: astronomical -426 is 427 BC.
                terms.add(&if year > 0 { year } else { 1 - year }.to_string(), false);
            }
        }
        Tag::Owner.write(owner.address.as_str(), &mut terms.tags);
        if is_first {
            terms.tags.push_str(&owner.numbers);
            owner
                .depends
                .iter()
                .for_each(|other| Tag::Depends.write(other.as_str(), &mut terms.tags));
        }

        let mut document = TantivyDocument::with_capacity(384);
        let is_listed =
            owner.address.kind() == RecordKind::Authority && name.purpose != Purpose::Search;
        if is_listed && !heading.is_empty() {
            document.add_bytes(fields.filing, &self.filing_term(owner, &name));
            let is_lettered =
                |c: &char| matches!(c.script(), Script::Latin | Script::Cyrillic | Script::Greek);
            if let Some(letter) = heading[0].chars().next().filter(is_lettered) {
                Tag::Letter.write(letter.encode_utf8(&mut [0; 4]), &mut terms.tags);
            }
        }
        document.add_text(fields.word, terms.words);
        document.add_text(fields.key, terms.keys);
        document.add_text(fields.tag, terms.tags);
        document.add_u64(fields.shape, shape(&name, &heading, traits.class, names).pack());
        document.add_u64(fields.group, xxh3_64(owner.group.as_str().as_bytes()));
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
        let key = self.filing.key(&name.heading.value);
        let mut term =
            [&[class as u8], &key[..], &[0], &hash(from.as_deref().unwrap_or(own))].concat();
        if let Purpose::List(_) = name.purpose {
            term.extend(hash(to.as_deref().unwrap_or(own)));
        }
        term
    }
}

#[derive(Default)]
struct Terms {
    words: String,
    keys: String,
    tags: String,
}

impl Terms {
    fn add(&mut self, word: &str, is_entry: bool) {
        self.words.extend([word, " "]);
        if is_number(word) {
            return;
        }
        if !word.is_ascii() {
            let bare = bare(word);
            if bare != word {
                Tag::Bare.write(&bare, &mut self.tags);
            }
        }
        for key in word_keys(word) {
            self.keys.extend([&key, " "]);
            if is_entry {
                Tag::Entry.write(&key, &mut self.tags);
            } else if let Some(initial) = key.get(..1) {
                Tag::Initial.write(initial, &mut self.tags);
            }
        }
    }
}

pub(super) fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

/// "Alembert" of "d'Alembert".
fn words_after_elision(heading: &str) -> impl Iterator<Item = String> {
    let parts =
        heading.split(['\'', '’']).skip(1).filter(|part| part.starts_with(char::is_alphabetic));
    parts.filter_map(|part| words(part).into_iter().next()).filter(|word| word.chars().count() > 3)
}

fn shape(name: &Name, heading: &[String], class: EntityClass, names: usize) -> Shape {
    let small = |count: usize| u8::try_from(count).unwrap_or(u8::MAX);
    let lettered = |words: &[String]| words.iter().filter(|word| !is_number(word)).count();
    let heading_words = lettered(heading);
    // A title that follows its author is not what as many typed words have matched.
    let name_words =
        match name.name.as_deref().filter(|text| *text != name.heading.value).map(words) {
            Some(name) if name.first() == heading.first() => lettered(&name),
            _ => heading_words,
        };
    Shape {
        class: class as u8,
        kind: name.kind as u8,
        name_words: small(name_words),
        heading_words: small(heading_words),
        numbers: small(heading.len() - heading_words),
        names: small(names),
    }
}
