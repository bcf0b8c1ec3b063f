//! The record numbers behind OAI-PMH identifiers, which are all that a deleted header carries.

use super::record_number::record_id;
use crate::frad::RecordId;

/// The record numbers that an OAI identifier may stand for, likeliest first.
pub fn oai_record_ids(identifier: &str) -> Vec<RecordId> {
    let identifier = identifier.trim();
    let last_part = identifier.rsplit([':', '/']).next();
    let in_ark = identifier.split_once("ark:/12148/cb").and_then(|(_, name)| name.get(..8));
    // A number may itself hold a colon or a slash.
    let after_repository = identifier.strip_prefix("oai:").and_then(|rest| rest.split_once(':'));
    let candidates =
        [in_ark, last_part, after_repository.map(|(_, local)| local), Some(identifier)];
    let mut ids = Vec::new();
    for id in candidates.into_iter().flatten().filter_map(record_id) {
        if !ids.contains(&id) {
            ids.push(id);
        }
    }
    ids
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ids(identifier: &str) -> Vec<String> {
        oai_record_ids(identifier).iter().map(RecordId::to_string).collect()
    }

    #[test]
    fn the_number_ends_the_identifier() {
        assert_eq!(ids("oai:library.example:4711")[0], "4711");
        assert_eq!(ids("oai:dnb.de/authorities/118540238")[0], "118540238");
        assert_eq!(ids("4711"), ["4711"]);
        assert!(ids(" ").is_empty());
    }

    #[test]
    fn a_number_may_hold_a_slash() {
        assert_eq!(ids("oai:library.example:A/4711")[..2], ["4711", "A/4711"]);
    }

    #[test]
    fn the_bnf_is_cited_by_eight_digits() {
        assert_eq!(ids("oai:bnf.fr:catalogue/ark:/12148/cb13876179d")[0], "13876179");
        assert_eq!(ids("oai:bnf.fr:FRBNF138761797")[0], "13876179");
    }
}
