//! Answers a search: reads what was typed, ranks the names, and keeps the best of each entity.

use rustc_hash::FxHashMap;
use serde_json::json;
use strum::IntoEnumIterator;
use tantivy::{DocAddress, DocId, SegmentReader, Term};

use super::document::is_number;
use super::entry::last_segment;
use super::index::{Reader, each_doc};
use super::matching::{Matcher, Tally, Word};
use super::schema::{GROUP, PERIOD, Period, SHAPE, Shape, Tag, compact};
use super::{Hit, Index, NameKind, Result, word_keys, words};
use crate::frad::{Code, EntityClass, Text};
use crate::rdf::Iris;
use crate::store::View;

/// Words past these are ignored.
const MOST_WORDS: usize = 24;

/// What an entity must be, to be found.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Filters {
    /// Any of these; any at all if empty. Corporate bodies include meetings.
    pub classes: Vec<EntityClass>,
    /// ISO 3166-1, of two letters or three.
    pub country: Option<String>,
    /// ISO 639-2/B.
    pub language: Option<String>,
    /// It lived, existed or appeared in or after this year.
    pub from: Option<i32>,
    /// It lived, existed or appeared in or before this year.
    pub to: Option<i32>,
}

impl Filters {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    fn tags(&self) -> Vec<String> {
        let country = self.country.as_ref().map(|code| {
            let alpha3 = Code::Country(code.to_uppercase()).country_alpha3();
            Tag::Country.term(&compact(alpha3.unwrap_or(code)))
        });
        country
            .into_iter()
            .chain(self.language.as_ref().map(|code| Tag::Language.term(&compact(code))))
            .collect()
    }

    fn admits_period(&self, packed: impl FnOnce() -> u64) -> bool {
        (self.from.is_none() && self.to.is_none())
            || Period::unpack(packed()).is_some_and(|Period(first, last)| {
                self.from.is_none_or(|from| from <= last.into())
                    && self.to.is_none_or(|to| to >= first.into())
            })
    }
}

/// The class that a user names, in any case; otherwise advice.
pub fn class_named(name: &str) -> std::result::Result<EntityClass, String> {
    let found = EntityClass::iter().find(|class| compact(class.into()) == compact(name));
    found.ok_or_else(|| {
        format!(
            "The kinds are {}.",
            EntityClass::iter().map(<&str>::from).collect::<Vec<_>>().join(", ")
        )
    })
}

/// The classes that a choice of classes takes in.
pub(super) fn chosen_classes(classes: &[EntityClass]) -> impl Iterator<Item = EntityClass> {
    EntityClass::iter().filter(|class| {
        classes.is_empty()
            || classes.contains(class)
            || (class.is_body() && classes.contains(&EntityClass::CorporateBody))
    })
}

#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Always text, never query syntax. Without any, the filters alone choose.
    pub text: String,
    pub filters: Filters,
    pub offset: usize,
    pub limit: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Results {
    /// Entities found, with parallel records counted once.
    pub total: usize,
    pub hits: Vec<Hit>,
}

impl Results {
    /// `page` is a path, which keeps a visitor on the host that they came to.
    pub fn to_json(&self, iris: &Iris) -> serde_json::Value {
        let result = |hit: &Hit| {
            json!({
                "id": iris.entity(&hit.address).as_str(),
                "label": hit.label.value,
                "type": hit.class.map(<&str>::from),
                "matched": {"name": hit.matched.value, "kind": hit.kind},
                "page": format!("{}id/{}", iris.base_path(), hit.address),
            })
        };
        json!({"total": self.total, "results": self.hits.iter().map(result).collect::<Vec<_>>()})
    }
}

