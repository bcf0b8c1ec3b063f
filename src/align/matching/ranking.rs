//! Candidates weighed against each other. Only the first can be accepted, and only if it is alone.

use super::comparison::{Comparison, Prospect};
use super::portrait::{Portrait, Role};

/// A candidate within this many points of the best is its rival.
const MARGIN: f32 = 10.0;
/// With this many other bearers of a name, one of them may share a year by chance.
const CROWD: usize = 5;
/// Weaker pairs are not worth anyone's look.
const LEAST_POINTS: f32 = 20.0;

/// The portraits that are worth comparing with one.
#[derive(Debug, Default)]
pub(in crate::align) struct Neighbours {
    pub portraits: Vec<Portrait>,
    /// More bear the name than were fetched.
    pub cut_short: bool,
}

#[derive(Debug)]
pub(in crate::align) struct Candidate {
    pub portrait: Portrait,
    pub comparison: Comparison,
}

/// The candidates for `subject`, best first.
pub(in crate::align) fn rank(subject: &Portrait, neighbours: Neighbours) -> Vec<Candidate> {
    let mut candidates = weigh(neighbours.portraits, |portrait| Comparison::of(subject, portrait));
    if let Some((best, others)) = candidates.split_first_mut() {
        let apart = others.iter().filter(|other| !other.portrait.is(&best.portrait));
        contest(&mut best.comparison, apart, neighbours.cut_short, "a close rival is");
        for other in others.iter_mut().filter(|other| other.comparison.acceptable()) {
            other.comparison.is_rival = true;
            other.comparison.doubt("another candidate comes first".into());
        }
    }
    candidates
}

/// Leaves the ranked candidates that are worth a person's look: an accepted one alone, or else
/// those that have a prospect and come close to the best of them.
pub(in crate::align) fn shortlist(subject: &Portrait, candidates: &mut Vec<Candidate>) {
    if candidates.first().is_some_and(|best| best.comparison.acceptable()) {
        return candidates.truncate(1);
    }
    let namesakes = candidates.iter().filter(|it| it.comparison.namesakes).count();
    let worst = if namesakes > 1 { Prospect::Fair } else { Prospect::Slim };
    candidates.retain(|Candidate { comparison, .. }| {
        comparison.shares_identifier || comparison.prospect <= worst
    });
    // Other names than persons' differ by degrees, and their points lie closer together.
    let margin = if subject.is_person() { MARGIN } else { MARGIN / 3.0 };
    let least = candidates.first().map_or(0.0, |best| best.comparison.points - margin);
    candidates.retain(|Candidate { comparison, .. }| {
        comparison.shares_identifier || comparison.is_rival || comparison.points > least
    });
}

/// Looks from the other side: another of our entities may have as good a claim to the candidate.
pub(in crate::align) fn look_back(subject: &Portrait, best: &mut Candidate, mut ours: Neighbours) {
    ours.portraits.retain(|other| !other.is(subject) && other.iri != best.portrait.iri);
    let others = weigh(ours.portraits, |other| Comparison::of(other, &best.portrait));
    contest(&mut best.comparison, others.iter(), ours.cut_short, "it also fits our");
}

fn weigh(
    portraits: Vec<Portrait>,
    compare: impl Fn(&Portrait) -> Option<Comparison>,
) -> Vec<Candidate> {
    let weighed = portraits.into_iter().filter_map(|portrait| {
        let comparison = compare(&portrait)?;
        let resembles =
            comparison.namesakes || (comparison.alike && comparison.points >= LEAST_POINTS);
        (resembles || comparison.shares_identifier).then_some(Candidate { portrait, comparison })
    });
    let mut candidates: Vec<Candidate> = weighed.collect();
    candidates.sort_by(|one, other| {
        let by_points = other.comparison.points.total_cmp(&one.comparison.points);
        // Of two equals, the one with more names is the better known: the firm, and not its branch.
        let names = |it: &Candidate| it.portrait.names(Role::Variant).count();
        by_points
            .then_with(|| names(other).cmp(&names(one)))
            .then_with(|| one.portrait.iri.cmp(&other.portrait.iri))
    });
    candidates.dedup_by(|one, other| one.portrait.iri == other.portrait.iri);
    candidates
}

fn contest<'c>(
    best: &mut Comparison,
    mut others: impl Iterator<Item = &'c Candidate> + Clone,
    cut_short: bool,
    wording: &str,
) {
    if !best.acceptable() {
        return;
    }
    let namesakes = others.clone().filter(|other| other.comparison.namesakes).count();
    let is_rare = !cut_short && !others.clone().any(|other| other.comparison.near_namesakes);
    let is_rival = |other: &&Candidate| {
        let other = &other.comparison;
        other.shares_identifier
            || (!best.shares_identifier
                && (other.acceptable() || other.points > best.points - MARGIN))
    };
    if let Some(Candidate { portrait: rival, .. }) = others.find(is_rival) {
        best.doubt(format!("{wording} {} <{}>", rival.label, rival.id));
    } else if (cut_short || namesakes >= CROWD) && !best.stands_in_a_crowd()
        || best.needs_rare_name && !is_rare && !best.shares_identifier
    {
        best.doubt("the name is too common for so little evidence".into());
    }
}
