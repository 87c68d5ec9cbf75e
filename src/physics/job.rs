//! A request as the physics sees it: which inputs come in, and where the results go.

use super::gas::pairs::Wants;
use crate::Field;
use crate::problem::Species;

/// The most input and output columns that a job has.
pub const MAX_INPUTS: usize = 4;
pub const MAX_OUTPUTS: usize = 40;

/// The fields that `ordinary_cells` gives.
const MAIN_FIELDS: [Field; 8] = [Field::Psi, Field::T, Field::Mu, Field::P, Field::U, Field::Rho, Field::S, Field::E];

/// The input columns of `eval` and `gas`.
#[derive(Clone, Copy)]
pub struct SpeciesInputs<R> {
    /// psi, mu or rho.
    pub given: R,
    pub t: R,
    /// Only in a job with exponents: the binary exponent of rho, or |mu| − 1.
    pub supplement: R,
}

impl<R: Copy> SpeciesInputs<R> {
    #[inline(always)]
    pub fn of(&[given, t, supplement, _]: &[R; MAX_INPUTS]) -> Self {
        Self { given, t, supplement }
    }
}

/// The input columns of `eos`.
#[derive(Clone, Copy)]
pub struct StellarInputs<R> {
    pub density: R,
    /// The temperature, energy, pressure or entropy.
    pub given: R,
    pub abar_or_sumy: R,
    pub zbar_or_ye: R,
}

impl<R: Copy> StellarInputs<R> {
    #[inline(always)]
    pub fn of(&[density, given, abar_or_sumy, zbar_or_ye]: &[R; MAX_INPUTS]) -> Self {
        Self { density, given, abar_or_sumy, zbar_or_ye }
    }
}

/// All that the physics needs to know of a request.
#[derive(Clone)]
pub struct Job {
    pub species: Species,
    /// The fields of the input columns.
    pub inputs: Vec<Field>,
    /// The output columns. Fields of `gas` appear as their dimensionless sources.
    pub outputs: Vec<Field>,
    pub coulomb: bool,
    /// Which columns give the composition.
    pub has_sumy: bool,
    pub has_zbar: bool,
    /// For cells in physical units, which f32 cannot hold. A third input has the binary exponent of rho, or |mu| − 1;
    /// densities come out as mantissas, and a second set of output columns has their binary exponents.
    pub has_exponents: bool,
    pub wants: Wants,
    pub has_main_fields_only: bool,
    slots: [Option<u8>; Field::COUNT],
}

impl Job {
    pub fn new(species: Species, inputs: Vec<Field>, outputs: Vec<Field>, coulomb: bool, has_exponents: bool) -> Self {
        use Field::*;
        let mut slots = [None; Field::COUNT];
        for (slot, &field) in outputs.iter().enumerate() {
            slots[field as usize] = Some(slot as u8);
        }
        let any = |fields: &[Field]| fields.iter().any(|field| outputs.contains(field));
        let wants = Wants {
            second: outputs.iter().any(|field| field.entry().second)
                || (inputs[0] == Density && inputs[1] != Temperature),
            minor: any(&[F, H, RhoPlus, RhoMinus, NPositron]),
            drho_dt: any(&[DrhoDt]),
        };
        let has_main_fields_only = !has_exponents && outputs.iter().all(|field| MAIN_FIELDS.contains(field));
        let (has_sumy, has_zbar) = (inputs.contains(&Sumy), inputs.contains(&Zbar));
        Self {
            species,
            inputs,
            outputs,
            coulomb,
            has_sumy,
            has_zbar,
            has_exponents,
            wants,
            has_main_fields_only,
            slots,
        }
    }

    #[inline(always)]
    pub fn is_stellar(&self) -> bool {
        self.inputs[0] == Field::Density
    }

    /// The input that tells one mode from another.
    #[inline(always)]
    pub fn given(&self) -> Field {
        self.inputs[usize::from(self.is_stellar())]
    }

    /// The output column of a field, if it was asked for.
    #[inline(always)]
    pub fn slot(&self, field: Field) -> Option<usize> {
        self.slots[field as usize].map(usize::from)
    }

    pub fn input_columns(&self) -> usize {
        self.inputs.len() + usize::from(self.has_exponents)
    }

    pub fn output_columns(&self) -> usize {
        self.outputs.len() << usize::from(self.has_exponents)
    }
}
