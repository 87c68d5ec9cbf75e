//! Energy, enthalpy, pressure or entropy → temperature, with no guess from the user.
//! Twin of `shaders/matter/temperature.wgsl`.

use super::bracket::{Bracket, Range};
use super::electrons::Electrons;
use super::ingredients::Matter;
use super::miss::{Miss, model_power};
use super::plasma::Plasma;
use super::search::{Found, Goal, Progress};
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
    pub fn new(goal: Goal, index: usize, target: R, guess: R, done: R::Mask) -> Self {
        let (t, bracket) = (goal.range().clamp(guess), Bracket::open(goal.range()));
        Self { index, target, t, bracket, progress: Progress::start(done) }
    }

    #[inline(always)]
    fn standing(&self, goal: Goal, plasma: &Plasma<R>, holds: R::Mask, tolerance: f64) -> Standing<R> {
        let miss = Miss::new(goal.given, plasma, self.target);
        let (found, (under, over)) = (miss.is_closed(tolerance), goal.range().passed(self.t, miss.gap));
        Standing { miss, holds, found, under: under & !found, over: over & !found }
    }

    /// Marks the lanes that are done, and returns those that must search again without the correction.
    #[inline(always)]
    fn mark_done(&mut self, standing: &Standing<R>) -> R::Mask {
        let ended = standing.found | standing.under | standing.over | self.bracket.is_at_jump();
        self.progress.end(ended, standing.holds)
    }

    /// Moves the lanes that are not done.
    #[inline(always)]
    fn advance(&mut self, range: Range, miss: &Miss<R>, model_power: R, again: R::Mask) {
        let next = self.bracket.advance(range, self.t, miss, model_power);
        self.bracket.reopen(range, again);
        self.t = R::select(self.progress.done | again, self.t, next);
    }

    #[inline(always)]
    fn flag(&self, goal: Goal, standing: &Standing<R>, statuses: &mut Statuses<R>) {
        let Standing { miss, holds, under, over, .. } = *standing;
        let below_cold =
            R::Mask::every(goal.given != Field::Entropy) & (miss.slope + miss.noise * 4.0).below(-miss.gap);
        statuses.flag(!self.progress.done | (!self.progress.corrected & holds & !under), Status::NoSolution);
        statuses.flag(under & R::Mask::every(goal.floor.is_some()), Status::Floored);
        statuses.flag(under & below_cold, Status::BelowColdLimit);
        statuses.flag(miss.is_vague() & !over, Status::Undetermined);
        statuses.flag(under | over, Status::OutOfDomain);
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
                let mut plasma = Plasma::new(&matters[search.index], &electrons, goal.has_coulomb);
                let holds = plasma.holds_coulomb();
                plasma.keep_coulomb(search.progress.corrected);
                let standing = search.standing(goal, &plasma, holds, method.search_tolerance());
                let again = search.mark_done(&standing);
                if search.progress.goes_on() && evaluation < SEARCH_STEPS {
                    search.advance(range, &standing.miss, model_power(goal.given, &plasma), again);
                    continue;
                }
                statuses[search.index].flag(solution.moved.failed, Status::NoSolution);
                search.flag(goal, &standing, &mut statuses[search.index]);
                let electrons = electrons.heated(solution.gas, standing.miss.last_step(standing.found));
                found.push(Found { index: search.index, electrons, corrected: search.progress.corrected });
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
