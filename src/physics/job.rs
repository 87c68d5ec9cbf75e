//! A request as the physics sees it: which inputs come in, and where the results go.

use arrayvec::ArrayVec;

use super::gas::pairs::Wants;
use super::matter::ingredients::Mixture;
use super::matter::search::Goal;
use super::numerics::real::Real;
use crate::problem::Species;
use crate::{Field, Input, Problem};

/// The most input and output columns that a job has.
pub const MAX_INPUTS: usize = 4;
pub const MAX_OUTPUTS: usize = 44;
/// The most values that a search starts from.
pub const MAX_GUESSES: usize = 2;

/// The fields that `ordinary_cells` gives.
const MAIN_FIELDS: [Field; 8] = [Field::Psi, Field::T, Field::Mu, Field::P, Field::U, Field::Rho, Field::S, Field::E];

/// The fields of `eos` that are stored apart, so that they cost nothing unless one is asked for.
const FURTHER_FIELDS: [Field; 19] = {
    use Field::*;
    [
        Abar, Zbar, Ye, Coupling, Cp, DpDrho, ChiRho, ChiT, Gamma2, DsDrho, DsDt, DhDrho, DhDt, DpDabar, DpDzbar,
        DeDabar, DeDzbar, DsDabar, DsDzbar,
    ]
};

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
    pub fn guess(&self, bundle: usize) -> Option<[R; 2]> {
        if self.columns.len() > MAX_INPUTS {
            Some([self.load(MAX_INPUTS, bundle), self.load(MAX_INPUTS + 1, bundle)])
        } else {
            None
        }
    }

    #[inline(always)]
    pub fn stellar(&self, bundle: usize) -> StellarInputs<R> {
        StellarInputs {
            density_or_pressure: self.load(0, bundle),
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
    pub density_or_pressure: R,
    /// The temperature, energy, enthalpy, pressure or entropy.
    pub given: R,
    pub abar_or_sumy: R,
    pub zbar_or_ye: R,
}

impl<R: Real> StellarInputs<R> {
    #[inline(always)]
    pub fn mixture(&self, job: &Job) -> Mixture<R> {
        let (given, inverse) = (self.abar_or_sumy, self.abar_or_sumy.recip());
        let (abar, sumy) = if job.has_sumy { (inverse, given) } else { (given, inverse) };
        Mixture { abar, sumy, ye: if job.has_zbar { self.zbar_or_ye * sumy } else { self.zbar_or_ye } }
    }

    /// As it was given, if it was.
    #[inline(always)]
    pub fn zbar(&self, job: &Job) -> R {
        if job.has_zbar { self.zbar_or_ye } else { self.mixture(job).abar * self.zbar_or_ye }
    }
}

/// What is quickly known of a bundle before it is evaluated. Only speed depends on it.
pub struct Preview<R: Real> {
    /// The cells that are likely to need their antiparticles.
    pub paired: R::Mask,
    /// The t and the density at which a search would start. A caller may pass the first `Job::guesses` of them as further
    /// input columns, so that they are not worked out again.
    pub guess: [R; 2],
}

/// All that the physics needs to know of a request.
#[derive(Clone, PartialEq)]
pub struct Job {
    pub species: Species,
    /// The fields of the input columns.
    pub inputs: ArrayVec<Field, MAX_INPUTS>,
    /// The output columns. Fields of `gas` appear as their dimensionless sources.
    pub outputs: ArrayVec<Field, MAX_OUTPUTS>,
    pub coulomb: bool,
    /// The lowest temperature, in kelvin.
    pub floor: Option<f64>,
    /// Whether stellar matter has its pressure in place of its density.
    pub at_pressure: bool,
    /// Which columns give the composition.
    pub has_sumy: bool,
    pub has_zbar: bool,
    /// For cells in physical units, which f32 cannot hold. A third input has the binary exponent of rho, or |mu| − 1;
    /// densities come out as mantissas, and a second set of output columns has their binary exponents.
    pub has_exponents: bool,
    pub wants: Wants,
    pub has_main_fields_only: bool,
    pub has_further_fields: bool,
    given: Field,
    slots: [Option<u8>; Field::COUNT],
}

impl Job {
    pub fn new(problem: &Problem, fields: &[Field], has_exponents: bool) -> Self {
        use Field::*;
        let source = |field: &Field| if has_exponents { field.entry().source } else { *field };
        let inputs: ArrayVec<_, MAX_INPUTS> = problem.input_fields().iter().map(source).collect();
        let outputs: ArrayVec<_, MAX_OUTPUTS> = fields.iter().map(source).collect();
        let mut slots = [None; Field::COUNT];
        for (slot, &field) in outputs.iter().enumerate() {
            slots[field as usize] = Some(slot as u8);
        }
        let has_any = |fields: &[Field]| outputs.iter().any(|field| fields.contains(field));
        let is_stellar = inputs.len() == MAX_INPUTS;
        let drho_dt = has_any(&[DrhoDt, DeDabar, DeDzbar, DsDabar, DsDzbar]);
        let wants = Wants {
            second: outputs.iter().any(|field| field.entry().second),
            net: !is_stellar || drho_dt,
            drho_dt,
            stiffness: has_any(&[DrhoDmu, Cv]),
        };
        Self {
            species: problem.species(),
            coulomb: problem.coulomb,
            floor: problem.floor,
            at_pressure: problem.at_pressure,
            has_sumy: inputs.contains(&Sumy),
            has_zbar: inputs.contains(&Zbar),
            has_exponents,
            wants,
            has_main_fields_only: !has_exponents && outputs.iter().all(|field| MAIN_FIELDS.contains(field)),
            has_further_fields: has_any(&FURTHER_FIELDS),
            given: inputs[usize::from(is_stellar)],
            inputs,
            outputs,
            slots,
        }
    }

    #[inline(always)]
    pub fn is_stellar(&self) -> bool {
        self.inputs.len() == MAX_INPUTS
    }

    /// The input that tells one mode from another.
    #[inline(always)]
    pub fn given(&self) -> Field {
        self.given
    }

    #[inline(always)]
    pub fn goal(&self) -> Goal {
        Goal { given: self.given, has_coulomb: self.coulomb, floor: self.floor }
    }

    /// How many values a search starts from: none if there is no search.
    #[inline(always)]
    pub fn guesses(&self) -> usize {
        if self.at_pressure { 2 } else { usize::from(self.is_stellar() && self.given != Field::Temperature) }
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
