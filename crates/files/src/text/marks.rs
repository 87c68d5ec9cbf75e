//! Watches the decimal marks, since 1,234 and 1.234 each have two readings.

use std::io;

use crate::errors::bad;

/// The first decimal point and the first decimal comma that a table has shown.
#[derive(Default)]
pub struct Marks {
    /// The first number with a point, and with a comma, and their lines.
    point: Option<(usize, String)>,
    comma: Option<(usize, String)>,
    /// Whether some comma cannot be a thousands separator.
    decimal_comma: bool,
}

impl Marks {
    pub fn note(&mut self, line: usize, text: &str) -> io::Result<()> {
        if let Some(comma) = text.bytes().position(|byte| byte == b',') {
            let (whole, rest) = (&text[..comma], &text[comma + 1..]);
            let whole = whole.trim_start_matches(['-', '+']);
            self.decimal_comma |= rest.len() != 3
                || !rest.bytes().all(|byte| byte.is_ascii_digit())
                || !(1..=3).contains(&whole.len())
                || whole == "0";
            self.comma.get_or_insert_with(|| (line, text.to_owned()));
        } else if self.point.is_none() && text.bytes().any(|byte| byte == b'.') {
            self.point = Some((line, text.to_owned()));
        }
        match (&self.point, &self.comma) {
            (Some((a, point)), Some((b, comma))) => Err(bad(format!(
                "line {line}: decimal marks are mixed: '{point}' on line {a}, and '{comma}' on line {b}; remove any thousands separators"
            ))),
            _ => Ok(()),
        }
    }

    pub fn finish(self, delimiter: char) -> io::Result<()> {
        match self.comma {
            Some((line, text)) if !self.decimal_comma && delimiter != ';' => Err(bad(format!(
                "line {line}: the comma in '{text}' could mark decimals or thousands; write the numbers with a decimal point"
            ))),
            _ => Ok(()),
        }
    }
}
