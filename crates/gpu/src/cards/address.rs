//! Where a card sits on the PCI bus. Unlike its name or its number, that is the same for every driver and tool.

use std::fmt;

/// Addresses sort in the order of the bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address {
    pub domain: u32,
    pub bus: u32,
    pub device: u32,
    pub function: u32,
}

impl Address {
    /// Reads `0000:3b:00.0`, or the forms of lspci and nvidia-smi: `3b:00.0` and `00000000:3B:00.0`.
    pub fn parse(text: &str) -> Option<Self> {
        let (slot, function) = text.split_once('.')?;
        let hexadecimal = |part: &str| u32::from_str_radix(part, 16).ok();
        let (domain, bus, device) = match slot.split(':').map(hexadecimal).collect::<Option<Vec<_>>>()?[..] {
            [bus, device] => (0, bus, device),
            [domain, bus, device] => (domain, bus, device),
            _ => return None,
        };
        Some(Self { domain, bus, device, function: hexadecimal(function)? })
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { domain, bus, device, function } = self;
        write!(formatter, "{domain:04x}:{bus:02x}:{device:02x}.{function:x}")
    }
}
