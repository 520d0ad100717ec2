//! Finds the values and the header of a table of columns, among titles, rules, totals and notes.

use super::labels::words;
use super::row::{Cell, Row};
use super::split;
use super::units::is_unit;
use crate::error::{Result, refuse};
use std::collections::BTreeMap;
use std::ops::Range;

/// Fewer rising values in a row do not show that it is an axis.
const FEWEST_ON_AXIS: usize = 5;

/// The table with its rows as columns, if it is written that way: every long row starts with its
/// name, and either there are fewer such rows than values in each, or the first row's values rise.
pub fn transposed(rows: &[Row]) -> Option<Vec<Row>> {
    let value_count = rows.iter().map(Row::number_count).max()?;
    let series: Vec<&Row> = rows
        .iter()
        .filter(|row| row.number_count() > 2 && !row.is_comment())
        .collect();
    let first: Vec<f64> = series
        .first()?
        .cells
        .iter()
        .filter_map(|cell| cell.number)
        .collect();
    let starts_with_axis = first.len() >= FEWEST_ON_AXIS && first.is_sorted_by(|a, b| a < b);
    if series.len() < 2 || (series.len() >= value_count && !starts_with_axis) {
        return None;
    }

    let line = series[0].line;
    let mut header = Row::new(line, Vec::new());
    let mut values = vec![Row::new(line, Vec::new()); value_count];
    for row in series {
        let name_length = row
            .cells
            .iter()
            .take_while(|cell| !cell.is_number())
            .count();
        let (name, cells) = row.cells.split_at(name_length);
        if !row.text_at(0).starts_with(char::is_alphabetic) || cells.len() != value_count {
            return None;
        }
        let name: Vec<&str> = name.iter().map(|cell| cell.text.as_str()).collect();
        header.cells.push(Cell::of_text(name.join(" ")));
        for (turned, cell) in values.iter_mut().zip(cells) {
            turned.cells.push(cell.clone());
        }
    }
    let titles = rows.iter().take_while(|row| row.line < line);
    let titles = titles.map(|row| Row::new(row.line, vec![Cell::of_text(row.text())]));
    Some(titles.chain([header]).chain(values).collect())
}

/// Where the values of a table are, and what heads them.
pub struct Layout {
    /// The rows from the first value to the last.
    pub values: Range<usize>,
    /// The number of cells in the first sound row of values.
    pub width: usize,
    /// The columns' names. There are none if the table has no header.
    pub header: Vec<String>,
    /// The columns' units, if they have a row of their own.
    pub units: Vec<String>,
    /// The text of the rows above the header.
    pub titles: String,
}

impl Layout {
    pub fn of(rows: &[Row]) -> Result<Self> {
        let Some(pattern) = Pattern::commonest(rows) else {
            refuse!("has no rows of values besides comments and totals");
        };
        let values = pattern.span(rows);
        let first_sound = rows.iter().find(|row| pattern.fits(row));
        let width = first_sound.map_or(0, |row| row.cells.len());

        // Going up from the values come the units and then the names. A lone cell is a title.
        let mut above = rows[..values.start]
            .iter()
            .rev()
            .filter(|row| !is_rule(row) && (row.cells.len() > 1 || is_unit_row(row)))
            .peekable();
        let units = above.next_if(|row| is_unit_row(row));
        let names_every_column =
            |row: &Row| names_in(row, width).is_some_and(|names| names.len() == width);
        let header = above.find(|row| !row.is_comment() || names_every_column(row));
        let names = |row: Option<&Row>| row.and_then(|row| names_in(row, width));
        let is_heading = |row: &Row| {
            [header, units]
                .iter()
                .flatten()
                .any(|own| own.line == row.line)
        };
        let titles = rows[..values.start].iter().filter(|row| !is_heading(row));
        Ok(Self {
            titles: titles.map(|row| row.text() + " ").collect(),
            values,
            width,
            header: names(header).unwrap_or_default(),
            units: names(units).unwrap_or_default(),
        })
    }

    /// Each column's name followed by its unit.
    pub fn column_names(&self) -> Vec<String> {
        let mut names = Vec::new();
        for column in 0..self.width.max(self.header.len()) {
            let name = self.header.get(column).map_or("", String::as_str);
            let unit = self.units.get(column).map_or("", String::as_str);
            let is_bare = !name.is_empty() && !unit.is_empty() && !unit.starts_with(['(', '[']);
            let whole = if is_bare {
                format!("{name} ({unit})")
            } else {
                format!("{name} {unit}")
            };
            names.push(whole.trim().to_owned());
        }
        names
    }

