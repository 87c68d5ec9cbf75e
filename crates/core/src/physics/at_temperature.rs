//! The stages of `eos` for checked cells whose density and temperature are given.
//!
//! A shader's compiler strips what a job does not need. Here there are two ways instead, which give the same bits: a short
//! one for the usual fields of ordinary cells, and a general one.

use std::iter::zip;

use super::gas::at_density::{Solution, Solutions, for_each_solution, has_particles_alone, particles_alone};
use super::gas::method::Method;
use super::gas::state::AtDensity;
use super::job::{BlockInputs, Job, StellarInputs};
use super::matter::electrons::Electrons;
use super::matter::ingredients::Matter;
use super::matter::plasma::{Plasma, coulomb_at};
use super::matter::sums::Sums;
use super::numerics::block::Block;
use super::numerics::real::{Real, outlined};
use super::numerics::statuses::Statuses;
use super::results::BlockResults;
use super::stellar_fields::{Cell, report, report_sums};
use crate::cells::Species;
use crate::{Statistics, StatusCode};

/// The cell's temperature, where that was given. Flags the cells that it moves to the floor or the ceiling.
#[inline(always)]
pub fn given_temperature<R: Real>(job: &Job, given: R, statuses: &mut Statuses<R>) -> R {
    if let Some(floor) = job.floor {
        statuses.flag(given.below(R::of(floor)), StatusCode::Floored);
    }
    if let Some(ceiling) = job.ceiling {
        statuses.flag(R::of(ceiling).below(given), StatusCode::Capped);
    }
    job.clamp_temperature(given)
}

/// The short way, for the fields that follow from a plasma's `Sums`. There must be radiation, and no cell at 0 K.
///
/// Each of its three loops holds so few values at a time that these mostly stay in registers.
#[inline(always)]
pub fn evaluate_ordinary<R: Real>(
    method: &impl Method<R>,
    inputs: BlockInputs<R>,
    matters: &[Matter<R>],
    points: &[AtDensity<R>],
    results: &mut BlockResults<R>,
) {
    let job = results.job;
    let mut coulomb_per_ion = Block::new();
    for (matter, point) in zip(matters, points) {
        coulomb_per_ion.push(coulomb_at(matter, point.t, job.parts));
    }

    let mut sums = Block::new();
    for_each_solution(
        method,
        points,
        #[inline(always)]
        |index, solution| {
            results.statuses[index].flag(solution.moved.failed, StatusCode::NoSolution);
            let electrons = Electrons::of(solution);
            let mut plasma = Plasma::with_coulomb(&matters[index], &electrons, job.parts, coulomb_per_ion[index]);
            if job.parts.has_coulomb {
                plasma.keep_coulomb(plasma.can_keep_coulomb());
            }
            sums.push(Sums::of(&plasma));
        },
    );

    for (index, sums) in sums.iter().enumerate() {
        let StellarInputs { density_or_pressure: density, given, .. } = inputs.stellar(job, index);
        let temperature = given_temperature(job, given, &mut results.statuses[index]);
        let cell = Cell { density, temperature, inputs, index, solution: None };
        let mut results = results.bundle(index);
        report_sums(&matters[index], points[index].t, sums, &cell, &mut results);
        results.finish();
    }
}

/// The general way, for any fields of any cells.
#[inline(always)]
pub fn evaluate_general<R: Real>(
    method: &impl Method<R>,
    inputs: BlockInputs<R>,
    matters: &[Matter<R>],
    points: &[AtDensity<R>],
    results: &mut BlockResults<R>,
) {
    let job = results.job;
    let mut solutions = Solutions::empty();
    // Most blocks have no positrons. Those are moved to their density as they are stored, which saves a pass through memory.
    let is_plain = has_particles_alone(method, points, job.wants) && !job.wants.drho_dt;
    let mut states = Block::new();
    if is_plain {
        outlined!(R, method.states_near(points, true, &mut states));
    } else {
        solutions.solve_at_density(method, points, job.wants);
    }
    for (index, matter) in matters.iter().enumerate() {
        let statuses = &mut results.statuses[index];
        let mut solution = None;
        let (electrons, failed) = if is_plain {
            let (at, gas, moved) = particles_alone(
                Species { statistics: Statistics::Fermi, ..job.species },
                &points[index],
                &states[index],
            );
            (Electrons::of(Solution { at: &at, gas: &gas, moved: &moved }), moved.failed)
        } else {
            let whole = solutions.bundle(index);
            solution = Some(whole);
            (Electrons::of(whole), whole.moved.failed)
        };
        statuses.flag(failed, StatusCode::NoSolution);
        let mut plasma = Plasma::of(matter, &electrons, job.parts);
        if job.parts.has_coulomb {
            plasma.keep_coulomb(plasma.can_keep_coulomb());
        }
        let StellarInputs { density_or_pressure: density, given, .. } = inputs.stellar(job, index);
        let temperature = given_temperature(job, given, statuses);
        report(method, &plasma, &Cell { density, temperature, inputs, index, solution }, results.bundle(index));
    }
}
