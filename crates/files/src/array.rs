//! An array in a file, read a stretch of cells at a time.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::{Range, RangeInclusive};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use tempfile::SpooledTempFile;

use super::element::{Element, Number};
use super::errors::bad;
use crate::element::Float;

/// The most cells in an array: 4096³.
pub const MAX_CELLS: u64 = 1 << 36;
const MAX_AXES: usize = 32;
/// The most bytes in one record, or in one cell's vector.
const MAX_RUN_BYTES: usize = 16 << 20;
/// An axis of a table is held in memory.
const MAX_AXIS_BYTES: usize = 128 << 20;

/// Gives the bytes of an array's elements in C order. Reading from start to end is what is fast.
pub trait Cells: Send {
    fn read(&mut self, first: usize, bytes: &mut [u8]) -> io::Result<()>;

    /// Asks it to unpack about this many elements at a time. Returns whether it has to unpack at all.
    fn unpack_at_most(&mut self, _elements: usize) -> bool {
        false
    }
}

/// How NetCDF and its kin store values: as scale × stored + offset, with some stored values that mean "missing".
pub struct Packing {
    pub scale: f64,
    pub offset: f64,
    pub missing: Vec<f64>,
    /// The first of those, with all its digits, if it is an integer.
    pub fill: Option<i128>,
    /// A stored value outside this is missing too.
    pub valid: RangeInclusive<f64>,
    /// Whether the dataset states any of this. If not, it has only its format's default for a missing value.
    pub is_stated: bool,
}

/// One column of a file: its shape, its type and its unit, and the means to read its values.
pub struct Array {
    pub shape: Vec<usize>,
    pub element: Element,
    /// The unit, if the file gives one.
    pub unit: Option<String>,
    /// Why it has none, though it may need one.
    pub doubt_of_unit: Option<String>,
    pub packing: Option<Packing>,
    /// Where this array starts among `cells`, which may hold several.
    pub first: usize,
    cells: Box<dyn Cells>,
    bytes: Vec<u8>,
}

impl Array {
    pub fn new(shape: Vec<usize>, element: Element, cells: impl Cells + 'static) -> Self {
        Self {
            shape,
            element,
            unit: None,
            doubt_of_unit: None,
            packing: None,
            first: 0,
            cells: Box::new(cells),
            bytes: Vec::new(),
        }
    }

    pub fn of_values(values: Vec<f64>) -> Self {
        let file = Shared::new(io::Cursor::new(bytemuck::cast_slice::<f64, u8>(&values).to_vec()));
        Self::new(vec![values.len()], Element::F64, Region { file, start: 0, size: 8, stride: 8 })
    }

    /// One value of the vector that each cell has along the last axis.
    pub fn component(self, index: usize) -> Result<Self, String> {
        let (count, shape) = match self.shape.split_last() {
            Some((&count, shape)) if !shape.is_empty() && index < count => (count, shape.to_vec()),
            _ => return Err(format!("it has the shape {}, and so no column {index}", shape_text(&self.shape))),
        };
        let element = self.element;
        let offset = index * self.element.size;
        self.part(count, offset, element).map(|part| Self { shape, ..part })
    }

    /// One of the `count` variables that each block holds one after the other. A block has cells of this shape.
    pub fn within_blocks(self, count: usize, index: usize, block: &[usize]) -> Self {
        let shape = [&self.shape[..1], block].concat();
        let run = block.iter().product();
        let cells =
            WithinBlocks { whole: self.cells, start: self.first + index * run, run, count, size: self.element.size };
        Self { shape, first: 0, cells: Box::new(cells), ..self }
    }

    /// The `element` that lies `offset` bytes into each run of `count` elements.
    pub fn part(self, count: usize, offset: usize, element: Element) -> Result<Self, String> {
        let run_bytes = count.saturating_mul(self.element.size);
        if run_bytes > MAX_RUN_BYTES {
            return Err(format!("a cell of it is beyond the limit of {MAX_RUN_BYTES} bytes"));
        } else if offset.saturating_add(element.size) > run_bytes {
            return Err("the description of its records is damaged".into());
        }
        let part =
            Part { whole: self.cells, first: self.first, count, run_bytes, bytes: offset..offset + element.size };
        Ok(Self { element, first: 0, cells: Box::new(part), ..self })
    }

