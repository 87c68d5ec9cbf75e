//! A guess of the temperature, the ceiling, and matter without radiation or ions.

use fermibose::Field::*;
use fermibose::{Composition, Evaluator, Field, Options, Problem, Status};
use proptest::prelude::*;

use crate::properties::{decades, for_batch};
use crate::searches::{inputs_of, searches};
use crate::stellar::cells;
use crate::{CPU, MODES, assert_close, by_depth, modes_for, rounding, run, usual_modes};

const FORM: Composition = Composition::AbarZbar;

fn with_guesses(inputs: &[[f64; 4]], guess: impl Fn(usize) -> f64) -> Vec<[f64; 5]> {
    inputs.iter().enumerate().map(|(index, &[a, b, c, d])| [a, b, c, d, guess(index)]).collect()
}

#[test]
fn a_guess_of_any_quality_changes_no_result() {
    for given in [Energy, Enthalpy, Pressure, Entropy] {
        let problem = Problem::eos(given, FORM);
        let guesses = prop_oneof![6 => decades(0.0, 15.0), 1 => prop::sample::select(&[0.0, -1e8, f64::NAN, f64::INFINITY, 1e300][..])];
        for_batch(by_depth(2000, 10_000), (cells([-10.0, 12.0]), guesses), |cases| {
            let inputs = inputs_of(&problem, &cases.iter().map(|case| case.0).collect::<Vec<_>>());
            for mode in modes_for(&problem) {
                let want = run(&problem, &[Temperature, Gamma1], mode, &inputs);
                let guessed = with_guesses(&inputs, |index| cases[index].1);
                let got = run(&problem.clone().temperature_guess(true), &[Temperature, Gamma1], mode, &guessed);
                for (index, case) in cases.iter().enumerate() {
                    let statuses = [got.status()[index], want.status()[index]];
                    if statuses.contains(&Status::Undetermined) || statuses == [Status::Good; 2] {
                        assert_close!(
                            got[Gamma1][index],
                            want[Gamma1][index],
                            4e-6 + rounding(mode),
                            "{given} {mode:?} {case:?}"
                        );
                    } else {
                        assert_eq!(statuses[0], statuses[1], "{given} {mode:?} {case:?}");
                    }
                    if statuses == [Status::Good; 2] {
                        assert_close!(
                            got[Temperature][index],
                            want[Temperature][index],
                            5e-3,
                            "{given} {mode:?} {case:?}"
                        );
                    }
                }
            }
        });
    }
}

#[test]
fn a_guess_picks_the_root() {
    let cool =
        (decades(-6.0, 2.0), decades(3.5, 7.0), 1.0..26.0_f64).prop_map(|(rho, kelvin, z)| [rho, kelvin, 2.0 * z, z]);
    for (given, most_off) in [(Energy, 0.2), (Enthalpy, 0.1), (Pressure, 0.1), (Entropy, 1e-5)] {
        let problem = Problem::eos(given, FORM).coulomb(true);
        let cases = for_batch(by_depth(2000, 10_000), (cool.clone(), -1.0..1.0_f64), |cases| {
            let inputs = inputs_of(&problem, &cases.iter().map(|case| case.0).collect::<Vec<_>>());
            let guessed = with_guesses(&inputs, |index| cases[index].0[1] * (1.0 + most_off * cases[index].1.powi(3)));
            for mode in modes_for(&problem) {
                let got = run(&problem.clone().temperature_guess(true), &[Temperature], mode, &guessed);
                for (index, case) in cases.iter().enumerate() {
                    // In f32 rounding hides some or all of the heat of degenerate matter.
                    let is_rounded = rounding(mode) > 1e-7 && case.0[0] > 1e-8 * case.0[1].powf(1.5);
                    if is_rounded && got.status()[index] == Status::Undetermined {
                        continue;
                    }
                    assert_eq!(got.status()[index], Status::Good, "{given} {mode:?} {case:?}");
                    assert_close!(
                        got[Temperature][index],
                        case.0[1],
                        if is_rounded { 5e-3 } else { 1e-5 + 30.0 * rounding(mode) },
                        "{given} {mode:?} {case:?}"
                    );
                }
            }
        });
        let unguided = run(
            &problem,
            &[Temperature],
            CPU,
            &inputs_of(&problem, &cases.iter().map(|case| case.0).collect::<Vec<_>>()),
        );
        assert!(
            unguided.status().iter().filter(|&&status| status == Status::TwoStates).count() > cases.len() / 100,
            "{given}"
        );
    }
}

