//! How much a text looks like words rather than like a wrong decoding.
//!
//! General detectors know neither MARC-8 nor ISO 5426, and always answer. This gives every reading
//! a cost on one scale, so that a close call can be seen and refused.

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{decompose_canonical, is_combining_mark};
use unicode_script::{Script, UnicodeScript};

use super::letters::{self, Usage};
use super::{NON_SORT_END, NON_SORT_START};

const ASCII_LETTER: u32 = 4;
/// For what words seldom do.
const UNUSUAL: u32 = 6;
/// For what words all but never do.
const FAULT: u32 = 14;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Score {
    /// Roughly, bits of surprise.
    pub cost: u32,
    pub faults: u32,
    pub oddities: u32,
    /// Characters outside ASCII.
    pub length: u32,
}

impl Score {
    /// Real text has the odd fault, such as a Latin `c` in a Cyrillic word, but few of them.
    pub fn is_garbled(self) -> bool {
        self.faults * 6 + self.oddities > self.length + 1
    }

    pub fn is_clean(self) -> bool {
        self.faults == 0 && self.oddities * 12 <= self.length
    }

    /// Clean, or long enough to excuse a slip.
    pub fn is_unremarkable(self) -> bool {
        self.faults * 40 + self.oddities * 12 <= self.length
    }

    fn fault(&mut self, found: bool) {
        self.cost += FAULT * u32::from(found);
        self.faults += u32::from(found);
    }

    fn oddity(&mut self, found: bool) {
        self.cost += UNUSUAL * u32::from(found);
        self.oddities += u32::from(found);
    }
}

impl std::iter::Sum for Score {
    fn sum<I: Iterator<Item = Self>>(scores: I) -> Self {
        scores.fold(Self::default(), |sum, score| Self {
            cost: sum.cost.saturating_add(score.cost),
            faults: sum.faults + score.faults,
            oddities: sum.oddities + score.oddities,
            length: sum.length + score.length,
        })
    }
}

#[derive(Clone, Copy)]
enum Kind {
    Letter(Letter),
    /// A diacritic that composes with nothing.
    Mark {
        cost: u32,
    },
    /// Punctuation that may stand inside a word.
    Joiner,
    Punctuation,
    /// A sign that may follow a word but does not start one.
    Suffix,
    Symbol,
    NonSort {
        opens: bool,
    },
    /// ASCII that is no letter.
    Gap,
}

#[derive(Clone, Copy)]
struct Letter {
    script: Script,
    lower: char,
    /// Without its diacritic.
    base: char,
    is_upper: bool,
    is_vowel: bool,
    is_ascii: bool,
    cost: u32,
    usages: &'static [Usage],
    /// One bit for each of the alphabets that have the letter.
    alphabets: u32,
}

/// Everything that a single-byte set can give is looked up, not worked out.
static KINDS: LazyLock<(Vec<Kind>, HashMap<char, Kind>)> = LazyLock::new(|| {
    let signs = ('\u{1e00}'..'\u{2600}').map(|c| (c, classify(c))).collect();
    (('\0'..'\u{700}').map(classify).collect(), signs)
});

fn kind(c: char) -> Kind {
    let (low, signs) = &*KINDS;
    low.get(c as usize).or_else(|| signs.get(&c)).copied().unwrap_or_else(|| classify(c))
}

fn classify(c: char) -> Kind {
    match c {
        NON_SORT_START | '\u{88}' => Kind::NonSort { opens: true },
        NON_SORT_END | '\u{89}' => Kind::NonSort { opens: false },
        '\u{fe20}' | '\u{fe21}' => Kind::Mark { cost: 8 },
        '\u{5be}'
        | '\u{5f3}'
        | '’'
        | '–'
        | '—'
        | 'ʹ'
        | 'ʺ'
        | 'ʻ'
        | 'ʼ'
        | '\u{a0}'
        | '\u{200c}'..='\u{200f}' => Kind::Joiner,
        _ if "«»„“”‘…¿¡·°´•،؛؟".contains(c) => Kind::Punctuation,
        _ if "©®№§ºª£€†".contains(c) => Kind::Suffix,
        _ if is_combining_mark(c) => Kind::Mark { cost: 13 },
        _ if c.is_alphabetic() && !"µƒˆˇ".contains(c) => Kind::Letter(letter(c)),
        _ if c.is_ascii() => Kind::Gap,
        _ => Kind::Symbol,
    }
}

fn letter(c: char) -> Letter {
    let lower = c.to_lowercase().next().unwrap_or(c);
    let mut base = None;
    decompose_canonical(lower, |part| _ = base.get_or_insert(part));
    let mut groups = letters::LATIN.chunk_by(|one, next| one.letters == next.letters);
    let usages = groups.find(|group| group[0].letters.contains(lower)).unwrap_or_default();
    let listed = |table: &[(&str, u32)], otherwise| {
        table
            .iter()
            .find(|(letters, _)| letters.contains(lower))
            .map_or(otherwise, |(_, cost)| *cost)
    };
    let cost = match c.script() {
        _ if c.is_ascii() => ASCII_LETTER,
        Script::Latin if c == 'İ' => 9,
        Script::Latin => usages.first().map_or(letters::RARE_LATIN, |usage| usage.cost),
        Script::Cyrillic => listed(letters::CYRILLIC, letters::RARE_CYRILLIC),
        Script::Greek => listed(letters::GREEK, letters::UNCOMMON),
        Script::Hebrew => listed(letters::HEBREW, letters::UNCOMMON),
        Script::Arabic => listed(letters::ARABIC, letters::UNCOMMON),
        _ => letters::RARE_LATIN,
    };
    let having = letters::ALPHABETS.iter().enumerate().filter(|(_, all)| all.contains(lower));
    let alphabets = having.map(|(at, _)| 1 << at).reduce(|all, one| all | one).unwrap_or(u32::MAX);
    let (base, is_upper) = (base.unwrap_or(lower), c.is_uppercase());
    let is_vowel = letters::LATIN_VOWELS.contains(base) || letters::CYRILLIC_VOWELS.contains(lower);
    Letter {
        script: c.script(),
        lower,
        base,
        is_upper,
        is_vowel,
        is_ascii: c.is_ascii(),
        cost,
        usages,
        alphabets,
    }
}

