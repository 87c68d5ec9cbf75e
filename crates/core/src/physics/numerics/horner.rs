//! Polynomials and their derivatives, by Horner's rule. Twin of `crates/kernels/shaders/numerics/horner.wgsl`.

use arrayvec::ArrayVec;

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

/// A polynomial's value and partial derivatives at one point. Those above the order that was asked for mean nothing.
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

    /// The first `then` after `start`.
    #[inline(always)]
    pub fn third(self, x: R, coefficient: R) -> Self {
        Self(
            self.0.fma(x, coefficient),
            if ORDER >= 1 { self.1.fma(x, self.0) } else { self.1 },
            if ORDER >= 2 { self.1 } else { self.2 },
        )
    }

    /// One row of a `Polynomial`, at the centred variable `y`.
    #[inline(always)]
    pub fn row(row: &[R::Lane], y: R) -> Self {
        let [highest, next, rest @ ..] = row else { unreachable!("a row has two terms or more") };
        let mut sum = Self::start(y, R::splat(*highest), R::splat(*next));
        let [third, rest @ ..] = rest else { return sum };
        sum = sum.third(y, R::splat(*third));
        for &coefficient in rest {
            sum = sum.then(y, R::splat(coefficient));
        }
        sum
    }
}

/// Evaluates `$body` with `$columns` as a constant if it is one that the usual sets have, so that the rows unroll.
macro_rules! with_columns {
    ($polynomial:expr, [$($usual:literal),+], |$columns:ident| $body:expr) => {
        match $polynomial.columns() {
            $($usual => {
                let $columns = $usual;
                $body
            })+
            $columns => $body,
        }
    };
}

/// The polynomial and its derivatives up to `ORDER` at (x, y).
#[inline(always)]
pub fn jet<R: Real, const ORDER: usize>(polynomial: &Polynomial, x: R, y: R) -> Jet<R> {
    let terms = polynomial.coefficients();
    // The paper's fermion sets are so small that even the loop over the rows counts.
    if ORDER == 1 && (terms.len(), polynomial.columns()) == (16, 4) {
        return jet_of::<R, ORDER>(&terms[..16], 4, x, y);
    }
    if ORDER == 0 {
        return with_columns!(polynomial, [7, 8, 9], |columns| jet_of::<R, ORDER>(terms, columns, x, y));
    }
    with_columns!(polynomial, [7, 9], |columns| jet_of::<R, ORDER>(terms, columns, x, y))
}

/// `jet` to the second order, from the `transposed` polynomial. For one with far more powers of x than of y, that leaves long
/// rows, whose few sums stay in registers.
#[inline(always)]
pub fn jet_by_columns<R: Real>(transposed: &Polynomial, x: R, y: R) -> Jet<R> {
    let terms = transposed.coefficients();
    let swapped = with_columns!(transposed, [13], |columns| jet_of::<R, 2>(terms, columns, y, x));
    Jet { x: swapped.y, y: swapped.x, xx: swapped.yy, yy: swapped.xx, ..swapped }
}

#[inline(always)]
fn jet_of<R: Real, const ORDER: usize>(terms: &[R::Lane], columns: usize, x: R, y: R) -> Jet<R> {
    let x = x - 0.5;
    let y = y - 0.5;
    let mut rest = terms;
    let (Some(highest), Some(next)) = (rest.split_off(..columns), rest.split_off(..columns)) else {
        unreachable!("a polynomial in x and y has two rows or more")
    };
    let highest = Horner::<R, ORDER>::row(highest, y);
    let next = Horner::<R, ORDER>::row(next, y);
    let mut sum = Horner::<R, ORDER>::start(x, highest.0, next.0);
    let mut by_y = highest.1.fma(x, next.1);
    let mut by_xy = highest.1;
    let mut by_yy = highest.2.fma(x, next.2);
    while let Some(row) = rest.split_off(..columns) {
        let row = Horner::<R, ORDER>::row(row, y);
        sum = sum.then(x, row.0);
        by_xy = by_xy.fma(x, by_y);
        by_yy = by_yy.fma(x, row.2);
        by_y = by_y.fma(x, row.1);
    }
    Jet { value: sum.0, x: sum.1, y: by_y, xx: sum.2 + sum.2, xy: by_xy, yy: by_yy + by_yy }
}

/// A polynomial at one y: its coefficients in x, from the highest power down.
pub struct AlongX<R, const CAPACITY: usize>(ArrayVec<R, CAPACITY>);

impl<R: Real, const CAPACITY: usize> AlongX<R, CAPACITY> {
    #[inline(always)]
    pub fn empty() -> Self {
        Self(ArrayVec::new())
    }

    #[inline(always)]
    pub fn set(&mut self, polynomial: &Polynomial, y: R) {
        self.0.clear();
        let mut rest = polynomial.coefficients();
        with_columns!(polynomial, [5, 6, 9], |columns| while let Some(row) = rest.split_off(..columns) {
            self.0.push(Horner::<R, 0>::row(row, y - 0.5).0);
        });
    }

    #[inline(always)]
    pub fn at<const ORDER: usize>(&self, x: R) -> Horner<R, ORDER> {
        let centred = x - 0.5;
        let mut sum = Horner::start(centred, self.0[0], self.0[1]);
        for &term in &self.0[2..] {
            sum = sum.then(centred, term);
        }
        sum
    }

    /// The value and the slope at two points, whose chains overlap.
    #[inline(always)]
    pub fn at_both(&self, [first, second]: [R; 2]) -> [Horner<R, 1>; 2] {
        let first = first - 0.5;
        let second = second - 0.5;
        let mut sums = [Horner::start(first, self.0[0], self.0[1]), Horner::start(second, self.0[0], self.0[1])];
        for &term in &self.0[2..] {
            sums = [sums[0].then(first, term), sums[1].then(second, term)];
        }
        sums
    }
}
