//! The mesh of a snapshot, and the columns that follow from it.

mod blocks;
mod columns;
mod covering;

pub use blocks::{AXISYMMETRIC, CARTESIAN, Faces, Mesh, MeshBlock, POLAR, SPHERICAL};
pub use columns::MeshColumn;
