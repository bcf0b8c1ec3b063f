//! Dates as headings and coded fields give them, with their doubt. What is not understood in full
//! is not read at all, and stays text.

mod coded;
mod span;
#[cfg(test)]
mod tests;
mod token;

use crate::frad::{Attribute, Attributes, Date, Value};

pub use coded::{coded_date, iso_date};
pub use span::{Bound, Span, read_span};

/// A later year is of another calendar, or has its digits in the wrong order.
const LAST_YEAR: i32 = 2100;

/// Gives an attribute its one date. The first stands, unless a later one agrees with it and says
/// more; a work goes by its earliest. The error describes a disagreement, in years only, since a birthday may be private.
pub fn settle(attributes: &mut Attributes, attribute: Attribute, date: Date) -> Result<(), String> {
    let Some(known) = attributes.date(attribute).copied() else {
        attributes.add(attribute, Value::Date(date));
        return Ok(());
    };
    let start =
        |date: &Date| (date.year_range().0, date.month().unwrap_or(13), date.day().unwrap_or(32));
    let precision = |date: &Date| {
        let (from, to) = date.year_range();
        // A doubt about the same digits is more to know, too.
        (from - to, date.month().is_some(), date.day().is_some(), date.is_doubtful())
    };
    let is_better = if matches!(attribute, Attribute::DateOfWork | Attribute::DateOfExpression) {
        date.year().is_some() && start(&date) < start(&known)
    } else if date.shares_a_year_with(&known) {
        precision(&date) > precision(&known)
    } else {
        let (known, date) = (known.year_only(), date.year_only());
        return Err(format!("the year {date} differs from {known}, which is published"));
    };
    if is_better {
        attributes.retain(|other, _| other != attribute);
        attributes.add(attribute, Value::Date(date));
    }
    Ok(())
}
