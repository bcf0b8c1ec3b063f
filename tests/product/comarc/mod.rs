//! COMARC as its manuals describe it, on model-written records: the graph, the list and the pages.

mod authorities;
mod languages;
mod linking;
mod list;
mod publications;

use crate::support::{BASE, Library, Server};

/// A library and its server.
struct Catalogue {
    library: Library,
    server: Server,
}

impl Catalogue {
    fn of(records: &[String]) -> Self {
        let library = Library::of(&records.concat());
        Self { server: library.serve(), library }
    }

    /// `a:1` is an authority record, `b:1` a publication and `role:aut` a relator.
    fn ask(&self, pattern: &str) -> bool {
        let query = format!(
            "PREFIX a: <{BASE}id/auth/> PREFIX b: <{BASE}id/auth/bib/> PREFIX nom: <{BASE}ontology#>
             PREFIX role: <http://id.loc.gov/vocabulary/relators/>
             PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
             PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
             PREFIX edtf: <http://id.loc.gov/datatypes/edtf/> ASK {{ {pattern} }}"
        );
        let reply = self.server.sparql(&query, "application/sparql-results+json");
        assert_eq!(reply.status, 200, "{}", reply.text());
        reply.json()["boolean"] == true
    }

    #[track_caller]
    fn states(&self, patterns: &[&str]) {
        patterns.iter().for_each(|pattern| assert!(self.ask(pattern), "{pattern}"));
    }

    #[track_caller]
    fn never_states(&self, patterns: &[&str]) {
        patterns.iter().for_each(|pattern| assert!(!self.ask(pattern), "{pattern}"));
    }

    /// The main part of a page.
    fn html(&self, path: &str) -> String {
        let reply = self.server.get(path, "text/html");
        assert_eq!(reply.status, 200, "{path}");
        between(reply.text(), "<main", "</main>").to_owned()
    }

    /// The URIs that a search finds, without the base.
    fn found(&self, text: &str) -> Vec<String> {
        let query = form_urlencoded::Serializer::new(String::new()).append_pair("q", text).finish();
        let reply = self.server.get(&format!("/search?{query}"), "application/json").json();
        let id = |hit: &serde_json::Value| hit["id"].as_str().unwrap().replace(BASE, "");
        reply["results"].as_array().unwrap().iter().map(id).collect()
    }
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    let rest = &text[text.find(start).unwrap()..];
    &rest[..rest.find(end).unwrap()]
}

/// HTML without its tags.
fn words(html: &str) -> String {
    let pieces = html.split('<').map(|piece| piece.split_once('>').map_or(piece, |it| it.1));
    let text = pieces.collect::<Vec<_>>().join(" ").replace("&#39;", "'");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A COMARC/B record with a 001 of its own.
fn described(number: u32, header: &str, fields: &str) -> String {
    format!("000 ## $x{number}\n001 ## {header}\n{fields}\n\n")
}
