//! The form of checkpoints, shards and packed scenarios: CBOR with a format version, in gzip, whose checksum guards it.

use crate::analysis::ledger::Entries;
use crate::error::{Error, Result, refuse};
use crate::input::case::portable::Fingerprint;
use crate::input::files;
use crate::report::write_atomically;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::collections::BTreeMap;
use std::path::Path;

/// It must rise with any change to a task's result: its fields, its numbering, or the random numbers behind it.
const FORMAT_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Envelope<T> {
    format_version: u32,
    content: T,
}

pub fn encode(content: &impl Serialize) -> Result<Vec<u8>> {
    let failed = |problem: String| Error::system(format!("results cannot be encoded: {problem}"));
    let mut plain = Vec::new();
    ciborium::into_writer(
        &Envelope {
            format_version: FORMAT_VERSION,
            content,
        },
        &mut plain,
    )
    .map_err(|e| failed(e.to_string()))?;
    let mut packed = Vec::new();
    let mut encoder = flate2::read::GzEncoder::new(&*plain, flate2::Compression::fast());
    std::io::copy(&mut encoder, &mut packed).map_err(|e| failed(e.to_string()))?;
    Ok(packed)
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    let damaged = || {
        Error::input(
            "is damaged, or was not written by shiproll. Delete it, and run that part again",
        )
    };
    let plain = files::decompressed(bytes.to_vec()).map_err(|_| damaged())?;
    let envelope: Envelope<ciborium::Value> =
        ciborium::from_reader(&*plain).map_err(|_| damaged())?;
    if envelope.format_version > FORMAT_VERSION {
        refuse!(
            "has format version {}, and this release reads up to {FORMAT_VERSION}. Update shiproll",
            envelope.format_version
        );
    }
    envelope.content.deserialized().map_err(|_| damaged())
}

/// Finished tasks, and the inputs that they belong to.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Partial {
    pub inputs: Fingerprint,
    /// Its number, from 1, and the number of parts.
    pub part: [u64; 2],
    /// By the name of each analysis that was asked for.
    pub analyses: BTreeMap<String, Entries>,
}

impl Partial {
    pub fn read(path: &Path) -> Result<Self> {
        files::read(path)
            .and_then(|bytes| decode(&bytes))
            .map_err(|problem| problem.in_file(path))
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let folder = path
            .parent()
            .filter(|parent| *parent != Path::new(""))
            .unwrap_or(Path::new("."));
        write_atomically(folder, &[(name, encode(self)?)])
    }

    /// A key in which its inputs differ from these, in words.
    pub fn difference(&self, inputs: &Fingerprint) -> Option<String> {
        let key = self
            .inputs
            .keys()
            .chain(inputs.keys())
            .find(|key| self.inputs.get(*key) != inputs.get(*key))?;
        let [then, now] =
            [&self.inputs, inputs].map(|of| of.get(key).map_or("absent", String::as_str));
        Some(if key.ends_with(".file") {
            format!("the content of {key} differs")
        } else {
            format!("{key} was {then}, and is {now} now")
        })
    }
}
