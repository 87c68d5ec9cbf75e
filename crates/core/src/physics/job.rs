//! A request as the physics sees it: which inputs come in, and where the results go.

use arrayvec::ArrayVec;

use super::gas::pairs::Wants;
use super::matter::ingredients::Mixture;
use super::matter::plasma::Parts;
use super::matter::search::Settings;
use super::numerics::real::Real;
use crate::cells::Species;
use crate::cells::input::MAX_INPUTS;
use crate::{Field, Input};

/// The most output columns that a job has.
pub const MAX_OUTPUTS: usize = Field::STELLAR_OUTPUTS;
/// The most values that a search starts from.
pub const MAX_GUESSES: usize = 2;

/// The fields that `ordinary_cells` gives.
const ORDINARY_FIELDS: [Field; 8] =
    [Field::Psi, Field::T, Field::Mu, Field::P, Field::U, Field::Rho, Field::S, Field::E];
/// The fields of `eos` that follow from the `Sums` of its plasma.
const ORDINARY_STELLAR_FIELDS: [Field; 16] = {
    use Field::*;
    [
        Density,
        Temperature,
        Pressure,
        Energy,
        Entropy,
        Enthalpy,
        Eta,
        Cv,
        DeDt,
        Gamma1,
        Gamma3,
        NablaAd,
        SoundSpeed,
        SoundSpeedRelativistic,
        DpDt,
        DeDrho,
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
    /// One bundle of a column, or zero if the job lacks that column.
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
        let third = self.load(2, bundle);
        SpeciesInputs { given: self.load(0, bundle), t: self.load(1, bundle), rho_exponent: third, kinetic_mu: third }
    }

    /// The particle's true rest energy. It is below the mass of the species where that stands in for a lighter one.
    #[inline(always)]
    pub fn rest_energy(&self, job: &Job, bundle: usize) -> R {
        if job.has_exponents { self.load(3, bundle) } else { R::of(job.species.mass) }
    }

    /// `Preview::guess`, if it was passed.
    #[inline(always)]
    pub fn previewed_guess(&self, job: &Job, bundle: usize) -> Option<[R; 2]> {
        let first = job.inputs.len();
        if self.columns.len() > first { Some([self.load(first, bundle), self.load(first + 1, bundle)]) } else { None }
    }

    /// The user's guess of the temperature, in kelvin. The job must have one.
    #[inline(always)]
    pub fn temperature_guess(&self, job: &Job, bundle: usize) -> R {
        self.load(job.inputs.len() - 1, bundle)
    }

    #[inline(always)]
    pub fn stellar(&self, job: &Job, bundle: usize) -> StellarInputs<R> {
        StellarInputs {
            density_or_pressure: self.load(0, bundle),
            given: self.load(1, bundle),
            abar_or_sumy: if job.composition == CompositionColumns::YeAlone {
                R::of(1.0)
            } else {
                self.load(2, bundle)
            },
            zbar_or_ye: self.load(job.charge_column(), bundle),
        }
    }
}

/// The input columns of `eval` and `gas`.
#[derive(Clone, Copy)]
pub struct SpeciesInputs<R> {
    /// psi, mu or rho.
    pub given: R,
    pub t: R,
    /// Only in a job with exponents, whose third column is one of these: the binary exponent of a given rho, or a given |mu|
    /// less the rest energy.
    pub rho_exponent: R,
    pub kinetic_mu: R,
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
        let given = self.abar_or_sumy;
        let inverse = self.abar_or_sumy.recip();
        let (abar, sumy) =
            if job.composition == CompositionColumns::SumyYe { (inverse, given) } else { (given, inverse) };
        Mixture {
            abar,
            sumy,
            ye: if job.composition == CompositionColumns::AbarZbar { self.zbar_or_ye * sumy } else { self.zbar_or_ye },
        }
    }

    /// The mean charge. If it was given, it is that very number.
    #[inline(always)]
    pub fn zbar(&self, job: &Job) -> R {
        if job.composition == CompositionColumns::AbarZbar {
            self.zbar_or_ye
        } else {
            self.mixture(job).abar * self.zbar_or_ye
        }
    }
}

/// The regimes by which cells are sorted. Each lies within the one before it.
#[derive(Clone, Copy)]
pub enum Regime {
    /// Antiparticles count.
    WithPairs,
    /// The free energy of hot pairs holds.
    Hot,
    /// It serves alone.
    OnlyHot,
}

