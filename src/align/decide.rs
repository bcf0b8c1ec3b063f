//! Recording decisions and taking them back.

use jiff::Timestamp;
use oxigraph::model::NamedNode;
use rustc_hash::{FxHashMap, FxHashSet};

use super::contradiction::Web;
use super::identity;
use super::ledger::{self, Ledger, Pair};
use super::sheet::{Row, Ruling, Rulings, Said};
use super::{Audience, Error, Input, Result, ours};
use crate::rdf::Address;
use crate::store::{Decision, Verdict, View, WriteLock};

/// What became of the rows of a table.
#[derive(Debug, Default)]
pub struct ApplySummary {
    pub accepted: u64,
    pub rejected: u64,
    pub undone: u64,
    /// They say what was already decided.
    pub unchanged: u64,
    /// Left for review or, in SSSOM, about something other than identity.
    pub undecided: u64,
    pub faulty: u64,
}

/// Records the decisions in a review table or an SSSOM file. A faulty row is reported and left out,
/// and so is a link that another contradicts.
pub fn apply(lock: &WriteLock, input: Input, audience: &dyn Audience) -> Result<ApplySummary> {
    let view = lock.directory().view()?;
    let mut rulings = Rulings::open(input)?;
    let (mut summary, mut faults) = (ApplySummary::default(), Vec::new());
    let mut wanted: Vec<(u64, Pair, Decision)> = Vec::new();
    let mut said: FxHashMap<Pair, (Verdict, u64)> = FxHashMap::default();
    let mut contradicted = FxHashSet::default();
    let rows = read_rulings(&mut rulings, &mut summary, &mut faults)?;
    let fault = |line, problem: String| {
        (line, rulings.table.fault(&Row { line, cells: Vec::new() }, problem))
    };
    for (line, ruling) in rows {
        let decision = match check(&view, ruling) {
            Err(Error::Request(problem)) => {
                faults.push(fault(line, problem));
                continue;
            }
            decision => decision?,
        };
        let pair = ledger::pair(&view, &decision)?;
        match *said.entry(pair).or_insert((decision.verdict, line)) {
            (_, first) if first == line => wanted.push((line, pair, decision)),
            (verdict, _) if verdict == decision.verdict => summary.unchanged += 1,
            (_, first) => {
                faults.push(fault(
                    line,
                    format!("line {first} decides this pair otherwise, so neither is applied"),
                ));
                contradicted.insert(pair);
            }
        }
    }
    wanted.retain(|(_, pair, _)| !contradicted.contains(pair));
    let (ledger, mut web, mut sound) = (Ledger::read(&view)?, Web::new(&view), Vec::new());
    let entity = |decision: &Decision| view.iris().entity(&decision.entity).into_string();
    wanted.iter().for_each(|(.., it)| web.change(&entity(it), it.target.as_str(), it.verdict));
    for (line, pair, decision) in wanted {
        let (entity, target) = (entity(&decision), decision.target.as_str());
        let is_new_link = decision.verdict == Verdict::Accept
            && ledger.verdict(&entity, target) != Some(Verdict::Accept);
        match is_new_link.then(|| web.contradiction(&entity, target)).transpose()?.flatten() {
            Some(reason) => faults.push(fault(
                line,
                format!("{} and <{target}> are held back: {reason}", decision.entity),
            )),
            None => sound.push((pair, decision)),
        }
    }
    faults.sort_by_key(|(line, _)| *line);
    faults.iter().for_each(|(_, fault)| audience.remark(&fault.to_string()));
    summary.faulty = faults.len() as u64;
    record(lock, &view, sound, &mut summary)?;
    Ok(summary)
}

/// The rulings of a table by their lines, with those that "none of these" implies.
fn read_rulings(
    rulings: &mut Rulings,
    summary: &mut ApplySummary,
    faults: &mut Vec<(u64, Error)>,
) -> Result<Vec<(u64, Ruling)>> {
    let (mut decided, mut under_review, mut unmatched) =
        (Vec::new(), Vec::new(), FxHashSet::default());
    while let Some(row) = rulings.table.next_row()? {
        match rulings.read(&row) {
            Ok(Said::Ruling(ruling)) => decided.push((row.line, ruling)),
            Ok(Said::NoneOfThese(ruling)) => {
                unmatched.insert(ruling.entity.clone());
                decided.extend((!ruling.target.is_empty()).then_some((row.line, ruling)));
            }
            Ok(Said::UnderReview(ruling)) => under_review.push((row.line, ruling)),
            Ok(Said::Nothing) => summary.undecided += 1,
            Err(error @ Error::Input { .. }) => faults.push((row.line, error)),
            Err(error) => return Err(error),
        }
    }
    for (line, ruling) in under_review {
        if unmatched.contains(&ruling.entity) && !ruling.target.is_empty() {
            decided.push((line, ruling));
        } else {
            summary.undecided += 1;
        }
    }
    Ok(decided)
}

