//! The degeneracy variable f of fermions at a given density and t = kT/mc², with no iteration.
//!
//! f is a closed form in the reduced density σ, times a polynomial that was fitted to the inverse of the coefficient
//! set. Where antiparticles count, the density of the particles is first found from the net one.
//!
//! Twin of `crates/kernels/shaders/gas/fermion_density.wgsl`.

use std::f64::consts::LOG2_E;

use super::fermion::Degeneracy;
use super::state::{AtDensity, Reduced};
use crate::fit::Form;
use crate::fit::inverse::{BLOCKING_SCALE, G_SCALE, Inverse, KAPPA, MAX_BLOCKING_ROWS};
use crate::physics::numerics::elementary::{Exponential, inverse_cube_root, rough_log2};
use crate::physics::numerics::horner::{AlongX, Horner, jet};
use crate::physics::numerics::real::{Mask, Real, outlined};
use crate::physics::numerics::scaled::{Scaled, choose, tiny_pow2};
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// log₂ of the reduced density of a classical gas at psi = 0 is below this at every t.
    MOST_CLASSICAL_DENSITY_LOG2 = 0.15;
    /// The constants of `first_minority`. Nelder and Mead's method fitted them to the exact integrals, over all t and mu, for
    /// the least error after one step of `with_pairs`. `fit/inverse.rs` has that error.
    BLOCKING_IF_FAST = 0.1305;
    BLOCKING_GAIN_IF_SLOW = 0.2196;
    NEUTRAL_AMONG_MANY = 0.552;
    NEUTRAL_AMONG_FEW = 1.697;
    NET_AMONG_FEW = 0.2845;
}

/// The particles' degeneracy at about this density.
#[inline(always)]
pub fn degeneracy_near<R: Real>(form: &Form, inverse: &Inverse, mass: f64, point: &AtDensity<R>) -> Degeneracy<R> {
    let mut reduced = Reduced::of(point, G_SCALE, 1.0, mass);
    if point.has_pairs.any() {
        let net = reduced;
        let t = point.t;
        let weight = weight_of_pairs(inverse, mass, &net, t);
        let has_many_pairs = point.has_pairs & R::of(0.0).below(weight);
        if has_many_pairs.any() {
            reduced.density =
                choose(has_many_pairs, outlined!(R, with_pairs(inverse, mass, &net, t, weight)), net.density);
        }
    }
    let Estimate { f, x, y } = Estimate::of(&reduced);
    Degeneracy::of_f(f.times(jet::<R, 0>(&inverse.ratio, x, y).value), form.a)
}

/// A closed form for f with the right powers in all four limits, and the variables in which the rest is a polynomial.
struct Estimate<R> {
    f: Scaled<R>,
    x: R,
    y: R,
}

impl<R: Real> Estimate<R> {
    /// With k = (1 + κσ²)^(−1/3), v solves v² = k ((1 − y) v + y). Then x = √(1 − v), and f is about x/v².
    #[inline(always)]
    fn of(&Reduced { density, y, one_minus_y }: &Reduced<R>) -> Self {
        let zero = R::of(0.0);
        let one = R::of(1.0);
        let positive_exponent = density.exponent.max(zero);
        let negative_exponent = density.exponent.min(zero);
        // σ² can be beyond f32, so there powers of 8 are taken out of a large σ first.
        let (mantissa, unit, shrinkage) = if R::TUNING.double {
            (density.mantissa * positive_exponent.pow2(), one, one)
        } else {
            let powers_of_eight = positive_exponent.fma(R::of(1.0 / 3.0), R::of(-1.0 / 3.0)).nearest();
            let mantissa = density.mantissa * powers_of_eight.fma(R::of(-3.0), positive_exponent).pow2();
            (mantissa, (powers_of_eight * -6.0).max(R::of(-100.0)).pow2(), (powers_of_eight * -2.0).pow2())
        };
        let sigma = mantissa * tiny_pow2(negative_exponent);
        let root = inverse_cube_root((sigma * KAPPA).fma(sigma, unit));
        let k = root * shrinkage;

        let half = one_minus_y * k * 0.5;
        let y_times_k = y * k;
        let v = half + half.fma(half, y_times_k).sqrt();
        // 1 − v = κσ²k³ v/denominator, which does not cancel in a dilute gas.
        let denominator = (v + y_times_k) * k.fma(k + 1.0, one);
        let inverse = (v * denominator).recip();
        // In this form the root need not wait for the division.
        let x_per_sigma = (v * inverse) * (root * KAPPA * (root * root) * (v * denominator)).sqrt();
        let over_v = inverse * denominator;
        let f = Scaled { mantissa: mantissa * x_per_sigma * over_v * over_v, exponent: negative_exponent };
        Self { f, x: sigma * x_per_sigma, y: y_times_k * over_v * over_v }
    }
}