    /// This 1-D array as one axis of a table of this shape: each cell has the value at its index on that axis.
    pub fn along_axis(mut self, shape: &[usize], axis: usize) -> io::Result<Self> {
        let size = self.element.size;
        if shape[axis].saturating_mul(size) > MAX_AXIS_BYTES {
            return Err(bad(format!("an axis is beyond the limit of {MAX_AXIS_BYTES} bytes")));
        }
        let shape = checked_shape(&shape.iter().map(|&length| length as u64).collect::<Vec<_>>())?;
        let mut points = vec![0; shape[axis] * size];
        self.cells.read(self.first, &mut points)?;
        let cells = AxisOfTable { points, size, stride: shape[axis + 1..].iter().product() };
        Ok(Self { shape, first: 0, cells: Box::new(cells), ..self })
    }

    /// An array like this one, with another length on its first axis and other cells.
    pub(crate) fn with_rows(mut self, rows: usize, cells: impl Cells + 'static) -> Self {
        self.shape[0] = rows;
        Self { first: 0, cells: Box::new(cells), ..self }
    }

    /// The stored bytes of an array that starts at its first cell.
    pub(crate) fn into_cells(self) -> Box<dyn Cells> {
        self.cells
    }

    /// See `Cells`.
    pub fn unpack_at_most(&mut self, elements: usize) -> bool {
        self.cells.unpack_at_most(elements)
    }

    pub fn is_scaled(&self) -> bool {
        self.packing.as_ref().is_some_and(|packing| (packing.scale, packing.offset) != (1.0, 0.0))
    }

    /// A missing value is NaN.
    pub fn read<T: Float>(&mut self, first: usize, values: &mut [T]) -> io::Result<()> {
        if self.packing.is_none() {
            return self.read_stored(first, values);
        }
        let mut stored = vec![0.0_f64; values.len()];
        self.read_stored(first, &mut stored)?;
        if let Some(Packing { scale, offset, missing, valid, .. }) = &self.packing {
            for (value, stored) in values.iter_mut().zip(stored) {
                let is_missing = missing.contains(&stored) || !valid.contains(&stored);
                *value = T::narrow(if is_missing { f64::NAN } else { stored * scale + offset });
            }
        }
        Ok(())
    }

    /// The type in which `copy` gives the values. It loses nothing: an identifier of 64 bits stays an integer.
    pub fn copied_element(&self) -> Element {
        let is_packed = self.packing.as_ref().is_some_and(|packing| packing.is_stated);
        match self.element {
            _ if self.is_scaled() || (is_packed && self.element.number == Number::Float) => Element::F64,
            element if element.is_single() => Element::F32,
            Element { number, size, .. } => Element::native(number, size),
        }
    }

    /// What stands for a missing value among the integers that `copy` gives. Floats have NaN.
    pub fn copied_fill(&self) -> Option<i128> {
        let packing = self.packing.as_ref().filter(|_| self.copied_element().number != Number::Float)?;
        packing.fill.or(packing.missing.first().map(|&value| value as i128))
    }

    pub fn copy(&mut self, first: usize, count: usize) -> io::Result<Vec<u8>> {
        match self.copied_element() {
            Element::F32 => self.copy_floats::<f32>(first, count),
            Element::F64 => self.copy_floats::<f64>(first, count),
            element => {
                let mut bytes = vec![0; count * element.size];
                self.cells.read(self.first + first, &mut bytes)?;
                if element != self.element {
                    bytes.chunks_mut(element.size).for_each(<[u8]>::reverse);
                }
                Ok(bytes)
            }
        }
    }

    fn copy_floats<T: Float>(&mut self, first: usize, count: usize) -> io::Result<Vec<u8>> {
        let mut values = vec![T::default(); count];
        self.read(first, &mut values)?;
        Ok(bytemuck::cast_slice(&values).to_vec())
    }

    fn read_stored<T: Float>(&mut self, first: usize, values: &mut [T]) -> io::Result<()> {
        if self.element == Element::native(Number::Float, size_of::<T>()) {
            return self.cells.read(self.first + first, bytemuck::cast_slice_mut(values));
        }
        self.bytes.resize(values.len() * self.element.size, 0);
        self.cells.read(self.first + first, &mut self.bytes)?;
        self.element.decode(&self.bytes, values);
        Ok(())
    }
}

/// A shape as NumPy prints it, such as `(3, 4)`.
pub fn shape_text<T: std::fmt::Display>(shape: &[T]) -> String {
    format!("({}{})", fermibose_core::common::names::list(shape), if shape.len() == 1 { "," } else { "" })
}

/// A shape from a header, once it is known to be within the limits.
pub fn checked_shape(shape: &[u64]) -> io::Result<Vec<usize>> {
    let cells = shape.iter().try_fold(1_u64, |cells, &length| cells.checked_mul(length.max(1)));
    if cells.is_none_or(|cells| cells > MAX_CELLS.min(usize::MAX as u64 / 8)) || shape.len() > MAX_AXES {
        return Err(bad(format!(
            "the header claims the shape {}, beyond the limit of {MAX_CELLS} cells and {MAX_AXES} axes",
            shape_text(shape)
        )));
    }
    Ok(shape.iter().map(|&length| length as usize).collect())
}

