//! One state of the graph, read by numbers.

use std::cell::{OnceCell, RefCell};

use heed::RoTxn;
use oxigraph::model::{Literal, Term, TermRef, Triple};
use rustc_hash::FxHashMap;

use super::block::{self, Pair, StoredPair, between, halves, pair, pairs_in, read};
use super::catalog::{Catalog, Usage};
use super::fault::Fault;
use super::table::{Key, List, Table};
use super::term::{self, Id, integer_of};

/// What cannot be read is taken for empty, since the evaluator drops errors within expressions.
/// So nothing that comes of a reader may be shown before [`Reader::check`].
pub(crate) struct Reader<'t> {
    table: &'t Table,
    transaction: &'t RoTxn<'t>,
    pub(super) catalog: Catalog,
    terms: Blocks<'t>,
    rows: Blocks<'t>,
    lists: RefCell<FxHashMap<List, LastRead<'t>>>,
    fault: OnceCell<Fault>,
}

/// A block of a list, after the first and the last pair that it answers for.
type LastRead<'t> = (Pair, Pair, &'t [StoredPair]);

/// The blocks of slots that have been found and checked. A short query fills few of the groups.
struct Blocks<'t>(Vec<OnceCell<Box<Group<'t>>>>);

type Group<'t> = [OnceCell<&'t [u8]>; GROUP];

const GROUP: usize = 256;

impl<'t> Blocks<'t> {
    fn new(terms: Id) -> Self {
        Self(vec![OnceCell::new(); block::block_of(terms) as usize / GROUP + 1])
    }

    fn get(&self, number: u32, fetch: impl FnOnce() -> &'t [u8]) -> &'t [u8] {
        let empty = || Box::new([const { OnceCell::new() }; GROUP]);
        let group = self.0[number as usize / GROUP].get_or_init(empty);
        group[number as usize % GROUP].get_or_init(fetch)
    }
}

impl<'t> Reader<'t> {
    pub(crate) fn new(table: &'t Table, transaction: &'t RoTxn<'t>) -> Result<Self, Fault> {
        let catalog: Catalog = postcard::from_bytes(table.get(transaction, Key::Catalog)?)?;
        Ok(Self {
            table,
            transaction,
            terms: Blocks::new(catalog.terms),
            rows: Blocks::new(catalog.terms),
            catalog,
            lists: RefCell::default(),
            fault: OnceCell::new(),
        })
    }

    /// Fails if anything so far could not be read.
    pub(crate) fn check(&self) -> Result<(), Fault> {
        self.fault.get().cloned().map_or(Ok(()), Err)
    }

    fn noting<T: Default>(&self, outcome: Result<T, Fault>) -> T {
        outcome.unwrap_or_else(|fault| {
            self.fault.get_or_init(|| fault);
            T::default()
        })
    }

    pub(crate) fn triples(&self) -> u64 {
        self.catalog.figures.triples
    }

    /// The predicates in use.
    pub(crate) fn predicates(&self) -> impl Iterator<Item = (Id, Usage)> {
        self.catalog.predicates.iter().map(|(id, usage)| (*id, *usage))
    }

    pub(crate) fn usage(&self, predicate: Id) -> Usage {
        self.catalog.predicates.get(&predicate).copied().unwrap_or_default()
    }

    /// How many subjects have this predicate and object.
    pub(crate) fn count(&self, predicate: Id, object: Id) -> u64 {
        match self.catalog.common_at(predicate, object) {
            Some(at) => self.catalog.common[at].1,
            None if self.usage(predicate).triples == 0 => 0,
            None => self.scan(List::of(predicate), Some(object)).count() as u64,
        }
    }

    /// The objects of a predicate, each once.
    pub(crate) fn objects(&self, predicate: Id) -> impl Iterator<Item = Id> {
        let from = move |object: Id| {
            let first = self.pairs(List::of(predicate), pair(object, 0), Pair::MAX).first()?;
            Some(halves(read(first)).0)
        };
        let first = (self.usage(predicate).triples > 0).then(|| from(0)).flatten();
        std::iter::successors(first, move |object| from(object.checked_add(1)?))
    }

