//! A number as people and their programs write it.

/// A number, also with a decimal comma, a typographic minus, or an exponent as Fortran writes it: 1.0D+05, 1.0-100.
#[inline]
pub fn parse_number(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| parse_respelt(text))
}

fn parse_respelt(text: &str) -> Option<f64> {
    let respelt = |character: char| match character {
        ',' => '.',
        '\u{2212}' => '-',
        'd' | 'D' | 'q' | 'Q' => 'e',
        other => other,
    };
    let mut plain = String::with_capacity(text.len() + 1);
    plain.extend(text.chars().map(respelt));
    // Fortran drops the letter only for an exponent of three digits, which tells this from a date or a range.
    if let Some(sign) =
        plain.len().checked_sub(4).filter(|&sign| sign > 0 && matches!(plain.as_bytes()[sign], b'+' | b'-'))
        && plain.contains('.')
        && !plain.contains(['e', 'E'])
    {
        plain.insert(sign, 'e');
    }
    plain.parse().ok()
}
