//! The status of each cell of a bundle.

use super::real::{Mask, Real};
use crate::Status;

/// The status of each lane.
#[derive(Clone, Copy)]
pub struct Statuses<R: Real> {
    pub bad: R::Mask,
    /// The status code, as a number.
    pub code: R,
}

impl<R: Real> Statuses<R> {
    #[inline(always)]
    pub fn good() -> Self {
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

    #[inline(always)]
    pub fn are(&self, status: Status) -> R::Mask {
        (self.code - f64::from(status.code())).abs().below(R::of(0.5))
    }

    /// The lanes that have a status, and all their fields too.
    #[inline(always)]
    pub fn have_results(&self) -> R::Mask {
        let [first, second, third] = Status::WITH_RESULTS;
        self.are(first) | self.are(second) | self.are(third)
    }

    /// Puts a harmless number in the bad lanes, so that they cost no time.
    #[inline(always)]
    pub fn good_or(&self, value: R, harmless: f64) -> R {
        if self.bad.any() { R::select(self.bad, R::of(harmless), value) } else { value }
    }
}
