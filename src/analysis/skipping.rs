//! What an analysis may leave out of its result, when nobody has asked for it by name.

use crate::error::{Problem, Result};
use serde::Serialize;

/// Something that was left out, for want of a key or because its method does not apply.
#[derive(Debug, Clone, Serialize)]
pub struct Skipped {
    pub name: String,
    pub reason: String,
}

/// For a check. Only a missing key leaves it out: a bad value or an unreadable file is an error,
/// since the user has meant the check to be made.
pub fn if_described<T>(
    name: &str,
    skipped: &mut Vec<Skipped>,
    attempt: Result<T>,
) -> Result<Option<T>> {
    unless(&[Problem::MissingKey], name, skipped, attempt)
}

/// For one of several methods or responses that are listed side by side. That a method has no
/// result for this ship is then an answer too.
pub fn if_applicable<T>(
    name: &str,
    skipped: &mut Vec<Skipped>,
    attempt: Result<T>,
) -> Result<Option<T>> {
    let excuses = [Problem::MissingKey, Problem::NotApplicable];
    unless(&excuses, name, skipped, attempt)
}

fn unless<T>(
    excuses: &[Problem],
    name: &str,
    skipped: &mut Vec<Skipped>,
    attempt: Result<T>,
) -> Result<Option<T>> {
    match attempt {
        Err(error) if excuses.contains(&error.problem()) => {
            skipped.push(Skipped {
                name: name.to_owned(),
                reason: error.reason(),
            });
            Ok(None)
        }
        other => other.map(Some),
    }
}
