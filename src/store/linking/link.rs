//! One record's citations, resolved against the other records and turned into triples.

use oxigraph::model::{NamedNode, Triple};
use rusqlite::Connection;

use super::doubts;
use super::rejections::Rejections;
use super::resolve::{Fate, Fates, Found, Resolver};
use super::unnumbered::cited_by_publication;
use crate::frad::{EntityClass, Finding, LinkNote, RecordKind, Reference, Relationship, Rule, Tie};
use crate::mapping::self_link;
use crate::rdf::{Address, Card, Iris, Links, Target};
use crate::store::Result;
use crate::store::directory::schema::{column, value};
use crate::store::rows::entry::{EntityId, Entry, Profile, State};
use crate::store::rows::key::Key;
use crate::store::rows::publication::{Citations, Superiors};

/// Where one citation leads.
#[derive(Clone, Debug, PartialEq)]
pub enum Resolution {
    Live(Address, Card),
    Awaited(Address),
    /// Several live records have its heading.
    Ambiguous(Vec<Address>),
    Dangling,
    /// To the citing record itself.
    Circular,
    Erased,
}

pub(in crate::store) struct Linker<'a> {
    db: &'a Connection,
    iris: &'a Iris,
    pub(in crate::store) resolver: Resolver<'a>,
    pub(in crate::store) warnings: Vec<Finding>,
}

impl<'a> Linker<'a> {
    pub(in crate::store) fn new(db: &'a Connection, iris: &'a Iris, fates: &'a Fates) -> Self {
        Self { db, iris, resolver: Resolver::new(db, fates), warnings: Vec::new() }
    }

    /// Every triple that the record's links give, whichever entity it is about.
    pub(in crate::store) fn triples(
        &mut self,
        entry: &Entry,
        citations: &Citations,
    ) -> Result<Vec<Triple>> {
        let Some(profile @ Profile { card, .. }) = &entry.profile else { return Ok(Vec::new()) };
        let mut links = Links::new(&entry.address, card, self.iris);
        if entry.state == State::Live {
            for link in &citations.relationships {
                self.relationship(&mut links, &entry.address, profile, link, &citations.notes)?;
            }
            for superiors in &citations.superiors {
                self.superior(&mut links, &entry.address, card, superiors)?;
            }
        } else {
            self.successors(&mut links, entry)?;
        }
        for replaced in &citations.replaces {
            self.cancellation(&mut links, entry, replaced)?;
        }
        self.alignments(&mut links, entry)?;
        Ok(links.finish())
    }

    pub(in crate::store) fn resolve(
        &mut self,
        citing: &Address,
        link: &Relationship,
        notes: &[LinkNote],
    ) -> Result<Resolution> {
        let reference = &link.target;
        if let Some(number) = &reference.number {
            match self.resolver.follow_citation(citing, citing.beside(reference.kind, number))? {
                Fate::Live(address, _) if address == *citing => return Ok(Resolution::Circular),
                Fate::Live(address, card) => return Ok(Resolution::Live(address, card)),
                Fate::Awaited(address) => return Ok(Resolution::Awaited(address)),
                Fate::Erased => return Ok(Resolution::Erased),
                Fate::Split(..) | Fate::Gone { .. } => {}
            }
        }
        let likely =
            doubts::by_likely_number(&mut self.resolver, citing, reference, reference.note(notes))?;
        let found = match &reference.issn {
            _ if let Some((address, card)) = likely => Found::One(address, card),
            Some(issn) => self.resolver.under([Key::serial(citing.source(), issn)])?,
            // Sameness needs more than a heading.
            None if link.tie == Tie::SameEntity => Found::Nobody,
            None if citing.kind() == RecordKind::Bibliographic => {
                cited_by_publication(&mut self.resolver, citing, link, reference.note(notes))?
            }
            None => self.resolver.by_heading(citing, reference)?,
        };
        Ok(match self.resolver.unless_doubted(found, citing, reference)? {
            Found::One(address, _) if address == *citing => Resolution::Circular,
            Found::One(address, card) => Resolution::Live(address, card),
            Found::Namesakes(addresses) => Resolution::Ambiguous(addresses),
            Found::Nobody => Resolution::Dangling,
        })
    }

