//! A bundle of CPU vectors as one `Real`. Its vectors are independent, so their long dependency chains overlap.

use std::marker::PhantomData;
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask};

use crate::common::float::sealed::Element;
use crate::physics::numerics::elementary;
use crate::physics::numerics::real::{Mask, Real};

/// An instruction set, as a type.
///
/// # Safety
/// Code that is generic over it may run only on a CPU that has that instruction set.
pub unsafe trait Isa: Copy {
    type Simd: Simd;
    const TOKEN: Self::Simd;
}

macro_rules! isa {
    ($name:ident, $simd:ident, $token:expr) => {
        #[derive(Clone, Copy)]
        pub struct $name;

        // SAFETY: every CPU of the target has `Baseline`, and `cpu::run` checks for `Wide` before it uses it.
        unsafe impl Isa for $name {
            type Simd = fearless_simd::$simd;
            const TOKEN: Self::Simd = $token;
        }
    };
}

#[cfg(target_arch = "x86_64")]
isa!(Wide, Avx2, unsafe { fearless_simd::Avx2::assume_supported() });
#[cfg(target_arch = "x86_64")]
isa!(Baseline, Sse2, unsafe { fearless_simd::Sse2::assume_supported() });
#[cfg(target_arch = "aarch64")]
isa!(Baseline, Neon, unsafe { fearless_simd::Neon::assume_supported() });
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
isa!(Baseline, Fallback, fearless_simd::Fallback::new());

/// A `Real` of CPU vectors.
pub trait Bundle: Real {
    /// One bit per lane.
    fn bits(mask: Self::Mask) -> u64;
    /// Stores the lanes of `mask` side by side. It writes up to a whole bundle.
    fn store_packed(self, mask: Self::Mask, values: &mut [Self::Lane]);
    /// The reverse, from the lanes of `mask` and the others. It reads up to a whole bundle of each.
    fn load_packed(mask: Self::Mask, chosen: &[Self::Lane], others: &[Self::Lane]) -> Self;
}

/// `[expression; K]` with the index in scope. It is a plain loop, since closures might not be inlined.
macro_rules! each {
    ($index:ident => $value:expr) => {{
        let $index = 0;
        let mut array = [$value; K];
        let mut $index = 1;
        while $index < K {
            array[$index] = $value;
            $index += 1;
        }
        array
    }};
}

/// The masks of K vectors.
#[derive(Clone, Copy)]
pub struct Masks<I, M, const K: usize>([M; K], PhantomData<I>);

macro_rules! mask_operator {
    ($trait:ident, $method:ident) => {
        impl<I: Isa, M: SimdMask<I::Simd>, const K: usize> $trait for Masks<I, M, K> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(each!(k => self.0[k].$method(other.0[k])), PhantomData)
            }
        }
    };
}

mask_operator!(BitAnd, bitand);
mask_operator!(BitOr, bitor);

impl<I: Isa, M: SimdMask<I::Simd>, const K: usize> Not for Masks<I, M, K> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(each!(k => !self.0[k]), PhantomData)
    }
}

impl<I: Isa, M: SimdMask<I::Simd>, const K: usize> Mask for Masks<I, M, K> {
    #[inline(always)]
    fn every(value: bool) -> Self {
        Self([M::splat(I::TOKEN, value); K], PhantomData)
    }

    #[inline(always)]
    fn any(self) -> bool {
        let mut all = self.0[0];
        for &mask in &self.0[1..] {
            all |= mask;
        }
        all.any_true()
    }
}

macro_rules! operators {
    ($name:ident: $($trait:ident $method:ident),+) => {$(
        impl<I: Isa, const K: usize> $trait for $name<I, K> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(each!(k => self.0[k].$method(other.0[k])))
            }
        }

        impl<I: Isa, const K: usize> $trait<f64> for $name<I, K> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::of(other))
            }
        }
    )+};
}

/// Methods that apply the vector method of the given name to each vector.
macro_rules! lanewise {
    ($($method:ident = $inner:ident($($argument:ident),*);)+) => {$(
        #[inline(always)]
        fn $method(self, $($argument: Self),*) -> Self {
            Self(each!(k => self.0[k].$inner($($argument.0[k]),*)))
        }
    )+};
}

