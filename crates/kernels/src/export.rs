//! A shader for other programs: with a comment on its arguments, and in their language.

use fermibose_core::common::names::{list, named_enum};
use fermibose_core::{Error, Field, Precision, Result, Status};

use super::arguments::{self, Access, Argument, DISPATCH, WORKGROUP_SIZE, Word};
use super::source::{self, Kernel};
use super::translation::Parsed;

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
        /// A header for the host, CUDA and HIP, with every mode of `eos`, `gas` and `eval`.
        Cpp = "cpp",
    }
}

/// A kernel of `eval` or `eos`, as a user is told of it.
#[derive(Clone, Copy)]
pub struct Export<'a> {
    pub kernel: Kernel<'a>,
    /// The unit of a field, which is empty if it has none.
    pub unit_of: &'a dyn Fn(Field) -> &'static str,
}

impl Export<'_> {
    /// The shader in this language.
    pub fn shader(&self, precision: Precision, language: Language) -> Result<Vec<u8>> {
        let Kernel { job, set } = self.kernel;
        let wgsl = source::shader(job, &set.form, precision);
        let parsed = || Parsed::new(&wgsl, job.input_columns());
        let text = match language {
            Language::Wgsl => wgsl.clone(),
            Language::Cpp => return Err(Error::Usage("the C++ header is no single shader".into())),
            Language::Spirv => return Ok(parsed()?.spirv()?.into_iter().flat_map(u32::to_ne_bytes).collect()),
            Language::Msl if precision == Precision::F64 => {
                return Err(Error::Usage("Metal has no f64; use f32".into()));
            }
            Language::Msl => parsed()?.metal()?,
            Language::Hlsl if precision == Precision::F64 => {
                return Err(Error::Usage("the f64 shaders cannot be written in HLSL; use f32, or SPIR-V".into()));
            }
            Language::Hlsl => parsed()?.direct3d()?,
        };
        Ok((self.opening_comment(precision, language) + &text).into_bytes())
    }

    fn opening_comment(&self, precision: Precision, language: Language) -> String {
        let mut lines = self.what_it_computes(precision).to_vec();
        lines.extend([String::new(), self.how_it_is_called(language)]);
        for (binding, argument) in arguments::bindings(self.kernel.job.input_columns()) {
            let (first_line, details) = self.describe(argument, precision);
            lines.push(format!("  {binding}  {first_line}"));
            lines.extend(details.iter().map(|detail| format!("       {detail}")));
        }
        lines.push(
            "Dispatch (x, y, 1) workgroups with enough invocations for the cells. The shader checks no buffer's size."
                .into(),
        );
        lines.iter().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect::<String>() + "\n"
    }

    fn what_it_computes(&self, precision: Precision) -> [String; 2] {
        let Kernel { job, set } = self.kernel;
        let version = env!("CARGO_PKG_VERSION");
        let command = if job.is_stellar() { "eos" } else { "eval" };
        let limit = |name: &str, kelvin: Option<f64>| {
            kelvin.map(|kelvin| format!(" {name}: {kelvin:e} K.")).unwrap_or_default()
        };
        [
            format!(
                "fermibose {version}: {command} in {precision}, with the {} set {:?}.",
                set.form.statistics, set.name
            ),
            format!("Pairs: {}. Coulomb correction: {}.", job.species.pairs, job.parts.has_coulomb())
                + &limit("Floor", job.floor)
                + &limit("Ceiling", job.ceiling)
                + if job.parts.has_dense_ions() { " Dense ions." } else { "" }
                + if job.parts.has_radiation { "" } else { " No radiation." }
                + if job.parts.has_ions() { "" } else { " No ions." },
        ]
    }

    fn how_it_is_called(&self, language: Language) -> String {
        let inputs = self.kernel.job.input_columns();
        let register = |(binding, argument): (u32, Argument)| match argument.access() {
            Access::Uniform => format!("b{binding}"),
            Access::Read => format!("t{binding}"),
            Access::Write => format!("u{binding}"),
        };
        let (entry_point, bindings) = match language {
            Language::Msl => {
                let unread = arguments::bindings(inputs).count();
                (
                    "main_",
                    format!("Binding n is [[buffer(n)]]. Buffer {unread} is never read: bind buffer 0 there too."),
                )
            }
            Language::Hlsl => {
                ("main", format!("The bindings are the registers {}.", list(arguments::bindings(inputs).map(register))))
            }
            _ => ("main", "The bindings are in group 0.".into()),
        };
        format!("`{entry_point}` takes one cell per invocation, in workgroups of {WORKGROUP_SIZE}. {bindings}")
    }

    /// What a buffer holds, and a line for each of its parts.
    fn describe(&self, argument: Argument, precision: Precision) -> (String, Vec<String>) {
        let job = self.kernel.job;
        match argument {
            Argument::Dispatch => {
                let words = DISPATCH.iter().enumerate();
                let word = |(index, &word)| format!("word {index}: {}", self.describe_word(word));
                (format!("uniform, {} u32:", DISPATCH.len()), words.map(word).collect())
            }
            Argument::Input(index) => match job.inputs.get(index) {
                Some(&field) => (format!("read-only storage, {precision}: {}", self.with_unit(field)), Vec::new()),
                None => {
                    let first = Argument::Input(0).binding();
                    (format!("read-only storage: not read; bind the buffer of binding {first}"), Vec::new())
                }
            },
            Argument::Outputs => {
                let field = |(index, &field)| format!("k = {index}: {}", self.with_unit(field));
                let layout = "the fields one after another, so field k of cell i is at k * cells + i";
                (format!("storage, {precision}: {layout}"), job.outputs.iter().enumerate().map(field).collect())
            }
            Argument::Statuses => {
                let statuses = Status::ALL.map(|status| format!("{}: {status}", status.code()));
                ("storage, u32: each cell's status. A bad cell's fields are NaN".into(), statuses.to_vec())
            }
        }
    }

    fn describe_word(&self, word: Word) -> String {
        match word {
            Word::Mask(index) if index < self.kernel.job.input_columns() => {
                let binding = Argument::Input(index).binding();
                format!("0xffffffff if binding {binding} has a value per cell, 0 if it has one for all")
            }
            Word::Mask(_) | Word::Zero => "0".into(),
            Word::Cells => "the number of cells".into(),
            Word::RowLength => format!("{WORKGROUP_SIZE} times the number of workgroups along x"),
        }
    }

    fn with_unit(&self, field: Field) -> String {
        match (self.unit_of)(field) {
            "" => field.to_string(),
            unit => format!("{field} [{unit}]"),
        }
    }
}
