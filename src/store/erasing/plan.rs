//! Works out all that an erasure will do, and changes nothing.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::Connection;
use rustc_hash::FxHashSet;

use super::bars::{Bars, ErasureId};
use super::elsewhere::{self, Remnant};
use super::forms::{Name, is_among, keys_of};
use super::lookout::{Lookout, Seen};
use super::scrub::{Scrubbed, scrub};
use super::subject::{Identity, Subject, link_of_stub};
use super::sweep::{Hit, Sweep};
use crate::frad::{Description, Entity, HeadingKey, Reference, Relationship};
use crate::marc::{Field, Record};
use crate::rdf::Address;
use crate::store::directory::schema::column;
use crate::store::linking::link::{Linker, Resolution};
use crate::store::linking::resolve::{Fates, Found, Resolver};
use crate::store::rows::entry::{self, EntityId};
use crate::store::rows::key::{Cited, Key};
use crate::store::rows::likeness::{Likeness, Resemblance};
use crate::store::{Directory, Error, Observer, Result};

/// What an erasure did.
#[derive(Debug, Default)]
pub struct Erasure {
    /// The record, its merged duplicates and parallel records, and works headed by its name.
    pub erased: BTreeSet<Address>,
    /// Records that cited it, and have lost those fields in every version.
    pub scrubbed: BTreeSet<Address>,
    /// Records whose text has the same name without a link. They may mean a namesake.
    pub mentioning: BTreeSet<Address>,
}

/// The fields of one record that go and come, as line text, in any of its versions.
#[derive(Debug, Default)]
pub(crate) struct Edits {
    pub(crate) removed: BTreeSet<String>,
    pub(crate) added: BTreeSet<String>,
}

#[derive(Default)]
pub(crate) struct Plan {
    pub(crate) erasure: Erasure,
    /// Each record and stub that goes, with its heading.
    pub(crate) labels: BTreeMap<String, String>,
    pub(crate) edits: BTreeMap<Address, Edits>,
    /// For each record of [`Erasure::mentioning`], the texts that may be the name.
    pub(crate) mentions: BTreeMap<Address, BTreeSet<String>>,
    /// What else is left for the operator to judge.
    pub(crate) remnants: BTreeSet<Remnant>,
    pub(super) id: ErasureId,
    pub(super) bars: Bars,
    /// Each version that changes with its entity, and its new text unless it goes.
    pub(super) rewrites: Vec<(EntityId, i64, Option<Record>)>,
    /// The rows of `unreadable` that are the erased records' own.
    pub(super) unreadable: Vec<i64>,
}

pub(super) struct Planner<'a> {
    db: &'a Connection,
    directory: &'a Directory,
    fates: Fates,
    pub(super) identity: Identity,
    plan: Plan,
}

impl<'a> Planner<'a> {
    pub(super) fn new(db: &'a Connection, directory: &'a Directory, id: ErasureId) -> Self {
        let plan = Plan { id, ..Plan::default() };
        Self { db, directory, fates: Fates::default(), identity: Identity::default(), plan }
    }

    /// `false` for a stub that no version of the citing record has.
    pub(super) fn add(&mut self, subject: &Subject) -> Result<bool> {
        let (citing, fragment) = match subject {
            Subject::Record(address) => {
                return self.identity.add_record(self.db, address).map(|()| true);
            }
            Subject::Stub(citing, fragment) => (citing, fragment),
        };
        let Some((link, entity)) = link_of_stub(self.db, self.directory.iris(), citing, fragment)?
        else {
            return Ok(false);
        };
        if let Resolution::Live(address, _) | Resolution::Awaited(address) =
            self.resolve(citing, &link, &entity)?
        {
            return Err(Error::refusal(format!(
                "{subject} is no stub any more, since its link leads to {address}; name that record to erase it"
            )));
        }
        self.identity.add_stub(subject, citing, &link.target);
        Ok(true)
    }

    /// Looks at every stored version, and at all else that the directory holds.
    pub(super) fn plan(mut self, observer: &dyn Observer) -> Result<Plan> {
        let lookout = Lookout::new(&self.identity.names);
        self.settle(&lookout, |sweep, db| sweep.everywhere(db, observer))?;
        let erased = &self.plan.erasure.erased;
        self.plan.unreadable = elsewhere::own_unreadable(self.db, erased, &lookout)?;
        let found =
            elsewhere::remnants(self.db, self.directory, erased, &self.plan.unreadable, &lookout)?;
        self.plan.remnants.extend(found);
        Ok(self.plan)
    }

