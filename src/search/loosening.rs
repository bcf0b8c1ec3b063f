//! Which entities a search may mean, when no name has all of its words.

use tantivy::DocAddress;

use super::Result;
use super::filters::Sieve;
use super::index::Reader;
use super::rank::{Closeness, Found, Loosening, Rank, Tally};
use super::schema::Shape;
use super::spread::{Known, Marks, Name, Spread};
use super::typed::Typed;
use super::word::Word;

/// No more telling words than these are left out of a search.
const MOST_LEFT_OUT: u32 = 3;

/// A name that a loosened search may give.
pub(super) struct Candidate {
    pub found: Found,
    /// The telling words that are left out, a patronymic aside; then the typing errors.
    pub cost: (u32, u8),
    /// It rests on an initial, which too many words have to rule out other candidates.
    is_abridged: bool,
    /// It rests on more than one name, and so yields to a name that needs no help.
    is_pieced: bool,
    /// It is typed in full and needs no help. A publication never does: its title may be a name.
    stands_alone: bool,
    /// It is worth showing even beside names that have every word.
    pub is_convincing: bool,
}

/// The kinds of the typed words, each with one bit for a word.
struct Kinds {
    all: u32,
    minor: u32,
    lettered: u32,
    /// Those of a script without spaces, which are less than a word.
    characters: u32,
    /// Those in lower case beside others with a capital, which are no part of a name.
    common: u32,
}

