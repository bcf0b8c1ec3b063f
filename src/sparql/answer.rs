//! A result as it comes from a worker, under the time limit.

use std::time::Duration;

use bytes::Bytes;
use serde::de::DeserializeOwned;
use tokio::time::{Instant, timeout};

use super::pool::Lease;
use super::wire::Kind;
use super::{Error, Format, Request};

/// Nothing is shown until a result is whole or this long, so that most failures show nothing.
const HELD_BACK_BYTES: usize = 1 << 20;

/// A result that has begun. The worker goes on only as fast as it is read.
pub struct Answer {
    format: Format,
    held_back: Vec<u8>,
    run: Run,
}

impl Answer {
    pub(super) async fn start(mut lease: Lease, request: &Request) -> Result<Self, Error> {
        let time_left = lease.pool.limits().time();
        // If the worker has died, reading from it says why.
        let _ = timeout(time_left, lease.process.send(request)).await;
        let mut run = Run { state: Ok(Some(lease)), time_left };
        let format = decode(&run.next().await?.unwrap_or_default())?;
        let mut held_back = Vec::new();
        while held_back.len() < HELD_BACK_BYTES
            && let Some(part) = run.next().await?
        {
            held_back.extend_from_slice(&part);
        }
        Ok(Self { format, held_back, run })
    }

    pub fn format(&self) -> Format {
        self.format
    }

    /// The whole result if it is here already; otherwise the answer, to be read in parts.
    pub fn whole(self) -> Result<Vec<u8>, Box<Self>> {
        if matches!(self.run.state, Ok(None)) { Ok(self.held_back) } else { Err(self.into()) }
    }

    /// The next part. `None` means that the result was whole; after an error it is not.
    pub async fn next(&mut self) -> Result<Option<Bytes>, Error> {
        if self.held_back.is_empty() {
            self.run.next().await
        } else {
            Ok(Some(std::mem::take(&mut self.held_back).into()))
        }
    }
}

struct Run {
    /// The worker while it works, and afterwards how that ended.
    state: Result<Option<Lease>, Error>,
    time_left: Duration,
}

impl Run {
    /// The content of the next frame before the last.
    async fn next(&mut self) -> Result<Option<Bytes>, Error> {
        let outcome = self.receive().await;
        if let Err(error) = &outcome {
            self.state = Err(error.clone());
        }
        outcome
    }

    async fn receive(&mut self) -> Result<Option<Bytes>, Error> {
        let slot = self.state.as_mut().map_err(|error| error.clone())?;
        let Some(Lease { process, pool, .. }) = slot else { return Ok(None) };
        let (limits, asked) = (pool.limits(), Instant::now());
        let frame = timeout(self.time_left, async {
            match process.receive().await {
                Ok(frame) => Ok(frame),
                Err(_) => Err(process.cause_of_death(limits).await),
            }
        });
        let out_of_time = || Error::OutOfTime(limits.seconds.get());
        let (kind, content) = frame.await.map_err(|_| out_of_time())??;
        // A worker that always has a frame ready never lets the timeout fire.
        let time_left = self.time_left.checked_sub(asked.elapsed());
        let (outcome, fit) = match kind {
            Kind::Start | Kind::Data => {
                self.time_left = time_left.ok_or_else(out_of_time)?;
                return Ok(Some(content));
            }
            Kind::End => (Ok(None), decode(&content)?),
            Kind::Failure => decode(&content).map(|(error, fit)| (Err(error), fit))?,
        };
        if let Some(lease) = slot.take().filter(|_| fit) {
            lease.give_back();
        }
        outcome
    }
}

fn decode<T: DeserializeOwned>(content: &[u8]) -> Result<T, Error> {
    serde_json::from_slice(content).map_err(Error::internal)
}
