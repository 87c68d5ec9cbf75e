//! What an object's header says that it is and, for a group, its links.

use std::io;

use super::dense;
use super::metadata::{Metadata, Record, broken};
use crate::hdf5::message::{CONTINUATION, DATA_LAYOUT, DATATYPE, LINK, LINK_INFO, SYMBOL_TABLE};

/// A name or a path is shorter than this.
const MAX_TEXT_BYTES: usize = 1 << 16;

/// What a link points to: an address, a path, or a path in another file.
#[derive(Clone)]
pub enum Target {
    /// The object at this address.
    Hard(u64),
    /// A path in this file.
    Soft(String),
    External {
        file: String,
        path: String,
    },
}

/// A member of a group.
pub struct Link {
    pub name: String,
    pub target: Target,
}

pub enum Object {
    Dataset {
        may_have_records: bool,
    },
    /// Sorted by name. Anything else that is no dataset counts as an empty group.
    Group(Vec<Link>),
}

impl Object {
    pub fn read(file: &mut Metadata, address: u64) -> io::Result<Self> {
        let mut links = Vec::new();
        let messages = messages(file, address)?;
        if messages.iter().any(|(kind, _)| *kind == DATA_LAYOUT) {
            // A type starts with its version and its class, which is 6 for a record. A named type has no version here.
            let may_be_record = |first: &u8| first & 15 == 6 || first >> 4 == 0;
            let mut types = messages.iter().filter(|(kind, _)| *kind == DATATYPE);
            let may_have_records = types.any(|(_, message)| message.rest().first().is_some_and(may_be_record));
            return Ok(Self::Dataset { may_have_records });
        }
        for (kind, mut message) in messages {
            match kind {
                LINK => links.extend(parse_link(message)?),
                SYMBOL_TABLE => links.extend(symbol_table(file, message.address()?, message.address()?)?),
                LINK_INFO => {
                    for message in dense::link_messages(file, message)? {
                        links.extend(parse_link(message)?);
                    }
                }
                _ => {}
            }
        }
        links.sort_by(|one, other| one.name.cmp(&other.name));
        Ok(Self::Group(links))
    }
}

/// The type and the data of each message in a header of version 1 or 2.
fn messages(file: &mut Metadata, address: u64) -> io::Result<Vec<(u8, Record)>> {
    let mut prefix = file.read(address, 34)?;
    let is_new = prefix.rest().starts_with(b"OHDR");
    let (first_size, type_size, flags_size) = if is_new {
        prefix.skip(5)?;
        let flags = prefix.number(1)?;
        // Four times, and two limits for attributes.
        prefix.skip(if flags & 32 != 0 { 16 } else { 0 } + if flags & 16 != 0 { 4 } else { 0 })?;
        (prefix.number(1 << (flags & 3))?, 1, if flags & 4 != 0 { 3 } else { 1 })
    } else if prefix.bytes(8)?[0] == 1 {
        let size = prefix.number(4)?;
        prefix.skip(4)?;
        (size, 2, 4)
    } else {
        return Err(broken());
    };

    let mut blocks = vec![file.read(address + prefix.position as u64, first_size)?];
    let mut messages = Vec::new();
    while let Some(mut block) = blocks.pop() {
        while block.rest().len() as u64 >= type_size + 2 + flags_size {
            let kind = block.number(type_size)?;
            let size = block.number(2)?;
            block.skip(flags_size)?;
            let mut message = file.record(block.bytes(size)?.to_vec());
            match u8::try_from(kind) {
                Ok(CONTINUATION) => {
                    let address = message.address()?;
                    let length = message.length()?;
                    blocks.push(if is_new {
                        // Without its checksum.
                        file.read_signed(address, length.saturating_sub(4), b"OCHK")?
                    } else {
                        file.read(address, length)?
                    });
                }
                Ok(kind @ (DATA_LAYOUT | DATATYPE | LINK | LINK_INFO | SYMBOL_TABLE)) => messages.push((kind, message)),
                _ => {}
            }
        }
    }
    Ok(messages)
}

/// Up to a zero byte.
fn text(bytes: &[u8]) -> String {
    let length = bytes.iter().take(MAX_TEXT_BYTES).take_while(|&&byte| byte != 0).count();
    String::from_utf8_lossy(&bytes[..length]).into_owned()
}

/// `None` for a kind of link that a user defined.
fn parse_link(mut message: Record) -> io::Result<Option<Link>> {
    message.skip(1)?;
    let flags = message.number(1)?;
    let kind = if flags & 8 != 0 { message.number(1)? } else { 0 };
    // The order of creation, and the character set.
    message.skip(if flags & 4 != 0 { 8 } else { 0 } + u64::from(flags & 16 != 0))?;
    let length = message.number(1 << (flags & 3))?;
    let name = text(message.bytes(length)?);
    let target = match kind {
        0 => Target::Hard(message.address()?),
        1 => {
            let length = message.number(2)?;
            Target::Soft(text(message.bytes(length)?))
        }
        64 => {
            // The length, and a version.
            message.skip(3)?;
            let mut parts = message.rest().split(|&byte| byte == 0).map(text);
            Target::External { file: parts.next().ok_or_else(broken)?, path: parts.next().ok_or_else(broken)? }
        }
        _ => return Ok(None),
    };
    Ok(Some(Link { name, target }))
}

/// A group in the old format: a B-tree of tables, whose names are in a heap.
fn symbol_table(file: &mut Metadata, tree: u64, heap: u64) -> io::Result<Vec<Link>> {
    let mut header = file.read_signed(heap, 32, b"HEAP")?;
    header.skip(4)?;
    let size = header.length()?;
    let _first_free = header.length()?;
    let address = header.address()?;
    let heap = file.read(address, size)?;
    let mut unread = 2 * heap.rest().len();
    let mut text_at = |offset: u64| {
        let found = text(heap.rest().get(offset as usize..).ok_or_else(broken)?);
        unread = unread.checked_sub(found.chars().count()).ok_or_else(broken)?;
        io::Result::Ok(found)
    };

    let mut links = Vec::new();
    for table in tables(file, tree)? {
        let mut header = file.read_signed(table, 8, b"SNOD")?;
        header.skip(2)?;
        let count = header.number(2)?;
        let mut entries = file.read(table + 8, count * (file.length_size + file.address_size + 24))?;
        for _ in 0..count {
            let name = text_at(entries.length()?)?;
            let address = entries.address()?;
            let kind = entries.number(4)?;
            entries.skip(4)?;
            let path = entries.number(4)?;
            entries.skip(12)?;
            links.push(Link {
                name,
                target: if kind == 2 { Target::Soft(text_at(path)?) } else { Target::Hard(address) },
            });
        }
    }
    Ok(links)
}

/// The addresses at the leaves of a B-tree of version 1.
fn tables(file: &mut Metadata, root: u64) -> io::Result<Vec<u64>> {
    let mut nodes = vec![root];
    let mut tables = Vec::new();
    while let Some(node) = nodes.pop() {
        let mut header = file.read_signed(node, 8, b"TREE")?;
        let _kind = header.number(1)?;
        let level = header.number(1)?;
        let count = header.number(2)?;
        // Behind the two siblings, each child follows a key.
        let mut children =
            file.read(node + 8 + 2 * file.address_size, count * (file.length_size + file.address_size))?;
        for _ in 0..count {
            let _key = children.length()?;
            let child = children.address()?;
            if level == 0 { &mut tables } else { &mut nodes }.push(child);
        }
    }
    Ok(tables)
}
