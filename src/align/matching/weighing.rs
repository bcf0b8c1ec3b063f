//! One pair weighed on its own: what counts for any kind of entity, and then the rules of its kind.

use super::comparison::{Comparison, Prospect, SAME_IDENTIFIER};
use super::lifetime::Lifetimes;
use super::likeness::{Degree, Measure, best_of};
use super::pair::{Names, Pair};
use super::portrait::{Portrait, Role};
use super::{corporate, personal, rules_for_others, rules_for_persons};
use crate::align::identity::is_wikidata_item;
use crate::frad::EntityClass;

const NAME_POINTS: f32 = 60.0;
const IDENTIFIER_POINTS: f32 = 30.0;

impl Comparison {
    /// `None` if the two are different kinds of thing.
    pub fn of(ours: &Portrait, theirs: &Portrait) -> Option<Self> {
        let mut this = Self::default();
        let class = ours.class.or(theirs.class).map(EntityClass::broad);
        this.weigh_classes(ours.class, theirs.class)?;
        let is_personal = class == Some(EntityClass::Person);
        let measure: Measure = if is_personal { personal::likeness } else { corporate::likeness };
        let (names, lifetimes) =
            (Names::of(ours, theirs, measure), Lifetimes::of(ours, theirs, is_personal));
        let pair = Pair { ours, theirs, names, lifetimes };
        this.weigh_names(&pair.names);
        pair.lifetimes.weigh(&mut this, is_personal && rules_for_persons::allows_a_slip(&pair));
        this.weigh_identifiers(ours, theirs);
        this.weigh_identities(&pair);
        this.weigh_facts(ours, theirs);
        if ours.undifferentiated || theirs.undifferentiated {
            this.conflicts.push("the heading is undifferentiated".into());
        }
        // Wikidata has one class for persons, so a second says that this is no plain one. Elsewhere
        // it may be a wider class, or the label of the first.
        let counts =
            |other: &&String| theirs.class.is_none() || is_personal && is_wikidata_item(other);
        if let Some(other) = theirs.other_type.as_ref().filter(counts) {
            if is_personal {
                this.points -= 15.0;
                this.namesakes &= theirs.is_person();
                this.near_namesakes &= theirs.is_person();
                this.conflicts.push(format!("it has another type than person ({other})"));
            } else if !this.shares_identifier {
                this.doubt(format!("its type is not known ({other})"));
            }
        }
        let doubt = if !ours.has_heading() || !theirs.has_heading() {
            (!this.shares_identifier).then_some("no name to compare")
        } else if is_personal {
            rules_for_persons::apply(&pair, &mut this)
        } else {
            rules_for_others::apply(&pair, &mut this)
        };
        doubt.into_iter().for_each(|doubt| this.doubt(doubt.into()));
        Some(this)
    }

    fn weigh_names(&mut self, names: &Names) {
        self.points += NAME_POINTS * (0.8 * names.worth + 0.2 * names.headings.value);
        self.namesakes = names.headings.degree >= Degree::Fuller;
        self.near_namesakes = names.headings.degree >= Degree::Sounded;
        self.alike = names.worth > 0.0;
        if self.alike {
            self.support.push(names.wording.clone());
            if names.shares_variant {
                self.points += 3.0;
                self.support.push("a variant in common".into());
            }
        }
    }

    fn weigh_classes(
        &mut self,
        ours: Option<EntityClass>,
        theirs: Option<EntityClass>,
    ) -> Option<()> {
        use EntityClass::{CorporateBody, Event, Family, Person, Place};
        let (Some(ours), Some(theirs)) = (ours, theirs) else { return Some(()) };
        match (ours.broad().min(theirs.broad()), ours.broad().max(theirs.broad())) {
            (one, other) if one == other && (one == CorporateBody || ours == theirs) => {}
            // Cataloguing codes draw these lines differently.
            (Person, Family) | (Family, CorporateBody) | (CorporateBody, Place | Event) => {
                self.points -= 10.0;
                self.lower_prospect(Prospect::Slim);
                self.conflicts.push(format!("the kinds differ ({ours:?}, {theirs:?})"));
            }
            _ => return None,
        }
        Some(())
    }

    fn weigh_identifiers(&mut self, ours: &Portrait, theirs: &Portrait) {
        let mut conflicting = false;
        for key in &ours.identifiers {
            let mut in_scheme =
                theirs.identifiers.iter().filter(|other| other.scheme == key.scheme);
            if theirs.identifiers.contains(key) {
                self.shares_identifier = true;
                self.support.push(format!("{SAME_IDENTIFIER} {key}"));
            } else if let Some(other) = in_scheme.clone().next()
                && !in_scheme.any(|other| ours.identifiers.contains(other))
            {
                conflicting = true;
                self.conflicts.push(format!("identifiers conflict ({key}, {other})"));
            }
        }
        self.points +=
            IDENTIFIER_POINTS * (f32::from(self.shares_identifier) - f32::from(conflicting) / 2.0);
    }

    /// These order namesakes and can forbid a match, but are too loose to confirm one.
    fn weigh_facts(&mut self, ours: &Portrait, theirs: &Portrait) {
        for (property, values) in &ours.facts {
            match theirs
                .facts
                .iter()
                .find(|(other, values)| other == property && !values.is_empty())
            {
                Some((_, others)) if values.iter().any(|value| others.contains(value)) => {
                    self.points += 5.0
                }
                Some(_) => {
                    self.points -= 5.0;
                    self.conflicts.push(format!("{property} differs"));
                }
                None => {}
            }
        }
    }

    fn weigh_identities(&mut self, Pair { ours, theirs, names, .. }: &Pair) {
        let bears = |one: &Portrait, other: &Portrait| {
            let found = best_of(
                one.names(Role::OtherIdentity),
                other.names(Role::Heading),
                personal::likeness,
            );
            found.degree >= Degree::Sounded && found.value >= names.headings.value
        };
        if bears(ours, theirs) || bears(theirs, ours) {
            self.points -= 15.0;
            self.conflicts.push("one is a pseudonym or another identity of the other".into());
        } else if ours.is_related_to(theirs) {
            self.conflicts.push("the records say that they are related".into());
        }
    }
}