#[test]
fn cool_carbon_that_loses_energy_stays_at_its_floor() {
    let problem = Problem::eos(Energy, FORM).coulomb(true).floor(1e5).temperature_guess(true);
    for mode in usual_modes() {
        let got = run(&problem, &[Temperature], mode, &[[10.0, 2.4e13, 12.0, 6.0, 1e5], [10.0, 1e13, 12.0, 6.0, 1e5]]);
        assert_eq!((got.status(), &got[Temperature]), (&[Status::Floored; 2][..], &[1e5; 2][..]), "{mode:?}");
    }
}

#[test]
fn a_cell_above_the_ceiling_has_the_fields_of_the_ceiling() {
    let ceiling = 2e8;
    let fields = [Density, Temperature, Pressure, Energy, Entropy, Cv, DsDzbar];
    let cells = [[1e5, 3e8, 12.0, 6.0], [1e7, 1e9, 12.0, 6.0], [1e5, 1e8, 12.0, 6.0]];
    let forward = Problem::eos(Temperature, FORM).coulomb(true);
    for problem in searches().chain([forward.clone()]).map(|problem| problem.coulomb(true)) {
        let inputs = inputs_of(&problem, &cells);
        let first = problem.inputs()[0];
        for mode in modes_for(&problem) {
            let got = run(&problem.clone().floor(1e6).ceiling(ceiling), &fields, mode, &inputs);
            assert_eq!(got.status(), [Status::Capped, Status::Capped, Status::Good], "{:?} {mode:?}", problem.inputs());
            assert_eq!(got[Temperature][..2], [ceiling; 2]);
            let states: Vec<_> =
                (0..3).map(|index| [got[Density][index], got[Temperature][index], 12.0, 6.0]).collect();
            let want = run(&forward, &fields, CPU, &states);
            for (field, index) in fields.into_iter().flat_map(|field| (0..3).map(move |index| (field, index))) {
                assert_close!(
                    got[field][index],
                    want[field][index],
                    2e-6 + rounding(mode),
                    "{field} {:?} {mode:?}",
                    problem.inputs()
                );
                assert_close!(got[first][index], inputs[index][0], rounding(mode), "{:?} {mode:?}", problem.inputs());
            }
        }
    }
}

#[test]
fn a_part_that_is_left_out_takes_its_own_terms_along() {
    const K_NA: f64 = 1.380_649e-16 * 6.022_140_76e23;
    let fields = [Pressure, Energy, Cv, DpDrho, DpDabar, DeDabar, PressureIon, PressureRadiation, Entropy];
    let [density, kelvin, abar, _] = [1e4, 3e8, 4.0, 2.0];
    let cell = [[1e4, 3e8, 4.0, 2.0]];
    let light = 7.565_733_25e-15 / 3.0 * f64::powi(kelvin, 4);
    let ions = density * K_NA * kelvin / abar;
    let of_light = [
        light,
        3.0 * light / density,
        12.0 * light / (density * kelvin),
        0.0,
        0.0,
        0.0,
        0.0,
        light,
        4.0 * light / (density * kelvin),
    ];
    let of_ions = [
        ions,
        1.5 * ions / density,
        1.5 * K_NA / abar,
        ions / density,
        -ions / abar,
        -1.5 * ions / (density * abar),
        ions,
        0.0,
    ];
    for mode in usual_modes() {
        let problem = Problem::eos(Temperature, FORM);
        let whole = run(&problem, &fields, mode, &cell);
        for (problem, terms) in [(problem.clone().radiation(false), &of_light[..]), (problem.ions(false), &of_ions[..])]
        {
            let rest = run(&problem, &fields, mode, &cell);
            for (field, term) in fields.into_iter().zip(terms) {
                assert_close!(rest[field][0] + term, whole[field][0], 1e-8 + rounding(mode), "{field} {mode:?}");
            }
        }
        let alone =
            run(&Problem::eos(Temperature, Composition::Ye).ions(false), &[Pressure], mode, &[[density, kelvin, 0.5]]);
        assert_close!(alone[Pressure][0] + ions, whole[Pressure][0], 1e-8 + rounding(mode), "{mode:?}");
    }
}

