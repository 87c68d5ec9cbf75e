//! The types of the messages in an object header.

pub const DATASPACE: u8 = 1;
pub const LINK_INFO: u8 = 2;
pub const DATATYPE: u8 = 3;
pub const FILL_VALUE: u8 = 5;
pub const LINK: u8 = 6;
pub const DATA_LAYOUT: u8 = 8;
pub const GROUP_INFO: u8 = 10;
pub const ATTRIBUTE: u8 = 12;
pub const CONTINUATION: u8 = 16;
pub const SYMBOL_TABLE: u8 = 17;
pub const REFERENCE_COUNT: u8 = 22;
