//! One dataset's cells. The library reads the metadata, but it streams by whole rows of the first axis, which can be
//! most of a file. So contiguous data and chunks with the usual filters are read here.

use std::collections::HashMap;
use std::io::{self, Read};
use std::path::Path;

use hdf5_pure::{Chunk, ChunkIndex, Dataset, Datatype, DatatypeByteOrder, Layout};

use crate::files::array::{Array, Element, Number, Region, Shared, checked_shape};
use crate::files::errors::bad;
use crate::files::tiles::{Tiles, Unpack};

/// The most bytes that are unpacked at once.
const MAX_CHUNK_BYTES: usize = 1 << 30;
const DEFLATE: u16 = 1;
const SHUFFLE: u16 = 2;
const FLETCHER32: u16 = 3;

pub fn damaged(error: hdf5_pure::Error) -> io::Error {
    bad(format!("cannot be read as HDF5; it may be truncated or damaged ({error})"))
}

fn element(datatype: &Datatype) -> Option<Element> {
    let (number, size, order) = match datatype {
        Datatype::FloatingPoint { size, byte_order, .. } => (Number::Float, size, byte_order),
        Datatype::FixedPoint { size, byte_order, layout } => {
            (if layout.signed { Number::Signed } else { Number::Unsigned }, size, byte_order)
        }
        _ => return None,
    };
    Element::new(number, *size as usize, *order == DatatypeByteOrder::BigEndian)
}

pub fn open(path: &Path, dataset: Dataset, scratch: &Path) -> io::Result<Array> {
    let element = element(&dataset.datatype().map_err(damaged)?)
        .ok_or_else(|| bad("it does not hold plain integers or floats"))?;
    let shape = checked_shape(&dataset.shape().map_err(damaged)?)?;
    let unit = dataset.attrs().ok().and_then(|attributes| Some(attributes.get("units")?.as_str()?.to_owned()));
    let (file, size, cells) = (std::fs::File::open(path)?, element.size, shape.iter().product::<usize>());
    let (length, file) = (file.metadata()?.len(), Shared::new(file));
    let present = |address: u64, bytes: u64| match address.saturating_add(bytes) {
        end if end > length => {
            Err(bad(format!("the file is truncated: the data ends at byte {end}, and the file has {length}")))
        }
        _ => Ok(()),
    };
    let unwritten = || bad("it was created, but no data was written to it");
    let filters = dataset.filters();
    let own_filters = filters.iter().all(|filter| [DEFLATE, SHUFFLE, FLETCHER32].contains(filter));
    let flat = if shape.is_empty() { vec![1] } else { shape.clone() };

    let (tile, unpack): (Vec<usize>, Unpack) = match dataset.layout().map_err(damaged)? {
        _ if cells == 0 => (vec![1; flat.len()], Box::new(|_| Ok(Vec::new()))),
        Layout::Contiguous { address, .. } => {
            let start = address.ok_or_else(unwritten)?;
            present(start, (cells * size) as u64)?;
            let mut array = Array::new(shape, element, Region { file, start, size, stride: size });
            array.unit = unit;
            return Ok(array);
        }
        Layout::Chunked { index: ChunkIndex::BTreeV2, .. } => {
            return Err(bad(
                "it has several unlimited axes in HDF5's latest format, which cannot be read; convert the file with h5format_convert",
            ));
        }
        Layout::Chunked { chunk_shape, .. } if own_filters => {
            let (tile, chunks) = (checked_shape(&chunk_shape)?, dataset.chunks().map_err(damaged)?);
            chunks.first().ok_or_else(unwritten)?;
            chunks.iter().try_for_each(|chunk| present(chunk.address, chunk.storage_size))?;
            let chunks: HashMap<_, _> =
                chunks.into_iter().map(|mut chunk| (std::mem::take(&mut chunk.offset), chunk)).collect();
            let (bytes, fill) = (tile.iter().product::<usize>() * size, fill_bytes(&dataset, element));
            let unpack = move |origin: &[usize]| match chunks
                .get(&origin.iter().map(|&index| index as u64).collect::<Vec<_>>())
            {
                Some(chunk) => unfiltered(&file, chunk, &filters, size, bytes),
                None => Ok(fill.repeat(bytes / size)),
            };
            (tile, Box::new(unpack))
        }
        Layout::Virtual => return Err(bad("it is a virtual dataset; give the file that holds its data")),
        layout => {
            let mut tile = flat.clone();
            let row = cells / flat[0] * size;
            let rows = if let Layout::Chunked { chunk_shape, .. } = layout {
                chunk_shape.first().map_or(1, |&rows| rows.max(1) as usize)
            } else {
                1
            };
            tile[0] = ((4 << 20) / row).max(1).next_multiple_of(rows).min(flat[0]);
            let rows = tile[0];
            let unpack = move |origin: &[usize]| {
                let mut bytes = dataset.read_raw_rows(origin[0] as u64, rows as u64).map_err(damaged)?;
                bytes.resize(rows * row, 0);
                Ok(bytes)
            };
            (tile, Box::new(unpack))
        }
    };
    if tile.len() != flat.len() || tile.contains(&0) {
        return Err(bad("the shape of its chunks is damaged"));
    }
    if tile.iter().product::<usize>() * size > MAX_CHUNK_BYTES {
        return Err(bad(format!("it is stored in pieces beyond the limit of {MAX_CHUNK_BYTES} bytes")));
    }
    let mut array = Array::new(shape, element, Tiles::new(flat, tile, size, scratch, unpack));
    array.unit = unit;
    Ok(array)
}

/// The element that stands in chunks that were never written.
fn fill_bytes(dataset: &Dataset, element: Element) -> Vec<u8> {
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
