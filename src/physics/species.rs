//! `eval` and `gas`: one species from psi, mu or rho, with its cold and empty limits. Twin of `shaders/species.wgsl`.

use super::gas::method::Method;
use super::gas::potential::{NU_FLOOR, Potential, paired_at_density};
use super::gas::totals::Gas;
use super::job::{Job, SpeciesInputs};
use super::numerics::elementary::rough_exp2;
use super::numerics::real::{Mask, Real, outlined};
use super::numerics::scaled::{Scaled, choose, one};
use super::results::{Results, put};
use crate::common::constants::domain;
use crate::{Field, Statistics, Status};

/// A cell, located: where the gas is evaluated, and how the results there map to the cell's own.
struct Cell<R: Real> {
    at: Potential<R>,
    gas: Gas<R>,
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
fn checked_t<R: Real>(given: R, t: R, forbidden: R::Mask, results: &mut Results<R>) -> R {
    results
        .statuses
        .flag(!(given.is_finite() & t.is_finite() & R::of(0.0).at_most(t)) | forbidden, Status::InvalidInput);
    // A GPU would take these for zero.
    results.statuses.flag(is_subnormal(given) | is_subnormal(t), Status::OutOfDomain);
    t.abs()
}

#[inline(always)]
pub fn checked_psi<R: Real>(inputs: &SpeciesInputs<R>, results: &mut Results<R>) -> (R, R) {
    let (SpeciesInputs { given: psi, t, .. }, species, zero) = (*inputs, results.job.species, R::of(0.0));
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
        results.statuses.flag(!(psi.is_finite() & t.is_finite() & zero.below(t)) | forbidden, Status::InvalidInput);
        results.statuses.flag(!inside, Status::OutOfDomain);
    }
    (results.statuses.good_or(psi, -1.0), results.statuses.good_or(t, 1.0))
}

#[inline(always)]
fn from_psi<R: Real>(method: &impl Method<R>, inputs: &SpeciesInputs<R>, results: &mut Results<R>) -> Cell<R> {
    let (species, zero) = (results.job.species, R::of(0.0));
    let (psi, t) = checked_psi(inputs, results);
    let mu = psi.fma(t, R::of(1.0));
    let flipped = R::Mask::every(species.pairs) & mu.below(zero);
    let mut major = R::select(flipped, -psi - R::of(2.0) / t, psi);
    if species.statistics == Statistics::Bose {
        major = major.min(zero);
    }
    let at = Potential::new(species, major, mu.abs() / t, t);
    let odd = Scaled { mantissa: R::select(at.paired & mu.abs().at_most(zero), zero, R::of(1.0)), exponent: zero };
    let (gas, empty) = (Gas::at(method, &at, results.job.wants), R::Mask::every(false));
    Cell { at, gas, t, flipped, empty, mu: R::select(flipped, -mu, mu), kinetic: major * t, odd, density: None }
}

#[inline(always)]
fn from_mu<R: Real>(method: &impl Method<R>, inputs: &SpeciesInputs<R>, results: &mut Results<R>) -> Cell<R> {
    let (SpeciesInputs { given: mu, t, supplement }, species, zero) = (*inputs, results.job.species, R::of(0.0));
    let flipped = R::Mask::every(species.pairs) & mu.below(zero);
    let mu = R::select(flipped, -mu, mu);
    let kinetic = if results.job.has_exponents { supplement } else { mu - species.mass };
    let t = checked_t(mu, t, R::Mask::every(species.statistics == Statistics::Bose) & zero.below(kinetic), results);
    results.statuses.flag(R::of(domain::T_MAX).below(t) | R::of(domain::MU_MAX).below(mu.abs()), Status::OutOfDomain);
    let (mu, kinetic, t) =
        (results.statuses.good_or(mu, 1.0), results.statuses.good_or(kinetic, 0.0), results.statuses.good_or(t, 1.0));

    let floor = R::of(R::TUNING.t_floor);
    let warm = t.max(kinetic * (1.0 / R::TUNING.psi_cold)).max(floor);
    let psi = kinetic.max(warm * R::TUNING.psi_floor) / warm;
    let at = Potential::new(species, psi, mu.max(zero).min(warm * 1e10) / warm, warm);
    let size = Scaled::of(mu.abs());
    let linear = at.paired & mu.below(warm * (2.0 * NU_FLOOR));
    let (divisor, shift) = (at.nu * warm).max(R::of(R::TUNING.smallest_normal)).split();
    let odd = choose(linear, Scaled { mantissa: size.mantissa / divisor, exponent: size.exponent - shift }, one());
    let (gas, empty) = (Gas::at(method, &at, results.job.wants), t.below(floor) & kinetic.at_most(zero));
    Cell { at, gas, t, flipped, empty, mu, kinetic, odd, density: None }
}

