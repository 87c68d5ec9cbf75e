//! From the unit that a column states to the one that its input takes.

use std::fmt;

use fermibose_labels::units::{factor_between, has_dimension};

use crate::{Field, Problem};

/// A column whose stated unit cannot be converted to that of its input.
pub struct WrongUnit {
    stated: String,
    field: Field,
    expected: String,
}

impl fmt::Display for WrongUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let expected = if self.expected.is_empty() { "no unit" } else { &self.expected };
        write!(f, "is in {}, and {} takes {expected}", self.stated, self.field)
    }
}

impl WrongUnit {
    /// Whether the unit is understood, and measures something else.
    pub fn is_of_another_quantity(&self) -> bool {
        has_dimension(&self.stated)
    }
}

/// What takes a value in the `stated` unit to that of this input. `cgs` and `SI` stand for the input's unit in that
/// system, and may follow a factor.
pub fn conversion(problem: &Problem, field: Field, stated: &str) -> Result<f64, WrongUnit> {
    converted(stated, field, problem.unit(field).to_owned())
}

/// The factor from a stated unit to the problem's, for the density times this input.
pub fn conversion_per_volume(problem: &Problem, field: Field, stated: &str) -> Result<f64, WrongUnit> {
    converted(stated, field, times_density(problem.unit(field)))
}

pub fn times_density(unit: &str) -> String {
    if unit.is_empty() { "g/cm**3".to_owned() } else { format!("{unit} * g/cm**3") }
}

fn converted(stated: &str, field: Field, expected: String) -> Result<f64, WrongUnit> {
    factor_between(stated, &expected).ok_or_else(|| WrongUnit { stated: stated.to_owned(), field, expected })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Composition;

    fn factor(field: Field, unit: &str) -> Option<f64> {
        conversion(&Problem::eos(Field::Temperature, Composition::AbarYe), field, unit).ok()
    }

    #[test]
    fn units_are_converted_in_their_usual_spellings() {
        use Field::*;
        for (field, units, want) in [
            (Density, "g/cc|g/ccm|g cm^-3|g cm-3|gcm^-3|G/CM3|g cm^(-3)|g/cm**3|g·cm⁻³|cgs", 1.0),
            (Density, "kg/m^3|kg m-3|kg.m^{-3}|SI|0.001 cgs|1e-3 g/cm3|10^-3 g/cc", 1e-3),
            (Temperature, "GK|1e9 K|10^9 K|10**9 K", 1e9),
            (Temperature, "keV|KEV", 1.160_451_812e7),
            (Pressure, "Pa|N/m2|J/m**3|1 SI", 10.0),
            (Pressure, "MeV/fm^3", 1.602_176_634e33),
            (Energy, "J/kg|m^2/s^2|(m/s)^2", 1e4),
            (Energy, "MeV/baryon|MeV per nucleon", 9.648_533_212e17),
            (Entropy, "kB/baryon|kb/by|k_B per baryon|k/baryon", 8.314_462_618e7),
            (Entropy, "J/kg/K|J/(kg*K)|J/kg K|J kg-1 K-1", 1e4),
            (Entropy, "erg/g/K|erg/gK|erg/(gK)|ergs/g K|erg g^-1 K^-1|ergg-1K-1", 1.0),
            (Pressure, "dynes/cm2|dyncm-2|g/cms2|ergcm^(-3)|barye", 1.0),
            (Abar, "amu|-|1", 1.0),
        ] {
            for unit in units.split('|') {
                assert!(factor(field, unit).is_some_and(|got| (got / want - 1.0).abs() < 1e-9), "{unit}");
            }
        }
    }

    #[test]
    fn other_units_are_refused() {
        use Field::*;
        for (field, unit) in [
            (Temperature, "s"),
            (Temperature, "mk"),
            (Temperature, "C"),
            (Temperature, "0 K"),
            (Temperature, "K^"),
            (Energy, "erg/cm^3"),
            (Density, "code_mass/code_length**3"),
            (Density, "(g/cm3"),
            (Ye, "K"),
        ] {
            assert_eq!(factor(field, unit), None, "{unit}");
        }
    }
}
