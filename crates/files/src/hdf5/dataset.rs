//! One dataset's cells. The library reads the metadata, but it streams by whole rows of the first axis, which can be
//! most of a file. So contiguous data and chunks with the usual filters are read here.

use std::collections::HashMap;
use std::io::{self, Read};
use std::path::Path;

use hdf5_pure::{Chunk, ChunkIndex, Dataset, Datatype, DatatypeByteOrder, FloatingPointLayout, Layout};

use super::attributes::{self, Context};
use crate::array::{Array, Region, Shared, checked_shape};
use crate::element::{Element, Number};
use crate::errors::bad;
use crate::tiles::{Tiles, Unpack};

/// The most bytes that are unpacked at once.
const MAX_CHUNK_BYTES: usize = 1 << 30;
const MAX_RECORD_BYTES: u32 = 16 << 20;
const DEFLATE: u16 = 1;
const SHUFFLE: u16 = 2;
const FLETCHER32: u16 = 3;
const SCALE_OFFSET: u16 = 6;
const LZF: u16 = 32000;

pub fn damaged(error: hdf5_pure::Error) -> io::Error {
    if matches!(error, hdf5_pure::Error::FileMarkedInUse(_)) {
        return bad(
            "a program has it open for writing; wait until that closes it. If that program has died, run h5clear -s on the file",
        );
    }
    bad(format!("cannot be read as HDF5; it may be truncated or damaged ({error})"))
}

/// Whether the bits lie as in one of IEEE 754's binary formats.
fn is_ieee(size: u32, layout: &FloatingPointLayout) -> bool {
    let exponent_size = match size {
        2 => 5,
        4 => 8,
        8 => 11,
        _ => return false,
    };
    let mantissa_size = 8 * size as u8 - 1 - exponent_size;
    *layout
        == FloatingPointLayout {
            bit_offset: 0,
            bit_precision: 8 * size as u16,
            exponent_location: mantissa_size,
            exponent_size,
            mantissa_location: 0,
            mantissa_size,
            exponent_bias: (1 << (exponent_size - 1)) - 1,
        }
}

pub fn element(datatype: &Datatype) -> io::Result<Element> {
    let (number, size, order) = match datatype {
        Datatype::FloatingPoint { size, layout, .. } if !is_ieee(*size, layout) => {
            let exponent = layout.exponent_size;
            let mantissa = layout.mantissa_size;
            let name = if (exponent, mantissa) == (8, 7) { " (bfloat16)" } else { "" };
            return Err(bad(format!(
                "its floats have {exponent} bits of exponent and {mantissa} of mantissa{name}; only IEEE's half, single and double can be read"
            )));
        }
        Datatype::FixedPoint { size, layout, .. } if u64::from(layout.bit_precision) != 8 * u64::from(*size) => {
            return Err(bad(format!(
                "its integers have {} bits in {size} bytes, which cannot be read",
                layout.bit_precision
            )));
        }
        Datatype::FloatingPoint { size, byte_order, .. } => (Number::Float, size, byte_order),
        Datatype::FixedPoint { size, byte_order, layout } => {
            (if layout.signed { Number::Signed } else { Number::Unsigned }, size, byte_order)
        }
        _ => return Err(bad("it does not hold plain integers or floats")),
    };
    Element::new(number, *size as usize, *order == DatatypeByteOrder::BigEndian)
        .ok_or_else(|| bad(format!("its integers have {size} bytes, which cannot be read")))
}

fn check_filters(filters: &[u16]) -> io::Result<()> {
    let is_known = |filter: &&u16| [DEFLATE, SHUFFLE, FLETCHER32, SCALE_OFFSET, LZF].contains(filter);
    let Some(number) = filters.iter().find(|filter| !is_known(filter)) else { return Ok(()) };
    let name = match number {
        4 => "szip",
        5 => "N-bit",
        307 => "bzip2",
        32001 | 32026 => "Blosc",
        32004 => "LZ4",
        32008 => "bitshuffle",
        32013 => "ZFP",
        32015 => "zstd",
        _ => "unknown",
    };
    Err(bad(format!(
        "it has the {name} filter (number {number}), which cannot be read; rewrite the file with h5repack -f GZIP=1"
    )))
}

/// The bytes of a file, which all its datasets read through one descriptor.
pub struct Bytes {
    file: Shared,
    length: u64,
}

impl Bytes {
    pub fn open(path: &Path) -> io::Result<Self> {
        let file = std::fs::File::open(path)?;
        Ok(Self { length: file.metadata()?.len(), file: Shared::new(file) })
    }
}

pub fn open(bytes: &Bytes, dataset: Dataset, context: Context, scratch: &Path) -> io::Result<Array> {
    let element = element(&dataset.datatype().map_err(damaged)?)?;
    let attributes = dataset.attrs().map_err(damaged)?;
    let mut array = stored(bytes, dataset, element, scratch)?;
    attributes::apply(attributes, context, &mut array);
    Ok(array)
}

