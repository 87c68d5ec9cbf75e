//! Energy, pressure or entropy → temperature, with no guess from the user. Twin of `shaders/matter/temperature.wgsl`.

use super::ingredients::Matter;
use super::plasma::{Plasma, RADIATION};
use super::temperature_guess::{SEARCH_MAX, SEARCH_MIN, guess};
use crate::common::constants::electron::{PRESSURE, SPECIFIC_ENERGY, SPECIFIC_ENTROPY};
use crate::physics::gas::method::Method;
use crate::physics::gas::pairs::Wants;
use crate::physics::gas::potential::Potential;
use crate::physics::numerics::elementary::ln_1p;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::statuses::Statuses;
use crate::physics::numerics::tuning::TEMPERATURE_STEPS;
use crate::{Field, Status};

/// The given quantity per volume, in the electron's units.
#[inline(always)]
pub fn target<R: Real>(given: Field, matter: &Matter<R>, value: R) -> R {
    let per_volume = match given {
        Field::Pressure => value * (1.0 / PRESSURE),
        Field::Energy => value * (1.0 / SPECIFIC_ENERGY) * matter.baryons,
        _ => value * (1.0 / SPECIFIC_ENTROPY) * matter.baryons,
    };
    per_volume.max(R::of(-1e20)).min(R::of(1e20))
}

/// How far the plasma is from the target, and how to close the gap.
struct Miss<R> {
    /// The target less the given quantity, once the electrons' density is put right.
    gap: R,
    /// The quantity's derivative by ln t.
    slope: R,
    /// What rounding can do to the quantity.
    noise: R,
    /// The step in ln t.
    step: R,
    /// The step in psi that puts the density right, and the relative error of the density.
    psi_step: R,
    density_error: R,
    /// −∂mu/∂t at fixed density.
    drift: R,
}

#[inline(always)]
fn miss<R: Real>(given: Field, matter: &Matter<R>, plasma: &Plasma<R>, target: R) -> Miss<R> {
    let Plasma { t, psi, ref gas, scale, .. } = *plasma;
    let (sums, (dp_dt, cv)) = (plasma.sums(), plasma.slopes(matter));
    let lack = plasma.target(matter) - gas.net;
    let (psi_step, drift) = (lack * gas.stiffness, gas.drho_dt * gas.stiffness);
    let (value, slope, size) = match given {
        Field::Pressure => (sums.p + matter.electrons * psi_step * t, dp_dt * t, plasma.ideal.p),
        Field::Energy => (sums.e + scale.times(lack * (psi + drift) * t), cv * t, plasma.ideal.e),
        _ => {
            (sums.s + scale.times(lack * drift), cv, plasma.ideal.s.abs() + matter.ions * 30.0 - plasma.coulomb.entropy)
        }
    };
    // The slope grows as a power of t: 0 for ions, 3 for radiation, and about cv/s for electrons.
    let growth = (scale.times(gas.cv * (gas.cv / gas.s)) + t * t * t * (36.0 * RADIATION)) / cv;
    let power = if given == Field::Entropy { growth.max(R::of(1e-3)) } else { growth + 1.0 };
    let gap = target - value;
    let step = ln_1p((power * gap / slope).max(R::of(-0.99)).min(R::of(1e30))) / power;
    Miss {
        gap,
        slope,
        noise: size * (8.0 * R::TUNING.epsilon),
        step,
        psi_step,
        density_error: (lack / gas.major).abs(),
        drift,
    }
}

/// Returns the plasma at the solution and its t. Newton's method moves t and psi together, inside a bracket.
///
/// The Coulomb correction is on in a first search. A lane whose solution cannot hold it searches again without.
#[inline(always)]
pub fn solve<R: Real>(
    method: &impl Method<R>,
    given: Field,
    wants: Wants,
    matter: &Matter<R>,
    target: R,
    statuses: &mut Statuses<R>,
) -> (Plasma<R>, R) {
    let (zero, every) = (R::of(0.0), R::Mask::every(true));
    let (t_min, t_max) = (R::of(SEARCH_MIN), R::of(SEARCH_MAX));
    let mut t = guess(given, matter, target).max(t_min).min(t_max);
    let (mut psi, mut low, mut high) = (zero, t_min * 0.5, t_max * 2.0);
    let (mut afresh, mut corrected, mut done) = (every, every, statuses.bad);
    let mut evaluations = 0;
    loop {
        if afresh.any() {
            psi = R::select(afresh, matter.electrons_at(method, t, false).psi, psi);
        }
        // The net density is never negative, and `Potential` holds only for mu ≥ 0.
        psi = psi.max(-t.recip());
        let mut plasma = Plasma::at(method, matter, Potential::of_psi(method.species(), psi, t, every), wants);
        let holds = plasma.holds_coulomb();
        plasma.keep_coulomb(corrected);
        let miss = miss(given, matter, &plasma, target);

        let settled = miss.density_error.at_most(R::of(0.4 * R::TUNING.density_tolerance));
        let found = miss.gap.abs().at_most(miss.noise.max(miss.slope * R::TUNING.temperature_tolerance));
        let (too_hot, too_cold) = (miss.gap.below(zero), zero.below(miss.gap));
        let (under, over) = (too_hot & t.at_most(t_min) & !found, too_cold & t_max.at_most(t) & !found);
        let ended = settled & (found | under | over | high.at_most(low * (1.0 + R::TUNING.temperature_tolerance)));
        let again = ended & !done & corrected & !holds;
        done = done | (ended & !again);
        evaluations += 1;
        if !(!done).any() || evaluations == TEMPERATURE_STEPS {
            let deficit = -miss.gap - miss.slope - miss.noise * 4.0;
            let vague = (miss.slope * 2e-3).below(miss.noise);
            statuses.flag(!done | (!corrected & holds & !under), Status::NoSolution);
            statuses
                .flag(under & zero.below(deficit) & R::Mask::every(given != Field::Entropy), Status::BelowColdLimit);
            statuses.flag(vague & !over, Status::Undetermined);
            statuses.flag(under | over, Status::OutOfDomain);
            return (plasma, R::select(found, t.fma(miss.step, t), t));
        }

        // An error in the density leaves its square in the gap, which must not move the bracket.
        let doubt = (target.abs() + miss.slope) * miss.density_error * miss.density_error * 4.0;
        let trusted = doubt.below(miss.gap.abs());
        low = R::select(again, t_min * 0.5, R::select(trusted & too_cold, t, low));
        high = R::select(again, t_max * 2.0, R::select(trusted & too_hot, t, high));
        let step = R::select(trusted & !found, miss.step.max(R::of(-30.0)).min(R::of(30.0)), zero);
        let next = (t * step.exp()).max(t_min).min(t_max);
        // Once both ends are known, a step may cross half of the bracket at most.
        let middle = (low * high).sqrt();
        let wild = trusted & t_min.at_most(low) & high.at_most(t_max) & ((next - middle) * (t - middle)).below(zero);
        let next = R::select(low.at_most(next) & next.at_most(high) & !wild, next, middle.max(t_min).min(t_max));
        let (ratio, rise) = (t / next, (next - t) / next);
        let moved = (psi + miss.psi_step) * ratio - miss.drift * rise;
        afresh = !done & !(rise.abs().below(R::of(0.2)) & miss.density_error.below(R::of(0.1)));
        psi = R::select(done, psi, moved);
        t = R::select(done, t, next);
        corrected = corrected & !again;
    }
}