/// The candidates that cost least.
pub(super) fn candidates(
    reader: &Reader,
    words: &[Word<'_>],
    sieve: &Sieve,
) -> Result<Vec<Candidate>> {
    let bits = |is: &dyn Fn(&Typed) -> bool| {
        (0..).zip(words).map(|(at, word)| u32::from(is(&word.typed)) << at).sum()
    };
    let has_year = words.iter().any(|word| word.typed.is_number());
    let has_capital = |typed: &Typed| typed.shown.contains(char::is_uppercase);
    let is_cased = words.iter().any(|word| has_capital(&word.typed));
    let mut kinds = Kinds {
        all: bits(&|_| true),
        minor: bits(&|typed| typed.is_minor(has_year)),
        lettered: bits(&|typed| !typed.is_number()),
        characters: bits(&|typed| typed.character().is_some()),
        common: bits(&|typed| {
            is_cased && typed.shown.starts_with(char::is_lowercase) && !has_capital(typed)
        }),
    };
    // "Dr. King", "The Queen": one of them is the name.
    if kinds.lettered & !kinds.minor == 0 && kinds.lettered != 0 {
        kinds.minor &= !(1 << kinds.lettered.ilog2());
    }
    let (spread, columns) = (Spread::of(reader, words, kinds.minor)?, reader.columns()?);
    let mut candidates = Vec::new();
    for &Name { doc, group, ref marks, entity } in &spread.names {
        let columns = &columns[doc.segment_ord as usize];
        let shape = columns.shape(doc.doc_id);
        let mut known = spread.known[entity as usize];
        let qualifiers = columns.qualifiers.values_for_doc(doc.doc_id);
        for other in qualifiers.filter_map(|record| spread.known_of(record)) {
            known.named |= other.named;
            known.mistyped |= other.mistyped;
        }
        let candidate = weigh(&kinds, (doc, group, shape), marks, known);
        candidates.extend(candidate.filter(|_| sieve.admits(columns, doc.doc_id, shape)));
    }
    let least = candidates.iter().filter(|it| !it.is_abridged).map(|it| it.cost).min();
    candidates.retain(|candidate| least.is_none_or(|least| candidate.cost <= least));
    if candidates.iter().any(|candidate| candidate.stands_alone) {
        candidates.retain(|candidate| !candidate.is_pieced);
    }
    Ok(candidates)
}

fn weigh(
    kinds: &Kinds,
    (doc, group, shape): (DocAddress, u64, Shape),
    marks: &Marks,
    known: Known,
) -> Option<Candidate> {
    let count = u32::count_ones;
    let telling = kinds.lettered & !kinds.minor;
    let entered = marks.of(Closeness::Entry) & telling != 0;
    let mistyped = known.mistyped & !known.named & !known.described;
    let covered = known.named | known.described | mistyped;
    let may_be_abridged = shape.is_person() && entered;
    let abridged = if may_be_abridged { marks.of(Closeness::Abridged) & !covered } else { 0 };
    let spelt = marks.within(Closeness::Varied) | (marks.of(Closeness::Mistyped) & mistyped);
    let own = spelt | marks.within(Closeness::Begun) | abridged;
    if own & telling == 0 || count(mistyped) > 1 {
        return None;
    }
    let left_out = kinds.all & !covered & !abridged;
    let lacking = left_out & !kinds.minor;
    let (typed, in_full) = (count(own & kinds.lettered) as u8, count(spelt & telling));
    let is_whole = shape.is_whole(typed);
    let is_combined = covered & !own & !kinds.minor != 0;
    let is_enough = match count(lacking) {
        0 => is_combined || is_whole || entered || count(own & telling) > 1,
        _ if in_full == 0 || abridged != 0 => false,
        1 if is_whole => true,
        1 if in_full == 1 => entered && shape.is_person() && lacking & kinds.common != 0,
        1 => marks.of(Closeness::Entry) != 0 && lacking & kinds.characters == 0,
        more => is_whole && more <= count(covered & telling).min(MOST_LEFT_OUT),
    };
    if !is_enough {
        return None;
    }
    let is_inner = |word: u32| own & (word - 1) & telling != 0 && own & telling > word;
    let lacks_patronymic = count(lacking) == 1
        && lacking & kinds.lettered & !kinds.characters != 0
        && is_inner(lacking)
        && shape.is_person()
        && is_whole;

    let mut tally = tally(marks, own & !mistyped, mistyped, entered);
    tally.respelt += 4 * count(lacking) as u8;
    // A biography may name a book, and then the book comes first.
    let is_described = known.described & !known.named != 0 && !shape.is_publication();
    if is_described {
        tally.note(Closeness::Begun);
    }
    // It may also name a relative, and must not hide the one who has more of the words in a name.
    let is_slight = is_described && count(own & telling) == 1 && count(telling) > 2;
    let lacks = if lacks_patronymic { 0 } else { count(lacking) + u32::from(is_slight) };
    let loosening = match () {
        () if left_out != 0 => Loosening::LeftOut,
        () if own != kinds.all => Loosening::Combined,
        () if tally.is_spelt_otherwise() => Loosening::Spelling,
        () => Loosening::Shortened,
    };
    let rank = Rank::by_name(tally, shape, typed);
    Some(Candidate {
        found: Found { rank, group, doc, loosening: Some(loosening), left_out },
        cost: (lacks, tally.typos()),
        is_abridged: abridged != 0,
        is_pieced: is_combined && !shape.is_publication(),
        stands_alone: is_whole
            && !is_combined
            && !shape.is_publication()
            && !lacks_patronymic
            && abridged == 0,
        is_convincing: is_whole
            && own == spelt | marks.of(Closeness::Abbreviated)
            && (in_full > 1 || !is_combined || shape.is_publication()),
    })
}

fn tally(marks: &Marks, mut words: u32, mistyped: u32, entered: bool) -> Tally {
    use Closeness::*;
    let mut tally = Tally::default();
    for closeness in [Exact, Unaccented, Romanized, Varied, Abbreviated, Begun, Abridged] {
        (0..(marks.of(closeness) & words).count_ones()).for_each(|_| tally.note(closeness));
        words &= !marks.of(closeness);
    }
    (0..mistyped.count_ones()).for_each(|_| tally.note(Mistyped));
    tally.entered = entered;
    tally
}
