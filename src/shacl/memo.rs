//! Remembered verdicts, and the order in which recursive ones are worked out.
//!
//! Data can lead a recursive shape along a chain of any length, so these questions wait on a
//! stack of our own. One that is still open counts as conforming; if it then fails, all that
//! relied on it is asked again. A verdict only ever turns to failure, so this ends.

use rustc_hash::FxHashMap;

use super::graph::Node;
use super::shapes::ShapeId;

/// Does this node conform to this shape?
pub(super) type Question = (Node, ShapeId);

#[derive(Clone, Copy, Default, PartialEq)]
enum Verdict {
    #[default]
    Open,
    Conforms,
    Fails,
}

#[derive(Default)]
struct Entry {
    verdict: Verdict,
    relied_on_by: Vec<Question>,
}

#[derive(Default)]
pub(super) struct Memo {
    entries: FxHashMap<Question, Entry>,
    stack: Vec<Question>,
    /// The question being tried, and the stack's height when the try began.
    trying: Option<(Question, usize)>,
}

impl Memo {
    /// The answer for now. With `None`, the caller must [`Memo::attempt`] until nothing is left.
    pub fn ask(&mut self, question: Question) -> Option<bool> {
        match (self.entries.get_mut(&question), self.trying) {
            (Some(Entry { verdict: Verdict::Fails, .. }), _) => Some(false),
            (Some(entry), asker) => {
                entry.relied_on_by.extend(asker.map(|(asker, _)| asker));
                Some(true)
            }
            (None, asker) => {
                self.stack.push(question);
                asker.map(|_| true)
            }
        }
    }

    /// The next question to evaluate; its outcome goes to [`Memo::conclude`].
    pub fn attempt(&mut self) -> Option<Question> {
        while let Some(&question) = self.stack.last() {
            if self.entries.entry(question).or_default().verdict == Verdict::Open {
                self.trying = Some((question, self.stack.len()));
                return Some(question);
            }
            self.stack.pop();
        }
        None
    }

    pub fn conclude(&mut self, conforms: bool) {
        // A try that raised new questions is repeated once they are answered.
        let complete = self.trying.take().filter(|&(_, height)| height == self.stack.len());
        let Some((question, _)) = complete else { return };
        let entry = self.entries.entry(question).or_default();
        if conforms {
            entry.verdict = Verdict::Conforms;
            return;
        }
        entry.verdict = Verdict::Fails;
        for reader in std::mem::take(&mut entry.relied_on_by) {
            let entry = self.entries.entry(reader).or_default();
            if entry.verdict == Verdict::Conforms {
                entry.verdict = Verdict::Open;
                self.stack.push(reader);
            }
        }
    }
}
