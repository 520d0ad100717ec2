//! Loops on all threads.
//!
//! The loops themselves are not generic, so that rayon's machinery is compiled once and not for
//! every closure. That costs a dynamic call and a lock for each item, so items must not be tiny.

use crate::error::Result;
use crate::warnings::locked;
use rayon::prelude::*;
use std::sync::Mutex;

/// The results of `task` for the indices below `count`, in order.
pub fn map<T: Send>(count: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let slots: Vec<Mutex<Option<T>>> = (0..count).map(|_| Mutex::new(None)).collect();
    for_each_index(count, &|index| {
        let result = task(index);
        *locked(&slots[index]) = Some(result);
    });
    slots
        .iter()
        .filter_map(|slot| locked(slot).take())
        .collect()
}

fn for_each_index(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(task);
}

/// Hands out `numbers` one by one to whichever thread is free, until they end or a task fails.
/// Tasks therefore start in order, and a run that is cut short has done the earliest ones.
pub fn in_turn(
    numbers: &mut (dyn Iterator<Item = u64> + Send),
    task: &(dyn Fn(u64) -> Result<()> + Sync),
) -> Result<()> {
    numbers.par_bridge().map(task).collect()
}
