//! Particles and systems of units, for `gas`.

use std::str::FromStr;

use fermibose_core::cells::field::Dimension;
use fermibose_core::common::constants::domain::{MASS_MAX, MASS_MIN};
use fermibose_core::common::constants::{BOLTZMANN, ELECTRON_MEV, MEV};
use fermibose_core::common::names::{list, named_enum};

use crate::{Error, Result, Statistics};

/// A species with a mass and a degeneracy.
///
/// ```
/// use fermibose::{Particle, Statistics};
///
/// assert_eq!("electron".parse::<Particle>()?, Particle::ELECTRON);
/// let alpha = Particle::new(3727.379, 1.0, Statistics::Bose)?;
/// # Ok::<(), fermibose::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Particle {
    pub(crate) mass: f64,
    pub(crate) degeneracy: f64,
    pub(crate) statistics: Statistics,
}

macro_rules! presets {
    ($($(#[$doc:meta])* $constant:ident $name:literal: $mass:expr, $degeneracy:literal, $statistics:ident;)+) => {
        impl Particle {
            $($(#[$doc])* pub const $constant: Self = Self { mass: $mass, degeneracy: $degeneracy, statistics: Statistics::$statistics };)+

            pub(crate) const PRESETS: &[(&str, Self)] = &[$(($name, Self::$constant),)+];
        }
    };
}

// Masses are from CODATA 2022, and for the mesons from the Particle Data Group.
presets! {
    /// Two spin states.
    ELECTRON "electron": ELECTRON_MEV, 2.0, Fermi;
    /// Two spin states.
    MUON "muon": 105.658_375_5, 2.0, Fermi;
    /// Two spin states.
    PROTON "proton": 938.272_089_43, 2.0, Fermi;
    /// Two spin states.
    NEUTRON "neutron": 939.565_421_94, 2.0, Fermi;
    /// One massless flavour, with one helicity.
    NEUTRINO "neutrino": 0.0, 1.0, Fermi;
    /// One charged pion; with pairs, π⁺ and π⁻.
    PION "pion": 139.570_39, 1.0, Bose;
    /// One charged kaon; with pairs, K⁺ and K⁻.
    KAON "kaon": 493.677, 1.0, Bose;
    /// Two polarisations. It is its own antiparticle.
    PHOTON "photon": 0.0, 2.0, Bose;
}

impl Particle {
    pub(crate) const DEGENERACIES: std::ops::RangeInclusive<f64> = 1e-30..=1e30;

    /// A particle of this rest energy in MeV, which may be 0, with this many internal states.
    pub fn new(mass: f64, degeneracy: f64, statistics: Statistics) -> Result<Self> {
        if mass != 0.0 && !(MASS_MIN..=MASS_MAX).contains(&mass) {
            return Err(Error::Usage(format!("the mass must be 0, or from 1e-30 to 1e30 MeV; it is {mass:e}")));
        }
        if !Self::DEGENERACIES.contains(&degeneracy) {
            return Err(Error::Usage(format!("the degeneracy must be positive and finite; it is {degeneracy:e}")));
        }
        Ok(Self { mass, degeneracy, statistics })
    }

    /// A preset with any of its numbers replaced, or else a particle from all three: what users can type.
    #[cfg(any(feature = "c", feature = "cli"))]
    pub(crate) fn specified(
        preset: Option<Self>,
        mass: Option<f64>,
        degeneracy: Option<f64>,
        statistics: Option<Statistics>,
    ) -> Result<Self> {
        match (preset, mass, degeneracy, statistics) {
            (Some(preset), _, _, None) => {
                Self::new(mass.unwrap_or(preset.mass), degeneracy.unwrap_or(preset.degeneracy), preset.statistics)
            }
            (None, Some(mass), Some(degeneracy), Some(statistics)) => Self::new(mass, degeneracy, statistics),
            _ => Err(Error::Usage("give either a particle, or its mass, degeneracy and statistics".into())),
        }
    }

    /// The mass for `specified`. Where it is an input, any will do.
    #[cfg(any(feature = "c", feature = "cli"))]
    pub(crate) fn mass_beside_inputs(mass: Option<f64>, is_input: bool) -> Result<Option<f64>> {
        match (mass, is_input) {
            (Some(_), true) => Err(Error::Usage("the mass is given twice: as an option, and as an input".into())),
            (None, true) => Ok(Some(1.0)),
            (_, false) => Ok(mass),
        }
    }

    /// The rest energy in MeV.
    pub fn mass(&self) -> f64 {
        self.mass
    }

    /// The number of internal states, antiparticles not counted.
    pub fn degeneracy(&self) -> f64 {
        self.degeneracy
    }

    /// Fermi or Bose.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }
}

impl FromStr for Particle {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = Self::PRESETS.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
        let choices = || list(Self::PRESETS.iter().map(|(name, _)| name));
        found
            .map(|preset| preset.1)
            .ok_or_else(|| Error::Usage(format!("unknown particle '{text}'; the choices are {}", choices())))
    }
}

named_enum! {
    /// The units of the inputs and outputs of `gas`.
    pub enum Units as "system of units" {
        /// erg, cm and K.
        Cgs = "cgs",
        /// J, m and K.
        Si = "si",
        /// MeV and fm, with the temperature in MeV and the entropy in units of Boltzmann's constant.
        Nuclear = "nuclear",
    }
}

impl Units {
    /// The units of energy, of temperature (as kT) and of volume, in erg, erg and cm³.
    pub(crate) fn in_cgs(self) -> [f64; 3] {
        match self {
            Self::Cgs => [1.0, BOLTZMANN, 1.0],
            Self::Si => [1e7, BOLTZMANN, 1e6],
            Self::Nuclear => [MEV, MEV, 1e-39],
        }
    }

    /// The unit of a quantity, spelled so that unyt and astropy both read it.
    pub(crate) fn symbol(self, dimension: Dimension) -> &'static str {
        let symbols = match dimension {
            Dimension::None => ["", "", ""],
            Dimension::Temperature => ["K", "K", "MeV"],
            Dimension::Energy => ["erg", "J", "MeV"],
            Dimension::NumberDensity => ["1/cm**3", "1/m**3", "1/fm**3"],
            Dimension::EnergyDensity => ["erg/cm**3", "J/m**3", "MeV/fm**3"],
            Dimension::Entropy => ["erg/K", "J/K", ""],
            Dimension::EntropyDensity => ["erg/(cm**3*K)", "J/(m**3*K)", "1/fm**3"],
            Dimension::DensityPerEnergy => ["1/(cm**3*erg)", "1/(m**3*J)", "1/(fm**3*MeV)"],
            Dimension::DensityPerTemperature => ["1/(cm**3*K)", "1/(m**3*K)", "1/(fm**3*MeV)"],
            Dimension::EntropyDensityPerTemperature => ["erg/(cm**3*K**2)", "J/(m**3*K**2)", "1/(fm**3*MeV)"],
            Dimension::Fixed(symbol) => [symbol; 3],
        };
        symbols[self as usize]
    }
}
