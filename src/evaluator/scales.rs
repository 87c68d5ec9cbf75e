//! The units in which a kernel sees one cell of `gas`.

use fermibose_core::Status;
use fermibose_core::cells::Species;
use fermibose_core::cells::field::Dimension;
use fermibose_core::common::constants::domain::{MASS_MAX, MASS_MIN};
use fermibose_core::common::constants::{MEV, density_unit};

use crate::problem::Kind;
use crate::{Field, Problem, Statistics, Units};

/// A particle that is lighter than these shares of the temperature and of the Fermi energy is evaluated as one of that mass.
const LIGHTEST_BY_HEAT: f64 = 1e-12;
const LIGHTEST_BY_LEVEL: f64 = 1e-22;
/// In MeV: the least unit of energy for a light particle, and the range of that for a massless one. Their cubes are in range.
const LIGHT_UNIT_MIN: f64 = 1e-54;
const MASSLESS_UNITS: std::ops::Range<f64> = 1e-84..1e86;
/// The least rest energy, in the kernel's unit, that f32 holds.
pub const LEAST_LIGHTNESS_IN_F32: f64 = 1e-37;

/// Those limits and the domain's, by their names in the C++ header.
#[cfg(feature = "cli")]
pub const LIMITS: [(&str, f64); 10] = [
    ("mass_min", MASS_MIN),
    ("mass_max", MASS_MAX),
    ("degeneracy_min", *crate::Particle::DEGENERACIES.start()),
    ("degeneracy_max", *crate::Particle::DEGENERACIES.end()),
    ("lightest_by_heat", LIGHTEST_BY_HEAT),
    ("lightest_by_level", LIGHTEST_BY_LEVEL),
    ("light_unit_min", LIGHT_UNIT_MIN),
    ("massless_unit_min", MASSLESS_UNITS.start),
    ("massless_unit_max", MASSLESS_UNITS.end),
    ("least_lightness_in_float", LEAST_LIGHTNESS_IN_F32),
];

/// The factors from the kernel's variables to the user's.
#[derive(Clone, Copy)]
pub struct Scales {
    pub energy: f64,
    pub temperature: f64,
    pub density: f64,
    /// The true rest energy, in the user's unit and in the kernel's.
    pub rest: f64,
    pub lightness: f64,
}

impl Scales {
    pub const NONE: Self = Self { energy: 1.0, temperature: 1.0, density: 1.0, rest: 1.0, lightness: 1.0 };

    /// Those for an energy unit of 1 MeV.
    pub fn of_mev(units: Units, degeneracy: f64) -> Self {
        let [erg, kelvin, volume] = units.in_cgs();
        let density = density_unit(MEV, degeneracy) * volume;
        Self { energy: MEV / erg, temperature: MEV / kelvin, density, ..Self::NONE }
    }

    pub fn of(self, dimension: Dimension) -> f64 {
        let Self { energy, temperature, density, .. } = self;
        match dimension {
            Dimension::None | Dimension::Fixed(_) => 1.0,
            Dimension::Temperature => temperature,
            Dimension::Energy => energy,
            Dimension::NumberDensity => density,
            Dimension::EnergyDensity => density * energy,
            Dimension::Entropy => energy / temperature,
            Dimension::EntropyDensity => density * energy / temperature,
            Dimension::DensityPerEnergy => density / energy,
            Dimension::DensityPerTemperature => density / temperature,
            Dimension::EntropyDensityPerTemperature => density * energy / temperature / temperature,
        }
    }
}

/// What the scales of a problem's cells share.
pub struct Scaling {
    species: Species,
    is_density_given: bool,
    /// The particle's, in MeV. `eval` has none.
    mass: Option<f64>,
    /// The scales for an energy unit of 1 MeV.
    mev: Scales,
}

impl Scaling {
    pub fn of(problem: &Problem) -> Self {
        let species = problem.species();
        let is_density_given = problem.given == Field::NumberDensity;
        let Kind::Gas(particle, units) = problem.kind else {
            return Self { species, is_density_given, mass: None, mev: Scales::NONE };
        };
        Self { species, is_density_given, mass: Some(particle.mass), mev: Scales::of_mev(units, particle.degeneracy) }
    }

    /// The scales of one cell, which may have its own mass. The energy unit is the rest energy, unless that is too small.
    #[inline(always)]
    pub fn at(&self, given: f64, temperature: f64, mass: Option<f64>) -> Result<Scales, Status> {
        let (Some(mass), mev) = (mass.or(self.mass), self.mev) else { return Ok(Scales::NONE) };
        let most = if self.is_density_given {
            mass * mass * mass * (mev.density / LIGHTEST_BY_LEVEL.powi(3))
        } else {
            mass * (mev.energy / LIGHTEST_BY_LEVEL)
        };
        let is_ordinary = (MASS_MIN..=MASS_MAX).contains(&mass)
            && temperature <= mass * (mev.temperature / LIGHTEST_BY_HEAT)
            && given.abs() <= most;
        let unit = if is_ordinary { mass } else { self.unit_for_light(given, temperature, mass)? };
        Ok(Scales {
            energy: unit * mev.energy,
            temperature: unit * mev.temperature,
            density: unit * unit * unit * mev.density,
            rest: mass * mev.energy,
            lightness: if is_ordinary { 1.0 } else { mass / unit },
        })
    }

    /// In MeV: the cell's own largest energy for a massless species, and else a mass that is too small to count beside that.
    fn unit_for_light(&self, given: f64, temperature: f64, mass: f64) -> Result<f64, Status> {
        if !(mass.is_finite() && mass >= 0.0 && given.is_finite() && temperature.is_finite()) {
            return Err(Status::InvalidInput);
        }
        if mass != 0.0 && !(MASS_MIN..=MASS_MAX).contains(&mass) {
            return Err(Status::OutOfDomain);
        }
        let level = match (self.species.statistics, self.is_density_given) {
            (Statistics::Bose, _) => 0.0,
            (_, true) => (given.abs() / self.mev.density).cbrt(),
            (_, false) => (if self.species.pairs { given.abs() } else { given }) / self.mev.energy,
        };
        let heat = temperature / self.mev.temperature;
        if self.species.mass == 0.0 {
            return Ok(Some(level.max(heat)).filter(|energy| MASSLESS_UNITS.contains(energy)).unwrap_or(1.0));
        }
        match mass.max(heat * LIGHTEST_BY_HEAT).max(level * LIGHTEST_BY_LEVEL) {
            0.0 => Ok(1.0),
            unit @ LIGHT_UNIT_MIN..=MASS_MAX => Ok(unit),
            _ => Err(Status::OutOfDomain),
        }
    }
}
