//! Where a search among dense ions starts, and how its steps keep to a phase. t is kT/mc².
//!
//! Twin of `crates/kernels/shaders/matter/dense_steps.wgsl`.

use super::at_pressure::DENSITIES;
use super::crystal_guess::RoughCrystal;
use super::dense_ions::melting_t;
use super::ingredients::Matter;
use super::melting::may_have_twin;
use super::phase_choice::{PhaseChoice, either};
use super::plasma::Plasma;
use super::residual::{Residual, target_of};
use super::root_choice::Iterate;
use super::search::{Goal, SearchState, Settings};
use super::stability::{LEAST_COMPRESSION, compression, is_bound, resists_compression};
use super::temperature_guess::guess_temperature;
use crate::Field;
use crate::common::constants::electron::KELVIN;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// Above this t times Z^(3/2), the pressure rises with the density everywhere. Below it there is a thin gas and dense matter,
    /// with nothing stable between them. It is from a scan, which a test repeats.
    CRITICAL_T = 3e4 / KELVIN;
    /// At this `compression`, matter is on the dense side of that gap at any temperature.
    SAFE_COMPRESSION = 2.0;
    /// The gas is thinner than about this.
    GAS_COMPRESSION = 0.02;
    /// A run may go beyond the melting temperature by this factor, since the formulas of each phase go on smoothly.
    OVERSHOOT = 1.25;
    /// A step of Newton's in ln t that is longer than this is left to `RoughCrystal`, in the first rounds of a search.
    LONG_CRYSTAL_STEP = 0.2;
}

/// The rounds in which that is so. Later, the bracket must have its way.
pub const MODEL_ROUNDS: usize = 3;

/// Puts the search at this iterate.
#[inline(always)]
pub fn put_at<R: Real>(settings: Settings, goal: &Goal<R>, state: &mut SearchState<R>, iterate: Iterate<R>) {
    state.iterate = iterate;
    if settings.at_pressure {
        state.matter = Matter::of(iterate.density, goal.mixture, true);
    }
}

/// The iterate at which t is `ratio` times the melting t. It has a new t, unless that is given.
#[inline(always)]
fn beside_line<R: Real>(settings: Settings, state: &SearchState<R>, ratio: R) -> Iterate<R> {
    let Iterate { t, density } = state.iterate;
    let wanted_t = melting_t(&state.matter) * ratio;
    if settings.given != Field::Temperature {
        return Iterate { t: wanted_t, density };
    }
    // The melting t goes as the cube root of the density.
    let factor = (t / wanted_t).min(R::of(1e7));
    Iterate { t, density: density * factor * factor * factor }
}

/// Whether the search can reach the melting line.
#[inline(always)]
pub fn has_line<R: Real>(settings: Settings, state: &SearchState<R>) -> R::Mask {
    let point = beside_line(settings, state, R::of(1.0));
    if settings.given == Field::Temperature {
        let thinnest = state.iterate.density / compression(&state.matter) * LEAST_COMPRESSION;
        thinnest.below(point.density) & DENSITIES.holds(point.density)
    } else {
        R::Mask::every(settings.at_pressure) | settings.temperatures().holds(point.t)
    }
}

/// Sends these lanes to the melting line.
#[inline(always)]
pub fn to_line<R: Real>(
    settings: Settings,
    goal: &Goal<R>,
    (state, choice): (&mut SearchState<R>, &mut PhaseChoice<R>),
    lanes: R::Mask,
) {
    if settings.at_pressure && settings.given == Field::Entropy {
        let density = R::select(lanes & !choice.is_on_line, safe_density(state), state.iterate.density);
        put_at(settings, goal, state, Iterate { density, ..state.iterate });
    }
    choice.go_to_line(lanes);
    put_at(settings, goal, state, Iterate::choose(lanes, beside_line(settings, state, R::of(1.0)), state.iterate));
}

/// The iterate's density, or a higher one that is surely on the side of dense matter.
#[inline(always)]
fn safe_density<R: Real>(state: &SearchState<R>) -> R {
    state.iterate.density * (R::of(SAFE_COMPRESSION) / compression(&state.matter)).max(R::of(1.0))
}

/// A start from an energy or a pressure knows too little of a crystal's, and one in the unstable gap is of no use.
#[inline(always)]
fn is_good_start<R: Real>(settings: Settings, state: &SearchState<R>, is_solid: R::Mask) -> R::Mask {
    if !settings.at_pressure {
        return !is_solid | R::Mask::every(settings.given == Field::Entropy);
    }
    let squeezed = compression(&state.matter);
    R::of(SAFE_COMPRESSION).below(squeezed) | (!is_solid & squeezed.below(R::of(GAS_COMPRESSION)))
}

