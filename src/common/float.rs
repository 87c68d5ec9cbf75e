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

/// `f32` or `f64`.
pub trait Float: sealed::Element {}

impl Float for f32 {}
impl Float for f64 {}

pub(crate) mod sealed {
    /// What the library needs of an array element. Users can neither name nor implement it.
    pub trait Element: bytemuck::Pod + Default + PartialOrd + Send + Sync + std::fmt::Debug + 'static {
        const PRECISION: super::Precision;
        fn narrow(value: f64) -> Self;
        fn widen(self) -> f64;
    }

    macro_rules! element {
        ($type:ty, $precision:ident) => {
            impl Element for $type {
                const PRECISION: super::Precision = super::Precision::$precision;

                #[inline(always)]
                fn narrow(value: f64) -> Self {
                    value as $type
                }

                #[inline(always)]
                fn widen(self) -> f64 {
                    self.into()
                }
            }
        };
    }

    element!(f32, F32);
    element!(f64, F64);
}

impl Precision {
    /// Whichever of two values goes with this precision.
    pub(crate) const fn choose(self, single: f64, double: f64) -> f64 {
        match self {
            Self::F32 => single,
            Self::F64 => double,
        }
    }

    /// Bytes in one value.
    #[cfg(feature = "gpu")]
    pub(crate) const fn size(self) -> usize {
        self.choose(4.0, 8.0) as usize
    }
}
