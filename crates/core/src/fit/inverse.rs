//! The inverse of a fermion set's density, as further polynomials. They are fitted when a set is first used from a density.
//!
//! docs/method.md derives the variables. Densities here are reduced: in units of (g₀(1 + g₀))^(3/2).

use std::f64::consts::E;

use super::least_squares::{self, Sample, nodes, samples};
use super::polynomial::Polynomial;
use crate::Precision;

/// g₀/t, and the κ of c³ = 1 + κ σ² for the reduced density σ. The inverse needs the fewest terms about here.
pub const G_SCALE: f64 = 1.25;
pub const KAPPA: f64 = 0.14;
/// The density, over the dilute density at psi = 0, that is in the middle of the range of `Inverse::blocking`.
pub const BLOCKING_SCALE: f64 = 8.0;

/// The shapes to try, as numbers of terms in the degeneracy and in y.
const RATIO_SHAPES: [[usize; 2]; 10] =
    [[10, 7], [11, 7], [12, 7], [13, 7], [13, 8], [15, 8], [15, 9], [17, 10], [19, 11], [22, 13]];
const DILUTE_SHAPES: [[usize; 2]; 5] = [[1, 7], [1, 8], [1, 9], [1, 12], [1, 18]];
const BLOCKING_SHAPES: [[usize; 2]; 9] =
    [[4, 4], [5, 4], [6, 5], [7, 5], [8, 5], [9, 6], [10, 7], [12, 8], [MAX_BLOCKING_ROWS, 12]];
pub const MAX_BLOCKING_ROWS: usize = 15;
const MAX_CORRECTIONS: usize = 3;
/// What one step among pairs leaves of the particles' density, if the set is close to the integrals.
const ERROR_OF_ONE_PAIR_STEP: f64 = 1.6e-7;
/// A set is that close if its error in cv is below this.
const CLOSE_TO_INTEGRALS: f64 = 1e-3;

/// What gives f from the density with no iteration.
#[derive(Clone, Debug)]
pub struct Inverse {
    /// f over its closed-form estimate.
    pub ratio: Polynomial,
    /// The density of a dilute gas at psi = 0, in y.
    pub dilute: Polynomial,
    /// B(s, y). With n the density over that of a dilute gas at psi = 0, n exp(−psi) = 1 + s B at s = n/(n + BLOCKING_SCALE).
    pub blocking: Polynomial,
    /// Newton steps that must follow. There are none unless a set is so rough that the largest shapes cannot follow it.
    pub corrections: usize,
    /// The steps that find the particles' density among pairs.
    pub pair_steps: usize,
    /// See `Method::search_tolerance`.
    pub search_tolerance: f64,
    pub search_tolerance_log2: f64,
}

/// A fermion set's density: see `Form::density`.
#[derive(Clone, Copy)]
pub struct Density<'a> {
    pub polynomial: &'a Polynomial,
    pub a: f64,
    pub b: f64,
}

