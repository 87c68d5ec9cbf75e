//! A short way through `species` for the main fields of ordinary cells: no antiparticles, no cold or empty limit.
//!
//! A shader's compiler strips such cases by itself. Here they are tested once per bundle, and a bundle that has one
//! goes the general way. Both ways give the same bits.

use super::gas::method::Method;
use super::gas::potential::paired_at_density;
use super::gas::state::State;
use super::job::SpeciesInputs;
use super::numerics::real::{Mask, Real, outlined};
use super::numerics::scaled::{Power, Scaled};
use super::results::{Results, put};
use super::species::checked_psi;
use crate::common::constants::domain;
use crate::{Field, Statistics};

/// Evaluates the bundle, or returns false if it must go the general way.
#[inline(always)]
pub fn evaluate<R: Real>(method: &impl Method<R>, inputs: &SpeciesInputs<R>, results: &mut Results<R>) -> bool {
    match (results.job.given(), results.job.slot(Field::S).is_some()) {
        (Field::Psi, _) if results.job.species.pairs => false,
        (Field::Psi, false) => outlined!(R, from_psi::<R, false>(method, inputs, results)),
        (Field::Psi, true) => outlined!(R, from_psi::<R, true>(method, inputs, results)),
        (Field::Rho, false) => outlined!(R, from_rho::<R, false>(method, inputs, results)),
        (Field::Rho, true) => outlined!(R, from_rho::<R, true>(method, inputs, results)),
        _ => false,
    }
}

/// Two to the state's exponent, if that is a normal number in every lane.
#[inline(always)]
fn scale_of<R: Real>(state: &State<R>) -> Option<R> {
    let moderate = state.exponent.abs().below(R::of(R::TUNING.exponent_range));
    if (!moderate).any() { None } else { Some(state.exponent.pow2()) }
}

#[inline(always)]
fn from_psi<R: Real, const ENTROPY: bool>(
    method: &impl Method<R>,
    inputs: &SpeciesInputs<R>,
    results: &mut Results<R>,
) -> bool {
    let (psi, t) = checked_psi(inputs, results);
    let state = method.inlined_state(psi, t);
    let mut values = [state.p, state.u, state.rho, state.rho + state.u, if ENTROPY { state.s } else { t }];
    match scale_of(&state) {
        Some(scale) => values.iter_mut().for_each(
            #[inline(always)]
            |value| *value = *value * scale,
        ),
        None => values.iter_mut().for_each(
            #[inline(always)]
            |value| *value = Power::of(state.exponent).times(*value),
        ),
    }
    let [p, u, rho, e, s] = values;
    put!(results, Psi, psi);
    put!(results, T, t);
    put!(results, Mu, psi.fma(t, R::of(1.0)));
    put!(results, P, p);
    put!(results, U, u);
    put!(results, Rho, rho);
    put!(results, E, e);
    if ENTROPY {
        put!(results, S, s);
    }
    true
}

#[inline(always)]
fn from_rho<R: Real, const ENTROPY: bool>(
    method: &impl Method<R>,
    inputs: &SpeciesInputs<R>,
    results: &mut Results<R>,
) -> bool {
    let (SpeciesInputs { given, t, .. }, species) = (*inputs, results.job.species);
    let (mantissa, exponent) = given.split();
    let rho = Scaled { mantissa, exponent };
    // The Fermi energy is below both the Fermi momentum and its square.
    let warm = t.split().1 + (R::TUNING.psi_cold.log2() - 1.0);
    let ordinary = R::of(R::TUNING.smallest_normal).at_most(given)
        & given.below(R::of(1e38))
        & R::of(domain::T_MIN).at_most(t)
        & t.at_most(R::of(domain::T_MAX))
        & exponent.below((warm * 3.0).max(warm * 1.5));
    if (!ordinary | paired_at_density(species, rho, t)).any() {
        return false;
    }
    let psi = method.psi_of_density(rho, t, R::Mask::every(false));
    let state = method.inlined_state(psi, t);
    let scale = Power::of(state.exponent);
    let found = scale.times(state.rho);
    let condensed =
        R::Mask::every(species.statistics == Statistics::Bose) & R::of(0.0).at_most(psi) & found.below(given);
    if (!((found - given).abs().at_most(given * (0.5 * R::TUNING.density_tolerance)) | condensed)).any() {
        return false;
    }
    put!(results, Psi, psi);
    put!(results, T, t);
    put!(results, Mu, psi * t + 1.0);
    put!(results, P, scale.times(state.p));
    put!(results, U, scale.times(state.u));
    put!(results, Rho, given);
    put!(results, E, given + scale.times(state.u));
    if ENTROPY {
        put!(results, S, scale.times(state.s));
    }
    true
}
