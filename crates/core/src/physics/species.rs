//! The kernel of `eval` and `gas`: one species from psi, mu or rho, with its limits at t = 0 and at no density.
//!
//! Units are those of the particle's mass: t is kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//!
//! Twin of `crates/kernels/shaders/species.wgsl`.

use std::f64::consts::PI;
use std::iter::zip;

use super::gas::at_density::{Solution, Solutions, odd_factor};
use super::gas::method::Method;
use super::gas::pairs::gases_at;
use super::gas::potential::{MU_OVER_T_FLOOR, Potential, has_pairs_at_density};
use super::gas::state::AtDensity;
use super::job::{BlockInputs, Job, SpeciesInputs};
use super::numerics::block::Block;
use super::numerics::elementary::rough_exp2;
use super::numerics::real::{Mask, Real, outlined};
use super::numerics::scaled::{Scaled, choose, one};
use super::numerics::statuses::Statuses;
use super::results::BlockResults;
use super::species_fields::{Cell, report};
use crate::cells::Species;
use crate::common::constants::domain;
use crate::{Field, Statistics, Status};

#[inline(always)]
fn is_subnormal<R: Real>(value: R) -> R::Mask {
    R::of(0.0).below(value.abs()) & value.abs().below(R::of(R::TUNING.smallest_normal))
}

/// Checks what mu and rho have in common, and returns t.
#[inline(always)]
fn checked_t<R: Real>(given: R, t: R, forbidden: R::Mask, statuses: &mut Statuses<R>) -> R {
    statuses.flag(!(given.is_finite() & t.is_finite() & R::of(0.0).at_most(t)) | forbidden, Status::InvalidInput);
    // A GPU would take these for zero.
    statuses.flag(is_subnormal(given) | is_subnormal(t), Status::OutOfDomain);
    t.abs()
}

/// Flags a psi and t that describe no state or lie outside the domain, and returns harmless ones in their place.
#[inline(always)]
pub fn checked_psi<R: Real>(species: Species, inputs: &SpeciesInputs<R>, statuses: &mut Statuses<R>) -> (R, R) {
    let SpeciesInputs { given: psi, t, .. } = *inputs;
    let zero = R::of(0.0);
    let psi_max = if species.statistics == Statistics::Bose { 0.0 } else { domain::PSI_MAX };
    let inside = R::of(domain::PSI_MIN).at_most(psi)
        & psi.at_most(R::of(psi_max))
        & R::of(domain::T_MIN).at_most(t)
        & t.at_most(R::of(domain::T_MAX));
    let mut forbidden = R::Mask::every(false);
    if species.statistics == Statistics::Bose {
        forbidden =
            zero.below(psi) | (R::Mask::every(species.pairs) & (psi * t).below(R::of(-2.0 - 4.0 * R::TUNING.epsilon)));
    }
    if (!inside | forbidden).any() {
        statuses.flag(!(psi.is_finite() & t.is_finite() & zero.below(t)) | forbidden, Status::InvalidInput);
        statuses.flag(!inside, Status::OutOfDomain);
    }
    (statuses.good_or(psi, -1.0), statuses.good_or(t, 1.0))
}

/// The cell of a given psi and t.
#[inline(always)]
fn from_psi<R: Real>(species: Species, inputs: &SpeciesInputs<R>, statuses: &mut Statuses<R>) -> Cell<R> {
    let zero = R::of(0.0);
    let (psi, t) = checked_psi(species, inputs, statuses);
    let mu = psi.fma(t, R::of(1.0));
    let is_conjugate = R::Mask::every(species.pairs) & mu.below(zero);
    let mut majority = R::select(is_conjugate, -psi - R::of(2.0) / t, psi);
    if species.statistics == Statistics::Bose {
        majority = majority.min(zero);
    }
    let at = Potential::of(species, majority, mu.abs() / t, t);
    let odd_scale =
        Scaled { mantissa: R::select(at.has_pairs & mu.abs().at_most(zero), zero, R::of(1.0)), exponent: zero };
    let empty = R::Mask::every(false);
    Cell {
        at,
        t,
        is_conjugate,
        empty,
        mu: R::select(is_conjugate, -mu, mu),
        kinetic_mu: majority * t,
        odd_scale,
        density: None,
    }
}

