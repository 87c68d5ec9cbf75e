//! The two types that arrays of cells can have.

use crate::common::names::named_enum;

named_enum! {
    /// The width of the arithmetic.
    pub enum Precision as "precision" {
        /// 32 bits: about six digits, on every GPU.
        F32 = "f32",
        /// 64 bits.
        F64 = "f64",
    }
}

/// What the library needs of an array's element: `f32` or `f64`.
pub trait Scalar: Copy + Default + PartialOrd + Send + Sync + std::fmt::Debug + 'static {
    const PRECISION: Precision;
    /// The nearest value of this type.
    fn narrow(value: f64) -> Self;
    fn widen(self) -> f64;
    /// Whichever of two slices has this type.
    fn pick<'a>(single: &'a [f32], double: &'a [f64]) -> &'a [Self];
}

impl Scalar for f32 {
    const PRECISION: Precision = Precision::F32;

    #[inline(always)]
    fn narrow(value: f64) -> Self {
        value as f32
    }

    #[inline(always)]
    fn widen(self) -> f64 {
        self.into()
    }

    #[inline(always)]
    fn pick<'a>(single: &'a [f32], _: &'a [f64]) -> &'a [Self] {
        single
    }
}

impl Scalar for f64 {
    const PRECISION: Precision = Precision::F64;

    #[inline(always)]
    fn narrow(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn widen(self) -> f64 {
        self
    }

    #[inline(always)]
    fn pick<'a>(_: &'a [f32], double: &'a [f64]) -> &'a [Self] {
        double
    }
}

impl Precision {
    /// Whichever of two values goes with this precision.
    #[doc(hidden)]
    #[inline]
    pub const fn choose(self, single: f64, double: f64) -> f64 {
        match self {
            Self::F32 => single,
            Self::F64 => double,
        }
    }

    /// Bytes in one value.
    #[doc(hidden)]
    pub const fn size(self) -> usize {
        self.choose(4.0, 8.0) as usize
    }
}
