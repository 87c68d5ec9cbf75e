//! The free energy of the Coulomb crystal: the harmonic lattice, its anharmonic terms, and the screening by the electrons.
//! The names of the constants are those of the papers.
//!
//! Twin of `crates/kernels/shaders/dense/crystal.wgsl`.

use std::f64::consts::E;

use super::variables::Variables;
use crate::physics::numerics::curve::{Curve, Decay};
use crate::physics::numerics::dual::Dual;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::shared::{shared_constants, shared_polynomials};

shared_constants! {
    /// The body-centred cubic lattice (Baiko, Potekhin & Yakovlev 2001): Madelung's energy over Γ, the zero-point energy over
    /// η, and three frequencies over the plasma frequency.
    MADELUNG = -0.895_929_256;
    ZERO_POINT = 1.5 * 0.511_387_5;
    LATTICE_A1 = 0.932446;
    LATTICE_A2 = 0.334547;
    LATTICE_A3 = 0.265764;
    /// Beyond this η, `LATTICE_BOTTOM` would soon overflow in f32, and both polynomials are taken in 1/η.
    COLD_LATTICE = 1e3;

    /// The anharmonic terms (Baiko & Chugunov 2022). M5 is (−2 Q2/K2)^(4/3), with Q2 = −0.56.
    ANHARMONIC_K1 = 10.2;
    ANHARMONIC_K2 = 248.0;
    ANHARMONIC_K3 = 2.03e5;
    ANHARMONIC_Q1 = -0.62 / 6.0;
    ANHARMONIC_Q3 = 2.35;
    ANHARMONIC_M1 = -10.0;
    ANHARMONIC_M2 = 0.006;
    ANHARMONIC_M3 = -ANHARMONIC_K1 - ANHARMONIC_M1;
    ANHARMONIC_M4 = (ANHARMONIC_Q1 - ANHARMONIC_M1 * ANHARMONIC_M2) / ANHARMONIC_M3;
    ANHARMONIC_M5 = 0.0007464862096653943;

    /// The screening (Potekhin & Chabrier 2010, 2013). Its size is POLARISATION Z^(2/3) b1 √(1 + b2/x²) Γ.
    POLARISATION = 0.00352;
    /// σ = 1/(1 + S1 (ln Z)^(3/2) + S2/Z²).
    POLARISATION_S1 = 0.01;
    POLARISATION_S2 = 0.097;
    /// b1 = 1 − B1 Z^(−B1_POWER) + B1_TAIL/Z.
    POLARISATION_B1 = 1.1866;
    POLARISATION_B1_POWER = 0.267;
    POLARISATION_B1_TAIL = 0.27;
    /// b2 = 1 + B2 Z^(−1/3) (1 + B2_FIFTH Z⁵/(1 + B2_SIXTH Z⁶)).
    POLARISATION_B2 = 2.25;
    POLARISATION_B2_FIFTH = 0.684;
    POLARISATION_B2_SIXTH = 0.222;
    /// The vibrations' share has the factor (b3 + RELATIVISTIC x²)/(1 + b4 x²), with b3 = B3/(1 + ln Z) and
    /// b4 = B4 ln Z + B4_TAIL Z^(−3/2).
    POLARISATION_RELATIVISTIC = 17.9;
    POLARISATION_B3 = 41.5;
    POLARISATION_B4 = 0.395;
    POLARISATION_B4_TAIL = 0.347;
    /// y = (Q η)².
    POLARISATION_Q = 0.205;
}

shared_polynomials! {
    /// The harmonic lattice has the quotient of these two, in η.
    LATTICE_TOP: 9 = [1.0, 0.1839, 0.593586, 5.4814e-3, 5.01813e-4, 0.0, 3.9247e-7, 0.0, 5.8356e-11];
    LATTICE_BOTTOM: 12 = [
        261.66,
        0.0,
        7.07997,
        0.0,
        0.0409484,
        3.97355e-4,
        5.11148e-5,
        2.19749e-6,
        0.0,
        3.9247e-7 * 0.004757014,
        0.0,
        5.8356e-11 * 0.0047770935,
    ];
    /// The same two over their highest powers, in 1/η.
    COLD_LATTICE_TOP: 9 = reversed(LATTICE_TOP);
    COLD_LATTICE_BOTTOM: 12 = reversed(LATTICE_BOTTOM);
}

