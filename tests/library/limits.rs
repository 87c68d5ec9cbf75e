//! The four corners of each gas, and the cold, empty and condensed limits.

use std::f64::consts::PI;

use fermibose::Field::*;
use fermibose::Statistics::{Bose, Fermi};
use fermibose::{Fit, Problem, Status};

use crate::{CPU, EXACT, assert_close, rounding, run, usual_modes};

#[test]
fn the_constrained_sets_merge_into_the_four_limits() {
    let cold = 1e-12_f64;
    let hot = 1e12_f64;
    let zeta_5_2 = 1.341_487_257_250_917;
    let zeta_4 = PI.powi(4) / 90.0;
    let dilute = [
        ([-50.0, cold], (PI / 2.0).sqrt() * cold.powf(2.5) * (-50f64).exp(), 1.5),
        ([-50.0, hot], 2.0 * hot.powi(4) * (-50f64).exp(), 3.0),
    ];
    let fermi =
        [([3e4, cold], 4.0 * 2f64.sqrt() / 15.0 * 3e-8_f64.powf(2.5), 1.5), ([1e6, hot], 1e18_f64.powi(4) / 12.0, 3.0)];
    let bose = [
        ([0.0, cold], (PI / 2.0).sqrt() * zeta_5_2 * cold.powf(2.5), 1.5),
        ([0.0, hot], 2.0 * zeta_4 * hot.powi(4), 3.0),
    ];
    for (statistics, degenerate) in [(Fermi, fermi), (Bose, bose)] {
        // The degenerate cold corner is 2e-8 from its limit; the published set has six printed digits.
        for (name, mode, tolerance) in [("precise", CPU, 1e-7), ("precise", EXACT, 1e-7), ("fast", CPU, 5e-6)] {
            let problem = Problem::eval(statistics, Psi).fit(Fit::named(statistics, name).unwrap());
            for (cell, p, u_over_p) in dilute.into_iter().chain(degenerate) {
                let output = run(&problem, &[P, U, Rho, S], mode, &[cell]);
                assert_close!(output[P][0], p, tolerance, "{statistics} {name} at {cell:?}");
                assert_close!(output[U][0], u_over_p * p, tolerance, "{statistics} {name} at {cell:?}");
                if cell[0] > 0.0 {
                    let sommerfeld = PI * PI / cell[0] * u_over_p / 3.0;
                    assert_close!(
                        output[S][0] / output[Rho][0],
                        sommerfeld,
                        10.0 * tolerance,
                        "{name} entropy at {cell:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn zero_temperature_joins_its_neighbours() {
    for (mode, pairs) in usual_modes().into_iter().chain([EXACT]).flat_map(|mode| [(mode, false), (mode, true)]) {
        let temperatures = [0.0, 1e-36, 1e-20, 1e-12, 1e-8];
        for (given, value) in [(Rho, 9.0), (Mu, 10f64.sqrt())] {
            let output = run(
                &Problem::eval(Fermi, given).pairs(pairs),
                &[Psi, Mu, Rho, S, Cv, DrhoDmu],
                mode,
                &temperatures.map(|t| [value, t]),
            );
            assert_eq!(output.status(), [Status::Good; 5], "{mode:?}");
            for (cell, t) in temperatures.into_iter().enumerate() {
                // The Fermi momentum is 3.
                let mu = 10f64.sqrt();
                let states = 3.0 * 10f64.sqrt();
                for (field, want) in [
                    (Psi, (mu - 1.0) / t),
                    (Mu, mu),
                    (Rho, 9.0),
                    (S, PI * PI / 3.0 * states * t),
                    (Cv, PI * PI / 3.0 * states * t),
                    (DrhoDmu, states),
                ] {
                    assert_close!(
                        output[field][cell],
                        want,
                        1e-5 + rounding(mode),
                        "{field} from {given} at t = {t}, {mode:?}"
                    );
                }
            }
        }
        let bosons = run(
            &Problem::eval(Bose, Rho).pairs(pairs),
            &[Psi, Mu, P, E, Condensate],
            mode,
            &[[2.0, 0.0], [2.0, 1e-12]],
        );
        for (field, want) in [(Psi, 0.0), (Mu, 1.0), (P, 0.0), (E, 2.0), (Condensate, 2.0)] {
            assert!(
                bosons[field][0] == want && (bosons[field][1] - want).abs() < 1e-15,
                "{field} {mode:?}: {:?}",
                &bosons[field]
            );
        }
        let below_the_mass =
            run(&Problem::eval(Fermi, Mu).pairs(pairs), &[P, Rho, S], mode, &[[0.5, 0.0], [1.0, 0.0], [0.5, 1e-9]]);
        assert!([P, Rho, S].iter().all(|&field| below_the_mass[field] == [0.0; 3]), "{mode:?}");
    }
}

#[test]
fn zero_density_is_the_vacuum_or_the_thermal_pair_gas() {
    for (mode, statistics) in usual_modes().into_iter().chain([EXACT]).flat_map(|mode| [(mode, Fermi), (mode, Bose)]) {
        let vacuum =
            run(&Problem::eval(statistics, Rho), &[Psi, Mu, P, S, E, Cv, DrhoDmu], mode, &[[0.0, 1.0], [0.0, 0.0]]);
        assert_eq!(vacuum.status(), [Status::Good; 2], "{mode:?}");
        assert!([P, S, E, Cv, DrhoDmu].iter().all(|&field| vacuum[field] == [0.0; 2]), "{mode:?}");
        assert_eq!((vacuum[Psi][0], vacuum[Mu][0], vacuum[Mu][1]), (f64::NEG_INFINITY, f64::NEG_INFINITY, 1.0));

        for t in [0.1, 0.7, 30.0] {
            let cells = [[0.0, t], [1e-25, t], [-1e-25, t], [0.0, 1e-6], [0.0, 0.0]];
            let gas =
                run(&Problem::eval(statistics, Rho).pairs(true), &[Mu, P, RhoPlus, RhoMinus, DrhoDmu], mode, &cells);
            assert_eq!(gas.status(), [Status::Good; 5], "{mode:?}");
            assert_eq!(
                (gas[Mu][0], gas[Mu][1], gas[Mu][3], gas[P][3], gas[P][4]),
                (0.0, -gas[Mu][2], 0.0, 0.0, 0.0),
                "{mode:?}"
            );
            assert_close!(gas[P][1], gas[P][0], rounding(mode), "{statistics} {mode:?}");
            assert_close!(gas[RhoPlus][0], gas[RhoMinus][0], rounding(mode), "{statistics} {mode:?}");
            assert_close!(
                gas[Mu][1],
                1e-25 / gas[DrhoDmu][0],
                1e-9 + rounding(mode),
                "{statistics} at t = {t}, {mode:?}"
            );
        }
    }
}

#[test]
fn a_condensate_adds_mass_but_no_pressure_or_entropy() {
    for (mode, pairs, t) in
        usual_modes().into_iter().flat_map(|mode| [(mode, false, 0.5), (mode, true, 0.5), (mode, true, 4.0)])
    {
        let critical = run(&Problem::eval(Bose, Mu).pairs(pairs), &[Rho, P, S, E], mode, &[[1.0, t]]);
        let rho = critical[Rho][0];
        let cells = [[3.0 * rho, t], [0.99 * rho, t], [-3.0 * rho, t]];
        let gas = run(&Problem::eval(Bose, Rho).pairs(pairs), &[Psi, Mu, P, S, E, Condensate], mode, &cells);
        for (field, want) in [
            (Psi, 0.0),
            (P, critical[P][0]),
            (S, critical[S][0]),
            (E, critical[E][0] + 2.0 * rho),
            (Condensate, 2.0 * rho),
        ] {
            assert_close!(gas[field][0], want, rounding(mode), "{field} {mode:?}");
        }
        assert!(gas[Psi][1] < 0.0 && gas[Condensate][1] == 0.0);
        if pairs {
            assert_eq!((gas[Mu][2], gas[Condensate][2], gas[E][2]), (-1.0, -gas[Condensate][0], gas[E][0]));
        } else {
            assert_eq!(gas.status()[2], Status::InvalidInput);
        }
    }
}

#[test]
fn an_empty_pair_gas_has_no_response() {
    let fields = [DrhoDmu, DrhoDt, DsDt, Cv];
    for (mode, statistics) in usual_modes().into_iter().flat_map(|mode| [(mode, Fermi), (mode, Bose)]) {
        let gas =
            run(&Problem::eval(statistics, Rho).pairs(true), &fields, mode, &[[0.0, 0.0], [0.0, 1e-30], [0.0, 1e-9]]);
        assert!(fields.iter().all(|&field| gas[field] == [0.0; 3]), "{statistics} {mode:?}: {:?}", gas.status());
    }
}
