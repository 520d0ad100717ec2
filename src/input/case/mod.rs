//! A scenario at work: it gives each analysis the checked values that it asks for, and keeps what is costly to make.

mod climate;
mod coupling;
mod criteria;
mod damping;
mod expansion;
mod experiment;
mod family;
mod grid;
mod hull;
mod hull_checks;
mod hydrodynamics;
mod particulars;
mod period;
mod placing;
pub mod portable;
mod restoring;
mod sea;
mod system;
mod wave_slope;

pub use experiment::Timing;
pub use family::{Span, Variation};
pub use grid::Axis;
pub use sea::Waves;
pub use system::System;

use super::scenario::Scenario;
use super::settings::{Choice, Settings};
use super::{files, schema};
use crate::error::{Error, Result};
use crate::ship::validity::Validity;
use std::any::Any;
use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The value of a key that must be given.
macro_rules! need {
    ($case:expr, $section:ident.$key:ident) => {
        $case
            .settings
            .$section
            .$key
            .clone()
            .ok_or_else(|| $case.missing(concat!(stringify!($section), ".", stringify!($key))))
    };
}
pub(crate) use need;

type Kept = (Arc<dyn Any + Send + Sync>, Vec<String>);

/// What all variations of one scenario share.
struct Shared {
    /// As it was written.
    scenario: Scenario,
    files: Mutex<BTreeMap<String, Arc<Vec<u8>>>>,
    kept: Mutex<HashMap<String, Kept>>,
}

/// A scenario, or a variation of one.
#[derive(Clone)]
pub struct Case {
    pub settings: Settings,
    scenario: Arc<Scenario>,
    shared: Arc<Shared>,
    warnings: Arc<Mutex<Vec<String>>>,
}

/// Locks data that stays whole even if another thread panicked.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Case {
    pub fn new(scenario: &Scenario) -> Self {
        let shared = Shared {
            scenario: scenario.clone(),
            files: scenario.bundle.files().into(),
            kept: scenario.bundle.kept().into(),
        };
        let warnings = Arc::new(Mutex::new(scenario.doubts.clone()));
        Self {
            settings: scenario.settings.clone(),
            scenario: Arc::new(scenario.clone()),
            shared: Arc::new(shared),
            warnings,
        }
    }

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// Whether the scenario has this section, even an empty one.
    pub fn has(&self, section: &str) -> bool {
        self.scenario().table().contains_key(section)
    }

    /// The same case with warnings of its own.
    pub fn aside(&self) -> Self {
        Self {
            warnings: Arc::default(),
            ..self.clone()
        }
    }

    /// Records a warning, unless one that differs only in its numbers stands already.
    pub fn warn(&self, warning: impl Into<String>) {
        let (warning, mut warnings) = (warning.into(), locked(&self.warnings));
        let words = |text: &str| {
            text.chars()
                .filter(|c| !matches!(c, '0'..='9' | '.' | '-'))
                .collect::<String>()
        };
        if !warnings
            .iter()
            .any(|earlier| words(earlier) == words(&warning))
        {
            warnings.push(warning);
        }
    }

    /// Warns that `method` of `key` is used outside its range, if it is.
    fn warn_outside(&self, key: &str, method: impl Choice, validity: &Validity) {
        if let Some(passed) = validity.outside() {
            self.warn(format!(
                "{key} = \"{}\" is used outside its range: {passed}.",
                method.word()
            ));
        }
    }

    /// The warnings so far, which are then forgotten.
    pub fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut locked(&self.warnings))
    }

    /// An input error at the place of `key`.
    pub fn fault(&self, key: &str, problem: impl Into<String>) -> Error {
        self.scenario().fault(key, problem)
    }

    /// An error's message without the place in the scenario that leads it.
    pub fn reason(&self, error: &Error) -> String {
        let (message, file) = (error.to_string(), self.fault("", "").to_string());
        let Some(rest) = message.strip_prefix(file.trim_end_matches([':', ' '])) else {
            return message;
        };
        let rest = rest
            .trim_start_matches(|c: char| c == ':' || c.is_ascii_digit())
            .trim_start();
        let rest = rest
            .strip_prefix("--set ")
            .and_then(|rest| rest.split_once(": "))
            .map_or(rest, |parts| parts.1);
        rest.split(" Add it. ")
            .next()
            .unwrap_or(rest)
            .trim_end_matches('.')
            .replace(" here", "")
    }

    /// The error for a key that is needed and absent.
    pub fn missing(&self, key: &str) -> Error {
        let about = schema::of_key(key)
            .and_then(|schema| schema["description"].as_str())
            .unwrap_or_default();
        self.fault(key, format!("{key} is needed here. Add it. {about}"))
    }

    /// Refuses two keys of which only one may be given.
    fn either<A, B>(&self, first: (&str, &Option<A>), second: (&str, &Option<B>)) -> Result<()> {
        match (first.1, second.1) {
            (Some(_), Some(_)) => Err(self.fault(
                second.0,
                format!("{} and {} are both given. Keep one", first.0, second.0),
            )),
            _ => Ok(()),
        }
    }

    /// Reads and parses the file that `key` names. An error names both.
    pub fn read<T>(
        &self,
        key: &str,
        file: &str,
        parse: impl FnOnce(&[u8]) -> Result<T>,
    ) -> Result<T> {
        let path = self.scenario().locate(file);
        let known = locked(&self.shared.files).get(file).cloned();
        let bytes = known.map_or_else(|| files::read(&path).map(Arc::new), Ok);
        let bytes = bytes
            .inspect(|bytes| _ = locked(&self.shared.files).insert(file.to_owned(), bytes.clone()));
        bytes
            .and_then(|bytes| parse(&bytes))
            .map_err(|problem| self.fault(key, format!("{key}: {}: {problem}", path.display())))
    }

    /// Makes a value once for each `label`, which must hold all that the value depends on. Its warnings come each time.
    fn keep<T: Any + Send + Sync>(
        &self,
        label: String,
        make: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Arc<T>> {
        let known = locked(&self.shared.kept).get(&label).cloned();
        let (value, warnings) = match known {
            Some(kept) => kept,
            None => {
                let aside = self.aside();
                let made: Kept = (Arc::new(make(&aside)?), aside.take_warnings());
                let mut kept = locked(&self.shared.kept);
                if kept.len() >= MOST_KEPT {
                    kept.clear();
                }
                kept.entry(label).or_insert(made).clone()
            }
        };
        warnings.into_iter().for_each(|warning| self.warn(warning));
        value
            .downcast()
            .map_err(|_| Error::system("two kept values have the same label"))
    }
}

/// A long sweep over the load would otherwise keep every floated hull.
const MOST_KEPT: usize = 96;
