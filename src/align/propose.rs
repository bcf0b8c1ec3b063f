//! Matches one source against a target, and proposes pairs.

use std::io;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::identity;
use super::ledger::{Ledger, Pair};
use super::matching::{
    Candidate, Neighbours, Pool, PoolBuilder, Portrait, look_back, rank, shortlist,
};
use super::ours::{self, Detail};
use super::service::{Service, ServiceOptions};
use super::sheet::{TableOptions, Targets};
use super::{Audience, Input, Result, wikidata};
use crate::frad::Schemes;
use crate::store::{Phase, Standing, Verdict, View};

/// Entities that are matched in parallel before their rows are given out in order.
const CHUNK: usize = 2048;
/// The score of a likely duplicate, and of one that is likely in spite of a conflict.
const DUPLICATE_SCORES: (u8, u8) = (50, 70);

/// What to match against.
pub enum Target {
    /// A table, or Wikidata's JSON.
    Table(Input, TableOptions),
    /// A source of this data directory. Matching a source against itself finds duplicates.
    Source(String),
    /// The source itself.
    Duplicates,
    /// The URL of a reconciliation service.
    Service(String, ServiceOptions),
}

/// One of our entities and what may be the same thing.
#[derive(Clone, Debug)]
pub struct Proposal {
    pub entity: String,
    pub entity_label: String,
    pub target: String,
    pub target_label: String,
    /// From 0 to 100.
    pub score: u8,
    /// Whether the rules accept it; if not, it is for a person to review.
    pub accepted: bool,
    pub evidence: String,
}

/// What a run found, counted in entities.
#[derive(Debug, Default)]
pub struct MatchSummary {
    pub accepted: u64,
    pub to_review: u64,
    pub without_candidate: u64,
    pub already_linked: u64,
    /// The service gave no answer for them.
    pub unanswered: u64,
    /// Rows of a table, not entities.
    pub rows_left_out: u64,
}

/// Which candidates to give.
#[derive(Clone, Copy)]
pub(crate) struct Selection {
    pub limit: usize,
    /// Also the hopeless ones, and those behind an accept.
    pub all: bool,
}

/// A proposal, with the cells that help to review it.
type Offer = (Proposal, Vec<String>);

struct Matcher<'v> {
    ours: Pool,
    ledger: Ledger,
    schemes: &'v Schemes,
    within_source: bool,
    selection: Selection,
}

enum Finding {
    Candidates(Vec<Offer>),
    AlreadyLinked,
    Unanswered,
}

enum Theirs<'v> {
    Pool(Pool),
    Service(Box<Service<'v>>),
    OurOwn,
}

/// Gives each entity's best `limit` candidates to `receive`, best first, however poor they are.
pub fn propose(
    view: &View,
    source: Option<&str>,
    target: Target,
    limit: usize,
    audience: &dyn Audience,
    mut receive: impl FnMut(&Proposal) -> io::Result<()>,
) -> Result<MatchSummary> {
    let run = Run::prepare(view, source, target, Selection { limit, all: true }, audience)?;
    run.propose(|proposal, _| receive(proposal))
}

/// Both sides, read and ready to be matched.
pub(crate) struct Run<'v> {
    view: &'v View,
    audience: &'v dyn Audience,
    matcher: Matcher<'v>,
    theirs: Theirs<'v>,
    summary: MatchSummary,
    /// The titles of the target's columns that follow the dates and descriptions.
    pub other_columns: Vec<String>,
}