impl Density<'_> {
    fn reduced(&self, f: f64, g0: f64) -> f64 {
        let root = (1.0 + f).sqrt();
        let x = f / (1.0 + f);
        let g = g0 / G_SCALE * self.b * root;
        let volume = g * (1.0 + g) / (g0 * (1.0 + g0));
        self.b * x * volume * volume.sqrt() * root / (1.0 + f / self.a).sqrt() * self.polynomial.at(x, g / (1.0 + g))
    }

    /// The f of a reduced density, and ∂ln density/∂ln f there, by the secant method on the logarithms.
    fn solve(&self, density: f64, g0: f64, mut f: f64) -> (f64, f64) {
        let mut residual = (density / self.reduced(f, g0)).ln();
        let mut slope = 1.0;
        for _ in 0..30 {
            if residual.abs() < 1e-12 {
                break;
            }
            let step = residual / slope;
            f *= step.exp();
            let next = (density / self.reduced(f, g0)).ln();
            slope = ((residual - next) / step).clamp(0.3, 3.0);
            residual = next;
        }
        (f, slope)
    }

    /// The reduced density of a dilute gas over exp(psi), where eq. 15 gives f = 4a exp(psi − 2).
    fn dilute(&self, g0: f64) -> f64 {
        const SMALL: f64 = 1e-20;
        self.reduced(SMALL, g0) / SMALL * 4.0 * self.a / (E * E)
    }

    fn dilute_sample(&self, y: f64) -> Sample {
        let value = self.dilute(y / (1.0 - y));
        Sample { x: 0.5, y, value, weight: 1.0 / value }
    }

    /// Weighted so that an error is the relative error of the density.
    fn ratio_sample(&self, x: f64, y: f64) -> Sample {
        let u = (1.0 - x) * (1.0 + x);
        let g0 = u * y / (1.0 - y);
        let c = 1.0 / (u * (1.0 - y) * (1.0 + g0));
        let density = ((c * c * c - 1.0) / KAPPA).sqrt();
        let estimate = x / (u * u);
        let (f, slope) = self.solve(density, g0, estimate);
        Sample { x, y, value: f / estimate, weight: slope * estimate / f }
    }

    /// Weighted so that an error is the relative error of the particles' density in a pair gas. Antiparticles are rare
    /// when it is cold or dense, so little counts there.
    fn blocking_sample(&self, s: f64, y: f64) -> Sample {
        let g0 = y / (1.0 - y);
        let n = BLOCKING_SCALE * s / (1.0 - s);
        let (f, _) = self.solve(n * self.dilute(g0), g0, n * self.a);
        // Eq. 15.
        let r = (1.0 + f / self.a).sqrt();
        let over_fugacity = (-2.0 * r).exp() * (r + 1.0) * (r + 1.0) * self.a / f;
        let neutral = (-G_SCALE / g0).exp();
        let weight = neutral * neutral / (n.max(neutral) * (n + BLOCKING_SCALE));
        Sample { x: s, y, value: (n * over_fugacity - 1.0) / s, weight: weight + 1e-8 }
    }
}

impl Inverse {
    /// A linear move removes the error that this leaves from the first derivatives of the pressure, but for its square.
    /// Second derivatives keep a part of it. So in f64 it must be small beside `cv_error`, the set's own, and
    /// its square beside 1e-11.
    pub fn new(density: Density, precision: Precision, cv_error: f64) -> Self {
        let tolerance = precision.choose(1e-5, (0.3 * cv_error).clamp(2e-8, 1e-6));
        let dilutes: Vec<_> = nodes(60, 1e-9).map(|y| density.dilute_sample(y)).collect();
        let (dilute, dilute_error) = least_squares::fit(&dilutes, &DILUTE_SHAPES, 0.1 * tolerance);
        let ratios = samples(nodes(33, 1e-4), nodes(19, 1e-6), |x, y| density.ratio_sample(x, y));
        let (ratio, ratio_error) = least_squares::fit(&ratios, &RATIO_SHAPES, tolerance);
        let blockings = samples(nodes(28, 1e-5), nodes(18, 1e-6), |s, y| density.blocking_sample(s, y));
        let (blocking, blocking_error) = least_squares::fit(&blockings, &BLOCKING_SHAPES, 0.6 * tolerance);

        let mut error = ratio_error.max(blocking_error).max(dilute_error);
        let mut corrections = 0;
        while corrections < MAX_CORRECTIONS && (error > tolerance || error.is_nan()) {
            error = 10.0 * error * error;
            corrections += 1;
        }
        let one_step_will_do = ERROR_OF_ONE_PAIR_STEP < 0.25 * tolerance && cv_error < CLOSE_TO_INTEGRALS;
        let pair_steps = if one_step_will_do { 1 } else { 2 };
        // A search's last step leaves up to seven times its length in cp, which must be small beside `cv_error` too.
        let longest_in_f64 = (0.2 * tolerance).min(0.03 * cv_error).max(2e-9);
        let search_tolerance = precision.choose(0.3 * tolerance, longest_in_f64);
        Self {
            ratio,
            dilute,
            blocking,
            corrections,
            pair_steps,
            search_tolerance,
            search_tolerance_log2: search_tolerance.log2(),
        }
    }
}
