//! CSV output, with the fewest digits that read back to the same number.

use std::io::{self, Write};

use super::array::Element;
use super::sink::{Layout, Sink};

pub struct Writer<W> {
    output: W,
    elements: Vec<Element>,
    text: Vec<u8>,
}

impl<W> Writer<W> {
    pub fn new(output: W, layout: Layout) -> Self {
        let header = layout.columns.iter().map(|column| column.name).collect::<Vec<_>>().join(",") + "\n";
        Self {
            output,
            elements: layout.columns.iter().map(|column| column.element).collect(),
            text: header.into_bytes(),
        }
    }
}

impl<W: Write + Send> Sink for Writer<W> {
    fn write(&mut self, columns: &[&[u8]]) -> io::Result<()> {
        let mut digits = zmij::Buffer::new();
        for cell in 0..columns[0].len() / self.elements[0].size {
            for (bytes, element) in columns.iter().zip(&self.elements) {
                let value = &bytes[cell * element.size..][..element.size];
                match element.size {
                    8 => self.text.extend(digits.format(bytemuck::pod_read_unaligned::<f64>(value)).as_bytes()),
                    4 => self.text.extend(digits.format(bytemuck::pod_read_unaligned::<f32>(value)).as_bytes()),
                    _ => write!(self.text, "{}", value[0])?,
                }
                self.text.push(b',');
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
