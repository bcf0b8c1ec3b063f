//! The edits that turn an engine's triples into ours.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::statement::{Statement, root_of};
use crate::rdf::Iris;

pub(super) type Statements = FxHashSet<Statement>;

#[derive(Debug, PartialEq)]
pub(super) enum Edit<'a> {
    /// Deletes all values of a subject and a predicate. An engine may not know a value again in the
    /// form in which it gave it.
    ClearValues(&'a str, &'a str),
    Insert(&'a Statement),
    DeleteLink(&'a Statement),
}

impl Edit<'_> {
    pub(super) fn subject(&self) -> &str {
        match self {
            Self::ClearValues(subject, _) => subject,
            Self::Insert(statement) | Self::DeleteLink(statement) => &statement.subject,
        }
    }
}

/// In an order that leaves each part within reach of its entity, wherever the work breaks off.
pub(super) fn edits<'a>(
    theirs: &'a Statements,
    ours: &'a Statements,
    iris: &Iris,
) -> Vec<Edit<'a>> {
    let place = |it: &'a Statement| (it.subject.as_str(), it.predicate.as_str());
    let (mut links, values): (Vec<_>, Vec<_>) =
        theirs.difference(ours).partition(|surplus| surplus.link().is_some());
    let cleared: BTreeSet<_> = values.into_iter().map(place).collect();
    let is_cleared = |it: &'a Statement| it.link().is_none() && cleared.contains(&place(it));
    let mut lacking: Vec<_> =
        ours.iter().filter(|it| !theirs.contains(it) || is_cleared(it)).collect();
    let (our_depth, their_depth) = (depths(ours, iris), depths(theirs, iris));
    lacking.sort_by_cached_key(|&it| (our_depth(it), it));
    links.sort_by_cached_key(|&it| (Reverse(their_depth(it)), it));
    (cleared.iter().map(|(subject, predicate)| Edit::ClearValues(subject, predicate)))
        .chain(lacking.into_iter().map(Edit::Insert))
        .chain(links.into_iter().map(Edit::DeleteLink))
        .collect()
}

/// Tells an entity's own statements (0) from those of its parts (1), and of their parts (2).
fn depths<'a>(statements: &'a Statements, iris: &'a Iris) -> impl Fn(&Statement) -> u8 + 'a {
    let is_root = |it: &Statement| root_of(&it.subject, iris) == it.subject;
    let near: FxHashSet<&str> = statements
        .iter()
        .filter_map(|it| it.link().filter(|part| root_of(part, iris) == it.subject))
        .collect();
    move |it| if is_root(it) { 0 } else { 2 - u8::from(near.contains(it.subject.as_str())) }
}

#[cfg(test)]
mod tests {
    use super::super::statement::Object;
    use super::*;

    fn statement(subject: &str, object: &str) -> Statement {
        let iri = |part: &str| format!("http://x/id/auth/1{part}");
        let object = if object.starts_with('#') {
            Object::Link(iri(object))
        } else {
            Object::Value(object.into())
        };
        Statement { subject: iri(subject), predicate: "p".into(), object }
    }

    #[test]
    fn a_part_is_linked_before_it_is_filled_and_emptied_before_it_is_unlinked() {
        let [kept, old, old_part, old_value, new, new_value] = [
            ("", "kept"),
            ("", "#old"),
            ("#old", "#deep"),
            ("#deep", "a"),
            ("", "#new"),
            ("#new", "b"),
        ]
        .map(|(subject, object)| statement(subject, object));
        let theirs = [&kept, &old, &old_part, &old_value].into_iter().cloned().collect();
        let ours = [&kept, &new, &new_value].into_iter().cloned().collect();
        assert_eq!(
            edits(&theirs, &ours, &Iris::new("http://x/", None).unwrap()),
            [
                Edit::ClearValues(&old_value.subject, "p"),
                Edit::Insert(&new),
                Edit::Insert(&new_value),
                Edit::DeleteLink(&old_part),
                Edit::DeleteLink(&old),
            ]
        );
    }
}
