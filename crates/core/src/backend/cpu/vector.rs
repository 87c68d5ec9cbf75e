//! One CPU vector as a `Real`.

use std::marker::PhantomData;
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask};

use crate::Scalar;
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

        // SAFETY: every CPU of the target has `Baseline`, and `cpu::run` checks for the others before it uses them.
        unsafe impl Isa for $name {
            type Simd = fearless_simd::$simd;
            const TOKEN: Self::Simd = $token;
        }
    };
}

#[cfg(target_arch = "x86_64")]
isa!(Avx512, Avx512, unsafe { fearless_simd::Avx512::assume_supported() });
#[cfg(target_arch = "x86_64")]
isa!(Avx2, Avx2, unsafe { fearless_simd::Avx2::assume_supported() });
#[cfg(target_arch = "x86_64")]
isa!(Baseline, Sse2, unsafe { fearless_simd::Sse2::assume_supported() });
#[cfg(target_arch = "aarch64")]
isa!(Baseline, Neon, unsafe { fearless_simd::Neon::assume_supported() });
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
isa!(Baseline, Fallback, fearless_simd::Fallback::new());

/// A vector or a mask, or several.
pub trait OnIsa {
    type Isa: Isa;
}

/// One operation of `Self`, as a small function with the instruction set enabled.
///
/// The compiler reduces that to its few instructions once, and then inlines those. Without it, each of the thousands of
/// operations in a stage brings its own copy of all the layers beneath.
macro_rules! operation {
    ($body:expr) => {
        fearless_simd::Simd::vectorize(
            <<Self as OnIsa>::Isa as Isa>::TOKEN,
            #[inline(always)]
            || $body,
        )
    };
}

pub(super) use operation;

/// A `Real` of CPU vectors.
pub trait Bundle: Real<Mask: OnIsa> + OnIsa {
    /// Makes a bundle of two packed lists: `chosen` fills the lanes of `mask`, and `others` the rest. It reads up to a
    /// whole bundle of each.
    fn load_packed(mask: Self::Mask, chosen: &[Self::Lane], others: &[Self::Lane]) -> Self;
}

/// The mask of one vector.
#[derive(Clone, Copy)]
pub struct VectorMask<I, M>(M, PhantomData<I>);

impl<I: Isa, M> OnIsa for VectorMask<I, M> {
    type Isa = I;
}

macro_rules! mask_operator {
    ($trait:ident, $method:ident($($argument:ident)?)) => {
        impl<I: Isa, M: SimdMask<I::Simd>> $trait for VectorMask<I, M> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $($argument: Self)?) -> Self {
                operation!(Self(self.0.$method($($argument.0)?), PhantomData))
            }
        }
    };
}

mask_operator!(BitAnd, bitand(other));
mask_operator!(BitOr, bitor(other));
mask_operator!(Not, not());

impl<I: Isa, M: SimdMask<I::Simd>> Mask for VectorMask<I, M> {
    #[inline(always)]
    fn every(value: bool) -> Self {
        Self(M::splat(I::TOKEN, value), PhantomData)
    }

    #[inline(always)]
    fn any(self) -> bool {
        self.0.any_true()
    }
}

/// Methods that call the vector's method of the given name.
macro_rules! forwarded {
    ($($method:ident = $inner:ident($($argument:ident),*);)+) => {$(
        #[inline(always)]
        fn $method(self, $($argument: Self),*) -> Self {
            operation!(Self(self.0.$inner($($argument.0),*)))
        }
    )+};
}

macro_rules! operators {
    ($name:ident: $($trait:ident $method:ident),+) => {$(
        impl<I: Isa> $trait for $name<I> {
            type Output = Self;

            forwarded! { $method = $method(other); }
        }

        impl<I: Isa> $trait<f64> for $name<I> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::of(other))
            }
        }
    )+};
}

