//! Textbook results, through `gas` and its units.

use std::f64::consts::PI;

use fermibose::Field::*;
use fermibose::{Particle, Problem, Statistics, Status, Units};

use crate::{EXACT, MODES, Mode, assert_close, rounding, run};

const K: f64 = 1.380_649e-16;
const H: f64 = 6.626_070_15e-27;
const C: f64 = 2.997_924_58e10;
/// CODATA 2022, in g.
const ELECTRON: f64 = 9.109_383_713_9e-28;
const DALTON: f64 = 1.660_539_068_92e-24;
const MEV_PER_DALTON: f64 = 931.494_103_72;

/// Each mode, with what its fit and its rounding allow.
fn modes(fit: f64) -> impl Iterator<Item = (Mode, f64)> {
    MODES.into_iter().map(move |mode| (mode, fit + rounding(mode))).chain([(EXACT, 1e-8)])
}

#[test]
fn photons_are_a_black_body() {
    let stefan_boltzmann = 5.670_374_419e-8;
    for (mode, tolerance) in modes(1e-9) {
        let temperatures = [2.725, 5772.0, 1e13];
        let fields = [EnergyDensity, Pressure, EntropyDensity, NumberDensity, Cv];
        let light = run(
            &Problem::gas(Particle::PHOTON, Units::Si, ChemicalPotential),
            &fields,
            mode,
            &temperatures.map(|t| [0.0, t]),
        );
        for (cell, t) in temperatures.into_iter().enumerate() {
            let energy = 4.0 * stefan_boltzmann * t.powi(4) / 299_792_458.0;
            let number = 16.0 * PI * 1.202_056_903_159_594 * (K * t / (H * C) * 100.0).powi(3);
            for (field, want) in
                fields.into_iter().zip([energy, energy / 3.0, 4.0 * energy / (3.0 * t), number, 4.0 * energy / t])
            {
                assert_close!(light[field][cell], want, tolerance, "{field} at {t} K, {mode:?}");
            }
        }
    }
}

#[test]
fn cold_electrons_follow_chandrasekhar() {
    for (mode, tolerance) in modes(1.5e-6) {
        let densities = [1e26, 1e30, 1e33, 1e39];
        let gas = run(
            &Problem::gas(Particle::ELECTRON, Units::Cgs, NumberDensity),
            &[Pressure, ChemicalPotential],
            mode,
            &densities.map(|n| [n, 0.0]),
        );
        for (cell, n) in densities.into_iter().enumerate() {
            let x = H / (ELECTRON * C) * (3.0 * n / (8.0 * PI)).cbrt();
            let pressure = PI * ELECTRON.powi(4) * C.powi(5) / (3.0 * H.powi(3))
                * (x * (2.0 * x * x - 3.0) * x.hypot(1.0) + 3.0 * x.asinh());
            assert_close!(gas[Pressure][cell], pressure, tolerance, "n = {n}, {mode:?}");
            assert_close!(
                gas[ChemicalPotential][cell],
                ELECTRON * C * C * x.hypot(1.0),
                tolerance,
                "n = {n}, {mode:?}"
            );
        }
    }
}

#[test]
fn a_dilute_gas_follows_sackur_and_tetrode() {
    let argon = Particle::new(39.948 * MEV_PER_DALTON, 1.0, Statistics::Bose).unwrap();
    for (mode, tolerance) in modes(1e-9) {
        let cells = [[1e16, 298.15], [1.0, 1e4], [1e-6, 10.0]];
        let gas = run(&Problem::gas(argon, Units::Cgs, NumberDensity), &[Pressure, EntropyDensity, Cv], mode, &cells);
        for (cell, [n, t]) in cells.into_iter().enumerate() {
            let quantum = (2.0 * PI * 39.948 * DALTON * K * t / (H * H)).powf(1.5);
            for (field, want) in
                [(Pressure, n * K * t), (EntropyDensity, n * K * (2.5 + (quantum / n).ln())), (Cv, 1.5 * n * K)]
            {
                assert_close!(gas[field][cell], want, tolerance, "{field} at n = {n}, {mode:?}");
            }
        }
    }
}

