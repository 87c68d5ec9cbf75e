//! Parses the wanted columns of each row.

use std::io::{self, Write};

use super::copied::CopiedColumn;
use super::header::{Header, StatedRows};
use super::lines::{Line, comment, filled, is_blank, parse_number, split_all, split_verbatim};
use super::marks::Marks;
use super::names_line::IsWanted;
use super::other_tables::check_comment;
use crate::errors::bad;
use crate::sample;
use crate::source::Wanted;
use crate::stated::{GIVE_LINES, GIVE_NAMES};

/// Parses the rows of a table into the columns that are wanted.
pub struct Rows<'a, W> {
    header: &'a Header,
    wanted: &'a Wanted,
    is_wanted: IsWanted<'a>,
    /// Takes the values, row after row: the inputs, the checked column and the sampled one.
    parsed: W,
    copied: &'a mut [CopiedColumn],
    marks: Marks,
    /// The rows so far.
    count: usize,
    /// The line of the last of them.
    last_row: usize,
    /// The line that seems to start the text after the table. It is a fault if a row follows after all.
    trailer: Option<Line>,
    /// A warning about the first comment that may be a second header.
    second_header: Option<String>,
    /// What `check_comment` said of the comments since the last row. It counts only if another row follows.
    verdict_on_comments: Option<io::Result<Option<String>>>,
}

impl<'a, W: Write> Rows<'a, W> {
    pub fn new(
        header: &'a Header,
        wanted: &'a Wanted,
        is_wanted: IsWanted<'a>,
        parsed: W,
        copied: &'a mut [CopiedColumn],
    ) -> Self {
        Self {
            header,
            wanted,
            is_wanted,
            parsed,
            copied,
            marks: Marks::default(),
            count: 0,
            last_row: 0,
            trailer: None,
            second_header: None,
            verdict_on_comments: None,
        }
    }

    /// Takes any line after the header: a row, a comment, or a part of the text after the table.
    pub fn take(&mut self, line: usize, text: &str) -> io::Result<()> {
        let is_past_table = self.trailer.is_some() && self.has_all_stated_rows();
        if is_past_table || (comment(text).is_none() && is_blank(text)) {
            return Ok(());
        }
        if comment(text).is_some() {
            self.note_comment(line, text);
            return Ok(());
        }
        let fields = split_all(text, self.header.delimiter);
        let filled = filled(&fields);
        // Tables that were joined end to end repeat their header.
        let written_names = self.header.written_names().iter().skip_while(|name| name.is_empty());
        if fields[..filled].iter().skip_while(|field| field.is_empty()).eq(written_names) {
            return Ok(());
        }
        let fits = (filled..=fields.len()).contains(&self.header.names.len());
        if self.could_be_trailer(&fields, fits) {
            self.trailer.get_or_insert_with(|| Line { number: line, text: text.trim().to_owned() });
            return Ok(());
        }
        if let Some(Line { number, text }) = &self.trailer {
            return Err(bad(format!("line {number}: '{text:.40}' is no row, and rows follow it; {GIVE_LINES}")));
        }
        if !fits {
            return Err(self.wrong_count(line, filled));
        }
        if let Some(verdict) = self.verdict_on_comments.take() {
            self.second_header = self.second_header.take().or(verdict?);
        }
        self.take_row(line, text, &fields)
    }

    fn take_row(&mut self, line: usize, text: &str, fields: &[&str]) -> io::Result<()> {
        for &column in &self.wanted.inputs {
            let value = self.number(line, column, fields[column])?;
            self.parsed.write_all(&value.to_ne_bytes())?;
        }
        for (column, is_needed) in [(self.wanted.checked, true), (self.wanted.sampled, sample::may_have(self.count))] {
            if let Some(column) = column {
                let value = if is_needed { parse_number(fields[column]) } else { None };
                self.parsed.write_all(&value.unwrap_or(f64::NAN).to_ne_bytes())?;
            }
        }
        if !self.copied.is_empty() {
            let verbatim = split_verbatim(text, self.header.delimiter);
            self.copied.iter_mut().try_for_each(|column| column.add(line, verbatim[column.index]))?;
        }
        self.count += 1;
        self.last_row = line;
        Ok(())
    }

    /// The error for a line with another number of values than the table has columns.
    fn wrong_count(&self, line: usize, found: usize) -> io::Error {
        let remedy = if self.count > 0 {
            format!("if the table ends at line {}, {GIVE_LINES}", self.last_row)
        } else if self.header.replaced_names.is_some() {
            format!("--names needs a name for each column; or if this line is no row, {GIVE_LINES}")
        } else {
            format!("if this line is no row, {GIVE_LINES}; or else {GIVE_NAMES}")
        };
        bad(format!("line {line}: expected {} values, and found {found}; {remedy}", self.header.names.len()))
    }

    /// Whether this is a kind of file that goes on after its rows, and those have all been read.
    fn has_all_stated_rows(&self) -> bool {
        self.header.expects_trailer && self.header.rows.is_some_and(|rows| rows.count == self.count)
    }

    fn note_comment(&mut self, line: usize, text: &str) {
        if self.count > 0 && matches!(self.verdict_on_comments, None | Some(Ok(None))) {
            self.verdict_on_comments =
                Some(check_comment(self.header, &self.wanted.inputs, (line, text), self.is_wanted));
        }
    }

    /// Whether a line may start the text after the table: words, which are not as many as the columns.
    fn could_be_trailer(&self, fields: &[&str], fits: bool) -> bool {
        let is_word = |field: &&str| parse_number(field).is_none();
        let starts_with_word =
            fields.first().is_some_and(|first| first.starts_with(char::is_alphabetic) && is_word(first));
        let is_unlike_rows = !fits && (!self.header.starts_with_words || fields.iter().all(is_word));
        self.count > 0 && starts_with_word && (self.has_all_stated_rows() || is_unlike_rows)
    }

    fn number(&mut self, line: usize, column: usize, text: &str) -> io::Result<f64> {
        let Some(value) = parse_number(text) else {
            let name = match &self.header.names[column] {
                name if name.is_empty() => (column + 1).to_string(),
                name => format!("'{name}'"),
            };
            let cause =
                if text.is_empty() { "the value is missing".into() } else { format!("'{text:.40}' is not a number") };
            let remedy = if text.is_empty() {
                "write nan for a bad cell".into()
            } else {
                format!("if this line is no row, {GIVE_LINES}")
            };
            return Err(bad(format!("line {line}, column {name}: {cause}; {remedy}")));
        };
        self.marks.note(line, text)?;
        Ok(value)
    }

    /// Gives back the values and the number of rows, and warnings of what was not read.
    pub fn finish(self) -> io::Result<(W, usize, Vec<String>)> {
        self.marks.finish(self.header.delimiter)?;
        if let Some(StatedRows { count, line }) = self.header.rows.filter(|rows| rows.count > self.count) {
            return Err(bad(format!(
                "the file is truncated: line {line} states {count} rows, and it has {}; if that is no count, {GIVE_LINES}",
                self.count
            )));
        }
        let trailer = self.trailer.filter(|_| !self.header.expects_trailer);
        let trailer = trailer
            .map(|line| format!("the text from line {} on is not part of the table, and was not read", line.number));
        let excess = self.header.rows.filter(|rows| rows.count < self.count);
        let excess = excess
            .map(|rows| format!("line {} states {} rows, and all {} were read", rows.line, rows.count, self.count));
        Ok((self.parsed, self.count, excess.or(trailer).into_iter().chain(self.second_header).collect()))
    }
}
