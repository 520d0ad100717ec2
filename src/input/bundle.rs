//! What a packed scenario carries in place of its files.

use crate::ship::workshop::PackedFit;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The files that a scenario names, and the fits of GZ that have been made from it.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Bundle {
    /// The bytes of each file, by its name in the scenario.
    pub(super) files: BTreeMap<String, ciborium::Value>,
    pub(super) fits: Vec<PackedFit>,
}
