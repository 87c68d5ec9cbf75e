//! The free energy of the Coulomb liquid beyond that of ideal ions: their interaction, its quantum correction, and the
//! screening by the electrons. The names of the constants are those of the papers.
//!
//! Twin of `crates/kernels/shaders/dense/liquid.wgsl`.

use super::variables::Variables;
use crate::physics::numerics::curve::Curve;
use crate::physics::numerics::dual::{Dual, Monomial};
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::shared::{shared_constants, shared_polynomials};

shared_constants! {
    /// The interaction (Potekhin & Chabrier 2000). A3 is −√3/2 − A1/√A2, which gives Debye and Hückel's limit.
    LIQUID_A1 = -0.907347;
    LIQUID_A2 = 0.62849;
    LIQUID_ROOT_A2 = 0.792_773_612_073_459_4;
    LIQUID_A3 = -0.866_025_403_784_438_6 - LIQUID_A1 / LIQUID_ROOT_A2;
    LIQUID_B1 = 0.0045;
    LIQUID_B2 = 170.0;
    LIQUID_B3 = -8.4e-5;
    LIQUID_B4 = 0.0037;

    /// The three frequencies of the quantum correction, over the plasma frequency (Baiko & Chugunov 2022). The first is
    /// C1 R/(R_HALF + R), with R = 3 (Γ/η)². Their squares add up to 1.
    QUANTUM_C1 = 0.351;
    QUANTUM_R_HALF = 90.0;
    QUANTUM_C2 = 0.294;
    /// Below this y, ln(sinh y/y) is `OSCILLATOR_SERIES`.
    CLASSICAL_OSCILLATOR = 0.5;

    /// The screening (Potekhin & Chabrier 2000, 2013). Its Debye–Hückel and Thomas–Fermi limits are
    /// Z ((1 + Z)^(3/2) − 1 − Z^(3/2))/DEBYE and TF Z^(7/3) (1 − Z^(−1/3) + TF_TAIL Z^(−1/2)).
    SCREENING_DEBYE = 1.73205;
    SCREENING_TF = 0.2513;
    SCREENING_TF_TAIL = 0.2;
    /// W = W0 Z^W1 Γ_e^(W2 + W3 ln Z) leads from the one to the other.
    SCREENING_W0 = 1.11;
    SCREENING_W1 = 0.475;
    SCREENING_W2 = 1.16;
    SCREENING_W3 = 0.08;
    /// b = B0 + B1 (ln Z)².
    SCREENING_B0 = 0.2;
    SCREENING_B1 = 0.078;
    /// g1 = 1 + G1_TOP √(Γ_e/Z)/(G1_BOTTOM + Γ_e (Z/r_s)³).
    SCREENING_G1_TOP = 0.78;
    SCREENING_G1_BOTTOM = 21.0;
    /// g2 = 1 + (Z − 1)/9 (1 + 1/(G2_CHARGE Z² + 2 Γ_e)) r_s³/(1 + 6 r_s²).
    SCREENING_G2_CHARGE = 0.001;
    /// h = (1 + x²/5)/(1 + H1 Z^(−1/4) x + (1/5 + H2 Z^(−1/2)) x²).
    SCREENING_H1 = 0.18;
    SCREENING_H2 = 0.37;
}

shared_polynomials! {
    /// The first three brackets of the interaction over Γ^(3/2), as a series in √Γ.
    WEAK_SERIES: 14 = weak_series();
    /// ln(sinh y/y), as a series in y².
    OSCILLATOR_SERIES: 9 = [
        0.0,
        1.0 / 6.0,
        -1.0 / 180.0,
        1.0 / 2835.0,
        -1.0 / 37800.0,
        1.0 / 467_775.0,
        -691.0 / 3_831_077_250.0,
        2.0 / 127_702_575.0,
        -3617.0 / 2_605_132_530_000.0,
    ];
}

