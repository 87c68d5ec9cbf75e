//! Writes contiguous datasets in the HDF5 1.8 file format. All addresses follow from the shape, so the metadata goes
//! first and the cells stream in behind it; the pure-Rust library can only write datasets that are whole in memory.

use std::fs::File;
use std::io;

use super::checksum::lookup3;
use super::datatype;
use super::message::{
    ATTRIBUTE, DATA_LAYOUT, DATASPACE, DATATYPE, FILL_VALUE, GROUP_INFO, LINK, LINK_INFO, REFERENCE_COUNT,
};
use crate::binary::{Stretches, record};
use crate::element::Element;
use crate::errors::bad;
use crate::sink::{Column, Layout, Sink};

const UNDEFINED: u64 = u64::MAX;
const SUPERBLOCK_BYTES: u64 = 48;
/// Datasets start on a page.
const PAGE: u64 = 4096;
const MAX_DATASETS: usize = 10_000;

/// A small array that is whole in memory.
#[derive(Clone)]
pub struct Values {
    /// The message for its type.
    pub datatype: Vec<u8>,
    pub shape: Vec<usize>,
    pub bytes: Vec<u8>,
}

impl Values {
    pub fn of_names(names: &[&str], shape: Vec<usize>) -> Self {
        let size = names.iter().map(|name| name.len()).max().unwrap_or(0).max(1);
        let padded = names.iter().flat_map(|name| name.bytes().chain(std::iter::repeat(0)).take(size));
        Self { datatype: datatype::of_name(size), shape, bytes: padded.collect() }
    }
}

/// A dataset whose values are streamed.
pub struct Dataset {
    /// The dataset's names. The file has a link for each.
    pub names: Vec<String>,
    pub shape: Vec<usize>,
    pub element: Element,
    pub unit: Option<String>,
    /// The integer that stands for a missing value.
    pub fill: Option<i128>,
    /// How many columns it holds, one after another.
    pub columns: usize,
}

impl Dataset {
    pub fn of_column(layout: &Layout, column: &Column) -> Self {
        let unit = column.unit.as_deref().map(|unit| if unit.is_empty() { "dimensionless" } else { unit }.to_owned());
        Self {
            names: vec![column.name.clone()],
            shape: layout.shape_of(column),
            element: column.element,
            unit,
            fill: column.fill,
            columns: 1,
        }
    }

    fn fill_attribute(&self) -> Option<Message> {
        let mut bytes = self.fill?.to_le_bytes()[..self.element.size].to_vec();
        if self.element.big_endian {
            bytes.reverse();
        }
        Some(attribute(
            "_FillValue",
            &Values { datatype: datatype::of_element(self.element), shape: Vec::new(), bytes },
        ))
    }

    fn bytes(&self) -> u64 {
        self.shape.iter().product::<usize>() as u64 * self.element.size as u64
    }
}

/// The root group of a file.
#[derive(Default)]
pub struct Contents<'a> {
    pub notes: &'a [(&'static str, String)],
    pub attributes: Vec<(String, Values)>,
    pub streamed: Vec<Dataset>,
    pub whole: Vec<(&'a str, &'a Values)>,
}

pub struct Writer(Stretches);

type Message = (u8, Vec<u8>);

fn checksummed(bytes: Vec<u8>) -> Vec<u8> {
    record![*bytes, lookup3(&bytes)]
}

fn object_header(messages: Vec<Message>) -> io::Result<Vec<u8>> {
    let mut body = Vec::new();
    for (kind, data) in messages {
        let size =
            u16::try_from(data.len()).map_err(|_| bad("a name or an attribute is beyond the limit of 64 KiB"))?;
        body.extend(record![kind, size, 0_u8, *data]);
    }
    Ok(checksummed(record![b"OHDR\x02\x02"[..], body.len() as u32, *body]))
}

fn dataspace(shape: &[usize]) -> Vec<u8> {
    let lengths = shape.iter().flat_map(|&length| (length as u64).to_le_bytes());
    [2, shape.len() as u8, 0, u8::from(!shape.is_empty())].into_iter().chain(lengths).collect()
}

fn attribute(name: &str, Values { datatype, shape, bytes }: &Values) -> Message {
    let space = dataspace(shape);
    let sizes = record![(name.len() + 1) as u16, datatype.len() as u16, space.len() as u16];
    (ATTRIBUTE, record![3_u8, 0_u8, *sizes, 0_u8, *name.as_bytes(), 0_u8, **datatype, *space, **bytes])
}

fn link(name: &str, address: u64) -> Message {
    let start = match u8::try_from(name.len()) {
        Ok(length) if name.is_ascii() => record![0_u8, length],
        // In UTF-8, with two bytes of length.
        _ => record![0x11_u8, 1_u8, name.len() as u16],
    };
    (LINK, record![1_u8, *start, *name.as_bytes(), address])
}

/// The global heap behind the superblock, which holds the attributes' strings.
#[derive(Default)]
struct Heap {
    objects: Vec<u8>,
    count: u16,
}

