//! `fermibose.hpp`: the shaders of `eos` as C++, inside the frame and over the numerics of `header/`.

mod items;
mod subset;
mod translation;

use std::collections::HashSet;

use fermibose_core::common::constants::domain;
use fermibose_core::common::names::list;
use fermibose_core::{Error, Field, Precision, Result, Status};

use self::items::{Item, items};
use self::translation::{Names, RENAMED, constant_name, drop_branches};
use super::constants::{Constants, Value, snake_case};
use super::export::Export;
use super::source::{FERMIONS, File, GAS, KERNEL, Kernel, STELLAR};

const FRAME: &str = include_str!("../../header/frame.hpp");
/// The other parts that are written by hand, each with its mark in the frame.
const PARTS: [(&str, &str); 7] = [
    ("@COMPILERS", include_str!("../../header/compilers.hpp")),
    ("@NUMERICS", include_str!("../../header/numerics.hpp")),
    ("@QUOTIENTS", include_str!("../../header/quotients.hpp")),
    ("@TUPLES", include_str!("../../header/tuples.hpp")),
    ("@SUMS_ON_CARD", include_str!("../../header/sums_on_card.hpp")),
    ("@SUMS_ON_CPU", include_str!("../../header/sums_on_cpu.hpp")),
    ("@WIDE_VECTORS", include_str!("../../header/wide_vectors.hpp")),
];
/// The files of the shaders whose job `PARTS` and `FRAME` do.
const BY_HAND: [&str; 4] = ["numerics/real", "numerics/horner", "results", "kernel"];
/// What the frame calls.
const ROOTS: [&str; 3] = ["evaluate_stellar", "has_results", "flag"];
/// The functions of the shaders that the frame or its parts have in a form of their own.
const REPLACED: [&str; 2] = ["evaluate_with_details", "inverse_cube_root"];
/// The constants that are false in the header, since only bosons take their branches.
const NEVER: [&str; 2] = ["BOSE", "INTEGRATES_NEAR_CONDENSATION"];
const LINE_LENGTH: usize = 120;

/// The items that `ROOTS` need, file by file.
fn needed_items() -> Result<Vec<(&'static str, Vec<Item<'static>>)>> {
    let files = [KERNEL, GAS, FERMIONS, STELLAR].concat().into_iter().filter(|file| !BY_HAND.contains(&file.0));
    let mut files: Vec<_> = files.map(|(name, text): File| (name, items(text))).collect();
    for item in files.iter_mut().flat_map(|file| &mut file.1) {
        drop_branches(item, &NEVER).map_err(Error::Usage)?;
    }
    let mut needed = HashSet::new();
    let mut waiting = ROOTS.to_vec();
    while let Some(name) = waiting.pop() {
        if !REPLACED.contains(&name) && needed.insert(name) {
            waiting
                .extend(files.iter().flat_map(|file| &file.1).filter(|item| item.name() == name).flat_map(Item::words));
        }
    }
    files.iter_mut().for_each(|file| file.1.retain(|item| needed.contains(item.name())));
    files.retain(|file| !file.1.is_empty());
    Ok(files)
}

/// Refuses items that the translator might get wrong.
fn check_subset(items: &[&Item]) -> Result<()> {
    // The parts that are written by hand define a function, or a type, wherever a word stands before a bracket or a brace.
    let by_hand = PARTS.iter().map(|part| part.1).chain([FRAME]).flat_map(|text| text.split(['(', '{']));
    let last_words = by_hand
        .filter_map(|code| code.trim_end().rsplit(|letter: char| !letter.is_alphanumeric() && letter != '_').next());
    let built_in = RENAMED.iter().map(|pair| pair.0).chain(["vec2", "vec3"]);
    let functions = items.iter().map(|item| item.name()).chain(last_words).chain(built_in).collect();
    items.iter().try_for_each(|item| subset::check(item, &functions)).map_err(Error::Usage)
}

