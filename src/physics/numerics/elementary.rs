//! Elementary functions, numbers with a separate exponent, and polynomials. Twin of `shaders/numerics/elementary.wgsl`.

use std::f64::consts::{LN_2, LOG2_E, SQRT_2};

use super::real::Real;
use crate::fit::Polynomial;

/// c₀ + c₁x + c₂x² + …
#[inline(always)]
pub fn horner<R: Real>(x: R, coefficients: &[f64]) -> R {
    // A long one goes as two chains, the even and the odd powers, which halves its latency.
    if coefficients.len() < 6 {
        chain(x, coefficients, 1)
    } else {
        chain(x * x, &coefficients[1..], 2).fma(x, chain(x * x, coefficients, 2))
    }
}

/// Horner's rule on every `step`th coefficient.
#[inline(always)]
fn chain<R: Real>(x: R, coefficients: &[f64], step: usize) -> R {
    let last = (coefficients.len() - 1) / step;
    let mut sum = R::of(coefficients[last * step]);
    for index in (0..last).rev() {
        sum = sum.fma(x, R::of(coefficients[index * step]));
    }
    sum
}

/// mantissa × 2^exponent. Densities span more decades than f32 has, so they are kept like this until they are stored.
#[derive(Clone, Copy)]
pub struct Scaled<R> {
    pub mantissa: R,
    pub exponent: R,
}

impl<R: Real> Scaled<R> {
    /// Of a number that is positive and normal, or else counts as zero.
    #[inline(always)]
    pub fn of(value: R) -> Self {
        let (mantissa, exponent) = value.split();
        Self { mantissa: R::select(value.below(R::of(R::TUNING.smallest_normal)), R::of(0.0), mantissa), exponent }
    }

    #[inline(always)]
    pub fn times(self, factor: R) -> Self {
        Self { mantissa: self.mantissa * factor, ..self }
    }

    /// The sum of two that are not negative. If the second is zero, its exponent does not count.
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let exponent = R::select(other.mantissa.at_most(R::of(0.0)), self.exponent, self.exponent.max(other.exponent));
        Self { mantissa: self.over(exponent) + other.over(exponent), exponent }
    }

    /// The mantissa that this number has with another exponent.
    #[inline(always)]
    pub fn over(self, exponent: R) -> R {
        Power::of(self.exponent - exponent).times(self.mantissa)
    }
}

/// Two to an integer power that may be out of range by itself.
#[derive(Clone, Copy)]
pub struct Power<R>(R, R);

impl<R: Real> Power<R> {
    #[inline(always)]
    pub fn of(exponent: R) -> Self {
        // One step below the range of normal numbers, pow2 gives zero.
        let (low, high) = (R::of(-R::TUNING.exponent_range - 1.0), R::of(R::TUNING.exponent_range));
        let first = exponent.max(low + 1.0).min(high);
        Self(first.pow2(), (exponent - first).max(low).min(high).pow2())
    }

    #[inline(always)]
    pub fn times(self, mantissa: R) -> R {
        mantissa * self.0 * self.1
    }
}

/// Two to a power that is at most 0, held above underflow: for terms that are added to numbers of order one.
#[inline(always)]
pub fn small_pow2<R: Real>(exponent: R) -> R {
    exponent.max(R::of(-0.5 * R::TUNING.exponent_range)).pow2()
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

/// The largest |s| for which `ln_of_parts` holds.
pub const ATANH_REACH: f64 = 0.1716;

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

/// log₂ x to 0.01, for starting guesses.
#[inline(always)]
pub fn rough_log2<R: Real>(x: R) -> R {
    let (mantissa, exponent) = x.split();
    exponent + horner(mantissa, &[-1.68, 2.02, -0.34])
}

/// 2ˣ to 0.3% for x within the range of normal numbers, for starting guesses.
#[inline(always)]
pub fn rough_exp2<R: Real>(x: R) -> R {
    let whole = x.nearest();
    whole.pow2() * horner(x - whole, &[1.0, 0.7036, 0.2426])
}

/// A polynomial's value and partial derivatives at one point. Those above the order that was asked for are zero.
#[derive(Clone, Copy)]
pub struct Jet<R> {
    pub value: R,
    pub x: R,
    pub y: R,
    pub xx: R,
    pub xy: R,
    pub yy: R,
}

/// Horner's rule with derivatives: the value, the slope and half the curvature.
#[derive(Clone, Copy)]
pub struct Horner<R, const ORDER: usize>(pub R, pub R, pub R);

impl<R: Real, const ORDER: usize> Horner<R, ORDER> {
    /// Starts with the two highest coefficients.
    #[inline(always)]
    pub fn start(x: R, highest: R, next: R) -> Self {
        Self(highest.fma(x, next), if ORDER >= 1 { highest } else { R::of(0.0) }, R::of(0.0))
    }

    #[inline(always)]
    pub fn then(self, x: R, coefficient: R) -> Self {
        Self(
            self.0.fma(x, coefficient),
            if ORDER >= 1 { self.1.fma(x, self.0) } else { self.1 },
            if ORDER >= 2 { self.2.fma(x, self.1) } else { self.2 },
        )
    }

    /// One row of a `Polynomial`, at the centred variable `y`.
    #[inline(always)]
    pub fn row(row: &[R::Lane], y: R) -> Self {
        let [highest, next, rest @ ..] = row else { unreachable!("a row has two terms or more") };
        let mut sum = Self::start(y, R::splat(*highest), R::splat(*next));
        for &coefficient in rest {
            sum = sum.then(y, R::splat(coefficient));
        }
        sum
    }
}

/// The polynomial and its derivatives up to `ORDER` at (x, y).
#[inline(always)]
pub fn jet<R: Real, const ORDER: usize>(polynomial: &Polynomial, x: R, y: R) -> Jet<R> {
    // With a known shape the loops unroll, which counts where they are short: for the paper's sets and the rough stand-in.
    let terms = polynomial.coefficients::<R::Lane>();
    match (terms.len(), polynomial.columns()) {
        (16, 4) => jet_of::<R, ORDER>(&terms[..16], 4, x, y),
        (_, columns) => jet_of::<R, ORDER>(terms, columns, x, y),
    }
}

#[inline(always)]
fn jet_of<R: Real, const ORDER: usize>(terms: &[R::Lane], columns: usize, x: R, y: R) -> Jet<R> {
    let (x, y, zero) = (x - 0.5, y - 0.5, R::of(0.0));
    let (highest, mut rest) = terms.split_at(columns);
    let row = Horner::<R, ORDER>::row(highest, y);
    let mut sum = Horner::<R, ORDER>(row.0, zero, zero);
    let (mut by_y, mut by_xy, mut by_yy) = (row.1, zero, row.2);
    let mut first = true;
    while let Some(row) = rest.split_off(..columns) {
        let row = Horner::<R, ORDER>::row(row, y);
        sum = if first { Horner::start(x, sum.0, row.0) } else { sum.then(x, row.0) };
        first = false;
        if ORDER >= 2 {
            by_xy = by_xy.fma(x, by_y);
            by_yy = by_yy.fma(x, row.2);
        }
        if ORDER >= 1 {
            by_y = by_y.fma(x, row.1);
        }
    }
    Jet { value: sum.0, x: sum.1, y: by_y, xx: sum.2 + sum.2, xy: by_xy, yy: by_yy + by_yy }
}