/// What is quickly known of a bundle before it is evaluated. Only speed depends on it.
pub struct Preview<R: Real> {
    /// The cells that are likely to be in the regime that was asked about.
    pub is_in_regime: R::Mask,
    /// The t and the density at which a search would start. A caller may pass the first `Job::guesses` of them as further
    /// input columns, so that they are not worked out again.
    pub guess: [R; 2],
}

/// The matter that a job is about, and what is given of it.
pub struct Setup<'a> {
    pub species: Species,
    /// The fields of the input columns.
    pub inputs: &'a [Field],
    /// Whether it is the stellar matter of `eos`, and not one species.
    pub is_stellar: bool,
    pub parts: Parts,
    /// The lowest and the highest temperature, in kelvin.
    pub floor: Option<f64>,
    pub ceiling: Option<f64>,
    /// The relative spacing of the numbers in which the inputs came, or 0 if they are as fine as the arithmetic.
    pub input_epsilon: f64,
}

/// What a kernel has to do for each cell.
#[derive(Clone, Copy, PartialEq)]
pub enum Task {
    /// One species, for `eval` and `gas`.
    Species,
    /// Stellar matter at a given density and temperature.
    FromTemperature,
    /// A search for the temperature at a given density, which starts from a model.
    FindTemperature,
    /// The same, from the user's guess in the last input column.
    FindTemperatureFromGuess,
    /// A search for the density at a given pressure.
    FindDensity,
}

/// The input columns that give the composition of stellar matter.
#[derive(Clone, Copy, PartialEq)]
pub enum CompositionColumns {
    AbarZbar,
    AbarYe,
    SumyYe,
    /// With no ions, one column is enough.
    YeAlone,
}

/// The least group of fields that has all of a job's outputs. A kernel skips the code of the larger ones.
#[derive(Clone, Copy, PartialEq)]
pub enum FieldGroup {
    /// The fields that a kernel has a short way for, in ordinary cells.
    Ordinary,
    Main,
    All,
}

/// All that the physics needs to know of a request.
#[derive(Clone, PartialEq)]
pub struct Job {
    pub species: Species,
    /// The fields of the input columns.
    pub inputs: ArrayVec<Field, MAX_INPUTS>,
    /// The output columns. Fields of `gas` appear as their dimensionless sources.
    pub outputs: ArrayVec<Field, MAX_OUTPUTS>,
    pub parts: Parts,
    /// The lowest and the highest temperature, in kelvin.
    pub floor: Option<f64>,
    pub ceiling: Option<f64>,
    /// The relative spacing of the numbers in which the inputs came, or 0 if they are as fine as the arithmetic.
    pub input_epsilon: f64,
    pub task: Task,
    pub composition: CompositionColumns,
    /// Whether the cells are in physical units, which f32 cannot hold. A third input is then
    /// one of the last two of `SpeciesInputs`, and a fourth `BlockInputs::rest_energy`. Densities come out as mantissas, and a
    /// second set of output columns has their binary exponents.
    pub has_exponents: bool,
    pub wants: Wants,
    pub field_group: FieldGroup,
    /// Whether one of the outputs is a derivative by abar or zbar.
    pub has_composition_derivatives: bool,
    given: Field,
    slots: [Option<u8>; Field::COUNT],
}

