//! Rare antiparticles, such as the positrons of matter below 1e9 K, as a classical gas.
//!
//! This is the limit x = 0 of the fermions' pressure, p = x g^(5/2) (1 + g)^(3/2) Q(x, y). There eq. 15 gives x = 4a
//! exp(psi − 2), and with g = b t and y = g/(1 + g), Q is a polynomial in y alone. So the state costs a small part of
//! the general one. t is kT/mc², and psi is (μ − mc²)/kT.
//!
//! Twin of `crates/kernels/shaders/gas/classical.wgsl`.

use std::f64::consts::E;

use super::state::{AtPsi, Relativity, SecondDerivatives, State};
use crate::fit::Form;
use crate::physics::numerics::elementary::Exponential;
use crate::physics::numerics::horner::Horner;
use crate::physics::numerics::real::Real;
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// Antiparticles are classical where their Pauli blocking is this many e-folds below the whole gas: 2e-15 of it.
    CLASSICAL_GAP = 34.0;
}

/// Whether the minority species is classical to every digit of the whole gas. Its Pauli blocking is about exp(psi), and its
/// share of the particles is that over the majority's occupation.
#[inline(always)]
pub fn is_minority_classical<R: Real>(majority_psi: R, minority_psi: R) -> R::Mask {
    (minority_psi + minority_psi - majority_psi.min(R::of(0.0))).below(R::of(-CLASSICAL_GAP))
}

/// The state of fermions whose psi is far below 0.
#[inline(always)]
pub fn classical_state<R: Real>(form: &Form, mass: f64, at: AtPsi<R>) -> State<R> {
    let psi = at.psi.max(R::of(R::TUNING.psi_floor));
    let fugacity = Exponential::of(psi);
    let Relativity { y, one_minus_y, volume } = Relativity::of(at.t * form.b, mass);
    let Horner(q, dq_dy, half_d2q_dy2) = Horner::<R, 2>::row(form.classical_pressure.coefficients(), y - 0.5);
    let rho = fugacity.mantissa() * (4.0 * form.a * form.b / (E * E)) * (volume.mantissa * q);

    // A particle's kinetic energy over t is ∂ln rho/∂ln t at fixed psi. Its heat capacity is that plus its derivative by ln t.
    let over_q = q.recip();
    let dy_dlnt = y * one_minus_y;
    let dlnq_dy = dq_dy * over_q;
    let energy = dy_dlnt.fma(dlnq_dy, y.fma(R::of(1.5), R::of(1.5)));
    let d2lnq_dy2 = (half_d2q_dy2 + half_d2q_dy2) * over_q - dlnq_dy * dlnq_dy;
    let denergy_dy = dy_dlnt.fma(d2lnq_dy2, (one_minus_y - y).fma(dlnq_dy, R::of(1.5)));

    let p = rho * at.t;
    State {
        psi,
        exponent: fugacity.exponent + volume.exponent,
        rho,
        p,
        u: p * energy,
        s: rho * (energy + 1.0 - psi),
        second: SecondDerivatives {
            dpsi_dlnrho: R::of(1.0),
            dlnrho_dlnt: energy - psi,
            cv: dy_dlnt.fma(denergy_dy, energy),
            dp_dt: R::of(1.0),
        },
    }
}
