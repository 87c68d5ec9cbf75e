//! What a mesh says of each cell: its place, its level, its volume, and whether a finer cell covers it.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use super::blocks::{CARTESIAN, Faces, Mesh, MeshBlock, SPHERICAL};
use super::covering::finer_blocks;
use crate::array::{Array, Cells};
use crate::element::{Element, Number};

/// A column that no snapshot stores, and that follows from its mesh.
#[derive(Clone, Copy, PartialEq)]
pub enum MeshColumn {
    /// The centre of the cell on this axis.
    Centre(usize),
    Level,
    Volume,
    /// 1 if no finer cell covers the cell, and else 0.
    Leaf,
    Time,
}

impl MeshColumn {
    pub const NAMES: &str = "x, y, z, level, volume, leaf and time";

    pub fn name(self) -> &'static str {
        match self {
            Self::Centre(axis) => CARTESIAN[axis],
            Self::Level => "level",
            Self::Volume => "volume",
            Self::Leaf => "leaf",
            Self::Time => "time",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        let all =
            [Self::Centre(0), Self::Centre(1), Self::Centre(2), Self::Level, Self::Volume, Self::Leaf, Self::Time];
        all.into_iter().find(|column| column.name() == name.trim())
    }

    /// Its values, for variables of this shape.
    pub fn open(self, mesh: &Arc<Mesh>, shape: &[usize]) -> Result<Array, String> {
        let cells = shape.iter().product::<usize>();
        if cells != mesh.cells() {
            return Err(format!("the mesh has {} cells, and the variables have {cells}", mesh.cells()));
        }
        match self {
            Self::Time if mesh.time.is_none() => return Err("the snapshot does not state its time".into()),
            Self::Volume => mesh.why_no_volumes.clone().map_or(Ok(()), Err)?,
            _ => {}
        }
        let element = match self {
            Self::Level => Element::native(Number::Signed, 4),
            Self::Leaf => Element::BYTE,
            _ => Element::F64,
        };
        let add_cells = |end: &mut usize, block: &MeshBlock| {
            *end += block.cells();
            Some(*end)
        };
        let values = Values {
            column: self,
            mesh: Arc::clone(mesh),
            ends: mesh.blocks.iter().scan(0, add_cells).collect(),
            finer: if self == Self::Leaf { finer_blocks(&mesh.blocks) } else { Vec::new() },
            size: element.size,
        };
        Ok(Array::new(shape.to_vec(), element, values))
    }
}

/// Works out the values of one column as they are read.
struct Values {
    column: MeshColumn,
    mesh: Arc<Mesh>,
    /// The number of cells up to the end of each block.
    ends: Vec<usize>,
    finer: Vec<Vec<usize>>,
    /// The bytes of one value.
    size: usize,
}

/// Neighbouring cells of a block along its first axis.
struct Row {
    block: usize,
    along: Range<usize>,
    /// Their indices on the second axis and the third.
    across: [usize; 2],
}

impl Values {
    /// A cell's volume is the product of this over the three axes.
    fn measure(&self, axis: usize, faces: &Faces, cell: usize) -> f64 {
        let (low, high) = (faces.at(cell), faces.at(cell + 1));
        let width = high - low;
        match self.mesh.axis_names[axis] {
            "r" if self.mesh.axis_names == SPHERICAL => width * (low * low + low * high + high * high) / 3.0,
            "r" => width * low.midpoint(high),
            // This is cos(low) − cos(high), with no digits lost at the poles.
            "theta" => 2.0 * low.midpoint(high).sin() * (width / 2.0).sin(),
            _ => width,
        }
    }

    fn fill_leaves(&self, row: &Row, leaves: &mut [u8]) {
        let faces = &self.mesh.blocks[row.block].faces;
        leaves.fill(1);
        for fine in self.finer[row.block].iter().map(|&index| &self.mesh.blocks[index]) {
            let covers = |axis: usize, cell: usize| {
                let (low, high) = fine.faces[axis].ends();
                (low..high).contains(&faces[axis].centre(cell))
            };
            if covers(1, row.across[0]) && covers(2, row.across[1]) {
                row.along.clone().zip(&mut *leaves).for_each(|(cell, leaf)| *leaf &= u8::from(!covers(0, cell)));
            }
        }
    }

    fn fill(&self, row: &Row, bytes: &mut [u8]) {
        let MeshBlock { level, faces } = &self.mesh.blocks[row.block];
        match self.column {
            MeshColumn::Centre(0) => fill_floats(bytes, row, |cell| faces[0].centre(cell)),
            MeshColumn::Centre(axis) => fill_floats(bytes, row, |_| faces[axis].centre(row.across[axis - 1])),
            MeshColumn::Level => bytes.as_chunks_mut().0.fill((*level as i32).to_ne_bytes()),
            MeshColumn::Volume => {
                let across = self.measure(1, &faces[1], row.across[0]) * self.measure(2, &faces[2], row.across[1]);
                fill_floats(bytes, row, |cell| self.measure(0, &faces[0], cell) * across);
            }
            MeshColumn::Leaf => self.fill_leaves(row, bytes),
            MeshColumn::Time => fill_floats(bytes, row, |_| self.mesh.time.unwrap_or(f64::NAN)),
        }
    }
}

fn fill_floats(bytes: &mut [u8], row: &Row, value_of: impl Fn(usize) -> f64) {
    for (value, cell) in bytes.as_chunks_mut().0.iter_mut().zip(row.along.clone()) {
        *value = value_of(cell).to_ne_bytes();
    }
}

impl Cells for Values {
    fn read(&mut self, mut first: usize, mut bytes: &mut [u8]) -> io::Result<()> {
        let mut block = self.ends.partition_point(|&end| end <= first);
        while !bytes.is_empty() {
            block += usize::from(first == self.ends[block]);
            let [width, height, depth] = self.mesh.blocks[block].faces.each_ref().map(Faces::cells);
            let place = first - (self.ends[block] - width * height * depth);
            let start = place % width;
            let cells = (width - start).min(bytes.len() / self.size);
            let row =
                Row { block, along: start..start + cells, across: [place / width % height, place / width / height] };
            let (now, later) = bytes.split_at_mut(cells * self.size);
            self.fill(&row, now);
            first += cells;
            bytes = later;
        }
        Ok(())
    }
}
