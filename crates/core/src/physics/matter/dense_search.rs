//! The loop of both searches among dense ions. It takes the same steps as that of `search_loop.rs`, in one phase at a time.
//!
//! Twin of `crates/kernels/shaders/matter/dense_search.wgsl`.

use super::coulomb_limit::coulomb_validity;
use super::dense_ions::{Phases, melting_t};
use super::dense_steps::{MODEL_ROUNDS, dense_start, has_line, improved_step, keep_to_phase, put_at, to_line};
use super::electrons::{Electrons, Summary};
use super::melting::{Melting, is_within_pressure_step, may_have_twin};
use super::phase_choice::{Outcome, PhaseChoice, either};
use super::plasma::Plasma;
use super::root_choice::{AT_GUESS, Iterate, Termination};
use super::search::{Goal, Root, Search, SearchState, Settings};
use super::search_loop::{Request, solve_for_electrons};
use super::stability::{is_bound, is_sound, resists_compression};
use crate::physics::gas::method::Method;
use crate::physics::numerics::block::Block;
use crate::physics::numerics::real::{Mask, Real, outlined};
use crate::physics::numerics::shared::shared_constants;
use crate::physics::numerics::statuses::Statuses;
use crate::physics::numerics::tuning::SEARCH_STEPS;
use crate::{Field, Status};

shared_constants! {
    /// A root that is beyond the melting temperature by less than this share still counts for its phase.
    PHASE_TOLERANCE = 1e-4;
}

/// How a run has fared. `is_stuck` says that it has kept pressing against the melting line.
#[inline(always)]
fn outcome_of<R: Real>(
    settings: Settings,
    goal: &Goal<R>,
    plasma: &Plasma<R>,
    termination: &Termination<R>,
    [is_solid, is_stuck]: [R::Mask; 2],
) -> Outcome<R> {
    let warmth = plasma.electrons.t / melting_t(plasma.matter) - 1.0;
    let is_in_phase = R::select(is_solid, warmth, -warmth).below(R::of(PHASE_TOLERANCE));
    // Near 0 the sum of the pressures is all rounding, so a given one stands for it.
    let pressure = if settings.at_pressure { goal.pressure } else { plasma.pressure() };
    let is_stable = is_sound(plasma) & plasma.radiation_pressure.at_most(pressure * 1.001);
    // A liquid's run at a given temperature nears its root from one side, so it has none if it comes into the unstable gap.
    let is_in_gap = R::Mask::every(settings.given == Field::Temperature) & !is_solid & !resists_compression(plasma);
    let has_state = termination.has_ended & (termination.has_root | termination.is_at_limit) & is_in_phase & is_stable;
    Outcome {
        has_ended: termination.has_ended | is_stuck | is_in_gap,
        has_state,
        is_root: has_state & !termination.is_at_limit,
    }
}

/// Whether a root that was found with no look at the melting line needs one.
#[inline(always)]
fn needs_line<R: Real>(settings: Settings, goal: &Goal<R>, state: &SearchState<R>, plasma: &Plasma<R>) -> R::Mask {
    let t = state.iterate.t;
    let mut is_doubtful = may_have_twin(settings, goal, plasma.matter, t);
    if settings.given == Field::Temperature {
        is_doubtful = is_doubtful | is_within_pressure_step(plasma);
    }
    is_doubtful & has_line(settings, state) & !state.choice.is_near_guess(t, AT_GUESS)
}

/// What a bundle keeps from round to round, beside its search.
struct Progress<R: Real> {
    choice: PhaseChoice<R>,
    /// The lanes that were held back at the melting line in the last round, and in the last two.
    was_held: R::Mask,
    is_stuck: R::Mask,
}

