//! Words as they are compared: without case or diacritics, and across scripts.

mod fold;
mod romanization;

pub(crate) use fold::{bare, is_silent};
pub use fold::{fold, words};
pub use romanization::{name_key, word_keys};
