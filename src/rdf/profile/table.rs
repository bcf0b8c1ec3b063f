//! The form of a profile's table: which property stands for ours between which kinds of entity.

use rustc_hash::FxHashMap;

use crate::frad::EntityClass::{self, *};

/// The classes that one end of a property may have. For a name or access point, its entity's.
pub(super) type Kinds = &'static [EntityClass];

/// No condition: a literal, a code, or an entity whose kind our property already settles.
pub(super) const ANY: Kinds = &[];
pub(super) const PERSON: Kinds = &[Person];
pub(super) const FAMILY: Kinds = &[Family];
pub(super) const BODY: Kinds = &[CorporateBody, Meeting];
pub(super) const WORK: Kinds = &[Work];
pub(super) const EXPRESSION: Kinds = &[Expression];
pub(super) const MANIFESTATION: Kinds = &[Manifestation];
pub(super) const ITEM: Kinds = &[Item];
pub(super) const CREATION: Kinds = &[Work, Expression, Manifestation, Item];
pub(super) const PLACE: Kinds = &[Place];
pub(super) const CONCEPT: Kinds = &[Concept];

/// Our terms or relator codes, separated by blanks; the subject's and object's kinds; their term.
pub(super) type Row = (&'static str, Kinds, Kinds, &'static str);

/// Rows by our term. The first that fits a triple is used.
pub(super) struct Table(FxHashMap<&'static str, Vec<&'static Row>>);

impl Table {
    pub fn new(rows: &'static [Row]) -> Self {
        let mut by_term = FxHashMap::<_, Vec<_>>::default();
        for row in rows {
            row.0.split_whitespace().for_each(|term| by_term.entry(term).or_default().push(row));
        }
        Self(by_term)
    }

    /// The object's class may take a read of the store, so it is asked for only if it matters.
    pub fn find(
        &self,
        term: &str,
        subject: Option<EntityClass>,
        object: impl Fn() -> Option<EntityClass>,
    ) -> Option<&'static str> {
        let admits = |kinds: Kinds, class: Option<_>| class.is_some_and(|c| kinds.contains(&c));
        let fits = |(_, from, to, _): &&&Row| {
            (from.is_empty() || admits(from, subject)) && (to.is_empty() || admits(to, object()))
        };
        Some(self.0.get(term)?.iter().find(fits)?.3)
    }
}
