//! The number that a kernel gives each cell, to say whether it has results.

/// The status of a cell as the kernels write it. `fermibose::Status` has the same numbers, and says what each means.
///
/// That is a type of its own because it implements traits of bytemuck, on which this crate must not depend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum StatusCode {
    Good = 0,
    InvalidInput = 1,
    OutOfDomain = 2,
    NoSolution = 3,
    TooLarge = 4,
    BelowColdLimit = 5,
    Undetermined = 6,
    Floored = 7,
    BelowRadiation = 8,
    DensityUndetermined = 9,
    TwoStates = 10,
    Capped = 11,
    InJump = 12,
}

impl StatusCode {
    /// Every code, in the order of the numbers.
    pub const ALL: [Self; 13] = [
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

    /// The codes, other than `Good`, of cells that have all their fields.
    pub const WITH_RESULTS: [Self; 3] = [Self::Floored, Self::TwoStates, Self::Capped];

    pub const fn code(self) -> u8 {
        self as u8
    }

    /// The status in a few words.
    pub const fn meaning(self) -> &'static str {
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
            Self::InJump => "in the jump of the Coulomb correction",
        }
    }

    pub fn from_code(code: u32) -> Option<Self> {
        Self::ALL.get(code as usize).copied()
    }
}
