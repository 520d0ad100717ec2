//! The drawings of a report's figures. A build without the feature `figures` has none.

use super::figure::Figure;
use super::output::OutputFile;
use crate::error::Result;
#[cfg(feature = "figures")]
use rayon::prelude::*;

/// A figure in both formats.
pub struct Picture {
    name: String,
    pub svg: String,
    png: Vec<u8>,
}

impl Picture {
    pub fn into_files(self) -> [OutputFile; 2] {
        [
            OutputFile::new(format!("{}.svg", self.name), self.svg),
            OutputFile::new(format!("{}.png", self.name), self.png),
        ]
    }
}

/// Each figure as SVG.
#[cfg(feature = "figures")]
pub fn svgs(figures: &[&Figure]) -> Result<Vec<String>> {
    figures.par_iter().map(|figure| figure.svg()).collect()
}

/// Each figure as SVG and PNG.
#[cfg(feature = "figures")]
pub fn draw(figures: &[&Figure]) -> Result<Vec<Picture>> {
    let picture = |figure: &&Figure| {
        Ok(Picture {
            name: figure.name.clone(),
            svg: figure.svg()?,
            png: figure.png()?,
        })
    };
    // Figures differ much in cost, so each is a job of its own.
    figures.par_iter().with_max_len(1).map(picture).collect()
}

#[cfg(not(feature = "figures"))]
pub fn svgs(_figures: &[&Figure]) -> Result<Vec<String>> {
    Ok(Vec::new())
}

#[cfg(not(feature = "figures"))]
pub fn draw(_figures: &[&Figure]) -> Result<Vec<Picture>> {
    Ok(Vec::new())
}
