//! Hot electrons and positrons come from one free energy, which fades into the two species at its edges.

use fermibose::Field::*;
use fermibose::{Composition, Field, Fit, Particle, Problem, Statistics, Status, Units};
use proptest::prelude::*;

use crate::properties::{decades, for_batch};
use crate::searches::inputs_of;
use crate::stellar::{AVOGADRO, eos};
use crate::{CPU, CPU_F32, EXACT, assert_close, by_depth, modes_for, rounding, run};

/// The edges of the fade, as docs/method.md has them: in kelvin, and in the density times ye over (T/1e9 K)³.
const TEMPERATURES: [f64; 2] = [2.66e9, 2.97e9];
const DENSITIES: [f64; 2] = [1.25e7, 1.76e7];

/// By what share of a field its derivative may miss the slope of its values, at this density times ye.
pub fn inconsistency(electrons: f64, kelvin: f64) -> f64 {
    let reduced = electrons / (kelvin / 1e9).powi(3);
    let is_hot = kelvin > TEMPERATURES[0] && reduced < DENSITIES[1];
    let is_only_hot = kelvin > TEMPERATURES[1] && reduced < DENSITIES[0];
    if is_hot && !is_only_hot { 2e-5 } else { 0.0 }
}

fn carbon(reduced: f64, kelvin: f64) -> [f64; 4] {
    [(2.0 * reduced * (kelvin / 1e9).powi(3)).min(1e16), kelvin, 12.0, 6.0]
}

/// Cells along both edges.
fn in_the_fade() -> impl Strategy<Value = [f64; 4]> {
    let at_cold_edge = (decades(-6.0, 7.3), 2.6e9..3e9);
    let at_dense_edge = (1.2e7..1.8e7, decades(9.4, 11.5));
    prop_oneof![at_cold_edge, at_dense_edge].prop_map(|(reduced, kelvin)| carbon(reduced, kelvin))
}

fn electrons_alone(set: &str) -> Problem {
    eos(Temperature).radiation(false).ions(false).fit(Fit::named(Statistics::Fermi, set).unwrap())
}

#[test]
fn they_are_as_accurate_as_their_sets() {
    let fields = [Pressure, Energy, Entropy, ChemicalPotential, DmuDrho, DmuDt, Cv];
    let reduced = prop_oneof![decades(-12.0, 5.0), decades(4.5, 7.09)];
    let kelvin = prop_oneof![decades(9.48, 10.0), decades(10.0, 13.3)];
    let hot = (reduced, kelvin).prop_map(|(reduced, kelvin)| carbon(reduced, kelvin));
    for_batch(by_depth(2000, 50_000), hot, |cells| {
        let want = run(&electrons_alone("fast"), &fields, EXACT, cells);
        for (set, bounds) in [
            ("precise", [4.9e-7, 5.3e-7, 5.4e-7, 7e-7, 2.2e-6, 9.2e-6, 7.5e-6]),
            ("fine", [8.3e-9, 9.6e-9, 9.9e-9, 1.3e-8, 5.9e-8, 2.4e-7, 1.9e-7]),
        ] {
            for mode in [CPU, CPU_F32] {
                let got = run(&electrons_alone(set), &fields, mode, cells);
                for (index, cell) in cells.iter().enumerate() {
                    let is_beyond_f32 = fields.iter().any(|&field| want[field][index].abs() > f64::from(f32::MAX));
                    if mode == CPU_F32 && is_beyond_f32 {
                        assert_eq!(got.status()[index], Status::TooLarge, "{set} {cell:?}");
                        continue;
                    }
                    for (field, bound) in fields.into_iter().zip(bounds) {
                        let (got, want) = (got[field][index], want[field][index]);
                        if want.abs() > 1e-36 {
                            assert_close!(got, want, bound + rounding(mode), "{set} {field} {mode:?} {cell:?}");
                        }
                    }
                }
            }
        }
    });
}

#[test]
fn only_our_own_sets_leave_the_two_species() {
    let from_two_species = |set: &str| {
        let fit = Fit::named(Statistics::Fermi, set).unwrap();
        let gas = Problem::gas(Particle::ELECTRON, Units::Cgs, NumberDensity).pairs(true).fit(fit);
        let of_gas = run(&gas, &[Pressure], CPU, &[[0.5e7 * AVOGADRO, 5e9]])[Pressure][0];
        let of_eos = run(&electrons_alone(set), &[Pressure], CPU, &[[1e7, 5e9, 12.0, 6.0]])[Pressure][0];
        (of_eos / of_gas - 1.0).abs() < 1e-11
    };
    assert_eq!(
        ["jel-2x2", "jel-3x3", "fast", "precise", "fine"].map(from_two_species),
        [true, true, true, false, false]
    );
}

/// So each rises, since it has the slope that its derivative gives. There are no ions and no radiation to help.
#[test]
fn in_the_fade_derivatives_are_the_slopes_of_their_fields() {
    const STEP: f64 = 1e-5;
    let problem = electrons_alone("precise");
    for_batch(by_depth(3000, 100_000), in_the_fade(), |cells| {
        for (derivative, field, input) in
            [(Cv, Energy, 1), (DpDt, Pressure, 1), (DsDt, Entropy, 1), (DhDt, Enthalpy, 1), (DpDrho, Pressure, 0)]
        {
            let [above, below] = [1.0 + STEP, 1.0 - STEP].map(|factor| {
                let mut moved = cells.to_vec();
                moved.iter_mut().for_each(|cell| cell[input] *= factor);
                run(&problem, &[field], CPU, &moved)
            });
            let at = run(&problem, &[derivative, field], CPU, cells);
            for (index, cell) in cells.iter().enumerate() {
                let slope = (above[field][index] - below[field][index]) / (2.0 * STEP);
                let error = (at[derivative][index] * cell[input] - slope).abs();
                let size = at[field][index];
                let allowed = 1e-6 * slope.abs() + (1e-7 + inconsistency(0.5 * cell[0], cell[1])) * size;
                assert!(error < allowed, "{derivative} is off by {:e} at {cell:?}", error / size);
                assert!(error < 1e-3 * slope + 1e-7 * size, "{field} may fall at {cell:?}");
            }
        }
    });
}

#[test]
fn round_trips_close_in_the_fade() {
    let at_pressure = |given: Field| Problem::eos_at_pressure(given, Composition::AbarZbar);
    for problem in [eos(Energy), eos(Enthalpy), eos(Pressure), eos(Entropy), at_pressure(Entropy)] {
        for_batch(by_depth(2000, 50_000), in_the_fade(), |cells| {
            let inputs = inputs_of(&problem, cells);
            for mode in modes_for(&problem) {
                let got = run(&problem, &[Temperature], mode, &inputs);
                for (index, cell) in cells.iter().enumerate() {
                    assert_eq!(got.status()[index], Status::Good, "{mode:?} {cell:?}");
                    // The heat is at least a twentieth of the given quantity.
                    assert_close!(got[Temperature][index], cell[1], 20.0 * rounding(mode), "{mode:?} {cell:?}");
                }
            }
        });
    }
}
