//! Another agency's entities, from a table with one row or several for each.

use encoding_rs::Encoding;

use super::table::column_key;
use super::{Legacy, Row, Table};
use crate::align::identity::Key;
use crate::align::kind::give_type;
use crate::align::matching::{Portrait, Role, Trait};
use crate::align::when::When;
use crate::align::{Input, Result};
use crate::frad::{Scheme, Schemes};

/// How to read a table of targets.
#[derive(Clone, Debug, Default)]
pub struct TableOptions {
    /// Put before each id that is no IRI, to make it one.
    pub prefix: String,
    /// For text that is not UTF-8.
    pub encoding: Option<&'static Encoding>,
}

/// What a column holds.
#[derive(Clone, Copy)]
enum Content<'s> {
    Type,
    /// The precision of the birth (0) or the death (1).
    Precision(usize),
    Date(usize),
    Variants,
    /// The label service of Wikidata puts commas between them.
    AltLabels,
    Description,
    Titles,
    Trait(Trait),
    /// Numbers of a scheme, or identifiers that tell their own.
    Identifiers(Option<&'s Scheme>),
}

/// The titles that `columns.txt` gives a kind of column.
fn titles_of(kind: &str) -> Vec<&'static str> {
    let lines = include_str!("columns.txt").lines().filter_map(|line| line.split_once(':'));
    lines.filter(|line| line.0 == kind).flat_map(|line| line.1.split_whitespace()).collect()
}

/// The columns of the id and the name. A query names the label of `?x` `?xLabel`.
fn id_and_name(header: &Row) -> Option<(usize, usize)> {
    let label_of = |id: usize| header.column(&[&format!("{}label", column_key(&header.cells[id]))]);
    let by_title = header
        .column(&titles_of("id"))
        .and_then(|id| Some((id, header.column(&titles_of("name")).or_else(|| label_of(id))?)));
    by_title.or_else(|| {
        (0..header.cells.len()).find_map(|id| Some((id, label_of(id).filter(|name| *name != id)?)))
    })
}

fn content_of<'s>(title: &str, id_key: &str, schemes: &'s Schemes) -> Option<Content<'s>> {
    let key = column_key(title);
    let is = |kind, key: &str| titles_of(kind).contains(&key);
    match key.strip_prefix(id_key) {
        Some("altlabel") => return Some(Content::AltLabels),
        Some("description") => return Some(Content::Description),
        _ => {}
    }
    if let Some(date) = key.strip_suffix("precision").or(key.strip_suffix("prec")) {
        return ["born", "died"].iter().position(|kind| is(kind, date)).map(Content::Precision);
    }
    let kinds = [
        ("type", Content::Type),
        ("born", Content::Date(0)),
        ("died", Content::Date(1)),
        ("variants", Content::Variants),
        ("description", Content::Description),
        ("titles", Content::Titles),
        ("country", Content::Trait(Trait::Country)),
        ("place", Content::Trait(Trait::Place)),
        ("birthplace", Content::Trait(Trait::Birthplace)),
        ("deathplace", Content::Trait(Trait::Deathplace)),
        ("occupation", Content::Trait(Trait::Occupation)),
        ("affiliation", Content::Trait(Trait::Affiliation)),
        ("identifiers", Content::Identifiers(None)),
    ];
    let unlabelled = key.strip_suffix("label").unwrap_or(&key);
    let known = kinds.into_iter().find(|(kind, _)| is(kind, &key) || is(kind, unlabelled));
    let by_property = || schemes.iter().find(|scheme| scheme.wikidata_property() == Some(title));
    let scheme = || schemes.named(title.trim_start_matches('?')).or_else(by_property);
    known.map(|(_, content)| content).or_else(|| Some(Content::Identifiers(Some(scheme()?))))
}

pub(in crate::align) struct Targets<'s> {
    table: Table,
    prefix: String,
    schemes: &'s Schemes,
    id: usize,
    name: usize,
    contents: Vec<(usize, Content<'s>)>,
    /// The columns that the table to review repeats.
    others: Vec<usize>,
    remarks: Remarks,
}

impl<'s> Targets<'s> {
    pub fn open(input: Input, options: &TableOptions, schemes: &'s Schemes) -> Result<Self> {
        let legacy = options.encoding.map_or(Legacy::Refuse, Legacy::Given);
        let expected = "the columns id and name (or a query's item and itemLabel), and perhaps type, variants, born and died";
        let table = Table::open(input, legacy, |row| id_and_name(row).is_some(), expected)?;
        let header = &table.header;
        let (id, name) = id_and_name(header)
            .ok_or_else(|| table.fault(header, format!("expected {expected}")))?;
        let (mut contents, mut others, mut remarks) = (Vec::new(), Vec::new(), Remarks::default());
        for (column, title) in header.cells.iter().enumerate() {
            if [id, name].contains(&column) || title.is_empty() {
                continue;
            }
            let content = content_of(title, &column_key(&header.cells[id]), schemes);
            if content.is_none() {
                remarks.add("columns that are shown and not compared", header, title);
            }
            if !matches!(
                content,
                Some(Content::Date(_) | Content::Precision(_) | Content::Description)
            ) {
                others.push(column);
            }
            contents.extend(content.map(|content| (column, content)));
        }
        Ok(Self {
            table,
            prefix: options.prefix.clone(),
            schemes,
            id,
            name,
            contents,
            others,
            remarks,
        })
    }

