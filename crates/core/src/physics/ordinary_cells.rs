//! A short way through `species` for the main fields of ordinary cells: no antiparticles, no cold or empty limit.
//!
//! A shader's compiler strips such cases by itself. Here they are tested once per block, and a block that has one
//! goes the general way. Both ways give the same bits.

use super::gas::at_density::{Solution, Solutions};
use super::gas::method::Method;
use super::gas::potential::has_pairs_at_density;
use super::gas::state::{AtDensity, AtPsi};
use super::job::{BlockInputs, SpeciesInputs};
use super::numerics::block::Block;
use super::numerics::real::{Mask, Real, outlined};
use super::numerics::scaled::{Power, Scaled};
use super::results::{BlockResults, Results, put};
use super::species::checked_psi;
use crate::Field;
use crate::common::constants::domain;

/// Evaluates the block, or returns false if it must go the general way.
#[inline(always)]
pub fn evaluate<R: Real>(method: &impl Method<R>, inputs: BlockInputs<R>, results: &mut BlockResults<R>) -> bool {
    match results.job.given() {
        Field::Psi if !results.job.species.pairs => {
            if results.job.slot(Field::S).is_some() {
                outlined!(R, from_psi::<R, true>(method, inputs, results));
            } else {
                outlined!(R, from_psi::<R, false>(method, inputs, results));
            }
            true
        }
        Field::Rho => outlined!(R, from_rho(method, inputs, results)),
        _ => false,
    }
}

/// Stores the fields. p and u are mantissas of `scale`.
#[inline(always)]
fn report<R: Real>(AtPsi { psi, t }: AtPsi<R>, rho: R, scale: Power<R>, p: R, u: R, results: &mut Results<R>) {
    put!(results, Psi, psi);
    put!(results, T, t);
    put!(results, P, scale.times(p));
    put!(results, U, scale.times(u));
    put!(results, Rho, rho);
}

#[inline(always)]
fn from_psi<R: Real, const ENTROPY: bool>(
    method: &impl Method<R>,
    inputs: BlockInputs<R>,
    results: &mut BlockResults<R>,
) {
    for index in 0..inputs.bundles {
        let (psi, t) = checked_psi(method.species(), &inputs.species(index), &mut results.statuses[index]);
        let state = method.inlined_state(psi, t);
        let mut results = results.bundle(index);
        let scale = Power::of(state.exponent);
        report(AtPsi { psi, t }, scale.times(state.rho), scale, state.p, state.u, &mut results);
        put!(results, Mu, psi.fma(t, R::of(1.0)));
        put!(results, E, scale.times(state.rho + state.u));
        if ENTROPY {
            put!(results, S, scale.times(state.s));
        }
        results.finish();
    }
}

/// The lanes that are well inside the domain, and not cold.
#[inline(always)]
fn is_ordinary<R: Real>(given: R, exponent: R, t: R) -> R::Mask {
    // The Fermi energy is below both the Fermi momentum and its square.
    let log_most_fermi_energy = t.split().1 + (R::TUNING.psi_cold.log2() - 1.0);
    R::of(R::TUNING.smallest_normal).at_most(given)
        & given.below(R::of(1e38))
        & R::of(domain::T_MIN).at_most(t)
        & t.at_most(R::of(domain::T_MAX))
        & exponent.below((log_most_fermi_energy * 3.0).max(log_most_fermi_energy * 1.5))
}

#[inline(always)]
fn from_rho<R: Real>(method: &impl Method<R>, inputs: BlockInputs<R>, results: &mut BlockResults<R>) -> bool {
    let species = method.species();
    let mut points = Block::new();
    let mut solutions = Solutions::empty();
    for index in 0..inputs.bundles {
        let SpeciesInputs { given, t, .. } = inputs.species(index);
        let (mantissa, exponent) = given.split();
        let rho = Scaled { mantissa, exponent };
        if (!is_ordinary(given, exponent, t) | has_pairs_at_density(species, rho, t)).any() {
            return false;
        }
        points.push(AtDensity { rho, t, has_pairs: R::Mask::every(false) });
    }
    solutions.solve_at_density(method, &points, results.job.wants);
    for moved in &solutions.moves {
        if moved.failed.any() {
            return false;
        }
    }
    for index in 0..inputs.bundles {
        let Solution { at, gas, .. } = solutions.bundle(index);
        let given = inputs.species(index).given;
        let mut results = results.bundle(index);
        let scale = Power::of(gas.exponent);
        report(AtPsi { psi: at.psi, t: at.t }, given, scale, gas.p, gas.u, &mut results);
        put!(results, S, scale.times(gas.s));
        put!(results, Mu, at.psi * at.t + 1.0);
        put!(results, E, given + scale.times(gas.u));
        results.finish();
    }
    true
}
