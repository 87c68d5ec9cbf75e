//! CSV output, with the fewest digits that read back to the same number.

use std::io::{self, Write};
use std::ops::Range;

use bytemuck::pod_read_unaligned;
use rayon::prelude::*;

use super::element::{Element, Number};
use super::sink::{Column, Layout, Sink};
use super::text::could_be_passed_over;

/// A spreadsheet runs a text that starts with one of these.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// One thread turns this many bytes of values into text at a time.
const PIECE_BYTES: usize = 64 << 10;
/// The pieces that each thread makes before all are written.
const PIECES_OF_THREAD: usize = 4;

/// Writes columns as CSV.
pub struct Writer<W> {
    output: W,
    columns: Vec<Column>,
    /// The line of names, until it is written.
    names: Vec<u8>,
    /// The text of each piece.
    texts: Vec<Vec<u8>>,
}

impl<W> Writer<W> {
    pub fn new(output: W, layout: Layout) -> Self {
        let mut names = Vec::new();
        for Column { name, components, .. } in &layout.columns {
            match *components {
                Some(count) => names.extend((0..count).map(|index| escaped(&format!("{name}_{index}")))),
                None => names.push(escaped(name)),
            }
        }
        let texts = vec![Vec::new(); PIECES_OF_THREAD * rayon::current_num_threads()];
        Self { output, columns: layout.columns, names: (names.join(",") + "\n").into_bytes(), texts }
    }
}

/// Text as one field, with an apostrophe before what could be a formula. Some spreadsheets split at semicolons and tabs.
fn escaped(text: &str) -> String {
    let mut safe = String::new();
    for part in text.split_inclusive([';', '\t', '\r', '\n']) {
        let start = part.trim_start_matches(|character: char| character.is_whitespace() || character == '"');
        if start.starts_with(FORMULA_STARTS) && !part.parse().is_ok_and(f64::is_finite) {
            safe.push('\'');
        }
        safe += part;
    }
    if safe.contains([',', '"', ';', '#', '\t', '\r', '\n']) || could_be_passed_over(&safe) {
        format!("\"{}\"", safe.replace('"', "\"\""))
    } else {
        safe
    }
}

fn write_value(text: &mut Vec<u8>, element: Element, bytes: &[u8]) -> io::Result<()> {
    let mut digits = zmij::Buffer::new();
    match (element.number, element.size) {
        (Number::Float, 8) => text.write_all(digits.format(pod_read_unaligned::<f64>(bytes)).as_bytes()),
        (Number::Float, _) => text.write_all(digits.format(pod_read_unaligned::<f32>(bytes)).as_bytes()),
        (Number::Text, _) => text.write_all(escaped(String::from_utf8_lossy(bytes).trim_end_matches('\0')).as_bytes()),
        // This is the status of nearly every cell.
        (Number::Unsigned, 1) if bytes[0] < 10 => text.write_all(&[b'0' + bytes[0]]),
        (Number::Signed, 8) => write!(text, "{}", pod_read_unaligned::<i64>(bytes)),
        (Number::Unsigned, 8) => write!(text, "{}", pod_read_unaligned::<u64>(bytes)),
        _ => {
            let mut value = [0.0_f64];
            element.decode(bytes, &mut value);
            write!(text, "{}", value[0] as i64)
        }
    }
}

/// Makes the lines of these cells. `values` has the bytes of each column.
fn write_rows<'a>(text: &mut Vec<u8>, columns: &[Column], values: &[&'a [u8]], cells: Range<usize>) -> io::Result<()> {
    text.clear();
    // Each value has its type, the bytes of its column from its first cell's on, and the step to the next cell's.
    let places_in = |(column, bytes): (&Column, &&'a [u8])| {
        let (element, step, bytes) = (column.element, column.cell_bytes(), *bytes);
        (0..step).step_by(element.size).map(move |offset| (element, &bytes[offset..], step))
    };
    let places: Vec<_> = columns.iter().zip(values).flat_map(places_in).collect();
    for cell in cells {
        for &(element, bytes, step) in &places {
            write_value(text, element, &bytes[cell * step..][..element.size])?;
            text.push(b',');
        }
        text.pop();
        text.push(b'\n');
    }
    Ok(())
}

impl<W: Write + Send> Sink for Writer<W> {
    fn write(&mut self, values: &[&[u8]]) -> io::Result<()> {
        self.output.write_all(&std::mem::take(&mut self.names))?;
        let cells = values[0].len() / self.columns[0].cell_bytes();
        let piece_cells = PIECE_BYTES.div_ceil(self.columns.iter().map(Column::cell_bytes).sum());
        for first in (0..cells).step_by(piece_cells * self.texts.len()) {
            self.texts.par_iter_mut().enumerate().try_for_each(|(piece, text)| {
                let start = first + piece * piece_cells;
                // The lengths of neighbouring texts share a line of the cache, so each grows elsewhere.
                let mut own = std::mem::take(text);
                let written = write_rows(&mut own, &self.columns, values, start..cells.min(start + piece_cells));
                *text = own;
                written
            })?;
            self.texts.iter().try_for_each(|text| self.output.write_all(text))?;
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        self.output.write_all(&self.names)?;
        self.output.flush()
    }
}
