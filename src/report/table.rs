//! Tables of results.

use crate::error::Result;
use crate::input::files::write::{self, Cells};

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
        let mut columns = Vec::new();
        for (name, values) in self.columns() {
            let cells = match values {
                Column::Numbers(numbers) => Cells::Numbers(numbers),
                Column::Text(words) => Cells::Text(words),
            };
            columns.push((name, cells));
        }
        write::csv(&columns)
    }
}
