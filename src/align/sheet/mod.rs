//! Tables, in and out: targets, proposals and decisions.

mod justification;
mod line_ends;
mod review;
mod sssom;
mod table;
mod targets;

use jiff::Timestamp;

pub(super) use self::review::write_row;
pub use self::review::{SheetStyle, SheetWriter};
pub(super) use self::sssom::{Prefixes, SssomWriter};
pub(crate) use self::table::{Legacy, Row, Table};
pub use self::targets::TableOptions;
pub(super) use self::targets::Targets;
use super::{Input, Result};
use crate::store::Verdict;

/// A decision as a table words it, not yet checked against the data directory.
#[derive(Clone, Debug)]
pub(super) struct Ruling {
    pub entity: String,
    pub target: String,
    pub verdict: Verdict,
    pub score: Option<f64>,
    pub evidence: String,
    pub at: Option<Timestamp>,
}

/// What a row says.
pub(super) enum Said {
    Ruling(Ruling),
    /// This row's target is wrong, and so are the entity's others that are still under review.
    NoneOfThese(Ruling),
    /// Nothing yet. The ruling is its rejection, should another row say "none of these".
    UnderReview(Ruling),
    Nothing,
}

/// A review table or an SSSOM file, told apart by its header.
pub(super) struct Rulings {
    pub table: Table,
    review: Option<review::Columns>,
    sssom: Option<sssom::Columns>,
}

impl Rulings {
    pub fn open(input: Input) -> Result<Self> {
        let is_header = |row: &Row| {
            review::Columns::find(row).is_some() || sssom::Columns::find(row, &[]).is_some()
        };
        let expected = "the columns entity, target and decision, or SSSOM's subject_id, predicate_id and object_id";
        let table = Table::open(input, Legacy::Guess, is_header, expected)?;
        let (review, sssom) = (
            review::Columns::find(&table.header),
            sssom::Columns::find(&table.header, &table.preamble),
        );
        Ok(Self { table, review, sssom })
    }

    pub fn read(&self, row: &Row) -> Result<Said> {
        self.table.check_width(row)?;
        match &self.review {
            Some(columns) => columns.read(row).map_err(|problem| self.table.fault(row, problem)),
            None => Ok(self
                .sssom
                .as_ref()
                .and_then(|columns| columns.read(row))
                .map_or(Said::Nothing, Said::Ruling)),
        }
    }
}
