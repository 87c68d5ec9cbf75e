//! A large group in the new format: its links are in a fractal heap, and a B-tree of version 2 says where.

use std::io;

use super::metadata::{Metadata, Record, broken};

/// The signature, version, type and checksum of a node of the tree.
const NODE_OVERHEAD: u64 = 10;
const MAX_TREE_DEPTH: u64 = 16;

/// Reads a group's links from the heap that its link info message points to. There are none if the links are in its
/// header.
pub fn link_messages(file: &mut Metadata, mut info: Record) -> io::Result<Vec<Record>> {
    info.skip(1)?;
    let tracks_order = info.number(1)? & 1 != 0;
    info.skip(if tracks_order { 8 } else { 0 })?;
    let Some(heap) = info.optional_address()? else { return Ok(Vec::new()) };
    let heap = Heap::read(file, heap)?;
    let mut messages = Vec::new();
    for mut record in tree_records(file, info.address()?)? {
        // The hash of the name.
        record.skip(4)?;
        messages.push(heap.object(file, record)?);
    }
    Ok(messages)
}

fn bytes_to_count(most: u64) -> u64 {
    u64::from(most.max(1).ilog2() / 8 + 1)
}

fn tree_records(file: &mut Metadata, address: u64) -> io::Result<Vec<Record>> {
    let mut header = file.read_signed(address, 32, b"BTHD")?;
    header.skip(2)?;
    let node_size = header.number(4)?;
    let record_size = header.number(2)?;
    let depth = header.number(2)?;
    header.skip(2)?;
    let Some(root) = header.optional_address()? else { return Ok(Vec::new()) };
    if record_size == 0 || depth > MAX_TREE_DEPTH {
        return Err(broken());
    }

    // A pointer to a child has its records and, above the leaves, all records below it. Each count is as wide as it can need.
    let room = node_size.saturating_sub(NODE_OVERHEAD);
    let mut most_below = room / record_size;
    let count_size = bytes_to_count(most_below);
    let mut total_sizes = vec![0];
    for level in 0..depth as usize {
        let pointer = file.address_size + count_size + total_sizes[level];
        let most = room.saturating_sub(pointer) / (record_size + pointer);
        most_below = most_below.saturating_mul(most + 1).saturating_add(most);
        total_sizes.push(bytes_to_count(most_below));
    }

    let mut nodes = vec![(root, header.number(2)?, depth as usize)];
    let mut records = Vec::new();
    while let Some((address, count, level)) = nodes.pop() {
        let mut node = file.read_signed(address, node_size, if level == 0 { b"BTLF" } else { b"BTIN" })?;
        node.skip(2)?;
        for _ in 0..count {
            records.push(file.record(node.bytes(record_size)?.to_vec()));
        }
        if level > 0 {
            for _ in 0..=count {
                nodes.push((node.address()?, node.number(count_size)?, level - 1));
                node.skip(total_sizes[level - 1])?;
            }
        }
    }
    Ok(records)
}

/// Rows of blocks, which double in size from the third row on. A block that is too large holds such rows again.
struct Heap {
    blocks_in_row: u64,
    first_block_size: u64,
    largest_block_size: u64,
    offset_size: u64,
    root: u64,
    root_has_rows: bool,
}

impl Heap {
    fn read(file: &mut Metadata, address: u64) -> io::Result<Self> {
        let mut header = file.read_signed(address, 144, b"FRHP")?;
        header.skip(3)?;
        let is_filtered = header.number(2)? != 0;
        // Flags, a limit, and the accounts of its space.
        header.skip(5 + 10 * file.length_size + 2 * file.address_size)?;
        let blocks_in_row = header.number(2)?;
        let first_block_size = header.length()?;
        let largest_block_size = header.length()?;
        let offset_size = header.number(2)?.div_ceil(8);
        let _first_rows = header.number(2)?;
        let root = header.address()?;
        let root_has_rows = header.number(2)? > 0;
        if is_filtered || blocks_in_row == 0 || first_block_size == 0 || offset_size > 6 {
            return Err(broken());
        }
        Ok(Self { blocks_in_row, first_block_size, largest_block_size, offset_size, root, root_has_rows })
    }

    fn object(&self, file: &mut Metadata, mut identifier: Record) -> io::Result<Record> {
        if identifier.number(1)? != 0 {
            return Err(broken());
        }
        let mut offset = identifier.number(self.offset_size)?;
        let length = identifier.number(identifier.rest().len() as u64)?;
        let mut block = self.root;
        let mut has_rows = self.root_has_rows;
        while has_rows {
            let mut row = 0;
            let mut size = self.first_block_size;
            while offset / size >= self.blocks_in_row {
                offset -= size * self.blocks_in_row;
                size *= if row == 0 { 1 } else { 2 };
                row += 1;
            }
            let entry = row * self.blocks_in_row + offset / size;
            let place = 5 + file.address_size + self.offset_size + entry * file.address_size;
            block = file.read(block.saturating_add(place), file.address_size)?.address()?;
            offset %= size;
            has_rows = size > self.largest_block_size;
        }
        file.read(block.saturating_add(offset), length)
    }
}
