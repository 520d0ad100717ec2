//! A table as named columns, under any title and unit rows and above any totals and notes.

use super::{Cell, Row, Table, at_line, has_word, length_unit, split};
use crate::error::{Result, refuse};
use std::collections::BTreeMap;

/// Columns of values.
#[derive(Debug, Clone)]
pub struct Columns {
    /// Each column's name followed by its unit row, if any. All are empty when the table has no header.
    pub names: Vec<String>,
    rows: Vec<Row>,
}

const UNITS: &[&str] = &[
    "deg", "degree", "degrees", "rad", "radian", "radians", "m", "mm", "cm", "ft", "s", "sec",
    "hz", "m2", "m²", "2", "1", "t", "",
];

fn is_unit_row(row: &Row) -> bool {
    row.text()
        .split(|c: char| !c.is_alphanumeric())
        .all(|word| UNITS.contains(&word) || word == "m2s" || word == "m²s")
}

impl Table {
    /// The table with its rows as columns, if it is written that way: every long row starts with its name.
    fn turned(&self) -> Option<Self> {
        let width = self.rows.iter().map(Row::numbers).max()?;
        let long: Vec<&Row> = self
            .rows
            .iter()
            .filter(|row| row.numbers() > 2 && !row.is_comment())
            .collect();
        let label = |row: &Row| {
            row.cells
                .iter()
                .take_while(|cell| cell.number.is_none())
                .count()
        };
        let named = |row: &&Row| {
            row.cells[0].text.starts_with(char::is_alphabetic)
                && label(row) + width == row.cells.len()
        };
        if long.len() < 2 || long.len() >= width || !long.iter().all(named) {
            return None;
        }
        let name = |row: &&Row| {
            let words: Vec<&str> = row.cells[..label(row)]
                .iter()
                .map(|cell| cell.text.as_str())
                .collect();
            Cell {
                text: words.join(" "),
                number: None,
            }
        };
        let row = |cells| Row {
            line: long[0].line,
            cells,
            spaced: None,
        };
        let values = (0..width).map(|i| {
            row(long
                .iter()
                .map(|row| row.cells[label(row) + i].clone())
                .collect())
        });
        Some(Self {
            rows: [row(long.iter().map(name).collect())]
                .into_iter()
                .chain(values)
                .collect(),
            spaced: false,
        })
    }

    /// Finds the header and the rows of values.
    pub fn columns(self) -> Result<Columns> {
        let mut rows = self.turned().unwrap_or(self).rows;
        let pattern = |row: &Row| {
            (0..row.cells.len())
                .filter(|&i| row.cells[i].number.is_some())
                .collect::<Vec<_>>()
        };
        let mut counts: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
        let counted = rows
            .iter()
            .filter(|row| row.numbers() >= 2 && !row.is_comment() && !row.is_total());
        counted.for_each(|row| *counts.entry(pattern(row)).or_default() += 1);
        let Some((usual, _)) = counts
            .into_iter()
            .max_by_key(|(pattern, count)| (*count, pattern.len()))
        else {
            refuse!("has no rows of values besides comments and totals");
        };
        let is_usual = |row: &Row| {
            !row.is_comment()
                && !row.is_total()
                && usual
                    .iter()
                    .all(|&i| row.cells.get(i).is_some_and(|c| c.number.is_some()))
        };
        // A row next to the values that starts like a number is one of them, and any fault in it is reported.
        let is_value = |row: &Row| {
            let lead = row
                .cells
                .get(usual[0])
                .map_or("", |cell| cell.text.as_str());
            let cut_short = row.cells.len() <= usual[usual.len() - 1] + 1;
            is_usual(row)
                || (!row.is_comment()
                    && !row.is_total()
                    && if lead.is_empty() {
                        row.numbers() > 0
                            && row
                                .cells
                                .iter()
                                .all(|c| c.number.is_some() || c.text.is_empty())
                    } else {
                        cut_short
                            && lead
                                .trim_start_matches(['-', '+', '.'])
                                .starts_with(|c: char| c.is_ascii_digit())
                            && (row.numbers() > 0 || row.cells.len() > 1)
                    })
        };
        let first = rows.iter().position(is_usual).unwrap_or(0);
        let first = first
            - rows[..first]
                .iter()
                .rev()
                .take_while(|row| is_value(row))
                .count();
        // So is a row with some numbers that lies between them and a header of the same width.
        let first = match &rows[..first] {
            [.., header, row]
                if header.numbers() == 0
                    && header.cells.len() == row.cells.len()
                    && row.numbers() > 0
                    && row.spaced.is_none()
                    && !is_unit_row(row)
                    && !row.is_comment() =>
            {
                first - 1
            }
            _ => first,
        };
        let last = rows.iter().rposition(is_usual).unwrap_or(first);
        let end = last
            + 1
            + rows[last + 1..]
                .iter()
                .take_while(|row| is_value(row))
                .count();
        let width = rows
            .iter()
            .find(|row| is_usual(row))
            .map_or(0, |row| row.cells.len());

        let names_in = |row: &Row| match &row.spaced {
            Some(line) => split::heading(line, width),
            None => Some(
                row.cells
                    .iter()
                    .map(|cell| cell.text.trim_start_matches(['#', ' ']).to_owned())
                    .collect(),
            ),
        };
        let is_rule = |row: &&Row| {
            row.text()
                .chars()
                .all(|c| matches!(c, '-' | '=' | '_' | ' ' | '+'))
        };
        let mut above = rows[..first]
            .iter()
            .rev()
            .filter(|row| !is_rule(row) && (row.cells.len() > 1 || is_unit_row(row)))
            .peekable();
        let units = above
            .next_if(|row| is_unit_row(row))
            .and_then(names_in)
            .unwrap_or_default();
        let header = above.find(|row| {
            !row.is_comment() || names_in(row).is_some_and(|names| names.len() == width)
        });
        let header = header.and_then(names_in).unwrap_or_default();
        let part = |list: &[String], i: usize| list.get(i).cloned().unwrap_or_default();
        let names: Vec<String> = (0..width.max(header.len()))
            .map(|i| {
                format!("{} {}", part(&header, i), part(&units, i))
                    .trim()
                    .to_owned()
            })
            .collect();

        let repeats_header =
            |row: &Row| !header.is_empty() && names_in(row).as_ref() == Some(&header);
        rows.truncate(end);
        rows.drain(..first);
        rows.retain(|row| !row.is_comment() && !row.is_total() && !repeats_header(row));
        let named = if header.is_empty() {
            width
        } else {
            header.len().max(units.len())
        };
        if let Some(row) = rows.iter().find(|row| {
            row.cells
                .iter()
                .skip(named)
                .any(|cell| cell.number.is_some())
        }) {
            let remedy =
                "Name every column; with decimal commas, separate the columns by semicolons";
            return Err(at_line(
                row.line,
                format!(
                    "there are {} values for {named} columns. {remedy}",
                    row.cells.len()
                ),
            ));
        }
        Ok(Columns { names, rows })
    }
}

