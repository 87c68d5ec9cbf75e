//! Writes the message that describes a type.

use hdf5_pure::{Datatype, StringPadding};

use super::dataset;
use crate::binary::record;
use crate::element::{Element, Number};

pub fn of_element(element: Element) -> Vec<u8> {
    let order = u8::from(element.big_endian);
    let size = element.size as u32;
    match element.number {
        Number::Unsigned => record![[0x10, order, 0, 0][..], size, 0_u16, 8 * size as u16],
        Number::Signed => record![[0x10, order | 8, 0, 0][..], size, 0_u16, 8 * size as u16],
        // In UTF-8, padded with zeros.
        Number::Text => record![[0x13_u8, 0x11, 0, 0][..], size],
        Number::Float => {
            let bits = 8 * size as u8;
            let exponent = if size == 8 {
                11_u8
            } else if size == 4 {
                8
            } else {
                5
            };
            let fraction = bits - 1 - exponent;
            let bias = (1_u32 << (exponent - 1)) - 1;
            let place = record![0_u16, u16::from(bits), fraction, exponent, 0_u8, fraction];
            record![[0x11, 0x20 | order, bits - 1, 0][..], size, *place, bias]
        }
    }
}

/// In ASCII, ended or padded with zeros, as the simulation codes write their names.
pub fn of_name(size: usize) -> Vec<u8> {
    record![[0x13_u8, 1, 0, 0][..], size as u32]
}

/// `None` for anything but numbers, strings of a fixed length, and records of those.
pub fn of_stored(datatype: &Datatype) -> Option<Vec<u8>> {
    match datatype {
        Datatype::String { size, padding, .. } => {
            let padding: u8 = match padding {
                StringPadding::NullTerminate => 0,
                StringPadding::NullPad => 1,
                _ => 2,
            };
            Some(record![[0x13, padding, 0, 0][..], *size])
        }
        Datatype::Compound { size, members } => {
            let mut message = record![0x26_u8, members.len() as u16, 0_u8, *size];
            for member in members {
                let mut name = member.name.clone().into_bytes();
                name.resize((name.len() + 1).next_multiple_of(8), 0);
                message.extend(record![*name, member.byte_offset as u32, *of_stored(&member.datatype)?]);
            }
            Some(message)
        }
        number => dataset::element(number).ok().map(of_element),
    }
}
