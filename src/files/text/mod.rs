//! Text tables, as people save them.
//!
//! The wanted columns are parsed to scratch space before anything is computed. So a fault on the last line is reported
//! before the first result is printed, and the number of cells is known from the start.

mod header;
mod lines;

use std::io::{self, BufWriter, Read, Write};
use std::path::PathBuf;

pub use lines::parse_number;

use self::header::{Header, Line};
use self::lines::{Lines, comment, is_blank, split};
use super::array::{Array, Element, Region, Shared, spool};
use super::errors::bad;
use super::source::{Reading, Source};

/// The most text before the first row of data.
const MAX_PREAMBLE_BYTES: usize = 4 << 20;
const MAX_TITLE_LINES: usize = 200;

struct Table {
    lines: Lines,
    header: Header,
    /// Rows that were read in the search for the header.
    pending: Vec<Line>,
    scratch: PathBuf,
}

pub fn open(input: Box<dyn Read>, reading: &Reading) -> io::Result<Box<dyn Source>> {
    let (mut lines, mut seen, mut bytes, mut titles) = (Lines::new(input)?, Vec::new(), 0, 0);
    let header = loop {
        let Some(text) = lines.next()?.map(String::from) else {
            let cause = if seen.is_empty() { "the file is empty" } else { "no header and no row of numbers was found" };
            break header::without_rows(&seen, reading.is_wanted).ok_or_else(|| bad(cause))?;
        };
        bytes += text.len() + 1;
        if bytes > MAX_PREAMBLE_BYTES || titles > MAX_TITLE_LINES {
            let limits = format!("{MAX_TITLE_LINES} lines of text, or {MAX_PREAMBLE_BYTES} bytes");
            break header::without_rows(&seen, reading.is_wanted)
                .ok_or_else(|| bad(format!("no row of numbers within the limit of {limits}")))?;
        }
        if !is_blank(&text) {
            let is_text = comment(&text).is_none();
            let header = is_text.then(|| header::before_row(&seen, &text, reading.is_wanted)).flatten();
            titles += usize::from(is_text);
            seen.push(Line { number: lines.number, text });
            match header {
                Some(header) if header.line == 0 => break Header { line: lines.number - 1, ..header },
                Some(header) => break header,
                None => {}
            }
        }
    };
    seen.retain(|line| line.number > header.line);
    Ok(Box::new(Table { lines, header, pending: seen, scratch: reading.scratch.clone() }))
}

/// Watches the decimal marks, since 1,234 and 1.234 each have two readings.
#[derive(Default)]
struct Marks {
    /// The first number with a point, and with a comma, and their lines.
    point: Option<(usize, String)>,
    comma: Option<(usize, String)>,
    /// Whether some comma cannot be a thousands separator.
    decimal_comma: bool,
}

impl Marks {
    fn note(&mut self, line: usize, text: &str) -> io::Result<()> {
        if let Some((whole, rest)) = text.split_once(',') {
            let whole = whole.trim_start_matches(['-', '+']);
            self.decimal_comma |= rest.len() != 3
                || !rest.bytes().all(|byte| byte.is_ascii_digit())
                || !(1..=3).contains(&whole.len())
                || whole == "0";
            self.comma.get_or_insert_with(|| (line, text.to_owned()));
        } else if self.point.is_none() && text.contains('.') {
            self.point = Some((line, text.to_owned()));
        }
        match (&self.point, &self.comma) {
            (Some((a, point)), Some((b, comma))) => Err(bad(format!(
                "line {line}: decimal marks are mixed: '{point}' on line {a}, and '{comma}' on line {b}; remove any thousands separators"
            ))),
            _ => Ok(()),
        }
    }

    fn finish(self, delimiter: char) -> io::Result<()> {
        match self.comma {
            Some((line, text)) if !self.decimal_comma && delimiter != ';' => Err(bad(format!(
                "line {line}: the comma in '{text}' could mark decimals or thousands; write the numbers with a decimal point"
            ))),
            _ => Ok(()),
        }
    }
}

impl Source for Table {
    fn format(&self) -> &'static str {
        "text table"
    }

    fn names(&self) -> Vec<String> {
        self.header.names.clone()
    }

    fn is_table(&self) -> bool {
        true
    }

    fn open(mut self: Box<Self>, columns: &[usize]) -> io::Result<Vec<Array>> {
        let Header { delimiter, ref names, .. } = self.header;
        let (mut parsed, mut marks, mut rows) =
            (BufWriter::with_capacity(1 << 16, spool(&self.scratch)), Marks::default(), 0);
        let mut take = |line: usize, text: &str| {
            if comment(text).is_some() || is_blank(text) {
                return Ok(());
            }
            let fields = split(text, delimiter);
            // Tables that were joined end to end repeat their header.
            if fields == *names {
                return Ok(());
            }
            // With a delimiter, empty fields at the end of a row are still there.
            let count = if delimiter == lines::SPACES { fields.len() } else { text.matches(delimiter).count() + 1 };
            if fields.len() > names.len() || count < names.len() {
                return Err(bad(format!("line {line}: expected {} values, and found {}", names.len(), fields.len())));
            }
            for &column in columns {
                let text = fields.get(column).copied().unwrap_or("");
                let value = parse_number(text).ok_or_else(|| {
                    let name = if names[column].is_empty() {
                        (column + 1).to_string()
                    } else {
                        format!("'{}'", names[column])
                    };
                    let cause = if text.is_empty() {
                        "the value is missing".into()
                    } else {
                        format!("'{text:.40}' is not a number")
                    };
                    bad(format!("line {line}, column {name}: {cause}"))
                })?;
                marks.note(line, text)?;
                parsed.write_all(&value.to_ne_bytes())?;
            }
            rows += 1;
            Ok(())
        };
        self.pending.iter().try_for_each(|line| take(line.number, &line.text))?;
        while let (line, Some(text)) = (self.lines.number + 1, self.lines.next()?) {
            take(line, &text)?;
        }
        marks.finish(delimiter)?;
        if let Some(stated) = self.header.rows.filter(|&stated| stated > rows) {
            return Err(bad(format!("the file is truncated: its header says npts = {stated}, and it has {rows} rows")));
        }
        let file = Shared::new(parsed.into_inner()?);
        let region =
            |index: usize| Region { file: file.clone(), start: 8 * index as u64, size: 8, stride: 8 * columns.len() };
        Ok((0..columns.len()).map(|index| Array::new(vec![rows], Element::F64, region(index))).collect())
    }
}
