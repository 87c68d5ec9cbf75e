//! Chooses the reader or the writer for a file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::errors::bad;
use super::sink::{Layout, Sink};
use super::source::{Reading, Source, extension};
use super::{amrex, compression, csv, hdf5, npy, npz, split, text};

/// Opens a file by its content, a plotfile, a folder of `.npy` files, or `-` for a text table on standard input.
pub fn open(path: &Path, reading: &Reading) -> io::Result<Box<dyn Source>> {
    let source = open_by_content(path, reading)?;
    match reading.layout.first_option() {
        Some(option) if !source.is_text() => {
            Err(bad(format!("{option} is for text tables, and this is none ({})", source.format())))
        }
        _ => Ok(source),
    }
}

fn open_by_content(path: &Path, reading: &Reading) -> io::Result<Box<dyn Source>> {
    if path == Path::new("-") {
        return text::open(compression::unpacked(Box::new(io::stdin()))?, reading);
    }
    if amrex::is_plotfile(path) {
        return amrex::open(path);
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
            return split::open(path, &reading.scratch);
        }
    }
    match extension(path).as_str() {
        kind @ ("npy" | "npz" | "h5" | "hdf5" | "athdf") => {
            Err(bad(format!("it does not start as a .{kind} file does: it is truncated, or something else")))
        }
        _ => text::open(compression::unpacked(Box::new(io::Cursor::new(start).chain(file)))?, reading),
    }
}

/// An output format.
#[derive(Clone, Copy, PartialEq)]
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
            Self::Npz => Box::new(npz::Writer::new(file, layout)?),
            Self::Hdf5 => Box::new(hdf5::Writer::plain(file, &layout)?),
        })
    }
}

/// CSV on standard output.
pub fn standard_output(layout: Layout) -> Box<dyn Sink> {
    Box::new(csv::Writer::new(io::stdout(), layout))
}
