//! Tables of results as CSV.

use crate::error::{Error, Result};

/// Whole numbers below this size are exact, and are written without a decimal point.
const LARGEST_WHOLE_NUMBER: f64 = 1e15;

/// The values of one column.
pub enum Cells<'a> {
    /// `None` is an empty cell.
    Numbers(&'a [Option<f64>]),
    Text(&'a [String]),
}

/// A spreadsheet would run text that starts like a formula, so such text gets an apostrophe first.
fn inert(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

/// The shortest text that reads back as the same number.
fn number_in_csv(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() < LARGEST_WHOLE_NUMBER {
        return (number as i64).to_string();
    }
    // Unlike Rust's own formatting, this gives very small and large numbers an exponent.
    zmij::Buffer::new().format(number).to_owned()
}

impl Cells<'_> {
    fn row_count(&self) -> usize {
        match self {
            Self::Numbers(values) => values.len(),
            Self::Text(values) => values.len(),
        }
    }

    fn cell_in_csv(&self, row: usize) -> String {
        match self {
            Self::Numbers(values) => values[row].map_or_else(String::new, number_in_csv),
            Self::Text(values) => inert(&values[row]),
        }
    }
}

/// Named columns of equal length.
pub fn csv(columns: &[(&str, Cells)]) -> Result<Vec<u8>> {
    let failed = |problem: csv::Error| Error::system(problem.to_string());
    let mut writer = csv::Writer::from_writer(Vec::new());
    let header = columns.iter().map(|(name, _)| inert(name));
    writer.write_record(header).map_err(failed)?;

    let row_count = columns.first().map_or(0, |(_, cells)| cells.row_count());
    for row in 0..row_count {
        let record = columns.iter().map(|(_, cells)| cells.cell_in_csv(row));
        writer.write_record(record).map_err(failed)?;
    }
    writer
        .into_inner()
        .map_err(|problem| Error::system(problem.to_string()))
}