    fn relationship(
        &mut self,
        links: &mut Links<'_>,
        citing: &Address,
        own: &Profile,
        link: &Relationship,
        notes: &[LinkNote],
    ) -> Result<()> {
        let target = match self.resolve(citing, link, notes)? {
            Resolution::Live(address, _)
                if doubts::is_slip(&mut self.resolver, own, link, &address)? =>
            {
                let message = format!(
                    "{address} has another name and other years, so the two records are not joined"
                );
                self.warnings.push(Finding::new(Rule::HeadingMismatch, &link.target.tag, message));
                Target::Unresolved
            }
            Resolution::Live(address, card) => Target::Live(address, card),
            Resolution::Awaited(address) => Target::Awaited(address),
            Resolution::Ambiguous(_) | Resolution::Dangling => Target::Unresolved,
            Resolution::Erased => return Ok(()),
            Resolution::Circular => {
                self.warnings.push(self_link(&link.target.tag));
                return Ok(());
            }
        };
        let live = if let Target::Live(address, _) = &target { Some(address) } else { None };
        let weaker =
            doubts::between_pseudonyms(&mut self.resolver, (citing, &own.card), link, live)?;
        let fits = links.noted_relationship(weaker.as_ref().unwrap_or(link), &target, notes);
        if let (false, Target::Live(address, card)) = (fits, &target) {
            let message = format!(
                "the relationship does not fit {address}, which is a {:?}, so it became isRelatedTo",
                card.class
            );
            self.warnings.push(Finding::new(Rule::UnfitRelationship, &link.target.tag, message));
        }
        Ok(())
    }

    fn superior(
        &mut self,
        links: &mut Links<'_>,
        address: &Address,
        card: &Card,
        Superiors { candidates, under_jurisdiction, is_of_variant }: &Superiors,
    ) -> Result<()> {
        let Some((first_element, units)) = candidates.split_last() else { return Ok(()) };
        // A state or town comes before a body that is merely named like it.
        let outermost = [EntityClass::Place, card.class].map(|class| (class, first_element));
        let outermost = outermost.into_iter().skip(usize::from(!under_jurisdiction));
        let candidates = units.iter().map(|unit| (card.class, unit)).chain(outermost);
        for (class, heading) in candidates.filter(|_| card.class.is_body()) {
            match self.resolver.having(address.source(), class, [heading.as_str()])? {
                Found::Nobody => continue,
                Found::One(superior, _)
                    if *is_of_variant
                        && doubts::is_variant_of_another(
                            &mut self.resolver,
                            heading,
                            &superior,
                        )? => {}
                Found::One(superior, _) if superior != *address => {
                    links.superior_by_heading(&superior)
                }
                Found::One(..) | Found::Namesakes(_) => {}
            }
            break;
        }
        Ok(())
    }

    fn successors(&mut self, links: &mut Links<'_>, entry: &Entry) -> Result<()> {
        for successor in self.resolver.successors(&entry.address, Some(entry))?.known {
            match self.resolver.follow(&successor)? {
                Fate::Erased => continue,
                Fate::Awaited(future) => drop(links.awaited(&future, None)),
                _ => {}
            }
            if successor != entry.address {
                links.replaced_by(&successor);
            }
        }
        Ok(())
    }

    /// A number with a record of its own speaks for itself.
    fn cancellation(
        &mut self,
        links: &mut Links<'_>,
        entry: &Entry,
        replaced: &Reference,
    ) -> Result<()> {
        let Some(number) = &replaced.number else { return Ok(()) };
        let cancelled = entry.address.beside(replaced.kind, number);
        match self.resolver.entry(&cancelled)?.map_or(State::Recordless, |entry| entry.state) {
            State::Recordless if self.resolver.claimants(&cancelled)?.contains(&entry.address) => {
                links.replaces(&cancelled);
            }
            State::Live if entry.state == State::Live => {
                let message = format!(
                    "number {number} is given as cancelled, but its record is live and stays so"
                );
                self.warnings.push(Finding::new(Rule::CancelledNumberLive, &replaced.tag, message));
            }
            _ => {}
        }
        Ok(())
    }

    fn rejections(&mut self) -> Rejections<'_, 'a> {
        Rejections { db: self.db, iris: self.iris, resolver: &mut self.resolver }
    }

    /// Accepted alignments pass to the survivors of merges, on either side.
    fn alignments(&mut self, links: &mut Links<'_>, entry: &Entry) -> Result<()> {
        let sql = "SELECT target FROM decisions WHERE entity = ? AND verdict = 'accept'";
        for target in column::<String>(self.db, sql, [entry.id])? {
            let Fate::Live(ours, _) = self.resolver.follow(&entry.address)? else { break };
            let Some(local) = self.iris.address_of(&target) else {
                if !self.rejections().cover(&ours, &target)? {
                    links.same_as(&ours, NamedNode::new_unchecked(target));
                }
                continue;
            };
            if let Fate::Live(theirs, _) = self.resolver.follow(&local)?
                && theirs != ours
                && !self.rejections().part([&entry.address, &ours], [&local, &theirs])?
            {
                links.same_as(&ours, self.iris.entity(&theirs));
                links.same_as(&theirs, self.iris.entity(&ours));
            }
        }
        Ok(())
    }
}

pub(in crate::store) fn citations_of(db: &Connection, id: EntityId) -> Result<Citations> {
    let bytes: Option<Vec<u8>> =
        value(db, "SELECT citations FROM citations WHERE entity = ?", [id])?;
    Ok(bytes.map(|bytes| postcard::from_bytes(&bytes)).transpose()?.unwrap_or_default())
}
