//! Makes the free energy of cold, dense matter smooth along the temperature.
//!
//! There the free energy changes with T only in its last digits, and a reader gets the entropy and cv from the differences
//! between neighbouring nodes. The rounding of the integrals would spoil those. So along each density, the free energy is
//! replaced by the integral of the entropy, down from the warmest node that is still degenerate. The same goes for its
//! two derivatives by the density.

use super::axis::Axes;
use super::node::Node;

/// Above this eta the integration is more accurate than the integrals' rounding.
const DEGENERATE_ETA: f64 = 60.0;

pub fn smooth(axes: &Axes, nodes: &mut [Node]) {
    for column in 0..axes.density.nodes {
        let is_degenerate = |row: &usize| nodes[axes.index(column, *row)].eta.value > DEGENERATE_ETA;
        let Some(warmest) = (0..axes.temperature.nodes).take_while(is_degenerate).last() else { continue };
        for order in 0..3 {
            let start = nodes[axes.index(column, warmest)].free_energy[order][0];
            // The sum is kept apart from the start, so that each node is rounded once.
            let mut change = 0.0;
            for row in (0..warmest).rev() {
                let end = |row: usize| (axes.temperature.node(row), nodes[axes.index(column, row)].free_energy[order]);
                change -= rise_between(end(row), end(row + 1));
                nodes[axes.index(column, row)].free_energy[order][0] = start + change;
            }
        }
    }
}

/// How much a quantity f rises from one temperature to the next. Each comes with f and its two derivatives by T.
///
/// In a degenerate gas f is a series in z = T². So this is the trapezoid rule in z, with Hermite's correction at the
/// ends. It is exact up to T⁸.
fn rise_between(cold: (f64, [f64; 3]), warm: (f64, [f64; 3])) -> f64 {
    let by_z = |(t, [_, by_t, _]): (f64, [f64; 3])| by_t / (2.0 * t);
    let by_z_z = |(t, [_, by_t, by_t_t]): (f64, [f64; 3])| (by_t_t - by_t / t) / (4.0 * t * t);
    let width = (warm.0 - cold.0) * (warm.0 + cold.0);
    width * (by_z(cold) + by_z(warm)) / 2.0 + width * width * (by_z_z(cold) - by_z_z(warm)) / 12.0
}
