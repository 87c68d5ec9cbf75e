//! WinNet's trajectories in its default format. From `trajectory_format` in its manual.

use fermibose_labels::column_name::ColumnName;
use fermibose_labels::facts::Facts;

use super::code::{Code, Column};
use super::convention::Convention;

pub const CODE: Code = Code { name: "WinNet", keywords: &["winnet"], wrote, convention, ..Code::NONE };

/// The time in s, the temperature in GK, the density, the radius in km, and ye.
fn wrote(facts: &Facts) -> bool {
    let units: Vec<_> = facts.names.iter().take(5).map(|name| ColumnName::parse(name).unit).collect();
    matches!(units[..], [Some("s"), Some("GK"), Some(_), Some("km"), None]) && facts.has_any(&["ye"])
}

/// The code reads no header, so a file need have none.
fn convention(_: &Facts, column: &Column) -> Option<Convention> {
    Some(match (column.stem, column.index) {
        ("t", 0) => Convention::no_input(column.name),
        ("", 1) | ("t" | "temp" | "temperature", _) => Convention::named("temperature").in_unit("GK"),
        ("", 2) => Convention::named("density"),
        ("", 4) => Convention::named("ye"),
        _ => return None,
    })
}
