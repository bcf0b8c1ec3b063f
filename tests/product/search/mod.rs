//! Finding names as people type them, and the A to Z list.

mod browse;
mod filters;
mod identifiers;
mod index;
mod loosening;
mod names;
mod replies;

use nomina::search::{Filters, Index, Request};
use nomina::store::Directory;
use serde_json::Value;

use crate::support::{Library, Server};

struct Searcher {
    directory: Directory,
    index: Index,
}

impl Searcher {
    fn of(library: &Library) -> Self {
        let directory = Directory::open(library.data()).unwrap();
        Self { index: Index::open(&directory), directory }
    }

    fn filtered(&self, text: &str, filters: Filters) -> Vec<String> {
        let request = Request { text: text.to_owned(), filters, offset: 0, limit: 100 };
        let results = self.index.search(&self.directory.view().unwrap(), &request).unwrap();
        assert_eq!(results.total, results.hits.len(), "{text}");
        results
            .hits
            .iter()
            .map(|hit| hit.address.as_str().trim_start_matches("auth/").to_owned())
            .collect()
    }

    fn find(&self, text: &str) -> Vec<String> {
        self.filtered(text, Filters::default())
    }
}

/// A MARC 21 authority record as line text.
fn marc21(number: &str, fields: &str) -> String {
    format!("LDR 00000nz##a2200000n##4500\n001 {number}\n{fields}\n\n")
}

fn path(route: &str, parameters: &[(&str, &str)]) -> String {
    format!(
        "{route}?{}",
        form_urlencoded::Serializer::new(String::new()).extend_pairs(parameters).finish()
    )
}

fn ask(server: &Server, parameters: &[(&str, &str)]) -> Value {
    server.get(&path("/search", parameters), "application/json").json()
}

/// The record numbers of a reply's hits.
fn numbers(reply: &Value) -> Vec<&str> {
    let hits = reply["results"].as_array().unwrap().iter();
    hits.map(|hit| hit["page"].as_str().unwrap().trim_start_matches("/id/auth/")).collect()
}
