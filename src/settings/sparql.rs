//! The `[sparql]` table of `nomina.toml`.

use std::num::{NonZeroU16, NonZeroU32};
use std::time::Duration;

use iri_string::types::UriAbsoluteStr;
use serde::{Deserialize, Deserializer, Serialize, de};

/// What a query may cost, and whom it may call.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct QueryLimits {
    pub query_bytes: usize,
    /// Of brackets of any kind.
    pub nesting: usize,
    /// Solutions or triples in a result.
    pub rows: u64,
    /// Of evaluation; waiting for the client does not count.
    pub seconds: NonZeroU32,
    /// For each query, beyond what an idle worker takes.
    pub memory_mb: NonZeroU32,
    pub concurrent: NonZeroU16,
    /// How many more queries may wait for a turn, and for how long.
    pub queue: u16,
    pub queue_seconds: u32,
    /// How long a client may take to read a result.
    pub send_seconds: NonZeroU32,
    /// The endpoints that `SERVICE` may call.
    #[serde(deserialize_with = "endpoints")]
    pub services: Vec<String>,
}

impl Default for QueryLimits {
    fn default() -> Self {
        Self {
            query_bytes: 1 << 20,
            nesting: 100,
            rows: 1_000_000,
            seconds: const { NonZeroU32::new(30).unwrap() },
            memory_mb: const { NonZeroU32::new(1024).unwrap() },
            concurrent: const { NonZeroU16::new(4).unwrap() },
            queue: 256,
            queue_seconds: 5,
            send_seconds: const { NonZeroU32::new(300).unwrap() },
            services: Vec::new(),
        }
    }
}

impl QueryLimits {
    pub fn time(&self) -> Duration {
        Duration::from_secs(self.seconds.get().into())
    }

    pub fn send_time(&self) -> Duration {
        Duration::from_secs(self.send_seconds.get().into())
    }
}

fn endpoints<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
    let listed = Vec::<String>::deserialize(input)?;
    let on_the_web = |address: &str| {
        UriAbsoluteStr::new(address).is_ok_and(|address| {
            matches!(address.scheme_str(), "http" | "https") && address.authority_str().is_some()
        })
    };
    match listed.iter().find(|address| !on_the_web(address)) {
        Some(bad) => Err(de::Error::custom(format!("{bad:?} is not an http or https address"))),
        None => Ok(listed),
    }
}