    /// The titles of [`Portrait::cells`].
    pub fn other_columns(&self) -> Vec<String> {
        let title =
            |column: &usize| self.table.header.cells[*column].trim_start_matches('?').to_owned();
        self.others.iter().map(title).collect()
    }

    /// Visits each row's portrait, remarks on what was not understood, and counts the rows left out.
    pub fn read(
        mut self,
        remark: &dyn Fn(&str),
        mut visit: impl FnMut(Portrait) -> Result<()>,
    ) -> Result<u64> {
        let (mut remarks, mut left_out) = (std::mem::take(&mut self.remarks), 0);
        while let Some(row) = self.table.next_row()? {
            self.table.check_width(&row)?;
            if row.cell(Some(self.id)).is_empty() || row.cell(Some(self.name)).is_empty() {
                remarks.add(
                    "rows left out for want of an id or a name",
                    &row,
                    &row.cells.join(","),
                );
                left_out += 1;
            } else {
                visit(self.portrait(&row, &mut remarks))?;
            }
        }
        for (what, count, line, example) in remarks.0 {
            remark(&format!("{what}: {count}, the first being {example:?} on line {line}"));
        }
        Ok(left_out)
    }

    fn portrait(&self, row: &Row, remarks: &mut Remarks) -> Portrait {
        let id = row.cell(Some(self.id));
        let is_whole =
            id.contains("://") || id.contains(':') && Key::read(id, self.schemes).is_some();
        let mut portrait = Portrait::external(
            [if is_whole { "" } else { &self.prefix }, id].concat(),
            self.schemes,
        );
        let cells =
            || self.contents.iter().map(|&(column, content)| (content, row.cell(Some(column))));
        let values =
            || cells().flat_map(|(content, cell)| several(cell).map(move |value| (content, value)));
        for (_, text) in values().filter(|(content, _)| matches!(content, Content::Type)) {
            give_type(&mut portrait, text);
        }
        if let (None, Some(other)) = (portrait.class, &portrait.other_type) {
            remarks.add("types that are not understood, and so forbid an accept", row, other);
        }
        portrait.set_heading(row.cell(Some(self.name)));
        for (content, text) in values() {
            match content {
                Content::Type | Content::Precision(_) => {}
                Content::Date(end) => {
                    let precision = cells().find(
                        |(content, _)| matches!(content, Content::Precision(of) if *of == end),
                    );
                    let when = date(text, precision.map_or("", |(_, cell)| cell), &portrait);
                    portrait.add_date(end, when);
                    if when.is_none() {
                        remarks.add("dates without a year that can be read", row, text);
                    }
                }
                Content::Variants => portrait.add_name(Role::Variant, text),
                Content::AltLabels => {
                    text.split(", ").for_each(|name| portrait.add_name(Role::Variant, name))
                }
                Content::Description => {
                    portrait
                        .description
                        .extend([if portrait.description.is_empty() { "" } else { "|" }, text]);
                    portrait.add_trait(Trait::Occupation, text);
                }
                Content::Trait(Trait::Country) => portrait.add_trait(Trait::Country, text),
                // A query gives an item beside its label.
                Content::Titles | Content::Trait(_) if text.contains("://") => {}
                Content::Titles => text.split("; ").for_each(|title| portrait.add_title(title)),
                Content::Trait(kind) => portrait.add_trait(kind, text),
                Content::Identifiers(scheme) => {
                    let in_scheme = |scheme| Key::in_scheme(scheme, text, self.schemes);
                    match scheme.map_or_else(|| Key::read(text, self.schemes), in_scheme) {
                        Some(key) => portrait.add_identifier(key),
                        None => remarks.add("identifiers that are not valid", row, text),
                    }
                }
            }
        }
        portrait.cells =
            self.others.iter().map(|column| row.cell(Some(*column)).replace('\n', "|")).collect();
        portrait
    }
}

/// Wikidata's query service writes every date as a moment, however little of it is known.
fn date(text: &str, precision: &str, target: &Portrait) -> Option<When> {
    let when = When::read(text)?;
    let is_wikidatas = target.iri.contains("wikidata.org/") && text.contains("T00:00");
    match precision.parse() {
        Ok(precision) => when.to_precision(precision),
        Err(_) if is_wikidatas => Some(when.without_precision()),
        Err(_) => Some(when),
    }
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
