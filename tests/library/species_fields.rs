//! The scalar density, and the derivatives at a fixed density.

use fermibose::Field::*;
use fermibose::Statistics::{Bose, Fermi};
use fermibose::{Field, Fit, Particle, Problem, Statistics, Units};
use proptest::prelude::*;

use crate::properties::{decades, for_batch};
use crate::{CPU, EXACT, assert_close, by_depth, modes_for, run};

/// A gas with two internal states in MeV and fm, whose third input is its mass.
pub fn nuclear_gas(statistics: Statistics, given: Field) -> Problem {
    Problem::gas(Particle::new(1.0, 2.0, statistics).unwrap(), Units::Nuclear, given).mass_per_cell(true)
}

/// psi and t over the whole domain, crowded where the fits are hardest.
fn cells(statistics: Statistics) -> impl Strategy<Value = [f64; 2]> {
    let psi = if statistics == Bose {
        prop_oneof![19 => decades(-12.0, 2.0).prop_map(|depth| -depth), 1 => Just(0.0)].boxed()
    } else {
        prop_oneof![3 => -10.0..20.0, 2 => decades(0.0, 12.0)].boxed()
    };
    (psi, prop_oneof![decades(-12.0, 12.0), decades(-3.0, 3.0)]).prop_map(<[f64; 2]>::from)
}

#[test]
fn the_scalar_density_is_its_integral_over_the_domain() {
    for (statistics, pairs) in [(Fermi, false), (Fermi, true), (Bose, false), (Bose, true)] {
        let problem = Problem::eval(statistics, Psi).pairs(pairs);
        let tolerance = if statistics == Fermi { 2e-6 } else { 3e-4 };
        // The antiparticles of bosons must not pass their own condensation.
        let allowed = move |[psi, t]: [f64; 2]| {
            if pairs && statistics == Bose { [psi.max(-2.0 / t * (1.0 - 1e-9)), t] } else { [psi, t] }
        };
        for_batch(by_depth(1000, 3000), cells(statistics).prop_map(allowed), |cells| {
            let want = run(&problem, &[ScalarDensity], EXACT, cells);
            for name in ["precise", "fine"] {
                let fitted = problem.clone().fit(Fit::named(statistics, name).unwrap());
                let got = run(&fitted, &[ScalarDensity], CPU, cells);
                for (index, cell) in cells.iter().enumerate() {
                    let got = got[ScalarDensity][index];
                    let want = want[ScalarDensity][index];
                    assert_close!(got, want, tolerance, "{statistics} {name}, pairs {pairs}, at {cell:?}");
                }
            }
        });
    }
}

#[test]
fn cold_fermions_have_the_scalar_density_of_a_fermi_sphere() {
    let problem = Problem::eval(Fermi, Rho).pairs(true);
    let momenta = [0.05_f64, 1.0, 30.0, 1e5];
    let antiparticles = momenta.map(|momentum| [-momentum.powi(3) / 3.0, 0.0]);
    for mode in modes_for(&problem) {
        let cold = run(&problem, &problem.outputs(), mode, &antiparticles);
        for (index, momentum) in momenta.into_iter().enumerate() {
            let energy = momentum.hypot(1.0);
            assert_close!(cold[ScalarDensity][index], (momentum * energy - momentum.asinh()) / 2.0, 1e-5, "{mode:?}");
            assert_close!(cold[DpDrho][index], -momentum.powi(2) / (3.0 * energy), 1e-5, "{mode:?}");
            assert_eq!([cold[DsDrho][index], cold[DpDt][index]], [0.0; 2], "{mode:?}");
        }
    }
}

#[test]
fn a_condensate_counts_in_the_scalar_density() {
    let problem = Problem::eval(Bose, Rho);
    for mode in modes_for(&problem) {
        let dense = run(&problem, &problem.outputs(), mode, &[[5.0, 0.0], [5.0, 0.3]]);
        for index in 0..2 {
            assert_close!(dense[ScalarDensity][index], dense[E][index] - 3.0 * dense[P][index], 2e-5, "{mode:?}");
            assert_close!(dense[DpDt][index], dense[S][index], 1e-5, "{mode:?}");
            assert_eq!([dense[DpDrho][index], dense[DsDrho][index]], [0.0; 2], "{mode:?}");
        }
    }
}

