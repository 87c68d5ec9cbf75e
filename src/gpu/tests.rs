use fermibose_core::backend::Batch;
use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};

use super::device::Gpu;
use super::{adapters, pruning, source};
use crate::problem::Kind;
use crate::problem::fit_set::BUILT_IN;
use crate::{
    Composition, Error, Evaluator, Field, Fit, Input, Options, Particle, Precision, Problem, Resident, Statistics,
    Status, Units,
};

/// Every set with every mode. The fields only switch stores on and off, so each has them all.
fn variants() -> Vec<Evaluator> {
    let mut variants = Vec::new();
    for &(statistics, name, _) in BUILT_IN {
        let gases = [0.0, 1.0].map(|mass| Kind::Gas(Particle::new(mass, 1.0, statistics).unwrap(), Units::Cgs));
        let stellar = [Composition::AbarZbar, Composition::AbarYe, Composition::SumyYe].map(Kind::Eos);
        for kind in [Kind::Eval(statistics)]
            .into_iter()
            .chain(gases)
            .chain(stellar)
            .filter(|kind| kind.statistics() == statistics)
        {
            for (&given, switch) in kind.givens().iter().flat_map(|given| [(given, false), (given, true)]) {
                let problem = Problem::new(kind, given).fit(Fit::named(statistics, name).unwrap());
                let problem =
                    if matches!(kind, Kind::Eos(_)) { problem.coulomb(switch) } else { problem.pairs(switch) };
                variants.push(Evaluator::new(&problem, &problem.outputs(), &Options::default()).unwrap());
                if (kind, given) == (Kind::Eos(Composition::AbarZbar), Field::Energy) {
                    let problem = problem.clone().temperature_guess(true).floor(1e4).ceiling(1e10);
                    variants.push(Evaluator::new(&problem, &problem.outputs(), &Options::default()).unwrap());
                }
                if matches!((kind, given), (Kind::Eos(Composition::AbarYe), Field::Temperature | Field::Entropy)) {
                    let problem = Problem { at_pressure: true, floor: switch.then_some(1e4), ..problem };
                    let problem =
                        Problem { ceiling: switch.then_some(1e10), radiation: switch, ions: switch, ..problem };
                    variants.push(Evaluator::new(&problem, &problem.outputs(), &Options::default()).unwrap());
                }
            }
        }
    }
    variants
}

#[test]
fn every_shader_variant_is_valid_and_those_of_f32_translate() {
    for (evaluator, &precision) in
        variants().iter().flat_map(|evaluator| Precision::ALL.iter().map(move |precision| (evaluator, precision)))
    {
        let text = source::shader(&evaluator.job, evaluator.fit().form(), precision);
        let module =
            naga::front::wgsl::parse_str(&text).unwrap_or_else(|error| panic!("{}", error.emit_to_string(&text)));
        let capabilities = if precision == Precision::F32 {
            Capabilities::empty()
        } else {
            Capabilities::FLOAT64 | Capabilities::SHADER_INT64
        };
        let info = Validator::new(ValidationFlags::all(), capabilities)
            .validate(&module)
            .unwrap_or_else(|error| panic!("{}", error.emit_to_string(&text)));
        let pruned = pruning::module(&text).unwrap();
        Validator::new(ValidationFlags::all(), capabilities).validate(&pruned).unwrap();
        assert!(pruned.functions.len() < module.functions.len());
        assert!(!spv::write_vec(&module, &info, &Default::default(), None).unwrap().is_empty());
        if precision == Precision::F32 {
            let (metal, translation) =
                msl::write_string(&module, &info, &Default::default(), &Default::default()).unwrap();
            assert!(metal.contains("kernel void") && translation.entry_point_names[0].is_ok());
            let mut direct3d = String::new();
            hlsl::Writer::new(&mut direct3d, &Default::default(), &Default::default())
                .write(&module, &info, None)
                .unwrap();
            assert!(direct3d.contains("[numthreads("));
        }
    }
}

#[test]
fn a_shader_keeps_only_the_search_that_it_needs() {
    for (given, searches) in [(Field::Temperature, vec![]), (Field::Energy, vec!["finish_temperature"])] {
        let problem = Problem::eos(given, Composition::AbarZbar);
        let evaluator = Evaluator::new(&problem, &[Field::Pressure], &Options::default()).unwrap();
        let module = pruning::module(&source::shader(&evaluator.job, evaluator.fit().form(), Precision::F32)).unwrap();
        let names = module.functions.iter().filter_map(|(_, function)| function.name.as_deref());
        assert_eq!(names.filter(|name| name.starts_with("finish_")).collect::<Vec<_>>(), searches);
    }
}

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
    let (mut p, mut s, mut status) = (vec![0.0; cells], vec![0.0; cells], vec![Status::NoSolution; cells]);
    let mut batch = Batch::new(Status::as_codes(&mut status));
    batch.inputs.extend([Input::Cells(&psi), Input::Constant(0.5)]);
    batch.outputs.extend([&mut p[..], &mut s]);
    gpu.run(&evaluator.job, evaluator.fit(), &mut batch)?;
    drop(batch);
    Ok((0..cells).map(|cell| (p[cell].to_bits(), s[cell].to_bits(), status[cell])).collect())
}

#[test]
fn batches_around_a_chunk_give_the_same_cells_on_both_transfer_paths() {
    for shared_memory in [true, false] {
        let (gpu, evaluator) = open(shared_memory);
        let (chunk, period) = (gpu.chunk_cells(&evaluator.job, Precision::F32), run(&gpu, &evaluator, PERIOD).unwrap());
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
        [(); 3].map(|()| super::failures::filled_buffer(&gpu.device, &[0; 8], wgpu::BufferUsages::STORAGE).unwrap());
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
    assert!(super::failures::guarded(&gpu.device, || Ok(gpu.device.create_buffer(&descriptor))).is_err());
}
