//! Keeps the runs of one version of the model apart from those of another.

use crate::error::{Error, Result, refuse};
use crate::input::case::Case;
use crate::ship::description::ModelVersion;
use crate::ship::methods::RestoringMethod;
use toml::{Table, Value};

/// The versions differ only for a ship that has one of these sections, in the scenario or in a case
/// of its sweep; or that has a table of GZ.
const SECTIONS_THAT_DIFFER: [&str; 2] = ["hull", "hydrodynamics"];

/// The version that made the runs in a checkpoint or a shard.
pub struct Stored {
    /// For messages.
    pub name: String,
    pub version: ModelVersion,
}

fn has_section_that_differs(table: &Table) -> bool {
    table.iter().any(|(key, value)| {
        let section = key.split('.').next().unwrap_or_default();
        SECTIONS_THAT_DIFFER.contains(&section)
            || matches!(value, Value::Table(inner) if has_section_that_differs(inner))
    })
}

fn versions_differ(case: &Case) -> bool {
    has_section_that_differs(&case.scenario().table())
        || case.ship().description().righting.method == RestoringMethod::Table
}

pub fn of(case: &Case) -> ModelVersion {
    case.ship().description().version
}

/// The case with the model that made the `stored` runs, so that no others are added to them.
pub fn as_begun(case: &Case, stored: &[Stored]) -> Result<Case> {
    if let Some(later) = stored
        .iter()
        .find(|one| one.version > ModelVersion::CURRENT)
    {
        refuse!(
            "{}: holds runs of model version {}, and this release has up to {}. Update shiproll",
            later.name,
            later.version.0,
            ModelVersion::CURRENT.0
        );
    }
    let Some(first) = stored.first().filter(|_| versions_differ(case)) else {
        return Ok(case.clone());
    };
    if let Some(other) = stored.iter().find(|other| other.version != first.version) {
        refuse!(
            "{} holds runs of model version {} and {} of version {}, which must not be mixed. \
             Run the part of the earlier version again, or the other with --set model_version={}",
            first.name,
            first.version.0,
            other.name,
            other.version.0,
            first.version.min(other.version).0
        );
    }
    if first.version == of(case) {
        return Ok(case.clone());
    }
    if let Some(stated) = case.settings().model_version {
        let problem = format!(
            "model_version is {stated}, but {} holds runs of version {}. Remove the key to finish \
             those runs, or delete the file",
            first.name, first.version.0
        );
        return Err(Error::bad_value("model_version", problem));
    }
    let mut scenario = case.scenario().clone();
    scenario.set_value("model_version", first.version.0.into())?;
    Ok(Case::new(&scenario))
}

/// Says so where the results are those of an earlier model.
pub fn warn_if_earlier(case: &Case) {
    if of(case) == ModelVersion::FIRST && versions_differ(case) {
        case.warn(
            "These results are by model version 1, that of shiproll 0.1.0, as the scenario or its \
             stored runs ask. It can give far too little roll in oblique or short waves. For the \
             corrected model, run again without model_version and without those runs.",
        );
    }
}