/// The derivative of a field by one input, from central differences of the integrals.
fn difference(problem: &Problem, field: Field, input: usize, cells: &[[f64; 3]]) -> Vec<f64> {
    const STEP: f64 = 1e-5;
    let [above, below] = [1.0 + STEP, 1.0 - STEP].map(|factor| {
        let mut moved = cells.to_vec();
        moved.iter_mut().for_each(|cell| cell[input] *= factor);
        run(problem, &[field], EXACT, &moved)
    });
    let slope = |index: usize| (above[field][index] - below[field][index]) / (2.0 * STEP * cells[index][input]);
    (0..cells.len()).map(slope).collect()
}

/// The cells have the chemical potential, the temperature and the mass.
fn check_differences(statistics: Statistics, pairs: bool, cells: &[[f64; 3]]) {
    let from_potential = nuclear_gas(statistics, ChemicalPotential).pairs(pairs);
    let from_density = nuclear_gas(statistics, NumberDensity).pairs(pairs);
    let exact = run(&from_potential, &[NumberDensity, NumberDensityPlus], EXACT, cells);
    let with_density = |(cell, &density): (&[f64; 3], &f64)| [density, cell[1], cell[2]];
    let densities: Vec<_> = cells.iter().zip(&exact[NumberDensity]).map(with_density).collect();
    let differences = [
        (ScalarDensity, difference(&from_potential, Pressure, 2, cells).iter().map(|slope| -slope).collect()),
        (DpDn, difference(&from_density, Pressure, 0, &densities)),
        (DsDn, difference(&from_density, EntropyDensity, 0, &densities)),
        (DpDt, difference(&from_density, Pressure, 1, &densities)),
    ];
    // A small net density changes the sums by less than their rounding.
    let counts = |&index: &usize| exact[NumberDensity][index].abs() > 0.02 * exact[NumberDensityPlus][index];
    let tolerance = if statistics == Fermi { 1e-5 } else { 3e-4 };
    for (problem, inputs) in [(&from_density, &densities[..]), (&from_potential, cells)] {
        let fitted = run(problem, &problem.outputs(), CPU, inputs);
        for (field, want) in &differences {
            for index in (0..cells.len()).filter(counts) {
                let context = format!("{field} of {statistics}, pairs {pairs}, at {:?}", cells[index]);
                assert_close!(fitted[*field][index], want[index], tolerance, "{context}");
            }
        }
    }
}

#[test]
fn the_fields_at_a_fixed_density_are_their_finite_differences() {
    for (statistics, levels) in [(Fermi, -1.0..3.0), (Bose, -0.9..0.99)] {
        let cell = (levels, decades(0.7, 3.0), decades(1.0, 3.0))
            .prop_map(|(level, temperature, mass): (f64, f64, f64)| [level * mass, temperature, mass]);
        for pairs in [false, true] {
            for_batch(by_depth(100, 400), cell.clone(), |cells| check_differences(statistics, pairs, cells));
        }
    }
}

#[test]
fn a_gas_too_thin_to_hold_still_has_its_slopes() {
    let particle = Particle::new(1000.0, 2.0, Fermi).unwrap();
    let temperature = 0.1;
    let problem = Problem::gas(particle, Units::Nuclear, ChemicalPotential).pairs(true);
    let cells = [0.0, 1e-30, 0.05, -0.2, 500.0].map(|potential| [potential, temperature]);
    for mode in modes_for(&problem) {
        let thin = run(&problem, &[DpDn, DsDn], mode, &cells);
        for (index, nu) in cells.iter().map(|cell| cell[0] / temperature).enumerate() {
            assert_close!(thin[DpDn][index], temperature * nu.tanh(), 1e-5, "{mode:?}");
            assert_close!(thin[DsDn][index], nu.tanh() * (1000.0 / temperature + 1.5) - nu, 1e-5, "{mode:?}");
        }
        let vacuum =
            run(&Problem::gas(particle, Units::Nuclear, NumberDensity), &[DpDn, DsDn], mode, &[[0.0, temperature]]);
        assert_close!(vacuum[DpDn][0], temperature, 1e-6, "{mode:?}");
        assert_eq!(vacuum[DsDn][0], f64::INFINITY, "{mode:?}");
    }
}
