//! Dense ions at their melting line, and the scans of the domain on which the search relies.

use fermibose::Field::*;
use fermibose::checks::workloads::Random;
use fermibose::{Field, Output, Precision, Status};
use fermibose_core::common::constants::electron::KELVIN;
use fermibose_core::physics::matter::dense_steps::CRITICAL_T;
use fermibose_core::physics::matter::melting::{
    FARTHEST_TWIN, LARGEST_PRESSURE_STEP, ORDINARY_ETA, ORDINARY_RADIUS, ORDINARY_ZBAR,
};

use crate::dense_ions::{BOLTZMANN, dense, dense_at_pressure};
use crate::stellar::{AVOGADRO, eos};
use crate::{CPU, assert_close, by_depth, modes_for, run};

const FIELDS: [Field; 8] = [Density, Temperature, Pressure, Energy, Enthalpy, Entropy, PressureCoulomb, SolidFraction];

/// The states at this multiple of the melting temperature, for rows of (density, abar, zbar).
fn beside_line(matter: &[[f64; 3]], factor: f64) -> Output<f64> {
    let hot: Vec<_> = matter.iter().map(|&[density, abar, zbar]| [density, 1e9, abar, zbar]).collect();
    let couplings = run(&eos(Temperature), &[Coupling], CPU, &hot);
    let at_line = |(&[density, kelvin, abar, zbar], coupling): (&[f64; 4], &f64)| {
        [density, kelvin * coupling / 175.0 * factor, abar, zbar]
    };
    run(&dense(Temperature), &FIELDS, CPU, &hot.iter().zip(&couplings[Coupling]).map(at_line).collect::<Vec<_>>())
}

/// The crystal and the liquid on the line.
fn phases(matter: &[[f64; 3]]) -> [Output<f64>; 2] {
    [1.0 - 1e-12, 1.0 + 1e-12].map(|factor| beside_line(matter, factor))
}

#[test]
fn an_input_within_the_latent_heat_is_a_mixture() {
    let [density, abar, zbar] = [1e6, 16.0, 8.0];
    let [crystal, liquid] = phases(&[[density, abar, zbar]]);
    let kelvin = liquid[Temperature][0];
    let latent_heat = (liquid[Energy][0] - crystal[Energy][0]) / (AVOGADRO / abar * BOLTZMANN * kelvin);
    assert!((0.7..0.9).contains(&latent_heat), "{latent_heat} kT for each ion");
    assert_eq!([crystal[SolidFraction][0], liquid[SolidFraction][0]], [1.0, 0.0]);

    let shares = [0.03, 0.5, 0.9];
    let mixed = |field: Field, share: f64| share * crystal[field][0] + (1.0 - share) * liquid[field][0];
    for problem in [dense(Energy), dense(Enthalpy), dense(Entropy), dense_at_pressure(Entropy)] {
        let [first, second] = [0, 1].map(|index| problem.inputs()[index]);
        let cells = shares.map(|share| [mixed(first, share), mixed(second, share), abar, zbar]);
        for mode in modes_for(&problem) {
            let found = run(&problem, &FIELDS, mode, &cells);
            // The latent heat is 2e-4 of the energy, which leaves f32 three digits of it.
            if mode.1 == Precision::F32 && second != Entropy {
                assert_eq!(found.status(), [Status::Undetermined; 3]);
                continue;
            }
            assert_eq!(found.status(), [Status::Good; 3], "from {first} and {second}, {mode:?}");
            for (cell, share) in shares.into_iter().enumerate() {
                let tolerance = if mode.1 == Precision::F32 { 3e-3 } else { 1e-5 };
                assert!((found[SolidFraction][cell] - share).abs() < tolerance, "from {first} and {second}, {mode:?}");
                for field in [Density, Temperature, Pressure, Energy, Entropy] {
                    let want = mixed(field, share);
                    assert_close!(found[field][cell], want, 0.1 * tolerance, "{field} from {second}, {mode:?}");
                }
            }
        }
    }
}

#[test]
fn a_pressure_within_its_step_has_no_state_at_that_density() {
    let [crystal, liquid] = phases(&[[1e5, 12.0, 6.0]]);
    let between = 0.5 * (crystal[Pressure][0] + liquid[Pressure][0]);
    let found = run(&dense(Pressure), &[Temperature], CPU, &[[1e5, between, 12.0, 6.0]]);
    assert_eq!(found.status(), [Status::InJump]);
    let found = run(&dense_at_pressure(Temperature), &FIELDS, CPU, &[[between, liquid[Temperature][0], 12.0, 6.0]]);
    assert_eq!((found.status()[0], found[SolidFraction][0]), (Status::TwoStates, 0.0));
}

