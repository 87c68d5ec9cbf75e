//! Works out the fields of `eval` and `gas` from a gas, and stores them.
//!
//! Units are those of the particle's mass: t is kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//!
//! Twin of `crates/kernels/shaders/species_fields.wgsl`.

use super::gas::method::Method;
use super::gas::pairs::minority_density;
use super::gas::potential::Potential;
use super::gas::state::AtPsi;
use super::gas::totals::Gas;
use super::numerics::elementary::Exponential;
use super::numerics::horner::horner;
use super::numerics::real::{Mask, Real};
use super::numerics::scaled::{Scaled, choose, one};
use super::results::{Results, put};
use crate::{Field, Statistics};

/// Below this psi a gas is classical to every digit.
pub const CLASSICAL_PSI: f64 = -100.0;

/// A checked cell: where its gas is evaluated, and how the results there map to the cell's own.
pub struct Cell<R: Real> {
    pub at: Potential<R>,
    /// The cell's t, which is below that of `at` in the cold limit.
    pub t: R,
    /// Lanes in which antiparticles are the majority species.
    pub is_conjugate: R::Mask,
    /// Lanes with no thermal gas at all.
    pub empty: R::Mask,
    /// |mu|, and |mu| less the mass.
    pub mu: R,
    pub kinetic_mu: R,
    /// Scales what is odd in mu from the mu of `at` to the cell's.
    pub odd_scale: Scaled<R>,
    /// |rho| and the condensate in it, if the density was given.
    pub density: Option<[Scaled<R>; 2]>,
}

/// Stores the fields that were asked for. `given` is the first input, and `rest_energy` the true rest energy.
#[inline(always)]
pub fn report<R: Real>(
    method: &impl Method<R>,
    cell: &Cell<R>,
    gas: &Gas<R>,
    given: R,
    rest_energy: R,
    mut results: Results<R>,
) {
    let Cell { ref at, t, is_conjugate, empty, .. } = *cell;
    let job = results.job;
    let zero = R::of(0.0);
    let unity = R::of(1.0);
    let charge_sign = R::select(is_conjugate, -unity, unity);
    let exponent = R::select(empty, R::of(R::TUNING.psi_floor * 4.0), gas.exponent);
    let thermal = |mantissa: R| Scaled { mantissa, exponent };
    let nothing = Scaled { mantissa: zero, exponent };
    let odd_exponent = exponent + cell.odd_scale.exponent;
    let [net, condensate] = cell
        .density
        .unwrap_or([Scaled { mantissa: gas.net * cell.odd_scale.mantissa, exponent: odd_exponent }, nothing]);
    // With no particles and no antiparticles to fix it, mu has fallen without bound, unless t is 0.
    let vacuum = R::Mask::every(!job.species.pairs && cell.density.is_some()) & net.mantissa.at_most(zero);
    let kinetic_mu = R::select(is_conjugate, -cell.kinetic_mu - rest_energy * 2.0, cell.kinetic_mu);
    let unbounded = vacuum | (t.at_most(zero) & zero.below(kinetic_mu.abs()));
    let is_cold = t.below(at.t);
    let psi = match job.given() {
        Field::Psi => given,
        Field::Rho if !(is_conjugate | is_cold).any() => at.psi,
        Field::Rho => R::select(is_conjugate | is_cold, R::select(zero.below(t), kinetic_mu / t, zero), at.psi),
        _ => R::select(zero.below(t), kinetic_mu / t, zero),
    };
    let dense = unbounded & zero.below(kinetic_mu);
    let dilute = unbounded & !zero.below(kinetic_mu);

    // What is linear in t in the cold limit is scaled down from the t of `at`.
    let (divisor, shift) = at.t.split();
    let mut cold_factor = one();
    if is_cold.any() {
        let own = Scaled::of(t);
        cold_factor = Scaled { mantissa: own.mantissa / divisor, exponent: own.exponent - shift };
    }

    put!(results, Psi, psi, infinite if unbounded, R::select(dense, unity, -unity));
    put!(results, T, t);
    put!(results, Mu, cell.mu * charge_sign, infinite if vacuum & zero.below(t), -unity);
    if job.has_any([Field::F, Field::H]) {
        let variable = method.variable_at(R::select(is_conjugate, at.mirrored(job.species).psi, at.psi)).over(zero);
        let coldness = R::select(zero.below(kinetic_mu), cold_factor.over(zero) * cold_factor.over(zero), unity);
        put!(results, F, R::select(dilute, zero, variable / coldness), infinite if dense, unity);
        put!(results, H, variable, infinite if dilute, unity);
    }
    put!(results, P, scaled thermal(gas.p));
    put!(results, U, scaled thermal(gas.u));
    put!(results, Rho, scaled net.times(charge_sign));
    put!(results, S, scaled Scaled { mantissa: gas.s * cold_factor.mantissa, exponent: exponent + cold_factor.exponent });
    put!(results, E, scaled thermal(gas.u).plus(net.times(rest_energy)));
    if job.has_any([Field::RhoPlus, Field::RhoMinus]) || job.slot(Field::ScalarDensity).is_some() {
        let minority = if job.species.pairs { choose(empty, nothing, minority_density(method, at)) } else { nothing };
        let majority = if cell.density.is_some() { net.plus(minority) } else { thermal(gas.majority) };
        put!(results, RhoPlus, scaled choose(is_conjugate, minority, majority));
        put!(results, RhoMinus, scaled choose(is_conjugate, majority, minority));
        put!(results, ScalarDensity, scaled {
            let moving = if job.species.statistics == Statistics::Bose { thermal(gas.majority) } else { majority };
            scalar_density(method, at, moving, minority, rest_energy).plus(condensate)
        });
    }
    put!(results, Condensate, scaled condensate.times(charge_sign));
    if !job.wants.second {
        return results.finish();
    }
    let dpsi_drho = R::select(zero.below(condensate.mantissa), zero, gas.dpsi_drho);
    if let Some(slot) = job.slot(Field::DrhoDmu) {
        let value =
            results.unscaled(slot, Scaled { mantissa: (dpsi_drho * divisor).recip(), exponent: exponent - shift });
        results.store_or_infinity(slot, value, dpsi_drho.abs().at_most(zero) & !vacuum, unity);
    }
    let drho_dt = gas.drho_dt * cell.odd_scale.mantissa * cold_factor.mantissa * charge_sign;
    put!(results, DrhoDt, scaled Scaled { mantissa: drho_dt / divisor, exponent: odd_exponent + cold_factor.exponent - shift });
    put!(results, DsDt, scaled Scaled { mantissa: gas.ds_dt / divisor, exponent: exponent - shift });
    put!(results, Cv, scaled Scaled { mantissa: gas.cv * cold_factor.mantissa, exponent: exponent + cold_factor.exponent });
    put!(results, DpDt, scaled Scaled { mantissa: gas.dp_dt * cold_factor.mantissa, exponent: exponent + cold_factor.exponent });
    if job.has_any([Field::DpDrho, Field::DsDrho]) {
        let ByDensity { pressure: by_pressure, entropy: by_entropy } =
            by_density(cell, &Gas { dpsi_drho, ..*gas }, cold_factor, vacuum);
        put!(results, DpDrho, scaled by_pressure.times(charge_sign));
        if let Some(slot) = job.slot(Field::DsDrho) {
            let is_neutral = R::Mask::every(job.species.pairs) & cell.mu.at_most(zero);
            let value = results.unscaled(slot, by_entropy.times(charge_sign));
            results.store_or_infinity(
                slot,
                value,
                unbounded & cell.kinetic_mu.at_most(zero) & !is_neutral,
                charge_sign,
            );
        }
    }
    results.finish();
}

