//! Phantom's stellar profiles, and the tables of `splash to ascii`. From Phantom's src/setup/readwrite_mesa.f90, and
//! SPLASH's src/write_sphdata.f90.

use fermibose_labels::column_name::ColumnName;
use fermibose_labels::facts::Facts;
use fermibose_labels::units::factor_between;

use super::code::{Code, Column};
use super::convention::{CodeUnit, Convention};

/// The inputs whose code units differ from cgs.
const IN_CODE_UNITS: [&str; 3] = ["density", "pressure", "u"];

pub const CODE: Code = Code {
    name: "Phantom or SPLASH",
    keywords: &["phantom", "splash"],
    wrote,
    convention,
    leaves_metals: |facts| facts.has_any(&["xfrac"]) && facts.has_any(&["yfrac"]),
    ..Code::NONE
};

/// Elsewhere a `u` beside a density is mostly a velocity.
fn wrote(facts: &Facts) -> bool {
    let is_own = |name: &String| match ColumnName::parse(name) {
        ColumnName { stem, unit: Some(unit) } if stem == "u" => factor_between(unit, "erg/g").is_some(),
        ColumnName { stem, .. } => (stem == "density" && name.starts_with('[')) || name.starts_with("particle mass"),
    };
    facts.mentions("created by SPLASH") || facts.has_any(&["xfrac"]) || facts.names.iter().any(is_own)
}

fn convention(facts: &Facts, column: &Column) -> Option<Convention> {
    let convention = match column.stem {
        "u" | "e_int" => Convention::fallback("energy"),
        "xfrac" => Convention::fallback("h1"),
        "yfrac" => Convention::fallback("he4"),
        "density" | "pressure" | "temperature" => Convention::named(column.name),
        _ => return None,
    };
    // SPLASH lists its factors to physical units. Only if it has applied them does it put the units in the names.
    let factors = facts.notes.iter().skip_while(|note| note.trim() != "# units:").nth(1);
    let factor = factors.and_then(|line| line.trim_start_matches('#').split_whitespace().nth(column.index));
    let doubt = match factor {
        Some(factor) => (factor.parse() != Ok(1.0)).then(|| format!("the header gives it the factor {factor}")),
        // Its CSV has no header. The temperature is in K in code units too.
        None => (facts.has_any(&["particle_mass"]) && IN_CODE_UNITS.contains(&column.stem))
            .then(|| "SPLASH writes code units where a name has no unit".to_owned()),
    };
    Some(match doubt {
        Some(cause) => convention.with_unit(CodeUnit::InDoubt(cause)),
        None => convention,
    })
}
