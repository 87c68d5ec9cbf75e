//! A shader for other programs: with a comment on its bindings, and in their language.

use fermibose_core::common::names::named_enum;
use fermibose_core::physics::job::Job;
use fermibose_gpu::pipeline::{BOUND_INPUTS, WORKGROUP_SIZE, storage_buffers};
use fermibose_gpu::translation::Parsed;

use super::source;
use crate::{Error, Fit, Precision, Problem, Result, Status};

named_enum! {
    /// A shading language.
    pub enum Language as "language" {
        /// WebGPU's.
        Wgsl = "wgsl",
        /// Vulkan's, in binary.
        Spirv = "spirv",
        /// Metal's.
        Msl = "msl",
        /// Direct3D's.
        Hlsl = "hlsl",
        /// A header for the host, CUDA and HIP, with every mode of `eos`.
        Cpp = "cpp",
    }
}

/// The shader of a problem of `eval` or `eos`, whose job this is.
pub fn shader(problem: &Problem, job: &Job, fit: &Fit, precision: Precision, language: Language) -> Result<Vec<u8>> {
    let wgsl = source::shader(job, fit.form(), precision);
    let comment = describe(problem, job, fit, precision, language);
    let text = match language {
        Language::Wgsl => wgsl,
        Language::Cpp => return Err(Error::Usage("the C++ header is no single shader".into())),
        Language::Spirv => return Ok(bytemuck::cast_slice(&Parsed::new(&wgsl, job.input_columns())?.spirv()?).to_vec()),
        Language::Msl if precision == Precision::F64 => return Err(Error::Usage("Metal has no f64; use f32".into())),
        Language::Msl => Parsed::new(&wgsl, job.input_columns())?.metal()?,
        Language::Hlsl if precision == Precision::F64 => {
            return Err(Error::Usage("the f64 shaders cannot be written in HLSL; use f32, or SPIR-V".into()));
        }
        Language::Hlsl => Parsed::new(&wgsl, job.input_columns())?.direct3d()?,
    };
    Ok((comment + &text).into_bytes())
}

/// The opening comment.
fn describe(problem: &Problem, job: &Job, fit: &Fit, precision: Precision, language: Language) -> String {
    let with_unit = |field| match problem.unit(field) {
        "" => field.to_string(),
        unit => format!("{field} [{unit}]"),
    };
    let fifth = job.inputs.get(BOUND_INPUTS);
    let unread = storage_buffers(job.input_columns()) + 1;
    let (entry_point, bindings) = match language {
        Language::Msl => {
            ("main_", format!("Binding n is [[buffer(n)]]. Buffer {unread} is never read: bind buffer 0 there too."))
        }
        Language::Hlsl if fifth.is_some() => {
            ("main", "The bindings are the registers b0, t1 to t4, u5, u6 and t7.".into())
        }
        Language::Hlsl => ("main", "The bindings are the registers b0, t1 to t4, u5 and u6.".into()),
        _ => ("main", "The bindings are in group 0.".into()),
    };
    let limit =
        |name: &str, kelvin: Option<f64>| kelvin.map(|kelvin| format!(" {name}: {kelvin:e} K.")).unwrap_or_default();
    let last_word = if fifth.is_some() { "the mask of binding 7" } else { "0" };
    let command = problem.kind.command();
    let statistics = fit.statistics();
    let version = env!("CARGO_PKG_VERSION");
    let mut lines = vec![
        format!("fermibose {version}: {command} in {precision}, with the {statistics} set {:?}.", fit.name()),
        format!("Pairs: {}. Coulomb correction: {}.", problem.pairs, problem.coulomb)
            + &limit("Floor", problem.floor)
            + &limit("Ceiling", problem.ceiling)
            + if problem.radiation { "" } else { " No radiation." }
            + if problem.ions { "" } else { " No ions." },
        String::new(),
        format!("`{entry_point}` takes one cell per invocation, in workgroups of {WORKGROUP_SIZE}. {bindings}"),
        "  0  uniform, eight u32:".into(),
        "       four masks, one for each input: 0xffffffff if it has a value per cell, 0 if it has one for all".into(),
        format!("       the number of cells; {WORKGROUP_SIZE} times the number of workgroups along x; 0; {last_word}"),
    ];
    for index in 0..BOUND_INPUTS {
        lines.push(match job.inputs.get(index) {
            Some(&field) => format!("  {}  read-only storage, {precision}: {}", index + 1, with_unit(field)),
            None => format!("  {}  read-only storage: not read; bind the buffer of binding 1", index + 1),
        });
    }
    lines.push(format!(
        "  5  storage, {precision}: the fields one after another, so field k of cell i is at k * cells + i"
    ));
    lines.extend(
        job.outputs.iter().enumerate().map(|(index, &field)| format!("       k = {index}: {}", with_unit(field))),
    );
    lines.push("  6  storage, u32: each cell's status. A bad cell's fields are NaN".into());
    lines.extend(Status::ALL.map(|status| format!("       {}: {status}", status.code())));
    lines.extend(fifth.map(|&field| format!("  7  read-only storage, {precision}: {}", with_unit(field))));
    lines.push(
        "Dispatch (x, y, 1) workgroups with enough invocations for the cells. The shader checks no buffer's size."
            .into(),
    );
    lines.iter().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect::<String>() + "\n"
}