/// The names of the members of a dataset's records that are numbers.
pub fn members(dataset: &Dataset) -> Vec<String> {
    let Ok(Datatype::Compound { members, .. }) = dataset.datatype() else { return Vec::new() };
    members.into_iter().filter(|member| element(&member.datatype).is_ok()).map(|member| member.name).collect()
}

pub fn open_member(bytes: &Bytes, dataset: Dataset, name: &str, scratch: &Path) -> io::Result<Array> {
    let Datatype::Compound { size: size @ 1..=MAX_RECORD_BYTES, members } = dataset.datatype().map_err(damaged)? else {
        return Err(bad(format!("its records are empty, or beyond the limit of {MAX_RECORD_BYTES} bytes")));
    };
    let member = members.iter().find(|member| member.name == name).ok_or_else(|| bad("its records are damaged"))?;
    let attributes = dataset.attrs().map_err(damaged)?;
    let records = stored(bytes, dataset, Element::native(Number::Text, size as usize), scratch)?;
    let mut array = records.part(1, member.byte_offset as usize, element(&member.datatype)?).map_err(bad)?;
    attributes::apply_to_member(attributes, &mut array);
    Ok(array)
}

/// The values as they are stored, with no regard to the dataset's attributes.
fn stored(bytes: &Bytes, dataset: Dataset, element: Element, scratch: &Path) -> io::Result<Array> {
    check_filters(&dataset.filters())?;
    let shape = checked_shape(&dataset.shape().map_err(damaged)?)?;
    Storage { file_length: bytes.length, file: bytes.file.clone(), dataset, element, shape }.into_array(scratch)
}

fn unwritten() -> io::Error {
    bad("it was created, but no data was written to it")
}

/// A dataset, and the file that holds its bytes.
struct Storage {
    file: Shared,
    file_length: u64,
    dataset: Dataset,
    element: Element,
    shape: Vec<usize>,
}

impl Storage {
    fn into_array(self, scratch: &Path) -> io::Result<Array> {
        let shape = self.shape.clone();
        let element = self.element;
        let size = self.element.size;
        let axes = self.axes();
        let cells = shape.iter().product::<usize>();
        let has_own_filters =
            self.dataset.filters().iter().all(|filter| [DEFLATE, SHUFFLE, FLETCHER32].contains(filter));
        let (tile, unpack): (Vec<usize>, Unpack) = match self.dataset.layout().map_err(damaged)? {
            _ if cells == 0 => (vec![1; axes.len()], Box::new(|_| Ok(Vec::new()))),
            Layout::Contiguous { address, .. } => {
                let start = address.ok_or_else(|| self.why_no_address())?;
                self.check_present(start, (cells * size) as u64)?;
                return Ok(Array::new(shape, element, Region { file: self.file, start, size, stride: size }));
            }
            Layout::Chunked { index: ChunkIndex::BTreeV2, .. } => {
                return Err(bad(
                    "it has several unlimited axes in HDF5's latest format, which cannot be read; convert the file with h5format_convert",
                ));
            }
            Layout::Chunked { chunk_shape, .. } if has_own_filters => self.by_chunks(checked_shape(&chunk_shape)?)?,
            Layout::Chunked { chunk_shape, .. } => {
                self.by_rows(chunk_shape.first().map_or(1, |&rows| rows.max(1) as usize))
            }
            Layout::Virtual => return Err(bad("it is a virtual dataset; give the file that holds its data")),
            _ => self.by_rows(1),
        };
        if tile.len() != axes.len() || tile.contains(&0) {
            return Err(bad("the shape of its chunks is damaged"));
        }
        if tile.iter().product::<usize>() * size > MAX_CHUNK_BYTES {
            return Err(bad(format!("it is stored in pieces beyond the limit of {MAX_CHUNK_BYTES} bytes")));
        }
        Ok(Array::new(shape, element, Tiles::new(axes, tile, size, scratch, unpack)))
    }

    fn why_no_address(&self) -> io::Error {
        // The library shows external storage only by refusing to read it.
        match self.dataset.read_raw_rows(0, 0) {
            Err(hdf5_pure::Error::Format(hdf5_pure::FormatError::UnsupportedExternalStorage)) => {
                bad("its data is in external storage, which cannot be read; copy it into the file with h5repack")
            }
            _ => unwritten(),
        }
    }

    /// The shape, with one axis for a scalar.
    fn axes(&self) -> Vec<usize> {
        if self.shape.is_empty() { vec![1] } else { self.shape.clone() }
    }

