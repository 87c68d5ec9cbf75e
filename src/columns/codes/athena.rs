//! The `.athdf` of Athena++ and AthenaK. Their `rho`, `dens` and `press` are general names, and the files hold no units.

use fermibose_labels::facts::{Facts, Layout};

use super::code::{Code, Column};
use super::convention::{CodeUnit, Convention};

pub const CODE: Code = Code {
    name: "Athena++",
    keywords: &["athena++", "athena", "athenak"],
    yt_classes: &["AthenaPPDataset"],
    wrote: |facts| facts.layout == Layout::Athena,
    convention,
    file_names: &["athdf"],
    ..Code::NONE
};

/// `eint` is AthenaK's internal energy per volume. Athena++ writes none.
fn convention(_: &Facts, column: &Column) -> Option<Convention> {
    let convention =
        if column.stem == "eint" { Convention::per_volume("energy") } else { Convention::named(column.name) };
    Some(convention.with_unit(CodeUnit::InDoubt("Athena writes code units, and the file does not state them".into())))
}
