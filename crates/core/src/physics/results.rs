//! Where a kernel stores its fields. Twin of `crates/kernels/shaders/results.wgsl`.

use std::iter::zip;

use super::job::Job;
use super::numerics::real::{Mask, Real, outlined};
use super::numerics::scaled::Scaled;
use super::numerics::statuses::Statuses;
use crate::Status;

/// The outputs of a block.
pub struct BlockResults<'a, 'columns, R: Real> {
    pub job: &'a Job,
    pub columns: &'a mut [&'columns mut [R::Lane]],
    /// The block's first cell in them.
    pub first: usize,
    pub statuses: &'a mut [Statuses<R>],
}

impl<'columns, R: Real> BlockResults<'_, 'columns, R> {
    #[inline(always)]
    pub fn bundle(&mut self, index: usize) -> Results<'_, 'columns, R> {
        let first = self.first + index * R::LANES;
        let statuses = &mut self.statuses[index];
        Results { job: self.job, columns: self.columns, first, statuses, all_finite: R::of(0.0) }
    }
}

/// The outputs of one bundle. Once they are all stored, it must be finished.
pub struct Results<'a, 'columns, R: Real> {
    pub job: &'a Job,
    columns: &'a mut [&'columns mut [R::Lane]],
    first: usize,
    statuses: &'a mut Statuses<R>,
    /// Zero times all that was stored, which turns NaN if any of that is not finite.
    all_finite: R,
}

impl<R: Real> Results<'_, '_, R> {
    #[inline(always)]
    pub fn store(&mut self, slot: usize, value: R) {
        self.all_finite = self.all_finite * value;
        value.store(&mut self.columns[slot][self.first..]);
    }

    /// What to store of a density: its value or, for a job with exponents, its mantissa, with the exponent put aside.
    #[inline(always)]
    pub fn unscaled(&mut self, slot: usize, density: Scaled<R>) -> R {
        if !self.job.has_exponents {
            return density.over(R::of(0.0));
        }
        density.exponent.store(&mut self.columns[self.job.outputs.len() + slot][self.first..]);
        density.mantissa
    }

    /// Stores a value, or in the `infinite` lanes the infinity with the sign of `sign`: a true limit, not an overflow.
    #[inline(always)]
    pub fn store_or_infinity(&mut self, slot: usize, value: R, infinite: R::Mask, sign: R) {
        self.all_finite = self.all_finite * R::select(infinite, sign, value);
        R::select(infinite, sign * f64::INFINITY, value).store(&mut self.columns[slot][self.first..]);
    }

    /// Flags these lanes, those too whose status would let them keep their results.
    #[inline(always)]
    pub fn refuse(&mut self, lanes: R::Mask, status: Status) {
        self.statuses.bad = self.statuses.bad & !(lanes & self.statuses.have_results());
        self.statuses.flag(lanes, status);
    }

    /// Runs `stores` as a function of its own. That keeps fields that are seldom asked for out of the main loop.
    #[inline(always)]
    pub fn apart(&mut self, stores: impl FnOnce(&mut Results<R>)) {
        let Self { job, first, all_finite, .. } = *self;
        let mut other = Results { job, columns: &mut *self.columns, first, statuses: &mut *self.statuses, all_finite };
        outlined!(R, stores(&mut other));
        self.all_finite = other.all_finite;
    }

    /// Flags what overflowed, and puts NaN in the bad cells.
    #[inline(always)]
    pub fn finish(self) {
        let overflow = !self.all_finite.at_most(R::of(0.0));
        if !(self.statuses.bad | overflow).any() {
            return;
        }
        let has_results = self.statuses.have_results();
        // An overflow counts in a cell with another status only if the field would be kept.
        let mut spoilt = has_results & overflow;
        let doubtful = self.statuses.are(Status::Undetermined) & overflow;
        if doubtful.any() {
            for (column, _) in zip(&*self.columns, &self.job.outputs).filter(|(_, field)| field.entry().is_cold) {
                spoilt = spoilt | (doubtful & !R::load(&column[self.first..]).is_finite());
            }
        }
        self.statuses.bad = self.statuses.bad & !spoilt;
        self.statuses.flag(overflow, Status::TooLarge);
        let bad = self.statuses.bad & (overflow | !has_results);
        let undetermined = self.statuses.are(Status::Undetermined);
        for (column, field) in self.columns.iter_mut().zip(&self.job.outputs) {
            let lost = if field.entry().is_cold { bad & !undetermined } else { bad };
            let values = &mut column[self.first..];
            R::select(lost, R::of(f64::NAN), R::load(values)).store(values);
        }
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
