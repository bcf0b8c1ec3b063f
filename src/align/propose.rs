//! Matches one source against a target, and proposes pairs.

use std::io;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::ledger::{Ledger, Pair};
use super::matching::{Candidate, Neighbours, Pool, PoolBuilder, Portrait, look_back, rank};
use super::service::{Service, ServiceOptions};
use super::sheet::{TableOptions, read_targets};
use super::{Audience, Input, Result, ours};
use crate::store::{Phase, Standing, Verdict, View};

/// Entities that are matched in parallel before their rows are given out in order.
const CHUNK: usize = 2048;
/// The score of a likely duplicate, and of one that is likely in spite of a conflict.
const DUPLICATE_SCORES: (u8, u8) = (50, 70);

/// What to match against.
pub enum Target {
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

struct Matcher {
    ours: Pool,
    ledger: Ledger,
    within_source: bool,
    limit: usize,
}

enum Finding {
    Candidates(Vec<Proposal>),
    AlreadyLinked,
    Unanswered,
}

/// Gives each entity's best `limit` candidates to `receive`, best first.
pub fn propose(
    view: &View,
    source: Option<&str>,
    target: Target,
    limit: usize,
    audience: &dyn Audience,
    mut receive: impl FnMut(&Proposal) -> io::Result<()>,
) -> Result<MatchSummary> {
    let source = ours::source(view, source)?;
    let (directory, schemes) = (view.directory(), ours::schemes(view)?);
    let remark = |text: &str| audience.remark(text);
    let (mut theirs, mut service, mut summary) = (None, None, MatchSummary::default());
    match target {
        Target::Source(other) if other != source => {
            theirs = Some(pool_of(view, &ours::source(view, Some(&other))?, audience)?);
        }
        Target::Source(_) | Target::Duplicates => {}
        Target::Service(url, options) => {
            service = Some(Service::open(&url, &options, directory, schemes, &remark)?)
        }
        Target::Table(input, options) => {
            let mut pool = PoolBuilder::new(directory.path())?;
            audience.begin(Phase::Reading, None);
            let add = |portrait| Ok(pool.add(&portrait).map(|()| audience.advance())?);
            summary.rows_left_out = read_targets(input, &options, schemes, &remark, add)?;
            theirs = Some(pool.finish()?);
        }
    }
    let within_source = theirs.is_none() && service.is_none();
    let matcher = Matcher {
        ours: pool_of(view, &source, audience)?,
        ledger: Ledger::read(view)?,
        within_source,
        limit,
    };
    let (total, mut done) = (matcher.ours.len(), 0);
    let mut given = FxHashSet::default();
    audience.begin(Phase::Matching, Some(total as u64));
    while done < total {
        let chunk = done..total.min(done + service.as_ref().map_or(CHUNK, Service::batch));
        let findings =
            match service.as_mut().map(|service| matcher.ask(view, service, chunk.clone())) {
                None => matcher.search(theirs.as_ref().unwrap_or(&matcher.ours), chunk.clone())?,
                Some(Err(error)) if done > 0 => {
                    remark(&error.to_string());
                    summary.unanswered += (total - done) as u64;
                    break;
                }
                Some(findings) => findings?,
            };
        for finding in findings {
            audience.advance();
            *summary.count_for(&finding) += 1;
            if let Finding::Candidates(proposals) = finding {
                let is_new = |proposal: &&Proposal| {
                    !within_source || given.insert(Pair::of(&proposal.entity, &proposal.target))
                };
                proposals.iter().filter(is_new).try_for_each(&mut receive)?;
            }
        }
        done = chunk.end;
    }
    service.filter(|_| summary.unanswered == 0).map(Service::finish).transpose()?;
    Ok(summary)
}

fn pool_of(view: &View, source: &str, audience: &dyn Audience) -> Result<Pool> {
    let mut pool = PoolBuilder::new(view.directory().path())?;
    audience.begin(Phase::Reading, None);
    ours::each(view, source, |portrait| Ok(pool.add(&portrait).map(|()| audience.advance())?))?;
    Ok(pool.finish()?)
}

impl MatchSummary {
    fn count_for(&mut self, finding: &Finding) -> &mut u64 {
        match finding {
            Finding::AlreadyLinked => &mut self.already_linked,
            Finding::Unanswered => &mut self.unanswered,
            Finding::Candidates(proposals) => match proposals.first() {
                Some(best) if best.accepted => &mut self.accepted,
                Some(_) => &mut self.to_review,
                None => &mut self.without_candidate,
            },
        }
    }
}

impl Matcher {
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
        }
        candidates.retain(|candidate| !self.within_source || is_likely_duplicate(candidate));
        let proposal = |Candidate { portrait, comparison }| Proposal {
            entity: subject.iri.clone(),
            entity_label: subject.label.clone(),
            target: portrait.id,
            target_label: portrait.label,
            score: comparison.score(),
            accepted: comparison.acceptable(),
            evidence: comparison.evidence(),
        };
        Ok(Finding::Candidates(candidates.into_iter().take(self.limit).map(proposal).collect()))
    }
}

fn is_likely_duplicate(Candidate { comparison, .. }: &Candidate) -> bool {
    let needed = if comparison.has_conflict() { DUPLICATE_SCORES.1 } else { DUPLICATE_SCORES.0 };
    comparison.shares_identifier || comparison.acceptable() || comparison.score() >= needed
}
