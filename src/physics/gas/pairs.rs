//! Particles and antiparticles together (§5). Twin of `shaders/gas/pairs.wgsl`.
//!
//! Everything here has mu ≥ 0: the "major" species is the more numerous one.

use std::f64::consts::{LN_2, PI};

use super::state::{Method, Species, State};
use crate::Statistics;
use crate::physics::numerics::elementary::{Exponential, Power, Scaled, horner};
use crate::physics::numerics::real::{Mask, Real, outlined};

/// What is odd in mu is linear in it below this mu/t, and is evaluated here.
pub const NU_FLOOR: f64 = 1e-18;

/// A point at which to evaluate a gas.
#[derive(Clone, Copy)]
pub struct Potential<R: Real> {
    pub psi: R,
    /// mu/t, at least `NU_FLOOR`. It holds the digits that psi = nu − 1/t loses in a hot, thin plasma.
    pub nu: R,
    pub t: R,
    /// Where antiparticles count.
    pub paired: R::Mask,
}

impl<R: Real> Potential<R> {
    #[inline(always)]
    pub fn new(species: Species, psi: R, nu: R, t: R) -> Self {
        // By how many e-folds the antiparticles are rarer, at least.
        let gap = nu + nu - psi.max(R::of(0.0));
        let paired = R::Mask::every(species.pairs) & gap.below(R::of(R::TUNING.pair_gap));
        Self { psi, nu: nu.max(R::of(NU_FLOOR)), t, paired }
    }

    /// Antiparticles count only where `paired` allows it.
    #[inline(always)]
    pub fn of_psi(species: Species, psi: R, t: R, paired: R::Mask) -> Self {
        let at = Self::new(species, psi, if species.pairs { psi + R::of(species.mass) / t } else { psi }, t);
        Self { paired: at.paired & paired, ..at }
    }
}

/// Where antiparticles may count at this net density, judged from exponents alone.
#[inline(always)]
pub fn paired_at_density<R: Real>(species: Species, rho: Scaled<R>, t: R) -> R::Mask {
    if !species.pairs {
        return R::Mask::every(false);
    }
    // A lower bound on ln(rho/thermal density), and so on psi.
    let filling = (rho.exponent - (t.split().1 + (t + species.mass).split().1) * 1.5 - 5.0) * LN_2;
    let gap = R::of(2.0 * species.mass) / t + filling.min(R::of(0.0)) * 2.0;
    let degenerate = R::Mask::every(species.statistics == Statistics::Fermi) & R::of(10.0).below(filling);
    gap.below(R::of(R::TUNING.pair_gap)) & !degenerate
}

/// Which of the costlier parts of a `Gas` are needed.
#[derive(Clone, Copy, Default)]
pub struct Wants {
    pub second: bool,
    /// The antiparticles, even where they do not count.
    pub minor: bool,
    /// `drho_dt` to its own relative accuracy.
    pub drho_dt: bool,
}

/// A whole gas. The densities share one binary exponent.
#[derive(Clone, Copy)]
pub struct Gas<R> {
    pub exponent: R,
    pub major: R,
    pub minor: Scaled<R>,
    pub net: R,
    pub p: R,
    pub u: R,
    pub s: R,
    /// f or h of the two species.
    pub variables: [Scaled<R>; 2],
    /// 1/(t ∂net/∂mu), whose exponent is the opposite of the others'.
    pub stiffness: R,
    /// t ∂net/∂t and t ∂s/∂t at fixed mu.
    pub drho_dt: R,
    pub ds_dt: R,
    pub cv: R,
    /// ∂p/∂t at fixed net density.
    pub dp_dt: R,
}

impl<R: Real> Gas<R> {
    /// Of one species.
    #[inline(always)]
    pub fn single(state: &State<R>) -> Self {
        let State { exponent, rho, p, u, s, variable, response } = *state;
        Self {
            exponent,
            major: rho,
            minor: Scaled { mantissa: R::of(0.0), exponent },
            net: rho,
            p,
            u,
            s,
            variables: [variable; 2],
            stiffness: response.stiffness / rho,
            drho_dt: rho * response.expansion,
            ds_dt: rho * (response.expansion * response.stiffness).fma(response.expansion, response.cv),
            cv: rho * response.cv,
            dp_dt: rho * response.dp_dt,
        }
    }

    #[inline(always)]
    pub fn at(method: &impl Method<R>, at: &Potential<R>, wants: Wants) -> Self {
        outlined!(R, {
            let any_paired = at.paired.any();
            let major = method.state(at.psi, at.t, wants.second || any_paired);
            let mut gas = Self::single(&major);
            if any_paired || (wants.minor && method.species().pairs) {
                let minor = method.state(-at.psi - R::of(2.0 * method.species().mass) / at.t, at.t, any_paired);
                gas.minor = Scaled { mantissa: minor.rho, exponent: minor.exponent };
                gas.variables[1] = minor.variable;
                if any_paired {
                    gas.add_antiparticles(method, at, [&major, &minor], wants);
                    method.refine(&mut gas, at);
                }
            }
            gas
        })
    }

