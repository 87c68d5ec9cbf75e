//! What a reading code gets from a table: the free energy as a quintic Hermite polynomial in the density and in the
//! temperature, and all else as its derivatives.

use super::axis::{Axes, Axis, Point};
use super::node::Node;

/// Hermite's polynomials on (0, 1), from the lowest power up. At 0, the first has the value 1, the second the slope 1, and
/// the third the curvature 1. All their other values, slopes and curvatures are 0 at both ends.
const HERMITE: [[f64; 6]; 3] =
    [[1.0, 0.0, 0.0, -10.0, 15.0, -6.0], [0.0, 1.0, 0.0, -6.0, 8.0, -3.0], [0.0, 0.0, 0.5, -1.5, 1.5, -0.5]];

/// A derivative of a polynomial at z.
fn derivative(polynomial: &[f64; 6], order: usize, z: f64) -> f64 {
    let factor = |power: usize| (power - order + 1..=power).product::<usize>() as f64;
    (order..6).rev().fold(0.0, |sum, power| sum * z + factor(power) * polynomial[power])
}

/// The interval of an axis that a value lies in.
struct Interval {
    first_node: usize,
    width: f64,
    /// From 0 at its first node to 1 at its second.
    place: f64,
}

impl Interval {
    fn of(axis: &Axis, value: f64) -> Self {
        let first_node = axis.interval_of(value);
        let width = axis.node(first_node + 1) - axis.node(first_node);
        Self { first_node, width, place: (value - axis.node(first_node)) / width }
    }

    /// A derivative of this order at the value. `entries` gives the value, the slope and the curvature at a node.
    fn interpolate(&self, order: usize, entries: impl Fn(usize) -> [f64; 3]) -> f64 {
        // The polynomials of the second node are the mirror images of the first's.
        let ends = [(self.first_node, self.place, self.width), (self.first_node + 1, 1.0 - self.place, -self.width)];
        let mut sum = 0.0;
        for (node, place, width) in ends {
            for (kind, entry) in entries(node).into_iter().enumerate() {
                sum += entry * (derivative(&HERMITE[kind], order, place) * width.powi(kind as i32 - order as i32));
            }
        }
        sum
    }
}

/// The pressure, the energy, the entropy and cv.
pub fn interpolate(axes: &Axes, nodes: &[Node], Point { density, temperature }: Point) -> [f64; 4] {
    let along_d = Interval::of(&axes.density, density);
    let along_t = Interval::of(&axes.temperature, temperature);
    let free_energy = |d_order: usize, t_order: usize| {
        along_d.interpolate(d_order, |column| {
            [0, 1, 2].map(|kind| along_t.interpolate(t_order, |row| nodes[axes.index(column, row)].free_energy[kind]))
        })
    };
    let pressure = density * density * free_energy(1, 0);
    let entropy = -free_energy(0, 1);
    let energy = free_energy(0, 0) + temperature * entropy;
    let cv = -temperature * free_energy(0, 2);
    [pressure, energy, entropy, cv]
}
