//! A table as named columns, under any title and unit rows and above any totals and notes.

use super::cells::Table;
use super::labels::{has_word, words};
use super::layout::{Layout, transposed};
use super::row::Row;
use super::units::{self, Dimension, is_unit};
use crate::error::{Result, refuse};
use crate::{DEGREE, at_line};

/// Columns of values.
#[derive(Debug, Clone)]
pub struct Columns {
    /// Each column's name followed by its unit row, if any. All are empty when the table has no
    /// header.
    pub names: Vec<String>,
    /// The text above the header.
    titles: String,
    rows: Vec<Row>,
}

/// Where a column stands in a table without names.
#[derive(Debug, Clone, Copy)]
pub struct Position {
    /// From 0.
    pub index: usize,
    /// The number of columns that such a table must have.
    pub of: usize,
}

impl Position {
    pub const FIRST_OF_TWO: Self = Self { index: 0, of: 2 };
    pub const SECOND_OF_TWO: Self = Self { index: 1, of: 2 };
}

impl Table {
    /// Finds the header and the rows of values.
    pub fn columns(self) -> Result<Columns> {
        let mut rows = transposed(&self.rows).unwrap_or(self.rows);
        let layout = Layout::of(&rows)?;
        rows.truncate(layout.values.end);
        rows.drain(..layout.values.start);
        rows.retain(|row| !row.is_aside() && !layout.repeats_header(row));

        let column_count = layout.column_count();
        for row in &rows {
            if row
                .cells
                .iter()
                .skip(column_count)
                .any(|cell| cell.is_number())
            {
                let problem = format!(
                    "there are {} values for {column_count} columns. Name every column; with \
                     decimal commas, separate the columns by semicolons",
                    row.cells.len()
                );
                return Err(at_line(row.line, problem));
            }
        }
        Ok(Columns {
            names: layout.column_names(),
            titles: layout.titles,
            rows,
        })
    }
}

impl Columns {
    /// The column whose name has one of the `wanted` words and none of `except`. Earlier words are
    /// preferred.
    pub fn find(&self, wanted: &[&str], except: &[&str]) -> Result<Option<usize>> {
        for word in wanted {
            let is_meant = |name: &str| has_word(name, &[word]) && !has_word(name, except);
            let found: Vec<usize> = (0..self.names.len())
                .filter(|&column| is_meant(&self.names[column]))
                .collect();
            match found[..] {
                [] => {}
                [only] => return Ok(Some(only)),
                [first, second, ..] => refuse!(
                    "the columns \"{}\" and \"{}\" could both be meant. Keep one",
                    self.names[first],
                    self.names[second]
                ),
            }
        }
        Ok(None)
    }

    /// As [`Columns::find`], for a column that must exist. A table without names has it at
    /// `position`.
    pub fn require(&self, wanted: &[&str], except: &[&str], position: Position) -> Result<usize> {
        if let Some(column) = self.find(wanted, except)? {
            return Ok(column);
        }
        let is_only_a_unit = |name: &String| words(&name.to_lowercase()).all(is_unit);
        if self.names.len() == position.of && self.names.iter().all(is_only_a_unit) {
            return Ok(position.index);
        }
        refuse!(
            "has no column named \"{}\". Its columns are {:?}; rename the one that is meant",
            wanted[0],
            self.names
        )
    }

    /// The column that a user names: by its whole name, by its name without the unit, or by its
    /// number from 1.
    pub fn named(&self, name: &str) -> Result<usize> {
        let wanted = name.trim().to_lowercase();
        let names: Vec<String> = self.names.iter().map(|own| own.to_lowercase()).collect();
        let begins_so = |own: &String| {
            let rest = own.strip_prefix(&wanted);
            rest.is_some_and(|rest| rest.starts_with([' ', '(', '[']))
        };
        if let Some(column) = names.iter().position(|own| *own == wanted) {
            return Ok(column);
        }
        if let Some(column) = names.iter().position(begins_so) {
            return Ok(column);
        }
        match wanted.parse::<usize>() {
            Ok(number) if (1..=names.len()).contains(&number) => Ok(number - 1),
            _ => refuse!("has no column \"{name}\". Name one of {:?}", self.names),
        }
    }

    /// Every value of a column.
    pub fn values(&self, column: usize) -> Result<Vec<f64>> {
        let mut values = Vec::with_capacity(self.rows.len());
        for row in &self.rows {
            let Some(value) = row.number_at(column) else {
                let problem = format!(
                    "column {} ({}) holds \"{}\". Give a number, or remove the row",
                    column + 1,
                    self.names[column],
                    row.text_at(column)
                );
                return Err(at_line(row.line, problem));
            };
            values.push(value);
        }
        Ok(values)
    }

    /// Every value of a column of lengths, in metres.
    pub fn lengths(&self, column: usize) -> Result<Vec<f64>> {
        let unit = self.length_unit(column)?;
        Ok(self
            .values(column)?
            .iter()
            .map(|value| value * unit)
            .collect())
    }

    /// The line of the value at `index`.
    pub fn line(&self, index: usize) -> usize {
        self.rows[index].line
    }

    /// Radians per unit of an angle column, if its name or its cells state the unit.
    pub fn angle_unit(&self, column: usize) -> Result<Option<f64>> {
        let has_degree_sign = self.rows[0].text_at(column).contains(['°', 'º']);
        let stated = units::of_column(&self.names[column], Dimension::Angle)?;
        Ok(stated.or(has_degree_sign.then_some(DEGREE)))
    }

    /// Radians per unit of an angle column, as its header states it or as the scenario does in
    /// `key`, whose value is `hint`.
    pub fn stated_angle_unit(
        &self,
        column: usize,
        key: &str,
        hint: Option<f64>,
    ) -> Result<Option<f64>> {
        let own = self.angle_unit(column)?;
        if own.is_some() && hint.is_some() && own != hint {
            refuse!("its header and {key} give different units of angle. Remove one");
        }
        Ok(own.or(hint))
    }

    /// Metres per unit of a length column: 1 unless its name or a title says otherwise.
    pub fn length_unit(&self, column: usize) -> Result<f64> {
        match units::of_column(&self.names[column], Dimension::Length)? {
            Some(unit) => Ok(unit),
            None => Ok(units::of_titles(&self.titles)?.unwrap_or(1.0)),
        }
    }

    /// Every value of a column of times, in seconds.
    pub fn times(&self, column: usize) -> Result<Vec<f64>> {
        let unit = match self.rows[0].cells.get(column) {
            Some(cell) if cell.text.contains(':') => None,
            _ => units::of_column(&self.names[column], Dimension::Time)?,
        };
        let values = self.values(column)?.into_iter();
        Ok(values.map(|value| value * unit.unwrap_or(1.0)).collect())
    }
}
