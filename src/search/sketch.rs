//! What tells a hit from its namesakes. It is read from published triples, of all parallel records.

use super::Result;
use super::facets::Facet;
use super::index::{Hit, Reader};
use super::records::{MOST_RECORDS, with_record};
use super::schema::Tag;
use super::traits::{Traits, agents, record_at};
use crate::frad::{Attribute, EntityClass, Text};
use crate::rdf::{Node, StructuralProperty as Property, text_of};
use crate::store::{self, View};

/// Of each kind of fact.
const MOST_SHOWN: usize = 3;
const LONGEST_NOTE: usize = 160;

#[derive(Clone, Debug, Default)]
pub(crate) struct Sketch {
    pub years: [Option<i32>; 2],
    pub values: Vec<(Facet, String)>,
    /// Its authors and publisher, or its affiliation and field.
    pub details: Vec<String>,
    /// The beginning of its biography or history.
    pub note: Option<Text>,
    /// The first source of its record, where nothing else tells it apart.
    pub source: Option<Text>,
    /// How many publications it has a role in, and the title of one.
    pub publications: Option<(usize, Text)>,
}

impl Sketch {
    pub(super) fn of(reader: &Reader, view: &View, hit: &Hit) -> Result<Self> {
        let class = hit.class.unwrap_or(EntityClass::Explanation);
        let (mut sketch, mut traits) = (Self::default(), Traits::none(class));
        let (mut source, mut publications) = (None, Vec::new());
        for address in view.parallel_records(&hit.address)?.iter().take(MOST_RECORDS) {
            with_record(view, address, |record| {
                let mut sources = record.linked(Property::HasSource);
                source = source.take().or_else(|| {
                    sources.find_map(|it| it.string(Property::Citation)).map(Text::plain)
                });
                sketch.learn(view, record, class)?;
                traits.learn(view, record)
            })?;
            publications.extend(reader.tagged(Tag::Agent, address.as_str())?);
        }
        let columns = reader.columns()?;
        let group = |doc: &tantivy::DocAddress| {
            columns[doc.segment_ord as usize].groups.get_val(doc.doc_id)
        };
        publications.sort_by_cached_key(group);
        publications.dedup_by_key(|doc| group(doc));
        if let Some((first, _)) =
            publications.first().map(|doc| reader.hit(view, *doc)).transpose()?.flatten()
        {
            sketch.publications = Some((publications.len(), shortened(first.label)));
        }
        sketch.note = sketch.note.map(shortened);
        sketch.years = traits.years;
        for (facet, value) in traits.values {
            if sketch.values(facet).all(|known| !facet.is_same(known, &value)) {
                sketch.values.push((facet, value));
            }
        }
        let is_bare =
            sketch.note.is_none() && sketch.publications.is_none() && sketch.facts().count() < 2;
        sketch.source = source.filter(|_| is_bare).map(shortened);
        Ok(sketch)
    }

    fn learn(&mut self, view: &View, record: Node<'_>, class: EntityClass) -> store::Result<()> {
        use Attribute::*;
        let texts = |attribute: Attribute| record.values(attribute).filter_map(text_of);
        let mut details = Vec::new();
        if class == EntityClass::Manifestation {
            for agent in agents(record, view.iris()).take(MOST_SHOWN) {
                let card =
                    record_at(agent.iri(), view.iris()).map(|it| view.card(&it)).transpose()?;
                let name =
                    card.flatten().and_then(|card| Some(card.headings.into_iter().next()?.name));
                details.extend(name.or_else(|| agent.label()));
            }
        }
        details.extend(texts(StatementOfResponsibility).next().filter(|_| details.is_empty()));
        details.extend(
            [Edition, Publisher, FieldOfActivity, Affiliation]
                .into_iter()
                .filter_map(|it| texts(it).next()),
        );
        for detail in details.into_iter().map(|text| shortened(text).value) {
            if !self.details.contains(&detail) {
                self.details.push(detail);
            }
        }
        self.note = self.note.take().or_else(|| texts(Biography).chain(texts(History)).next());
        Ok(())
    }

    pub(crate) fn values(&self, facet: Facet) -> impl Iterator<Item = &str> {
        self.values.iter().filter(move |value| value.0 == facet).map(|value| value.1.as_str())
    }

    /// The years in the words of `year`, unless the hit's label has them.
    pub(crate) fn dates(&self, hit: &Hit, year: impl Fn(i32) -> String) -> Option<String> {
        let is_in_label = |year: &i32| hit.label.value.contains(&year.max(&(1 - year)).to_string());
        let [first, last] = self.years.map(|it| it.map(&year).unwrap_or_default());
        let is_moment =
            matches!(hit.class, Some(EntityClass::Manifestation | EntityClass::Meeting));
        (!self.years.iter().flatten().all(is_in_label)).then(|| {
            if is_moment && (last.is_empty() || last == first) {
                first
            } else {
                format!("{first}–{last}")
            }
        })
    }

    /// Its occupations, its details and its first place, in the records' own words.
    pub(crate) fn facts(&self) -> impl Iterator<Item = String> {
        let occupations =
            self.values(Facet::Occupation).take(MOST_SHOWN).collect::<Vec<_>>().join(", ");
        let place = self.values(Facet::Place).next().map(str::to_owned);
        let occupations = Some(occupations).filter(|text| !text.is_empty());
        occupations.into_iter().chain(self.details.iter().cloned()).chain(place)
    }

    /// One line for programs and the command line.
    pub(crate) fn description(&self, hit: &Hit) -> String {
        let year = |year: i32| if year > 0 { year.to_string() } else { format!("{} BC", 1 - year) };
        let mut parts: Vec<String> =
            self.dates(hit, year).into_iter().chain(self.facts()).collect();
        let title = self.publications.as_ref().map(|(_, title)| title);
        parts.extend(
            self.note
                .as_ref()
                .or(title)
                .or(self.source.as_ref())
                .filter(|_| parts.len() < 2)
                .map(|it| it.value.clone()),
        );
        parts.join(" · ")
    }

    pub(crate) fn publication_count(&self) -> usize {
        self.publications.as_ref().map_or(0, |(count, _)| *count)
    }
}

/// Cut after a whole word, if it is long.
fn shortened(mut text: Text) -> Text {
    if let Some((end, _)) = text.value.char_indices().nth(LONGEST_NOTE) {
        text.value.truncate(text.value[..end].rfind(' ').unwrap_or(end));
        text.value.push_str(" …");
    }
    text
}
