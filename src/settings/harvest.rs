//! What to harvest, and how often.

use std::fmt::Display;
use std::str::FromStr;
use std::time::Duration;

use jiff::civil::Date;
use jiff::{Span, SpanRelativeTo};
use serde::{Deserialize, Deserializer, de};

use crate::dialect::Dialect;
use crate::marc::Encoding;
use crate::outbound::Endpoint;
use crate::rdf::SourceName;

const DAY: Duration = Duration::from_secs(86_400);

/// An OAI-PMH repository that the server harvests by itself.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Harvest {
    #[serde(deserialize_with = "parsed")]
    pub(crate) url: Endpoint,
    #[serde(default, deserialize_with = "parsed")]
    pub(crate) source: SourceName,
    /// None means the whole repository.
    #[serde(default)]
    pub(crate) sets: Vec<String>,
    pub(crate) metadata_prefix: Option<String>,
    /// Where the first harvest begins.
    #[serde(default, deserialize_with = "some_parsed")]
    pub(crate) from: Option<Date>,
    #[serde(default = "daily", deserialize_with = "parsed")]
    pub(crate) every: Interval,
    #[serde(default, deserialize_with = "some_parsed")]
    pub(crate) full_every: Option<Interval>,
    #[serde(default, deserialize_with = "some_parsed")]
    pub(crate) dialect: Option<Dialect>,
    #[serde(default, deserialize_with = "some_parsed")]
    pub(crate) encoding: Option<Encoding>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval(pub(crate) Duration);

impl FromStr for Interval {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let span = text.parse::<Span>().ok();
        let length = span.and_then(|it| it.to_duration(SpanRelativeTo::days_are_24_hours()).ok());
        let length = length.and_then(|length| Duration::try_from(length).ok());
        length.filter(|length| length.as_secs() > 0).map(Self).ok_or_else(|| {
            format!("{text:?} is no length of time; write one such as \"30m\", \"6h\" or \"7d\"")
        })
    }
}

fn daily() -> Interval {
    Interval(DAY)
}

fn parsed<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(text: D) -> Result<T, D::Error> {
    String::deserialize(text)?.parse().map_err(de::Error::custom)
}

fn some_parsed<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(
    text: D,
) -> Result<Option<T>, D::Error> {
    parsed(text).map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interval_has_a_unit_and_a_length() {
        let seconds = |text: &str| text.parse::<Interval>().ok().map(|it| it.0.as_secs());
        assert_eq!(["90m", "1 day", "2w"].map(seconds), [5400, 86_400, 1_209_600].map(Some));
        assert_eq!(["0s", "-1h", "6", "1 month"].map(seconds), [None; 4]);
    }
}
