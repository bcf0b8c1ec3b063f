//! Links to other entities: 5XX, and those that a work's heading implies.

use super::designators::{self, Designator, Meaning};
use super::heading::Heading;
use super::{Reading, gnd, partner, tag_of};
use crate::dialect::linking::{associated, between_entities, under_broader};
use crate::dialect::text;
use crate::dialect::wording::unknown_wording;
use crate::frad::{
    Attribute, EntityClass, HeadingKey, NameRelation, RecordId, RecordKind, Reference, Relation,
    Relationship, Rule, Text, Tie,
};
use crate::marc::Field;

/// Relations that one designator stands for, depending on the kinds of entity.
const COUNTERPARTS: &[(Relation, Relation)] = &[
    (Relation::HasPredecessor, Relation::Follows),
    (Relation::HasSuccessor, Relation::Precedes),
    (Relation::IsPartOf, Relation::HasBroader),
];

impl<'r> Reading<'r> {
    pub(super) fn related(&mut self, field: Field<'r>) -> bool {
        let heading = Heading::of(field);
        if let Some(partner) = partner(self.record, field) {
            return heading.is_some() && Heading::of(partner).is_some();
        }
        let Some(target) = heading.map(|heading| self.cite(field, Some(&heading))) else {
            return self.bare_link(field);
        };
        let class = self.entity.class;
        let label = &target.headings[0].value;
        let is_birth_or_death = || gnd::codes(field).any(|code| matches!(code, "ortg" | "orts"));
        // A link could not be withheld while the person lives.
        if (class, target.class) == (EntityClass::Person, EntityClass::Place)
            && is_residence(field)
            && !is_birth_or_death()
        {
            self.add_text(Attribute::PlaceOfResidence, label);
            return true;
        }
        self.note_foreign_numbers(field, &target);
        if designators::is_suppressed(field) {
            self.entity.note_on(&target).is_suppressed = true;
        }
        let mut is_attribute = false;
        for attribute in gnd::codes(field).filter_map(|code| gnd::attribute(code, class)) {
            // The GND types no closing stop, so that of "Dr. med." is the abbreviation's.
            let is_title = attribute == Attribute::TitleOfPerson;
            self.add_text(attribute, field.get('a').filter(|_| is_title).unwrap_or(label));
            is_attribute = true;
        }
        for designator in designators::of_related(field, class, target.class, self.words) {
            // A degree or a rank without a record would only be a stub that repeats the attribute.
            let adds_nothing = is_attribute
                && target.number.is_none()
                && designator.meaning == Meaning::Entities(Relation::IsRelatedTo);
            if !adds_nothing {
                self.designated_link(field, designator, target.clone());
            }
        }
        true
    }

    /// The headings that a 260, 360, 663 or 664 sends the reader to, which are taken to be of the
    /// record's own kind. One that has a title after it is a work's.
    pub(super) fn refer(&mut self, field: Field<'r>) {
        let Some(class) = self.main.map(Heading::class_of_tag) else { return };
        let code = if matches!(tag_of(field), Some(260 | 360)) { 'a' } else { 'b' };
        let mut subfields = field.subfields().peekable();
        while let Some((found, heading)) = subfields.next() {
            let heading = text::clean(heading);
            let has_title = subfields.peek().is_some_and(|(next, _)| *next == 't');
            if found == code && !has_title && !heading.is_empty() {
                self.entity.refer_to(reference(field, None, class, Some(Text::plain(heading))));
            }
        }
    }

    /// A 5XX with a number and no heading.
    fn bare_link(&mut self, field: Field<'r>) -> bool {
        let target = self.cite(field, None);
        if target.number.is_none() {
            return false;
        }
        self.note_foreign_numbers(field, &target);
        for designator in
            designators::of_related(field, self.entity.class, target.class, self.words)
        {
            self.designated_link(field, designator, target.clone());
        }
        true
    }

