//! A column that is only copied. It holds integers, other numbers or text, whichever fits all its rows.

use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::Path;

use tempfile::SpooledTempFile;

use super::marks::Marks;
use super::number::parse_number;
use crate::array::{Array, Region, Shared, spool};
use crate::element::{Element, Number};
use crate::errors::bad;

const MAX_TEXT_BYTES: usize = 1024;

/// A column that is copied to the output. It is kept as text until its type is known.
pub struct CopiedColumn {
    pub index: usize,
    /// The column's texts, one to a line.
    texts: BufWriter<SpooledTempFile>,
    longest: usize,
    has_only_integers: bool,
    has_only_numbers: bool,
    marks: Marks,
}

impl CopiedColumn {
    pub fn new(index: usize, scratch: &Path) -> Self {
        let texts = BufWriter::new(spool(scratch));
        Self { index, texts, longest: 1, has_only_integers: true, has_only_numbers: true, marks: Marks::default() }
    }

    pub fn add(&mut self, line: usize, field: &str) -> io::Result<()> {
        let quoted = field.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let text = quoted.map_or_else(|| field.trim().to_owned(), |inside| inside.replace("\"\"", "\""));
        if text.len() > MAX_TEXT_BYTES {
            let column = self.index + 1;
            return Err(bad(format!(
                "line {line}, column {column}: a kept text is beyond the limit of {MAX_TEXT_BYTES} bytes"
            )));
        }
        self.longest = self.longest.max(text.len());
        self.has_only_integers &= text.parse::<i64>().is_ok();
        // A float would round an identifier that is too long for an integer.
        let is_identifier = text.len() > 15 && text.bytes().all(|byte| byte.is_ascii_digit());
        let is_number = !is_identifier && parse_number(&text).is_some() && self.marks.note(line, &text).is_ok();
        self.has_only_numbers &= is_number || text.is_empty();
        writeln!(self.texts, "{text}")
    }

    pub fn into_array(self, rows: usize, delimiter: char, scratch: &Path) -> io::Result<Array> {
        let element = if self.has_only_integers {
            Element::native(Number::Signed, 8)
        } else if self.has_only_numbers && self.marks.finish(delimiter).is_ok() {
            Element::F64
        } else {
            Element::native(Number::Text, self.longest)
        };
        let mut texts = self.texts.into_inner()?;
        let mut values = BufWriter::new(spool(scratch));
        texts.rewind()?;
        for text in BufReader::new(texts).lines() {
            let text = text?;
            match element.number {
                Number::Signed => values.write_all(&text.parse::<i64>().unwrap_or_default().to_ne_bytes())?,
                Number::Float => values.write_all(&parse_number(&text).unwrap_or(f64::NAN).to_ne_bytes())?,
                _ => values.write_all(&[text.as_bytes(), &vec![0; element.size - text.len()]].concat())?,
            }
        }
        let region =
            Region { file: Shared::new(values.into_inner()?), start: 0, size: element.size, stride: element.size };
        Ok(Array::new(vec![rows], element, region))
    }
}
