//! Text tables, as people save them.
//!
//! The wanted columns are parsed to scratch space before anything is computed. So a fault on the last line is reported
//! before the first result is printed, and the number of cells is known from the start.

mod alignment;
mod copied;
mod ecsv;
mod header;
mod labels;
mod lines;
mod marks;
mod models;
mod names_line;
mod other_tables;
mod rows;
mod survey;

use std::io::{self, BufWriter, Read};
use std::path::PathBuf;
use std::rc::Rc;

pub use lines::parse_number;

use self::copied::CopiedColumn;
use self::header::Header;
use self::lines::{Line, Lines, comment, is_blank};
use self::rows::Rows;
use super::array::{Array, Region, Shared, spool};
use super::element::Element;
use super::errors::bad;
use super::sample::Sample;
use super::source::{Opened, Reading, Source, Wanted};
use super::stated::GIVE_LINES;
use fermibose_labels::facts::{Facts, Layout};

/// The header and the first rows must lie within this much text, and this many lines that are no comments.
const MAX_HEAD_BYTES: usize = 4 << 20;
const MAX_HEAD_LINES: usize = 2000;

/// A text table that is open for reading.
struct Table {
    lines: Lines,
    header: Header,
    /// The lines before the rows.
    notes: Vec<String>,
    is_ecsv: bool,
    is_wanted: Rc<dyn Fn(&str) -> bool>,
    /// Rows that were read in the search for the header.
    pending: Vec<Line>,
    scratch: PathBuf,
}

/// The first lines of a table that are not blank, among which its header is looked for.
struct Head {
    lines: Vec<Line>,
    is_whole_table: bool,
}

fn read_head(lines: &mut Lines) -> io::Result<Head> {
    let mut head = Vec::new();
    let mut bytes = 0;
    let mut uncommented_lines = 0;
    while bytes <= MAX_HEAD_BYTES && uncommented_lines < MAX_HEAD_LINES {
        let Some((number, text)) = lines.next()? else {
            return Ok(Head { lines: head, is_whole_table: true });
        };
        bytes += text.len() + 1;
        if !is_blank(&text) {
            uncommented_lines += usize::from(comment(&text).is_none());
            head.push(Line { number, text: text.into_owned() });
        }
    }
    Ok(Head { lines: head, is_whole_table: false })
}

fn find_header(head: &Head, reading: &Reading) -> io::Result<Header> {
    let is_wanted = &*reading.is_wanted;
    let stated_names = &reading.layout.names;
    let found = models::header(&head.lines).or_else(|| survey::header(&head.lines, stated_names, is_wanted));
    let mut header = found.ok_or_else(|| no_table(head, reading))?;
    if header.layout == Layout::General {
        header.warnings.extend(other_tables::check_start(&head.lines, &header, is_wanted)?);
    }
    if ecsv::is_ecsv(&head.lines) {
        ecsv::read_units(&head.lines, &mut header);
    }
    if !stated_names.is_empty() {
        header.replace_names(stated_names);
    }
    match header.ambiguity {
        Some(ambiguity) => Err(bad(ambiguity)),
        None => Ok(header),
    }
}

fn no_table(head: &Head, reading: &Reading) -> io::Error {
    bad(if !head.is_whole_table {
        format!(
            "no row of numbers within the limit of {MAX_HEAD_LINES} lines of text, or {MAX_HEAD_BYTES} bytes; {GIVE_LINES}"
        )
    } else if reading.layout.lines.is_some() {
        "the lines that --lines gives have no header and no row of numbers".to_owned()
    } else if head.lines.is_empty() {
        "the file is empty".to_owned()
    } else {
        "no header and no row of numbers was found".to_owned()
    })
}

