//! Finds a text table's delimiter and cuts it into cells.

use super::{Cell, Row, number};

/// The lines from which the delimiter is judged.
const SAMPLE_LINES: usize = 400;

fn cell(text: &str) -> Cell {
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}');
    let bare = text
        .strip_prefix('=')
        .unwrap_or(text)
        .trim_matches(['"', '\'']);
    Cell {
        text: bare.trim().to_owned(),
        number: None,
    }
}

fn cut(text: &str, delimiter: u8, most: usize) -> Vec<Row> {
    if delimiter == b' ' {
        let row = |(line, text): (usize, &str)| {
            let cells: Vec<Cell> = text
                .split([' ', '\t'])
                .filter(|word| !word.is_empty())
                .map(cell)
                .collect();
            let heading = cells
                .iter()
                .any(|cell| cell.text.starts_with(char::is_alphabetic));
            Row {
                line,
                cells,
                spaced: heading.then(|| text.trim().to_owned()),
            }
        };
        return (1..).zip(text.lines()).take(most).map(row).collect();
    }
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let row = |record: csv::StringRecord| {
        let (line, byte) = record
            .position()
            .map_or((0, 0), |at| (at.line() as usize, at.byte() as usize));
        let skipped = text
            .bytes()
            .skip(byte)
            .take_while(|&byte| byte == b'\n')
            .count();
        Row {
            line: line + skipped,
            cells: record.iter().map(cell).collect(),
            spaced: None,
        }
    };
    reader
        .into_records()
        .flatten()
        .take(most)
        .map(row)
        .collect()
}

/// The rows under the delimiter that leaves the most rows of numbers, and the least debris between them; and
/// whether that is the space.
pub fn rows(text: &str) -> (Vec<Row>, bool) {
    let score = |delimiter: &u8| {
        let row_score = |row: &Row| {
            let numbers = row
                .cells
                .iter()
                .filter(|cell| number::read(&cell.text).is_some())
                .count();
            let is_debris = |cell: &&Cell| {
                cell.text.contains([',', ';', '|', '\t']) && number::read(&cell.text).is_none()
            };
            if numbers < 2 {
                0
            } else if row.cells.iter().any(|cell| is_debris(&cell)) {
                1
            } else {
                2
            }
        };
        cut(text, *delimiter, SAMPLE_LINES)
            .iter()
            .map(row_score)
            .sum::<usize>()
    };
    // Of equals the last wins. "1,5 2,5" also splits at its commas, but "1, 2" holds no two numbers between spaces.
    let delimiter = [b',', b' ', b'|', b';', b'\t']
        .into_iter()
        .max_by_key(score)
        .unwrap_or(b',');
    (cut(text, delimiter, usize::MAX), delimiter == b' ')
}

/// Cuts a heading that is delimited by spaces into `count` names, if one of the usual ways gives that many.
pub fn heading(line: &str, count: usize) -> Option<Vec<String>> {
    let line = line.trim_start_matches(['#', '%', '!', ' ']);
    let by_gaps: Vec<String> = line
        .replace('\t', "  ")
        .split("  ")
        .map(str::to_owned)
        .collect();
    let by_quotes = line.split('"').map(str::to_owned).collect();
    let after_units = line
        .split_inclusive([')', ']'])
        .map(str::to_owned)
        .collect();
    let mut by_words: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        match by_words.last_mut() {
            Some(name) if word.starts_with(['(', '[']) && !name.ends_with([')', ']']) => {
                *name += &format!(" {word}")
            }
            _ => by_words.push(word.to_owned()),
        }
    }
    let tidy = |names: Vec<String>| {
        names
            .iter()
            .map(|n| n.trim().to_owned())
            .filter(|n| !n.is_empty())
            .collect::<Vec<_>>()
    };
    [by_gaps, by_quotes, by_words, after_units]
        .into_iter()
        .map(tidy)
        .find(|names| names.len() == count)
}
