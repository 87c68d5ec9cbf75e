//! File formats. Nothing here knows any physics, and nothing holds a whole array in memory.

mod array;
mod binary;
mod csv;
mod hdf5;
mod npy;
mod npz;
mod staged;
mod text;
mod tiles;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub use array::{Array, Element, shape_text};
pub use staged::Staged;
pub use text::parse_number;

/// A file that is not what it should be.
fn bad(message: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message.into())
}

/// Says which part of a file an error is about.
fn within(part: impl std::fmt::Display) -> impl FnOnce(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{part}: {error}"))
}

/// A set of named arrays or columns.
pub trait Source {
    /// What kind of file this is, for the summary.
    fn format(&self) -> &'static str;

    /// The names as the file has them. A column with no name has an empty one.
    fn names(&self) -> Vec<String>;

    /// Whether a column can be picked by its number.
    fn is_table(&self) -> bool {
        false
    }

    /// Opens the columns with these indices.
    fn open(self: Box<Self>, columns: &[usize]) -> io::Result<Vec<Array>>;
}

/// What a reader may need besides the path.
pub struct Reading<'a> {
    /// Tells a header from a title: whether a word is the name of a column that is wanted.
    pub is_wanted: &'a dyn Fn(&str) -> bool,
    /// Where to put data that must be unpacked or reordered first.
    pub scratch: PathBuf,
}

/// Opens a file by its content, a folder of `.npy` files, or `-` for a text table on standard input.
pub fn open(path: &Path, reading: &Reading) -> io::Result<Box<dyn Source>> {
    if path == Path::new("-") {
        return text::open(Box::new(io::stdin()), reading);
    }
    if path.is_dir() {
        return npy::open_folder(path, &reading.scratch);
    }
    let mut file = File::open(path)?;
    let mut start = Vec::new();
    file.by_ref().take(8).read_to_end(&mut start)?;
    if file.metadata()?.is_file() {
        if start.starts_with(npy::MAGIC) {
            return npy::open_file(path, &reading.scratch);
        } else if start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06") {
            return npz::open(path, &reading.scratch);
        } else if hdf5_pure::is_hdf5(path)? {
            return hdf5::open(path, &reading.scratch);
        }
    }
    match extension(path).as_str() {
        kind @ ("npy" | "npz" | "h5" | "hdf5" | "athdf") => {
            Err(bad(format!("it does not start as a .{kind} file does: it is truncated, or something else")))
        }
        _ if start.starts_with(&[0x1f, 0x8b]) => {
            Err(bad("it is compressed with gzip; unpack it, or pipe it in with zcat and '-'"))
        }
        _ => text::open(Box::new(io::Cursor::new(start).chain(file)), reading),
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// One column of an output.
pub struct Column {
    pub name: &'static str,
    pub element: Element,
    pub unit: &'static str,
}

/// All that is known of an output before its first cell.
pub struct Layout {
    pub shape: Vec<usize>,
    pub columns: Vec<Column>,
    /// How the results were made.
    pub notes: Vec<(&'static str, String)>,
}

impl Layout {
    fn bytes(&self, column: &Column) -> u64 {
        self.shape.iter().product::<usize>() as u64 * column.element.size as u64
    }
}

/// Takes the cells in order.
pub trait Sink: Send {
    /// Adds the same cells to each column, as the bytes of their elements.
    fn write(&mut self, columns: &[&[u8]]) -> io::Result<()>;
    fn finish(self: Box<Self>) -> io::Result<()>;
}

/// An output format.
#[derive(Clone, Copy)]
pub enum Format {
    Csv,
    Npz,
    Hdf5,
}

impl Format {
    pub fn of(path: &Path) -> Option<Self> {
        match extension(path).as_str() {
            "csv" => Some(Self::Csv),
            "npz" => Some(Self::Npz),
            "h5" | "hdf5" => Some(Self::Hdf5),
            _ => None,
        }
    }

    pub fn create(self, file: File, layout: Layout) -> io::Result<Box<dyn Sink>> {
        Ok(match self {
            Self::Csv => Box::new(csv::Writer::new(file, layout)),
            Self::Npz => Box::new(npz::Writer::new(file, layout)),
            Self::Hdf5 => Box::new(hdf5::Writer::new(file, &layout)?),
        })
    }
}

/// CSV on standard output.
pub fn standard_output(layout: Layout) -> Box<dyn Sink> {
    Box::new(csv::Writer::new(io::stdout(), layout))
}