impl Index {
    pub fn search(&self, view: &View, request: &Request) -> Result<Results> {
        let Some(reader) = self.reader()? else { return Ok(Results::default()) };
        let text = request.text.trim();
        let mut search = Search::new(&reader, &request.filters);
        let mut typed = words(text);
        typed.truncate(MOST_WORDS);
        if typed.is_empty() && (!text.is_empty() || request.filters.is_empty()) {
            return Ok(Results::default());
        }
        let own_uri = self.directory().iris().address_of(text);
        match own_uri {
            Some(address) => search.by_tag(&Tag::Owner.term(address.as_str()), 0)?,
            None => search.by_number(text)?,
        }
        search.by_words(&typed, 1)?;
        // Only when nothing is found: a space missed or added, then a second error.
        if search.best.is_empty() {
            respacings(&reader, &typed)?.iter().try_for_each(|words| search.by_words(words, 0))?;
        }
        if search.best.is_empty() && typed.len() > 1 {
            search.by_words(&typed, 2)?;
        }

        let total = search.best.len();
        let mut hits = Vec::new();
        for (rank, doc) in search.page(request.offset, request.limit) {
            hits.extend(reader.hit(view, doc)?.map(|hit| match rank.is_by_number() {
                true => Hit { matched: Text::plain(text), kind: NameKind::Identifier, ..hit },
                false => hit,
            }));
        }
        Ok(Results { total, hits })
    }
}

/// Lower is better. Its bytes are criteria, the weightiest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank(u64);

impl Rank {
    fn by_number(order: u8, shape: Shape) -> Self {
        Self(u64::from_be_bytes([0, shape.is_publication().into(), order, shape.kind, 0, 0, 0, 0]))
    }

    fn is_by_number(self) -> bool {
        self.0 >> 56 == 0
    }

    /// `typed` counts the words that are no numbers.
    fn by_name(tally: Tally, shape: Shape, typed: u8) -> Self {
        let is_begun = typed == 1 && tally.inexact == 1;
        let is_whole = !is_begun && (typed == shape.name_words || typed >= shape.heading_words);
        // Only its whole title, typed right, puts a publication ahead of any name.
        let tier = match (shape.is_publication(), tally.inexact) {
            (false, 0) => 1,
            (true, 0) if is_whole => 2,
            (false, inexact) => 2 + inexact,
            (true, inexact) => 128 + inexact,
        };
        let fit = u8::from(!is_whole) << 1 | u8::from(!tally.entered);
        // Of those who share a surname, the best known comes first and not the shortest.
        let is_surname = typed == 1 && shape.class == EntityClass::Person as u8;
        let extra_words = if is_surname { 0 } else { shape.heading_words.saturating_sub(typed) };
        let standing = shape.kind << 4 | shape.class;
        let undated = u8::from(is_whole && shape.numbers > 0);
        Self(u64::from_be_bytes([
            tier,
            fit,
            tally.respelt,
            standing,
            extra_words,
            undated,
            !shape.names,
            0,
        ]))
    }
}

struct Search<'a> {
    reader: &'a Reader,
    filters: &'a Filters,
    /// One bit for each class that the filters admit.
    classes: u32,
    best: FxHashMap<u64, (Rank, DocAddress)>,
}

impl<'a> Search<'a> {
    fn new(reader: &'a Reader, filters: &'a Filters) -> Self {
        let classes = chosen_classes(&filters.classes).map(|class| 1 << class as u8).sum();
        Self { reader, filters, classes, best: FxHashMap::default() }
    }

    fn by_number(&mut self, text: &str) -> Result<()> {
        let number = compact(if text.contains("://") { last_segment(text) } else { text });
        if number.is_empty() {
            return Ok(());
        }
        self.by_tag(&Tag::RecordNumber.term(&number), 0)?;
        self.by_tag(&Tag::Identifier.term(&number), 1)
    }

    fn by_tag(&mut self, term: &str, order: u8) -> Result<()> {
        let reader = self.reader;
        for (ordinal, segment) in reader.segments() {
            let mut is_here = false;
            each_doc(segment, reader.fields.tag, term, |_| is_here = true)?;
            if is_here {
                let mut matcher = Matcher::new(segment, &reader.fields);
                matcher.require_tag(term)?;
                self.collect(ordinal, segment, matcher, |_, shape| {
                    Some(Rank::by_number(order, shape))
                })?;
            }
        }
        Ok(())
    }

