//! Text tables, as people save them.
//!
//! The wanted columns are parsed to scratch space before anything is computed. So a fault on the last line is reported
//! before the first result is printed, and the number of cells is known from the start.

mod copied;
mod header;
mod labels;
mod lines;
mod marks;
mod models;
mod rows;
mod survey;

use std::io::{self, BufWriter, Read};
use std::path::PathBuf;

pub use lines::parse_number;

use self::copied::CopiedColumn;
use self::header::Header;
use self::lines::{Line, Lines, comment, is_blank};
use self::rows::Rows;
use super::array::{Array, Region, Shared, spool};
use super::element::Element;
use super::errors::bad;
use super::source::{Reading, Source};

/// The header and the first rows must lie within this much text, and this many lines that are no comments.
const MAX_HEAD_BYTES: usize = 4 << 20;
const MAX_HEAD_LINES: usize = 2000;

struct Table {
    lines: Lines,
    header: Header,
    /// Rows that were read in the search for the header.
    pending: Vec<Line>,
    scratch: PathBuf,
}

/// The first lines, and whether they are all.
fn read_head(lines: &mut Lines) -> io::Result<(Vec<Line>, bool)> {
    let (mut head, mut bytes, mut count) = (Vec::new(), 0, 0);
    while bytes <= MAX_HEAD_BYTES && count < MAX_HEAD_LINES {
        let Some(text) = lines.next()?.map(String::from) else { return Ok((head, true)) };
        bytes += text.len() + 1;
        if !is_blank(&text) {
            count += usize::from(comment(&text).is_none());
            head.push(Line { number: lines.number, text });
        }
    }
    Ok((head, false))
}

pub fn open(input: Box<dyn Read>, reading: &Reading) -> io::Result<Box<dyn Source>> {
    let mut lines = Lines::new(input)?;
    let (mut head, is_all) = read_head(&mut lines)?;
    let Some(header) = models::header(&head).or_else(|| survey::header(&head, reading.is_wanted)) else {
        return Err(match (head.is_empty(), is_all) {
            (true, true) => bad("the file is empty"),
            (false, true) => bad("no header and no row of numbers was found"),
            _ => bad(format!(
                "no row of numbers within the limit of {MAX_HEAD_LINES} lines of text, or {MAX_HEAD_BYTES} bytes"
            )),
        });
    };
    head.retain(|line| line.number > header.line);
    Ok(Box::new(Table { lines, header, pending: head, scratch: reading.scratch.clone() }))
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

    fn open(self: Box<Self>, columns: &[usize]) -> io::Result<Vec<Array>> {
        self.open_with_copies(columns, &[])
    }

    fn open_with_copies(mut self: Box<Self>, columns: &[usize], copied: &[usize]) -> io::Result<Vec<Array>> {
        let mut copies: Vec<_> = copied.iter().map(|&index| CopiedColumn::new(index, &self.scratch)).collect();
        let parsed = BufWriter::with_capacity(1 << 16, spool(&self.scratch));
        let mut rows = Rows::new(&self.header, columns, parsed, &mut copies);
        self.pending.iter().try_for_each(|line| rows.take(line.number, &line.text))?;
        while let (line, Some(text)) = (self.lines.number + 1, self.lines.next()?) {
            rows.take(line, &text)?;
        }
        let (parsed, count, warning) = rows.finish()?;
        let file = Shared::new(parsed.into_inner()?);
        let mut warnings: Vec<_> = self.header.warnings.iter().cloned().chain(warning).collect();
        let numbers = |index: usize| {
            let region = Region { file: file.clone(), start: 8 * index as u64, size: 8, stride: 8 * columns.len() };
            Array::new(vec![count], Element::F64, region)
        };
        let mut arrays: Vec<_> = (0..columns.len()).map(numbers).collect();
        for copy in copies {
            arrays.push(copy.into_array(count, self.header.delimiter, &self.scratch)?);
        }
        for (array, &column) in arrays.iter_mut().zip(columns.iter().chain(copied)) {
            array.unit = self.header.units.get(column).filter(|unit| !unit.is_empty()).cloned();
            array.warnings = std::mem::take(&mut warnings);
        }
        Ok(arrays)
    }
}
