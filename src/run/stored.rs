//! The form of checkpoints, shards and packed scenarios: CBOR with a format version, in gzip,
//! whose checksum guards it.

use crate::analysis::ledger::Entries;
use crate::error::{Error, Result, refuse};
use crate::input::files;
use crate::input::fingerprint::Fingerprint;
use crate::report::{OutputFile, write_atomically};
use crate::ship::description::ModelVersion;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::collections::BTreeMap;
use std::path::Path;

/// This must rise with any change to a task's result: its fields, its numbering, or the random
/// numbers behind it. A change of the equations raises the [`ModelVersion`] instead. Format 1 lacks
/// that field, and its runs are all of the first model.
const FORMAT_VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
struct Envelope<T> {
    format_version: u32,
    content: T,
}

fn not_encoded(problem: impl std::fmt::Display) -> Error {
    Error::system(format!("results cannot be encoded: {problem}"))
}

fn damaged() -> Error {
    Error::input("is damaged, or was not written by shiproll. Delete it, and run that part again")
}

pub fn encode(content: &impl Serialize) -> Result<Vec<u8>> {
    let envelope = Envelope {
        format_version: FORMAT_VERSION,
        content,
    };
    let mut plain = Vec::new();
    ciborium::into_writer(&envelope, &mut plain).map_err(not_encoded)?;

    let mut compressed = Vec::new();
    let mut encoder = flate2::read::GzEncoder::new(plain.as_slice(), flate2::Compression::fast());
    std::io::copy(&mut encoder, &mut compressed).map_err(not_encoded)?;
    Ok(compressed)
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    let plain = files::decompressed(bytes.to_vec()).map_err(|_| damaged())?;
    // The version is checked first, because a later format may have any content.
    let envelope: Envelope<ciborium::Value> =
        ciborium::from_reader(plain.as_slice()).map_err(|_| damaged())?;
    if envelope.format_version > FORMAT_VERSION {
        refuse!(
            "has format version {}, and this release reads up to {FORMAT_VERSION}. \
             Update shiproll",
            envelope.format_version
        );
    }
    envelope.content.deserialized().map_err(|_| damaged())
}

/// Part `number`, from 1, of a run in `count` parts. It is stored as the pair of them.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(from = "[u64; 2]", into = "[u64; 2]")]
pub struct Part {
    pub number: u64,
    pub count: u64,
}

impl Part {
    pub const WHOLE: Self = Self {
        number: 1,
        count: 1,
    };
}

impl From<[u64; 2]> for Part {
    fn from([number, count]: [u64; 2]) -> Self {
        Self { number, count }
    }
}

impl From<Part> for [u64; 2] {
    fn from(part: Part) -> Self {
        [part.number, part.count]
    }
}

/// The content of a checkpoint or a shard: finished tasks, and the inputs that they belong to.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Partial {
    pub inputs: Fingerprint,
    #[serde(default = "first_model")]
    pub model_version: ModelVersion,
    pub part: Part,
    /// The tasks, by the name of each analysis that was asked for.
    pub analyses: BTreeMap<String, Entries>,
}

fn first_model() -> ModelVersion {
    ModelVersion::FIRST
}

impl Partial {
    pub fn read(path: &Path) -> Result<Self> {
        files::read(path)
            .and_then(|bytes| decode(&bytes))
            .map_err(|problem| problem.in_file(path))
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let folder = match path.parent() {
            Some(parent) if parent != Path::new("") => parent,
            _ => Path::new("."),
        };
        write_atomically(folder, &[OutputFile::new(name, encode(self)?)])
    }

    /// The first key in which the stored inputs differ from these, in words.
    pub fn difference(&self, inputs: &Fingerprint) -> Option<String> {
        let mut keys = self.inputs.keys().chain(inputs.keys());
        let key = keys.find(|key| self.inputs.get(*key) != inputs.get(*key))?;
        // A file is stored as the digest of its content, which would tell a reader nothing.
        if key.ends_with(".file") {
            return Some(format!("the content of {key} differs"));
        }
        let then = self.inputs.get(key).map_or("absent", String::as_str);
        let now = inputs.get(key).map_or("absent", String::as_str);
        Some(format!("{key} was {then}, and is {now} now"))
    }
}
