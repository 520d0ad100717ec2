//! Numbers and users' text as a reader wants them.

/// `value` to `digits` significant figures, with an exponent only when it is very small or large.
pub fn figures(value: f64, digits: usize) -> String {
    let size = value.abs();
    if size == 0.0 {
        return "0".to_owned();
    }
    if !(1e-3..1e8).contains(&size) {
        return format!("{value:.*e}", digits - 1);
    }
    format!("{value:.*}", (digits as f64 - 1.0 - size.log10().floor()).max(0.0) as usize)
}

/// Three significant figures.
pub fn short(value: f64) -> String {
    figures(value, 3)
}

/// Four significant figures, or a dash.
pub fn cell(value: impl Into<Option<f64>>) -> String {
    value.into().map_or("–".to_owned(), |value| figures(value, 4))
}

/// An interval.
pub fn span([low, high]: [f64; 2]) -> String {
    format!("{} to {}", short(low), short(high))
}

/// A length of time, in hours when it is a round number of them.
pub fn duration(seconds: f64) -> String {
    let hours = seconds / 3600.0;
    if hours >= 1.0 && (hours - hours.round()).abs() < 1e-9 {
        format!("{hours:.0} h")
    } else {
        format!("{} s", short(seconds))
    }
}

/// Text without the control characters that would drive a terminal or break XML.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if (c.is_control() && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c })
        .collect()
}