    /// Looks only at the records that link to the subjects.
    pub(super) fn plan_for_links(mut self) -> Result<Plan> {
        self.settle(&Lookout::default(), |sweep, db| sweep.among_linked(db))?;
        Ok(self.plan)
    }

    /// A work that is headed by the name goes too, and then the links to it, so this takes rounds.
    fn settle(
        &mut self,
        lookout: &Lookout,
        find: impl Fn(&Sweep, &Connection) -> Result<Vec<Hit>>,
    ) -> Result<()> {
        self.plan.bars.add(self.plan.id, keys_of(&self.identity.names));
        loop {
            let linked = self.bar_identity()?;
            let hits = find(&Sweep { bars: &self.plan.bars, lookout, linked }, self.db)?;
            hits.iter().try_for_each(|hit| self.judge_links(hit))?;
            let scrubbed: Vec<Scrubbed> = hits.iter().map(|hit| self.scrub(hit)).collect();
            let mut any = false;
            for (hit, scrubbed) in hits.iter().zip(&scrubbed) {
                if hit.is_current && matches!(scrubbed, Scrubbed::Consumed) {
                    self.identity.add_record(self.db, &hit.address)?;
                    any = true;
                }
            }
            if !any {
                self.record(hits.into_iter().zip(scrubbed), lookout);
                return Ok(());
            }
        }
    }

    /// Returns the records whose links lead to or through those that go.
    fn bar_identity(&mut self) -> Result<FxHashSet<EntityId>> {
        let Identity { kin, headings, keys, .. } = &mut self.identity;
        self.plan.bars.add(self.plan.id, keys.drain(..));
        let mut resolver = Resolver::new(self.db, &self.fates);
        for heading in headings.iter() {
            if resolver
                .offering(*heading)?
                .iter()
                .all(|bearer| kin.sure.contains_key(&bearer.address))
            {
                self.plan.bars.add(self.plan.id, [*heading]);
            }
        }
        let mut linked = FxHashSet::default();
        for address in kin.sure.keys() {
            let sql = "SELECT contributor FROM links WHERE owner = ? AND contributor > 0
                       UNION SELECT entity FROM needs WHERE key = ?";
            linked.extend(column::<EntityId>(
                self.db,
                sql,
                (entry::id_of(self.db, address)?, Key::record(address)),
            )?);
        }
        Ok(linked)
    }

    /// Notes whom each link means while the records that tell are still there.
    fn judge_links(&mut self, hit: &Hit) -> Result<()> {
        let Some(Description { entity, .. }) = &hit.description else { return Ok(()) };
        for link in &entity.relationships {
            let resolution = self.resolve(&hit.address, link, entity)?;
            let Some(found) = self.judge(&hit.address, &link.target, resolution)? else { continue };
            self.plan.bars.add(self.plan.id, [Key::citation(found, &hit.address, &link.target)]);
        }
        Ok(())
    }

    fn judge(
        &self,
        citing: &Address,
        reference: &Reference,
        resolution: Resolution,
    ) -> Result<Option<Cited>> {
        let erased = &self.identity.kin.sure;
        let cited = reference.number.as_ref().map(|number| citing.beside(reference.kind, number));
        let bearer = cited.and_then(|cited| erased.get(&cited));
        let has_number = bearer.is_some();
        let has_heading = reference.headings.iter().any(|heading| {
            let heading = HeadingKey::new(reference.class, &heading.value);
            self.identity.headings.contains(&Key::heading(citing.source(), &heading))
        });
        Ok(match resolution {
            _ if has_number && self.names_another(citing, reference, bearer)? => Some(Cited::Other),
            Resolution::Live(to, _) | Resolution::Awaited(to) if erased.contains_key(&to) => {
                Some(Cited::Erased).filter(|_| !has_number)
            }
            // An order to relink, or a researcher code, gives it to another record.
            Resolution::Live(to, _) if !self.identity.kin.doubtful.contains(&to) => {
                let is_named = || {
                    let names: Vec<Name> = Name::cited_in(reference).collect();
                    has_heading || is_among(&names, &|key| self.plan.bars.has(self.plan.id, key))
                };
                let could_mislead = has_number || (reference.number.is_none() && is_named());
                could_mislead.then_some(Cited::Other)
            }
            Resolution::Ambiguous(_) if has_heading && !has_number && !erased.is_empty() => {
                Some(Cited::Either)
            }
            _ => None,
        })
    }

