//! The last stages of `eos` for cells whose density and temperature are given: from their electrons to their fields.
//!
//! A shader's compiler strips what a job does not need. Here there are two ways instead, which give the same bits: a short
//! one for the usual fields of ordinary cells, and a general one.

use std::iter::zip;

use super::gas::method::Method;
use super::job::{BlockInputs, Job, StellarInputs};
use super::matter::detail::Detail;
use super::matter::electrons::{Electrons, Summary};
use super::matter::ingredients::Matter;
use super::matter::ion_models::{ions_at, with_valid_ions};
use super::matter::ions::{IonModel, Ions};
use super::matter::plasma::Plasma;
use super::matter::sums::Sums;
use super::numerics::block::Block;
use super::numerics::real::Real;
use super::numerics::statuses::Statuses;
use super::results::BlockResults;
use super::stellar_fields::{Cell, report, report_sums};
use crate::Status;

/// The cell's temperature, where that was given. Flags the cells that it moves to the floor or the ceiling.
#[inline(always)]
pub fn given_temperature<R: Real>(job: &Job, given: R, statuses: &mut Statuses<R>) -> R {
    if let Some(floor) = job.floor {
        statuses.flag(given.below(R::of(floor)), Status::Floored);
    }
    if let Some(ceiling) = job.ceiling {
        statuses.flag(R::of(ceiling).below(given), Status::Capped);
    }
    job.clamp_temperature(given)
}

/// The short way, for the fields that follow from a plasma's `Sums`. There must be radiation, no dense ions, and no
/// cell at 0 K.
///
/// Each of its three loops holds so few values at a time that these mostly stay in registers.
#[inline(always)]
pub fn report_ordinary<R: Real>(
    inputs: BlockInputs<R>,
    states: &[(Matter<R>, R)],
    summaries: &[Summary<R>],
    results: &mut BlockResults<R>,
) {
    let job = results.job;
    let model = job.parts.ions;
    assert!(model != IonModel::Dense);
    // Ideal ions have nothing to keep.
    let mut ions = Block::new();
    if job.parts.has_coupling() {
        for (matter, t) in states {
            ions.push(ions_at(model, matter, *t));
        }
    }

    let mut sums = Block::new();
    for (index, ((matter, t), summary)) in zip(states, summaries).enumerate() {
        let per_ion = if index < ions.len() { ions[index] } else { Ions::ideal() };
        let electrons = Electrons::at(*t, summary);
        sums.push(Sums::of(&with_valid_ions(Plasma::of(matter, &electrons, job.parts, per_ion))));
    }

    for (index, ((matter, t), sums)) in zip(states, &sums).enumerate() {
        let StellarInputs { density_or_pressure: density, given, .. } = inputs.stellar(job, index);
        let temperature = given_temperature(job, given, &mut results.statuses[index]);
        let cell = Cell { density, temperature, inputs, index, detail: None };
        let mut results = results.bundle(index);
        report_sums(matter, *t, sums, &cell, &mut results);
        results.finish();
    }
}

/// The general way, for any fields of any cells. `details` is empty unless a field reads it.
#[inline(always)]
pub fn report_general<R: Real>(
    method: &impl Method<R>,
    inputs: BlockInputs<R>,
    states: &[(Matter<R>, R)],
    summaries: &[Summary<R>],
    details: &[Detail<R>],
    results: &mut BlockResults<R>,
) {
    let job = results.job;
    for (index, ((matter, t), summary)) in zip(states, summaries).enumerate() {
        let electrons = Electrons::at(*t, summary);
        let plasma = with_valid_ions(Plasma::of(matter, &electrons, job.parts, ions_at(job.parts.ions, matter, *t)));
        let StellarInputs { density_or_pressure: density, given, .. } = inputs.stellar(job, index);
        let temperature = given_temperature(job, given, &mut results.statuses[index]);
        let cell = Cell { density, temperature, inputs, index, detail: details.get(index) };
        report(method, &plasma, &cell, results.bundle(index));
    }
}
