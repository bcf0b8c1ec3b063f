//! Brings the index up to the change log.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use oxigraph::model::Triple;
use rustc_hash::FxHashMap;
use tantivy::{IndexWriter, Term};

use super::Result;
use super::document::{Documents, Owner};
use super::entry::{Name, NameKind, Purpose, names, references};
use super::folder::{Details, head, head_to_update, shelf, verify};
use super::identifiers::{identifier_terms, identifiers_of};
use super::index::Reader;
use super::records::{Ends, MOST_RECORDS, ends_of, with_record};
use super::schema::{Tag, compact, schema};
use super::traits::{Context, Traits};
use crate::frad::{EntityClass, RecordKind, Text};
use crate::rdf::{Address, Node, Nodes};
use crate::shelf::Head;
use crate::store::{Directory, Observer, Phase, View};

/// Enough for one segment to hold a million records. Looking for typing errors walks each segment's
/// dictionary, and merging them would take half as long again as making them.
const WRITER_MEMORY: usize = 768 << 20;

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
    writer.read_groups()?;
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
        changed.extend(reader.owners(Tag::Depends, address.as_str(), usize::MAX)?);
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
    index: IndexWriter,
    documents: Documents,
    /// When all records are indexed: those that have parallel ones. Asking for each would be slow.
    groups: Option<FxHashMap<Address, Rc<[Address]>>>,
}

impl<'a> Writer<'a> {
    fn new(directory: &Directory, view: &'a View, index: &tantivy::Index) -> Result<Self> {
        Ok(Self {
            view,
            index: index.writer_with_num_threads(1, WRITER_MEMORY)?,
            documents: Documents::new(&directory.settings().collation),
            groups: None,
        })
    }

    fn read_groups(&mut self) -> Result<()> {
        let mut by_main = FxHashMap::<Address, Vec<Address>>::default();
        for [member, main] in self.view.main_records()? {
            by_main.entry(main.clone()).or_insert_with(|| vec![main]).push(member);
        }
        let groups = self.groups.insert(FxHashMap::default());
        for members in by_main.into_values() {
            let group = Rc::<[Address]>::from(capped(members.clone()));
            groups.extend(members.into_iter().map(|member| (member, group.clone())));
        }
        Ok(())
    }

    /// The records of an entity, the main one first.
    fn group(&self, address: &Address) -> Result<Rc<[Address]>> {
        Ok(match &self.groups {
            Some(groups) => {
                groups.get(address).cloned().unwrap_or_else(|| [address.clone()].into())
            }
            None => capped(self.view.parallel_records(address)?).into(),
        })
    }

    /// What all of them say. One may be at hand.
    fn traits(&self, group: &[Address], at_hand: Option<(&Address, Node<'_>)>) -> Result<Traits> {
        let mut traits = None;
        let mut learn = |record: Node<'_>| {
            let class = record.class().unwrap_or(EntityClass::Explanation);
            traits.get_or_insert_with(|| Traits::none(class)).learn(self.view, record)
        };
        for member in group {
            match at_hand.filter(|(address, _)| *address == member) {
                Some((_, record)) => learn(record)?,
                None => with_record(self.view, member, &mut learn)?,
            }
        }
        Ok(traits.unwrap_or_else(|| Traits::none(EntityClass::Explanation)))
    }

    fn add(&mut self, address: &Address, triples: &[Triple]) -> Result<()> {
        let iris = self.view.iris();
        let (nodes, iri) = (Nodes::new(triples, iris), iris.entity(address));
        let record = nodes.get(iri.as_str());
        let Some(class) = record.class() else { return self.add_retired(address, record) };
        let (mut names, mut depends) = (names(record), Vec::new());
        if address.kind() == RecordKind::Authority {
            names.extend(references(record, class, iris, |other| {
                depends.push(other.clone());
                self.view.listed(other)
            })?);
        }
        let group = self.group(address)?;
        let traits = self.traits(&group, Some((address, record)))?;
        let (context, numbers) = (Context::of(record, &traits, iris), number_tags(address, record));
        self.write(&Owner { address, group: &group, depends, numbers, traits, context }, names)
    }

    /// The heading of a merged or split record is a former name of each of its successors.
    fn add_retired(&mut self, address: &Address, record: Node<'_>) -> Result<()> {
        let Ends { live, passed } = ends_of(self.view, address)?;
        let owner = |group, traits| Owner {
            address,
            group,
            depends: passed.clone(),
            numbers: number_tags(address, record),
            traits,
            context: Context::default(),
        };
        let nameless = || Text::plain("");
        if live.is_empty() && passed.len() > 1 {
            // Nothing finds this, but it is made again when a successor arrives.
            let owner =
                owner(std::slice::from_ref(address), Traits::none(EntityClass::Explanation));
            return self
                .write(&owner, vec![Name::new(NameKind::Former, nameless(), Purpose::Search)]);
        }
        let groups = live.iter().map(|it| self.group(it)).collect::<Result<Vec<_>>>()?;
        for (successor, group) in live.iter().zip(&groups) {
            let mut name =
                Name::new(NameKind::Former, record.label().unwrap_or_else(nameless), Purpose::Both);
            name.referral.to = Some(successor.to_string());
            self.write(&owner(group, self.traits(group, None)?), vec![name])?;
        }
        Ok(())
    }

    fn write(&mut self, owner: &Owner<'_>, names: Vec<Name>) -> Result<()> {
        let documents = self.documents.of(owner, names)?;
        self.index.run(documents.into_iter().map(tantivy::indexer::UserOperation::Add))?;
        Ok(())
    }

    fn finish(mut self) -> Result<()> {
        self.index.commit()?;
        Ok(self.index.wait_merging_threads()?)
    }
}

/// Keeps the main record first, and the same others in whatever order they came.
fn capped(mut group: Vec<Address>) -> Vec<Address> {
    group[1..].sort_unstable();
    group.truncate(MOST_RECORDS);
    group
}

/// The terms for a record's number, and for its identifiers with and without their scheme.
fn number_tags(address: &Address, record: Node<'_>) -> String {
    let mut tags = String::new();
    Tag::RecordNumber.write(&compact(address.key().id.as_str()), &mut tags);
    for (scheme, value) in identifiers_of(record) {
        identifier_terms(scheme, value).for_each(|term| Tag::Identifier.write(&term, &mut tags));
    }
    tags
}
