//! KEPLER's text dumps, in cgs but for the entropy. From the row of units that the newer ones have.

use fermibose_labels::facts::Facts;

use super::code::{Code, Column};
use super::convention::Convention;

pub const CODE: Code = Code { name: "KEPLER", keywords: &["kepler"], wrote, convention, ..Code::NONE };

fn wrote(facts: &Facts) -> bool {
    let has_version = facts.mentions("# VERSION 1") && facts.has_any(&["cell_density"]);
    has_version || facts.has_any(&["cell_outer_total_mass", "cell_spec._int._energy"])
}

fn convention(_: &Facts, column: &Column) -> Option<Convention> {
    Some(match column.stem {
        "cell_spec._int._energy" => Convention::named("cell energy"),
        "cell_specific_energy" => Convention::fallback("energy"),
        "cell_specific_entropy" => Convention::named(column.name).in_unit("kB/baryon"),
        // Iron of no one mass, and so an unknown species.
        "fe" | "'fe'" => Convention::named("X(fe)"),
        _ => return None,
    })
}
