//! The whole gas at a given net density.
//!
//! A fitted inverse gives a state whose density is within about a millionth of the given one. A *move* along the
//! isotherm, by the state's own derivatives, then removes the difference. Units are those of the particle's mass: t is
//! kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//!
//! Twin of `crates/kernels/shaders/gas/at_density.wgsl`.

use std::iter::zip;

use super::method::Method;
use super::pairs::{Wants, any_has_pairs, gases_at, gases_with};
use super::potential::{MU_OVER_T_FLOOR, Potential};
use super::state::AtDensity;
use super::totals::Gas;
use crate::Statistics;
use crate::cells::Species;
use crate::physics::numerics::block::Block;
use crate::physics::numerics::real::{Mask, Real, outlined};
use crate::physics::numerics::scaled::{Scaled, choose, one};

/// What the move of one bundle did.
#[derive(Clone, Copy)]
pub struct Move<R: Real> {
    /// The given density over the gas's power of two.
    pub given_rho: R,
    pub psi_step: R,
    /// The lanes in which the state was too far off.
    pub failed: R::Mask,
}

/// The gas at a given density. The move leaves `net`, `mu_over_t` and what is odd in mu as they were evaluated.
#[derive(Clone, Copy)]
pub struct Solution<'a, R: Real> {
    pub at: &'a Potential<R>,
    pub gas: &'a Gas<R>,
    pub moved: &'a Move<R>,
}

/// The gas in each bundle of a block.
pub struct Solutions<R: Real> {
    pub potentials: Block<Potential<R>>,
    pub gases: Block<Gas<R>>,
    pub moves: Block<Move<R>>,
}

impl<R: Real> Solutions<R> {
    #[inline(always)]
    pub fn empty() -> Self {
        Self { potentials: Block::new(), gases: Block::new(), moves: Block::new() }
    }

    #[inline(always)]
    pub fn bundle(&self, index: usize) -> Solution<'_, R> {
        Solution { at: &self.potentials[index], gas: &self.gases[index], moved: &self.moves[index] }
    }

    /// Finds the gas at each point. This must be empty.
    #[inline(always)]
    pub fn solve_at_density(&mut self, method: &impl Method<R>, points: &[AtDensity<R>], wants: Wants) {
        outlined!(
            R,
            for_each_solution(
                method,
                method.species(),
                points,
                wants,
                #[inline(always)]
                |Solution { at, gas, moved }| {
                    self.potentials.push(*at);
                    self.gases.push(*gas);
                    self.moves.push(*moved);
                }
            )
        );
    }
}

/// Finds the gas at each point, and hands it to `take`. What that does not read is not computed.
///
/// `species` is that of the method. A caller that knows its statistics spares the code for the other.
#[inline(always)]
pub fn for_each_solution<R: Real>(
    method: &impl Method<R>,
    species: Species,
    points: &[AtDensity<R>],
    wants: Wants,
    mut take: impl FnMut(Solution<R>),
) {
    let mut may_have_pairs = R::Mask::every(false);
    for point in points {
        may_have_pairs = may_have_pairs | point.has_pairs;
    }
    let is_rough = method.corrections() > 0;
    let needs_more = is_rough || (wants.dpsi_drho && method.integrates_near_condensation());
    let may_need_more = needs_more || may_have_pairs.any();
    let wants = Wants { second: wants.second || species.statistics == Statistics::Fermi || may_need_more, ..wants };
    let mut majorities = Block::new();
    outlined!(R, method.states_near(points, wants.second, &mut majorities));

    // The density tells where there may be antiparticles, and psi then tells where there are.
    let mut potentials = Block::new();
    if may_need_more {
        for (&AtDensity { t, has_pairs, .. }, majority) in zip(points, &majorities) {
            potentials.push(match species.statistics {
                Statistics::Fermi => Potential::near_psi(species, majority.psi, t, has_pairs),
                Statistics::Bose => Potential::of_psi(species, majority.psi, t, has_pairs),
            });
        }
    }
    if !needs_more && !any_has_pairs(&potentials) {
        for (point, majority) in zip(points, &majorities) {
            let has_pairs = R::Mask::every(false);
            let mut at = Potential { psi: majority.psi, mu_over_t: R::of(MU_OVER_T_FLOOR), t: point.t, has_pairs };
            let mut gas = Gas::of_one_species(majority);
            let moved = correct_density(species, point, &mut at, &mut gas);
            take(Solution { at: &at, gas: &gas, moved: &moved });
        }
        return;
    }

    let mut gases = Block::new();
    gases_with(method, &potentials, &majorities, wants, &mut gases);
    if is_rough {
        correct(method, points, wants, &mut potentials, &mut gases);
    }
    for (point, (&(mut at), &(mut gas))) in zip(points, zip(&potentials, &gases)) {
        let moved = correct_density(species, point, &mut at, &mut gas);
        take(Solution { at: &at, gas: &gas, moved: &moved });
    }
}

