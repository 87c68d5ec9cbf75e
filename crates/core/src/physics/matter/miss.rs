//! How far a plasma is from the quantity that was given. Twin of `shaders/matter/miss.wgsl`.

use super::coulomb::{ENERGY_JUMP, ENTROPY_JUMP};
use super::electrons::Electrons;
use super::ingredients::Matter;
use super::plasma::Plasma;
use crate::Field;
use crate::common::constants::electron::{PRESSURE, SPECIFIC_ENERGY, SPECIFIC_ENTROPY};
use crate::physics::numerics::real::Real;

/// The given quantity per volume, in the electron's units.
#[inline(always)]
pub fn target<R: Real>(given: Field, matter: &Matter<R>, value: R) -> R {
    let per_volume = match given {
        Field::Pressure => value * (1.0 / PRESSURE),
        Field::Energy | Field::Enthalpy => value * (1.0 / SPECIFIC_ENERGY) * matter.baryons,
        _ => value * (1.0 / SPECIFIC_ENTROPY) * matter.baryons,
    };
    per_volume.max(R::of(-1e20)).min(R::of(1e20))
}

/// How far the plasma is from the target.
#[derive(Clone, Copy)]
pub struct Miss<R> {
    /// The target less the given quantity.
    pub gap: R,
    /// The quantity's derivative by the logarithm of what is sought.
    pub slope: R,
    /// What rounding can do to the quantity.
    pub noise: R,
}

impl<R: Real> Miss<R> {
    #[inline(always)]
    pub fn new(given: Field, plasma: &Plasma<R>, target: R) -> Self {
        let t = plasma.electrons.t;
        let (value, slope, size) = match given {
            Field::Pressure => (plasma.pressure(), plasma.dp_dt() * t, plasma.ideal_pressure()),
            Field::Energy => (plasma.energy(), plasma.cv() * t, plasma.ideal_energy()),
            Field::Enthalpy => (
                plasma.energy() + plasma.pressure(),
                (plasma.cv() + plasma.dp_dt()) * t,
                plasma.ideal_energy() + plasma.ideal_pressure(),
            ),
            _ => {
                let ideal = plasma.ideal_entropy();
                let coulomb = plasma.coulomb.entropy;
                (ideal + coulomb, plasma.cv(), ideal.abs() + plasma.ions * 30.0 - coulomb)
            }
        };
        Self { gap: target - value, slope, noise: size * (8.0 * R::TUNING.epsilon) }
    }

    /// Whether the gap is rounding, or a step of at most `tolerance` closes it.
    #[inline(always)]
    pub fn is_closed(&self, tolerance: f64) -> R::Mask {
        self.gap.abs().at_most(self.noise.max(self.slope * tolerance))
    }

    /// Whether rounding leaves the solution uncertain by more than about 0.1%.
    #[inline(always)]
    pub fn is_vague(&self) -> R::Mask {
        (self.slope * 2e-3).below(self.noise)
    }

    /// The most that the gap can be off. It covers the rounding of the given quantity, and that of loose GPUs.
    #[inline(always)]
    pub fn doubt(&self) -> R {
        self.noise * 4.0
    }

    /// Newton's step.
    #[inline(always)]
    pub fn ratio(&self) -> R {
        self.gap / self.slope.max(self.gap.abs().fma(R::of(1e-30), R::of(R::TUNING.smallest_normal)))
    }

    /// The last step, in the `found` lanes. A larger one is all rounding, in a cell whose solution is undetermined.
    #[inline(always)]
    pub fn last_step(&self, found: R::Mask) -> R {
        let step = self.ratio();
        R::select(found & step.abs().below(R::of(0.01)), step, R::of(0.0))
    }
}

/// The power of t by which the given quantity's slope grows, by a model: 0 for the ions' heat capacity, 3 for radiation's,
/// and cv/s for the electrons'. Where pairs set in, a fitted term takes the worst error from 1.8 to 0.3.
#[inline(always)]
pub fn model_power<R: Real>(given: Field, plasma: &Plasma<R>) -> R {
    let Electrons { t, cv, s, stiffness, .. } = *plasma.electrons;
    let electrons = cv * (cv / s.max(R::of(R::TUNING.smallest_normal)));
    // Among pairs, the stiffness is about the net electrons' share of all the particles.
    let of_pairs = plasma.matter.electrons.fma(R::of(-2.0), cv).max(R::of(0.0));
    let share = stiffness.min(R::of(1.0));
    let onset = of_pairs * (share * share) * (R::of(1.45) / t + 1.95);
    let growth = plasma.light.fma(R::of(36.0), electrons + onset + plasma.coulomb.cv_slope) / plasma.cv();
    if given == Field::Entropy { growth } else { growth + 1.0 }
}

/// Whether a state on the other side of Γ = 1 has the same given quantity, which falls there as the temperature rises.
/// `slope` is the quantity's derivative by −ln Γ.
#[inline(always)]
pub fn has_twin_across_unit_coupling<R: Real>(given: Field, matter: &Matter<R>, t: R, slope: R) -> R::Mask {
    let jump = match given {
        Field::Pressure => t * (ENERGY_JUMP / 3.0),
        Field::Energy => t * ENERGY_JUMP,
        Field::Enthalpy => t * (ENERGY_JUMP * 4.0 / 3.0),
        _ => R::of(ENTROPY_JUMP),
    };
    // The slope differs a little between the two sides.
    ((matter.coupling / t - 1.0).abs() * slope).below(jump * 1.03 * matter.ions)
}
