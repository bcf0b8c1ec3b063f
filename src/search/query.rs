//! Answers a search: reads what was typed, runs its stages, and makes hits of one page.

use super::Result;
use super::answer::{Answer, Answered, Loosened, Results};
use super::entry::NameKind;
use super::facets::Facet;
use super::filters::{Filters, Sieve};
use super::index::{Index, Reader};
use super::page;
use super::rank::{Found, Loosening};
use super::sketch::Sketch;
use super::stages::{Leniency, Search};
use super::typed::Typed;
use super::word::Word;
use crate::frad::Text;
use crate::store::View;

#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Always text, never query syntax. Without any, the filters alone choose.
    pub text: String,
    pub filters: Filters,
    pub offset: usize,
    pub limit: usize,
}

/// A [`Request`], with what only people ask for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Inquiry {
    pub request: Request,
    /// Further filters.
    pub values: Vec<(Facet, String)>,
    pub leniency: Leniency,
    pub with_counts: bool,
}

impl Inquiry {
    pub(crate) fn is_empty(&self) -> bool {
        self.request.text.trim().is_empty()
            && self.request.filters.is_empty()
            && self.values.is_empty()
    }
}

impl Index {
    /// Finds the entities that have an identifier, or a name with every typed word.
    pub fn search(&self, view: &View, request: &Request) -> Result<Results> {
        self.results(view, request, Leniency::Forgiving)
    }

    /// The same without forgiving a typing error, for those who count what they find.
    pub fn search_strictly(&self, view: &View, request: &Request) -> Result<Results> {
        self.results(view, request, Leniency::Strict)
    }

    fn results(&self, view: &View, request: &Request, leniency: Leniency) -> Result<Results> {
        let Some(reader) = self.reader()? else { return Ok(Results::default()) };
        let inquiry = Inquiry { request: request.clone(), leniency, ..Inquiry::default() };
        let Answer { total, hits, .. } = self.find(&reader, view, &inquiry)?;
        Ok(Results { total, hits: hits.into_iter().map(|answered| answered.hit).collect() })
    }

    /// A search for a person, who is told how each hit was found and what sets it apart.
    pub(crate) fn answer(&self, view: &View, inquiry: &Inquiry) -> Result<Answer> {
        let Some(reader) = self.reader()? else { return Ok(Answer::default()) };
        let mut answer = self.find(&reader, view, inquiry)?;
        for Answered { hit, sketch, .. } in &mut answer.hits {
            *sketch = Sketch::of(&reader, view, hit)?;
        }
        Ok(answer)
    }

    fn find(&self, reader: &Reader, view: &View, inquiry: &Inquiry) -> Result<Answer> {
        let Request { text, filters, offset, limit } = &inquiry.request;
        let (text, sieve) = (text.trim(), Sieve::new(filters, &inquiry.values));
        let wanted = (offset.saturating_add(*limit), inquiry.with_counts);
        if inquiry.is_empty() {
            let all = inquiry
                .with_counts
                .then(|| page::of_filters(reader, &sieve, (0, true)))
                .transpose()?;
            return Ok(Answer { counts: all.and_then(|all| all.counts), ..Answer::default() });
        }
        // The words of an address are nobody's name.
        let is_address = text.contains("://") && !text.contains(' ');
        let words = Word::all(reader, if is_address { Vec::new() } else { Typed::read(text) });
        let (mut holders, mut telling) = (Vec::new(), None);
        let ranked = if text.is_empty() {
            page::of_filters(reader, &sieve, wanted)?
        } else {
            let mut search = Search::new(reader, &sieve);
            holders = self.numbered(view, text)?;
            search.by_numbers(&holders)?;
            if !words.is_empty() {
                search.by_words(&words, inquiry.leniency)?;
            }
            let all = || search.best.values().copied();
            let lacks_a_word = |found: &Found| found.loosening >= Some(Loosening::Combined);
            let best = all().min().filter(|best| best.loosening.is_some());
            telling = best.or_else(|| all().filter(lacks_a_word).min());
            page::of_found(reader, all(), wanted)?
        };

        let (total, counts) = (ranked.total, ranked.counts);
        let mut hits = Vec::new();
        for found in ranked.best.iter().skip(*offset).take(*limit) {
            let Some((mut hit, _)) = reader.hit(view, found.doc)? else { continue };
            let holder = found.rank.place().and_then(|place| holders.get(place));
            if let Some(holder) = holder {
                (hit.matched, hit.kind) = (Text::plain(&holder.number), NameKind::Identifier);
            }
            let is_cancelled = holder.is_some_and(|holder| holder.is_cancelled);
            hits.push(Answered {
                hit,
                is_cancelled,
                loosened: loosened(found, &words),
                sketch: Sketch::default(),
            });
        }
        Ok(Answer {
            total,
            hits,
            loosened: telling.and_then(|found| loosened(&found, &words)),
            counts,
        })
    }
}

fn loosened(found: &Found, words: &[Word<'_>]) -> Option<Loosened> {
    let is_left_out = |at: usize| found.left_out >> at & 1 == 1;
    let mut without = Vec::new();
    let mut at = 0;
    // "д-р" is shown as it was typed, but of "Smith-Jones" one half may have been found.
    for parts in words.chunk_by(|one, next| one.typed.shown == next.typed.shown) {
        if (at..at + parts.len()).all(is_left_out) {
            without.push(parts[0].typed.shown.clone());
        } else {
            let parts = (at..).zip(parts).filter(|(at, _)| is_left_out(*at));
            without.extend(parts.map(|(_, part)| part.typed.word.clone()));
        }
        at += parts.len();
    }
    Some(Loosened { how: found.loosening?, without })
}
