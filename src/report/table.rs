//! Tables of results.

use crate::error::{Error, Result};
use std::fmt::Write;

/// Named columns of equal length. It is written as `<name>.csv`.
#[derive(Debug, Clone)]
pub struct Table {
    name: String,
    columns: Vec<(String, Column)>,
}

/// The values of one column.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Column {
    /// Numbers, in the unit that ends the column's name. `None` is an empty cell.
    Numbers(Vec<Option<f64>>),
    /// Words.
    Text(Vec<String>),
}

/// A spreadsheet would run text that starts like a formula, so such text gets a leading apostrophe.
fn inert(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

impl Table {
    /// The file's name without its extension.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Each column's name and values.
    pub fn columns(&self) -> impl Iterator<Item = (&str, &Column)> {
        self.columns
            .iter()
            .map(|(name, column)| (name.as_str(), column))
    }

    pub(super) fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            columns: Vec::new(),
        }
    }

    /// A table of numbers, given row by row.
    pub(super) fn of_rows<const N: usize>(
        name: impl Into<String>,
        headings: [&str; N],
        rows: &[[f64; N]],
    ) -> Self {
        (0..N).fold(Self::new(name), |table, i| {
            table.numbers(headings[i], rows.iter().map(|row| row[i]))
        })
    }

    pub(super) fn numbers<V: Into<Option<f64>>>(
        mut self,
        name: impl Into<String>,
        values: impl IntoIterator<Item = V>,
    ) -> Self {
        let values = values
            .into_iter()
            .map(|value| value.into().filter(|number| number.is_finite()));
        self.columns
            .push((name.into(), Column::Numbers(values.collect())));
        self
    }

    pub(super) fn text(
        mut self,
        name: impl Into<String>,
        values: impl IntoIterator<Item = impl ToString>,
    ) -> Self {
        self.columns.push((
            name.into(),
            Column::Text(values.into_iter().map(|value| value.to_string()).collect()),
        ));
        self
    }

    pub(super) fn csv(&self) -> Result<Vec<u8>> {
        let failed = |problem: csv::Error| Error::system(problem.to_string());
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer
            .write_record(self.columns.iter().map(|column| inert(&column.0)))
            .map_err(failed)?;
        let rows = match self.columns.first() {
            Some((_, Column::Numbers(values))) => values.len(),
            Some((_, Column::Text(values))) => values.len(),
            None => 0,
        };
        let mut cell = String::new();
        for row in 0..rows {
            for (_, column) in &self.columns {
                cell.clear();
                _ = match column {
                    Column::Text(values) => cell.write_str(&inert(&values[row])),
                    Column::Numbers(values) => match values[row] {
                        Some(whole) if whole.fract() == 0.0 && whole.abs() < 1e15 => {
                            write!(cell, "{}", whole as i64)
                        }
                        Some(number) => cell.write_str(
                            serde_json::Number::from_f64(number)
                                .map(|n| n.to_string())
                                .as_deref()
                                .unwrap_or(""),
                        ),
                        None => Ok(()),
                    },
                };
                writer.write_field(&cell).map_err(failed)?;
            }
            writer.write_record(None::<&[u8]>).map_err(failed)?;
        }
        writer
            .into_inner()
            .map_err(|problem| Error::system(problem.to_string()))
    }
}