/// The scalar density of both species, without a condensate. A light particle's is linear in its mass.
#[inline(always)]
fn scalar_density<R: Real>(
    method: &impl Method<R>,
    at: &Potential<R>,
    majority: Scaled<R>,
    minority: Scaled<R>,
    rest_energy: R,
) -> Scaled<R> {
    let mut sum = majority.times(method.scalar_share(AtPsi { psi: at.psi, t: at.t }));
    if method.species().pairs {
        sum = sum.plus(minority.times(method.scalar_share(at.mirrored(method.species()))));
    }
    sum.product(Scaled::of_density(rest_energy))
}

/// ∂p/∂|rho| and ∂s/∂|rho| at fixed t.
struct ByDensity<R> {
    pressure: Scaled<R>,
    entropy: Scaled<R>,
}

/// The two stay finite where the densities are too small to evaluate, so a classical
/// gas has them in closed form.
#[inline(always)]
fn by_density<R: Real>(cell: &Cell<R>, gas: &Gas<R>, cold_factor: Scaled<R>, vacuum: R::Mask) -> ByDensity<R> {
    let at = &cell.at;
    let t = cell.t;
    let zero = R::of(0.0);
    let unity = R::of(1.0);
    let odd_scale = choose(vacuum, one(), cell.odd_scale);
    let evaluated_t = Scaled::of(at.t);
    let ds_drho = gas.drho_dt * gas.dpsi_drho;
    let net = match cell.density {
        Some([rho, _]) => rho,
        None => odd_scale.product(Scaled { mantissa: gas.net, exponent: gas.exponent }),
    };
    let by_pressure = net.product(evaluated_t).product(Scaled { mantissa: gas.dpsi_drho, exponent: -gas.exponent });
    let by_entropy = odd_scale.product(cold_factor).times(ds_drho);

    let is_classical = cell.empty | (R::Mask::every(cell.density.is_none()) & at.psi.below(R::of(CLASSICAL_PSI)));
    // The net density over the total is tanh(mu/t).
    let mu_over_t = R::select(at.has_pairs, at.mu_over_t.abs(), zero);
    let one_minus_ratio = Exponential::of(mu_over_t * -2.0).complement();
    let net_share = R::select(at.has_pairs, one_minus_ratio / (R::of(2.0) - one_minus_ratio), unity);
    // The mean kinetic energy over t. Classical pairs have t below 1/80.
    let mean_energy_over_t = R::select(at.has_pairs, horner(t, &[1.5, 1.875, -1.875]), ds_drho + at.psi);
    let entropy = net_share * (mean_energy_over_t - R::select(zero.below(t), cell.kinetic_mu / t, zero))
        - mu_over_t * (unity - net_share);
    ByDensity {
        pressure: choose(is_classical, odd_scale.product(Scaled::of(t)).times(net_share), by_pressure),
        entropy: choose(is_classical, odd_scale.times(entropy), by_entropy),
    }
}