/// The cell of a given mu and t. A cold one is evaluated at a higher t, where it is still cold to every digit.
#[inline(always)]
fn from_mu<R: Real>(job: &Job, inputs: &SpeciesInputs<R>, statuses: &mut Statuses<R>) -> Cell<R> {
    let SpeciesInputs { given: mu, t, kinetic_mu, .. } = *inputs;
    let species = job.species;
    let zero = R::of(0.0);
    let is_conjugate = R::Mask::every(species.pairs) & mu.below(zero);
    let mu = R::select(is_conjugate, -mu, mu);
    let kinetic_mu = if job.has_exponents { kinetic_mu } else { mu - species.mass };
    let t = checked_t(mu, t, R::Mask::every(species.statistics == Statistics::Bose) & zero.below(kinetic_mu), statuses);
    statuses.flag(R::of(domain::T_MAX).below(t) | R::of(domain::MU_MAX).below(mu.abs()), Status::OutOfDomain);
    let mu = statuses.good_or(mu, 1.0);
    let kinetic_mu = statuses.good_or(kinetic_mu, 0.0);
    let t = statuses.good_or(t, 1.0);

    let floor = R::of(R::TUNING.t_floor);
    let evaluated_t = t.max(kinetic_mu * (1.0 / R::TUNING.psi_cold)).max(floor);
    let psi = kinetic_mu.max(evaluated_t * R::TUNING.psi_floor) / evaluated_t;
    let at = Potential::of(species, psi, mu.max(zero).min(evaluated_t * 1e10) / evaluated_t, evaluated_t);
    let size = Scaled::of(mu.abs());
    let linear = at.has_pairs & mu.below(evaluated_t * (2.0 * MU_OVER_T_FLOOR));
    let (divisor, shift) = (at.mu_over_t * evaluated_t).max(R::of(R::TUNING.smallest_normal)).split();
    let odd_scale =
        choose(linear, Scaled { mantissa: size.mantissa / divisor, exponent: size.exponent - shift }, one());
    let empty = t.below(floor) & kinetic_mu.at_most(zero);
    Cell { at, t, is_conjugate, empty, mu, kinetic_mu, odd_scale, density: None }
}

/// |rho|, with its exponent.
#[inline(always)]
fn given_density<R: Real>(job: &Job, inputs: &SpeciesInputs<R>) -> Scaled<R> {
    let rho = Scaled::of_density(inputs.given.abs());
    if !job.has_exponents {
        return rho;
    }
    Scaled {
        exponent: R::select(rho.mantissa.at_most(R::of(0.0)), rho.exponent, rho.exponent + inputs.rho_exponent),
        ..rho
    }
}

#[inline(always)]
pub fn may_have_pairs<R: Real>(job: &Job, inputs: &SpeciesInputs<R>) -> R::Mask {
    has_pairs_at_density(job.species, given_density(job, inputs), inputs.t.abs())
}

/// A checked cell of given density.
#[derive(Clone, Copy)]
struct GivenDensity<R: Real> {
    /// What is solved for, which is all of `total` but in the `is_saturated` lanes.
    rho: Scaled<R>,
    total: Scaled<R>,
    t: R,
    rest_energy: R,
    is_conjugate: R::Mask,
    /// Boson pairs that are lighter than their species, and so condense at a lower density.
    is_saturated: R::Mask,
}

impl<R: Real> GivenDensity<R> {
    #[inline(always)]
    fn checked(job: &Job, inputs: &SpeciesInputs<R>, rest_energy: R, statuses: &mut Statuses<R>) -> Self {
        let is_conjugate = inputs.given.below(R::of(0.0));
        let t = checked_t(inputs.given, inputs.t, is_conjugate & R::Mask::every(!job.species.pairs), statuses);
        let rho = given_density(job, inputs);
        statuses
            .flag(R::of(domain::T_MAX).below(t) | R::of(domain::RHO_MAX_LOG2).below(rho.exponent), Status::OutOfDomain);
        let total = choose(statuses.bad, one(), rho);
        let t = statuses.good_or(t, 1.0);
        let mut given = Self { rho: total, total, t, rest_energy, is_conjugate, is_saturated: R::Mask::every(false) };
        let is_light = rest_energy.below(R::of(job.species.mass));
        if job.species.statistics == Statistics::Bose && job.species.pairs && is_light.any() {
            // Such a gas is so hot that the first term of its series is all.
            let critical = Scaled::of_density(rest_energy * t * t * (2.0 * PI * PI / 3.0));
            given.is_saturated = is_light & critical.over(total.exponent).below(total.mantissa);
            given.rho = choose(given.is_saturated, critical, total);
        }
        given
    }

    /// Where to evaluate the gas: a cold one at a higher t, and the vacuum at a very low density.
    #[inline(always)]
    fn point(&self, species: Species) -> AtDensity<R> {
        let is_empty = self.rho.mantissa.at_most(R::of(0.0));
        let mut evaluated_t = self.t.max(R::of(R::TUNING.t_floor));
        if species.statistics == Statistics::Fermi {
            let momentum = rough_exp2((self.rho.exponent * (1.0 / 3.0)).max(R::of(-R::TUNING.exponent_range)));
            let fermi_energy = R::select(is_empty, R::of(0.0), momentum * (momentum / (momentum + species.mass)));
            evaluated_t = evaluated_t.max(fermi_energy * (1.0 / R::TUNING.psi_cold));
        }
        let dilute = Scaled { mantissa: R::of(1.0), exponent: R::of(0.5 * R::TUNING.psi_floor) };
        let rho = choose(is_empty & R::Mask::every(!species.pairs), dilute, self.rho);
        AtDensity { rho, t: evaluated_t, has_pairs: has_pairs_at_density(species, rho, evaluated_t) }
    }

