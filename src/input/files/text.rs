//! Bytes into text, in the encodings that editors and spreadsheets save.

use crate::error::{Result, refuse};
use crate::input::limits::TEXT_BYTES;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text with Unix line ends, and a doubt if its encoding had to be assumed.
pub fn decode(bytes: &[u8]) -> Result<(String, Option<&'static str>)> {
    if bytes.len() > TEXT_BYTES {
        refuse!(
            "is larger than the limit of {} MB for a scenario or a table. Thin it out",
            TEXT_BYTES >> 20
        );
    }
    decode_any_size(bytes)
}

/// As [`decode`], for meshes, which have a higher limit.
pub fn decode_any_size(bytes: &[u8]) -> Result<(String, Option<&'static str>)> {
    let head = &bytes[..bytes.len().min(400)];
    let mostly_zero = |parity: usize| {
        4 * head
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
            > head.len()
    };
    let encoding = match Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None if mostly_zero(1) => UTF_16LE,
        None if mostly_zero(0) => UTF_16BE,
        None if std::str::from_utf8(bytes).is_ok() => UTF_8,
        None => WINDOWS_1252,
    };
    let (text, _, _) = encoding.decode(bytes);
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\0') {
        refuse!("is not a text file. Save it as text in UTF-8, or a table as CSV or .xlsx");
    }
    let doubt =
        "is not Unicode and was read as Windows-1252. If letters look wrong, save it as UTF-8";
    let text = if text.contains('\r') {
        text.replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
    } else {
        text.to_owned()
    };
    Ok((text, (encoding == WINDOWS_1252).then_some(doubt)))
}

/// The words of a line, parted as Fortran programs part them.
pub fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ',']).filter(|word| !word.is_empty())
}

/// The numbers of a line as Fortran programs write them, if it holds some and nothing else.
pub fn numbers(line: &str) -> Option<Vec<f64>> {
    let number = |word: &str| {
        word.replace(['d', 'D'], "e")
            .parse()
            .ok()
            .filter(|value: &f64| value.abs() < 1e30)
    };
    let found: Option<Vec<f64>> = words(line).map(number).collect();
    found.filter(|found| !found.is_empty())
}
