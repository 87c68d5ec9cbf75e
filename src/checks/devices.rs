//! A device of our own: the edges of its chunks, its threads, and its failures.

use fermibose_core::backend::Batch;
use fermibose_gpu::device::Gpu;
use fermibose_gpu::{adapters, failures};

use crate::{Error, Evaluator, Field, Input, Options, Precision, Problem, Resident, Statistics, Status};

fn open(shared_memory: bool) -> (Gpu, Evaluator) {
    let gpu = Gpu::open(&adapters::choose(None, Precision::F32).unwrap().adapter, shared_memory).unwrap();
    (
        gpu,
        Evaluator::new(&Problem::eval(Statistics::Fermi, Field::Psi), &[Field::P, Field::S], &Options::default())
            .unwrap(),
    )
}

/// Cells that repeat with a period that no chunk is a multiple of, a bad one among them.
const PERIOD: usize = 1009;

fn run(gpu: &Gpu, evaluator: &Evaluator, cells: usize) -> crate::Result<Vec<(u32, u32, Status)>> {
    let psi: Vec<f32> =
        (0..cells).map(|cell| if cell % PERIOD == 5 { f32::NAN } else { (cell % PERIOD) as f32 - 50.0 }).collect();
    let mut p = vec![0.0; cells];
    let mut s = vec![0.0; cells];
    let mut status = vec![Status::NoSolution; cells];
    let mut batch = Batch::new(Status::as_codes(&mut status));
    batch.inputs.extend([Input::Cells(&psi), Input::Constant(0.5)]);
    batch.outputs.extend([&mut p[..], &mut s]);
    gpu.run(evaluator.fit().kernel(&evaluator.job), &mut batch)?;
    drop(batch);
    Ok((0..cells).map(|cell| (p[cell].to_bits(), s[cell].to_bits(), status[cell])).collect())
}

#[test]
fn batches_around_a_chunk_give_the_same_cells_on_both_transfer_paths() {
    for shared_memory in [true, false] {
        let (gpu, evaluator) = open(shared_memory);
        let chunk = gpu.chunk_cells(&evaluator.job, Precision::F32);
        let period = run(&gpu, &evaluator, PERIOD).unwrap();
        assert_eq!((period[4].2, period[5].2), (Status::Good, Status::InvalidInput));
        for cells in [0, 1, chunk - 1, chunk, chunk + 1, 4 * chunk + 1] {
            let results = run(&gpu, &evaluator, cells).unwrap();
            assert!(
                results.iter().eq(period.iter().cycle().take(cells)),
                "{cells} cells, shared memory {shared_memory}"
            );
        }
    }
}

#[test]
fn threads_share_a_device() {
    for shared_memory in [true, false] {
        let (gpu, evaluator) = open(shared_memory);
        let cells = 2 * gpu.chunk_cells(&evaluator.job, Precision::F32) + 1;
        let alone = run(&gpu, &evaluator, cells).unwrap();
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| (0..5).for_each(|_| assert!(run(&gpu, &evaluator, cells).unwrap() == alone)));
            }
        });
    }
}

#[test]
fn a_lost_device_is_an_error_value() {
    for warm in [false, true] {
        let (gpu, evaluator) = open(true);
        if warm {
            run(&gpu, &evaluator, 10).unwrap();
        }
        gpu.device.destroy();
        assert!(matches!(run(&gpu, &evaluator, 10), Err(Error::Device(_))));
    }
}

#[test]
fn resident_tells_of_a_lost_device_at_each_call() {
    let (gpu, evaluator) = open(true);
    let resident = Resident::new(&gpu.device, &evaluator, Precision::F32).unwrap();
    let [input, outputs, status] =
        [(); 3].map(|()| failures::filled_buffer(&gpu.device, &[0; 8], wgpu::BufferUsages::STORAGE).unwrap());
    let encode = || {
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        resident.encode(&mut encoder, &[input.slice(..), input.slice(..)], outputs.slice(..), status.slice(..), 1)
    };
    encode().unwrap();
    gpu.device.destroy();
    assert!(matches!(encode(), Err(Error::Device(_))));
    assert!(matches!(Resident::new(&gpu.device, &evaluator, Precision::F32), Err(Error::Device(_))));
}

#[test]
fn a_buffer_that_the_device_cannot_have_is_an_error_value() {
    let (gpu, _) = open(true);
    let descriptor = wgpu::BufferDescriptor {
        label: None,
        size: 1 << 50,
        usage: wgpu::BufferUsages::STORAGE,
        mapped_at_creation: false,
    };
    assert!(failures::guarded(&gpu.device, || Ok(gpu.device.create_buffer(&descriptor))).is_err());
}
