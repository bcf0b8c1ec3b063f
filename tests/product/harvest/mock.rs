//! A repository on loopback whose clock is years behind ours, and which misbehaves when told to.

use std::collections::{BTreeMap, HashMap};
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread;

use super::named;
use crate::support::harvests::{deletion, item};

const PAGE: usize = 4;

/// Is given a request's query and the right body, and may give a whole HTTP reply instead.
type Mischief = Box<dyn FnMut(&str, &str) -> Option<String> + Send>;

#[derive(Default)]
pub struct State {
    /// The day of March 2011 that it is.
    pub day: u32,
    /// Each record's day, and its surname unless it is deleted.
    pub records: BTreeMap<u32, (u32, Option<String>)>,
    /// Tokens of any other era have expired.
    pub era: u32,
    pub asked: Vec<String>,
    pub user_agent: String,
    pub authorization: String,
    mischief: Option<Mischief>,
}

pub struct Repository {
    pub url: String,
    state: Arc<Mutex<State>>,
}

pub fn http(status: &str, body: &str) -> String {
    format!(
        "HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}",
        body.len()
    )
}

pub fn error(code: &str) -> String {
    format!("<OAI-PMH><request/><error code='{code}'>No.</error></OAI-PMH>")
}

impl Repository {
    pub fn of(count: u32) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let records = (1..=count).map(|number| (number, (1, Some("Novak".into())))).collect();
        let state = Arc::new(Mutex::new(State { day: 2, records, ..State::default() }));
        let url = format!("http://{}/oai", listener.local_addr().unwrap());
        let shared = state.clone();
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
                let _ = stream.write_all(shared.lock().unwrap().reply(&head).as_bytes());
            }
        });
        Self { url, state }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    /// Changes or deletes a record on one day, and goes on to the next.
    pub fn change(&self, number: u32, surname: Option<&str>) {
        let mut state = self.state();
        let day = state.day + 1;
        state.records.insert(number, (day, surname.map(str::to_owned)));
        state.day = day + 1;
    }

    pub fn misbehave(&self, mischief: impl FnMut(&str, &str) -> Option<String> + Send + 'static) {
        self.state().mischief = Some(Box::new(mischief));
    }

    /// The requests for records since the last call.
    pub fn lists_asked(&self) -> Vec<String> {
        let asked = std::mem::take(&mut self.state().asked);
        asked.iter().filter_map(|it| Some(it.strip_prefix("verb=ListRecords&")?.into())).collect()
    }
}

impl State {
    fn reply(&mut self, head: &[String]) -> String {
        let target = head.first().and_then(|line| line.split([' ', '?']).nth(2));
        let arguments: Vec<(String, String)> =
            form_urlencoded::parse(target.unwrap_or_default().as_bytes()).into_owned().collect();
        let query: Vec<String> =
            arguments.iter().map(|(name, is)| format!("{name}={is}")).collect();
        let query = query.join("&");
        let header = |name| head.iter().filter(|line| line.contains(name)).cloned().collect();
        (self.user_agent, self.authorization) = (header("-agent:"), header("authorization:"));
        self.asked.push(query.clone());
        let body = self.body(&arguments.into_iter().collect());
        let instead = self.mischief.as_mut().and_then(|mischief| mischief(&query, &body));
        instead.unwrap_or_else(|| http("200 OK", &body))
    }

    fn body(&self, arguments: &HashMap<String, String>) -> String {
        let content = match arguments.get("verb").map(String::as_str) {
            Some("Identify") => {
                "<Identify><granularity>YYYY-MM-DDThh:mm:ssZ</granularity></Identify>".into()
            }
            Some("ListMetadataFormats") => "<ListMetadataFormats><metadataFormat>\
                <metadataPrefix>marcxml</metadataPrefix></metadataFormat></ListMetadataFormats>"
                .into(),
            _ => match self.list(arguments) {
                Ok(list) => list,
                Err(code) => return error(code),
            },
        };
        format!("<OAI-PMH><responseDate>{}</responseDate>{content}</OAI-PMH>", noon(self.day))
    }

    /// A token is `era&offset+from`, with signs that need escaping both in XML and in a URL.
    fn list(&self, arguments: &HashMap<String, String>) -> Result<String, &'static str> {
        let (mut offset, mut from) = (0, arguments.get("from").map_or("", String::as_str));
        if let Some(token) = arguments.get("resumptionToken") {
            let rest = token.strip_prefix(&format!("{}&", self.era)).ok_or("badResumptionToken")?;
            (offset, from) =
                rest.split_once('+').map(|(at, it)| (at.parse().unwrap(), it)).unwrap();
        }
        let entry = |(number, (day, surname)): (&u32, &(u32, Option<String>))| {
            let (identifier, datestamp) = (format!("oai:test:{number}"), noon(*day));
            (datestamp.as_str() >= from).then(|| match surname {
                Some(surname) => item(&identifier, &datestamp, &named(*number, surname)),
                None => deletion(&identifier, &datestamp),
            })
        };
        let all: Vec<String> = self.records.iter().filter_map(entry).collect();
        let (size, end) = (all.len(), all.len().min(offset + PAGE));
        let page = all.get(offset..end).filter(|page| !page.is_empty()).ok_or("noRecordsMatch")?;
        let token =
            if end < size { format!("{}&amp;{end}+{from}", self.era) } else { String::new() };
        Ok(format!(
            "<ListRecords>{}<resumptionToken completeListSize='{size}'>{token}</resumptionToken></ListRecords>",
            page.concat()
        ))
    }
}

fn noon(day: u32) -> String {
    format!("2011-03-{day:02}T12:00:00Z")
}
