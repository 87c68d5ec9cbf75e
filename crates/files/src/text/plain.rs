//! Parses plain rows on all cores. They are most of a large table: a bare field for each column, and a number first.
//!
//! Any other line is left to `rows.rs`, which would make the same values of a plain row.

use memchr::{memchr, memchr_iter};
use rayon::prelude::*;

use super::fields::SPACES;
use super::header::Header;
use super::number::parse_number;
use super::touching::could_be_several;
use crate::source::Wanted;

/// One thread takes about this much text at a time.
const PIECE_BYTES: usize = 64 << 10;

/// Plain rows that follow each other, and the other lines that come before the next of them.
#[derive(Default)]
pub struct Run {
    pub rows: usize,
    /// The length of the rows' text, and of the other lines'.
    pub bytes: usize,
    pub other_bytes: usize,
    /// Row after row: the inputs, the checked column and the sampled ones.
    pub values: Vec<f64>,
    /// The fields of each column that is copied. Each ends with a line feed.
    pub copies: Vec<String>,
    /// The first input that has a decimal point, and the index of its row.
    pub first_point: Option<(usize, String)>,
}

/// Knows a plain row of one table.
pub struct PlainRows<'a> {
    wanted: &'a Wanted,
    columns: usize,
    delimiter: u8,
    /// A tab, in a table whose fields are parted by any white space. Or else the delimiter again.
    other_delimiter: u8,
}

/// A line that starts so is no comment, no rule and no text after the table.
fn starts_with_number(text: &str) -> bool {
    matches!(text.trim_ascii_start().as_bytes(), [b'0'..=b'9', ..] | [b'-' | b'+' | b'.', b'0'..=b'9', ..])
}

impl<'a> PlainRows<'a> {
    /// `None` if no row of this table is plain: its columns lie at fixed places, its rows wrap, or one could repeat its names.
    pub fn new(header: &Header, wanted: &'a Wanted) -> Option<Self> {
        let first_name = header.written_names().iter().find(|name| !name.is_empty());
        if !header.spans.is_empty()
            || !header.wrapping.is_empty()
            || first_name.is_some_and(|name| starts_with_number(name))
        {
            return None;
        }
        let delimiter = u8::try_from(header.delimiter).ok().filter(u8::is_ascii)?;
        let other_delimiter = if header.delimiter == SPACES { b'\t' } else { delimiter };
        Some(Self { wanted, columns: header.names.len(), delimiter, other_delimiter })
    }

    /// `text` ends with a line feed. The runs take up all of it.
    pub fn parse(&self, mut text: &[u8]) -> Vec<Run> {
        let mut pieces = Vec::new();
        while !text.is_empty() {
            let least = PIECE_BYTES.min(text.len() - 1);
            let (piece, rest) = text.split_at(least + line_length(&text[least..]));
            pieces.push(piece);
            text = rest;
        }
        pieces.into_par_iter().flat_map_iter(|piece| self.parse_piece(piece)).collect()
    }

    fn parse_piece(&self, piece: &[u8]) -> Vec<Run> {
        let Ok(text) = str::from_utf8(piece) else { return vec![Run { other_bytes: piece.len(), ..Run::default() }] };
        let is_all_bare = self.is_bare(piece);
        let mut runs = Vec::new();
        let mut run = Run::default();
        let mut fields = Vec::new();
        let mut values = Vec::new();
        let mut line_start = 0;
        for end in memchr_iter(b'\n', piece) {
            let line = &text[line_start..=end];
            line_start = end + 1;
            let is_bare = is_all_bare || self.is_bare(line.as_bytes());
            if is_bare && self.split(line, &mut fields) && self.parse_fields(&fields, &mut values) {
                if run.other_bytes > 0 {
                    runs.push(std::mem::take(&mut run));
                }
                self.add(&mut run, &fields, &values);
                run.bytes += line.len();
            } else {
                run.other_bytes += line.len();
            }
        }
        runs.push(run);
        runs
    }

    /// Whether some lines are printable ASCII, with no quote, no comment and no decimal comma. It has no branch, so it vectorises.
    fn is_bare(&self, lines: &[u8]) -> bool {
        let is_bare = |(&byte, &next): (&u8, &u8)| {
            let is_of_field = (b' '..=b'~').contains(&byte) & !matches!(byte, b'"' | b'\'' | b'#' | b',');
            let is_line_end = (byte == b'\n') | ((byte == b'\r') & (next == b'\n'));
            is_of_field | is_line_end | (byte == self.delimiter) | (byte == self.other_delimiter)
        };
        lines.iter().zip(&lines[1..]).map(is_bare).fold(true, |all, one| all & one)
    }

    /// Returns whether there is a field for each column, and none could be several numbers that touch.
    fn split<'t>(&self, line: &'t str, fields: &mut Vec<&'t str>) -> bool {
        let is_spaced = self.delimiter == SPACES as u8;
        fields.clear();
        if is_spaced {
            fields.extend(line.split_ascii_whitespace());
        } else {
            let mut start = 0;
            for end in memchr_iter(self.delimiter, line.as_bytes()) {
                fields.push(&line[start..end]);
                start = end + 1;
            }
            fields.push(line[start..].trim_ascii_end());
        }
        let could_touch = is_spaced && fields.iter().any(|field| could_be_several(field));
        fields.len() == self.columns && fields.first().is_some_and(|first| starts_with_number(first)) && !could_touch
    }

    /// Returns whether each input is a number.
    fn parse_fields(&self, fields: &[&str], values: &mut Vec<f64>) -> bool {
        let number = |&column: &usize| parse_number(fields[column].trim_ascii());
        values.clear();
        values.extend(self.wanted.inputs.iter().map_while(number));
        let are_numbers = values.len() == self.wanted.inputs.len();
        let others = self.wanted.checked.iter().chain(&self.wanted.sampled);
        values.extend(others.map(|column| number(column).unwrap_or(f64::NAN)));
        are_numbers
    }

    fn add(&self, run: &mut Run, fields: &[&str], values: &[f64]) {
        if run.first_point.is_none() {
            let with_point = self.wanted.inputs.iter().map(|&column| fields[column]).find(|field| field.contains('.'));
            run.first_point = with_point.map(|field| (run.rows, field.trim_ascii().to_owned()));
        }
        run.copies.resize(self.wanted.copies.len(), String::new());
        for (&column, copies) in self.wanted.copies.iter().zip(&mut run.copies) {
            copies.extend([fields[column], "\n"]);
        }
        run.values.extend(values);
        run.rows += 1;
    }
}

/// The length of the first line, with its line feed.
fn line_length(text: &[u8]) -> usize {
    memchr(b'\n', text).map_or(text.len(), |end| end + 1)
}
