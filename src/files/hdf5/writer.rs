//! Writes contiguous datasets in the HDF5 1.8 file format. All addresses follow from the shape, so the metadata goes
//! first and the cells stream in behind it; the pure-Rust library can only write datasets that are whole in memory.

use std::fs::File;
use std::io;

use crate::files::array::Element;
use crate::files::array::Number;
use crate::files::binary::{Stretches, record};
use crate::files::sink::{Layout, Sink};

const UNDEFINED: u64 = u64::MAX;
const SUPERBLOCK_BYTES: u64 = 48;
/// Datasets start on a page.
const PAGE: u64 = 4096;

// The types of the messages in an object header.
const DATASPACE: u8 = 1;
const LINK_INFO: u8 = 2;
const DATATYPE: u8 = 3;
const FILL_VALUE: u8 = 5;
const LINK: u8 = 6;
pub const DATA_LAYOUT: u8 = 8;
const GROUP_INFO: u8 = 10;
const ATTRIBUTE: u8 = 12;

pub struct Writer(Stretches);

/// Bob Jenkins's lookup3 hash, which guards the metadata.
pub fn lookup3(bytes: &[u8]) -> u32 {
    let mut state = [0xdead_beef_u32.wrapping_add(bytes.len() as u32); 3];
    let blocks = bytes.len().div_ceil(12);
    for (index, block) in bytes.chunks(12).enumerate() {
        for (place, &byte) in block.iter().enumerate() {
            state[place / 4] = state[place / 4].wrapping_add(u32::from(byte) << (8 * (place % 4)));
        }
        if index + 1 < blocks {
            for (round, turn) in [4, 6, 8, 16, 19, 4].into_iter().enumerate() {
                let (a, b, c) = (round % 3, (round + 1) % 3, (round + 2) % 3);
                state[a] = state[a].wrapping_sub(state[c]) ^ state[c].rotate_left(turn);
                state[c] = state[c].wrapping_add(state[b]);
            }
        }
    }
    for (round, turn) in [14, 11, 25, 16, 4, 14, 24].into_iter().enumerate() {
        let (to, from) = ((round + 2) % 3, (round + 1) % 3);
        state[to] = (state[to] ^ state[from]).wrapping_sub(state[from].rotate_left(turn));
    }
    state[2]
}

fn checksummed(bytes: Vec<u8>) -> Vec<u8> {
    record![*bytes, lookup3(&bytes)]
}

fn object_header(messages: impl IntoIterator<Item = (u8, Vec<u8>)>) -> Vec<u8> {
    let body: Vec<u8> =
        messages.into_iter().flat_map(|(kind, data)| record![kind, data.len() as u16, 0_u8, *data]).collect();
    checksummed(record![b"OHDR\x02\x02"[..], body.len() as u32, *body])
}

fn dataspace(shape: &[usize]) -> Vec<u8> {
    let lengths = shape.iter().flat_map(|&length| (length as u64).to_le_bytes());
    [2, shape.len() as u8, 0, u8::from(!shape.is_empty())].into_iter().chain(lengths).collect()
}

fn datatype(element: Element) -> Vec<u8> {
    let (order, bits) = (u8::from(element.big_endian), 8 * element.size as u8);
    if element.number != Number::Float {
        return record![[0x10, order, 0, 0][..], element.size as u32, 0_u16, u16::from(bits)];
    }
    let (exponent, fraction) = if element.size == 4 { (8_u8, 23_u8) } else { (11, 52) };
    let bias = (1_u32 << (exponent - 1)) - 1;
    record![
        [0x11, 0x20 | order, bits - 1, 0][..],
        element.size as u32,
        0_u16,
        u16::from(bits),
        fraction,
        exponent,
        0_u8,
        fraction,
        bias
    ]
}

/// The global heap behind the superblock, which holds the attributes' strings.
#[derive(Default)]
struct Heap {
    objects: Vec<u8>,
    count: u16,
}

impl Heap {
    /// An attribute that is one UTF-8 string of variable length.
    fn attribute(&mut self, name: &str, value: &str) -> (u8, Vec<u8>) {
        self.count += 1;
        self.objects.extend(record![self.count, 0_u16, 0_u32, value.len() as u64, *value.as_bytes()]);
        self.objects.resize(self.objects.len().next_multiple_of(8), 0);
        let (kind, space) = (record![[0x19_u8, 1, 1, 0][..], 16_u32, *datatype(Element::BYTE)], dataspace(&[]));
        let sizes = record![name.len() as u16 + 1, kind.len() as u16, space.len() as u16];
        let value = record![value.len() as u32, SUPERBLOCK_BYTES, u32::from(self.count)];
        (ATTRIBUTE, record![3_u8, 0_u8, *sizes, 0_u8, *name.as_bytes(), 0_u8, *kind, *space, *value])
    }

    fn bytes(&self) -> Vec<u8> {
        let size = (self.objects.len() as u64 + 32).next_multiple_of(PAGE);
        let mut bytes =
            record![b"GCOL\x01\0\0\0"[..], size, *self.objects, 0_u64, size - 16 - self.objects.len() as u64];
        bytes.resize(size as usize, 0);
        bytes
    }
}

/// All the metadata and the place of each dataset, if the data starts at `end`.
fn metadata(layout: &Layout, mut end: u64) -> (Vec<u8>, Vec<u64>) {
    let mut heap = Heap::default();
    let mut root = vec![(LINK_INFO, record![0_u16, UNDEFINED, UNDEFINED]), (GROUP_INFO, record![0_u16])];
    root.extend(layout.notes.iter().map(|(name, value)| heap.attribute(name, value)));
    let unit = |unit: &'static str| if unit.is_empty() { "dimensionless" } else { unit };
    let units: Vec<_> = layout.columns.iter().map(|column| heap.attribute("units", unit(column.unit))).collect();
    let (mut objects, mut positions) = (heap.bytes(), Vec::new());
    for (column, unit) in layout.columns.iter().zip(units) {
        let (address, bytes) = (SUPERBLOCK_BYTES + objects.len() as u64, layout.bytes(column));
        root.push((LINK, record![1_u8, 0_u8, column.name.len() as u8, *column.name.as_bytes(), address]));
        positions.push(end.next_multiple_of(PAGE));
        let start = if bytes == 0 { UNDEFINED } else { end.next_multiple_of(PAGE) };
        end = if bytes == 0 { end } else { start + bytes };
        // The space is allocated early and never filled.
        let storage = [(FILL_VALUE, vec![3, 0b101]), (DATA_LAYOUT, record![3_u8, 1_u8, start, bytes])];
        objects.extend(object_header(
            [(DATASPACE, dataspace(&layout.shape)), (DATATYPE, datatype(column.element)), unit]
                .into_iter()
                .chain(storage),
        ));
    }
    let superblock =
        record![b"\x89HDF\r\n\x1a\n\x02\x08\x08\0"[..], 0_u64, UNDEFINED, end, SUPERBLOCK_BYTES + objects.len() as u64];
    ([checksummed(superblock), objects, object_header(root)].concat(), positions)
}

impl Writer {
    pub fn new(file: File, layout: &Layout) -> io::Result<Self> {
        let (bytes, positions) = metadata(layout, metadata(layout, 0).0.len() as u64);
        let mut stretches = Stretches { file, positions };
        stretches.write_at(0, &bytes)?;
        Ok(Self(stretches))
    }
}

impl Sink for Writer {
    fn write(&mut self, columns: &[&[u8]]) -> io::Result<()> {
        self.0.append(columns)
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
        Ok(())
    }
}
