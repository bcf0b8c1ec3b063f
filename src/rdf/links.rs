//! The triples that one record's links give, on its own entity and on those at the far end.

use oxigraph::model::{Literal, NamedNode, NamedNodeRef, Triple};

use super::card::{access_point_iri, fragment, name_iri, stub_iri};
use super::statements::{FurtherProperty, Statements, literal};
use super::{
    Address, Card, DEPRECATED, IS_REPLACED_BY, Iris, SAME_AS, StructuralClass,
    StructuralProperty as Property, code_iri,
};
use crate::frad::{Code, EntityClass, FormRelation, Reference, Relation, Relationship, Tie};

pub const ALT_LABEL: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.w3.org/2004/02/skos/core#altLabel");

/// Where a link was found to lead.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Live(Address, Card),
    /// A number whose record has not been loaded.
    Awaited(Address),
    Unresolved,
}

/// Collects the link triples of one record.
pub struct Links<'a> {
    pub(super) node: NamedNode,
    pub(super) card: &'a Card,
    pub(super) out: Statements<'a>,
}

impl<'a> Links<'a> {
    pub fn new(address: &Address, card: &'a Card, iris: &'a Iris) -> Self {
        Self { node: iris.entity(address), card, out: Statements::new(iris) }
    }

    /// States a relationship. `false` if it did not fit its target and became `isRelatedTo`.
    pub fn relationship(&mut self, link: &Relationship, target: &Target) -> bool {
        let (other, class) = match target {
            Target::Live(address, card) => (self.out.iris.entity(address), card.class),
            Target::Awaited(address) => {
                (self.awaited(address, Some(&link.target)), link.target.class)
            }
            Target::Unresolved => match self.stub(&link.target) {
                Some(stub) => (stub, link.target.class),
                None => return true,
            },
        };
        let fits = tie_fits(&link.tie, self.card.class, class);
        if let Some(wording) = &link.wording {
            let part = fragment(&self.node, "rel", &[other.as_str(), wording]);
            self.out.add(&self.node, Property::HasRelationship, part.clone());
            self.out.class(&part, StructuralClass::Relationship);
            self.out.add(&part, Property::RelatedEntity, other.clone());
            self.out.add(&part, Property::Wording, Literal::from(wording.as_str()));
            let property = match &link.tie {
                _ if !fits => self.out.iris.term(Relation::IsRelatedTo.into()),
                Tie::Relation(relation) => self.out.iris.term(relation.into()),
                Tie::Role(role) => code_iri(&Code::Role(role.clone()), self.out.iris),
                Tie::SameEntity => SAME_AS.into_owned(),
            };
            self.out.add(&part, FurtherProperty::QualifiedProperty, property);
        }
        match &link.tie {
            _ if !fits => self.relate(Relation::IsRelatedTo, &other),
            Tie::Relation(relation) => self.relate(*relation, &other),
            Tie::Role(role) => {
                let role = code_iri(&Code::Role(role.clone()), self.out.iris);
                self.out.foreign(&self.node, role, other.clone());
                self.relate(Relation::HasAssociatedAgent, &other);
            }
            Tie::SameEntity => {
                self.out.foreign(&self.node, SAME_AS, other.clone());
                self.out.foreign(&other, SAME_AS, self.node.clone());
            }
        }
        if let (true, Target::Live(_, card)) = (fits, target) {
            self.relate_headings(link, &other, card);
        }
        fits
    }

    /// States that this body's heading begins with that of another.
    pub fn superior_by_heading(&mut self, superior: &Address) {
        let superior = self.out.iris.entity(superior);
        self.relate(Relation::IsSubordinateOf, &superior);
        let derived = [Property::IsSubordinateByHeadingOf, Property::HasSubordinateByHeading];
        self.out.both_ways(&self.node, derived, &superior);
    }

    /// States a successor of this retired record.
    pub fn replaced_by(&mut self, successor: &Address) {
        self.out.foreign(&self.node, IS_REPLACED_BY, self.out.iris.entity(successor));
    }

    /// Retires a number that has no record in favour of this one.
    pub fn replaces(&mut self, cancelled: &Address) {
        let cancelled = self.out.iris.entity(cancelled);
        self.out.foreign(&cancelled, DEPRECATED, Literal::from(true));
        self.out.foreign(&cancelled, IS_REPLACED_BY, self.node.clone());
    }

    /// States an alignment, in one direction.
    pub fn same_as(&mut self, entity: &Address, thing: NamedNode) {
        self.out.foreign(&self.out.iris.entity(entity), SAME_AS, thing);
    }

    /// Gives a future URI something to serve.
    pub fn awaited(&mut self, address: &Address, cited_as: Option<&Reference>) -> NamedNode {
        let node = self.out.iris.entity(address);
        self.out.class(&node, StructuralClass::Stub);
        if let Some(heading) = cited_as.and_then(|reference| reference.headings.first()) {
            self.out.label(&node, heading);
        }
        node
    }

    pub fn finish(self) -> Vec<Triple> {
        self.out.finish()
    }

    fn stub(&mut self, reference: &Reference) -> Option<NamedNode> {
        let (label, other_scripts) = reference.headings.split_first()?;
        let stub = stub_iri(&self.node, reference.class, label);
        self.out.class(&stub, StructuralClass::Stub);
        self.out.entity_class(&stub, reference.class);
        self.out.label(&stub, label);
        for heading in
            other_scripts.iter().chain(&reference.variants).filter(|other| *other != label)
        {
            self.out.foreign(&stub, ALT_LABEL, literal(heading));
        }
        Some(stub)
    }

    fn relate(&mut self, relation: Relation, other: &NamedNode) {
        for relation in [Some(relation), relation.implied()].into_iter().flatten() {
            self.out.both_ways(&self.node, [relation, relation.inverse()], other);
        }
    }

    fn relate_headings(&mut self, link: &Relationship, other: &NamedNode, other_card: &Card) {
        for ours in &self.card.headings {
            if let (Some(relation), Some(theirs)) =
                (link.name_relation, other_card.heading_like(&ours.name))
            {
                let (one, two) = (name_iri(&self.node, &ours.name), name_iri(other, &theirs.name));
                self.out.relate_names(&one, relation, &two);
            }
            if link.tie == Tie::SameEntity && self.card.class != EntityClass::Manifestation {
                let ours = access_point_iri(&self.node, &ours.label);
                for theirs in &other_card.headings {
                    let theirs = access_point_iri(other, &theirs.label);
                    self.out.both_ways(&ours, [FormRelation::HasParallelLanguageForm; 2], &theirs);
                }
            }
        }
    }
}

fn tie_fits(tie: &Tie, from: EntityClass, to: EntityClass) -> bool {
    match tie {
        Tie::Relation(relation) => relation.fits(from, to),
        Tie::Role(_) => Relation::HasAssociatedAgent.fits(from, to),
        Tie::SameEntity => from.broad() == to.broad(),
    }
}
