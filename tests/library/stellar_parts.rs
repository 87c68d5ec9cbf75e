//! The parts of `eos`, and the electrons' chemical potential.

use fermibose::Field::*;
use fermibose::{Composition, Field, Particle, Precision, Problem, Units};
use proptest::prelude::*;

use crate::hot_pairs::inconsistency;
use crate::properties::{decades, for_batch};
use crate::searches::inputs_of;
use crate::stellar::{AVOGADRO, K, eos};
use crate::{CPU, EXACT, MODES, assert_close, by_depth, modes_for, run};

const ENERGIES: [Field; 4] = [EnergyElectron, EnergyIon, EnergyRadiation, EnergyCoulomb];
const ENTROPIES: [Field; 4] = [EntropyElectron, EntropyIon, EntropyRadiation, EntropyCoulomb];

/// The density, the temperature, abar and zbar.
fn cells() -> impl Strategy<Value = [f64; 4]> {
    (decades(-4.0, 12.0), decades(7.0, 11.0), decades(0.0, 1.7), 0.3..0.5_f64)
        .prop_map(|(density, temperature, abar, ye)| [density, temperature, abar, abar * ye])
}

#[test]
fn the_parts_add_up() {
    let fields = [&[Temperature, FreeEnergy, Energy, Entropy][..], &ENERGIES, &ENTROPIES].concat();
    for problem in [Temperature, Entropy].map(|given| eos(given).coulomb(true)) {
        for_batch(2000, cells(), |cells| {
            for mode in modes_for(&problem) {
                let got = run(&problem, &fields, mode, &inputs_of(&problem, cells));
                let tolerance = if mode.1 == Precision::F64 { 1e-11 } else { 1e-5 };
                for (index, cell) in cells.iter().enumerate() {
                    let at = |field: Field| got[field][index];
                    for (whole, parts) in [(Energy, ENERGIES.map(at)), (Entropy, ENTROPIES.map(at))] {
                        let size = parts.iter().map(|part| part.abs()).sum::<f64>() + K * AVOGADRO;
                        let error = (parts.iter().sum::<f64>() - at(whole)).abs();
                        assert!(error <= tolerance * size, "{whole} {mode:?} at {cell:?}");
                    }
                    let free_energy = at(Energy) - at(Temperature) * at(Entropy);
                    assert!(
                        (free_energy - at(FreeEnergy)).abs() <= 10.0 * tolerance * at(Energy),
                        "{mode:?} at {cell:?}"
                    );
                    assert_close!(at(EnergyIon), 1.5 * K * AVOGADRO * at(Temperature) / cell[2], tolerance, "{mode:?}");
                    assert_close!(
                        at(EntropyRadiation) * at(Temperature),
                        at(EnergyRadiation) * 4.0 / 3.0,
                        tolerance,
                        "{mode:?}"
                    );
                }
            }
        });
    }
}

#[test]
fn a_part_that_is_left_out_is_zero() {
    let problem = Problem::eos(Temperature, Composition::Ye).ions(false).radiation(false);
    let got = run(&problem, &problem.outputs(), CPU, &[[1e7, 1e9, 0.5]]);
    for &field in ENERGIES[1..].iter().chain(&ENTROPIES[1..]) {
        assert_eq!(got[field], [0.0], "{field}");
    }
    assert_close!(got[EnergyElectron][0], got[Energy][0], 1e-14, "the electrons have it all");
}

#[test]
fn the_electrons_are_those_of_gas() {
    let problem = eos(Temperature);
    let fields = [ChemicalPotential, DmuDrho, DmuDt];
    let electrons = Problem::gas(Particle::ELECTRON, Units::Cgs, NumberDensity).pairs(true);
    let cells = for_batch(by_depth(1000, 2000), cells(), |cells| {
        let per_gram = |cell: &[f64; 4]| AVOGADRO * cell[3] / cell[2];
        let densities: Vec<_> = cells.iter().map(|cell| [per_gram(cell) * cell[0], cell[1]]).collect();
        let want = run(&electrons, &[ChemicalPotential, DnDmu, DsDn], EXACT, &densities);
        for mode in modes_for(&problem) {
            let got = run(&problem, &fields, mode, cells);
            for (index, cell) in cells.iter().enumerate() {
                assert_close!(got[ChemicalPotential][index], want[ChemicalPotential][index], 2e-5, "{mode:?} {cell:?}");
                assert_close!(got[DmuDrho][index], per_gram(cell) / want[DnDmu][index], 2e-5, "{mode:?} {cell:?}");
                assert_close!(got[DmuDt][index], -want[DsDn][index], 3e-5, "{mode:?} {cell:?}");
            }
        }
    });
    // The cells reach where pairs so outnumber the net electrons that mu is a trillionth of the rest energy.
    let potentials = run(&problem, &[ChemicalPotential], CPU, &cells);
    assert!(potentials[ChemicalPotential].iter().any(|&potential| potential < 1e-12 * 8.187e-7));
}

#[test]
fn the_electrons_derivatives_are_their_finite_differences() {
    const STEP: f64 = 1e-5;
    let problem = eos(Temperature).coulomb(true);
    // Each has a derivative, its field, and the index of the input.
    for (derivative, field, input) in [
        (DetaDrho, Eta, 0),
        (DetaDt, Eta, 1),
        (DmuDrho, ChemicalPotential, 0),
        (DmuDt, ChemicalPotential, 1),
        (DhDabar, Enthalpy, 2),
        (DhDzbar, Enthalpy, 3),
    ] {
        let close_cells = std::cell::Cell::new(0);
        let cells = for_batch(2000, cells(), |cells| {
            let [above, below] = [1.0 + STEP, 1.0 - STEP].map(|factor| {
                let mut moved = cells.to_vec();
                moved.iter_mut().for_each(|cell| cell[input] *= factor);
                run(&problem, &[field], MODES[0], &moved)
            });
            let at = run(&problem, &[derivative, field, Coupling], CPU, cells);
            for (index, cell) in cells.iter().enumerate() {
                let want = (above[field][index] - below[field][index]) / (2.0 * STEP);
                let error = (at[derivative][index] * cell[input] - want).abs();
                // Some cross zero, and the Coulomb correction steps at a coupling of 1.
                let size = at[field][index].abs().max(if field == Eta { 1.0 } else { 0.0 });
                let is_at_step = (at[Coupling][index] - 1.0).abs() < 1e-3;
                let share = 1e-6 + inconsistency(cell[0] * cell[3] / cell[2], cell[1]);
                assert!(error <= 1e-5 * want.abs() + share * size || is_at_step, "{derivative} at {cell:?}");
                close_cells.set(close_cells.get() + usize::from(error < 1e-4 * want.abs()));
            }
        });
        assert!(2 * close_cells.get() > cells.len(), "{derivative}");
    }
}
