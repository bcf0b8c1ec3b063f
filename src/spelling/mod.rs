//! Words as they are compared: without case or diacritics, and across scripts.

mod fold;
mod romanization;
mod scripts;

pub(crate) use fold::{bare, is_silent};
pub use fold::{fold, words};
pub use romanization::{name_key, word_keys};
pub(crate) use scripts::{is_han, is_unspaced, search_words};
