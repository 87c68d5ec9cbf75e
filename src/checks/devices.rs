//! A device of our own: the edges of its chunks, its threads, and its failures.

use std::sync::mpsc;
use std::time::Duration;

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

type Results = Vec<(u32, u32, Status)>;

fn run(gpu: &Gpu, evaluator: &Evaluator, cells: usize) -> crate::Result<Results> {
    run_on_threads(gpu, evaluator, cells, 1)
}

fn run_on_threads(gpu: &Gpu, evaluator: &Evaluator, cells: usize, threads: usize) -> crate::Result<Results> {
    let psi: Vec<f32> =
        (0..cells).map(|cell| if cell % PERIOD == 5 { f32::NAN } else { (cell % PERIOD) as f32 - 50.0 }).collect();
    let mut p = vec![0.0; cells];
    let mut s = vec![0.0; cells];
    let mut status = vec![Status::NoSolution; cells];
    let mut batch = Batch::new(&mut status);
    batch.inputs.extend([Input::Cells(&psi), Input::Constant(0.5)]);
    batch.outputs.extend([&mut p[..], &mut s]);
    gpu.run(evaluator.fit().kernel(&evaluator.job), &mut batch, threads)?;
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
        let on_one_thread = [0, 1, 3 * chunk - 1, 3 * chunk, 3 * chunk + 1].map(|cells| (cells, 1));
        let on_several = [(1, 8), (chunk + 1, 3), (7 * chunk + 1, 2), (9 * chunk + 5, 8), (9 * chunk, 1000)];
        for (cells, threads) in on_one_thread.into_iter().chain(on_several) {
            let results = run_on_threads(&gpu, &evaluator, cells, threads).unwrap();
            assert!(
                results.iter().eq(period.iter().cycle().take(cells)),
                "{cells} cells, {threads} threads, shared memory {shared_memory}"
            );
        }
    }
}

#[test]
fn a_shader_that_is_being_compiled_holds_up_no_other() {
    let (gpu, evaluator) = open(true);
    let other = Evaluator::new(evaluator.problem(), &[Field::U], &Options::default()).unwrap();
    let (sender, finished) = mpsc::channel();
    std::thread::scope(|scope| {
        let compile = || {
            scope.spawn(|| sender.send(run(&gpu, &evaluator, 10)));
            let results = finished.recv_timeout(Duration::from_secs(60)).expect("the other run is held up");
            assert_eq!(results?.len(), 10);
            Err(Error::Device("this one does not compile".into()))
        };
        let refused = gpu.compiled.get(other.fit().kernel(&other.job), Precision::F32, compile);
        assert!(refused.unwrap_err().to_string().contains("does not compile"));
    });
    // A failure is not kept.
    gpu.pipeline(other.fit().kernel(&other.job), Precision::F32).unwrap();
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
        assert!(matches!(run_on_threads(&gpu, &evaluator, 1 << 20, 4), Err(Error::Device(_))));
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
