//! Parses the wanted columns of each row.

use std::io;

use rayon::prelude::*;

use super::comments::{comment, is_blank};
use super::copied::CopiedColumn;
use super::fields::{SPACES, filled, has_quoted_mark, split, split_verbatim, unpadded};
use super::header::{Header, StatedRows};
use super::lines::Line;
use super::marks::Marks;
use super::names_line::IsWanted;
use super::number::parse_number;
use super::other_tables::check_comment;
use super::plain::Run;
use super::wrapping::Wrapped;
use super::{journal, touching};
use crate::errors::bad;
use crate::sample;
use crate::source::Wanted;
use crate::stated::{GIVE_LINES, GIVE_NAMES};

/// Whether a field is the mark of a comment, or starts with one that stands apart.
fn is_mark(field: &str) -> bool {
    field.trim_start_matches(['#', '%', '!', '/']).chars().next().is_none_or(char::is_whitespace)
}

/// Takes the values of whole rows: in each the inputs, the checked column and the sampled ones.
type Keep<'a> = &'a mut dyn FnMut(&[f64]) -> io::Result<()>;

/// Parses the rows of a table into the columns that are wanted.
pub struct Rows<'a> {
    header: &'a Header,
    wanted: &'a Wanted,
    is_wanted: IsWanted<'a>,
    keep: Keep<'a>,
    copied: &'a mut [CopiedColumn],
    marks: Marks,
    /// The rows so far.
    count: usize,
    /// The line of the last of them.
    last_row: usize,
    /// The line that seems to start the text after the table. It is a fault if a row follows after all.
    trailer: Option<Line>,
    /// The first fault among the comments since the last row. It counts only if another row follows.
    fault_in_comments: Option<io::Error>,
    /// The rows that were made comments, and the line of the first.
    commented_rows: Option<(usize, usize)>,
    wrapped: Wrapped,
}

impl<'a> Rows<'a> {
    pub fn new(
        header: &'a Header,
        wanted: &'a Wanted,
        is_wanted: IsWanted<'a>,
        keep: Keep<'a>,
        copied: &'a mut [CopiedColumn],
    ) -> Self {
        Self {
            header,
            wanted,
            is_wanted,
            keep,
            copied,
            marks: Marks::default(),
            count: 0,
            last_row: 0,
            trailer: None,
            fault_in_comments: None,
            commented_rows: None,
            wrapped: Wrapped::default(),
        }
    }

    /// Takes any line after the header: a row, a comment, or a part of the text after the table.
    pub fn take(&mut self, line: usize, text: &str) -> io::Result<()> {
        if !self.header.spans.is_empty() {
            return if text.trim().is_empty() {
                Ok(())
            } else {
                self.take_row(line, &journal::fields(&self.header.spans, text))
            };
        }
        let is_comment = comment(text).is_some() && !has_quoted_mark(text, self.header.delimiter);
        if (self.trailer.is_some() && self.has_all_stated_rows()) || (!is_comment && is_blank(text)) {
            Ok(())
        } else if is_comment {
            self.take_comment(line, text)
        } else if self.header.wrapping.is_empty() {
            self.take_whole(line, text)
        } else {
            self.wrapped.add(self.header, line, text)?.map_or(Ok(()), |row| self.take_whole(row.number, &row.text))
        }
    }

    /// Takes plain rows that start at this line. Returns false if the lines before them call for a closer look.
    pub fn take_run(&mut self, line: usize, run: &Run) -> io::Result<bool> {
        if run.rows == 0 || self.trailer.is_some() || self.fault_in_comments.is_some() {
            return Ok(false);
        }
        if let Some((row, text)) = &run.first_point {
            self.marks.note(line + row, text)?;
        }
        (self.keep)(&run.values)?;
        let add_all = |(column, fields): (&mut CopiedColumn, &String)| {
            (line..).zip(fields.split_terminator('\n')).try_for_each(|(line, field)| column.add(line, field))
        };
        let added: Vec<_> = self.copied.par_iter_mut().zip(&run.copies).map(add_all).collect();
        added.into_iter().collect::<io::Result<()>>()?;
        self.count += run.rows;
        self.last_row = line + run.rows - 1;
        Ok(true)
    }

