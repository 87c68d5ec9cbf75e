//! A gas of particles and antiparticles in equilibrium, at a given chemical potential (§5 of the paper).
//!
//! The two species have opposite mu. Everything here has mu ≥ 0: the *majority* is the more numerous species, and the
//! *minority* the other. Units are those of the particle's mass: t is kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//!
//! Twin of `crates/kernels/shaders/gas/pairs.wgsl`.

use std::iter::zip;

use super::condensation::integrate_near_condensation;
use super::method::Method;
use super::potential::Potential;
use super::state::{AtPsi, SecondDerivatives, State};
use super::totals::Gas;
use crate::Statistics;
use crate::physics::numerics::block::Block;
use crate::physics::numerics::elementary::Exponential;
use crate::physics::numerics::real::{Mask, Real, outlined};
use crate::physics::numerics::scaled::{Scaled, flushed_pow2};
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// With d = ∂ln rho/∂psi − 1, `net_density` takes the curvature of ∂ln rho/∂psi as d + k d². The polylogarithm's
    /// series gives k = 6 in a slow gas and 11 in a relativistic one. These are the values, near those, that serve all
    /// temperatures.
    FERMION_CURVATURE = 7.0;
    BOSON_CURVATURE = 13.0;
    /// The factor in its estimate of the integral's error. It only decides where the subtraction takes over.
    INTEGRAL_ERROR = 0.15;
}

/// Which of the costlier parts of a `Gas` are needed.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Wants {
    /// The second derivatives of the pressure.
    pub second: bool,
    /// `net`, and `drho_dt`, to their own relative accuracy, however close the two species' densities are.
    pub net: bool,
    pub drho_dt: bool,
    /// `dpsi_drho` and `cv`, however near bosons are to condensing.
    pub dpsi_drho: bool,
}

/// Whether antiparticles count in any lane.
#[inline(always)]
pub fn any_has_pairs<R: Real>(potentials: &[Potential<R>]) -> bool {
    let mut has_pairs = R::Mask::every(false);
    for at in potentials {
        has_pairs = has_pairs | at.has_pairs;
    }
    has_pairs.any()
}

/// The whole gas at each potential.
#[inline(always)]
pub fn gases_at<R: Real>(
    method: &impl Method<R>,
    potentials: &[Potential<R>],
    wants: Wants,
    gases: &mut Block<Gas<R>>,
) {
    outlined!(R, {
        let mut points = Block::new();
        let mut majorities = Block::new();
        for at in potentials {
            points.push(AtPsi { psi: at.psi, t: at.t });
        }
        method.states(&points, wants.second || any_has_pairs(potentials), &mut majorities);
        gases_with(method, potentials, &majorities, wants, gases);
    });
}

/// The whole gas at each potential, given the state of its majority species.
#[inline(always)]
pub fn gases_with<R: Real>(
    method: &impl Method<R>,
    potentials: &[Potential<R>],
    majorities: &[State<R>],
    wants: Wants,
    gases: &mut Block<Gas<R>>,
) {
    if any_has_pairs(potentials) {
        gases_with_pairs(method, potentials, majorities, wants, gases);
    } else {
        outlined!(
            R,
            for majority in majorities {
                gases.push(Gas::of_one_species(majority));
            }
        );
    }
    if wants.dpsi_drho && method.integrates_near_condensation() {
        outlined!(
            R,
            for (gas, (majority, at)) in zip(gases, zip(majorities, potentials)) {
                integrate_near_condensation(gas, majority, at, method.species().mass);
            }
        );
    }
}

#[inline(always)]
fn gases_with_pairs<R: Real>(
    method: &impl Method<R>,
    potentials: &[Potential<R>],
    majorities: &[State<R>],
    wants: Wants,
    gases: &mut Block<Gas<R>>,
) {
    outlined!(R, {
        let mut minorities = Block::new();
        method.minority_states_at(potentials, &mut minorities);
        let mut minorities = minorities.iter();
        for (at, majority) in zip(potentials, majorities) {
            let mut gas = Gas::of_one_species(majority);
            if at.has_pairs.any()
                && let Some(minority) = minorities.next()
            {
                gas.add_antiparticles(method, at, majority, minority, wants);
            }
            gases.push(gas);
        }
        for (gas, at) in zip(gases, potentials) {
            if at.has_pairs.any() {
                method.refine(gas, at);
            }
        }
    });
}

/// The density of the minority species, even where it does not count.
#[inline(always)]
pub fn minority_density<R: Real>(method: &impl Method<R>, at: &Potential<R>) -> Scaled<R> {
    let AtPsi { psi, t } = at.mirrored(method.species());
    let state = method.state_at(psi, t, false);
    Scaled { mantissa: state.rho, exponent: state.exponent }
}

