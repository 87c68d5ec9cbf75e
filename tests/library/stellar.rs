//! The stellar equation of state.

use std::f64::consts::PI;

use fermibose::Field::*;
use fermibose::{Composition, Field, Problem, Status};
use proptest::prelude::*;

use crate::hot_pairs::inconsistency;
use crate::properties::{decades, for_batch, for_each};
use crate::{CPU, EXACT, MODES, assert_close, by_depth, modes_for, rounding, run, usual_modes};

pub const K: f64 = 1.380_649e-16;
pub const AVOGADRO: f64 = 6.022_140_76e23;

pub fn eos(given: Field) -> Problem {
    Problem::eos(given, Composition::AbarZbar)
}

/// Density, temperature, abar and zbar. Some cells have no electrons.
pub fn cells([thinnest, densest]: [f64; 2]) -> impl Strategy<Value = [f64; 4]> {
    (decades(thinnest, densest), decades(3.0, 13.0), decades(0.0, 1.8), -0.05..0.9_f64)
        .prop_map(|(density, temperature, abar, ye)| [density, temperature, abar, abar * ye.max(0.0)])
}

#[test]
fn the_components_have_their_closed_forms() {
    for mode in usual_modes() {
        let fields = [PressureIon, PressureRadiation, PressureElectron, PressureCoulomb, NElectron, Pressure];
        let density = 1e-2;
        let temperature = 1e6;
        let plasma = run(&eos(Temperature).coulomb(true), &fields, mode, &[[density, temperature, 4.0, 2.0]]);
        let ions = density * AVOGADRO / 4.0;
        let heat = K * temperature;
        let coupling = 4.0 * 2.307_077_55e-19 * (4.0 * PI * ions / 3.0).cbrt() / heat;
        let coulomb = ions * heat / 3.0 * (0.29561 * coupling.powf(1.9885) - 3.0 * 0.288675 * coupling.powf(1.5));
        let parts = [ions * heat, 7.565_733_25e-15 * temperature.powi(4) / 3.0, 2.0 * ions * heat * 1.000_110, coulomb];
        for (field, want) in fields.into_iter().zip(parts.into_iter().chain([2.0 * ions, parts.iter().sum()])) {
            assert_close!(plasma[field][0], want, 2e-6 + rounding(mode), "{field} {mode:?}");
        }
    }
}

#[test]
fn a_faint_coulomb_pressure_keeps_its_digits() {
    let density = 1.5e-12;
    let temperature = 1400.0;
    let abar = 80.0;
    let zbar = 2.5e-3;
    let ions = density * AVOGADRO / abar;
    let heat = K * temperature;
    let coupling = zbar * zbar * 2.307_077_55e-19 * (4.0 * PI * ions / 3.0).cbrt() / heat;
    let want = ions * heat / 3.0 * (0.29561 * coupling.powf(1.9885) - 3.0 * 0.288675 * coupling.powf(1.5));
    for mode in usual_modes() {
        let plasma =
            run(&eos(Temperature).coulomb(true), &[PressureCoulomb], mode, &[[density, temperature, abar, zbar]]);
        assert_close!(plasma[PressureCoulomb][0], want, 1e-8 + rounding(mode), "{mode:?}");
    }
}

#[test]
fn the_derivatives_are_consistent() {
    let fields = [
        Pressure,
        Energy,
        Entropy,
        Enthalpy,
        Cv,
        Cp,
        Gamma1,
        Gamma3,
        NablaAd,
        SoundSpeed,
        SoundSpeedRelativistic,
        DpDrho,
        DpDt,
        DeDrho,
        DeDt,
    ];
    for coulomb in [false, true] {
        for_each(400, (decades(0.0, 8.0), decades(7.3, 10.0)), |(density, temperature)| {
            let step = 1e-5;
            let shifts = [[0.0, 0.0], [step, 0.0], [-step, 0.0], [0.0, step], [0.0, -step]];
            let at = run(
                &eos(Temperature).coulomb(coulomb),
                &fields,
                CPU,
                &shifts.map(|[a, b]| [density * (1.0 + a), temperature * (1.0 + b), 12.0, 6.0]),
            );
            let by_log = |field: Field, first: usize| (at[field][first] - at[field][first + 1]) / (2.0 * step);
            let [p, e, cv, gamma1] = [Pressure, Energy, Cv, Gamma1].map(|field| at[field][0]);
            // Along an adiabat.
            let gamma3 = -by_log(Entropy, 1) / by_log(Entropy, 3);
            for (what, got, want, scale) in [
                ("dp_drho", at[DpDrho][0] * density, by_log(Pressure, 1), p),
                ("dp_dt", at[DpDt][0] * temperature, by_log(Pressure, 3), p),
                ("de_drho", at[DeDrho][0] * density, by_log(Energy, 1), e),
                ("de_dt", at[DeDt][0] * temperature, by_log(Energy, 3), e),
                ("cv", cv, by_log(Entropy, 3), cv),
                ("gamma3", at[Gamma3][0] - 1.0, gamma3, 1.0),
                ("gamma1", gamma1 * p, by_log(Pressure, 1) + gamma3 * by_log(Pressure, 3), p),
                ("nabla_ad", at[NablaAd][0], gamma3 / gamma1, 1.0),
                ("cp", at[Cp][0] * at[DpDrho][0], cv * gamma1 * p / density, cv * p / density),
                ("enthalpy", at[Enthalpy][0], e + p / density, e),
                ("sound_speed", at[SoundSpeed][0].powi(2), gamma1 * p / density, p / density),
                (
                    "relativistic",
                    (at[SoundSpeedRelativistic][0] / 2.997_924_58e10).powi(2),
                    gamma1 * p / (density * (8.987_551_787e20 + e) + p),
                    gamma1 * p / (density * (9e20 + e)),
                ),
            ] {
                assert!(
                    (got - want).abs() < (1e-6 + inconsistency(density * 0.5, temperature)) * scale,
                    "{what}: {got:e} against {want:e} at {density:e}, {temperature:e}, coulomb {coulomb}"
                );
            }
        });
    }
}

