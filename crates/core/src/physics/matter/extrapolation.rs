//! The electrons at a temperature close to that of their last evaluation, with no new one.
//!
//! In hot matter, a search from a guess 1% off misses its root by some millionths at its second evaluation. That is too
//! far for the last step, which knows the third derivatives only from a model. But the two evaluations give them by
//! their secant, and so the third evaluation is spared. t is kT/mc², and psi is (μ − mc²)/kT.
//!
//! Twin of `crates/kernels/shaders/matter/extrapolation.wgsl`.

use super::electrons::Electrons;
use crate::physics::numerics::real::Real;
use crate::physics::numerics::scaled::Scaled;
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// Two evaluations that are farther apart than this in ln t give no secant.
    LONGEST_SECANT = 0.1;
    /// The density of pairs goes as exp(−1/t), so its curvature grows as 1/t². Below this t, that shortens the reach.
    STEEP_PAIRS_T = 0.5;
    /// The longest step, in units of the search's tolerance. The first derivatives take on the step times the error that the
    /// fitted inverse leaves in the second ones.
    LONGEST_EXTRAPOLATION = 20.0;
    /// The secant of t³, the power of a hot gas's cv, is off by this times its own length and that of the step.
    SECANT_ERROR = 3.0;
}

/// What is kept of the evaluation before the last: its t, and the second derivatives of `Electrons`.
#[derive(Clone, Copy)]
pub struct Earlier<R> {
    t: R,
    cv: R,
    dp_dt: R,
    dpsi_dlnrho: R,
    ds_drho: R,
}

impl<R: Real> Earlier<R> {
    /// Stands in where there has been one evaluation only.
    #[inline(always)]
    pub fn none() -> Self {
        let zero = R::of(0.0);
        Self { t: zero, cv: zero, dp_dt: zero, dpsi_dlnrho: zero, ds_drho: zero }
    }

    #[inline(always)]
    pub fn of(&Electrons { t, cv, dp_dt, dpsi_dlnrho, ds_drho, .. }: &Electrons<R>) -> Self {
        Self { t, cv, dp_dt, dpsi_dlnrho, ds_drho }
    }

    /// Takes `other` in these lanes.
    #[inline(always)]
    pub fn replace_in(&mut self, lanes: R::Mask, other: Self) {
        self.t = R::select(lanes, other.t, self.t);
        self.cv = R::select(lanes, other.cv, self.cv);
        self.dp_dt = R::select(lanes, other.dp_dt, self.dp_dt);
        self.dpsi_dlnrho = R::select(lanes, other.dpsi_dlnrho, self.dpsi_dlnrho);
        self.ds_drho = R::select(lanes, other.ds_drho, self.ds_drho);
    }
}

/// Whether an extrapolation from `last_t` to `t` is as accurate as a search's last step of `tolerance`.
///
/// The secant and the step beyond it are measured in ln t. A step that is shorter than the square of the secant does
/// not magnify the rounding of the two evaluations.
#[inline(always)]
pub fn is_within_reach<R: Real>(earlier: &Earlier<R>, last_t: R, t: R, tolerance: f64) -> R::Mask {
    let over_t = last_t.recip();
    let secant = (last_t - earlier.t).abs() * over_t;
    let step = (t - last_t).abs() * over_t;
    let steepness = (over_t * STEEP_PAIRS_T).max(R::of(1.0));
    let error = (secant * steepness) * (step * steepness) * SECANT_ERROR;
    let longest_step = (secant * secant).min(R::of(LONGEST_EXTRAPOLATION * tolerance));
    secant.below(R::of(LONGEST_SECANT)) & step.below(longest_step) & error.below(R::of(tolerance))
}

/// The electrons at `t`. Their second derivatives follow the secant through `earlier` and `last`, and their first
/// derivatives are the integrals of those. Where `t` is that of `last`, nothing changes.
#[inline(always)]
pub fn extrapolated<R: Real>(earlier: &Earlier<R>, last: &Electrons<R>, t: R) -> Electrons<R> {
    let zero = R::of(0.0);
    let t_change = t - last.t;
    let secants = R::select(zero.below(t_change.abs()), t_change / (last.t - earlier.t), zero);
    let cv_change = (last.cv - earlier.cv) * secants;
    let dp_dt_change = (last.dp_dt - earlier.dp_dt) * secants;
    let ds_drho_change = (last.ds_drho - earlier.ds_drho) * secants;

    // The integrals take each second derivative midway. With no net electrons, mu stays 0.
    let u_change = cv_change.fma(R::of(0.5), last.cv) * t_change;
    let p_change = dp_dt_change.fma(R::of(0.5), last.dp_dt) * t_change;
    let ds_drho = R::select(last.dpsi_dlnrho.at_most(zero), zero, ds_drho_change.fma(R::of(0.5), last.ds_drho));
    let dp_dt_growth = dp_dt_change / last.dp_dt.max(R::of(R::TUNING.smallest_normal));
    let scaled_p_change = last.scaled_dp_dt * dp_dt_growth.fma(R::of(0.5), R::of(1.0)) * t_change;
    let Scaled { mantissa, exponent } = last.scaled_pressure;
    Electrons {
        t,
        psi: last.psi - (last.psi + ds_drho) * (t_change / t),
        p: last.p + p_change,
        u: last.u + u_change,
        s: last.s + u_change / t_change.fma(R::of(0.5), last.t),
        cv: last.cv + cv_change,
        dp_dt: last.dp_dt + dp_dt_change,
        dpsi_dlnrho: (last.dpsi_dlnrho - earlier.dpsi_dlnrho).fma(secants, last.dpsi_dlnrho),
        ds_drho: last.ds_drho + ds_drho_change,
        scaled_pressure: Scaled { mantissa: mantissa + scaled_p_change, exponent },
        ..*last
    }
}
