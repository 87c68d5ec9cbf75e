//! The kernel of `eos`: checks a cell of stellar matter, finds its state, and hands that on to be stored.
//!
//! Given the density and the temperature, that is one evaluation. Any other pair of inputs takes a search.
//!
//! Twin of `crates/kernels/shaders/stellar.wgsl`.

use std::iter::zip;

use super::at_temperature::{self, given_temperature};
use super::gas::method::Method;
use super::job::{BlockInputs, FieldGroup, Job, Preview, Regime, StellarInputs, Task};
use super::matter::at_pressure::{DensitySearch, Targets};
use super::matter::dense_search::solve_dense;
use super::matter::density_guess::{guess_adiabatic, guess_isothermal};
use super::matter::evaluation::Points;
use super::matter::hot_pairs::{is_hot, is_only_hot};
use super::matter::ingredients::{Matter, Mixture, net_electrons_at};
use super::matter::plasma::Plasma;
use super::matter::residual::target_of;
use super::matter::root_choice::{Iterate, NEAR_GUESS};
use super::matter::search::{Goal, Root, Search, SearchState, Settings};
use super::matter::temperature::TemperatureSearch;
use super::matter::temperature_guess::guess_temperature;
use super::matter::zero_kelvin::is_at_zero_kelvin;
use super::matter::{search_loop, zero_kelvin};
use super::numerics::block::Block;
use super::numerics::real::{Mask, Real, outlined};
use super::numerics::statuses::Statuses;
use super::results::BlockResults;
use super::stellar_fields::{Cell, report};
use crate::common::constants::domain;
use crate::common::constants::electron::{KELVIN, PRESSURE, SPECIFIC_ENTROPY};
use crate::{Field, Status};

/// A pressure in the electron's units, held below any that would overflow.
#[inline(always)]
fn pressure_target<R: Real>(pressure: R) -> R {
    (pressure * (1.0 / PRESSURE)).min(R::of(1e20))
}

/// The t and the density at which a search from a pressure starts.
#[inline(always)]
fn guess_at_pressure<R: Real>(job: &Job, mixture: &Mixture<R>, pressure: R, given: R) -> Iterate<R> {
    outlined!(R, {
        if job.given() == Field::Entropy {
            return guess_adiabatic(mixture, job.parts, pressure_target(pressure), given * (1.0 / SPECIFIC_ENTROPY));
        }
        let mut t = job.clamp_temperature(given) * (1.0 / KELVIN);
        if is_at_zero_kelvin(t).any() {
            t = R::select(is_at_zero_kelvin(t), zero_kelvin::stand_in_t_at_pressure(pressure_target(pressure)), t);
        }
        Iterate { t, density: guess_isothermal(mixture, job.parts, pressure_target(pressure), t) }
    })
}

/// Tells which cells of a bundle are likely to be in a regime, so that the caller can put like cells together.
#[inline(always)]
pub fn preview<R: Real>(job: &Job, regime: Regime, inputs: BlockInputs<R>, index: usize) -> Preview<R> {
    let cell @ StellarInputs { density_or_pressure, given, .. } = inputs.stellar(job, index);
    let mixture = cell.mixture(job);
    let mut start = Iterate { t: given * (1.0 / KELVIN), density: density_or_pressure };
    if let Some([t, density]) = inputs.previewed_guess(job, index) {
        start = Iterate { t, density: if job.at_pressure() { density } else { start.density } };
    } else if job.at_pressure() {
        start = guess_at_pressure(job, &mixture, density_or_pressure, given);
    } else if job.has_guess() {
        start.t = inputs.temperature_guess(job, index) * (1.0 / KELVIN);
    } else if job.searches() {
        let matter = Matter::of(start.density, mixture, job.parts.has_coupling());
        start.t = guess_temperature(job.given(), job.parts, &matter, target_of(job.given(), &matter, given));
    }
    // A search may end hotter or thinner than it starts. Then one cell would cost its whole block the positrons.
    let (hotter, thinner) = match job.task {
        Task::FindDensity => (1.1, 0.5),
        Task::FindTemperature => (1.1, 1.0),
        Task::FindTemperatureFromGuess => (1.02, 1.0),
        _ => (1.0, 1.0),
    };
    let electrons = Matter::of(start.density, mixture, false).electrons;
    let is_in_regime = match regime {
        Regime::WithPairs => net_electrons_at(job.species, electrons * thinner, start.t * hotter).has_pairs,
        Regime::Hot => is_hot(electrons, start.t),
        Regime::OnlyHot => is_only_hot(electrons, start.t),
    };
    Preview { is_in_regime, guess: [start.t, start.density] }
}

