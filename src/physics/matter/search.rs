//! What the searches for the temperature and for the density share.

use super::bracket::Range;
use super::electrons::Electrons;
use super::temperature_guess::{SEARCH_MAX, SEARCH_MIN};
use crate::Field;
use crate::common::constants::electron::KELVIN;
use crate::physics::numerics::real::{Mask, Real};

/// What a search is for.
#[derive(Clone, Copy)]
pub struct Goal {
    pub given: Field,
    pub has_coulomb: bool,
    /// In kelvin.
    pub floor: Option<f64>,
}

impl Goal {
    /// Of t.
    #[inline(always)]
    pub fn range(self) -> Range {
        Range { least: self.floor.map_or(SEARCH_MIN, |floor| floor / KELVIN), most: SEARCH_MAX }
    }
}

/// How far the lanes of a bundle have come.
///
/// The Coulomb correction is on in a first search. A lane whose solution cannot hold it searches again without.
#[derive(Clone, Copy)]
pub struct Progress<R: Real> {
    pub corrected: R::Mask,
    pub done: R::Mask,
}

impl<R: Real> Progress<R> {
    /// The `done` lanes are not searched.
    #[inline(always)]
    pub fn start(done: R::Mask) -> Self {
        Self { corrected: R::Mask::every(true), done }
    }

    /// Ends the search in the `ended` lanes. Returns those of them that must search again, without the correction.
    #[inline(always)]
    pub fn end(&mut self, ended: R::Mask, holds_coulomb: R::Mask) -> R::Mask {
        let again = ended & !self.done & self.corrected & !holds_coulomb;
        self.done = self.done | (ended & !again);
        self.corrected = self.corrected & !again;
        again
    }

    #[inline(always)]
    pub fn goes_on(&self) -> bool {
        (!self.done).any()
    }
}

/// The solution in one bundle.
pub struct Found<R: Real> {
    /// The bundle's place in its block.
    pub index: usize,
    pub electrons: Electrons<R>,
    /// Where the Coulomb correction is kept.
    pub corrected: R::Mask,
}
