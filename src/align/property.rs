//! The facts that a portrait is made of, as text. Our own entities are read through them, and a
//! Nomina fetches the same ones from another, so both are judged alike.

use strum::{EnumIter, IntoEnumIterator, IntoStaticStr};

use super::Result;
use super::identity::Key;
use super::matching::{Portrait, Role};
use super::when::When;
use crate::frad::{Attribute, EntityClass, Relation, Schemes};
use crate::rdf::{Node, SAME_AS, StructuralProperty as Structure, iri_of};
use crate::store::View;

const OTHER_IDENTITIES: [Relation; 7] = [
    Relation::HasPseudonym,
    Relation::IsPseudonymOf,
    Relation::HasAlternateIdentity,
    Relation::HasSecularIdentity,
    Relation::HasReligiousIdentity,
    Relation::HasOfficialIdentity,
    Relation::IsOfficialIdentityOf,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, IntoStaticStr)]
#[strum(serialize_all = "camelCase")]
pub(super) enum Property {
    /// Authorized or parallel.
    Heading,
    VariantName,
    OtherIdentity,
    Undifferentiated,
    BirthDate,
    DeathDate,
    StartDate,
    EndDate,
    SameAs,
}

impl Property {
    pub fn id(self) -> &'static str {
        self.into()
    }

    /// Also by the names that users and other services give it.
    pub fn named(id: &str) -> Option<Self> {
        let id = id.to_ascii_lowercase();
        match id.as_str() {
            "birthyear" | "born" | "dateofbirth" | "p569" => Some(Self::BirthDate),
            "deathyear" | "died" | "dateofdeath" | "p570" => Some(Self::DeathDate),
            "startyear" => Some(Self::StartDate),
            "endyear" => Some(Self::EndDate),
            "identifier" | "hasidentifier" => Some(Self::SameAs),
            _ => Self::iter().find(|property| property.id().eq_ignore_ascii_case(&id)),
        }
    }

    pub fn values(self, entity: Node<'_>, view: &View) -> Result<Vec<String>> {
        let headings = || {
            entity
                .linked(Structure::AuthorizedAccessPoint)
                .chain(entity.linked(Structure::ParallelAccessPoint))
        };
        let label = |node: Node<'_>| node.label().map(|label| label.value);
        Ok(match self {
            Self::Heading => headings().filter_map(label).collect(),
            Self::VariantName => {
                entity.linked(Structure::VariantAccessPoint).filter_map(label).collect()
            }
            Self::OtherIdentity => {
                let others =
                    OTHER_IDENTITIES.into_iter().flat_map(|relation| entity.linked(relation));
                others
                    .filter_map(|other| label_of(other, view).transpose())
                    .collect::<Result<_>>()?
            }
            Self::Undifferentiated => {
                let flags = headings()
                    .chain([entity])
                    .filter_map(|node| node.string(Attribute::Undifferentiated));
                flags.filter(|flag| *flag == "true").take(1).map(str::to_owned).collect()
            }
            Self::SameAs => entity.foreign(SAME_AS).filter_map(iri_of).map(str::to_owned).collect(),
            Self::BirthDate | Self::DeathDate | Self::StartDate | Self::EndDate => {
                entity.string(self).map(str::to_owned).into_iter().collect()
            }
        })
    }

    pub fn give_to(self, portrait: &mut Portrait, value: &str, schemes: &Schemes) {
        match self {
            Self::Heading => portrait.add_name(Role::Heading, value),
            Self::VariantName => portrait.add_name(Role::Variant, value),
            Self::OtherIdentity => portrait.add_name(Role::OtherIdentity, value),
            Self::Undifferentiated => portrait.undifferentiated |= value == "true",
            Self::BirthDate | Self::StartDate => portrait.add_date(0, When::read(value)),
            Self::DeathDate | Self::EndDate => portrait.add_date(1, When::read(value)),
            Self::SameAs => {
                Key::read(value, schemes).into_iter().for_each(|key| portrait.add_identifier(key))
            }
        }
    }
}

/// The label of a linked node: a stub's is at hand, and another entity's is looked up.
pub(super) fn label_of(node: Node<'_>, view: &View) -> Result<Option<String>> {
    let label = match (node.label(), view.iris().address_of(node.iri())) {
        (None, Some(address)) if !node.iri().contains('#') => view.label(&address)?,
        (label, _) => label,
    };
    Ok(label.map(|label| label.value))
}

/// A person's name as it stands in a heading, without dates and additions.
pub(super) fn plain_names(entity: Node<'_>, class: EntityClass) -> impl Iterator<Item = &str> {
    let points = entity
        .linked(Structure::AuthorizedAccessPoint)
        .filter(move |_| class == EntityClass::Person);
    points
        .flat_map(|point| point.linked(Structure::BasedOn))
        .filter_map(|name| name.string(Structure::NameString))
}