#[inline(always)]
fn given_density<R: Real>(job: &Job, inputs: &SpeciesInputs<R>) -> Scaled<R> {
    let rho = Scaled::of(inputs.given.abs());
    let exponent = if job.has_exponents { rho.exponent + inputs.supplement } else { rho.exponent };
    Scaled { exponent: R::select(rho.mantissa.at_most(R::of(0.0)), R::of(R::TUNING.psi_floor * 2.0), exponent), ..rho }
}

#[inline(always)]
pub fn may_have_pairs<R: Real>(job: &Job, inputs: &SpeciesInputs<R>) -> R::Mask {
    paired_at_density(job.species, given_density(job, inputs), inputs.t.abs())
}

#[inline(always)]
fn from_rho<R: Real>(method: &impl Method<R>, inputs: &SpeciesInputs<R>, results: &mut Results<R>) -> Cell<R> {
    let (SpeciesInputs { given, t, .. }, species, zero) = (*inputs, results.job.species, R::of(0.0));
    let (bose, pairs) = (R::Mask::every(species.statistics == Statistics::Bose), R::Mask::every(species.pairs));
    let flipped = given.below(zero);
    let t = checked_t(given, t, flipped & !pairs, results);
    let rho = given_density(results.job, inputs);
    let none = rho.mantissa.at_most(zero);
    let outside = R::of(domain::T_MAX).below(t) | R::of(domain::RHO_MAX_LOG2).below(rho.exponent);
    results.statuses.flag(outside, Status::OutOfDomain);
    let (rho, t) = (choose(results.statuses.bad, one(), rho), results.statuses.good_or(t, 1.0));

    let floor = R::of(R::TUNING.t_floor);
    let momentum = rough_exp2((rho.exponent * (1.0 / 3.0)).max(R::of(-R::TUNING.exponent_range)));
    let fermi_energy = R::select(bose | none, zero, momentum * (momentum / (momentum + species.mass)));
    let warm = t.max(fermi_energy * (1.0 / R::TUNING.psi_cold)).max(floor);
    let sought = choose(none, one(), rho);
    let paired = paired_at_density(species, sought, warm) & !none;
    let psi = R::select(none, R::of(-species.mass) / warm, method.psi_of_density(sought, warm, paired));
    let at = Potential::of_psi(species, psi, warm, paired | none);
    let gas = Gas::at(method, &at, results.job.wants);

    let target = rho.over(gas.exponent);
    let empty = (t.below(floor) & (bose | none)) | (none & !pairs);
    let condensed = bose & zero.at_most(psi) & gas.net.below(target);
    // Near mu = 0 the solver has mu/t to within rounding only; the net density is linear there, which gives the rest.
    let linear = at.paired & at.nu.below(R::of(0.5)) & !(bose & R::of(0.5 * species.mass).at_most(at.nu * warm));
    let allowed = R::select(linear, gas.major, target) * R::TUNING.density_tolerance;
    results.statuses.flag(!((gas.net - target).abs().at_most(allowed) | condensed | empty | none), Status::NoSolution);
    let divisor = gas.net.max(R::of(R::TUNING.smallest_normal));
    let odd = choose(
        linear | none,
        Scaled { mantissa: rho.mantissa / divisor, exponent: rho.exponent - gas.exponent },
        one(),
    );
    let small_mu = Scaled { mantissa: at.nu * odd.mantissa * warm, exponent: odd.exponent }.over(zero);
    let kinetic = R::select(empty & !(none & pairs), zero, psi * warm);
    let mu = R::select(linear | (none & pairs), small_mu, kinetic + species.mass);

    let mut excess = Scaled { mantissa: zero, exponent: rho.exponent };
    if species.statistics == Statistics::Bose {
        let thermal = R::select(empty, zero, Scaled { mantissa: gas.net, exponent: gas.exponent }.over(rho.exponent));
        excess.mantissa = R::select(condensed | empty, rho.mantissa - thermal, zero);
    }
    Cell { at, gas, t, flipped, empty, mu, kinetic, odd, density: Some([rho, excess]) }
}