const fn reversed<const TERMS: usize>(terms: [f64; TERMS]) -> [f64; TERMS] {
    let mut result = terms;
    let mut index = 0;
    while index < TERMS {
        result[index] = terms[TERMS - 1 - index];
        index += 1;
    }
    result
}

/// The mean number of phonons with ħω = `frequency` η kT.
#[inline(always)]
fn phonons<R: Real>(eta: R, frequency: f64) -> Curve<R> {
    let Decay { left, gone } = Curve::power(eta * frequency, 1.0).decay();
    left / gone
}

/// The part of the harmonic lattice that has an entropy, as a function of η.
#[inline(always)]
fn lattice_vibrations<R: Real>(eta: R) -> Curve<R> {
    // Σ ln(1 − exp(−a η)) is −ln Π(1 + n), with n phonons in each mode.
    let [first, second, third] = [phonons(eta, LATTICE_A1), phonons(eta, LATTICE_A2), phonons(eta, LATTICE_A3)];
    let of_two = first * second + first + second;
    let of_three = of_two * third + of_two + third;

    let is_cold = R::of(COLD_LATTICE).below(eta);
    let bounded = Curve::power(eta.min(R::of(COLD_LATTICE)), 1.0);
    let mut quotient = bounded.polynomial(&LATTICE_TOP) / bounded.polynomial(&LATTICE_BOTTOM);
    if is_cold.any() {
        let inverse = Curve::power(eta.recip(), -1.0);
        let cube = Curve::power(inverse.value * inverse.value * inverse.value, -3.0);
        let cold = cube * (inverse.polynomial(&COLD_LATTICE_TOP) / inverse.polynomial(&COLD_LATTICE_BOTTOM));
        quotient = Curve::choose(is_cold, cold, quotient);
    }
    (of_three.ln_1p() + quotient) * -1.0
}

/// The harmonic lattice, f_harm.
#[inline(always)]
fn harmonic<R: Real>(at: &Variables<R>) -> Dual<R> {
    let at_rest = at.without_entropy(at.coupling * MADELUNG) + at.without_entropy(at.eta * ZERO_POINT);
    at.eta.along(lattice_vibrations(at.eta.value)) * at.heat.dual() + at_rest
}

/// The anharmonic terms, f_anh, by their powers of 1/Γ.
#[inline(always)]
fn anharmonic<R: Real>(at: &Variables<R>) -> Dual<R> {
    let Variables { heat, coupling, eta, eta_over_coupling: ratio, .. } = *at;
    let over_coupling = coupling.raised(coupling.value.recip(), -1.0);

    let square = Curve::power(eta.value * eta.value, 2.0);
    let of_m1 = Curve::constant(ANHARMONIC_M1) / (square * ANHARMONIC_M2 + 1.0);
    let of_m3 = Curve::constant(ANHARMONIC_M3) / (square * ANHARMONIC_M4 + 1.0);
    let first =
        eta.along(of_m1 + of_m3) * (over_coupling * heat).dual() + at.without_entropy(ratio * eta * ANHARMONIC_Q1);

    // (1 + M5 η⁴)^(3/4) is η³ (M5 + 1/η⁴)^(3/4), in which all the entropy is in the last term. A smaller η would change
    // nothing, and overflow.
    let bounded = eta.raised(eta.value.max(R::of(1e-8)), 1.0);
    let inverse_square = (bounded.value * bounded.value).recip();
    let sum = Curve::power(inverse_square * inverse_square, -4.0) + ANHARMONIC_M5;
    let root = sum.value.sqrt();
    let bounded_ratio = bounded * over_coupling;
    let factor = at.without_entropy(bounded_ratio * bounded_ratio * bounded * (-0.5 * ANHARMONIC_K2));
    let second = eta.along(sum.raised(root * root.sqrt(), 0.75)) * factor;

    let quantum = at.without_entropy(ratio * ratio * ratio * eta * ANHARMONIC_Q3);
    let classical = over_coupling * over_coupling * over_coupling * heat * (ANHARMONIC_K3 / -3.0);
    first + second + quantum + classical.dual()
}

