//! Bytes into text, in the encodings that editors and spreadsheets save.

use crate::error::{Result, refuse};
use crate::limits::TEXT_BYTES;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The bytes from which UTF-16 without a byte-order mark is recognised.
const SAMPLE_BYTES: usize = 400;
/// Ctrl-Z, with which DOS programs end a file.
const END_OF_FILE_MARK: char = '\u{1a}';
/// A number of this size is an overflow or a marker, and no measure of a ship.
const ABSURDLY_LARGE: f64 = 1e30;

const ASSUMED_ENCODING: &str =
    "is not Unicode and was read as Windows-1252. If letters look wrong, save it as UTF-8";

/// A file's text.
pub struct Decoded {
    /// With Unix line ends.
    pub text: String,
    /// A warning, if the encoding had to be assumed.
    pub doubt: Option<&'static str>,
}

/// Decodes a scenario or a table.
pub fn decode(bytes: &[u8]) -> Result<Decoded> {
    if bytes.len() > TEXT_BYTES {
        refuse!(
            "is larger than the limit of {} MB for a scenario or a table. Thin it out",
            TEXT_BYTES >> 20
        );
    }
    decode_any_size(bytes)
}

/// As [`decode`], for meshes, which have a higher limit.
pub fn decode_any_size(bytes: &[u8]) -> Result<Decoded> {
    let encoding = encoding_of(bytes);
    let (text, _, _) = encoding.decode(bytes);
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches(['\0', END_OF_FILE_MARK]);
    if text.contains('\0') {
        refuse!("is not a text file. Save it as text in UTF-8, or a table as CSV or .xlsx");
    }
    Ok(Decoded {
        text: with_unix_line_ends(text),
        doubt: (encoding == WINDOWS_1252).then_some(ASSUMED_ENCODING),
    })
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return marked;
    }
    // In UTF-16, the high byte of every digit and Latin letter is zero.
    let head = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let mostly_zero = |first: usize| {
        let every_other = head.iter().skip(first).step_by(2);
        4 * every_other.filter(|&&byte| byte == 0).count() > head.len()
    };
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

fn with_unix_line_ends(text: &str) -> String {
    if !text.contains('\r') {
        return text.to_owned();
    }
    // A Windows line end that was converted twice has two carriage returns.
    text.replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

/// One line of a file.
#[derive(Debug, Clone, Copy)]
pub struct Line<'a> {
    /// From 1.
    pub number: usize,
    pub text: &'a str,
}

/// All lines.
pub fn lines(content: &str) -> impl Iterator<Item = Line<'_>> {
    (1..)
        .zip(content.lines())
        .map(|(number, text)| Line { number, text })
}

/// The lines that are not blank.
pub fn filled_lines(content: &str) -> impl Iterator<Item = Line<'_>> {
    lines(content).filter(|line| !line.text.trim().is_empty())
}

/// The words of a line, separated as Fortran programs separate them.
pub fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ',']).filter(|word| !word.is_empty())
}

/// A finite number as Fortran programs write it, which may have a D before its exponent.
pub fn number(word: &str) -> Option<f64> {
    let value: f64 = word.replace(['d', 'D'], "e").parse().ok()?;
    (value.abs() < ABSURDLY_LARGE).then_some(value)
}

/// The numbers of a line, if it holds some and nothing else.
pub fn numbers(line: &str) -> Option<Vec<f64>> {
    let found: Option<Vec<f64>> = words(line).map(number).collect();
    found.filter(|found| !found.is_empty())
}
