//! Stands between `nomina sync` and an engine, to watch the requests and to disturb them.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

#[derive(Clone)]
pub struct Request {
    pub authorization: String,
    pub is_update: bool,
    pub sparql: String,
}

pub enum Verdict {
    Pass,
    /// A status with any headers after it. The body repeats the request, as Virtuoso's does.
    Answer(String),
    /// The engine does the work, and its answer never comes.
    Swallow,
}

pub struct Relay {
    pub address: String,
    seen: Arc<Mutex<Vec<Request>>>,
}

impl Relay {
    pub fn to(engine: &str, mut judge: impl FnMut(&Request) -> Verdict + Send + 'static) -> Self {
        let (listener, engine) = (TcpListener::bind("127.0.0.1:0").unwrap(), engine.to_owned());
        let relay =
            Self { address: listener.local_addr().unwrap().to_string(), seen: Arc::default() };
        let seen = relay.seen.clone();
        let mut serve = move |mut client: TcpStream| -> io::Result<()> {
            let mut reader = BufReader::new(&client);
            let lines = reader.by_ref().lines().map_while(Result::ok);
            let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
            let header = |name| head.iter().find_map(|line| line.strip_prefix(name)).unwrap_or("");
            let mut body = vec![0; header("content-length: ").parse().unwrap_or(0)];
            reader.read_exact(&mut body)?;
            let (field, sparql) = form_urlencoded::parse(&body).next().unwrap_or_default();
            let (authorization, is_update) = (header("authorization: ").into(), field == "update");
            let request = Request { authorization, is_update, sparql: sparql.into() };
            let verdict = judge(&request);
            seen.lock().unwrap().push(request.clone());
            if let Verdict::Answer(status) = verdict {
                let words = format!("No, {}: {}", request.authorization, request.sparql);
                let head = format!("HTTP/1.1 {status}\r\nConnection: close");
                return write!(client, "{head}\r\nContent-Length: {}\r\n\r\n{words}", words.len());
            }
            let (mut onward, mut reply) = (TcpStream::connect(&engine)?, Vec::new());
            let head = head.join("\r\n") + "\r\nConnection: close\r\n\r\n";
            onward.write_all(&[head.as_bytes(), &body].concat())?;
            onward.read_to_end(&mut reply)?;
            if let (Verdict::Pass, Some(end)) = (verdict, memchr::memchr(b'\n', &reply)) {
                client.write_all(
                    &[&reply[..=end], b"Connection: close\r\n", &reply[end + 1..]].concat(),
                )?;
            }
            Ok(())
        };
        thread::spawn(move || listener.incoming().flatten().for_each(|client| drop(serve(client))));
        relay
    }

    /// The requests since the last call.
    pub fn requests(&self) -> Vec<Request> {
        std::mem::take(&mut self.seen.lock().unwrap())
    }
}