pub fn score(text: &str) -> Score {
    let mut score = Score::default();
    let mut kinds = vec![Kind::Gap];
    let mut add = |c: char| {
        score.length += u32::from(!c.is_ascii());
        kinds.push(kind(c));
    };
    if text.chars().any(|c| matches!(kind(c), Kind::Mark { .. })) {
        text.nfc().for_each(&mut add);
    } else {
        text.chars().for_each(&mut add);
    }
    kinds.push(Kind::Gap);
    let (mut word, mut in_non_sort) = (Vec::new(), false);
    for around in kinds.windows(3) {
        let is_letter = |kind: Kind| matches!(kind, Kind::Letter(_) | Kind::Mark { .. });
        let (after_letter, before_letter) = (is_letter(around[0]), is_letter(around[2]));
        match around[1] {
            Kind::Letter(letter) => word.push(letter),
            Kind::Mark { cost } => {
                score.cost += cost;
                score.fault(!after_letter);
                score.oddity(matches!(around[0], Kind::Mark { .. }));
            }
            Kind::Joiner => score.cost += 10,
            Kind::Punctuation => {
                score.cost += 9;
                score.fault(after_letter && before_letter);
            }
            Kind::Suffix => {
                score.cost += 10;
                score.fault(before_letter);
                score.oddity(after_letter);
            }
            Kind::Symbol => {
                score.cost += 16;
                score.fault(!matches!((around[0], around[2]), (Kind::Gap, Kind::Gap)));
            }
            Kind::NonSort { opens } => {
                score.fault(if opens { after_letter } else { !in_non_sort });
                in_non_sort = opens;
            }
            Kind::Gap => {}
        }
        if !before_letter && !word.is_empty() {
            score_word(&word, &mut score);
            word.clear();
        }
    }
    score
}

fn score_word(word: &[Letter], score: &mut Score) {
    score.oddity(word.iter().fold(u32::MAX, |shared, letter| shared & letter.alphabets) == 0);
    if word.iter().any(|letter| letter.script != word[0].script) {
        let surely = |script| {
            word.iter().any(|letter| {
                letter.script == script && !letters::LOOK_ALIKES.contains(letter.lower)
            })
        };
        score.fault(surely(Script::Latin) && surely(Script::Cyrillic));
    }
    let mut accented_run = 0;
    for (at, letter) in word.iter().enumerate() {
        let (before, after) = (at.checked_sub(1).map(|at| &word[at]), word.get(at + 1));
        score.cost += letter.cost;
        if let Some(before) = before.filter(|before| !(before.is_ascii && letter.is_ascii)) {
            let is_alphabet = |letter: &Letter| {
                !matches!(
                    letter.script,
                    Script::Han | Script::Hiragana | Script::Katakana | Script::Common
                )
            };
            score.fault(
                before.script != letter.script
                    && (at == 1 || is_alphabet(before) && is_alphabet(letter)),
            );
            score.fault(letter.is_upper && !before.is_upper && before.script != Script::Han);
            // Capitals are rarer than small letters, and two do not start a word in small ones.
            score.cost += u32::from(letter.is_upper);
            score.oddity(at > 1 && word[at - 2].is_upper && before.is_upper && !letter.is_upper);
        }
        accented_run =
            if letter.script == Script::Latin && !letter.is_ascii { accented_run + 1 } else { 0 };
        score.oddity(accented_run == 3);
        score.fault(accented_run > 3);
        let misfits = |usage: &Usage| {
            u8::from(!allows(usage.before, before)) + u8::from(!allows(usage.after, after))
        };
        let misfits = letter.usages.iter().map(misfits).min().unwrap_or(0);
        score.oddity(misfits > 0);
        score.oddity(misfits > 1);
        let follows_vowel = || before.is_some_and(|b| b.lower != 'р' && b.is_vowel);
        match letter.lower {
            'ь' | 'ы' => score.oddity(before.is_none() || follows_vowel()),
            'й' => score.oddity(before.is_some() && !follows_vowel()),
            'ς' | 'ך' | 'ם' | 'ן' | 'ף' | 'ץ' | 'ة' => score.fault(after.is_some()),
            'σ' | 'כ' | 'מ' | 'נ' | 'צ' => score.oddity(after.is_none() && !letter.is_upper),
            _ => {}
        }
    }
    let is_consonant =
        |letter: &Letter| letter.script == Script::Cyrillic && !letter.is_upper && !letter.is_vowel;
    score.oddity(word.windows(5).any(|run| run.iter().all(is_consonant)));
    // A lone letter in these scripts is far likelier to be an initial in another.
    score.oddity(matches!(word, [only] if matches!(only.script, Script::Hebrew | Script::Arabic)));
}

fn allows(neighbours: &str, neighbour: Option<&Letter>) -> bool {
    let Some(letter) = neighbour else { return neighbours.contains('_') };
    neighbours.contains([letter.base, if letter.is_vowel { 'V' } else { 'C' }])
        || letter.base == 'y' && neighbours.contains('C')
}