    /// Takes a row, or a part of the text after the table.
    fn take_whole(&mut self, line: usize, text: &str) -> io::Result<()> {
        let mut verbatim = split_verbatim(text, self.header.delimiter);
        if self.header.delimiter == SPACES && verbatim.len() < self.header.names.len() {
            verbatim = verbatim.into_iter().flat_map(touching::apart).collect();
        }
        let fields: Vec<_> = verbatim.iter().map(|field| unpadded(field)).collect();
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
        self.fault_in_comments.take().map_or(Ok(()), Err)?;
        self.take_row(line, &verbatim)
    }

    fn take_row(&mut self, line: usize, verbatim: &[&str]) -> io::Result<()> {
        let mut values = Vec::new();
        for &column in &self.wanted.inputs {
            values.push(self.number(line, column, unpadded(verbatim[column]))?);
        }
        let checked = self.wanted.checked.map(|column| (column, true));
        let sampled = self.wanted.sampled.iter().map(|&column| (column, sample::may_have(self.count)));
        for (column, is_needed) in checked.into_iter().chain(sampled) {
            let value = if is_needed { parse_number(unpadded(verbatim[column])) } else { None };
            values.push(value.unwrap_or(f64::NAN));
        }
        (self.keep)(&values)?;
        self.copied.iter_mut().try_for_each(|column| column.add(line, verbatim[column.index]))?;
        self.count += 1;
        self.last_row = line;
        Ok(())
    }

    /// The error for a line with another number of values than the table has columns.
    fn wrong_count(&self, line: usize, found: usize) -> io::Error {
        let remedy = if self.count > 0 {
            let wrapped = if self.count == 1 {
                format!("; if a row goes on over several lines, {GIVE_NAMES}")
            } else {
                String::new()
            };
            format!("if the table ends at line {}, {GIVE_LINES}{wrapped}", self.last_row)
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

    fn take_comment(&mut self, line: usize, text: &str) -> io::Result<()> {
        let fields = split(text, self.header.delimiter);
        let is_row = |fields: &[&str]| {
            fields.len() == self.header.names.len() && fields[1..].iter().any(|field| parse_number(field).is_some())
        };
        let is_number = |&column: &usize| parse_number(fields[column]).is_some();
        let inputs = &self.wanted.inputs;
        if is_row(&fields)
            && self.header.starts_with_words
            && !inputs.is_empty()
            && inputs.iter().all(is_number)
            && !is_mark(fields[0])
        {
            return Err(bad(format!(
                "line {line} may be a comment, or a row whose label is '{:.40}'; put the label in quotes, or a space after the mark",
                fields[0]
            )));
        }
        let behind_mark = split(comment(text).unwrap_or(text), self.header.delimiter);
        if is_row(&behind_mark) && behind_mark[1..].iter().all(|field| parse_number(field).is_some()) {
            self.commented_rows.get_or_insert((0, line)).0 += 1;
        } else if self.count > 0 && self.fault_in_comments.is_none() {
            self.fault_in_comments = check_comment(self.header, inputs, (line, text), self.is_wanted).err();
        }
        Ok(())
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

    /// Gives the number of rows, and says what was passed over.
    pub fn finish(self) -> io::Result<(usize, Vec<String>)> {
        self.wrapped.finish()?;
        self.marks.finish(self.header.delimiter)?;
        if let Some(StatedRows { count, line }) = self.header.rows.filter(|rows| rows.count > self.count) {
            return Err(bad(format!(
                "the file is truncated: line {line} states {count} rows, and it has {}; if that is no count, {GIVE_LINES}",
                self.count
            )));
        }
        if let Some(StatedRows { count, line }) = self.header.rows.filter(|rows| rows.count < self.count) {
            return Err(bad(format!("line {line} states {count} rows, and there are {}; {GIVE_LINES}", self.count)));
        }
        if let (0, Some((count, line))) = (self.count, self.commented_rows) {
            return Err(bad(format!(
                "all {count} rows, from line {line} on, start with the mark of a comment; remove it, or quote their labels"
            )));
        }
        let trailer = self.trailer.filter(|_| !self.header.expects_trailer);
        let trailer = trailer.map(|line| format!("the text from line {} on, which has no row", line.number));
        let commented = self
            .commented_rows
            .map(|(count, line)| format!("{count} rows behind the mark of a comment, from line {line} on"));
        Ok((self.count, trailer.into_iter().chain(commented).collect()))
    }
}