    /// A term's number, unless the graph lacks the term.
    pub(crate) fn id(&self, term: TermRef<'_>) -> Option<Id> {
        let mut bytes = Vec::with_capacity(64);
        term::encode(term, &self.catalog.base, &mut bytes);
        self.id_of_encoded(&bytes)
    }

    pub(super) fn id_of_encoded(&self, bytes: &[u8]) -> Option<Id> {
        term::inline_id(bytes).or_else(|| {
            let hash = term::short_hash(term::hash(bytes));
            let mut candidates = self.scan(List::HASHES, Some(hash)).map(|found| halves(found).1);
            candidates.find(|id| self.encoded(*id) == bytes)
        })
    }

    pub(crate) fn term(&self, id: Id) -> Term {
        if let Some(integer) = integer_of(id) {
            return Literal::from(integer).into();
        }
        term::decode(self.encoded(id), &self.catalog.base).unwrap_or_else(|| {
            self.fault.get_or_init(|| Fault::Damaged(format!("term {id} cannot be read")));
            Literal::from("").into()
        })
    }

    pub(crate) fn triple(&self, ids: [Id; 3]) -> Option<Triple> {
        let [subject, predicate, object] = ids.map(|id| self.term(id));
        Triple::from_terms(subject, predicate, object).ok()
    }

    /// The other subjects of the document that has this name.
    pub(crate) fn parts(&self, name: Id) -> impl Iterator<Item = Id> {
        self.scan(List::PARTS, Some(name)).map(|part| halves(part).1)
    }

    /// Empty for an integer.
    pub(super) fn encoded(&self, id: Id) -> &'t [u8] {
        self.slot(&self.terms, Key::Terms, id)
    }

    /// A subject's predicates and objects.
    pub(super) fn row(&self, subject: Id) -> &'t [StoredPair] {
        pairs_in(self.slot(&self.rows, Key::Rows, subject))
    }

    fn slot(&self, blocks: &Blocks<'t>, key: fn(u32) -> Key, id: Id) -> &'t [u8] {
        if id >= self.catalog.terms {
            return &[];
        }
        let number = block::block_of(id);
        let bytes =
            blocks.get(number, || self.noting(self.table.get(self.transaction, key(number))));
        block::slot(bytes, id).unwrap_or_default()
    }

    /// The pairs of a list that begin with `first`, or all of them.
    pub(super) fn scan(&self, list: List, first: Option<u32>) -> Scan<'_, 't> {
        let (from, last) = (pair(first.unwrap_or(0), 0), pair(first.unwrap_or(Id::MAX), Id::MAX));
        Scan { reader: self, list, ready: [].iter(), from: Some(from), last }
    }

    /// The first pairs of a list in `from..=last`: as many as one block has.
    fn pairs(&self, list: List, from: Pair, last: Pair) -> &'t [StoredPair] {
        let mut lists = self.lists.borrow_mut();
        let block = match lists.get(&list) {
            Some(&(low, high, block)) if (low..=high).contains(&from) => block,
            _ => {
                let block = self.noting(self.table.block_from(self.transaction, list, from));
                let low = block.first().map_or(from, |first| from.min(read(first)));
                lists.insert(list, (low, block.last().map_or(Pair::MAX, read), block));
                block
            }
        };
        between(block, from, last)
    }
}

/// A range of a list.
pub(super) struct Scan<'r, 't> {
    reader: &'r Reader<'t>,
    list: List,
    ready: std::slice::Iter<'t, StoredPair>,
    /// Where the rest begins, once those that are ready have gone.
    from: Option<Pair>,
    last: Pair,
}

impl Iterator for Scan<'_, '_> {
    type Item = Pair;

    fn next(&mut self) -> Option<Pair> {
        if self.ready.len() == 0 {
            let pairs = self.reader.pairs(self.list, self.from?, self.last);
            self.from = pairs.last().and_then(|last| read(last).checked_add(1));
            self.ready = pairs.iter();
        }
        self.ready.next().map(read)
    }
}
