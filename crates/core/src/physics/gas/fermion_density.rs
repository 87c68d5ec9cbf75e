//! Fermions: density → f, from the fitted inverse of `fit::inverse`. Twin of `shaders/gas/fermion_density.wgsl`.

use super::fermion::Degeneracy;
use super::state::{AtDensity, Reduced};
use crate::fit::Form;
use crate::fit::inverse::{BLOCKING_SCALE, G_SCALE, Inverse, KAPPA, MAX_BLOCKING_ROWS};
use crate::physics::numerics::elementary::{Exponential, inverse_cube_root};
use crate::physics::numerics::horner::{AlongX, Horner, jet};
use crate::physics::numerics::real::{Mask, Real, outlined};
use crate::physics::numerics::scaled::{Scaled, choose, tiny_pow2};

/// The particles' degeneracy at about this density.
#[inline(always)]
pub fn degeneracy<R: Real>(form: &Form, inverse: &Inverse, mass: f64, point: &AtDensity<R>) -> Degeneracy<R> {
    let mut reduced = Reduced::of(point, G_SCALE, 1.0, mass);
    if point.paired.any() {
        let net = reduced;
        let t = point.t;
        reduced.density = choose(point.paired, outlined!(R, with_pairs(inverse, mass, &net, t)), reduced.density);
    }
    let Outline { f, x, y } = Outline::of(&reduced);
    Degeneracy::of_f(f.times(jet::<R, 0>(&inverse.ratio, x, y).value), form.a)
}

/// A closed form for f with the right powers in all four limits, and the variables in which the rest is a polynomial.
struct Outline<R> {
    f: Scaled<R>,
    x: R,
    y: R,
}

impl<R: Real> Outline<R> {
    /// With h = (1 + κσ²)^(−1/3), u solves u² = h (y_bar u + y). Then x = √(1 − u), and f is about x/u².
    #[inline(always)]
    fn of(&Reduced { density, y, y_bar }: &Reduced<R>) -> Self {
        let zero = R::of(0.0);
        let one = R::of(1.0);
        let above = density.exponent.max(zero);
        let below = density.exponent.min(zero);
        // σ² can be beyond f32, so there powers of 8 are taken out of a large σ first.
        let (mantissa, unit, shrinkage) = if R::TUNING.double {
            (density.mantissa * above.pow2(), one, one)
        } else {
            let eights = above.fma(R::of(1.0 / 3.0), R::of(-1.0 / 3.0)).nearest();
            let mantissa = density.mantissa * eights.fma(R::of(-3.0), above).pow2();
            (mantissa, (eights * -6.0).max(R::of(-100.0)).pow2(), (eights * -2.0).pow2())
        };
        let sigma = mantissa * tiny_pow2(below);
        let root = inverse_cube_root((sigma * KAPPA).fma(sigma, unit));
        let h = root * shrinkage;

        let half = y_bar * h * 0.5;
        let hot = y * h;
        let u = half + half.fma(half, hot).sqrt();
        // 1 − u = κσ²h³ u/rest, which does not cancel in a dilute gas.
        let rest = (u + hot) * h.fma(h + 1.0, one);
        let inverse = (u * rest).recip();
        // In this form the root need not wait for the division.
        let x_per_sigma = (u * inverse) * (root * KAPPA * (root * root) * (u * rest)).sqrt();
        let over_u = inverse * rest;
        let f = Scaled { mantissa: mantissa * x_per_sigma * over_u * over_u, exponent: below };
        Self { f, x: sigma * x_per_sigma, y: hot * over_u * over_u }
    }
}

/// The product of the two species' n exp(−psi), and its derivative as both n rise alike. n is a density over that of a
/// dilute gas at psi = 0.
#[inline(always)]
fn blocking_at<R: Real>(blocking: &AlongX<R, MAX_BLOCKING_ROWS>, major: R, minor: R) -> (R, R) {
    let inverse = ((major + BLOCKING_SCALE) * (minor + BLOCKING_SCALE)).recip();
    let over_major = inverse * (minor + BLOCKING_SCALE);
    let over_minor = inverse * (major + BLOCKING_SCALE);
    let s_major = major * over_major;
    let s_minor = minor * over_minor;
    let [at_major, at_minor] = blocking.at_both([s_major, s_minor]);
    let of_major = s_major.fma(at_major.0, R::of(1.0));
    let of_minor = s_minor.fma(at_minor.0, R::of(1.0));
    let major_slope = s_major.fma(at_major.1, at_major.0) * (over_major * over_major);
    let minor_slope = s_minor.fma(at_minor.1, at_minor.0) * (over_minor * over_minor);
    (of_major * of_minor, major_slope.fma(of_minor, of_major * minor_slope) * BLOCKING_SCALE)
}

/// The root m ≥ 0 of m (m + linear) = product.
#[inline(always)]
fn positive_root<R: Real>(linear: R, product: R) -> R {
    let half = linear * 0.5;
    product / (half + half.fma(half, product).sqrt())
}

/// The reduced density of the particles, from the net one.
///
/// The two species' psi add up to −2/t. So their densities, over that of a dilute gas at psi = 0, have the product
/// exp(−2/t) times the blocking of each. Blocking varies slowly, and each of two steps solves this with it linearised.
#[inline(always)]
fn with_pairs<R: Real>(inverse: &Inverse, mass: f64, reduced: &Reduced<R>, t: R) -> Scaled<R> {
    let mut blocking = AlongX::empty();
    blocking.set(&inverse.blocking, reduced.y);
    let dilute = Horner::<R, 0>::row(inverse.dilute.coefficients(), reduced.y - 0.5).0;

    let neutral = Exponential::of((R::of(-mass) / t).max(R::of(R::TUNING.psi_floor)));
    let exponent = reduced.density.exponent.max(neutral.exponent).min(R::of(0.0));
    let net = reduced.density.over_near(exponent).min(R::of(1e12)) / dilute;
    let unit = tiny_pow2(exponent);
    let neutral = neutral.mantissa() * tiny_pow2(neutral.exponent - exponent);
    let unblocked = neutral * neutral;
    let mut minor = positive_root(net, unblocked);
    for step in 0..2 {
        let (blocked, slope) = blocking_at(&blocking, (net + minor) * unit, minor * unit);
        let fall = -slope * (unit * unblocked);
        let linear = net + fall;
        let product = fall.fma(minor, unblocked * blocked).max(R::of(0.0));
        // After the first step the root is so close that Newton's method will do.
        minor = if step == 0 {
            positive_root(linear, product)
        } else {
            minor.fma(minor, product) / (minor + minor + linear)
        };
    }
    // A large density goes back into its exponent.
    let (mantissa, shift) = ((net + minor) * dilute).split();
    Scaled { mantissa, exponent: exponent + shift }
}
