//! The chemical potential and temperature at which a gas is evaluated, and whether its antiparticles count there.
//!
//! Units are those of the particle's mass: t is kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//!
//! Twin of `crates/kernels/shaders/gas/potential.wgsl`.

use std::f64::consts::LN_2;

use super::state::AtPsi;
use crate::Statistics;
use crate::cells::Species;
use crate::physics::numerics::block::Block;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::scaled::Scaled;
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// What is odd in mu is linear in it below this mu/t, and is evaluated here.
    MU_OVER_T_FLOOR = 1e-18;
    /// `has_pairs_at_density` sees only binary exponents. This margin on them keeps its estimate of psi below the true one.
    OCCUPATION_MARGIN_LOG2 = 3.5;
    /// Fermions have no antiparticles to speak of if that estimate is above this.
    DEGENERATE_OCCUPATION = 10.0;
    /// Nor have they if log₂(rho/t³) is above this by its exponents, which means a Fermi momentum of over 50 t.
    DEGENERATE_DENSITY_LOG2 = 18.5;
}

/// A point at which to evaluate a gas.
#[derive(Clone, Copy)]
pub struct Potential<R: Real> {
    pub psi: R,
    /// mu/t, at least `MU_OVER_T_FLOOR` in size. It holds the digits that psi = (mu − 1)/t loses in a hot, thin plasma.
    pub mu_over_t: R,
    pub t: R,
    /// Where antiparticles count.
    pub has_pairs: R::Mask,
}

impl<R: Real> Potential<R> {
    #[inline(always)]
    pub fn of(species: Species, psi: R, mu_over_t: R, t: R) -> Self {
        // By how many e-folds the antiparticles are rarer, at least.
        let rarity = mu_over_t + mu_over_t - psi.max(R::of(0.0));
        let has_pairs = R::Mask::every(species.pairs) & rarity.below(R::of(R::TUNING.pair_gap));
        Self { psi, mu_over_t: mu_over_t.max(R::of(MU_OVER_T_FLOOR)), t, has_pairs }
    }

    /// Antiparticles count only where `has_pairs` allows it.
    #[inline(always)]
    pub fn of_psi(species: Species, psi: R, t: R, has_pairs: R::Mask) -> Self {
        let at = Self::of(species, psi, if species.pairs { psi + R::of(species.mass) / t } else { psi }, t);
        Self { has_pairs: at.has_pairs & has_pairs, ..at }
    }

    /// The same for a psi that a linear move is to correct, so that mu may be just below 0.
    #[inline(always)]
    pub fn near_psi(species: Species, psi: R, t: R, has_pairs: R::Mask) -> Self {
        let at = Self::of_psi(species, psi, t, has_pairs);
        let mu_over_t = psi + R::of(species.mass) / t;
        Self { mu_over_t: R::select(mu_over_t.below(R::of(-MU_OVER_T_FLOOR)), mu_over_t, at.mu_over_t), ..at }
    }

    /// The lanes so near mu = 0 that psi has lost the digits of mu/t. The net density is nearly linear there, which gives
    /// them back.
    #[inline(always)]
    pub fn is_linear(&self, species: Species) -> R::Mask {
        let near = self.has_pairs & self.mu_over_t.below(R::of(0.5));
        match species.statistics {
            Statistics::Fermi => near,
            Statistics::Bose => near & (self.mu_over_t * self.t).below(R::of(0.5 * species.mass)),
        }
    }

    /// The psi of the minority species, whose mu is the opposite: −psi − 2/t.
    #[inline(always)]
    pub fn mirrored(&self, species: Species) -> AtPsi<R> {
        AtPsi { psi: -self.psi - R::of(2.0 * species.mass) / self.t, t: self.t }
    }
}

/// Where the minority species is, in each bundle in which it counts.
#[inline(always)]
pub fn minority_points<R: Real>(species: Species, potentials: &[Potential<R>]) -> Block<AtPsi<R>> {
    let mut points = Block::new();
    for at in potentials {
        if at.has_pairs.any() {
            points.push(at.mirrored(species));
        }
    }
    points
}

/// Where antiparticles may count at this net density, judged from exponents alone.
#[inline(always)]
pub fn has_pairs_at_density<R: Real>(species: Species, rho: Scaled<R>, t: R) -> R::Mask {
    if !species.pairs {
        return R::Mask::every(false);
    }
    // A lower bound on ln(rho/thermal density), and so on psi. Antiparticles are rarer by 2 psi + 2/t e-folds.
    let ln_occupation =
        ((t * (t + species.mass)).split().1.fma(R::of(-1.5), rho.exponent) - OCCUPATION_MARGIN_LOG2) * LN_2;
    let counts = R::of(species.mass).below(t * (R::of(0.5 * R::TUNING.pair_gap) - ln_occupation.min(R::of(0.0))));
    // With no net density they count however cold it is.
    let counts = counts | rho.mantissa.at_most(R::of(0.0));
    match species.statistics {
        Statistics::Fermi => {
            let densest = t.split().1.fma(R::of(3.0), R::of(DEGENERATE_DENSITY_LOG2));
            counts & ln_occupation.at_most(R::of(DEGENERATE_OCCUPATION)) & rho.exponent.below(densest)
        }
        Statistics::Bose => counts,
    }
}
