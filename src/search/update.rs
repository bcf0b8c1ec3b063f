//! Brings the index up to the change log.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use tantivy::{IndexWriter, Term};

use super::Result;
use super::document::{Documents, Owner};
use super::entry::{Name, NameKind, Purpose, Traits, identifier_tags, names, references};
use super::folder::{Details, head, head_to_update, shelf, verify};
use super::index::Reader;
use super::schema::{Tag, compact, schema};
use crate::frad::{EntityClass, RecordKind};
use crate::rdf::{Address, Iris, Node, Nodes, SAME_AS, iri_of};
use crate::shelf::Head;
use crate::store::{Directory, Observer, Phase, Standing, View};
use oxigraph::model::Triple;

/// Enough for one segment to hold a million records. Looking for typing errors walks each segment's
/// dictionary, and merging them would take half as long again as making them.
const WRITER_MEMORY: usize = 768 << 20;
/// No entity has more parallel records than this; a longer chain is a cataloguing accident.
const MOST_PARALLEL: usize = 32;

/// Applies the changes that `view` has and the index lacks. The caller holds the write lock.
pub fn catch_up(directory: &Directory, view: &View, observer: &dyn Observer) -> Result<()> {
    let (shelf, stamp) = (shelf(directory), view.stamp());
    shelf.keep_only(head(directory).ok().as_ref().map(|head| head.folder.as_path()))?;
    if let Some(mut head) = head_to_update(directory).filter(|head| head.stamp.leads_to(stamp)) {
        if head.stamp == stamp {
            return Ok(());
        }
        head.unseal()?;
        // Tantivy may panic at a damaged file.
        let cause = match catch_unwind(AssertUnwindSafe(|| apply_changes(directory, view, &head))) {
            Ok(Ok(())) => {
                head.stamp = stamp;
                return Ok(head.seal()?);
            }
            Ok(Err(error)) => error.to_string(),
            Err(_) => "the search index cannot be read".into(),
        };
        observer.index_fault(&format_args!("{cause}; it is made again"));
        verify(directory)?;
    }
    let head = build(directory, view, observer)?;
    Ok(shelf.keep_only(Some(&head.folder))?)
}

/// Indexes every record in a new folder.
fn build(directory: &Directory, view: &View, observer: &dyn Observer) -> Result<Head<Details>> {
    let draft = shelf(directory).draft()?;
    let index = tantivy::Index::create_in_dir(draft.path(), schema().0)?;
    let mut writer = Writer::new(directory, view, &index)?;
    writer.index.set_merge_policy(Box::new(tantivy::indexer::NoMergePolicy));
    let (mut done, total) = (0, view.addresses()?);
    view.each_record(|address, triples| {
        if done % 4096 == 0 {
            observer.progress(Phase::Search, done, Some(total));
        }
        done += 1;
        writer.add(&address, &triples)
    })?;
    writer.finish()?;
    Ok(draft.publish(view.stamp(), Details::new(directory))?)
}

/// Doing this twice, as after a crash, does no harm.
fn apply_changes(directory: &Directory, view: &View, head: &Head<Details>) -> Result<()> {
    let reader = Reader::open(head.clone())?;
    let mut changed = BTreeSet::new();
    for address in view.changed_since(head.stamp.position)? {
        changed.extend(reader.dependants(&address)?);
        changed.insert(address);
    }
    let mut writer = Writer::new(directory, view, reader.searcher.index())?;
    // A commit that was cut short leaves files under the very names that this one will take.
    writer.index.garbage_collect_files().wait()?;
    for address in &changed {
        let owned = Term::from_field_text(reader.fields.tag, &Tag::Owner.term(address.as_str()));
        writer.index.delete_term(owned);
    }
    for address in &changed {
        writer.add(address, &view.own_triples(address)?)?;
    }
    writer.finish()
}

struct Writer<'a> {
    view: &'a View,
    iris: &'a Iris,
    index: IndexWriter,
    documents: Documents,
}

impl<'a> Writer<'a> {
    fn new(directory: &'a Directory, view: &'a View, index: &tantivy::Index) -> Result<Self> {
        Ok(Self {
            view,
            iris: directory.iris(),
            index: index.writer_with_num_threads(1, WRITER_MEMORY)?,
            documents: Documents::new(&directory.settings().collation),
        })
    }

