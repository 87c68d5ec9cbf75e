//! The one list of fields: their names, which commands give them, and their dimensions.

use crate::common::names::named_enum;

/// How a field scales with the units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dimension {
    None,
    Temperature,
    Energy,
    NumberDensity,
    EnergyDensity,
    EntropyDensity,
    DensityPerEnergy,
    DensityPerTemperature,
    EntropyDensityPerTemperature,
    /// A unit of `eos`, which is always in cgs.
    Cgs(&'static str),
}

/// What the list says of one field.
pub(crate) struct Entry {
    /// A set of `EVAL`, `GAS` and `EOS`: the problems that have this field as an output.
    pub problems: u8,
    pub dimension: Dimension,
    /// The field of `eval` that a field of `gas` is made from.
    pub source: Field,
    /// Whether it takes second derivatives of the pressure. A field of `gas` goes by its source.
    pub second: bool,
}

impl Entry {
    const fn new(field: Field, problems: u8, dimension: Dimension) -> Self {
        Self { problems, dimension, source: field, second: false }
    }

    const fn made_from(self, source: Field) -> Self {
        Self { source, ..self }
    }

    const fn needs_second_derivatives(self) -> Self {
        Self { second: true, ..self }
    }
}

pub(crate) const EVAL: u8 = 1;
pub(crate) const GAS: u8 = 2;
pub(crate) const EOS: u8 = 4;
/// Output of no problem.
const INPUT: u8 = 0;