    fn by_words(&mut self, typed: &[String], typos: u8) -> Result<()> {
        let reader = self.reader;
        let words = Word::prepare(typed, &reader.fields)?;
        let lettered = typed.iter().filter(|word| !is_number(word)).count() as u8;
        for (ordinal, segment) in reader.segments() {
            let mut matcher = Matcher::new(segment, &reader.fields);
            matcher.require_words(&words)?;
            self.collect(ordinal, segment, matcher, |tally, shape| {
                let counts = tally.inexact / Tally::TYPO <= typos
                    && (shape.is_authorized() || !typed.is_empty());
                counts.then(|| Rank::by_name(tally, shape, lettered))
            })?;
        }
        Ok(())
    }

    /// Applies the filters, and keeps each entity's best name.
    fn collect(
        &mut self,
        ordinal: u32,
        segment: &SegmentReader,
        mut matcher: Matcher<'_>,
        rank: impl Fn(Tally, Shape) -> Option<Rank>,
    ) -> Result<()> {
        self.filters.tags().iter().try_for_each(|tag| matcher.require_tag(tag))?;
        let column = |name| segment.fast_fields().column_first_or_default::<u64>(name);
        let (shapes, groups, periods) = (column(SHAPE)?, column(GROUP)?, column(PERIOD)?);
        matcher.each_match(|doc: DocId, tally| {
            let shape = Shape::unpack(shapes.get_val(doc));
            if self.classes >> shape.class & 1 == 1
                && let Some(rank) = rank(tally, shape)
                && self.filters.admits_period(|| periods.get_val(doc))
            {
                let found = (rank, DocAddress::new(ordinal, doc));
                let best = self.best.entry(groups.get_val(doc)).or_insert(found);
                *best = found.min(*best);
            }
        });
        Ok(())
    }

    /// Ties go by the group's hash, so that pages hold still while segments are merged.
    fn page(self, offset: usize, limit: usize) -> impl Iterator<Item = (Rank, DocAddress)> {
        let mut found: Vec<_> =
            self.best.into_iter().map(|(group, (rank, doc))| (rank, group, doc)).collect();
        let end = offset.saturating_add(limit);
        if end < found.len() {
            found.select_nth_unstable(end);
            found.truncate(end);
        }
        found.sort_unstable();
        found.into_iter().skip(offset).map(|(rank, _, doc)| (rank, doc))
    }
}

/// The typed words with one space taken out or put in, where that gives words of the index.
fn respacings(reader: &Reader, typed: &[String]) -> Result<Vec<Vec<String>>> {
    const MOST_RESPACINGS: usize = 4;
    let mut changes = vec![(0..typed.len(), vec![typed.concat()])];
    for (at, word) in typed.iter().enumerate() {
        changes.extend(typed.get(at + 1).map(|next| (at..at + 2, vec![format!("{word}{next}")])));
        let cuts = word.char_indices().skip(2).take(24).map(|(cut, _)| word.split_at(cut));
        let halves = cuts.filter(|(_, tail)| tail.chars().count() > 1);
        changes.extend(
            halves.map(|(head, tail)| (at..at + 1, vec![head.to_owned(), tail.to_owned()])),
        );
    }
    let mut respaced = Vec::new();
    'changes: for (range, replacement) in changes {
        for word in &replacement {
            let key = Term::from_field_text(reader.fields.key, &word_keys(word)[0]);
            if reader.searcher.doc_freq(&key)? == 0 {
                continue 'changes;
            }
        }
        let words = [&typed[..range.start], &replacement, &typed[range.end..]].concat();
        if respaced.len() < MOST_RESPACINGS && !respaced.contains(&words) {
            respaced.push(words);
        }
    }
    Ok(respaced)
}
