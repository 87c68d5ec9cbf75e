//! Reads the records of a file's metadata.

use std::io::{self, Read};
use std::path::PathBuf;

use hdf5_pure::Superblock;

use crate::errors::bad;
use crate::last_file::LastFile;

const MAX_RECORD_BYTES: u64 = 256 << 20;

pub fn broken() -> io::Error {
    bad("cannot be read as HDF5; its groups are truncated or damaged")
}

/// A file, and what its superblock says of addresses.
pub struct Metadata {
    pub path: PathBuf,
    pub root: u64,
    pub address_size: u64,
    pub length_size: u64,
    base: u64,
    /// The bytes that may still be read. Nothing is read more than a few times, so only a damaged file runs out.
    budget: u64,
    file: LastFile,
}

impl Metadata {
    pub fn new(path: PathBuf, superblock: &Superblock) -> io::Result<Self> {
        Ok(Self {
            // The library has added the base to this one.
            root: superblock.root_group_address.saturating_sub(superblock.base_address.get()),
            address_size: superblock.offset_size.into(),
            length_size: superblock.length_size.into(),
            base: superblock.base_address.get(),
            budget: path.metadata()?.len().saturating_mul(16),
            file: LastFile::default(),
            path,
        })
    }

    pub fn close(&mut self) {
        self.file = LastFile::default();
    }

    /// Up to `length` bytes: fewer at the end of the file.
    pub fn read(&mut self, address: u64, length: u64) -> io::Result<Record> {
        let position = self.base.checked_add(address).filter(|&position| position < 1 << 62);
        let position = position.ok_or_else(broken)?;
        if length > MAX_RECORD_BYTES {
            return Err(bad(format!(
                "a group's list of names is beyond the limit of {MAX_RECORD_BYTES} bytes, or damaged"
            )));
        }
        let mut bytes = Vec::with_capacity(length.min(1 << 16) as usize);
        self.file.at(&self.path, position).map_err(|_| broken())?.take(length).read_to_end(&mut bytes)?;
        self.budget = self.budget.checked_sub(bytes.len() as u64 + 1).ok_or_else(broken)?;
        Ok(self.record(bytes))
    }

    /// Reads a record that must start with this signature, and skips that.
    pub fn read_signed(&mut self, address: u64, length: u64, signature: &[u8; 4]) -> io::Result<Record> {
        let mut record = self.read(address, length)?;
        if record.bytes(4)? == signature { Ok(record) } else { Err(broken()) }
    }

    pub fn record(&self, bytes: Vec<u8>) -> Record {
        Record { bytes, position: 0, address_size: self.address_size, length_size: self.length_size }
    }
}

/// Bytes that are taken from the front.
pub struct Record {
    bytes: Vec<u8>,
    pub position: usize,
    address_size: u64,
    length_size: u64,
}

impl Record {
    pub fn rest(&self) -> &[u8] {
        &self.bytes[self.position..]
    }

    pub fn bytes(&mut self, count: u64) -> io::Result<&[u8]> {
        if count > self.rest().len() as u64 {
            return Err(broken());
        }
        let start = self.position;
        self.position += count as usize;
        Ok(&self.bytes[start..self.position])
    }

    pub fn skip(&mut self, count: u64) -> io::Result<()> {
        self.bytes(count).map(drop)
    }

    /// Little-endian, in this many bytes.
    pub fn number(&mut self, size: u64) -> io::Result<u64> {
        Ok(self.bytes(size)?.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte)))
    }

    pub fn address(&mut self) -> io::Result<u64> {
        self.number(self.address_size)
    }

    /// `None` for the undefined address, which has every bit set.
    pub fn optional_address(&mut self) -> io::Result<Option<u64>> {
        let address = self.address()?;
        Ok(Some(address).filter(|address| u64::from(address.count_ones()) != 8 * self.address_size))
    }

    pub fn length(&mut self) -> io::Result<u64> {
        self.number(self.length_size)
    }
}