#[test]
fn rubidium_condenses_at_einsteins_temperature() {
    let mass = 86.909;
    let n = 1e14;
    let critical = H * H / (2.0 * PI * mass * DALTON * K) * (n / 2.612_375_348_685_488_f64).powf(2.0 / 3.0);
    let rubidium = Particle::new(mass * MEV_PER_DALTON, 1.0, Statistics::Bose).unwrap();
    for (mode, tolerance) in modes(1e-9) {
        let ratios = [0.0, 0.5, 0.999, 1.001];
        let gas = run(
            &Problem::gas(rubidium, Units::Cgs, NumberDensity),
            &[Condensate],
            mode,
            &ratios.map(|ratio| [n, ratio * critical]),
        );
        for (condensate, ratio) in gas[Condensate].iter().zip(ratios) {
            assert!(
                (condensate / n - (1.0 - f64::powf(ratio, 1.5)).max(0.0)).abs() < tolerance,
                "{condensate:e} at {ratio} Tc, {mode:?}"
            );
        }
    }
}

#[test]
fn massless_pairs_have_a_closed_form() {
    let volume = 6.0 * PI * PI * 197.326_980_459_302_5_f64.powi(3);
    let cells = [[1e-18, 10.0], [0.01, 10.0], [-25.0, 10.0], [300.0, 0.5], [200.0, 0.0]];
    let number = |[mu, t]: [f64; 2]| mu * (mu * mu + PI * PI * t * t) / volume;
    let pressure =
        |[mu, t]: [f64; 2]| (mu.powi(4) / 4.0 + (PI * mu * t).powi(2) / 2.0 + 7.0 * (PI * t).powi(4) / 60.0) / volume;
    for (mode, tolerance) in modes(3e-6) {
        let problem = |given| Problem::gas(Particle::NEUTRINO, Units::Nuclear, given).pairs(true);
        let forward = run(&problem(ChemicalPotential), &[NumberDensity, Pressure, EnergyDensity], mode, &cells);
        let back = run(&problem(NumberDensity), &[ChemicalPotential], mode, &cells.map(|cell| [number(cell), cell[1]]));
        assert_eq!(back.status(), [Status::Good; 5], "{mode:?}");
        for (index, cell) in cells.into_iter().enumerate() {
            for (field, want) in
                [(NumberDensity, number(cell)), (Pressure, pressure(cell)), (EnergyDensity, 3.0 * pressure(cell))]
            {
                assert_close!(forward[field][index], want, tolerance, "{field} at {cell:?}, {mode:?}");
            }
            assert_close!(back[ChemicalPotential][index], cell[0], tolerance, "at {cell:?}, {mode:?}");
        }
    }
}

#[test]
fn the_systems_of_units_agree() {
    // One MeV in erg and in K, and one fm⁻³ in cm⁻³.
    let erg = 1.602_176_634e-6;
    let kelvin = 1.602_176_634e-6 / K;
    let number = 1e39;
    let fields = [Pressure, EntropyDensity, ChemicalPotential, DnDmu, DnDt, DsDt];
    let gas = |units, cell| run(&Problem::gas(Particle::NEUTRON, units, NumberDensity), &fields, MODES[3], &[cell]);
    let nuclear = gas(Units::Nuclear, [1.0, 20.0]);
    let cgs = gas(Units::Cgs, [number, 20.0 * kelvin]);
    let si = gas(Units::Si, [1e45, 20.0 * kelvin]);
    let to_cgs = [erg * number, K * number, erg, number / erg, number / kelvin, K * number / kelvin];
    for ((field, to_cgs), to_si) in fields.into_iter().zip(to_cgs).zip([0.1, 0.1, 1e-7, 1e13, 1e6, 0.1]) {
        assert_close!(cgs[field][0], nuclear[field][0] * to_cgs, 1e-5, "{field}");
        assert_close!(si[field][0], cgs[field][0] * to_si, 1e-5, "{field}");
    }
}

#[test]
fn f32_kernels_keep_the_digits_of_a_chemical_potential_near_the_mass() {
    let cell = [[Particle::PROTON.mass() - 2e-6, 1e-6]];
    let problem = Problem::gas(Particle::PROTON, Units::Nuclear, ChemicalPotential);
    let want = run(&problem, &[NumberDensity], EXACT, &cell)[NumberDensity][0];
    for (mode, tolerance) in modes(1e-6) {
        assert_close!(run(&problem, &[NumberDensity], mode, &cell)[NumberDensity][0], want, tolerance, "{mode:?}");
    }
}
