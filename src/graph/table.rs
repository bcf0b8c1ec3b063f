//! The LMDB file: its keys, and values that carry a checksum.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use heed::types::Bytes;
use heed::{
    CommitOrAbort, Database, Env, EnvFlags, EnvOpenOptions, PutFlags, RoTxn, RwTxn, WithoutTls,
};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::block::{Pair, StoredPair, pairs_in};
use super::fault::Fault;
use super::term::Id;

pub(super) const DATA_FILE: &str = "data.mdb";
const LOCK_FILE: &str = "lock.mdb";
/// Room for a thousand readers.
const LOCK_BYTES: usize = 1 << 16;
/// Address space only. The file grows as it is filled.
const MAP_BYTES: usize = 1 << 38;

/// A sorted list of pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct List(u32);

impl List {
    /// The short hash of each term, and its number.
    pub(super) const HASHES: Self = Self(0);
    /// Each document, and the subjects other than itself that it describes.
    pub(super) const PARTS: Self = Self(1);

    /// The objects and subjects of a predicate.
    pub(super) fn of(predicate: Id) -> Self {
        Self(predicate + 2)
    }
}

/// In the order of the file, which is that in which a load can make them.
#[derive(Clone, Copy)]
pub(super) enum Key {
    /// A block of encoded terms.
    Terms(u32),
    /// The block of a list that ends with this pair.
    List(List, Pair),
    /// A block of rows. A subject's row is its sorted predicates and objects.
    Rows(u32),
    Catalog,
}

impl Key {
    fn bytes(self) -> [u8; 13] {
        let (kind, number, pair) = match self {
            Self::Terms(block) => (0, block, 0),
            Self::List(List(list), last) => (1, list, last),
            Self::Rows(block) => (2, block, 0),
            Self::Catalog => (3, 0, 0),
        };
        let mut bytes = [kind; 13];
        bytes[1..5].copy_from_slice(&number.to_be_bytes());
        bytes[5..].copy_from_slice(&pair.to_be_bytes());
        bytes
    }
}

/// What a process opens the file for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Access {
    Read,
    Write,
    /// A new file, of which no other process knows yet.
    Fill,
}

/// An open file.
pub(crate) struct Table {
    values: Database<'static, Bytes, Bytes>,
    env: Env<WithoutTls>,
}

impl Table {
    /// LMDB must have a file open only once in a process, so all who ask share one.
    pub(crate) fn open(folder: &Path, access: Access) -> Result<Arc<Self>, Fault> {
        static OPEN: Mutex<BTreeMap<PathBuf, Weak<Table>>> = Mutex::new(BTreeMap::new());
        let folder = folder.canonicalize()?;
        let mut open = OPEN.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(table) = open.get(&folder).and_then(Weak::upgrade) {
            return Ok(table);
        }
        if let Some(closing) = heed::env_closing_event(&folder) {
            closing.wait();
        }
        let table = Arc::new(Self::map(&folder, access)?);
        open.retain(|_, table| table.strong_count() > 0);
        open.insert(folder, Arc::downgrade(&table));
        Ok(table)
    }

    #[expect(unsafe_code, reason = "a mapped file is only as sound as those who write to it")]
    fn map(folder: &Path, access: Access) -> Result<Self, Fault> {
        let lock = folder.join(LOCK_FILE);
        let flags = match access {
            Access::Fill => {
                // LMDB would leave it sparse, and a full disk would then crash whoever reads.
                let mut file = File::create(&lock)?;
                file.write_all(&[0; LOCK_BYTES])?;
                file.sync_all()?;
                EnvFlags::NO_LOCK | EnvFlags::NO_SYNC
            }
            // A copy that we may only read. Checksums catch a writer who cannot know of us.
            _ if rustix::fs::access(&lock, rustix::fs::Access::WRITE_OK).is_err() => {
                EnvFlags::READ_ONLY | EnvFlags::NO_LOCK
            }
            Access::Read => EnvFlags::READ_ONLY,
            Access::Write => EnvFlags::empty(),
        };
        let mut options = EnvOpenOptions::new().read_txn_without_tls();
        // SAFETY: only LMDB writes to the file, and `open` keeps this the process's one mapping.
        // A file that is being filled has one user, and is synced before it is published.
        let env = unsafe { options.map_size(MAP_BYTES).flags(flags).open(folder)? };
        env.clear_stale_readers()?;
        let opened = env.open_databases_and_commit(env.read_txn()?, |opener, read| {
            opener.open_database::<Bytes, Bytes>(read, None).map(CommitOrAbort::<_, ()>::Commit)
        })?;
        let values = opened.unwrap_commit().ok_or(Fault::Damaged("it has no table".into()))?;
        Ok(Self { values, env })
    }