/// Their derivative by Γ is A1 √(Γ/(A2 + Γ)) + A3 √Γ/(1 + Γ) + B1 Γ/(B2 + Γ). This integrates that term by term.
const fn weak_series() -> [f64; 14] {
    let mut series = [0.0; 14];
    let [mut of_a1, mut of_a3, mut of_b1] = [LIQUID_A1 / LIQUID_ROOT_A2, LIQUID_A3, LIQUID_B1 / LIQUID_B2];
    let mut n = 0;
    while 2 * n < series.len() {
        let order = n as f64;
        series[2 * n] = (of_a1 + of_a3) / (order + 1.5);
        series[2 * n + 1] = of_b1 / (order + 2.0);
        of_a1 *= -(order + 0.5) / ((order + 1.0) * LIQUID_A2);
        of_a3 *= -1.0;
        of_b1 /= -LIQUID_B2;
        n += 1;
    }
    series
}

/// The classical interaction of the ions, f_ii.
#[inline(always)]
fn interaction<R: Real>(at: &Variables<R>) -> Dual<R> {
    let value = at.coupling.value;
    let coupling = Curve::power(value, 1.0);
    let root = Curve::power(value.sqrt(), 0.5);
    let is_weak = value.below(R::of(R::TUNING.weak_coupling));

    // The first bracket is √(Γ (A2 + Γ)) − A2 arsinh √(Γ/A2). Of that, Γ has no entropy, and is added at the end.
    let mut brackets = Curve::constant(0.0);
    if (!is_weak).any() {
        let roots = (coupling + LIQUID_A2).sqrt() + root;
        let first = root / roots - (roots * (1.0 / LIQUID_ROOT_A2)).ln();
        let second = root - root.arctan();
        let third = coupling - (coupling * (1.0 / LIQUID_B2)).ln_1p() * LIQUID_B2;
        brackets = first * (LIQUID_A1 * LIQUID_A2) + second * (2.0 * LIQUID_A3) + third * LIQUID_B1;
    }
    // At small Γ the terms of each bracket cancel.
    if is_weak.any() {
        brackets =
            Curve::choose(is_weak, Curve::power(value * root.value, 1.5) * root.polynomial(&WEAK_SERIES), brackets);
    }
    let last = Curve::power(value * value * (1.0 / LIQUID_B4), 2.0).ln_1p() * (0.5 * LIQUID_B3);

    let linear = Monomial { value: R::select(is_weak, R::of(0.0), value), ..at.coupling };
    at.coupling.along(brackets + last) * at.heat.dual() + at.without_entropy(linear * LIQUID_A1)
}

/// ln(sinh y/y), with its derivatives by ln y: what quantum mechanics adds for an oscillator with ħω = 2y kT.
#[inline(always)]
fn oscillator<R: Real>(y: R) -> Curve<R> {
    let series = Curve::power(y * y, 2.0).polynomial(&OSCILLATOR_SERIES);
    let is_classical = y.below(R::of(CLASSICAL_OSCILLATOR));
    if !(!is_classical).any() {
        return series;
    }
    let twice = Curve::power(y + y, 1.0);
    Curve::choose(is_classical, series, Curve::power(y, 1.0) + (twice.decay().gone / twice).ln())
}

/// The quantum correction, f_q.
#[inline(always)]
fn quantum_correction<R: Real>(at: &Variables<R>) -> Dual<R> {
    let ratio = at.eta_over_coupling;
    let over_r = Curve::power(ratio.value * ratio.value * (1.0 / 3.0), 2.0);
    let first = Curve::constant(QUANTUM_C1) / (over_r * QUANTUM_R_HALF + 1.0);
    let third = (first * first * -1.0 + (1.0 - QUANTUM_C2 * QUANTUM_C2)).sqrt();

    let half_eta = at.eta * 0.5;
    let first_y = ratio.along(first) * half_eta.dual();
    let second_y = half_eta * QUANTUM_C2;
    let third_y = ratio.along(third) * half_eta.dual();
    let of_first = first_y.through(oscillator(first_y.value));
    let of_second = second_y.along(oscillator(second_y.value));
    let of_third = third_y.through(oscillator(third_y.value));
    (of_first + of_second + of_third) * at.heat.dual()
}

