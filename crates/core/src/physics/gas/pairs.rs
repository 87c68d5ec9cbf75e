//! Particles and antiparticles together (§5). Twin of `shaders/gas/pairs.wgsl`.
//!
//! Everything here has mu ≥ 0: the "major" species is the more numerous one.

use std::iter::zip;

use super::condensation::mend_near_condensation;
use super::method::Method;
use super::potential::Potential;
use super::state::{AtPsi, State};
use super::totals::Gas;
use crate::Statistics;
use crate::physics::numerics::block::Block;
use crate::physics::numerics::elementary::Exponential;
use crate::physics::numerics::real::{Mask, Real, outlined};
use crate::physics::numerics::scaled::{Scaled, flushed_pow2};

/// Which of the costlier parts of a `Gas` are needed.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Wants {
    pub second: bool,
    /// `net`, and `drho_dt`, to their own relative accuracy, however close the two species' densities are.
    pub net: bool,
    pub drho_dt: bool,
    /// `stiffness` and `cv`, however near bosons are to condensing.
    pub stiffness: bool,
}

/// Whether antiparticles count in any lane.
#[inline(always)]
pub fn any_paired<R: Real>(potentials: &[Potential<R>]) -> bool {
    let mut paired = R::Mask::every(false);
    for at in potentials {
        paired = paired | at.paired;
    }
    paired.any()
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
        let mut majors = Block::new();
        for at in potentials {
            points.push(AtPsi { psi: at.psi, t: at.t });
        }
        method.states(&points, wants.second || any_paired(potentials), &mut majors);
        gases_with(method, potentials, &majors, wants, gases);
    });
}

/// The whole gas at each potential, given the state of its major species.
#[inline(always)]
pub fn gases_with<R: Real>(
    method: &impl Method<R>,
    potentials: &[Potential<R>],
    majors: &[State<R>],
    wants: Wants,
    gases: &mut Block<Gas<R>>,
) {
    if any_paired(potentials) {
        paired_gases(method, potentials, majors, wants, gases);
    } else {
        outlined!(
            R,
            for major in majors {
                gases.push(Gas::single(major));
            }
        );
    }
    if wants.stiffness && method.mends_condensation() {
        outlined!(
            R,
            for (gas, (major, at)) in zip(gases, zip(majors, potentials)) {
                mend_near_condensation(gas, major, at, method.species().mass);
            }
        );
    }
}

#[inline(always)]
fn paired_gases<R: Real>(
    method: &impl Method<R>,
    potentials: &[Potential<R>],
    majors: &[State<R>],
    wants: Wants,
    gases: &mut Block<Gas<R>>,
) {
    outlined!(R, {
        let mut points = Block::new();
        let mut minors = Block::new();
        for at in potentials {
            if at.paired.any() {
                points.push(at.mirrored(method.species()));
            }
        }
        method.minor_states(&points, &mut minors);
        let mut minors = minors.iter();
        for (at, major) in zip(potentials, majors) {
            let mut gas = Gas::single(major);
            if at.paired.any()
                && let Some(minor) = minors.next()
            {
                gas.add_antiparticles(method, at, [major, minor], wants);
            }
            gases.push(gas);
        }
        for (gas, at) in zip(gases, potentials) {
            if at.paired.any() {
                method.refine(gas, at);
            }
        }
    });
}

/// The density of the minor species, even where it does not count.
#[inline(always)]
pub fn minor_density<R: Real>(method: &impl Method<R>, at: &Potential<R>) -> Scaled<R> {
    let AtPsi { psi, t } = at.mirrored(method.species());
    let state = method.state(psi, t, false);
    Scaled { mantissa: state.rho, exponent: state.exponent }
}

