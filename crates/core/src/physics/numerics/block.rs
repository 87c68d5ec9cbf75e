//! Bundles of cells that go through each stage of a kernel together.
//!
//! A bundle is the cells in the lanes of one vector. A stage is one short loop in a function of its own, which stays in the
//! CPU's cache of decoded instructions. A shader has one cell to an invocation, so it has the same steps with no blocks.

use arrayvec::ArrayVec;

/// The most bundles in a block. With far fewer, the start of each stage counts; more gain nothing.
pub const BUNDLES: usize = 16;

/// One item for each bundle. A stage fills the caller's, since returning one would copy it.
pub type Block<T> = ArrayVec<T, BUNDLES>;