impl<'v> Run<'v> {
    pub fn prepare(
        view: &'v View,
        source: Option<&str>,
        target: Target,
        selection: Selection,
        audience: &'v dyn Audience,
    ) -> Result<Self> {
        let source = ours::source(view, source)?;
        let (directory, schemes) = (view.directory(), ours::schemes(view)?);
        let (mut summary, mut other_columns) = (MatchSummary::default(), Vec::new());
        let pool_of = |source: &str, withheld| {
            let mut pool = PoolBuilder::new(directory.path())?;
            audience.begin(Phase::Reading, None);
            let add = |portrait| Ok(pool.add(&portrait).map(|()| audience.advance())?);
            ours::each(view, source, Detail { linked: true, withheld }, add)?;
            Result::Ok(pool.finish()?)
        };
        let (ours, theirs) = match target {
            Target::Source(other) if other != source => {
                let other = ours::source(view, Some(&other))?;
                (pool_of(&source, true)?, Theirs::Pool(pool_of(&other, true)?))
            }
            Target::Source(_) | Target::Duplicates => (pool_of(&source, true)?, Theirs::OurOwn),
            // A service chooses its candidates, and could learn a birthday from the one that we link to.
            Target::Service(url, options) => {
                let service = Service::open(&url, &options, directory, schemes, audience)?;
                (pool_of(&source, false)?, Theirs::Service(Box::new(service)))
            }
            Target::Table(input, _) if wikidata::is_dump(input.start()) => {
                let (ours, mut pool) =
                    (pool_of(&source, true)?, PoolBuilder::new(directory.path())?);
                audience.begin(Phase::Reading, None);
                summary.rows_left_out = wikidata::read(input, |item, text| {
                    audience.advance();
                    let portrait = item.portrait(text, schemes).filter(|it| ours.may_concern(it));
                    Ok(portrait.map_or(Ok(()), |portrait| pool.add_row(&portrait))?)
                })?;
                if summary.rows_left_out > 0 {
                    audience.remark(&format!(
                        "items that could not be read: {}",
                        summary.rows_left_out
                    ));
                }
                (ours, Theirs::Pool(pool.finish()?))
            }
            Target::Table(input, options) => {
                let (targets, mut pool) =
                    (Targets::open(input, &options, schemes)?, PoolBuilder::new(directory.path())?);
                other_columns = targets.other_columns();
                audience.begin(Phase::Reading, None);
                let add = |portrait| Ok(pool.add_row(&portrait).map(|()| audience.advance())?);
                summary.rows_left_out = targets.read(&|text| audience.remark(text), add)?;
                (pool_of(&source, true)?, Theirs::Pool(pool.finish()?))
            }
        };
        let within_source = matches!(theirs, Theirs::OurOwn);
        let matcher =
            Matcher { ours, ledger: Ledger::read(view)?, schemes, within_source, selection };
        Ok(Self { view, audience, matcher, theirs, summary, other_columns })
    }

    /// Gives each entity's candidates to `receive`, best first, each with both sides' dates and
    /// descriptions and the target's other cells.
    pub fn propose(
        self,
        mut receive: impl FnMut(&Proposal, &[String]) -> io::Result<()>,
    ) -> Result<MatchSummary> {
        let Self { view, audience, matcher, mut theirs, mut summary, .. } = self;
        let (total, mut done) = (matcher.ours.len(), 0);
        let mut given = FxHashSet::default();
        audience.begin(Phase::Matching, Some(total as u64));
        while done < total {
            let size = if let Theirs::Service(service) = &theirs { service.batch() } else { CHUNK };
            let chunk = done..total.min(done + size);
            let findings = match &mut theirs {
                Theirs::Pool(pool) => matcher.search(pool, chunk.clone())?,
                Theirs::OurOwn => matcher.search(&matcher.ours, chunk.clone())?,
                Theirs::Service(service) => match matcher.ask(view, service, chunk.clone()) {
                    Err(error) if done > 0 => {
                        audience.remark(&error.to_string());
                        summary.unanswered += (total - done) as u64;
                        return Ok(summary);
                    }
                    findings => findings?,
                },
            };
            for finding in findings {
                audience.advance();
                *summary.count_for(&finding) += 1;
                let Finding::Candidates(offers) = finding else { continue };
                for (proposal, context) in offers {
                    if !matcher.within_source
                        || given.insert(Pair::of(&proposal.entity, &proposal.target))
                    {
                        receive(&proposal, &context)?;
                    }
                }
            }
            done = chunk.end;
        }
        if let Theirs::Service(service) = theirs {
            service.finish()?;
        }
        Ok(summary)
    }
}

impl MatchSummary {
    fn count_for(&mut self, finding: &Finding) -> &mut u64 {
        match finding {
            Finding::AlreadyLinked => &mut self.already_linked,
            Finding::Unanswered => &mut self.unanswered,
            Finding::Candidates(proposals) => match proposals.first() {
                Some((best, _)) if best.accepted => &mut self.accepted,
                Some(_) => &mut self.to_review,
                None => &mut self.without_candidate,
            },
        }
    }
}

