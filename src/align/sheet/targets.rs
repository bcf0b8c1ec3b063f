//! Another agency's entities, from a table with a row for each.

use encoding_rs::Encoding;

use super::{Legacy, Row, Table};
use crate::align::identity::Key;
use crate::align::kind::Kind;
use crate::align::matching::{Portrait, Role};
use crate::align::when::When;
use crate::align::{Input, Result};
use crate::frad::{Scheme, Schemes};

const ID: &[&str] = &["id", "uri", "iri", "url", "identifier"];
const NAME: &[&str] = &["name", "heading", "preferredname", "preflabel", "label"];
const TYPE: &[&str] = &["type", "kind", "class"];
const VARIANTS: &[&str] =
    &["variants", "variant", "variantnames", "aliases", "altlabel", "altlabels"];
const BORN: &[&str] =
    &["born", "birth", "birthdate", "dateofbirth", "birthyear", "start", "founded"];
const DIED: &[&str] =
    &["died", "death", "deathdate", "dateofdeath", "deathyear", "end", "dissolved"];
const SAME_AS: &[&str] = &["sameas", "identifiers"];

/// How to read a table of targets.
#[derive(Clone, Debug, Default)]
pub struct TableOptions {
    /// Put before each id, to make it an IRI.
    pub prefix: String,
    /// For text that is not UTF-8.
    pub encoding: Option<&'static Encoding>,
}

/// Visits each row's portrait, remarks on what was not understood, and counts the rows left out.
pub(in crate::align) fn read_targets(
    input: Input,
    options: &TableOptions,
    schemes: &Schemes,
    remark: &dyn Fn(&str),
    mut visit: impl FnMut(Portrait) -> Result<()>,
) -> Result<u64> {
    let is_header = |row: &Row| row.column(ID).is_some() && row.column(NAME).is_some();
    let legacy = options.encoding.map_or(Legacy::Refuse, Legacy::Given);
    let mut table = Table::open(
        input,
        legacy,
        is_header,
        "the columns id and name, and perhaps type, variants, born and died",
    )?;
    let columns =
        [ID, NAME, TYPE, VARIANTS, BORN, DIED, SAME_AS].map(|names| table.header.column(names));
    let [id, name, kind, variants, born, died, same_as] = columns;
    let (mut remarks, mut left_out) = (Remarks::default(), 0);
    let mut numbers: Vec<(usize, &Scheme)> = Vec::new();
    for (column, title) in table.header.cells.iter().enumerate() {
        match schemes.named(title) {
            _ if columns.contains(&Some(column)) || title.is_empty() => {}
            Some(scheme) => numbers.push((column, scheme)),
            None => remarks.add("columns that are not used", &table.header, title),
        }
    }
    while let Some(row) = table.next_row()? {
        table.check_width(&row)?;
        if row.cell(id).is_empty() || row.cell(name).is_empty() {
            remarks.add("rows left out for want of an id or a name", &row, &row.cells.join(","));
            left_out += 1;
            continue;
        }
        let mut portrait = Portrait::external([&options.prefix, row.cell(id)].concat(), schemes);
        match Kind::read(row.cell(kind)) {
            Some(kind) => kind.give_to(&mut portrait),
            None => remarks.add("types that are not understood", &row, row.cell(kind)),
        }
        for (when, column) in portrait.life.iter_mut().zip([born, died]) {
            *when = When::read(row.cell(column));
            if when.is_none() {
                remarks.add("dates without a year that can be read", &row, row.cell(column));
            }
        }
        portrait.set_heading(row.cell(name));
        several(row.cell(variants)).for_each(|variant| portrait.add_name(Role::Variant, variant));
        let stated = numbers.iter().flat_map(|&(column, scheme)| {
            several(row.cell(Some(column)))
                .map(move |text| (text, Key::in_scheme(scheme, text, schemes)))
        });
        for (text, key) in
            stated.chain(several(row.cell(same_as)).map(|text| (text, Key::read(text, schemes))))
        {
            match key {
                Some(key) => portrait.add_identifier(key),
                None => remarks.add("identifiers that are not valid", &row, text),
            }
        }
        visit(portrait)?;
    }
    for (what, count, line, example) in remarks.0 {
        remark(&format!("{what}: {count}, the first being {example:?} on line {line}"));
    }
    Ok(left_out)
}

fn several(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(['|', '\n']).map(str::trim).filter(|part| !part.is_empty())
}

/// Each kind of remark with its count, and the line and text of its first case.
#[derive(Default)]
struct Remarks(Vec<(&'static str, u64, u64, String)>);

impl Remarks {
    fn add(&mut self, what: &'static str, row: &Row, text: &str) {
        match self.0.iter_mut().find(|remark| remark.0 == what) {
            _ if text.is_empty() => {}
            Some(remark) => remark.1 += 1,
            None => self.0.push((what, 1, row.line, text.to_owned())),
        }
    }
}
