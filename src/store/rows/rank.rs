//! Which of two versions of a record is the newer.

use crate::store::directory::schema::moment;

/// Stands for a stamp that lay in the future when it came. It is older than any other.
pub(in crate::store) const FUTURE: &str = "0";

/// The latest believable stamp at some moment. 005 is in local time, so it is a day ahead.
pub(in crate::store) struct Horizon(String);

impl Horizon {
    pub(in crate::store) fn at(seconds: i64) -> Self {
        Self(moment(seconds + 86_400).strftime("%Y%m%d%H%M%S").to_string())
    }

    pub(in crate::store) fn stamp(&self, stamp: Option<String>) -> Option<String> {
        if is_older(Some(&self.0), stamp.as_deref()) { Some(FUTURE.into()) } else { stamp }
    }

    /// The digits of an OAI-PMH datestamp, if it is believable.
    pub(in crate::store) fn datestamp(&self, text: Option<&str>) -> Option<String> {
        let digits = digits_of(text?);
        (digits.len() >= 8 && !is_older(Some(&self.0), Some(&digits))).then_some(digits)
    }
}

pub(in crate::store) fn digits_of(datestamp: &str) -> String {
    datestamp.chars().filter(char::is_ascii_digit).take(14).collect()
}

/// What a version is dated by. Where that does not decide, the one that came later is the newer.
#[derive(Clone, Debug, Default)]
pub(in crate::store) struct Rank {
    /// The record's own.
    pub(in crate::store) stamp: Option<String>,
    /// Its OAI-PMH header's.
    pub(in crate::store) datestamp: Option<String>,
    pub(in crate::store) is_withdrawal: bool,
}

impl Rank {
    /// A datestamp is in UTC and 005 in local time, so only their days compare.
    pub(in crate::store) fn of_withdrawal(
        datestamp: Option<String>,
        before: Option<String>,
    ) -> Self {
        let day = datestamp.as_deref().and_then(|digits| digits.get(..8)).map(str::to_owned);
        Self { stamp: day.max(before), datestamp, is_withdrawal: true }
    }

    /// Whether a record of this rank is older than `other`.
    pub(in crate::store) fn precedes(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.stamp.as_deref(), other.stamp.as_deref());
        let (harvested, other_harvested) = (self.datestamp.as_deref(), other.datestamp.as_deref());
        if harvested.is_some() && other_harvested.is_some() {
            // A record is far more often deleted on the day that it was changed than restored on it.
            if other.is_withdrawal {
                return !is_older(other_harvested, harvested);
            }
            let stamps_decide = (is_older(ours, theirs) || is_older(theirs, ours))
                && ![ours, theirs].contains(&Some(FUTURE));
            if !stamps_decide && harvested != other_harvested {
                return is_older(harvested, other_harvested);
            }
        }
        is_older(ours, theirs)
    }
}

/// Compares as many digits as both stamps have: some agencies give a bare date.
pub(in crate::store) fn is_older(one: Option<&str>, other: Option<&str>) -> bool {
    let (Some(one), Some(other)) = (one, other) else { return false };
    let first_difference = one.bytes().zip(other.bytes()).find(|(one, other)| one != other);
    first_difference.is_some_and(|(one, other)| one < other)
}
