//! One word of a name, and when two words are the same.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::lists;
use super::sound::{Sound, sounds_of};
use crate::spelling::{bare, word_keys};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Word {
    /// Without case or diacritics, in its own script.
    pub bare: String,
    /// Under these it meets its forms in the other script, likeliest first.
    pub keys: Vec<String>,
    /// With its diacritics written out (š as sh, ü as ue), if that differs from the bare form.
    written_out: Option<String>,
    /// It stands in a Slavic name, and so may be one romanization among several.
    pub is_slavic: bool,
    /// An article, a preposition or the like.
    pub is_minor: bool,
    /// It says what kind of body something is, but not which.
    pub is_general: bool,
    #[serde(skip)]
    sounds: OnceLock<Vec<Sound>>,
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.bare == other.bare
    }
}

fn write_out(word: &str) -> String {
    let mut out = String::new();
    for c in word.chars() {
        match c {
            'š' | 'ś' | 'ş' | 'ș' => out.push_str("sh"),
            'ž' | 'ż' | 'ź' => out.push_str("zh"),
            'č' | 'ć' => out.push_str("ch"),
            'ţ' | 'ț' => out.push_str("ts"),
            'đ' => out.push_str("dj"),
            'ä' => out.push_str("ae"),
            'ö' | 'ø' => out.push_str("oe"),
            'ü' => out.push_str("ue"),
            'å' => out.push_str("aa"),
            'ё' => out.push(c),
            _ => out.push_str(&bare(c.encode_utf8(&mut [0; 4]))),
        }
    }
    out
}

impl Word {
    /// Takes one of the words that [`crate::spelling::words`] gives.
    pub fn new(word: &str) -> Self {
        let (bare, keys) = (bare(word), word_keys(word));
        Self {
            written_out: (!word.is_ascii()).then(|| write_out(word)).filter(|out| *out != bare),
            is_slavic: word.contains(['č', 'š', 'ž', 'ć']) || lists::has_slavic_ending(&bare),
            is_minor: lists::has("minor", &bare),
            is_general: keys.iter().any(|key| lists::is_general(key)),
            sounds: OnceLock::new(),
            bare,
            keys,
        }
    }

    pub fn key(&self) -> &str {
        self.keys.first().map_or(&self.bare, String::as_str)
    }

    fn written_out(&self) -> &str {
        self.written_out.as_ref().unwrap_or(&self.bare)
    }

    pub fn sounds(&self) -> &[Sound] {
        self.sounds.get_or_init(|| sounds_of(self.written_out()))
    }

    /// The same word, perhaps in another script or romanization.
    ///
    /// The keys are coarse, for searching across scripts. Within one they would join Zhang and Zang,
    /// or Jang and Yang, so there they count only in Slavic names, and never make ž a z.
    pub fn meets(&self, other: &Self) -> bool {
        if self.bare == other.bare || self.written_out() == other.written_out() {
            return true;
        }
        self.shares_a_key(other)
            && (self.is_latin() != other.is_latin()
                || (self.is_slavic || other.is_slavic || !self.is_latin())
                    && self.hushes() == other.hushes())
    }

    fn shares_a_key(&self, other: &Self) -> bool {
        self.keys.iter().any(|key| other.keys.contains(key))
            && !self.is_numeral()
            && !other.is_numeral()
    }

    /// How many of its sounds English would write with an h.
    fn hushes(&self) -> usize {
        let word = self.written_out();
        let polish = word.matches("sz").count() + word.matches("cz").count();
        polish + word.matches(['h', 'ш', 'ж', 'ч', 'щ', 'х', 'ћ', 'џ']).count()
    }

    /// From 0 to 1, by edit distance.
    pub fn resemblance(&self, other: &Self) -> f32 {
        if self.meets(other) {
            1.0
        } else if self.is_numeral() || other.is_numeral() {
            0.0
        } else if self.shares_a_key(other) {
            0.95
        } else {
            strsim::normalized_levenshtein(self.key(), other.key()) as f32
        }
    }

    /// One root, perhaps in two languages: hydrology and hidrología.
    pub fn is_akin(&self, other: &Self) -> bool {
        let stem = self.key().get(..4);
        (stem.is_some() && stem == other.key().get(..4)) || self.resemblance(other) >= 0.6
    }

    /// It could tell one body from another, as a place or a patron does.
    pub fn is_distinctive(&self) -> bool {
        !self.is_general && !self.is_minor && self.bare.chars().count() > 3
    }

    pub fn is_initial(&self) -> bool {
        let mut letters = self.bare.chars();
        letters.next().is_some_and(|c| c.is_lowercase()) && letters.next().is_none()
    }

    /// Whether this is the other word's initial.
    pub fn abbreviates(&self, other: &Self) -> bool {
        let begins = |key: &String| other.keys.iter().any(|whole| whole.starts_with(key));
        let by_key = self.is_latin() != other.is_latin() || self.is_slavic || other.is_slavic;
        self.is_initial()
            && (other.bare.starts_with(&self.bare) || by_key && self.keys.iter().any(begins))
    }

    pub fn is_number(&self) -> bool {
        self.bare.starts_with(|c: char| c.is_ascii_digit())
    }

    /// A number or a Roman numeral, whose doubled letters the keys would lose.
    fn is_numeral(&self) -> bool {
        self.is_number() || (self.bare.len() > 1 && self.is_roman())
    }

    pub fn is_roman(&self) -> bool {
        self.bare.chars().all(|c| matches!(c, 'i' | 'v' | 'x'))
    }

    pub fn is_latin(&self) -> bool {
        self.bare.is_ascii()
    }
}