/// Q²/y, where Q² = (y + ln(1 + exp(−y)))/ln(e − (e − 2) exp(−y)). It tends to 1 as the lattice freezes out.
#[inline(always)]
fn quantum_factor<R: Real>(y: Curve<R>) -> Curve<R> {
    let left = y.decay().left;
    (left.ln_1p() / y + 1.0) / ((left * (2.0 / E - 1.0)).ln_1p() + 1.0)
}

/// The screening of the ions by the electrons, f_ie = −(its size) (1 + (Q/Γ)^σ (b3 + 17.9 x²)/(1 + b4 x²)).
#[inline(always)]
fn crystal_screening<R: Real>(at: &Variables<R>) -> Dual<R> {
    let charge = at.charge;
    let ln_z = Curve::power(charge.value, 1.0).ln();
    let root = at.charge_inverse_cube_root;
    let over_z = root * root * root;
    let x = at.momentum();
    let x_squared = x * x;

    // No second derivative by Z is ever read, and that of (ln Z)^(3/2) is infinite for hydrogen.
    let root_ln_z = ln_z.value.max(R::of(0.0)).sqrt();
    let ln_power = Curve { value: ln_z.value * root_ln_z, slope: root_ln_z * 1.5, curvature: R::of(0.0) };
    let over_sigma = ln_power * POLARISATION_S1 + Curve::power(over_z * over_z * POLARISATION_S2, -2.0) + 1.0;
    let falling = Curve::power((ln_z.value * -POLARISATION_B1_POWER).exp() * POLARISATION_B1, -POLARISATION_B1_POWER);
    let b1 = Curve::power(over_z * POLARISATION_B1_TAIL, -1.0) - falling + 1.0;
    let over_cube = over_z * over_z * over_z;
    let sixth = Curve::power(over_cube * over_cube, -6.0) + POLARISATION_B2_SIXTH;
    let light = Curve::power(over_z * POLARISATION_B2_FIFTH, -1.0) / sixth + 1.0;
    let b2 = Curve::power(root * POLARISATION_B2, -1.0 / 3.0) * light + 1.0;
    let b3 = Curve::constant(POLARISATION_B3) / (ln_z + 1.0);
    let b4 = ln_z * POLARISATION_B4 + Curve::power(over_z * over_z.sqrt() * POLARISATION_B4_TAIL, -1.5);

    // (Q/Γ)² is Q²/y times y/Γ², which does not depend on the temperature.
    let root_y = at.eta.value * POLARISATION_Q;
    let frozen = at.eta_over_coupling * POLARISATION_Q;
    let square = at.eta.along(quantum_factor(Curve::power(root_y * root_y, 2.0))) * (frozen * frozen).dual();
    let power = (square.logarithm(square.value.ln()) * charge.along(Curve::constant(0.5) / over_sigma)).exp();
    let above = charge.along(b3) + (x_squared * POLARISATION_RELATIVISTIC).dual();
    let vibrations = power * (above / (charge.along(b4) * x_squared.dual() + 1.0));

    let radicand = charge.along(b2) / x_squared.dual() + 1.0;
    let of_momentum = radicand.through(Curve::power(radicand.value.sqrt(), 0.5));
    let of_coupling = at.without_entropy(at.coupling * charge.raised(charge.value * root, 2.0 / 3.0) * -POLARISATION);
    of_coupling * charge.along(b1) * of_momentum * (vibrations + 1.0)
}

/// All that the crystal has, but for the electrons' exchange and correlation.
#[inline(always)]
pub fn crystal_free_energy<R: Real>(at: &Variables<R>) -> Dual<R> {
    harmonic(at) + anharmonic(at) + crystal_screening(at)
}
