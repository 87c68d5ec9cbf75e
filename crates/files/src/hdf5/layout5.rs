//! Lets the HDF5 library read version 5 of the data layout message, which HDF5 2.0 writes for filtered chunks when it is
//! asked for the latest format.
//!
//! The message itself is that of version 4. Only the sizes in the chunk index are wider, and the index states their
//! width. So the version is changed in each object header as it is read.

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use hdf5_pure::{FormatError, ReadSeekSource, Source};

use super::checksum::lookup3;
use super::dataset::damaged;
use super::message::DATA_LAYOUT;

pub fn open(path: &Path) -> io::Result<hdf5_pure::File> {
    let source = AsLayout4::new(File::open(path)?).map_err(|error| damaged(error.into()))?;
    hdf5_pure::File::from_source(source).map_err(damaged)
}

struct AsLayout4 {
    file: ReadSeekSource<File>,
    /// Whether the messages of the last header have a creation order. Its continuations do not say.
    ordered: AtomicBool,
}

impl AsLayout4 {
    fn new(file: File) -> Result<Self, FormatError> {
        Ok(Self { file: ReadSeekSource::new(file)?, ordered: AtomicBool::new(false) })
    }

    /// Does nothing unless `bytes` start with a whole header, or are a continuation of one, with a right checksum.
    fn patch(&self, bytes: &mut [u8]) -> Option<()> {
        let (mut at, end) = match *bytes {
            [b'O', b'H', b'D', b'R', 2, flags, ..] => {
                self.ordered.store(flags & 4 != 0, Ordering::Relaxed);
                let size_at = 6 + usize::from(flags & 32) / 2 + usize::from(flags & 16) / 4;
                let first = size_at + (1 << (flags & 3));
                let size = bytes.get(size_at..first)?.iter().rev().fold(0, |size, &byte| size << 8 | usize::from(byte));
                (first, first.checked_add(size)?)
            }
            [b'O', b'C', b'H', b'K', ..] => (4, bytes.len() - 4),
            _ => return None,
        };
        let (body, rest) = bytes.split_at_mut_checked(end)?;
        let checksum = rest.first_chunk_mut().filter(|sum| **sum == lookup3(body).to_le_bytes())?;
        let prefix = if self.ordered.load(Ordering::Relaxed) { 6 } else { 4 };
        while let Some([kind, low, high, .., version]) = body.get_mut(at..=at + prefix) {
            if (*kind, *version) == (DATA_LAYOUT, 5) {
                *version = 4;
            }
            at += prefix + usize::from(u16::from_le_bytes([*low, *high]));
        }
        *checksum = lookup3(body).to_le_bytes();
        Some(())
    }
}

impl Source for AsLayout4 {
    fn len(&self) -> u64 {
        self.file.len()
    }

    fn read_at(&self, offset: u64, bytes: &mut [u8]) -> Result<(), FormatError> {
        self.file.read_at(offset, bytes)?;
        self.patch(bytes);
        Ok(())
    }
}
