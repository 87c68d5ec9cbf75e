//! Fits the polynomial Q of `matter/hot_pairs.rs` to the integrals. Every quantity is linear in its coefficients.

use std::f64::consts::PI;

use fermibose_core::backend::exact::Exact;
use fermibose_core::cells::Species;
use fermibose_core::fit::{Form, Polynomial};
use fermibose_core::physics::gas::at_density::{Solution, Solutions};
use fermibose_core::physics::gas::pairs::Wants;
use fermibose_core::physics::matter::detail::Detail;
use fermibose_core::physics::matter::hot_pairs::{HOT_DENSITY, HOT_T, hot_pairs_at};
use fermibose_core::physics::matter::ingredients::net_electrons_at;
use fermibose_core::{Error, Result, Statistics};
use nalgebra::{DMatrix, DVector};

use super::minimisers::least;

/// The quantities whose relative errors count. Their weights are those that the errors of the set `precise` have.
const WEIGHTS: [(&str, f64); 7] =
    [("p", 1.0), ("u", 1.0), ("s", 1.0), ("mu", 0.7), ("dmu_drho", 0.25), ("dmu_dt", 0.06), ("cv", 0.07)];
/// The shaders take up to 25 powers of x, and the header's sums need four.
const ORDERS: std::ops::RangeInclusive<usize> = 3..=24;
const ROUNDS: usize = 200;
/// The penalty of a first fit, which only shows what error can be had.
const LEAST_PENALTY: f64 = 1e-11;

type Quantities = [f64; WEIGHTS.len()];

/// A net density and a t, with the integrals there.
struct Sample {
    density: f64,
    t: f64,
    exact: Quantities,
}

/// Samples at Chebyshev's extrema: in a massless gas's x, and in 1/t². `form` serves only to start the search for psi.
fn samples(form: &Form, counts: [usize; 2]) -> Vec<Sample> {
    let species = Species { statistics: Statistics::Fermi, mass: 1.0, pairs: true };
    let nodes = |count: usize| (0..count).map(move |k| (0.5 * PI * k as f64 / (count - 1) as f64).sin().powi(2));
    // A massless gas has x³ = 1/(1 + (n/(scale t³))²).
    let scale = (4.0_f64 / 243.0).sqrt() * PI.powi(3);
    let least_x = (1.0 + (HOT_DENSITY / scale).powi(2)).cbrt().recip();
    let sample = |across: f64, down: f64| {
        let x = (least_x + across * (1.0 - least_x)).min(1.0 - 1e-8);
        let t = HOT_T / down.max(1e-8).sqrt();
        let density = scale * t.powi(3) * (x.powi(-3) - 1.0).sqrt();

        let point = net_electrons_at(species, density, t);
        let wants = Wants { second: true, net: true, drho_dt: true, dpsi_drho: true };
        let mut solutions = Solutions::empty();
        solutions.solve_at_density(&Exact { form, species }, &[point], wants);
        let solution @ Solution { gas, .. } = solutions.bundle(0);
        let Detail { mu, per_electron, .. } = Detail::of(species, point.rho, solution);
        let [p, u, s, cv] = [gas.p, gas.u, gas.s, gas.cv].map(|value| value * gas.exponent.exp2());
        Sample { density, t, exact: [p, u, s, mu, gas.dpsi_drho / gas.exponent.exp2(), per_electron.entropy, cv] }
    };
    nodes(counts[0]).flat_map(|across| nodes(counts[1]).map(move |down| sample(across, down))).collect()
}

/// `fit` is Q, transposed.
fn relative_errors(fit: &Polynomial, sample: &Sample) -> Quantities {
    let gas = hot_pairs_at(fit, sample.density, sample.t);
    let fitted = [gas.p, gas.u, gas.s, gas.mu, gas.dpsi_drho, gas.ds_drho, gas.cv];
    std::array::from_fn(|index| fitted[index] / sample.exact[index] - 1.0)
}

/// The rows of the Q that has the least worst error, with these degrees in x and in y.
pub fn fit(form: &Form, order: [usize; 2]) -> Result<Vec<Vec<f64>>> {
    let unfixed = || Error::Usage(format!("hot pairs need M and N from {} to {}", ORDERS.start(), ORDERS.end()));
    if !order.iter().all(|degree| ORDERS.contains(degree)) {
        return Err(unfixed());
    }
    let [rows, columns] = order.map(|degree| degree + 1);
    let samples = samples(form, [3 * rows, 3 * columns]);
    // The unknowns are the largest sizes of the terms. Those have powers of x − ½ and y − ½.
    let rows_of = |sizes: &DVector<f64>| -> Vec<Vec<f64>> {
        let term = |m: usize, n: usize| sizes[m * columns + n] * 2.0_f64.powi((m + n) as i32);
        (0..rows).map(|m| (0..columns).map(|n| term(m, n)).collect()).collect()
    };
    let errors = |sizes: &DVector<f64>| {
        let fit = Polynomial::of_rows(&rows_of(sizes)).transposed();
        let errors = samples.iter().flat_map(|sample| relative_errors(&fit, sample));
        DVector::from_vec(errors.zip(WEIGHTS.iter().cycle()).map(|(error, (_, weight))| error * weight).collect())
    };
    let terms = rows * columns;
    let of_none = errors(&DVector::zeros(terms));
    let of_one = |term: usize| errors(&DVector::from_fn(terms, |index, _| f64::from(index == term))) - &of_none;
    let slopes = DMatrix::from_columns(&(0..terms).map(of_one).collect::<Vec<_>>());

    // The samples fill only a triangle of x and y. That leaves room for large terms that cancel, and would cost f32 its
    // second derivatives. So each term counts as an error too: a penalty times its size and the square of its degree.
    let solve = |penalty: f64, rounds: usize| {
        let first = of_none.len();
        let mut slopes = slopes.clone().insert_rows(first, terms, 0.0);
        for term in 0..terms {
            slopes[(first + term, term)] = penalty * (term / columns + term % columns).pow(2) as f64;
        }
        least(slopes, &of_none.clone().insert_rows(first, terms, 0.0), rounds).ok_or_else(unfixed)
    };
    let least_error = errors(&solve(LEAST_PENALTY, 0)?).amax();
    Ok(rows_of(&solve(least_error, ROUNDS)?))
}

/// The worst relative error of each quantity, on a finer grid than any fit's.
pub fn worst_errors(form: &Form, fit: &Polynomial) -> Vec<(&'static str, f64)> {
    let fit = &fit.transposed();
    let errors: Vec<_> = samples(form, [200, 90]).iter().map(|sample| relative_errors(fit, sample)).collect();
    let worst = |index: usize| errors.iter().map(|errors| errors[index].abs()).max_by(f64::total_cmp).unwrap_or(0.0);
    WEIGHTS.iter().enumerate().map(|(index, (name, _))| (*name, worst(index))).collect()
}
