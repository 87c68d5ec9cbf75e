//! Bosons: density → psi, in a fixed number of steps (§5). Twin of `shaders/gas/boson_density.wgsl`.

use std::f64::consts::{E, LOG2_E, PI};

use super::boson::Degeneracy;
use super::hot_bosons::HotBosons;
use super::state::Relativity;
use crate::fit::{Form, MAX_ORDER};
use crate::physics::numerics::elementary::{ln_of_parts, ln_parts, rough_exp2};
use crate::physics::numerics::horner::Horner;
use crate::physics::numerics::real::{Mask, Real, outlined};
use crate::physics::numerics::scaled::{Scaled, small_pow2};
use crate::physics::numerics::tuning::{BOSON_PAIR_STEPS, BOSON_STEPS};

/// Eq. 26, from x = 1/(1 + h). Also returns ∂ln x/∂psi times (1 − x).
#[inline(always)]
fn psi_of_x<R: Real>(x: Scaled<R>, a: f64) -> (R, R) {
    let small_x = x.mantissa * small_pow2(x.exponent);
    let x_bar = R::of(1.0) - small_x;
    let gamma = small_x.fma(R::of(a.sqrt()), x_bar);
    let over_gamma = gamma.recip();
    let e_bar = x_bar * over_gamma;
    let (k, s) = ln_parts(x.mantissa * a.sqrt() * over_gamma);
    let near = e_bar.below(R::of(0.25));
    let ln_e = ln_of_parts(R::select(near, R::of(0.0), k + x.exponent), R::select(near, e_bar / (e_bar - 2.0), s));
    ((e_bar + ln_e).min(R::of(0.0)), gamma * gamma)
}

/// The density polynomial at the cell's y, which does not depend on psi. `terms` runs from the highest power of x down.
#[inline(always)]
fn along_x<R: Real>(terms: &[R], x: R) -> Horner<R, 2> {
    let centred = x - 0.5;
    let mut sum = Horner::start(centred, terms[0], terms[1]);
    for &term in &terms[2..] {
        sum = sum.then(centred, term);
    }
    sum
}

/// psi of a pair gas at t ≥ 1. With c = √(1 − mu²), each step solves 1 − c² = (net/slope(c))², linearised on the right.
#[inline(always)]
fn solve_hot_pairs<R: Real>(rho: Scaled<R>, t: R) -> R {
    let (zero, one) = (R::of(0.0), R::of(1.0));
    let net = Scaled { mantissa: rho.mantissa / (t * t), exponent: rho.exponent }.over(zero).min(R::of(100.0));
    let mut c = zero;
    for _ in 0..BOSON_PAIR_STEPS {
        let series = HotBosons::of(one - c * c, t);
        let over_slope = (series.regular - c * PI / t).recip();
        let square = net * net * over_slope * over_slope;
        let rise = square * over_slope * (c * series.by_square).fma(R::of(2.0), R::of(PI) / t);
        let room = (one - square + rise * c * 2.0).max(zero);
        c = (room / (rise + rise.fma(rise, room).sqrt()).max(R::of(R::TUNING.smallest_normal))).min(one);
    }
    let mu = net / (HotBosons::of(one - c * c, t).regular - c * PI / t);
    -c * c / ((mu + 1.0) * t)
}

#[inline(always)]
pub fn solve<R: Real>(form: &Form, mass: f64, rho: Scaled<R>, t: R, paired: R::Mask) -> R {
    let (zero, one) = (R::of(0.0), R::of(1.0));
    let hot = paired & R::of(mass).at_most(t);
    let paired = paired & !hot;
    let Relativity { y, volume, .. } = Relativity::of(t * form.b, mass);
    let mut terms = [zero; MAX_ORDER + 2];
    for (term, row) in terms.iter_mut().zip(form.density.coefficients().chunks(form.density.columns())) {
        *term = Horner::<R, 0>::row(row, y - 0.5).0;
    }
    let terms = &terms[..form.density.shape()[0]];

    // Densities are in units of b (g(1 + g))^(3/2) 2^exponent, in which a species has x R(x).
    let gap = R::of(2.0 * mass) / t;
    let reduced =
        Scaled { mantissa: rho.mantissa / (volume.mantissa * form.b), exponent: rho.exponent - volume.exponent };
    let log2_neutral = (gap * -0.5).max(R::of(R::TUNING.psi_floor)) * LOG2_E;
    let exponent = R::select(paired, reduced.exponent.max(log2_neutral.nearest()), reduced.exponent).min(zero);
    let target = reduced.over(exponent).min(R::of(1e6));
    let unit = small_pow2(exponent);
    let dilute = along_x(terms, zero).0;
    let mut plus = target;
    if paired.any() {
        // In a dilute gas the two species' densities have a fixed product.
        let neutral =
            dilute * rough_exp2((log2_neutral - exponent).max(R::of(-40.0)).min(one)) * (1.0 / (E * form.a.sqrt()));
        let half = target * 0.5;
        plus = R::select(paired, half + half.fma(half, neutral * neutral).sqrt(), target);
    }
    let top = unit.recip();
    let mut x = R::select((along_x(terms, one).0 * 0.6).below(plus * unit), top, plus / dilute);

    // Each step solves the local quadratic, since the density of a hot gas is flat at the top, where it condenses.
    for step in 0..if paired.any() { BOSON_PAIR_STEPS } else { BOSON_STEPS } {
        let small_x = x * unit;
        let Horner(value, by_x, half_by_xx) = along_x(terms, small_x);
        let (mut short, mut slope) = (target - x * value, small_x.fma(by_x, value));
        if paired.any() {
            let (minus, minus_slope) = outlined!(R, {
                let (psi, rate) = psi_of_x(Scaled { mantissa: x, exponent }, form.a);
                let anti = Degeneracy::of_psi((-psi - gap).min(R::of(-0.5)), form.a);
                let anti_x = anti.x.mantissa * small_pow2(anti.x.exponent);
                let Horner(value, by_x, _) = along_x(terms, anti_x);
                let gamma = anti_x.fma(R::of(form.a.sqrt()), anti.x_bar);
                let weight = anti.x.mantissa * small_pow2((anti.x.exponent - exponent).min(R::of(8.0)));
                (
                    weight * value,
                    weight * anti_x.fma(by_x, value) * gamma * gamma * (one - small_x) / (anti.x_bar * rate * x),
                )
            });
            short = R::select(paired, short + minus, short);
            slope = R::select(paired, slope + minus_slope, slope);
        }
        let bend = small_x.fma(half_by_xx, by_x) * unit * 4.0;
        let divisor = (slope + slope.fma(slope, bend * short).max(zero).sqrt()).max(R::of(R::TUNING.epsilon));
        let next = (x + (short + short) / divisor).max(x * 0.1).min(top);
        x = if step < BOSON_STEPS { next } else { R::select(paired, next, x) };
    }
    let psi = psi_of_x(Scaled { mantissa: x, exponent }, form.a).0;
    if hot.any() { R::select(hot, outlined!(R, solve_hot_pairs(rho, t)) * mass, psi) } else { psi }
}
