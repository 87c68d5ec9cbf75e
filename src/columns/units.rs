//! Whether a column is in the unit that its input takes.

use std::fmt;

use crate::{Field, Problem};

/// Other spellings of the parts of a unit, and ours.
const SYNONYMS: [(&str, &str); 9] = [
    ("ergs", "erg"),
    ("dyne", "dyn"),
    ("kelvin", "k"),
    ("cc", "cm3"),
    ("cm-", "/cm"),
    ("fm-", "/fm"),
    ("m-", "/m"),
    ("g-1", "/g"),
    ("k-1", "/k"),
];

/// A column whose stated unit is not that of its input.
pub struct WrongUnit {
    stated: String,
    field: Field,
    expected: &'static str,
}

impl fmt::Display for WrongUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let expected = if self.expected.is_empty() { "no unit" } else { self.expected };
        write!(f, "is in {}, and {} takes {expected}", self.stated, self.field)
    }
}

/// Checks that `stated` is, in some usual spelling, the unit of this input.
pub fn check(problem: &Problem, field: Field, stated: &str) -> Result<(), WrongUnit> {
    let expected = problem.unit(field);
    let expects_cgs = !expected.contains(['J', 'V']);
    if stated.is_empty()
        || normalised(stated) == normalised(expected)
        || (stated.eq_ignore_ascii_case("cgs") && expects_cgs)
    {
        return Ok(());
    }
    Err(WrongUnit { stated: stated.to_owned(), field, expected })
}

fn normalised(unit: &str) -> String {
    let mut unit = unit
        .to_lowercase()
        .replace(['^', '*', ' ', '(', ')', '{', '}', '.', '·'], "")
        .replace('³', "3")
        .replace('²', "2")
        .replace('⁻', "-");
    for (other, ours) in SYNONYMS {
        unit = unit.replace(other, ours);
    }
    match unit.trim_start_matches('1').replace("/g/k", "/gk").as_str() {
        "dyn/cm2" | "ba" | "barye" | "g/cms2" => "erg/cm3".into(),
        "cm2/s2" => "erg/g".into(),
        "-" | "dimensionless" | "none" | "amu" | "u" => String::new(),
        other => other.to_owned(),
    }
}
