//! Where the cells of a snapshot lie.

use std::f64::consts::{PI, TAU};

/// The boundaries of a block's cells along one axis.
#[derive(Clone)]
pub enum Faces {
    Even {
        low: f64,
        high: f64,
        cells: usize,
    },
    /// The faces one by one: at least two, in rising order.
    Listed(Vec<f64>),
}

impl Faces {
    /// The faces of an axis that the mesh does not have: all of an angle, or one unit of length.
    pub fn absent(axis_name: &str) -> Self {
        let high = match axis_name {
            "theta" => PI,
            "phi" => TAU,
            _ => 1.0,
        };
        Self::Even { low: 0.0, high, cells: 1 }
    }

    pub fn cells(&self) -> usize {
        match self {
            Self::Even { cells, .. } => *cells,
            Self::Listed(faces) => faces.len() - 1,
        }
    }

    pub fn at(&self, index: usize) -> f64 {
        match *self {
            Self::Even { high, cells, .. } if index == cells => high,
            Self::Even { low, high, cells } => low + (high - low) * index as f64 / cells as f64,
            Self::Listed(ref faces) => faces[index],
        }
    }

    pub fn centre(&self, cell: usize) -> f64 {
        self.at(cell).midpoint(self.at(cell + 1))
    }

    pub fn ends(&self) -> (f64, f64) {
        (self.at(0), self.at(self.cells()))
    }

    /// The cell that holds a position, or the nearest. A face belongs to the cell above it.
    pub fn cell_at(&self, position: f64) -> usize {
        let cell = match *self {
            Self::Even { low, high, cells } => ((position - low) / (high - low) * cells as f64) as usize,
            Self::Listed(ref faces) => faces.partition_point(|&face| face <= position).saturating_sub(1),
        };
        cell.min(self.cells() - 1)
    }
}

/// One block of a mesh: its level of refinement, and the faces of its cells on each axis.
pub struct MeshBlock {
    /// It is 0 for the coarsest that the run can have.
    pub level: usize,
    /// The first axis is the fastest in a variable.
    pub faces: [Faces; 3],
}

impl MeshBlock {
    pub fn cells(&self) -> usize {
        self.faces.iter().map(Faces::cells).product()
    }
}

/// The blocks of an adaptive mesh.
pub struct Mesh {
    pub axis_names: [&'static str; 3],
    /// The blocks, in the order of their cells in a variable.
    pub blocks: Vec<MeshBlock>,
    pub time: Option<f64>,
    /// Why the faces do not give the volumes of the cells, if they do not.
    pub why_no_volumes: Option<String>,
}

impl Mesh {
    pub fn cells(&self) -> usize {
        self.blocks.iter().map(MeshBlock::cells).fold(0, usize::saturating_add)
    }

    /// The axes along which a block has several cells.
    pub fn long_axes(&self) -> Vec<usize> {
        (0..3).filter(|&axis| self.blocks.iter().any(|block| block.faces[axis].cells() > 1)).collect()
    }
}

pub const CARTESIAN: [&str; 3] = ["x", "y", "z"];
pub const AXISYMMETRIC: [&str; 3] = ["r", "z", "phi"];
pub const POLAR: [&str; 3] = ["r", "phi", "z"];
pub const SPHERICAL: [&str; 3] = ["r", "theta", "phi"];
