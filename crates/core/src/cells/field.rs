//! The one list of fields: their names, which commands give them, and their dimensions.

use crate::common::names::named_enum;

/// How a field scales with the units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    None,
    Temperature,
    Energy,
    NumberDensity,
    EnergyDensity,
    Entropy,
    EntropyDensity,
    DensityPerEnergy,
    DensityPerTemperature,
    EntropyDensityPerTemperature,
    /// A unit that is the same in every system, as those of `eos` are.
    Fixed(&'static str),
}

/// What the list says of one field.
pub struct Entry {
    /// A set of `EVAL`, `GAS` and `EOS`: the problems that have this field as an output.
    pub problems: u8,
    pub dimension: Dimension,
    /// The field of `eval` that a field of `gas` is made from.
    pub source: Field,
    /// Whether it takes second derivatives of the pressure. A field of `gas` goes by its source.
    pub second: bool,
    /// Whether this is one of the main fields of `eos`. The others are stored apart, and cost nothing unless one is
    /// asked for.
    pub is_main: bool,
    /// In `eos`: whether it reads more of the electrons than a search keeps, such as what is odd in mu.
    pub reads_detail: bool,
    /// In `eos`: whether a cell keeps it when its temperature is undetermined.
    pub is_cold: bool,
}

impl Entry {
    const fn new(field: Field, problems: u8, dimension: Dimension) -> Self {
        Self { problems, dimension, source: field, second: false, is_main: false, reads_detail: false, is_cold: false }
    }

    const fn made_from(self, source: Field) -> Self {
        Self { source, ..self }
    }

    const fn second(self) -> Self {
        Self { second: true, ..self }
    }

    const fn main(self) -> Self {
        Self { is_main: true, ..self }
    }

    const fn reads_detail(self) -> Self {
        Self { reads_detail: true, ..self }
    }

    const fn cold(self) -> Self {
        Self { is_cold: true, ..self }
    }
}

pub const EVAL: u8 = 1;
pub const GAS: u8 = 2;
pub const EOS: u8 = 4;
/// Output of no problem.
const INPUT: u8 = 0;

