//! One 32-bit value of a shader, with the worst arithmetic that WGSL allows.

/// The binary exponents between which f32 is normal.
const LOWEST: f32 = -126.0;
const HIGHEST: f32 = 128.0;

/// A product remembers its factors, since a compiler may group them in any way.
#[derive(Clone, Copy, Default)]
pub struct Word {
    pub bits: u32,
    /// For a product: log₂ of all its factors below 1 together, and of all those above. Both are 0 for anything else.
    smallest_part: f32,
    largest_part: f32,
}

/// Subnormals count as zero.
fn flushed(value: f32) -> f32 {
    if value.is_subnormal() { 0f32.copysign(value) } else { value }
}

/// Moves a normal number by up to `ulps`, by an amount that depends on its bits.
fn off_by(ulps: u32, value: f32) -> f32 {
    if !value.is_normal() {
        return flushed(value);
    }
    let shift = (value.to_bits().wrapping_mul(0x9e37_79b9) >> 20) % (2 * ulps + 1);
    flushed(f32::from_bits(value.to_bits() + shift - ulps))
}

impl Word {
    pub fn of_bits(bits: u32) -> Self {
        Self { bits, ..Self::default() }
    }

    pub fn of_bool(value: bool) -> Self {
        Self::of_bits(value.into())
    }

    pub fn of_float(value: f32) -> Self {
        Self::of_bits(flushed(value).to_bits())
    }

    pub fn float(self) -> f32 {
        flushed(f32::from_bits(self.bits))
    }

    fn parts(self) -> (f32, f32) {
        if (self.smallest_part, self.largest_part) != (0.0, 0.0) || !self.float().is_normal() {
            return (self.smallest_part, self.largest_part);
        }
        // The bits of a number are its logarithm, to within 0.09.
        let log = (self.bits & 0x7fff_ffff) as f32 / (1 << 23) as f32 - 127.0;
        (log.min(0.0), log.max(0.0))
    }

    /// The product in the worst grouping: zero if some part of it can underflow, and infinity if one can overflow.
    pub fn times(self, other: Self) -> Self {
        let first = self.parts();
        let second = other.parts();
        let smallest_part = first.0 + second.0;
        let largest_part = first.1 + second.1;
        let mut value = flushed(self.float() * other.float());
        if largest_part >= HIGHEST {
            value *= f32::INFINITY;
        } else if smallest_part < LOWEST {
            value *= 0.0;
        }
        Self { bits: value.to_bits(), smallest_part, largest_part }
    }

    /// A GPU divides by multiplying with this.
    pub fn reciprocal(self) -> Self {
        let (smallest, largest) = self.parts();
        Self { bits: off_by(1, 1.0 / self.float()).to_bits(), smallest_part: -largest, largest_part: -smallest }
    }

    pub fn root(self) -> Self {
        Self::of_float(off_by(2, self.float().sqrt()))
    }

    /// A change of sign, which a compiler sees through.
    pub fn with_bits(self, bits: u32) -> Self {
        Self { bits, ..self }
    }
}
