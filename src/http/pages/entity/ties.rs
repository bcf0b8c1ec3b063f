//! Reads from triples what an entity is tied to.

use rustc_hash::{FxHashMap, FxHashSet};
use strum::IntoEnumIterator;

use crate::frad::{Code, Relation, wider_role};
use crate::http::pages::Visit;
use crate::rdf::{self, Node, SAME_AS, iri_of};

/// What ties two entities.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Tie {
    /// `owl:sameAs` another record of ours, or a name that stands for one.
    Parallel,
    Role(Code),
    Relation(Relation),
}

impl Tie {
    pub(super) fn words(&self, visit: &Visit) -> String {
        match self {
            Self::Parallel => visit.t("same-record").to_owned(),
            Self::Role(role) => visit.locale.code(role),
            Self::Relation(relation) => visit.locale.term(relation.into()).to_owned(),
        }
    }

    /// Whether this says all that `wide` does and more, as "merged into" does beside "successor".
    pub(super) fn is_narrower_than(&self, wide: &Self) -> bool {
        match (self, wide) {
            (Self::Parallel, _) => false,
            (narrow, Self::Relation(Relation::IsRelatedTo)) => narrow != wide,
            (Self::Relation(narrow), Self::Relation(wide)) => narrow.implied() == Some(*wide),
            (Self::Role(_), Self::Relation(Relation::HasAssociatedAgent)) => true,
            _ => false,
        }
    }

    /// Names its list in the page and in the page's address.
    pub(super) fn name(&self) -> String {
        match self {
            Self::Parallel => "parallel".to_owned(),
            Self::Role(Code::Role(role)) => format!("role-{}", crate::search::code(role)),
            Self::Role(_) => "role".to_owned(),
            Self::Relation(relation) => <&str>::from(relation).to_owned(),
        }
    }
}

pub(super) type Ties<'a> = Vec<(Tie, Vec<&'a str>)>;

/// The IRIs that the records of one entity are tied to, apart from each other: the same entity,
/// roles, then relations in the model's order.
pub(super) fn ties<'a>(visit: &Visit, records: &[Node<'a>]) -> Ties<'a> {
    let iris = visit.iris();
    let mut by_predicate = FxHashMap::<&str, Vec<&str>>::default();
    for triple in records.iter().flat_map(|record| record.triples()) {
        by_predicate.entry(triple.predicate.as_str()).or_default().extend(iri_of(&triple.object));
    }
    let mut ties = Vec::new();
    for (predicate, mut others) in by_predicate {
        let relation = |name| Relation::iter().find(|relation| <&str>::from(relation) == name);
        let (order, tie) = match (iris.local_name(predicate), rdf::code_of(predicate, iris)) {
            _ if predicate == SAME_AS.as_str() => {
                others.retain(|other| iris.address_of(other).is_some());
                (0, Tie::Parallel)
            }
            (_, Some(role)) => (1, Tie::Role(role)),
            (Some(name), _) if let Some(relation) = relation(name) => {
                (2 + relation as usize, Tie::Relation(relation))
            }
            _ => continue,
        };
        if records.len() > 1 {
            let mut seen: FxHashSet<&str> = records.iter().map(|record| record.iri()).collect();
            others.retain(|other| seen.insert(other));
        }
        ties.push(((order, predicate), (tie, others)));
    }
    ties.sort_by_key(|(order, _)| *order);
    // An editor in chief is stated to be an editor too.
    let mut implied = FxHashSet::default();
    for (_, (tie, others)) in &ties {
        if let Tie::Role(Code::Role(role)) = tie {
            implied.extend(
                wider_role(role).iter().flat_map(|wider| others.iter().map(|it| (*wider, *it))),
            );
        }
    }
    for (_, (tie, others)) in &mut ties {
        if let Tie::Role(Code::Role(role)) = tie {
            others.retain(|other| !implied.contains(&(role.as_str(), *other)));
        }
    }
    ties.into_iter().map(|(_, tie)| tie).filter(|(_, others)| !others.is_empty()).collect()
}

pub(super) fn tied_by<'t, T>(ties: &'t [(Tie, Vec<T>)], tie: &Tie) -> &'t [T] {
    ties.iter().find(|(known, _)| known == tie).map_or(&[], |(_, others)| others)
}
