//! The points that a set is fitted on, and its errors there.

use std::f64::consts::PI;

use fermibose_core::backend::exact::Exact;
use fermibose_core::backend::reference::Reference;
use fermibose_core::cells::Species;
use fermibose_core::common::names::named_enum;
use fermibose_core::fit::{Coefficients, Form};
use fermibose_core::physics::gas::method::Method;
use fermibose_core::physics::gas::totals::Gas;
use fermibose_core::{Field, Statistics};

use super::minimisers::deviations;

named_enum! {
    /// A choice of points.
    pub enum Grid as "grid" {
        /// Chebyshev nodes in x and y, edges included: the whole plane.
        Domain = "domain",
        /// The paper's boson grid, or our stand-in for its fermion grid.
        Paper = "paper",
    }
}

/// The fields that can be fitted.
pub const QUANTITIES: [Field; 8] =
    [Field::P, Field::U, Field::Rho, Field::S, Field::DrhoDmu, Field::DrhoDt, Field::DsDt, Field::Cv];

/// Eq. 15.
fn fermion_point(set: &Coefficients, f: f64, g: f64) -> (f64, f64) {
    let r = (1.0 + f / set.a).sqrt();
    (2.0 * r + (f / set.a / ((r + 1.0) * (r + 1.0))).ln(), g / (set.b * (1.0 + f).sqrt()))
}

/// (psi, t) of each point. They depend on the set's a, b and order.
fn points(set: &Coefficients, grid: Grid) -> Vec<(f64, f64)> {
    let product = |first: Vec<f64>, second: Vec<f64>| {
        first.into_iter().flat_map(move |a| second.clone().into_iter().map(move |b| (a, b)))
    };
    // x/(1 − x) at Chebyshev's extrema. The ends are far enough out to be the limits.
    let ratios = |order: usize| -> Vec<f64> {
        let last = 4 * order + 8;
        (0..=last).map(|k| (0.5 * PI * k as f64 / last as f64).tan().powi(2).clamp(1e-10, 1e10)).collect()
    };
    let decades = |range: std::ops::RangeInclusive<i32>| range.map(|step| f64::from(step).exp()).collect();
    match (set.statistics, grid) {
        (Statistics::Fermi, Grid::Paper) => {
            product(decades(-4..=4), decades(-4..=4)).map(|(f, g)| fermion_point(set, f, g)).collect()
        }
        (Statistics::Fermi, Grid::Domain) => {
            product(ratios(set.order[0]), ratios(set.order[1])).map(|(f, g)| fermion_point(set, f, g)).collect()
        }
        // Bosons, as in §4.3.
        (_, Grid::Paper) => product(vec![0.05, 0.1, 0.5, 1.0, 5.0, 10.0, 100.0], (0..7).map(f64::from).collect())
            .map(|(t, step)| (-step / (3.0 * t), t))
            .collect(),
        (_, Grid::Domain) => {
            // Eq. 26, with q = h/√a.
            let psi = |q: f64| if q < 1e-6 { -0.5 * q * q } else { q / (1.0 + q) - q.ln_1p() };
            product(ratios(set.order[0]), ratios(set.order[1]))
                .map(|(h, g)| (psi(h / set.a.sqrt()), g / set.b))
                .collect()
        }
    }
}

fn gas_at(method: &impl Method<f64>, (psi, t): (f64, f64)) -> Gas<f64> {
    Gas::of_one_species(&method.state_at(psi, t, true))
}

/// A field, up to factors that the point fixes.
fn quantity(gas: &Gas<f64>, field: Field) -> f64 {
    match field {
        Field::P => gas.p,
        Field::U => gas.u,
        Field::S => gas.s,
        Field::DrhoDmu => 1.0 / gas.dpsi_drho,
        Field::DrhoDt => gas.drho_dt,
        Field::DsDt => gas.ds_dt,
        Field::Cv => gas.cv,
        _ => gas.net,
    }
}

/// Points, with the integrals there.
pub struct Samples {
    species: Species,
    exact: Vec<((f64, f64), Gas<f64>)>,
}

impl Samples {
    pub fn new(set: &Coefficients, grid: Grid) -> Self {
        let species = Species { statistics: set.statistics, mass: 1.0, pairs: false };
        let method = Exact { form: &Form::new(set), species };
        Self { species, exact: points(set, grid).into_iter().map(|point| (point, gas_at(&method, point))).collect() }
    }

    /// The relative error of each field, point by point. It counts as 0 where the field is infinite.
    pub fn errors(&self, set: &Coefficients, fields: &[Field]) -> Vec<f64> {
        let method = Reference { form: &Form::new(set), species: self.species };
        let at_point = |&(point, exact): &((f64, f64), Gas<f64>)| {
            let gas = gas_at(&method, point);
            let scale = (gas.exponent - exact.exponent).exp2();
            let error = move |&field: &Field| match quantity(&exact, field) {
                truth if truth.is_finite() => quantity(&gas, field) * scale / truth - 1.0,
                _ => 0.0,
            };
            fields.iter().map(error)
        };
        self.exact.iter().flat_map(at_point).collect()
    }

    /// The paper's MM and RMS deviations of one field (eq. 17).
    pub fn deviations(&self, set: &Coefficients, field: Field) -> [f64; 2] {
        deviations(&self.errors(set, &[field]))
    }
}
