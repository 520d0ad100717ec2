//! The one reader of tables: delimited text in any usual dialect, or the sheet of a workbook that holds numbers.

mod columns;
mod grid;
mod split;

pub use columns::Columns;

use super::number::{self, Reading};
use super::{at_line, text};
use crate::error::{Error, Result, refuse};
use calamine::{DataRef, Reader, Xlsx};

/// One field, trimmed.
#[derive(Debug, Clone, Default)]
pub struct Cell {
    pub text: String,
    pub number: Option<f64>,
}

/// A row that is not empty, without its trailing empty cells.
#[derive(Debug, Clone)]
pub struct Row {
    pub line: usize,
    pub cells: Vec<Cell>,
    /// The whole line, where spaces are the delimiter and so a heading may have been cut into words.
    spaced: Option<String>,
}

impl Row {
    fn numbers(&self) -> usize {
        self.cells
            .iter()
            .filter(|cell| cell.number.is_some())
            .count()
    }

    /// All its text in lower case.
    pub fn text(&self) -> String {
        self.cells
            .iter()
            .map(|cell| cell.text.to_lowercase())
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn is_comment(&self) -> bool {
        self.cells[0].text.starts_with(['#', '%', '!']) || self.cells[0].text.starts_with("//")
    }

    fn is_total(&self) -> bool {
        self.cells
            .iter()
            .find(|cell| !cell.text.is_empty())
            .is_some_and(|cell| is_total(&cell.text))
    }
}

fn is_total(label: &str) -> bool {
    has_word(
        label,
        &[
            "total",
            "totals",
            "sum",
            "sums",
            "summe",
            "all",
            "σ",
            "mean",
            "average",
            "cumulative",
        ],
    )
}

/// Whether one of `words` stands in `text` as a whole word, in any case.
pub fn has_word(text: &str, words: &[&str]) -> bool {
    text.to_lowercase()
        .split(|c: char| !c.is_alphanumeric())
        .any(|word| words.contains(&word))
}

/// Metres per unit of length: 1 unless the label says otherwise.
pub fn length_unit(label: &str) -> f64 {
    let units: [(&[&str], f64); 4] = [
        (&["mm", "millimetres", "millimeters"], 1e-3),
        (&["cm"], 1e-2),
        (&["ft", "feet"], 0.3048),
        (&["inch", "inches"], 0.0254),
    ];
    units
        .iter()
        .find(|unit| has_word(label, unit.0))
        .map_or(1.0, |unit| unit.1)
}

/// A table's cells.
#[derive(Debug, Clone)]
pub struct Table {
    pub rows: Vec<Row>,
    /// Whether spaces are the delimiter, so that no cell can be empty.
    spaced: bool,
}

impl Table {
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        if bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
            refuse!("is an .xls or an encrypted workbook. Save it as .xlsx or CSV");
        }
        let (mut rows, spaced) = if bytes.starts_with(b"PK\x03\x04") {
            (workbook(bytes)?, false)
        } else {
            split::rows(&text::decode(bytes)?.text)
        };
        for row in &mut rows {
            row.cells.truncate(
                row.cells
                    .iter()
                    .rposition(|cell| !cell.text.is_empty())
                    .map_or(0, |last| last + 1),
            );
        }
        rows.retain(|row| !row.cells.is_empty());
        let margin = rows
            .iter()
            .filter_map(|row| row.cells.iter().position(|cell| !cell.text.is_empty()))
            .min();
        rows.iter_mut()
            .for_each(|row| drop(row.cells.drain(..margin.unwrap_or(0))));
        read_numbers(&mut rows)?;
        if !rows.iter().any(|row| row.numbers() >= 2) {
            refuse!(
                "has no row with two numbers. Give columns separated by commas, semicolons, tabs or spaces"
            );
        }
        Ok(Self { rows, spaced })
    }
}

