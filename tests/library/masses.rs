//! A mass for each cell, and particles that are far lighter than their other energies.

use std::f64::consts::PI;

use fermibose::Field::*;
use fermibose::Statistics::{Bose, Fermi};
use fermibose::{Field, Particle, Problem, Statistics, Status, Units};

use crate::properties::{decades, for_batch};
use crate::species_fields::nuclear_gas;
use crate::{CPU, assert_close, modes_for, run};

/// ħc in MeV fm.
const HBAR_C: f64 = 197.326_980_459_302_5;

fn with_one_mass(statistics: Statistics, mass: f64, given: Field) -> Problem {
    Problem::gas(Particle::new(mass, 2.0, statistics).unwrap(), Units::Nuclear, given)
}

#[test]
fn each_cell_is_that_of_its_own_particle() {
    for statistics in [Fermi, Bose] {
        let problem = nuclear_gas(statistics, NumberDensity).pairs(true);
        let fields = problem.outputs();
        for_batch(12, [decades(-8.0, 0.0), decades(-1.0, 2.0), decades(-3.0, 3.0)], |cells| {
            for mode in modes_for(&problem) {
                let whole = run(&problem, &fields, mode, cells);
                for (index, &[density, temperature, mass]) in cells.iter().enumerate() {
                    let particle = with_one_mass(statistics, mass, NumberDensity).pairs(true);
                    let alone = run(&particle, &fields, mode, &[[density, temperature]]);
                    for &field in &fields {
                        assert_eq!(whole[field][index], alone[field][0], "{field} of {statistics}, {mode:?}");
                    }
                }
            }
        });
    }
}

#[test]
fn light_fermions_are_the_massless_gas() {
    let fields = [ChemicalPotential, NumberDensity, Pressure, EnergyDensity, ScalarDensity];
    let states = [[0.0, 1e5], [1e-3, 1e5], [3e4, 1e5], [-2e6, 1e5], [1e9, 0.0]];
    for mass in [0.0, 1e-25, 5e-8] {
        let closed_forms = states.map(|[mu, temperature]: [f64; 2]| {
            let thermal = (PI * temperature).powi(2);
            let unit = 1.0 / (PI * PI * HBAR_C.powi(3));
            let density = unit * mu * (mu * mu + thermal) / 3.0;
            let pressure = unit * (mu.powi(4) + 2.0 * mu * mu * thermal + 7.0 / 15.0 * thermal * thermal) / 12.0;
            [mu, density, pressure, 3.0 * pressure, unit * mass * (mu * mu + thermal / 3.0) / 2.0]
        });
        for (column, given) in [ChemicalPotential, NumberDensity].into_iter().enumerate() {
            let cells: [_; 5] = std::array::from_fn(|index| [closed_forms[index][column], states[index][1], mass]);
            let per_cell = nuclear_gas(Fermi, given).pairs(true);
            let one_mass = with_one_mass(Fermi, mass, given).pairs(true);
            for mode in modes_for(&per_cell) {
                let without_masses = cells.map(|cell| [cell[0], cell[1]]);
                for got in [run(&per_cell, &fields, mode, &cells), run(&one_mass, &fields, mode, &without_masses)] {
                    for (index, wanted) in closed_forms.iter().enumerate() {
                        for (&field, &want) in fields.iter().zip(wanted) {
                            assert_close!(got[field][index], want, 2e-5, "{field} from {given}, mass {mass}, {mode:?}");
                        }
                    }
                }
            }
        }
    }
}

#[test]
fn light_boson_pairs_condense_where_their_own_mass_says() {
    let problem = nuclear_gas(Bose, NumberDensity).pairs(true);
    let from_potential = nuclear_gas(Bose, ChemicalPotential).pairs(true);
    let temperature = 100.0_f64;
    let pressure = 4.0 * PI * PI / 90.0 * temperature.powi(4) / HBAR_C.powi(3);
    for mass in [0.0, 1e-20] {
        let critical = 2.0 * mass * temperature.powi(2) / (3.0 * HBAR_C.powi(3));
        // Each has the net density, the chemical potential and the condensate.
        let cases =
            [[0.25 * critical, 0.25 * mass, 0.0], [-3.0 * critical, -mass, -2.0 * critical], [1e20, mass, 1e20]];
        for mode in modes_for(&problem) {
            let got = run(&problem, &problem.outputs(), mode, &cases.map(|case| [case[0], temperature, mass]));
            for (index, [density, potential, condensate]) in cases.into_iter().enumerate() {
                assert_close!(got[ChemicalPotential][index], potential, 2e-5, "{mode:?}");
                assert_close!(got[Condensate][index], condensate, 2e-5, "{mode:?}");
                assert_close!(got[Pressure][index], pressure, 2e-5, "{mode:?}");
                assert_close!(
                    got[EnergyDensity][index],
                    3.0 * got[Pressure][index] + mass * density.abs(),
                    2e-5,
                    "{mode:?}"
                );
            }
            let back = run(&from_potential, &from_potential.outputs(), mode, &[[0.25 * mass, temperature, mass]]);
            assert_close!(back[NumberDensity][0], 0.25 * critical, 2e-5, "{mode:?}");
        }
    }
}

#[test]
fn light_bosons_without_pairs_are_the_massless_gas() {
    let problem = nuclear_gas(Bose, NumberDensity);
    let cells = [[0.01, 100.0], [10.0, 100.0], [10.0, 0.0]];
    for mode in modes_for(&problem) {
        let massless = run(&with_one_mass(Bose, 0.0, NumberDensity), &problem.outputs(), mode, &cells);
        for mass in [0.0, 1e-20] {
            let light = run(&problem, &problem.outputs(), mode, &cells.map(|cell| [cell[0], cell[1], mass]));
            for field in [ChemicalPotential, Pressure, EnergyDensity, Condensate] {
                for (got, want) in light[field].iter().zip(&massless[field]) {
                    assert!((got - want).abs() <= 2e-5 * want.abs() + 20.0 * mass, "{field}, mass {mass}, {mode:?}");
                }
            }
        }
    }
}

#[test]
fn a_bad_mass_is_a_bad_cell() {
    use Status::{Good, InvalidInput, OutOfDomain};
    let cells = [-1.0, f64::NAN, 1e31, 1e-31, 5.0].map(|mass| [0.1, 1.0, mass]);
    let got = run(&nuclear_gas(Fermi, NumberDensity), &[Pressure], CPU, &cells);
    assert_eq!(got.status(), [InvalidInput, InvalidInput, OutOfDomain, OutOfDomain, Good]);
    assert!(got[Pressure][..4].iter().all(|pressure| pressure.is_nan()));
}
