//! What XML Schema says of literals: which are well-formed, and how they are ordered.

use std::borrow::Cow;
use std::cmp::Ordering;

use oxigraph::model::{LiteralRef, NamedNode, NamedNodeRef, TermRef};
use oxsdatatypes as xs;

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

#[derive(Debug)]
pub(super) struct Datatype {
    pub iri: NamedNode,
    space: Space,
}

impl Datatype {
    pub fn new(iri: NamedNode) -> Self {
        Self { space: Space::of(iri.as_ref()), iri }
    }

    pub fn admits(&self, term: TermRef<'_>) -> bool {
        let TermRef::Literal(literal) = term else { return false };
        literal.datatype() == self.iri && self.space.read(literal.value()).is_some()
    }
}

/// The lexical forms of a datatype.
#[derive(Clone, Copy, Debug)]
enum Space {
    String,
    Boolean,
    /// With the least and the greatest value.
    Integer(i128, i128),
    Decimal,
    Float,
    Double,
    DateTime,
    DateTimeStamp,
    Date,
    Time,
    Year,
    YearMonth,
    /// Durations that pass this test.
    Duration(fn(&str) -> bool),
    /// Values without an order that pass this test.
    Unordered(fn(&str) -> bool),
}

impl Space {
    fn of(datatype: NamedNodeRef<'_>) -> Self {
        let signed = |bits: u32| Self::Integer(-(1 << (bits - 1)), (1 << (bits - 1)) - 1);
        let unsigned = |bits: u32| Self::Integer(0, (1 << bits) - 1);
        match datatype.as_str().strip_prefix(XSD).unwrap_or_default() {
            "string" => Self::String,
            "boolean" => Self::Boolean,
            "integer" => Self::Integer(i128::MIN, i128::MAX),
            "nonNegativeInteger" => Self::Integer(0, i128::MAX),
            "positiveInteger" => Self::Integer(1, i128::MAX),
            "nonPositiveInteger" => Self::Integer(i128::MIN, 0),
            "negativeInteger" => Self::Integer(i128::MIN, -1),
            "long" => signed(64),
            "int" => signed(32),
            "short" => signed(16),
            "byte" => signed(8),
            "unsignedLong" => unsigned(64),
            "unsignedInt" => unsigned(32),
            "unsignedShort" => unsigned(16),
            "unsignedByte" => unsigned(8),
            "decimal" => Self::Decimal,
            "float" => Self::Float,
            "double" => Self::Double,
            "dateTime" => Self::DateTime,
            "dateTimeStamp" => Self::DateTimeStamp,
            "date" => Self::Date,
            "time" => Self::Time,
            "gYear" => Self::Year,
            "gYearMonth" => Self::YearMonth,
            "duration" => Self::Duration(|_| true),
            "dayTimeDuration" => Self::Duration(parses::<xs::DayTimeDuration>),
            "yearMonthDuration" => Self::Duration(parses::<xs::YearMonthDuration>),
            "gMonth" => Self::Unordered(parses::<xs::GMonth>),
            "gMonthDay" => Self::Unordered(parses::<xs::GMonthDay>),
            "gDay" => Self::Unordered(parses::<xs::GDay>),
            "hexBinary" => Self::Unordered(|text| {
                text.len() % 2 == 0 && text.bytes().all(|byte| byte.is_ascii_hexdigit())
            }),
            _ => Self::Unordered(|_| true),
        }
    }

    /// `None` for an ill-formed literal.
    fn read(self, text: &str) -> Option<Value<'_>> {
        Some(match self {
            Self::String => Value::String(text.into()),
            Self::Boolean => Value::Boolean(text.parse::<xs::Boolean>().ok()?.into()),
            Self::Integer(least, greatest) => {
                let digits = unsigned(text);
                let huge = if text.starts_with('-') { i128::MIN } else { i128::MAX };
                let fits = (least..=greatest).contains(&text.parse().unwrap_or(huge));
                (fits && !digits.is_empty() && all_digits(digits)).then(|| number(text))??
            }
            Self::Decimal => is_decimal(text).then(|| number(text))??,
            Self::Float => {
                Value::Double(is_double(text).then(|| text.parse::<f32>().ok())??.into())
            }
            Self::Double => Value::Double(is_double(text).then(|| text.parse().ok())??),
            Self::DateTime => Value::DateTime(text.parse().ok()?),
            Self::DateTimeStamp => Value::DateTime(
                text.parse::<xs::DateTime>().ok().filter(|at| at.timezone().is_some())?,
            ),
            Self::Date => Value::Date(text.parse().ok()?),
            Self::Time => Value::Time(text.parse().ok()?),
            Self::Year => Value::Year(text.parse().ok()?),
            Self::YearMonth => Value::YearMonth(text.parse().ok()?),
            Self::Duration(test) => Value::Duration(test(text).then(|| text.parse().ok())??),
            Self::Unordered(test) => test(text).then_some(Value::Unordered)?,
        })
    }
}

