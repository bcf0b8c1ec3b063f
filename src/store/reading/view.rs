//! One consistent read of what is published. Nothing here can return withheld data.

use std::collections::BTreeMap;

use oxigraph::model::vocab::rdfs;
use oxigraph::model::{Term, Triple};
use rusqlite::Connection;

use crate::frad::{Code, EntityClass, HeadingKey, Text};
use crate::rdf::{self, Address, Card, Iris};
use crate::store::directory::reader::Reader;
use crate::store::directory::schema::{self, Meta, blob, column, value};
use crate::store::linking::link::Linker;
use crate::store::linking::rejections::Rejections;
use crate::store::linking::resolve::{Fate, Fates, Resolver};
use crate::store::rows::bundle::{Bundle, unpack};
use crate::store::rows::entry::{EntityId, Entry, State};
use crate::store::rows::key::Key;
use crate::store::{Directory, Error, Result, Stamp, Standing};

const NAMESAKES: u32 = 50;

/// A read transaction: later commits are invisible to it.
pub struct View {
    directory: Directory,
    db: Option<Reader>,
    stamp: Stamp,
    fates: Fates,
}

/// How many records there are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Live records by the class of their entity.
    pub live: BTreeMap<EntityClass, u64>,
    pub retired: u64,
}

impl Counts {
    pub fn total_live(&self) -> u64 {
        self.live.values().sum()
    }
}

impl Directory {
    /// Starts one consistent read.
    pub fn view(&self) -> Result<View> {
        let db = self.borrow_connection()?;
        schema::execute(&db, "BEGIN", [])?;
        self.view_through(db)
    }

    /// A view in which each read sees the latest state. It is for work of hours, whose one state would
    /// keep erased text on disk for as long.
    pub(crate) fn moving_view(&self) -> Result<View> {
        self.view_through(self.borrow_connection()?)
    }

    fn view_through(&self, db: Reader) -> Result<View> {
        let (stamp, fates) = (Stamp::read(&db)?, Fates::default());
        Ok(View { stamp, directory: self.clone(), db: Some(db), fates })
    }
}

impl View {
    pub(in crate::store) fn db(&self) -> &Connection {
        self.db.as_ref().expect("a view has its connection until it is dropped")
    }

