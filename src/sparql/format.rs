//! The forms in which a result can be written.

use oxigraph::sparql::results::QueryResultsFormat;
use serde::{Deserialize, Serialize};

use crate::rdf::Syntax;

/// A format for the results of SELECT and ASK.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub enum RowFormat {
    Json,
    Xml,
    Csv,
    Tsv,
    /// Aligned columns for a terminal.
    Table,
}

impl RowFormat {
    pub const STANDARD: [Self; 4] = [Self::Json, Self::Xml, Self::Csv, Self::Tsv];

    pub(super) fn standard(self) -> Option<QueryResultsFormat> {
        match self {
            Self::Json => Some(QueryResultsFormat::Json),
            Self::Xml => Some(QueryResultsFormat::Xml),
            Self::Csv => Some(QueryResultsFormat::Csv),
            Self::Tsv => Some(QueryResultsFormat::Tsv),
            Self::Table => None,
        }
    }
}

/// A format for any result. As rows, a graph has the columns subject, predicate and object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub enum Format {
    Rows(RowFormat),
    Graph(#[serde(with = "SyntaxOnTheWire")] Syntax),
}

#[derive(Deserialize, Serialize)]
#[serde(remote = "Syntax")]
enum SyntaxOnTheWire {
    Turtle,
    NTriples,
    JsonLd,
    RdfXml,
}

impl Format {
    /// What a short name such as `csv` or `ttl` means for rows, and for a graph.
    pub fn named(name: &str) -> Option<(Option<RowFormat>, Self)> {
        let rows = |format| (Some(format), Self::Rows(format));
        Some(match name {
            "json" => (Some(RowFormat::Json), Self::Graph(Syntax::JsonLd)),
            "xml" => (Some(RowFormat::Xml), Self::Graph(Syntax::RdfXml)),
            "csv" => rows(RowFormat::Csv),
            "tsv" => rows(RowFormat::Tsv),
            "table" => rows(RowFormat::Table),
            _ => (None, Self::Graph(name.parse().ok()?)),
        })
    }

    /// Without a charset.
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Rows(RowFormat::Json) => "application/sparql-results+json",
            Self::Rows(RowFormat::Xml) => "application/sparql-results+xml",
            Self::Rows(RowFormat::Csv) => "text/csv",
            Self::Rows(RowFormat::Tsv) => "text/tab-separated-values",
            Self::Rows(RowFormat::Table) => "text/plain",
            Self::Graph(syntax) => syntax.media_type(),
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Rows(RowFormat::Json) => "json",
            Self::Rows(RowFormat::Xml) => "xml",
            Self::Rows(rows) => rows.standard().map_or("txt", QueryResultsFormat::file_extension),
            Self::Graph(syntax) => syntax.extension(),
        }
    }
}
