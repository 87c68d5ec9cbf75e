//! Energy, pressure or entropy → temperature, with no guess from the user. Twin of `shaders/matter/temperature.wgsl`.

use super::electrons::Electrons;
use super::ingredients::Matter;
use super::plasma::{Plasma, radiation_over_t};
use super::temperature_guess::{SEARCH_MAX, SEARCH_MIN};
use crate::common::constants::electron::{PRESSURE, SPECIFIC_ENERGY, SPECIFIC_ENTROPY};
use crate::physics::gas::at_density::Solutions;
use crate::physics::gas::method::Method;
use crate::physics::gas::pairs::Wants;
use crate::physics::numerics::block::Block;
use crate::physics::numerics::elementary::ln_1p;
use crate::physics::numerics::real::{Mask, Real, outlined};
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

/// How far the plasma is from the target.
#[derive(Clone, Copy)]
struct Miss<R> {
    /// The target less the given quantity.
    gap: R,
    /// The quantity's derivative by ln t.
    slope: R,
    /// What rounding can do to the quantity.
    noise: R,
}

impl<R: Real> Miss<R> {
    #[inline(always)]
    fn new(given: Field, plasma: &Plasma<R>, target: R) -> Self {
        let t = plasma.electrons.t;
        let (value, slope, size) = match given {
            Field::Pressure => (plasma.pressure(), plasma.dp_dt() * t, plasma.ideal_pressure()),
            Field::Energy => (plasma.energy(), plasma.cv() * t, plasma.ideal_energy()),
            _ => {
                let (ideal, coulomb) = (plasma.ideal_entropy(), plasma.coulomb.entropy);
                (ideal + coulomb, plasma.cv(), ideal.abs() + plasma.matter.ions * 30.0 - coulomb)
            }
        };
        Self { gap: target - value, slope, noise: size * (8.0 * R::TUNING.epsilon) }
    }
}

/// The power of t by which the given quantity's slope grows, by a model: 0 for the ions' heat capacity, 3 for radiation's,
/// and cv/s for the electrons'.
#[inline(always)]
fn model_power<R: Real>(given: Field, plasma: &Plasma<R>) -> R {
    let Electrons { t, cv, s, .. } = *plasma.electrons;
    let electrons = cv * (cv / s.max(R::of(R::TUNING.smallest_normal)));
    let growth = radiation_over_t(t).fma(R::of(36.0), electrons) / plasma.cv();
    if given == Field::Entropy { growth } else { growth + 1.0 }
}

/// The factor on t that closes a gap of `ratio` times the slope, if that grows as this power of t.
#[inline(always)]
fn factor<R: Real>(ratio: R, power: R) -> R {
    // Padé's approximant of (1 + power ratio)^(1/power).
    let below = (power - 1.0).fma(ratio, R::of(2.0));
    let near = (ratio + ratio) / below + 1.0;
    let is_near = ((power.abs() + 1.0) * ratio.abs()).below(R::of(0.5));
    if !(!is_near).any() {
        return near;
    }
    let power = power.max(R::of(1e-3));
    let step = ln_1p((power * ratio).max(R::of(-0.99)).min(R::of(1e30))) / power;
    R::select(is_near, near, step.max(R::of(-30.0)).min(R::of(30.0)).exp())
}

/// What a search remembers of its last evaluation.
#[derive(Clone, Copy)]
struct Earlier<R> {
    t: R,
    slope: R,
    model_power: R,
}

impl<R: Real> Earlier<R> {
    /// The model's power at `now`, less its error between the two evaluations if they are close but distinct.
    #[inline(always)]
    fn power_at(&self, now: &Self) -> R {
        let distance = (now.t - self.t) / (now.t + self.t);
        let measured = (now.slope - self.slope) / ((now.slope + self.slope) * distance);
        let is_telling =
            R::of(1e-4).below(distance.abs()) & distance.abs().below(R::of(0.15)) & measured.abs().below(R::of(12.0));
        R::select(is_telling, (now.model_power - self.model_power).fma(R::of(0.5), measured), now.model_power)
    }
}

/// The search in one bundle: third-order steps in ln t, inside a bracket.
///
/// The Coulomb correction is on in a first search. A lane whose solution cannot hold it searches again without.
#[derive(Clone, Copy)]
pub struct Search<R: Real> {
    /// The bundle's place in its block.
    index: usize,
    target: R,
    t: R,
    low: R,
    high: R,
    earlier: Earlier<R>,
    corrected: R::Mask,
    done: R::Mask,
}

/// Where a bundle's search stands after one evaluation.
struct Standing<R: Real> {
    miss: Miss<R>,
    /// Whether the plasma could hold the Coulomb correction.
    holds: R::Mask,
    found: R::Mask,
    /// The solution is below, or above, the range of the search.
    under: R::Mask,
    over: R::Mask,
}

impl<R: Real> Search<R> {
    /// The `done` lanes are not searched.
    #[inline(always)]
    pub fn new(index: usize, target: R, guess: R, done: R::Mask) -> Self {
        let (t, zero) = (guess.max(R::of(SEARCH_MIN)).min(R::of(SEARCH_MAX)), R::of(0.0));
        let (low, high, earlier) =
            (R::of(0.5 * SEARCH_MIN), R::of(2.0 * SEARCH_MAX), Earlier { t: zero, slope: zero, model_power: zero });
        Self { index, target, t, low, high, earlier, corrected: R::Mask::every(true), done }
    }

