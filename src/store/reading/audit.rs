//! How a record's links and the alignment decisions stand, for reports.

use oxigraph::model::NamedNode;

use super::view::View;
use crate::frad::{Finding, Relationship, Rule};
use crate::rdf::Address;
use crate::store::directory::schema::moment;
use crate::store::linking::decisions::Decision;
use crate::store::linking::link::{Resolution, citations_of};
use crate::store::linking::resolve::Fate;
use crate::store::rows::entry::Entry;
use crate::store::{Error, Result};

/// A record's links as they stand, for the cataloguers' report.
pub struct LinkAudit {
    pub links: Vec<(Relationship, Resolution)>,
    pub warnings: Vec<Finding>,
}

impl View {
    /// Resolves a record's links again, keeping the reasons.
    pub fn audit_links(&self, address: &Address) -> Result<LinkAudit> {
        let mut audit = LinkAudit { links: Vec::new(), warnings: Vec::new() };
        let Some(entry) = Entry::at(self.db(), address)? else { return Ok(audit) };
        let citations = citations_of(self.db(), entry.id)?;
        let mut linker = self.linker();
        linker.triples(&entry, &citations)?;
        for link in citations.relationships {
            let resolution = linker.resolve(address, &link, &citations.notes)?;
            let is_optional = link.target.note(&citations.notes).is_some_and(|it| it.only_if_found);
            if !is_optional || resolution != Resolution::Dangling {
                audit.links.push((link, resolution));
            }
        }
        audit.warnings = std::mem::take(&mut linker.warnings);
        let named = entry.profile.iter().flat_map(|profile| &profile.successors).next();
        match (linker.resolver.follow(address)?, named) {
            (Fate::Gone { in_loop: true }, _) => {
                let message = "the record is merged in a loop, so its URI answers 410";
                audit.warnings.push(Finding::new(
                    Rule::MergeCycle,
                    named.map_or("", |named| &named.tag),
                    message,
                ));
            }
            (Fate::Gone { .. } | Fate::Awaited(_), Some(named)) => {
                let message = "no live record replaces this one, although it names a successor";
                audit.warnings.push(Finding::new(Rule::DanglingLink, &named.tag, message));
            }
            _ => {}
        }
        Ok(audit)
    }

    /// Visits every decision, under the record that it was made for, which may since have been merged.
    pub fn each_decision<E: From<Error>>(
        &self,
        visit: impl FnMut(Decision) -> Result<(), E>,
    ) -> Result<(), E> {
        let sql = "SELECT address, target, verdict, score, evidence, at FROM decisions JOIN entities ON entity = id
                   ORDER BY entity, target";
        let read = |row: &rusqlite::Row<'_>| {
            Ok(Decision {
                entity: Address::from_stored(row.get(0)?),
                target: NamedNode::new_unchecked(row.get::<_, String>(1)?),
                verdict: row
                    .get::<_, String>(2)?
                    .parse()
                    .map_err(|_| Error::Damaged("a verdict".into()))?,
                score: row.get(3)?,
                evidence: row.get(4)?,
                at: moment(row.get(5)?),
            })
        };
        self.scan(sql, read, visit)
    }
}
