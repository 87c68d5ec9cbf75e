//! The loop of both searches: evaluate the plasma, judge its residuals, and then end or take a step.
//!
//! Twin of `shaders/matter/search_loop.wgsl`.

use arrayvec::ArrayVec;

use super::electrons::{Electrons, Summary};
use super::ingredients::net_electrons_at;
use super::plasma::Plasma;
use super::search::{Root, Search, SearchState, Settings};
use crate::StatusCode;
use crate::physics::gas::at_density::Solutions;
use crate::physics::gas::method::Method;
use crate::physics::gas::pairs::Wants;
use crate::physics::numerics::block::{BUNDLES, Block};
use crate::physics::numerics::real::{MAX_LANES, Mask, Real, outlined};
use crate::physics::numerics::statuses::Statuses;
use crate::physics::numerics::tuning::SEARCH_STEPS;

/// Searches each bundle of a block. A bundle leaves the loop as soon as all its lanes are done, and is then put among
/// `roots` with its index.
#[inline(always)]
pub fn solve<R: Real, S: Search<R>>(
    method: &impl Method<R>,
    settings: Settings,
    searches: &mut [(S, SearchState<R>)],
    statuses: &mut [Statuses<R>],
    roots: &mut Block<(usize, Root<R>)>,
) {
    let mut open_bundles: Block<usize> = (0..searches.len()).collect();
    let mut summaries = Block::new();
    for evaluation in 1..=SEARCH_STEPS {
        let mut states = Block::new();
        for &index in &open_bundles {
            states.push((index, &searches[index].1));
        }
        solve_for_electrons(method, &states, &mut summaries);
        drop(states);
        outlined!(
            R,
            for index in std::mem::take(&mut open_bundles) {
                let (search, state) = &mut searches[index];
                let summary = &summaries[index];

                // Evaluate the plasma, in the Coulomb model of each lane's stage.
                let matter = state.matter;
                let electrons = Electrons::at(state.iterate.t, summary);
                let mut plasma = Plasma::of(&matter, &electrons, settings.parts);
                let validity = plasma.coulomb_validity(S::IS_DENSITY_GIVEN);
                if settings.has_guess && evaluation == 1 {
                    state.choice.take_model_of_guess(&validity);
                }
                if settings.parts.has_coulomb {
                    plasma.keep_coulomb(state.choice.has_correction());
                }

                // Judge it.
                let now = search.assess(settings, state, &plasma, validity);
                let termination = search.termination(settings, state, &now);
                let runs_again = state.choice.next_stage(settings.parts.has_coulomb, &termination, &mut state.iterate);

                // Take a step, or end.
                if (!state.choice.is_done).any() && evaluation < SEARCH_STEPS {
                    search.advance(settings, state, &plasma, &now, runs_again);
                    open_bundles.push(index);
                } else {
                    statuses[index].flag(summary.has_failed() | !state.choice.is_done, StatusCode::NoSolution);
                    roots.push((index, search.finish(settings, state, &plasma, &now, &mut statuses[index])));
                }
            }
        );
        if open_bundles.is_empty() {
            break;
        }
    }
}

/// Solves for the electrons of these bundles, each of which comes with its index among `summaries`. In the first round
/// `summaries` is empty.
///
/// Lanes that are done have not moved, and would give the same again. So if the others fit in fewer bundles, they are packed.
#[inline(always)]
fn solve_for_electrons<R: Real>(
    method: &impl Method<R>,
    states: &[(usize, &SearchState<R>)],
    summaries: &mut Block<Summary<R>>,
) {
    outlined!(R, {
        let mut points = Block::new();
        let mut solutions = Solutions::empty();
        let mut open_lanes = 0;
        for (_, state) in states {
            open_lanes += R::count(!state.choice.is_done);
        }
        let packed_bundles = open_lanes.div_ceil(R::LANES);
        if summaries.is_empty() || packed_bundles == states.len() {
            for (_, state) in states {
                points.push(state.matter.electrons_at(method.species(), state.iterate.t));
            }
            solutions.solve_at_density(method, &points, Wants::default());
            for (position, &(index, _)) in states.iter().enumerate() {
                let summary = Summary::of(solutions.bundle(position));
                if index < summaries.len() { summaries[index] = summary } else { summaries.push(summary) }
            }
            return;
        }

        let mut densities = Lanes::<R>::new();
        let mut temperatures = Lanes::<R>::new();
        pack(
            states,
            &mut densities,
            #[inline(always)]
            |state| state.matter.electrons,
        );
        pack(
            states,
            &mut temperatures,
            #[inline(always)]
            |state| state.iterate.t,
        );
        for start in (0..open_lanes).step_by(R::LANES) {
            let density = R::load(&densities[start..]);
            points.push(net_electrons_at(method.species(), density, R::load(&temperatures[start..])));
        }
        solutions.solve_at_density(method, &points, Wants::default());

        // Each result goes back to the lane that it came from.
        let packed = &mut densities;
        macro_rules! unpack {
            ($($field:ident),+) => {$(
                for position in 0..packed_bundles {
                    Summary::of(solutions.bundle(position)).$field.store(&mut packed[position * R::LANES..]);
                }
                let mut start = 0;
                for &(index, state) in states {
                    let field = &mut summaries[index].$field;
                    let is_open = !state.choice.is_done;
                    *field = field.with_packed(is_open, &packed[start..]);
                    start += R::count(is_open);
                }
            )+};
        }
        unpack!(psi, exponent, density, p, u, s, cv, dp_dt, dpsi_dlnrho, ds_drho, failure);
    });
}

/// Room for the lanes of a block.
type Lanes<R> = ArrayVec<<R as Real>::Lane, { BUNDLES * MAX_LANES }>;

/// Puts one value of each lane that is not done side by side. Copies of the first fill up the last bundle.
#[inline(always)]
fn pack<R: Real>(states: &[(usize, &SearchState<R>)], lanes: &mut Lanes<R>, value: impl Fn(&SearchState<R>) -> R) {
    lanes.extend(std::iter::repeat_n(R::Lane::default(), states.len() * R::LANES));
    let mut count = 0;
    for (_, state) in states {
        value(state).store_packed(!state.choice.is_done, &mut lanes[count..]);
        count += R::count(!state.choice.is_done);
    }
    R::splat(lanes[0]).store(&mut lanes[count..]);
}
