//! The electrons and positrons of stellar matter, and how they change under a small step in temperature or density.
//!
//! Units are the electron's: t is kT/mc², and psi is (μ − mc²)/kT.
//!
//! Twin of `crates/kernels/shaders/matter/electrons.wgsl`.

use super::hot_pairs::{HotPairs, faded};
use crate::physics::gas::at_density::Solution;
use crate::physics::gas::totals::Gas;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::scaled::{Scaled, flushed_pow2};

/// The electrons and positrons together. p, u and s are their pressure, energy and entropy per volume.
#[derive(Clone, Copy)]
pub struct Electrons<R> {
    pub t: R,
    pub psi: R,
    pub p: R,
    pub u: R,
    pub s: R,
    /// The heat capacity and ∂p/∂t, at fixed density.
    pub cv: R,
    pub dp_dt: R,
    /// ∂psi/∂ln rho at fixed t, and −∂mu/∂t at fixed rho.
    pub dpsi_dlnrho: R,
    pub ds_drho: R,
    /// The pressure with its exponent apart, for when it is too small to count in the sums.
    pub scaled_pressure: Scaled<R>,
    /// Over the same power of two: its derivative by t, and the net density.
    pub scaled_dp_dt: R,
    pub scaled_rho: R,
}

/// What an evaluation gives of the electrons. The densities are over 2^exponent.
#[derive(Clone, Copy)]
pub struct Summary<R> {
    pub psi: R,
    pub exponent: R,
    pub density: R,
    pub p: R,
    pub u: R,
    pub s: R,
    pub cv: R,
    pub dp_dt: R,
    pub dpsi_dlnrho: R,
    pub ds_drho: R,
    /// 1 where the solution failed, and else 0.
    pub failure: R,
}

impl<R: Real> Summary<R> {
    #[inline(always)]
    pub fn of(Solution { at, gas, moved }: Solution<R>) -> Self {
        let Gas { exponent, p, u, s, cv, dp_dt, .. } = *gas;
        let dpsi_dlnrho = moved.given_rho * gas.dpsi_drho;
        let ds_drho = gas.drho_dt * gas.dpsi_drho;
        let failure = R::select(moved.failed, R::of(1.0), R::of(0.0));
        Self { psi: at.psi, exponent, density: moved.given_rho, p, u, s, cv, dp_dt, dpsi_dlnrho, ds_drho, failure }
    }

    #[inline(always)]
    pub fn of_hot(density: R, hot: &HotPairs<R>) -> Self {
        let HotPairs { psi, p, u, s, cv, dp_dt, ds_drho, .. } = *hot;
        let zero = R::of(0.0);
        let dpsi_dlnrho = density * hot.dpsi_drho;
        Self { psi, exponent: zero, density, p, u, s, cv, dp_dt, dpsi_dlnrho, ds_drho, failure: zero }
    }

    /// That of the two species, with a `share` of that of the `hot` pairs. Lanes that are not hot stay as they are.
    #[inline(always)]
    pub fn faded(&self, hot: &Self, share: R, is_hot: R::Mask) -> Self {
        let scale = flushed_pow2(self.exponent);
        Self {
            psi: R::select(is_hot, faded(self.psi, hot.psi, share), self.psi),
            exponent: R::select(is_hot, hot.exponent, self.exponent),
            density: R::select(is_hot, hot.density, self.density),
            p: R::select(is_hot, faded(self.p * scale, hot.p, share), self.p),
            u: R::select(is_hot, faded(self.u * scale, hot.u, share), self.u),
            s: R::select(is_hot, faded(self.s * scale, hot.s, share), self.s),
            cv: R::select(is_hot, faded(self.cv * scale, hot.cv, share), self.cv),
            dp_dt: R::select(is_hot, faded(self.dp_dt * scale, hot.dp_dt, share), self.dp_dt),
            dpsi_dlnrho: R::select(is_hot, faded(self.dpsi_dlnrho, hot.dpsi_dlnrho, share), self.dpsi_dlnrho),
            ds_drho: R::select(is_hot, faded(self.ds_drho, hot.ds_drho, share), self.ds_drho),
            failure: R::select(is_hot & R::of(1.0).at_most(share), hot.failure, self.failure),
        }
    }

    #[inline(always)]
    pub fn has_failed(&self) -> R::Mask {
        R::of(0.0).below(self.failure)
    }
}

impl<R: Real> Electrons<R> {
    #[inline(always)]
    pub fn at(t: R, summary: &Summary<R>) -> Self {
        let scale = flushed_pow2(summary.exponent);
        let none = summary.density.at_most(R::of(0.0));
        Self {
            t,
            psi: if none.any() { R::select(none, -t.recip(), summary.psi) } else { summary.psi },
            p: summary.p * scale,
            u: summary.u * scale,
            s: summary.s * scale,
            cv: summary.cv * scale,
            dp_dt: summary.dp_dt * scale,
            dpsi_dlnrho: summary.dpsi_dlnrho,
            ds_drho: summary.ds_drho,
            scaled_pressure: Scaled { mantissa: summary.p, exponent: summary.exponent },
            scaled_dp_dt: summary.dp_dt,
            scaled_rho: summary.density,
        }
    }

    /// After a small step in ln t at fixed density, to first order. Second derivatives move by a model: in a degenerate
    /// gas, where the step can be a percent, t ∂psi/∂ln rho stays. Where pairs set in, it falls as exp(1/t).
    #[inline(always)]
    pub fn heated(&self, log_step: R) -> Self {
        let t_change = self.t * log_step;
        // With no net electrons, mu stays 0.
        let ds_drho = R::select(self.dpsi_dlnrho.at_most(R::of(0.0)), R::of(0.0), self.ds_drho);
        let one = R::of(1.0);
        let degeneracy = self.dpsi_dlnrho.max(R::of(1.0));
        let net_share = self.dpsi_dlnrho.min(R::of(1.0));
        let cv_growth = (one - (degeneracy * degeneracy).recip()).fma(log_step, one);
        let steepening_by_pairs = (one - net_share * net_share) / self.t.max(R::of(0.01));
        Self {
            t: self.t + t_change,
            psi: self.psi - (self.psi + ds_drho) * log_step,
            p: self.dp_dt.fma(t_change, self.p),
            u: self.cv.fma(t_change, self.u),
            s: self.cv.fma(log_step, self.s),
            cv: self.cv * cv_growth,
            dp_dt: self.dp_dt * cv_growth,
            dpsi_dlnrho: self.dpsi_dlnrho / steepening_by_pairs.fma(log_step, cv_growth),
            scaled_pressure: Scaled {
                mantissa: self.scaled_dp_dt.fma(t_change, self.scaled_pressure.mantissa),
                ..self.scaled_pressure
            },
            ..*self
        }
    }

    /// After a small step in ln density at fixed t, to first order. `rho` is the net density.
    #[inline(always)]
    pub fn compressed(&self, rho: R, log_step: R) -> Self {
        let mu_change = self.dpsi_dlnrho * self.t * log_step;
        Self {
            psi: self.dpsi_dlnrho.fma(log_step, self.psi),
            p: rho.fma(mu_change, self.p),
            u: (self.u + self.p - self.t * self.dp_dt).fma(log_step, self.u),
            s: (self.s - self.dp_dt).fma(log_step, self.s),
            scaled_pressure: Scaled {
                mantissa: self.scaled_rho.fma(mu_change, self.scaled_pressure.mantissa),
                ..self.scaled_pressure
            },
            ..*self
        }
    }
}
