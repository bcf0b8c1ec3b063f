//! Dates as headings and coded fields give them, with their doubt. What is not understood in full
//! is not read at all, and stays text.

mod coded;
mod span;
#[cfg(test)]
mod tests;
mod token;

pub use coded::{coded_date, iso_date};
pub use span::{Bound, Span, read_span};

/// A later year is of another calendar, or has its digits in the wrong order.
const LAST_YEAR: i32 = 2100;
