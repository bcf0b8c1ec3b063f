//! What is found of one pair: its points, its evidence, and what forbids accepting it.

use strum::IntoEnumIterator;

use super::likeness::Degree;

pub(super) const SAME_IDENTIFIER: &str = "same identifier";

#[derive(Clone, Debug, Default)]
pub(in crate::align) struct Comparison {
    pub points: f32,
    /// What speaks for the pair.
    pub(super) support: Vec<String>,
    /// What contradicts it.
    pub(super) conflicts: Vec<String>,
    /// Why it needs a person's eye though nothing contradicts it.
    doubts: Vec<String>,
    pub shares_identifier: bool,
    /// Agreeing years count one, agreeing days two.
    pub agreeing_dates: u8,
    pub(super) shares_title: bool,
    /// A place of birth or death, or an affiliation.
    pub(super) shares_circumstance: bool,
    /// Whether the names alone could not tell the two apart.
    pub namesakes: bool,
    /// The same, if initials are allowed for.
    pub(super) near_namesakes: bool,
    /// Whether any name of the one resembles any of the other.
    pub alike: bool,
    /// The evidence is enough only if nobody else on either side bears the name.
    pub(super) needs_rare_name: bool,
    /// It could be accepted, if another did not come first.
    pub(super) is_rival: bool,
    pub(super) prospect: Prospect,
}

/// Whether a pair that is not accepted is worth a person's look.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Prospect {
    #[default]
    Fair,
    /// Only if there is no namesake.
    Slim,
    Hopeless,
}

impl Comparison {
    /// For a candidate that was found by other means, and that nothing here speaks for.
    pub fn unweighed(score: u8) -> Self {
        Self { points: score.into(), doubts: vec!["the names differ".into()], ..Self::default() }
    }

    pub fn acceptable(&self) -> bool {
        self.conflicts.is_empty() && self.doubts.is_empty()
    }

    pub fn has_conflict(&self) -> bool {
        !self.conflicts.is_empty()
    }

    /// Whether it would stand among many namesakes, where one year may agree by chance.
    pub(super) fn stands_in_a_crowd(&self) -> bool {
        self.shares_identifier
            || self.shares_title
            || self.agreeing_dates + u8::from(self.shares_circumstance) > 1
    }

    pub fn doubt(&mut self, reason: String) {
        self.doubts.push(reason);
    }

    pub(super) fn lower_prospect(&mut self, prospect: Prospect) {
        self.prospect = self.prospect.max(prospect);
    }

    /// From 0 to 100.
    pub fn score(&self) -> u8 {
        self.points.round().clamp(0.0, 100.0) as u8
    }

    pub fn evidence(&self) -> String {
        let against =
            self.conflicts.iter().chain(&self.doubts).map(|reason| format!("but {reason}"));
        self.support.iter().cloned().chain(against).collect::<Vec<_>>().join("; ")
    }

    /// Whether this is the evidence of a pair that the rules accepted, rather than a person.
    pub fn is_evidence_of_accept(evidence: &str) -> bool {
        let mut openings = Degree::iter().map(Degree::wording).chain([SAME_IDENTIFIER]);
        openings.any(|opening| evidence.starts_with(opening)) && !evidence.contains("; but ")
    }
}
