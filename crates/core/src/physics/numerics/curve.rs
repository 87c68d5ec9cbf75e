//! Dual numbers of the second order in one variable: a function's value, with two derivatives by the variable's logarithm.
//!
//! Twin of `crates/kernels/shaders/numerics/curve.wgsl`.

use std::ops::{Add, Div, Mul, Sub};

use super::elementary::{Exponential, arctan, ln_1p};
use super::horner::Horner;
use super::real::{Mask, Real};
use super::shared::shared_constants;

shared_constants! {
    /// From this x on, exp(−x) counts as 0. It is still a normal number in f32 there.
    FULL_DECAY = 80.0;
}

/// A function of one variable at a point.
#[derive(Clone, Copy)]
pub struct Curve<R> {
    pub value: R,
    pub slope: R,
    pub curvature: R,
}

/// exp(−x) and 1 − exp(−x), each with all its digits.
pub struct Decay<R> {
    pub left: Curve<R>,
    pub gone: Curve<R>,
}

impl<R: Real> Curve<R> {
    #[inline(always)]
    pub fn constant(value: f64) -> Self {
        Self { value: R::of(value), slope: R::of(0.0), curvature: R::of(0.0) }
    }

    /// A function that goes as the variable to this power.
    #[inline(always)]
    pub fn power(value: R, exponent: f64) -> Self {
        Self { value, slope: value * exponent, curvature: value * (exponent * exponent) }
    }

    #[inline(always)]
    pub fn choose(lanes: R::Mask, yes: Self, no: Self) -> Self {
        Self {
            value: R::select(lanes, yes.value, no.value),
            slope: R::select(lanes, yes.slope, no.slope),
            curvature: R::select(lanes, yes.curvature, no.curvature),
        }
    }

    #[inline(always)]
    fn shifted(self, term: f64) -> Self {
        Self { value: self.value + term, ..self }
    }

    /// The chain rule, for a function of this one that has this value and these two derivatives.
    #[inline(always)]
    pub fn chain(self, value: R, first: R, second: R) -> Self {
        let curvature = (second * self.slope).fma(self.slope, first * self.curvature);
        Self { value, slope: first * self.slope, curvature }
    }

    /// The logarithm of this function, whose value the caller gives.
    #[inline(always)]
    pub fn logarithm(self, value: R) -> Self {
        let inverse = self.value.recip();
        let slope = self.slope * inverse;
        Self { value, slope, curvature: self.curvature.fma(inverse, -slope * slope) }
    }

    #[inline(always)]
    pub fn ln(self) -> Self {
        self.logarithm(self.value.ln())
    }

    #[inline(always)]
    pub fn ln_1p(self) -> Self {
        (self + 1.0).logarithm(ln_1p(self.value))
    }

    /// A power of this function, whose value the caller gives.
    #[inline(always)]
    pub fn raised(self, value: R, exponent: f64) -> Self {
        self.logarithm(R::of(0.0)).chain(value, value * exponent, value * (exponent * exponent))
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        self.raised(self.value.sqrt(), 0.5)
    }

    #[inline(always)]
    pub fn arctan(self) -> Self {
        let first = self.value.fma(self.value, R::of(1.0)).recip();
        self.chain(arctan(self.value), first, first * self.value * (first * -2.0))
    }

    /// For a function that is not negative.
    #[inline(always)]
    pub fn decay(self) -> Decay<R> {
        let full = Decay { left: Self::constant(0.0), gone: Self::constant(1.0) };
        let is_partial = self.value.below(R::of(FULL_DECAY));
        if !is_partial.any() {
            return full;
        }
        let exponential = Exponential::of(-self.value.min(R::of(FULL_DECAY)));
        let value = exponential.mantissa() * exponential.exponent.pow2();
        let left = Self::choose(is_partial, self.chain(value, -value, value), full.left);
        let gone = R::select(is_partial, exponential.complement(), full.gone.value);
        Decay { left, gone: Self { value: gone, slope: -left.slope, curvature: -left.curvature } }
    }

    /// For a function that is not negative.
    #[inline(always)]
    pub fn tanh(self) -> Self {
        let Decay { left, gone } = (self * 2.0).decay();
        gone / (left + 1.0)
    }

    /// c₀ + c₁x + c₂x² + …, with this function for x.
    #[inline(always)]
    pub fn polynomial<const TERMS: usize>(self, terms: &[f64; TERMS]) -> Self {
        let mut sums = Horner::<R, 2>::start(self.value, R::of(terms[TERMS - 1]), R::of(terms[TERMS - 2]));
        sums = sums.third(self.value, R::of(terms[TERMS - 3]));
        for index in (0..TERMS - 3).rev() {
            sums = sums.then(self.value, R::of(terms[index]));
        }
        self.chain(sums.0, sums.1, sums.2 + sums.2)
    }
}

impl<R: Real> Add for Curve<R> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            slope: self.slope + other.slope,
            curvature: self.curvature + other.curvature,
        }
    }
}

impl<R: Real> Sub for Curve<R> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self {
            value: self.value - other.value,
            slope: self.slope - other.slope,
            curvature: self.curvature - other.curvature,
        }
    }
}

impl<R: Real> Add<f64> for Curve<R> {
    type Output = Self;

    #[inline(always)]
    fn add(self, term: f64) -> Self {
        self.shifted(term)
    }
}

impl<R: Real> Mul<f64> for Curve<R> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self { value: self.value * factor, slope: self.slope * factor, curvature: self.curvature * factor }
    }
}

impl<R: Real> Mul for Curve<R> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let cross = (self.slope + self.slope) * other.slope;
        Self {
            value: self.value * other.value,
            slope: self.slope.fma(other.value, self.value * other.slope),
            curvature: self.curvature.fma(other.value, self.value.fma(other.curvature, cross)),
        }
    }
}

impl<R: Real> Div for Curve<R> {
    type Output = Self;

    #[inline(always)]
    fn div(self, below: Self) -> Self {
        let inverse = below.value.recip();
        let value = self.value * inverse;
        let slope = (-value).fma(below.slope, self.slope) * inverse;
        let rest = (slope * -2.0).fma(below.slope, (-value).fma(below.curvature, self.curvature));
        Self { value, slope, curvature: rest * inverse }
    }
}
