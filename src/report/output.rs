//! Writes files so that a failure leaves the earlier ones whole.

use crate::error::{Error, Result};
use std::fs;
use std::path::Path;

/// Writes all `files` into a hidden folder inside `folder`, and then moves each into place.
pub fn write_atomically(folder: &Path, files: &[(String, Vec<u8>)]) -> Result<()> {
    let failed = |path: &Path, problem: std::io::Error| {
        Error::system(format!(
            "{}: cannot be written: {problem}. Free some space, or choose another folder with --out",
            path.display()
        ))
    };
    fs::create_dir_all(folder).map_err(|problem| failed(folder, problem))?;
    let staging = tempfile::Builder::new()
        .prefix(".writing-")
        .tempdir_in(folder)
        .map_err(|problem| failed(folder, problem))?;
    for (name, content) in files {
        let target = folder.join(name);
        let blocked = if target.is_dir() {
            Err(std::io::ErrorKind::IsADirectory.into())
        } else {
            Ok(())
        };
        blocked
            .and_then(|()| fs::write(staging.path().join(name), content))
            .map_err(|problem| failed(&target, problem))?;
    }
    files.iter().try_for_each(|(name, _)| {
        fs::rename(staging.path().join(name), folder.join(name))
            .map_err(|problem| failed(&folder.join(name), problem))
    })
}
