//! Sorts out all that an import reads: records, deletions, pages and failures.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::admission::{Admission, Context, Returned};
use super::candidate::{Examined, Examiner};
use crate::frad::{RecordId, RecordKey, RecordKind};
use crate::mapping::{Arrival, Delivery, Origin, Parcel};
use crate::marc::Header;
use crate::rdf::Address;
use crate::store::directory::schema::{execute, value};
use crate::store::rows::entry::{Entry, State};
use crate::store::rows::key::Key;
use crate::store::{Error, Phase, Problem, Result, Summary};

const LINK_LEFT_OUT: &str = "it cites the heading of somebody who was erased, and that is left out. \
    If it means a namesake, import it again once the namesake has a record";

pub(super) struct Batch<'a> {
    admission: Admission<'a>,
    examiner: &'a Examiner<'a>,
    /// The file being read, and how many have been begun.
    file: (Arc<str>, u32),
    /// Records that wait to see whether the import brings a namesake of somebody erased, with any
    /// later versions of theirs.
    held: Vec<(Examined, Context)>,
    held_addresses: FxHashSet<Address>,
}

impl<'a> Batch<'a> {
    pub(super) fn new(admission: Admission<'a>, examiner: &'a Examiner<'a>) -> Self {
        let (held, held_addresses) = (Vec::new(), FxHashSet::default());
        Self { admission, examiner, file: ("".into(), 0), held, held_addresses }
    }

    pub(super) fn receive(&mut self, parcel: Parcel<Result<Examined>>) -> Result<()> {
        let (Parcel::Arrival(Arrival { origin, .. }, _) | Parcel::Pages(origin, _)) = &parcel;
        if !Arc::ptr_eq(&origin.file, &self.file.0) {
            self.file = (origin.file.clone(), self.file.1 + 1);
            execute(
                self.admission.journal.db,
                "DELETE FROM unreadable WHERE file = ?",
                [&*origin.file],
            )?;
        }
        match parcel {
            Parcel::Arrival(arrival, header) => self.arrive(arrival, header),
            Parcel::Pages(origin, pages) => {
                for remark in pages.iter().flat_map(|page| &page.remarks) {
                    self.admission
                        .journal
                        .observer
                        .note(&format!("{origin}: the server remarks: {remark}"));
                }
                self.admission.census.pages.extend(pages);
                Ok(())
            }
        }
    }

    fn arrive(
        &mut self,
        arrival: Arrival<Result<Examined>>,
        header: Option<Box<Header>>,
    ) -> Result<()> {
        let (Arrival { origin, delivery, repairs }, observer) =
            (arrival, self.admission.journal.observer);
        self.admission.journal.summary.read += u64::from(origin.position.is_some());
        observer.progress(Phase::Reading, self.admission.journal.summary.read, None);
        match delivery {
            Delivery::Record(examined) => {
                let (examined, context) =
                    (examined?, Context { origin, file: self.file.1, header, repairs });
                let waits = match &examined {
                    Examined::Held(held) => {
                        self.held_addresses.insert(held.address.clone());
                        true
                    }
                    Examined::Candidate(candidate) => {
                        self.held_addresses.contains(&candidate.address)
                    }
                    _ => false,
                };
                if !waits {
                    return self.settle(examined, context);
                }
                self.held.push((examined, context));
            }
            Delivery::Deleted { identifier, datestamp } => {
                self.admission.deletions.add(
                    origin,
                    identifier,
                    self.admission.horizon.datestamp(datestamp.as_deref()),
                );
            }
            Delivery::Broken(error) => {
                self.admission.census.has_gaps |= error.fatal;
                self.unreadable(origin, error.id.clone(), error.to_string())?;
            }
            Delivery::Foreign { number } => {
                self.unreadable(origin, number, Delivery::<()>::FOREIGN.into())?
            }
            Delivery::Refused(cause) => {
                self.admission.journal.summary.refused_files += 1;
                self.admission.census.has_gaps = true;
                observer.rejection(&Problem { origin, number: None, cause });
            }
            Delivery::Skipped(cause) => observer.skipped(&Problem { origin, number: None, cause }),
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<(Summary, Vec<Returned>)> {
        self.release_held()?;
        self.admission.finish(self.file.0)
    }

    fn release_held(&mut self) -> Result<()> {
        let held = std::mem::take(&mut self.held);
        let own_headings = held.iter().flat_map(|(examined, _)| match examined {
            Examined::Held(held) => held.own_headings.as_slice(),
            _ => &[],
        });
        let own_headings: FxHashSet<Key> = own_headings.copied().collect();
        for (mut examined, context) in held {
            if let Examined::Held(held) = examined {
                let mut lifted = Vec::new();
                for &key in &held.barred {
                    let sql = "SELECT 1 FROM offers WHERE key = ?";
                    if own_headings.contains(&key)
                        || value::<i64>(self.admission.journal.db, sql, [key])?.is_some()
                    {
                        lifted.push(key);
                    }
                }
                if lifted.len() < held.barred.len() {
                    self.admission.journal.skip(
                        context.origin.clone(),
                        &held.address,
                        LINK_LEFT_OUT,
                    );
                }
                examined = self.examiner.examine(held.record, held.dialect, Some(&lifted))?;
            }
            self.settle(examined, context)?;
        }
        Ok(())
    }

    fn settle(&mut self, examined: Examined, context: Context) -> Result<()> {
        match examined {
            Examined::Candidate(candidate) => self.admission.consider(*candidate, context),
            Examined::Unreadable { address, cause } => {
                let number = address.map(|address| address.key().id.to_string());
                self.unreadable(context.origin, number, cause)
            }
            Examined::Erased(address) => {
                self.admission.leave_erased(&address, context, "it was erased, and stays so")
            }
            Examined::Held(_) => Err(Error::Damaged("a record was held twice".into())),
        }
    }

    fn unreadable(&mut self, origin: Origin, number: Option<String>, cause: String) -> Result<()> {
        let (db, mut known) = (self.admission.journal.db, Vec::new());
        if let Some(id) = number.as_deref().and_then(RecordId::new) {
            for kind in [RecordKind::Authority, RecordKind::Bibliographic] {
                let key = RecordKey { kind, id: id.clone() };
                known.extend(Entry::at(db, &Address::new(self.admission.journal.source, &key))?);
            }
        }
        self.admission.census.has_gaps |= known.is_empty();
        self.admission.census.present.extend(known.iter().map(|entry| (entry.id, self.file.1)));
        if known.iter().all(|entry| entry.state != State::Erased) {
            let row =
                (&*origin.file, origin.to_string(), &number, &cause, self.admission.journal.number);
            execute(db, "INSERT INTO unreadable VALUES (?, ?, ?, ?, ?)", row)?;
        }
        self.admission.journal.summary.rejected += 1;
        self.admission.journal.observer.rejection(&Problem { origin, number, cause });
        Ok(())
    }
}
