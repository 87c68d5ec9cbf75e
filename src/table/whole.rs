//! A whole table: how it is worked out, checked and written.

use std::io::{self, BufWriter, Write};

use super::axis::{Axes, Point};
use super::cold;
use super::electrons::Integrals;
use super::errors::{self, Errors, Sample};
use super::interpolation::interpolate;
use super::node::{Node, STENCIL, stencil};
use crate::{Error, Result};

/// The evaluations that each thread makes between two reports of progress. They take a fifth of a second.
const PIECE: usize = 2560;

pub struct Table {
    pub axes: Axes,
    nodes: Vec<Node>,
    pub errors: Errors,
}

impl Table {
    /// The evaluations of the integrals that a table with these axes takes.
    pub fn evaluations(axes: &Axes) -> usize {
        axes.nodes() * STENCIL + errors::point_count(axes)
    }

    /// Works out the table and its errors. `progress` is told of each piece's evaluations, and ends the work if it fails.
    pub fn new(axes: Axes, threads: Option<usize>, progress: &mut dyn FnMut(usize) -> Result<()>) -> Result<Self> {
        let integrals = Integrals::new(threads)?;
        let piece = PIECE.saturating_mul(integrals.threads());
        let mut nodes = reserved(axes.nodes())?;
        let mut samples = reserved(errors::point_count(&axes))?;

        while nodes.len() < axes.nodes() {
            let indices = (nodes.len()..axes.nodes()).take(piece / STENCIL);
            let centres: Vec<Point> = indices.map(|index| axes.point(index)).collect();
            let gases = integrals.at(&centres.iter().copied().flat_map(stencil).collect::<Vec<_>>())?;
            nodes.extend(centres.iter().zip(gases.as_chunks().0).map(|(&centre, gases)| Node::of(centre, gases)));
            progress(gases.len())?;
        }
        cold::smooth(&axes, &mut nodes);

        while samples.len() < errors::point_count(&axes) {
            let indices = (samples.len()..errors::point_count(&axes)).take(piece);
            let points: Vec<Point> = indices.map(|index| errors::point(&axes, index)).collect();
            for (&point, gas) in points.iter().zip(integrals.at(&points)?) {
                samples.push(Sample::of(point, interpolate(&axes, &nodes, point), &gas));
            }
            progress(points.len())?;
        }
        Ok(Self { axes, nodes, errors: Errors::of(samples) })
    }

    /// Writes the four blocks, each with one line for each node. The numbers have all their digits, and two spaces before
    /// them, at which PyPI's `helmeos` splits a line.
    pub fn write(&self, file: impl Write) -> io::Result<()> {
        let mut file = BufWriter::new(file);
        self.write_block(&mut file, Node::free_energy_line)?;
        self.write_block(&mut file, |node| node.dp_drho.line())?;
        self.write_block(&mut file, |node| node.eta.line())?;
        self.write_block(&mut file, |node| node.number_density.line())?;
        file.flush()
    }

    fn write_block<const N: usize>(&self, file: &mut impl Write, line: fn(&Node) -> [f64; N]) -> io::Result<()> {
        for node in &self.nodes {
            for entry in line(node) {
                write!(file, "  {entry:.16e}")?;
            }
            writeln!(file)?;
        }
        Ok(())
    }
}

/// An empty list with room for this many items.
fn reserved<T>(count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| Error::OutOfMemory(format!("no room for a table of {count} nodes")))?;
    Ok(items)
}
