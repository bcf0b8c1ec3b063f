//! The kinds of heading: which subfields each has, and the punctuation between them.

use super::Format;
use crate::frad::EntityClass;

/// Which subfields a heading has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Pattern {
    Person,
    Body,
    Family,
    Trademark,
    /// A uniform or collective title, perhaps after a name.
    Title,
    Work,
    Expression,
    Term(EntityClass),
    /// Country, state, county and city.
    Places,
}

impl Pattern {
    /// The pattern of an authority field, which its last two digits give.
    pub fn of_tag(tag: u16) -> Option<Self> {
        Some(match tag % 100 {
            0 | 23 => Self::Person,
            10 => Self::Body,
            15 => Self::Term(EntityClass::Place),
            16 => Self::Trademark,
            17 => Self::Term(EntityClass::Object),
            20 => Self::Family,
            30 | 35 | 40 | 43 | 45 => Self::Title,
            31 | 41 => Self::Work,
            32 | 42 => Self::Expression,
            50 | 70 | 80 => Self::Term(EntityClass::Concept),
            60 => Self::Places,
            _ => return None,
        })
    }

    /// The pattern of a field that names an agent responsible for a work or publication.
    pub fn of_agent(tag: u16) -> Option<Self> {
        match tag % 100 {
            0..=2 => Some(Self::Person),
            10..=12 => Some(Self::Body),
            16 => Some(Self::Trademark),
            20..=22 => Some(Self::Family),
            _ => None,
        }
    }

    /// The kind of entity that such a heading names, unless its subfields say otherwise.
    pub fn class(self) -> EntityClass {
        match self {
            Self::Person => EntityClass::Person,
            // A trademark stands for its firm's imprint or label, and takes roles as a body does.
            Self::Body | Self::Trademark => EntityClass::CorporateBody,
            Self::Family => EntityClass::Family,
            Self::Title | Self::Work => EntityClass::Work,
            Self::Expression => EntityClass::Expression,
            Self::Term(class) => class,
            Self::Places => EntityClass::Place,
        }
    }

    /// How a subfield joins what precedes it. `None` if it is no part of the heading.
    pub fn joint(self, code: char, format: Format) -> Option<Joint> {
        use {Joint::*, Pattern::*};
        Some(match (self, code) {
            (Term(_), 'a') => Subdivision,
            (Person, 'a' | 'b') | (Body, 'g') | (Places, 'a'..='e') => Name(", "),
            (Person, 'd') | (Body, 'h') => Name(" "),
            (Person, 'c' | 'f' | 'k') => Addition(", "),
            (Person, 'g') if format == Format::Unimarc => Qualifier,
            (Body, 'a' | 'b') | (Family | Trademark, 'a') => Name(". "),
            (Body, 'c'..='f') | (Family, 'c' | 'd' | 'f') | (Trademark | Term(_), 'c' | 'f') => {
                Qualifier
            }
            (Title | Work | Expression, 'a' | 't' | 'h' | 'i') | (Title, 'e') => Name(". "),
            (Title | Work | Expression, 'r' | 's' | 'u') => Name(", "),
            (Title, 'b' | 'c' | 'f' | 'n') | (Work | Expression, 'c'..='f' | 'k') => Qualifier,
            (Title, 'k'..='m' | 'q' | 'w') | (Work | Expression, 'l'..='n' | 'v' | 'w') => {
                Addition(". ")
            }
            (Expression, 'o') => Addition(". "),
            (_, 'j' | 'x' | 'y' | 'z') => Subdivision,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Joint {
    /// Part of the name itself, after this separator.
    Name(&'static str),
    Addition(&'static str),
    /// An addition in parentheses, which it shares with its neighbours.
    Qualifier,
    Subdivision,
}