/// Improves on the start that a search has from the model with no crystal, and begins its choice of a phase.
#[inline(always)]
pub fn dense_start<R: Real>(settings: Settings, goal: &Goal<R>, state: &mut SearchState<R>) -> PhaseChoice<R> {
    let ideal = state.iterate;
    let has_no_guess = state.choice.guess.at_most(R::of(0.0));
    let mut may_be_gas = R::Mask::every(false);
    let mut is_melting = R::Mask::every(false);
    if settings.given == Field::Temperature {
        let zbar = state.matter.zbar();
        let has_gap = ideal.t.below(zbar * zbar.sqrt() * CRITICAL_T);
        may_be_gas = has_gap & !is_bound(&state.matter) & melting_t(&state.matter).below(ideal.t);
        let density = R::select(has_gap, safe_density(state), ideal.density);
        put_at(settings, goal, state, Iterate { density, ..ideal });
    } else if settings.given == Field::Entropy {
        let matter = state.matter;
        let t_at_line = melting_t(&matter);
        let sought = target_of(Field::Entropy, &matter, goal.given);
        let mut t = ideal.t;
        if settings.at_pressure {
            // That start is for ideal ions.
            let with_coulomb = guess_temperature(Field::Entropy, settings.parts, &matter, sought);
            t = R::select(t.below(matter.coupling), with_coulomb, t);
        }
        let is_frozen = has_no_guess & t.below(t_at_line);
        if is_frozen.any() {
            t = R::select(is_frozen, RoughCrystal::of(Field::Entropy, &matter).t_with(sought, t), t);
            is_melting = is_frozen & t_at_line.below(t);
        }
        state.iterate.t = settings.temperatures().clamp(t);
    }

    let is_solid = state.iterate.t.at_most(melting_t(&state.matter));
    let mut choice = PhaseChoice::start(is_solid, may_be_gas, ideal);
    if may_be_gas.any() {
        // The liquid of heavy ions can be stable where their crystal would come apart.
        let line = beside_line(settings, state, R::of(1.0));
        let line = Iterate { density: DENSITIES.clamp(line.density), ..line };
        choice.add_liquid(may_be_gas & is_solid & !has_line(settings, state), line);
    }
    // The root may be somewhat colder than the start, and would then send the search back.
    let is_doubtful = is_melting | (has_no_guess & may_have_twin(settings, goal, &state.matter, state.iterate.t * 0.8));
    let needs_line = is_doubtful | (is_solid & !is_bound(&state.matter));
    if needs_line.any() {
        let lanes = needs_line & has_line(settings, state) & !state.choice.is_done;
        choice.mark(lanes & !is_melting & is_good_start(settings, state, is_solid), state.iterate);
        to_line(settings, goal, (state, &mut choice), lanes);
    }
    choice
}

/// Replaces the step that a search has taken from `plasma`, where a better one is known.
#[inline(always)]
pub fn improved_step<R: Real>(
    settings: Settings,
    goal: &Goal<R>,
    plasma: &Plasma<R>,
    [last, mut next]: [Iterate<R>; 2],
    is_early: bool,
) -> Iterate<R> {
    if settings.at_pressure {
        // Where the pressure has no slope to go by, Newton's step is far too long.
        let is_wild = !resists_compression(plasma) & (last.density * 4.0).below(next.density);
        return Iterate::choose(is_wild, Iterate { density: last.density * 4.0, ..last }, next);
    }
    let residual = Residual::of(settings.given, plasma, target_of(settings.given, plasma.matter, goal.given));
    let is_long = R::of(1.0).at_most(plasma.per_ion.solid_fraction)
        & (residual.slope * LONG_CRYSTAL_STEP).below(residual.value.abs());
    if is_early && is_long.any() {
        let model = RoughCrystal::of(settings.given, plasma.matter);
        let heat = model.heat_at(last.t).value;
        let sought = if settings.given == Field::Entropy {
            heat * (residual.value / plasma.entropy().max(R::of(R::TUNING.smallest_normal)) + 1.0).min(R::of(1e10))
        } else {
            // The model's own error can make the sum negative. The next evaluation then gives the value at 0 K.
            (heat + residual.value).max(heat * 1e-3)
        };
        let t = model.t_with(sought, last.t);
        next.t = R::select(is_long, settings.temperatures().clamp(t), next.t);
    }
    next
}

/// Deals with the `running` lanes whose step has crossed the melting line. Returns those that had to be held back.
#[inline(always)]
pub fn keep_to_phase<R: Real>(
    settings: Settings,
    goal: &Goal<R>,
    (state, choice): (&mut SearchState<R>, &mut PhaseChoice<R>),
    running: R::Mask,
    is_first_round: bool,
) -> R::Mask {
    let t = state.iterate.t;
    let t_at_line = melting_t(&state.matter);
    let mut has_crossed = running & either(choice.is_solid, t_at_line.below(t), t.below(t_at_line));
    if !has_crossed.any() {
        return has_crossed;
    }
    let is_far = (t_at_line * OVERSHOOT).below(t) | (t * OVERSHOOT).below(t_at_line);
    if is_first_round {
        // The start was just in the wrong phase.
        let changes_phase = has_crossed & is_far & !choice.has_seen_line & is_bound(&state.matter);
        choice.is_solid = either(changes_phase, !choice.is_solid, choice.is_solid);
        has_crossed = has_crossed & !changes_phase;
    }
    let goes_to_line = has_crossed & !choice.has_seen_line & has_line(settings, state);
    let is_held = has_crossed & is_far & !goes_to_line;
    let mut edge = beside_line(settings, state, R::select(choice.is_solid, R::of(OVERSHOOT), R::of(1.0 / OVERSHOOT)));
    if settings.given != Field::Temperature {
        edge.t = settings.temperatures().clamp(edge.t);
    }
    put_at(settings, goal, state, Iterate::choose(is_held, edge, state.iterate));
    to_line(settings, goal, (state, choice), goes_to_line);
    is_held
}
