//! Stores the fields of `eval` and `gas`. Twin of `shaders/species_fields.wgsl`.

use super::gas::method::Method;
use super::gas::pairs::minor_density;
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

/// A cell, located: where the gas is evaluated, and how the results there map to the cell's own.
pub struct Cell<R: Real> {
    pub at: Potential<R>,
    /// The cell's t, which is below that of `at` in the cold limit.
    pub t: R,
    /// Lanes in which antiparticles are the major species.
    pub flipped: R::Mask,
    /// Lanes with no thermal gas at all.
    pub empty: R::Mask,
    /// |mu|, and |mu| less the mass.
    pub mu: R,
    pub kinetic: R,
    /// Scales what is odd in mu from the mu of `at` to the cell's.
    pub odd: Scaled<R>,
    /// |rho| and the condensate in it, if the density was given.
    pub density: Option<[Scaled<R>; 2]>,
}

/// Stores the fields that were asked for. `given` is the first input, and `rest` the true rest energy.
#[inline(always)]
pub fn report<R: Real>(
    method: &impl Method<R>,
    cell: &Cell<R>,
    gas: &Gas<R>,
    [given, rest]: [R; 2],
    mut results: Results<R>,
) {
    let Cell { ref at, t, flipped, empty, .. } = *cell;
    let job = results.job;
    let zero = R::of(0.0);
    let unity = R::of(1.0);
    let sign = R::select(flipped, -unity, unity);
    let exponent = R::select(empty, R::of(R::TUNING.psi_floor * 4.0), gas.exponent);
    let thermal = |mantissa: R| Scaled { mantissa, exponent };
    let nothing = Scaled { mantissa: zero, exponent };
    let odd_exponent = exponent + cell.odd.exponent;
    let [net, condensate] =
        cell.density.unwrap_or([Scaled { mantissa: gas.net * cell.odd.mantissa, exponent: odd_exponent }, nothing]);
    // With no particles and no antiparticles to fix it, mu has fallen without bound, unless t is 0.
    let vacuum = R::Mask::every(!job.species.pairs && cell.density.is_some()) & net.mantissa.at_most(zero);
    let kinetic = R::select(flipped, -cell.kinetic - rest * 2.0, cell.kinetic);
    let unbounded = vacuum | (t.at_most(zero) & zero.below(kinetic.abs()));
    let is_cold = t.below(at.t);
    let psi = match job.given() {
        Field::Psi => given,
        Field::Rho if !(flipped | is_cold).any() => at.psi,
        Field::Rho => R::select(flipped | is_cold, R::select(zero.below(t), kinetic / t, zero), at.psi),
        _ => R::select(zero.below(t), kinetic / t, zero),
    };
    let dense = unbounded & zero.below(kinetic);
    let dilute = unbounded & !zero.below(kinetic);

    // What is linear in t in the cold limit is scaled down from the t of `at`.
    let (divisor, shift) = at.t.split();
    let mut chill = one();
    if is_cold.any() {
        let own = Scaled::of(t);
        chill = Scaled { mantissa: own.mantissa / divisor, exponent: own.exponent - shift };
    }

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
    put!(results, E, scaled thermal(gas.u).plus(net.times(rest)));
    if job.has_any([Field::RhoPlus, Field::RhoMinus]) || job.slot(Field::ScalarDensity).is_some() {
        let minor = if job.species.pairs { choose(empty, nothing, minor_density(method, at)) } else { nothing };
        let major = if cell.density.is_some() { net.plus(minor) } else { thermal(gas.major) };
        put!(results, RhoPlus, scaled choose(flipped, minor, major));
        put!(results, RhoMinus, scaled choose(flipped, major, minor));
        put!(results, ScalarDensity, scaled {
            let moving = if job.species.statistics == Statistics::Bose { thermal(gas.major) } else { major };
            scalar_density(method, at, [moving, minor], rest).plus(condensate)
        });
    }
    put!(results, Condensate, scaled condensate.times(sign));
    if !job.wants.second {
        return results.finish();
    }
    let stiffness = R::select(zero.below(condensate.mantissa), zero, gas.stiffness);
    if let Some(slot) = job.slot(Field::DrhoDmu) {
        let value =
            results.unscaled(slot, Scaled { mantissa: (stiffness * divisor).recip(), exponent: exponent - shift });
        results.store_or_infinity(slot, value, stiffness.abs().at_most(zero) & !vacuum, unity);
    }
    let drho_dt = gas.drho_dt * cell.odd.mantissa * chill.mantissa * sign;
    put!(results, DrhoDt, scaled Scaled { mantissa: drho_dt / divisor, exponent: odd_exponent + chill.exponent - shift });
    put!(results, DsDt, scaled Scaled { mantissa: gas.ds_dt / divisor, exponent: exponent - shift });
    put!(results, Cv, scaled Scaled { mantissa: gas.cv * chill.mantissa, exponent: exponent + chill.exponent });
    put!(results, DpDt, scaled Scaled { mantissa: gas.dp_dt * chill.mantissa, exponent: exponent + chill.exponent });
    if job.has_any([Field::DpDrho, Field::DsDrho]) {
        let [by_pressure, by_entropy] = by_density(cell, &Gas { stiffness, ..*gas }, chill, vacuum);
        put!(results, DpDrho, scaled by_pressure.times(sign));
        if let Some(slot) = job.slot(Field::DsDrho) {
            let is_neutral = R::Mask::every(job.species.pairs) & cell.mu.at_most(zero);
            let value = results.unscaled(slot, by_entropy.times(sign));
            results.store_or_infinity(slot, value, unbounded & cell.kinetic.at_most(zero) & !is_neutral, sign);
        }
    }
    results.finish();
}

