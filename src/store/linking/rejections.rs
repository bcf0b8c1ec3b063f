//! Alignments that were rejected, followed through merges.

use rusqlite::Connection;

use super::resolve::{Fate, Resolver};
use crate::rdf::{Address, Iris};
use crate::store::Result;
use crate::store::directory::schema::column;

/// Finds the pairs that merges have made both accepted and rejected, where the rejection holds.
pub(in crate::store) struct Rejections<'r, 'db> {
    pub(in crate::store) db: &'db Connection,
    pub(in crate::store) iris: &'db Iris,
    pub(in crate::store) resolver: &'r mut Resolver<'db>,
}

impl Rejections<'_, '_> {
    /// Whether an external thing was rejected for `survivor` or for a record merged into it.
    pub(in crate::store) fn cover(&mut self, survivor: &Address, thing: &str) -> Result<bool> {
        for rejecter in self.rejecters(thing)? {
            if self.survivor(&rejecter)?.as_ref() == Some(survivor) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The same for two of our own entities, each given as it was decided on and as it survives.
    pub(in crate::store) fn part(
        &mut self,
        ours: [&Address; 2],
        theirs: [&Address; 2],
    ) -> Result<bool> {
        let sql = "SELECT target FROM decisions JOIN entities ON entity = id WHERE address = ? AND verdict = 'reject'";
        for (near, [_, far]) in [(ours, theirs), (theirs, ours)] {
            for address in near {
                let rejected = column::<String>(self.db, sql, [address.as_str()])?;
                let mut others = self.rejecters(self.iris.entity(address).as_str())?;
                others.extend(rejected.iter().filter_map(|target| self.iris.address_of(target)));
                for other in others {
                    if self.survivor(&other)?.as_ref() == Some(far) {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    fn rejecters(&self, target: &str) -> Result<Vec<Address>> {
        let sql = "SELECT address FROM decisions JOIN entities ON entity = id WHERE target = ? AND verdict = 'reject'";
        Ok(column(self.db, sql, [target])?.into_iter().map(Address::from_stored).collect())
    }

    fn survivor(&mut self, address: &Address) -> Result<Option<Address>> {
        Ok(if let Fate::Live(survivor, _) = self.resolver.follow(address)? {
            Some(survivor)
        } else {
            None
        })
    }
}
