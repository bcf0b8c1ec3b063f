//! How a link was made, in the words of the Semantic Mapping Vocabulary.
//!
//! A decision keeps only its evidence, which tells: the rules never write "but" into that of a pair
//! that they accept, so such a pair, like one with no evidence of theirs, was a person's choice.

use crate::align::matching::Comparison;
use crate::store::Verdict;

const CURATED: &str = "semapv:ManualMappingCuration";
/// Several kinds of evidence together.
const MATCHED: &str = "semapv:CompositeMatching";
/// Ours has an identifier, and a dump says what else has it.
const CHAINED: &str = "semapv:MappingChaining";
/// A table of pairs does not say how it was made.
const UNSPECIFIED: &str = "semapv:UnspecifiedMatching";

/// A decision's justification, and its evidence without any that was noted in it.
pub(super) fn split(evidence: &str, verdict: Verdict) -> (&str, &str) {
    let noted = evidence.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
    if let Some((rest, noted)) = noted.filter(|(_, noted)| is_term(noted)) {
        return (noted, rest.trim_end());
    }
    let taken_over = evidence.strip_prefix("from ").and_then(|rest| rest.split_once(": "));
    let is_ours = |rest: &str| {
        let rest = rest.split_once("equals the record's number; ").map_or(rest, |(_, rest)| rest);
        Comparison::is_evidence_of_accept(rest)
    };
    let justification = match taken_over {
        _ if verdict != Verdict::Accept => CURATED,
        _ if is_term(evidence) => return (evidence, ""),
        Some((origin, rest)) if is_ours(rest) && origin.contains(", line ") => UNSPECIFIED,
        Some((_, rest)) if is_ours(rest) => CHAINED,
        _ if Comparison::is_evidence_of_accept(evidence) => MATCHED,
        _ => CURATED,
    };
    (justification, evidence)
}

/// The evidence to keep for another's mapping, so that [`split`] gives its justification back.
pub(super) fn join(justification: &str, comment: &str, verdict: Verdict) -> String {
    if !is_term(justification) || split(comment, verdict).0 == justification {
        comment.to_owned()
    } else {
        format!("{comment} [{justification}]").trim_start().to_owned()
    }
}

fn is_term(text: &str) -> bool {
    text.strip_prefix("semapv:")
        .is_some_and(|name| !name.is_empty() && name.chars().all(|c| c.is_ascii_alphabetic()))
}
