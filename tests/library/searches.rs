//! No search gives a wrong number with a good status: degenerate matter, Coulomb's two roots, and the floor.

use fermibose::Field::*;
use fermibose::{Composition, Field, Problem, Status};
use proptest::prelude::*;

use crate::properties::{decades, for_batch};
use crate::{CPU, MODES, Mode, assert_close, by_depth, modes_for, rounding, run, usual_modes};

const FORM: Composition = Composition::AbarZbar;

pub fn searches() -> impl Iterator<Item = Problem> {
    let from_density = [Energy, Enthalpy, Pressure, Entropy].map(|given| Problem::eos(given, FORM));
    from_density.into_iter().chain([Temperature, Entropy].map(|given| Problem::eos_at_pressure(given, FORM)))
}

/// The inputs of a search for these states.
pub fn inputs_of(problem: &Problem, cells: &[[f64; 4]]) -> Vec<[f64; 4]> {
    let givens: [Field; 2] = [problem.inputs()[0], problem.inputs()[1]];
    let states = run(&fermibose::checks::modes::forward(problem), &givens, MODES[0], cells);
    let input =
        |(index, cell): (usize, &[f64; 4])| [states[givens[0]][index], states[givens[1]][index], cell[2], cell[3]];
    cells.iter().enumerate().map(input).collect()
}

#[test]
fn gamma1_of_a_cold_white_dwarf_does_not_take_the_error_of_its_temperature() {
    let cells = (decades(6.0, 10.0), decades(4.0, 8.5)).prop_map(|(density, kelvin)| [density, kelvin, 12.0, 6.0]);
    for_batch(5000, cells, |cells| {
        let problem = Problem::eos(Energy, FORM);
        let fields = [Gamma1, SoundSpeed, DpDrho];
        let want = run(&Problem::eos(Temperature, FORM), &fields, MODES[0], cells);
        let inputs = inputs_of(&problem, cells);
        for mode in modes_for(&problem) {
            let got = run(&problem, &fields, mode, &inputs);
            for (field, index) in fields.into_iter().flat_map(|field| (0..cells.len()).map(move |index| (field, index)))
            {
                assert_close!(got[field][index], want[field][index], 1e-6 + rounding(mode), "{field} {mode:?}");
            }
        }
    });
}

#[test]
fn two_roots_and_none_have_their_statuses() {
    for mode in usual_modes() {
        let cells = [[10.0, 2.418_562e13, 12.0, 6.0], [10.0, 3e14, 12.0, 6.0], [1e3, 5e14, 12.0, 6.0]];
        let solved = run(&Problem::eos(Energy, FORM).coulomb(true), &[Temperature], mode, &cells);
        assert_eq!(solved.status(), [Status::TwoStates, Status::Good, Status::Good], "{mode:?}");
        assert_close!(solved[Temperature][0], 813_668.0, 1e-6 + rounding(mode), "{mode:?}");

        let cells = [2.1e12, 2.2e12, 4.25e12, 4.35e12].map(|pressure| [pressure, 2e5, 12.0, 6.0]);
        let solved = run(&Problem::eos_at_pressure(Temperature, FORM).coulomb(true), &[Density], mode, &cells);
        assert_eq!(solved.status(), [Status::Good, Status::InJump, Status::InJump, Status::Good], "{mode:?}");
        assert!(solved[Density][1].is_nan());
    }
}

/// The whole domain; ordinary elements where the correction is dropped; and those beside Γ = 1.
fn cells_with_coulomb() -> impl Strategy<Value = [f64; 4]> {
    let any = (decades(-20.0, 16.0), decades(2.0, 13.3), decades(-2.0, 4.0), 0.0..1.0_f64);
    let cool = (decades(-8.0, 4.0), decades(2.0, 7.5), decades(0.0, 1.8), 0.3..0.6_f64);
    let unit_coupling = (decades(-6.0, 6.0), 0.99..1.01_f64, decades(0.0, 1.8), 0.3..0.6_f64).prop_map(
        |(density, factor, abar, ye): (f64, f64, f64, f64)| {
            (density, factor * 2.2747e5 * (abar * ye).powi(2) * (density / abar).cbrt(), abar, ye)
        },
    );
    prop_oneof![3 => any, 3 => cool, 1 => unit_coupling]
        .prop_map(|(density, kelvin, abar, ye)| [density, kelvin, abar, abar * ye])
}

