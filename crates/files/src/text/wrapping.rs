//! Rows that go on over several lines, as Fortran's list-directed output has them.

use std::io;

use super::comments::comment;
use super::fields::split;
use super::header::Header;
use super::lines::Line;
use super::number::parse_number;
use crate::errors::bad;

/// The number of values on each line of the first row, if that takes several lines to fill the header's columns.
pub fn of_first_row(head: &[Line], header: &Header) -> Vec<usize> {
    let mut widths = Vec::new();
    for line in head.iter().filter(|line| line.number > header.line && comment(&line.text).is_none()) {
        let fields = split(&line.text, header.delimiter);
        widths.push(fields.len());
        let total: usize = widths.iter().sum();
        if total > header.names.len() || fields.iter().any(|field| parse_number(field).is_none()) {
            break;
        } else if total == header.names.len() && widths.len() > 1 {
            return widths;
        }
    }
    Vec::new()
}

/// The lines of a row that is not yet whole.
#[derive(Default)]
pub struct Wrapped {
    lines: Vec<Line>,
}

impl Wrapped {
    /// Takes the next line that is no comment. Gives the row as one line, once it is whole.
    pub fn add(&mut self, header: &Header, number: usize, text: &str) -> io::Result<Option<Line>> {
        let fields = split(text, header.delimiter);
        // Text after the table is no part of a row.
        if self.lines.is_empty() && fields.first().is_none_or(|first| parse_number(first).is_none()) {
            return Ok(Some(Line { number, text: text.to_owned() }));
        }
        let [expected, found] = [header.wrapping[self.lines.len()], fields.len()];
        if found != expected {
            return Err(bad(format!(
                "line {number}: expected {expected} values, as on this line of the first row, and found {found}"
            )));
        }
        self.lines.push(Line { number, text: fields.join(&header.delimiter.to_string()) });
        if self.lines.len() < header.wrapping.len() {
            return Ok(None);
        }
        let number = self.lines[0].number;
        let texts: Vec<_> = self.lines.drain(..).map(|line| line.text).collect();
        Ok(Some(Line { number, text: texts.join(&header.delimiter.to_string()) }))
    }

    pub fn finish(&self) -> io::Result<()> {
        self.lines.first().map_or(Ok(()), |line| {
            Err(bad(format!("the file is truncated: it ends within the row that starts at line {}", line.number)))
        })
    }
}
