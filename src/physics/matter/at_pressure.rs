//! Pressure and temperature, or pressure and entropy → density. Twin of `shaders/matter/at_pressure.wgsl`.
//!
//! A lane is isothermal if its temperature is given, or if its entropy asks for one beyond the range. It then seeks the
//! density in a bracket. Another lane mends its entropy by the temperature and, once that is close, its pressure along an
//! adiabat.

use super::bracket::{Bracket, Range, factor};
use super::density_guess::{DENSEST, THINNEST};
use super::electrons::Electrons;
use super::ingredients::{Matter, Mixture};
use super::miss::{Miss, has_twin_across_unit_coupling, model_power, target};
use super::plasma::{Holding, Plasma};
use super::search::{Ending, Found, Goal, Place, Progress};
use crate::physics::gas::at_density::Solutions;
use crate::physics::gas::method::Method;
use crate::physics::gas::pairs::Wants;
use crate::physics::numerics::block::Block;
use crate::physics::numerics::real::{Mask, Real, outlined};
use crate::physics::numerics::statuses::Statuses;
use crate::physics::numerics::tuning::SEARCH_STEPS;
use crate::{Field, Status};

const DENSITIES: Range = Range { least: THINNEST, most: DENSEST };

/// The search in one bundle.
#[derive(Clone, Copy)]
pub struct Search<R: Real> {
    /// The bundle's place in its block.
    index: usize,
    mixture: Mixture<R>,
    /// The targets: in the electron's units, and in cgs.
    pressure: R,
    entropy: R,
    /// In g/cm³.
    density: R,
    t: R,
    densities: Bracket<R>,
    temperatures: Bracket<R>,
    progress: Progress<R>,
}

/// Where a bundle's search stands after one evaluation.
#[derive(Clone, Copy)]
struct Standing<R: Real> {
    /// Of the pressure, by ln density: at fixed t in the isothermal lanes, and else at fixed entropy.
    squeeze: Miss<R>,
    /// Of the entropy, by ln t.
    heat: Miss<R>,
    /// ∂p/∂ln t at fixed density, and ∂ln t/∂ln density at fixed entropy. Both are 0 in the isothermal lanes.
    by_t: R,
    gruneisen: R,
    isothermal: R::Mask,
    /// The entropy asks for a temperature below the range, or above it.
    too_cold: R::Mask,
    too_hot: R::Mask,
    holding: Holding<R>,
    found: R::Mask,
    /// The density is beyond the range, and no density at all would do.
    outside: R::Mask,
    below_radiation: R::Mask,
}

/// The pressure's miss by ln density, and its derivative by ln t.
///
/// Where the Coulomb correction is too large to hold, it counts as the largest that would. So the pressure rises with the
/// density everywhere, and has one root.
#[inline(always)]
fn pressure_miss<R: Real>(plasma: &Plasma<R>, capped: R::Mask, target: R) -> (Miss<R>, R) {
    let (t, ideal) = (plasma.electrons.t, plasma.ideal_pressure());
    let (mut pressure, mut slope, mut dp_dt) = (plasma.pressure(), plasma.compression(), plasma.dp_dt());
    if capped.any() {
        let mut plain = *plasma;
        plain.keep_coulomb(R::Mask::every(false));
        let (energy, third) = (plain.ideal_energy(), R::of((1.0 + R::TUNING.holding_doubt) / -3.0));
        pressure = R::select(capped, energy.fma(third, ideal), pressure);
        slope = R::select(capped, (energy + plain.binding()).fma(third, plain.compression()), slope);
        dp_dt = R::select(capped, plain.cv().fma(third, plain.dp_dt()), dp_dt);
    }
    (Miss { gap: target - pressure, slope, noise: ideal * (8.0 * R::TUNING.epsilon) }, dp_dt * t)
}

