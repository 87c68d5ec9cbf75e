//! The shaders on the caller's own device and buffers.

use fermibose_core::common::names::list;
use fermibose_gpu::failures::guarded_on_foreign;
use fermibose_gpu::pipeline::{self, Buffers, Pipeline};
use fermibose_kernels::arguments::{self, WORKGROUP_SIZE};
use fermibose_kernels::source;

use crate::{Error, Evaluator, Field, Precision, Result};

/// An [`Evaluator`]'s shader on your own device, for data that stays on the GPU. `examples/resident.rs` shows it in use.
///
/// The device needs [`required_features`](Self::required_features), six storage buffers in a shader stage (seven with
/// a guess), and workgroups of 256 invocations along x. `wgpu::Limits::default()` has those limits; the downlevel ones do not.
///
/// A device that is lost or out of memory gives an error, from `new` and from `encode`.
///
/// It serves `eval` and `eos`. The units of `gas` need f64 arithmetic on the host, so `gas` has no resident form.
#[derive(Clone, Debug)]
pub struct Resident {
    device: wgpu::Device,
    pipeline: Pipeline,
    inputs: Vec<Field>,
    outputs: usize,
    precision: Precision,
}

impl Resident {
    /// The features to request for a device that is to run this precision.
    pub fn required_features(precision: Precision) -> wgpu::Features {
        pipeline::features(precision)
    }

    /// Compiles the shader for the evaluator's problem and fields. Its options play no part.
    pub fn new(device: &wgpu::Device, evaluator: &Evaluator, precision: Precision) -> Result<Self> {
        if evaluator.job.has_exponents {
            return Err(Error::Usage("gas has no GPU-resident form; scale the cells and use eval".into()));
        }
        let missing = Self::required_features(precision) - device.features();
        if !missing.is_empty() {
            return Err(Error::NoAdapter(format!("{precision} needs a device with the features {missing}")));
        }
        let limits = device.limits();
        let buffers = arguments::storage_buffers(evaluator.job.input_columns());
        let invocations = limits.max_compute_invocations_per_workgroup.min(limits.max_compute_workgroup_size_x);
        if limits.max_storage_buffers_per_shader_stage < buffers || invocations < WORKGROUP_SIZE {
            return Err(Error::NoAdapter(format!(
                "the shader needs a device with limits of {} storage buffers and {} invocations in a workgroup",
                buffers, WORKGROUP_SIZE
            )));
        }
        let source = source::shader(&evaluator.job, evaluator.fit().form(), precision);
        let pipeline = guarded_on_foreign(device, || Pipeline::new(device, &source, evaluator.job.input_columns()))?;
        Ok(Self {
            device: device.clone(),
            pipeline,
            inputs: evaluator.problem().inputs(),
            outputs: evaluator.fields().len(),
            precision,
        })
    }

    /// Records the evaluation of `cells` cells. Nothing is submitted or read back.
    ///
    /// - `inputs`: one slice for each of [`Problem::inputs`](crate::Problem::inputs), with a value per cell. A slice of
    ///   exactly one value is a constant.
    /// - `outputs` takes the fields one after another: field `k` of cell `i` is value `k * cells + i`.
    /// - `status` takes one `u32` per cell: see [`Status::from_code`](crate::Status::from_code).
    ///
    /// All need `STORAGE` usage and must be within the device's limits for a binding. A dispatch of many seconds can
    /// make a desktop reset its GPU, so spread a very large grid over several submissions.
    pub fn encode(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        inputs: &[wgpu::BufferSlice<'_>],
        outputs: wgpu::BufferSlice<'_>,
        status: wgpu::BufferSlice<'_>,
        cells: u32,
    ) -> Result<()> {
        if inputs.len() != self.inputs.len() {
            return Err(Error::Usage(format!(
                "expected the inputs {}, and got {} buffers",
                list(&self.inputs),
                inputs.len()
            )));
        }
        if cells == 0 {
            return Ok(());
        }
        if u64::from(cells) * self.outputs.max(1) as u64 > 1 << 31 {
            return Err(Error::Usage(format!("{cells} cells are too many for one dispatch")));
        }
        let value = self.precision.size() as u64;
        let column = self.precision.size() as u64 * u64::from(cells);
        let input = |(slice, field): (&_, &Field)| {
            let per_cell = wgpu::BufferSlice::size(slice) != value;
            Ok((binding(slice, field.name(), if per_cell { column } else { value })?, per_cell))
        };
        let buffers = Buffers {
            inputs: inputs.iter().zip(&self.inputs).map(input).collect::<Result<_>>()?,
            outputs: binding(&outputs, "the outputs", (column * self.outputs as u64).max(value))?,
            status: binding(&status, "the status", 4 * u64::from(cells))?,
            stamps: None,
        };
        guarded_on_foreign(&self.device, || self.pipeline.encode(encoder, buffers, cells))
    }
}

fn binding<'a>(slice: &wgpu::BufferSlice<'a>, name: &str, bytes: u64) -> Result<wgpu::BufferBinding<'a>> {
    if slice.size() < bytes {
        return Err(Error::Usage(format!("the buffer for {name} has {} bytes, and needs {bytes}", slice.size())));
    }
    Ok(wgpu::BufferBinding { buffer: slice.buffer(), offset: slice.offset(), size: wgpu::BufferSize::new(bytes) })
}
