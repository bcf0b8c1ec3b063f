//! A heading that is itself a pseudonym is not the person behind the record's other names.

use crate::frad::{
    Attribute, Entity, EntityClass, NameRelation, Relation, Tie, Usage, Value, Words,
};

/// A code describes the name in its own field, and says nothing of the heading. So where the heading
/// has a real name, the record's pseudonyms are its fellows, and it is nobody's married name.
pub fn mind_pseudonymous_heading(entity: &mut Entity, words: Words) {
    if entity.class == EntityClass::Person {
        read_additions(entity, words);
    }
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

/// A heading may call itself a pseudonym: "Heron, pseud."
fn read_additions(entity: &mut Entity, words: Words) {
    let says_so = |addition: &Value| match addition {
        Value::Text(text) if !text.value.contains(|c: char| c.is_ascii_digit()) => words
            .kind_of_name(text.value.trim_matches(['(', ')']))
            .is_some_and(|kind| kind.meaning == NameRelation::HasPseudonymousName),
        _ => false,
    };
    for point in entity.access_points.iter_mut().filter(|it| it.usage == Usage::Authorized) {
        if point.attributes.values(Attribute::Addition).any(says_so)
            && !point.name.attributes.has(Attribute::TypeOfName)
        {
            point.name.attributes.add_text(Attribute::TypeOfName, "pseudonym");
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
