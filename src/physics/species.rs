//! `eval` and `gas`: one species from psi, mu or rho, with its cold and empty limits. Twin of `shaders/species.wgsl`.

use std::iter::zip;

use super::gas::at_density::{Solution, Solutions};
use super::gas::method::Method;
use super::gas::pairs::{gases_at, minor_density};
use super::gas::potential::{NU_FLOOR, Potential, paired_at_density};
use super::gas::state::AtDensity;
use super::gas::totals::Gas;
use super::job::{BlockInputs, Job, SpeciesInputs};
use super::numerics::block::Block;
use super::numerics::elementary::rough_exp2;
use super::numerics::real::{Mask, Real, outlined};
use super::numerics::scaled::{Scaled, choose, one};
use super::numerics::statuses::Statuses;
use super::results::{BlockResults, Results, put};
use crate::common::constants::domain;
use crate::problem::Species;
use crate::{Field, Statistics, Status};

/// A cell, located: where the gas is evaluated, and how the results there map to the cell's own.
struct Cell<R: Real> {
    at: Potential<R>,
    /// The cell's t, which is below that of `at` in the cold limit.
    t: R,
    /// Lanes in which antiparticles are the major species.
    flipped: R::Mask,
    /// Lanes with no thermal gas at all.
    empty: R::Mask,
    /// |mu|, and |mu| less the mass.
    mu: R,
    kinetic: R,
    /// Scales what is odd in mu from the mu of `at` to the cell's.
    odd: Scaled<R>,
    /// |rho| and the condensate in it, if the density was given.
    density: Option<[Scaled<R>; 2]>,
}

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