impl Matcher<'_> {
    fn search(&self, theirs: &Pool, numbers: std::ops::Range<usize>) -> io::Result<Vec<Finding>> {
        let find = |number| {
            let subject = self.ours.get(number)?;
            self.judge(&subject, theirs.near(&subject)?)
        };
        numbers.into_par_iter().map(find).collect()
    }

    fn ask(
        &self,
        view: &View,
        service: &mut Service<'_>,
        numbers: std::ops::Range<usize>,
    ) -> Result<Vec<Finding>> {
        let mut subjects = Vec::new();
        for number in numbers {
            let subject = self.ours.get(number)?;
            // Somebody who is erased during the run is not named to the service.
            let address = view.iris().address_of(&subject.iri);
            if address.map(|address| view.standing(&address)).transpose()? != Some(Standing::Erased)
            {
                subjects.push(subject);
            }
        }
        let judge = |(subject, answer): (&Portrait, Option<Vec<Portrait>>)| match answer {
            Some(portraits) => Ok(self.judge(subject, Neighbours { portraits, cut_short: false })?),
            None => Ok(Finding::Unanswered),
        };
        subjects.iter().zip(service.candidates(&subjects)?).map(judge).collect()
    }

    fn judge(&self, subject: &Portrait, mut near: Neighbours) -> io::Result<Finding> {
        let is_linked = |other: &Portrait| {
            subject.is(other)
                || self.ledger.verdict(&subject.iri, &other.iri) == Some(Verdict::Accept)
        };
        if self.within_source {
            near.portraits.retain(|other| !is_linked(other) && !subject.is_related_to(other));
        } else if near.portraits.iter().any(is_linked) {
            return Ok(Finding::AlreadyLinked);
        }
        near.portraits.retain(|other| !self.ledger.rejects(&subject.iri, &other.iri));
        let mut candidates = rank(subject, near);
        if let Some(best) = candidates.first_mut().filter(|best| best.comparison.acceptable()) {
            let mut claimants = self.ours.near(&best.portrait)?;
            claimants
                .portraits
                .retain(|other| !self.ledger.rejects(&other.iri, &best.portrait.iri));
            look_back(subject, best, claimants);
            if let Some(fault) = self.fault_in_id(subject, &best.portrait) {
                best.comparison.doubt(format!("its id {fault}"));
            }
        }
        candidates.retain(|candidate| !self.within_source || is_likely_duplicate(candidate));
        if !self.selection.all {
            shortlist(subject, &mut candidates);
        }
        let offer = |Candidate { portrait, comparison }| {
            let both = [
                subject.dates(),
                portrait.dates(),
                subject.description.clone(),
                portrait.description,
            ];
            let proposal = Proposal {
                entity: subject.iri.clone(),
                entity_label: subject.label.clone(),
                target: portrait.id,
                target_label: portrait.label,
                score: comparison.score(),
                accepted: comparison.acceptable(),
                evidence: comparison.evidence(),
            };
            (proposal, both.into_iter().chain(portrait.cells).collect())
        };
        Ok(Finding::Candidates(
            candidates.into_iter().take(self.selection.limit).map(offer).collect(),
        ))
    }

    /// Why the target's id could not be published as the same thing as the subject.
    fn fault_in_id(&self, subject: &Portrait, target: &Portrait) -> Option<&'static str> {
        let scheme = self.schemes.identify(&target.id).map(|(scheme, _)| scheme);
        let is_covered =
            scheme.zip(subject.class).is_none_or(|(scheme, class)| scheme.covers(class));
        let fault = identity::thing(&target.id, self.schemes).err();
        fault.or((!is_covered).then_some("belongs to a scheme for other kinds of entity"))
    }
}

fn is_likely_duplicate(Candidate { comparison, .. }: &Candidate) -> bool {
    let needed = if comparison.has_conflict() { DUPLICATE_SCORES.1 } else { DUPLICATE_SCORES.0 };
    comparison.shares_identifier || comparison.acceptable() || comparison.score() >= needed
}
