//! Energy, enthalpy, pressure or entropy → temperature. Twin of `shaders/matter/temperature.wgsl`.

use super::bracket::Bracket;
use super::ingredients::Matter;
use super::miss::{Miss, has_twin_across_unit_coupling, model_power};
use super::plasma::{Holding, Plasma};
use super::search::{Course, Ending, Found, Goal, Place, Progress, Search};
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::statuses::Statuses;
use crate::{Field, StatusCode};

/// The search in one bundle.
pub struct ForTemperature<R: Real> {
    target: R,
    bracket: Bracket<R>,
    /// The lanes that found a solution which may be at the floor, and were moved there.
    has_sunk: R::Mask,
}

/// Where a bundle's search stands after one evaluation.
pub struct Standing<R: Real> {
    miss: Miss<R>,
    holding: Holding<R>,
    found: R::Mask,
    /// The solution is below, or above, the range of the search. One that may be at a floor counts as below it.
    under: R::Mask,
    over: R::Mask,
    /// The solution is found, but for all that rounding tells it may be at the floor.
    sinks: R::Mask,
}

/// Whether the target is below the quantity at zero temperature.
#[inline(always)]
fn is_below_cold<R: Real>(goal: Goal, miss: &Miss<R>) -> R::Mask {
    R::Mask::every(goal.given != Field::Entropy) & (miss.slope + miss.doubt()).below(-miss.gap)
}

impl<R: Real> ForTemperature<R> {
    /// It starts `at` a guess, which in the lanes of `is_users` is the user's. The `done` lanes are not searched.
    #[inline(always)]
    pub fn start(
        goal: Goal,
        matter: Matter<R>,
        target: R,
        at: Place<R>,
        [is_users, done]: [R::Mask; 2],
    ) -> (Self, Course<R>) {
        let at = Place { t: goal.range().clamp(at.t), ..at };
        let progress = Progress::start(done, R::select(is_users, at.t, R::of(0.0)));
        (
            Self { target, bracket: Bracket::open(goal.range()), has_sunk: R::Mask::every(false) },
            Course { at, matter, progress },
        )
    }
}

impl<R: Real> Search<R> for ForTemperature<R> {
    type Standing = Standing<R>;
    const IS_DENSITY_GIVEN: bool = true;

    #[inline(always)]
    fn standing(&self, goal: Goal, course: &Course<R>, plasma: &Plasma<R>, holding: Holding<R>) -> Standing<R> {
        let miss = Miss::new(goal.given, plasma, self.target);
        let t = course.at.t;
        let is_closed = miss.is_closed(goal.heating_tolerance::<R>());
        let (under, over) = goal.range().passed(t, miss.gap);
        let mut under = under & !is_closed;
        let mut sinks = R::Mask::every(false);
        if goal.floor.is_some() {
            // From here to the floor the quantity falls by this at least, since its slope goes as t² at most where
            // rounding counts.
            let height = (t - goal.range().least).max(R::of(0.0));
            let may_be_floored = miss.slope.fma(height / (t + height), miss.gap).at_most(miss.doubt());
            let is_at_floor = height.at_most(R::of(0.0));
            under = is_at_floor & (may_be_floored | self.has_sunk);
            sinks = !is_at_floor & may_be_floored & (is_closed | self.bracket.is_at_jump());
        }
        Standing { miss, holding, found: is_closed & !under & !sinks, under, over: over & !is_closed, sinks }
    }

    #[inline(always)]
    fn ending(&self, goal: Goal, course: &Course<R>, standing: &Standing<R>) -> Ending<R> {
        let Standing { miss, holding, found, under, over, sinks } = *standing;
        let [has_floor, has_ceiling] = goal.has_limits::<R>();
        // Without the correction, a state that the floor would raise counts too.
        let is_surely_under =
            if goal.floor.is_some() { is_below_cold(goal, &miss) } else { miss.gap.below(-miss.doubt()) };
        Ending {
            lanes: (found | under | over | self.bracket.is_at_jump()) & !sinks,
            has_root: !(over & !has_ceiling) & !(under & (course.progress.corrected | is_surely_under)),
            is_at_limit: (under & has_floor) | (over & has_ceiling),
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
        let range = goal.range();
        let t = course.at.t;
        let stays = course.progress.done | again;
        let next = self.bracket.advance(range, t, &standing.miss, model_power(goal.given, plasma));
        self.bracket.reopen(range, again);
        self.has_sunk = (self.has_sunk | (standing.sinks & !stays)) & !again;
        course.at.t = R::select(stays, t, R::select(standing.sinks, R::of(range.least), next));
    }

    #[inline(always)]
    fn finish(
        &self,
        goal: Goal,
        &Course { at, matter, ref progress }: &Course<R>,
        plasma: &Plasma<R>,
        &Standing { miss, holding, found, under, over, .. }: &Standing<R>,
        statuses: &mut Statuses<R>,
    ) -> Found<R> {
        let [has_floor, has_ceiling] = goal.has_limits::<R>();
        statuses.flag(progress.is_in_jump(&holding) & !under, StatusCode::NoSolution);
        statuses.flag(under & has_floor, StatusCode::Floored);
        statuses.flag(under & is_below_cold(goal, &miss), StatusCode::BelowColdLimit);
        statuses.flag(miss.is_vague() & !over, StatusCode::Undetermined);
        statuses.flag(under | (over & !has_ceiling), StatusCode::OutOfDomain);
        statuses.flag(progress.has_two_roots, StatusCode::TwoStates);
        statuses.flag(over, StatusCode::Capped);

        let step = miss.last_step(found);
        let electrons = plasma.electrons.heated(step);
        let mut coulomb = plasma.coulomb_per_ion;
        if goal.parts.has_coulomb {
            coulomb = coulomb.heated(step);
            let across = has_twin_across_unit_coupling(goal.given, &matter, electrons.t, miss.slope);
            if across.any() {
                let is_picked = progress.has_guess_beside(electrons.t, matter.coupling);
                statuses.flag(across & progress.corrected & !is_picked, StatusCode::TwoStates);
            }
        }
        Found { matter, density: at.density, electrons, coulomb }
    }
}
