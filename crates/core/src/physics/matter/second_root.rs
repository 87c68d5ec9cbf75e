//! Whether an energy has a second root, at which the Coulomb correction is dropped: by bounds, with no search.
//!
//! That root is where the ideal energy alone is the given one. It counts if the correction there is larger in size than that
//! energy. The correction barely changes with the temperature, so rough bounds on the root settle that in 99 of 100 cells.
//! Quantities are per volume in the electron's units, and t is kT/mc².
//!
//! Twin of `crates/kernels/shaders/matter/second_root.wgsl`.

use super::bracket::Range;
use super::coulomb::STRONG;
use super::ingredients::Matter;
use super::plasma::RADIATION;
use super::rough_model::{SEARCH_MIN, rough_coulomb};
use super::temperature_guess::FermiSea;
use crate::Field;
use crate::physics::numerics::elementary::rough_log2;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// The bounds hold below this t. There relativity adds under 1% to an electron's heat, and there are no pairs.
    SLOW_T = 0.005;
    /// This covers that, and the error of the rough Coulomb correction.
    ROUGH_MARGIN = 0.01;
    /// This covers a set's error in the energy of cold electrons.
    COLD_MARGIN = 1e-3;
}

/// What is known of the second root before a search.
#[derive(Clone, Copy)]
pub struct SecondRoot<R: Real> {
    pub is_known: R::Mask,
    pub exists: R::Mask,
}

/// The size of the Coulomb energy at t, to a fraction of `ROUGH_MARGIN`.
#[inline(always)]
fn rough_coulomb_size<R: Real>(matter: &Matter<R>, t: R) -> R {
    let above_lattice = rough_coulomb(rough_log2(matter.coupling) - rough_log2(t)).energy * t;
    matter.ions * (matter.coupling * -STRONG[0] - above_lattice)
}

impl<R: Real> SecondRoot<R> {
    /// `range` is that of the search for t.
    #[inline(always)]
    pub fn of(matter: &Matter<R>, energy: R, range: Range) -> Self {
        // No correction is larger than the energy of a lattice.
        let is_below_lattice = energy.below(matter.coupling * matter.ions * -STRONG[0]);
        if !is_below_lattice.any() {
            return Self { is_known: !is_below_lattice, exists: is_below_lattice };
        }
        let cold = FermiSea::of(matter.electrons).cold_part(Field::Energy) * matter.electrons;
        let most_heat = energy - cold * (1.0 - COLD_MARGIN);
        let is_possible = is_below_lattice & R::of(0.0).below(most_heat);

        // Slow electrons have at least the energy of a cold gas and that of a classical one, and at most their sum.
        let classical_cv = (matter.ions + matter.electrons) * 1.5;
        let hottest = (most_heat / (matter.ions * 1.5)).min(energy / classical_cv);
        let hottest = hottest.max(R::of(SEARCH_MIN)).min(R::of(SLOW_T));
        let radiation = hottest * hottest * hottest * (3.0 * RADIATION);
        let least_heat = energy - cold * (1.0 + COLD_MARGIN);
        let coldest = (least_heat / (classical_cv * (1.0 + ROUGH_MARGIN) + radiation)).max(R::of(SEARCH_MIN));

        let is_dropped = (energy * (1.0 + ROUGH_MARGIN)).below(rough_coulomb_size(matter, hottest));
        let exists = is_possible & R::of(range.least).below(coldest) & is_dropped;
        let is_missing = rough_coulomb_size(matter, coldest).below(energy * (1.0 - ROUGH_MARGIN));
        let is_bounded = hottest.below(R::of(range.most.min(SLOW_T)));
        Self { is_known: !is_possible | (is_bounded & (exists | is_missing)), exists }
    }
}
