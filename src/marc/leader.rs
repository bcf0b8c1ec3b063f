//! The leader in its canonical form: 24 characters that say nothing about the carrier.

use super::Record;

/// What stands in for the leader of a record that has none.
pub(super) const BLANK: &str = "00000     2200000   450 ";
pub(super) const LENGTH: usize = 24;
const CODING: usize = 9;

/// A leader with lengths of zero and the usual layout codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Leader([u8; LENGTH]);

impl Leader {
    /// The leader, and whether any position had to be guessed.
    pub fn read(text: &str) -> (Self, bool) {
        // No code in a leader is anything but a letter or a digit, so the rest are blanks.
        let mut given = [b' '; 2 * LENGTH];
        let mut length = 0;
        for (slot, c) in given.iter_mut().zip(text.chars()) {
            *slot = if c.is_ascii_alphanumeric() { c as u8 } else { b' ' };
            length += 1;
        }
        let given = &given[..length];
        let in_place = length == LENGTH && !given[0].is_ascii_alphabetic();
        let mut leader = Self([b' '; LENGTH]);
        let guessed = if given.get(10..12) == Some(b"22") || in_place && given[5] != b' ' {
            leader.put(0, given);
            false
        } else {
            leader.realign(given)
        };
        for (at, fixed) in [(0, "00000"), (10, "2200000"), (20, "450")] {
            leader.put(at, fixed.as_bytes());
        }
        (leader, guessed)
    }

    /// Places the codes of a leader whose blanks were trimmed or collapsed, going by its `22`.
    fn realign(&mut self, given: &[u8]) -> bool {
        let Some(status) = given.iter().position(u8::is_ascii_alphabetic) else { return false };
        let codes = &given[status..];
        let anchor = memchr::memmem::find(codes, b"22");
        let Some(anchor) = anchor.filter(|anchor| *anchor <= 5) else {
            self.put(5, codes);
            return true;
        };
        // `nam22` and `nam022` differ in whether the first 2 is a code.
        let anchor = anchor + usize::from(codes[anchor..].starts_with(b"222") && anchor < 5);
        let (head, tail) = (&codes[..anchor], &codes[anchor + 2..]);
        if anchor == 5 {
            self.put(5, codes);
            if tail.get(8..10) == Some(b"45") {
                return false;
            }
            self.0[17..].fill(b' ');
        } else {
            let gap = head.iter().position(|byte| *byte == b' ').unwrap_or(head.len());
            let after_gap = head[gap..].trim_ascii_start();
            self.put(5, &head[..gap]);
            self.put(10 - after_gap.len(), after_gap);
        }
        let base = if tail.iter().take(5).all(u8::is_ascii_digit) { tail.len().min(5) } else { 0 };
        let map = memchr::memmem::rfind(&tail[base..], b"45").map_or(tail.len(), |at| base + at);
        self.put(17, tail[base..map].trim_ascii());
        self.put(20, &tail[map..]);
        true
    }

    /// The canonical leader of a record, marked as Unicode if it is MARC 21.
    pub fn of(record: &Record) -> Option<Self> {
        Self::read(record.leader()?).0.for_record(record)
    }

    /// This leader as it is kept with the record's fields, if it adds anything to them.
    pub fn for_record(mut self, record: &Record) -> Option<Self> {
        // COMARC keeps these codes in 001; a leader beside it is the carrier's filler.
        let is_comarc = record.first("001").is_some_and(|field| field.get('b').is_some());
        if is_comarc || self.0[5..=CODING].iter().all(|byte| *byte == b' ') {
            return None;
        }
        if self.declares_marc8(record) {
            self.0[CODING] = b'a';
        }
        Some(self)
    }

    /// Position 9 is the character set only in MARC 21. UNIMARC has the type of entity there.
    pub fn declares_marc8(self, record: &Record) -> bool {
        let is_unimarc = || unimarc_general_data(record).is_some() || record.first("200").is_some();
        let is_marc21 = || {
            record.control("008").is_some_and(|data| data.len() > 14)
                || record.first("245").is_some() && self.0[6] != b'x'
                || self.0[6] == b'z' && self.0[23] == b'0'
        };
        self.0[CODING] == b' ' && is_marc21() && !is_unimarc()
    }

    pub fn mark_deleted(&mut self) {
        self.0[5] = b'd';
    }

    pub fn as_str(&self) -> &str {
        std::str::from_utf8(&self.0).unwrap_or(BLANK)
    }

    fn put(&mut self, at: usize, bytes: &[u8]) {
        for (slot, byte) in self.0[at..].iter_mut().zip(bytes) {
            *slot = *byte;
        }
    }
}

/// UNIMARC's 100 `$a`, which starts with a date where MARC 21 has a person's name.
pub(super) fn unimarc_general_data(record: &Record) -> Option<&str> {
    let data = record.first("100")?.get('a')?;
    data.as_bytes().get(..6)?.iter().all(u8::is_ascii_digit).then_some(data)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_keep_their_positions_however_blanks_were_written() {
        for (given, expected, guessed) in [
            ("00824cz  a2200193n  4500", "00000cz  a2200000n  4500", false),
            ("^^^^^cz^^a2200145n^^4500", "00000cz  a2200000n  4500", false),
            ("□□□□□cx□□b22□□□□□3□□45□□", "00000cx  b22000003  450 ", false),
            ("cx  b22     3  45", "00000cx  b22000003  450 ", false),
            ("\n   00824cz  a2200193n  4500\n", "00000cz  a2200000n  4500", false),
            (" cx j22 3 45 ", "00000cx  j22000003  450 ", true),
            ("00824cz a2200193n 4500", "00000cz  a2200000n  4500", true),
            (" nam0 22 450 ", "00000nam0 2200000   450 ", true),
            ("", BLANK, false),
        ] {
            let (leader, was_guessed) = Leader::read(given);
            assert_eq!((leader.as_str(), was_guessed), (expected, guessed), "{given:?}");
        }
    }
}
