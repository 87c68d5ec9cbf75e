//! A shader for other programs: with a comment on its bindings, and in their language.

use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};

use super::pipeline::STORAGE_BUFFERS;
use super::source::{self, WORKGROUP_SIZE};
use crate::common::names::named_enum;
use crate::physics::job::{Job, MAX_INPUTS};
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
    }
}

/// The shader of a problem of `eval` or `eos`, whose job this is.
pub fn shader(problem: &Problem, job: &Job, fit: &Fit, precision: Precision, language: Language) -> Result<Vec<u8>> {
    let (wgsl, comment) =
        (source::shader(job, fit.form(), precision), describe(problem, job, fit, precision, language));
    let text = match language {
        Language::Wgsl => wgsl,
        Language::Spirv => return Ok(bytemuck::cast_slice(&Parsed::new(&wgsl)?.spirv()?).to_vec()),
        Language::Msl if precision == Precision::F64 => return Err(Error::Usage("Metal has no f64; use f32".into())),
        Language::Msl => Parsed::new(&wgsl)?.metal()?,
        Language::Hlsl if precision == Precision::F64 => {
            return Err(Error::Usage("the f64 shaders cannot be written in HLSL; use f32, or SPIR-V".into()));
        }
        Language::Hlsl => Parsed::new(&wgsl)?.direct3d()?,
    };
    Ok((comment + &text).into_bytes())
}

/// The opening comment.
fn describe(problem: &Problem, job: &Job, fit: &Fit, precision: Precision, language: Language) -> String {
    let with_unit = |field| match problem.unit(field) {
        "" => field.to_string(),
        unit => format!("{field} [{unit}]"),
    };
    let (entry_point, bindings) = match language {
        Language::Msl => ("main_", "Binding n is [[buffer(n)]]. Buffer 7 is never read: bind buffer 0 there too."),
        Language::Hlsl => ("main", "The bindings are the registers b0, t1 to t4, u5 and u6."),
        _ => ("main", "The bindings are in group 0."),
    };
    let (command, statistics, version) = (problem.kind.command(), fit.statistics(), env!("CARGO_PKG_VERSION"));
    let mut lines = vec![
        format!("fermibose {version}: {command} in {precision}, with the {statistics} set {:?}.", fit.name()),
        format!("Pairs: {}. Coulomb correction: {}.", problem.pairs, problem.coulomb)
            + &problem.floor.map(|floor| format!(" Floor: {floor:e} K.")).unwrap_or_default(),
        String::new(),
        format!("`{entry_point}` takes one cell per invocation, in workgroups of {WORKGROUP_SIZE}. {bindings}"),
        "  0  uniform, eight u32:".into(),
        "       four masks, one for each input: 0xffffffff if it has a value per cell, 0 if it has one for all".into(),
        format!("       the number of cells; {WORKGROUP_SIZE} times the number of workgroups along x; 0; 0"),
    ];
    for index in 0..MAX_INPUTS {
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
    lines.push(
        "Dispatch (x, y, 1) workgroups with enough invocations for the cells. The shader checks no buffer's size."
            .into(),
    );
    lines.iter().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect::<String>() + "\n"
}

fn untranslatable(cause: impl std::fmt::Display) -> Error {
    Error::Device(format!("the shader cannot be translated: {cause}"))
}

/// A shader in naga's form. Its loops are bounded, so no translation adds checks, which would keep them from unrolling.
struct Parsed {
    module: naga::Module,
    info: ModuleInfo,
}

fn bindings() -> impl Iterator<Item = naga::ResourceBinding> {
    (0..=STORAGE_BUFFERS).map(|binding| naga::ResourceBinding { group: 0, binding })
}

impl Parsed {
    fn new(wgsl: &str) -> Result<Self> {
        let mut module = naga::front::wgsl::parse_str(wgsl).map_err(untranslatable)?;
        let mut validator = Validator::new(ValidationFlags::all(), Capabilities::FLOAT64 | Capabilities::SHADER_INT64);
        validator.validate(&module).map_err(untranslatable)?;
        naga::compact::compact(&mut module, naga::compact::KeepUnused::No);
        Ok(Self { info: validator.validate(&module).map_err(untranslatable)?, module })
    }

    fn spirv(&self) -> Result<Vec<u32>> {
        let options = spv::Options { lang_version: (1, 3), force_loop_bounding: false, ..Default::default() };
        spv::write_vec(&self.module, &self.info, &options, None).map_err(untranslatable)
    }

    fn metal(&self) -> Result<String> {
        let target = |bound: naga::ResourceBinding| {
            let mutable = bound.binding as usize > MAX_INPUTS;
            (bound, msl::BindTarget { buffer: Some(bound.binding as u8), mutable, ..Default::default() })
        };
        let resources = msl::EntryPointResources {
            resources: bindings().map(target).collect(),
            sizes_buffer: Some(STORAGE_BUFFERS as u8 + 1),
            ..Default::default()
        };
        let options = msl::Options {
            lang_version: (2, 0),
            per_entry_point_map: [("main".to_owned(), resources)].into_iter().collect(),
            fake_missing_bindings: false,
            force_loop_bounding: false,
            ..Default::default()
        };
        Ok(msl::write_string(&self.module, &self.info, &options, &Default::default()).map_err(untranslatable)?.0)
    }

    fn direct3d(&self) -> Result<String> {
        let target =
            |bound: naga::ResourceBinding| (bound, hlsl::BindTarget { register: bound.binding, ..Default::default() });
        let options = hlsl::Options {
            shader_model: hlsl::ShaderModel::V6_0,
            binding_map: bindings().map(target).collect(),
            fake_missing_bindings: false,
            restrict_indexing: false,
            force_loop_bounding: false,
            ..Default::default()
        };
        let mut text = String::new();
        hlsl::Writer::new(&mut text, &options, &Default::default())
            .write(&self.module, &self.info, None)
            .map_err(untranslatable)?;
        Ok(text)
    }
}