/// The screening of the ions by the electrons, f_ie = −Γ_e (c_DH √Γ_e + c_TF W g1 h)/(1 + (b √Γ_e + W g2/r_s)/√(1 + x²)).
#[inline(always)]
fn liquid_screening<R: Real>(at: &Variables<R>) -> Dual<R> {
    let Variables { charge, radius, inverse_radius, electron_coupling, .. } = *at;
    let z = Curve::power(charge.value, 1.0);
    let ln_z = z.ln();
    let root = at.charge_inverse_cube_root;
    let over_root_z = charge.raised(root * root.sqrt(), -0.5);
    let root_coupling = electron_coupling.sqrt();
    let x = at.momentum();
    let x_squared = Curve::power(x.value * x.value, 2.0);

    // The two limits. The difference of the two powers in the first is written as a quotient, which does not cancel.
    let powers = (z + 1.0) * (z + 1.0).sqrt() + Curve::power(charge.value * charge.value * over_root_z.value, 1.5);
    let c_dh = z * ((z * (z + 1.0) * 3.0 + 1.0) / powers + -1.0) * (1.0 / SCREENING_DEBYE);
    let tail = Curve::power(over_root_z.value * SCREENING_TF_TAIL, -0.5) - Curve::power(root, -1.0 / 3.0);
    let c_tf = Curve::power(charge.value * charge.value * SCREENING_TF / root, 7.0 / 3.0) * (tail + 1.0);

    let ln_coupling = electron_coupling.along(Curve::power(electron_coupling.value, 1.0).ln());
    let exponent = charge.along(ln_z * SCREENING_W3 + SCREENING_W2);
    let w = (exponent * ln_coupling + charge.along(ln_z * SCREENING_W1)).exp() * SCREENING_W0;
    let b = ln_z * ln_z * SCREENING_B1 + SCREENING_B0;

    let z_over_radius = charge * inverse_radius;
    let cubic = electron_coupling * z_over_radius * z_over_radius * z_over_radius;
    let g1 = (root_coupling * over_root_z * SCREENING_G1_TOP).dual() / (cubic.dual() + SCREENING_G1_BOTTOM) + 1.0;

    let radius_squared = Curve::power(radius.value * radius.value, 2.0);
    let of_radius = Curve::power(radius.value * radius_squared.value, 3.0) / (radius_squared * 6.0 + 1.0);
    let of_coupling = (charge * charge * SCREENING_G2_CHARGE).dual() + (electron_coupling * 2.0).dual();
    let of_statics = charge.along((z + -1.0) * (1.0 / 9.0)) * radius.along(of_radius);
    let g2 = of_statics + of_statics / of_coupling + 1.0;

    let h_top = x.along(x_squared * 0.2 + 1.0);
    let h_rest = (over_root_z.sqrt() * x * SCREENING_H1).dual() + (over_root_z * x * x * SCREENING_H2).dual();
    let h = h_top / (h_top + h_rest);

    let above = charge.along(c_dh) * root_coupling.dual() + charge.along(c_tf) * w * g1 * h;
    let slow = charge.along(b) * root_coupling.dual() + w * g2 * inverse_radius.dual();
    let below = slow / x.along((x_squared + 1.0).sqrt()) + 1.0;
    at.without_entropy(electron_coupling * -1.0) * (above / below)
}

/// All that the liquid has beyond ideal ions, but for the electrons' exchange and correlation.
#[inline(always)]
pub fn liquid_free_energy<R: Real>(at: &Variables<R>) -> Dual<R> {
    interaction(at) + quantum_correction(at) + liquid_screening(at)
}