fn parses<T: std::str::FromStr>(text: &str) -> bool {
    text.parse::<T>().is_ok()
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_decimal(text: &str) -> bool {
    let (whole, fraction) = unsigned(text).split_once('.').unwrap_or((unsigned(text), ""));
    whole.len() + fraction.len() > 0 && all_digits(whole) && all_digits(fraction)
}

/// Rust's parser checks the exponent, but also takes spellings such as `inf` that XSD does not.
fn is_double(text: &str) -> bool {
    text == "NaN"
        || unsigned(text) == "INF"
        || text.split(['e', 'E']).next().is_some_and(is_decimal)
}

/// Exact where `Decimal` has room for it.
fn number(text: &str) -> Option<Value<'static>> {
    text.parse().map(Value::Decimal).ok().or_else(|| text.parse().map(Value::Double).ok())
}

/// A term as SPARQL's `<` sees it.
#[derive(Debug)]
pub(super) enum Value<'a> {
    String(Cow<'a, str>),
    Boolean(bool),
    Decimal(xs::Decimal),
    Double(f64),
    DateTime(xs::DateTime),
    Date(xs::Date),
    Time(xs::Time),
    Year(xs::GYear),
    YearMonth(xs::GYearMonth),
    Duration(xs::Duration),
    Unordered,
}

impl<'a> Value<'a> {
    pub fn of(term: TermRef<'a>) -> Self {
        let TermRef::Literal(literal) = term else { return Self::Unordered };
        Space::of(literal.datatype()).read(literal.value()).unwrap_or(Self::Unordered)
    }

    /// The value of a limit in a shape; `None` if nothing could ever be compared with it.
    pub fn of_limit(literal: LiteralRef<'_>) -> Option<Value<'static>> {
        Some(match Value::of(literal.into()) {
            Value::String(text) => Value::String(text.into_owned().into()),
            Value::Boolean(value) => Value::Boolean(value),
            Value::Decimal(value) => Value::Decimal(value),
            Value::Double(value) => Value::Double(value),
            Value::DateTime(value) => Value::DateTime(value),
            Value::Date(value) => Value::Date(value),
            Value::Time(value) => Value::Time(value),
            Value::Year(value) => Value::Year(value),
            Value::YearMonth(value) => Value::YearMonth(value),
            Value::Duration(value) => Value::Duration(value),
            Value::Unordered => return None,
        })
    }

    pub fn compare(&self, other: &Value<'_>) -> Option<Ordering> {
        let double = |decimal: &xs::Decimal| f64::from(xs::Double::from(*decimal));
        match (self, other) {
            (Self::String(a), Value::String(b)) => Some(str::cmp(a, b)),
            (Self::Boolean(a), Value::Boolean(b)) => a.partial_cmp(b),
            (Self::Decimal(a), Value::Decimal(b)) => a.partial_cmp(b),
            (Self::Decimal(a), Value::Double(b)) => double(a).partial_cmp(b),
            (Self::Double(a), Value::Decimal(b)) => a.partial_cmp(&double(b)),
            (Self::Double(a), Value::Double(b)) => a.partial_cmp(b),
            (Self::DateTime(a), Value::DateTime(b)) => a.partial_cmp(b),
            (Self::Date(a), Value::Date(b)) => a.partial_cmp(b),
            (Self::Time(a), Value::Time(b)) => a.partial_cmp(b),
            (Self::Year(a), Value::Year(b)) => a.partial_cmp(b),
            (Self::YearMonth(a), Value::YearMonth(b)) => a.partial_cmp(b),
            (Self::Duration(a), Value::Duration(b)) => a.partial_cmp(b),
            _ => None,
        }
    }
}

/// SPARQL's `langMatches`: the basic filtering of RFC 4647.
pub(super) fn language_matches(tag: &str, range: &str) -> bool {
    let Some((head, rest)) = tag.split_at_checked(range.len()) else { return false };
    range == "*" || (head.eq_ignore_ascii_case(range) && (rest.is_empty() || rest.starts_with('-')))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lexical_forms_follow_xml_schema() {
        let huge = "9".repeat(60);
        for (datatype, good, bad) in [
            ("integer", vec!["-426", "+0", &huge], vec!["", "-", "1.0", " 1", "1e3", "+-1"]),
            ("unsignedByte", vec!["255"], vec!["256", "-1", &huge]),
            ("decimal", vec!["1.", ".5", &huge], vec![".", "1e3", "1,5"]),
            ("double", vec!["1e3", "-INF", "NaN", "1."], vec!["inf", "nan", "1e", "e3"]),
            ("boolean", vec!["true", "0"], vec!["True", "yes"]),
            ("date", vec!["2024-02-29", "-0426-01-01"], vec!["2023-02-29", "1850"]),
            ("dateTimeStamp", vec!["2024-02-29T00:00:00Z"], vec!["2024-02-29T00:00:00"]),
        ] {
            let space = Space::of(NamedNodeRef::new_unchecked(&format!("{XSD}{datatype}")));
            for text in good {
                assert!(space.read(text).is_some(), "{text:?} is an xsd:{datatype}");
            }
            for text in bad {
                assert!(space.read(text).is_none(), "{text:?} is no xsd:{datatype}");
            }
        }
    }

    #[test]
    fn a_language_range_matches_whole_subtags() {
        assert!(language_matches("sr-latn", "SR") && language_matches("bg", "*"));
        assert!(!language_matches("srn", "sr") && !language_matches("sr", "sr-latn"));
    }
}