pub fn open(input: Box<dyn Read>, reading: &Reading) -> io::Result<Box<dyn Source>> {
    let mut lines = Lines::new(input, reading.layout.lines)?;
    let head = read_head(&mut lines)?;
    let header = find_header(&head, reading)?;

    let mut head = head.lines;
    let is_ecsv = ecsv::is_ecsv(&head);
    let is_note = |line: &&Line| {
        line.number <= header.line || comment(&line.text).is_some() || is_assignment(&line.text, &header)
    };
    let pending = head.split_off(head.iter().take_while(is_note).count());
    let notes = head.into_iter().map(|line| line.text).collect();
    let is_wanted = Rc::clone(&reading.is_wanted);
    Ok(Box::new(Table { lines, header, notes, is_ecsv, is_wanted, pending, scratch: reading.scratch.clone() }))
}

/// Whether a line is `KEY = value`, as NuGrid has them between the names and the rows.
fn is_assignment(text: &str, header: &Header) -> bool {
    let is_key =
        |key: &str| key.starts_with(char::is_alphabetic) && key.chars().all(|c| c.is_alphanumeric() || c == '_');
    !header.starts_with_words && text.split_once('=').is_some_and(|(key, _)| is_key(key.trim()))
}

/// The key and the value of a line such as `# key = value` or `key: value`.
fn setting(note: &str) -> Option<(String, String)> {
    let (key, value) = comment(note).unwrap_or(note).split_once(['=', ':'])?;
    (key.split_whitespace().count() <= 3).then(|| (key.trim().to_owned(), value.trim().to_owned()))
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

    fn layout_warnings(&self) -> &[String] {
        &self.header.warnings
    }

    fn facts(&self) -> Facts {
        let settings = self.notes.iter().filter(|_| !self.is_ecsv).filter_map(|note| setting(note)).collect();
        Facts::new(self.names()).laid_out(self.header.layout).with(self.notes.clone(), settings)
    }

    fn unit(&self, column: usize) -> Option<String> {
        self.header.units.get(column).filter(|unit| !unit.is_empty()).cloned()
    }

    fn open(&mut self, columns: &[usize]) -> io::Result<Vec<Array>> {
        Ok(self.open_all(&Wanted { inputs: columns.to_vec(), ..Wanted::default() })?.inputs)
    }

    fn open_all(&mut self, wanted: &Wanted) -> io::Result<Opened> {
        let mut copied: Vec<_> = wanted.copies.iter().map(|&index| CopiedColumn::new(index, &self.scratch)).collect();
        let parsed = BufWriter::with_capacity(1 << 16, spool(&self.scratch));
        let mut rows = Rows::new(&self.header, wanted, &*self.is_wanted, parsed, &mut copied);
        self.pending.iter().try_for_each(|line| rows.take(line.number, &line.text))?;
        while let Some((number, text)) = self.lines.next()? {
            rows.take(number, &text)?;
        }
        let (parsed, count, warnings) = rows.finish()?;

        let file = Shared::new(parsed.into_inner()?);
        let columns: Vec<_> = wanted.inputs.iter().copied().chain(wanted.checked).chain(wanted.sampled).collect();
        let with_unit = |column: usize, mut array: Array| {
            array.unit = self.unit(column);
            array
        };
        let numbers = |(index, &column): (usize, &usize)| {
            let region = Region { file: file.clone(), start: 8 * index as u64, size: 8, stride: 8 * columns.len() };
            with_unit(column, Array::new(vec![count], Element::F64, region))
        };
        let mut inputs: Vec<_> = columns.iter().enumerate().map(numbers).collect();
        let sample = wanted.sampled.and_then(|_| inputs.pop()).map(Sample::of);
        let checked = wanted.checked.and_then(|_| inputs.pop());
        if let Some(first) = inputs.first_mut() {
            first.warnings = warnings;
        }
        let copy = |copied: CopiedColumn| {
            Ok(with_unit(copied.index, copied.into_array(count, self.header.delimiter, &self.scratch)?))
        };
        Ok(Opened { inputs, copies: copied.into_iter().map(copy).collect::<io::Result<_>>()?, checked, sample })
    }
}
