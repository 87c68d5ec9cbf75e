//! ∂rho/∂mu of bosons near condensation. Twin of `crates/kernels/shaders/gas/condensation.wgsl`.
//!
//! It diverges there with a strength that goes as (1 + t)^(−3/2), which no polynomial in y follows. So it comes from its
//! integral, by the trapezoid rule in the logarithm of the energy z. docs/method.md has the formulas.

use std::f64::consts::{PI, SQRT_2};

use super::potential::Potential;
use super::state::{Relativity, State};
use super::totals::Gas;
use crate::physics::numerics::elementary::Exponential;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::scaled::Power;

/// Up to this −psi the integral alone counts. By twice that it has faded into the fit.
pub const CONDENSATION_REACH: f64 = 0.03125;
/// The step in ln z.
pub const NODE_STEP: f64 = 0.6;
const FIRST_ROOT: f64 = 1e-3;

/// eˣ − 1 for x ≥ 0, by Taylor's series.
const fn exp_m1(x: f64) -> f64 {
    let mut sum = 0.0;
    let mut n = 80.0;
    while n > 0.0 {
        sum = (1.0 + sum) * x / n;
        n -= 1.0;
    }
    sum
}

/// √z from one node to the next.
const ROOT_RATIO: f64 = 1.0 + exp_m1(0.5 * NODE_STEP);

/// √z and exp(z) − 1 at each node, from z = 1e-6 to 20.
pub const NODES: [[f64; 2]; 29] = {
    let mut nodes = [[0.0; 2]; 29];
    let mut index = 0;
    let mut root = FIRST_ROOT;
    while index < nodes.len() {
        nodes[index] = [root, exp_m1(root * root)];
        root *= ROOT_RATIO;
        index += 1;
    }
    nodes
};

/// What the nodes beyond both ends would add, in units of the pole's strength. Those below have the occupation's term −½,
/// and those above have the tail of the pole that was subtracted.
pub const MISSING_NODES: f64 = -NODE_STEP * (0.5 * FIRST_ROOT + 1.0 / NODES[NODES.len() - 1][0]) / (ROOT_RATIO - 1.0);

/// ∂rho/∂psi over (t (t + mass))^(3/2), at psi = −`minus_psi`.
#[inline(always)]
fn susceptibility<R: Real>(minus_psi: R, &Relativity { y, one_minus_y, .. }: &Relativity<R>) -> R {
    let exponential = Exponential::of(minus_psi);
    let expm1_of_psi = exponential.reduced + exponential.tail;
    let pole_strength = one_minus_y * one_minus_y.sqrt() * (1.0 / SQRT_2);
    let mut sum = R::of(0.0);
    for &[root, expm1_of_z] in &NODES {
        let z = root * root;
        let over_occupation = expm1_of_psi.fma(R::of(expm1_of_z + 1.0), R::of(expm1_of_z));
        let span = y.fma(R::of(z), one_minus_y + one_minus_y);
        let integrand = (y * span).fma(R::of(2.0 * z), one_minus_y * one_minus_y) / (span.sqrt() * over_occupation);
        sum = (integrand - pole_strength / (minus_psi + z)).fma(R::of(root * NODE_STEP), sum);
    }
    pole_strength.fma(R::of(PI) / minus_psi.sqrt() + MISSING_NODES, sum)
}

/// Replaces the `majority` species' part in the gas's dpsi_drho, cv and dp_dt. Hot pairs have a series of their own.
#[inline(always)]
pub fn integrate_near_condensation<R: Real>(gas: &mut Gas<R>, majority: &State<R>, at: &Potential<R>, mass: f64) {
    let zero = R::of(0.0);
    let is_near = at.psi.below(zero) & R::of(-2.0 * CONDENSATION_REACH).below(at.psi);
    let is_integrated = is_near & !(at.has_pairs & R::of(mass).at_most(at.t));
    if !is_integrated.any() {
        return;
    }
    let minus_psi = (-at.psi).max(R::of(R::TUNING.smallest_normal)).min(R::of(0.1));
    let relativity = Relativity::of(at.t, mass);
    let integrated = Power::of(relativity.volume.exponent - gas.exponent)
        .times(susceptibility(minus_psi, &relativity) * relativity.volume.mantissa);
    let fitted = majority.rho / majority.second.dpsi_dlnrho;
    let fading = minus_psi.fma(R::of(1.0 / CONDENSATION_REACH), R::of(-1.0));
    let drho_dpsi = R::select(zero.below(fading), fading.fma(fitted - integrated, integrated), integrated);
    // The gas's ∂rho/∂psi is the sum of its two species'. So what it has beyond the fitted majority is the minority's.
    let of_minority = R::select(at.has_pairs & zero.below(gas.dpsi_drho), gas.dpsi_drho.recip() - fitted, zero);
    let dpsi_drho = (drho_dpsi + of_minority).recip();
    gas.cv = R::select(is_integrated, gas.ds_dt - gas.drho_dt * gas.drho_dt * dpsi_drho, gas.cv);
    gas.dp_dt = R::select(is_integrated, gas.s - gas.net * (gas.drho_dt * dpsi_drho), gas.dp_dt);
    gas.dpsi_drho = R::select(is_integrated, dpsi_drho, gas.dpsi_drho);
}