/// Judges one evaluation of a bundle, and takes a step. Once all its lanes are done, it gives their roots.
#[inline(always)]
fn take_round<R: Real, S: Search<R>>(
    (settings, round): (Settings, usize),
    goal: &Goal<R>,
    (search, state): &mut (S, SearchState<R>),
    Progress { choice, was_held, is_stuck }: &mut Progress<R>,
    summary: &Summary<R>,
    statuses: &mut Statuses<R>,
) -> Option<Root<R>> {
    let no = R::Mask::every(false);
    let last = state.iterate;
    let matter = state.matter;
    let electrons = Electrons::at(last.t, summary);

    // Evaluate the ions: in the phase of the run, or on the line in both.
    let of_run = R::select(choice.is_solid, R::of(1.0), R::of(0.0));
    let phases = Phases::of(&matter, last.t, R::select(choice.is_on_line, R::of(0.5), of_run));
    let mut melting = Melting::none();
    let was_on_line = choice.is_on_line;
    if was_on_line.any() {
        melting = outlined!(R, Melting::at(settings, goal, last, (&matter, &electrons, &phases)));
        choice.leave_line(&melting, last);
        search.restart(settings, was_on_line);
    }
    let is_on_line = choice.is_on_line;
    let per_ion = phases.mixed(R::select(was_on_line, melting.solid_fraction, of_run));
    let plasma = Plasma::of(&matter, &electrons, settings.parts, per_ion);

    // Judge the plasma. A cell that stays on the line is a mixture, or is in the jump.
    let mut now = search.assess(settings, state, &plasma, coulomb_validity(&plasma, S::IS_DENSITY_GIVEN));
    let termination = search.termination(settings, state, &now);
    let mut outcome = outcome_of(settings, goal, &plasma, &termination, [choice.is_solid, *is_stuck]);
    outcome.has_state = outcome.has_state & !is_on_line;
    outcome.is_root = outcome.is_root & !is_on_line;
    outcome.has_ended =
        either(is_on_line, melting.is_settled, outcome.has_ended | choice.is_back) & !state.choice.is_done;

    // End, go to the line, or start the next run.
    let mut goes_to_line = outcome.has_ended & !choice.has_seen_line;
    if goes_to_line.any() {
        goes_to_line = goes_to_line & needs_line(settings, goal, state, &plasma);
    }
    outcome.has_ended = outcome.has_ended & !goes_to_line;
    let mut start = last;
    let runs_again = if outcome.has_ended.any() { choice.next_run(&outcome, &mut start) } else { no };
    state.choice.is_done = state.choice.is_done | (outcome.has_ended & !runs_again);

    if !(!state.choice.is_done).any() || round == SEARCH_STEPS {
        // A cell keeps the first status that it gets.
        let is_lost = !is_on_line & !choice.is_back & !outcome.has_state & termination.has_root;
        let is_in_jump = is_on_line & !melting.is_mixture;
        statuses.flag(summary.has_failed() | !state.choice.is_done, Status::NoSolution);
        statuses.flag(is_in_jump & is_bound(&matter), Status::InJump);
        statuses.flag(is_lost | is_in_jump, Status::Unstable);
        statuses.flag(is_on_line & melting.is_undetermined, Status::Undetermined);
        state.choice.has_two_roots = choice.has_two_roots;
        S::stay(&mut now, is_on_line);
        return Some(search.finish(settings, state, &plasma, &now, statuses));
    }

    let running = !(state.choice.is_done | runs_again | goes_to_line | is_on_line);
    search.advance(settings, state, &plasma, &now, !running & !state.choice.is_done);
    let stepped = improved_step(settings, goal, &plasma, [last, state.iterate], round <= MODEL_ROUNDS);
    let goes_along_line = is_on_line & !melting.is_settled;
    start = Iterate::choose(goes_along_line, Iterate { density: melting.next_density, ..last }, start);
    put_at(settings, goal, state, Iterate::choose(running, choice.resume(stepped), start));
    choice.mark(goes_to_line & outcome.is_root, last);
    if (goes_to_line | goes_along_line).any() {
        to_line(settings, goal, (state, choice), goes_to_line | goes_along_line);
    }
    let was_solid = choice.is_solid;
    let is_held = keep_to_phase(settings, goal, (state, choice), running, round == 1);
    search.restart(settings, either(was_solid, !choice.is_solid, choice.is_solid));
    *is_stuck = either(state.choice.is_done, *is_stuck, is_held & *was_held);
    *was_held = is_held;
    None
}

/// Searches each bundle of a block, as `search_loop::solve` does.
#[inline(always)]
pub fn solve_dense<R: Real, S: Search<R>>(
    method: &impl Method<R>,
    settings: Settings,
    goals: &[Goal<R>],
    searches: &mut [(S, SearchState<R>)],
    statuses: &mut [Statuses<R>],
    roots: &mut Block<(usize, Root<R>)>,
) {
    let no = R::Mask::every(false);
    let mut progress = Block::new();
    outlined!(
        R,
        for (goal, (_, state)) in goals.iter().zip(&mut *searches) {
            progress.push(Progress { choice: dense_start(settings, goal, state), was_held: no, is_stuck: no });
        }
    );
    let mut open_bundles: Block<usize> = (0..searches.len()).collect();
    let mut summaries = Block::new();
    let mut round = 0;
    while !open_bundles.is_empty() {
        round += 1;
        let mut requests = Block::new();
        for &index in &open_bundles {
            let SearchState { iterate, matter, choice } = &searches[index].1;
            let is_due = R::Mask::every(round == 1) | !choice.is_done;
            requests.push(Request { index, density: matter.electrons, t: iterate.t, is_due });
        }
        solve_for_electrons(method, &requests, &mut summaries);
        outlined!(
            R,
            for index in std::mem::take(&mut open_bundles) {
                let (goal, summary) = (&goals[index], &summaries[index]);
                match take_round(
                    (settings, round),
                    goal,
                    &mut searches[index],
                    &mut progress[index],
                    summary,
                    &mut statuses[index],
                ) {
                    Some(root) => roots.push((index, root)),
                    None => open_bundles.push(index),
                }
            }
        );
    }
}
