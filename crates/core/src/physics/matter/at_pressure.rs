//! Pressure and temperature, or pressure and entropy → density. Twin of `shaders/matter/at_pressure.wgsl`.
//!
//! A lane is isothermal if its temperature is given, or if its entropy asks for one beyond the range. It then seeks the
//! density in a bracket. Another lane mends its entropy by the temperature and, once that is close, its pressure along an
//! adiabat.

use super::bracket::{Bracket, Range, factor};
use super::coulomb::Coulomb;
use super::density_guess::{DENSEST, THINNEST};
use super::electrons::Electrons;
use super::ingredients::{Matter, Mixture};
use super::miss::{Miss, has_twin_across_unit_coupling, model_power, target};
use super::plasma::{Holding, Plasma};
use super::search::{Course, Ending, Found, Goal, Place, Progress, Search};
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::statuses::Statuses;
use crate::{Field, StatusCode};

const DENSITIES: Range = Range { least: THINNEST, most: DENSEST };

/// The search in one bundle.
pub struct ForDensity<R: Real> {
    mixture: Mixture<R>,
    /// The targets: in the electron's units, and in cgs.
    pressure: R,
    entropy: R,
    densities: Bracket<R>,
    temperatures: Bracket<R>,
}

/// Where a bundle's search stands after one evaluation.
#[derive(Clone, Copy)]
pub struct Standing<R: Real> {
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
    let t = plasma.electrons.t;
    let ideal = plasma.ideal_pressure();
    let mut pressure = plasma.pressure();
    let mut slope = plasma.compression();
    let mut dp_dt = plasma.dp_dt();
    if capped.any() {
        let mut plain = *plasma;
        plain.keep_coulomb(R::Mask::every(false));
        let energy = plain.ideal_energy();
        let third = R::of((1.0 + R::TUNING.holding_doubt) / -3.0);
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
    let Electrons { t, p, stiffness, .. } = *plasma.electrons;
    let least = R::of(R::TUNING.smallest_normal);
    let electrons = plasma.matter.electrons * stiffness * t;
    (electrons / p.max(least) - 1.0).abs() * (electrons / (electrons + plasma.ion + least)) + 1.0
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

impl<R: Real> ForDensity<R> {
    /// `targets` are the pressure and the entropy. It starts `at` a guess. The `done` lanes are not searched.
    #[inline(always)]
    pub fn start(goal: Goal, mixture: Mixture<R>, targets: [R; 2], at: Place<R>, done: R::Mask) -> (Self, Course<R>) {
        let densities = Bracket::open(DENSITIES);
        let temperatures = Bracket::open(goal.range());
        let t = if goal.given == Field::Temperature { at.t } else { goal.range().clamp(at.t) };
        let at = Place { t, density: DENSITIES.clamp(at.density) };
        let matter = Matter::new(at.density, mixture, goal.parts.has_coulomb);
        let course = Course { at, matter, progress: Progress::start(done, R::of(0.0)) };
        (Self { mixture, pressure: targets[0], entropy: targets[1], densities, temperatures }, course)
    }

    /// The next t and density of the lanes that are not isothermal.
    #[inline(always)]
    fn along_adiabat(&mut self, goal: Goal, at: Place<R>, plasma: &Plasma<R>, standing: &Standing<R>) -> Place<R> {
        let Standing { squeeze, heat, by_t, gruneisen, .. } = *standing;
        let one = R::of(1.0);
        let power = model_power(goal.given, plasma);
        let ratio = heat.ratio();
        let heated = self.temperatures.advance(goal.range(), at.t, &heat, power);
        // A step that a limit of t has cut far short is evaluated there. Compression would lift it off again, time after time.
        let (is_at_least, is_at_most) = goal.range().passed(heated, heat.gap);
        let distance = (heated - at.t).abs();
        let is_cut_short =
            (is_at_least | is_at_most) & R::of(0.0).below(distance) & distance.below(ratio.abs() * 0.1 * at.t);
        let is_close = (((power + 1.0) * ratio.abs()).below(one) | self.temperatures.is_at_jump()) & !is_cut_short;

        // The slope of the pressure grows as t times that of the entropy.
        let heating = heated / at.t;
        let growth = R::select(is_close, power.fma(ratio, one).max(R::of(0.1)).min(R::of(10.0)) * heating, one);
        let rise = by_t * (growth - 1.0) / (power + 1.0);
        let slope = (by_t * gruneisen).fma(growth - 1.0, squeeze.slope);
        let index = (slope / (self.pressure - squeeze.gap + rise)).max(one).min(R::of(2.0));
        let squeezing = factor(Miss { gap: squeeze.gap - rise, slope, ..squeeze }.ratio(), index);
        let density = R::select(is_close, DENSITIES.clamp(at.density * squeezing), at.density);

        // With no radiation, it falls to about t where pairs set in.
        let least = if goal.parts.radiation > 0.0 { 0.1 } else { 0.01 };
        let change = density / at.density - 1.0;
        let gruneisen = gruneisen.max(R::of(least)).min(one);
        let has_moved = R::of(0.0).below((density - at.density).abs());
        self.temperatures.reopen(goal.range(), has_moved);
        let t = R::select(has_moved, heated * factor(gruneisen * change, gruneisen.recip()), heated);
        Place { t: goal.range().clamp(t), density }
    }
}

impl<R: Real> Search<R> for ForDensity<R> {
    type Standing = Standing<R>;
    const IS_DENSITY_GIVEN: bool = false;

    #[inline(always)]
    fn standing(&self, goal: Goal, course: &Course<R>, plasma: &Plasma<R>, holding: Holding<R>) -> Standing<R> {
        let zero = R::of(0.0);
        let no = R::Mask::every(false);
        let yes = R::Mask::every(true);
        let (mut squeeze, dp_by_t) =
            pressure_miss(plasma, course.progress.corrected & !holding.may_hold, self.pressure);
        let mut heat = Miss { gap: zero, slope: R::of(1.0), noise: zero };
        let mut too_cold = no;
        let mut too_hot = no;
        let mut isothermal = yes;
        let mut settled = yes;
        let mut by_t = zero;
        let mut gruneisen = zero;
        if goal.given == Field::Entropy {
            heat = Miss::new(goal.given, plasma, target(goal.given, plasma.matter, self.entropy));
            let is_closed = heat.is_closed(goal.heating_tolerance::<R>());
            let (under, over) = goal.range().passed(course.at.t, heat.gap);
            too_cold = under & !is_closed;
            too_hot = over & !is_closed;
            isothermal = too_cold | too_hot;
            settled = isothermal | is_closed | self.temperatures.is_at_jump();
            let over_cv = heat.slope.recip();
            by_t = R::select(isothermal, zero, dp_by_t);
            gruneisen = R::select(isothermal, zero, plasma.dp_dt() * over_cv);
            squeeze.slope = by_t.fma(gruneisen, squeeze.slope);
            squeeze.noise = by_t.fma(heat.noise * over_cv, squeeze.noise);
        }
        let is_closed = squeeze.is_closed(goal.squeezing_tolerance::<R>());
        let found = settled & is_closed;
        let missed = settled & !is_closed;
        let (under, over) = DENSITIES.passed(course.at.density, squeeze.gap);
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

    #[inline(always)]
    fn ending(&self, _: Goal, _: &Course<R>, standing: &Standing<R>) -> Ending<R> {
        let Standing { too_cold, too_hot, holding, found, outside, below_radiation, .. } = *standing;
        Ending {
            lanes: found | outside | below_radiation | self.densities.is_at_jump(),
            has_root: !(outside | below_radiation | too_cold | too_hot),
            is_at_limit: too_cold | too_hot,
            holding,
        }
    }

    #[inline(always)]
    fn advance(
        &mut self,
        goal: Goal,
        course: &mut Course<R>,
        plasma: &Plasma<R>,
        standing: &Standing<R>,
        again: R::Mask,
    ) {
        let at = course.at;
        let mut next = course.at;
        let isothermal = standing.isothermal;
        if (!isothermal).any() {
            next = self.along_adiabat(goal, at, plasma, standing);
        }
        if isothermal.any() {
            let density = self.densities.advance(DENSITIES, at.density, &standing.squeeze, isothermal_power(plasma));
            next = Place::choose(isothermal, Place { density, ..at }, next);
        }
        self.densities.reopen(DENSITIES, again | !isothermal);
        self.temperatures.reopen(goal.range(), again | isothermal);
        course.at = Place::choose(course.progress.done | again, at, next);
        course.matter = Matter::new(course.at.density, self.mixture, goal.parts.has_coulomb);
    }

    #[inline(always)]
    fn finish(
        &self,
        goal: Goal,
        Course { at, matter, progress }: &Course<R>,
        plasma: &Plasma<R>,
        standing: &Standing<R>,
        statuses: &mut Statuses<R>,
    ) -> Found<R> {
        let Standing { squeeze, too_cold, too_hot, holding, outside, below_radiation, .. } = *standing;
        let [has_floor, has_ceiling] = goal.has_limits::<R>();
        statuses.flag((too_hot & !has_ceiling) | (too_cold & !has_floor), StatusCode::OutOfDomain);
        statuses.flag(below_radiation, StatusCode::BelowRadiation);
        statuses.flag(squeeze.is_vague() & !(outside & R::of(0.0).below(squeeze.gap)), StatusCode::DensityUndetermined);
        statuses.flag(outside, StatusCode::OutOfDomain);
        statuses.flag(progress.is_in_jump(&holding), StatusCode::InJump);
        statuses.flag(too_cold, StatusCode::Floored);
        statuses.flag(too_hot, StatusCode::Capped);
        statuses.flag(progress.has_two_roots, StatusCode::TwoStates);

        let [heating, squeezing] = last_steps(standing);
        let electrons = plasma.electrons.heated(heating).compressed(matter.electrons, squeezing);
        let density = at.density.fma(squeezing, at.density);
        let last = Matter::new(density, self.mixture, goal.has_coupling);
        let mut coulomb = Coulomb::none();
        if goal.parts.has_coulomb {
            let may_have_twin = if goal.given == Field::Entropy {
                has_twin_across_unit_coupling(goal.given, matter, electrons.t, entropy_by_coupling(standing))
                    & progress.corrected
            } else {
                may_be_unstable(plasma)
            };
            statuses.flag(may_have_twin, StatusCode::TwoStates);
            coulomb = Coulomb::of(last.coupling / electrons.t).only_in(progress.corrected);
        }
        Found { matter: last, density, electrons, coulomb }
    }
}
