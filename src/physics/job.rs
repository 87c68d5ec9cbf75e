//! A request as the physics sees it: which inputs come in, and where the results go.

use super::gas::pairs::Wants;
use super::numerics::real::Real;
use crate::problem::Species;
use crate::{Field, Input};

/// The most input and output columns that a job has.
pub const MAX_INPUTS: usize = 4;
pub const MAX_OUTPUTS: usize = 40;

/// The fields that `ordinary_cells` gives.
const MAIN_FIELDS: [Field; 8] = [Field::Psi, Field::T, Field::Mu, Field::P, Field::U, Field::Rho, Field::S, Field::E];

/// The input columns of a block.
#[derive(Clone, Copy)]
pub struct BlockInputs<'a, R: Real> {
    pub columns: &'a [Input<'a, R::Lane>],
    /// The block's first cell in them.
    pub first: usize,
    pub bundles: usize,
}

impl<R: Real> BlockInputs<'_, R> {
    /// Zero in a column that the job lacks.
    #[inline(always)]
    fn load(&self, column: usize, bundle: usize) -> R {
        match self.columns.get(column) {
            Some(Input::Cells(values)) => R::load(&values[self.first + bundle * R::LANES..]),
            Some(&Input::Constant(value)) => R::splat(value),
            None => R::of(0.0),
        }
    }

    #[inline(always)]
    pub fn species(&self, bundle: usize) -> SpeciesInputs<R> {
        SpeciesInputs { given: self.load(0, bundle), t: self.load(1, bundle), supplement: self.load(2, bundle) }
    }

    /// `Preview::guess`, if it was passed.
    #[inline(always)]
    pub fn guess(&self, bundle: usize) -> Option<R> {
        if self.columns.len() > MAX_INPUTS { Some(self.load(MAX_INPUTS, bundle)) } else { None }
    }

    #[inline(always)]
    pub fn stellar(&self, bundle: usize) -> StellarInputs<R> {
        StellarInputs {
            density: self.load(0, bundle),
            given: self.load(1, bundle),
            abar_or_sumy: self.load(2, bundle),
            zbar_or_ye: self.load(3, bundle),
        }
    }
}

/// The input columns of `eval` and `gas`.
#[derive(Clone, Copy)]
pub struct SpeciesInputs<R> {
    /// psi, mu or rho.
    pub given: R,
    pub t: R,
    /// Only in a job with exponents: the binary exponent of rho, or |mu| − 1.
    pub supplement: R,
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

/// What is quickly known of a bundle before it is evaluated. Only speed depends on it.
pub struct Preview<R: Real> {
    /// The cells that are likely to need their antiparticles.
    pub paired: R::Mask,
    /// Where a search would start. A caller may pass it as a further input column, so that it is not worked out again.
    pub guess: R,
}

/// All that the physics needs to know of a request.
#[derive(Clone, PartialEq)]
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
    given: Field,
    slots: [Option<u8>; Field::COUNT],
}

impl Job {
    pub fn new(species: Species, inputs: Vec<Field>, outputs: Vec<Field>, coulomb: bool, has_exponents: bool) -> Self {
        use Field::*;
        let mut slots = [None; Field::COUNT];
        for (slot, &field) in outputs.iter().enumerate() {
            slots[field as usize] = Some(slot as u8);
        }
        let wants = Wants {
            second: outputs.iter().any(|field| field.entry().second),
            net: inputs[0] != Density,
            drho_dt: outputs.contains(&DrhoDt),
            stiffness: outputs.contains(&DrhoDmu) || outputs.contains(&Cv),
        };
        let has_main_fields_only = !has_exponents && outputs.iter().all(|field| MAIN_FIELDS.contains(field));
        let given = inputs[usize::from(inputs[0] == Density)];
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
            given,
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
        self.given
    }

    /// Whether the temperature must be searched for.
    #[inline(always)]
    pub fn searches(&self) -> bool {
        self.is_stellar() && self.given != Field::Temperature
    }

    /// The output column of a field, if it was asked for.
    #[inline(always)]
    pub fn slot(&self, field: Field) -> Option<usize> {
        self.slots[field as usize].map(usize::from)
    }

    #[inline(always)]
    pub fn has_any(&self, fields: [Field; 2]) -> bool {
        self.slot(fields[0]).or(self.slot(fields[1])).is_some()
    }

    pub fn input_columns(&self) -> usize {
        self.inputs.len() + usize::from(self.has_exponents)
    }

    #[inline(always)]
    pub fn output_columns(&self) -> usize {
        self.outputs.len() << usize::from(self.has_exponents)
    }
}
