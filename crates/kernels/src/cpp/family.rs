//! The shaders of one kernel, translated. The header has three kernels: for stellar matter, for fermions and for bosons.

use std::collections::HashSet;

use fermibose_core::{Error, Precision, Result, Statistics};

use super::super::constants::{Constants, Value};
use super::super::source::{BOSONS, DENSE, FERMIONS, File, GAS, KERNEL, Kernel, SPECIES, STELLAR};
use super::frames::{self, EVERY_KERNEL, PARTS, Part, lines, paragraphs};
use super::items::{Item, items};
use super::translation::{Names, RENAMED, constant_name, drop_branches};
use super::{members, subset};

/// The files of the shaders whose job the frames do.
const BY_HAND: [&str; 4] = ["numerics/real", "numerics/horner", "results", "kernel"];
/// The functions of the shaders that the frames have in a form of their own.
const REPLACED: [&str; 4] = ["evaluate_with_details", "inverse_cube_root", "phases_of", "changes_of_mixture"];
/// The functions of the shaders that the frames call.
const OF_STELLAR_FRAME: [&str; 3] = ["evaluate_stellar", "terms_of_phases", "changes_of_phases"];
const OF_SPECIES_FRAME: [&str; 1] = ["evaluate_species"];
/// The constants that are true only for bosons. Fermions get no branch that needs one.
const OF_BOSONS: [&str; 2] = ["BOSE", "INTEGRATES_NEAR_CONDENSATION"];
const LINE_LENGTH: usize = 120;

type Files = Vec<(&'static str, Vec<Item<'static>>)>;
/// A constant's name, and its values in f32 and in f64.
type Constant = (String, [Value; 2]);

pub struct Family {
    /// The text for the marks of the kernel's frame.
    pub parts: Vec<Part>,
    /// The definitions of the polynomials that it uses.
    pub polynomials: Vec<String>,
}

impl Family {
    /// All the modes and fields of the job's kind of matter.
    pub fn of(kernel: Kernel) -> Result<Self> {
        let frame = [if kernel.job.is_stellar() { frames::EOS } else { frames::SPECIES_KERNEL }, EVERY_KERNEL].concat();
        let files = needed_items(kernel)?;
        let items: Vec<_> = files.iter().flat_map(|file| &file.1).collect();
        check_subset(&items, &frame)?;
        let constants = needed_constants(kernel, &items, &frame);

        let structs: Vec<_> = items.iter().filter(|item| item.is_struct()).collect();
        let is_polynomial = |constant: &&Constant| matches!(constant.1[0], Value::Polynomial { .. });
        let names = Names {
            structs: structs.iter().map(|item| item.name()).chain(["Scaled"]).collect(),
            polynomials: constants.iter().filter(is_polynomial).map(|constant| constant.0.as_str()).collect(),
        };
        let alias = |item: &&&Item| format!("using {0} = typename Structs<real>::{0};", item.name());
        let parts = vec![
            ("@STRUCTS", paragraphs(structs.iter().map(|item| names.translate(item)))),
            ("@STRUCT_NAMES", lines(structs.iter().map(alias))),
            ("@CONSTANTS", lines(constants.iter().map(|(name, values)| members::constant(name, values)))),
            ("@PHYSICS", physics(&files, &names)),
        ];
        let polynomials = constants.iter().flat_map(|(name, values)| members::polynomials(name, values)).collect();
        Ok(Self { parts, polynomials })
    }
}

/// The items that the frame's calls need, file by file.
fn needed_items(Kernel { job, .. }: Kernel) -> Result<Files> {
    let is_fermi = job.species.statistics == Statistics::Fermi;
    let (problem, entries) = if job.is_stellar() {
        ([STELLAR, DENSE].concat(), &OF_STELLAR_FRAME[..])
    } else {
        (SPECIES.to_vec(), &OF_SPECIES_FRAME[..])
    };
    let files = [KERNEL, GAS, if is_fermi { FERMIONS } else { BOSONS }, &problem].concat();
    let translated = files.into_iter().filter(|file| !BY_HAND.contains(&file.0));
    let mut files: Files = translated.map(|(name, text): File| (name, items(text))).collect();
    for item in files.iter_mut().flat_map(|file| &mut file.1).filter(|_| is_fermi) {
        drop_branches(item, &OF_BOSONS).map_err(Error::Usage)?;
    }
    let mut needed = HashSet::new();
    let mut waiting = [entries, &["has_results", "flag"]].concat();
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
fn check_subset(items: &[&Item], frame: &str) -> Result<()> {
    // The parts that are written by hand define a function, or a type, wherever a word stands before a bracket or a brace.
    let by_hand = PARTS.iter().map(|part| part.1).chain([frame]).flat_map(|text| text.split(['(', '{']));
    let last_words = by_hand
        .filter_map(|code| code.trim_end().rsplit(|letter: char| !letter.is_alphanumeric() && letter != '_').next());
    let built_in = RENAMED.iter().map(|pair| pair.0).chain(["vec2", "vec3", "Curve", "Gradient"]);
    let functions = items.iter().map(|item| item.name()).chain(last_words).chain(built_in).collect();
    items.iter().try_for_each(|item| subset::check(item, &functions)).map_err(Error::Usage)
}

/// The constants that the items or the frame use, and that are the same for every mode and setting.
fn needed_constants(Kernel { job, set }: Kernel, items: &[&Item], frame: &str) -> Vec<Constant> {
    let [single, double] = [Precision::F32, Precision::F64].map(|precision| {
        let mut constants = Constants::of_set(&set.form, precision);
        constants.add_job(job);
        constants.add_dense_ions();
        constants.spelled_out()
    });
    let words: HashSet<_> = items.iter().flat_map(|item| item.words()).collect();
    let is_needed = |name: &str| {
        let member = constant_name(name);
        let is_translated = name.starts_with("SLOT_") || name.starts_with("GIVEN_");
        // The frame defines some, from its template's arguments or its settings.
        let is_in_frame = frame.contains(&format!(" {member} = ")) || frame.contains(&format!(" {member}("));
        !is_in_frame && ((words.contains(name) && !is_translated) || frame.contains(&member))
    };
    let pairs = single.into_iter().zip(double).filter(|((name, _), _)| is_needed(name));
    pairs.map(|((name, single), (_, double))| (name, [single, double])).collect()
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
