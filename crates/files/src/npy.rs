//! NumPy's `.npy` format: one file, or a folder of them.
//!
//! The header is parsed here. `npyz` 0.9 hangs on one with unclosed brackets, allocates whatever length one claims, and
//! refuses the shapes that Python 2 wrote, such as `(3L, 4L)`.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::array::{Array, Region, Shared, checked_shape, shape_text};
use super::element::{Element, Number};
use super::errors::{bad, within};
use super::source::{Source, extension};
use super::tiles;

pub const MAGIC: &[u8] = b"\x93NUMPY";
const MAX_HEADER: usize = 1 << 16;
const MAX_RECORD: usize = 1 << 24;
/// A 2-D array with no more columns than this can be read as a table.
pub const MAX_TABLE_COLUMNS: usize = 256;

/// An array's header, and where its data is.
pub struct Npy {
    file: Shared,
    data: u64,
    shape: Vec<usize>,
    fortran: bool,
    /// The fields of a record that are numbers. A plain array has one, with no name.
    fields: Vec<RecordField>,
    /// The bytes in a record.
    record: usize,
}

/// One member of a structured array, with its offset in bytes within a record.
struct RecordField {
    name: String,
    element: Element,
    offset: usize,
}

fn element(descr: &str) -> io::Result<Element> {
    let parse = || {
        let number = match descr.get(1..2)? {
            "f" => Number::Float,
            "i" => Number::Signed,
            "u" => Number::Unsigned,
            _ => return None,
        };
        Element::new(
            number,
            descr[2..].parse().ok()?,
            descr.starts_with('>') || (descr.starts_with('=') && Element::F64.big_endian),
        )
    };
    parse().ok_or_else(|| bad(format!("its type is '{descr:.40}'; integers and floats of up to 64 bits can be read")))
}

fn damaged() -> io::Error {
    bad("the .npy header is damaged")
}

/// Reads a shape from the text that starts with the header's tuple of lengths.
fn parse_shape(text: &str) -> io::Result<Vec<usize>> {
    let (shape, _) = text.strip_prefix('(').and_then(|text| text.split_once(')')).ok_or_else(damaged)?;
    let mut lengths = Vec::new();
    for length in shape.split(',').map(|length| length.trim().trim_end_matches('L')).filter(|length| !length.is_empty())
    {
        lengths.push(length.parse().map_err(|_| bad(format!("the header claims the shape ({shape:.80})")))?);
    }
    checked_shape(&lengths)
}

/// The bytes in a value of any type, such as `<U8` or `<M8[ns]`.
fn size_of_type(descr: &str) -> io::Result<usize> {
    let digits = descr.get(2..).and_then(|rest| rest.split('[').next());
    let count = digits.and_then(|digits| digits.parse::<u32>().ok());
    let count = count
        .ok_or_else(|| bad(format!("its records have a field of the type '{descr:.40}', whose size is not fixed")))?;
    Ok(count as usize * if descr.get(1..2) == Some("U") { 4 } else { 1 })
}

/// From the text that starts with the header's type, or its list of a record's fields. Also gives the size of a record.
fn parse_fields(descr: &str) -> io::Result<(Vec<RecordField>, usize)> {
    let Some((list, _)) = descr.strip_prefix('[').and_then(|list| list.split_once(")]")) else {
        let element = element(descr.split('\'').nth(1).ok_or_else(damaged)?)?;
        return Ok((vec![RecordField { name: String::new(), element, offset: 0 }], element.size));
    };
    let mut fields = Vec::new();
    let mut offset = 0;
    for text in list.split("), (") {
        let [_, name, ", " | ",", descr, shape] = text.split('\'').collect::<Vec<_>>()[..] else {
            return Err(bad("its records have nested fields"));
        };
        let mut count = 1;
        if !shape.is_empty() {
            count = parse_shape(shape.trim_start_matches([',', ' ']))?.iter().product();
        } else if let Ok(element) = element(descr) {
            fields.push(RecordField { name: name.to_owned(), element, offset });
        }
        offset = size_of_type(descr)?.saturating_mul(count).saturating_add(offset);
        if offset > MAX_RECORD {
            return Err(bad(format!("its records are beyond the limit of {MAX_RECORD} bytes")));
        }
    }
    if fields.is_empty() {
        return Err(bad("its records have no field that is an integer or a float"));
    }
    Ok((fields, offset))
}

impl Npy {
    /// Reads the header of the array that has `length` bytes from `start`.
    pub fn parse(file: Shared, start: u64, length: u64) -> io::Result<Self> {
        let mut lead = [0; 12];
        file.read_at(start, &mut lead)?;
        let (skip, size) = match lead[6] {
            _ if !lead.starts_with(MAGIC) => return Err(bad("it is not a .npy array")),
            1 => (10, usize::from(u16::from_le_bytes([lead[8], lead[9]]))),
            2 | 3 => (12, u32::from_le_bytes([lead[8], lead[9], lead[10], lead[11]]) as usize),
            version => return Err(bad(format!("version {version} of the .npy format is unknown"))),
        };
        if size > MAX_HEADER {
            return Err(bad(format!("the header claims {size} bytes, beyond the limit of {MAX_HEADER}")));
        }
        let mut header = vec![0; size];
        file.read_at(start + skip, &mut header)?;
        let header = String::from_utf8_lossy(&header).replace('"', "'");
        let value = |key: &str| Some(header.split_once(key)?.1.trim_start().strip_prefix(':')?.trim_start());

        let shape = parse_shape(value("'shape'").ok_or_else(damaged)?)?;
        let (fields, record) = parse_fields(value("'descr'").ok_or_else(damaged)?)?;
        let fortran = value("'fortran_order'").ok_or_else(damaged)?.starts_with("True");
        let array = Self { file, data: start + skip + size as u64, shape, fortran, fields, record };
        let needed = array.shape.iter().product::<usize>() as u64 * record as u64;
        let present = length.saturating_sub(skip + size as u64);
        if present < needed {
            return Err(bad(format!(
                "the file is truncated: the shape {} needs {needed} bytes, and it has {present}",
                shape_text(&array.shape)
            )));
        }
        Ok(array)
    }

