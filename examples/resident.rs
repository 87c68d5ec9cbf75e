//! The shaders on your own device, buffers and encoder: `cargo run --release --example resident`.
//!
//! A simulation would bind `outputs` in its next pass. This reads one cell back, only to have something to print.

use fermibose::{Composition, Evaluator, Field, Options, Precision, Problem, Resident, wgpu};
use wgpu::BufferUsages as Usage;
use wgpu::util::{BufferInitDescriptor, DeviceExt};

const CELLS: u32 = 1 << 20;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let descriptor =
        wgpu::DeviceDescriptor { required_features: Resident::required_features(Precision::F32), ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))?;

    // The simulation's own state. A buffer with one value is a constant.
    let filled = |values: &[f32]| {
        device.create_buffer_init(&BufferInitDescriptor {
            label: None,
            contents: bytemuck::cast_slice(values),
            usage: Usage::STORAGE,
        })
    };
    let empty = |values: u32, usage| {
        device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: 4 * u64::from(values),
            usage,
            mapped_at_creation: false,
        })
    };
    let density: Vec<f32> = (0..CELLS).map(|cell| 1e6 + 1e3 * cell as f32).collect();
    let inputs = [filled(&density), filled(&[1e9]), filled(&[12.0]), filled(&[6.0])];
    let outputs = empty(2 * CELLS, Usage::STORAGE | Usage::COPY_SRC);
    let status = empty(CELLS, Usage::STORAGE);

    // Once: compile the shader for these fields.
    let problem = Problem::eos(Field::Temperature, Composition::AbarZbar);
    let evaluator = Evaluator::new(&problem, &[Field::Pressure, Field::SoundSpeed], &Options::default())?;
    let resident = Resident::new(&device, &evaluator, Precision::F32)?;

    // Each step: record it among your own passes.
    let mut encoder = device.create_command_encoder(&Default::default());
    resident.encode(
        &mut encoder,
        &inputs.each_ref().map(|buffer| buffer.slice(..)),
        outputs.slice(..),
        status.slice(..),
        CELLS,
    )?;

    let peek = empty(2, Usage::MAP_READ | Usage::COPY_DST);
    for field in 0..2 {
        encoder.copy_buffer_to_buffer(&outputs, 4 * field * u64::from(CELLS), &peek, 4 * field, 4);
    }
    queue.submit([encoder.finish()]);
    peek.map_async(wgpu::MapMode::Read, .., drop);
    device.poll(wgpu::PollType::wait_indefinitely())?;
    let [pressure, sound_speed]: [f32; 2] = bytemuck::pod_read_unaligned(&peek.get_mapped_range(..)?);
    println!("first of {CELLS} cells on {}: {pressure:.5e} erg/cm³, {sound_speed:.5e} cm/s", adapter.get_info().name);
    Ok(())
}
