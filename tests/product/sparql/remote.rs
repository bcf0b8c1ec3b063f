//! Another library's endpoint, on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::thread;

use oxigraph::io::RdfFormat;
use oxigraph::sparql::results::{QueryResultsFormat, QueryResultsSerializer};
use oxigraph::sparql::{QueryResults, SparqlEvaluator};
use oxigraph::store::Store;
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use super::JSON;

#[derive(Clone)]
pub struct Asked {
    pub user_agent: String,
    pub query: String,
}

pub struct Remote {
    pub url: String,
    asked: Arc<Mutex<Vec<Asked>>>,
}

pub fn reply(status: &str, headers: &str, body: &str) -> String {
    let length = body.len();
    format!(
        "HTTP/1.1 {status}\r\n{headers}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}"
    )
}

pub fn result(body: &str) -> String {
    reply("200 OK", &format!("Content-Type: {JSON}"), body)
}

impl Remote {
    /// `answer` gets the number of requests before this one, and the query.
    pub fn start(
        tls: Option<ServerConfig>,
        answer: impl Fn(usize, &str) -> String + Send + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let scheme = if tls.is_some() { "https" } else { "http" };
        let url = format!("{scheme}://{}/q", listener.local_addr().unwrap());
        let (asked, tls) = (Arc::<Mutex<Vec<Asked>>>::default(), tls.map(Arc::new));
        let log = asked.clone();
        let respond = move |request: Asked| {
            let mut log = log.lock().unwrap();
            log.push(request.clone());
            answer(log.len() - 1, &request.query)
        };
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                match tls.clone().map(|tls| ServerConnection::new(tls).unwrap()) {
                    Some(tls) => serve(StreamOwned::new(tls, stream), &respond),
                    None => serve(stream, &respond),
                };
            }
        });
        Self { url, asked }
    }

    pub fn replying(reply: String) -> Self {
        Self::start(None, move |_, _| reply.clone())
    }

    /// Answers from these triples, with Oxigraph's own store.
    pub fn holding(turtle: &str) -> Self {
        let store = Store::new().unwrap();
        store.load_from_slice(RdfFormat::Turtle, turtle).unwrap();
        Self::start(None, move |_, query| {
            let results = SparqlEvaluator::new().parse_query(query).unwrap().on_store(&store);
            let QueryResults::Solutions(rows) = results.execute().unwrap() else {
                panic!("{query}")
            };
            let serializer = QueryResultsSerializer::from_format(QueryResultsFormat::Json);
            let mut writer = serializer
                .serialize_solutions_to_writer(Vec::new(), rows.variables().into())
                .unwrap();
            rows.for_each(|row| writer.serialize(&row.unwrap()).unwrap());
            result(str::from_utf8(&writer.finish().unwrap()).unwrap())
        })
    }

    pub fn query(&self) -> String {
        format!("SELECT ?x {{ SERVICE <{}> {{ ?s ?p ?x }} }}", self.url)
    }

    pub fn asked(&self) -> Vec<Asked> {
        self.asked.lock().unwrap().clone()
    }

    pub fn calls(&self) -> usize {
        self.asked().len()
    }
}

fn serve(stream: impl Read + Write, respond: &impl Fn(Asked) -> String) -> Option<()> {
    let mut stream = BufReader::new(stream);
    let lines = stream.by_ref().lines().map_while(Result::ok);
    let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
    let header = |name: &str| {
        let mut fields = head.iter().filter_map(|line| line.split_once(": "));
        Some(fields.find(|field| field.0.eq_ignore_ascii_case(name))?.1.to_owned())
    };
    let mut body = vec![0; header("content-length")?.parse().ok()?];
    stream.read_exact(&mut body).ok()?;
    let query = form_urlencoded::parse(&body).next()?.1.into_owned();
    let reply = respond(Asked { user_agent: header("user-agent")?, query });
    stream.get_mut().write_all(reply.as_bytes()).and_then(|()| stream.get_mut().flush()).ok()
}
