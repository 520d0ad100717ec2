//! Numbers as people and spreadsheets write them.

/// A cell that reads as a number.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Reading {
    /// It has one meaning. The decimal mark that it shows, if any, is evidence for the rest of the file.
    Sure(f64, Option<char>),
    /// Such as 1,234: its value if `mark` is the decimal mark. If not, it is a thousand times that.
    Either(f64, char),
}

/// Whether `digits` is a whole number in groups of three, such as 12,345,678.
fn is_grouped(digits: &str, mark: char) -> bool {
    let mut groups = digits.trim_start_matches(['-', '+']).split(mark);
    let all_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && all_digits(first)
        && groups.all(|g| g.len() == 3 && all_digits(g))
}

/// Reads a finite number, which may end in a degree or per cent sign.
pub fn read(cell: &str) -> Option<Reading> {
    let cell = cell.trim_end_matches(['°', 'º', '%']).trim();
    if !cell.ends_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    let mut text = std::borrow::Cow::from(cell);
    if !cell
        .bytes()
        .all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b',' | b'-' | b'+' | b'e' | b'E'))
    {
        text = cell
            .replace(['−', '–'], "-")
            .replace(['d', 'D'], "e")
            .replace(['\u{a0}', '\u{202f}', '\'', '’'], " ")
            .into();
        if text.contains(' ') && is_grouped(text.split(['.', ',']).next()?, ' ') {
            text = text.replace(' ', "").into();
        }
    }
    let finite = |text: &str| text.parse::<f64>().ok().filter(|value| value.abs() < 1e100);
    let Some(last) = text.rfind(['.', ',']) else {
        return Some(Reading::Sure(finite(&text)?, None));
    };
    let (mark, other) = if text.as_bytes()[last] == b'.' {
        ('.', ',')
    } else {
        (',', '.')
    };
    let whole = &text[..last];
    if whole.contains(mark) {
        return is_grouped(&text, mark)
            .then_some(Reading::Sure(finite(&text.replace(mark, ""))?, Some(other)));
    }
    if whole.contains(other) {
        return is_grouped(whole, other).then_some(Reading::Sure(
            finite(&text.replace(other, "").replace(mark, "."))?,
            Some(mark),
        ));
    }
    let value = if mark == '.' {
        finite(&text)?
    } else {
        finite(&text.replace(',', "."))?
    };
    Some(if is_grouped(&text, mark) {
        Reading::Either(value, mark)
    } else {
        Reading::Sure(value, Some(mark))
    })
}

#[cfg(test)]
mod tests {
    use super::{Reading::*, read};

    #[test]
    fn reads_the_usual_spellings() {
        assert_eq!(read("−0,25"), Some(Sure(-0.25, Some(','))));
        assert_eq!(read("1.234,5"), Some(Sure(1234.5, Some(','))));
        assert_eq!(read("1\u{a0}234.5"), Some(Sure(1234.5, Some('.'))));
        assert_eq!(read("1,234,567"), Some(Sure(1_234_567.0, Some('.'))));
        assert_eq!(read("1.5D+02"), Some(Sure(150.0, Some('.'))));
        assert_eq!(read("30°"), Some(Sure(30.0, None)));
        assert_eq!(read("1,234"), Some(Either(1.234, ',')));
        for text in [
            "", "nan", "inf", "1e999", "1,", "1 2", "1.2.3", "12,34.5", "-", "x1",
        ] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