fn check_round_trips(problem: &Problem, mode: Mode, cells: &[[f64; 4]], inputs: &[[f64; 4]]) -> Vec<Status> {
    let fields = [Pressure, PressureIon, PressureCoulomb, Cv, DpDt, DhDt, ChiRho, Energy, Enthalpy, Entropy];
    let want = run(&Problem::eos(Temperature, FORM).coulomb(true), &fields, CPU, cells);
    let got = run(problem, &[Density, Temperature], mode, inputs);
    let mut wrong = Vec::new();
    for (index, &[density, kelvin, abar, _]) in cells.iter().enumerate() {
        let [pressure, ions, correction, cv, dp_dt, dh_dt, chi_rho, energy, enthalpy, entropy] =
            fields.map(|field| want[field][index]);
        // Each is the size of the quantity's terms over its slope.
        let condition = match problem.inputs()[1] {
            Energy => (energy - 6.0 * correction / density) / (cv * kelvin),
            Enthalpy => (enthalpy - 8.0 * correction / density) / (dh_dt * kelvin),
            Pressure => (pressure - 2.0 * correction) / (dp_dt * kelvin),
            Temperature => (1.0 - 2.0 * correction / pressure) / chi_rho.abs(),
            _ => (entropy.abs() + 3e9 / abar + 30.0 * (-correction / ions).powf(0.25) * 8.3e7 / abar) / cv,
        };
        let status = got.status()[index];
        let allowed = 2.0 * rounding(mode) * condition.max(1.0);
        let errors = [got[Density][index] / density - 1.0, got[Temperature][index] / kelvin - 1.0];
        let is_right = match status {
            Status::Good => errors.iter().all(|error| error.abs() <= allowed),
            Status::TwoStates => errors.iter().all(|error| error.is_finite()),
            Status::Undetermined | Status::DensityUndetermined => allowed > 1e-3,
            // The correction of such ions can outweigh the gas.
            Status::BelowRadiation if cells[index][3] > 120.0 => true,
            Status::OutOfDomain | Status::BelowRadiation => {
                allowed > 1e-2 || (rounding(mode) > 1e-6 && inputs[index][..2].iter().any(|value| value.abs() > 3e38))
            }
            _ => false,
        };
        if !is_right {
            wrong.push(format!("{:?}: {status}, off by {errors:?} of {allowed:e}", cells[index]));
        }
    }
    assert!(
        wrong.is_empty(),
        "{:?} {mode:?}, {} cells: {:#?}",
        problem.inputs(),
        wrong.len(),
        &wrong[..wrong.len().min(5)]
    );
    got.status().to_vec()
}

#[test]
fn with_coulomb_every_round_trip_comes_back_or_says_why() {
    for problem in searches().map(|problem| problem.coulomb(true)) {
        let cells = for_batch(by_depth(8000, 40_000), cells_with_coulomb(), |cells| {
            let inputs = inputs_of(&problem, cells);
            modes_for(&problem).into_iter().for_each(|mode| drop(check_round_trips(&problem, mode, cells, &inputs)));
        });
        let statuses = check_round_trips(&problem, CPU, &cells, &inputs_of(&problem, &cells));
        let share =
            |wanted: Status| statuses.iter().filter(|&&status| status == wanted).count() as f64 / cells.len() as f64;
        assert!(share(Status::Good) > 0.4 && share(Status::TwoStates) > 0.005, "{:?}", problem.inputs());
    }
}

