//! An array in a file, read a stretch of cells at a time.

use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use tempfile::SpooledTempFile;

use super::element::{Element, Number};
use super::errors::bad;
use crate::Float;

/// The most cells in an array: 4096³.
pub const MAX_CELLS: u64 = 1 << 36;
const MAX_AXES: usize = 32;

/// Gives the bytes of an array's elements in C order. Reading from start to end is what is fast.
pub trait Cells: Send {
    fn read(&mut self, first: usize, bytes: &mut [u8]) -> io::Result<()>;
}

/// How NetCDF and its kin store values: as scale × stored + offset, with some stored values that mean "missing".
pub struct Packing {
    pub scale: f64,
    pub offset: f64,
    pub missing: Vec<f64>,
    /// The first of those, with all its digits, if it is an integer.
    pub fill: Option<i128>,
}

pub struct Array {
    pub shape: Vec<usize>,
    pub element: Element,
    /// The unit, if the file gives one.
    pub unit: Option<String>,
    pub packing: Option<Packing>,
    /// What the reader saw, and could not act on.
    pub warnings: Vec<String>,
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
            packing: None,
            warnings: Vec::new(),
            first: 0,
            cells: Box::new(cells),
            bytes: Vec::new(),
        }
    }

    #[cfg(test)]
    pub fn of_values(values: Vec<f64>) -> Self {
        let file = Shared::new(io::Cursor::new(bytemuck::cast_slice::<f64, u8>(&values).to_vec()));
        Self::new(vec![values.len()], Element::F64, Region { file, start: 0, size: 8, stride: 8 })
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
        if let Some(Packing { scale, offset, missing, .. }) = &self.packing {
            for (value, stored) in values.iter_mut().zip(stored) {
                *value = T::narrow(if missing.contains(&stored) { f64::NAN } else { stored * scale + offset });
            }
        }
        Ok(())
    }

    /// The type in which `copy` gives the values. It loses nothing: an identifier of 64 bits stays an integer.
    pub fn copied_element(&self) -> Element {
        match self.element {
            _ if self.is_scaled() || (self.packing.is_some() && self.element.number == Number::Float) => Element::F64,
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

/// As NumPy prints a shape.
pub fn shape_text<T: std::fmt::Display>(shape: &[T]) -> String {
    format!("({}{})", crate::common::names::list(shape), if shape.len() == 1 { "," } else { "" })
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
