//! A column that is only copied. It holds integers, other numbers or text, whichever fits all its rows.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::Path;

use tempfile::SpooledTempFile;

use super::marks::Marks;
use super::number::parse_number;
use crate::array::{Array, Region, Shared, spool};
use crate::element::{Element, Number};
use crate::errors::bad;

const MAX_TEXT_BYTES: usize = 1024;

type Scratch = BufWriter<SpooledTempFile>;

/// A column that is copied to the output. It is kept in each type that has fitted so far.
pub struct CopiedColumn {
    pub index: usize,
    integers: Option<Scratch>,
    floats: Option<Scratch>,
    /// One to a line.
    texts: Scratch,
    longest: usize,
    marks: Marks,
}

/// Adds a value to the column in one type, or gives that type up.
fn keep_if_some(column: &mut Option<Scratch>, value: impl FnOnce() -> Option<[u8; 8]>) -> io::Result<()> {
    match column.as_mut().and_then(|scratch| Some((scratch, value()?))) {
        Some((scratch, bytes)) => return scratch.write_all(&bytes),
        None => *column = None,
    }
    Ok(())
}

impl CopiedColumn {
    pub fn new(index: usize, scratch: &Path) -> Self {
        let [integers, floats, texts] = [(); 3].map(|()| BufWriter::new(spool(scratch)));
        Self { index, integers: Some(integers), floats: Some(floats), texts, longest: 1, marks: Marks::default() }
    }

    pub fn add(&mut self, line: usize, field: &str) -> io::Result<()> {
        let field = field.trim();
        let quoted = field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let text = quoted.map_or(Cow::Borrowed(field), |inside| inside.replace("\"\"", "\"").into());
        if text.len() > MAX_TEXT_BYTES {
            let column = self.index + 1;
            return Err(bad(format!(
                "line {line}, column {column}: a kept text is beyond the limit of {MAX_TEXT_BYTES} bytes"
            )));
        }
        self.longest = self.longest.max(text.len());
        keep_if_some(&mut self.integers, || text.parse().ok().map(i64::to_ne_bytes))?;
        keep_if_some(&mut self.floats, || {
            // A float would round an identifier that is too long for an integer.
            let is_identifier = text.len() > 15 && text.bytes().all(|byte| byte.is_ascii_digit());
            let number = parse_number(&text).filter(|_| !is_identifier && self.marks.note(line, &text).is_ok());
            number.or(text.is_empty().then_some(f64::NAN)).map(f64::to_ne_bytes)
        })?;
        self.texts.write_all(text.as_bytes())?;
        self.texts.write_all(b"\n")
    }

    pub fn into_array(self, rows: usize, delimiter: char, scratch: &Path) -> io::Result<Array> {
        let (element, values) = match (self.integers, self.floats) {
            (Some(integers), _) => (Element::native(Number::Signed, 8), integers),
            (None, Some(floats)) if self.marks.finish(delimiter).is_ok() => (Element::F64, floats),
            _ => (Element::native(Number::Text, self.longest), padded(self.texts, self.longest, scratch)?),
        };
        let region =
            Region { file: Shared::new(values.into_inner()?), start: 0, size: element.size, stride: element.size };
        Ok(Array::new(vec![rows], element, region))
    }
}

/// Texts that are one to a line, each filled up with zeros to this size.
fn padded(texts: Scratch, size: usize, scratch: &Path) -> io::Result<Scratch> {
    let mut texts = texts.into_inner()?;
    let mut values = BufWriter::new(spool(scratch));
    texts.rewind()?;
    for text in BufReader::new(texts).lines() {
        let mut bytes = text?.into_bytes();
        bytes.resize(size, 0);
        values.write_all(&bytes)?;
    }
    Ok(values)
}
