//! GAMER's snapshots, in code units that the record `Info/InputPara` states. From yt's frontend for them.

use fermibose_labels::facts::Facts;

use super::code::{Code, Column};
use super::convention::{CodeUnit, Convention};

pub const CODE: Code = Code {
    name: "GAMER",
    keywords: &["gamer"],
    wrote: |facts| facts.names.iter().any(|name| name == "GridData/Dens"),
    convention,
    ..Code::NONE
};

fn convention(facts: &Facts, column: &Column) -> Option<Convention> {
    let own = Convention::named(column.name);
    // The powers of the units of mass, length and time.
    let powers = match column.stem {
        _ if !column.path.starts_with("GridData/") => return Some(Convention::no_input(column.name)),
        // It is P/ρ^(γ − 1), unless the run had a nuclear equation of state.
        "entr" => return Some(Convention::no_input(column.name)),
        "temp" if facts.number("Opt__Unit") == Some(1.0) => return Some(own.in_unit("K")),
        "temp" => [0, 0, 0],
        "dens" => [1, -3, 0],
        "pres" => [1, -1, -2],
        _ => return None,
    };
    let units = ["Unit_M", "Unit_L", "Unit_T"].into_iter().zip(powers);
    let factor: Option<f64> = units.map(|(key, power)| Some(facts.number(key)?.powi(power))).product();
    Some(match factor.filter(|_| facts.number("Opt__Unit") == Some(1.0)) {
        Some(factor) => own.in_unit(&format!("{factor:e} cgs")),
        None => own.with_unit(CodeUnit::InDoubt("GAMER writes code units, and the file does not state them".into())),
    })
}