trait Storage: Read + Seek + Send {}

impl<T: Read + Seek + Send> Storage for T {}

/// A file that several arrays read from.
#[derive(Clone)]
pub struct Shared(Arc<Mutex<dyn Storage>>);

impl Shared {
    pub fn new(file: impl Read + Seek + Send + 'static) -> Self {
        Self(Arc::new(Mutex::new(file)))
    }

    pub fn read_at(&self, position: u64, bytes: &mut [u8]) -> io::Result<()> {
        let mut file = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(position))?;
        file.read_exact(bytes).map_err(|error| {
            if error.kind() == io::ErrorKind::UnexpectedEof { bad("the file is truncated") } else { error }
        })
    }
}

/// Scratch space: memory while it is small, then a file in `folder` that has no name.
pub fn spool(folder: &Path) -> SpooledTempFile {
    SpooledTempFile::new_in(8 << 20, folder)
}

/// Elements at regular steps in a file.
pub struct Region {
    pub file: Shared,
    pub start: u64,
    pub size: usize,
    /// More than `size` for one field of a record.
    pub stride: usize,
}

impl Cells for Region {
    fn read(&mut self, first: usize, bytes: &mut [u8]) -> io::Result<()> {
        let mut position = self.start + first as u64 * self.stride as u64;
        if self.stride == self.size {
            return self.file.read_at(position, bytes);
        }
        let mut records = Vec::new();
        for piece in bytes.chunks_mut(((1 << 20) / self.stride + 1) * self.size) {
            let count = piece.len() / self.size;
            records.resize((count - 1) * self.stride + self.size, 0);
            self.file.read_at(position, &mut records)?;
            for (element, record) in piece.chunks_mut(self.size).zip(records.chunks(self.stride)) {
                element.copy_from_slice(&record[..self.size]);
            }
            position += (count * self.stride) as u64;
        }
        Ok(())
    }
}

/// The points of an axis, repeated to fill a table.
struct AxisOfTable {
    points: Vec<u8>,
    /// The bytes in one point.
    size: usize,
    /// The number of cells that each point lasts.
    stride: usize,
}

impl Cells for AxisOfTable {
    fn read(&mut self, first: usize, bytes: &mut [u8]) -> io::Result<()> {
        let count = self.points.len() / self.size;
        for (cell, element) in (first..).zip(bytes.chunks_mut(self.size)) {
            let point = cell / self.stride % count;
            element.copy_from_slice(&self.points[point * self.size..][..self.size]);
        }
        Ok(())
    }
}

/// Some bytes of each run of elements.
struct Part {
    whole: Box<dyn Cells>,
    /// The element with which the first run starts.
    first: usize,
    /// The elements of a run, and their size together.
    count: usize,
    run_bytes: usize,
    bytes: Range<usize>,
}

impl Cells for Part {
    fn read(&mut self, mut first: usize, bytes: &mut [u8]) -> io::Result<()> {
        let size = self.bytes.len();
        let mut runs = Vec::new();
        for piece in bytes.chunks_mut(((1 << 20) / self.run_bytes + 1) * size) {
            runs.resize(piece.len() / size * self.run_bytes, 0);
            self.whole.read(self.first + first * self.count, &mut runs)?;
            for (element, run) in piece.chunks_mut(size).zip(runs.chunks(self.run_bytes)) {
                element.copy_from_slice(&run[self.bytes.clone()]);
            }
            first += piece.len() / size;
        }
        Ok(())
    }

    fn unpack_at_most(&mut self, elements: usize) -> bool {
        self.whole.unpack_at_most(elements.saturating_mul(self.count))
    }
}

/// Runs of elements, with `count` − 1 other runs between them.
struct WithinBlocks {
    whole: Box<dyn Cells>,
    start: usize,
    run: usize,
    count: usize,
    /// The bytes of an element.
    size: usize,
}

impl Cells for WithinBlocks {
    fn read(&mut self, mut first: usize, mut bytes: &mut [u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            let (block, place) = (first / self.run, first % self.run);
            let cells = (self.run - place).min(bytes.len() / self.size);
            let (part, rest) = bytes.split_at_mut(cells * self.size);
            self.whole.read(self.start + block * self.count * self.run + place, part)?;
            first += cells;
            bytes = rest;
        }
        Ok(())
    }

    fn unpack_at_most(&mut self, elements: usize) -> bool {
        self.whole.unpack_at_most(elements * self.count)
    }
}
