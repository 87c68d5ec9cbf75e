//! What the binary writers share.

use std::fs::File;
use std::io::{self, Seek, Write};

/// A file in which each column has its own stretch, and is filled from its start.
pub struct Stretches {
    pub file: File,
    pub positions: Vec<u64>,
}

impl Stretches {
    pub fn write_at(&mut self, position: u64, bytes: &[u8]) -> io::Result<()> {
        self.file.seek(io::SeekFrom::Start(position))?;
        self.file.write_all(bytes)
    }

    pub fn append(&mut self, columns: &[&[u8]]) -> io::Result<()> {
        for (index, bytes) in columns.iter().enumerate() {
            self.write_at(self.positions[index], bytes)?;
            self.positions[index] += bytes.len() as u64;
        }
        Ok(())
    }
}

/// Joins numbers and byte strings into one little-endian record.
macro_rules! record {
    ($($part:expr),* $(,)?) => {{
        let mut bytes: Vec<u8> = Vec::new();
        $($crate::binary::Part::append_to(&$part, &mut bytes);)*
        bytes
    }};
}

pub(super) use record;

pub trait Part {
    fn append_to(&self, bytes: &mut Vec<u8>);
}

macro_rules! parts {
    ($($number:ty),+) => {$(
        impl Part for $number {
            fn append_to(&self, bytes: &mut Vec<u8>) {
                bytes.extend(self.to_le_bytes());
            }
        }
    )+};
}

parts!(u8, u16, u32, u64);

impl Part for [u8] {
    fn append_to(&self, bytes: &mut Vec<u8>) {
        bytes.extend(self);
    }
}
