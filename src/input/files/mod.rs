//! Readers of the files that a scenario names. Their messages give the line; the caller adds the file.

pub mod decay;
pub mod gz;
pub mod hull;
mod number;
pub mod scatter;
pub mod spectrum;
pub mod table;
pub mod text;
pub mod wamit;

use super::limits::FILE_BYTES;
use crate::error::{Error, Result, refuse};
use std::io::Read;
use std::path::Path;

fn read_limited(source: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = source.take(FILE_BYTES + 1).read_to_end(&mut bytes);
    outcome.map_err(|problem| {
        Error::input(format!(
            "cannot be read to its end: {problem}. Copy or export it again"
        ))
    })?;
    if bytes.len() as u64 > FILE_BYTES {
        refuse!(
            "is larger than the limit of {} MB. Export it more coarsely",
            FILE_BYTES >> 20
        );
    }
    Ok(bytes)
}

/// A file's content, decompressed if it is gzipped.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |problem| Error::input(format!("cannot be opened: {problem}. Check the path"));
    let about = std::fs::metadata(path).map_err(unreadable)?;
    if about.is_dir() || about.len() > FILE_BYTES {
        refuse!(
            "is a folder, or larger than the limit of {} MB. Name a file below that size",
            FILE_BYTES >> 20
        );
    }
    decompressed(read_limited(
        std::fs::File::open(path).map_err(unreadable)?,
    )?)
}

/// The bytes themselves, unless they are gzipped.
pub fn decompressed(bytes: Vec<u8>) -> Result<Vec<u8>> {
    if bytes.starts_with(&[0x1f, 0x8b]) {
        read_limited(flate2::read::MultiGzDecoder::new(&*bytes))
    } else {
        Ok(bytes)
    }
}

/// An input error at a line.
fn at_line(line: usize, problem: impl std::fmt::Display) -> Error {
    Error::input(problem.to_string()).at_line(line)
}
