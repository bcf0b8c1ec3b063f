//! Words as they may sound. A foreign name is written in Cyrillic by ear, so no table of letters
//! leads back from Уитлоу to Whitlow.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// A sound is a set of these, a bit for each.
const LETTERS: &str = "-aeiouhpbfvtdkgszSZCcJlmnr";
const SILENCE: u32 = 1;
const VOWELS: u32 = 0b11_1110;
const BREATH: u32 = 0b100_0000;
/// Consonants that languages put for one another.
const KINDRED: [&str; 9] = ["pb", "fv", "td", "kg", "szSZCcJ", "l", "m", "n", "r"];
const LONGEST_SPELLING: usize = 4;
/// No name is longer, and comparing costs the square.
const MOST_LETTERS: usize = 40;
const SKELETON_LENGTH: usize = 3;
const MOST_SKELETONS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sound {
    letters: u32,
    /// A bit for each group of [`KINDRED`] that it may belong to, and the next for a vowel.
    groups: u16,
    /// What it costs for the other word to lack it.
    weight: f32,
    readings: &'static str,
}

fn group(letter: char) -> Option<usize> {
    KINDRED.iter().position(|group| group.contains(letter))
}

impl Sound {
    fn new(readings: &'static str) -> Self {
        let bit = |letter| 1 << LETTERS.find(letter).expect("sounds.txt has only known sounds");
        let letters = readings.chars().fold(0, |all, letter| all | bit(letter));
        let vowel = u16::from(letters & VOWELS != 0) << KINDRED.len();
        let groups = readings.chars().filter_map(group).fold(vowel, |all, at| all | 1 << at);
        let weight = match (letters & SILENCE, letters & (VOWELS | BREATH)) {
            (0, 0) => 1.0,
            (0, _) => 0.5,
            _ => 0.0,
        };
        Self { letters: letters & !SILENCE, groups, weight, readings }
    }

    fn distance(&self, other: &Self) -> f32 {
        match (self.letters & other.letters, self.groups & other.groups) {
            (0, 0) => 1.0,
            (0, _) => 0.4,
            _ => 0.0,
        }
    }
}

/// Under each spelling, its sounds anywhere, at the start of a word and at the end.
static SPELLINGS: LazyLock<FxHashMap<&str, [Vec<Sound>; 3]>> = LazyLock::new(|| {
    let mut spellings = FxHashMap::<_, [Vec<Sound>; 3]>::default();
    let lines = include_str!("sounds.txt").lines().filter(|line| !line.starts_with('#'));
    for (spelling, sounds) in lines.filter_map(|line| line.split_once(' ')) {
        let place =
            usize::from(spelling.starts_with('^')) + 2 * usize::from(spelling.ends_with('$'));
        spellings.entry(spelling.trim_matches(['^', '$'])).or_default()[place] =
            sounds.split(' ').map(Sound::new).collect();
    }
    spellings
});

/// The sounds of a word in lower case. None if it has a letter of another script.
pub(super) fn sounds_of(word: &str) -> Vec<Sound> {
    let starts: Vec<usize> = word.char_indices().map(|(at, _)| at).chain([word.len()]).collect();
    let (mut sounds, mut at, count) = (Vec::new(), 0, starts.len() - 1);
    while at < count.min(MOST_LETTERS) {
        let read = |end: usize| {
            let [anywhere, first, last] = SPELLINGS.get(&word[starts[at]..starts[end]])?;
            let fitting = [(end == count, last), (at == 0, first), (true, anywhere)];
            let found = fitting.into_iter().find(|(fits, sounds)| *fits && !sounds.is_empty())?;
            Some((end, found.1))
        };
        let Some((end, found)) = (at + 1..=count.min(at + LONGEST_SPELLING)).rev().find_map(read)
        else {
            return Vec::new();
        };
        if !word[..starts[at]].ends_with(&word[starts[at]..starts[end]]) || end > at + 1 {
            sounds.extend(found);
        }
        at = end;
    }
    sounds
}

/// From 0 to 1, which is for two words that can be read alike.
pub(super) fn likeness(ours: &[Sound], theirs: &[Sound]) -> f32 {
    if ours.is_empty() || theirs.is_empty() {
        return 0.0;
    }
    let mut costs = vec![0.0];
    for (at, sound) in theirs.iter().enumerate() {
        costs.push(costs[at] + sound.weight);
    }
    let whole = ours.iter().map(|sound| sound.weight).sum::<f32>().max(costs[theirs.len()]);
    for sound in ours {
        let mut before_both = costs[0];
        costs[0] += sound.weight;
        for (at, other) in theirs.iter().enumerate() {
            let cost = (before_both + sound.distance(other))
                .min(costs[at + 1] + sound.weight)
                .min(costs[at] + other.weight);
            before_both = std::mem::replace(&mut costs[at + 1], cost);
        }
    }
    (1.0 - costs[theirs.len()] / whole.max(1.0)).max(0.0)
}

/// The groups of a word's first consonants, in each way that it can be read, likeliest first.
pub(super) fn skeletons(sounds: &[Sound]) -> Vec<Vec<usize>> {
    let mut skeletons = vec![Vec::new(); usize::from(!sounds.is_empty())];
    for sound in sounds.iter().filter(|sound| sound.letters & !(VOWELS | BREATH) != 0) {
        let mut longer = Vec::new();
        for consonant in sound.readings.chars().map(group) {
            for mut skeleton in skeletons.iter().cloned() {
                skeleton.extend(consonant.filter(|_| skeleton.len() < SKELETON_LENGTH));
                if longer.len() < MOST_SKELETONS && !longer.contains(&skeleton) {
                    longer.push(skeleton);
                }
            }
        }
        skeletons = longer;
    }
    skeletons
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_written_by_ear_sounds_like_its_original() {
        for (cyrillic, latin) in
            [("шекспир", "shakspere"), ("джойс", "joyce"), ("русо", "rousseau")]
        {
            let (ours, theirs) = (sounds_of(cyrillic), sounds_of(latin));
            assert!(likeness(&ours, &theirs) > 0.85, "{latin}");
            assert!(skeletons(&ours).iter().any(|one| skeletons(&theirs).contains(one)), "{latin}");
        }
    }

    #[test]
    fn another_name_does_not() {
        let alike = |one, other| likeness(&sounds_of(one), &sounds_of(other));
        assert!(alike("иванов", "ivanova") < 1.0);
        assert!(alike("дикенс", "thackeray") < 0.7);
        assert_eq!(alike("王", "王"), 0.0);
    }
}
