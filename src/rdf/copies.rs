//! The copies that a publication's record describes, as items.

use oxigraph::model::{Literal, NamedNode};

use super::card::copy_iri;
use super::statements::Statements;
use crate::frad::{Attribute, EntityClass, Exemplar, Relation, Text};

pub(super) fn add_copy(out: &mut Statements<'_>, node: &NamedNode, title: &Text, copy: &Exemplar) {
    let location = copy.location();
    let item = copy_iri(node, &location);
    out.both_ways(node, [Relation::HasExemplar, Relation::IsExemplarOf], &item);
    out.entity_class(&item, EntityClass::Item);
    if location.is_empty() {
        out.label(&item, title);
    } else {
        out.label(&item, &Text { value: format!("{} ({location})", title.value), ..title.clone() });
        out.add(&item, Attribute::LocationOfItem, Literal::from(location));
    }
    for (attribute, texts) in [
        (Attribute::PublicNote, &copy.notes),
        (Attribute::CustodialHistory, &copy.custodial_history),
        (Attribute::ImmediateSourceOfAcquisition, &copy.acquired_from),
    ] {
        texts.iter().for_each(|text| out.add(&item, attribute, Literal::from(text.as_str())));
    }
}