    fn add(&mut self, address: &Address, triples: &[Triple]) -> Result<()> {
        let (nodes, iri) = (Nodes::new(triples, self.iris), self.iris.entity(address));
        let record = nodes.get(iri.as_str());
        if let Some(class) = record.class() {
            let mut numbers = number_tag(address);
            identifier_tags(record, self.iris.base(), &mut numbers);
            let (group, mut depends) = self.group(address, record)?;
            let mut names = names(record);
            if address.kind() == RecordKind::Authority {
                names.extend(references(record, class, self.iris, |other| {
                    depends.push(other.clone());
                    self.view.card(other)
                })?);
            }
            let owner =
                Owner { address, group, depends, numbers, traits: Traits::of(record, class) };
            return self.write(&owner, names);
        }
        let survivor = match self.view.standing(address)? {
            Standing::Merged(survivor) => Some(survivor),
            Standing::Split(_) => None,
            _ => return Ok(()),
        };
        self.add_retired(address, record, survivor)
    }

    /// A merged record is found as its survivor; a split one as itself, since its page explains.
    fn add_retired(
        &mut self,
        address: &Address,
        record: Node<'_>,
        survivor: Option<Address>,
    ) -> Result<()> {
        let successor = survivor.as_ref().unwrap_or(address);
        let triples = self.view.own_triples(successor)?;
        let (nodes, iri) = (Nodes::new(&triples, self.iris), self.iris.entity(successor));
        let entity = nodes.get(iri.as_str());
        let (group, mut depends) = self.group(successor, entity)?;
        depends.extend(survivor.clone());
        let traits = Traits::of(entity, entity.class().unwrap_or(EntityClass::Explanation));
        let owner = Owner { address, group, depends, numbers: number_tag(address), traits };
        let heading = record.label().unwrap_or_else(|| crate::frad::Text::plain(""));
        self.write(&owner, vec![Name::new(NameKind::Former, heading, Purpose::Both)])
    }

    fn write(&mut self, owner: &Owner<'_>, names: Vec<Name>) -> Result<()> {
        let documents = self.documents.of(owner, names)?;
        self.index.run(documents.into_iter().map(tantivy::indexer::UserOperation::Add))?;
        Ok(())
    }

    /// The record that stands for an entity and its parallel records, and the others consulted.
    ///
    /// Links may run one way only. All who reach a record then agree on the one that reaches least.
    fn group(&self, address: &Address, record: Node<'_>) -> Result<(Address, Vec<Address>)> {
        let mut reached = vec![address.clone()];
        let mut links = vec![self.parallels(record)];
        while let Some(next) =
            links.iter().flatten().find(|other| !reached.contains(other)).cloned()
            && reached.len() < MOST_PARALLEL
        {
            let triples = self.view.own_triples(&next)?;
            let (nodes, iri) = (Nodes::new(&triples, self.iris), self.iris.entity(&next));
            links.push(self.parallels(nodes.get(iri.as_str())));
            reached.push(next);
        }
        let reach = |start: usize| {
            let mut seen = vec![start];
            let leads_to = |seen: &[usize], to: usize| {
                !seen.contains(&to) && seen.iter().any(|&from| links[from].contains(&reached[to]))
            };
            while let Some(next) = (0..reached.len()).find(|&to| leads_to(&seen, to)) {
                seen.push(next);
            }
            seen.len()
        };
        let chosen = (0..reached.len()).min_by_key(|&at| (reach(at), &reached[at])).unwrap_or(0);
        Ok((reached[chosen].clone(), reached.split_off(1)))
    }

    fn parallels(&self, record: Node<'_>) -> Vec<Address> {
        let others = record.foreign(SAME_AS).filter_map(iri_of).filter(|iri| !iri.contains('#'));
        others.filter_map(|iri| self.iris.address_of(iri)).collect()
    }

    fn finish(mut self) -> Result<()> {
        self.index.commit()?;
        Ok(self.index.wait_merging_threads()?)
    }
}

fn number_tag(address: &Address) -> String {
    let mut tags = String::new();
    Tag::RecordNumber.write(&compact(address.key().id.as_str()), &mut tags);
    tags
}
