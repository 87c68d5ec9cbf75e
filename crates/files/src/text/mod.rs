//! Text tables, as people save them.
//!
//! The wanted columns are parsed to scratch space before anything is computed. So a fault on the last line is reported
//! before the first result is printed, and the number of cells is known from the start.

mod alignment;
mod comments;
mod copied;
mod ecsv;
mod fields;
mod head;
mod header;
mod journal;
mod labels;
mod lines;
mod marks;
mod models;
mod names_line;
mod number;
mod other_tables;
mod parsed;
mod plain;
mod rows;
mod survey;
mod touching;
mod wrapping;

use std::io::{self, Read};
use std::path::PathBuf;
use std::rc::Rc;

pub use comments::could_be_passed_over;
pub use number::parse_number;

use self::copied::CopiedColumn;
use self::head::{Head, Preamble};
use self::header::Header;
use self::lines::{Line, Lines};
use self::parsed::Parsed;
use self::plain::PlainRows;
use self::rows::Rows;
use super::array::Array;
use super::sample::Sample;
use super::source::{Opened, Reading, Source, Wanted};
use fermibose_labels::facts::Facts;

/// A text table that is open for reading.
struct Table {
    lines: Lines,
    header: Header,
    preamble: Preamble,
    is_wanted: Rc<dyn Fn(&str) -> bool>,
    /// What follows the header among the lines that were read in the search for it.
    pending: Vec<Line>,
    passed_over: Vec<String>,
    scratch: PathBuf,
}

pub fn open(input: Box<dyn Read>, reading: &Reading) -> io::Result<Box<dyn Source>> {
    let mut lines = Lines::new(input, reading.layout.lines)?;
    let head = Head::read(&mut lines)?;
    let (header, other_table) = head.find_header(reading)?;
    let (preamble, pending) = head.split(&header);
    let is_wanted = Rc::clone(&reading.is_wanted);
    let passed_over = Vec::from_iter(other_table);
    Ok(Box::new(Table { lines, header, preamble, is_wanted, pending, passed_over, scratch: reading.scratch.clone() }))
}

/// Takes all the lines that are left: runs of plain rows at once, and the others one by one.
fn take_rest(lines: &mut Lines, plain: Option<PlainRows>, rows: &mut Rows) -> io::Result<()> {
    loop {
        let runs = match &plain {
            Some(plain) => plain.parse(lines.ready()?),
            None => Vec::new(),
        };
        for run in runs {
            let end = lines.position()? + (run.bytes + run.other_bytes) as u64;
            if rows.take_run(lines.number() + 1, &run)? {
                lines.pass(run.rows, run.bytes);
            }
            while lines.position()? < end {
                let Some((number, text)) = lines.next()? else { return Ok(()) };
                rows.take(number, &text)?;
            }
        }
        // This is the line that was only partly ready.
        let Some((number, text)) = lines.next()? else { return Ok(()) };
        rows.take(number, &text)?;
    }
}

impl Source for Table {
    fn format(&self) -> &'static str {
        "text table"
    }

    fn is_text(&self) -> bool {
        true
    }

    fn names(&self) -> Vec<String> {
        self.header.names.clone()
    }

    fn is_table(&self) -> bool {
        true
    }

    fn passed_over(&self) -> &[String] {
        &self.passed_over
    }

    fn facts(&self) -> Facts {
        let Preamble { notes, comments, settings } = self.preamble.clone();
        let mut facts = Facts::new(self.names()).laid_out(self.header.layout).with(notes, settings);
        facts.comments = comments;
        facts.doubt_of_units = self.header.doubt_of_units.clone();
        facts.replaced_names =
            self.header.replaced_names.clone().filter(|_| self.header.has_sure_names()).unwrap_or_default();
        facts
    }

    fn unit(&self, column: usize) -> Option<String> {
        self.header.units.get(column).filter(|unit| !unit.is_empty()).cloned()
    }

    /// They are those of the first rows, up to any fault there.
    fn peek(&mut self, columns: &[usize]) -> Vec<Vec<f64>> {
        let wanted = Wanted { sampled: columns.to_vec(), ..Wanted::default() };
        let mut values = Vec::new();
        let mut keep = |row: &[f64]| {
            values.extend(row);
            Ok(())
        };
        let mut rows = Rows::new(&self.header, &wanted, &*self.is_wanted, &mut keep, &mut []);
        // The fault is reported when the table is opened.
        let _ = self.pending.iter().try_for_each(|line| rows.take(line.number, &line.text));
        let column = |index| values.iter().skip(index).step_by(columns.len()).copied().collect();
        (0..columns.len()).map(column).collect()
    }

    fn open(&mut self, columns: &[usize]) -> io::Result<Vec<Array>> {
        Ok(self.open_all(&Wanted { inputs: columns.to_vec(), ..Wanted::default() })?.inputs)
    }

    fn open_all(&mut self, wanted: &Wanted) -> io::Result<Opened> {
        let mut copied: Vec<_> = wanted.copies.iter().map(|&index| CopiedColumn::new(index, &self.scratch)).collect();
        let columns: Vec<_> =
            wanted.inputs.iter().copied().chain(wanted.checked).chain(wanted.sampled.clone()).collect();
        let mut parsed = Parsed::new(columns.len(), &self.scratch);
        let mut keep = |values: &[f64]| parsed.add(values);
        let mut rows = Rows::new(&self.header, wanted, &*self.is_wanted, &mut keep, &mut copied);
        self.pending.iter().try_for_each(|line| rows.take(line.number, &line.text))?;
        take_rest(&mut self.lines, PlainRows::new(&self.header, wanted), &mut rows)?;
        let (count, passed_over) = rows.finish()?;
        self.passed_over.extend(passed_over);

        let with_unit = |column: usize, mut array: Array| {
            array.unit = self.unit(column);
            array
        };
        let arrays = columns.into_iter().zip(parsed.into_arrays(count)?);
        let mut inputs: Vec<_> = arrays.map(|(column, array)| with_unit(column, array)).collect();
        let samples = inputs.drain(inputs.len() - wanted.sampled.len()..).map(Sample::of).collect();
        let checked = wanted.checked.and_then(|_| inputs.pop());
        let copy = |copied: CopiedColumn| {
            Ok(with_unit(copied.index, copied.into_array(count, self.header.delimiter, &self.scratch)?))
        };
        Ok(Opened { inputs, copies: copied.into_iter().map(copy).collect::<io::Result<_>>()?, checked, samples })
    }
}
