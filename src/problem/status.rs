//! The verdict on each cell.

use std::fmt;

use fermibose_core::StatusCode;

/// Why a cell has no result. Files, shaders and Python carry the same numbers.
///
/// The outputs of a cell that is not [`Good`](Self::Good) are NaN, unless its status says otherwise: see
/// [`Undetermined`](Self::Undetermined), [`Floored`](Self::Floored), [`TwoStates`](Self::TwoStates) and
/// [`Capped`](Self::Capped).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(u8)]
#[non_exhaustive]
pub enum Status {
    /// The results are right.
    #[default]
    Good = StatusCode::Good.code(),
    /// The input describes no state: NaN, a negative temperature or density, a boson with psi > 0.
    InvalidInput = StatusCode::InvalidInput.code(),
    /// The state, or the one that was solved for, is outside the supported domain.
    OutOfDomain = StatusCode::OutOfDomain.code(),
    /// A solver did not converge.
    NoSolution = StatusCode::NoSolution.code(),
    /// A requested result is too large for the precision.
    TooLarge = StatusCode::TooLarge.code(),
    /// The given energy, enthalpy or pressure is below that of the same matter at zero temperature.
    BelowColdLimit = StatusCode::BelowColdLimit.code(),
    /// The matter is so degenerate that rounding leaves the temperature uncertain by more than 0.1%.
    /// Pressure, and the other fields that do not depend on the temperature there, are still given.
    Undetermined = StatusCode::Undetermined.code(),
    /// The cell would be colder than the [floor](crate::Problem::floor). All its fields are those at that temperature.
    Floored = StatusCode::Floored.code(),
    /// The given pressure is below that of the radiation and the pairs alone.
    BelowRadiation = StatusCode::BelowRadiation.code(),
    /// The gas has so small a part in the pressure that rounding leaves the density uncertain by more than 0.1%.
    DensityUndetermined = StatusCode::DensityUndetermined.code(),
    /// With the Coulomb correction, two states have these inputs. The fields are those of one that keeps the correction.
    TwoStates = StatusCode::TwoStates.code(),
    /// The cell would be hotter than the [ceiling](crate::Problem::ceiling). All its fields are those at that temperature.
    Capped = StatusCode::Capped.code(),
    /// No state has these inputs: they fall in the jump where the Coulomb correction is dropped.
    InJump = StatusCode::InJump.code(),
}

// SAFETY: the enum is one byte, and 0 is `Good`.
unsafe impl bytemuck::Zeroable for Status {}
// SAFETY: the enum is one byte, with no padding.
unsafe impl bytemuck::NoUninit for Status {}

impl Status {
    /// Every status, in the order of the codes.
    pub(crate) const ALL: [Self; StatusCode::ALL.len()] = [
        Self::Good,
        Self::InvalidInput,
        Self::OutOfDomain,
        Self::NoSolution,
        Self::TooLarge,
        Self::BelowColdLimit,
        Self::Undetermined,
        Self::Floored,
        Self::BelowRadiation,
        Self::DensityUndetermined,
        Self::TwoStates,
        Self::Capped,
        Self::InJump,
    ];

    /// The number that stands for this status.
    pub const fn code(self) -> u8 {
        self as u8
    }

    /// The status that a number stands for, if any.
    pub fn from_code(code: u32) -> Option<Self> {
        Self::ALL.get(code as usize).copied()
    }

    /// A column of statuses, for a kernel to fill.
    #[inline]
    pub(crate) fn as_codes(column: &mut [Self]) -> &mut [StatusCode] {
        // SAFETY: both enums are one byte. Each status is defined as a code, and `ALL` shows that there are as many.
        unsafe { std::slice::from_raw_parts_mut(column.as_mut_ptr().cast(), column.len()) }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(StatusCode::ALL[usize::from(self.code())].meaning())
    }
}
