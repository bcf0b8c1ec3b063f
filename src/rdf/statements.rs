//! A list of triples under construction, and the terms that give the graph its structure.

use oxigraph::model::vocab::{rdf, rdfs};
use oxigraph::model::{Literal, NamedNode, NamedNodeRef, Term, Triple};
use rustc_hash::FxHashSet;
use strum::{EnumIter, IntoStaticStr};

use super::Iris;
use crate::frad::{EntityClass, NameRelation, Text};

pub const SAME_AS: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.w3.org/2002/07/owl#sameAs");
pub const DEPRECATED: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.w3.org/2002/07/owl#deprecated");
pub const IS_REPLACED_BY: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://purl.org/dc/terms/isReplacedBy");

/// Classes that are no [`EntityClass`].
#[derive(Clone, Copy, Debug, EnumIter, IntoStaticStr)]
pub enum StructuralClass {
    Name,
    AccessPoint,
    Identifier,
    Source,
    Relationship,
    Rules,
    Agency,
    Stub,
}

/// Properties that are no attribute or relation of the model.
#[derive(Clone, Copy, Debug, EnumIter, IntoStaticStr)]
#[strum(serialize_all = "camelCase")]
pub enum StructuralProperty {
    RecordNumber,
    HasName,
    NameString,
    AuthorizedAccessPoint,
    VariantAccessPoint,
    ParallelAccessPoint,
    BasedOn,
    GovernedBy,
    CreatedBy,
    ModifiedBy,
    HasIdentifier,
    IdentifierScheme,
    IdentifierValue,
    HasSource,
    Citation,
    InformationFound,
    HasRelationship,
    RelatedEntity,
    Wording,
    IsSubordinateByHeadingOf,
    HasSubordinateByHeading,
    BirthYear,
    DeathYear,
    StartYear,
    EndYear,
    PublicationYear,
    RulesIdentifier,
    AgencyCode,
}

/// More of them, apart because the enum above is public and cannot grow.
#[derive(Clone, Copy, Debug, EnumIter, IntoStaticStr)]
#[strum(serialize_all = "camelCase")]
pub(crate) enum FurtherProperty {
    CitationForRules,
    IsAppliedBy,
    Applies,
    LocationOfAgency,
    HasSharedPseudonym,
    IsSharedPseudonymOf,
    RefersTo,
    NameRelation,
    InPersonalBibliography,
    QualifiedProperty,
    QualifiedValue,
    HasPeriod,
    PeriodStart,
    PeriodEnd,
    CitedIdentifier,
    HasMainRecord,
}

/// The name of a term of the vocabulary: one of the enums of the model or of this file.
pub(super) trait TermName: Into<&'static str> + Copy {}

impl<T: Into<&'static str> + Copy> TermName for T {}

pub(super) struct Statements<'a> {
    pub(super) iris: &'a Iris,
    triples: Vec<Triple>,
}

impl<'a> Statements<'a> {
    pub(super) fn new(iris: &'a Iris) -> Self {
        Self { iris, triples: Vec::new() }
    }

    /// States a property of another vocabulary.
    pub(super) fn foreign(
        &mut self,
        subject: &NamedNode,
        predicate: impl Into<NamedNode>,
        object: impl Into<Term>,
    ) {
        self.triples.push(Triple::new(subject.clone(), predicate, object));
    }

    pub(super) fn add(
        &mut self,
        subject: &NamedNode,
        term: impl TermName,
        object: impl Into<Term>,
    ) {
        self.foreign(subject, self.iris.term(term.into()), object);
    }

    pub(super) fn both_ways(
        &mut self,
        one: &NamedNode,
        [forth, back]: [impl TermName; 2],
        other: &NamedNode,
    ) {
        if one != other {
            self.add(one, forth, other.clone());
            self.add(other, back, one.clone());
        }
    }

    pub(super) fn relate_names(
        &mut self,
        one: &NamedNode,
        relation: NameRelation,
        other: &NamedNode,
    ) {
        for relation in [Some(relation), relation.implied()].into_iter().flatten() {
            self.both_ways(one, [relation, relation.inverse()], other);
        }
    }

    pub(super) fn class(&mut self, subject: &NamedNode, class: impl TermName) {
        self.foreign(subject, rdf::TYPE, self.iris.term(class.into()));
    }

    pub(super) fn entity_class(&mut self, subject: &NamedNode, class: EntityClass) {
        self.class(subject, class);
        if class == EntityClass::Meeting {
            self.class(subject, EntityClass::CorporateBody);
        }
    }

    pub(super) fn label(&mut self, subject: &NamedNode, label: &Text) {
        self.foreign(subject, rdfs::LABEL, literal(label));
    }

    pub(super) fn extend(&mut self, triples: Vec<Triple>) {
        self.triples.extend(triples);
    }

    pub(super) fn finish(mut self) -> Vec<Triple> {
        remove_repeats(&mut self.triples);
        self.triples
    }
}

/// Tags are lower case because Oxigraph and its query parser make them so.
pub(super) fn literal(text: &Text) -> Literal {
    match &text.language {
        Some(tag) => {
            Literal::new_language_tagged_literal_unchecked(&text.value, tag.to_ascii_lowercase())
        }
        None => Literal::new_simple_literal(&text.value),
    }
}

/// Keeps the first of each triple, in order.
pub fn remove_repeats(triples: &mut Vec<Triple>) {
    let mut seen = FxHashSet::with_capacity_and_hasher(triples.len(), Default::default());
    let firsts: Vec<bool> = triples.iter().map(|triple| seen.insert(triple)).collect();
    let mut firsts = firsts.into_iter();
    triples.retain(|_| firsts.next() == Some(true));
}

#[cfg(test)]
mod tests {
    use strum::IntoEnumIterator;

    use super::*;
    use crate::frad::Detail;

    #[test]
    fn the_terms_of_private_enums_are_defined() {
        let iris = Iris::new("https://example.org/", None).unwrap();
        let ontology = crate::rdf::ontology(&iris);
        for name in FurtherProperty::iter().map(<&str>::from).chain(Detail::iter().map(Into::into))
        {
            assert!(ontology.iter().any(|it| it.subject == iris.term(name).into()), "{name}");
        }
    }
}