/// The power of the density by which the pressure's slope grows, by a model: 1 for a classical gas, 2 for electrons among
/// pairs, and their own index when degenerate.
#[inline(always)]
fn isothermal_power<R: Real>(plasma: &Plasma<R>) -> R {
    let (Electrons { t, p, stiffness, .. }, least) = (*plasma.electrons, R::of(R::TUNING.smallest_normal));
    let electrons = plasma.matter.electrons * stiffness * t;
    (electrons / p.max(least) - 1.0).abs() * (electrons / (electrons + plasma.ion + least)) + 1.0
}

impl<R: Real> Search<R> {
    /// `targets` are the pressure and the entropy, and `guess` is t and the density. The `done` lanes are not searched.
    #[inline(always)]
    pub fn new(goal: Goal, index: usize, mixture: Mixture<R>, targets: [R; 2], guess: [R; 2], done: R::Mask) -> Self {
        Self {
            index,
            mixture,
            pressure: targets[0],
            entropy: targets[1],
            density: DENSITIES.clamp(guess[1]),
            t: goal.range().clamp(guess[0]),
            densities: Bracket::open(DENSITIES),
            temperatures: Bracket::open(goal.range()),
            progress: Progress::start(done, R::of(0.0)),
        }
    }

    #[inline(always)]
    fn standing(&self, goal: Goal, plasma: &Plasma<R>, holding: Holding<R>, tolerance: f64) -> Standing<R> {
        let (zero, no, yes) = (R::of(0.0), R::Mask::every(false), R::Mask::every(true));
        let (mut squeeze, dp_by_t) = pressure_miss(plasma, self.progress.corrected & !holding.may_hold, self.pressure);
        let mut heat = Miss { gap: zero, slope: R::of(1.0), noise: zero };
        let (mut too_cold, mut too_hot, mut isothermal, mut settled, mut by_t, mut gruneisen) =
            (no, no, yes, yes, zero, zero);
        if goal.given == Field::Entropy {
            heat = Miss::new(goal.given, plasma, target(goal.given, plasma.matter, self.entropy));
            let (is_closed, (under, over)) =
                (heat.is_closed(goal.heating_tolerance::<R>(tolerance)), goal.range().passed(self.t, heat.gap));
            (too_cold, too_hot) = (under & !is_closed, over & !is_closed);
            isothermal = too_cold | too_hot;
            settled = isothermal | is_closed | self.temperatures.is_at_jump();
            let over_cv = heat.slope.recip();
            (by_t, gruneisen) =
                (R::select(isothermal, zero, dp_by_t), R::select(isothermal, zero, plasma.dp_dt() * over_cv));
            squeeze.slope = by_t.fma(gruneisen, squeeze.slope);
            squeeze.noise = by_t.fma(heat.noise * over_cv, squeeze.noise);
        }
        let is_closed = squeeze.is_closed(goal.squeezing_tolerance::<R>(tolerance));
        let (found, missed) = (settled & is_closed, settled & !is_closed);
        let (under, over) = DENSITIES.passed(self.density, squeeze.gap);
        // The gas's pressure is at most its slope or, with the Coulomb correction, less than three times that.
        let gas = squeeze.slope * R::select(under, R::of(1.0), R::of(3.0));
        let below_radiation =
            isothermal & !too_hot & (gas + squeeze.doubt()).below(-squeeze.gap) & zero.at_most(squeeze.slope);
        let outside = missed & (under | over);
        Standing {
            squeeze,
            heat,
            by_t,
            gruneisen,
            isothermal,
            too_cold,
            too_hot,
            holding,
            found,
            outside,
            below_radiation,
        }
    }

    /// Marks the lanes that are done, and returns those that start another search.
    #[inline(always)]
    fn mark_done(&mut self, goal: Goal, standing: &Standing<R>) -> R::Mask {
        let Standing { too_cold, too_hot, holding, found, outside, below_radiation, .. } = *standing;
        let ending = Ending {
            lanes: found | outside | below_radiation | self.densities.is_at_jump(),
            has_root: !(outside | below_radiation | too_cold | too_hot),
            is_at_limit: too_cold | too_hot,
            holding,
        };
        let mut at = Place { t: self.t, density: self.density };
        let again = self.progress.end(goal, &ending, &mut at);
        (self.t, self.density) = (at.t, at.density);
        again
    }

