//! Costly values, kept under the inputs that they were made from.

use crate::error::Result;
use crate::warnings::{Warnings, locked};
use serde::{Deserialize, Serialize};
use std::ops::Deref;
use std::sync::{Arc, Mutex};

/// The memory that one store spends on values that nobody is using.
const BUDGET_BYTES: usize = 64 << 20;
/// A value counts as at least this large, which keeps the list short enough to search.
const LEAST_BYTES: usize = BUDGET_BYTES / 512;

/// All that a costly value depends on.
pub trait Inputs: Clone + PartialEq {
    type Value;

    /// About how much memory the value takes.
    fn bytes(&self, value: &Self::Value) -> usize;
}

/// A value, what it was made from, and the warnings that making it gave.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Entry<I, V> {
    inputs: I,
    value: Arc<V>,
    warnings: Vec<String>,
}

/// A value from a [`Store`]. Two are equal when they were made from equal inputs, so it does not
/// matter whether the store has had to make the value again.
pub struct Kept<I: Inputs>(Arc<Entry<I, I::Value>>);

impl<I: Inputs> Kept<I> {
    pub fn inputs(&self) -> &I {
        &self.0.inputs
    }

    /// The warnings that making it gave.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    /// The value alone.
    pub fn shared(&self) -> Arc<I::Value> {
        self.0.value.clone()
    }

    fn is_in_use(&self) -> bool {
        Arc::strong_count(&self.0) > 1 || Arc::strong_count(&self.0.value) > 1
    }
}

impl<I: Inputs> Clone for Kept<I> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<I: Inputs> PartialEq for Kept<I> {
    fn eq(&self, other: &Self) -> bool {
        self.inputs() == other.inputs()
    }
}

impl<I: Inputs> Deref for Kept<I> {
    type Target = I::Value;

    #[inline(always)]
    fn deref(&self) -> &I::Value {
        &self.0.value
    }
}

impl<I: Inputs + std::fmt::Debug> std::fmt::Debug for Kept<I> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_tuple("Kept").field(self.inputs()).finish()
    }
}

/// The values of one kind, with the one last asked for at the end.
pub struct Store<I: Inputs>(Mutex<Vec<Kept<I>>>);

impl<I: Inputs> Default for Store<I> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<I: Inputs> Store<I> {
    /// The value for `inputs`, which `make` gives if it is not here. `make` must depend on nothing
    /// else. Its warnings are added to `warnings` each time.
    pub fn get(
        &self,
        inputs: &I,
        warnings: &Warnings,
        make: &dyn Fn(&Warnings) -> Result<I::Value>,
    ) -> Result<Kept<I>> {
        let kept = match self.find(inputs) {
            Some(kept) => kept,
            None => {
                // The lock is not held meanwhile: the work may run on threads that ask this store.
                let own = Warnings::default();
                let value = Arc::new(make(&own)?);
                self.insert(Entry {
                    inputs: inputs.clone(),
                    value,
                    warnings: own.take(),
                })
            }
        };
        warnings.add_all(kept.warnings());
        Ok(kept)
    }

    fn find(&self, inputs: &I) -> Option<Kept<I>> {
        let mut list = locked(&self.0);
        let index = list.iter().rposition(|kept| kept.inputs() == inputs)?;
        list[index..].rotate_left(1);
        list.last().cloned()
    }

    /// Adds a value, and lets go of the idle ones that were asked for longest ago.
    pub fn insert(&self, entry: Entry<I, I::Value>) -> Kept<I> {
        let mut list = locked(&self.0);
        if let Some(earlier) = list.iter().find(|kept| *kept.inputs() == entry.inputs) {
            return earlier.clone();
        }
        let new = Kept(Arc::new(entry));
        list.push(new.clone());
        let mut idle_bytes = 0;
        for index in (0..list.len()).rev() {
            if !list[index].is_in_use() {
                idle_bytes += list[index].inputs().bytes(&list[index]).max(LEAST_BYTES);
                if idle_bytes > BUDGET_BYTES {
                    list.remove(index);
                }
            }
        }
        new
    }

    /// A copy of everything here, for another store.
    pub fn entries(&self) -> Vec<Entry<I, I::Value>>
    where
        I::Value: Clone,
    {
        let list = locked(&self.0);
        list.iter().map(|kept| (*kept.0).clone()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::cell::Cell;

    /// Its value claims a fifth of the budget.
    #[derive(Debug, Clone, PartialEq)]
    struct Large(usize);

    impl Inputs for Large {
        type Value = usize;

        fn bytes(&self, _: &usize) -> usize {
            BUDGET_BYTES / 5
        }
    }

    #[test]
    fn the_oldest_idle_values_go_and_one_made_again_is_equal() {
        let store = Store::default();
        let made = Cell::new(0);
        let get = |number: usize| {
            let warnings = Warnings::default();
            let make = |own: &Warnings| {
                made.set(made.get() + 1);
                own.add("rough");
                Ok(2 * number)
            };
            let kept = store.get(&Large(number), &warnings, &make).unwrap();
            assert_eq!((*kept, warnings.take()), (2 * number, vec!["rough".into()]));
            kept
        };
        let held = get(0);
        for number in 1..=20 {
            get(number);
        }
        // Five idle values fill the budget, beside the one that is held and the newest.
        assert_eq!((made.get(), store.entries().len()), (21, 7));
        assert_eq!(get(0), held);
        get(15);
        assert_eq!(made.get(), 21);
        get(1);
        assert_eq!(made.get(), 22);

        let other = Store::default();
        let again = other.get(&Large(0), &Warnings::default(), &|_| Ok(0));
        assert_eq!(again.unwrap(), held);
    }
}
