//! NumPy's `.npz` format: a zip archive of `.npy` arrays.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use fermibose_labels::facts::Facts;
use rayon::prelude::*;
use zip::{CompressionMethod, ZipArchive};

use super::array::{Array, Shared, spool};
use super::binary::{Stretches, record};
use super::errors::{bad, within};
use super::notes::Notes;
use super::npy::{self, Npy};
use super::sample::{STRETCH, Sample};
use super::sink::{Layout, Sink};
use super::source::Source;

type Archive = ZipArchive<io::BufReader<File>>;

/// An `.npz` archive that is open for reading.
struct Reader {
    path: PathBuf,
    archive: Archive,
    names: Vec<String>,
    notes: Notes,
    scratch: PathBuf,
}

fn damaged(error: zip::result::ZipError) -> io::Error {
    bad(format!("the archive is truncated or damaged ({error})"))
}

fn open_archive(path: &Path) -> io::Result<Archive> {
    ZipArchive::new(io::BufReader::with_capacity(1 << 16, File::open(path)?)).map_err(damaged)
}

pub fn open(path: &Path, scratch: &Path) -> io::Result<Box<dyn Source>> {
    let archive = open_archive(path)?;
    let names = archive
        .file_names()
        .map(|name| Ok(name?.trim_end_matches(".npy").to_owned()))
        .collect::<Result<_, _>>()
        .map_err(damaged)?;
    // Another program's comment is no notes.
    let notes = Notes(serde_json::from_slice(archive.comment()).unwrap_or_default());
    Ok(Box::new(Reader { path: path.to_owned(), archive, names, notes, scratch: scratch.to_owned() }))
}

impl Reader {
    /// Reading a member to its end checks its CRC. A compressed one is unpacked to scratch space on the way.
    fn member(&self, archive: &mut Archive, file: &Shared, index: usize) -> io::Result<Array> {
        let unit = self.unit(index);
        let mut member = archive.by_index(index)?;
        let array = match member.data_start().filter(|_| member.compression() == CompressionMethod::Stored) {
            Some(start) => Npy::parse(file.clone(), start, io::copy(&mut member, &mut io::sink())?)?,
            None => {
                let mut unpacked = io::BufWriter::with_capacity(1 << 20, spool(&self.scratch));
                let length = io::copy(&mut member, &mut unpacked)?;
                Npy::parse(Shared::new(unpacked.into_inner()?), 0, length)?
            }
        };
        let mut array = array.plain(&self.scratch)?;
        array.unit = unit;
        Ok(array)
    }

    /// One thread's share of the members, through files of its own.
    fn members(&self, columns: &[usize]) -> io::Result<Vec<Array>> {
        let mut archive = open_archive(&self.path)?;
        let file = Shared::new(File::open(&self.path)?);
        let member = |&column: &usize| {
            self.member(&mut archive, &file, column).map_err(within(format!("array '{}'", self.names[column])))
        };
        columns.iter().map(member).collect()
    }

    /// Only the start of a compressed member is unpacked, and no CRC is checked.
    fn sample_of_member(&mut self, column: usize) -> io::Result<Sample> {
        let member = self.archive.by_index(column)?;
        let mut start = Vec::new();
        let size = member.size();
        if let Some(place) = member.data_start().filter(|_| member.compression() == CompressionMethod::Stored) {
            return Sample::of(Npy::parse(Shared::new(File::open(&self.path)?), place, size)?.plain(&self.scratch)?);
        }
        // A header, and a stretch of the widest numbers.
        member.take(16 * STRETCH as u64).read_to_end(&mut start)?;
        let array = Npy::parse(Shared::new(io::Cursor::new(start)), 0, size)?.plain(&self.scratch)?;
        let cells = array.shape.iter().product::<usize>();
        Sample::within(array, 0..cells.min(STRETCH))
    }
}

