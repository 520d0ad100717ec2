//! Runs the independent tasks of an analysis on all threads, with progress and cancellation.

use super::ledger::{Ledger, Share};
use crate::error::{Error, ErrorKind, Result};
use rayon::prelude::*;
use serde::{Serialize, de::DeserializeOwned};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

/// How far a long step has come.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// What is being done.
    pub step: &'a str,
    /// Tasks finished.
    pub done: u64,
    /// Tasks in all.
    pub total: u64,
}

/// Receives [`Progress`] from any thread.
pub type Listener = Arc<dyn Fn(Progress) + Send + Sync>;

/// The means by which an analysis does its long work.
#[derive(Clone, Default)]
pub struct Work {
    pub cancel: Arc<AtomicBool>,
    pub listener: Option<Listener>,
    pub ledger: Option<Arc<Ledger>>,
    /// Work stops then, as if it were cancelled.
    pub deadline: Option<Instant>,
    /// Whether only the numbers of the result are wanted, and nothing to draw.
    pub brief: bool,
}

impl Work {
    pub fn is_cancelled(&self) -> bool {
        self.cancel.load(Relaxed)
            || self
                .deadline
                .is_some_and(|deadline| Instant::now() > deadline)
    }

    pub fn share(&self) -> Share {
        self.ledger
            .as_ref()
            .map_or(Share::All, |ledger| ledger.share)
    }

    /// The means for the work inside one task.
    pub fn inner(&self) -> Self {
        Self {
            listener: None,
            ledger: None,
            brief: true,
            ..self.clone()
        }
    }

    /// As [`Work::tasks`], for the one step of an analysis that goes into checkpoints and shards. A task must return its
    /// warnings with its result. A shard's analysis ends here, as if it were interrupted.
    pub fn shared<T: Send + Serialize + DeserializeOwned>(
        &self,
        step: &str,
        numbers: std::ops::Range<u64>,
        task: impl Fn(u64) -> Result<T> + Sync,
    ) -> Result<Vec<(u64, T)>> {
        let Some(ledger) = &self.ledger else {
            return self.tasks(step, numbers, task);
        };
        let recorded = |number: u64| match ledger.find(number)? {
            Some(result) => Ok(result),
            None if ledger.owns(number) => {
                task(number).and_then(|result| ledger.enter(number, &result).map(|()| result))
            }
            None => Err(Error::interrupted()),
        };
        let results = self.tasks(step, numbers, recorded)?;
        if ledger.share == Share::All {
            Ok(results)
        } else {
            Err(Error::interrupted())
        }
    }

    /// Stops work that has no partial result to give.
    pub fn check(&self) -> Result<()> {
        if self.is_cancelled() {
            Err(Error::interrupted())
        } else {
            Ok(())
        }
    }

    /// The results of `count` tasks in order. A cancellation is an error.
    pub fn all<T: Send>(
        &self,
        step: &str,
        count: usize,
        task: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let results = self.tasks(step, 0..count as u64, |number| task(number as usize))?;
        if results.len() < count {
            Err(Error::interrupted())
        } else {
            Ok(results.into_iter().map(|result| result.1).collect())
        }
    }

    /// The results of the numbered tasks in order, without those that a cancellation kept from finishing.
    pub fn tasks<T: Send>(
        &self,
        step: &str,
        numbers: std::ops::Range<u64>,
        task: impl Fn(u64) -> Result<T> + Sync,
    ) -> Result<Vec<(u64, T)>> {
        let (done, total) = (AtomicU64::new(0), numbers.end - numbers.start);
        let run = |number: u64| {
            let result = task(number);
            if let Some(listener) = &self.listener {
                listener(Progress {
                    step,
                    done: done.fetch_add(1, Relaxed) + 1,
                    total,
                });
            }
            match result {
                Err(problem) if problem.kind() == ErrorKind::Interrupted => None,
                result => Some(result.map(|result| (number, result))),
            }
        };
        let mut results = numbers
            .take_while(|_| !self.is_cancelled())
            .par_bridge()
            .filter_map(run)
            .collect::<Result<Vec<_>>>()?;
        results.sort_by_key(|result| result.0);
        Ok(results)
    }
}
