//! The two axes of a table, whose nodes are evenly spaced in the logarithm.

use std::ops::RangeInclusive;

use fermibose_core::common::constants::domain;

use crate::{Error, Result};

/// The most nodes in a table. That many take 1.7 GB of memory, and 5 GB on disk.
const MAX_NODES: usize = 10_000_000;
/// The least spacing of the nodes, in decades. A reader takes second differences, which would be all rounding below it.
const LEAST_SPACING: f64 = 1e-6;

/// One axis, as the reading codes define it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axis {
    pub log_low: f64,
    pub log_high: f64,
    pub nodes: usize,
}

/// An axis as a user asks for it: its two ends, and the number of its nodes.
pub type AxisRequest = (f64, f64, usize);

impl Axis {
    fn checked(name: &str, (low, high, nodes): AxisRequest, domain: RangeInclusive<f64>, unit: &str) -> Result<Self> {
        let refuse = |cause: String| Err(Error::Usage(format!("the {name} axis {cause}")));
        if !domain.contains(&low) || !domain.contains(&high) {
            let (least, most) = domain.into_inner();
            return refuse(format!(
                "runs from {low:e} to {high:e}, but must be within {least:.0e} to {most:.0e} {unit}"
            ));
        }
        if low >= high {
            return refuse(format!("must rise, but runs from {low:e} to {high:e}"));
        }
        if nodes < 2 {
            return refuse(format!("needs at least 2 nodes, and has {nodes}"));
        }
        let axis = Self { log_low: low.log10(), log_high: high.log10(), nodes };
        // An axis that is long enough for this to happen is refused for its size, which says more.
        if axis.spacing() < LEAST_SPACING && nodes <= MAX_NODES {
            return refuse(format!("has nodes {:.1e} decades apart; the least is {LEAST_SPACING:e}", axis.spacing()));
        }
        Ok(axis)
    }

    fn spacing(&self) -> f64 {
        (self.log_high - self.log_low) / (self.nodes - 1) as f64
    }

    /// The value at a place along the axis, which is 0 at the first node and 1 at the second.
    pub fn at(&self, place: f64) -> f64 {
        10f64.powf(self.log_low + place * self.spacing())
    }

    pub fn node(&self, index: usize) -> f64 {
        self.at(index as f64)
    }

    /// The index of the node below a value. The first and the last interval reach beyond the axis.
    pub fn interval_of(&self, value: f64) -> usize {
        (((value.log10() - self.log_low) / self.spacing()) as usize).min(self.nodes - 2)
    }
}

/// The density is that of the matter times its ye, in g/cm³. The temperature is in kelvin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axes {
    pub density: Axis,
    pub temperature: Axis,
}

impl Axes {
    /// Those of the table that most codes ship.
    pub const STANDARD: Self = Self {
        density: Axis { log_low: -12.0, log_high: 15.0, nodes: 541 },
        temperature: Axis { log_low: 3.0, log_high: 13.0, nodes: 201 },
    };

    /// An axis that is not asked for is the standard one.
    pub fn checked(density: Option<AxisRequest>, temperature: Option<AxisRequest>) -> Result<Self> {
        let mut axes = Self::STANDARD;
        if let Some(request) = density {
            axes.density = Axis::checked("density", request, domain::DENSITY_MIN..=domain::DENSITY_MAX, "g/cm³")?;
        }
        if let Some(request) = temperature {
            let kelvin = domain::TEMPERATURE_MIN..=domain::TEMPERATURE_MAX;
            axes.temperature = Axis::checked("temperature", request, kelvin, "K")?;
        }
        if axes.density.nodes.saturating_mul(axes.temperature.nodes) > MAX_NODES {
            let Self { density, temperature } = axes;
            return Err(Error::Usage(format!(
                "a table of {} × {} nodes is beyond the limit of {MAX_NODES} nodes",
                density.nodes, temperature.nodes
            )));
        }
        Ok(axes)
    }

    pub fn nodes(&self) -> usize {
        self.density.nodes * self.temperature.nodes
    }

    /// A node's place in each block of the file, where the density runs fastest.
    pub fn index(&self, density_node: usize, temperature_node: usize) -> usize {
        temperature_node * self.density.nodes + density_node
    }

    /// The density and the temperature of the node at this place.
    pub fn point(&self, index: usize) -> Point {
        Point {
            density: self.density.node(index % self.density.nodes),
            temperature: self.temperature.node(index / self.density.nodes),
        }
    }

    /// What the reading code must have, by the names that most codes use.
    pub fn settings(&self) -> [(&'static str, f64); 6] {
        let Self { density, temperature } = self;
        [
            ("imax", density.nodes as f64),
            ("dlo", density.log_low),
            ("dhi", density.log_high),
            ("jmax", temperature.nodes as f64),
            ("tlo", temperature.log_low),
            ("thi", temperature.log_high),
        ]
    }
}

/// A place in the plane of the two axes.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub density: f64,
    pub temperature: f64,
}
