//! A scenario with all that it reads: its fingerprint, and a bundle that runs without its files.

use super::{Case, Kept, locked};
use crate::ship::restoring::GzFit;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// The files that a case has read, and the fits of GZ that it has made, each with its label and its warnings.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Bundle {
    files: BTreeMap<String, ciborium::Value>,
    fits: Vec<(String, GzFit, Vec<String>)>,
}

impl Bundle {
    pub(super) fn files(&self) -> BTreeMap<String, Arc<Vec<u8>>> {
        self.files
            .iter()
            .filter_map(|(name, content)| {
                Some((name.clone(), Arc::new(content.as_bytes()?.clone())))
            })
            .collect()
    }

    pub(super) fn kept(&self) -> HashMap<String, Kept> {
        self.fits
            .iter()
            .map(|(label, fit, warnings)| {
                (
                    label.clone(),
                    (Arc::new(fit.clone()) as _, warnings.clone()),
                )
            })
            .collect()
    }
}

/// Every key's value in words, where a file stands for its content. The title and the format's version do not count.
pub type Fingerprint = BTreeMap<String, String>;

impl Case {
    fn digest(&self, key: &str, file: &str) -> String {
        let digest = self.read(key, file, |bytes| {
            Ok(Sha256::digest(bytes)
                .iter()
                .map(|byte| format!("{byte:02x}"))
                .collect())
        });
        digest.unwrap_or_default()
    }

    fn describe(&self, key: &str, value: &toml::Value, found: &mut Fingerprint) {
        let words = match value {
            toml::Value::Table(table) if !table.is_empty() => {
                return table
                    .iter()
                    .for_each(|(name, item)| self.describe(&format!("{key}.{name}"), item, found));
            }
            toml::Value::Array(items) => {
                return items.iter().zip(0..).for_each(|(item, index)| {
                    self.describe(&format!("{key}.{index}"), item, found)
                });
            }
            toml::Value::String(file) if key == "hydrodynamics.file" => {
                self.digest(key, file) + &self.digest(key, &super::hydrodynamics::forces_file(file))
            }
            toml::Value::String(file) if key.ends_with(".file") => self.digest(key, file),
            toml::Value::Float(number) => number.to_string(),
            other => other.to_string(),
        };
        found.insert(key.to_owned(), words);
    }

    pub fn fingerprint(&self) -> Fingerprint {
        let (mut found, table) = (Fingerprint::new(), self.scenario().table());
        table
            .iter()
            .filter(|entry| entry.0 != "title" && entry.0 != "format_version")
            .for_each(|(key, value)| self.describe(key, value, &mut found));
        // Tasks are numbered in the order of the cases, which the keys above do not show.
        found.extend(self.settings.sweep.cases.as_ref().map(|cases| {
            (
                "sweep.cases".into(),
                format!("{:?}", cases.keys().collect::<Vec<_>>()),
            )
        }));
        found
    }

    pub fn bundle(&self) -> Bundle {
        // The fingerprint reads every file that the scenario names.
        self.fingerprint();
        let fit = |(label, (value, warnings)): (&String, &Kept)| {
            Some((
                label.clone(),
                value.downcast_ref::<GzFit>()?.clone(),
                warnings.clone(),
            ))
        };
        Bundle {
            files: locked(&self.shared.files)
                .iter()
                .map(|(name, content)| (name.clone(), content.as_slice().into()))
                .collect(),
            fits: locked(&self.shared.kept).iter().filter_map(fit).collect(),
        }
    }
}
