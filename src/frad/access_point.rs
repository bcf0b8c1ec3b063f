//! Names, and the controlled access points that are based on them.

use serde::{Deserialize, Serialize};
use strum::{EnumIter, IntoStaticStr};

use super::{Attributes, Detail, Text, Value};

/// A name as its bearer is known by it: no dates and no additions.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub string: Text,
    pub attributes: Attributes,
}

/// What an access point is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// A record has several only when they are one heading in several scripts.
    Authorized,
    Variant,
    /// Authorized in another language, script or file, and without a record of its own here.
    Parallel,
}

/// A heading.
#[derive(Clone, Debug, PartialEq)]
pub struct AccessPoint {
    /// The whole heading, punctuated.
    pub label: Text,
    pub usage: Usage,
    pub name: Name,
    /// How the authorized name relates to this one: `HasRealName` if this is the real name.
    pub name_relation: Option<NameRelation>,
    /// What form of the authorized access point this is.
    pub form: Option<FormRelation>,
    /// The record's own words for the relationship, where no code carries them.
    pub wording: Option<String>,
    /// For a body, the heading's proper prefixes in whole subfields, longest first.
    /// Empty where the heading says nothing of the present hierarchy, as in an earlier name.
    pub superior_headings: Vec<String>,
    pub attributes: Attributes,
}

impl AccessPoint {
    pub fn new(usage: Usage, label: Text, name: Text) -> Self {
        Self {
            label,
            usage,
            name: Name { string: name, attributes: Attributes::default() },
            name_relation: None,
            form: None,
            wording: None,
            superior_headings: Vec::new(),
            attributes: Attributes::default(),
        }
    }

    /// The heading without the words that do not file, if it has any.
    pub(crate) fn filed_as(&self) -> Option<&str> {
        self.attributes.particulars().details.iter().find_map(|detail| match detail {
            (Detail::FiledAs, Value::Text(text)) => Some(text.value.as_str()),
            _ => None,
        })
    }

    /// For a heading that has lost some text, which its filing form would still have.
    pub(crate) fn forget_filing(&mut self) {
        self.attributes.particulars_mut().details.retain(|detail| detail.0 != Detail::FiledAs);
    }

    /// Keeps the heading out of the A to Z list.
    pub(crate) fn suppress_reference(&mut self) {
        let details = &mut self.attributes.particulars_mut().details;
        details.push((Detail::ReferenceSuppressed, Value::Flag(true)));
    }
}

/// Relationships between names (FRAD 5.4).
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, EnumIter, IntoStaticStr,
)]
#[strum(serialize_all = "camelCase")]
pub enum NameRelation {
    HasEarlierName,
    HasLaterName,
    HasPseudonymousName,
    HasRealName,
    HasAcronym,
    HasExpandedName,
    HasReligiousName,
    HasSecularName,
    HasOfficialName,
    IsOfficialNameOf,
    /// A later name too.
    HasMarriedName,
    /// An earlier name too.
    HasNameBeforeMarriage,
    HasFullerName,
    IsFullerNameOf,
    HasConventionalName,
    IsConventionalNameOf,
    HasAlternativeLinguisticForm,
    HasOtherVariantName,
}

impl NameRelation {
    /// The same relationship read from its other end.
    pub fn inverse(self) -> Self {
        use NameRelation::*;
        const PAIRS: [(NameRelation, NameRelation); 8] = [
            (HasEarlierName, HasLaterName),
            (HasPseudonymousName, HasRealName),
            (HasAcronym, HasExpandedName),
            (HasReligiousName, HasSecularName),
            (HasOfficialName, IsOfficialNameOf),
            (HasMarriedName, HasNameBeforeMarriage),
            (HasFullerName, IsFullerNameOf),
            (HasConventionalName, IsConventionalNameOf),
        ];
        super::relationship::other_of_pair(&PAIRS, self)
    }

    /// The wider relationship that this one implies.
    pub fn implied(self) -> Option<Self> {
        match self {
            Self::HasMarriedName => Some(Self::HasLaterName),
            Self::HasNameBeforeMarriage => Some(Self::HasEarlierName),
            _ => None,
        }
    }
}

/// Relationships between access points (FRAD 5.5). Each holds both ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, EnumIter, IntoStaticStr)]
#[strum(serialize_all = "camelCase")]
pub enum FormRelation {
    HasParallelLanguageForm,
    HasAlternateScriptForm,
    HasDifferentRulesForm,
}
