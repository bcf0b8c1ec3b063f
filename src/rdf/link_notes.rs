//! A link together with what its field says beside it.

use oxigraph::model::{Literal, NamedNode, Term};

use super::card::{copy_iri, fragment, stub_iri};
use super::statements::{FurtherProperty, SAME_AS, Statements};
use super::values::link_or_text;
use super::{Card, Links, StructuralClass, StructuralProperty as Property, Target, code_iri};
use crate::frad::{
    Attribute, CitedIdentifier, Code, Detail, EntityClass, Holder, LinkNote, Relation,
    Relationship, Tie, wider_role,
};

impl Links<'_> {
    /// Like [`Self::relationship`], in the light of the record's notes on its links.
    pub(crate) fn noted_relationship(
        &mut self,
        link: &Relationship,
        target: &Target,
        notes: &[LinkNote],
    ) -> bool {
        let note = link.target.note(notes);
        if note.is_some_and(|note| note.only_if_found) && !matches!(target, Target::Live(..)) {
            return true;
        }
        let (node, class) = match note.and_then(|note| note.holder.as_ref()) {
            None => return self.state(link, target, note),
            Some(Holder::Copy(location)) => (copy_iri(&self.node, location), EntityClass::Item),
            Some(Holder::Embedded(title)) => {
                let class = EntityClass::Manifestation;
                (stub_iri(&self.node, class, title), class)
            }
        };
        let card = Card { class, headings: Vec::new() };
        let mut of_part = Links { node, card: &card, out: Statements::new(self.out.iris) };
        let fits = of_part.state(link, target, note);
        self.out.extend(of_part.finish());
        fits
    }

    fn state(&mut self, link: &Relationship, target: &Target, note: Option<&LinkNote>) -> bool {
        let fits = self.relationship(link, target);
        let wider = if let Tie::Role(role) = &link.tie { wider_role(role) } else { None };
        // Without a record at the far end there is no name to relate, and no property says the same.
        let is_vague = matches!(
            link.tie,
            Tie::Relation(Relation::IsRelatedTo | Relation::HasAlternateIdentity)
        );
        let names = link.name_relation.filter(|_| is_vague && !matches!(target, Target::Live(..)));
        if note.is_none() && wider.is_none() && names.is_none() {
            return fits;
        }
        let Some(other) = self.far_end(link, target) else { return fits };
        if let Some(wider) = wider.filter(|_| fits) {
            let role = code_iri(&Code::Role(wider.to_owned()), self.out.iris);
            self.out.foreign(&self.node, role, other.clone());
        }
        if let Some(names) = names {
            let (part, names) = (self.link_node(&other), self.out.iris.term(names.into()));
            self.out.add(&part, FurtherProperty::NameRelation, names);
        }
        if let Some(note) = note {
            self.add_note(link, &other, note, fits);
            if let (Some(filed), Target::Unresolved) = (&note.filed_as, target) {
                self.out.add(&other, Detail::FiledAs, Literal::from(filed.as_str()));
            }
            self.add_cited_identifiers(&other, note, matches!(target, Target::Unresolved));
        }
        fits
    }

    fn add_note(&mut self, link: &Relationship, other: &NamedNode, note: &LinkNote, fits: bool) {
        if note.is_referral {
            self.out.add(&self.node, FurtherProperty::RefersTo, other.clone());
        }
        if note.is_suppressed {
            let part = self.link_node(other);
            self.out.add(&part, Detail::ReferenceSuppressed, Literal::from(true));
        }
        if !fits {
            return;
        }
        if note.is_shared_pseudonym && link.tie == Tie::Relation(Relation::HasPseudonym) {
            let shared =
                [FurtherProperty::HasSharedPseudonym, FurtherProperty::IsSharedPseudonymOf];
            self.out.both_ways(&self.node, shared, other);
        }
        if note.outside_bibliography {
            let part = self.link_node(other);
            self.out.add(&part, FurtherProperty::InPersonalBibliography, Literal::from(false));
        }
        for affiliation in &note.affiliations {
            for subject in [self.link_node(other), other.clone()] {
                self.out.add(&subject, Attribute::Affiliation, Literal::from(affiliation.as_str()));
            }
        }
    }

    /// A stub is whatever its link says. A record speaks for itself, so then they stay with the link.
    fn add_cited_identifiers(&mut self, other: &NamedNode, note: &LinkNote, is_stub: bool) {
        for CitedIdentifier { scheme, value, thing } in &note.identifiers {
            let thing = thing.as_deref().and_then(|thing| NamedNode::new(thing).ok());
            let cited: Term = match (thing.clone(), scheme) {
                (Some(thing), _) => thing.into(),
                (None, Some(scheme)) => Literal::from(format!("({scheme}){value}")).into(),
                (None, None) => link_or_text(value),
            };
            let part = self.link_node(other);
            self.out.add(&part, FurtherProperty::CitedIdentifier, cited);
            if let Some(thing) = thing.filter(|_| is_stub) {
                self.out.foreign(other, SAME_AS, thing);
            }
        }
    }

    fn far_end(&self, link: &Relationship, target: &Target) -> Option<NamedNode> {
        Some(match target {
            Target::Live(address, _) | Target::Awaited(address) => self.out.iris.entity(address),
            Target::Unresolved => {
                stub_iri(&self.node, link.target.class, link.target.headings.first()?)
            }
        })
    }

    /// The node for what holds of the link to `other`, and not of either end.
    fn link_node(&mut self, other: &NamedNode) -> NamedNode {
        let part = fragment(&self.node, "rel", &[other.as_str()]);
        self.out.add(&self.node, Property::HasRelationship, part.clone());
        self.out.class(&part, StructuralClass::Relationship);
        self.out.add(&part, Property::RelatedEntity, other.clone());
        part
    }
}