    fn designated_link(&mut self, field: Field, designator: Designator, target: Reference) {
        let Designator { meaning, words, wording } = designator;
        let (from, to) = (self.entity.class, target.class);
        let fitting = |relation: Relation| {
            let counterparts = COUNTERPARTS.iter().filter(|row| row.0 == relation).map(|row| row.1);
            [relation].into_iter().chain(counterparts).find(|relation| relation.fits(from, to))
        };
        let relation = match meaning {
            Meaning::Role(role) if Relation::HasAssociatedAgent.fits(from, to) => {
                return self.link(Tie::Role(role.to_owned()), target, None, wording);
            }
            // The organizer of a meeting or the architect of a building, for which FRAD has no term.
            Meaning::Role(_) => return self.relate(associated(from, to), target, Some(words)),
            Meaning::Unstated if self.is_other_identity(field, to) => {
                Some(Relation::HasAlternateIdentity)
            }
            Meaning::Unstated | Meaning::Entities(Relation::IsRelatedTo) => {
                Some(associated(from, to))
            }
            Meaning::Entities(relation) => fitting(relation),
            Meaning::Names(names) => between_entities(names, from, to),
            Meaning::Broader => under_broader(from, to),
            Meaning::Narrower => under_broader(to, from).map(Relation::inverse),
            Meaning::Unknown | Meaning::Contradictory => None,
        };
        if let Some(relation) = relation {
            let names = if let Meaning::Names(names) = meaning { Some(names) } else { None };
            return self.link(Tie::Relation(relation), target, names, wording);
        }
        let (rule, fault) = match meaning {
            Meaning::Unknown => {
                self.unknown.extend(unknown_wording(&words));
                (Rule::UnknownRelationship, "is not known".to_owned())
            }
            Meaning::Contradictory => {
                (Rule::UnfitRelationship, "is contradicted in its own field".to_owned())
            }
            _ => (Rule::UnfitRelationship, format!("does not fit a link from {from:?} to {to:?}")),
        };
        self.warn(
            rule,
            field.tag(),
            format!("relationship '{words}' {fault}; it is published as isRelatedTo"),
        );
        self.relate(Relation::IsRelatedTo, target, Some(words));
    }

    /// `$w nnnc` with a 663 lists a person's other names without saying which one is real.
    fn is_other_identity(&self, field: Field, to: EntityClass) -> bool {
        designators::control_code(field, 3) == Some('c')
            && Relation::HasAlternateIdentity.fits(self.entity.class, to)
    }

    /// A work's heading cites its creator, and an expression's also its work.
    pub(super) fn heading_links(&mut self, field: Field<'r>, heading: &Heading) {
        if !self.entity.class.is_creation() {
            return;
        }
        let unnumbered = |reading: &Self, heading: &Heading| Reference {
            number: None,
            headings: vec![heading.label()],
            ..reading.cite(field, Some(heading))
        };
        if let Some(work) = heading.work() {
            self.relate(Relation::IsExpressionOf, unnumbered(self, &work), None);
        }
        let Some(creator) = heading.creator().map(|creator| unnumbered(self, &creator)) else {
            return;
        };
        let key =
            |cited: &Reference| Some(HeadingKey::new(cited.class, &cited.headings.first()?.value));
        let mut links =
            self.entity.relationships.iter().filter(|link| key(&link.target) == key(&creator));
        if !links.clone().any(|link| matches!(link.tie, Tie::Role(_))) {
            // A 5XX may know the creator's number.
            let creator = links.next().map_or(creator, |link| link.target.clone());
            self.link(Tie::Role("cre".to_owned()), creator, None, None);
        }
    }

    /// The entity that a field cites, with its heading in any 880 that repeats the field.
    pub(super) fn cite(&self, field: Field<'r>, heading: Option<&Heading>) -> Reference {
        let number = self.file.cited_by(field);
        let class = heading.map_or_else(|| Heading::class_of_tag(field), Heading::cited_class);
        let mut reference = reference(field, number, class, heading.map(Heading::label));
        let repeats = |other: &Field<'r>| {
            field.get('6').is_some() && partner(self.record, *other) == Some(field)
        };
        for other in self.record.tagged("880").filter(repeats) {
            reference.headings.extend(Heading::of(other).map(|heading| heading.label()));
            reference.fields.push(other.index());
        }
        reference
    }

    pub(super) fn relate(
        &mut self,
        relation: Relation,
        target: Reference,
        wording: Option<String>,
    ) {
        self.link(Tie::Relation(relation), target, None, wording);
    }

    pub(super) fn link(
        &mut self,
        tie: Tie,
        target: Reference,
        name_relation: Option<NameRelation>,
        wording: Option<String>,
    ) {
        self.entity.relationships.push(Relationship { tie, target, name_relation, wording });
    }
}

pub(super) fn reference(
    field: Field,
    number: Option<RecordId>,
    class: EntityClass,
    heading: Option<Text>,
) -> Reference {
    Reference {
        kind: RecordKind::Authority,
        number,
        issn: None,
        class,
        headings: heading.into_iter().collect(),
        variants: Vec::new(),
        tag: field.tag().to_string(),
        fields: vec![field.index()],
    }
}

/// No code says where someone lives, so a wording does, or in the GND a remark.
fn is_residence(field: Field) -> bool {
    let stems = || include_str!("residence.txt").lines().filter(|line| !line.starts_with('#'));
    let mut wordings = field.all('i').chain(field.all('e')).chain(gnd::labelled(field, "v:"));
    wordings.any(|wording| {
        let wording = wording.to_lowercase();
        stems().any(|stem| match stem.strip_prefix('*') {
            Some(part) => wording.contains(part),
            None => wording.split(|c: char| !c.is_alphabetic()).any(|word| word.starts_with(stem)),
        })
    })
}
