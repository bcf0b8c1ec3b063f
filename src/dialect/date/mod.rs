//! Dates as headings and coded fields give them, with their doubt. A text gives a date only if every
//! word in it is understood; any other stays text.

mod bound;
mod coded;
mod half;
mod lexeme;
mod life;
mod span;
#[cfg(test)]
mod tests;
mod token;

use crate::frad::{Attribute, Attributes, Date, Value};

pub use bound::Bound;
pub use coded::{coded_date, iso_bound, iso_date};
pub use life::{Life, Witness};
pub use span::Span;

/// Gives an attribute its one date. The first stands, unless a later one agrees with it and says
/// more; a work goes by its earliest. The error describes a disagreement.
pub fn settle(attributes: &mut Attributes, attribute: Attribute, date: Date) -> Result<(), String> {
    let Some(known) = attributes.date(attribute).copied() else {
        attributes.add(attribute, Value::Date(date));
        return Ok(());
    };
    let start =
        |date: &Date| (date.year_range().0, date.month().unwrap_or(13), date.day().unwrap_or(32));
    let is_better = if matches!(attribute, Attribute::DateOfWork | Attribute::DateOfExpression) {
        date.year().is_some() && start(&date) < start(&known)
    } else if date.shares_a_year_with(&known) {
        date.says_more_than(&known)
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