/// Of the major and the minor species, less a condensate. A light particle's is linear in its mass.
#[inline(always)]
fn scalar_density<R: Real>(
    method: &impl Method<R>,
    at: &Potential<R>,
    [major, minor]: [Scaled<R>; 2],
    rest: R,
) -> Scaled<R> {
    let mut sum = major.times(method.scalar_share(AtPsi { psi: at.psi, t: at.t }));
    if method.species().pairs {
        sum = sum.plus(minor.times(method.scalar_share(at.mirrored(method.species()))));
    }
    sum.product(Scaled::of_density(rest))
}

/// ∂p/∂|rho| and ∂s/∂|rho| at fixed t. They stay finite where the densities are too small to evaluate, so a classical
/// gas has them in closed form.
#[inline(always)]
fn by_density<R: Real>(cell: &Cell<R>, gas: &Gas<R>, chill: Scaled<R>, vacuum: R::Mask) -> [Scaled<R>; 2] {
    let at = &cell.at;
    let t = cell.t;
    let zero = R::of(0.0);
    let unity = R::of(1.0);
    let odd = choose(vacuum, one(), cell.odd);
    let warm = Scaled::of(at.t);
    let drift = gas.drho_dt * gas.stiffness;
    let net = match cell.density {
        Some([rho, _]) => rho,
        None => odd.product(Scaled { mantissa: gas.net, exponent: gas.exponent }),
    };
    let by_pressure = net.product(warm).product(Scaled { mantissa: gas.stiffness, exponent: -gas.exponent });
    let by_entropy = odd.product(chill).times(drift);

    let is_classical = cell.empty | (R::Mask::every(cell.density.is_none()) & at.psi.below(R::of(CLASSICAL_PSI)));
    // The net density over the total is tanh nu.
    let nu = R::select(at.paired, at.nu.abs(), zero);
    let lack = Exponential::of(nu * -2.0).complement();
    let share = R::select(at.paired, lack / (R::of(2.0) - lack), unity);
    // The mean kinetic energy over t. Classical pairs have t below 1/80.
    let heat = R::select(at.paired, horner(t, &[1.5, 1.875, -1.875]), drift + at.psi);
    let entropy = share * (heat - R::select(zero.below(t), cell.kinetic / t, zero)) - nu * (unity - share);
    [
        choose(is_classical, odd.product(Scaled::of(t)).times(share), by_pressure),
        choose(is_classical, odd.times(entropy), by_entropy),
    ]
}