/// The second root is found here by the forward call alone: below the first, the energy rises until the correction holds.
#[test]
fn status_10_means_that_there_is_a_second_temperature() {
    let cells =
        (decades(-6.0, 4.0), decades(3.0, 7.5), 1.0..26.0_f64).prop_map(|(rho, kelvin, z)| [rho, kelvin, 2.0 * z, z]);
    for_batch(3000, cells, |cells| {
        let forward = Problem::eos(Temperature, FORM).coulomb(true);
        let problem = Problem::eos(Energy, FORM).coulomb(true);
        let inputs = inputs_of(&problem, cells);
        let solved = run(&problem, &[Temperature], CPU, &inputs);
        let plain = run(&Problem::eos(Energy, FORM), &[Temperature], CPU, &inputs);
        let second: Vec<_> = (0..cells.len())
            .map(|index| [cells[index][0], plain[Temperature][index], cells[index][2], cells[index][3]])
            .collect();
        let there = run(&forward, &[PressureCoulomb], CPU, &second);
        for (index, cell) in cells.iter().enumerate() {
            assert_eq!(solved.status()[index] == Status::TwoStates, there[PressureCoulomb][index] == 0.0, "{cell:?}");
        }
    });
}

#[test]
fn a_cell_that_may_be_at_the_floor_is_floored() {
    let floor = 1e7;
    let cells = (decades(3.0, 11.0), decades(3.0, 9.0)).prop_map(|(density, kelvin)| [density, kelvin, 12.0, 6.0]);
    for (given, coulomb) in [(Energy, false), (Energy, true), (Enthalpy, false), (Pressure, true), (Entropy, false)] {
        let problem = Problem::eos(given, FORM).coulomb(coulomb).floor(floor);
        for_batch(
            by_depth(2000, 10_000),
            prop_oneof![9 => cells.clone(), 1 => cells.clone().prop_map(|[rho, _, a, z]| [rho, floor, a, z])],
            |cells| {
                let inputs = inputs_of(&problem, cells);
                for mode in modes_for(&problem) {
                    let got = run(&problem, &[Temperature, given], mode, &inputs);
                    for (index, cell) in cells.iter().enumerate() {
                        let is_floored = got.status()[index] == Status::Floored;
                        let is_at_floor = cell[1] == floor && got.status()[index] == Status::Good;
                        assert!(
                            is_floored || is_at_floor || cell[1] > floor,
                            "{given} {mode:?} at {cell:?}: {}",
                            got.status()[index]
                        );
                        assert!(!is_floored || got[Temperature][index] == floor);
                        // One that is truly hotter differs from the floor by rounding alone.
                        if is_floored && cell[1] > floor {
                            let scale = inputs[index][1].abs() + if given == Entropy { 3e8 } else { 0.0 };
                            assert!(
                                (got[given][index] - inputs[index][1]).abs() < rounding(mode) * scale,
                                "{given} {mode:?} at {cell:?}"
                            );
                        }
                    }
                }
            },
        );
    }
}

#[test]
fn an_undetermined_cell_keeps_no_field_that_overflows() {
    let problem = Problem::eos(Energy, FORM);
    let cell = [[1e15, 1e5, 1.0, 1.0]];
    for mode in usual_modes().into_iter().filter(|&mode| rounding(mode) > 1e-6) {
        let status = |field| run(&problem, &[Pressure, field], mode, &inputs_of(&problem, &cell)).status()[0];
        assert_eq!([status(Gamma1), status(NElectron)], [Status::Undetermined, Status::TooLarge], "{mode:?}");
    }
}

#[test]
fn an_adiabat_that_leaves_the_domain_is_outside_it_and_no_failure() {
    let problem = Problem::eos_at_pressure(Entropy, Composition::AbarYe).coulomb(true);
    for mode in usual_modes() {
        let solved = run(&problem, &[Temperature], mode, &[[120.0, 1.74e9, 1.36, 0.825]]);
        assert_eq!(solved.status(), [Status::OutOfDomain], "{mode:?}");
    }
    // Most of these states would be colder than 100 K.
    let cells = (decades(-6.0, 8.0), decades(5.0, 10.0), decades(0.0, 2.0), 0.05..1.0_f64);
    for_batch(by_depth(20_000, 200_000), cells.prop_map(<[f64; 4]>::from), |cells| {
        for mode in [CPU, crate::CPU_F32] {
            assert!(!run(&problem, &[Temperature], mode, cells).status().contains(&Status::NoSolution), "{mode:?}");
        }
    });
}

