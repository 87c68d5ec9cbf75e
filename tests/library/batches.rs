//! A cell's result depends on that cell alone.

use fermibose::Field::*;
use fermibose::Statistics::{Bose, Fermi};
use fermibose::{Backend, Composition, Evaluator, Float, Options, Particle, Problem, Status, Units};
use proptest::prelude::*;

use crate::properties::{decades, for_batch};
use crate::{EXACT, MODES, assert_close, by_depth, is_thorough, run, usual_modes, workloads};

fn check_independence<T: Float + Into<f64>>(backend: Backend, round: fn(f64) -> T) {
    // That is over two pieces for a thread.
    const MOST_CELLS: usize = 70_001;
    for mut workload in workloads::all(MOST_CELLS).unwrap() {
        let is_long = is_thorough() || ["psi precise", "eos", "eos given energy"].contains(&workload.name);
        if backend == Backend::Gpu && !is_long {
            continue;
        }
        let cells = if is_long { MOST_CELLS } else { 4001 };
        // Bad and cold cells send their neighbours down other paths.
        (0..cells).step_by(97).for_each(|cell| workload.inputs[1][cell] = if cell % 2 == 0 { f64::NAN } else { 0.0 });
        let inputs: Vec<Vec<T>> =
            workload.inputs.iter().map(|column| column.iter().map(|&value| round(value)).collect()).collect();
        let bits = |fields: &[_], threads, cells: std::ops::Range<usize>| {
            let evaluator =
                Evaluator::new(&workload.problem, fields, &Options::default().backend(backend).threads(threads))
                    .unwrap();
            let output =
                evaluator.evaluate(&inputs.iter().map(|column| &column[cells.clone()]).collect::<Vec<_>>()).unwrap();
            let of_cell = |cell: usize| {
                (
                    workload.fields.iter().map(|&field| output[field][cell].into().to_bits()).collect::<Vec<_>>(),
                    output.status()[cell],
                )
            };
            (0..cells.len()).map(of_cell).collect::<Vec<_>>()
        };
        let whole = bits(&workload.fields, 1, 0..cells);
        let singles = (0..by_depth(50, 200)).map(|cell| (1, cell..cell + 1));
        for (threads, part) in
            [(3, 0..cells), (2, 13..cells - 5), (1, 1000..1007), (1, 5..5)].into_iter().chain(singles)
        {
            assert!(
                bits(&workload.fields, threads, part.clone()) == whole[part.clone()],
                "{} on {backend}: {part:?}",
                workload.name
            );
        }
        if backend == Backend::Cpu {
            assert!(
                bits(&[&workload.fields[..], &[if inputs.len() == 2 { Cv } else { NPositron }]].concat(), 1, 0..cells)
                    == whole,
                "{}: one more field",
                workload.name
            );
        }
    }
}

#[test]
fn results_do_not_depend_on_batch_size_position_or_threads() {
    check_independence(Backend::Cpu, |value| value as f32);
    check_independence(Backend::Cpu, |value| value);
}

#[test]
fn a_shaders_results_do_not_depend_on_batch_size_or_position() {
    check_independence(Backend::Gpu, |value| value as f32);
    check_independence(Backend::Gpu, |value| value);
}

#[test]
fn forty_million_cells_go_through_the_gpu() {
    let evaluator =
        Evaluator::new(&Problem::eval(Fermi, Psi), &[P], &Options::default().backend(Backend::Gpu)).unwrap();
    let period: [Vec<f32>; 2] = [(-20.0, 0.012), (0.001, 0.001)]
        .map(|(first, step)| (0..10_007).map(|index| first + step * index as f32).collect());
    let [psi, t] = period.each_ref().map(|column| column.iter().copied().cycle().take(40_000_000).collect::<Vec<_>>());
    let all = evaluator.evaluate(&[&psi, &t]).unwrap();
    let once = evaluator.evaluate(&period.each_ref()).unwrap();
    assert!(all[P].iter().eq(once[P].iter().cycle().take(40_000_000)) && once[P].iter().all(|&p| p > 0.0));
    assert_eq!((all.backend(), all.status().iter().all(|&status| status == Status::Good)), (Backend::Gpu, true));
}

