//! Entities rather than records: parallel records are read and counted as one.

use super::view::{Counts, View};
use crate::frad::EntityClass;
use crate::rdf::Address;
use crate::store::directory::schema::{column, value};
use crate::store::linking::parallels::precedence;
use crate::store::{Error, Result};

impl Counts {
    /// Corporate bodies include meetings, as in search and SPARQL.
    pub fn of_class(&self, class: EntityClass) -> u64 {
        let is_within = |other: EntityClass| {
            other == class || class == EntityClass::CorporateBody && other.is_body()
        };
        self.live.iter().filter(|(other, _)| is_within(**other)).map(|(_, count)| count).sum()
    }

    /// All but the explanatory entries, which describe no entity.
    pub fn entities(&self) -> u64 {
        self.total_live() - self.of_class(EntityClass::Explanation)
    }
}

impl View {
    /// The record that stands for this one and its parallel records. Most stand for themselves.
    pub fn main_record(&self, address: &Address) -> Result<Address> {
        let sql = "SELECT main.address FROM entities member
                   JOIN links ON owner = member.id AND contributor < 0
                   JOIN entities main ON main.id = -contributor WHERE member.address = ?";
        let main = value(self.db(), sql, [address.as_str()])?;
        Ok(main.map_or_else(|| address.clone(), Address::from_stored))
    }

    /// All the records of one entity, this one included, with the main record first.
    pub fn parallel_records(&self, address: &Address) -> Result<Vec<Address>> {
        let main = self.main_record(address)?;
        let sql = "SELECT member.address FROM entities main JOIN links ON contributor = -main.id
                   JOIN entities member ON member.id = owner WHERE main.address = ?";
        let others = column(self.db(), sql, [main.as_str()])?;
        let mut group: Vec<_> = others.into_iter().map(Address::from_stored).collect();
        group.push(main);
        group.sort_by(|one, other| precedence(one).cmp(&precedence(other)));
        Ok(group)
    }

    /// Each record that another stands for, and that other.
    pub(crate) fn main_records(&self) -> Result<Vec<[Address; 2]>> {
        let sql = "SELECT member.address, main.address FROM links INDEXED BY links_by_contributor
                   JOIN entities member ON member.id = owner
                   JOIN entities main ON main.id = -contributor WHERE contributor < 0";
        let read =
            |row: &rusqlite::Row<'_>| Ok([row.get(0)?, row.get(1)?].map(Address::from_stored));
        self.db().prepare(sql)?.query_and_then([], read)?.collect()
    }

    /// Turns [`View::counts`] into counts of entities: parallel records count once, in the class of
    /// their main record.
    pub(crate) fn without_parallels(&self, mut counts: Counts) -> Result<Counts> {
        let sql = "SELECT class FROM links INDEXED BY links_by_contributor
                   JOIN entities ON id = owner WHERE contributor < 0";
        let read = |row: &rusqlite::Row<'_>| Ok(row.get::<_, String>(0)?.parse().ok());
        self.scan(sql, read, |class: Option<EntityClass>| {
            if let Some(count) = class.and_then(|class| counts.live.get_mut(&class)) {
                *count = count.saturating_sub(1);
            }
            Ok::<_, Error>(())
        })?;
        counts.live.retain(|_, count| *count > 0);
        Ok(counts)
    }
}
