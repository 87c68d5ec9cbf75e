//! Reads one variable of a plotfile from its boxes, without their ghost cells.

use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;

use super::header::GridBox;
use crate::array::Cells;
use crate::last_file::LastFile;

/// A box's data, which holds one variable after another.
pub struct BoxData {
    /// The number of cells in the boxes before it.
    first: usize,
    cells: usize,
    lengths: [usize; 3],
    stored_lengths: [usize; 3],
    file: PathBuf,
    start: u64,
}

impl BoxData {
    pub fn new(grid: &GridBox, first: usize, file: PathBuf, start: u64) -> Self {
        Self { first, cells: grid.cells, lengths: grid.lengths, stored_lengths: grid.stored_lengths(), file, start }
    }

    /// Where a cell of the box lies among the stored ones.
    fn place(&self, cell: usize) -> usize {
        let [width, height, _] = self.lengths;
        let stored = self.stored_lengths;
        let indices = [cell % width, cell / width % height, cell / width / height];
        let [x, y, z] = std::array::from_fn(|axis| indices[axis] + (stored[axis] - self.lengths[axis]) / 2);
        (z * stored[1] + y) * stored[0] + x
    }

    /// How many cells from this one on lie in one plane, or have no ghost cells between them.
    fn run_from(&self, cell: usize) -> usize {
        let plane = self.lengths[0] * self.lengths[1];
        if self.lengths == self.stored_lengths { self.cells - cell } else { plane - cell % plane }
    }
}

/// Reads one variable of a plotfile, box after box.
pub struct Variable {
    boxes: Arc<Vec<BoxData>>,
    index: usize,
    /// The bytes of one number.
    size: usize,
    files: LastFile,
    with_ghosts: Vec<u8>,
}

impl Variable {
    pub fn new(boxes: Arc<Vec<BoxData>>, index: usize, size: usize) -> Self {
        Self { boxes, index, size, files: LastFile::default(), with_ghosts: Vec::new() }
    }
}

impl Cells for Variable {
    fn read(&mut self, mut first: usize, mut bytes: &mut [u8]) -> io::Result<()> {
        let size = self.size;
        while !bytes.is_empty() {
            let before = self.boxes.partition_point(|box_data| box_data.first + box_data.cells <= first);
            let box_data = self.boxes.get(before).ok_or(io::ErrorKind::UnexpectedEof)?;
            let cell = first - box_data.first;
            let count = box_data.run_from(cell).min(bytes.len() / size);
            let (part, rest) = bytes.split_at_mut(count * size);
            let place = box_data.place(cell);
            let stored = box_data.stored_lengths.iter().product::<usize>();
            let mut file =
                self.files.at(&box_data.file, box_data.start + ((self.index * stored + place) * size) as u64)?;
            let span = box_data.place(cell + count - 1) + 1 - place;
            if span == count {
                file.read_exact(part)?;
            } else {
                self.with_ghosts.resize(span * size, 0);
                file.read_exact(&mut self.with_ghosts)?;
                for (value, cell) in part.chunks_mut(size).zip(cell..) {
                    value.copy_from_slice(&self.with_ghosts[(box_data.place(cell) - place) * size..][..size]);
                }
            }
            first += count;
            bytes = rest;
        }
        Ok(())
    }
}