#[inline(always)]
fn within<R: Real>(value: R, low: f64, high: f64) -> R::Mask {
    R::of(low).at_most(value) & value.at_most(R::of(high))
}

/// Flags the cells that describe no state or lie outside the domain. Returns the first two inputs and the mixture, with
/// harmless numbers in those cells and a temperature between the floor and the ceiling.
#[inline(always)]
fn checked<R: Real>(job: &Job, inputs: &StellarInputs<R>, statuses: &mut Statuses<R>) -> ([R; 2], Mixture<R>) {
    let StellarInputs { density_or_pressure: mut first, mut given, abar_or_sumy, zbar_or_ye } = *inputs;
    let zero = R::of(0.0);
    let mut mixture = inputs.mixture(job);
    let is_temperature = job.given() == Field::Temperature;
    if is_temperature && job.floor.or(job.ceiling).is_some() {
        given = R::select(given.is_finite(), job.clamp_temperature(given), given);
    }
    let (least, most) = if job.at_pressure() {
        (R::TUNING.smallest_normal, R::TUNING.largest)
    } else {
        (domain::DENSITY_MIN, domain::DENSITY_MAX)
    };
    let charge_is_valid = zero.at_most(zbar_or_ye) & mixture.ye.at_most(R::of(domain::YE_MAX));
    let mut is_density_inside = within(first, least, most) & within(mixture.abar, domain::ABAR_MIN, domain::ABAR_MAX);
    if job.parts.has_dense_ions() {
        is_density_inside =
            is_density_inside & within(mixture.abar * mixture.ye, domain::DENSE_ZBAR_MIN, domain::DENSE_ZBAR_MAX);
    }
    let is_given_inside = if is_temperature {
        within(given, domain::TEMPERATURE_MIN, domain::TEMPERATURE_MAX)
    } else {
        given.is_finite()
    };
    if (!(is_density_inside & is_given_inside & charge_is_valid)).any() {
        let finite = first.is_finite() & given.is_finite() & abar_or_sumy.is_finite();
        let positive =
            zero.below(first) & zero.below(abar_or_sumy) & (zero.at_most(given) | R::Mask::every(!is_temperature));
        statuses.flag(!(finite & positive & charge_is_valid), Status::InvalidInput);
        let may_be_at_zero_kelvin =
            is_at_zero_kelvin(given) & R::of(domain::ZERO_KELVIN_ZBAR_MIN).at_most(mixture.abar * mixture.ye);
        statuses.flag(!(is_density_inside & (is_given_inside | may_be_at_zero_kelvin)), Status::OutOfDomain);
        first = statuses.good_or(first, 1.0);
        given = statuses.good_or(given, 1e6);
        let Mixture { abar, sumy, ye } = mixture;
        mixture = Mixture {
            abar: statuses.good_or(abar, 1.0),
            sumy: statuses.good_or(sumy, 1.0),
            ye: statuses.good_or(ye, 1.0),
        };
    }
    ([first, given], mixture)
}

/// The temperature of a search. One at the floor or the ceiling is exactly that.
#[inline(always)]
fn found_temperature<R: Real>(job: &Job, t: R, statuses: &Statuses<R>) -> R {
    let mut temperature = job.clamp_temperature(t * KELVIN);
    if let Some(floor) = job.floor {
        temperature = R::select(statuses.are(Status::Floored), R::of(floor), temperature);
    }
    if let Some(ceiling) = job.ceiling {
        temperature = R::select(statuses.are(Status::Capped), R::of(ceiling), temperature);
    }
    temperature
}

