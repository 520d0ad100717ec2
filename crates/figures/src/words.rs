//! Numbers and users' text as they are printed.

/// `value` to `digits` significant figures, with an exponent only when it is very small or large.
pub fn figures(value: f64, digits: usize) -> String {
    let size = value.abs();
    if size == 0.0 {
        return "0".to_owned();
    }
    if !(1e-3..1e8).contains(&size) {
        return format!("{value:.*e}", digits - 1);
    }
    let decimals = (digits as f64 - 1.0 - size.log10().floor()).max(0.0) as usize;
    format!("{value:.decimals$}")
}

/// Text without the control characters that would drive a terminal or break XML.
pub fn printable(text: &str) -> String {
    let is_unprintable = |character: char| {
        (character.is_control() && character != '\n')
            || matches!(character, '\u{fffe}' | '\u{ffff}')
    };
    text.replace(is_unprintable, " ")
}