    /// The next t and density of the lanes that are not isothermal.
    #[inline(always)]
    fn along_adiabat(&mut self, goal: Goal, plasma: &Plasma<R>, standing: &Standing<R>) -> [R; 2] {
        let (Standing { squeeze, heat, by_t, gruneisen, .. }, one) = (*standing, R::of(1.0));
        let (power, ratio) = (model_power(goal.given, plasma), heat.ratio());
        let heated = self.temperatures.advance(goal.range(), self.t, &heat, power);
        let is_close = ((power + 1.0) * ratio.abs()).below(one) | self.temperatures.is_at_jump();

        // The slope of the pressure grows as t times that of the entropy.
        let heating = heated / self.t;
        let growth = R::select(is_close, power.fma(ratio, one).max(R::of(0.1)).min(R::of(10.0)) * heating, one);
        let rise = by_t * (growth - 1.0) / (power + 1.0);
        let slope = (by_t * gruneisen).fma(growth - 1.0, squeeze.slope);
        let index = (slope / (self.pressure - squeeze.gap + rise)).max(one).min(R::of(2.0));
        let squeezing = factor(Miss { gap: squeeze.gap - rise, slope, ..squeeze }.ratio(), index);
        let density = R::select(is_close, DENSITIES.clamp(self.density * squeezing), self.density);

        // With no radiation, it falls to about t where pairs set in.
        let least = if goal.parts.radiation > 0.0 { 0.1 } else { 0.01 };
        let (change, gruneisen) = (density / self.density - 1.0, gruneisen.max(R::of(least)).min(one));
        let has_moved = R::of(0.0).below((density - self.density).abs());
        self.temperatures.reopen(goal.range(), has_moved);
        let t = R::select(has_moved, heated * factor(gruneisen * change, gruneisen.recip()), heated);
        [goal.range().clamp(t), density]
    }

    /// Moves the lanes that are not done.
    #[inline(always)]
    fn advance(&mut self, goal: Goal, plasma: &Plasma<R>, standing: &Standing<R>, again: R::Mask) {
        let ([mut t, mut density], isothermal) = ([self.t, self.density], standing.isothermal);
        if (!isothermal).any() {
            [t, density] = self.along_adiabat(goal, plasma, standing);
        }
        if isothermal.any() {
            let next = self.densities.advance(DENSITIES, self.density, &standing.squeeze, isothermal_power(plasma));
            (t, density) = (R::select(isothermal, self.t, t), R::select(isothermal, next, density));
        }
        self.densities.reopen(DENSITIES, again | !isothermal);
        self.temperatures.reopen(goal.range(), again | isothermal);
        self.t = R::select(self.progress.done | again, self.t, t);
        self.density = R::select(self.progress.done | again, self.density, density);
    }

    #[inline(always)]
    fn flag(&self, goal: Goal, standing: &Standing<R>, statuses: &mut Statuses<R>) {
        let Standing { squeeze, too_cold, too_hot, holding, outside, below_radiation, .. } = *standing;
        statuses.flag(!self.progress.done, Status::NoSolution);
        let [has_floor, has_ceiling] = goal.has_limits::<R>();
        statuses.flag((too_hot & !has_ceiling) | (too_cold & !has_floor), Status::OutOfDomain);
        statuses.flag(below_radiation, Status::BelowRadiation);
        statuses.flag(squeeze.is_vague() & !(outside & R::of(0.0).below(squeeze.gap)), Status::DensityUndetermined);
        statuses.flag(outside, Status::OutOfDomain);
        statuses.flag(self.progress.is_in_jump(&holding), Status::InJump);
        statuses.flag(too_cold, Status::Floored);
        statuses.flag(too_hot, Status::Capped);
        statuses.flag(self.progress.has_two_roots, Status::TwoStates);
    }
}