/// On the reference, since the vector code's second derivatives are smooth to fewer digits than a difference needs.
#[test]
fn the_further_derivatives_are_those_of_finite_differences() {
    let problem = |coulomb| eos(Temperature).coulomb(coulomb);
    let fields = problem(false).outputs();
    let step = 1e-5;
    let states = (decades(0.0, 9.0), decades(7.3, 10.0), 2.0..60.0, 0.1..0.5_f64, any::<bool>());
    for_each(600, states, |(density, temperature, abar, ye, coulomb)| {
        let cell: [f64; 4] = [density, temperature, abar, abar * ye];
        let shifted = |input: usize, sign: f64| {
            std::array::from_fn(|index| cell[index] * if index == input { 1.0 + sign * step } else { 1.0 })
        };
        let cells: Vec<[f64; 4]> = (0..4).flat_map(|input| [shifted(input, 1.0), shifted(input, -1.0)]).collect();
        let around = run(&problem(coulomb), &fields, MODES[0], &cells);
        let at = run(&problem(coulomb), &fields, CPU, &[cell]);
        if (at[Coupling][0] - 1.0).abs() < 1e-4 {
            return;
        }
        let by_log =
            |field: Field, input: usize| (around[field][2 * input] - around[field][2 * input + 1]) / (2.0 * step);
        let derivatives = [
            (DsDrho, Entropy, 0),
            (DsDt, Entropy, 1),
            (DhDrho, Enthalpy, 0),
            (DhDt, Enthalpy, 1),
            (DpDabar, Pressure, 2),
            (DpDzbar, Pressure, 3),
            (DeDabar, Energy, 2),
            (DeDzbar, Energy, 3),
            (DsDabar, Entropy, 2),
            (DsDzbar, Entropy, 3),
            (ChiRho, Pressure, 0),
            (ChiT, Pressure, 1),
        ];
        for (derivative, field, input) in derivatives {
            let factor = if [ChiRho, ChiT].contains(&derivative) { at[Pressure][0] } else { cell[input] };
            let got = at[derivative][0] * factor;
            let want = by_log(field, input);
            // The second term is the rounding of the difference.
            let allowed = 1e-5 * want.abs() + (1e-8 + inconsistency(density * ye, temperature)) * at[field][0].abs();
            assert!(
                (got - want).abs() < allowed,
                "{derivative}: {got:e} against {want:e} at {cell:?}, coulomb {coulomb}"
            );
        }
        assert_close!(at[Gamma2][0], 1.0 / (1.0 - at[NablaAd][0]), 1e-13, "gamma2");
        let spacing = (4.0 * PI / 3.0 * density * AVOGADRO / abar).cbrt().recip();
        assert_close!(
            at[Coupling][0],
            cell[3].powi(2) * 2.307_077_55e-19 / (spacing * K * temperature),
            1e-8,
            "coupling"
        );
        assert_close!(at[Abar][0] * at[Ye][0], at[Zbar][0], 1e-15, "the composition");
    });
}

/// No difference can show these: the net electrons are a billionth of the pairs, and less.
#[test]
fn among_pairs_the_derivatives_by_zbar_keep_their_digits() {
    let fields = [DpDzbar, DsDzbar];
    let temperature = 5e9;
    let moderate = run(&eos(Temperature), &fields, EXACT, &[[1e3, temperature, 4.0, 2.0]]);
    for mode in usual_modes() {
        let thin =
            run(&eos(Temperature), &fields, mode, &[[1e-3, temperature, 4.0, 2.0], [1e-12, temperature, 4.0, 2.0]]);
        for (index, ratio) in [1e-6_f64, 1e-15].into_iter().enumerate() {
            assert_close!(thin[DpDzbar][index], moderate[DpDzbar][0] * ratio.powi(2), 1e-4, "{mode:?}");
            assert_close!(thin[DsDzbar][index], moderate[DsDzbar][0] * ratio, 1e-4, "{mode:?}");
        }
    }
}