    fn of_file(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        Self::parse(Shared::new(file), 0, length)
    }

    fn field(&self, index: usize, scratch: &Path) -> Array {
        let RecordField { element, offset, .. } = self.fields[index];
        let region = Region {
            file: self.file.clone(),
            start: self.data + offset as u64,
            size: element.size,
            stride: self.record,
        };
        if self.fortran && self.shape.len() > 1 && !self.shape.contains(&0) {
            return Array::new(
                self.shape.clone(),
                element,
                tiles::transposed(self.shape.clone(), element.size, scratch, region),
            );
        }
        Array::new(self.shape.clone(), element, region)
    }

    fn has_records(&self) -> bool {
        self.fields[0].element.size != self.record
    }

    /// The array, which must not be of records.
    pub fn plain(&self, scratch: &Path) -> io::Result<Array> {
        if self.has_records() {
            return Err(bad("it is an array of records; those are read from a .npy file of their own"));
        }
        Ok(self.field(0, scratch))
    }

    /// The rows and columns, if this can be read as a table.
    fn table(&self) -> Option<(usize, usize)> {
        match self.shape[..] {
            [rows, columns] if columns <= MAX_TABLE_COLUMNS && !self.has_records() => Some((rows, columns)),
            _ => None,
        }
    }
}

/// The header of an array that is written, padded so that the data is aligned.
pub fn header(element: Element, shape: &[usize]) -> Vec<u8> {
    let order = if element.big_endian { '>' } else { '<' };
    let letter = match element.number {
        Number::Float => 'f',
        Number::Signed => 'i',
        Number::Unsigned => 'u',
        Number::Text => 'S',
    };
    let text = format!(
        "{{'descr': '{order}{letter}{}', 'fortran_order': False, 'shape': {}, }}",
        element.size,
        shape_text(shape)
    );
    let width = (text.len() + 11).next_multiple_of(64) - 11;
    [MAGIC, &[1, 0], &(width as u16 + 1).to_le_bytes(), format!("{text:width$}\n").as_bytes()].concat()
}

/// One file. Its columns are its records' fields; or else a table's numbered columns, then the whole array by the file's name.
struct Single {
    array: Npy,
    name: String,
    scratch: PathBuf,
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

pub fn open_file(path: &Path, scratch: &Path) -> io::Result<Box<dyn Source>> {
    Ok(Box::new(Single { array: Npy::of_file(path)?, name: stem(path), scratch: scratch.to_owned() }))
}

impl Source for Single {
    fn format(&self) -> &'static str {
        ".npy array"
    }

    fn names(&self) -> Vec<String> {
        let numbered = vec![String::new(); self.array.table().map_or(0, |table| table.1)];
        let named = self
            .array
            .fields
            .iter()
            .map(|RecordField { name, .. }| if name.is_empty() { &self.name } else { name }.clone());
        numbered.into_iter().chain(named).collect()
    }

    fn is_table(&self) -> bool {
        true
    }

    /// The whole of a 2-D array has no number, since that would be taken for one of its columns.
    fn numbered_columns(&self) -> usize {
        if self.array.shape.len() == 2 && !self.array.has_records() {
            self.array.table().map_or(0, |(_, columns)| columns)
        } else {
            self.array.fields.len()
        }
    }

    fn open(&mut self, columns: &[usize]) -> io::Result<Vec<Array>> {
        let array = &self.array;
        let (rows, width) = self.array.table().unwrap_or_default();
        let open = |&column: &usize| {
            if column >= width {
                return array.field(column - width, &self.scratch);
            }
            let element = array.fields[0].element;
            let (first, step) = if array.fortran { (column * rows, 1) } else { (column, width) };
            let start = array.data + (first * element.size) as u64;
            Array::new(
                vec![rows],
                element,
                Region { file: array.file.clone(), start, size: element.size, stride: step * element.size },
            )
        };
        Ok(columns.iter().map(open).collect())
    }
}

/// A folder of `.npy` files, each of which is a column.
struct Folder {
    paths: Vec<PathBuf>,
    scratch: PathBuf,
}

pub fn open_folder(path: &Path, scratch: &Path) -> io::Result<Box<dyn Source>> {
    let mut paths = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| extension(path) == "npy");
    paths.sort();
    if paths.is_empty() {
        return Err(bad("the folder has no .npy files"));
    }
    Ok(Box::new(Folder { paths, scratch: scratch.to_owned() }))
}

impl Source for Folder {
    fn format(&self) -> &'static str {
        "folder of .npy arrays"
    }

    fn names(&self) -> Vec<String> {
        self.paths.iter().map(|path| stem(path)).collect()
    }

    fn open(&mut self, columns: &[usize]) -> io::Result<Vec<Array>> {
        let open = |path: &PathBuf| {
            Npy::of_file(path).and_then(|array| array.plain(&self.scratch)).map_err(within(stem(path) + ".npy"))
        };
        columns.iter().map(|&column| open(&self.paths[column])).collect()
    }
}
