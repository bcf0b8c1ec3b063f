//! Polite requests to the one address that the operator named.

use std::thread::sleep;
use std::time::{Duration, Instant};

use serde_json::Value;
use ureq::Agent;
use ureq::http::{Response, StatusCode, Uri};

use crate::align::{Audience, Error, Result};
use crate::outbound;

const TIMEOUT: Duration = Duration::from_secs(60);
const LARGEST_REPLY: u64 = 32 << 20;
/// Failures in a row before giving up. Waits that the service asks for have their own count.
const ATTEMPTS: u32 = 3;
const REQUESTED_WAITS: u32 = 10;
const LONGEST_WAIT: Duration = Duration::from_secs(15 * 60);

pub(super) struct Connection<'r> {
    url: String,
    agent: Agent,
    interval: Duration,
    not_before: Instant,
    audience: &'r dyn Audience,
}

pub(super) enum Reply {
    Answer(Value),
    TooLarge,
    /// The service is there, and will not or cannot answer this request. Holds why.
    Refused(String),
}

enum Attempt {
    Done(Reply),
    AskedToWait(Duration),
    Failed(String),
    Unreached(String),
}

impl<'r> Connection<'r> {
    pub fn new(
        url: &str,
        contact: &str,
        interval: Duration,
        audience: &'r dyn Audience,
    ) -> Result<Self> {
        let uri: Uri =
            url.parse().map_err(|error| Error::Request(format!("{url} is no URL: {error}")))?;
        let config = outbound::client(&uri, Some(contact)).timeout_global(Some(TIMEOUT));
        Ok(Self {
            url: url.to_owned(),
            agent: config.build().into(),
            interval,
            not_before: Instant::now(),
            audience,
        })
    }

    pub fn fault(&self, problem: impl Into<String>) -> Error {
        Error::Service { url: self.url.clone(), problem: problem.into() }
    }

    /// Posts a form of one field, or without one gets the manifest. `persists` says whether a
    /// failure is worth other attempts, which it is not when a refused batch is taken apart.
    pub fn request(&mut self, field: Option<(&str, &Value)>, persists: bool) -> Result<Reply> {
        let (mut failures, mut waits) = (0, 0);
        loop {
            let is_last = !persists || failures + 1 >= ATTEMPTS;
            let (wait, reason) = match self.in_turn(field)? {
                Attempt::Done(reply) => return Ok(reply),
                Attempt::AskedToWait(wait) => {
                    waits += 1;
                    (wait, format!("it asks for a wait of {} s", wait.as_secs()))
                }
                Attempt::Failed(reason) if is_last => return Ok(Reply::Refused(reason)),
                // One query may make a service hang up or hang, so see whether it is still there.
                Attempt::Unreached(reason) if is_last => {
                    let is_there = field.is_some()
                        && matches!(self.in_turn(None)?, Attempt::Done(Reply::Answer(_)));
                    return if is_there {
                        Ok(Reply::Refused(reason))
                    } else {
                        Err(self.fault(reason))
                    };
                }
                Attempt::Failed(reason) | Attempt::Unreached(reason) => {
                    failures += 1;
                    (Duration::from_secs(1 << (failures - 1)), reason)
                }
            };
            if waits > REQUESTED_WAITS || wait > LONGEST_WAIT {
                return Err(self.fault(reason));
            }
            self.remark(&format!("{reason}; trying again"));
            self.not_before = self.not_before.max(Instant::now() + wait);
        }
    }

    pub fn remark(&self, text: &str) {
        self.audience.remark(&format!("{}: {text}", self.url));
    }

    fn in_turn(&mut self, field: Option<(&str, &Value)>) -> Result<Attempt> {
        sleep(self.not_before.saturating_duration_since(Instant::now()));
        self.not_before = Instant::now() + self.interval;
        self.attempt(field)
    }

    fn attempt(&self, field: Option<(&str, &Value)>) -> Result<Attempt> {
        let sent = match field {
            Some((name, value)) => self
                .agent
                .post(&self.url)
                .header("accept", "application/json")
                .send_form([(name, value.to_string())]),
            None => self.agent.get(&self.url).header("accept", "application/json").call(),
        };
        let mut response = match sent {
            Ok(response) => response,
            Err(error) => return Ok(Attempt::Unreached(error.to_string())),
        };
        let status = response.status();
        let answers = format!("it answers {status}");
        Ok(match status {
            _ if status.is_success() => {
                let body = response.body_mut().with_config().limit(LARGEST_REPLY).read_to_vec();
                match body.map(|body| serde_json::from_slice(&body)) {
                    Ok(Ok(reply)) => Attempt::Done(Reply::Answer(reply)),
                    Ok(Err(_)) => Attempt::Failed("its reply is not JSON".into()),
                    Err(error) => Attempt::Failed(error.to_string()),
                }
            }
            _ if status.is_redirection() => {
                let to = header(&response, "location").unwrap_or_default();
                return Err(self.fault(format!(
                    "it redirects to {to:?}; if you trust that address, give it instead"
                )));
            }
            StatusCode::PAYLOAD_TOO_LARGE => Attempt::Done(Reply::TooLarge),
            _ if outbound::may_pass(status) => outbound::wait_asked(&response)
                .map_or(Attempt::Failed(answers), Attempt::AskedToWait),
            // These are about the address or about us, and no other query would fare better.
            _ if matches!(status.as_u16(), 401 | 404 | 405 | 407 | 410) => {
                return Err(self.fault(answers));
            }
            _ => Attempt::Done(Reply::Refused(answers)),
        })
    }
}

fn header<'h, B>(response: &'h Response<B>, name: &str) -> Option<&'h str> {
    response.headers().get(name)?.to_str().ok()
}
