//! Decides, for each thing that an import reads, whether it becomes a record's next version.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::absence::Census;
use super::candidate::{Candidate, Examined, Examiner};
use super::deletions::{self, Deletions};
use super::guard::{self, Doubt, Guard};
use super::journal::{Current, Incoming, Journal};
use super::options::ImportOptions;
use super::renumbering;
use crate::frad::{Description, Finding, RecordId, RecordKey, RecordKind, Rule};
use crate::mapping::{Arrival, Delivery, Origin, Parcel};
use crate::marc::Header;
use crate::rdf::Address;
use crate::store::directory::schema::{execute, value};
use crate::store::erasing::bars::Heir;
use crate::store::rows::entry::{self, EntityId, Entry, State};
use crate::store::rows::items::Item;
use crate::store::rows::key::Key;
use crate::store::rows::rank::{FUTURE, Horizon, Rank};
use crate::store::rows::versions::Outcome;
use crate::store::{Error, Phase, Problem, Result, Summary};

/// An erased entity under a new number.
pub(super) type Returned = (Address, Description, Heir);

/// Where and how a record came.
struct Context {
    origin: Origin,
    /// Its file's place among the files.
    file: u32,
    header: Option<Box<Header>>,
    repairs: Vec<String>,
}

pub(super) struct Batch<'a> {
    journal: Journal<'a>,
    options: &'a ImportOptions,
    examiner: &'a Examiner<'a>,
    horizon: Horizon,
    /// The file being read, and how many have been begun.
    file: (Arc<str>, u32),
    census: Census,
    deletions: Deletions,
    guard: Guard,
    /// Records that wait to see whether the import brings a namesake of somebody erased, with any
    /// later versions of theirs.
    held: Vec<(Examined, Context)>,
    held_addresses: FxHashSet<Address>,
    returned: Vec<Returned>,
    repeated: FxHashSet<EntityId>,
    accepted: FxHashSet<EntityId>,
    warned: FxHashSet<EntityId>,
    renumbered: u64,
}

impl<'a> Batch<'a> {
    pub(super) fn new(
        journal: Journal<'a>,
        options: &'a ImportOptions,
        examiner: &'a Examiner<'a>,
    ) -> Self {
        Self {
            horizon: Horizon::at(journal.writer.now),
            journal,
            options,
            examiner,
            file: ("".into(), 0),
            census: Census::default(),
            deletions: Deletions::default(),
            guard: Guard::default(),
            held: Vec::new(),
            held_addresses: FxHashSet::default(),
            returned: Vec::new(),
            repeated: FxHashSet::default(),
            accepted: FxHashSet::default(),
            warned: FxHashSet::default(),
            renumbered: 0,
        }
    }

    pub(super) fn receive(&mut self, parcel: Parcel<Result<Examined>>) -> Result<()> {
        let (Parcel::Arrival(Arrival { origin, .. }, _) | Parcel::Pages(origin, _)) = &parcel;
        if !Arc::ptr_eq(&origin.file, &self.file.0) {
            self.file = (origin.file.clone(), self.file.1 + 1);
            execute(self.journal.db, "DELETE FROM unreadable WHERE file = ?", [&*origin.file])?;
        }
        match parcel {
            Parcel::Arrival(arrival, header) => self.arrive(arrival, header),
            Parcel::Pages(origin, pages) => {
                for remark in pages.iter().flat_map(|page| &page.remarks) {
                    self.journal.observer.note(&format!("{origin}: the server remarks: {remark}"));
                }
                self.census.pages.extend(pages);
                Ok(())
            }
        }
    }

