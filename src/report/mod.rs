//! Results into CSV, JSON, figures and HTML. It computes nothing.

mod figure;
mod html;
mod output;
mod sections;
mod table;
mod words;

pub use output::write_atomically;
pub use table::{Column, Table};

use crate::analysis::{Analysis, Finding};
use crate::error::{Error, Result};
use figure::Figure;
use rayon::prelude::*;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// The version of the layout of summary.json.
const SUMMARY_FORMAT_VERSION: u32 = 1;

/// A table for the page, already in words.
struct Listing {
    caption: String,
    /// The first row is the header.
    rows: Vec<Vec<String>>,
}

/// What one analysis puts in the report.
#[derive(Default)]
struct Section {
    heading: &'static str,
    /// In plain words. They are also the summary on the terminal.
    findings: Vec<String>,
    warnings: Vec<String>,
    listings: Vec<Listing>,
    figures: Vec<Figure>,
    tables: Vec<Table>,
    /// Other files, by name.
    files: Vec<(&'static str, String)>,
}

/// The results of a run, which can be read here or written to a folder.
pub struct Report {
    title: String,
    inputs: toml::Table,
    summary: Value,
    sections: Vec<Section>,
    /// The checkpoints that it replaces.
    spent: Vec<PathBuf>,
}

impl Report {
    pub(crate) fn new(title: String, inputs: toml::Table) -> Self {
        let about = json!({ "format_version": SUMMARY_FORMAT_VERSION, "version": env!("CARGO_PKG_VERSION"), "title": title, "partial": false });
        Self {
            title,
            inputs,
            summary: json!({ "shiproll": about }),
            sections: Vec::new(),
            spent: Vec::new(),
        }
    }

    pub(crate) fn add(
        &mut self,
        analysis: Analysis,
        finding: &Finding,
        warnings: Vec<String>,
    ) -> Result<()> {
        let mut summary =
            serde_json::to_value(finding).map_err(|problem| Error::system(problem.to_string()))?;
        summary["warnings"] = json!(warnings);
        self.summary[analysis.name()] = summary;
        self.sections.push(Section {
            warnings,
            ..sections::of(finding)
        });
        Ok(())
    }

    /// The report of a run that was cancelled, if it has anything in it.
    pub(crate) fn interrupted(mut self) -> Result<Self> {
        let last = self.sections.last_mut().ok_or_else(Error::interrupted)?;
        last.warnings
            .push("The run was interrupted, so this report is partial.".into());
        self.summary["shiproll"]["partial"] = true.into();
        Ok(self)
    }

    pub(crate) fn replacing(self, checkpoints: Vec<PathBuf>) -> Self {
        Self {
            spent: checkpoints,
            ..self
        }
    }

    /// Whether the run was cancelled, so that analyses or some of their runs may be missing.
    pub fn is_partial(&self) -> bool {
        self.summary["shiproll"]["partial"] == true
    }

    /// The content of summary.json: one object for each analysis under its name, and `shiproll` with the versions.
    pub fn summary(&self) -> &Value {
        &self.summary
    }

    /// The tables that are written as CSV.
    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.sections.iter().flat_map(|section| &section.tables)
    }

    /// Every distinct warning.
    pub fn warnings(&self) -> Vec<&str> {
        let mut seen = std::collections::HashSet::new();
        self.sections
            .iter()
            .flat_map(|section| &section.warnings)
            .map(String::as_str)
            .filter(|w| seen.insert(*w))
            .collect()
    }

    /// The findings in plain words.
    pub fn text(&self) -> String {
        let section = |section: &Section| {
            format!(
                "\n{}\n  {}\n",
                section.heading,
                section.findings.join("\n  ")
            )
        };
        words::printable(&format!(
            "{}\n{}",
            self.title,
            self.sections.iter().map(section).collect::<String>()
        ))
    }

    /// The report as one self-contained HTML page.
    pub fn html(&self) -> Result<String> {
        Ok(html::page(
            self,
            &self
                .figures()
                .par_iter()
                .map(|figure| figure.svg())
                .collect::<Result<Vec<_>>>()?,
        ))
    }

    fn figures(&self) -> Vec<&Figure> {
        self.sections
            .iter()
            .flat_map(|section| &section.figures)
            .collect()
    }

    /// Writes summary.json, report.html, the CSV tables, and each figure as SVG and PNG.
    ///
    /// All files are complete on disk before the first replaces an earlier one.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let figures = self.figures();
        let (drawn, tables) = rayon::join(
            || {
                figures
                    .par_iter()
                    .with_max_len(1)
                    .map(|figure| Ok((figure.svg()?, figure.png()?)))
                    .collect::<Result<Vec<_>>>()
            },
            || {
                self.tables()
                    .map(|table| Ok((format!("{}.csv", table.name()), table.csv()?)))
                    .collect::<Result<Vec<_>>>()
            },
        );
        let (mut files, (drawings, pictures)): (_, (Vec<_>, Vec<_>)) =
            (tables?, drawn?.into_iter().unzip());
        files.push((
            "report.html".into(),
            html::page(self, &drawings).into_bytes(),
        ));
        for ((figure, svg), png) in figures.iter().zip(drawings).zip(pictures) {
            files.extend([
                (format!("{}.svg", figure.name), svg.into_bytes()),
                (format!("{}.png", figure.name), png),
            ]);
        }
        let others = self.sections.iter().flat_map(|section| &section.files);
        files.extend(others.map(|(name, text)| ((*name).to_owned(), text.clone().into_bytes())));
        files.push((
            "summary.json".into(),
            format!("{:#}\n", self.summary).into_bytes(),
        ));
        write_atomically(folder.as_ref(), &files)?;
        self.spent
            .iter()
            .for_each(|checkpoint| _ = std::fs::remove_file(checkpoint));
        Ok(())
    }
}

impl std::fmt::Debug for Report {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter
            .debug_struct("Report")
            .field("summary", &self.summary)
            .finish_non_exhaustive()
    }
}