#[inline(always)]
pub fn checked_psi<R: Real>(species: Species, inputs: &SpeciesInputs<R>, statuses: &mut Statuses<R>) -> (R, R) {
    let (SpeciesInputs { given: psi, t, .. }, zero) = (*inputs, R::of(0.0));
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

#[inline(always)]
fn from_psi<R: Real>(species: Species, inputs: &SpeciesInputs<R>, statuses: &mut Statuses<R>) -> Cell<R> {
    let zero = R::of(0.0);
    let (psi, t) = checked_psi(species, inputs, statuses);
    let mu = psi.fma(t, R::of(1.0));
    let flipped = R::Mask::every(species.pairs) & mu.below(zero);
    let mut major = R::select(flipped, -psi - R::of(2.0) / t, psi);
    if species.statistics == Statistics::Bose {
        major = major.min(zero);
    }
    let at = Potential::new(species, major, mu.abs() / t, t);
    let odd = Scaled { mantissa: R::select(at.paired & mu.abs().at_most(zero), zero, R::of(1.0)), exponent: zero };
    let empty = R::Mask::every(false);
    Cell { at, t, flipped, empty, mu: R::select(flipped, -mu, mu), kinetic: major * t, odd, density: None }
}

#[inline(always)]
fn from_mu<R: Real>(job: &Job, inputs: &SpeciesInputs<R>, statuses: &mut Statuses<R>) -> Cell<R> {
    let (SpeciesInputs { given: mu, t, supplement }, species, zero) = (*inputs, job.species, R::of(0.0));
    let flipped = R::Mask::every(species.pairs) & mu.below(zero);
    let mu = R::select(flipped, -mu, mu);
    let kinetic = if job.has_exponents { supplement } else { mu - species.mass };
    let t = checked_t(mu, t, R::Mask::every(species.statistics == Statistics::Bose) & zero.below(kinetic), statuses);
    statuses.flag(R::of(domain::T_MAX).below(t) | R::of(domain::MU_MAX).below(mu.abs()), Status::OutOfDomain);
    let (mu, kinetic, t) = (statuses.good_or(mu, 1.0), statuses.good_or(kinetic, 0.0), statuses.good_or(t, 1.0));

    let floor = R::of(R::TUNING.t_floor);
    let warm = t.max(kinetic * (1.0 / R::TUNING.psi_cold)).max(floor);
    let psi = kinetic.max(warm * R::TUNING.psi_floor) / warm;
    let at = Potential::new(species, psi, mu.max(zero).min(warm * 1e10) / warm, warm);
    let size = Scaled::of(mu.abs());
    let linear = at.paired & mu.below(warm * (2.0 * NU_FLOOR));
    let (divisor, shift) = (at.nu * warm).max(R::of(R::TUNING.smallest_normal)).split();
    let odd = choose(linear, Scaled { mantissa: size.mantissa / divisor, exponent: size.exponent - shift }, one());
    let empty = t.below(floor) & kinetic.at_most(zero);
    Cell { at, t, flipped, empty, mu, kinetic, odd, density: None }
}

/// |rho|, with its exponent.
#[inline(always)]
fn given_density<R: Real>(job: &Job, inputs: &SpeciesInputs<R>) -> Scaled<R> {
    let rho = Scaled::of_density(inputs.given.abs());
    if !job.has_exponents {
        return rho;
    }
    Scaled {
        exponent: R::select(rho.mantissa.at_most(R::of(0.0)), rho.exponent, rho.exponent + inputs.supplement),
        ..rho
    }
}

#[inline(always)]
pub fn may_have_pairs<R: Real>(job: &Job, inputs: &SpeciesInputs<R>) -> R::Mask {
    paired_at_density(job.species, given_density(job, inputs), inputs.t.abs())
}

/// A checked cell of given density.
#[derive(Clone, Copy)]
struct GivenDensity<R: Real> {
    rho: Scaled<R>,
    t: R,
    flipped: R::Mask,
}

impl<R: Real> GivenDensity<R> {
    #[inline(always)]
    fn checked(job: &Job, inputs: &SpeciesInputs<R>, statuses: &mut Statuses<R>) -> Self {
        let flipped = inputs.given.below(R::of(0.0));
        let t = checked_t(inputs.given, inputs.t, flipped & R::Mask::every(!job.species.pairs), statuses);
        let rho = given_density(job, inputs);
        statuses
            .flag(R::of(domain::T_MAX).below(t) | R::of(domain::RHO_MAX_LOG2).below(rho.exponent), Status::OutOfDomain);
        Self { rho: choose(statuses.bad, one(), rho), t: statuses.good_or(t, 1.0), flipped }
    }

    /// Where to evaluate the gas: a cold one at a higher t, and the vacuum at a very low density.
    #[inline(always)]
    fn point(&self, species: Species) -> AtDensity<R> {
        let none = self.rho.mantissa.at_most(R::of(0.0));
        let mut warm = self.t.max(R::of(R::TUNING.t_floor));
        if species.statistics == Statistics::Fermi {
            let momentum = rough_exp2((self.rho.exponent * (1.0 / 3.0)).max(R::of(-R::TUNING.exponent_range)));
            let fermi_energy = R::select(none, R::of(0.0), momentum * (momentum / (momentum + species.mass)));
            warm = warm.max(fermi_energy * (1.0 / R::TUNING.psi_cold));
        }
        let dilute = Scaled { mantissa: R::of(1.0), exponent: R::of(0.5 * R::TUNING.psi_floor) };
        let rho = choose(none & R::Mask::every(!species.pairs), dilute, self.rho);
        AtDensity { rho, t: warm, paired: paired_at_density(species, rho, warm) }
    }

    /// The cell, once its gas is known.
    #[inline(always)]
    fn solved(&self, species: Species, solution: Solution<R>, statuses: &mut Statuses<R>) -> Cell<R> {
        let (Self { rho, t, flipped }, Solution { at, gas, moved }, zero) = (*self, solution, R::of(0.0));
        let (bose, pairs) = (R::Mask::every(species.statistics == Statistics::Bose), R::Mask::every(species.pairs));
        let none = rho.mantissa.at_most(zero);
        let empty = (t.below(R::of(R::TUNING.t_floor)) & (bose | none)) | (none & !pairs);
        let condensed = bose & zero.at_most(at.psi) & gas.net.below(moved.target);
        let linear = at.is_linear(species);
        statuses.flag(moved.failed & !(empty | none), Status::NoSolution);

        let at = Potential { psi: R::select(none, R::of(-species.mass) / at.t, at.psi), ..*at };
        // Somewhat further out, ∂rho/∂t still goes nearly as rho, so the same factor moves it.
        let nearly_linear = !bose & at.paired & at.nu.below(R::of(2.0));
        let odd = odd_factor(rho, solution, linear | nearly_linear | none);
        let small_mu = Scaled { mantissa: at.nu * odd.mantissa * at.t, exponent: odd.exponent }.over(zero);
        let kinetic = R::select(empty & !(none & pairs), zero, at.psi * at.t);
        let mu = R::select(linear | (none & pairs), small_mu.abs(), kinetic + species.mass);

        let mut excess = Scaled { mantissa: zero, exponent: rho.exponent };
        if species.statistics == Statistics::Bose {
            let thermal =
                R::select(empty, zero, Scaled { mantissa: gas.net, exponent: gas.exponent }.over(rho.exponent));
            excess.mantissa = R::select(condensed | empty, rho.mantissa - thermal, zero);
        }
        Cell { at, t, flipped, empty, mu, kinetic, odd, density: Some([rho, excess]) }
    }
}

/// In the `linear` lanes, the cell's mu over that at which the gas was evaluated: the ratio of the net densities, and
/// its bend over the move. Elsewhere 1.
#[inline(always)]
fn odd_factor<R: Real>(rho: Scaled<R>, solution: Solution<R>, linear: R::Mask) -> Scaled<R> {
    if !linear.any() {
        return one();
    }
    let Solution { at, gas, moved } = solution;
    let (unity, least) = (R::of(1.0), R::of(R::TUNING.smallest_normal));
    let net = R::select(gas.net.abs().below(least), least, gas.net);
    let is_bent = R::of(0.0).below(moved.psi_step.abs()) & moved.psi_step.abs().below(at.nu);
    let bend = R::select(is_bent, moved.psi_step / at.nu - moved.psi_step / (net * gas.stiffness), R::of(0.0));
    choose(
        linear,
        Scaled { mantissa: rho.mantissa / net * (unity + bend), exponent: rho.exponent - gas.exponent },
        one(),
    )
}

/// Stores the fields that were asked for.
#[inline(always)]
fn report<R: Real>(method: &impl Method<R>, cell: &Cell<R>, gas: &Gas<R>, given: R, mut results: Results<R>) {
    let Cell { ref at, t, flipped, empty, .. } = *cell;
    let (job, zero, unity) = (results.job, R::of(0.0), R::of(1.0));
    let (mass, sign) = (job.species.mass, R::select(flipped, -unity, unity));
    let exponent = R::select(empty, R::of(R::TUNING.psi_floor * 4.0), gas.exponent);
    let thermal = |mantissa: R| Scaled { mantissa, exponent };
    let nothing = Scaled { mantissa: zero, exponent };
    let odd_exponent = exponent + cell.odd.exponent;
    let [net, condensate] =
        cell.density.unwrap_or([Scaled { mantissa: gas.net * cell.odd.mantissa, exponent: odd_exponent }, nothing]);
    // With no particles and no antiparticles to fix it, mu has fallen without bound, unless t is 0.
    let vacuum = R::Mask::every(!job.species.pairs && cell.density.is_some()) & net.mantissa.at_most(zero);
    let kinetic = R::select(flipped, -cell.kinetic - 2.0 * mass, cell.kinetic);
    let unbounded = vacuum | (t.at_most(zero) & zero.below(kinetic.abs()));
    let psi = match job.given() {
        Field::Psi => given,
        Field::Rho => R::select(flipped | t.below(at.t), R::select(zero.below(t), kinetic / t, zero), at.psi),
        _ => R::select(zero.below(t), kinetic / t, zero),
    };
    let (dense, dilute) = (unbounded & zero.below(kinetic), unbounded & !zero.below(kinetic));

    // What is linear in t in the cold limit is scaled down from the t of `at`.
    let ((divisor, shift), own) = (at.t.split(), Scaled::of(t));
    let chill = Scaled { mantissa: own.mantissa / divisor, exponent: own.exponent - shift };

    put!(results, Psi, psi, infinite if unbounded, R::select(dense, unity, -unity));
    put!(results, T, t);
    put!(results, Mu, cell.mu * sign, infinite if vacuum & zero.below(t), -unity);
    if job.has_any([Field::F, Field::H]) {
        let variable = method.variable(R::select(flipped, at.mirrored(job.species).psi, at.psi)).over(zero);
        let coldness = R::select(zero.below(kinetic), chill.over(zero) * chill.over(zero), unity);
        put!(results, F, R::select(dilute, zero, variable / coldness), infinite if dense, unity);
        put!(results, H, variable, infinite if dilute, unity);
    }
    put!(results, P, scaled thermal(gas.p));
    put!(results, U, scaled thermal(gas.u));
    put!(results, Rho, scaled net.times(sign));
    put!(results, S, scaled Scaled { mantissa: gas.s * chill.mantissa, exponent: exponent + chill.exponent });
    put!(results, E, scaled thermal(gas.u).plus(net.times(R::of(mass))));
    if job.has_any([Field::RhoPlus, Field::RhoMinus]) {
        let minor = if job.species.pairs { choose(empty, nothing, minor_density(method, at)) } else { nothing };
        let major = if cell.density.is_some() { net.plus(minor) } else { thermal(gas.major) };
        put!(results, RhoPlus, scaled choose(flipped, minor, major));
        put!(results, RhoMinus, scaled choose(flipped, major, minor));
    }
    put!(results, Condensate, scaled condensate.times(sign));
    if let Some(slot) = job.slot(Field::DrhoDmu) {
        let value =
            results.unscaled(slot, Scaled { mantissa: (gas.stiffness * divisor).recip(), exponent: exponent - shift });
        results.store_or_infinity(slot, value, gas.stiffness.abs().at_most(zero) & !vacuum, unity);
    }
    let drho_dt = gas.drho_dt * cell.odd.mantissa * chill.mantissa * sign;
    put!(results, DrhoDt, scaled Scaled { mantissa: drho_dt / divisor, exponent: odd_exponent + chill.exponent - shift });
    put!(results, DsDt, scaled Scaled { mantissa: gas.ds_dt / divisor, exponent: exponent - shift });
    put!(results, Cv, scaled Scaled { mantissa: gas.cv * chill.mantissa, exponent: exponent + chill.exponent });
    results.finish();
}

#[inline(always)]
pub fn evaluate<R: Real>(method: &impl Method<R>, inputs: BlockInputs<R>, results: &mut BlockResults<R>) {
    outlined!(R, {
        let (mut cells, mut solutions) = (Block::new(), Solutions::empty());
        if results.job.given() == Field::Rho {
            outlined!(R, solve_from_rho(method, inputs, results, &mut cells, &mut solutions));
        } else {
            outlined!(R, solve_from_potential(method, inputs, results, &mut cells, &mut solutions));
        }
        for (index, (cell, gas)) in zip(&cells, &solutions.gases).enumerate() {
            report(method, cell, gas, inputs.species(index).given, results.bundle(index));
        }
    });
}

#[inline(always)]
fn solve_from_potential<R: Real>(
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
fn solve_from_rho<R: Real>(
    method: &impl Method<R>,
    inputs: BlockInputs<R>,
    results: &mut BlockResults<R>,
    cells: &mut Block<Cell<R>>,
    solutions: &mut Solutions<R>,
) {
    let (job, mut givens, mut points) = (results.job, Block::new(), Block::new());
    for (index, statuses) in results.statuses.iter_mut().enumerate() {
        let given = GivenDensity::checked(job, &inputs.species(index), statuses);
        points.push(given.point(job.species));
        givens.push(given);
    }
    solutions.solve(method, &points, job.wants);
    for (index, (given, statuses)) in zip(&givens, &mut *results.statuses).enumerate() {
        cells.push(given.solved(job.species, solutions.bundle(index), statuses));
    }
}
