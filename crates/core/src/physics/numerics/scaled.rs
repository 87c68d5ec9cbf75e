//! Numbers with a separate binary exponent. Twin of `crates/kernels/shaders/numerics/scaled.wgsl`.

use super::real::Real;

/// mantissa × 2^exponent. Densities span more decades than f32 has, so they are kept like this until they are stored.
#[derive(Clone, Copy)]
pub struct Scaled<R> {
    pub mantissa: R,
    pub exponent: R,
}

impl<R: Real> Scaled<R> {
    /// Splits a positive normal number. Any smaller one counts as zero.
    #[inline(always)]
    pub fn of(value: R) -> Self {
        let (mantissa, exponent) = value.split();
        Self { mantissa: R::select(value.below(R::of(R::TUNING.smallest_normal)), R::of(0.0), mantissa), exponent }
    }

    /// The same, but zero has an exponent below that of any gas.
    #[inline(always)]
    pub fn of_density(value: R) -> Self {
        let Self { mantissa, exponent } = Self::of(value);
        Self {
            mantissa,
            exponent: R::select(
                value.below(R::of(R::TUNING.smallest_normal)),
                R::of(2.0 * R::TUNING.psi_floor),
                exponent,
            ),
        }
    }

    #[inline(always)]
    pub fn times(self, factor: R) -> Self {
        Self { mantissa: self.mantissa * factor, ..self }
    }

    #[inline(always)]
    pub fn product(self, other: Self) -> Self {
        Self { mantissa: self.mantissa * other.mantissa, exponent: self.exponent + other.exponent }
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

    /// The same for an exponent that is not far below its own.
    #[inline(always)]
    pub fn over_near(self, exponent: R) -> R {
        self.mantissa * flushed_pow2(self.exponent - exponent)
    }
}

/// Two to an integer power that may be out of range by itself.
#[derive(Clone, Copy)]
pub struct Power<R>(R, R);

impl<R: Real> Power<R> {
    #[inline(always)]
    pub fn of(exponent: R) -> Self {
        // One step below the range of normal numbers, pow2 gives zero.
        let low = R::of(-R::TUNING.exponent_range - 1.0);
        let high = R::of(R::TUNING.exponent_range);
        let first = exponent.max(low + 1.0).min(high);
        Self(first.pow2(), (exponent - first).max(low).min(high).pow2())
    }

    #[inline(always)]
    pub fn times(self, mantissa: R) -> R {
        mantissa * self.0 * self.1
    }
}

/// Two to a power, or zero if that is below the range of normal numbers.
#[inline(always)]
pub fn flushed_pow2<R: Real>(exponent: R) -> R {
    // One step below that range, pow2 gives zero.
    exponent.max(R::of(-R::TUNING.exponent_range - 1.0)).pow2()
}

/// Two to a power that is at most 0, held above underflow: for terms that are added to numbers of order one.
#[inline(always)]
pub fn small_pow2<R: Real>(exponent: R) -> R {
    exponent.max(R::of(-0.5 * R::TUNING.exponent_range)).pow2()
}

/// The same, held so far above underflow that it can be squared, and that multiplied by a small number.
#[inline(always)]
pub fn tiny_pow2<R: Real>(exponent: R) -> R {
    exponent.max(R::of(-40.0)).pow2()
}

#[inline(always)]
pub fn one<R: Real>() -> Scaled<R> {
    Scaled { mantissa: R::of(1.0), exponent: R::of(0.0) }
}

/// `yes` in the lanes of the mask, and `no` in the others.
#[inline(always)]
pub fn choose<R: Real>(mask: R::Mask, yes: Scaled<R>, no: Scaled<R>) -> Scaled<R> {
    Scaled {
        mantissa: R::select(mask, yes.mantissa, no.mantissa),
        exponent: R::select(mask, yes.exponent, no.exponent),
    }
}