/// From the farther of these guesses, the last electrons of a search are extrapolated from two evaluations. From the
/// nearer, a shader continues the first evaluation into the second. Every field must be that of a plain evaluation at the
/// temperature that was found.
#[test]
fn a_hot_search_from_a_near_guess_ends_on_a_true_state() {
    let cells = (decades(-4.0, 10.0), decades(8.5, 11.0)).prop_map(|(density, kelvin)| [density, kelvin, 12.0, 6.0]);
    for_batch(by_depth(4000, 40_000), cells, |cells| {
        let first_order = [Pressure, Energy, Entropy, PressureElectron];
        let fields = [&first_order[..], &[Temperature, Cv, DpDt, DpDrho, Gamma1]].concat();
        for (given, radiation) in [(Energy, true), (Energy, false), (Pressure, true), (Entropy, true)] {
            let problem = Problem::eos(given, FORM).radiation(radiation);
            let forward = Problem::eos(Temperature, FORM).radiation(radiation);
            let with_guess = |(index, [density, value, abar, zbar]): (usize, [f64; 4])| {
                let offset = [1e-6, -3e-5, 4e-4, -1.2e-3, 0.002, -0.005, 0.01, -0.01, 0.03][index % 9];
                [density, value, abar, zbar, cells[index][1] * (1.0 + offset)]
            };
            let inputs: Vec<_> = inputs_of(&problem, cells).into_iter().enumerate().map(with_guess).collect();
            let problem = problem.temperature_guess(true);
            for mode in modes_for(&problem).into_iter().filter(|&mode| rounding(mode) < 1e-8) {
                let got = run(&problem, &fields, mode, &inputs);
                let found = |(cell, &kelvin): (&[f64; 4], &f64)| [cell[0], kelvin, cell[2], cell[3]];
                let found: Vec<_> = cells.iter().zip(&got[Temperature]).map(found).collect();
                let want = run(&forward, &fields, mode, &found);
                for (index, cell) in cells.iter().enumerate() {
                    assert_close!(found[index][1], cell[1], 1e-8, "from {given} {mode:?} {cell:?}");
                    for &field in &fields {
                        let allowed = if first_order.contains(&field) { rounding(mode) } else { 3e-6 };
                        assert_close!(
                            got[field][index],
                            want[field][index],
                            allowed,
                            "{field} {given} {mode:?} {cell:?}"
                        );
                    }
                }
            }
        }
    });
}

/// With no guess, bounds mostly tell whether there is a second root. With one that is far from both, a search does.
#[test]
fn bounds_on_the_second_root_agree_with_a_search_for_it() {
    let cells = (decades(-9.0, 7.0), decades(2.0, 7.5), decades(0.0, 2.0), 0.2..1.0_f64)
        .prop_map(|(rho, kelvin, abar, ye)| [rho, kelvin, abar, abar * ye]);
    let plain = Problem::eos(Energy, FORM).coulomb(true);
    let cells = for_batch(by_depth(30_000, 1_000_000), cells, |cells| {
        let inputs = inputs_of(&plain, cells);
        let guessed: Vec<_> = inputs.iter().map(|&[rho, energy, abar, zbar]| [rho, energy, abar, zbar, 1e11]).collect();
        let ideal = run(&Problem::eos(Energy, FORM), &[Temperature], CPU, &inputs);
        for (has_floor, problem) in [
            (false, plain.clone()),
            (true, plain.clone().floor(1e4).ceiling(1e6)),
            (false, plain.clone().radiation(false)),
        ] {
            let by_bounds = run(&problem, &[Temperature], CPU, &inputs);
            let by_search = run(&problem.temperature_guess(true), &[Temperature], CPU, &guessed);
            for (index, cell) in cells.iter().enumerate() {
                // A search that stops at the floor cannot always tell that there is no root below it.
                let is_unsure = has_floor && ideal.status()[index] != Status::Good;
                assert!(by_bounds.status()[index] == by_search.status()[index] || is_unsure, "{cell:?}");
            }
        }
    });
    let solved = run(&plain, &[Temperature], CPU, &inputs_of(&plain, &cells));
    assert!(10 * solved.status().iter().filter(|&&status| status == Status::TwoStates).count() > cells.len());
}
