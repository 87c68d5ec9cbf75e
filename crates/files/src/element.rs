//! How one value is stored.

use fermibose_core::Scalar;

/// `f32` or `f64`, with its bytes.
pub trait Float: Scalar + bytemuck::Pod {}

impl<T: Scalar + bytemuck::Pod> Float for T {}

/// The kinds of value that an array can hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Float,
    Signed,
    Unsigned,
    /// No number: UTF-8, padded with zero bytes. Only a column that is copied can hold it.
    Text,
}

/// The type of an array's values: their kind, their size in bytes, and their byte order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Element {
    pub number: Number,
    pub size: usize,
    pub big_endian: bool,
}

impl Element {
    pub const F32: Self = Self::native(Number::Float, 4);
    pub const F64: Self = Self::native(Number::Float, 8);
    pub const BYTE: Self = Self::native(Number::Unsigned, 1);

    pub const fn native(number: Number, size: usize) -> Self {
        Self { number, size, big_endian: cfg!(target_endian = "big") }
    }

    /// `None` for a size that no such number has here.
    pub fn new(number: Number, size: usize, big_endian: bool) -> Option<Self> {
        (matches!(size, 2 | 4 | 8) || (size == 1 && number != Number::Float)).then_some(Self {
            number,
            size,
            big_endian,
        })
    }

    /// Whether this is a float of 32 bits or fewer.
    pub fn is_single(self) -> bool {
        self.number == Number::Float && self.size <= 4
    }

    pub fn decode<T: Float>(self, bytes: &[u8], values: &mut [T]) {
        match self.size {
            1 => self.decode_words::<T, 1>(bytes, values),
            2 => self.decode_words::<T, 2>(bytes, values),
            4 => self.decode_words::<T, 4>(bytes, values),
            _ => self.decode_words::<T, 8>(bytes, values),
        }
    }

    fn decode_words<T: Float, const SIZE: usize>(self, bytes: &[u8], values: &mut [T]) {
        let word = |mut bytes: [u8; SIZE]| {
            if self.big_endian {
                bytes.reverse();
            }
            let mut word = [0; 8];
            word[..SIZE].copy_from_slice(&bytes);
            u64::from_le_bytes(word)
        };
        for (value, &bytes) in values.iter_mut().zip(bytes.as_chunks().0) {
            let word = word(bytes);
            let unused = 64 - 8 * SIZE;
            *value = T::narrow(match (self.number, SIZE) {
                (Number::Float, 2) => half(word as u16),
                (Number::Float, 4) => f32::from_bits(word as u32).into(),
                (Number::Float, _) => f64::from_bits(word),
                (Number::Signed, _) => ((word << unused) as i64 >> unused) as f64,
                (Number::Unsigned, _) => word as f64,
                (Number::Text, _) => f64::NAN,
            });
        }
    }
}

/// An IEEE half-precision number.
fn half(bits: u16) -> f64 {
    let exponent = i32::from(bits >> 10 & 31);
    let fraction = f64::from(bits & 1023);
    let magnitude = match exponent {
        0 => fraction * 2f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2f64.powi(exponent - 25),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}