    /// How many columns may hold numbers.
    pub fn column_count(&self) -> usize {
        if self.header.is_empty() {
            self.width
        } else {
            self.header.len().max(self.units.len())
        }
    }

    /// Whether a row is the header again, as on each page of a printout.
    pub fn repeats_header(&self, row: &Row) -> bool {
        !self.header.is_empty() && names_in(row, self.width).as_ref() == Some(&self.header)
    }
}

/// The columns in which a row has numbers: at least two, ascending.
struct Pattern {
    columns: Vec<usize>,
}

impl Pattern {
    /// The pattern that most rows have, and of two such the one with more numbers.
    fn commonest(rows: &[Row]) -> Option<Self> {
        let mut counts: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
        for row in rows {
            if row.number_count() >= 2 && !row.is_aside() {
                let columns = (0..row.cells.len()).filter(|&column| row.cells[column].is_number());
                *counts.entry(columns.collect()).or_default() += 1;
            }
        }
        let (columns, _) = counts
            .into_iter()
            .max_by_key(|(columns, count)| (*count, columns.len()))?;
        Some(Self { columns })
    }

    /// Whether a row is a sound row of values.
    fn fits(&self, row: &Row) -> bool {
        let has_number = |&column: &usize| row.number_at(column).is_some();
        !row.is_aside() && self.columns.iter().all(has_number)
    }

    /// Whether a row is meant as one of values, although it may have a fault.
    fn nearly_fits(&self, row: &Row) -> bool {
        if self.fits(row) {
            return true;
        }
        if row.is_aside() {
            return false;
        }
        let lead = row.text_at(self.columns[0]);
        if lead.is_empty() {
            let has_no_words = row
                .cells
                .iter()
                .all(|cell| cell.is_number() || cell.is_empty());
            return row.number_count() > 0 && has_no_words;
        }
        let starts_like_a_number = lead
            .trim_start_matches(['-', '+', '.'])
            .starts_with(|c: char| c.is_ascii_digit());
        let last_column = self.columns[self.columns.len() - 1];
        let ends_in_time = row.cells.len() <= last_column + 1;
        starts_like_a_number && ends_in_time && (row.number_count() > 0 || row.cells.len() > 1)
    }

    /// The rows of values. Faulty ones at either end are included, so that their faults are
    /// reported and they are not taken for titles or notes.
    fn span(&self, rows: &[Row]) -> Range<usize> {
        let mut start = rows.iter().position(|row| self.fits(row)).unwrap_or(0);
        while start > 0 && self.nearly_fits(&rows[start - 1]) {
            start -= 1;
        }
        if let [.., header, row] = &rows[..start]
            && is_value_under(row, header)
        {
            start -= 1;
        }
        let last = rows.iter().rposition(|row| self.fits(row));
        let mut end = last.unwrap_or(start) + 1;
        while end < rows.len() && self.nearly_fits(&rows[end]) {
            end += 1;
        }
        start..end
    }
}

/// Whether a row has some numbers, directly under a header of the same width.
fn is_value_under(row: &Row, header: &Row) -> bool {
    header.number_count() == 0
        && header.cells.len() == row.cells.len()
        && row.number_count() > 0
        && row.uncut.is_none()
        && !is_unit_row(row)
        && !row.is_comment()
}

fn is_unit_row(row: &Row) -> bool {
    let is_in_brackets = |cell: &Cell| {
        cell.is_empty() || (cell.text.starts_with(['(', '[']) && cell.text.ends_with([')', ']']))
    };
    words(&row.text()).all(is_unit) || row.cells.iter().all(is_in_brackets)
}

/// Whether a row is only a line that is drawn across the table.
fn is_rule(row: &Row) -> bool {
    let is_stroke = |c: char| matches!(c, '-' | '=' | '_' | ' ' | '+');
    row.text().chars().all(is_stroke)
}

/// A row's cells as names. One that spaces delimit has none unless it can be cut into `width`.
fn names_in(row: &Row, width: usize) -> Option<Vec<String>> {
    if let Some(line) = &row.uncut {
        return split::heading(line, width);
    }
    let name = |cell: &Cell| cell.text.trim_start_matches(['#', ' ']).to_owned();
    Some(row.cells.iter().map(name).collect())
}