#[test]
fn bad_cells_get_the_same_status_on_every_backend() {
    use Status::{Good, InvalidInput as Invalid, OutOfDomain as Outside};
    let nan = f64::NAN;
    let infinity = f64::INFINITY;
    let species = [
        (
            Problem::eval(Fermi, Psi),
            vec![
                ([nan, 1.0], Invalid),
                ([1.0, nan], Invalid),
                ([infinity, 1.0], Invalid),
                ([1.0, 0.0], Invalid),
                ([1.0, -1.0], Invalid),
            ],
        ),
        (
            Problem::eval(Fermi, Psi),
            vec![
                ([-701.0, 1.0], Outside),
                ([2e12, 1e-12], Outside),
                ([1.0, 1e-13], Outside),
                ([1.0, 1e-42], Outside),
                ([1.0, 1e300], Outside),
            ],
        ),
        (
            Problem::eval(Bose, Psi),
            vec![([1e-3, 1.0], Invalid), ([1e-42, 1.0], Invalid), ([1e-300, 1.0], Invalid), ([-0.0, 1.0], Good)],
        ),
        (Problem::eval(Bose, Psi).pairs(true), vec![([-2.1, 1.0], Invalid), ([-2.0, 1.0], Good)]),
        (
            Problem::eval(Bose, Mu).pairs(true),
            vec![([1.001, 1.0], Invalid), ([-1.001, 1.0], Invalid), ([-1.0, 1.0], Good), ([0.5, -1e-42], Invalid)],
        ),
        (Problem::eval(Fermi, Mu), vec![([1e25, 1.0], Outside), ([-infinity, 1.0], Invalid), ([1.0, 2e12], Outside)]),
        (
            Problem::eval(Fermi, Rho),
            vec![
                ([-1.0, 1.0], Invalid),
                ([nan, 1.0], Invalid),
                ([1.0, infinity], Invalid),
                ([1e80, 1.0], Outside),
                ([1e-310, 1.0], Outside),
            ],
        ),
    ];
    let stellar = [
        ([0.0, 1e8, 4.0, 2.0], Invalid),
        ([1.0, -1e8, 4.0, 2.0], Invalid),
        ([1.0, 1e8, 0.0, 0.0], Invalid),
        ([1.0, 1e8, 4.0, 5.0], Invalid),
        ([1.0, 1e8, 4.0, -1.0], Invalid),
        ([1.0, 1e8, nan, 2.0], Invalid),
        ([1e17, 1e8, 4.0, 2.0], Outside),
        ([1.0, 10.0, 4.0, 2.0], Outside),
        ([1.0, 1e3, 1.0, 0.0], Good),
    ];
    for mode in usual_modes().into_iter().chain([EXACT]) {
        for (problem, cells) in &species {
            let output = run(problem, &[P], mode, &cells.iter().map(|cell| cell.0).collect::<Vec<_>>());
            for (index, (cell, status)) in cells.iter().enumerate() {
                assert_eq!(
                    (output.status()[index], output[P][index].is_nan()),
                    (*status, *status != Good),
                    "{cell:?} {mode:?}"
                );
            }
        }
        let output =
            run(&Problem::eos(Temperature, Composition::AbarZbar), &[Pressure], mode, &stellar.map(|cell| cell.0));
        assert_eq!(output.status(), stellar.map(|cell| cell.1), "{mode:?}");
    }
}

/// Physical units have room for what f32 would flush to zero, and f32 kernels must not lose it.
#[test]
fn gas_keeps_fields_of_very_different_sizes_in_f32() {
    let fields = [Pressure, EntropyDensity, EnergyDensity, NumberDensity, NumberDensityMinus, DnDt];
    for (particle, given, cell) in [
        (Particle::ELECTRON, NumberDensity, [1e36, 1e-25]),
        (Particle::ELECTRON, ChemicalPotential, [1e-42, 1e14]),
        (Particle::PION, NumberDensity, [1e38, 1e-9]),
        (Particle::PROTON, NumberDensity, [1e-40, 3.0]),
    ] {
        let problem = Problem::gas(particle, Units::Cgs, given).pairs(true);
        let want = run(&problem, &fields, MODES[0], &[cell]);
        for (mode, field) in usual_modes().into_iter().flat_map(|mode| fields.map(|field| (mode, field))) {
            assert_close!(
                run(&problem, &fields, mode, &[cell])[field][0],
                want[field][0],
                3e-5,
                "{field} at {cell:?}, {mode:?}"
            );
        }
    }
}

/// Whatever the bits of its inputs, a cell has a status or numbers, and never NaN with the status `Good`.
#[test]
fn wild_inputs_never_pass_silently() {
    let value = prop_oneof![
        1 => prop::sample::select(&[0.0, -0.0, 1.0, f64::NAN, f64::INFINITY, f64::MIN_POSITIVE, f64::MAX][..]),
        1 => decades(-40.0, 40.0).prop_map(|value| -value),
        1 => decades(-320.0, 308.0),
        7 => decades(-40.0, 40.0),
    ];
    for_batch(by_depth(4000, 20_000), [value.clone(), value], check_wild_cells);
}

fn check_wild_cells(cells: &[[f64; 2]]) {
    for (statistics, given, pairs) in [Fermi, Bose]
        .into_iter()
        .flat_map(|s| [Psi, Mu, Rho].map(|given| [false, true].map(|pairs| (s, given, pairs))))
        .flatten()
    {
        let problem = Problem::eval(statistics, given).pairs(pairs);
        let want = run(&problem, &[P, Rho, S], MODES[0], cells);
        for mode in usual_modes() {
            let got = run(&problem, &[P, Rho, S], mode, cells);
            for (index, cell) in cells.iter().enumerate() {
                let context = || {
                    format!("{statistics} from {given}, pairs {pairs}, {mode:?}, at {cell:?}: {}", got.status()[index])
                };
                assert_ne!(got.status()[index], Status::NoSolution, "{}", context());
                for field in [P, Rho, S] {
                    let value = got[field][index];
                    let want = want[field][index];
                    assert_eq!(value.is_nan(), got.status()[index] != Status::Good, "{}", context());
                    assert!(
                        value.is_nan() || (value - want).abs() <= 1e-4 * want.abs() + 1e-37,
                        "{field} = {value:e} against {want:e}: {}",
                        context()
                    );
                }
            }
        }
    }
}
