//! The states of a species from the fitted polynomials, in a fixed number of steps: the method of the `cpu` backend.
//!
//! Each step runs over a whole block before the next starts, which keeps the CPU's pipelines full.

use std::iter::zip;

use super::classical::{classical_state, is_minority_classical};
use super::method::Method;
use super::potential::{Potential, minority_points};
use super::scalar_share::scalar_share;
use super::state::{AtDensity, AtPsi, State};
use super::{boson, boson_density, fermion, fermion_density};
use crate::Statistics;
use crate::cells::Species;
use crate::fit::inverse::Inverse;
use crate::fit::{Form, Polynomial};
use crate::physics::numerics::block::Block;
use crate::physics::numerics::real::{Mask, Real, outlined};
use crate::physics::numerics::scaled::Scaled;

/// A fit with fixed step counts: what the `cpu` backend and the shaders run.
#[derive(Clone, Copy)]
pub struct Fitted<'a> {
    pub form: &'a Form,
    /// The fitted inverse of the density. Fermions at a given density need it.
    pub inverse: Option<&'a Inverse>,
    pub species: Species,
}

/// A degeneracy and a temperature for each bundle of a block.
type Degeneracies<D, R> = Block<(D, R)>;

/// The antiparticles of one bundle, and how the lanes in which they count are evaluated.
struct Antifermions<R: Real> {
    point: AtPsi<R>,
    is_classical: R::Mask,
    is_general: R::Mask,
}

impl<R: Real> Antifermions<R> {
    /// In f64 a lane takes the classical gas where that is exact. In f32 the general state is nearly as short.
    #[inline(always)]
    fn at(species: Species, at: &Potential<R>) -> Self {
        let point = at.mirrored(species);
        let is_classical = R::Mask::every(R::TUNING.double) & at.has_pairs & is_minority_classical(at.psi, point.psi);
        Self { point, is_classical, is_general: at.has_pairs & !is_classical }
    }
}

impl Fitted<'_> {
    #[inline(always)]
    fn fermion_states<R: Real, const ORDER: usize>(
        &self,
        degeneracies: &Degeneracies<fermion::Degeneracy<R>, R>,
        states: &mut Block<State<R>>,
    ) {
        outlined!(
            R,
            for (degeneracy, t) in degeneracies {
                states.push(fermion::state_of::<R, ORDER>(self.form, self.species.mass, degeneracy, *t));
            }
        );
    }

    #[inline(always)]
    fn boson_states<R: Real, const ORDER: usize>(
        &self,
        degeneracies: &Degeneracies<boson::Degeneracy<R>, R>,
        states: &mut Block<State<R>>,
    ) {
        outlined!(
            R,
            for (degeneracy, t) in degeneracies {
                states.push(boson::state_of::<R, ORDER>(self.form, self.species.mass, degeneracy, *t));
            }
        );
    }

    /// The state at each psi and t. It has second derivatives if `ORDER` is 2.
    #[inline(always)]
    fn states_to<R: Real, const ORDER: usize>(&self, points: &[AtPsi<R>], states: &mut Block<State<R>>) {
        match self.species.statistics {
            Statistics::Fermi => {
                let mut degeneracies = Block::new();
                outlined!(
                    R,
                    for point in points {
                        degeneracies.push((fermion::Degeneracy::of_psi(point.psi, self.form.a), point.t));
                    }
                );
                self.fermion_states::<R, ORDER>(&degeneracies, states);
            }
            Statistics::Bose => {
                let mut degeneracies = Block::new();
                outlined!(
                    R,
                    for point in points {
                        degeneracies.push((boson::Degeneracy::of_psi(point.psi, self.form.a), point.t));
                    }
                );
                self.boson_states::<R, ORDER>(&degeneracies, states);
            }
        }
    }

    /// The fermions' states at about these densities. They have second derivatives, which the move to the density
    /// needs.
    #[inline(always)]
    fn fermions_near<R: Real>(&self, points: &[AtDensity<R>], states: &mut Block<State<R>>) {
        let inverse = self.inverse.expect("a job that starts from a density has its inverse");
        let mut degeneracies = Block::new();
        outlined!(
            R,
            for point in points {
                degeneracies
                    .push((fermion_density::degeneracy_near(self.form, inverse, self.species.mass, point), point.t));
            }
        );
        self.fermion_states::<R, 2>(&degeneracies, states);
    }

    /// The states of fermions at psi ≤ 0, where f32 needs few of the pressure's terms.
    #[inline(always)]
    fn dilute_states<R: Real>(
        &self,
        degeneracies: &Degeneracies<fermion::Degeneracy<R>, R>,
        states: &mut Block<State<R>>,
    ) {
        if R::TUNING.double {
            return self.fermion_states::<R, 2>(degeneracies, states);
        }
        outlined!(
            R,
            for (degeneracy, t) in degeneracies {
                states.push(fermion::dilute_state(self.form, self.species.mass, degeneracy, *t));
            }
        );
    }

    /// The antiparticles' states, in each bundle in which they count.
    #[inline(always)]
    fn antifermion_states<R: Real>(&self, potentials: &[Potential<R>], states: &mut Block<State<R>>) {
        let mut bundles = Block::new();
        let mut degeneracies = Block::new();
        outlined!(
            R,
            for at in potentials {
                if !at.has_pairs.any() {
                    continue;
                }
                let bundle = Antifermions::at(self.species, at);
                if bundle.is_general.any() {
                    degeneracies.push((fermion::Degeneracy::of_dilute_psi(bundle.point.psi, self.form.a), at.t));
                }
                bundles.push(bundle);
            }
        );
        if !outlined!(R, bundles.iter().any(|bundle| bundle.is_classical.any())) {
            return self.dilute_states(&degeneracies, states);
        }
        let mut general_states = Block::new();
        self.dilute_states(&degeneracies, &mut general_states);
        outlined!(R, self.merge_classical_states(&bundles, &general_states, states));
    }

    /// The states of these bundles. `general_states` has one for each bundle that has general lanes.
    #[inline(always)]
    fn merge_classical_states<R: Real>(
        &self,
        bundles: &[Antifermions<R>],
        general_states: &[State<R>],
        states: &mut Block<State<R>>,
    ) {
        let mut general_states = general_states.iter();
        for &Antifermions { point, is_classical, is_general } in bundles {
            let classical = classical_state(self.form, self.species.mass, point);
            if is_general.any()
                && let Some(general) = general_states.next()
            {
                states.push(State::choose(is_classical, &classical, general));
            } else {
                states.push(classical);
            }
        }
    }

    #[inline(always)]
    fn bosons_near<R: Real>(&self, points: &[AtDensity<R>], second: bool, states: &mut Block<State<R>>) {
        let form = self.form;
        let mass = self.species.mass;
        let mut degeneracies = Block::new();
        let mut densities = Block::new();
        outlined!(
            R,
            for point in points {
                let (degeneracy, density) = boson_density::degeneracy_near(form, mass, point);
                degeneracies.push((degeneracy, point.t));
                densities.push(density);
            }
        );
        if second {
            return self.boson_states::<R, 2>(&degeneracies, states);
        }
        outlined!(
            R,
            for ((degeneracy, t), &density) in zip(&degeneracies, &densities) {
                states.push(boson::state_with_density(form, mass, degeneracy, *t, density));
            }
        );
    }
}

