//! Where a gas is evaluated, and whether its antiparticles count there. Twin of `shaders/gas/potential.wgsl`.

use std::f64::consts::LN_2;

use crate::Statistics;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::scaled::Scaled;
use crate::problem::Species;

/// What is odd in mu is linear in it below this mu/t, and is evaluated here.
pub const NU_FLOOR: f64 = 1e-18;

/// A point at which to evaluate a gas.
#[derive(Clone, Copy)]
pub struct Potential<R: Real> {
    pub psi: R,
    /// mu/t, at least `NU_FLOOR`. It holds the digits that psi = nu − 1/t loses in a hot, thin plasma.
    pub nu: R,
    pub t: R,
    /// Where antiparticles count.
    pub paired: R::Mask,
}

impl<R: Real> Potential<R> {
    #[inline(always)]
    pub fn new(species: Species, psi: R, nu: R, t: R) -> Self {
        // By how many e-folds the antiparticles are rarer, at least.
        let gap = nu + nu - psi.max(R::of(0.0));
        let paired = R::Mask::every(species.pairs) & gap.below(R::of(R::TUNING.pair_gap));
        Self { psi, nu: nu.max(R::of(NU_FLOOR)), t, paired }
    }

    /// Antiparticles count only where `paired` allows it.
    #[inline(always)]
    pub fn of_psi(species: Species, psi: R, t: R, paired: R::Mask) -> Self {
        let at = Self::new(species, psi, if species.pairs { psi + R::of(species.mass) / t } else { psi }, t);
        Self { paired: at.paired & paired, ..at }
    }
}

/// Where antiparticles may count at this net density, judged from exponents alone.
#[inline(always)]
pub fn paired_at_density<R: Real>(species: Species, rho: Scaled<R>, t: R) -> R::Mask {
    if !species.pairs {
        return R::Mask::every(false);
    }
    // A lower bound on ln(rho/thermal density), and so on psi.
    let filling = (rho.exponent - (t.split().1 + (t + species.mass).split().1) * 1.5 - 5.0) * LN_2;
    let gap = R::of(2.0 * species.mass) / t + filling.min(R::of(0.0)) * 2.0;
    let degenerate = R::Mask::every(species.statistics == Statistics::Fermi) & R::of(10.0).below(filling);
    gap.below(R::of(R::TUNING.pair_gap)) & !degenerate
}