macro_rules! vector {
    ($name:ident, $lane:ty, $vector:ident, $mask:ident, $fraction_bits:literal, $bias:literal) => {
        #[derive(Clone, Copy)]
        pub struct $name<I: Isa>(<I::Simd as Simd>::$vector);

        impl<I: Isa> OnIsa for $name<I> {
            type Isa = I;
        }

        operators!($name: Add add, Sub sub, Mul mul, Div div);

        impl<I: Isa> Neg for $name<I> {
            type Output = Self;

            forwarded! { neg = neg(); }
        }

        impl<I: Isa> $name<I> {
            /// Added to this, a small integer sits in the low bits of the fraction.
            const SHIFTER: $lane = (1u64 << $fraction_bits) as $lane;
        }

        impl<I: Isa> Real for $name<I> {
            type Lane = $lane;
            type Mask = VectorMask<I, <I::Simd as Simd>::$mask>;
            type Vector = Self;
            const LANES: usize = <I::Simd as Simd>::$vector::LEN;

            #[inline(always)]
            fn load(values: &[$lane]) -> Self {
                Self(SimdBase::from_slice(I::TOKEN, &values[..Self::LANES]))
            }

            #[inline(always)]
            fn store(self, values: &mut [$lane]) {
                self.0.store_slice(&mut values[..Self::LANES]);
            }

            #[inline(always)]
            fn splat(value: $lane) -> Self {
                operation!(Self(SimdBase::splat(I::TOKEN, value)))
            }

            forwarded! {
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
                operation!(VectorMask(self.0.simd_lt(other.0), PhantomData))
            }

            #[inline(always)]
            fn at_most(self, other: Self) -> Self::Mask {
                operation!(VectorMask(self.0.simd_le(other.0), PhantomData))
            }

            #[inline(always)]
            fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
                operation!(Self(mask.0.select(yes.0, no.0)))
            }

            #[inline(always)]
            fn split(self) -> (Self, Self) {
                let fraction = (1 << $fraction_bits) - 1;
                let one = <$lane>::to_bits(1.0);
                let mantissa = operation!(Self(SimdFloat::from_bits(self.0.to_bits() & fraction | one)));
                let shifted =
                    operation!(Self(SimdFloat::from_bits(self.0.to_bits() >> $fraction_bits | Self::SHIFTER.to_bits())));
                (mantissa, shifted - (Self::SHIFTER.widen() + $bias))
            }

            #[inline(always)]
            fn pow2(self) -> Self {
                let shifted = self + (Self::SHIFTER.widen() + $bias);
                operation!(Self(SimdFloat::from_bits(shifted.0.to_bits() << $fraction_bits)))
            }

            #[inline(always)]
            fn ln(self) -> Self {
                elementary::ln(self)
            }

            #[inline(always)]
            fn exp(self) -> Self {
                elementary::Exponential::of(self).value()
            }

            #[inline(always)]
            fn bits(mask: Self::Mask) -> u64 {
                mask.0.to_bitmask()
            }

            #[inline(always)]
            fn store_packed(self, mask: Self::Mask, values: &mut [$lane]) {
                Self(self.0.compress(mask.0)).store(values);
            }

            #[inline(always)]
            fn with_packed(self, mask: Self::Mask, values: &[$lane]) -> Self {
                Self(Self::load(values).0.expand_merge(mask.0, self.0))
            }

            #[inline(always)]
            fn by_vectors<const INPUTS: usize, const OUTPUTS: usize>(
                inputs: [Self; INPUTS],
                function: impl Fn([Self; INPUTS]) -> [[Self; OUTPUTS]; 2],
            ) -> [[Self; OUTPUTS]; 2] {
                function(inputs)
            }

            #[inline(never)]
            fn outlined<T>(body: impl FnOnce() -> T) -> T {
                I::TOKEN.vectorize(body)
            }
        }

        impl<I: Isa> Bundle for $name<I> {
            #[inline(always)]
            fn load_packed(mask: Self::Mask, chosen: &[$lane], others: &[$lane]) -> Self {
                Self(Self::load(chosen).0.expand_merge(mask.0, Self::load(others).0.expand(!mask.0)))
            }
        }
    };
}

vector!(Singles, f32, f32s, mask32s, 23, 127.0);
vector!(Doubles, f64, f64s, mask64s, 52, 1023.0);
