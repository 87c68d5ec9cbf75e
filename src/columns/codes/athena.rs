//! Athena++'s `.athdf`. Its `rho`, `dens` and `press` are general names, and the file holds no units.

use fermibose_labels::facts::Layout;

use super::code::Code;

pub const CODE: Code = Code {
    name: "Athena++",
    keywords: &["athena++", "athena"],
    yt_classes: &["AthenaPPDataset"],
    wrote: |facts| facts.layout == Layout::Athena,
    remark_on_units: Some(
        "Athena++ writes code units, and does not store them; give --scale if they are not the command's",
    ),
    file_names: &["athdf"],
    ..Code::NONE
};