/// The constants that are the same for every mode and setting, with their values in f32 and in f64.
fn constants(Kernel { job, set }: Kernel) -> Vec<(String, [Value; 2])> {
    let [single, double] = [Precision::F32, Precision::F64].map(|precision| {
        let mut constants = Constants::of_set(&set.form, precision);
        constants.add_job(job);
        constants.0
    });
    // The frame defines the others, from its template's arguments or its settings.
    let is_in_frame = |name: &str| {
        let name = constant_name(name);
        FRAME.contains(&format!(" {name} = ")) || FRAME.contains(&format!(" {name}("))
    };
    let pairs = single.into_iter().zip(double).filter(|((name, _), _)| !is_in_frame(name));
    pairs.map(|((name, single), (_, double))| (name, [single, double])).collect()
}

fn literal(value: &Value) -> String {
    match value {
        Value::Switch(truth) => truth.to_string(),
        Value::Count(count) => count.to_string(),
        Value::Code(code) => code.to_string(),
        Value::Real(number) => format!("{number:e}"),
        Value::Same(other) => constant_name(other),
        Value::Polynomial { .. } => String::new(),
    }
}

/// A member of the kernel.
fn constant(name: &str, [single, double]: &[Value; 2]) -> String {
    let value = if single == double {
        literal(single)
    } else {
        format!("k_double ? {} : {}", literal(double), literal(single))
    };
    let member = constant_name(name);
    let name = name.to_lowercase();
    match single {
        Value::Switch(_) => format!("static constexpr bool {member} = {value};"),
        Value::Count(_) | Value::Code(_) => format!("static constexpr int {member} = {value};"),
        Value::Real(_) | Value::Same(_) => format!("static constexpr real {member} = real({value});"),
        Value::Polynomial { .. } if single == double => format!("using {member} = {name}_terms;"),
        Value::Polynomial { .. } => {
            format!("using {member} = typename ByPrecision<real, {name}_float_terms, {name}_double_terms>::Type;")
        }
    }
}

/// The types that hold a constant's terms, if it is a polynomial.
fn polynomials(name: &str, [single, double]: &[Value; 2]) -> Vec<String> {
    let versions = if single == double { vec![("", single)] } else { vec![("_float", single), ("_double", double)] };
    let definition = |(suffix, value): (&str, &Value)| {
        let Value::Polynomial { rows, terms } = value else { return None };
        let lines: Vec<_> = terms
            .chunks(4)
            .map(|line| format!("        {},\n", list(line.iter().map(|term| format!("{term:e}")))))
            .collect();
        let shape = format!("static constexpr int rows = {rows}, columns = {};", terms.len() / rows);
        let name = name.to_lowercase();
        Some(format!(
            "struct {name}{suffix}_terms {{\n    {shape}\n    static constexpr double terms[] = {{\n{}    }};\n}};",
            lines.concat()
        ))
    };
    versions.into_iter().filter_map(definition).collect()
}

/// Breaks a line of code that the translation made too long, at its last comma or sign that fits.
fn folded(line: &str, room: usize) -> String {
    let indent = &line[..line.len() - line.trim_start().len()];
    let breaks = [", ", " && ", " || ", " + ", " - "].into_iter().flat_map(|sign| line.match_indices(sign));
    let end =
        breaks.map(|(start, sign)| start + sign.len()).filter(|&end| end > indent.len() + 20 && end <= room).max();
    match end {
        Some(end) if line.len() > room && !line.contains("//") => {
            format!("{}\n{}", line[..end].trim_end(), folded(&format!("{indent}    {}", &line[end..]), room))
        }
        _ => line.to_owned(),
    }
}

fn physics(files: &[(&str, Vec<Item>)], names: &Names) -> String {
    let mut parts = Vec::new();
    for (file, items) in files.iter().filter(|file| !file.1.iter().all(Item::is_struct)) {
        parts.push(format!("// ---- shaders/{file}.wgsl"));
        parts.extend(items.iter().filter(|item| !item.is_struct()).map(|item| names.translate(item)));
    }
    parts.join("\n\n").lines().map(|line| folded(line, LINE_LENGTH - 4)).collect::<Vec<_>>().join("\n")
}

