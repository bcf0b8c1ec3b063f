//! A heading that is itself a pseudonym is not the person behind the record's other names.

use crate::frad::{Entity, NameRelation, Relation, Tie};

/// A code describes the name in its own field, and says nothing of the heading. So where the heading
/// has a real name, the record's pseudonyms are its fellows, and it is nobody's married name.
pub fn mind_pseudonymous_heading(entity: &mut Entity) {
    if !entity.is_pseudonym() {
        return;
    }
    for link in &mut entity.relationships {
        if link.tie == Tie::Relation(Relation::HasPseudonym) {
            link.tie = Tie::Relation(Relation::HasAlternateIdentity);
        }
        if let Some(kind) = link.name_relation.and_then(kind_of_own_name) {
            link.name_relation = None;
            link.wording.get_or_insert_with(|| kind.to_owned());
        }
    }
    for point in &mut entity.access_points {
        if let Some(kind) = point.name_relation.and_then(kind_of_own_name) {
            point.name_relation = Some(NameRelation::HasOtherVariantName);
            point.wording.get_or_insert_with(|| kind.to_owned());
        }
    }
}

/// What the other name is, for those relationships whose inverse takes the heading for a true name.
fn kind_of_own_name(relation: NameRelation) -> Option<&'static str> {
    Some(match relation {
        NameRelation::HasPseudonymousName => "pseudonym",
        NameRelation::HasMarriedName => "married name",
        NameRelation::HasNameBeforeMarriage => "name before marriage",
        NameRelation::HasReligiousName => "name in religion",
        NameRelation::HasSecularName => "secular name",
        _ => return None,
    })
}
