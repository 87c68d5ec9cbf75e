//! CSV output, with the fewest digits that read back to the same number.

use std::io::{self, Write};

use bytemuck::pod_read_unaligned;

use super::element::{Element, Number};
use super::sink::{Column, Layout, Sink};
use super::text::could_be_passed_over;

/// A spreadsheet runs a text that starts with one of these.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// Writes columns as CSV.
pub struct Writer<W> {
    output: W,
    columns: Vec<Column>,
    text: Vec<u8>,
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
        Self { output, columns: layout.columns, text: (names.join(",") + "\n").into_bytes() }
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
        (Number::Signed, 8) => write!(text, "{}", pod_read_unaligned::<i64>(bytes)),
        (Number::Unsigned, 8) => write!(text, "{}", pod_read_unaligned::<u64>(bytes)),
        _ => {
            let mut value = [0.0_f64];
            element.decode(bytes, &mut value);
            write!(text, "{}", value[0] as i64)
        }
    }
}

impl<W: Write + Send> Sink for Writer<W> {
    fn write(&mut self, columns: &[&[u8]]) -> io::Result<()> {
        for cell in 0..columns[0].len() / self.columns[0].cell_bytes() {
            for (bytes, column) in columns.iter().zip(&self.columns) {
                for value in bytes[cell * column.cell_bytes()..][..column.cell_bytes()].chunks(column.element.size) {
                    write_value(&mut self.text, column.element, value)?;
                    self.text.push(b',');
                }
            }
            self.text.pop();
            self.text.push(b'\n');
            if self.text.len() >= 1 << 16 {
                self.output.write_all(&self.text)?;
                self.text.clear();
            }
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        self.output.write_all(&self.text)?;
        self.output.flush()
    }
}
