//! The verdict on each cell.

use std::fmt;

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
    Good = 0,
    /// The input describes no state: NaN, a negative temperature or density, a boson with psi > 0.
    InvalidInput = 1,
    /// The state, or the one that was solved for, is outside the supported domain.
    OutOfDomain = 2,
    /// A solver did not converge.
    NoSolution = 3,
    /// A requested result is too large for the precision.
    TooLarge = 4,
    /// The given energy, enthalpy or pressure is below that of the same matter at zero temperature.
    BelowColdLimit = 5,
    /// The matter is so degenerate that rounding leaves the temperature uncertain by more than 0.1%.
    /// Pressure, and the other fields that do not depend on the temperature there, are still given.
    Undetermined = 6,
    /// The cell would be colder than the problem's floor. All its fields are those at that temperature.
    Floored = 7,
    /// The given pressure is below that of the radiation and the pairs alone.
    BelowRadiation = 8,
    /// The gas has so small a part in the pressure that rounding leaves the density uncertain by more than 0.1%.
    DensityUndetermined = 9,
    /// Two states have these inputs, and the fields are those of one. It keeps the Coulomb correction; or with dense ions, it
    /// is the liquid or the thinner.
    TwoStates = 10,
    /// The cell would be hotter than the problem's ceiling. All its fields are those at that temperature.
    Capped = 11,
    /// No state has these inputs: they fall in the jump where the Coulomb correction is dropped, or where dense ions melt.
    InJump = 12,
    /// The model of dense ions has no stable matter here: its pressure, compressibility, heat capacity or entropy is not positive.
    Unstable = 13,
}

impl Status {
    /// Every status, in the order of the numbers.
    #[doc(hidden)]
    pub const ALL: [Self; 14] = [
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
        Self::Unstable,
    ];

    /// The statuses, other than `Good`, of cells that have all their fields.
    #[doc(hidden)]
    pub const WITH_RESULTS: [Self; 3] = [Self::Floored, Self::TwoStates, Self::Capped];

    /// The number that stands for this status.
    pub const fn code(self) -> u8 {
        self as u8
    }

    /// The status in a few words.
    const fn meaning(self) -> &'static str {
        match self {
            Self::Good => "good",
            Self::InvalidInput => "invalid input",
            Self::OutOfDomain => "outside the domain",
            Self::NoSolution => "no solution",
            Self::TooLarge => "result too large for the precision",
            Self::BelowColdLimit => "below the cold limit",
            Self::Undetermined => "temperature undetermined at this precision",
            Self::Floored => "raised to the floor",
            Self::BelowRadiation => "below the pressure of radiation and pairs",
            Self::DensityUndetermined => "density undetermined at this precision",
            Self::TwoStates => "two states have these inputs",
            Self::Capped => "lowered to the ceiling",
            Self::InJump => "in a jump of the ions' model",
            Self::Unstable => "no stable matter",
        }
    }

    /// The status that a number stands for, if any.
    pub fn from_code(code: u32) -> Option<Self> {
        Self::ALL.get(code as usize).copied()
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.meaning())
    }
}
