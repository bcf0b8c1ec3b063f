//! Why a query has no whole answer, in words for whoever wrote it.

use serde::{Deserialize, Serialize};

/// A place in a query, counted in characters from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub(super) fn of(offset: usize, text: &str) -> Self {
        let before = &text[..offset];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        Self {
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
        }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error, Deserialize, Serialize)]
pub enum Error {
    #[error("syntax error at line {}, column {}: {cause}", .at.line, .at.column)]
    Syntax { at: Position, cause: String },
    #[error("{0}")]
    Invalid(String),
    #[error("this graph is read-only, so SPARQL Update is refused; import changed records instead")]
    ReadOnly,
    #[error("the query is longer than the limit of {0} bytes (sparql.query_bytes); split it up")]
    TooLong(usize),
    #[error("the query nests brackets deeper than the limit of {0} (sparql.nesting); flatten it")]
    TooDeep(usize),
    #[error("the query chains too many operations; use VALUES in place of long UNION or || chains")]
    TooComplex,
    #[error(
        "the result has more than the limit of {0} rows (sparql.rows); add a LIMIT or use a dump"
    )]
    TooManyRows(u64),
    #[error("the result is too large to show; select less text or download it")]
    TooLargeToShow,
    #[error("the query ran longer than the time limit of {0} s (sparql.seconds); make it narrower")]
    OutOfTime(u32),
    #[error(
        "the query needed more than the memory limit of {0} MB (sparql.memory_mb); make it narrower"
    )]
    OutOfMemory(u32),
    #[error("too many queries are running (sparql.concurrent); try again in a moment")]
    Busy,
    #[error("the graph is still being built; try again in a moment")]
    NotReady,
    #[error("this kind of result is not available in the format asked for; ask for {0}")]
    NoFormat(String),
    #[error("SERVICE may not call <{0}>: it is not listed in sparql.services")]
    ServiceForbidden(String),
    #[error("the SERVICE <{endpoint}> failed: {cause}")]
    ServiceFailed { endpoint: String, cause: String },
    #[error("the query could not be run: {0}")]
    Internal(String),
}

impl Error {
    pub(super) fn internal(cause: impl ToString) -> Self {
        Self::Internal(cause.to_string())
    }

    /// Where a syntax error is.
    pub fn position(&self) -> Option<Position> {
        match self {
            Self::Syntax { at, .. } => Some(*at),
            _ => None,
        }
    }

    /// The last line of a result that breaks off. Its open quotation mark is an error in every
    /// format, for those who cannot see that the connection or the command failed.
    pub fn as_last_line(&self) -> String {
        let cause = match self {
            // The details may name the server's files.
            Self::Internal(_) => "the query failed".to_owned(),
            _ => self.to_string().replace('"', "'"),
        };
        format!("\n\"INCOMPLETE RESULT: {cause}\n")
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::internal(error)
    }
}
