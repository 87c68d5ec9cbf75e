//! Errors, coefficient files and the GPU-resident call.

use fermibose::Field::*;
use fermibose::Statistics::{Bose, Fermi};
use fermibose::{
    Backend, Composition, Error, Evaluator, Fit, Options, Particle, Precision, Problem, Resident, Status, Units, wgpu,
};
use wgpu::util::DeviceExt;

fn message<T: std::fmt::Debug>(result: fermibose::Result<T>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn wrong_requests_name_their_cause() {
    let problem = Problem::eval(Fermi, Psi);
    let options = Options::default();
    let new = |problem: &Problem, fields: &[_]| Evaluator::new(problem, fields, &options);
    let evaluator = new(&problem, &[P]).unwrap();
    let on = |options: Options| {
        Evaluator::new(&problem, &[P], &options).and_then(|evaluator| evaluator.cell(&[1.0_f32, 1.0]))
    };
    for (text, expected) in [
        (message(new(&problem, &[H])), "no field 'h'"),
        (message(new(&problem, &[P, P])), "twice"),
        (message(new(&Problem::eval(Fermi, P), &[P])), "cannot start from p"),
        (message(new(&problem.clone().coulomb(true), &[P])), "only eos"),
        (message(new(&problem.clone().fit(Fit::named(Bose, "fast").unwrap()), &[P])), "bose statistics"),
        (
            message(new(&Problem::gas(Particle::PHOTON, Units::Si, ChemicalPotential).pairs(true), &[])),
            "own antiparticle",
        ),
        (message(new(&Problem::eos(Temperature, Composition::AbarYe).pairs(false), &[])), "always has pairs"),
        (message(evaluator.evaluate(&[&[1.0, 2.0][..], &[1.0]])), "psi has 2 cells, and t has 1"),
        (message(evaluator.cell(&[1.0])), "expected 2 input columns"),
        (message(evaluator.evaluate_into(&[&[1.0], &[1.0]], &mut [&mut []], &mut [Status::Good])), "p has 0"),
        (message(on(options.clone().backend(Backend::Exact).precision(Precision::F32))), "f64 only"),
        (message(on(options.clone().device("no such adapter"))), "no adapter is called"),
        (message(Particle::new(-1.0, 2.0, Fermi)), "mass"),
        (message(Fit::named(Fermi, "jel-3x4")), "jel-3x3c"),
    ] {
        assert!(text.contains(expected), "{text}");
    }
}

#[test]
fn damaged_coefficient_files_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let text = include_str!("../../coefficients/bose-jel-2x2.fit");
    let open = |text: &str| {
        std::fs::write(folder.path().join("set.fit"), text).unwrap();
        Fit::from_file(folder.path().join("set.fit"))
    };
    assert_eq!(open(&format!("\u{feff}{}", text.replace('\n', "\r\n"))).unwrap().statistics(), Bose);
    for (from, to, expected) in [
        ("fermibose-fit 1", "fermibose-fit 2", "version 2"),
        ("fermibose-fit 1", "", "not a coefficient file"),
        ("7.82859", "7.82858", "checksum"),
        ("7.82859", "nan", "NaN"),
        ("7.82859", "", "line 9: 'p2' needs 3 values"),
        ("1.68131", "1.7", "M + 1 times"),
        ("order 2 2", "order 2 99999999", "up to 16"),
        ("a 0.914", "a -1", "outside"),
    ] {
        let error = open(&text.replace(from, to)).unwrap_err();
        assert!(matches!(&error, Error::Fit(text) if text.contains("set.fit") && text.contains(expected)), "{error}");
    }
    assert!((0..text.trim_end().len()).all(|length| open(&text[..length]).is_err()));
}

#[test]
fn the_resident_call_matches_the_batch_call() {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    // So few groups in a row that the dispatch needs several rows.
    let required_limits = wgpu::Limits { max_compute_workgroups_per_dimension: 8, ..Default::default() };
    let (device, queue) =
        pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor { required_limits, ..Default::default() }))
            .unwrap();
    let evaluator =
        Evaluator::new(&Problem::eval(Fermi, Rho), &[P, Psi], &Options::default().backend(Backend::Gpu)).unwrap();
    assert!(message(Resident::new(&device, &evaluator, Precision::F64)).contains("SHADER_F64"));
    let resident = Resident::new(&device, &evaluator, Precision::F32).unwrap();

    let cells = 5000;
    let storage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC;
    let rho: Vec<f32> = (0..cells).map(|cell| cell as f32 - 1.0).collect();
    let buffer = |values: &[f32], usage| {
        device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents: bytemuck::cast_slice(values),
            usage,
        })
    };
    let [densities, t, outputs, status] =
        [&rho[..], &[0.5], &[0.0; 10_000], &[0.0; 5000]].map(|values| buffer(values, storage));
    let readback = buffer(&[0.0; 15_000], wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST);
    let mut encoder = device.create_command_encoder(&Default::default());
    let mut encode = |outputs: &wgpu::Buffer| {
        resident.encode(&mut encoder, &[densities.slice(..), t.slice(..)], outputs.slice(..), status.slice(..), cells)
    };
    assert!(message(encode(&t)).contains("needs 40000"));
    encode(&outputs).unwrap();
    encoder.copy_buffer_to_buffer(&outputs, 0, &readback, 0, 40_000);
    encoder.copy_buffer_to_buffer(&status, 0, &readback, 40_000, 20_000);
    queue.submit([encoder.finish()]);
    readback.map_async(wgpu::MapMode::Read, .., Result::unwrap);
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();

    let want = evaluator.evaluate(&[&rho, &vec![0.5; 5000]]).unwrap();
    let want = want[P]
        .iter()
        .chain(&want[Psi])
        .map(|value| value.to_bits())
        .chain(want.status().iter().map(|status| status.code().into()));
    assert!(bytemuck::cast_slice::<u8, u32>(&readback.get_mapped_range(..).unwrap()).iter().copied().eq(want));
}