    /// Begins to read one state, which later commits do not change.
    pub(crate) fn read(&self) -> Result<RoTxn<'static, WithoutTls>, Fault> {
        // The slot of a killed reader would keep the pages of its state from being used again.
        self.env.clear_stale_readers()?;
        Ok(self.env.clone().static_read_txn()?)
    }

    pub(super) fn write(&self) -> Result<RwTxn<'_>, Fault> {
        self.env.clear_stale_readers()?;
        Ok(self.env.write_txn()?)
    }

    pub(super) fn sync(&self) -> Result<(), Fault> {
        Ok(self.env.force_sync()?)
    }

    /// A value that must be there.
    pub(super) fn get<'t>(&self, read: &'t RoTxn<'_>, key: Key) -> Result<&'t [u8], Fault> {
        let key = key.bytes();
        checked(&key, self.values.get(read, &key)?.unwrap_or_default())
    }

    /// The first block of a list that has a pair at or after `from`; empty if none has.
    pub(super) fn block_from<'t>(
        &self,
        read: &'t RoTxn<'_>,
        list: List,
        from: Pair,
    ) -> Result<&'t [StoredPair], Fault> {
        let key = Key::List(list, from).bytes();
        same_list(&key, self.values.get_greater_than_or_equal_to(read, &key)?)
    }

    pub(super) fn last_block<'t>(
        &self,
        read: &'t RoTxn<'_>,
        list: List,
    ) -> Result<&'t [StoredPair], Fault> {
        let key = Key::List(list, Pair::MAX).bytes();
        same_list(&key, self.values.get_lower_than_or_equal_to(read, &key)?)
    }

    pub(super) fn put(&self, write: &mut RwTxn<'_>, key: Key, value: Vec<u8>) -> Result<(), Fault> {
        self.store(write, PutFlags::empty(), key, value)
    }

    /// Like [`Table::put`], for a key after all others. It leaves the pages full.
    pub(super) fn append(
        &self,
        write: &mut RwTxn<'_>,
        key: Key,
        value: Vec<u8>,
    ) -> Result<(), Fault> {
        self.store(write, PutFlags::APPEND, key, value)
    }

    fn store(
        &self,
        write: &mut RwTxn<'_>,
        flags: PutFlags,
        key: Key,
        mut value: Vec<u8>,
    ) -> Result<(), Fault> {
        let key = key.bytes();
        value.extend(checksum(&key, &value));
        Ok(self.values.put_with_flags(write, flags, &key, &value)?)
    }

    pub(super) fn delete(&self, write: &mut RwTxn<'_>, key: Key) -> Result<(), Fault> {
        Ok(self.values.delete(write, &key.bytes()).map(drop)?)
    }
}

fn same_list<'t>(
    sought: &[u8],
    found: Option<(&[u8], &'t [u8])>,
) -> Result<&'t [StoredPair], Fault> {
    let Some((key, value)) = found else { return Ok(&[]) };
    let value = checked(key, value)?;
    Ok(if key.starts_with(&sought[..5]) { pairs_in(value) } else { &[] })
}

fn checksum(key: &[u8], value: &[u8]) -> [u8; 8] {
    xxh3_64_with_seed(value, xxh3_64(key)).to_le_bytes()
}

/// LMDB checks nothing, and a flipped bit would be a false statement.
fn checked<'t>(key: &[u8], stored: &'t [u8]) -> Result<&'t [u8], Fault> {
    match stored.split_last_chunk() {
        Some((value, sum)) if *sum == checksum(key, value) => Ok(value),
        _ => Err(Fault::Damaged("a block is missing or fails its checksum".into())),
    }
}
