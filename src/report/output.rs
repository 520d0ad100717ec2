//! Writes files so that a failure leaves the earlier ones whole.

use crate::error::{Error, Result};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// A file that is ready to be written.
pub struct OutputFile {
    name: String,
    content: Vec<u8>,
}

impl OutputFile {
    pub fn new(name: impl Into<String>, content: impl Into<Vec<u8>>) -> Self {
        Self {
            name: name.into(),
            content: content.into(),
        }
    }
}

fn not_written(path: &Path, problem: io::Error) -> Error {
    Error::system(format!(
        "{}: cannot be written: {problem}. Free some space, or choose another folder with --out",
        path.display()
    ))
}

/// Writes all `files` into a hidden folder inside `folder`, and then moves each into place.
pub fn write_atomically(folder: &Path, files: &[OutputFile]) -> Result<()> {
    fs::create_dir_all(folder).map_err(|problem| not_written(folder, problem))?;
    let staging = tempfile::Builder::new()
        .prefix(".writing-")
        .tempdir_in(folder)
        .map_err(|problem| not_written(folder, problem))?;
    for file in files {
        let target = folder.join(&file.name);
        // A folder in the way would otherwise show only when other files are already replaced.
        if target.is_dir() {
            return Err(not_written(&target, io::ErrorKind::IsADirectory.into()));
        }
        fs::write(staging.path().join(&file.name), &file.content)
            .map_err(|problem| not_written(&target, problem))?;
    }
    for file in files {
        let target = folder.join(&file.name);
        fs::rename(staging.path().join(&file.name), &target)
            .map_err(|problem| not_written(&target, problem))?;
    }
    Ok(())
}

/// Removes the checkpoints of a result that is now on disk.
pub fn remove_checkpoints(checkpoints: &[PathBuf]) {
    for checkpoint in checkpoints {
        // A short run has written none, and one that stays behind does no harm.
        _ = fs::remove_file(checkpoint);
    }
}