impl Source for Reader {
    fn format(&self) -> &'static str {
        ".npz archive"
    }

    fn names(&self) -> Vec<String> {
        self.names.clone()
    }

    fn facts(&self) -> Facts {
        Facts::of_paths(self.names()).with(Vec::new(), self.notes.settings())
    }

    fn unit(&self, column: usize) -> Option<String> {
        self.notes.unit_of(&self.names[column])
    }

    fn open(&mut self, columns: &[usize]) -> io::Result<Vec<Array>> {
        let share = columns.len().div_ceil(rayon::current_num_threads()).max(1);
        let shares: Vec<_> = columns.par_chunks(share).map(|columns| self.members(columns)).collect();
        Ok(shares.into_iter().collect::<io::Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    fn sample(&mut self, column: usize) -> io::Result<Sample> {
        Ok(Sample { unit: self.unit(column), ..self.sample_of_member(column)? })
    }
}

/// Writes an uncompressed ZIP64 archive. Zip libraries write one member after another; here all grow together.
pub struct Writer {
    stretches: Stretches,
    members: Vec<Member>,
    end: u64,
    /// The notes and units go in the archive's comment, so that its arrays are exactly the fields.
    comment: String,
}

/// One array of an archive, while it is written.
struct Member {
    name: String,
    start: u64,
    header: Vec<u8>,
    size: u64,
    crc: crc32fast::Hasher,
}

/// Stands for a number that is in the ZIP64 fields.
const ELSEWHERE: u32 = u32::MAX;
const VERSION: u16 = 45;

impl Member {
    /// What the local header and the directory have in common: names in UTF-8 where they need it, no compression, the date 1980-01-01, the sizes.
    fn description(&self, extra: u16) -> Vec<u8> {
        record![
            VERSION,
            if self.name.is_ascii() { 0 } else { 1_u32 << 11 },
            0_u16,
            33_u16,
            self.crc.clone().finalize(),
            ELSEWHERE,
            ELSEWHERE,
            self.name.len() as u16,
            extra
        ]
    }

    fn local_header(&self) -> Vec<u8> {
        record![
            b"PK\x03\x04"[..],
            *self.description(20),
            *self.name.as_bytes(),
            1_u16,
            16_u16,
            self.size,
            self.size,
            *self.header
        ]
    }

    fn directory_entry(&self) -> Vec<u8> {
        let extra = record![1_u16, 24_u16, self.size, self.size, self.start];
        record![
            b"PK\x01\x02"[..],
            VERSION,
            *self.description(28),
            [0_u8; 10][..],
            ELSEWHERE,
            *self.name.as_bytes(),
            *extra
        ]
    }
}

impl Writer {
    pub fn new(file: File, layout: Layout) -> io::Result<Self> {
        let mut members = Vec::new();
        let mut positions = Vec::new();
        let mut end = 0;
        for column in &layout.columns {
            let header = npy::header(column.element, &layout.shape_of(column));
            let mut crc = crc32fast::Hasher::new();
            crc.update(&header);
            let size = header.len() as u64 + layout.bytes(column);
            let member = Member { name: format!("{}.npy", column.name), start: end, header, size, crc };
            end += member.local_header().len() as u64;
            positions.push(end);
            end += layout.bytes(column);
            members.push(member);
        }
        let comment = layout.notes_as_json();
        if comment.len() > u16::MAX.into() {
            return Err(bad("the names and units of the columns are beyond the limit of 64 KiB"));
        }
        Ok(Self { stretches: Stretches { file, positions }, members, end, comment })
    }
}

impl Sink for Writer {
    fn write(&mut self, columns: &[&[u8]]) -> io::Result<()> {
        let check = || self.members.par_iter_mut().zip(columns).for_each(|(member, bytes)| member.crc.update(bytes));
        rayon::join(|| self.stretches.append(columns), check).0
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        for member in &self.members {
            self.stretches.write_at(member.start, &member.local_header())?;
        }
        let directory: Vec<u8> = self.members.iter().flat_map(Member::directory_entry).collect();
        let count = self.members.len() as u64;
        let size = directory.len() as u64;
        let end64 = record![b"PK\x06\x06"[..], 44_u64, VERSION, VERSION, 0_u64, count, count, size, self.end];
        let locator = record![b"PK\x06\x07"[..], 0_u32, self.end + size, 1_u32];
        let end = record![
            b"PK\x05\x06"[..],
            0_u32,
            count as u16,
            count as u16,
            size as u32,
            ELSEWHERE,
            self.comment.len() as u16
        ];
        self.stretches.write_at(self.end, &[directory, end64, locator, end, self.comment.into_bytes()].concat())
    }
}
