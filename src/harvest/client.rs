//! Requests to a repository, with patience for one that is busy or failing.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::thread::sleep;
use std::time::Duration;

use flate2::Compression;
use flate2::write::GzEncoder;
use ureq::http::{Response, Uri, header};
use ureq::{Agent, Body};

use super::error::{Error, Result};
use super::reply::Head;
use crate::outbound::{self, Endpoint};
use crate::store::{AtPath, Observer};

/// How long a repository may take to begin its reply, and a fifth of what it may take to send it.
pub(crate) const TIMEOUT: Duration = Duration::from_secs(120);
/// Failures in a row before giving up. Waits that the repository asks for have their own count.
const ATTEMPTS: u32 = 5;
const REQUESTED_WAITS: u32 = 20;
const LONGEST_WAIT: Duration = Duration::from_secs(3600);
const MOST_REDIRECTS: usize = 5;
const LARGEST_REPLY: u64 = 8 << 30;

/// Hears of a harvest as it goes.
pub(crate) trait Audience: Observer {
    /// `total` is the repository's estimate.
    fn fetched(&self, records: u64, total: Option<u64>);
}

pub(super) struct Client<'a> {
    endpoint: &'a Endpoint,
    agent: Agent,
    pub(super) audience: &'a dyn Audience,
}

/// Why an attempt gave nothing.
pub(super) enum Setback {
    /// Another attempt may fare better.
    Passing(String),
    AskedToWait(Duration),
    Lasting(Error),
}

impl<T: Into<Error>> From<T> for Setback {
    fn from(error: T) -> Self {
        Self::Lasting(error.into())
    }
}

impl<'a> Client<'a> {
    pub(super) fn new(
        endpoint: &'a Endpoint,
        contact: &str,
        timeout: Duration,
        audience: &'a dyn Audience,
    ) -> Self {
        let config = outbound::client(endpoint.uri(), Some(contact))
            // Repositories close idle connections without notice, which would look like a failure.
            .max_idle_connections(0)
            .timeout_connect(Some(timeout))
            .timeout_recv_response(Some(timeout))
            .timeout_recv_body(Some(timeout * 5));
        Self { endpoint, agent: config.build().into(), audience }
    }

    /// Saves the reply in `file`, again and again until `read` is content with it.
    pub(super) fn fetch<T>(
        &self,
        arguments: &[(&str, &str)],
        file: &Path,
        read: impl Fn(Head) -> Result<T, Setback>,
    ) -> Result<T> {
        let (mut failures, mut waits) = (0, 0);
        loop {
            let (wait, reason) = match self.attempt(arguments, file).and_then(&read) {
                Ok(found) => return Ok(found),
                Err(Setback::Lasting(error)) => return Err(error),
                Err(Setback::AskedToWait(wait)) => {
                    waits += 1;
                    (wait, format!("the repository asks for a wait of {} s", wait.as_secs()))
                }
                Err(Setback::Passing(reason)) => {
                    failures += 1;
                    (Duration::from_secs(1 << (failures - 1)), reason)
                }
            };
            if failures >= ATTEMPTS || waits > REQUESTED_WAITS || wait > LONGEST_WAIT {
                return Err(Error::Repository(reason));
            }
            self.audience.note(&format!("{reason}; trying again"));
            sleep(wait);
        }
    }

    fn attempt(&self, arguments: &[(&str, &str)], file: &Path) -> Result<Head, Setback> {
        let reply = self.get(self.endpoint.with_arguments(arguments))?;
        let status = reply.status();
        let is_passing = outbound::may_pass(status);
        if let Some(wait) = outbound::wait_asked(&reply).filter(|_| is_passing) {
            return Err(Setback::AskedToWait(wait));
        }
        save(reply.into_body(), file)?;
        let head = Head::of(file).unwrap_or_default();
        // Some repositories send the protocol's errors under a status of their own choice.
        if head.error().is_some() || (status.is_success() && head.is_sound) {
            return Ok(head);
        }
        let answers = format!("the repository answers {status}");
        Err(match () {
            () if is_passing => Setback::Passing(answers),
            () if status.is_success() => Setback::Passing(
                "the reply is not OAI-PMH; the address should be the repository's base URL".into(),
            ),
            () => Error::Repository(answers).into(),
        })
    }

    /// Follows redirects within the host that the operator has named.
    fn get(&self, mut url: String) -> Result<Response<Body>, Setback> {
        let named = self.endpoint.uri();
        for _ in 0..=MOST_REDIRECTS {
            let mut request = self.agent.get(&url);
            let is_same_port = url.parse::<Uri>().is_ok_and(|it| it.port_u16() == named.port_u16());
            if let Some(proof) = self.endpoint.authorization().filter(|_| is_same_port) {
                request = request.header(header::AUTHORIZATION, proof);
            }
            let reply = request.call().map_err(|error| {
                Setback::Passing(format!("the repository cannot be reached ({error})"))
            })?;
            let Some(next) = outbound::redirection(&reply, &url) else { return Ok(reply) };
            let is_trusted = next.parse::<Uri>().is_ok_and(|next| {
                next.host() == named.host()
                    && (next.scheme() == named.scheme() || next.scheme_str() == Some("https"))
            });
            if !is_trusted {
                let base = next.split('?').next().unwrap_or_default();
                return Err(Error::Repository(format!(
                    "the repository redirects to {base:?}; if you trust that address, give it instead"
                ))
                .into());
            }
            url = next;
        }
        Err(Error::Repository("the repository redirects too often".into()).into())
    }
}

/// A failure to read may pass, and one to write will not.
fn save(body: Body, file: &Path) -> Result<(), Setback> {
    let mut reply = body.into_reader().take(LARGEST_REPLY);
    let mut saved = GzEncoder::new(File::create(file).at(file)?, Compression::fast());
    let mut buffer = vec![0; 1 << 16];
    loop {
        match reply.read(&mut buffer) {
            Ok(0) => return Ok(saved.try_finish().at(file)?),
            Ok(length) => saved.write_all(&buffer[..length]).at(file)?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(Setback::Passing(format!("the reply broke off ({error})"))),
        }
    }
}
