//! What a record's dates show of whether a person may still be alive.

use super::{Attribute, Date};

/// Nobody has lived longer.
pub(crate) const LONGEST_LIFE: i32 = 125;
/// Sources differ by this many years on one event. More is a slip, or another calendar.
const DISAGREEMENT: i32 = 20;
/// A cataloguer who writes "after 1650" does not mean our own time.
const SOON_AFTER: i32 = 50;
/// A smaller year may be a living person's, in another calendar or with a digit lost.
pub(crate) const FIRST_UNMISTAKABLE_YEAR: i32 = 1500;
const UNBOUNDED: i32 = 100_000;

/// The years within which something happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Years {
    pub earliest: i32,
    pub latest: i32,
}

impl Years {
    pub(crate) fn until(latest: i32) -> Self {
        Self { earliest: -UNBOUNDED, latest }
    }

    pub(crate) fn since(earliest: i32) -> Self {
        Self { earliest, latest: UNBOUNDED }
    }

    /// The years that hold both.
    pub(crate) fn with(self, other: Self) -> Self {
        Self { earliest: self.earliest.min(other.earliest), latest: self.latest.max(other.latest) }
    }

    /// How many years lie between the two; none or fewer if they overlap.
    pub(crate) fn distance(self, other: Self) -> i32 {
        (self.earliest - other.latest).max(other.earliest - self.latest)
    }

    /// `19XX`, which catalogues also write for a death that has yet to come.
    pub(crate) fn is_whole_century(self) -> bool {
        (99..UNBOUNDED / 2).contains(&(self.latest - self.earliest))
    }
}

impl From<Date> for Years {
    fn from(date: Date) -> Self {
        let (earliest, latest) = date.year_range();
        Self { earliest, latest }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Event {
    Birth,
    Activity,
    Death,
}

impl Event {
    /// The event that a person's attribute is the date of.
    pub(crate) fn of(attribute: Attribute) -> Option<Self> {
        Some(match attribute {
            Attribute::BirthDate => Self::Birth,
            Attribute::DeathDate => Self::Death,
            Attribute::ActivityStartDate | Attribute::ActivityEndDate => Self::Activity,
            _ => return None,
        })
    }
}

/// One date of a life, as one field gives it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sign {
    pub event: Event,
    pub years: Years,
    /// A date that is understood only in part can contradict another, and proves nothing itself.
    pub is_proof: bool,
}

impl Sign {
    pub(crate) fn new(event: Event, years: impl Into<Years>) -> Self {
        Self { event, years: years.into(), is_proof: true }
    }

    /// Whether both can be true of one person.
    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        let (first, second) = if self.event <= other.event { (self, other) } else { (other, self) };
        let (from, to) = (first.years, second.years);
        let follows = |slack: i32| to.latest + slack >= from.earliest;
        match (first.event, second.event) {
            (Event::Activity, Event::Activity) => from.distance(to) <= 90,
            (Event::Birth, Event::Activity) => follows(0) && from.distance(to) <= 105,
            // A last book may come out after its author's death.
            (Event::Activity, Event::Death) => follows(5) && from.distance(to) <= LONGEST_LIFE,
            (Event::Birth, Event::Death) => follows(0) && from.distance(to) <= LONGEST_LIFE,
            _ => from.distance(to) <= DISAGREEMENT,
        }
    }

    /// The year by which the person must have been born.
    fn born_by(&self) -> i32 {
        match (self.years.latest, self.event) {
            (UNBOUNDED, Event::Death) => self.years.earliest,
            (UNBOUNDED, _) => self.years.earliest + SOON_AFTER,
            (latest, _) => latest,
        }
    }
}

/// A person is dead only on proof that lies in the past and agrees with every other sign.
pub(crate) fn may_be_alive(signs: &[Sign], this_year: i32, lifespan: u8) -> bool {
    let is_old = |sign: &Sign| this_year - sign.born_by() > i32::from(lifespan);
    let mut proofs = signs.iter().filter(|sign| sign.is_proof);
    if !signs.iter().all(|one| signs.iter().all(|other| one.agrees_with(other))) {
        let is_surely_old = |sign| is_old(sign) && sign.born_by() >= FIRST_UNMISTAKABLE_YEAR;
        return proofs.next().is_none() || !signs.iter().all(is_surely_old);
    }
    let births = || signs.iter().filter(|sign| sign.event == Event::Birth);
    // A death in the first years of life is likelier the birth in the wrong place.
    let has_died = |sign: &Sign| {
        sign.event == Event::Death
            && sign.years.latest <= this_year
            && !sign.years.is_whole_century()
            && births().all(|birth| sign.years.latest >= birth.years.earliest + 5)
    };
    let was_born_long_ago = |sign: &Sign| {
        is_old(sign)
            && births().all(|birth| is_old(birth) || birth.years.earliest <= sign.born_by())
    };
    !proofs.any(|sign| has_died(sign) || was_born_long_ago(sign))
}

#[cfg(test)]
mod tests {
    use super::Event::*;
    use super::*;

    fn alive(signs: &[(Event, &str)]) -> bool {
        let sign = |&(event, text): &(Event, &str)| {
            let years = match (text.strip_prefix('<'), text.strip_prefix('>')) {
                (Some(year), _) => Years::until(year.parse().unwrap()),
                (_, Some(year)) => Years::since(year.parse().unwrap()),
                _ => Date::from_edtf(text).unwrap().into(),
            };
            Sign::new(event, years)
        };
        may_be_alive(&signs.iter().map(sign).collect::<Vec<_>>(), 2026, 110)
    }

    #[test]
    fn a_past_death_or_a_distant_life_is_proof() {
        for signs in [
            &[(Birth, "1950"), (Death, "2019")][..],
            &[(Birth, "1950"), (Death, "<2001")],
            &[(Birth, "1915")],
            &[(Birth, ">1650")],
            &[(Death, ">1677")],
            &[(Activity, "<1709")],
            &[(Birth, "1801"), (Death, "18XX")],
            &[(Birth, "1880"), (Death, "1820")],
        ] {
            assert!(!alive(signs), "{signs:?}");
        }
    }

    #[test]
    fn nothing_else_is() {
        for signs in [
            &[][..],
            &[(Birth, "1916")],
            &[(Birth, "<1975")],
            &[(Birth, ">1890")],
            &[(Death, ">1995")],
            &[(Birth, "1950"), (Death, "19XX")],
            &[(Birth, "1950"), (Death, "202X")],
            &[(Birth, "1978"), (Death, "1878")],
            &[(Birth, "1978"), (Death, "1978")],
            &[(Birth, "1874"), (Birth, "1974")],
            &[(Birth, "1910"), (Birth, "1925")],
            &[(Birth, "1388"), (Activity, "1995")],
            &[(Death, "1960"), (Activity, "2010")],
        ] {
            assert!(alive(signs), "{signs:?}");
        }
    }
}
