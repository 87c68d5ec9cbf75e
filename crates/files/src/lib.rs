//! File formats. Nothing here knows any physics, and nothing holds a whole array in memory.
//!
//! **This crate is no public interface**, and any release may change it. Use the `fermibose` crate.

mod amrex;
mod array;
mod astropy;
mod binary;
mod compression;
mod csv;
mod element;
mod errors;
mod formats;
mod hdf5;
mod interruption;
mod last_file;
mod mesh;
mod notes;
mod npy;
mod npz;
mod sample;
mod sink;
mod snapshot;
mod source;
mod split;
mod staged;
mod stated;
mod text;
mod tiles;

pub use array::{Array, shape_text};
pub use element::{Element, Number};
pub use formats::{Format, open, standard_output};
pub use hdf5::attributes::{Context, Stated};
pub use mesh::{Faces, Mesh, MeshBlock, MeshColumn};
pub use npy::MAX_TABLE_COLUMNS;
pub use sample::Sample;
pub use sink::{Column, Layout, Sink, Template};
pub use snapshot::create_like;
pub use source::{Opened, Reading, Source, Wanted};
pub use staged::{Staged, StagedFolder, check_is_no_link};
pub use stated::{LineRange, StatedLayout};
pub use text::parse_number;