/// How much of the antiparticles' density `with_pairs` is to add to the net one. Where they are rare it is 0, and the
/// move to the given density takes them in.
///
/// Their share is at most exp(−2/t)/n², where n is the density over that of a classical gas at psi = 0. The weight is 1
/// if that is above the tolerance of a search's last step, which is a part of what the move can remove. It fades to 0
/// at half of that, so that no result has a jump.
#[inline(always)]
fn weight_of_pairs<R: Real>(inverse: &Inverse, mass: f64, reduced: &Reduced<R>, t: R) -> R {
    let Scaled { mantissa, exponent } = reduced.density;
    let log_n = rough_log2(mantissa) + exponent - MOST_CLASSICAL_DENSITY_LOG2;
    let log_share = R::of(-2.0 * LOG2_E * mass) / t - (log_n + log_n);
    let weight = (log_share - inverse.search_tolerance_log2 + 1.0).max(R::of(0.0)).min(R::of(1.0));
    R::select(R::of(0.0).below(mantissa), weight, R::of(1.0))
}

/// Pauli blocking of both species: the product of their n exp(−psi), and its derivative as both n rise alike. n is a
/// species' density over that of a classical gas at psi = 0, so each factor is 1 in a dilute gas.
#[inline(always)]
fn blocking_at<R: Real>(blocking: &AlongX<R, MAX_BLOCKING_ROWS>, majority: R, minority: R) -> (R, R) {
    let inverse = ((majority + BLOCKING_SCALE) * (minority + BLOCKING_SCALE)).recip();
    let over_majority = inverse * (minority + BLOCKING_SCALE);
    let over_minority = inverse * (majority + BLOCKING_SCALE);
    let majority_s = majority * over_majority;
    let minority_s = minority * over_minority;
    let [at_majority, at_minority] = blocking.at_both([majority_s, minority_s]);
    let majority_blocking = majority_s.fma(at_majority.0, R::of(1.0));
    let minority_blocking = minority_s.fma(at_minority.0, R::of(1.0));
    let majority_slope = majority_s.fma(at_majority.1, at_majority.0) * (over_majority * over_majority);
    let minority_slope = minority_s.fma(at_minority.1, at_minority.0) * (over_minority * over_minority);
    (
        majority_blocking * minority_blocking,
        majority_slope.fma(minority_blocking, majority_blocking * minority_slope) * BLOCKING_SCALE,
    )
}

/// The root m ≥ 0 of m (m + linear) = product. A small one is right only to the rounding of `linear`, which will do for
/// the sum of the two.
#[inline(always)]
fn positive_root<R: Real>(linear: R, product: R) -> R {
    let half = linear * 0.5;
    half.fma(half, product).sqrt() - half
}

/// A first value of the minority's density m, good to 0.4% of the majority's. It solves m (m + net) = neutral²/k, where
/// k stands for the Pauli blocking of both species and is linear in their total density. Densities are over `unit`.
#[inline(always)]
fn first_minority<R: Real>(net: R, neutral: R, unit: R, one_minus_y: R) -> R {
    let among_many = neutral.fma(R::of(NEUTRAL_AMONG_MANY), net);
    let among_few = neutral.fma(R::of(NEUTRAL_AMONG_FEW), net * NET_AMONG_FEW);
    let blocking = one_minus_y.fma(R::of(BLOCKING_GAIN_IF_SLOW), R::of(BLOCKING_IF_FAST)) * unit;
    // Where k would be larger, the minority is too rare to count.
    let k = blocking.fma(among_many.max(among_few), R::of(1.0)).min(R::of(100.0));
    // The equation for k m has no quotient, so its root need not wait for one.
    positive_root(k * net, k * (neutral * neutral)) * k.recip()
}

/// The reduced density of the particles, from the net one.
///
/// The two species' psi add up to −2/t. So their densities, over that of a dilute gas at psi = 0, have the product
/// exp(−2/t) times the blocking of each. Blocking varies slowly, so a step solves this with it linearised. Most sets
/// need one such step.
#[inline(always)]
fn with_pairs<R: Real>(inverse: &Inverse, mass: f64, reduced: &Reduced<R>, t: R, weight: R) -> Scaled<R> {
    let mut blocking = AlongX::empty();
    blocking.set(&inverse.blocking, reduced.y);
    let dilute = Horner::<R, 0>::row(inverse.dilute.coefficients(), reduced.y - 0.5).0;

    let neutral = Exponential::of((R::of(-mass) / t).max(R::of(R::TUNING.psi_floor)));
    let exponent = reduced.density.exponent.max(neutral.exponent).min(R::of(0.0));
    let net = reduced.density.over_near(exponent).min(R::of(1e12)) / dilute;
    let unit = tiny_pow2(exponent);
    let neutral = neutral.mantissa() * tiny_pow2(neutral.exponent - exponent);
    let unblocked = neutral * neutral;
    let mut minority = first_minority(net, neutral, unit, reduced.one_minus_y);
    for _ in 0..inverse.pair_steps {
        let (blocked, slope) = blocking_at(&blocking, (net + minority) * unit, minority * unit);
        let blocking_slope = -slope * (unit * unblocked);
        let linear = net + blocking_slope;
        let product = blocking_slope.fma(minority, unblocked * blocked).max(R::of(0.0));
        minority = positive_root(linear, product);
    }
    // A large density goes back into its exponent.
    let (mantissa, shift) = (minority.fma(weight, net) * dilute).split();
    Scaled { mantissa, exponent: exponent + shift }
}
