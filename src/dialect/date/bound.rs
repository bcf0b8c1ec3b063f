//! One end of a span of time.

use crate::frad::{Date, Years};

/// A later year is of another calendar, or has its digits in the wrong order.
pub(super) const LAST_YEAR: i32 = 2100;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Bound {
    #[default]
    Open,
    Known(Date),
    /// Understood, but no one date: "before 1704", "1477 or 1478". It stays text.
    Within(Years),
    Unreadable,
}

impl Bound {
    pub fn years(self) -> Option<Years> {
        match self {
            Self::Known(date) => Some(date.into()),
            Self::Within(years) => Some(years),
            Self::Open | Self::Unreadable => None,
        }
    }

    /// Some time from one bound to the other, which must follow it.
    pub(super) fn between(first: Self, second: Self) -> Self {
        let in_order = |(first, second): &(Years, Years)| first.earliest <= second.latest;
        let years = first.years().zip(second.years()).filter(in_order);
        years.map_or(Self::Unreadable, |(first, second)| Self::Within(first.with(second)))
    }
}