/// Stores the fields that were asked for.
#[inline(always)]
fn report<R: Real>(cell: &Cell<R>, given: R, results: &mut Results<R>) {
    let Cell { ref at, ref gas, t, flipped, empty, .. } = *cell;
    let (job, zero, unity) = (results.job, R::of(0.0), R::of(1.0));
    let (mass, sign) = (job.species.mass, R::select(flipped, -unity, unity));
    let exponent = R::select(empty, R::of(R::TUNING.psi_floor * 4.0), gas.exponent);
    let thermal = |mantissa: R| Scaled { mantissa, exponent };
    let nothing = Scaled { mantissa: zero, exponent };
    let odd_exponent = exponent + cell.odd.exponent;
    let [net, condensate] =
        cell.density.unwrap_or([Scaled { mantissa: gas.net * cell.odd.mantissa, exponent: odd_exponent }, nothing]);
    let minor = choose(empty, nothing, gas.minor);
    // With no particles and no antiparticles to fix it, mu has fallen without bound, unless t is 0.
    let vacuum = R::Mask::every(!job.species.pairs && cell.density.is_some()) & net.mantissa.at_most(zero);
    let kinetic = R::select(flipped, -cell.kinetic - 2.0 * mass, cell.kinetic);
    let unbounded = vacuum | (t.at_most(zero) & zero.below(kinetic.abs()));
    let psi = match job.given() {
        Field::Psi => given,
        Field::Rho => R::select(flipped | t.below(at.t), R::select(zero.below(t), kinetic / t, zero), at.psi),
        _ => R::select(zero.below(t), kinetic / t, zero),
    };
    let variable = choose(flipped, gas.variables[1], gas.variables[0]);
    let (dense, dilute) = (unbounded & zero.below(kinetic), unbounded & !zero.below(kinetic));

    // What is linear in t in the cold limit is scaled down from the t of `at`.
    let ((divisor, shift), own) = (at.t.split(), Scaled::of(t));
    let chill = Scaled { mantissa: own.mantissa / divisor, exponent: own.exponent - shift };

    put!(results, Psi, psi, infinite if unbounded, R::select(dense, unity, -unity));
    put!(results, T, t);
    put!(results, Mu, cell.mu * sign, infinite if vacuum & zero.below(t), -unity);
    put!(results, F, R::select(dilute, zero, variable.over(zero) / R::select(zero.below(kinetic), chill.over(zero) * chill.over(zero), unity)), infinite if dense, unity);
    put!(results, H, variable.over(zero), infinite if dilute, unity);
    put!(results, P, scaled thermal(gas.p));
    put!(results, U, scaled thermal(gas.u));
    put!(results, Rho, scaled net.times(sign));
    put!(results, S, scaled Scaled { mantissa: gas.s * chill.mantissa, exponent: exponent + chill.exponent });
    put!(results, E, scaled thermal(gas.u).plus(net.times(R::of(mass))));
    put!(results, RhoPlus, scaled choose(flipped, minor, thermal(gas.major).plus(condensate)));
    put!(results, RhoMinus, scaled choose(flipped, thermal(gas.major).plus(condensate), minor));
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
}

#[inline(always)]
pub fn evaluate<R: Real>(method: &impl Method<R>, inputs: &SpeciesInputs<R>, results: &mut Results<R>) {
    match results.job.given() {
        Field::Psi => outlined!(R, report(&from_psi(method, inputs, results), inputs.given, results)),
        Field::Mu => outlined!(R, report(&from_mu(method, inputs, results), inputs.given, results)),
        _ => outlined!(R, report(&from_rho(method, inputs, results), inputs.given, results)),
    }
}