    fn resolver(&self) -> Resolver<'_> {
        Resolver::new(self.db(), &self.fates)
    }

    pub(super) fn linker(&self) -> Linker<'_> {
        Linker::new(self.db(), self.iris(), &self.fates)
    }

    pub fn directory(&self) -> &Directory {
        &self.directory
    }

    pub fn iris(&self) -> &Iris {
        self.directory.iris()
    }

    pub fn stamp(&self) -> Stamp {
        self.stamp
    }

    /// Whether the triples were made by another mapping or policy than the directory now has.
    pub fn is_outdated(&self) -> Result<bool> {
        let made_under: Option<String> = schema::meta(self.db(), Meta::Fingerprint)?;
        Ok(made_under.as_deref() != Some(self.directory.fingerprint()))
    }

    pub fn standing(&self, address: &Address) -> Result<Standing> {
        self.resolver().standing(address)
    }

    /// Whether an address was ever loaded, cited or cancelled, even if it was never published.
    pub fn knows(&self, address: &Address) -> Result<bool> {
        Ok(crate::store::rows::entry::id_of(self.db(), address)?.is_some())
    }

    /// The class and headings of a live record.
    pub fn card(&self, address: &Address) -> Result<Option<Card>> {
        let entry = Entry::at(self.db(), address)?.filter(|entry| entry.state == State::Live);
        Ok(entry.and_then(|entry| entry.profile).map(|profile| profile.card))
    }

    /// The label of any entity that has one: live, retired or awaited.
    pub fn label(&self, address: &Address) -> Result<Option<Text>> {
        let Some(entry) = Entry::at(self.db(), address)? else { return Ok(None) };
        if let Some(profile) = entry.profile {
            return Ok(profile.card.label().cloned());
        }
        Ok(self.triples(address)?.into_iter().find_map(|triple| match triple.object {
            Term::Literal(label) if triple.predicate == rdfs::LABEL => Some(Text {
                value: label.value().to_owned(),
                language: label.language().map(str::to_owned),
            }),
            _ => None,
        }))
    }

    /// Every triple about an entity and its parts, the links that others make to it included.
    pub fn triples(&self, address: &Address) -> Result<Vec<Triple>> {
        let sql = "SELECT id, triples FROM entities LEFT JOIN publications ON entity = id WHERE address = ?";
        match self.db().prepare_cached(sql)?.query([address.as_str()])?.next()? {
            Some(row) => {
                self.bundle(row.get(0)?, address.clone(), blob(row, 1)?)?.triples(self.iris())
            }
            None => Ok(Vec::new()),
        }
    }

    /// The triples about an entity that its own record gives, so never very many.
    pub fn own_triples(&self, address: &Address) -> Result<Vec<Triple>> {
        let sql = format!("{OWN_TRIPLES} WHERE address = ?");
        match self.db().prepare_cached(&sql)?.query([address.as_str()])?.next()? {
            Some(row) => unpack(self.iris(), address, &[blob(row, 1)?, blob(row, 2)?]),
            None => Ok(Vec::new()),
        }
    }

    /// Visits every entity that has triples, with [`View::triples`], in the order of loading.
    pub fn each_entity<E: From<Error>>(
        &self,
        mut visit: impl FnMut(Address, Vec<Triple>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.each_bundle(|bundle| {
            let triples = bundle.triples(self.iris())?;
            visit(bundle.address, triples)
        })
    }

    /// Like [`View::each_entity`], and leaves the unpacking to the visitor's threads.
    pub(crate) fn each_bundle<E: From<Error>>(
        &self,
        mut visit: impl FnMut(Bundle) -> Result<(), E>,
    ) -> Result<(), E> {
        let sql = "SELECT id, address, triples FROM entities LEFT JOIN publications ON entity = id ORDER BY id";
        let read = |row: &rusqlite::Row<'_>| {
            self.bundle(row.get(0)?, Address::from_stored(row.get(1)?), blob(row, 2)?)
        };
        self.scan(sql, read, |bundle| if bundle.is_empty() { Ok(()) } else { visit(bundle) })
    }

    /// Visits every live or retired record, with [`View::own_triples`].
    pub fn each_record<E: From<Error>>(
        &self,
        mut visit: impl FnMut(Address, Vec<Triple>) -> Result<(), E>,
    ) -> Result<(), E> {
        let read = |row: &rusqlite::Row<'_>| {
            let address = Address::from_stored(row.get(0)?);
            let triples = unpack(self.iris(), &address, &[blob(row, 1)?, blob(row, 2)?])?;
            Ok((address, triples))
        };
        self.scan(&format!("{OWN_TRIPLES} ORDER BY id"), read, |(address, triples)| {
            visit(address, triples)
        })
    }

    pub(in crate::store) fn scan<T, E: From<Error>>(
        &self,
        sql: &str,
        read: impl FnMut(&rusqlite::Row<'_>) -> Result<T>,
        mut visit: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut select = self.db().prepare(sql).map_err(Error::from)?;
        select.query_and_then([], read).map_err(Error::from)?.try_for_each(|item| visit(item?))
    }

    /// The document of terms: the codes in use, with their labels.
    pub fn terms(&self) -> Result<Vec<Triple>> {
        let stored = column::<Vec<u8>>(self.db(), "SELECT code FROM codes", [])?;
        let codes = stored
            .iter()
            .map(|bytes| postcard::from_bytes(bytes))
            .collect::<Result<Vec<Code>, _>>()?;
        Ok(rdf::describe_codes(&codes, self.iris()))
    }

    /// What the document of terms says of the codes that an entity's own record uses.
    pub fn code_triples(&self, address: &Address) -> Result<Vec<Triple>> {
        let sql = "SELECT ledger FROM entities JOIN publications ON entity = id WHERE address = ?";
        let Some(bytes) = value::<Vec<u8>>(self.db(), sql, [address.as_str()])? else {
            return Ok(Vec::new());
        };
        let ledger: crate::store::rows::publication::Ledger = postcard::from_bytes(&bytes)?;
        Ok(rdf::describe_codes(&ledger.codes, self.iris()))
    }

    /// The live records, in any source, with this authorized heading; of very many, only some.
    pub fn with_heading(&self, heading: &HeadingKey) -> Result<Vec<Address>> {
        let mut found = Vec::new();
        for source in self.sources()? {
            let entries =
                self.resolver().some_offering(Key::heading(&source, heading), NAMESAKES)?;
            found.extend(entries.into_iter().map(|entry| entry.address));
        }
        Ok(found)
    }

    /// The live entities that are `owl:sameAs` an external thing, by an identifier or a decision.
    pub fn claiming(&self, thing: &str) -> Result<Vec<Address>> {
        let mut resolver = self.resolver();
        let mut found: Vec<Address> =
            resolver.offering(Key::thing(thing))?.into_iter().map(|entry| entry.address).collect();
        let sql = "SELECT address FROM decisions JOIN entities ON entity = id WHERE target = ? AND verdict = 'accept'";
        for decided in column(self.db(), sql, [thing])? {
            if let Fate::Live(survivor, _) = resolver.follow(&Address::from_stored(decided))?
                && !(Rejections { db: self.db(), iris: self.iris(), resolver: &mut resolver })
                    .cover(&survivor, thing)?
            {
                found.push(survivor);
            }
        }
        found.sort();
        found.dedup();
        Ok(found)
    }

    /// The names of the sources.
    pub fn sources(&self) -> Result<Vec<String>> {
        let mut sources = Vec::new();
        let mut from = String::new();
        let sql = "SELECT address FROM entities WHERE address >= ? ORDER BY address";
        while let Some(address) = value(self.db(), sql, [&from])?.map(Address::from_stored) {
            // '0' follows '/', so this skips the rest of the source.
            from = format!("{}0", address.source());
            sources.push(address.source().to_owned());
        }
        Ok(sources)
    }

    /// Reads every entity's row: keep the result for as long as the stamp holds.
    pub fn counts(&self) -> Result<Counts> {
        let mut counts = Counts::default();
        let sql = "SELECT state, class, count(*) FROM entities WHERE state IN (1, 2) GROUP BY 1, 2";
        let read = |row: &rusqlite::Row<'_>| {
            Ok((row.get(0)?, row.get::<_, String>(1)?, row.get::<_, i64>(2)?))
        };
        self.scan(sql, read, |(state, class, count)| {
            match (state, class.parse()) {
                (State::Live, Ok(class)) => {
                    *counts.live.entry(class).or_default() += count.cast_unsigned()
                }
                _ => counts.retired += count.cast_unsigned(),
            }
            Ok::<_, Error>(())
        })?;
        Ok(counts)
    }

    /// How many addresses are known, served or not. They keep their place in this order.
    pub fn addresses(&self) -> Result<u64> {
        let last: Option<i64> = value(self.db(), "SELECT coalesce(max(id), 0) FROM entities", [])?;
        Ok(last.unwrap_or_default().cast_unsigned())
    }

    /// The live records among `count` addresses that follow the first `skip`.
    pub fn live_among(&self, skip: u32, count: u32) -> Result<Vec<Address>> {
        let sql = "SELECT address FROM entities WHERE id > ?1 AND id <= ?1 + ?2 AND state = 1";
        Ok(column(self.db(), sql, (skip, count))?.into_iter().map(Address::from_stored).collect())
    }

    fn bundle(&self, id: EntityId, address: Address, own: &[u8]) -> Result<Bundle> {
        let links = column(self.db(), "SELECT triples FROM links WHERE owner = ?", [id])?;
        Ok(Bundle { address, own: own.to_vec(), links })
    }
}

const OWN_TRIPLES: &str = "SELECT address, publications.triples, links.triples
    FROM entities JOIN publications ON entity = id LEFT JOIN links ON owner = id AND contributor = id";

impl Drop for View {
    fn drop(&mut self) {
        if let Some(db) = self.db.take()
            && schema::execute(&db, "ROLLBACK", []).is_ok()
        {
            self.directory.give_back(db);
        }
    }
}
