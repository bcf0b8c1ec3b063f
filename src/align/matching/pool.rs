//! Many portraits, filed under their blocking keys.
//!
//! The portraits wait in a nameless temporary file. Memory holds eight bytes for each key, and the
//! number compared with any one portrait is bounded, so the whole cost is near linear.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::path::Path;

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use super::blocking::{self, Blocks, Purpose};
use super::portrait::Portrait;
use super::ranking::Neighbours;
use crate::align::identity::Key;
use crate::align::when::When;

/// An entry is the top bits of a key's hash above a portrait's number.
const NUMBER_BITS: u32 = 27;
const NUMBER_MASK: u64 = (1 << NUMBER_BITS) - 1;
/// The most that are taken from one narrow block, and from all loose or all wide blocks together.
const BLOCK_LIMIT: usize = 40;
/// A title that more portraits have is a work of reference or an anthology.
const MOST_AUTHORS: usize = 8;

pub(in crate::align) struct PoolBuilder {
    spool: BufWriter<File>,
    length: u64,
    places: Vec<Range<u64>>,
    entries: Vec<u64>,
    withheld: FxHashMap<usize, [Option<When>; 2]>,
    /// The number of each row's target, by the hash of its IRI, and the places of its further rows.
    targets: FxHashMap<u128, usize>,
    further_rows: BTreeMap<usize, Vec<Range<u64>>>,
}

pub(in crate::align) struct Pool {
    spool: File,
    places: Vec<Range<u64>>,
    entries: Vec<u64>,
    /// These stay in memory.
    withheld: FxHashMap<usize, [Option<When>; 2]>,
}

fn read(spool: &File, place: &Range<u64>) -> io::Result<Portrait> {
    let mut bytes = vec![0; (place.end - place.start) as usize];
    spool.read_exact_at(&mut bytes, place.start)?;
    postcard::from_bytes(&bytes).map_err(io::Error::other)
}

fn keys_of(portrait: &Portrait) -> impl Iterator<Item = u64> {
    let Blocks { narrow, loose, wide } = Blocks::of(portrait, Purpose::Filing);
    narrow
        .into_iter()
        .chain(loose)
        .chain(wide)
        .chain(portrait.titles.iter().map(blocking::of_title))
}

impl PoolBuilder {
    /// Spools in `folder`, since the system's temporary folder may be held in memory.
    pub fn new(folder: &Path) -> io::Result<Self> {
        let file = tempfile::tempfile_in(folder).or_else(|_| tempfile::tempfile())?;
        Ok(Self {
            spool: BufWriter::new(file),
            length: 0,
            places: Vec::new(),
            entries: Vec::new(),
            withheld: FxHashMap::default(),
            targets: FxHashMap::default(),
            further_rows: BTreeMap::new(),
        })
    }

    pub fn add(&mut self, portrait: &Portrait) -> io::Result<()> {
        self.add_new(portrait, keys_of(portrait))
    }

    /// Adds a row of a table, where all rows with one id are one target.
    pub fn add_row(&mut self, portrait: &Portrait) -> io::Result<()> {
        let next = self.places.len();
        let number = *self.targets.entry(xxh3_128(portrait.iri.as_bytes())).or_insert(next);
        if number == next {
            return self.add(portrait);
        }
        let place = self.write(portrait)?;
        self.further_rows.entry(number).or_default().push(place);
        Ok(())
    }

    /// Adds a portrait that is to be found by these identifiers alone.
    pub fn add_under(&mut self, portrait: &Portrait, keys: &[Key]) -> io::Result<()> {
        self.add_new(portrait, keys.iter().map(blocking::of_identifier))
    }

    fn add_new(&mut self, portrait: &Portrait, keys: impl Iterator<Item = u64>) -> io::Result<()> {
        let number = self.places.len();
        if number as u64 > NUMBER_MASK {
            return Err(io::Error::other(format!("cannot match more than {NUMBER_MASK} entities")));
        }
        let place = self.write(portrait)?;
        self.places.push(place);
        if portrait.withheld != [None; 2] {
            self.withheld.insert(number, portrait.withheld);
        }
        self.file(number, keys);
        Ok(())
    }

