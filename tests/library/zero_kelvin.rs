//! Stellar matter at a temperature of 0.

use fermibose::Field::*;
use fermibose::{Composition, Particle, Precision, Problem, Status, Units};

use crate::stellar::{AVOGADRO, eos};
use crate::{CPU, EXACT, assert_close, modes_for, run};

/// Carbon at 0 K, at each power of ten of the density from this one to 1e14 g/cm³.
fn cold_carbon(least_power: i32) -> Vec<[f64; 4]> {
    (least_power..=14).map(|power| [10f64.powi(power), 0.0, 12.0, 6.0]).collect()
}

#[test]
fn it_is_chandrasekhars_gas() {
    let problem = eos(Temperature);
    let cells = cold_carbon(-2);
    let electrons = Problem::gas(Particle::ELECTRON, Units::Cgs, NumberDensity);
    let densities: Vec<_> = cells.iter().map(|cell| [cell[0] * AVOGADRO / 2.0, 0.0]).collect();
    let want = run(&electrons, &electrons.outputs(), EXACT, &densities);
    for mode in modes_for(&problem) {
        let cold = run(&problem, &problem.outputs(), mode, &cells);
        assert!(cold.status().iter().all(|&status| status == Status::Good), "{mode:?}");
        for (index, cell) in cells.iter().enumerate() {
            for (got, want) in [
                (cold[Pressure][index], want[Pressure][index]),
                (cold[Energy][index], want[InternalEnergyDensity][index] / cell[0]),
                (cold[FreeEnergy][index], cold[Energy][index]),
                (cold[ChemicalPotential][index], want[ChemicalPotential][index]),
                (cold[SoundSpeed][index].powi(2), want[DpDn][index] * AVOGADRO / 2.0),
            ] {
                assert_close!(got, want, 1e-5, "{mode:?} at {cell:?}");
            }
            for field in [Temperature, Entropy, Cv, Cp, DpDt, PressureIon, EnergyRadiation, EntropyIon] {
                assert_eq!(cold[field][index], 0.0, "{field} {mode:?} at {cell:?}");
            }
            assert_eq!(cold[Eta][index], f64::INFINITY);
            assert!(problem.outputs().into_iter().all(|field| !cold[field][index].is_nan()), "{mode:?} at {cell:?}");
        }
    }
}

#[test]
fn its_pressure_gives_its_density_back() {
    let cells = cold_carbon(3);
    for coulomb in [false, true] {
        let problem = Problem::eos_at_pressure(Temperature, Composition::AbarZbar).coulomb(coulomb);
        for mode in modes_for(&problem) {
            let forward = run(&eos(Temperature).coulomb(coulomb), &[Pressure], mode, &cells);
            let inputs: Vec<_> = forward[Pressure].iter().map(|&pressure| [pressure, 0.0, 12.0, 6.0]).collect();
            let back = run(&problem, &[Density, Temperature], mode, &inputs);
            for (index, cell) in cells.iter().enumerate() {
                assert_close!(back[Density][index], cell[0], 1e-5, "{mode:?}, coulomb {coulomb}");
                assert_eq!(back[Temperature][index], 0.0);
            }
        }
    }
}

#[test]
fn it_is_the_limit_of_cool_matter_and_leaves_its_neighbours_alone() {
    let problem = eos(Temperature).coulomb(true);
    let fields = [Pressure, Energy, Gamma1, Cv];
    let cells = [[1e9, 0.0, 12.0, 6.0], [1e9, 100.0, 12.0, 6.0]];
    let both = run(&problem, &fields, CPU, &cells);
    let cool = run(&problem, &fields, CPU, &cells[1..]);
    for field in fields {
        assert_eq!(both[field][1], cool[field][0], "{field}");
    }
    for field in [Pressure, Energy, Gamma1] {
        assert_close!(both[field][0], cool[field][0], 1e-6, "{field}");
    }
    assert_eq!(run(&problem.floor(100.0), &fields, CPU, &cells[..1]).status(), [Status::Floored]);
}

#[test]
fn what_it_cannot_give_has_a_status() {
    use Status::{Good, InvalidInput, OutOfDomain};
    let problem = eos(Temperature);
    let cells = [[1.0, 0.0, 1.0, 0.0], [1.0, 50.0, 1.0, 1.0], [1.0, -1.0, 1.0, 1.0], [1e-18, 0.0, 1.0, 1.0]];
    for mode in modes_for(&problem) {
        let faint = if mode.1 == Precision::F64 { Good } else { OutOfDomain };
        let got = run(&problem, &problem.default_outputs(), mode, &cells);
        assert_eq!(got.status(), [OutOfDomain, OutOfDomain, InvalidInput, faint], "{mode:?}");
    }
}