/// Forgets an entity's decision on one target, or all its decisions. Returns how many there were.
pub fn undo(lock: &WriteLock, entity: &str, target: Option<&str>) -> Result<usize> {
    let view = lock.directory().view()?;
    let entity = view.iris().entity(&recorded(&view, entity)?);
    let target = target.map(|target| thing(&view, target)).transpose()?;
    let mut undone = Vec::new();
    view.each_decision(|decision| {
        let (ours, theirs) = ledger::ends(&view, &decision)?;
        let ends = [view.iris().entity(&ours), theirs];
        if ends.contains(&entity)
            && target.as_ref().is_none_or(|target| *target != entity && ends.contains(target))
        {
            undone.push(Decision { verdict: Verdict::Undo, ..decision });
        }
        Result::Ok(())
    })?;
    Ok(lock.decide(&undone)?)
}

/// Replaces whatever was decided of each pair, under any record that has since been merged.
fn record(
    lock: &WriteLock,
    view: &View,
    wanted: Vec<(Pair, Decision)>,
    summary: &mut ApplySummary,
) -> Result<()> {
    let verdicts: FxHashMap<Pair, Verdict> =
        wanted.iter().map(|(pair, decision)| (*pair, decision.verdict)).collect();
    let (mut changes, mut standing, mut overruled) =
        (Vec::new(), FxHashSet::default(), FxHashSet::default());
    view.each_decision(|earlier| {
        let pair = ledger::pair(view, &earlier)?;
        if verdicts.get(&pair) == Some(&earlier.verdict) {
            standing.insert(pair);
        } else if verdicts.contains_key(&pair) {
            overruled.insert(pair);
            changes.push(Decision { verdict: Verdict::Undo, ..earlier });
        }
        Result::Ok(())
    })?;
    for (pair, decision) in wanted {
        let is_new = decision.verdict != Verdict::Undo && !standing.contains(&pair);
        *match decision.verdict {
            _ if !is_new && !overruled.contains(&pair) => &mut summary.unchanged,
            Verdict::Accept => &mut summary.accepted,
            Verdict::Reject => &mut summary.rejected,
            Verdict::Undo => &mut summary.undone,
        } += 1;
        changes.extend(is_new.then_some(decision));
    }
    lock.decide(&changes)?;
    Ok(())
}

fn check(view: &View, ruling: Ruling) -> Result<Decision> {
    let Ruling { mut entity, mut target, verdict, score, evidence, at } = ruling;
    if view.iris().address_of(&entity).is_none()
        && view.iris().address_of(&target).is_some()
        && entity.contains(':')
    {
        std::mem::swap(&mut entity, &mut target);
    }
    let (address, target) = (recorded(view, &entity)?, thing(view, &target)?);
    let is_live = |address: &Address| Result::Ok(view.card(address)?.is_some());
    let local = view.iris().address_of(target.as_str());
    for end in [Some(&address), local.as_ref()].into_iter().flatten() {
        if verdict != Verdict::Undo && !is_live(end)? {
            return Err(Error::Request(format!(
                "{end} has been deleted or split, or its record is not loaded"
            )));
        }
    }
    if local.as_ref() == Some(&address) {
        return Err(Error::Request(format!("both are now the one entity {address}")));
    }
    Ok(Decision {
        entity: address,
        target,
        verdict,
        score,
        evidence,
        at: at.unwrap_or_else(Timestamp::now),
    })
}

/// One of our entities, after its merges.
pub(super) fn recorded(view: &View, text: &str) -> Result<Address> {
    let source = ours::source(view, None).ok();
    let address = ours::address_in(text, source.as_deref(), view)?;
    let address = address
        .ok_or_else(|| Error::Request(format!("{text:?} is no entity of this data directory")))?;
    Ok(ours::survivor(view, &address)?.unwrap_or(address))
}

/// The IRI of the thing that a target stands for, however it is spelled.
fn thing(view: &View, text: &str) -> Result<NamedNode> {
    let schemes = ours::schemes(view)?;
    if text.starts_with(view.iris().base()) || ours::address_in(text, None, view)?.is_some() {
        return Ok(view.iris().entity(&recorded(view, text)?));
    }
    let iri =
        identity::thing(text, schemes).and_then(|iri| NamedNode::new(iri).map_err(|_| "is no IRI"));
    iri.map_err(|problem| Error::Request(format!("the target {text:?} {problem}")))
}
