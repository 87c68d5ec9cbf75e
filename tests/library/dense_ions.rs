//! Dense ions in one phase: their values, and where the model ends.

use fermibose::Field::*;
use fermibose::checks::workloads::Random;
use fermibose::{Composition, Field, Precision, Problem, Status};

use crate::stellar::{AVOGADRO, eos};
use crate::{CPU, EXACT, MODES, assert_close, by_depth, modes_for, run, usual_modes};

pub const BOLTZMANN: f64 = 1.380649e-16;

pub fn dense(given: Field) -> Problem {
    eos(given).dense_ions(true)
}

pub fn dense_at_pressure(given: Field) -> Problem {
    Problem::eos_at_pressure(given, Composition::AbarZbar).dense_ions(true)
}

/// The table is from `scripts/make_dense_ion_values.py`, and has the ions' share of each field.
#[test]
fn the_ions_are_those_of_the_formulas_in_many_digits() {
    let text = include_str!("../data/dense-ions.csv");
    let fields: Vec<Field> =
        text.lines().next().unwrap().split(',').skip(4).map(|name| name.parse().unwrap()).collect();
    let rows: Vec<Vec<f64>> =
        text.lines().skip(1).map(|line| line.split(',').map(|value| value.parse().unwrap()).collect()).collect();
    let cells: Vec<_> = rows.iter().map(|row| [row[0], row[1], row[2], row[3]]).collect();
    let entropy = fields.iter().position(|&field| field == Entropy).unwrap();
    for mode in MODES.into_iter().chain([EXACT]) {
        let whole = run(&dense(Temperature).radiation(false), &fields, mode, &cells);
        let electrons = run(&eos(Temperature).radiation(false).ions(false), &fields, mode, &cells);
        for (cell, row) in rows.iter().enumerate() {
            if row[4 + entropy] + electrons[Entropy][cell] < 0.0 {
                assert_eq!(whole.status()[cell], Status::Unstable, "{mode:?} at {:?}", cells[cell]);
                continue;
            }
            for (&field, &want) in fields.iter().zip(&row[4..]) {
                // In thin gas the charge changes little, and what it does is a small difference.
                let is_by_charge = matches!(field, DpDzbar | DeDzbar | DsDzbar);
                let tolerance = mode.1.choose(2e-5, if is_by_charge { 1e-7 } else { 1e-10 });
                let (got, size) = (whole[field][cell] - electrons[field][cell], electrons[field][cell].abs());
                let is_close = (got - want).abs() <= tolerance * (want.abs() + size);
                assert!(is_close, "{field} {mode:?} at {:?}: {got:e} against {want:e}", cells[cell]);
            }
        }
    }
}

#[test]
fn a_cold_crystal_has_the_heat_capacity_of_debye() {
    let cells = [1e6, 2e6].map(|kelvin| [1e9, kelvin, 12.0, 6.0]);
    let [ours, electrons] =
        [dense(Temperature), eos(Temperature).ions(false)].map(|problem| run(&problem, &[Cv, Entropy], CPU, &cells));
    let of_lattice = |field: Field| [0, 1].map(|cell| ours[field][cell] - electrons[field][cell]);
    // Screening adds a little that is linear in T.
    assert!((6.0..8.5).contains(&(of_lattice(Cv)[1] / of_lattice(Cv)[0])), "{:?}", of_lattice(Cv));
    assert_close!(of_lattice(Cv)[1], 3.0 * of_lattice(Entropy)[1], 0.1, "cv against the entropy");
}

#[test]
fn a_cell_beyond_the_model_has_a_status() {
    let cases = [
        // Thin, cold carbon and iron; and helium that would be a quantum liquid.
        ([1.0, 1e4, 12.0, 6.0], Status::Unstable),
        ([50.0, 1e5, 56.0, 26.0], Status::Unstable),
        ([1e11, 2.3e7, 4.0, 2.0], Status::Unstable),
        ([1e6, 1e8, 1.0, 0.9], Status::OutOfDomain),
        ([1e6, 1e8, 300.0, 130.0], Status::OutOfDomain),
        ([1e6, 1e8, 1.0, 1.0], Status::Good),
    ];
    for mode in usual_modes() {
        let output = run(&dense(Temperature), &[Pressure], mode, &cases.map(|(cell, _)| cell));
        assert_eq!(output.status(), cases.map(|(_, status)| status), "{mode:?}");
        assert_eq!(output[Pressure].iter().filter(|pressure| pressure.is_nan()).count(), 5);
    }
}