impl<R: Real> Gas<R> {
    #[inline(always)]
    fn add_antiparticles(
        &mut self,
        method: &impl Method<R>,
        at: &Potential<R>,
        [major, minor]: [&State<R>; 2],
        wants: Wants,
    ) {
        let species = method.species();
        let weight = flushed_pow2(minor.exponent - major.exponent);
        let plus = major.rho;
        let minus = weight * minor.rho;
        let a = major.response;
        let b = minor.response;
        let net = if wants.net {
            net_density(species.statistics, at, [plus, minus], [a.stiffness, b.stiffness])
        } else {
            plus - minus
        };
        let mut spread = a.expansion - b.expansion;
        let close = at.paired & at.nu.below(R::of(R::TUNING.probe));
        if wants.drho_dt && close.any() {
            let neutral = R::of(-species.mass) / at.t;
            let above = method.state(neutral + R::TUNING.probe, at.t, true);
            let below = method.state(neutral - R::TUNING.probe, at.t, true);
            spread = R::select(
                close,
                (above.response.expansion - below.response.expansion) * at.nu * (1.0 / R::TUNING.probe),
                spread,
            );
        }
        // Each species' −∂mu/∂t at fixed density; the pairs that heat makes follow from their sum.
        let drift_a = a.expansion * a.stiffness;
        let drift_b = b.expansion * b.stiffness;
        let drift = drift_a + drift_b;
        let shared = plus.fma(b.stiffness, minus * a.stiffness).max(R::of(R::TUNING.smallest_normal)).recip();
        let made = plus * shared * minus * drift;

        let paired = at.paired;
        self.net = R::select(paired, net, self.net);
        self.p = R::select(paired, weight.fma(minor.p, self.p), self.p);
        self.u = R::select(paired, minus.fma(R::of(2.0 * species.mass), weight.fma(minor.u, self.u)), self.u);
        self.s = R::select(paired, weight.fma(minor.s, self.s), self.s);
        self.stiffness = R::select(paired, a.stiffness * b.stiffness * shared, self.stiffness);
        self.drho_dt = R::select(paired, net.fma(a.expansion, minus * spread), self.drho_dt);
        self.ds_dt = R::select(paired, minus.fma(drift_b.fma(b.expansion, b.cv), self.ds_dt), self.ds_dt);
        self.cv = R::select(paired, made.fma(drift, minus.fma(b.cv, self.cv)), self.cv);
        self.dp_dt = R::select(paired, made.fma(a.stiffness + b.stiffness, minus.fma(b.dp_dt, self.dp_dt)), self.dp_dt);
    }
}

/// The difference of two densities that may agree to every digit.
///
/// Where they are close, ln(plus/minus) is the integral of 1/stiffness over psi: the trapezoid rule, with an estimate of
/// the curvature from the polylogarithm's series. That fades into the subtraction as its own error nears rounding.
#[inline(always)]
fn net_density<R: Real>(statistics: Statistics, at: &Potential<R>, [plus, minus]: [R; 2], stiffness: [R; 2]) -> R {
    let zero = R::of(0.0);
    let one = R::of(1.0);
    let nu = at.nu.min(R::of(10.0));
    let [a, b] = [stiffness[0].max(R::of(0.1)), stiffness[1].max(R::of(0.1))];
    let mean = (a + b) / (a * b) * 0.5;
    let bend = (mean - 1.0) * (mean - 1.0).fma(R::of(if statistics == Statistics::Fermi { 7.0 } else { 13.0 }), one);
    let size = (mean - 1.0).abs() + R::TUNING.epsilon;
    let error = nu * nu * nu * size * nu.fma(nu, size) * (0.15 / R::TUNING.quadrature_error);
    let integrated = plus * Exponential::of((nu * nu * (1.0 / 3.0) * bend - mean).min(zero) * (nu + nu)).complement();
    let share = R::select(nu.below(R::of(4.0)), (R::of(2.0) - error).max(zero).min(one), zero);
    R::select(share.below(one), share.fma(integrated, (one - share) * (plus - minus)), integrated)
}
