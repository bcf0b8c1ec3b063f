//! Progress, problems and summaries on standard error.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar};

use crate::frad::{Finding, Text};
use crate::harvest::Audience;
use crate::rdf::Address;
use crate::store::{Effect, Observer, Phase, Problem, Summary};

const NOTES_SHOWN: u64 = 20;
/// How often progress is written where there is no terminal to redraw.
const LOG_INTERVAL: Duration = Duration::from_secs(5);

/// Writes a line to standard error, which may be closed.
pub(super) fn say(line: impl Display) {
    let _ = writeln!(io::stderr().lock(), "{}", printable(line));
}

/// Records must not be able to send commands to a terminal.
pub(super) fn printable(text: impl Display) -> String {
    text.to_string().replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "")
}

/// A cause without what differs from record to record: numbers, addresses and quoted text.
fn kind_of_cause(cause: &str) -> String {
    let unquoted = cause.split('"').step_by(2).flat_map(str::split_whitespace);
    let is_wording =
        |word: &&str| !word.contains(|c: char| c.is_ascii_digit() || "/<#".contains(c));
    unquoted.filter(is_wording).take(12).collect()
}

pub(super) struct Terminal {
    spinner: ProgressBar,
    interactive: bool,
    last: Mutex<(String, Instant)>,
    warnings: AtomicU64,
    skips: AtomicU64,
    /// How many records each kind of cause has rejected.
    rejections: Mutex<HashMap<String, AtomicU64>>,
    list_effects: bool,
}

impl Terminal {
    pub(super) fn new() -> Self {
        Self {
            spinner: ProgressBar::new_spinner(),
            interactive: io::stderr().is_terminal(),
            last: Mutex::new((String::new(), Instant::now())),
            warnings: AtomicU64::new(0),
            skips: AtomicU64::new(0),
            rejections: Mutex::default(),
            list_effects: false,
        }
    }

    /// Also lists on standard output what happens to each record.
    pub(super) fn listing_effects(mut self, list: bool) -> Self {
        self.list_effects = list;
        self
    }

    pub(super) fn say(&self, line: impl Display) {
        self.spinner.suspend(|| say(line));
    }

    /// Asks a question on the terminal. Only a yes is a yes.
    pub(super) fn confirm(&self, question: &str) -> bool {
        self.spinner.suspend(|| {
            let _ = write!(io::stderr(), "{question} [y/N] ");
            let answer = io::stdin().lines().next().and_then(Result::ok).unwrap_or_default();
            matches!(answer.trim().to_lowercase().as_str(), "y" | "yes")
        })
    }

    /// Clears the progress line, before results go to what may be the same screen.
    pub(super) fn end_progress(&self) {
        self.spinner.finish_and_clear();
    }

    pub(super) fn summarize(&self, summary: &Summary) {
        let listed = |counts: &[(u64, &str)]| {
            let counted = counts.iter().filter(|(count, _)| *count > 0);
            counted.map(|(count, what)| format!("{count} {what}")).collect::<Vec<_>>().join(", ")
        };
        let Summary { read, warned, rejected, .. } = summary;
        let published = summary.published();
        self.say(format_args!("{read} records read, {published} published, {warned} with warnings, {rejected} rejected"));
        let withheld: Vec<String> =
            summary.withheld.iter().map(|(kind, count)| format!("{kind} ({count})")).collect();
        let lines = [
            (
                "published",
                listed(&[
                    (summary.created, "new"),
                    (summary.updated, "changed"),
                    (summary.unchanged, "unchanged"),
                    (summary.retired, "merged, split or deleted"),
                ]),
            ),
            (
                "left out",
                listed(&[
                    (summary.older, "older than the published version"),
                    (summary.erased, "erased"),
                    (summary.refused_files, "unreadable file(s)"),
                ]),
            ),
            ("retired", listed(&[(summary.absent, "absent from the full source")])),
            (
                "not retired",
                listed(&[(summary.spared, "absent, since the files may not be the whole source")]),
            ),
            ("withheld", withheld.join(", ")),
        ];
        for (heading, line) in lines.iter().filter(|(_, line)| !line.is_empty()) {
            self.say(format_args!("  {heading}: {line}"));
        }
    }

    /// `at_once` says that a log should not wait to tell that this work has begun.
    fn show(&self, what: String, done: u64, total: Option<u64>, at_once: bool) {
        let message = match (done, total) {
            (0, _) => what.clone(),
            (done, None) => format!("{what}: {}", HumanCount(done)),
            (done, Some(total)) => {
                format!("{what}: {} of {}", HumanCount(done), HumanCount(total))
            }
        };
        let mut last = self.last();
        let begins = last.0 != what;
        last.0 = what;
        if self.interactive {
            if begins {
                self.spinner.enable_steady_tick(Duration::from_millis(120));
            }
            self.spinner.set_message(message);
        } else if last.1.elapsed() >= LOG_INTERVAL || (begins && at_once) {
            last.1 = Instant::now();
            say(message);
        }
    }

    fn last(&self) -> MutexGuard<'_, (String, Instant)> {
        self.last.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn say_first_few(&self, said: &AtomicU64, line: impl Display, rest: &str) {
        match said.fetch_add(1, Ordering::Relaxed) {
            ..NOTES_SHOWN => self.say(line),
            NOTES_SHOWN => self.say(rest),
            _ => {}
        }
    }
}

impl Observer for Terminal {
    fn progress(&self, phase: Phase, done: u64, total: Option<u64>) {
        if done > 1 && !done.is_multiple_of(256) {
            return;
        }
        self.show(
            phase.to_string(),
            done,
            total,
            matches!(phase, Phase::Waiting | Phase::Rebuilding),
        );
    }

    fn effect(&self, effect: Effect, address: &Address, label: Option<&Text>) {
        if self.list_effects {
            let line = printable(format_args!(
                "{effect}\t{address}\t{}",
                label.map_or("", |label| &label.value)
            ));
            let _ = self.spinner.suspend(|| writeln!(io::stdout(), "{line}"));
        }
    }

    fn warning(&self, address: &Address, Finding { rule, field, message }: &Finding) {
        let gap = if field.is_empty() { "" } else { ", field " };
        let line = format_args!("warning: {address}{gap}{field}: {message} [{rule}]");
        self.say_first_few(
            &self.warnings,
            line,
            "(more warnings are not shown; after an import, `nomina report` lists them all)",
        );
    }

    fn rejection(&self, problem: &Problem) {
        if problem.origin.position.is_none() {
            return self.say(format_args!("refused: {problem}"));
        }
        let mut rejections = self.rejections.lock().unwrap_or_else(PoisonError::into_inner);
        self.say_first_few(
            rejections.entry(kind_of_cause(&problem.cause)).or_default(),
            format_args!("rejected: {problem}"),
            "(more rejections for this cause are not shown; after an import, `nomina report` lists them all)",
        );
    }

    fn index_fault(&self, what: &dyn Display) {
        self.say(format_args!("warning: {what}"));
    }

    fn skipped(&self, problem: &Problem) {
        self.say_first_few(
            &self.skips,
            format_args!("skipped: {problem}"),
            "(more skips are not shown)",
        );
    }

    fn note(&self, note: &str) {
        self.say(format_args!("note: {note}"));
    }
}

impl Audience for Terminal {
    fn fetched(&self, records: u64, total: Option<u64>) {
        self.show("fetching records".into(), records, total, true);
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.end_progress();
    }
}
