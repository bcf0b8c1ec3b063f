//! Many portraits, filed under their blocking keys.
//!
//! The portraits wait in a nameless temporary file. Memory holds eight bytes for each key, and the
//! number compared with any one portrait is bounded, so the whole cost is near linear.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::FileExt;
use std::path::Path;

use super::blocking::{self, Blocks};
use super::{Neighbours, Portrait};
use crate::align::identity::Key;

/// An entry is the top bits of a key's hash above a portrait's number.
const NUMBER_BITS: u32 = 27;
const NUMBER_MASK: u64 = (1 << NUMBER_BITS) - 1;
/// The most that are taken from one narrow block, and from all wide blocks together.
const BLOCK_LIMIT: usize = 40;

pub(in crate::align) struct PoolBuilder {
    spool: BufWriter<File>,
    offsets: Vec<u64>,
    entries: Vec<u64>,
}

pub(in crate::align) struct Pool {
    spool: File,
    /// Where each portrait starts, and where the last ends.
    offsets: Vec<u64>,
    entries: Vec<u64>,
}

impl PoolBuilder {
    /// Spools in `folder`, since the system's temporary folder may be held in memory.
    pub fn new(folder: &Path) -> io::Result<Self> {
        let file = tempfile::tempfile_in(folder).or_else(|_| tempfile::tempfile())?;
        Ok(Self { spool: BufWriter::new(file), offsets: vec![0], entries: Vec::new() })
    }

    pub fn add(&mut self, portrait: &Portrait) -> io::Result<()> {
        let blocks = Blocks::of(portrait);
        self.file_under(portrait, blocks.narrow.into_iter().chain(blocks.wide))
    }

    /// Adds a portrait that is to be found by these identifiers alone.
    pub fn add_under(&mut self, portrait: &Portrait, keys: &[Key]) -> io::Result<()> {
        self.file_under(portrait, keys.iter().map(blocking::of_identifier))
    }

    fn file_under(
        &mut self,
        portrait: &Portrait,
        keys: impl Iterator<Item = u64>,
    ) -> io::Result<()> {
        let number = self.offsets.len() - 1;
        if number as u64 > NUMBER_MASK {
            return Err(io::Error::other(format!("cannot match more than {NUMBER_MASK} entities")));
        }
        let bytes = postcard::to_stdvec(portrait).map_err(io::Error::other)?;
        self.spool.write_all(&bytes)?;
        self.offsets.push(self.offsets[number] + bytes.len() as u64);
        self.entries.extend(keys.map(|key| key & !NUMBER_MASK | number as u64));
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<Pool> {
        self.entries.sort_unstable();
        self.entries.dedup();
        self.entries.shrink_to_fit();
        Ok(Pool { spool: self.spool.into_inner()?, offsets: self.offsets, entries: self.entries })
    }
}

impl Pool {
    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn get(&self, number: usize) -> io::Result<Portrait> {
        let (start, end) = (self.offsets[number], self.offsets[number + 1]);
        let mut bytes = vec![0; (end - start) as usize];
        self.spool.read_exact_at(&mut bytes, start)?;
        postcard::from_bytes(&bytes).map_err(io::Error::other)
    }

    /// Those filed under an identifier and, now and then, one whose key has the same hash.
    pub fn under(&self, key: &Key) -> io::Result<Vec<Portrait>> {
        self.fetch(self.block(blocking::of_identifier(key)).iter().take(BLOCK_LIMIT))
    }

    pub fn near(&self, portrait: &Portrait) -> io::Result<Neighbours> {
        let blocks = Blocks::of(portrait);
        let narrow: Vec<&[u64]> = blocks.narrow.iter().map(|key| self.block(*key)).collect();
        let mut wide: Vec<&[u64]> = blocks.wide.iter().map(|key| self.block(*key)).collect();
        wide.sort_by_key(|block| block.len());
        let mut rarest: Vec<u64> = Vec::new();
        for block in wide.into_iter().take_while(|block| block.len() <= BLOCK_LIMIT) {
            if rarest.len() >= BLOCK_LIMIT {
                break;
            }
            rarest.extend(block.iter().map(|entry| entry & NUMBER_MASK));
            rarest.sort_unstable();
            rarest.dedup();
        }
        let entries = narrow.iter().flat_map(|block| block.iter().take(BLOCK_LIMIT)).chain(&rarest);
        let cut_short = narrow.iter().any(|block| block.len() > BLOCK_LIMIT);
        Ok(Neighbours { portraits: self.fetch(entries)?, cut_short })
    }

    fn fetch<'e>(&self, entries: impl Iterator<Item = &'e u64>) -> io::Result<Vec<Portrait>> {
        let mut numbers: Vec<usize> = entries.map(|entry| (entry & NUMBER_MASK) as usize).collect();
        numbers.sort_unstable();
        numbers.dedup();
        numbers.into_iter().map(|number| self.get(number)).collect()
    }

    fn block(&self, key: u64) -> &[u64] {
        let rest =
            &self.entries[self.entries.partition_point(|entry| *entry < key & !NUMBER_MASK)..];
        &rest[..rest.partition_point(|entry| *entry <= key | NUMBER_MASK)]
    }
}