impl Columns {
    /// The column whose name has one of the `words` and none of `except`. Earlier words are preferred.
    pub fn find(&self, words: &[&str], except: &[&str]) -> Result<Option<usize>> {
        for word in words {
            let mut found = (0..self.names.len()).filter(|&i| {
                has_word(&self.names[i], &[word]) && !has_word(&self.names[i], except)
            });
            match (found.next(), found.next()) {
                (Some(a), Some(b)) => {
                    refuse!(
                        "the columns \"{}\" and \"{}\" could both be meant. Keep one",
                        self.names[a],
                        self.names[b]
                    )
                }
                (Some(only), None) => return Ok(Some(only)),
                _ => {}
            }
        }
        Ok(None)
    }

    /// As [`Columns::find`], for a column that must exist. A table without names has it at `position`.
    pub fn require(
        &self,
        words: &[&str],
        except: &[&str],
        position: (usize, usize),
    ) -> Result<usize> {
        let unnamed = self.names.iter().all(|name| {
            name.to_lowercase()
                .split(|c: char| !c.is_alphanumeric())
                .all(|w| UNITS.contains(&w))
        });
        match self.find(words, except)? {
            Some(column) => Ok(column),
            None if unnamed && self.names.len() == position.1 => Ok(position.0),
            None => refuse!(
                "has no column named \"{}\". Its columns are {:?}; rename the one that is meant",
                words[0],
                self.names
            ),
        }
    }

    /// The column that a user names, by its name or by its number from 1.
    pub fn named(&self, name: &str) -> Result<usize> {
        let wanted = name.trim().to_lowercase();
        let by_number = wanted
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=self.names.len()).contains(number));
        let begins = |own: &String| {
            own.to_lowercase()
                .strip_prefix(&wanted)
                .is_some_and(|rest| rest.starts_with([' ', '(', '[']))
        };
        let by_name = self
            .names
            .iter()
            .position(|own| own.to_lowercase() == wanted)
            .or(self.names.iter().position(begins));
        match by_name.or(by_number.map(|number| number - 1)) {
            Some(column) => Ok(column),
            None => refuse!("has no column \"{name}\". Name one of {:?}", self.names),
        }
    }

    /// Radians per unit of an angle column, as its header or the scenario's `key` state it.
    pub fn stated_angle_unit(
        &self,
        column: usize,
        key: &str,
        hint: Option<f64>,
    ) -> Result<Option<f64>> {
        match (self.angle_unit(column), hint) {
            (Some(a), Some(b)) if a != b => {
                refuse!("its header and {key} give different units of angle. Remove one")
            }
            (stated, hint) => Ok(stated.or(hint)),
        }
    }

    /// Every value of a column.
    pub fn values(&self, column: usize) -> Result<Vec<f64>> {
        let value = |row: &Row| {
            let cell = row.cells.get(column);
            let (text, name) = (
                cell.map_or("", |cell| cell.text.as_str()),
                &self.names[column],
            );
            let problem = || {
                format!(
                    "column {} ({name}) holds \"{text}\". Give a number, or remove the row",
                    column + 1
                )
            };
            cell.and_then(|cell| cell.number)
                .ok_or_else(|| at_line(row.line, problem()))
        };
        self.rows.iter().map(value).collect()
    }

    /// The line of the value at `index`.
    pub fn line(&self, index: usize) -> usize {
        self.rows[index].line
    }

    /// Radians per unit of an angle column, if its name or its cells state the unit.
    pub fn angle_unit(&self, column: usize) -> Option<f64> {
        let marked = |text: &str| text.contains(['°', 'º']);
        let (name, first) = (&self.names[column], self.rows[0].cells.get(column));
        if marked(name)
            || first.is_some_and(|cell| marked(&cell.text))
            || has_word(name, &["deg", "degs", "degree", "degrees"])
        {
            return Some(1f64.to_radians());
        }
        has_word(name, &["rad", "rads", "radian", "radians"]).then_some(1.0)
    }

    /// Metres per unit of a length column: 1 unless its name says otherwise.
    pub fn length_unit(&self, column: usize) -> f64 {
        length_unit(&self.names[column])
    }
}
