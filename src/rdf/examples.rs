//! The example queries of `examples/queries/`, for the SPARQL editor.

use super::Iris;
use super::ontology::relocate;

/// A query that shows what the graph can answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExampleQuery {
    /// Its file's name without `.rq`.
    pub name: &'static str,
    pub title: &'static str,
    pub title_in_bulgarian: &'static str,
    /// The query with its prefixes, without the two titles.
    pub text: String,
}

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../examples/queries/", $name, ".rq")))),*]
    };
}

const FILES: &[(&str, &str)] = files![
    "pseudonyms",
    "shared-pseudonyms",
    "earlier-names",
    "lineage",
    "units",
    "mergers-and-splits",
    "names-by-script",
    "parallel-headings",
    "born-in-a-year",
    "kinship",
    "translators",
    "retired-records",
    "by-name",
    "between-two-dates",
    "each-person-once",
    "co-authors",
    "edge-list",
];

/// The examples, in an installation's namespace.
pub fn example_queries(iris: &Iris) -> Vec<ExampleQuery> {
    let read = |&(name, file): &(&'static str, &'static str)| {
        let mut parts = file.splitn(3, '\n').map(|part| part.trim_start_matches("# "));
        let mut next = || parts.next().unwrap_or_default();
        ExampleQuery {
            name,
            title: next(),
            title_in_bulgarian: next(),
            text: relocate(next(), iris),
        }
    };
    FILES.iter().map(read).collect()
}
