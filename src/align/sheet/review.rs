//! The table that goes to a cataloguer and comes back with decisions.

use std::io::{self, Write};

use jiff::Timestamp;

use super::table::column_key;
use super::{Row, Ruling, Said};
use crate::align::Proposal;
use crate::spreadsheet::guard;
use crate::store::Verdict;

const COLUMNS: [&str; 7] =
    ["entity", "target", "score", "decision", "evidence", "entity_label", "target_label"];
const CONTEXT: [&str; 4] =
    ["entity_dates", "target_dates", "entity_description", "target_description"];
const DATE: &str = "date";

/// How to write a table for the spreadsheet that will open it.
#[derive(Clone, Copy, Debug)]
pub struct SheetStyle {
    pub separator: u8,
    /// Excel reads a file without one in the system's code page.
    pub byte_order_mark: bool,
}

/// Writes proposals or decisions as CSV. Nothing is written before the first row or the end.
pub struct SheetWriter<W: Write> {
    out: csv::Writer<W>,
    header: Option<Vec<String>>,
}

impl<W: Write> SheetWriter<W> {
    pub fn new(out: W, style: SheetStyle) -> Self {
        let mut header = COLUMNS.map(String::from).to_vec();
        if style.byte_order_mark {
            header[0].insert(0, '\u{feff}');
        }
        Self {
            out: csv::WriterBuilder::new().delimiter(style.separator).from_writer(out),
            header: Some(header),
        }
    }

    pub fn proposal(&mut self, proposal: &Proposal) -> io::Result<()> {
        self.proposal_in_context(proposal, &[])
    }

    /// Adds the columns for both sides' dates and descriptions, and for the target's own.
    pub(crate) fn with_context(mut self, of_target: &[String]) -> Self {
        if let Some(header) = &mut self.header {
            header.extend(CONTEXT.map(String::from));
            for title in of_target {
                let mut title = format!("target_{title}");
                while header.iter().any(|taken| column_key(taken) == column_key(&title)) {
                    title.push_str("_2");
                }
                header.push(title);
            }
        }
        self
    }

    pub(crate) fn proposal_in_context(
        &mut self,
        proposal: &Proposal,
        context: &[String],
    ) -> io::Result<()> {
        let Proposal { entity, entity_label, target, target_label, score, accepted, evidence } =
            proposal;
        let decision = if *accepted { "accept" } else { "review" };
        let score = score.to_string();
        let cells: [&str; COLUMNS.len()] =
            [entity, target, &score, decision, evidence, entity_label, target_label];
        self.row(&cells.into_iter().chain(context.iter().map(String::as_str)).collect::<Vec<_>>())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.start()?;
        self.out.flush()
    }

    pub(in crate::align) fn dated(mut self) -> Self {
        self.header.iter_mut().for_each(|header| header.push(DATE.into()));
        self
    }

    pub(in crate::align) fn ruling(
        &mut self,
        ruling: &Ruling,
        [entity_label, target_label]: &[String; 2],
    ) -> io::Result<()> {
        let Ruling { entity, target, verdict, score, evidence, at } = ruling;
        let score = score.map(|score| score.to_string()).unwrap_or_default();
        let date = at.map(|at| at.to_string()).unwrap_or_default();
        self.row(&[
            entity,
            target,
            &score,
            verdict.into(),
            evidence,
            entity_label,
            target_label,
            &date,
        ])
    }

    fn start(&mut self) -> io::Result<()> {
        self.header
            .take()
            .map_or(Ok(()), |header| write_row(&mut self.out, header.iter().map(String::as_str)))
    }

    fn row(&mut self, cells: &[&str]) -> io::Result<()> {
        self.start()?;
        write_row(&mut self.out, cells.iter().copied())
    }
}

/// Keeps the kind of a failure, so that a closed pipe is still known as one.
pub(in crate::align) fn write_row<'c>(
    out: &mut csv::Writer<impl Write>,
    cells: impl Iterator<Item = &'c str>,
) -> io::Result<()> {
    out.write_record(cells.map(|cell| guard(cell).into_owned())).map_err(|error| {
        match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        }
    })
}

pub(super) struct Columns([Option<usize>; 6]);

impl Columns {
    pub fn find(header: &Row) -> Option<Self> {
        let columns = ["entity", "target", "decision", "score", "evidence", DATE]
            .map(|name| header.column(&[name]));
        columns[..3].iter().all(Option::is_some).then_some(Self(columns))
    }

    pub fn read(&self, row: &Row) -> Result<Said, String> {
        let [entity, target, decision, score, evidence, date] =
            self.0.map(|column| row.cell(column));
        let ruling = |verdict| Ruling {
            entity: entity.to_owned(),
            target: target.to_owned(),
            verdict,
            score: number(score),
            evidence: evidence.to_owned(),
            at: moment(date),
        };
        Ok(match decision.to_lowercase().as_str() {
            "" | "review" => Said::UnderReview(ruling(Verdict::Reject)),
            "accept" | "accepted" => Said::Ruling(ruling(Verdict::Accept)),
            "reject" | "rejected" => Said::Ruling(ruling(Verdict::Reject)),
            "none" | "none of these" => Said::NoneOfThese(ruling(Verdict::Reject)),
            "undo" => Said::Ruling(ruling(Verdict::Undo)),
            _ => {
                return Err(format!(
                    "the decision is {decision:?}; write accept, reject, none, review or undo"
                ));
            }
        })
    }
}

pub(super) fn number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// A date that a spreadsheet has rewritten in its own way is not guessed at.
pub(super) fn moment(cell: &str) -> Option<Timestamp> {
    cell.parse().or_else(|_| format!("{cell}T00:00:00Z").parse()).ok()
}