    #[inline(always)]
    fn add_antiparticles(
        &mut self,
        method: &impl Method<R>,
        at: &Potential<R>,
        [major, minor]: [&State<R>; 2],
        wants: Wants,
    ) {
        let (species, weight) = (method.species(), Power::of(minor.exponent - major.exponent));
        let (plus, minus) = (major.rho, weight.times(minor.rho));
        let (a, b) = (major.response, minor.response);
        let net = net_density(species.statistics, at, [plus, minus], [a.stiffness, b.stiffness]);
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
        let (drift_a, drift_b) = (a.expansion * a.stiffness, b.expansion * b.stiffness);
        let drift = drift_a + drift_b;
        let shared = plus.fma(b.stiffness, minus * a.stiffness).max(R::of(R::TUNING.smallest_normal)).recip();
        let made = plus * shared * minus * drift;

        let paired = at.paired;
        self.net = R::select(paired, net, self.net);
        self.p = R::select(paired, self.p + weight.times(minor.p), self.p);
        self.u = R::select(paired, self.u + minus.fma(R::of(2.0 * species.mass), weight.times(minor.u)), self.u);
        self.s = R::select(paired, self.s + weight.times(minor.s), self.s);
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
    let (zero, one) = (R::of(0.0), R::of(1.0));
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

/// The net density of boson pairs at t ≥ 1 is mu t² (regular − π √(1 − mu²)/t), by Haber & Weldon's expansion.
///
/// There both species are within 2/t of condensing, and their difference is finer than a fit of each can resolve.
pub struct HotBosons<R> {
    pub regular: R,
    /// ∂regular/∂mu².
    pub by_square: R,
    /// ∂(t² regular)/∂ln t, over t².
    by_t: R,
}

/// The term in (2πt)^(−2k) of t² regular, as a polynomial in mu², for k = 0 to 4: the sum over Matsubara frequencies.
pub const HOT_BOSON_SERIES: [[f64; 4]; 5] = {
    let [zeta3, zeta5, zeta7, zeta9] =
        [1.202_056_903_159_594_2, 1.036_927_755_143_37, 1.008_349_277_381_923, 1.002_008_392_826_082];
    [
        [0.5, -1.0 / 3.0, 0.0, 0.0],
        [-zeta3 / 4.0, 0.0, 0.0, 0.0],
        [zeta5 / 4.0, zeta5 / 2.0, 0.0, 0.0],
        [-15.0 / 64.0 * zeta7, -1.25 * zeta7, -0.75 * zeta7, 0.0],
        [7.0 / 32.0 * zeta9, 35.0 / 16.0 * zeta9, 3.5 * zeta9, zeta9],
    ]
};

impl<R: Real> HotBosons<R> {
    #[inline(always)]
    pub fn of(mu_squared: R, t: R) -> Self {
        let over_t2 = (t * t).recip();
        let (mut sum, mut by_square, mut by_t) = (R::of(0.0), R::of(0.0), R::of(0.0));
        let ratio = over_t2 * (0.25 / (PI * PI));
        for (k, [c0, c1, c2, c3]) in HOT_BOSON_SERIES.into_iter().enumerate().rev() {
            let term = horner(mu_squared, &[c0, c1, c2, c3]);
            sum = sum.fma(ratio, term);
            by_square = by_square.fma(ratio, horner(mu_squared, &[c1, 2.0 * c2, 3.0 * c3]));
            by_t = by_t.fma(ratio, term * (-2.0 * k as f64));
        }
        let leading = 2.0 * PI * PI / 3.0;
        Self { regular: sum * over_t2 + leading, by_square: by_square * over_t2, by_t: by_t * over_t2 + 2.0 * leading }
    }
}

#[inline(always)]
pub fn refine_hot_bosons<R: Real>(gas: &mut Gas<R>, at: &Potential<R>, mass: f64) {
    let hot = at.paired & R::of(mass).at_most(at.t);
    if !hot.any() {
        return;
    }
    let (t, mu) = (at.t, at.nu * at.t * mass);
    let c = ((at.psi * t).abs() * (mu + 1.0)).sqrt();
    let series = HotBosons::of(mu * mu, t);
    let (scale, pi_over_t) = (Power::of(-gas.exponent).times(t * t), R::of(PI) / t);
    let drho_dt = scale * mu * (series.by_t - c * pi_over_t);
    let by_mu = (mu * mu * series.by_square).fma(R::of(2.0), series.regular);
    let stiffness = c / (scale * t * c.fma(by_mu, pi_over_t * (mu * mu - c * c))).max(R::of(R::TUNING.smallest_normal));
    gas.net = R::select(hot, scale * mu * (series.regular - c * pi_over_t), gas.net);
    gas.drho_dt = R::select(hot, drho_dt, gas.drho_dt);
    gas.stiffness = R::select(hot, stiffness, gas.stiffness);
    gas.cv = R::select(hot, gas.ds_dt - drho_dt * drho_dt * stiffness, gas.cv);
}