macro_rules! fields {
    ($($(#[doc = $doc:literal])* $variant:ident = $name:literal, $problems:expr, $dimension:expr $(, $note:ident($($argument:expr)?))*;)+) => {
        named_enum! {
            /// A quantity with one value per cell, as an input or an output.
            ///
            /// `Problem::outputs` lists the fields that a problem has.
            pub enum Field as "field" { $($(#[doc = $doc])* $variant = $name,)+ }
        }

        impl Field {
            #[doc(hidden)]
            pub fn description(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!($($doc),*).trim(),)+
                }
            }

            #[doc(hidden)]
            #[inline]
            pub const fn entry(self) -> Entry {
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
    DrhoDmu = "drho_dmu", EVAL, None, second();
    /// ∂rho/∂t at fixed mu.
    DrhoDt = "drho_dt", EVAL, None, second();
    /// The density of particles.
    RhoPlus = "rho_plus", EVAL, None;
    /// The density of antiparticles.
    RhoMinus = "rho_minus", EVAL, None;

    /// Mass density.
    Density = "density", EOS, Fixed("g/cm**3"), main(), cold();
    /// Temperature.
    Temperature = "temperature", GAS | EOS, Temperature, made_from(Field::T), main();
    /// Chemical potential, rest mass included; in stellar matter, that of the electrons.
    ChemicalPotential = "chemical_potential", GAS | EOS, Energy, made_from(Field::Mu), reads_detail();
    /// Number density; with pairs, the net density.
    NumberDensity = "number_density", GAS, NumberDensity, made_from(Field::Rho);
    /// Pressure.
    Pressure = "pressure", GAS | EOS, EnergyDensity, made_from(Field::P), main(), cold();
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
    DsDt = "ds_dt", EVAL | GAS | EOS, EntropyDensityPerTemperature, second();
    /// The part of the density that is condensed. It has the sign of the net density.
    Condensate = "condensate", EVAL | GAS, NumberDensity;

    /// Internal energy per gram: no rest mass of ions or net electrons, and 2mc² per pair.
    Energy = "energy", EOS, Fixed("erg/g"), main(), cold();
    /// Entropy per gram.
    Entropy = "entropy", EOS, Fixed("erg/(g*K)"), main();
    /// Energy plus pressure over density.
    Enthalpy = "enthalpy", EOS, Fixed("erg/g"), main(), cold();
    /// Heat capacity at fixed density: per volume for one species, per gram for stellar matter.
    Cv = "cv", EVAL | GAS | EOS, EntropyDensity, second(), main();
    /// Heat capacity per gram at fixed pressure.
    Cp = "cp", EOS, Fixed("erg/(g*K)"), second();
    /// Γ₁ = ∂ln P/∂ln ρ at fixed entropy.
    Gamma1 = "gamma1", EOS, None, second(), main(), cold();
    /// Γ₃ = 1 + ∂ln T/∂ln ρ at fixed entropy.
    Gamma3 = "gamma3", EOS, None, second(), main();
    /// ∂ln T/∂ln P at fixed entropy.
    NablaAd = "nabla_ad", EOS, None, second(), main();
    /// √(Γ₁P/ρ).
    SoundSpeed = "sound_speed", EOS, Fixed("cm/s"), second(), main(), cold();
    /// c √(Γ₁P / (ρc² + ρe + P)).
    SoundSpeedRelativistic = "sound_speed_relativistic", EOS, Fixed("cm/s"), second(), main(), cold();
    /// The electrons' psi.
    Eta = "eta", EOS, None, main();
    /// The number density of electrons, those of pairs included.
    NElectron = "n_electron", EOS, NumberDensity, main(), cold();
    /// The number density of positrons.
    NPositron = "n_positron", EOS, NumberDensity, main();
    /// ∂P/∂ρ at fixed temperature.
    DpDrho = "dp_drho", EVAL | EOS, Fixed("erg/g"), second(), cold();
    /// ∂P/∂T at fixed density.
    DpDt = "dp_dt", EVAL | GAS | EOS, EntropyDensity, second(), main();
    /// ∂e/∂ρ at fixed temperature.
    DeDrho = "de_drho", EOS, Fixed("erg*cm**3/g**2"), second(), main();
    /// ∂e/∂T at fixed density, which equals `cv`.
    DeDt = "de_dt", EOS, Fixed("erg/(g*K)"), second(), main();
    /// The pressure of electrons and positrons.
    PressureElectron = "pressure_electron", EOS, EnergyDensity, main(), cold();
    /// The pressure of the ideal ions.
    PressureIon = "pressure_ion", EOS, EnergyDensity, main();
    /// The pressure of radiation.
    PressureRadiation = "pressure_radiation", EOS, EnergyDensity, main();
    /// What the Coulomb forces add to the pressure.
    PressureCoulomb = "pressure_coulomb", EOS, EnergyDensity, main();

    /// Mean mass number of the ions.
    Abar = "abar", EOS, None, cold();
    /// Mean charge of the ions.
    Zbar = "zbar", EOS, None, cold();
    /// Net electrons per baryon, zbar/abar.
    Ye = "ye", EOS, None, cold();
    /// Ions per baryon, 1/abar.
    Sumy = "sumy", INPUT, None;

    /// ∂ln P/∂ln ρ at fixed temperature.
    ChiRho = "chi_rho", EOS, None, second(), cold();
    /// ∂ln P/∂ln T at fixed density.
    ChiT = "chi_t", EOS, None, second();
    /// Γ₂ = 1/(1 − ∇ad).
    Gamma2 = "gamma2", EOS, None, second();
    /// ∂s/∂ρ at fixed temperature.
    DsDrho = "ds_drho", EVAL | EOS, Fixed("erg*cm**3/(g**2*K)"), second();
    /// ∂h/∂ρ at fixed temperature.
    DhDrho = "dh_drho", EOS, Fixed("erg*cm**3/g**2"), second();
    /// ∂h/∂T at fixed density.
    DhDt = "dh_dt", EOS, Fixed("erg/(g*K)"), second();
    /// ∂P/∂abar at fixed density, temperature and zbar.
    DpDabar = "dp_dabar", EOS, EnergyDensity, second();
    /// ∂P/∂zbar at fixed density, temperature and abar.
    DpDzbar = "dp_dzbar", EOS, EnergyDensity, second();
    /// ∂e/∂abar at fixed density, temperature and zbar.
    DeDabar = "de_dabar", EOS, Fixed("erg/g"), second(), reads_detail();
    /// ∂e/∂zbar at fixed density, temperature and abar.
    DeDzbar = "de_dzbar", EOS, Fixed("erg/g"), second(), reads_detail();
    /// ∂s/∂abar at fixed density, temperature and zbar.
    DsDabar = "ds_dabar", EOS, Fixed("erg/(g*K)"), second(), reads_detail();
    /// ∂s/∂zbar at fixed density, temperature and abar.
    DsDzbar = "ds_dzbar", EOS, Fixed("erg/(g*K)"), second(), reads_detail();
    /// The ions' coupling parameter Γ, whatever their model.
    Coupling = "coupling", EOS, None;
    /// ∂P/∂e at fixed density.
    DpDe = "dp_de", EOS, Fixed("g/cm**3"), second();
    /// ∂P/∂ρ at fixed energy.
    DpDrhoE = "dp_drho_e", EOS, Fixed("erg/g"), second();
    /// Where the search for the temperature starts.
    TemperatureGuess = "temperature_guess", INPUT, Temperature;

    /// The rest energy of a particle, where each cell has its own.
    Mass = "mass", INPUT, Fixed("MeV");
    /// −∂P/∂m at fixed chemical potential and temperature, which is (e − 3P)/m.
    ScalarDensity = "scalar_density", EVAL | GAS, NumberDensity;
    /// ∂P/∂n at fixed temperature.
    DpDn = "dp_dn", GAS, Energy, made_from(Field::DpDrho);
    /// ∂s/∂n at fixed temperature, which is −∂μ/∂T at fixed n.
    DsDn = "ds_dn", GAS, Entropy, made_from(Field::DsDrho);

    /// The energy of electrons and positrons, per gram.
    EnergyElectron = "energy_electron", EOS, Fixed("erg/g"), reads_detail();
    /// The energy of the ideal ions, per gram.
    EnergyIon = "energy_ion", EOS, Fixed("erg/g");
    /// The energy of radiation, per gram.
    EnergyRadiation = "energy_radiation", EOS, Fixed("erg/g");
    /// What the Coulomb forces add to the energy per gram.
    EnergyCoulomb = "energy_coulomb", EOS, Fixed("erg/g");
    /// The entropy of electrons and positrons, per gram.
    EntropyElectron = "entropy_electron", EOS, Fixed("erg/(g*K)"), reads_detail();
    /// The entropy of the ideal ions, per gram.
    EntropyIon = "entropy_ion", EOS, Fixed("erg/(g*K)");
    /// The entropy of radiation, per gram.
    EntropyRadiation = "entropy_radiation", EOS, Fixed("erg/(g*K)");
    /// What the Coulomb forces add to the entropy per gram.
    EntropyCoulomb = "entropy_coulomb", EOS, Fixed("erg/(g*K)");
    /// e − Ts.
    FreeEnergy = "free_energy", EOS, Fixed("erg/g");
    /// ∂eta/∂ρ at fixed temperature.
    DetaDrho = "deta_drho", EOS, Fixed("cm**3/g"), second(), reads_detail();
    /// ∂eta/∂T at fixed density.
    DetaDt = "deta_dt", EOS, Fixed("1/K"), second(), reads_detail();
    /// The derivative of `chemical_potential` by ρ at fixed temperature.
    DmuDrho = "dmu_drho", EOS, Fixed("erg*cm**3/g"), second(), reads_detail();
    /// The derivative of `chemical_potential` by T at fixed density.
    DmuDt = "dmu_dt", EOS, Entropy, second(), reads_detail();
    /// ∂h/∂abar at fixed density, temperature and zbar.
    DhDabar = "dh_dabar", EOS, Fixed("erg/g"), second(), reads_detail();
    /// ∂h/∂zbar at fixed density, temperature and abar.
    DhDzbar = "dh_dzbar", EOS, Fixed("erg/g"), second(), reads_detail();

    /// The share of the ions that are in a crystal. Only dense ions freeze.
    SolidFraction = "solid_fraction", EOS, None, main();
}

impl Field {
    pub(crate) const COUNT: usize = Self::ALL.len();

    /// How many of them `eos` gives.
    pub(crate) const STELLAR_OUTPUTS: usize = {
        let mut count = 0;
        let mut index = 0;
        while index < Self::COUNT {
            count += (Self::ALL[index].entry().problems & EOS != 0) as usize;
            index += 1;
        }
        assert!(count <= 64, "the shaders have a bit for each slot in two words");
        count
    };
}
