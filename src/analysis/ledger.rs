//! The finished tasks of one analysis, which checkpoints and shards are made of.

use crate::error::{Error, Result};
use crate::input::case::locked;
use serde::{Serialize, de::DeserializeOwned};
use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Results by the number of their task.
pub type Entries = BTreeMap<u64, ciborium::Value>;
/// Stores the entries.
pub type Store = Box<dyn Fn(&Entries) -> Result<()> + Send + Sync>;

/// The least time between two checkpoints.
const INTERVAL: Duration = Duration::from_secs(2);

/// Which tasks are done here.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Share {
    All,
    /// The first number's part, from 1, of so many parts.
    Part(u64, u64),
    /// None: the analysis only makes the fits that its tasks will need.
    Preparation,
}

pub struct Ledger {
    pub share: Share,
    /// With the time at which they are next stored.
    entries: Mutex<(Entries, Instant)>,
    store: Option<Store>,
}

impl Ledger {
    pub fn new(share: Share, entries: Entries, store: Option<Store>) -> Self {
        Self {
            share,
            entries: Mutex::new((entries, Instant::now() + INTERVAL)),
            store,
        }
    }

    pub(super) fn owns(&self, task: u64) -> bool {
        match self.share {
            Share::All => true,
            Share::Part(part, parts) => task % parts + 1 == part,
            Share::Preparation => false,
        }
    }

    pub(super) fn find<T: DeserializeOwned>(&self, task: u64) -> Result<Option<T>> {
        let found = locked(&self.entries)
            .0
            .get(&task)
            .map(ciborium::Value::deserialized)
            .transpose();
        found.map_err(|problem| {
            Error::input(format!(
                "a checkpoint or a shard is damaged ({problem}). Delete it, and run again"
            ))
        })
    }

    /// Enters a result. Storing takes at most a fiftieth of the time.
    pub(super) fn enter(&self, task: u64, result: &impl Serialize) -> Result<()> {
        let value = ciborium::Value::serialized(result)
            .map_err(|problem| Error::system(problem.to_string()))?;
        let ((entries, due), now) = (&mut *locked(&self.entries), Instant::now());
        entries.insert(task, value);
        if let Some(store) = self.store.as_ref().filter(|_| now > *due) {
            store(entries)?;
            *due = Instant::now() + INTERVAL.max(50 * now.elapsed());
        }
        Ok(())
    }

    /// Stores what there is now.
    pub fn flush(&self) -> Result<()> {
        let entries = &locked(&self.entries).0;
        self.store
            .as_ref()
            .filter(|_| !entries.is_empty())
            .map_or(Ok(()), |store| store(entries))
    }

    pub fn take(&self) -> Entries {
        std::mem::take(&mut locked(&self.entries).0)
    }
}
