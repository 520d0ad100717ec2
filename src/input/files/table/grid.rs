//! A table of values over two axes: one along its header, and one down its first column.

use super::{Cell, Row, Table, at_line, has_word, is_total, number};
use crate::error::{Result, refuse};

/// One row of a [`Grid`].
#[derive(Debug, Clone)]
pub struct GridRow {
    pub line: usize,
    pub key: f64,
    /// One for each column; `None` where the cell is empty or a dash.
    pub values: Vec<Option<f64>>,
}

/// Values over two axes, with the words that may say what those are. Words are in lower case.
#[derive(Debug, Clone)]
pub struct Grid {
    /// What stands before the header's values.
    pub corner: String,
    /// What else stands at the head of, or beside, the first column.
    pub row_label: String,
    /// What else stands in or directly above the header.
    pub column_label: String,
    /// All other words.
    pub notes: String,
    pub columns: Vec<f64>,
    pub rows: Vec<GridRow>,
}

/// A number, a number with a label or unit such as "Tz=3.5 s", or the middle of a class such as "3-4".
fn axis_value(cell: &Cell) -> Option<f64> {
    let plain = |text: &str| match number::read(text.trim())? {
        number::Reading::Sure(value, _) | number::Reading::Either(value, _) => Some(value),
    };
    cell.number.or_else(|| {
        let text = cell.text.rsplit(['=', ':']).next()?;
        let text = text
            .strip_prefix("WL")
            .or(text.strip_prefix("wl"))
            .unwrap_or(text)
            .trim_end_matches(['m', 's', ' ']);
        let class = || {
            text.split_once(['-', '–', '÷'])
                .or(text.split_once(" to "))
                .or(text.split_once(".."))
        };
        plain(text).or_else(|| Some(0.5 * (plain(class()?.0)? + plain(class()?.1)?)))
    })
}

fn words<'a>(cells: impl IntoIterator<Item = &'a Cell>) -> String {
    cells
        .into_iter()
        .filter(|cell| cell.number.is_none())
        .map(|cell| cell.text.to_lowercase() + " ")
        .collect()
}

fn is_blank(cell: &Cell) -> bool {
    cell.text
        .chars()
        .all(|c| matches!(c, '-' | '–' | '—' | '.'))
}

/// Where the header's values start, and those values.
fn header(row: &Row) -> Option<(usize, Vec<f64>)> {
    let first = row
        .cells
        .iter()
        .position(|cell| axis_value(cell).is_some())?;
    let values: Vec<f64> = row.cells[first..].iter().map_while(axis_value).collect();
    (values.len() >= 2 && !row.is_total()).then_some((first, values))
}

