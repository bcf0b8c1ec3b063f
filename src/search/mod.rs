//! Finding names as people type them.

mod fold;
mod romanization;

pub use fold::{fold, words};
pub use romanization::{name_key, word_keys};
