//! Exponentials, logarithms and the arctangent. Twin of `crates/kernels/shaders/numerics/elementary.wgsl`.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, FRAC_PI_8, LN_2, LOG2_E, SQRT_2};

use super::horner::horner;
use super::real::Real;
use super::scaled::{Power, small_pow2};
use super::shared::shared_constants;

shared_constants! {
    /// The largest |s| for which `ln_of_parts` holds: (√2 − 1)/(√2 + 1).
    ATANH_REACH = 0.1716;
    /// A quadratic fitted to log₂ x from 1 to 2, and exact at both ends. These are its terms from the lowest up.
    ROUGH_LOG2_0 = -1.68;
    ROUGH_LOG2_1 = 2.02;
    ROUGH_LOG2_2 = -0.34;
    /// A quadratic fitted to 2ˣ from −½ to ½ is 1 plus these times x and x².
    ROUGH_EXP2_1 = 0.7036;
    ROUGH_EXP2_2 = 0.2426;
}

/// eˣ = 2^exponent (1 + reduced + tail).
#[derive(Clone, Copy)]
pub struct Exponential<R> {
    pub exponent: R,
    pub reduced: R,
    pub tail: R,
}

impl<R: Real> Exponential<R> {
    #[inline(always)]
    pub fn of(x: R) -> Self {
        let exponent = (x * LOG2_E).nearest();
        let reduced = exponent.fma(R::of(-R::TUNING.ln2_low), exponent.fma(R::of(-R::TUNING.ln2_high), x));
        Self { exponent, reduced, tail: reduced * reduced * horner(reduced, R::TUNING.exp_series()) }
    }

    #[inline(always)]
    pub fn mantissa(self) -> R {
        self.reduced + self.tail + 1.0
    }

    #[inline(always)]
    pub fn value(self) -> R {
        Power::of(self.exponent).times(self.mantissa())
    }

    /// 1 − eˣ for x ≤ 0, accurate near 0.
    #[inline(always)]
    pub fn complement(self) -> R {
        let far = R::of(1.0) - self.mantissa() * small_pow2(self.exponent);
        R::select(self.exponent.below(R::of(0.0)), far, -(self.reduced + self.tail))
    }
}

/// (k, s) such that x = 2ᵏ (1 + s)/(1 − s).
#[inline(always)]
pub fn ln_parts<R: Real>(x: R) -> (R, R) {
    let (mantissa, exponent) = (x * SQRT_2).split();
    (exponent, (mantissa - SQRT_2) / (mantissa + SQRT_2))
}

/// k ln 2 + 2 atanh s.
#[inline(always)]
pub fn ln_of_parts<R: Real>(k: R, s: R) -> R {
    k.fma(R::of(LN_2), s * horner(s * s, R::TUNING.ln_series()))
}

#[inline(always)]
pub fn ln<R: Real>(x: R) -> R {
    let (k, s) = ln_parts(x);
    ln_of_parts(k, s)
}

/// ln(1 + x), accurate near 0.
#[inline(always)]
pub fn ln_1p<R: Real>(x: R) -> R {
    let (k, s) = ln_parts(x + 1.0);
    let near = x.abs().below(R::of(0.25));
    ln_of_parts(R::select(near, R::of(0.0), k), R::select(near, x / (x + 2.0), s))
}

/// arctan x for x ≥ 0: the nearest multiple of π/8, and a series for the rest. That is the one of atanh, with its signs changed.
#[inline(always)]
pub fn arctan<R: Real>(x: R) -> R {
    let one = R::of(1.0);
    let (opposite, adjacent) = (x.min(one), x.max(one));
    let is_low = opposite.below(adjacent * 0.2);
    let is_high = (adjacent * 0.67).below(opposite);
    let angle = R::select(is_low, R::of(0.0), R::select(is_high, R::of(FRAC_PI_4), R::of(FRAC_PI_8)));
    let tangent = R::select(is_low, R::of(0.0), R::select(is_high, one, R::of(SQRT_2 - 1.0)));
    let rest = (-tangent).fma(adjacent, opposite) / tangent.fma(opposite, adjacent);
    let sum = (rest * 0.5).fma(horner(-rest * rest, R::TUNING.ln_series()), angle);
    R::select(one.below(x), R::of(FRAC_PI_2) - sum, sum)
}

/// log₂ x to 0.01, for starting guesses.
#[inline(always)]
pub fn rough_log2<R: Real>(x: R) -> R {
    let (mantissa, exponent) = x.split();
    exponent + horner(mantissa, &[ROUGH_LOG2_0, ROUGH_LOG2_1, ROUGH_LOG2_2])
}

/// 2ˣ to 0.3% for x within the range of normal numbers, for starting guesses.
#[inline(always)]
pub fn rough_exp2<R: Real>(x: R) -> R {
    let whole = x.nearest();
    whole.pow2() * horner(x - whole, &[1.0, ROUGH_EXP2_1, ROUGH_EXP2_2])
}

/// x^(−1/3) for a positive normal x: a rough guess, times the binomial series in what that misses.
#[inline(always)]
pub fn inverse_cube_root<R: Real>(x: R) -> R {
    let guess = rough_exp2(rough_log2(x) * (-1.0 / 3.0));
    let residual = (-x * guess).fma(guess * guess, R::of(1.0));
    (guess * residual).fma(horner(residual, R::TUNING.cube_root_series()), guess)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The guess depends on the mantissa and on the exponent modulo 3, so three octaves stand for all.
    #[test]
    fn the_inverse_cube_root_is_right_to_rounding() {
        for step in 0..30_000 {
            let x = (f64::from(step) / 10_000.0).exp2();
            let error = inverse_cube_root(x) * x.cbrt() - 1.0;
            assert!(error.abs() <= 3.0 * f64::EPSILON, "{error:e} at {x}");
        }
    }

    #[test]
    fn the_arctangent_is_right_to_rounding() {
        for step in -6000..6000 {
            let x = (f64::from(step) / 500.0).exp2();
            let error = arctan(x) / x.atan() - 1.0;
            assert!(error.abs() <= 6.0 * f64::EPSILON, "{error:e} at {x}");
        }
    }
}
