//! Fits a polynomial on the unit square, of the lowest degrees that are good enough.

use std::f64::consts::PI;

use super::polynomial::Polynomial;

/// One value to fit. The error there counts `weight` times.
pub struct Sample {
    pub x: f64,
    pub y: f64,
    pub value: f64,
    pub weight: f64,
}

/// Chebyshev's extrema on [0, 1]. The two ends are moved inwards by `margin`.
pub fn nodes(count: usize, margin: f64) -> impl Iterator<Item = f64> + Clone {
    (0..count)
        .map(move |index| (0.5 * PI * index as f64 / (count - 1) as f64).sin().powi(2).clamp(margin, 1.0 - margin))
}

/// A sample at each pair of nodes.
pub fn samples(
    across: impl Iterator<Item = f64>,
    down: impl Iterator<Item = f64> + Clone,
    sample: impl Fn(f64, f64) -> Sample,
) -> Vec<Sample> {
    across.flat_map(|x| down.clone().map(move |y| (x, y))).map(|(x, y)| sample(x, y)).collect()
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    // Several partial sums, so that it vectorises.
    let (first, first_rest) = first.as_chunks::<8>();
    let (second, second_rest) = second.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (a, b) in first.iter().zip(second) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + first_rest.iter().zip(second_rest).map(|(a, b)| a * b).sum::<f64>()
}

fn subtract(from: &mut [f64], factor: f64, other: &[f64]) {
    for (value, other) in from.iter_mut().zip(other) {
        *value -= factor * other;
    }
}

/// Chebyshev's polynomial of this degree on [0, 1].
fn chebyshev(degree: usize, x: f64) -> f64 {
    let centred = 2.0 * x - 1.0;
    (0..degree).fold((centred, 1.0), |(lower, value), _| (value, 2.0 * centred * value - lower)).1
}

/// A least-squares problem that grows a term at a time, by Gram and Schmidt's orthogonalisation.
struct IncrementalFit<'a> {
    samples: &'a [Sample],
    /// The degrees in x and y of each term.
    terms: Vec<[usize; 2]>,
    orthonormal: Vec<Vec<f64>>,
    /// Each term, and the values, in the orthonormal basis.
    triangle: Vec<Vec<f64>>,
    projections: Vec<f64>,
    residuals: Vec<f64>,
}

impl IncrementalFit<'_> {
    fn add(&mut self, [m, n]: [usize; 2]) {
        let mut column: Vec<f64> =
            self.samples.iter().map(|sample| sample.weight * chebyshev(m, sample.x) * chebyshev(n, sample.y)).collect();
        let mut parts = Vec::new();
        for earlier in &self.orthonormal {
            let part = dot(&column, earlier);
            subtract(&mut column, part, earlier);
            parts.push(part);
        }
        let length = dot(&column, &column).sqrt();
        parts.push(length);
        column.iter_mut().for_each(|value| *value /= length);
        let projection = dot(&self.residuals, &column);
        subtract(&mut self.residuals, projection, &column);
        self.terms.push([m, n]);
        self.orthonormal.push(column);
        self.triangle.push(parts);
        self.projections.push(projection);
    }

    /// NaN if any residual is.
    fn worst_error(&self) -> f64 {
        self.residuals.iter().map(|residual| residual.abs()).max_by(f64::total_cmp).unwrap_or(0.0)
    }

    fn polynomial(&self, shape: [usize; 2]) -> Polynomial {
        let mut rest = self.projections.clone();
        let mut coefficients = vec![vec![0.0; shape[1]]; shape[0]];
        for (index, &[m, n]) in self.terms.iter().enumerate().rev() {
            coefficients[m][n] = rest[index] / self.triangle[index][index];
            subtract(&mut rest, coefficients[m][n], &self.triangle[index]);
        }
        Polynomial::of_chebyshev(&coefficients)
    }
}

/// The polynomial of the first of `shapes` whose worst weighted error is within `tolerance`, or else of the last; and that
/// error. A shape counts the terms in x and in y, and has no fewer than the one before it.
pub fn fit(samples: &[Sample], shapes: &[[usize; 2]], tolerance: f64) -> (Polynomial, f64) {
    let residuals = samples.iter().map(|sample| sample.weight * sample.value).collect();
    let mut problem = IncrementalFit {
        samples,
        terms: Vec::new(),
        orthonormal: Vec::new(),
        triangle: Vec::new(),
        projections: Vec::new(),
        residuals,
    };
    let mut reached = [0, 0];
    for &shape in shapes {
        for m in 0..shape[0] {
            let first_new = if m < reached[0] { reached[1] } else { 0 };
            (first_new..shape[1]).for_each(|n| problem.add([m, n]));
        }
        reached = shape;
        if problem.worst_error() <= tolerance {
            break;
        }
    }
    (problem.polynomial(reached), problem.worst_error())
}