/// Steps of Newton's method in psi, which only a very rough coefficient set needs.
#[inline(always)]
fn correct<R: Real>(
    method: &impl Method<R>,
    points: &[AtDensity<R>],
    wants: Wants,
    potentials: &mut Block<Potential<R>>,
    gases: &mut Block<Gas<R>>,
) {
    outlined!(
        R,
        for _ in 0..method.corrections() {
            for (point, (at, gas)) in zip(points, zip(&mut *potentials, &*gases)) {
                let psi = (point.rho.over(gas.exponent) - gas.net).fma(gas.dpsi_drho, at.psi);
                *at = Potential::near_psi(method.species(), psi, point.t, point.has_pairs);
            }
            gases.clear();
            gases_at(method, potentials, wants, gases);
        }
    );
}

#[inline(always)]
fn correct_density<R: Real>(
    species: Species,
    point: &AtDensity<R>,
    at: &mut Potential<R>,
    gas: &mut Gas<R>,
) -> Move<R> {
    match species.statistics {
        Statistics::Fermi => move_to(point.rho.over_near(gas.exponent), at, gas),
        Statistics::Bose => check_bosons(species, point.rho.over(gas.exponent), at, gas),
    }
}

/// Checks that bosons have the given density, or have condensed. They are solved to rounding, and need no move.
#[inline(always)]
fn check_bosons<R: Real>(species: Species, given_rho: R, at: &Potential<R>, gas: &Gas<R>) -> Move<R> {
    let allowed = R::select(at.is_linear(species), gas.majority, given_rho) * R::TUNING.density_tolerance;
    let condensed = R::of(0.0).at_most(at.psi) & gas.net.below(given_rho);
    Move { given_rho, psi_step: R::of(0.0), failed: !((gas.net - given_rho).abs().at_most(allowed) | condensed) }
}

/// Moves psi and the first derivatives of the pressure to the net density `given_rho`, at fixed t.
#[inline(always)]
fn move_to<R: Real>(given_rho: R, at: &mut Potential<R>, gas: &mut Gas<R>) -> Move<R> {
    let rho_change = given_rho - gas.net;
    // `ds_drho` is −∂mu/∂t at fixed density, which is ∂s/∂rho.
    let psi_step = rho_change * gas.dpsi_drho;
    let ds_drho = gas.drho_dt * gas.dpsi_drho;
    let over_majority = gas.majority.recip();
    let pressure_change = gas.net * psi_step * at.t;
    let relative_change = rho_change * over_majority;
    // The next order is that of a polytrope, p ∝ rho^gamma, which is exact when dilute and in both cold limits. It counts
    // where the thermal part of p and u is a billionth of the whole.
    let net_share = gas.net * over_majority;
    let density_step = relative_change * net_share;
    let pressure_step = pressure_change / gas.p;
    gas.p = (pressure_change * 0.5).fma(pressure_step - density_step, gas.p + pressure_change);
    gas.u = (rho_change * (psi_step - relative_change).fma(R::of(0.5), at.psi + ds_drho)).fma(at.t, gas.u);
    gas.s = rho_change.fma(ds_drho, gas.s);
    at.psi = at.psi + psi_step;

    // In the same limits, second derivatives go as rho^(2 − gamma). Among many antiparticles they barely change with it.
    let second_growth = (density_step + density_step - pressure_step) * (net_share * net_share);
    gas.dpsi_drho = gas.dpsi_drho - gas.dpsi_drho * second_growth;
    gas.ds_dt = gas.ds_dt.fma(second_growth, gas.ds_dt);
    gas.cv = gas.cv.fma(second_growth, gas.cv);
    gas.dp_dt = gas.dp_dt.fma(second_growth, gas.dp_dt);
    // A cold gas of pairs alone has such a low psi that its rounding exceeds the tolerance. It is empty all the same.
    let failed = !(relative_change.abs().at_most(R::of(R::TUNING.move_tolerance)) | given_rho.at_most(R::of(0.0)));
    Move { given_rho, psi_step, failed }
}

/// The factor that takes a quantity that is odd in mu from the evaluated gas to the net density `rho`. Near mu = 0 it
/// is the ratio of the net densities, with a correction for their curvature over the move.
#[inline(always)]
pub fn odd_factor<R: Real>(rho: Scaled<R>, solution: Solution<R>, linear: R::Mask) -> Scaled<R> {
    if !linear.any() {
        return one();
    }
    let Solution { at, gas, moved } = solution;
    let unity = R::of(1.0);
    let least = R::of(R::TUNING.smallest_normal);
    let net = R::select(gas.net.abs().below(least), least, gas.net);
    let has_curvature = R::of(0.0).below(moved.psi_step.abs()) & moved.psi_step.abs().below(at.mu_over_t);
    let curvature =
        R::select(has_curvature, moved.psi_step / at.mu_over_t - moved.psi_step / (net * gas.dpsi_drho), R::of(0.0));
    choose(
        linear,
        Scaled { mantissa: rho.mantissa / net * (unity + curvature), exponent: rho.exponent - gas.exponent },
        one(),
    )
}
