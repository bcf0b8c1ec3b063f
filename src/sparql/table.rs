//! Rows as aligned columns for a terminal.

use std::io::{self, Write};

use oxigraph::model::{Term, Variable};
use oxigraph::sparql::QuerySolution;
use unicode_normalization::char::is_combining_mark;

use super::Error;
use crate::rdf::{Iris, prefixes};

/// The widths come from this many rows, so that the rest can be streamed.
const MEASURED_ROWS: usize = 1000;

/// A longer cell is written whole, but does not widen its column.
const WIDEST: usize = 80;

pub(super) fn write(
    variables: &[Variable],
    rows: impl Iterator<Item = Result<QuerySolution, Error>>,
    iris: &Iris,
    mut out: impl Write,
) -> Result<(), Error> {
    let cells = |row: QuerySolution| -> Vec<String> {
        variables
            .iter()
            .map(|name| row.get(name).map(|term| cell(term, iris)).unwrap_or_default())
            .collect()
    };
    let mut rows = rows.map(|row| row.map(cells)).fuse();
    let head: Vec<_> = variables.iter().map(|name| name.as_str().to_owned()).collect();
    let measured = rows.by_ref().take(MEASURED_ROWS).collect::<Result<Vec<_>, _>>()?;
    let widest = |column: usize| {
        let widths = measured.iter().chain([&head]).map(|row| width(&row[column]).min(WIDEST));
        widths.max().unwrap_or_default()
    };
    let widths: Vec<_> = (0..head.len()).map(widest).collect();
    let rule = widths.iter().map(|&width| "-".repeat(width)).collect();
    for row in [head, rule].into_iter().chain(measured).map(Ok).chain(rows) {
        line(&row?, &widths, &mut out)?;
    }
    Ok(())
}

fn line(cells: &[String], widths: &[usize], out: &mut impl Write) -> io::Result<()> {
    let mut line = String::new();
    for (cell, column) in cells.iter().zip(widths) {
        line.push_str(cell);
        line.extend(std::iter::repeat_n(' ', column.saturating_sub(width(cell)) + 2));
    }
    writeln!(out, "{}", line.trim_end())
}

fn width(text: &str) -> usize {
    text.chars().filter(|&character| !is_combining_mark(character)).count()
}

/// Control characters are spelt out, so that a record's text cannot steer the terminal.
fn cell(term: &Term, iris: &Iris) -> String {
    match term {
        Term::NamedNode(iri) => prefixes(iris)
            .find_map(|(prefix, namespace)| {
                Some(format!("{prefix}:{}", iri.as_str().strip_prefix(namespace)?))
            })
            .unwrap_or_else(|| iri.as_str().to_owned()),
        Term::BlankNode(node) => node.to_string(),
        Term::Literal(literal) => {
            let mut text = String::with_capacity(literal.value().len());
            for character in literal.value().chars() {
                if character.is_control() {
                    text.extend(character.escape_default());
                } else {
                    text.push(character);
                }
            }
            text
        }
    }
}
