//! A protocol request: its parameters, wherever they were sent, and the formats that it accepts.

use axum::body::Body;
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode, header};
use percent_encoding::percent_decode;
use tokio_stream::StreamExt;

use super::network;
use crate::http::{Problem, negotiate};
use crate::rdf::Syntax;
use crate::sparql::{Error, Format, Limits, Request, RowFormat};

const FORM: &str = "application/x-www-form-urlencoded";
const QUERY: &str = "application/sparql-query";
const UPDATE: &str = "application/sparql-update";

/// Room in a form for the fields beside the query.
const OTHER_FIELDS_BYTES: usize = 1 << 14;

#[derive(Default)]
pub(super) struct Call {
    pub query: Option<String>,
    default_graphs: Vec<String>,
    named_graphs: Vec<String>,
    /// What `format=` asks for. Other servers' values are ignored, as clients send them to all.
    pub wish: Option<Wish>,
    pub is_from_editor: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Wish {
    /// For rows, and for a graph. `Accept` decides what is left open.
    Formats(Option<RowFormat>, Option<Format>),
    Network,
}

impl Wish {
    /// By a short name or a media type.
    fn named(name: &str) -> Option<Self> {
        if let Some((for_rows, for_graph)) = Format::named(name) {
            return Some(Self::Formats(for_rows, Some(for_graph)));
        }
        // A plus that was not encoded has become a space.
        let media_type = name.split(';').next()?.trim().replace(' ', "+").to_ascii_lowercase();
        if ["graphml", network::MEDIA_TYPE].contains(&media_type.as_str()) {
            return Some(Self::Network);
        }
        let accept = HeaderValue::try_from(&media_type).ok().filter(|_| !name.contains('*'))?;
        let accept = HeaderMap::from_iter([(header::ACCEPT, accept)]);
        let for_rows = accepted_rows(&accept);
        let as_a_table = for_rows.filter(|it| matches!(it, RowFormat::Csv | RowFormat::Tsv));
        let for_graph =
            accepted_syntax(&accept).map(Format::Graph).or(as_a_table.map(Format::Rows));
        let is_known = media_type.contains('/') && (for_rows.is_some() || for_graph.is_some());
        is_known.then_some(Self::Formats(for_rows, for_graph))
    }
}

impl Call {
    pub async fn read(parts: &Parts, body: Body, limits: &Limits) -> Result<Self, Problem> {
        let mut call = Self::default();
        call.add_form(parts.uri.query().unwrap_or_default().as_bytes())?;
        if parts.method == Method::POST {
            match media_type(&parts.headers)?.as_str() {
                FORM => {
                    let most =
                        limits.query_bytes.saturating_mul(3).saturating_add(OTHER_FIELDS_BYTES);
                    call.add_form(&receive(body, most, limits).await?)?;
                }
                QUERY => {
                    call.add("query", text(receive(body, limits.query_bytes, limits).await?)?)?
                }
                UPDATE => return Err(Error::ReadOnly.into()),
                _ => return Err(unsupported(format!("Send the query as {QUERY} or {FORM}."))),
            }
        }
        Ok(call)
    }

    /// Strictly, since a query with replaced characters would quietly find nothing.
    fn add_form(&mut self, form: &[u8]) -> Result<(), Problem> {
        let decode = |part: &[u8]| {
            let spaced: Vec<u8> =
                part.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }).collect();
            text(percent_decode(&spaced).collect())
        };
        form.split(|&byte| byte == b'&').try_for_each(|field| {
            let mut halves = field.splitn(2, |&byte| byte == b'=');
            let name = decode(halves.next().unwrap_or_default())?;
            self.add(&name, decode(halves.next().unwrap_or_default())?)
        })
    }

    fn add(&mut self, name: &str, value: String) -> Result<(), Problem> {
        match name {
            "query" if self.query.is_some() => {
                return Err(Problem::bad_request("Send one query at a time."));
            }
            "query" => self.query = Some(value),
            "update" => return Err(Error::ReadOnly.into()),
            // Forms made for other servers send these empty.
            _ if value.is_empty() => {}
            "default-graph-uri" => self.default_graphs.push(value),
            "named-graph-uri" => self.named_graphs.push(value),
            "format" => self.wish = self.wish.or(Wish::named(&value)),
            "editor" => self.is_from_editor = true,
            _ => {}
        }
        Ok(())
    }

    /// `None` without a query.
    pub fn into_request(self, headers: &HeaderMap) -> Option<Request> {
        let (for_rows, for_graph) = match self.wish {
            Some(Wish::Formats(for_rows, for_graph)) => (for_rows, for_graph),
            _ => (None, None),
        };
        Some(Request {
            query: self.query?,
            default_graphs: self.default_graphs,
            named_graphs: self.named_graphs,
            for_rows: for_rows.or_else(|| accepted_rows(headers)),
            for_graph: for_graph.or_else(|| accepted_syntax(headers).map(Format::Graph)),
            first: None,
        })
    }
}

fn accepted_rows(headers: &HeaderMap) -> Option<RowFormat> {
    let standard = RowFormat::STANDARD.map(|format| (Format::Rows(format).media_type(), format));
    let generic = [
        ("application/json", RowFormat::Json),
        ("application/xml", RowFormat::Xml),
        ("text/xml", RowFormat::Xml),
    ];
    negotiate(headers, &[&standard[..], &generic].concat())
}

pub(super) fn accepted_syntax(headers: &HeaderMap) -> Option<Syntax> {
    let standard = Syntax::ALL.map(|syntax| (syntax.media_type(), syntax));
    let generic = [
        ("application/x-turtle", Syntax::Turtle),
        ("text/n3", Syntax::Turtle),
        ("application/json", Syntax::JsonLd),
        ("application/xml", Syntax::RdfXml),
        ("text/plain", Syntax::NTriples),
    ];
    negotiate(headers, &[&standard[..], &generic].concat())
}

/// The body's type in lower case, if its character set is UTF-8.
fn media_type(headers: &HeaderMap) -> Result<String, Problem> {
    let given = headers.get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok());
    let given = given.unwrap_or_default().to_ascii_lowercase();
    let mut parts = given.split(';').map(str::trim);
    let media_type = parts.next().unwrap_or_default().to_owned();
    let charset =
        parts.find_map(|part| part.strip_prefix("charset=")).map(|name| name.trim_matches('"'));
    // Java's clients call their percent-encoded forms ISO-8859-1.
    if media_type == FORM || matches!(charset, None | Some("utf-8" | "utf8" | "us-ascii")) {
        return Ok(media_type);
    }
    Err(unsupported("Send the query in UTF-8.".into()))
}

async fn receive(body: Body, most_bytes: usize, limits: &Limits) -> Result<Vec<u8>, Problem> {
    let whole = async {
        let (mut parts, mut bytes) = (body.into_data_stream(), Vec::new());
        while let Some(part) = parts.next().await {
            bytes.extend_from_slice(
                &part.map_err(|_| Problem::bad_request("The request broke off."))?,
            );
            if bytes.len() > most_bytes {
                return Err(Error::TooLong(limits.query_bytes).into());
            }
        }
        Ok(bytes)
    };
    let late = |_| Problem::new(StatusCode::REQUEST_TIMEOUT, "The query took too long to arrive.");
    tokio::time::timeout(limits.time(), whole).await.map_err(late)?
}

fn text(bytes: Vec<u8>) -> Result<String, Problem> {
    String::from_utf8(bytes).map_err(|_| Problem::bad_request("The request is not in UTF-8."))
}

fn unsupported(advice: String) -> Problem {
    Problem::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, advice)
}
