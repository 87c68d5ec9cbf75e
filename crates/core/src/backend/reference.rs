//! The `reference` backend: a fit in scalar f64, with the standard library's functions and solvers run to convergence.

use std::f64::consts::LN_2;

use super::converged_density;
use crate::Statistics;
use crate::cells::Species;
use crate::fit::{Form, Polynomial};
use crate::physics::gas::method::Method;
use crate::physics::gas::scalar_share::scalar_share;
use crate::physics::gas::state::{AtDensity, AtPsi, State};
use crate::physics::gas::{boson, fermion};
use crate::physics::numerics::block::Block;
use crate::physics::numerics::real::Real;
use crate::physics::numerics::scaled::Scaled;

/// The method of the `reference` backend: the fit, with every solver run to convergence.
pub struct Reference<'a> {
    pub form: &'a Form,
    pub species: Species,
}

/// Newton's method on a convex function, from a start where it falls monotonically to the root.
fn converge(mut x: f64, step: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..200 {
        let change = step(x);
        x += change;
        if change.abs() <= 1e-9 * x.abs() {
            return x + step(x);
        }
    }
    x
}

/// exp(−w), for w ≥ 0 of any size.
fn decay(w: f64) -> Scaled<f64> {
    let exponent = -(w / LN_2).round();
    let reduced = -w - exponent * f64::TUNING.ln2_high - exponent * f64::TUNING.ln2_low;
    Scaled { mantissa: reduced.exp(), exponent }
}

/// The degeneracy of fermions at this psi. It solves the paper's eq. 15 in the form psi/2 = coth w − w.
fn fermion_degeneracy(psi: f64, a: f64) -> fermion::Degeneracy<f64> {
    let half = 0.5 * psi.max(f64::TUNING.psi_floor);
    let start = if half > 0.0 { 1.0 / (half + 1.0) } else { 1.0 - half };
    let w = converge(start, |w| (1.0 / w.tanh() - w - half) * w.tanh().powi(2));
    let e = decay(2.0 * w);
    let f = Scaled { mantissa: 4.0 * a * e.mantissa / (-2.0 * w).exp_m1().powi(2), ..e };
    fermion::Degeneracy { psi, f, r: 1.0 / w.tanh(), over_r: w.tanh(), l: -2.0 * w }
}

/// The degeneracy of bosons at this psi. It solves the paper's eq. 26 in the form −psi = w − 1 + exp(−w).
fn boson_degeneracy(psi: f64, a: f64) -> boson::Degeneracy<f64> {
    let depth = -psi.max(f64::TUNING.psi_floor);
    let curve = |w: f64| match w {
        ..0.5 => 0.5 * w * w * (3..22).rev().fold(1.0, |sum, n| 1.0 - sum * w / f64::from(n)),
        _ => w + (-w).exp_m1(),
    };
    let w =
        if depth > 0.0 { converge(depth + (2.0 * depth).sqrt(), |w| (curve(w) - depth) / (-w).exp_m1()) } else { 0.0 };
    boson::Degeneracy::of_ratio(psi, decay(w), -(-w).exp_m1(), a)
}

impl Method<f64> for Reference<'_> {
    fn species(&self) -> Species {
        self.species
    }

    fn states(&self, points: &[AtPsi<f64>], _second: bool, states: &mut Block<State<f64>>) {
        let form = self.form;
        let mass = self.species.mass;
        states.extend(points.iter().map(|&AtPsi { psi, t }| match self.species.statistics {
            Statistics::Fermi => fermion::state_of::<f64, 2>(form, mass, &fermion_degeneracy(psi, form.a), t),
            Statistics::Bose => boson::state_of::<f64, 2>(form, mass, &boson_degeneracy(psi, form.a), t),
        }));
    }

    fn states_near(&self, points: &[AtDensity<f64>], _second: bool, states: &mut Block<State<f64>>) {
        converged_density::states(self, points, states);
    }

    fn hot_pairs(&self) -> Option<&Polynomial> {
        self.form.hot_pairs.as_ref()
    }

    fn integrates_near_condensation(&self) -> bool {
        self.form.integrates_near_condensation
    }

    fn variable_at(&self, psi: f64) -> Scaled<f64> {
        variable(self.form, psi)
    }

    fn scalar_share(&self, AtPsi { psi, t }: AtPsi<f64>) -> f64 {
        scalar_share(self.species, self.form.a, self.variable_at(psi), t)
    }
}

/// The fit's own variable at this psi: f for fermions, and h for bosons.
pub fn variable(form: &Form, psi: f64) -> Scaled<f64> {
    match form.statistics {
        Statistics::Fermi => fermion_degeneracy(psi, form.a).f,
        Statistics::Bose => boson_degeneracy(psi, form.a).h(),
    }
}

/// exp(psi) for psi ≤ 0.
pub fn fugacity(psi: f64) -> Scaled<f64> {
    decay(-psi.max(f64::TUNING.psi_floor))
}
