//! Whose file a record is from, and the numbers that it had in others.

use super::Dialect;
use crate::frad::{Description, RecordId, Validity};
use crate::marc::Record;

/// What a record says of the file that numbers it.
pub(crate) struct Provenance {
    is_marc21: bool,
    /// MARC 21's 003: the agency whose number 001 is.
    pub(crate) keeper: Option<String>,
    /// Systems that renumber copied records often leave 003 as it was.
    keeper_is_disproved: bool,
    cataloguers: Vec<String>,
}

/// A number from 035.
#[derive(Clone, Debug)]
pub(crate) struct FormerNumber {
    pub(crate) agency: Option<String>,
    pub(crate) id: RecordId,
}

impl Provenance {
    pub(crate) fn of(record: &Record, dialect: Dialect, description: &Description) -> Self {
        let (is_marc21, entity) = (dialect == Dialect::Marc21, &description.entity);
        let keeper = record.control("003").filter(|_| is_marc21).and_then(agency);
        let keeper_is_disproved = entity.identifiers.iter().any(|number| {
            (number.field.as_str(), number.validity) == ("035", Validity::Current)
                && number.scheme.as_deref().and_then(agency) == keeper
                && RecordId::new(&number.value).as_ref() != Some(&description.key.id)
        });
        let cataloguers = entity.created_by.iter().chain(&entity.modified_by);
        let cataloguers = cataloguers.filter_map(|code| agency(code)).collect();
        Self { is_marc21, keeper, keeper_is_disproved, cataloguers }
    }

    /// Whether both records say whose they are, and disagree.
    pub(crate) fn differs_from(&self, other: &Self) -> bool {
        if let (Some(ours), Some(theirs)) = (&self.keeper, &other.keeper) {
            return ours != theirs;
        }
        let both_say = !self.cataloguers.is_empty() && !other.cataloguers.is_empty();
        self.is_marc21 != other.is_marc21
            || (both_say && self.cataloguers.iter().all(|ours| !other.cataloguers.contains(ours)))
    }

    /// The agency under which others can cite this record's number.
    pub(crate) fn numberer(&self) -> Option<&str> {
        self.keeper.as_deref().filter(|_| !self.keeper_is_disproved)
    }
}

/// The numbers in 035 that the mapping has not taken for cancelled ones of the record's own file.
pub(crate) fn former_numbers(description: &Description) -> Vec<FormerNumber> {
    let numbers = description.entity.identifiers.iter().filter(|number| number.field == "035");
    let former = numbers.filter_map(|number| {
        let id = super::record_number::record_id(&number.value)
            .filter(|id| *id != description.key.id)?;
        Some(FormerNumber { agency: number.scheme.as_deref().and_then(agency), id })
    });
    former.collect()
}

fn agency(code: &str) -> Option<String> {
    Some(code.trim().to_lowercase()).filter(|code| !code.is_empty())
}
