//! Each instruction set that this CPU has, though a process uses only the highest.

use fermibose_core::backend::Batch;
use fermibose_core::backend::cpu::{InstructionSet, run_with};

use crate::checks::judge::Subject;
use crate::checks::modes;
use crate::checks::sample_cells::Columns;
use crate::checks::sweep::Sweep;
use crate::checks::workloads::{self, Workload};
use crate::{Backend, Evaluator, Field, Fit, Float, Input, Options, Output, Precision, Problem, Statistics, Status};

fn run<T: Float>(set: InstructionSet, problem: &Problem, fields: &[Field], cells: &[Vec<f64>]) -> Output<f64> {
    let evaluator = Evaluator::new(problem, fields, &Options::default()).unwrap();
    let inputs: Vec<Vec<T>> = cells.iter().map(|column| column.iter().copied().map(T::narrow).collect()).collect();
    let count = cells[0].len();
    let mut values = vec![T::default(); fields.len() * count];
    let mut status = vec![Status::NoSolution; count];
    let mut batch = Batch::new(&mut status);
    batch.inputs.extend(inputs.iter().map(Input::from));
    batch.outputs.extend(values.chunks_mut(count));
    // SAFETY: the tests take their sets from `available`.
    unsafe { run_with(set, &evaluator.job, evaluator.fit().form(), &mut batch) }.unwrap();
    drop(batch);
    let columns = values.chunks(count).map(|column| column.iter().map(|value| value.widen()).collect()).collect();
    Output { fields: fields.to_vec(), columns, status, backend: Backend::Cpu }
}

fn run_in(
    precision: Precision,
    set: InstructionSet,
    problem: &Problem,
    fields: &[Field],
    cells: &[Vec<f64>],
) -> Output<f64> {
    if precision == Precision::F32 {
        run::<f32>(set, problem, fields, cells)
    } else {
        run::<f64>(set, problem, fields, cells)
    }
}

/// SSE2 is left out: it has no fused multiply-add, so it rounds more often.
#[test]
fn instruction_sets_with_a_fused_multiply_add_give_the_same_bits() {
    let is_fused = |set: &InstructionSet| set.name() != "SSE2";
    let sets: Vec<_> = InstructionSet::available().filter(is_fused).collect();
    for Workload { name, problem, mut inputs, .. } in workloads::all(5003).unwrap() {
        inputs[0].iter_mut().step_by(97).for_each(|value| *value = f64::NAN);
        for &precision in Precision::ALL {
            let bits = |&set: &InstructionSet| {
                let Output { columns, status, .. } = run_in(precision, set, &problem, &problem.outputs(), &inputs);
                assert_eq!(status[0], Status::InvalidInput);
                (columns.concat().into_iter().map(f64::to_bits).collect::<Vec<_>>(), status)
            };
            let results: Vec<_> = sets.iter().map(bits).collect();
            assert!(results.windows(2).all(|pair| pair[0] == pair[1]), "{name} in {precision}");
        }
    }
}

/// Nothing else here would run the lower ones.
#[test]
fn every_instruction_set_holds_the_bounds_of_validate() {
    let fits = [Statistics::Fermi, Statistics::Bose].map(|statistics| Fit::named(statistics, "precise").unwrap());
    let modes: Vec<_> = fits.iter().flat_map(modes::all).collect();
    let cases =
        InstructionSet::available().flat_map(|set| Precision::ALL.iter().map(move |&precision| (set, precision)));
    let runner = |(set, precision)| {
        let run = move |problem: &Problem, fields: &[Field], cells: &Columns| {
            Ok(run_in(precision, set, problem, fields, cells))
        };
        (set, precision, run)
    };
    let runners: Vec<_> = cases.map(runner).collect();
    let subjects: Vec<_> =
        runners.iter().map(|(set, precision, run)| (set.name().into(), *precision, run as Subject)).collect();
    assert_eq!(Sweep::of_test(4000, &subjects).failures(&modes), [""; 0]);
}

/// On cells that are far from any cancellation, the bound is tighter than that of `validate`.
#[test]
fn the_baseline_instruction_set_agrees_with_the_chosen_one() {
    let problem = Problem::eos(Field::Temperature, crate::Composition::AbarYe);
    let density: Vec<f64> = (0..501).map(|i| 10f64.powf(f64::from(i % 25) - 12.0)).collect();
    let temperature: Vec<f64> = (0..501).map(|i| 10f64.powf(3.0 + f64::from(i) / 60.0)).collect();
    let cells = [density, temperature, vec![12.0; 501], vec![0.5; 501]];
    let [got, want] = [InstructionSet::Baseline, InstructionSet::chosen().unwrap()]
        .map(|set| run::<f64>(set, &problem, &[Field::Pressure, Field::Entropy, Field::Gamma1], &cells));
    assert_eq!(got.status, [Status::Good; 501]);
    for (got, want) in got.columns.concat().into_iter().zip(want.columns.concat()) {
        assert!((got / want - 1.0).abs() < 1e-12, "{got} against {want}");
    }
}
