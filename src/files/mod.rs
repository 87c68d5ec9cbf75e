//! File formats. Nothing here knows any physics, and nothing holds a whole array in memory.

mod amrex;
mod array;
mod binary;
mod csv;
mod errors;
mod formats;
mod hdf5;
mod npy;
mod npz;
mod sink;
mod source;
mod staged;
mod text;
mod tiles;

pub use array::{Array, Element, shape_text};
pub use formats::{Format, open, standard_output};
pub use sink::{Column, Layout, Sink};
pub use source::{Reading, Source};
pub use staged::Staged;
pub use text::parse_number;