    /// Whether the heading beside an erased number shows the number to be mistyped.
    fn names_another(
        &self,
        citing: &Address,
        reference: &Reference,
        bearer: Option<&Likeness>,
    ) -> Result<bool> {
        let cited = Likeness::cited(reference);
        let mut may_be_earlier_name = false;
        for erased in bearer.into_iter().chain(self.identity.kin.sure.values()) {
            match erased.compare(&cited) {
                Resemblance::Same | Resemblance::Namesake => return Ok(false),
                Resemblance::Unlike => may_be_earlier_name |= erased.ends_alike(&cited),
                Resemblance::Contradicted => {}
            }
        }
        let named = Resolver::new(self.db, &self.fates).by_heading(citing, reference)?;
        Ok(!may_be_earlier_name || !matches!(named, Found::Nobody))
    }

    fn resolve(&self, citing: &Address, link: &Relationship, of: &Entity) -> Result<Resolution> {
        let notes = &of.attributes.particulars().links;
        Linker::new(self.db, self.directory.iris(), &self.fates).resolve(citing, link, notes)
    }

    fn scrub(&self, hit: &Hit) -> Scrubbed {
        match (&hit.version.source.record, &hit.description) {
            (Some((record, dialect)), Some(description)) => {
                scrub(&self.plan.bars, &[], &hit.address, (record, *dialect, description))
            }
            _ => Scrubbed::Untouched,
        }
    }

    fn record(&mut self, outcomes: impl Iterator<Item = (Hit, Scrubbed)>, lookout: &Lookout) {
        let (plan, mut seen) = (&mut self.plan, Seen::default());
        let Identity { kin, erased_before, .. } = &self.identity;
        plan.erasure.erased = kin.sure.keys().chain(erased_before).cloned().collect();
        plan.labels = std::mem::take(&mut self.identity.labels);
        for (Hit { entity, address, version, description, .. }, scrubbed) in outcomes {
            let Some((before, _)) = version.source.record else { continue };
            let is_changed = !matches!(scrubbed, Scrubbed::Untouched);
            let after = match scrubbed {
                Scrubbed::Untouched => Some(before.clone()),
                Scrubbed::Changed(changed) => Some(changed.0),
                Scrubbed::Consumed => None,
            };
            let mut texts = Vec::new();
            if let Some(after) = &after {
                texts.extend(
                    lookout.fields_in(after, is_changed, &mut seen).into_iter().map(line_of),
                );
            }
            let findings = version.source.findings.into_iter().map(|finding| finding.message);
            texts.extend(findings.filter(|text| !is_changed && lookout.is_in(text)));
            if !texts.is_empty() {
                plan.erasure.mentioning.insert(address.clone());
                plan.mentions.entry(address.clone()).or_default().extend(texts);
            }
            let mut links = description.iter().flat_map(|found| &found.entity.relationships);
            if links.any(|link| {
                plan.bars.has(plan.id, Key::citation(Cited::Other, &address, &link.target))
            }) {
                plan.remnants.insert(Remnant::new(
                    &address,
                    "has the number or the heading in a link that means somebody else",
                ));
            }
            if is_changed {
                plan.edits.entry(address.clone()).or_default().add(&before, after.as_ref());
                plan.erasure.scrubbed.insert(address);
                plan.rewrites.push((entity, version.id, after));
            }
        }
        let doubtful = self.identity.kin.doubtful.difference(&plan.erasure.erased);
        let reason = "is merged with it or given as its parallel, but seems to be somebody else";
        plan.remnants.extend(doubtful.map(|address| Remnant::new(address, reason)));
    }
}

impl Edits {
    fn add(&mut self, before: &Record, after: Option<&Record>) {
        let lines = |record: &Record| record.to_string().lines().map(str::to_owned).collect();
        let (before, after): (BTreeSet<_>, BTreeSet<_>) =
            (lines(before), after.map(lines).unwrap_or_default());
        self.removed.extend(before.difference(&after).filter(|line| !line.is_empty()).cloned());
        self.added.extend(after.difference(&before).cloned());
    }
}

fn line_of(field: Field) -> String {
    let mut alone = Record::new(None);
    alone.push_data(field.tag(), field.indicators(), field.subfields());
    alone.to_string().trim().to_owned()
}