fn domain_limits() -> Vec<String> {
    let limits = [
        ("density", domain::DENSITY_MIN, domain::DENSITY_MAX),
        ("temperature", domain::TEMPERATURE_MIN, domain::TEMPERATURE_MAX),
        ("abar", domain::ABAR_MIN, domain::ABAR_MAX),
    ];
    limits
        .map(|(name, least, most)| format!("constexpr double {name}_min = {least:.0e}, {name}_max = {most:.0e};"))
        .to_vec()
}

/// Puts each part in place of its mark, at that line's indentation.
fn filled(parts: &[(&str, String)]) -> String {
    let mut text = String::new();
    for line in FRAME.lines() {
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

/// The header, from the kernel that gives every field of `eos` from the density, the temperature, abar and zbar.
pub fn header(Export { kernel, unit_of }: Export) -> Result<String> {
    let files = needed_items()?;
    let mut constants = constants(kernel);
    let all_items = || files.iter().flat_map(|file| &file.1);
    check_subset(&all_items().collect::<Vec<_>>())?;
    let words: HashSet<_> = all_items().flat_map(Item::words).collect();
    let is_translated = |name: &str| name.starts_with("SLOT_") || name.starts_with("GIVEN_");
    constants.retain(|(name, _)| {
        (words.contains(name.as_str()) && !is_translated(name)) || FRAME.contains(&constant_name(name))
    });

    let structs: Vec<_> = all_items().filter(|item| item.is_struct()).collect();
    let is_polynomial = |constant: &&(String, [Value; 2])| matches!(constant.1[0], Value::Polynomial { .. });
    let names = Names {
        structs: structs.iter().map(|item| item.name()).chain(["Scaled"]).collect(),
        polynomials: constants.iter().filter(is_polynomial).map(|constant| constant.0.as_str()).collect(),
    };

    let lines = |lines: Vec<String>| lines.join("\n");
    let fields = &kernel.job.outputs;
    let each_field = |line: &dyn Fn(Field) -> String| lines(fields.iter().copied().map(line).collect());
    let member = |field: Field| match unit_of(field) {
        "" => format!("Real {field};"),
        unit => format!("Real {field}; // {unit}"),
    };
    let bits = fields.iter().enumerate().map(|(bit, field)| format!("{field} = 1ull << {bit},"));
    let bases: Vec<_> = fields.iter().map(|field| format!("detail::Member<Real, wanted, Field::{field}>")).collect();
    let delivery = |field: Field| {
        let factor = if field.entry().is_cold { "of_cold_fields" } else { "of_other_fields" };
        format!("if constexpr (wants<Field::{field}>) result.{field} = fields.{field} * {factor};")
    };
    let detailed = fields.iter().filter(|field| field.entry().reads_detail).map(|field| format!("Field::{field}"));
    let alias = |item: &&Item| format!("using {0} = typename Structs<real>::{0};", item.name());
    let status = |status: Status| format!("{} = {}, // {status}", snake_case(status), status.code());
    let text = filled(&[
        ("@STATUSES", lines(Status::ALL.map(status).to_vec())),
        ("@DOMAIN", lines(domain_limits())),
        ("@FIELD_BITS", lines(bits.collect())),
        ("@FIELDS", each_field(&member)),
        ("@MEMBERS", each_field(&|field| format!("FERMIBOSE_MEMBER({field});"))),
        ("@BASES", bases.join(",\n")),
        ("@DETAILED_FIELDS", detailed.collect::<Vec<_>>().join(" |\n") + ";"),
        ("@STRUCTS", structs.iter().map(|item| names.translate(item)).collect::<Vec<_>>().join("\n\n")),
        ("@STRUCT_NAMES", lines(structs.iter().map(alias).collect())),
        (
            "@POLYNOMIALS",
            constants.iter().flat_map(|(name, values)| polynomials(name, values)).collect::<Vec<_>>().join("\n\n"),
        ),
        ("@CONSTANTS", lines(constants.iter().map(|(name, values)| constant(name, values)).collect())),
        ("@PHYSICS", physics(&files, &names)),
        ("@DELIVERY", each_field(&delivery)),
    ]);
    Ok(text.replacen("@VERSION", env!("CARGO_PKG_VERSION"), 1).replacen(
        "@SET",
        &kernel.set.name.escape_default().to_string(),
        1,
    ))
}
