//! Two portraits side by side, as the rules look at them.

use super::lifetime::Lifetimes;
use super::likeness::{Degree, Likeness, Measure, best_of};
use super::name::Name;
use super::portrait::{Portrait, Role, Trait};

/// Variants are compared with variants only this far down their lists.
const CROSSED_VARIANTS: usize = 16;

pub(super) struct Pair<'p> {
    pub ours: &'p Portrait,
    pub theirs: &'p Portrait,
    pub names: Names<'p>,
    pub lifetimes: Lifetimes,
}

pub(super) struct Names<'p> {
    pub headings: Likeness,
    /// The best between a heading and any name of the other.
    pub to_heading: Likeness,
    /// Of the best between any two names, from 0 to 1.
    pub worth: f32,
    pub wording: String,
    pub shares_variant: bool,
    /// Those of our variants that they have too, short of initials and acronyms.
    pub shared_variants: Vec<&'p Name>,
}

impl<'p> Names<'p> {
    pub fn of(ours: &'p Portrait, theirs: &'p Portrait, measure: Measure) -> Self {
        let between =
            |our_role, their_role| best_of(ours.names(our_role), theirs.names(their_role), measure);
        let headings = between(Role::Heading, Role::Heading);
        let (mut best, mut through, mut worth) = (headings, "", headings.value);
        let mut to_heading = headings;
        if headings.degree < Degree::Transliterated {
            let found = between(Role::Heading, Role::Variant)
                .or_better(between(Role::Variant, Role::Heading));
            to_heading = headings.or_better(found);
            if found.value * 0.95 > worth {
                (best, through, worth) = (found, " as a variant", found.value * 0.95);
            }
        }
        // Initials and acronyms are shared by too many to find anyone by.
        let full = |portrait| {
            let is_full = |name: &&Name| {
                name.unqualified().iter().filter(|word| !word.is_initial()).count() > 1
            };
            Portrait::names(portrait, Role::Variant).filter(is_full).take(CROSSED_VARIANTS)
        };
        let (mut shared_variants, mut is_crossed) = (Vec::new(), false);
        for name in full(ours) {
            let found = best_of([name].into_iter(), full(theirs), measure);
            shared_variants.extend((found.degree >= Degree::Respelled).then_some(name));
            if found.value * 0.75 > worth {
                (best, through, worth) = (found, " among the variants", found.value * 0.75);
                is_crossed = true;
            }
        }
        let is_shared =
            |name: &Name| theirs.names(Role::Variant).any(|other| other.all() == name.all());
        let shares_variant = !is_crossed
            && (!shared_variants.is_empty() || ours.names(Role::Variant).any(is_shared));
        let wording = format!("{}{through}", best.degree.wording());
        Self { headings, to_heading, worth, wording, shares_variant, shared_variants }
    }
}

impl Pair<'_> {
    /// Whether the two have a value in common; `None` unless both state the trait.
    pub fn agree_on(&self, kind: Trait) -> Option<bool> {
        let (mut ours, theirs) = (self.ours.traits(kind), self.theirs.traits(kind));
        ours.clone().next().and(theirs.clone().next())?;
        // Frankfurt is Frankfurt am Main.
        let begins = |whole: &str, start: &str| {
            matches!(kind, Trait::Place | Trait::Birthplace | Trait::Deathplace)
                && whole.strip_prefix(start).is_some_and(|rest| rest.starts_with(' '))
        };
        let is_same =
            |one: &str, other: &str| one == other || begins(one, other) || begins(other, one);
        Some(ours.any(|one| theirs.clone().any(|other| is_same(one, other))))
    }

    pub fn shares_title(&self) -> bool {
        self.ours.titles.iter().any(|one| self.theirs.titles.iter().any(|other| one.is(other)))
    }
}
