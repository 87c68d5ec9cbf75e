//! One compiled shader variant, and the recording of its dispatch.

use std::borrow::Cow;

use fermibose_core::{Precision, Result};
use fermibose_kernels::arguments::{self, Access, Argument, DISPATCH, WORKGROUP_SIZE, Word};
use fermibose_kernels::pruning;

use super::failures::filled_buffer;

/// The device features that shaders of this precision need. Those of f64 test their numbers' bits as integers.
pub fn features(precision: Precision) -> wgpu::Features {
    match precision {
        Precision::F32 => wgpu::Features::empty(),
        _ => wgpu::Features::SHADER_F64 | wgpu::Features::SHADER_INT64,
    }
}

/// The buffers of one dispatch.
pub struct Buffers<'a> {
    /// Each input, and whether it has a value per cell and not just one.
    pub inputs: Vec<(wgpu::BufferBinding<'a>, bool)>,
    pub outputs: wgpu::BufferBinding<'a>,
    pub status: wgpu::BufferBinding<'a>,
    /// Where the device is to write the times of the start and the end.
    pub stamps: Option<&'a wgpu::QuerySet>,
}

/// One compiled shader, with the layout of its buffers.
#[derive(Clone, Debug)]
pub struct Pipeline {
    device: wgpu::Device,
    layout: wgpu::BindGroupLayout,
    pipeline: wgpu::ComputePipeline,
}

impl Pipeline {
    /// Call it `guarded`.
    pub fn new(device: &wgpu::Device, source: &str, inputs: usize) -> Result<Self> {
        let label = Some("fermibose");
        let source = wgpu::ShaderSource::Naga(Cow::Owned(pruning::module(source)?));
        let descriptor = wgpu::ShaderModuleDescriptor { label, source };
        // SAFETY: every loop has a constant bound, and the callers of `encode` check the buffers' sizes. The checks
        // that this leaves out would keep drivers from unrolling the polynomials.
        let module = unsafe { device.create_shader_module_trusted(descriptor, wgpu::ShaderRuntimeChecks::unchecked()) };
        let entry = |(binding, argument): (u32, Argument)| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::COMPUTE,
            ty: wgpu::BindingType::Buffer {
                ty: match argument.access() {
                    Access::Uniform => wgpu::BufferBindingType::Uniform,
                    access => wgpu::BufferBindingType::Storage { read_only: access == Access::Read },
                },
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            count: None,
        };
        let entries: Vec<_> = arguments::bindings(inputs).map(entry).collect();
        let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries: &entries });
        let layouts =
            wgpu::PipelineLayoutDescriptor { label, bind_group_layouts: &[Some(&layout)], ..Default::default() };
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: Some(&device.create_pipeline_layout(&layouts)),
            module: &module,
            entry_point: Some("main"),
            compilation_options: Default::default(),
            cache: None,
        });
        Ok(Self { device: device.clone(), layout, pipeline })
    }

    /// Records the dispatch for one cell or more. Call it `guarded`, with buffers that are large enough.
    pub fn encode(&self, encoder: &mut wgpu::CommandEncoder, buffers: Buffers, cells: u32) -> Result<()> {
        let groups = cells.div_ceil(WORKGROUP_SIZE);
        let rows = groups.div_ceil(self.device.limits().max_compute_workgroups_per_dimension);
        let columns = groups.div_ceil(rows);
        // A job with fewer inputs than bindings repeats its first.
        let input = |index: usize| buffers.inputs.get(index).unwrap_or(&buffers.inputs[0]);
        let words = DISPATCH.map(|word| match word {
            Word::Mask(index) if input(index).1 => u32::MAX,
            Word::Mask(_) | Word::Zero => 0,
            Word::Cells => cells,
            Word::RowLength => columns * WORKGROUP_SIZE,
        });
        let dispatch = filled_buffer(&self.device, bytemuck::bytes_of(&words), wgpu::BufferUsages::UNIFORM)?;
        let entry = |(binding, argument)| {
            let buffer = match argument {
                Argument::Dispatch => dispatch.as_entire_buffer_binding(),
                Argument::Input(index) => input(index).0.clone(),
                Argument::Outputs => buffers.outputs.clone(),
                Argument::Statuses => buffers.status.clone(),
            };
            wgpu::BindGroupEntry { binding, resource: wgpu::BindingResource::Buffer(buffer) }
        };
        let entries: Vec<_> = arguments::bindings(buffers.inputs.len()).map(entry).collect();
        let group = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.layout,
            entries: &entries,
        });
        let timestamp_writes = buffers.stamps.map(|query_set| wgpu::ComputePassTimestampWrites {
            query_set,
            beginning_of_pass_write_index: Some(0),
            end_of_pass_write_index: Some(1),
        });
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(columns, rows, 1);
        Ok(())
    }
}
