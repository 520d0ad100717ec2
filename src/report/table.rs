//! Tables of results.

use crate::error::{Error, Result};

/// Whole numbers below this size are exact, and are written without a decimal point.
const LARGEST_WHOLE_NUMBER: f64 = 1e15;

/// Named columns of equal length. It is written as `<name>.csv`.
#[derive(Debug, Clone)]
pub struct Table {
    name: String,
    columns: Vec<NamedColumn>,
}

#[derive(Debug, Clone)]
struct NamedColumn {
    name: String,
    values: Column,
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
    // Unlike Rust's own formatting, JSON's gives very small and large numbers an exponent.
    serde_json::Number::from_f64(number).map_or_else(String::new, |number| number.to_string())
}

impl Column {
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

impl Table {
    /// The file's name without its extension.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Each column's name and values.
    pub fn columns(&self) -> impl Iterator<Item = (&str, &Column)> {
        self.columns
            .iter()
            .map(|column| (column.name.as_str(), &column.values))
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
        let mut table = Self::new(name);
        for (index, heading) in headings.into_iter().enumerate() {
            table = table.numbers(heading, rows.iter().map(|row| row[index]));
        }
        table
    }

    fn with_column(mut self, name: String, values: Column) -> Self {
        self.columns.push(NamedColumn { name, values });
        self
    }

    /// Adds a column of numbers. One that is not finite becomes an empty cell.
    pub(super) fn numbers<V: Into<Option<f64>>>(
        self,
        name: impl Into<String>,
        values: impl IntoIterator<Item = V>,
    ) -> Self {
        let values = values
            .into_iter()
            .map(|value| value.into().filter(|number| number.is_finite()));
        self.with_column(name.into(), Column::Numbers(values.collect()))
    }

    /// Adds a column of words.
    pub(super) fn text(
        self,
        name: impl Into<String>,
        values: impl IntoIterator<Item = impl ToString>,
    ) -> Self {
        let values = values.into_iter().map(|value| value.to_string());
        self.with_column(name.into(), Column::Text(values.collect()))
    }

    pub(super) fn csv(&self) -> Result<Vec<u8>> {
        let failed = |problem: csv::Error| Error::system(problem.to_string());
        let mut writer = csv::Writer::from_writer(Vec::new());
        let header = self.columns.iter().map(|column| inert(&column.name));
        writer.write_record(header).map_err(failed)?;

        let row_count = self
            .columns
            .first()
            .map_or(0, |column| column.values.row_count());
        for row in 0..row_count {
            let cells = self
                .columns
                .iter()
                .map(|column| column.values.cell_in_csv(row));
            writer.write_record(cells).map_err(failed)?;
        }
        writer
            .into_inner()
            .map_err(|problem| Error::system(problem.to_string()))
    }
}