#[test]
fn where_melting_lowers_an_input_it_has_two_states_and_a_guess_picks_one() {
    let cases = [(Energy, [3e9, 4.0, 2.0]), (Entropy, [1e4, 56.0, 26.0]), (Entropy, [1e9, 400.0, 118.0])];
    for (given, [density, abar, zbar]) in cases {
        let [crystal, liquid] = phases(&[[density, abar, zbar]]);
        assert!(liquid[given][0] < crystal[given][0]);
        let cold = beside_line(&[[density, abar, zbar]], 0.999);
        let with_guess = |guess: f64| [density, cold[given][0], abar, zbar, guess];
        let cells = [with_guess(0.0), with_guess(cold[Temperature][0])];
        let found = run(&dense(given).temperature_guess(true), &FIELDS, CPU, &cells);
        assert_eq!((found.status()[0], &found[SolidFraction][..]), (Status::TwoStates, &[0.0, 1.0][..]), "{given}");
        for cell in 0..2 {
            assert_close!(found[given][cell], cold[given][0], 1e-9, "{given}");
        }
    }
}

/// (density, abar, zbar) from the whole domain.
fn any_matter() -> Vec<[f64; 3]> {
    let mut random = Random(175);
    let row = |_| {
        let zbar = random.decades(0.0, 2.07);
        [random.decades(0.0, 15.0), zbar * random.decades(0.0, 0.9), zbar]
    };
    (0..by_depth(20_000, 400_000)).map(row).collect()
}

#[test]
fn melting_is_ordinary_where_the_search_takes_it_to_be_and_else_a_twin_is_near() {
    let matter = any_matter();
    let [crystal, liquid] = phases(&matter);
    let far = beside_line(&matter, FARTHEST_TWIN);
    let mut counts = [0; 2];
    for (cell, &[density, abar, zbar]) in matter.iter().enumerate() {
        let kelvin = liquid[Temperature][cell];
        let is_stable = [&crystal, &liquid, &far].iter().all(|states| states.status()[cell] == Status::Good);
        let is_quantum = 7832.0 * zbar / abar * density.sqrt() > ORDINARY_ETA * kelvin;
        let is_screened = 1.388 * zbar / (density * zbar / abar).cbrt() > ORDINARY_RADIUS || zbar > ORDINARY_ZBAR;
        if !is_stable || is_quantum {
            continue;
        }
        let hotter = if is_screened { &far } else { &liquid };
        for field in [PressureCoulomb, Energy, Entropy] {
            let field = if is_screened && field == PressureCoulomb { Pressure } else { field };
            assert!(hotter[field][cell] > crystal[field][cell], "{field} at {:?}", matter[cell]);
        }
        let step = liquid[PressureCoulomb][cell] - crystal[PressureCoulomb][cell];
        let ideal = density / abar * AVOGADRO * BOLTZMANN * kelvin;
        assert!(is_screened || step < LARGEST_PRESSURE_STEP * ideal, "at {:?}", matter[cell]);
        counts[usize::from(is_screened)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 1000), "{counts:?}");
}

#[test]
fn above_the_critical_temperature_no_gas_is_too_thin_to_be_stable() {
    let mut random = Random(30_000);
    let cell = |[_, abar, zbar]: [f64; 3]| {
        let critical = CRITICAL_T * KELVIN * zbar.powf(1.5);
        [random.decades(-6.0, 6.0), critical * random.decades(0.0, 0.5), abar, zbar]
    };
    let cells: Vec<_> = any_matter().into_iter().map(cell).collect();
    let states = run(&dense(Temperature), &[DpDrho], CPU, &cells);
    // Hydrogen at a high density is a quantum liquid.
    let is_gas = |cell: &usize| cells[*cell][0] < 1e3 * cells[*cell][3].powi(3);
    let unstable: Vec<_> =
        (0..cells.len()).filter(is_gas).filter(|&cell| states.status()[cell] != Status::Good).collect();
    assert!(unstable.is_empty(), "{} cells, such as {:?}", unstable.len(), cells[unstable[0]]);
}
