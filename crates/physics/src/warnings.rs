//! The warnings that a calculation gathers for its result.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A list of warnings. Its clones add to the same list.
#[derive(Debug, Clone, Default)]
pub struct Warnings(Arc<Mutex<Vec<String>>>);

/// Locks data that stays whole even if another thread panicked.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn without_numbers(text: &str) -> impl Iterator<Item = u8> + '_ {
    text.bytes()
        .filter(|byte| !matches!(byte, b'0'..=b'9' | b'.' | b'-'))
}

impl Warnings {
    /// Records a warning, unless one that differs only in its numbers stands already.
    pub fn add(&self, warning: impl AsRef<str>) {
        self.add_text(warning.as_ref());
    }

    fn add_text(&self, warning: &str) {
        let mut list = locked(&self.0);
        let is_alike = |earlier: &String| {
            earlier == warning || without_numbers(earlier).eq(without_numbers(warning))
        };
        if !list.iter().any(is_alike) {
            list.push(warning.to_owned());
        }
    }

    pub fn add_all(&self, warnings: &[String]) {
        for warning in warnings {
            self.add_text(warning);
        }
    }

    /// The warnings so far, which are then forgotten.
    pub fn take(&self) -> Vec<String> {
        std::mem::take(&mut locked(&self.0))
    }
}
