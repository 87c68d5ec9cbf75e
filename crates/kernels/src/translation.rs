//! Translates a shader from WGSL to SPIR-V, Metal's language or HLSL.

use fermibose_core::{Error, Result};
use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};

use super::arguments::{self, Access, Argument};

fn untranslatable(cause: impl std::fmt::Display) -> Error {
    Error::Device(format!("the shader cannot be translated: {cause}"))
}

/// A shader in naga's form. Its loops are bounded, so no translation adds checks, which would keep them from unrolling.
pub struct Parsed {
    module: naga::Module,
    info: ModuleInfo,
    inputs: usize,
}

impl Parsed {
    fn bindings(&self) -> impl Iterator<Item = (naga::ResourceBinding, Argument)> + use<> {
        arguments::bindings(self.inputs)
            .map(|(binding, argument)| (naga::ResourceBinding { group: 0, binding }, argument))
    }

    /// Parses the shader of a job with this many input columns.
    pub fn new(wgsl: &str, inputs: usize) -> Result<Self> {
        let mut module = naga::front::wgsl::parse_str(wgsl).map_err(untranslatable)?;
        let mut validator = Validator::new(ValidationFlags::all(), Capabilities::FLOAT64 | Capabilities::SHADER_INT64);
        validator.validate(&module).map_err(untranslatable)?;
        naga::compact::compact(&mut module, naga::compact::KeepUnused::No);
        Ok(Self { info: validator.validate(&module).map_err(untranslatable)?, module, inputs })
    }

    pub fn spirv(&self) -> Result<Vec<u32>> {
        let options = spv::Options { lang_version: (1, 3), force_loop_bounding: false, ..Default::default() };
        spv::write_vec(&self.module, &self.info, &options, None).map_err(untranslatable)
    }

    pub fn metal(&self) -> Result<String> {
        let target = |(bound, argument): (naga::ResourceBinding, Argument)| {
            let mutable = argument.access() == Access::Write;
            (bound, msl::BindTarget { buffer: Some(bound.binding as u8), mutable, ..Default::default() })
        };
        let resources = msl::EntryPointResources {
            resources: self.bindings().map(target).collect(),
            sizes_buffer: Some(self.bindings().count() as u8),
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

    pub fn direct3d(&self) -> Result<String> {
        let target = |(bound, _): (naga::ResourceBinding, Argument)| {
            (bound, hlsl::BindTarget { register: bound.binding, ..Default::default() })
        };
        let options = hlsl::Options {
            shader_model: hlsl::ShaderModel::V6_0,
            binding_map: self.bindings().map(target).collect(),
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