    /// The cell, once its gas is known.
    #[inline(always)]
    fn solved(&self, species: Species, solution: Solution<R>, statuses: &mut Statuses<R>) -> Cell<R> {
        let Self { rho, total, t, rest_energy, is_conjugate, is_saturated } = *self;
        let Solution { at, gas, moved } = solution;
        let zero = R::of(0.0);
        let bose = R::Mask::every(species.statistics == Statistics::Bose);
        let pairs = R::Mask::every(species.pairs);
        let is_empty = rho.mantissa.at_most(zero);
        let empty = (t.below(R::of(R::TUNING.t_floor)) & (bose | is_empty)) | (is_empty & !pairs);
        let condensed = bose & zero.at_most(at.psi) & gas.net.below(moved.given_rho);
        let linear = at.is_linear(species);
        statuses.flag(moved.failed & !(empty | is_empty), Status::NoSolution);

        let mut at = *at;
        if (is_saturated | is_empty).any() {
            at.psi = R::select(is_saturated, zero, R::select(is_empty, -rest_energy / at.t, at.psi));
        }
        // Somewhat further out, ∂rho/∂t still goes nearly as rho, so the same factor moves it.
        let nearly_linear = !bose & at.has_pairs & at.mu_over_t.below(R::of(2.0));
        let odd_scale = odd_factor(rho, solution, linear | nearly_linear | is_empty);
        let kinetic_mu = R::select(empty & !(is_empty & pairs), zero, at.psi * at.t);
        let mut mu = kinetic_mu + if species.pairs { R::of(species.mass) } else { rest_energy };
        let is_small = linear | (is_empty & pairs);
        if (is_saturated | is_small).any() {
            let small =
                Scaled { mantissa: at.mu_over_t * odd_scale.mantissa * at.t, exponent: odd_scale.exponent }.over(zero);
            mu = R::select(is_saturated, rest_energy, R::select(is_small, small.abs(), mu));
        }

        let mut excess = Scaled { mantissa: zero, exponent: total.exponent };
        if species.statistics == Statistics::Bose {
            let thermal = choose(is_saturated, rho, Scaled { mantissa: gas.net, exponent: gas.exponent });
            let thermal = R::select(empty, zero, thermal.over(total.exponent));
            excess.mantissa = R::select(condensed | empty | is_saturated, total.mantissa - thermal, zero);
        }
        Cell { at, t, is_conjugate, empty, mu, kinetic_mu, odd_scale, density: Some([total, excess]) }
    }
}

#[inline(always)]
pub fn evaluate<R: Real>(method: &impl Method<R>, inputs: BlockInputs<R>, results: &mut BlockResults<R>) {
    outlined!(R, {
        let mut cells = Block::new();
        let mut solutions = Solutions::empty();
        if results.job.given() == Field::Rho {
            outlined!(R, from_rho(method, inputs, results, &mut cells, &mut solutions));
        } else {
            outlined!(R, from_potential(method, inputs, results, &mut cells, &mut solutions));
        }
        for (index, (cell, gas)) in zip(&cells, &solutions.gases).enumerate() {
            let given = inputs.species(index).given;
            let rest_energy = inputs.rest_energy(results.job, index);
            report(method, cell, gas, given, rest_energy, results.bundle(index));
        }
    });
}

#[inline(always)]
fn from_potential<R: Real>(
    method: &impl Method<R>,
    inputs: BlockInputs<R>,
    results: &mut BlockResults<R>,
    cells: &mut Block<Cell<R>>,
    solutions: &mut Solutions<R>,
) {
    let job = results.job;
    for (index, statuses) in results.statuses.iter_mut().enumerate() {
        let inputs = inputs.species(index);
        let cell = if job.given() == Field::Psi {
            from_psi(job.species, &inputs, statuses)
        } else {
            from_mu(job, &inputs, statuses)
        };
        solutions.potentials.push(cell.at);
        cells.push(cell);
    }
    gases_at(method, &solutions.potentials, job.wants, &mut solutions.gases);
}

#[inline(always)]
fn from_rho<R: Real>(
    method: &impl Method<R>,
    inputs: BlockInputs<R>,
    results: &mut BlockResults<R>,
    cells: &mut Block<Cell<R>>,
    solutions: &mut Solutions<R>,
) {
    let job = results.job;
    let mut givens = Block::new();
    let mut points = Block::new();
    for (index, statuses) in results.statuses.iter_mut().enumerate() {
        let given = GivenDensity::checked(job, &inputs.species(index), inputs.rest_energy(job, index), statuses);
        points.push(given.point(job.species));
        givens.push(given);
    }
    solutions.solve_at_density(method, &points, job.wants);
    for (index, (given, statuses)) in zip(&givens, &mut *results.statuses).enumerate() {
        cells.push(given.solved(job.species, solutions.bundle(index), statuses));
    }
}
