//! A table whose rows each name one entity in two or more ways.

use super::Cluster;
use crate::align::identity::Key;
use crate::align::sheet::{Legacy, Row, Table};
use crate::align::{Input, Result};
use crate::frad::{Scheme, Schemes};

/// Titles of a column of our own IRIs or record numbers.
const OURS: &[&str] =
    &["entity", "record", "recordnumber", "recordid", "001", "id", "local", "localid", "number"];

/// Visits each row, and returns the number that link nothing.
pub(super) fn read(
    input: Input,
    schemes: &Schemes,
    base: &str,
    remark: &dyn Fn(&str),
    visit: &mut impl FnMut(Cluster) -> Result<()>,
) -> Result<u64> {
    let file = input.name().rsplit('/').next().unwrap_or_default().to_owned();
    let is_first = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count() > 1;
    let expected =
        "VIAF's links dump, Wikidata's JSON, or a table with two identifiers in each row";
    let mut table = Table::open(input, Legacy::Guess, is_first, expected)?;
    let header = table.header.clone();
    if header.column(&["decision", "predicateid"]).is_some() {
        return Err(
            table.fault(&header, "this table holds decisions; give it to `nomina align apply`")
        );
    }
    let has_header = header.cells.iter().all(|cell| Key::read(cell, schemes).is_none());
    let titled: Vec<Option<&Scheme>> =
        header.cells.iter().map(|title| schemes.named(title).filter(|_| has_header)).collect();
    let first = header.cells.iter().position(|cell| !cell.is_empty());
    let ours = header.column(OURS).filter(|_| has_header).or(first);
    let mut next = if has_header { table.next_row()? } else { Some(header) };
    let mut unread = 0;
    while let Some(row) = next {
        let mut cluster = Cluster {
            origin: format!("{file}, line {}", row.line),
            is_asserted: true,
            ..Cluster::default()
        };
        let mut faulty = false;
        for (column, cell) in row.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let scheme = titled.get(column).copied().flatten();
            let key = scheme.map_or_else(
                || Key::read(cell, schemes),
                |scheme| Key::in_scheme(scheme, cell, schemes),
            );
            if cell.starts_with(base) && cluster.own.is_none()
                || (key.is_none() && scheme.is_none() && Some(column) == ours)
            {
                cluster.own = Some(cell.clone());
            } else if let Some(key) = key {
                cluster.members.push(key);
            } else if scheme.is_some() || schemes.claims(cell) {
                faulty = true;
                remark(
                    &table.fault(&row, format!("{cell:?} is not a valid identifier")).to_string(),
                );
            }
        }
        let is_pair = cluster.members.len() + usize::from(cluster.own.is_some()) > 1;
        let filled = row.cells.iter().filter(|cell| !cell.is_empty()).count();
        if !is_pair && !faulty && filled > 1 && unread == 0 {
            let advice =
                "no second identifier; write it as an IRI, or name its scheme in the header";
            remark(&table.fault(&row, advice).to_string());
        }
        unread += u64::from(faulty || (!is_pair && filled > 1));
        if is_pair {
            visit(cluster)?;
        }
        next = table.next_row()?;
    }
    Ok(unread)
}