    fn check_present(&self, address: u64, bytes: u64) -> io::Result<()> {
        let end = address.saturating_add(bytes);
        let length = self.file_length;
        if end > length {
            return Err(bad(format!("the file is truncated: the data ends at byte {end}, and the file has {length}")));
        }
        Ok(())
    }

    /// Tiles that are the dataset's own chunks.
    fn by_chunks(self, tile: Vec<usize>) -> io::Result<(Vec<usize>, Unpack)> {
        let mut chunks = HashMap::new();
        for mut chunk in self.dataset.chunks().map_err(damaged)? {
            self.check_present(chunk.address, chunk.storage_size)?;
            chunks.insert(std::mem::take(&mut chunk.offset), chunk);
        }
        if chunks.is_empty() {
            return Err(unwritten());
        }
        let filters = self.dataset.filters();
        let fill = fill_bytes(&self.dataset, self.element);
        let size = self.element.size;
        let cells = tile.iter().product::<usize>();
        let unpack = move |origin: &[usize]| {
            let origin: Vec<_> = origin.iter().map(|&index| index as u64).collect();
            match chunks.get(&origin) {
                Some(chunk) => unfiltered(&self.file, chunk, &filters, size, cells * size),
                None => Ok(fill.repeat(cells)),
            }
        };
        Ok((tile, Box::new(unpack)))
    }

    /// Tiles of whole rows, which the library unpacks. Their number is a multiple of `chunk_rows`.
    fn by_rows(self, chunk_rows: usize) -> (Vec<usize>, Unpack) {
        let mut tile = self.axes();
        let row_bytes = tile[1..].iter().product::<usize>() * self.element.size;
        let rows = ((4 << 20) / row_bytes).max(1).next_multiple_of(chunk_rows).min(tile[0]);
        tile[0] = rows;
        let unpack = move |origin: &[usize]| {
            let mut bytes = self.dataset.read_raw_rows(origin[0] as u64, rows as u64).map_err(damaged)?;
            bytes.resize(rows * row_bytes, 0);
            Ok(bytes)
        };
        (tile, Box::new(unpack))
    }
}

/// The element that stands in chunks that were never written.
fn fill_bytes(dataset: &Dataset, element: Element) -> Vec<u8> {
    if element.number == Number::Text {
        return vec![0; element.size];
    }
    let value = dataset.fill_value::<f64>().ok().flatten().unwrap_or(0.0);
    let word = match (element.number, element.size) {
        (Number::Float, 8) => value.to_bits(),
        (Number::Float, 4) => (value as f32).to_bits().into(),
        (Number::Float, _) => {
            if value == 0.0 {
                0
            } else {
                u64::MAX
            }
        }
        _ => value as i64 as u64,
    };
    if element.big_endian {
        word.to_be_bytes()[8 - element.size..].to_vec()
    } else {
        word.to_le_bytes()[..element.size].to_vec()
    }
}

fn unfiltered(file: &Shared, chunk: &Chunk, filters: &[u16], size: usize, bytes: usize) -> io::Result<Vec<u8>> {
    let broken = || bad(format!("the chunk at byte {} is damaged", chunk.address));
    let mut data = vec![0; chunk.storage_size as usize];
    file.read_at(chunk.address, &mut data)?;
    for (_, &filter) in filters.iter().enumerate().rev().filter(|(index, _)| chunk.filter_mask >> (index % 32) & 1 == 0)
    {
        data = match filter {
            DEFLATE => {
                let mut inflated = Vec::with_capacity(bytes + 8);
                flate2::bufread::ZlibDecoder::new(&data[..])
                    .take(bytes as u64 + 8)
                    .read_to_end(&mut inflated)
                    .map_err(|_| broken())?;
                inflated
            }
            SHUFFLE if data.len() >= size => {
                let mut plain = data.clone();
                for (byte, plane) in data.chunks_exact(data.len() / size).take(size).enumerate() {
                    plain[byte..].iter_mut().step_by(size).zip(plane).for_each(|(to, &from)| *to = from);
                }
                plain
            }
            _ => {
                let (body, sum) = data.split_last_chunk().ok_or_else(broken)?;
                (fletcher32(body) == u32::from_le_bytes(*sum)).then(|| body.to_vec()).ok_or_else(broken)?
            }
        };
    }
    if data.len() == bytes { Ok(data) } else { Err(broken()) }
}

/// Fletcher's checksum over big-endian 16-bit words, in ones' complement.
fn fletcher32(bytes: &[u8]) -> u32 {
    let fold = |sum: u32| (sum & 0xffff) + (sum >> 16);
    let (low, high) = bytes.chunks(2).fold((0, 0), |(low, high), pair| {
        let low = fold(low + (u32::from(pair[0]) << 8 | pair.get(1).map_or(0, |&byte| u32::from(byte))));
        (low, fold(high + low))
    });
    high << 16 | low
}
