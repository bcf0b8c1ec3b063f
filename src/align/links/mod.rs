//! Links that others have already made, streamed from their dumps.
//!
//! Every format is read as clusters: identifiers that are said to name one thing. Memory depends
//! on our own file and not on the dump.

mod found;
mod join;
mod pairs;
mod viaf;
mod wikidata;

use std::io;

use jiff::Timestamp;
use oxigraph::model::NamedNode;

use self::found::Found;
use self::join::Joiner;
use super::identity::Key;
use super::matching::Portrait;
use super::{Audience, Input, Proposal, Result, ours};
use crate::store::{Decision, Phase, Verdict, View, WriteLock};

/// Decisions in one transaction.
const BATCH: usize = 20_000;

#[derive(Default)]
struct Cluster {
    /// Where the cluster comes from, for the evidence.
    origin: String,
    /// In a dump, the first is the cluster's own identifier.
    members: Vec<Key>,
    /// One of our IRIs or record numbers.
    own: Option<String>,
    portrait: Option<Portrait>,
    /// A row of the operator's own table.
    is_asserted: bool,
}

/// What a file of links gave.
#[derive(Debug, Default)]
pub struct LinksSummary {
    pub clusters: u64,
    /// Clusters that are about one of our entities.
    pub joined: u64,
    pub accepted: u64,
    pub to_review: u64,
    /// Links for review that rest on a record number whose scheme was not named.
    pub assumed: u64,
    /// Lines, items or rows that could not be read.
    pub unread: u64,
}

/// The new links of a file that has been read to its end.
pub struct Links {
    found: Found,
    summary: LinksSummary,
}

impl Links {
    /// `numbers` names the scheme that the source's own record numbers belong to.
    pub fn read(
        view: &View,
        source: Option<&str>,
        numbers: Option<&str>,
        input: Input,
        audience: &dyn Audience,
    ) -> Result<Self> {
        let schemes = ours::schemes(view)?;
        let joiner = Joiner::new(view, ours::source(view, source)?, numbers)?;
        let (found, mut summary) = (Found::new()?, LinksSummary::default());
        let mut visit = |cluster: Cluster| {
            let joins = joiner.joins(&cluster)?;
            summary.clusters += 1;
            audience.advance();
            if joins.is_empty() {
                if let Some(own) = &cluster.own {
                    audience
                        .remark(&format!("{}: {own:?} is no live entity of ours", cluster.origin));
                }
                return Ok(());
            }
            summary.joined += 1;
            for link in joiner.links(&cluster, &joins) {
                summary.assumed += u64::from(link.is_assumed && !link.proposal.accepted);
                found.add(&link)?;
            }
            Ok(())
        };
        audience.begin(Phase::Reading, None);
        summary.unread = if viaf::is_dump(input.start()) {
            viaf::read(input, schemes, &mut visit)?
        } else if super::wikidata::is_dump(input.start()) {
            let joins = |members: &[Key]| {
                Ok(!joiner
                    .joins(&Cluster { members: members.to_vec(), ..Cluster::default() })?
                    .is_empty())
            };
            wikidata::read(input, schemes, joins, &mut visit)?
        } else {
            pairs::read(
                input,
                schemes,
                view.iris().base(),
                &|text| audience.remark(text),
                &mut visit,
            )?
        };
        Ok(Self { found, summary })
    }

    /// Gives every link to `receive`, and records the accepted ones if there is a lock to do so.
    pub fn settle(
        self,
        view: &View,
        lock: Option<&WriteLock>,
        mut receive: impl FnMut(&Proposal) -> io::Result<()>,
    ) -> Result<LinksSummary> {
        let Self { found, mut summary } = self;
        let (mut batch, at) = (Vec::new(), Timestamp::now());
        let record = |batch: &mut Vec<Decision>| {
            lock.map(|lock| lock.decide(&std::mem::take(batch))).transpose()
        };
        found.each(|mut proposal, doubt| {
            let Some(entity) = view.iris().address_of(&proposal.entity) else { return Ok(()) };
            let claimants = view.claiming(&proposal.target)?;
            if claimants.contains(&entity) {
                return Ok(());
            }
            let mut rivals =
                claimants.iter().filter(|other| other.source() == entity.source()).peekable();
            let parallel =
                if rivals.peek().is_some() { ours::portrait(view, &entity)? } else { None };
            let parallel = parallel.map(|portrait| portrait.same).unwrap_or_default();
            let is_taken =
                rivals.any(|other| !parallel.contains(&view.iris().entity(other).into_string()));
            if let Some(doubt) = doubt
                .or(is_taken.then_some("another of our entities has this link"))
                .filter(|_| proposal.accepted)
            {
                (proposal.accepted, proposal.score) = (false, join::DOUBTED);
                proposal.evidence.extend(["; but ", doubt]);
            }
            *if proposal.accepted { &mut summary.accepted } else { &mut summary.to_review } += 1;
            receive(&proposal)?;
            if proposal.accepted && lock.is_some() {
                let Proposal { target, score, evidence, .. } = proposal;
                let target = NamedNode::new(target).map_err(io::Error::other)?;
                batch.push(Decision {
                    entity,
                    target,
                    verdict: Verdict::Accept,
                    score: Some(score.into()),
                    evidence,
                    at,
                });
            }
            if batch.len() == BATCH {
                record(&mut batch)?;
            }
            Ok(())
        })?;
        record(&mut batch)?;
        Ok(summary)
    }
}
