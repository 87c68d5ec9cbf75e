//! A coefficient set as the physics uses it: bounded polynomials in x and y.

use once_cell::race::OnceBox;

use super::coefficients::Coefficients;
use super::inverse::{Density, Inverse};
use super::least_squares::{self, Sample, nodes, samples};
use super::polynomial::{COMPLEMENT, Polynomial, VARIABLE};
use crate::{Precision, Statistics};

/// The pressure is x g^(5/2) (1 + g)^(3/2) Q(x, y), with y = g/(1 + g). All else here is derived from Q.
///
/// Fermions have x = f/(1 + f) and g = b t √(1 + f); bosons have x = 1/(1 + h) and g = b t. The paper has b = 1.
#[derive(Clone, Debug)]
pub struct Form {
    pub statistics: Statistics,
    pub a: f64,
    pub b: f64,
    /// Q.
    pub pressure: Polynomial,
    /// R, in rho = b x (g(1 + g))^(3/2) R. Fermions have the further factor √((1 + f)/(1 + f/a)).
    pub density: Polynomial,
    pub dilute_pressure: DilutePressure,
    /// Q at x = 0, where the gas is classical. It is a polynomial in y alone.
    pub classical_pressure: Polynomial,
    pub boson_slope: BosonSlope,
    /// See `Method::integrates_near_condensation`. It is set for bosons, but for the published sets, which stay as printed.
    pub integrates_near_condensation: bool,
    /// The polynomial of `matter/hot_pairs.rs`, transposed. Only our own sets for fermions have one.
    pub hot_pairs: Option<Polynomial>,
    /// The fitted inverses for f32 and for f64, each made when it is first used.
    inverses: [OnceBox<Inverse>; 2],
}

/// A fermion set's Q at psi ≤ 0, as a polynomial in x + `shift` and y. x is small there, so f32 needs few of its powers.
#[derive(Clone, Debug)]
pub struct DilutePressure {
    pub polynomial: Polynomial,
    pub shift: f64,
}

impl DilutePressure {
    fn new(pressure: &Polynomial, a: f64) -> Self {
        // Eq. 15 has f = 0.4392 a at psi = 0.
        let reach = 0.44 * a / (1.0 + 0.44 * a);
        let [rows, columns] = pressure.shape();
        let sample = |x: f64, y: f64| {
            let value = pressure.at(x * reach, y);
            Sample { x, y, value, weight: 1.0 / value }
        };
        // With fewer than four rows, the curvature would be too rough.
        let shapes: Vec<_> = (rows.min(4)..=rows).map(|rows| [rows, columns]).collect();
        let (fit, _) =
            least_squares::fit(&samples(nodes(rows + 2, 0.0), nodes(columns + 2, 0.0), sample), &shapes, 3e-8);
        Self { polynomial: fit.widened(reach), shift: 0.5 - 0.5 * reach }
    }
}

/// ∂(xR)/∂x = corner + (1 − y) edge(y) + (1 − x) inner(x, y).
///
/// A hot boson gas at psi = 0 has a slope of zero, and its heat capacity hangs on how that zero is approached. Split
/// like this, the slope keeps its relative accuracy there.
#[derive(Clone, Debug)]
pub struct BosonSlope {
    pub corner: f64,
    pub edge: Polynomial,
    pub inner: Polynomial,
}

impl Form {
    /// The fitted inverse of this set, which must be for fermions. `cv_error` measures the set, and is called only
    /// until the inverse is known.
    pub fn inverse(&self, precision: Precision, cv_error: impl FnOnce() -> f64) -> &Inverse {
        let density = Density { polynomial: &self.density, a: self.a, b: self.b };
        self.inverses[precision as usize].get_or_init(|| Box::new(Inverse::new(density, precision, cv_error())))
    }

    pub fn new(set: &Coefficients) -> Self {
        let [m_max, n_max] = set.order;
        let row = |m: usize| if set.statistics == Statistics::Fermi { m } else { m_max - m };
        let pressure = Polynomial::bounded(set.order, |m, n| set.values[row(m) * (n_max + 1) + n]);
        let by_x = pressure.times(VARIABLE).derivative();
        let density = match set.statistics {
            // (1 − x) ∂(xQ)/∂x + (x/2) [(5/2 + 3y/2) Q + y(1 − y) ∂Q/∂y]
            Statistics::Fermi => {
                let in_y = pressure.transposed();
                let by_g = in_y.times([3.25, 1.5]).plus(1.0, &in_y.derivative().times(VARIABLE).times(COMPLEMENT));
                by_x.times(COMPLEMENT).plus(0.5, &by_g.transposed().times(VARIABLE)).truncated([m_max + 2, n_max + 2])
            }
            // (√a x + 1 − x)² ∂(xQ)/∂x / (1 − x). The division is exact because p₁ₙ = (M + 1) p₀ₙ.
            Statistics::Bose => {
                let gamma = [0.5 * (set.a.sqrt() + 1.0), set.a.sqrt() - 1.0];
                by_x.divided().0.times(gamma).times(gamma)
            }
        };
        let (inner, top) = density.times(VARIABLE).derivative().divided();
        let (edge, corner) = top.transposed().divided();
        let corner = corner.at(1.0, 1.0);
        // A set that was constrained to the exact limit leaves only rounding here.
        let corner = if corner.abs() < 1e-8 { 0.0 } else { corner };
        let edge = edge.transposed().truncated([1, n_max]);
        Self {
            statistics: set.statistics,
            a: set.a,
            b: set.b,
            dilute_pressure: DilutePressure::new(&pressure, set.a),
            classical_pressure: pressure.centred_at(0.0).truncated([1, pressure.columns()]),
            integrates_near_condensation: set.statistics == Statistics::Bose,
            hot_pairs: None,
            inverses: Default::default(),
            boson_slope: BosonSlope { corner, edge, inner },
            pressure,
            density,
        }
    }
}
