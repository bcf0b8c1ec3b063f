//! Findings that name a word which the lexicon lacks. They have no field, since the report counts
//! them over all records.

use crate::frad::{Finding, Rule};

pub fn unknown_date_word(word: &str) -> Finding {
    Finding::new(Rule::UnreadableDate, "", format!("the word '{word}' is not known in dates"))
}

/// `None` for a code or an IRI, which is no matter of words.
pub fn unknown_wording(wording: &str) -> Option<Finding> {
    if wording.chars().count() < 2 || wording.contains("://") {
        return None;
    }
    let wording = wording.to_lowercase();
    Some(Finding::new(
        Rule::UnknownRelationship,
        "",
        format!("the wording '{wording}' is not known"),
    ))
}