#[test]
fn zero_kelvin_is_the_limit_of_a_cold_crystal() {
    let fields = [Pressure, Energy, SoundSpeed, Entropy, Cv, SolidFraction];
    let [cold, cool] = [0.0, 100.0].map(|kelvin| [1e4, 1e7, 1e10].map(|density| [density, kelvin, 16.0, 8.0]));
    for mode in usual_modes() {
        let [frozen, near] = [cold, cool].map(|cells| run(&dense(Temperature), &fields, mode, &cells));
        for cell in 0..3 {
            for field in [Pressure, Energy, SoundSpeed] {
                assert_close!(frozen[field][cell], near[field][cell], 1e-5, "{field} {mode:?}");
            }
            assert_eq!([Entropy, Cv, SolidFraction].map(|field| frozen[field][cell]), [0.0, 0.0, 1.0]);
        }
    }
}

/// Helium to iron, at 1e4 to 1e10 g/cm³ and 1e6 to 3e9 K.
fn seeded_cells(count: usize) -> Vec<[f64; 4]> {
    let mut random = Random(2022);
    let cell = |_| {
        let zbar = random.between(2.0, 26.0);
        [random.decades(4.0, 10.0), random.decades(6.0, 9.5), zbar * random.between(2.0, 2.3), zbar]
    };
    (0..count).map(cell).collect()
}

#[test]
fn every_search_gives_back_a_state_with_its_inputs() {
    let cells = seeded_cells(by_depth(400, 20_000));
    let fields = [Density, Temperature, Pressure, Energy, Enthalpy, Entropy];
    let states = run(&dense(Temperature), &fields, CPU, &cells);
    let at_density = [Energy, Enthalpy, Pressure, Entropy].map(dense);
    for problem in at_density.into_iter().chain([Temperature, Entropy].map(dense_at_pressure)) {
        let [first, second] = [0, 1].map(|index| problem.inputs()[index]);
        let good = (0..cells.len()).filter(|&cell| states.status()[cell] == Status::Good);
        let (indices, inputs): (Vec<_>, Vec<_>) = good
            .map(|cell| (cell, [states[first][cell], states[second][cell], cells[cell][2], cells[cell][3]]))
            .unzip();
        for mode in modes_for(&problem).into_iter().filter(|mode| mode.1 == Precision::F64) {
            let found = run(&problem, &fields, mode, &inputs);
            let mut alone = 0;
            for (index, &cell) in indices.iter().enumerate() {
                let context = format!("from {first} and {second}, {mode:?} at {:?}", cells[cell]);
                match found.status()[index] {
                    Status::Good => {
                        assert_close!(found[Density][index], cells[cell][0], 1e-5, "{context}");
                        assert_close!(found[Temperature][index], cells[cell][1], 1e-4, "{context}");
                        alone += 1;
                    }
                    Status::TwoStates => assert_close!(found[second][index], inputs[index][1], 1e-6, "{context}"),
                    status => assert_eq!(status, Status::Undetermined, "{context}"),
                }
            }
            assert!(10 * alone > 9 * cells.len(), "{alone} from {first} and {second}");
        }
    }
}

#[test]
fn a_cell_does_not_depend_on_the_phase_of_its_neighbours() {
    let mut cells = seeded_cells(50);
    let entropies = run(&dense(Temperature), &[Entropy], CPU, &cells);
    let fields = [Temperature, Pressure, Cv, DpDzbar];
    for problem in [dense(Temperature), dense(Entropy)] {
        let together = run(&problem, &fields, CPU, &cells);
        for (index, &cell) in cells.iter().enumerate() {
            let alone = run(&problem, &fields, CPU, &[cell]);
            for field in fields {
                assert_close!(alone[field][0], together[field][index], 1e-9, "{field} at {cell:?}");
            }
        }
        cells.iter_mut().zip(&entropies[Entropy]).for_each(|(cell, &entropy)| cell[1] = entropy);
    }
}

#[test]
fn hot_thin_matter_is_nearly_an_ideal_gas() {
    let cells = [[1e-6, 1e7, 12.0, 6.0], [1.0, 1e9, 4.0, 2.0]];
    let [ours, ideal] = [dense(Temperature), eos(Temperature)]
        .map(|problem| run(&problem, &[Pressure, Entropy, Cv, PressureIon], CPU, &cells));
    for (cell, &[density, kelvin, abar, _]) in cells.iter().enumerate() {
        for field in [Pressure, Entropy, Cv] {
            assert_close!(ours[field][cell], ideal[field][cell], 1e-5, "{field}");
        }
        assert_close!(ours[PressureIon][cell], density / abar * AVOGADRO * BOLTZMANN * kelvin, 1e-8, "the ideal part");
    }
}