    fn write(&mut self, portrait: &Portrait) -> io::Result<Range<u64>> {
        let (start, bytes) =
            (self.length, postcard::to_stdvec(portrait).map_err(io::Error::other)?);
        self.spool.write_all(&bytes)?;
        self.length += bytes.len() as u64;
        Ok(start..self.length)
    }

    fn file(&mut self, number: usize, keys: impl Iterator<Item = u64>) {
        self.entries.extend(keys.map(|key| key & !NUMBER_MASK | number as u64));
    }

    pub fn finish(mut self) -> io::Result<Pool> {
        self.spool.flush()?;
        for (number, rows) in std::mem::take(&mut self.further_rows) {
            let mut whole = read(self.spool.get_ref(), &self.places[number])?;
            for place in rows {
                whole.absorb(read(self.spool.get_ref(), &place)?);
            }
            self.places[number] = self.write(&whole)?;
            self.file(number, keys_of(&whole));
        }
        let Self { spool, places, mut entries, withheld, .. } = self;
        entries.sort_unstable();
        entries.dedup();
        entries.shrink_to_fit();
        Ok(Pool { spool: spool.into_inner()?, places, entries, withheld })
    }
}

impl Pool {
    pub fn len(&self) -> usize {
        self.places.len()
    }

    pub fn get(&self, number: usize) -> io::Result<Portrait> {
        let mut portrait = read(&self.spool, &self.places[number])?;
        portrait.withheld = self.withheld.get(&number).copied().unwrap_or_default();
        portrait.titles.retain(|title| self.block(blocking::of_title(title)).len() <= MOST_AUTHORS);
        Ok(portrait)
    }

    /// Those filed under an identifier and, now and then, one whose key has the same hash.
    pub fn under(&self, key: &Key) -> io::Result<Vec<Portrait>> {
        self.fetch(self.block(blocking::of_identifier(key)).iter().take(BLOCK_LIMIT))
    }

    /// Whether a portrait could be a candidate or a rival for any here. It keeps a dump's millions out.
    pub fn may_concern(&self, portrait: &Portrait) -> bool {
        let Blocks { narrow, loose, wide } = Blocks::of(portrait, Purpose::Seeking);
        let is_known = |keys: &[u64]| keys.iter().any(|key| !self.block(*key).is_empty());
        is_known(&narrow)
            || portrait.class.is_some()
                && (is_known(&loose) || portrait.is_person() && is_known(&wide))
    }

    pub fn near(&self, portrait: &Portrait) -> io::Result<Neighbours> {
        let blocks = Blocks::of(portrait, Purpose::Seeking);
        let narrow: Vec<&[u64]> = blocks.narrow.iter().map(|key| self.block(*key)).collect();
        let (loose, wide) = (self.rarest(&blocks.loose), self.rarest(&blocks.wide));
        let entries = narrow.iter().flat_map(|block| block.iter().take(BLOCK_LIMIT));
        let cut_short = narrow.iter().any(|block| block.len() > BLOCK_LIMIT);
        Ok(Neighbours { portraits: self.fetch(entries.chain(&loose).chain(&wide))?, cut_short })
    }

    /// The numbers in the smallest of these blocks.
    fn rarest(&self, keys: &[u64]) -> Vec<u64> {
        let mut blocks: Vec<&[u64]> = keys.iter().map(|key| self.block(*key)).collect();
        blocks.sort_by_key(|block| block.len());
        let mut rarest: Vec<u64> = Vec::new();
        for block in blocks.into_iter().take_while(|block| block.len() <= BLOCK_LIMIT) {
            if rarest.len() >= BLOCK_LIMIT {
                break;
            }
            rarest.extend(block.iter().map(|entry| entry & NUMBER_MASK));
            rarest.sort_unstable();
            rarest.dedup();
        }
        rarest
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