impl Table {
    /// Finds the header and the rows under it, without any totals.
    pub fn grid(self) -> Result<Grid> {
        let is_header =
            |row: &Row| !row.is_comment() || header(row).is_some_and(|found| found.1.len() > 2);
        let found = self
            .rows
            .iter()
            .enumerate()
            .filter(|row| is_header(row.1))
            .find_map(|(at, row)| Some((at, header(row)?)));
        let Some((at, (mut first, mut columns))) = found else {
            refuse!("has no header row of numbers. Add one")
        };
        let (top, below) = (&self.rows[at], &self.rows[at + 1..]);
        let spaced = self.spaced;
        let usual = below
            .iter()
            .find(|row| row.numbers() > 1)
            .map_or(0, |row| row.cells.len());
        if first == 0 && usual <= columns.len() {
            (first, columns) = (1, columns.split_off(1));
        }
        if !(columns.is_sorted_by(|a, b| a < b) || columns.is_sorted_by(|a, b| a > b)) {
            return Err(at_line(
                top.line,
                "the header's values neither rise nor fall. Give each column its own value",
            ));
        }
        let after = &top.cells[first + columns.len()..];
        if let Some(cell) = after
            .iter()
            .find(|cell| cell.text.contains(|c: char| c.is_ascii_digit()) && !is_total(&cell.text))
        {
            return Err(at_line(
                top.line,
                format!(
                    "the header holds \"{}\". Give one number for each column",
                    cell.text
                ),
            ));
        }
        let key = if spaced { 0 } else { first.saturating_sub(1) };
        // Were a value of the header unreadable, its column would be taken for the keys.
        let leads = |row: &Row| {
            row.numbers() > 1 && row.cells.iter().take(key).any(|cell| cell.number.is_some())
        };
        if below.iter().any(leads)
            && !has_word(
                &top.cells[key].text,
                &[
                    "x", "z", "m", "s", "hs", "position", "height", "mid", "centre", "center",
                ],
            )
        {
            return Err(at_line(
                top.line,
                format!(
                    "the header holds \"{}\". Give one number for each column, after one column of keys",
                    top.cells[key].text
                ),
            ));
        }
        let above = at
            .checked_sub(1)
            .map(|before| &self.rows[before].cells[..])
            .unwrap_or_default();
        let split = if spaced || above.len() <= key + 1 {
            0
        } else {
            key + 1
        };
        let mut grid = Grid {
            corner: words(&top.cells[..first]),
            row_label: words(&above[..split]),
            column_label: words(&top.cells[first..first + columns.len()])
                + &words(if split > 0 { &above[split..] } else { &[] }),
            notes: words(
                self.rows[..at]
                    .iter()
                    .flat_map(|row| &row.cells)
                    .chain(after),
            ),
            columns,
            rows: Vec::new(),
        };
        for (index, row) in below
            .iter()
            .enumerate()
            .filter(|row| !row.1.is_comment() && !row.1.is_total())
        {
            let Some(value) = row.cells.get(key).and_then(axis_value) else {
                let last = below[index + 1..].iter().all(|later| later.numbers() < 2);
                let sums = last && row.cells.get(key).is_none_or(|cell| cell.text.is_empty());
                if row.numbers() > 1 && !sums {
                    return Err(at_line(
                        row.line,
                        "the row does not start with one number. Give it its value",
                    ));
                }
                *(if grid.rows.is_empty() {
                    &mut grid.row_label
                } else {
                    &mut grid.notes
                }) += &words(&row.cells);
                continue;
            };
            grid.row_label += &words(&row.cells[..=key]);
            let values = grid.values(row.line, &row.cells[key + 1..], spaced, !after.is_empty())?;
            grid.rows.push(GridRow {
                line: row.line,
                key: value,
                values,
            });
        }
        let mut keys: Vec<&GridRow> = grid.rows.iter().collect();
        keys.sort_by(|a, b| a.key.total_cmp(&b.key));
        if let Some(pair) = keys.windows(2).find(|pair| pair[0].key == pair[1].key) {
            return Err(at_line(
                pair[1].line,
                format!(
                    "the row {} stands twice. Keep one table in the file",
                    pair[1].key
                ),
            ));
        }
        if grid.rows.is_empty() {
            refuse!("has no rows under its header. Start each row with its value");
        }
        Ok(grid)
    }
}

impl Grid {
    fn values(
        &self,
        line: usize,
        cells: &[Cell],
        spaced: bool,
        named_extras: bool,
    ) -> Result<Vec<Option<f64>>> {
        let count = self.columns.len();
        if let Some(cell) = cells
            .iter()
            .take(count)
            .find(|cell| cell.number.is_none() && !is_blank(cell))
        {
            return Err(at_line(
                line,
                format!(
                    "a cell holds \"{}\". Give a number, or leave it empty",
                    cell.text
                ),
            ));
        }
        let values: Vec<Option<f64>> = (0..count)
            .map(|i| cells.get(i).and_then(|cell| cell.number))
            .collect();
        let sum: f64 = values.iter().flatten().sum();
        let stray = |cell: &Cell| {
            !named_extras
                && cell
                    .number
                    .is_some_and(|extra| (extra - sum).abs() > 0.02 * sum.abs())
        };
        if (spaced && cells.len() < count) || cells.iter().skip(count).any(stray) {
            return Err(at_line(
                line,
                format!(
                    "there are {} values for {count} columns. Give one for each",
                    cells.len()
                ),
            ));
        }
        Ok(values)
    }
}
