//! Where a kernel stores its fields. Twin of `shaders/results.wgsl`.

use super::job::Job;
use super::numerics::real::{Mask, Real};
use super::numerics::scaled::Scaled;
use super::numerics::statuses::Statuses;
use crate::{Field, Status};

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
    pub statuses: Statuses<R>,
    overflow: R::Mask,
}

impl<'a, R: Real> Results<'a, R> {
    #[inline(always)]
    pub fn new(job: &'a Job, values: &'a mut [R]) -> Self {
        Self { job, values, statuses: Statuses::good(), overflow: R::Mask::every(false) }
    }

    #[inline(always)]
    pub fn store(&mut self, slot: usize, value: R) {
        self.overflow = self.overflow | !value.is_finite();
        self.values[slot] = value;
    }

    /// What to store of a density: its value or, for a job with exponents, its mantissa, with the exponent put aside.
    #[inline(always)]
    pub fn unscaled(&mut self, slot: usize, density: Scaled<R>) -> R {
        if !self.job.has_exponents {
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
    pub fn finish(mut self) -> Statuses<R> {
        self.statuses.flag(self.overflow, Status::TooLarge);
        let Statuses { bad, code } = self.statuses;
        if bad.any() {
            let undetermined = (code - f64::from(Status::Undetermined.code())).abs().below(R::of(0.5));
            for (value, field) in self.values.iter_mut().zip(&self.job.outputs) {
                let lost = if COLD_FIELDS.contains(field) { bad & !undetermined } else { bad };
                *value = R::select(lost, R::of(f64::NAN), *value);
            }
        }
        self.statuses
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
