//! The one way to the electrons at a net density and t = kT/mc². Every mode of `eos` takes it.
//!
//! | regime | the electrons come from |
//! |---|---|
//! | no positrons count | one species: `gas/at_density.rs` |
//! | some do | two species: the same, with `gas/pairs.rs` |
//! | hot | one free energy: `hot_pairs.rs` |
//! | at the edges of that | both of the last two, faded into each other |
//!
//! Twin of `crates/kernels/shaders/matter/evaluation.wgsl`.

use super::detail::Detail;
use super::electrons::Summary;
use super::hot_pairs::{HOT_T, hot_pairs_at, hot_share, is_hot, is_only_hot};
use super::ingredients::net_electrons_at;
use crate::Statistics;
use crate::cells::Species;
use crate::physics::gas::at_density::{Solutions, for_each_solution};
use crate::physics::gas::method::Method;
use crate::physics::gas::pairs::Wants;
use crate::physics::gas::state::AtDensity;
use crate::physics::numerics::block::Block;
use crate::physics::numerics::real::{Mask, Real, outlined};

/// A bundle that has hot lanes.
struct HotPoint<R: Real> {
    /// Its index among all the bundles.
    index: usize,
    density: R,
    t: R,
    /// Whether some of its lanes need the species too.
    has_species: bool,
}

impl<R: Real> HotPoint<R> {
    /// The hot pairs' share in each lane, and the lanes in which they have one.
    #[inline(always)]
    fn shares(&self) -> (R, R::Mask) {
        let Self { density, t, .. } = *self;
        (R::select(is_only_hot(density, t), R::of(1.0), hot_share(density, t)), is_hot(density, t))
    }
}

/// The bundles of a block at which to evaluate the electrons, by what they need.
pub struct Points<R: Real> {
    count: usize,
    of_species: Block<AtDensity<R>>,
    hot: Block<HotPoint<R>>,
}

impl<R: Real> Points<R> {
    #[inline(always)]
    pub fn empty() -> Self {
        Self { count: 0, of_species: Block::new(), hot: Block::new() }
    }

    #[inline(always)]
    pub fn push(&mut self, method: &impl Method<R>, density: R, t: R) {
        let mut has_species = true;
        // The first test spares cold cells the second.
        if R::of(HOT_T).below(t).any() && method.hot_pairs().is_some() && is_hot(density, t).any() {
            has_species = (!is_only_hot(density, t)).any();
            self.hot.push(HotPoint { index: self.count, density, t, has_species });
        }
        if has_species {
            self.of_species.push(net_electrons_at(method.species(), density, t));
        }
        self.count += 1;
    }

    /// Puts the electrons of each bundle in `summaries`, which is empty.
    #[inline(always)]
    pub fn evaluate_electrons(&self, method: &impl Method<R>, summaries: &mut Block<Summary<R>>) {
        outlined!(R, {
            if !self.of_species.is_empty() {
                for_each_solution(
                    method,
                    Species { statistics: Statistics::Fermi, ..method.species() },
                    &self.of_species,
                    Wants::default(),
                    #[inline(always)]
                    |solution| summaries.push(Summary::of(solution)),
                );
            }
            self.add_hot_pairs(method, summaries, None);
        });
    }

    /// The same with their details, which takes longer.
    #[inline(always)]
    pub fn evaluate_with_details(
        &self,
        method: &impl Method<R>,
        wants: Wants,
        summaries: &mut Block<Summary<R>>,
        details: &mut Block<Detail<R>>,
    ) {
        outlined!(R, {
            let mut solutions = Solutions::empty();
            solutions.solve_at_density(method, &self.of_species, wants);
            for (index, point) in self.of_species.iter().enumerate() {
                summaries.push(Summary::of(solutions.bundle(index)));
                details.push(Detail::of(method.species(), point.rho, solutions.bundle(index)));
            }
            self.add_hot_pairs(method, summaries, Some(details));
        });
    }

    /// Puts the hot bundles in their places among those of the species, or fades those into them.
    #[inline(always)]
    fn add_hot_pairs(
        &self,
        method: &impl Method<R>,
        summaries: &mut Block<Summary<R>>,
        mut details: Option<&mut Block<Detail<R>>>,
    ) {
        let Some(fit) = method.hot_pairs().filter(|_| !self.hot.is_empty()) else { return };
        outlined!(
            R,
            for point in &self.hot {
                let gas = &hot_pairs_at(fit, point.density, point.t);
                let index = point.index;
                let summary = Summary::of_hot(point.density, gas);
                if point.has_species {
                    let (share, is_hot) = point.shares();
                    summaries[index] = summaries[index].faded(&summary, share, is_hot);
                    if let Some(details) = &mut details {
                        details[index] = details[index].faded(&Detail::of_hot(point.t, gas), share, is_hot);
                    }
                } else {
                    summaries.insert(index, summary);
                    if let Some(details) = &mut details {
                        details.insert(index, Detail::of_hot(point.t, gas));
                    }
                }
            }
        );
    }
}
