//! A job for one bundle of cells: which inputs come in, and where the results go. Twin of `shaders/kernel.wgsl`.

use super::gas::pairs::Wants;
use super::gas::state::{Method, Species};
use super::numerics::elementary::Scaled;
use super::numerics::real::{Mask, Real};
use super::{ordinary_cells, species, stellar};
use crate::{Field, Status};

/// The most input and output columns that a job has.
pub const MAX_INPUTS: usize = 4;
pub const MAX_OUTPUTS: usize = 40;

/// All that the physics needs to know of a request.
#[derive(Clone)]
pub struct Job {
    pub species: Species,
    /// The fields of the input columns.
    pub inputs: Vec<Field>,
    /// The output columns. Fields of `gas` appear as their dimensionless sources.
    pub outputs: Vec<Field>,
    pub coulomb: bool,
    /// For cells in physical units, which f32 cannot hold. A third input has the binary exponent of rho, or |mu| − 1;
    /// densities come out as mantissas, and a second set of output columns has their binary exponents.
    pub extended: bool,
    pub wants: Wants,
    plain: bool,
    slots: [Option<u8>; Field::COUNT],
}

impl Job {
    pub fn new(species: Species, inputs: Vec<Field>, outputs: Vec<Field>, coulomb: bool, extended: bool) -> Self {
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
        let plain = !extended && outputs.iter().all(|field| ordinary_cells::FIELDS.contains(field));
        Self { species, inputs, outputs, coulomb, extended, wants, plain, slots }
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
        self.inputs.len() + usize::from(self.extended)
    }

    pub fn output_columns(&self) -> usize {
        self.outputs.len() << usize::from(self.extended)
    }

    /// Evaluates one bundle into `values`, one per output column, and returns the status codes.
    #[inline(always)]
    pub fn run<R: Real>(&self, method: &impl Method<R>, inputs: &[R; MAX_INPUTS], values: &mut [R]) -> Verdict<R> {
        let mut results = Results { job: self, values, verdict: Verdict::good(), overflow: R::Mask::every(false) };
        if self.is_stellar() {
            stellar::evaluate(method, inputs, &mut results);
        } else if !(self.plain && ordinary_cells::evaluate(method, inputs, &mut results)) {
            species::evaluate(method, inputs, &mut results);
        }
        results.finish()
    }

    /// Whether sorting cells by `is_costly` pays.
    pub fn has_costly_cells(&self) -> bool {
        self.species.pairs && (self.is_stellar() || self.given() == Field::Rho)
    }

    /// The cells that are likely to need their antiparticles. Only speed depends on the answer.
    #[inline(always)]
    pub fn is_costly<R: Real>(&self, inputs: &[R; MAX_INPUTS]) -> R::Mask {
        if self.is_stellar() { stellar::is_costly(self, inputs) } else { species::is_costly(self, inputs) }
    }
}

/// The status of each lane.
#[derive(Clone, Copy)]
pub struct Verdict<R: Real> {
    pub bad: R::Mask,
    /// The status code, as a number.
    pub code: R,
}

impl<R: Real> Verdict<R> {
    #[inline(always)]
    fn good() -> Self {
        Self { bad: R::Mask::every(false), code: R::of(0.0) }
    }

    /// Gives a status to the lanes that have none yet.
    #[inline(always)]
    pub fn flag(&mut self, lanes: R::Mask, status: Status) {
        if lanes.any() {
            self.code = R::select(lanes & !self.bad, R::of(status.code().into()), self.code);
            self.bad = self.bad | lanes;
        }
    }

    /// Puts a harmless number in the bad lanes, so that they cost no time.
    #[inline(always)]
    pub fn or(&self, value: R, harmless: f64) -> R {
        if self.bad.any() { R::select(self.bad, R::of(harmless), value) } else { value }
    }
}

/// The fields that a cell keeps when its temperature is undetermined.
pub const COLD_FIELDS: [Field; 10] = {
    use Field::*;
    [
        Density,
        Pressure,
        Energy,
        Enthalpy,
        Gamma1,
        SoundSpeed,
        SoundSpeedRelativistic,
        NElectron,
        DpDrho,
        PressureElectron,
    ]
};

/// The outputs of one bundle.
pub struct Results<'a, R: Real> {
    pub job: &'a Job,
    pub values: &'a mut [R],
    pub verdict: Verdict<R>,
    overflow: R::Mask,
}

impl<R: Real> Results<'_, R> {
    #[inline(always)]
    pub fn store(&mut self, slot: usize, value: R) {
        self.overflow = self.overflow | !value.is_finite();
        self.values[slot] = value;
    }

    /// What to store of a density: its value or, for an extended job, its mantissa, with the exponent put aside.
    #[inline(always)]
    pub fn unscaled(&mut self, slot: usize, density: Scaled<R>) -> R {
        if !self.job.extended {
            return density.over(R::of(0.0));
        }
        self.values[self.job.outputs.len() + slot] = density.exponent;
        density.mantissa
    }

    /// Stores a value, or in the `infinite` lanes the infinity with the sign of `sign`: a true limit, not an overflow.
    #[inline(always)]
    pub fn store_or_infinity(&mut self, slot: usize, value: R, infinite: R::Mask, sign: R) {
        self.overflow = self.overflow | !(value.is_finite() | infinite);
        self.values[slot] = R::select(infinite, sign * f64::INFINITY, value);
    }

    #[inline(always)]
    fn finish(mut self) -> Verdict<R> {
        self.verdict.flag(self.overflow, Status::TooLarge);
        let Verdict { bad, code } = self.verdict;
        if bad.any() {
            let undetermined = (code - f64::from(Status::Undetermined.code())).abs().below(R::of(0.5));
            for (value, field) in self.values.iter_mut().zip(&self.job.outputs) {
                let lost = if COLD_FIELDS.contains(field) { bad & !undetermined } else { bad };
                *value = R::select(lost, R::of(f64::NAN), *value);
            }
        }
        self.verdict
    }
}

/// Computes and stores a field, if it was asked for.
macro_rules! put {
    ($results:expr, $field:ident, scaled $density:expr) => {
        if let Some(slot) = $results.job.slot($crate::Field::$field) {
            let value = $results.unscaled(slot, $density);
            $results.store(slot, value);
        }
    };
    ($results:expr, $field:ident, $value:expr) => {
        if let Some(slot) = $results.job.slot($crate::Field::$field) {
            $results.store(slot, $value);
        }
    };
    ($results:expr, $field:ident, $value:expr, infinite if $lanes:expr, $sign:expr) => {
        if let Some(slot) = $results.job.slot($crate::Field::$field) {
            $results.store_or_infinity(slot, $value, $lanes, $sign);
        }
    };
}

pub(crate) use put;
