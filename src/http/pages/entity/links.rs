//! An entity's relationships as paged lists. Only the labels that are shown are looked up.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use strum::IntoEnumIterator;

use super::describe::{name_relation, value};
use crate::frad::{Attribute, Code, Relation, Text, wider_role};
use crate::http::pages::Visit;
use crate::http::pages::phrase::{Pager, Phrase, Row};
use crate::rdf::{self, FurtherProperty, Node, SAME_AS, StructuralProperty as Property, iri_of};
use crate::search::Filing;
use crate::store::{Result, View};

const PAGE: usize = 25;
/// A longer list keeps the order in which its records were loaded.
pub(super) const MOST_SORTED: usize = 500;

/// What ties two entities.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Tie {
    Parallel,
    Role(Code),
    Relation(Relation),
}

impl Tie {
    pub(super) fn words(&self, visit: &Visit) -> String {
        match self {
            Self::Parallel => visit.t("parallel-record").to_owned(),
            Self::Role(role) => visit.locale.code(role),
            Self::Relation(relation) => visit.locale.term(relation.into()).to_owned(),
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

/// The IRIs that a node is tied to: parallel records, roles, then relations in the model's order.
pub(super) fn ties<'a>(visit: &Visit, node: Node<'a>) -> Vec<(Tie, Vec<&'a str>)> {
    let iris = visit.iris();
    let mut by_predicate = FxHashMap::<&str, Vec<&str>>::default();
    for triple in node.triples() {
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

pub(super) struct Neighbours<'a> {
    pub visit: &'a Visit,
    pub view: &'a View,
    pub node: Node<'a>,
    pub ties: Vec<(Tie, Vec<&'a str>)>,
}

impl<'a> Neighbours<'a> {
    pub(super) fn new(visit: &'a Visit, view: &'a View, node: Node<'a>) -> Self {
        Self { visit, view, node, ties: ties(visit, node) }
    }

    pub(super) fn tied(&self, relation: Relation) -> &[&'a str] {
        let found = self.ties.iter().find(|(tie, _)| *tie == Tie::Relation(relation));
        found.map_or(&[], |(_, others)| others)
    }

    /// A name without a record is a fragment of the entity that cites it.
    pub(super) fn label(&self, iri: &str) -> Result<Text> {
        let Some(address) = self.view.iris().address_of(iri) else { return Ok(Text::plain(iri)) };
        let label = match iri.split_once('#') {
            None => self.view.label(&address)?,
            Some((citing, _)) if citing == self.node.iri() => self.node.other(iri).label(),
            Some(_) => rdf::Nodes::new(&self.view.own_triples(&address)?, self.view.iris())
                .get(iri)
                .label(),
        };
        Ok(label.unwrap_or_else(|| Text::plain(address.key().id.as_str())))
    }

    pub(super) fn phrase(&self, iri: &str) -> Result<Phrase> {
        let phrase = Phrase::from(self.label(iri)?);
        // A copy or an embedded publication is shown on the page of its record.
        let record = self.node.iri().split('#').next();
        Ok(match iri.split_once('#') {
            Some((citing, _)) if Some(citing) == record => {
                phrase.anchoring(iri).noting([self.visit.t("no-record").to_owned()])
            }
            _ => phrase.to(self.visit.link(iri)),
        })
    }

    pub(super) fn sort(&self, iris: &mut [&str]) -> Result<()> {
        if (2..=MOST_SORTED).contains(&iris.len()) {
            let filing = Filing::new(&self.visit.settings().collation);
            let keyed = iris.iter().map(|&iri| Ok((filing.key(&self.label(iri)?.value), iri)));
            let mut keyed = keyed.collect::<Result<Vec<_>>>()?;
            keyed.sort();
            iris.iter_mut().zip(keyed).for_each(|(place, (_, iri))| *place = iri);
        }
        Ok(())
    }

    /// Every tie but those to works, publications and copies, which have sections of their own.
    pub(super) fn rows(&self) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        let elsewhere = [Relation::IsAssociatedWith, Relation::HasExemplar].map(Tie::Relation);
        for (tie, others) in self.ties.iter().filter(|(tie, _)| !elsewhere.contains(tie)) {
            let said_better = self.said_better(tie);
            let is_shown = |other: &&str| {
                !said_better.contains(other) || !self.wordings(tie, other).is_empty()
            };
            let mut others: Vec<&str> = others.iter().copied().filter(is_shown).collect();
            self.sort(&mut others)?;
            let name = tie.name();
            let (shown, pager) = paged(self.visit, &name, others.len(), PAGE);
            let values = others[shown]
                .iter()
                .map(|other| Ok(self.phrase(other)?.noting(self.notes(tie, other))));
            let values = values.collect::<Result<Vec<_>>>()?;
            if !values.is_empty() {
                rows.push(Row { label: tie.words(self.visit), id: Some(name), values, pager });
            }
        }
        Ok(rows)
    }

    /// Those that a narrower tie also leads to: "merged into" says more than "successor".
    fn said_better(&self, tie: &Tie) -> FxHashSet<&'a str> {
        let is_narrower = |other: &Tie| match (other, tie) {
            (Tie::Relation(narrow), Tie::Relation(wide)) => narrow.implied() == Some(*wide),
            (Tie::Role(_), Tie::Relation(Relation::HasAssociatedAgent)) => true,
            _ => false,
        };
        self.ties
            .iter()
            .filter(|(other, _)| is_narrower(other))
            .flat_map(|(_, others)| others)
            .copied()
            .collect()
    }

    /// The record's own words for this tie to `other`, and not for another tie to the same entity.
    fn wordings(&self, tie: &Tie, other: &str) -> Vec<String> {
        let iris = self.visit.iris();
        let leads_to = |link: Node<'_>, term: &'static str, iri: &str| {
            link.values(term).any(|value| iri_of(value) == Some(iri))
        };
        let worded = (self.node.linked(Property::HasRelationship))
            .filter(|link| leads_to(*link, Property::RelatedEntity.into(), other))
            .filter(|link| {
                let property = match tie {
                    Tie::Parallel => SAME_AS.into_owned(),
                    Tie::Role(role) => rdf::code_iri(role, iris),
                    Tie::Relation(relation) => iris.term(relation.into()),
                };
                leads_to(*link, FurtherProperty::QualifiedProperty.into(), property.as_str())
            });
        worded
            .filter_map(|link| link.string(Property::Wording))
            .map(|it| self.visit.locale.value(it))
            .collect()
    }

    fn notes(&self, tie: &Tie, other: &str) -> Vec<String> {
        let leads_there = |node: Node<'_>, term: &'static str| {
            node.values(term).any(|value| iri_of(value) == Some(other))
        };
        let (locale, mut notes) = (self.visit.locale, self.wordings(tie, other));
        let links = self.node.linked(Property::HasRelationship);
        for link in links.filter(|link| leads_there(*link, Property::RelatedEntity.into())) {
            notes.extend(
                link.values(FurtherProperty::NameRelation).map(|it| value(self.visit, it).text),
            );
            let affiliation = locale.term(Attribute::Affiliation.into());
            let affiliations = link.values(Attribute::Affiliation).map(|it| value(self.visit, it));
            notes.extend(affiliations.map(|it| format!("{affiliation}: {}", it.text)));
        }
        let shared = [FurtherProperty::HasSharedPseudonym, FurtherProperty::IsSharedPseudonymOf];
        if shared.into_iter().any(|term| leads_there(self.node, term.into())) {
            notes.push(locale.term(FurtherProperty::HasSharedPseudonym.into()).to_owned());
        }
        let is_its_name =
            |name: &str| name.strip_prefix(other).is_some_and(|rest| rest.starts_with('#'));
        match tie {
            Tie::Relation(Relation::IsRelatedTo | Relation::HasAlternateIdentity) => {
                let relation = name_relation(self.node, is_its_name);
                notes.extend(
                    relation.map(|relation| self.visit.locale.term(relation.into()).to_owned()),
                );
            }
            Tie::Relation(Relation::IsSubordinateOf)
                if leads_there(self.node, Property::IsSubordinateByHeadingOf.into()) =>
            {
                notes.push(self.visit.t("by-heading").to_owned());
            }
            _ => {}
        }
        notes
    }
}

/// The part of a list that `?list=NAME&page=N` asks for; its first page if another is meant.
pub(super) fn paged(visit: &Visit, name: &str, total: usize, size: usize) -> (Range<usize>, Pager) {
    let asked = visit.parameter("page").filter(|_| visit.parameter("list") == Some(name));
    let last = total.div_ceil(size).max(1);
    let page = asked.and_then(|page| page.parse().ok()).unwrap_or(1).clamp(1, last);
    let shown = (page - 1) * size..total.min(page * size);
    let href = |page: usize| {
        format!("{}#{name}", visit.here_with(&[("list", name), ("page", &page.to_string())]))
    };
    let pager = Pager {
        previous: (page > 1).then(|| href(page - 1)),
        next: (page < last).then(|| href(page + 1)),
        range: (last > 1).then(|| visit.locale.range(&shown, total)),
    };
    (shown, pager)
}