macro_rules! bundle {
    ($name:ident, $lane:ty, $vector:ident, $mask:ident, $fraction_bits:literal, $bias:literal) => {
        #[derive(Clone, Copy)]
        pub struct $name<I: Isa, const K: usize>([<I::Simd as Simd>::$vector; K]);

        operators!($name: Add add, Sub sub, Mul mul, Div div);

        impl<I: Isa, const K: usize> Neg for $name<I, K> {
            type Output = Self;

            lanewise! { neg = neg(); }
        }

        impl<I: Isa, const K: usize> $name<I, K> {
            /// Added to this, a small integer sits in the low bits of the fraction.
            const SHIFTER: $lane = (1u64 << $fraction_bits) as $lane;
            const WIDTH: usize = <I::Simd as Simd>::$vector::LEN;
        }

        impl<I: Isa, const K: usize> Real for $name<I, K> {
            type Lane = $lane;
            type Mask = Masks<I, <I::Simd as Simd>::$mask, K>;
            const LANES: usize = K * Self::WIDTH;

            #[inline(always)]
            fn load(values: &[$lane]) -> Self {
                let values = &values[..Self::LANES];
                Self(each!(k => SimdBase::from_slice(I::TOKEN, &values[k * Self::WIDTH..][..Self::WIDTH])))
            }

            #[inline(always)]
            fn store(self, values: &mut [$lane]) {
                let values = &mut values[..Self::LANES];
                for k in 0..K {
                    self.0[k].store_slice(&mut values[k * Self::WIDTH..][..Self::WIDTH]);
                }
            }

            #[inline(always)]
            fn splat(value: $lane) -> Self {
                Self([SimdBase::splat(I::TOKEN, value); K])
            }

            lanewise! {
                fma = mul_add(factor, term);
                sqrt = sqrt();
                abs = abs();
                min = min(other);
                max = max(other);
            }

            #[inline(always)]
            fn nearest(self) -> Self {
                self + 1.5 * Self::SHIFTER.widen() - 1.5 * Self::SHIFTER.widen()
            }

            #[inline(always)]
            fn below(self, other: Self) -> Self::Mask {
                Masks(each!(k => self.0[k].simd_lt(other.0[k])), PhantomData)
            }

            #[inline(always)]
            fn at_most(self, other: Self) -> Self::Mask {
                Masks(each!(k => self.0[k].simd_le(other.0[k])), PhantomData)
            }

            #[inline(always)]
            fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
                Self(each!(k => mask.0[k].select(yes.0[k], no.0[k])))
            }

            #[inline(always)]
            fn split(self) -> (Self, Self) {
                let (fraction, one) = ((1 << $fraction_bits) - 1, <$lane>::to_bits(1.0));
                let mantissa = Self(each!(k => SimdFloat::from_bits(self.0[k].to_bits() & fraction | one)));
                let shifted = Self(each!(k => SimdFloat::from_bits(self.0[k].to_bits() >> $fraction_bits | Self::SHIFTER.to_bits())));
                (mantissa, shifted - (Self::SHIFTER.widen() + $bias))
            }

            #[inline(always)]
            fn pow2(self) -> Self {
                let shifted = self + (Self::SHIFTER.widen() + $bias);
                Self(each!(k => SimdFloat::from_bits(shifted.0[k].to_bits() << $fraction_bits)))
            }

            #[inline(always)]
            fn ln(self) -> Self {
                elementary::ln(self)
            }

            #[inline(always)]
            fn exp(self) -> Self {
                elementary::Exponential::of(self).value()
            }

            #[inline(never)]
            fn outlined<T>(body: impl FnOnce() -> T) -> T {
                I::TOKEN.vectorize(body)
            }
        }

        impl<I: Isa, const K: usize> Bundle for $name<I, K> {
            #[inline(always)]
            fn bits(mask: Self::Mask) -> u64 {
                let mut bits = 0;
                for k in 0..K {
                    bits |= mask.0[k].to_bitmask() << (k * Self::WIDTH);
                }
                bits
            }

            #[inline(always)]
            fn store_packed(self, mask: Self::Mask, values: &mut [$lane]) {
                let (values, mut place) = (&mut values[..Self::LANES], 0);
                for k in 0..K {
                    self.0[k].compress(mask.0[k]).store_slice(&mut values[place..][..Self::WIDTH]);
                    place += mask.0[k].to_bitmask().count_ones() as usize;
                }
            }

            #[inline(always)]
            fn load_packed(mask: Self::Mask, chosen: &[$lane], others: &[$lane]) -> Self {
                let (chosen, others, mut place) = (&chosen[..Self::LANES], &others[..Self::LANES], 0);
                Self(each!(k => {
                    let chosen = <I::Simd as Simd>::$vector::from_slice(I::TOKEN, &chosen[place..][..Self::WIDTH]);
                    let others = <I::Simd as Simd>::$vector::from_slice(I::TOKEN, &others[k * Self::WIDTH - place..][..Self::WIDTH]);
                    place += mask.0[k].to_bitmask().count_ones() as usize;
                    chosen.expand_merge(mask.0[k], others.expand(!mask.0[k]))
                }))
            }
        }
    };
}

bundle!(Singles, f32, f32s, mask32s, 23, 127.0);
bundle!(Doubles, f64, f64s, mask64s, 52, 1023.0);