/// Evaluates a block.
#[inline(always)]
pub fn evaluate<R: Real>(method: &impl Method<R>, inputs: BlockInputs<R>, results: &mut BlockResults<R>) {
    if !results.job.searches() {
        return outlined!(R, from_temperature(method, inputs, results));
    }
    outlined!(R, {
        let mut roots = Block::new();
        if results.job.at_pressure() {
            outlined!(R, search_at_pressure(method, inputs, results, &mut roots));
        } else {
            outlined!(R, search_at_density(method, inputs, results, &mut roots));
        }
        outlined!(R, report_roots(method, inputs, results, &roots));
    });
}

#[inline(always)]
fn from_temperature<R: Real>(method: &impl Method<R>, inputs: BlockInputs<R>, results: &mut BlockResults<R>) {
    let job = results.job;
    let mut states = Block::new();
    let mut points = Points::empty();
    let mut has_zero_kelvin = false;
    for (index, statuses) in results.statuses.iter_mut().enumerate() {
        let ([density, temperature], mixture) = checked(job, &inputs.stellar(job, index), statuses);
        let matter = Matter::of(density, mixture, job.has_coupling());
        let mut t = temperature * (1.0 / KELVIN);
        if is_at_zero_kelvin(temperature).any() {
            t = R::select(is_at_zero_kelvin(temperature), zero_kelvin::stand_in_t_at_density(matter.electrons), t);
            has_zero_kelvin = true;
        }
        points.push(method, matter.electrons, t);
        states.push((matter, t));
    }

    let mut summaries = Block::new();
    let mut details = Block::new();
    if job.wants.drho_dt {
        points.evaluate_with_details(method, job.wants, &mut summaries, &mut details);
    } else {
        points.evaluate_electrons(method, &mut summaries);
    }
    for (statuses, summary) in zip(&mut *results.statuses, &summaries) {
        statuses.flag(summary.has_failed(), Status::NoSolution);
    }

    let is_ordinary = job.parts.has_radiation && !job.parts.has_dense_ions() && !has_zero_kelvin;
    if job.field_group == FieldGroup::Ordinary && is_ordinary {
        outlined!(R, at_temperature::report_ordinary(inputs, &states, &summaries, results));
    } else {
        outlined!(R, at_temperature::report_general(method, inputs, &states, &summaries, &details, results));
    }
}

/// The user's guess as a t. It is 0 if it is outside the domain, or too far beyond the floor or the ceiling to pick a root.
#[inline(always)]
fn usable_guess<R: Real>(job: &Job, kelvin: R) -> R {
    let least = job.floor.map_or(0.0, |floor| floor / NEAR_GUESS).max(domain::TEMPERATURE_MIN);
    let most = job.ceiling.map_or(f64::MAX, |ceiling| ceiling * NEAR_GUESS).min(domain::TEMPERATURE_MAX);
    R::select(within(kelvin, least, most), kelvin * (1.0 / KELVIN), R::of(0.0))
}

/// Runs the searches of a block, in the loop for the job's ions.
#[inline(always)]
fn solve_for_ions<R: Real, S: Search<R>>(
    method: &impl Method<R>,
    settings: Settings,
    inputs: BlockInputs<R>,
    searches: &mut [(S, SearchState<R>)],
    results: &mut BlockResults<R>,
    roots: &mut Block<(usize, Root<R>)>,
) {
    let job = results.job;
    if !job.parts.has_dense_ions() {
        return search_loop::solve(method, settings, searches, results.statuses, roots);
    }
    // The goals are made here, so that other models have no stack for them.
    outlined!(R, {
        let mut goals = Block::new();
        for index in 0..searches.len() {
            let ([first, given], mixture) = checked(job, &inputs.stellar(job, index), &mut Statuses::good());
            let pressure = if job.at_pressure() { pressure_target(first) } else { R::of(0.0) };
            goals.push(Goal { mixture, pressure, given });
        }
        solve_dense(method, settings, &goals, searches, results.statuses, roots);
    });
}

