//! Whether the operator's settings, tables and shapes can be used, for `/health` and the metrics.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::rdf::Policy;
use crate::store::{self, Directory, Setup};

#[derive(Default)]
pub(super) struct SetupWatch(Mutex<Seen>);

#[derive(Default)]
struct Seen {
    digest: Option<u64>,
    broken: Vec<Setup>,
}

impl SetupWatch {
    /// Looks at the files if they have changed, and logs what is wrong with them.
    pub(super) fn check(&self, directory: &Directory) -> store::Result<()> {
        let digest = Some(directory.setup_digest()?);
        if self.seen().digest != digest {
            let faults = directory.setup_faults()?;
            for (_, error) in &faults {
                tracing::error!(%error, "this file is not in force, and stops imports until it is mended");
            }
            *self.seen() =
                Seen { digest, broken: faults.into_iter().map(|(setup, _)| setup).collect() };
        }
        Ok(())
    }

    pub(super) fn is_broken(&self, setup: Setup) -> bool {
        self.seen().broken.contains(&setup)
    }

    /// Whether the server has to keep the settings that it has.
    pub(super) fn holds_back_settings(&self) -> bool {
        self.is_broken(Setup::Settings) || self.is_broken(Setup::Tables)
    }

    /// Whether private data is published by a policy that the operator may have meant to end.
    pub(super) fn keeps_lax_policy(&self, directory: &Directory) -> bool {
        let policy = &directory.settings().policy;
        self.holds_back_settings()
            && (!policy.publish.is_empty() || policy.lifespan < Policy::default().lifespan)
    }

    /// In words that quote no file, since `/health` may be public.
    pub(super) fn problems(&self) -> Vec<String> {
        let words = |setup: &Setup| match setup {
            Setup::Settings => {
                "nomina.toml is broken, so the earlier settings stay in force; see the log"
            }
            Setup::Tables => {
                "a table of schemes or words is broken, so the earlier settings stay in force; see the log"
            }
            Setup::Shapes => "a shape is broken, so nothing can be imported; see the log",
        };
        self.seen().broken.iter().map(|setup| words(setup).to_owned()).collect()
    }

    fn seen(&self) -> MutexGuard<'_, Seen> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