#[test]
fn the_fit_agrees_with_the_integrals_and_conserves_charge() {
    let fields = [Pressure, Energy, Cv, Gamma1, NElectron, NPositron];
    for_batch(400, cells([-20.0, 15.0]), |cells| {
        let [fitted, exact] = [CPU, EXACT].map(|mode| run(&eos(Temperature), &fields, mode, cells));
        for (index, cell) in cells.iter().enumerate() {
            for (field, tolerance) in fields.into_iter().zip([1.5e-6, 1.5e-6, 2e-5, 1e-5, 1.5e-6]) {
                assert_close!(fitted[field][index], exact[field][index], tolerance, "{field} at {cell:?}");
            }
            let net = cell[0] * AVOGADRO * cell[3] / cell[2];
            assert_close!(fitted[NElectron][index], fitted[NPositron][index] + net, 1e-10, "at {cell:?}");
        }
    });
}

/// The Coulomb correction is dropped where it would be too large, so there a value can have two temperatures. Either
/// must give the value back.
#[test]
fn the_temperature_is_found_with_the_coulomb_correction() {
    let cells = for_batch(by_depth(6000, 30_000), cells([-6.0, 12.0]), check_round_trips_with_coulomb);
    let corrections = run(&eos(Temperature).coulomb(true), &[PressureCoulomb], CPU, &cells);
    let dropped =
        corrections[PressureCoulomb].iter().zip(&cells).filter(|&(&pressure, cell)| pressure == 0.0 && cell[3] > 0.0);
    assert!(dropped.count() > cells.len() / 300);
}

fn check_round_trips_with_coulomb(cells: &[[f64; 4]]) {
    for given in [Energy, Pressure, Entropy, Enthalpy] {
        let values = run(&eos(Temperature).coulomb(true), &[given], CPU, cells);
        let with = |column: &[f64]| {
            cells.iter().zip(column).map(|(cell, &value)| [cell[0], value, cell[2], cell[3]]).collect::<Vec<_>>()
        };
        for mode in modes_for(&eos(given)) {
            let solved = run(&eos(given).coulomb(true), &[Temperature], mode, &with(&values[given]));
            let again =
                run(&eos(Temperature).coulomb(true), &[given, PressureCoulomb], CPU, &with(&solved[Temperature]));
            for (index, cell) in cells.iter().enumerate() {
                let status = solved.status()[index];
                let want = values[given][index];
                if status == Status::Undetermined || (want.abs() > 3e38 && status == Status::OutOfDomain) {
                    continue;
                }
                // The terms that cancel in the sum.
                let terms = match given {
                    Pressure => -again[PressureCoulomb][index],
                    Energy => -3.0 * again[PressureCoulomb][index] / cell[0],
                    Enthalpy => -4.0 * again[PressureCoulomb][index] / cell[0],
                    _ => 100.0 * K * AVOGADRO / cell[2],
                };
                let error = (again[given][index] - want).abs() / (want.abs() + terms);
                assert!(
                    error < 2.0 * rounding(mode),
                    "{given} {mode:?} at {cell:?}: {status}, {:e} K, off by {error:e}",
                    solved[Temperature][index]
                );
            }
        }
    }
}

#[test]
fn cold_and_degenerate_cells_say_so() {
    let state = run(&eos(Temperature), &[Energy, Pressure], CPU, &[[1e9, 1e5, 12.0, 6.0]]);
    let cells = [1.0, 0.99, -1.0, 1e19].map(|factor| [1e9, state[Energy][0] * factor, 12.0, 6.0]);
    for mode in usual_modes() {
        let solved = run(&eos(Energy), &[Temperature, Pressure, Cv], mode, &cells);
        let first = if rounding(mode) > 1e-6 { Status::Undetermined } else { Status::Good };
        assert_eq!(
            solved.status(),
            [first, Status::BelowColdLimit, Status::BelowColdLimit, Status::OutOfDomain],
            "{mode:?}"
        );
        assert_close!(solved[Pressure][0], state[Pressure][0], rounding(mode), "{mode:?}");
        assert_eq!([solved[Temperature][0].is_nan(), solved[Cv][0].is_nan()], [first != Status::Good; 2]);
        assert!(solved[Pressure][1..].iter().all(|pressure| pressure.is_nan()));
    }
}

#[test]
fn the_compositions_agree() {
    let forms = [
        (Composition::AbarZbar, [56.0, 0.7]),
        (Composition::AbarYe, [56.0, 0.0125]),
        (Composition::SumyYe, [1.0 / 56.0, 0.0125]),
    ];
    for mode in usual_modes() {
        let pressures = forms.map(|(form, [a, b])| {
            run(&Problem::eos(Temperature, form).coulomb(true), &[Pressure], mode, &[[1e6, 1e8, a, b]])[Pressure][0]
        });
        pressures.iter().for_each(|&pressure| assert_close!(pressure, pressures[0], rounding(mode), "{mode:?}"));
    }
}