macro_rules! fields {
    ($($(#[doc = $doc:literal])* $variant:ident = $name:literal, $problems:expr, $dimension:expr $(, $note:ident($($argument:expr)?))*;)+) => {
        named_enum! {
            /// A quantity with one value per cell, as an input or an output.
            ///
            /// [`Problem::outputs`](crate::Problem::outputs) lists the fields that a problem has.
            pub enum Field as "field" { $($(#[doc = $doc])* $variant = $name,)+ }
        }

        impl Field {
            #[cfg(feature = "python")]
            pub(crate) fn description(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!($($doc),*).trim(),)+
                }
            }

            pub(crate) const fn entry(self) -> Entry {
                use Dimension::*;
                match self {
                    $(Self::$variant => Entry::new(Self::$variant, $problems, $dimension)$(.$note($($argument)?))*,)+
                }
            }
        }
    };
}

fields! {
    /// The degeneracy parameter, (μ − mc²)/kT.
    Psi = "psi", EVAL | GAS, None;
    /// kT/mc².
    T = "t", EVAL, None;
    /// μ/mc² = 1 + psi t.
    Mu = "mu", EVAL, None;
    /// The fit's variable for fermions. Bosons have h in its place.
    F = "f", EVAL, None;
    /// The fit's variable for bosons.
    H = "h", EVAL, None;
    /// Dimensionless pressure.
    P = "p", EVAL, None;
    /// Dimensionless internal energy density, e − |rho|.
    U = "u", EVAL, None;
    /// Dimensionless number density; with pairs, the net density.
    Rho = "rho", EVAL, None;
    /// Dimensionless entropy density.
    S = "s", EVAL, None;
    /// Dimensionless energy density, rest mass included.
    E = "e", EVAL, None;
    /// ∂rho/∂mu at fixed t.
    DrhoDmu = "drho_dmu", EVAL, None, needs_second_derivatives();
    /// ∂rho/∂t at fixed mu.
    DrhoDt = "drho_dt", EVAL, None, needs_second_derivatives();
    /// The density of particles.
    RhoPlus = "rho_plus", EVAL, None;
    /// The density of antiparticles.
    RhoMinus = "rho_minus", EVAL, None;

    /// Mass density.
    Density = "density", EOS, Cgs("g/cm**3");
    /// Temperature.
    Temperature = "temperature", GAS | EOS, Temperature, made_from(Field::T);
    /// Chemical potential, rest mass included.
    ChemicalPotential = "chemical_potential", GAS, Energy, made_from(Field::Mu);
    /// Number density; with pairs, the net density.
    NumberDensity = "number_density", GAS, NumberDensity, made_from(Field::Rho);
    /// Pressure.
    Pressure = "pressure", GAS | EOS, EnergyDensity, made_from(Field::P);
    /// Energy density, rest mass included.
    EnergyDensity = "energy_density", GAS, EnergyDensity, made_from(Field::E);
    /// Energy density, less the rest mass of the net particles.
    InternalEnergyDensity = "internal_energy_density", GAS, EnergyDensity, made_from(Field::U);
    /// Entropy density.
    EntropyDensity = "entropy_density", GAS, EntropyDensity, made_from(Field::S);
    /// The number density of particles.
    NumberDensityPlus = "number_density_plus", GAS, NumberDensity, made_from(Field::RhoPlus);
    /// The number density of antiparticles.
    NumberDensityMinus = "number_density_minus", GAS, NumberDensity, made_from(Field::RhoMinus);
    /// ∂n/∂μ at fixed temperature.
    DnDmu = "dn_dmu", GAS, DensityPerEnergy, made_from(Field::DrhoDmu);
    /// ∂n/∂T at fixed chemical potential.
    DnDt = "dn_dt", GAS, DensityPerTemperature, made_from(Field::DrhoDt);
    /// ∂s/∂T: per volume at fixed chemical potential for one species, per gram at fixed density for stellar matter.
    DsDt = "ds_dt", EVAL | GAS | EOS, EntropyDensityPerTemperature, needs_second_derivatives();
    /// The part of the density that is condensed. It has the sign of the net density.
    Condensate = "condensate", EVAL | GAS, NumberDensity;

    /// Internal energy per gram: no rest mass of ions or net electrons, and 2mc² per pair.
    Energy = "energy", EOS, Cgs("erg/g");
    /// Entropy per gram.
    Entropy = "entropy", EOS, Cgs("erg/(g*K)");
    /// Energy plus pressure over density.
    Enthalpy = "enthalpy", EOS, Cgs("erg/g");
    /// Heat capacity at fixed density: per volume for one species, per gram for stellar matter.
    Cv = "cv", EVAL | GAS | EOS, EntropyDensity, needs_second_derivatives();
    /// Heat capacity per gram at fixed pressure.
    Cp = "cp", EOS, Cgs("erg/(g*K)"), needs_second_derivatives();
    /// Γ₁ = ∂ln P/∂ln ρ at fixed entropy.
    Gamma1 = "gamma1", EOS, None, needs_second_derivatives();
    /// Γ₃ = 1 + ∂ln T/∂ln ρ at fixed entropy.
    Gamma3 = "gamma3", EOS, None, needs_second_derivatives();
    /// ∂ln T/∂ln P at fixed entropy.
    NablaAd = "nabla_ad", EOS, None, needs_second_derivatives();
    /// √(Γ₁P/ρ).
    SoundSpeed = "sound_speed", EOS, Cgs("cm/s"), needs_second_derivatives();
    /// c √(Γ₁P / (ρc² + ρe + P)).
    SoundSpeedRelativistic = "sound_speed_relativistic", EOS, Cgs("cm/s"), needs_second_derivatives();
    /// The electrons' psi.
    Eta = "eta", EOS, None;
    /// The number density of electrons, those of pairs included.
    NElectron = "n_electron", EOS, NumberDensity;
    /// The number density of positrons.
    NPositron = "n_positron", EOS, NumberDensity;
    /// ∂P/∂ρ at fixed temperature.
    DpDrho = "dp_drho", EOS, Cgs("erg/g"), needs_second_derivatives();
    /// ∂P/∂T at fixed density.
    DpDt = "dp_dt", EOS, Cgs("erg/(cm**3*K)"), needs_second_derivatives();
    /// ∂e/∂ρ at fixed temperature.
    DeDrho = "de_drho", EOS, Cgs("erg*cm**3/g**2"), needs_second_derivatives();
    /// ∂e/∂T at fixed density, which equals `cv`.
    DeDt = "de_dt", EOS, Cgs("erg/(g*K)"), needs_second_derivatives();
    /// The pressure of electrons and positrons.
    PressureElectron = "pressure_electron", EOS, EnergyDensity;
    /// The pressure of the ideal ions.
    PressureIon = "pressure_ion", EOS, EnergyDensity;
    /// The pressure of radiation.
    PressureRadiation = "pressure_radiation", EOS, EnergyDensity;
    /// The Coulomb correction to the pressure.
    PressureCoulomb = "pressure_coulomb", EOS, EnergyDensity;

    /// Mean mass number of the ions.
    Abar = "abar", EOS, None;
    /// Mean charge of the ions.
    Zbar = "zbar", EOS, None;
    /// Net electrons per baryon, zbar/abar.
    Ye = "ye", EOS, None;
    /// Ions per baryon, 1/abar.
    Sumy = "sumy", INPUT, None;

    /// ∂ln P/∂ln ρ at fixed temperature.
    ChiRho = "chi_rho", EOS, None, needs_second_derivatives();
    /// ∂ln P/∂ln T at fixed density.
    ChiT = "chi_t", EOS, None, needs_second_derivatives();
    /// Γ₂ = 1/(1 − ∇ad).
    Gamma2 = "gamma2", EOS, None, needs_second_derivatives();
    /// ∂s/∂ρ at fixed temperature.
    DsDrho = "ds_drho", EOS, Cgs("erg*cm**3/(g**2*K)"), needs_second_derivatives();
    /// ∂h/∂ρ at fixed temperature.
    DhDrho = "dh_drho", EOS, Cgs("erg*cm**3/g**2"), needs_second_derivatives();
    /// ∂h/∂T at fixed density.
    DhDt = "dh_dt", EOS, Cgs("erg/(g*K)"), needs_second_derivatives();
    /// ∂P/∂abar at fixed density, temperature and zbar.
    DpDabar = "dp_dabar", EOS, EnergyDensity, needs_second_derivatives();
    /// ∂P/∂zbar at fixed density, temperature and abar.
    DpDzbar = "dp_dzbar", EOS, EnergyDensity, needs_second_derivatives();
    /// ∂e/∂abar at fixed density, temperature and zbar.
    DeDabar = "de_dabar", EOS, Cgs("erg/g"), needs_second_derivatives();
    /// ∂e/∂zbar at fixed density, temperature and abar.
    DeDzbar = "de_dzbar", EOS, Cgs("erg/g"), needs_second_derivatives();
    /// ∂s/∂abar at fixed density, temperature and zbar.
    DsDabar = "ds_dabar", EOS, Cgs("erg/(g*K)"), needs_second_derivatives();
    /// ∂s/∂zbar at fixed density, temperature and abar.
    DsDzbar = "ds_dzbar", EOS, Cgs("erg/(g*K)"), needs_second_derivatives();
    /// The ions' coupling parameter Γ, with or without the Coulomb correction.
    Coupling = "coupling", EOS, None;
    /// ∂P/∂e at fixed density.
    DpDe = "dp_de", EOS, Cgs("g/cm**3"), needs_second_derivatives();
    /// ∂P/∂ρ at fixed energy.
    DpDrhoE = "dp_drho_e", EOS, Cgs("erg/g"), needs_second_derivatives();
    /// Where the search for the temperature starts.
    TemperatureGuess = "temperature_guess", INPUT, Temperature;
}

impl Field {
    pub(crate) const COUNT: usize = Self::ALL.len();

    /// How many of them `eos` gives.
    pub(crate) const STELLAR_OUTPUTS: usize = {
        let (mut count, mut index) = (0, 0);
        while index < Self::COUNT {
            count += (Self::ALL[index].entry().problems & EOS != 0) as usize;
            index += 1;
        }
        count
    };
}