/// Whether the pressure may have other densities at this temperature. For ions with a charge beyond any element's, the
/// correction can outweigh the gas while radiation and pairs keep the sum positive. Then the pressure falls for a while as
/// the density rises. The limits are from a scan of the domain.
#[inline(always)]
fn may_be_unstable<R: Real>(plasma: &Plasma<R>) -> R::Mask {
    let charge = R::select(plasma.pressure().below(plasma.radiation * 10.0), R::of(120.0), R::of(3000.0));
    (plasma.matter.ions * charge).below(plasma.matter.electrons)
}

/// The derivative of the entropy by −ln Γ at fixed pressure.
#[inline(always)]
fn entropy_by_coupling<R: Real>(&Standing { squeeze, heat, by_t, gruneisen, .. }: &Standing<R>) -> R {
    heat.slope / (by_t / squeeze.slope).fma(R::of(1.0 / 3.0) - gruneisen, R::of(1.0))
}

/// The last steps in ln t and in ln density.
#[inline(always)]
fn last_steps<R: Real>(standing: &Standing<R>) -> [R; 2] {
    let Standing { squeeze, heat, by_t, gruneisen, isothermal, found, .. } = *standing;
    let heating = heat.last_step(found & !isothermal);
    let squeezing = Miss { gap: squeeze.gap - by_t * heating, ..squeeze }.last_step(found);
    [gruneisen.fma(squeezing, heating), squeezing]
}

/// Finds the state of each bundle, and puts its density among `densities`. A bundle leaves the block as soon as it is done.
#[inline(always)]
pub fn solve<R: Real>(
    method: &impl Method<R>,
    goal: Goal,
    searches: &mut Block<Search<R>>,
    statuses: &mut [Statuses<R>],
    (found, densities): (&mut Block<Found<R>>, &mut [R]),
) {
    let mut solutions = Solutions::empty();
    for evaluation in 1..=SEARCH_STEPS {
        let (mut matters, mut points) = (Block::new(), Block::new());
        for search in &*searches {
            let matter = Matter::new(search.density, search.mixture, goal.parts.has_coulomb);
            points.push(matter.electrons_at(method.species(), search.t));
            matters.push(matter);
        }
        solutions.solve(method, &points, Wants::default());
        outlined!(
            R,
            for (place, (search, matter)) in searches.iter_mut().zip(&matters).enumerate() {
                let solution = solutions.bundle(place);
                let electrons = Electrons::new(solution);
                let mut plasma = Plasma::new(matter, &electrons, goal.parts);
                let holding = plasma.holding(false);
                plasma.keep_coulomb(search.progress.corrected);
                let standing = search.standing(goal, &plasma, holding, method.search_tolerance());
                let again = search.mark_done(goal, &standing);
                if search.progress.goes_on() && evaluation < SEARCH_STEPS {
                    search.advance(goal, &plasma, &standing, again);
                    continue;
                }
                statuses[search.index].flag(solution.moved.failed, Status::NoSolution);
                search.flag(goal, &standing, &mut statuses[search.index]);
                let [heating, squeezing] = last_steps(&standing);
                let electrons = electrons.heated(solution.gas, heating).compressed(
                    matter.electrons,
                    solution.moved.target,
                    squeezing,
                );
                if goal.parts.has_coulomb && goal.given == Field::Entropy {
                    let across =
                        has_twin_across_unit_coupling(goal.given, matter, electrons.t, entropy_by_coupling(&standing));
                    statuses[search.index].flag(across & search.progress.corrected, Status::TwoStates);
                } else if goal.parts.has_coulomb {
                    statuses[search.index].flag(may_be_unstable(&plasma), Status::TwoStates);
                }
                densities[search.index] = search.density.fma(squeezing, search.density);
                let (corrected, coulomb) = (search.progress.corrected, plasma.coulomb_per_ion);
                found.push(Found { index: search.index, electrons, corrected, coulomb });
            }
        );
        searches.retain(
            #[inline(always)]
            |search| search.progress.goes_on(),
        );
        if searches.is_empty() {
            break;
        }
    }
}
