//! An entity's relationships as paged lists, each in its narrowest term and with its notes.

use rustc_hash::FxHashSet;

use super::describe::value;
use super::names::name_relation;
use super::neighbours::Neighbours;
use super::paging::paged;
use super::ties::Tie;
use crate::frad::{Attribute, NameRelation, Relation};
use crate::http::pages::phrase::Row;
use crate::rdf::{self, FurtherProperty, Node, SAME_AS, StructuralProperty as Property, iri_of};
use crate::store::Result;

const PAGE: usize = 25;
/// Works, publications, editions and copies have sections of their own.
const ELSEWHERE: [Relation; 3] =
    [Relation::IsAssociatedWith, Relation::IsEmbodiedIn, Relation::HasExemplar];

impl<'a> Neighbours<'a> {
    pub(super) fn rows(&self) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        let elsewhere = ELSEWHERE.map(Tie::Relation);
        for (tie, others) in self.ties.iter().filter(|(tie, _)| !elsewhere.contains(tie)) {
            let mut others = self.at_narrowest(tie, others);
            self.sort(&mut others)?;
            let name = tie.name();
            let (shown, pager) = paged(self.visit, &name, others.len(), PAGE);
            let mut values = Vec::new();
            for other in self.part(&others, shown)? {
                let phrase = self.phrase(other)?.noting(self.notes(tie, other));
                values.push(self.credit(phrase, tie, other));
            }
            if !others.is_empty() {
                rows.push(Row { label: tie.words(self.visit), id: Some(name), values, pager });
            }
        }
        Ok(rows)
    }

    /// Leaves out those that a narrower tie also leads to, unless a record says more of this one.
    pub(super) fn at_narrowest(&self, tie: &Tie, others: &[&'a str]) -> Vec<&'a str> {
        let narrower = self.ties.iter().filter(|(other, _)| other.is_narrower_than(tie));
        let said_better: FxHashSet<&str> = narrower.flat_map(|(_, it)| it).copied().collect();
        let is_shown = |other: &&str| {
            !said_better.contains(other)
                || !self.wordings(tie, other).is_empty()
                || self.relation_of_names(tie, other).is_some()
        };
        others.iter().copied().filter(is_shown).collect()
    }

    fn leads_to(&self, node: Node<'_>, term: impl Into<&'static str>, other: &str) -> bool {
        node.values(term).filter_map(iri_of).any(|cited| self.means(cited, other))
    }

    fn any_leads_to(&self, term: impl Into<&'static str> + Copy, other: &str) -> bool {
        self.records.all().iter().any(|&record| self.leads_to(record, term, other))
    }

    /// The nodes that say more of the links to `other`.
    fn links_to(&self, other: &str) -> Vec<Node<'a>> {
        let links = self.records.all().iter().flat_map(|it| it.linked(Property::HasRelationship));
        links.filter(|link| self.leads_to(*link, Property::RelatedEntity, other)).collect()
    }

    /// The record's own words for this tie to `other`, and not for another tie to the same entity.
    fn wordings(&self, tie: &Tie, other: &str) -> Vec<String> {
        let iris = self.visit.iris();
        let qualifies = |link: &Node<'_>| {
            let property = match tie {
                Tie::Parallel => SAME_AS.into_owned(),
                Tie::Role(role) => rdf::code_iri(role, iris),
                Tie::Relation(relation) => iris.term(relation.into()),
            };
            self.leads_to(*link, FurtherProperty::QualifiedProperty, property.as_str())
        };
        (self.links_to(other).into_iter().filter(qualifies))
            .filter_map(|link| link.string(Property::Wording))
            .map(|it| self.visit.locale.value(it))
            .collect()
    }

    /// What a vague tie means, if the two names are related.
    fn relation_of_names(&self, tie: &Tie, other: &str) -> Option<NameRelation> {
        let is_vague =
            matches!(tie, Tie::Relation(Relation::IsRelatedTo | Relation::HasAlternateIdentity));
        let is_its_name =
            |name: &str| name.split_once('#').is_some_and(|(cited, _)| self.means(cited, other));
        let mut records = self.records.all().iter().filter(|_| is_vague);
        records.find_map(|&record| name_relation(record, is_its_name))
    }

    pub(super) fn notes(&self, tie: &Tie, other: &str) -> Vec<String> {
        let (locale, mut notes) = (self.visit.locale, self.wordings(tie, other));
        for link in self.links_to(other) {
            notes.extend(
                link.values(FurtherProperty::NameRelation).map(|it| value(self.visit, it).text),
            );
            let affiliation = locale.term(Attribute::Affiliation.into());
            let affiliations = link.values(Attribute::Affiliation).map(|it| value(self.visit, it));
            notes.extend(affiliations.map(|it| format!("{affiliation}: {}", it.text)));
        }
        let shared = [FurtherProperty::HasSharedPseudonym, FurtherProperty::IsSharedPseudonymOf];
        if shared.into_iter().any(|term| self.any_leads_to(term, other)) {
            notes.push(locale.term(FurtherProperty::HasSharedPseudonym.into()).to_owned());
        }
        notes
            .extend(self.relation_of_names(tie, other).map(|it| locale.term(it.into()).to_owned()));
        if *tie == Tie::Relation(Relation::IsSubordinateOf)
            && self.any_leads_to(Property::IsSubordinateByHeadingOf, other)
        {
            notes.push(self.visit.t("by-heading").to_owned());
        }
        let mut seen = FxHashSet::default();
        notes.retain(|note| seen.insert(note.clone()));
        notes
    }
}
