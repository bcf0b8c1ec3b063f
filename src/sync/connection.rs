//! Requests to one address of the engine.

use std::io::{ErrorKind, Read};
use std::time::Duration;

use ureq::http::{Response, StatusCode, header};
use ureq::{Agent, Body};

use super::credentials::{Challenge, Credentials};
use super::error::{Error, Result, Trouble};
use crate::outbound::{self, Endpoint};

const CONNECTING: Duration = Duration::from_secs(30);
/// Counting or clearing a large graph is slow.
const ANSWERING: Duration = Duration::from_secs(1800);
const LARGEST_REPLY: u64 = 1 << 30;

pub(super) struct Connection {
    url: Endpoint,
    agent: Agent,
    credentials: Credentials,
    challenge: Option<Challenge>,
}

impl Connection {
    pub(super) fn new(url: Endpoint, credentials: Credentials, contact: Option<&str>) -> Self {
        let config = outbound::client(url.uri(), contact).timeout_connect(Some(CONNECTING));
        let agent = config.timeout_global(Some(ANSWERING)).build().into();
        Self { url, agent, credentials, challenge: None }
    }

    /// Always as a form, since Virtuoso never answers a query that is the whole body.
    pub(super) fn post(&mut self, field: &str, text: &str) -> Result<Vec<u8>> {
        let form =
            form_urlencoded::Serializer::new(String::new()).append_pair(field, text).finish();
        let mut reply = self.send(&form)?;
        if let Some(challenge) = self.challenge_in(&reply) {
            self.challenge = Some(challenge);
            reply = self.send(&form)?;
        }
        // Virtuoso's mark on what it had found when its time ran out.
        if reply.headers().get("x-sql-state").is_some_and(|state| state == "S1TAT") {
            return Err(self.fault("it ran out of time for a request", Trouble::Overtaxed));
        } else if !reply.status().is_success() {
            return Err(self.explain(reply));
        }
        let body = reply.body_mut().with_config().limit(LARGEST_REPLY).read_to_vec();
        body.map_err(|error| self.fault(error, Trouble::Away(None)))
    }

    pub(super) fn fault(&self, problem: impl ToString, trouble: Trouble) -> Error {
        let problem = self.credentials.hidden_in(&problem.to_string());
        Error::Engine { url: self.url.to_string(), problem, trouble }
    }

    fn send(&mut self, form: &str) -> Result<Response<Body>> {
        let uri = self.url.uri();
        let mut request = (self.agent.post(uri))
            .header(header::ACCEPT, "application/sparql-results+json, */*;q=0.1")
            .content_type("application/x-www-form-urlencoded");
        let path = uri.path_and_query().map_or("/", |path| path.as_str());
        if let Some(proof) = self.credentials.header(self.challenge.as_mut(), path) {
            request = request.header(header::AUTHORIZATION, proof);
        }
        request.send(form).map_err(|error| {
            // A server may hang up on a long request before it has read it.
            let is_cut = matches!(&error, ureq::Error::Io(error)
                if matches!(error.kind(), ErrorKind::BrokenPipe | ErrorKind::ConnectionReset));
            self.fault(error, if is_cut { Trouble::Overtaxed } else { Trouble::Away(None) })
        })
    }

    /// How to try again with our password.
    fn challenge_in(&self, reply: &Response<Body>) -> Option<Challenge> {
        let offers = reply.headers().get_all(header::WWW_AUTHENTICATE).iter();
        let offers: Vec<&str> = offers.filter_map(|offer| offer.to_str().ok()).collect();
        match reply.status() {
            _ if !matches!(self.credentials, Credentials::Password { .. }) => None,
            StatusCode::UNAUTHORIZED if !offers.is_empty() => Challenge::choose(&offers.join(", ")),
            // Some engines refuse a stranger without asking who it is.
            StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN if self.challenge.is_none() => {
                Some(Challenge::Basic)
            }
            _ => None,
        }
    }

    fn explain(&self, mut reply: Response<Body>) -> Error {
        let (status, mut body) = (reply.status(), Vec::new());
        let _ = reply.body_mut().as_reader().take(4096).read_to_end(&mut body);
        // What follows may repeat the request, with names that a log must not keep.
        let body = self.credentials.hidden_in(&String::from_utf8_lossy(&body));
        let words = body.split(['\n', '"', '\'', '<', '{', '%']).next().unwrap_or_default();
        let words: String = words.trim().chars().take(200).collect();
        let moved = outbound::redirection(&reply, &self.url.to_string());
        let (advice, trouble) = match status.as_u16() {
            300..400 => {
                let to = moved.and_then(|to| to.parse::<Endpoint>().ok());
                let to = to.map(|to| format!(" to {to}")).unwrap_or_default();
                (
                    format!("; a redirect{to} is not followed, so give the final address"),
                    Trouble::Closed,
                )
            }
            401 | 403 => (
                "; check NOMINA_SYNC_USER and NOMINA_SYNC_PASSWORD, or NOMINA_SYNC_TOKEN".into(),
                Trouble::Closed,
            ),
            400 | 413 | 500 => (String::new(), Trouble::Overtaxed),
            408 | 409 | 429 | 502.. => (String::new(), Trouble::Away(outbound::wait_asked(&reply))),
            _ => ("; check the address, and --query-url".into(), Trouble::Closed),
        };
        let words = if words.is_empty() { words } else { format!(" ({words})") };
        self.fault(format!("it answers {status}{words}{advice}"), trouble)
    }
}