impl Heap {
    /// An attribute that is one UTF-8 string of variable length.
    fn attribute(&mut self, name: &str, value: &str) -> Message {
        self.count += 1;
        self.objects.extend(record![self.count, 0_u16, 0_u32, value.len() as u64, *value.as_bytes()]);
        self.objects.resize(self.objects.len().next_multiple_of(8), 0);
        let datatype = record![[0x19_u8, 1, 1, 0][..], 16_u32, *datatype::of_element(Element::BYTE)];
        let bytes = record![value.len() as u32, SUPERBLOCK_BYTES, u32::from(self.count)];
        attribute(name, &Values { datatype, shape: Vec::new(), bytes })
    }

    fn bytes(&self) -> Vec<u8> {
        let size = (self.objects.len() as u64 + 32).next_multiple_of(PAGE);
        let mut bytes =
            record![b"GCOL\x01\0\0\0"[..], size, *self.objects, 0_u64, size - 16 - self.objects.len() as u64];
        bytes.resize(size as usize, 0);
        bytes
    }
}

/// The metadata so far, and the place of each dataset.
struct Builder {
    objects: Vec<u8>,
    root: Vec<Message>,
    positions: Vec<u64>,
    end: u64,
}

impl Builder {
    fn add_dataset(&mut self, names: &[impl AsRef<str>], mut messages: Vec<Message>, bytes: u64) -> io::Result<()> {
        let address = SUPERBLOCK_BYTES + self.objects.len() as u64;
        let position = self.end.next_multiple_of(PAGE);
        self.root.extend(names.iter().map(|name| link(name.as_ref(), address)));
        self.positions.push(position);
        let start = if bytes == 0 { UNDEFINED } else { position };
        self.end = if bytes == 0 { self.end } else { start + bytes };
        // The space is allocated early and never filled.
        messages.extend([(FILL_VALUE, vec![3, 0b101]), (DATA_LAYOUT, record![3_u8, 1_u8, start, bytes])]);
        // Without this the count is 1, and deleting one name frees the data of all.
        if names.len() > 1 {
            messages.push((REFERENCE_COUNT, record![0_u8, names.len() as u32]));
        }
        self.objects.extend(object_header(messages)?);
        Ok(())
    }
}

/// All the metadata and the place of each dataset, the streamed ones first, if the data starts at `end`.
fn metadata(contents: &Contents, end: u64) -> io::Result<(Vec<u8>, Vec<u64>)> {
    if contents.streamed.len() + contents.whole.len() > MAX_DATASETS {
        return Err(bad(format!("its datasets are beyond the limit of {MAX_DATASETS}")));
    }
    let mut heap = Heap::default();
    let mut root = vec![(LINK_INFO, record![0_u16, UNDEFINED, UNDEFINED]), (GROUP_INFO, record![0_u16])];
    root.extend(contents.notes.iter().map(|(name, value)| heap.attribute(name, value)));
    root.extend(contents.attributes.iter().map(|(name, values)| attribute(name, values)));
    let units: Vec<_> =
        contents.streamed.iter().map(|dataset| Some(heap.attribute("units", dataset.unit.as_ref()?))).collect();

    let mut builder = Builder { objects: heap.bytes(), root, positions: Vec::new(), end };
    for (dataset, unit) in contents.streamed.iter().zip(units) {
        let messages = [(DATASPACE, dataspace(&dataset.shape)), (DATATYPE, datatype::of_element(dataset.element))];
        let messages = messages.into_iter().chain(unit).chain(dataset.fill_attribute());
        builder.add_dataset(&dataset.names, messages.collect(), dataset.bytes())?;
    }
    for (name, values) in &contents.whole {
        let messages = vec![(DATASPACE, dataspace(&values.shape)), (DATATYPE, values.datatype.clone())];
        builder.add_dataset(&[name], messages, values.bytes.len() as u64)?;
    }
    let Builder { objects, root, positions, end } = builder;
    let superblock =
        record![b"\x89HDF\r\n\x1a\n\x02\x08\x08\0"[..], 0_u64, UNDEFINED, end, SUPERBLOCK_BYTES + objects.len() as u64];
    Ok(([checksummed(superblock), objects, object_header(root)?].concat(), positions))
}

impl Writer {
    /// Starts a file with one dataset for each column.
    pub fn plain(file: File, layout: &Layout) -> io::Result<Self> {
        let streamed = layout.columns.iter().map(|column| Dataset::of_column(layout, column)).collect();
        Self::new(file, &Contents { notes: &layout.notes, streamed, ..Contents::default() })
    }

    pub fn new(file: File, contents: &Contents) -> io::Result<Self> {
        let (bytes, positions) = metadata(contents, metadata(contents, 0)?.0.len() as u64)?;
        let mut stretches = Stretches { file, positions: Vec::new() };
        stretches.write_at(0, &bytes)?;
        for (dataset, start) in contents.streamed.iter().zip(&positions) {
            let columns = dataset.columns as u64;
            stretches.positions.extend((0..columns).map(|column| start + column * (dataset.bytes() / columns)));
        }
        for ((_, values), &start) in contents.whole.iter().zip(&positions[contents.streamed.len()..]) {
            stretches.write_at(start, &values.bytes)?;
        }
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
