//! Decides whether each record that an import reads becomes the next version under its number.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::absence::Census;
use super::candidate::Candidate;
use super::deletions::{self, Deletions};
use super::guard::{self, Doubt, Guard};
use super::journal::{Current, Incoming, Journal};
use super::options::{Harvest, ImportOptions, Job};
use super::renumbering;
use crate::frad::{Description, Finding, Rule};
use crate::mapping::Origin;
use crate::marc::Header;
use crate::rdf::Address;
use crate::store::erasing::bars::Heir;
use crate::store::rows::bookmarks::Bookmark;
use crate::store::rows::entry::{self, EntityId, State};
use crate::store::rows::items::Item;
use crate::store::rows::rank::{FUTURE, Horizon, Rank};
use crate::store::rows::versions::Outcome;
use crate::store::{Error, Problem, Result, Summary};

/// An erased entity under a new number.
pub(super) type Returned = (Address, Description, Heir);

/// Where and how a record came.
pub(super) struct Context {
    pub(super) origin: Origin,
    /// Its file's place among the files.
    pub(super) file: u32,
    pub(super) header: Option<Box<Header>>,
    pub(super) repairs: Vec<String>,
}

pub(super) struct Admission<'a> {
    pub(super) journal: Journal<'a>,
    pub(super) horizon: Horizon,
    pub(super) census: Census,
    pub(super) deletions: Deletions,
    options: &'a ImportOptions,
    harvest: Option<&'a Harvest>,
    guard: Guard,
    returned: Vec<Returned>,
    repeated: FxHashSet<EntityId>,
    accepted: FxHashSet<EntityId>,
    warned: FxHashSet<EntityId>,
    renumbered: u64,
}

impl<'a> Admission<'a> {
    pub(super) fn new(journal: Journal<'a>, Job { options, harvest }: Job<'a>) -> Self {
        Self {
            horizon: Horizon::at(journal.writer.now),
            journal,
            options,
            harvest,
            census: Census::default(),
            deletions: Deletions::default(),
            guard: Guard::default(),
            returned: Vec::new(),
            repeated: FxHashSet::default(),
            accepted: FxHashSet::default(),
            warned: FxHashSet::default(),
            renumbered: 0,
        }
    }

    pub(super) fn leave_erased(
        &mut self,
        address: &Address,
        context: Context,
        cause: &str,
    ) -> Result<()> {
        self.census
            .present
            .extend(entry::id_of(self.journal.db, address)?.map(|id| (id, context.file)));
        self.journal.summary.erased += 1;
        self.journal.skip(context.origin, address, cause);
        Ok(())
    }

    pub(super) fn consider(&mut self, mut candidate: Candidate, context: Context) -> Result<()> {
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
            // A rejected version outranks nothing.
            let datestamp = rank.datestamp.clone().filter(|_| candidate.violations.is_empty());
            let identifier = header.identifier.clone();
            let item = Item { identifier, datestamp, deleted: false, entity: Some(current.id) };
            self.deletions.meet(&self.journal, &context.origin, item)?;
        }
        if !candidate.violations.is_empty() {
            return self.reject(&current, &candidate, context.origin);
        }
        let is_future = rank.stamp.as_deref() == Some(FUTURE);
        // What a repository gives now is newer than a deletion that it gave with the same datestamp.
        let is_restored = self.harvest.is_some()
            && published.is_withdrawal
            && rank.datestamp.is_some()
            && rank.datestamp == published.datestamp;
        let is_let_through = is_restored || (is_future && self.options.force);
        if is_changed && rank.precedes(&published) && !is_let_through {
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
            let counts = counts && !stranger.is_namesake;
            self.guard.strangers.extend(counts.then_some((current.id, stranger)));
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

    pub(super) fn finish(self, last_file: Arc<str>) -> Result<(Summary, Vec<Returned>)> {
        let Self {
            mut journal,
            options,
            harvest,
            census,
            deletions,
            mut repeated,
            accepted,
            mut warned,
            mut guard,
            ..
        } = self;
        let (observer, has_deletions) = (journal.observer, !deletions.is_empty());
        repeated.extend(
            deletions.apply(&mut journal, harvest)?.into_iter().filter(|id| accepted.contains(id)),
        );
        let problems = journal.summary.problems();
        if options.strict && problems > 0 {
            return Err(Error::Strict(problems));
        }
        if harvest.is_some() && journal.summary.refused_files > 0 {
            let reason = "a saved page is gone, so nothing was imported; harvest again";
            return Err(Error::refusal(reason.into()));
        }
        let nothing_understood =
            census.present.is_empty() && journal.summary.erased == 0 && !has_deletions;
        // A harvest has to get past a broken record, even on a day with no other.
        if nothing_understood
            && harvest.is_none()
            && (problems > 0 || (options.full && census.pages.is_empty()))
        {
            return Err(Error::NothingRead);
        }
        for id in repeated {
            if journal.forget_retraced(id)? {
                guard.strangers.remove(&id);
            }
        }
        if !options.force {
            guard.verdict()?;
        }
        if options.full {
            let lack = census.lack(harvest, options.force);
            census.retire_absent(&mut journal, last_file, lack, options.force)?;
        }
        if self.renumbered > 0 {
            let when =
                if options.full { "" } else { " once their records are retired, as by --full" };
            observer.note(&format!(
                "{} old number(s) in 035 lead to the new ones{when}",
                self.renumbered
            ));
        }
        let mut files: Vec<String> =
            options.intake.paths.iter().map(|path| path.display().to_string()).collect();
        if let Some(harvest) = harvest {
            files.clone_from(&harvest.lists);
            Bookmark::add(journal.db, journal.number, &harvest.bookmarks)?;
        }
        let mut summary = journal.close(files, |entry, finding| {
            if accepted.contains(&entry.id) {
                warned.insert(entry.id);
                observer.warning(&entry.address, &finding);
            }
        })?;
        summary.warned = warned.len() as u64;
        Ok((summary, self.returned))
    }
}
