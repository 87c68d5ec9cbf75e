//! The number type that the physics is generic over: one f64, or a bundle of vector lanes.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use super::tuning::Tuning;
use crate::Scalar;

/// The most lanes that a `Real` has.
pub const MAX_LANES: usize = 48;

/// One truth value per lane.
pub trait Mask: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    fn every(value: bool) -> Self;
    fn any(self) -> bool;
}

/// One number per lane. No lane's result may depend on another lane.
pub trait Real:
    Copy
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    type Lane: Scalar;
    type Mask: Mask;
    /// One of the CPU's vectors, of which a bundle may have several.
    type Vector: Real<Lane = Self::Lane>;
    const TUNING: Tuning = Tuning::of(Self::Lane::PRECISION);
    const LANES: usize;

    fn splat(value: Self::Lane) -> Self;
    /// The first `LANES` values.
    fn load(values: &[Self::Lane]) -> Self;
    fn store(self, values: &mut [Self::Lane]);
    /// `self * factor + term`, fused where that is fast.
    fn fma(self, factor: Self, term: Self) -> Self;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// The nearest integer, for magnitudes below 2²².
    fn nearest(self) -> Self;
    /// False if either is NaN.
    fn below(self, other: Self) -> Self::Mask;
    /// False if either is NaN.
    fn at_most(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// The mantissa in [1, 2) and the binary exponent of a positive normal number.
    fn split(self) -> (Self, Self);
    /// Two to an integer power within the range of normal numbers.
    fn pow2(self) -> Self;
    fn ln(self) -> Self;
    fn exp(self) -> Self;

    /// One bit per lane.
    fn bits(mask: Self::Mask) -> u64;
    /// Stores the lanes of `mask` side by side. It writes up to a whole bundle.
    fn store_packed(self, mask: Self::Mask, values: &mut [Self::Lane]);
    /// The reverse, into the lanes of `mask`. It reads up to a whole bundle.
    fn with_packed(self, mask: Self::Mask, values: &[Self::Lane]) -> Self;

    /// Applies a function with two lists of results to each vector in turn.
    fn by_vectors<const INPUTS: usize, const OUTPUTS: usize>(
        inputs: [Self; INPUTS],
        function: impl Fn([Self::Vector; INPUTS]) -> [[Self::Vector; OUTPUTS]; 2],
    ) -> [[Self; OUTPUTS]; 2];

    /// Runs `body` as a function of its own. All else is inlined, so this sets the size of the machine code.
    fn outlined<T>(body: impl FnOnce() -> T) -> T;

    #[inline(always)]
    fn of(value: f64) -> Self {
        Self::splat(Self::Lane::narrow(value))
    }

    #[inline(always)]
    fn count(mask: Self::Mask) -> usize {
        Self::bits(mask).count_ones() as usize
    }

    #[inline(always)]
    fn recip(self) -> Self {
        Self::of(1.0) / self
    }

    #[inline(always)]
    fn is_finite(self) -> Self::Mask {
        self.abs().below(Self::of(f64::INFINITY))
    }
}

impl Mask for bool {
    fn every(value: bool) -> Self {
        value
    }

    fn any(self) -> bool {
        self
    }
}

/// Scalar arithmetic with the standard library's functions.
impl Real for f64 {
    type Lane = f64;
    type Mask = bool;
    type Vector = Self;
    const LANES: usize = 1;

    fn load(values: &[f64]) -> Self {
        values[0]
    }

    fn store(self, values: &mut [f64]) {
        values[0] = self;
    }

    fn splat(value: f64) -> Self {
        value
    }

    fn fma(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    fn sqrt(self) -> Self {
        self.sqrt()
    }

    fn abs(self) -> Self {
        self.abs()
    }

    fn min(self, other: Self) -> Self {
        self.min(other)
    }

    fn max(self, other: Self) -> Self {
        self.max(other)
    }

    fn nearest(self) -> Self {
        self.round()
    }

    fn below(self, other: Self) -> bool {
        self < other
    }

    fn at_most(self, other: Self) -> bool {
        self <= other
    }

    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }

    fn split(self) -> (Self, Self) {
        let bits = self.to_bits();
        (f64::from_bits(bits & ((1 << 52) - 1) | 1f64.to_bits()), f64::from((bits >> 52) as i32 - 1023))
    }

    fn pow2(self) -> Self {
        // The sum has the exponent in its low bits. A cast would check its range, which is slow.
        f64::from_bits((self + ((1_u64 << 52) + 1023) as f64).to_bits() << 52)
    }

    fn bits(mask: bool) -> u64 {
        mask.into()
    }

    fn store_packed(self, _: bool, values: &mut [f64]) {
        self.store(values);
    }

    fn with_packed(self, mask: bool, values: &[f64]) -> Self {
        if mask { values[0] } else { self }
    }

    fn by_vectors<const INPUTS: usize, const OUTPUTS: usize>(
        inputs: [Self; INPUTS],
        function: impl Fn([Self; INPUTS]) -> [[Self; OUTPUTS]; 2],
    ) -> [[Self; OUTPUTS]; 2] {
        function(inputs)
    }

    fn outlined<T>(body: impl FnOnce() -> T) -> T {
        body()
    }

    fn ln(self) -> Self {
        self.ln()
    }

    fn exp(self) -> Self {
        self.exp()
    }
}

/// Evaluates a block as a function of its own: see [`Real::outlined`].
macro_rules! outlined {
    ($real:ty, $body:expr) => {
        <$real>::outlined(
            #[inline(always)]
            || $body,
        )
    };
}

pub(crate) use outlined;
