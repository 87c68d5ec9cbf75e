//! Polynomials and their derivatives, by Horner's rule. Twin of `shaders/numerics/horner.wgsl`.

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