impl<R: Real> Method<R> for Fitted<'_> {
    #[inline(always)]
    fn species(&self) -> Species {
        self.species
    }

    #[inline(always)]
    fn states(&self, points: &[AtPsi<R>], second: bool, states: &mut Block<State<R>>) {
        outlined!(
            R,
            if second { self.states_to::<R, 2>(points, states) } else { self.states_to::<R, 1>(points, states) }
        );
    }

    #[inline(always)]
    fn minority_states_at(&self, potentials: &[Potential<R>], states: &mut Block<State<R>>) {
        match self.species.statistics {
            Statistics::Fermi => self.antifermion_states(potentials, states),
            Statistics::Bose => self.states(&minority_points(self.species, potentials), true, states),
        }
    }

    #[inline(always)]
    fn inlined_state(&self, psi: R, t: R) -> State<R> {
        let form = self.form;
        let mass = self.species.mass;
        match self.species.statistics {
            Statistics::Fermi => fermion::state_of::<R, 1>(form, mass, &fermion::Degeneracy::of_psi(psi, form.a), t),
            Statistics::Bose => boson::state_of::<R, 1>(form, mass, &boson::Degeneracy::of_psi(psi, form.a), t),
        }
    }

    #[inline(always)]
    fn states_near(&self, points: &[AtDensity<R>], second: bool, states: &mut Block<State<R>>) {
        match self.species.statistics {
            Statistics::Fermi => self.fermions_near(points, states),
            Statistics::Bose => self.bosons_near(points, second, states),
        }
    }

    #[inline(always)]
    fn corrections(&self) -> usize {
        self.inverse.map_or(0, |inverse| inverse.corrections)
    }

    #[inline(always)]
    fn hot_pairs(&self) -> Option<&Polynomial> {
        self.form.hot_pairs.as_ref()
    }

    #[inline(always)]
    fn integrates_near_condensation(&self) -> bool {
        self.form.integrates_near_condensation
    }

    #[inline(always)]
    fn search_tolerance(&self) -> f64 {
        self.inverse.map_or(0.0, |inverse| inverse.search_tolerance)
    }

    #[inline(always)]
    fn variable_at(&self, psi: R) -> Scaled<R> {
        outlined!(
            R,
            match self.species.statistics {
                Statistics::Fermi => fermion::Degeneracy::of_psi(psi, self.form.a).f,
                Statistics::Bose => boson::Degeneracy::of_psi(psi, self.form.a).h(),
            }
        )
    }

    #[inline(always)]
    fn scalar_share(&self, AtPsi { psi, t }: AtPsi<R>) -> R {
        outlined!(R, scalar_share(self.species, self.form.a, self.variable_at(psi), t))
    }
}
