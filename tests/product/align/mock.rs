//! A reconciliation service on loopback that answers as a test tells it to.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Instant;

use serde_json::{Value, json};

use crate::support::{Library, Run};

/// A request's time, and the names that it asked about.
pub type Asked = (Instant, Vec<String>);
/// A status with any headers after it, and a body.
pub type Answer = (String, Value);

pub struct Mock {
    pub url: String,
    pub asked: Arc<Mutex<Vec<Asked>>>,
}

impl Mock {
    /// `answer` is given the number of the batch, from 0, and the batch.
    pub fn start(answer: impl Fn(usize, &Value) -> Answer + Send + 'static) -> Self {
        Self::serve(
            json!({ "name": "Mock", "identifierSpace": "https://other.example/", "batchSize": 2 }),
            answer,
        )
    }

    /// `answer` is also given the requests for data extension.
    pub fn serve(
        manifest: Value,
        answer: impl Fn(usize, &Value) -> Answer + Send + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mock = Self {
            url: format!("http://{}/api", listener.local_addr().unwrap()),
            asked: Arc::default(),
        };
        let asked = mock.asked.clone();
        thread::spawn(move || {
            for mut stream in listener.incoming().map(Result::unwrap) {
                let mut reader = BufReader::new(&stream);
                let head: Vec<String> = reader
                    .by_ref()
                    .lines()
                    .map(Result::unwrap)
                    .take_while(|line| !line.is_empty())
                    .collect();
                let length = head.iter().find_map(|line| {
                    line.to_lowercase().strip_prefix("content-length: ")?.parse().ok()
                });
                let mut body = vec![0; length.unwrap_or(0)];
                reader.read_exact(&mut body).unwrap();
                let (status, reply) = match form_urlencoded::parse(&body).next() {
                    None => ok(manifest.clone()),
                    Some((_, batch)) => {
                        let batch: Value = serde_json::from_str(&batch).unwrap();
                        let names = batch
                            .as_object()
                            .unwrap()
                            .values()
                            .filter_map(|query| Some(query["query"].as_str()?.to_owned()));
                        let mut asked = asked.lock().unwrap();
                        asked.push((Instant::now(), names.collect()));
                        answer(asked.len() - 1, &batch)
                    }
                };
                let reply = reply.to_string();
                write!(
                    stream,
                    "HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{reply}",
                    reply.len()
                )
                .unwrap();
            }
        });
        mock
    }

    pub fn run(&self, library: &Library) -> Run {
        library.run(&["align", "match", &self.url, "--rate", "100"])
    }

    pub fn batches(&self) -> Vec<String> {
        self.asked.lock().unwrap().iter().map(|(_, names)| names.join("; ")).collect()
    }
}

pub fn ok(reply: Value) -> Answer {
    ("200 OK".into(), reply)
}