#[test]
fn every_search_works_without_radiation_or_ions() {
    let states = (decades(-8.0, 13.0), decades(4.0, 12.0), 0.01..1.0_f64)
        .prop_map(|(rho, kelvin, ye)| [rho, kelvin, 4.0, 4.0 * ye]);
    for (problem, (radiation, ions)) in searches()
        .flat_map(|problem| [(false, true), (true, false), (false, false)].map(|parts| (problem.clone(), parts)))
    {
        let problem = problem.radiation(radiation).ions(ions);
        for_batch(by_depth(1000, 5000), states.clone(), |cells| {
            let (inputs, givens): (_, [Field; 2]) =
                (inputs_of(&problem, cells), [problem.inputs()[0], problem.inputs()[1]]);
            for mode in modes_for(&problem) {
                let got = run(&problem, &[Density, Temperature], mode, &inputs);
                let found: Vec<_> = (0..cells.len())
                    .map(|index| [got[Density][index], got[Temperature][index], 4.0, cells[index][3]])
                    .collect();
                let again = inputs_of(&problem, &found);
                for (index, cell) in cells.iter().enumerate() {
                    let context = format!(
                        "{givens:?} {mode:?}, radiation {radiation}, ions {ions}, at {cell:?}: {}",
                        got.status()[index]
                    );
                    match got.status()[index] {
                        Status::Undetermined | Status::DensityUndetermined => {}
                        Status::OutOfDomain if inputs[index].iter().any(|&input| (input as f32).is_infinite()) => {}
                        Status::BelowRadiation | Status::OutOfDomain
                            if givens[1] == Temperature && cell[0] < 1e-25 * cell[1].powi(3) => {}
                        _ => {
                            let ion_entropy = if givens[1] == Entropy && ions { 1e9 } else { 0.0 };
                            assert_close!(again[index][0], inputs[index][0], 2.0 * rounding(mode), "{context}");
                            assert!(
                                (again[index][1] - inputs[index][1]).abs()
                                    <= 2.0 * rounding(mode) * (inputs[index][1].abs() + ion_entropy),
                                "{context}"
                            );
                        }
                    }
                }
            }
        });
    }
}

#[test]
fn an_adiabat_without_radiation_is_found_where_pairs_set_in() {
    let problem = Problem::eos_at_pressure(Entropy, FORM).radiation(false);
    let states = (decades(-18.0, 2.0), decades(8.0, 9.0)).prop_map(|(rho, kelvin)| [rho, kelvin, 4.0, 2.0]);
    for_batch(by_depth(2000, 10_000), states, |cells| {
        let inputs = inputs_of(&problem, cells);
        for mode in modes_for(&problem) {
            let got = run(&problem, &[Temperature], mode, &inputs);
            for (index, cell) in cells.iter().enumerate() {
                assert_close!(got[Temperature][index], cell[1], 1e-9 + rounding(mode), "{mode:?} {cell:?}");
            }
        }
    });
}

#[test]
fn the_derivatives_at_fixed_energy_are_those_of_finite_differences() {
    let problem = Problem::eos(Energy, FORM).coulomb(true);
    let step = 1e-6;
    crate::properties::for_each(300, (decades(0.0, 6.0), decades(8.0, 10.0)), |(density, kelvin)| {
        let energy = inputs_of(&problem, &[[density, kelvin, 4.0, 2.0]])[0][1];
        let shifts = [[0.0, 0.0], [step, 0.0], [-step, 0.0], [0.0, step], [0.0, -step]];
        let at = run(
            &problem,
            &[Pressure, DpDe, DpDrhoE],
            MODES[0],
            &shifts.map(|[a, b]| [density * (1.0 + a), energy * (1.0 + b), 4.0, 2.0]),
        );
        let by_log = |first: usize| (at[Pressure][first] - at[Pressure][first + 1]) / (2.0 * step);
        assert_close!(at[DpDrhoE][0] * density, by_log(1), 1e-6, "at {density:e}, {kelvin:e}");
        assert_close!(at[DpDe][0] * energy, by_log(3), 1e-6, "at {density:e}, {kelvin:e}");
    });
}

#[test]
fn options_that_make_no_sense_are_refused() {
    let eos = |given| Problem::eos(given, FORM);
    for (problem, cause) in [
        (eos(Temperature).temperature_guess(true), "goes with the density"),
        (Problem::eos_at_pressure(Entropy, FORM).temperature_guess(true), "goes with the density"),
        (eos(Energy).floor(1e6).ceiling(1e5), "below the ceiling"),
        (eos(Energy).ceiling(1e14), "the ceiling must be from"),
        (eos(Energy).ions(false).coulomb(true), "no Coulomb"),
        (Problem::eos(Energy, Composition::Ye), "only with no ions"),
        (Problem::eval(fermibose::Statistics::Fermi, Psi).radiation(false), "only eos"),
    ] {
        let message = Evaluator::new(&problem, &[], &Options::default()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
