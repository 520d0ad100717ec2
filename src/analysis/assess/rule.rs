//! The result of a rule that consists of a few numbers.

use super::{Check, Verdict};
use serde::Serialize;
use serde_json::{Map, Value};

#[derive(Serialize, Default)]
pub struct Rule {
    #[serde(flatten)]
    values: Map<String, Value>,
    pub vulnerable: bool,
    #[serde(skip)]
    checks: Vec<Check>,
}

impl Rule {
    /// Adds a value that is not judged.
    pub fn note(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.values.insert(key.to_owned(), value.into());
        self
    }

    /// Adds a check, which makes the ship vulnerable if it is not met.
    pub fn check(mut self, key: &str, check: Check) -> Self {
        let value = check.value;
        self.vulnerable |= !check.met;
        self.checks.push(check);
        self.note(key, value)
    }

    /// Adds a check that clears the ship, whatever came before, if it is met.
    pub fn unless(self, key: &str, check: Check) -> Self {
        let vulnerable = self.vulnerable && !check.met;
        Self {
            vulnerable,
            ..self.check(key, check)
        }
    }
}

impl Verdict for Rule {
    fn vulnerable(&self) -> bool {
        self.vulnerable
    }

    fn checks(&self) -> Vec<Check> {
        self.checks.clone()
    }
}
