//! What the file's values hold. Many small things share one, which halves the file and lets a scan
//! or a star of patterns go to LMDB only now and then.

use super::term::Id;

/// Two numbers, ordered by the first.
pub(super) type Pair = u64;
pub(super) type StoredPair = [u8; 8];

/// So many pairs of a list make a value that fits a page twice.
pub(super) const PAIRS: usize = 248;
/// How many consecutive numbers keep their terms, or their rows, in one value.
pub(super) const SLOTS: usize = 32;

pub(super) fn pair(first: u32, second: u32) -> Pair {
    u64::from(first) << 32 | u64::from(second)
}

pub(super) fn halves(pair: Pair) -> (u32, u32) {
    ((pair >> 32) as u32, pair as u32)
}

pub(super) fn read(stored: &StoredPair) -> Pair {
    Pair::from_le_bytes(*stored)
}

pub(super) fn pairs_in(bytes: &[u8]) -> &[StoredPair] {
    bytes.as_chunks().0
}

pub(super) fn write_pairs(pairs: &[Pair], out: &mut Vec<u8>) {
    out.reserve(size_of_val(pairs));
    pairs.iter().for_each(|pair| out.extend_from_slice(&pair.to_le_bytes()));
}

/// The sorted pairs that lie in `first..=last`.
pub(super) fn between(pairs: &[StoredPair], first: Pair, last: Pair) -> &[StoredPair] {
    let pairs = &pairs[pairs.partition_point(|stored| read(stored) < first)..];
    &pairs[..pairs.partition_point(|stored| read(stored) <= last)]
}

/// The block that has a number's slot.
pub(super) fn block_of(id: Id) -> u32 {
    id / SLOTS as u32
}

/// A number's bytes in its block, which begins with where each slot ends.
pub(super) fn slot(block: &[u8], id: Id) -> Option<&[u8]> {
    let (ends, content) = block.split_at_checked(SLOTS * 4)?;
    let end = |at: usize| u32::from_le_bytes(ends.as_chunks().0[at]) as usize;
    let at = id as usize % SLOTS;
    content.get(at.checked_sub(1).map_or(0, end)..end(at))
}

/// A block of slots that is being filled.
pub(super) struct Slots {
    bytes: Vec<u8>,
    filled: usize,
}

impl Slots {
    pub(super) fn new() -> Self {
        Self { bytes: vec![0; SLOTS * 4], filled: 0 }
    }

    /// Fills the next slot, and tells whether it was the last.
    pub(super) fn push(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> bool {
        write(&mut self.bytes);
        let end = (self.bytes.len() - SLOTS * 4) as u32;
        self.bytes[self.filled * 4..][..4].copy_from_slice(&end.to_le_bytes());
        self.filled += 1;
        self.filled == SLOTS
    }

    /// The block, with any other slots empty. This begins the next one.
    pub(super) fn take(&mut self) -> Vec<u8> {
        while self.filled < SLOTS {
            self.push(|_| {});
        }
        let block = self.bytes.clone();
        self.bytes.truncate(SLOTS * 4);
        self.filled = 0;
        block
    }
}