    #[inline(always)]
    fn standing(&self, given: Field, plasma: &Plasma<R>, holds: R::Mask) -> Standing<R> {
        let (miss, zero) = (Miss::new(given, plasma, self.target), R::of(0.0));
        let found = miss.gap.abs().at_most(miss.noise.max(miss.slope * R::TUNING.temperature_tolerance));
        let under = miss.gap.below(zero) & self.t.at_most(R::of(SEARCH_MIN)) & !found;
        let over = zero.below(miss.gap) & R::of(SEARCH_MAX).at_most(self.t) & !found;
        Standing { miss, holds, found, under, over }
    }

    /// Marks the lanes that are done, and returns those that must search again without the correction.
    #[inline(always)]
    fn mark_done(&mut self, standing: &Standing<R>) -> R::Mask {
        let at_jump = self.high.at_most(self.low * (1.0 + R::TUNING.bracket_tolerance));
        let ended = standing.found | standing.under | standing.over | at_jump;
        let again = ended & !self.done & self.corrected & !standing.holds;
        self.done = self.done | (ended & !again);
        again
    }

    /// Narrows the bracket, and moves the lanes that are not done.
    #[inline(always)]
    fn advance(&mut self, &Miss { gap, slope, .. }: &Miss<R>, model_power: R, again: R::Mask) {
        let (t, zero, t_min, t_max) = (self.t, R::of(0.0), R::of(SEARCH_MIN), R::of(SEARCH_MAX));
        let now = Earlier { t, slope, model_power };
        let mut next = (t * factor(gap / slope, self.earlier.power_at(&now))).max(t_min).min(t_max);
        self.earlier = now;
        self.low = R::select(again, t_min * 0.5, R::select(zero.below(gap), t, self.low));
        self.high = R::select(again, t_max * 2.0, R::select(gap.below(zero), t, self.high));
        // Once both ends are known, a step may cross half of the bracket at most.
        let (middle_squared, is_closed) = (self.low * self.high, t_min.at_most(self.low) & self.high.at_most(t_max));
        let beyond = next * next - middle_squared;
        let crosses = zero.below(R::select(zero.below(gap), beyond, -beyond));
        let wild = !(self.low.at_most(next) & next.at_most(self.high)) | (is_closed & crosses);
        if wild.any() {
            next = R::select(wild, middle_squared.sqrt().max(t_min).min(t_max), next);
        }
        self.t = R::select(self.done | again, t, next);
        self.corrected = self.corrected & !again;
    }

    #[inline(always)]
    fn flag(&self, given: Field, standing: &Standing<R>, statuses: &mut Statuses<R>) {
        let Standing { miss: Miss { gap, slope, noise }, holds, under, over, .. } = *standing;
        let below_cold = R::Mask::every(given != Field::Entropy) & (slope + noise * 4.0).below(-gap);
        statuses.flag(!self.done | (!self.corrected & holds & !under), Status::NoSolution);
        statuses.flag(under & below_cold, Status::BelowColdLimit);
        statuses.flag((slope * 2e-3).below(noise) & !over, Status::Undetermined);
        statuses.flag(under | over, Status::OutOfDomain);
    }
}

/// The solution in one bundle.
pub struct Found<R: Real> {
    /// The bundle's place in its block.
    pub index: usize,
    pub electrons: Electrons<R>,
    /// Where the Coulomb correction is kept.
    pub corrected: R::Mask,
}

/// Finds the temperature at which each bundle has its target. A bundle leaves the block as soon as it is done.
#[inline(always)]
pub fn solve<R: Real>(
    method: &impl Method<R>,
    (given, has_coulomb): (Field, bool),
    matters: &[Matter<R>],
    searches: &mut Block<Search<R>>,
    statuses: &mut [Statuses<R>],
    found: &mut Block<Found<R>>,
) {
    let mut solutions = Solutions::empty();
    for evaluation in 1..=TEMPERATURE_STEPS {
        let mut points = Block::new();
        for search in &*searches {
            points.push(matters[search.index].electrons_at(method.species(), search.t));
        }
        solutions.solve(method, &points, Wants::default());
        outlined!(
            R,
            for (place, search) in searches.iter_mut().enumerate() {
                let solution = solutions.bundle(place);
                let electrons = Electrons::new(solution);
                let mut plasma = Plasma::new(&matters[search.index], &electrons, has_coulomb);
                let holds = plasma.holds_coulomb();
                plasma.keep_coulomb(search.corrected);
                let standing = search.standing(given, &plasma, holds);
                let again = search.mark_done(&standing);
                if (!search.done).any() && evaluation < TEMPERATURE_STEPS {
                    search.advance(&standing.miss, model_power(given, &plasma), again);
                    continue;
                }
                statuses[search.index].flag(solution.moved.failed, Status::NoSolution);
                search.flag(given, &standing, &mut statuses[search.index]);
                // A larger step is all rounding, in a cell whose temperature is undetermined.
                let step = standing.miss.gap / standing.miss.slope;
                let step = R::select(standing.found & step.abs().below(R::of(0.01)), step, R::of(0.0));
                found.push(Found {
                    index: search.index,
                    electrons: electrons.heated(solution.gas, step),
                    corrected: search.corrected,
                });
            }
        );
        searches.retain(
            #[inline(always)]
            |search| (!search.done).any(),
        );
        if searches.is_empty() {
            break;
        }
    }
}