/// Settles numbers such as 1,234 by the decimal mark that the other numbers show.
fn read_numbers(rows: &mut [Row]) -> Result<()> {
    let (mut points, mut commas, mut unsettled) = (0, 0, Vec::new());
    for row in rows.iter_mut() {
        let (line, counts) = (row.line, !row.is_comment_or_empty());
        for cell in row.cells.iter_mut().filter(|cell| cell.number.is_none()) {
            match number::read(&cell.text) {
                Some(Reading::Sure(value, mark)) => {
                    cell.number = Some(value);
                    points += usize::from(counts && mark == Some('.'));
                    commas += usize::from(counts && mark == Some(','));
                }
                Some(Reading::Either(value, mark)) => unsettled.push((line, cell, value, mark)),
                None => {}
            }
        }
    }
    for (line, cell, value, mark) in unsettled {
        let decimal = match (points, commas) {
            (_, 0) if points > 0 || mark == '.' => '.',
            (0, 1..) => ',',
            _ if points > 4 * commas => '.',
            _ if commas > 4 * points => ',',
            _ => {
                return Err(at_line(
                    line,
                    format!(
                        "{} may have a decimal or a thousands mark. Write all numbers with a decimal point only",
                        cell.text
                    ),
                ));
            }
        };
        cell.number = Some(if mark == decimal {
            value
        } else {
            (1000.0 * value).round()
        });
    }
    Ok(())
}

impl Row {
    fn is_comment_or_empty(&self) -> bool {
        self.cells.is_empty() || self.is_comment()
    }
}

/// Cells past this row or column of a sheet are refused, since a stray one would cost memory for all before it.
const SHEET_SIZE: (u32, u32) = (1_048_576, 2000);

fn workbook(bytes: &[u8]) -> Result<Vec<Row>> {
    let unreadable = |problem| {
        Error::input(format!(
            "cannot be read as a workbook: {problem}. Save it as .xlsx or CSV"
        ))
    };
    let mut book = Xlsx::new(std::io::Cursor::new(bytes)).map_err(unreadable)?;
    let mut tables = Vec::new();
    for name in book.sheet_names() {
        let Ok(mut reader) = book.worksheet_cells_reader(&name) else {
            continue;
        };
        let (mut rows, mut size): (Vec<Row>, usize) = (Vec::new(), 0);
        while let Some(found) = reader.next_cell().map_err(unreadable)? {
            let (row, column) = found.get_position();
            let (text, number) = match found.get_value() {
                DataRef::Empty => continue,
                DataRef::Float(value) => {
                    (value.to_string(), Some(*value).filter(|v| v.abs() < 1e100))
                }
                DataRef::Int(value) => (value.to_string(), Some(*value as f64)),
                DataRef::DateTime(_) => ("a date".to_owned(), None),
                other => (
                    calamine::Data::from(other.clone())
                        .to_string()
                        .trim()
                        .to_owned(),
                    None,
                ),
            };
            if rows.last().is_none_or(|last| last.line != row as usize + 1) {
                rows.push(Row {
                    line: row as usize + 1,
                    cells: Vec::new(),
                    spaced: None,
                });
            }
            let last = rows.len() - 1;
            let cells = &mut rows[last].cells;
            size += text.len() + 8 * (column as usize + 1).saturating_sub(cells.len());
            if row >= SHEET_SIZE.0
                || column >= SHEET_SIZE.1
                || size > crate::input::limits::TEXT_BYTES
            {
                refuse!(
                    "the sheet \"{name}\" is larger than the limit for a table. Keep only the table in it"
                );
            }
            cells.resize(cells.len().max(column as usize + 1), Cell::default());
            cells[column as usize] = Cell { text, number };
        }
        let numeric = |row: &&Row| {
            row.cells
                .iter()
                .filter(|c| c.number.is_some() || number::read(&c.text).is_some())
                .count()
                >= 2
        };
        if rows.iter().filter(numeric).count() >= 2 {
            tables.push((name, rows));
        }
    }
    if let [(first, _), (second, _), ..] = &tables[..] {
        refuse!(
            "the sheets \"{first}\" and \"{second}\" both hold numbers. Save the one that you mean by itself"
        );
    }
    Ok(tables.pop().map_or(Vec::new(), |table| table.1))
}
