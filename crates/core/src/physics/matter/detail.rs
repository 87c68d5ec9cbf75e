//! What some fields read of the electrons beyond that which a plasma keeps, such as the parts that are odd in mu.
//!
//! Units are the electron's: t is kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//!
//! Twin of `crates/kernels/shaders/matter/detail.wgsl`.

use super::electrons::Summary;
use super::hot_pairs::{HotPairs, faded};
use crate::cells::Species;
use crate::physics::gas::at_density::{Solution, odd_factor};
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::scaled::{Scaled, flushed_pow2};

/// What one more net electron adds at fixed t.
#[derive(Clone, Copy)]
pub struct PerElectron<R> {
    pub energy: R,
    pub entropy: R,
}

impl<R: Real> PerElectron<R> {
    /// Among many pairs the usual identities cancel, and the entropy comes from the part of the gas that is odd in mu:
    /// from ∂ln rho/∂ln t at fixed mu.
    #[inline(always)]
    pub fn of(summary: &Summary<R>, t: R, dlnrho_dlnt: R) -> Self {
        let Summary { psi, density, p, u, s, dp_dt, dpsi_dlnrho, .. } = *summary;
        let per_net_electron = density.max(R::of(R::TUNING.smallest_normal)).recip();
        let among_pairs = dpsi_dlnrho.below(R::of(0.5)) | R::of(0.25).below(t);
        let odd_entropy = R::select(dpsi_dlnrho.at_most(R::of(0.0)), R::of(0.0), dpsi_dlnrho * dlnrho_dlnt);
        Self {
            energy: R::select(among_pairs, t * (psi + odd_entropy), (u + p - t * dp_dt) * per_net_electron),
            entropy: R::select(among_pairs, odd_entropy, (s - dp_dt) * per_net_electron),
        }
    }
}

/// The energy and the entropy per volume are over 2^exponent, since they may be too small to count in the plasma's sums.
#[derive(Clone, Copy)]
pub struct Detail<R> {
    pub exponent: R,
    pub u: R,
    pub s: R,
    /// ∂psi/∂rho at fixed t, whose exponent is the opposite.
    pub dpsi_drho: R,
    pub mu: R,
    pub per_electron: PerElectron<R>,
}

impl<R: Real> Detail<R> {
    /// From the solution at the net density `rho`, which must have `Wants::drho_dt`.
    #[inline(always)]
    pub fn of(species: Species, rho: Scaled<R>, solution: Solution<R>) -> Self {
        let Solution { at, gas, .. } = solution;
        let mut summary = Summary::of(solution);
        summary.psi = R::select(summary.density.at_most(R::of(0.0)), -at.t.recip(), at.psi);
        let mut mu = at.psi.fma(at.t, R::of(1.0));
        let is_small = at.is_linear(species) | rho.mantissa.at_most(R::of(0.0));
        if is_small.any() {
            let small = odd_factor(rho, solution, is_small).times(at.mu_over_t * at.t).over(R::of(0.0));
            mu = R::select(is_small, small.abs(), mu);
        }
        let least = R::of(R::TUNING.smallest_normal);
        let dlnrho_dlnt = gas.drho_dt / R::select(gas.net.abs().below(least), least, gas.net);
        let per_electron = PerElectron::of(&summary, at.t, dlnrho_dlnt);
        Self { exponent: gas.exponent, u: gas.u, s: gas.s, dpsi_drho: gas.dpsi_drho, mu, per_electron }
    }

    #[inline(always)]
    pub fn of_hot(t: R, hot: &HotPairs<R>) -> Self {
        let per_electron = PerElectron { energy: t * (hot.psi + hot.ds_drho), entropy: hot.ds_drho };
        Self { exponent: R::of(0.0), u: hot.u, s: hot.s, dpsi_drho: hot.dpsi_drho, mu: hot.mu, per_electron }
    }

    /// That of the two species, with a `share` of that of the `hot` pairs. Lanes that are not hot stay as they are.
    #[inline(always)]
    pub fn faded(&self, hot: &Self, share: R, is_hot: R::Mask) -> Self {
        let scale = flushed_pow2(self.exponent);
        let PerElectron { energy, entropy } = self.per_electron;
        Self {
            exponent: R::select(is_hot, hot.exponent, self.exponent),
            u: R::select(is_hot, faded(self.u * scale, hot.u, share), self.u),
            s: R::select(is_hot, faded(self.s * scale, hot.s, share), self.s),
            dpsi_drho: R::select(is_hot, faded(self.dpsi_drho / scale, hot.dpsi_drho, share), self.dpsi_drho),
            mu: R::select(is_hot, faded(self.mu, hot.mu, share), self.mu),
            per_electron: PerElectron {
                energy: R::select(is_hot, faded(energy, hot.per_electron.energy, share), energy),
                entropy: R::select(is_hot, faded(entropy, hot.per_electron.entropy, share), entropy),
            },
        }
    }
}
