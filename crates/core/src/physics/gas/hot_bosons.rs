//! The net density of boson pairs at t = kT/mc² ≥ 1, with its derivatives and its inverse, from a series in 1/t.
//!
//! Twin of `crates/kernels/shaders/gas/hot_bosons.wgsl`.

use std::f64::consts::PI;

use super::potential::Potential;
use super::totals::Gas;
use crate::physics::numerics::horner::horner;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::scaled::{Power, Scaled};
use crate::physics::numerics::tuning::BOSON_PAIR_STEPS;

/// The net density of boson pairs at t ≥ 1 is mu t² (regular − π √(1 − mu²)/t), by Haber & Weldon's expansion.
///
/// There both species are within 2/t of condensing, and their difference is finer than a fit of each can resolve.
struct HotBosons<R> {
    pub regular: R,
    /// ∂regular/∂mu².
    pub by_mu_squared: R,
    /// ∂(t² regular)/∂ln t, over t².
    by_t: R,
}

/// The term in (2πt)^(−2k) of t² regular, as a polynomial in mu², for k = 0 to 4: the sum over Matsubara frequencies.
pub const HOT_BOSON_SERIES: [[f64; 4]; 5] = {
    let [zeta3, zeta5, zeta7, zeta9] =
        [1.202_056_903_159_594_2, 1.036_927_755_143_37, 1.008_349_277_381_923, 1.002_008_392_826_082];
    [
        [0.5, -1.0 / 3.0, 0.0, 0.0],
        [-zeta3 / 4.0, 0.0, 0.0, 0.0],
        [zeta5 / 4.0, zeta5 / 2.0, 0.0, 0.0],
        [-15.0 / 64.0 * zeta7, -1.25 * zeta7, -0.75 * zeta7, 0.0],
        [7.0 / 32.0 * zeta9, 35.0 / 16.0 * zeta9, 3.5 * zeta9, zeta9],
    ]
};

impl<R: Real> HotBosons<R> {
    #[inline(always)]
    pub fn of(mu_squared: R, t: R) -> Self {
        let over_t2 = (t * t).recip();
        let mut sum = R::of(0.0);
        let mut by_mu_squared = R::of(0.0);
        let mut by_t = R::of(0.0);
        let ratio = over_t2 * (0.25 / (PI * PI));
        for (k, [c0, c1, c2, c3]) in HOT_BOSON_SERIES.into_iter().enumerate().rev() {
            let term = horner(mu_squared, &[c0, c1, c2, c3]);
            sum = sum.fma(ratio, term);
            by_mu_squared = by_mu_squared.fma(ratio, horner(mu_squared, &[c1, 2.0 * c2, 3.0 * c3]));
            by_t = by_t.fma(ratio, term * (-2.0 * k as f64));
        }
        let leading = 2.0 * PI * PI / 3.0;
        Self {
            regular: sum * over_t2 + leading,
            by_mu_squared: by_mu_squared * over_t2,
            by_t: by_t * over_t2 + 2.0 * leading,
        }
    }
}

/// Replaces the net density and its derivatives by the series', where t ≥ 1.
#[inline(always)]
pub fn refine_hot_bosons<R: Real>(gas: &mut Gas<R>, at: &Potential<R>, mass: f64) {
    let is_hot = at.has_pairs & R::of(mass).at_most(at.t);
    if !is_hot.any() {
        return;
    }
    let t = at.t;
    let mu = at.mu_over_t * at.t * mass;
    let c = ((at.psi * t).abs() * (mu + 1.0)).sqrt();
    let series = HotBosons::of(mu * mu, t);
    let common_factor = Power::of(-gas.exponent).times(t * t);
    let pi_over_t = R::of(PI) / t;
    let drho_dt = common_factor * mu * (series.by_t - c * pi_over_t);
    let by_mu = (mu * mu * series.by_mu_squared).fma(R::of(2.0), series.regular);
    let dpsi_drho =
        c / (common_factor * t * c.fma(by_mu, pi_over_t * (mu * mu - c * c))).max(R::of(R::TUNING.smallest_normal));
    gas.net = R::select(is_hot, common_factor * mu * (series.regular - c * pi_over_t), gas.net);
    gas.drho_dt = R::select(is_hot, drho_dt, gas.drho_dt);
    gas.dpsi_drho = R::select(is_hot, dpsi_drho, gas.dpsi_drho);
    gas.cv = R::select(is_hot, gas.ds_dt - drho_dt * drho_dt * dpsi_drho, gas.cv);
    gas.dp_dt = R::select(is_hot, gas.s - gas.net * (drho_dt * dpsi_drho), gas.dp_dt);
}

/// psi of a pair gas at t ≥ 1. With c = √(1 − mu²), each step solves 1 − c² = (net/slope(c))², linearised on the right.
#[inline(always)]
pub fn psi_of_hot_pairs<R: Real>(rho: Scaled<R>, t: R) -> R {
    let zero = R::of(0.0);
    let one = R::of(1.0);
    let net = Scaled { mantissa: rho.mantissa / (t * t), exponent: rho.exponent }.over(zero).min(R::of(100.0));
    let mut c = zero;
    for _ in 0..BOSON_PAIR_STEPS {
        let series = HotBosons::of(one - c * c, t);
        let over_slope = (series.regular - c * PI / t).recip();
        let square = net * net * over_slope * over_slope;
        let linear_term = square * over_slope * (c * series.by_mu_squared).fma(R::of(2.0), R::of(PI) / t);
        let constant_term = (one - square + linear_term * c * 2.0).max(zero);
        c = (constant_term
            / (linear_term + linear_term.fma(linear_term, constant_term).sqrt()).max(R::of(R::TUNING.smallest_normal)))
        .min(one);
    }
    let mu = net / (HotBosons::of(one - c * c, t).regular - c * PI / t);
    -c * c / ((mu + 1.0) * t)
}