    fn arrive(
        &mut self,
        arrival: Arrival<Result<Examined>>,
        header: Option<Box<Header>>,
    ) -> Result<()> {
        let (Arrival { origin, delivery, repairs }, observer) = (arrival, self.journal.observer);
        self.journal.summary.read += u64::from(origin.position.is_some());
        observer.progress(Phase::Reading, self.journal.summary.read, None);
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
                self.deletions.add(
                    origin,
                    identifier,
                    self.horizon.datestamp(datestamp.as_deref()),
                );
            }
            Delivery::Broken(error) => {
                self.census.has_gaps |= error.fatal;
                self.unreadable(origin, error.id.clone(), error.to_string())?;
            }
            Delivery::Foreign { number } => {
                self.unreadable(origin, number, Delivery::<()>::FOREIGN.into())?
            }
            Delivery::Refused(cause) => {
                self.journal.summary.refused_files += 1;
                self.census.has_gaps = true;
                observer.rejection(&Problem { origin, number: None, cause });
            }
            Delivery::Skipped(cause) => observer.skipped(&Problem { origin, number: None, cause }),
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<(Summary, Vec<Returned>)> {
        self.release_held()?;
        let Self {
            mut journal,
            options,
            census,
            deletions,
            mut repeated,
            accepted,
            mut warned,
            ..
        } = self;
        let (observer, has_deletions) = (journal.observer, !deletions.is_empty());
        if !options.force {
            self.guard.verdict()?;
        }
        repeated
            .extend(deletions.apply(&mut journal)?.into_iter().filter(|id| accepted.contains(id)));
        let problems = journal.summary.problems();
        if options.strict && problems > 0 {
            return Err(Error::Strict(problems));
        }
        let nothing_understood =
            census.present.is_empty() && journal.summary.erased == 0 && !has_deletions;
        if nothing_understood && (problems > 0 || (options.full && census.pages.is_empty())) {
            return Err(Error::NothingRead);
        }
        repeated.into_iter().try_for_each(|id| journal.forget_retraced(id))?;
        if options.full {
            census.retire_absent(&mut journal, self.file.0, options.force)?;
        }
        if self.renumbered > 0 {
            let when =
                if options.full { "" } else { " once their records are retired, as by --full" };
            observer.note(&format!(
                "{} old number(s) in 035 lead to the new ones{when}",
                self.renumbered
            ));
        }
        let files = options.intake.paths.iter().map(|path| path.display().to_string()).collect();
        let mut summary = journal.close(files, |entry, finding| {
            if accepted.contains(&entry.id) {
                warned.insert(entry.id);
                observer.warning(&entry.address, &finding);
            }
        })?;
        summary.warned = warned.len() as u64;
        Ok((summary, self.returned))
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
                for key in held.barred {
                    let sql = "SELECT 1 FROM offers WHERE key = ?";
                    if own_headings.contains(&key)
                        || value::<i64>(self.journal.db, sql, [key])?.is_some()
                    {
                        lifted.push(key);
                    }
                }
                examined = self.examiner.examine(held.record, held.dialect, Some(&lifted))?;
            }
            self.settle(examined, context)?;
        }
        Ok(())
    }

    fn settle(&mut self, examined: Examined, context: Context) -> Result<()> {
        match examined {
            Examined::Candidate(candidate) => self.consider(*candidate, context),
            Examined::Unreadable { address, cause } => {
                let number = address.map(|address| address.key().id.to_string());
                self.unreadable(context.origin, number, cause)
            }
            Examined::Erased(address) => {
                self.leave_erased(&address, context, "it was erased, and stays so")
            }
            Examined::Held(_) => Err(Error::Damaged("a record was held twice".into())),
        }
    }

    fn leave_erased(&mut self, address: &Address, context: Context, cause: &str) -> Result<()> {
        self.census
            .present
            .extend(entry::id_of(self.journal.db, address)?.map(|id| (id, context.file)));
        self.journal.summary.erased += 1;
        self.journal.skip(context.origin, address, cause);
        Ok(())
    }

    fn consider(&mut self, mut candidate: Candidate, context: Context) -> Result<()> {
        let current = self.journal.current(&candidate.address)?;
        self.census.kinds.insert(candidate.address.kind());
        let met_in = self.census.present.insert(current.id, context.file);
        self.repeated.extend(met_in.map(|_| current.id));
        if let Some(heir) = candidate.heir.take()
            && (heir.is_named || (current.state == State::Recordless && !self.options.force))
        {
            return self.keep_out(&current, candidate, heir, context);
        }
        let is_changed = current.digest != Some(candidate.digest);
        let doubt =
            if is_changed { guard::examine(self.journal.db, &current, &candidate)? } else { None };
        // The guard counts numbers that earlier imports have published, each once.
        let counts = is_changed && current.state != State::Recordless && met_in.is_none();
        self.guard.changed += usize::from(counts);
        if let (Some(Doubt::Foreign(cause)), false) = (&doubt, self.options.force) {
            self.guard.foreign += usize::from(counts);
            candidate.violations = vec![cause.clone()];
            return self.reject(&current, &candidate, context.origin);
        }
        let header = context.header.as_deref();
        let published =
            deletions::rank_of(&self.journal, &current, header.map(|it| it.identifier.as_str()))?;
        let rank = Rank {
            stamp: self.horizon.stamp(candidate.stamp.take()),
            datestamp: self
                .horizon
                .datestamp(header.and_then(|header| header.datestamp.as_deref())),
            is_withdrawal: false,
        };
        if let Some(header) = header {
            let (identifier, datestamp) = (header.identifier.clone(), rank.datestamp.clone());
            let item = Item { identifier, datestamp, deleted: false, entity: Some(current.id) };
            self.deletions.meet(&self.journal, &context.origin, item)?;
        }
        if !candidate.violations.is_empty() {
            return self.reject(&current, &candidate, context.origin);
        }
        let is_future = rank.stamp.as_deref() == Some(FUTURE);
        if is_changed && rank.precedes(&published) && !(is_future && self.options.force) {
            return self.shelve(&current, &candidate, &rank, context.origin);
        }
        for private in &candidate.withheld {
            *self.journal.summary.withheld.entry(*private).or_default() += 1;
        }
        if candidate.publication.state == State::Live {
            self.renumbered += renumbering::by_035(&mut self.journal, current.id, &candidate)?;
        }
        if !is_changed {
            self.journal.summary.unchanged += 1;
            return Ok(());
        }
        let mut warn = |rule, field, message: String| {
            candidate.warnings.push(Finding::new(rule, field, message))
        };
        if is_future {
            warn(
                Rule::ConflictingDates,
                "005",
                "the stamp lies in the future, so any other outranks it".into(),
            );
        }
        let is_tie = rank.stamp == published.stamp && rank.datestamp == published.datestamp;
        if is_tie && met_in.is_some_and(|file| file != context.file) {
            let message = "another of the files has this number, and no stamp tells which is newer; the file named last stands";
            warn(Rule::RepeatedNumber, "001", message.into());
        }
        if let Some(Doubt::Stranger(stranger)) = doubt {
            warn(Rule::HeadingMismatch, "", stranger.message());
            self.guard.strangers.extend(counts.then_some(stranger));
        }
        let is_repeat = is_tie && met_in == Some(context.file);
        self.accept(&current, candidate, &rank, context, is_repeat)
    }

    fn accept(
        &mut self,
        current: &Current,
        candidate: Candidate,
        rank: &Rank,
        Context { origin, repairs, .. }: Context,
        is_repeat: bool,
    ) -> Result<()> {
        let (address, observer) = (&candidate.address, self.journal.observer);
        // Only what a later report could not work out again is stored.
        let repair = |repair| Finding::new(Rule::RepairedInput, "", repair);
        let mut findings: Vec<Finding> = repairs.into_iter().map(repair).collect();
        if is_repeat {
            let message =
                format!("{} has this number more than once; the last one stands", origin.file);
            findings.push(Finding::new(Rule::RepeatedNumber, "001", message));
        }
        for finding in findings.iter().chain(&candidate.warnings) {
            observer.warning(address, finding);
            self.warned.insert(current.id);
        }
        if guard::disown_alignments(self.journal.db, current, &candidate)? {
            observer.note(&format!("{address} is not who it was before its import was undone, and has lost those alignments"));
        } else if !current.is_new {
            self.journal.writer.relink(current.id);
        }
        if candidate.has_erased_heading && current.state == State::Recordless {
            observer.note(&format!("{address} has the heading of somebody who was erased; unless it is a namesake, erase it too"));
        }
        self.accepted.insert(current.id);
        let record = Some((&candidate.record, candidate.dialect));
        let incoming = Incoming {
            origin: &origin,
            record,
            findings: &findings,
            datestamp: rank.datestamp.as_deref(),
        };
        let marks = (rank.stamp.as_deref(), Some(candidate.digest));
        self.journal.publish(
            (address, current),
            (Outcome::Accepted, incoming),
            marks,
            candidate.publication,
        )
    }

    /// Nothing of a record that takes over an erased number is stored, not even as rejected.
    fn keep_out(
        &mut self,
        current: &Current,
        candidate: Candidate,
        heir: Heir,
        context: Context,
    ) -> Result<()> {
        let (address, old) = (candidate.address, heir.of.clone());
        if let (true, State::Recordless, Ok(description)) =
            (heir.is_named, current.state, candidate.dialect.describe(&candidate.record))
        {
            self.leave_erased(
                &address,
                context,
                &format!("it is {old}, which was erased, and stays so"),
            )?;
            self.returned.push((address, description, heir));
            return Ok(());
        }
        let otherwise = if heir.is_named { "" } else { "; if not, add --force" };
        let cause = format!(
            "it takes over the number of {old}, which was erased. If it is the same entity, run `nomina erase {address}`{otherwise}"
        );
        self.journal.summary.rejected += 1;
        let number = Some(address.key().id.to_string());
        self.journal.observer.rejection(&Problem { origin: context.origin, number, cause });
        Ok(())
    }

    fn shelve(
        &mut self,
        current: &Current,
        candidate: &Candidate,
        rank: &Rank,
        origin: Origin,
    ) -> Result<()> {
        let (record, datestamp) =
            (Some((&candidate.record, candidate.dialect)), rank.datestamp.as_deref());
        self.journal
            .shelve(current, Incoming { origin: &origin, record, findings: &[], datestamp })?;
        self.journal.summary.older += 1;
        let cause = match rank.stamp.as_deref() {
            Some(FUTURE) => {
                "its 005 lies in the future, so it does not replace the published version; mend it, or add --force"
            }
            _ => "a newer version is already published",
        };
        self.journal.skip(origin, &candidate.address, cause);
        Ok(())
    }

    fn reject(&mut self, current: &Current, candidate: &Candidate, origin: Origin) -> Result<()> {
        let reasons =
            candidate.violations.iter().map(|reason| Finding::new(Rule::Rejected, "", reason));
        let (record, findings) =
            (Some((&candidate.record, candidate.dialect)), &reasons.collect::<Vec<_>>());
        self.journal
            .reject(current, Incoming { origin: &origin, record, findings, datestamp: None })?;
        self.journal.summary.rejected += 1;
        let (number, cause) =
            (Some(candidate.address.key().id.to_string()), candidate.violations.join("; "));
        self.journal.observer.rejection(&Problem { origin, number, cause });
        Ok(())
    }

    fn unreadable(&mut self, origin: Origin, number: Option<String>, cause: String) -> Result<()> {
        let (db, mut known) = (self.journal.db, Vec::new());
        if let Some(id) = number.as_deref().and_then(RecordId::new) {
            for kind in [RecordKind::Authority, RecordKind::Bibliographic] {
                let key = RecordKey { kind, id: id.clone() };
                known.extend(Entry::at(db, &Address::new(self.journal.source, &key))?);
            }
        }
        self.census.has_gaps |= known.is_empty();
        self.census.present.extend(known.iter().map(|entry| (entry.id, self.file.1)));
        if known.iter().all(|entry| entry.state != State::Erased) {
            let row = (&*origin.file, origin.to_string(), &number, &cause, self.journal.number);
            execute(db, "INSERT INTO unreadable VALUES (?, ?, ?, ?, ?)", row)?;
        }
        self.journal.summary.rejected += 1;
        self.journal.observer.rejection(&Problem { origin, number, cause });
        Ok(())
    }
}
