//! Energy, enthalpy, pressure or entropy → temperature. Twin of `shaders/matter/temperature.wgsl`.

use super::bracket::{Bracket, Range};
use super::electrons::Electrons;
use super::ingredients::Matter;
use super::miss::{Miss, has_twin_across_unit_coupling, model_power};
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

/// The search in one bundle.
#[derive(Clone, Copy)]
pub struct Search<R: Real> {
    /// The bundle's place in its block.
    index: usize,
    target: R,
    t: R,
    bracket: Bracket<R>,
    progress: Progress<R>,
    /// The lanes that found a solution which may be at the floor, and were moved there.
    has_sunk: R::Mask,
}

/// Where a bundle's search stands after one evaluation.
struct Standing<R: Real> {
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

impl<R: Real> Search<R> {
    /// It starts at `guess`, which in the lanes of `is_users` is the user's. The `done` lanes are not searched.
    #[inline(always)]
    pub fn new(goal: Goal, index: usize, target: R, (guess, is_users): (R, R::Mask), done: R::Mask) -> Self {
        let (t, bracket) = (goal.range().clamp(guess), Bracket::open(goal.range()));
        let progress = Progress::start(done, R::select(is_users, t, R::of(0.0)));
        Self { index, target, t, bracket, progress, has_sunk: R::Mask::every(false) }
    }

    #[inline(always)]
    fn standing(&self, goal: Goal, plasma: &Plasma<R>, holding: Holding<R>, tolerance: f64) -> Standing<R> {
        let miss = Miss::new(goal.given, plasma, self.target);
        let (is_closed, (under, over)) =
            (miss.is_closed(goal.heating_tolerance::<R>(tolerance)), goal.range().passed(self.t, miss.gap));
        let (mut under, mut sinks) = (under & !is_closed, R::Mask::every(false));
        if goal.floor.is_some() {
            // From here to the floor the quantity falls by this at least, since its slope goes as t² at most where
            // rounding counts.
            let height = (self.t - goal.range().least).max(R::of(0.0));
            let may_be_floored = miss.slope.fma(height / (self.t + height), miss.gap).at_most(miss.doubt());
            let is_at_floor = height.at_most(R::of(0.0));
            under = is_at_floor & (may_be_floored | self.has_sunk);
            sinks = !is_at_floor & may_be_floored & (is_closed | self.bracket.is_at_jump());
        }
        Standing { miss, holding, found: is_closed & !under & !sinks, under, over: over & !is_closed, sinks }
    }

    /// Marks the lanes that are done, and returns those that start another search.
    #[inline(always)]
    fn mark_done(&mut self, goal: Goal, standing: &Standing<R>) -> R::Mask {
        let Standing { miss, holding, found, under, over, sinks } = *standing;
        let [has_floor, has_ceiling] = goal.has_limits::<R>();
        // Without the correction, a state that the floor would raise counts too.
        let is_surely_under =
            if goal.floor.is_some() { is_below_cold(goal, &miss) } else { miss.gap.below(-miss.doubt()) };
        let ending = Ending {
            lanes: (found | under | over | self.bracket.is_at_jump()) & !sinks,
            has_root: !(over & !has_ceiling) & !(under & (self.progress.corrected | is_surely_under)),
            is_at_limit: (under & has_floor) | (over & has_ceiling),
            holding,
        };
        let mut at = Place { t: self.t, density: R::of(0.0) };
        let again = self.progress.end(goal, &ending, &mut at);
        self.t = at.t;
        again
    }

    /// Moves the lanes that are not done.
    #[inline(always)]
    fn advance(&mut self, range: Range, standing: &Standing<R>, model_power: R, again: R::Mask) {
        let next = self.bracket.advance(range, self.t, &standing.miss, model_power);
        self.bracket.reopen(range, again);
        let stays = self.progress.done | again;
        self.has_sunk = (self.has_sunk | (standing.sinks & !stays)) & !again;
        self.t = R::select(stays, self.t, R::select(standing.sinks, R::of(range.least), next));
    }

    #[inline(always)]
    fn flag(&self, goal: Goal, standing: &Standing<R>, statuses: &mut Statuses<R>) {
        let Standing { miss, holding, under, over, .. } = *standing;
        let [has_floor, has_ceiling] = goal.has_limits::<R>();
        statuses.flag(!self.progress.done | (self.progress.is_in_jump(&holding) & !under), Status::NoSolution);
        statuses.flag(under & has_floor, Status::Floored);
        statuses.flag(under & is_below_cold(goal, &miss), Status::BelowColdLimit);
        statuses.flag(miss.is_vague() & !over, Status::Undetermined);
        statuses.flag(under | (over & !has_ceiling), Status::OutOfDomain);
        statuses.flag(self.progress.has_two_roots, Status::TwoStates);
        statuses.flag(over, Status::Capped);
    }
}

/// Finds the temperature at which each bundle has its target. A bundle leaves the block as soon as it is done.
#[inline(always)]
pub fn solve<R: Real>(
    method: &impl Method<R>,
    goal: Goal,
    matters: &[Matter<R>],
    searches: &mut Block<Search<R>>,
    statuses: &mut [Statuses<R>],
    found: &mut Block<Found<R>>,
) {
    let (mut solutions, range) = (Solutions::empty(), goal.range());
    for evaluation in 1..=SEARCH_STEPS {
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
                let mut plasma = Plasma::new(&matters[search.index], &electrons, goal.parts);
                let holding = plasma.holding(true);
                if goal.has_guess && evaluation == 1 {
                    search.progress.take_side_of_guess(&holding);
                }
                plasma.keep_coulomb(search.progress.corrected);
                let standing = search.standing(goal, &plasma, holding, method.search_tolerance());
                let again = search.mark_done(goal, &standing);
                if search.progress.goes_on() && evaluation < SEARCH_STEPS {
                    search.advance(range, &standing, model_power(goal.given, &plasma), again);
                    continue;
                }
                let statuses = &mut statuses[search.index];
                statuses.flag(solution.moved.failed, Status::NoSolution);
                search.flag(goal, &standing, statuses);
                let (step, corrected) = (standing.miss.last_step(standing.found), search.progress.corrected);
                let (electrons, mut coulomb) = (electrons.heated(solution.gas, step), plasma.coulomb_per_ion);
                if goal.parts.has_coulomb {
                    coulomb = coulomb.heated(step);
                    let across =
                        has_twin_across_unit_coupling(goal.given, plasma.matter, electrons.t, standing.miss.slope);
                    if across.any() {
                        let is_picked = search.progress.has_guess_beside(electrons.t, plasma.matter.coupling);
                        statuses.flag(across & corrected & !is_picked, Status::TwoStates);
                    }
                }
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
