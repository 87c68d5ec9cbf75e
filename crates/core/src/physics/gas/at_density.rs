//! The whole gas at a given density: a state close to it, and a linear move. Twin of `shaders/gas/at_density.wgsl`.

use std::iter::zip;

use super::method::Method;
use super::pairs::{Wants, gases_at, gases_with};
use super::potential::{NU_FLOOR, Potential};
use super::state::{AtDensity, State};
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
    pub target: R,
    pub psi_step: R,
    /// The lanes in which the state was too far off.
    pub failed: R::Mask,
}

/// The gas in one bundle. `net`, `nu` and what is odd in mu stay those of the state before the move.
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

    /// Replaces what this holds.
    #[inline(always)]
    pub fn solve(&mut self, method: &impl Method<R>, points: &[AtDensity<R>], wants: Wants) {
        outlined!(R, {
            self.potentials.clear();
            self.gases.clear();
            self.moves.clear();
            let species = method.species();
            let mut majors = Block::new();
            let mut paired = R::Mask::every(false);
            for point in points {
                paired = paired | point.paired;
            }
            let wants =
                Wants { second: wants.second || species.statistics == Statistics::Fermi || paired.any(), ..wants };
            method.states_near(points, wants.second, &mut majors);
            if paired.any() || method.corrections() > 0 || (wants.stiffness && method.mends_condensation()) {
                return outlined!(R, self.with_antiparticles(method, points, &majors, wants));
            }
            // The same for particles alone, in one stage.
            for (point, major) in zip(points, &majors) {
                let mut at = Potential { psi: major.psi, nu: R::of(NU_FLOOR), t: point.t, paired };
                let mut gas = Gas::single(major);
                self.moves.push(settle(species, point, &mut at, &mut gas));
                self.potentials.push(at);
                self.gases.push(gas);
            }
        });
    }

    #[inline(always)]
    fn with_antiparticles(
        &mut self,
        method: &impl Method<R>,
        points: &[AtDensity<R>],
        majors: &[State<R>],
        wants: Wants,
    ) {
        let species = method.species();
        for (&AtDensity { t, paired, .. }, major) in zip(points, majors) {
            self.potentials.push(match species.statistics {
                Statistics::Fermi => Potential::near_psi(species, major.psi, t, paired),
                Statistics::Bose => Potential::of_psi(species, major.psi, t, paired),
            });
        }
        gases_with(method, &self.potentials, majors, wants, &mut self.gases);
        for _ in 0..method.corrections() {
            self.correct(method, points, wants);
        }
        for (point, (at, gas)) in zip(points, zip(&mut self.potentials, &mut self.gases)) {
            self.moves.push(settle(species, point, at, gas));
        }
    }

    /// One step of Newton's method in psi.
    #[inline(always)]
    fn correct(&mut self, method: &impl Method<R>, points: &[AtDensity<R>], wants: Wants) {
        for (point, (at, gas)) in zip(points, zip(&mut self.potentials, &self.gases)) {
            let psi = (point.rho.over(gas.exponent) - gas.net).fma(gas.stiffness, at.psi);
            *at = Potential::near_psi(method.species(), psi, point.t, point.paired);
        }
        self.gases.clear();
        gases_at(method, &self.potentials, wants, &mut self.gases);
    }
}

#[inline(always)]
fn settle<R: Real>(species: Species, point: &AtDensity<R>, at: &mut Potential<R>, gas: &mut Gas<R>) -> Move<R> {
    match species.statistics {
        Statistics::Fermi => move_to(point.rho.over_near(gas.exponent), at, gas),
        Statistics::Bose => stay(species, point.rho.over(gas.exponent), at, gas),
    }
}

/// Bosons are solved to rounding or condensed, and do not move.
#[inline(always)]
fn stay<R: Real>(species: Species, target: R, at: &Potential<R>, gas: &Gas<R>) -> Move<R> {
    let allowed = R::select(at.is_linear(species), gas.major, target) * R::TUNING.density_tolerance;
    let condensed = R::of(0.0).at_most(at.psi) & gas.net.below(target);
    Move { target, psi_step: R::of(0.0), failed: !((gas.net - target).abs().at_most(allowed) | condensed) }
}

/// Moves psi and the first derivatives of the pressure to the net density `target`, at fixed t.
#[inline(always)]
fn move_to<R: Real>(target: R, at: &mut Potential<R>, gas: &mut Gas<R>) -> Move<R> {
    let lack = target - gas.net;
    // `drift` is −∂mu/∂t at fixed density, which is ∂s/∂rho.
    let psi_step = lack * gas.stiffness;
    let drift = gas.drho_dt * gas.stiffness;
    let over_major = gas.major.recip();
    let rise = gas.net * psi_step * at.t;
    let error = lack * over_major;
    // The next order is that of a polytrope, p ∝ rho^gamma, which is exact when dilute and in both cold limits. It counts
    // where the thermal part of p and u is a billionth of the whole.
    let share = gas.net * over_major;
    let density_step = error * share;
    let pressure_step = rise / gas.p;
    gas.p = (rise * 0.5).fma(pressure_step - density_step, gas.p + rise);
    gas.u = (lack * (psi_step - error).fma(R::of(0.5), at.psi + drift)).fma(at.t, gas.u);
    gas.s = lack.fma(drift, gas.s);
    at.psi = at.psi + psi_step;

    // In the same limits, second derivatives go as rho^(2 − gamma). Among many antiparticles they barely change with it.
    let growth = (density_step + density_step - pressure_step) * (share * share);
    gas.stiffness = gas.stiffness - gas.stiffness * growth;
    gas.ds_dt = gas.ds_dt.fma(growth, gas.ds_dt);
    gas.cv = gas.cv.fma(growth, gas.cv);
    gas.dp_dt = gas.dp_dt.fma(growth, gas.dp_dt);
    // A cold gas of pairs alone has such a low psi that its rounding exceeds the tolerance. It is empty all the same.
    let failed = !(error.abs().at_most(R::of(R::TUNING.move_tolerance)) | target.at_most(R::of(0.0)));
    Move { target, psi_step, failed }
}

/// In the `linear` lanes, the mu of `rho` over that at which the gas was evaluated: the ratio of the net densities, and
/// its bend over the move. Elsewhere 1.
#[inline(always)]
pub fn odd_factor<R: Real>(rho: Scaled<R>, solution: Solution<R>, linear: R::Mask) -> Scaled<R> {
    if !linear.any() {
        return one();
    }
    let Solution { at, gas, moved } = solution;
    let unity = R::of(1.0);
    let least = R::of(R::TUNING.smallest_normal);
    let net = R::select(gas.net.abs().below(least), least, gas.net);
    let is_bent = R::of(0.0).below(moved.psi_step.abs()) & moved.psi_step.abs().below(at.nu);
    let bend = R::select(is_bent, moved.psi_step / at.nu - moved.psi_step / (net * gas.stiffness), R::of(0.0));
    choose(
        linear,
        Scaled { mantissa: rho.mantissa / net * (unity + bend), exponent: rho.exponent - gas.exponent },
        one(),
    )
}