impl<R: Real> Gas<R> {
    /// Adds the minority species to a gas of the majority alone.
    #[inline(always)]
    pub fn add_antiparticles(
        &mut self,
        method: &impl Method<R>,
        at: &Potential<R>,
        majority: &State<R>,
        minority: &State<R>,
        wants: Wants,
    ) {
        let species = method.species();
        let weight = flushed_pow2(minority.exponent - majority.exponent);
        let rho_plus = majority.rho;
        let rho_minus = weight * minority.rho;
        let of_majority = majority.second;
        let of_minority = minority.second;
        let net = if wants.net {
            net_density(species.statistics, at, rho_plus, rho_minus, &of_majority, &of_minority)
        } else {
            rho_plus - rho_minus
        };
        let mut dlnrho_dlnt_difference = of_majority.dlnrho_dlnt - of_minority.dlnrho_dlnt;
        // Near mu = 0 that difference cancels. It is linear in mu there, so it is scaled from a small mu/t, the probe.
        let is_near_neutral = at.has_pairs & at.mu_over_t.below(R::of(R::TUNING.probe));
        if wants.drho_dt && is_near_neutral.any() {
            let neutral = R::of(-species.mass) / at.t;
            let above = method.state_at(neutral + R::TUNING.probe, at.t, true);
            let below = method.state_at(neutral - R::TUNING.probe, at.t, true);
            dlnrho_dlnt_difference = R::select(
                is_near_neutral,
                (above.second.dlnrho_dlnt - below.second.dlnrho_dlnt) * at.mu_over_t * (1.0 / R::TUNING.probe),
                dlnrho_dlnt_difference,
            );
        }
        // Each species' −∂mu/∂t at fixed density; the pairs that heat makes follow from their sum.
        let majority_ds_drho = of_majority.dlnrho_dlnt * of_majority.dpsi_dlnrho;
        let minority_ds_drho = of_minority.dlnrho_dlnt * of_minority.dpsi_dlnrho;
        let ds_drho = majority_ds_drho + minority_ds_drho;
        let over_weighted_sum = rho_plus
            .fma(of_minority.dpsi_dlnrho, rho_minus * of_majority.dpsi_dlnrho)
            .max(R::of(R::TUNING.smallest_normal))
            .recip();
        let pair_creation = rho_plus * over_weighted_sum * rho_minus * ds_drho;

        let has_pairs = at.has_pairs;
        self.net = R::select(has_pairs, net, self.net);
        self.p = R::select(has_pairs, weight.fma(minority.p, self.p), self.p);
        self.u = R::select(has_pairs, rho_minus.fma(R::of(2.0 * species.mass), weight.fma(minority.u, self.u)), self.u);
        self.s = R::select(has_pairs, weight.fma(minority.s, self.s), self.s);
        self.dpsi_drho =
            R::select(has_pairs, of_majority.dpsi_dlnrho * of_minority.dpsi_dlnrho * over_weighted_sum, self.dpsi_drho);
        self.drho_dt =
            R::select(has_pairs, net.fma(of_majority.dlnrho_dlnt, rho_minus * dlnrho_dlnt_difference), self.drho_dt);
        self.ds_dt = R::select(
            has_pairs,
            rho_minus.fma(minority_ds_drho.fma(of_minority.dlnrho_dlnt, of_minority.cv), self.ds_dt),
            self.ds_dt,
        );
        self.cv = R::select(has_pairs, pair_creation.fma(ds_drho, rho_minus.fma(of_minority.cv, self.cv)), self.cv);
        self.dp_dt = R::select(
            has_pairs,
            pair_creation
                .fma(of_majority.dpsi_dlnrho + of_minority.dpsi_dlnrho, rho_minus.fma(of_minority.dp_dt, self.dp_dt)),
            self.dp_dt,
        );
    }
}

/// The difference of two densities that may agree to every digit.
///
/// Where they are close, ln(plus/minus) is the integral of ∂ln rho/∂psi over psi: the trapezoid rule, with an estimate of
/// the curvature from the polylogarithm's series. That fades into the subtraction as its own error nears rounding.
#[inline(always)]
fn net_density<R: Real>(
    statistics: Statistics,
    at: &Potential<R>,
    rho_plus: R,
    rho_minus: R,
    of_majority: &SecondDerivatives<R>,
    of_minority: &SecondDerivatives<R>,
) -> R {
    let zero = R::of(0.0);
    let one = R::of(1.0);
    let mu_over_t = at.mu_over_t.min(R::of(10.0));
    let majority_slope = of_majority.dpsi_dlnrho.max(R::of(0.1));
    let minority_slope = of_minority.dpsi_dlnrho.max(R::of(0.1));
    // The mean of ∂ln rho/∂psi at the two ends. It is 1 in a classical gas.
    let mean = (majority_slope + minority_slope) / (majority_slope * minority_slope) * 0.5;
    let second_order = if statistics == Statistics::Fermi { FERMION_CURVATURE } else { BOSON_CURVATURE };
    let curvature = (mean - 1.0) * (mean - 1.0).fma(R::of(second_order), one);
    let log_ratio = (mu_over_t * mu_over_t * (1.0 / 3.0) * curvature - mean).min(zero) * (mu_over_t + mu_over_t);
    let integrated = rho_plus * Exponential::of(log_ratio).complement();

    // The integral's error, in units of the most that is allowed.
    let size = (mean - 1.0).abs() + R::TUNING.epsilon;
    let error_terms = mu_over_t * mu_over_t * mu_over_t * size * mu_over_t.fma(mu_over_t, size);
    let error = error_terms * (INTEGRAL_ERROR / R::TUNING.quadrature_error);
    let share = R::select(mu_over_t.below(R::of(4.0)), (R::of(2.0) - error).max(zero).min(one), zero);
    R::select(share.below(one), share.fma(integrated, (one - share) * (rho_plus - rho_minus)), integrated)
}
