//! Parses the wanted columns of each row.

use std::io::{self, Write};

use super::copied::CopiedColumn;
use super::header::{Header, StatedRows};
use super::lines::{comment, filled, is_blank, parse_number, split_all, split_verbatim};
use super::marks::Marks;
use super::other_tables::check_comment;
use super::survey::IsWanted;
use crate::errors::bad;
use crate::sample;
use crate::source::Wanted;

pub struct Rows<'a, W> {
    header: &'a Header,
    wanted: &'a Wanted,
    is_wanted: IsWanted<'a>,
    /// Takes the values, row after row: the inputs, the checked column and the sampled one.
    parsed: W,
    copied: &'a mut [CopiedColumn],
    marks: Marks,
    count: usize,
    /// The line that seems to start a trailer, and its fault if a row follows after all.
    trailer: Option<(usize, io::Error)>,
    /// Of the first comment that may be a header.
    doubt: Option<String>,
    /// On the comments since the last row. It counts only if another row follows.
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
        let (marks, count) = (Marks::default(), 0);
        Self {
            header,
            wanted,
            is_wanted,
            parsed,
            copied,
            marks,
            count,
            trailer: None,
            doubt: None,
            verdict_on_comments: None,
        }
    }

    pub fn take(&mut self, line: usize, text: &str) -> io::Result<()> {
        if comment(text).is_some() {
            self.note_comment(line, text);
            return Ok(());
        } else if is_blank(text) {
            return Ok(());
        }
        let (fields, names) = (split_all(text, self.header.delimiter), &self.header.names);
        let filled = filled(&fields);
        // Tables that were joined end to end repeat their header.
        if fields[..filled] == *names {
            return Ok(());
        }
        let fits = (filled..=fields.len()).contains(&names.len());
        let wrong_count = || bad(format!("line {line}: expected {} values, and found {filled}", names.len()));
        if self.could_be_trailer(&fields, fits) {
            self.trailer.get_or_insert_with(|| {
                (line, bad(format!("line {line}: '{:.40}' is no row, and rows follow it", text.trim())))
            });
            return Ok(());
        }
        if let Some((_, fault)) = self.trailer.take() {
            return Err(fault);
        }
        if !fits {
            return Err(wrong_count());
        }
        if let Some(verdict) = self.verdict_on_comments.take() {
            self.doubt = self.doubt.take().or(verdict?);
        }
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
        Ok(())
    }

    fn note_comment(&mut self, line: usize, text: &str) {
        if self.count > 0 && matches!(self.verdict_on_comments, None | Some(Ok(None))) {
            self.verdict_on_comments =
                Some(check_comment(self.header, &self.wanted.inputs, (line, text), self.is_wanted));
        }
    }

    /// Words after the rows, which are not as many as the columns.
    fn could_be_trailer(&self, fields: &[&str], fits: bool) -> bool {
        let is_word = |field: &&str| parse_number(field).is_none();
        let starts_with_word =
            fields.first().is_some_and(|first| first.starts_with(char::is_alphabetic) && is_word(first));
        let is_expected = self.header.expects_trailer && self.header.rows.is_some_and(|rows| rows.count == self.count);
        let is_unlike_rows = !fits && (!self.header.starts_with_words || fields.iter().all(is_word));
        self.count > 0 && starts_with_word && (is_expected || is_unlike_rows)
    }

    fn number(&mut self, line: usize, column: usize, text: &str) -> io::Result<f64> {
        let Some(value) = parse_number(text) else {
            let name = match &self.header.names[column] {
                name if name.is_empty() => (column + 1).to_string(),
                name => format!("'{name}'"),
            };
            let cause =
                if text.is_empty() { "the value is missing".into() } else { format!("'{text:.40}' is not a number") };
            return Err(bad(format!("line {line}, column {name}: {cause}")));
        };
        self.marks.note(line, text)?;
        Ok(value)
    }

    /// Gives back the values and the number of rows, and warnings of what was not read.
    pub fn finish(self) -> io::Result<(W, usize, Vec<String>)> {
        self.marks.finish(self.header.delimiter)?;
        if let Some(StatedRows { count, line }) = self.header.rows.filter(|rows| rows.count > self.count) {
            return Err(bad(format!(
                "the file is truncated: line {line} states {count} rows, and it has {}; if that is no count, put # before it",
                self.count
            )));
        }
        let trailer = self.trailer.filter(|_| !self.header.expects_trailer);
        let trailer =
            trailer.map(|(line, _)| format!("the text from line {line} on is not part of the table, and was not read"));
        let excess = self.header.rows.filter(|rows| rows.count < self.count);
        let excess = excess
            .map(|rows| format!("line {} states {} rows, and all {} were read", rows.line, rows.count, self.count));
        Ok((self.parsed, self.count, excess.or(trailer).into_iter().chain(self.doubt).collect()))
    }
}
