//! The parts of the header that are written by hand, in `header/`. A word that starts with @ is a mark for other text.

pub const WHOLE: &str = include_str!("../../header/frame.hpp");
pub const FIELDS: &str = include_str!("../../header/fields.hpp");
pub const EOS: &str = include_str!("../../header/eos.hpp");
pub const EVAL: &str = include_str!("../../header/eval.hpp");
pub const GAS: &str = include_str!("../../header/gas.hpp");
pub const SPECIES_KERNEL: &str = include_str!("../../header/species_kernel.hpp");
pub const EVERY_KERNEL: &str = include_str!("../../header/every_kernel.hpp");

/// The parts that have no marks of their own, each with its mark in a frame.
pub const PARTS: [(&str, &str); 8] = [
    ("@COMPILERS", include_str!("../../header/compilers.hpp")),
    ("@NUMERICS", include_str!("../../header/numerics.hpp")),
    ("@QUOTIENTS", include_str!("../../header/quotients.hpp")),
    ("@TUPLES", include_str!("../../header/tuples.hpp")),
    ("@SUMS_ON_CARD", include_str!("../../header/sums_on_card.hpp")),
    ("@SUMS_ON_CPU", include_str!("../../header/sums_on_cpu.hpp")),
    ("@WIDE_VECTORS", include_str!("../../header/wide_vectors.hpp")),
    ("@EVERY_KERNEL", EVERY_KERNEL),
];

/// A mark, and its text.
pub type Part = (&'static str, String);

/// Puts each part in place of a mark that has a line of its own, at that line's indentation.
pub fn filled(frame: &str, parts: &[Part]) -> String {
    let mut text = String::new();
    for line in frame.lines() {
        let (indent, mark) = line.split_at(line.len() - line.trim_start().len());
        let mut parts = parts.iter().map(|(mark, part)| (*mark, part.as_str())).chain(PARTS);
        match parts.find(|part| part.0 == mark) {
            Some((_, part)) => {
                text.extend(part.lines().map(|line| format!("{indent}{line}").trim_end().to_owned() + "\n"))
            }
            None => text.extend([line, "\n"]),
        }
    }
    text
}

pub fn lines(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().collect::<Vec<_>>().join("\n")
}

pub fn paragraphs(paragraphs: impl IntoIterator<Item = String>) -> String {
    paragraphs.into_iter().collect::<Vec<_>>().join("\n\n")
}