impl Job {
    pub fn new(setup: &Setup, fields: &[Field], has_exponents: bool) -> Self {
        use Field::*;
        let source = |field: &Field| if has_exponents { field.entry().source } else { *field };
        let inputs: ArrayVec<_, MAX_INPUTS> = setup.inputs.iter().map(source).collect();
        let outputs: ArrayVec<_, MAX_OUTPUTS> = fields.iter().map(source).collect();
        let mut slots = [None; Field::COUNT];
        for (slot, &field) in outputs.iter().enumerate() {
            slots[field as usize] = Some(slot as u8);
        }
        let has_any = |fields: &[Field]| outputs.iter().any(|field| fields.contains(field));
        let is_stellar = setup.is_stellar;
        let drho_dt = if is_stellar {
            outputs.iter().any(|field| field.entry().reads_detail)
        } else {
            has_any(&[DrhoDt, DsDrho])
        };
        let wants = Wants {
            second: outputs.iter().any(|field| field.entry().second),
            net: !is_stellar || drho_dt,
            drho_dt,
            dpsi_drho: has_any(&[DrhoDmu, Cv, DpDrho, DsDrho, DpDt]),
        };
        let given = inputs[usize::from(is_stellar)];
        let task = match (inputs[0], given) {
            _ if !is_stellar => Task::Species,
            (Pressure, _) => Task::FindDensity,
            (_, Temperature) => Task::FromTemperature,
            _ if inputs.contains(&TemperatureGuess) => Task::FindTemperatureFromGuess,
            _ => Task::FindTemperature,
        };
        let composition = if inputs.contains(&Sumy) {
            CompositionColumns::SumyYe
        } else if inputs.contains(&Zbar) {
            CompositionColumns::AbarZbar
        } else if inputs.contains(&Ye) && !inputs.contains(&Abar) {
            CompositionColumns::YeAlone
        } else {
            CompositionColumns::AbarYe
        };
        let has_composition_derivatives =
            has_any(&[DpDabar, DpDzbar, DeDabar, DeDzbar, DsDabar, DsDzbar, DhDabar, DhDzbar]);
        let ordinary_fields: &[Field] = if is_stellar { &ORDINARY_STELLAR_FIELDS } else { &ORDINARY_FIELDS };
        let field_group = if !has_exponents && outputs.iter().all(|field| ordinary_fields.contains(field)) {
            FieldGroup::Ordinary
        } else if outputs.iter().all(|field| field.entry().is_main) {
            FieldGroup::Main
        } else {
            FieldGroup::All
        };
        Self {
            species: setup.species,
            parts: setup.parts,
            floor: setup.floor,
            ceiling: setup.ceiling,
            input_epsilon: setup.input_epsilon,
            task,
            composition,
            has_exponents,
            wants,
            field_group,
            has_composition_derivatives,
            given,
            inputs,
            outputs,
            slots,
        }
    }

    #[inline(always)]
    pub fn is_stellar(&self) -> bool {
        self.task != Task::Species
    }

    /// Whether stellar matter has its pressure in place of its density.
    #[inline(always)]
    pub fn at_pressure(&self) -> bool {
        self.task == Task::FindDensity
    }

    /// Whether the last input is a guess of the temperature.
    #[inline(always)]
    pub fn has_guess(&self) -> bool {
        self.task == Task::FindTemperatureFromGuess
    }

    /// The input column of zbar or ye.
    #[inline(always)]
    pub fn charge_column(&self) -> usize {
        if self.composition == CompositionColumns::YeAlone { 2 } else { 3 }
    }

    /// The input that tells one mode from another: psi, mu or rho, or what is given beside the density or the pressure.
    #[inline(always)]
    pub fn given(&self) -> Field {
        self.given
    }

    #[inline(always)]
    pub fn search_settings(&self, tolerance: f64) -> Settings {
        let Self { given, parts, floor, ceiling, input_epsilon, .. } = *self;
        Settings {
            given,
            at_pressure: self.at_pressure(),
            parts,
            floor,
            ceiling,
            has_guess: self.has_guess(),
            has_coupling: self.has_coupling(),
            tolerance,
            input_epsilon,
        }
    }

    /// A temperature in kelvin, held between the floor and the ceiling.
    #[inline(always)]
    pub fn clamp_temperature<R: Real>(&self, mut temperature: R) -> R {
        if let Some(floor) = self.floor {
            temperature = temperature.max(R::of(floor));
        }
        if let Some(ceiling) = self.ceiling {
            temperature = temperature.min(R::of(ceiling));
        }
        temperature
    }

    /// Whether the ions' coupling parameter Γ is needed.
    #[inline(always)]
    pub fn has_coupling(&self) -> bool {
        self.parts.has_coupling() || self.slot(Field::Coupling).is_some()
    }

    /// Whether the temperature or the density is sought.
    #[inline(always)]
    pub fn searches(&self) -> bool {
        !matches!(self.task, Task::Species | Task::FromTemperature)
    }

    /// How many values a preview works out for a search to start from.
    #[inline(always)]
    pub fn guesses(&self) -> usize {
        match self.task {
            Task::FindDensity => 2,
            Task::FindTemperature => 1,
            _ => 0,
        }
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

    #[inline]
    pub fn input_columns(&self) -> usize {
        if self.has_exponents { 4 } else { self.inputs.len() }
    }

    #[inline(always)]
    pub fn output_columns(&self) -> usize {
        self.outputs.len() << usize::from(self.has_exponents)
    }
}
