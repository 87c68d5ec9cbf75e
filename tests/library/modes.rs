//! Stellar matter from a pressure, and the floor of the temperature.

use fermibose::Field::*;
use fermibose::{Composition, Field, Problem, Status};

use crate::properties::for_batch;
use crate::stellar::cells;
use crate::{CPU, assert_close, by_depth, modes_for, rounding, run, usual_modes};

const FORM: Composition = Composition::AbarZbar;

/// The cells with their first two inputs replaced.
fn with(cells: &[[f64; 4]], first: &[f64], second: &[f64]) -> Vec<[f64; 4]> {
    cells.iter().enumerate().map(|(index, cell)| [first[index], second[index], cell[2], cell[3]]).collect()
}

/// Where the Coulomb correction is dropped or jumps, two states can have the same inputs. Either must give them back.
#[test]
fn a_state_from_its_pressure_gives_that_back() {
    for (given, coulomb) in [(Temperature, false), (Temperature, true), (Entropy, false), (Entropy, true)] {
        let forward = Problem::eos(Temperature, FORM).coulomb(coulomb);
        let fields = [Pressure, given, ChiRho, Cv];
        for_batch(by_depth(6000, 30_000), cells([-8.0, 12.0]), |cells| {
            let want = run(&forward, &fields, CPU, cells);
            let inputs = with(cells, &want[Pressure], &want[given]);
            let problem = Problem::eos_at_pressure(given, FORM).coulomb(coulomb);
            for mode in modes_for(&problem) {
                let solved = run(&problem, &[Density, Temperature], mode, &inputs);
                let again = run(&forward, &fields, CPU, &with(cells, &solved[Density], &solved[Temperature]));
                for (index, cell) in cells.iter().enumerate() {
                    let status = solved.status()[index];
                    let [pressure, value, chi_rho, _] = fields.map(|field| want[field][index]);
                    let is_vague = given == Temperature && chi_rho < 1e3 * rounding(mode);
                    if status != Status::Good && (is_vague || pressure.max(value) > 3e38) {
                        continue;
                    }
                    let context = format!("{given} {mode:?}, coulomb {coulomb}, at {cell:?}: {status}");
                    assert_close!(again[Pressure][index], pressure, 2.0 * rounding(mode), "{context}");
                    let scale = value.abs() + if given == Entropy { 1e10 / cell[2] } else { 0.0 };
                    assert!((again[given][index] - value).abs() < 2.0 * rounding(mode) * scale, "{context}");
                }
            }
        });
    }
}

#[test]
fn pressures_that_fix_no_density_say_why() {
    let light = run(&Problem::eos(Temperature, FORM), &[Pressure], CPU, &[[1e-20, 5e9, 12.0, 6.0]])[Pressure][0];
    let cells = [
        [0.9 * light, 5e9],
        [1.0, 5e9],
        [7.565_733_250_280_007e-15 / 3.0 * 1e28, 1e7],
        [3e38, 1e7],
        [-1.0, 1e7],
        [1e20, 1.0],
    ];
    for mode in usual_modes() {
        let problem = Problem::eos_at_pressure(Temperature, FORM);
        let solved =
            run(&problem, &[Density], mode, &cells.map(|[pressure, temperature]| [pressure, temperature, 12.0, 6.0]));
        use Status::*;
        assert_eq!(
            solved.status(),
            [BelowRadiation, BelowRadiation, DensityUndetermined, OutOfDomain, InvalidInput, OutOfDomain],
            "{mode:?}"
        );
        assert!(solved[Density].iter().all(|density| density.is_nan()));
        let entropies = [[1e20, -1e12, 12.0, 6.0], [1e20, 1e38, 12.0, 6.0], [3e38, 1e7, 12.0, 6.0]];
        assert_eq!(
            run(&Problem::eos_at_pressure(Entropy, FORM), &[Density], mode, &entropies).status(),
            [OutOfDomain; 3],
            "{mode:?}"
        );
    }
}

#[test]
fn a_cell_below_the_floor_has_the_fields_of_the_floor() {
    let floor = 2e7;
    let fields = [Density, Temperature, Pressure, Energy, Enthalpy, Entropy, Cv, DsDzbar];
    let forward = Problem::eos(Temperature, FORM).coulomb(true);
    let cells = [[1e5, 1e3, 12.0, 6.0], [1e5, 1e7, 12.0, 6.0], [1e5, 1e8, 12.0, 6.0]];
    let states = run(&forward, &fields, CPU, &cells);
    let from_density = [Temperature, Energy, Enthalpy, Pressure, Entropy].map(|given| Problem::eos(given, FORM));
    let from_pressure = [Temperature, Entropy].map(|given| Problem::eos_at_pressure(given, FORM));
    for problem in from_density.into_iter().chain(from_pressure) {
        let [first, second]: [Field; 2] = [problem.inputs()[0], problem.inputs()[1]];
        for mode in modes_for(&problem) {
            let got = run(
                &problem.clone().coulomb(true).floor(floor),
                &fields,
                mode,
                &with(&cells, &states[first], &states[second]),
            );
            assert_eq!(got.status(), [Status::Floored, Status::Floored, Status::Good], "{first} {second} {mode:?}");
            assert_eq!(got[Temperature][..2], [floor; 2]);
            let want = run(&forward, &fields, CPU, &with(&cells, &got[Density], &got[Temperature]));
            for (field, index) in fields.into_iter().flat_map(|field| (0..3).map(move |index| (field, index))) {
                assert_close!(
                    got[field][index],
                    want[field][index],
                    2e-6 + rounding(mode),
                    "{field} from {first} {second} {mode:?}"
                );
                assert_close!(got[first][index], states[first][index], rounding(mode), "{first} {second} {mode:?}");
            }
        }
    }
    let invalid = run(&forward.floor(floor), &[Pressure], CPU, &[[1.0, -5.0, 12.0, 6.0], [1.0, f64::NAN, 12.0, 6.0]]);
    assert_eq!(invalid.status(), [Status::Floored, Status::InvalidInput]);
}