#[inline(always)]
fn search_at_density<R: Real>(
    method: &impl Method<R>,
    inputs: BlockInputs<R>,
    results: &mut BlockResults<R>,
    roots: &mut Block<(usize, Root<R>)>,
) {
    let job = results.job;
    let settings = job.search_settings(method.search_tolerance());
    let mut searches = Block::new();
    for (index, statuses) in results.statuses.iter_mut().enumerate() {
        let ([density, given], mixture) = checked(job, &inputs.stellar(job, index), statuses);
        let matter = Matter::of(density, mixture, job.has_coupling());
        let sought = target_of(job.given(), &matter, given);
        let mut guess =
            if job.has_guess() { usable_guess(job, inputs.temperature_guess(job, index)) } else { R::of(0.0) };
        let is_users_guess = R::of(0.0).below(guess);
        if let Some([previewed, _]) = inputs.previewed_guess(job, index) {
            guess = statuses.good_or(previewed, 1e-3);
        } else if (!is_users_guess).any() {
            guess = R::select(is_users_guess, guess, guess_temperature(job.given(), job.parts, &matter, sought));
        }
        let guess = Iterate { t: guess, density };
        searches.push(TemperatureSearch::start(settings, matter, sought, guess, is_users_guess, statuses));
    }
    if job.parts.has_coulomb() && job.given() == Field::Energy {
        outlined!(
            R,
            for (search, state) in &mut searches {
                search.bound_second_root(settings, state);
            }
        );
    }
    solve_for_ions(method, settings, inputs, &mut searches, results, roots);
}

#[inline(always)]
fn search_at_pressure<R: Real>(
    method: &impl Method<R>,
    inputs: BlockInputs<R>,
    results: &mut BlockResults<R>,
    roots: &mut Block<(usize, Root<R>)>,
) {
    let job = results.job;
    let settings = job.search_settings(method.search_tolerance());
    let mut searches = Block::new();
    for (index, statuses) in results.statuses.iter_mut().enumerate() {
        let ([pressure, given], mixture) = checked(job, &inputs.stellar(job, index), statuses);
        let guess = match inputs.previewed_guess(job, index) {
            Some([t, density]) => Iterate { t: statuses.good_or(t, 1e-3), density: statuses.good_or(density, 1.0) },
            None => guess_at_pressure(job, &mixture, pressure, given),
        };
        let targets = Targets { pressure: pressure_target(pressure), entropy: given };
        searches.push(DensitySearch::start(settings, mixture, targets, guess, statuses));
    }
    solve_for_ions(method, settings, inputs, &mut searches, results, roots);
}

/// Stores the fields of the states that a search has found. Each comes with the index of its bundle.
#[inline(always)]
fn report_roots<R: Real>(
    method: &impl Method<R>,
    inputs: BlockInputs<R>,
    results: &mut BlockResults<R>,
    roots: &[(usize, Root<R>)],
) {
    let job = results.job;
    let mut details = Block::new();
    // A search keeps no detail of its electrons, so that takes one more evaluation.
    if job.wants.drho_dt {
        let mut points = Points::empty();
        for (_, Root { matter, electrons, .. }) in roots {
            points.push(method, matter.electrons, electrons.t);
        }
        points.evaluate_with_details(method, job.wants, &mut Block::new(), &mut details);
    }
    for (position, &(index, Root { ref matter, density, ref electrons, per_ion })) in roots.iter().enumerate() {
        let plasma = Plasma::of(matter, electrons, job.parts, per_ion);
        let statuses = &mut results.statuses[index];
        let temperature = match job.given() {
            Field::Temperature => given_temperature(job, inputs.stellar(job, index).given, statuses),
            _ => found_temperature(job, electrons.t, statuses),
        };
        let cell = Cell { density, temperature, inputs, index, detail: details.get(position) };
        report(method, &plasma, &cell, results.bundle(index));
    }
}
