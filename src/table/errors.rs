//! How far the interpolation in a table is from the integrals.

use super::axis::{Axes, Point};
use super::electrons::Electrons;

/// The quantities that are checked, in the order of `interpolation::interpolate`.
pub const QUANTITIES: [&str; 4] = ["pressure", "energy", "entropy", "cv"];
/// Above this eta matter counts as cold and dense. The 16 digits of its free energy then limit cv to a millionth or worse.
pub const COLD_ETA: f64 = 1e4;
/// The fewest points that are checked. A larger table has one for each node.
const LEAST_POINTS: usize = 5000;
/// The real root of x³ = x + 1. Multiples of its inverse and of its inverse square fill a square evenly (Roberts 2018).
const PLASTIC_NUMBER: f64 = 1.324_717_957_244_746;

pub fn point_count(axes: &Axes) -> usize {
    axes.nodes().max(LEAST_POINTS)
}

/// The point of this index, among points that are spread evenly over the table and over the places between its nodes.
pub fn point(axes: &Axes, index: usize) -> Point {
    let place = |step: f64, nodes: usize| (0.5 + index as f64 * step).fract() * (nodes - 1) as f64;
    Point {
        density: axes.density.at(place(PLASTIC_NUMBER.recip(), axes.density.nodes)),
        temperature: axes.temperature.at(place(PLASTIC_NUMBER.powi(-2), axes.temperature.nodes)),
    }
}

/// The relative errors at one point.
pub struct Sample {
    point: Point,
    is_cold: bool,
    errors: [f64; 4],
}

impl Sample {
    pub fn of(point: Point, interpolated: [f64; 4], gas: &Electrons) -> Self {
        let exact = [gas.pressure, gas.energy, gas.entropy, gas.cv];
        let errors = std::array::from_fn(|quantity| (interpolated[quantity] / exact[quantity] - 1.0).abs());
        Self { point, is_cold: gas.eta > COLD_ETA, errors }
    }
}

/// The relative error of one quantity.
#[derive(Clone, Copy, Debug)]
pub struct ErrorSummary {
    /// The median.
    pub typical: f64,
    pub worst: f64,
    pub worst_point: Point,
}

/// The errors of the `QUANTITIES` in a part of the table, or none if it has no such part.
pub type Summaries = Option<[ErrorSummary; 4]>;

/// The errors of a table.
pub struct Errors {
    pub points: usize,
    /// Where eta is below `COLD_ETA`, and where it is above.
    pub ordinary: Summaries,
    pub cold: Summaries,
}

impl Errors {
    pub fn of(samples: Vec<Sample>) -> Self {
        let points = samples.len();
        let (cold, ordinary) = samples.into_iter().partition(|sample| sample.is_cold);
        Self { points, ordinary: summaries(ordinary), cold: summaries(cold) }
    }
}

fn summaries(mut samples: Vec<Sample>) -> Summaries {
    let last = samples.len().checked_sub(1)?;
    Some(std::array::from_fn(|quantity| {
        samples.sort_unstable_by(|first, second| first.errors[quantity].total_cmp(&second.errors[quantity]));
        ErrorSummary {
            typical: samples[last / 2].errors[quantity],
            worst: samples[last].errors[quantity],
            worst_point: samples[last].point,
        }
    }))
}
