//! Physical constants (CODATA 2022, in cgs) and the limits of the domain. The shaders are handed these same values.

use std::f64::consts::PI;

/// Speed of light, cm/s.
pub const LIGHT: f64 = 2.997_924_58e10;
/// Reduced Planck constant, erg s.
pub const HBAR: f64 = 6.626_070_15e-27 / (2.0 * PI);
/// Boltzmann constant, erg/K.
pub const BOLTZMANN: f64 = 1.380_649e-16;
/// Avogadro constant: baryons per gram.
pub const AVOGADRO: f64 = 6.022_140_76e23;
/// One MeV in erg.
pub const MEV: f64 = 1.602_176_634e-6;
/// The fine-structure constant.
pub const FINE_STRUCTURE: f64 = 7.297_352_564_3e-3;
/// Rest energy of the electron, MeV.
pub const ELECTRON_MEV: f64 = 0.510_998_950_69;

/// The unit of number density, g (E/ħc)³ / 2π² in cm⁻³, that goes with an energy unit in erg (see eq. 3).
pub const fn density_unit(energy: f64, degeneracy: f64) -> f64 {
    let wavenumber = energy / (HBAR * LIGHT);
    degeneracy / (2.0 * PI * PI) * wavenumber * wavenumber * wavenumber
}

/// The electron's units, in which the stellar kernel works.
pub mod electron {
    use super::{AVOGADRO, BOLTZMANN, ELECTRON_MEV, MEV, density_unit};

    /// erg at an energy of 1.
    pub const REST_ENERGY: f64 = ELECTRON_MEV * MEV;
    /// Kelvin at t = 1.
    pub const KELVIN: f64 = REST_ENERGY / BOLTZMANN;
    /// cm⁻³ at rho = 1.
    pub const NUMBER_DENSITY: f64 = density_unit(REST_ENERGY, 2.0);
    /// g/cm³ at a baryon density of 1.
    pub const MASS_DENSITY: f64 = NUMBER_DENSITY / AVOGADRO;
    /// erg/cm³ at p = 1.
    pub const PRESSURE: f64 = NUMBER_DENSITY * REST_ENERGY;
    /// erg/g at an energy of 1 per baryon.
    pub const SPECIFIC_ENERGY: f64 = AVOGADRO * REST_ENERGY;
    /// erg/g/K at an entropy of 1 per baryon.
    pub const SPECIFIC_ENTROPY: f64 = AVOGADRO * BOLTZMANN;
}

/// The domain. A cell outside it gets the status `OutOfDomain`.
pub mod domain {
    /// Limits are widened by this factor, so that a limit rounded to f32 is still inside.
    const SLACK: f64 = 1.0 + 1e-6;

    pub const PSI_MIN: f64 = -700.0 * SLACK;
    pub const PSI_MAX: f64 = 1e12 * SLACK;
    /// The least t that goes with a given psi. A given rho or mu goes with any t down to 0.
    pub const T_MIN: f64 = 1e-12 / SLACK;
    pub const T_MAX: f64 = 1e12 * SLACK;
    /// PSI_MAX × T_MAX, and room to round.
    pub const MU_MAX: f64 = 1.001e24;
    /// The density at MU_MAX.
    pub const RHO_MAX_LOG2: f64 = 238.0;

    /// A mass in MeV is 0, or within these.
    pub const MASS_MIN: f64 = 1e-30;
    pub const MASS_MAX: f64 = 1e30;

    pub const DENSITY_MIN: f64 = 1e-20 / SLACK;
    pub const DENSITY_MAX: f64 = 1e16 * SLACK;
    pub const TEMPERATURE_MIN: f64 = 1e2 / SLACK;
    pub const TEMPERATURE_MAX: f64 = 2e13 * SLACK;
    pub const ABAR_MIN: f64 = 1e-2 / SLACK;
    pub const ABAR_MAX: f64 = 1e4 * SLACK;
    /// Matter at 0 K is held up by its electrons alone.
    pub const ZERO_KELVIN_ZBAR_MIN: f64 = 1e-3 / SLACK;
    /// The formulas for dense ions hold from hydrogen on, with the same room as `YE_MAX` has, to beyond the last element.
    pub const DENSE_ZBAR_MIN: f64 = 1.0 - 1e-4;
    pub const DENSE_ZBAR_MAX: f64 = 120.0 * SLACK;
    /// Mass fractions that were rounded or renormalised can put pure hydrogen just above 1.
    pub const YE_MAX: f64 = 1.0 + 1e-4;
}
