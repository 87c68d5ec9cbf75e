//! Calls with a handful of cells, as a hydro code makes them.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use fermibose::{Float, Particle, Statistics, Status, Units};

use super::*;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const CELLS: usize = 1000;

/// Every workload with all its fields, and two problems whose cells are converted. Some cells are bad.
fn cases() -> Vec<(Problem, Vec<Vec<f64>>)> {
    let mut cases: Vec<_> =
        workloads::all(CELLS).unwrap().into_iter().map(|work| (work.problem, work.inputs)).collect();
    let rising = |low: f64, step: f64| (0..CELLS).map(|cell| low * step.powi(cell as i32 % 37)).collect();
    let electrons = Problem::gas(Particle::ELECTRON, Units::Cgs, Field::NumberDensity).pairs(true);
    cases.push((electrons, vec![rising(1e20, 2.0), rising(1e10, 0.8)]));
    cases.push((Problem::eval(Statistics::Fermi, Field::Mu), vec![rising(0.5, 1.1), rising(0.01, 1.2)]));
    for (_, inputs) in &mut cases {
        inputs[0].iter_mut().skip(5).step_by(41).for_each(|value| *value = f64::NAN);
    }
    cases
}

fn check<T: Float + Into<f64>>(precision: Precision, round: fn(f64) -> T) {
    for (case, (problem, inputs)) in cases().into_iter().enumerate() {
        let fields = problem.outputs();
        let options = Options::default().precision(precision);
        let evaluator = Evaluator::new(&problem, &fields, &options).unwrap();
        let inputs: Vec<Vec<T>> = inputs.iter().map(|column| column.iter().copied().map(round).collect()).collect();
        let before = ALLOCATIONS.get();
        let want = evaluator.evaluate(&inputs.iter().collect::<Vec<_>>()).unwrap();
        assert!(ALLOCATIONS.get() > before);
        for (first, count) in
            (1..=33).chain([49, 255]).map(|count| (count * 7 % 700, count)).chain((0..100).map(|cell| (cell, 1)))
        {
            let part: Vec<_> = inputs.iter().map(|column| &column[first..first + count]).collect();
            let mut values = vec![round(0.0); fields.len() * count];
            let mut status = vec![Status::NoSolution; count];
            let mut outputs: Vec<_> = values.chunks_mut(count).collect();
            let before = ALLOCATIONS.get();
            evaluator.evaluate_into(&part, &mut outputs, &mut status).unwrap();
            // An unoptimised build runs its vectors on a thread with a larger stack.
            assert!(ALLOCATIONS.get() == before || cfg!(debug_assertions), "case {case}, {count} cells");
            assert_eq!(status, want.status()[first..first + count]);
            for (got, &field) in outputs.iter().zip(&fields) {
                let bits = |values: &[T]| values.iter().map(|&value| value.into().to_bits()).collect::<Vec<_>>();
                assert_eq!(bits(got), bits(&want[field][first..first + count]), "case {case}, {count} cells, {field}");
            }
        }
    }
}

#[test]
fn short_calls_allocate_nothing_and_have_the_bits_of_a_large_batch() {
    for precision in [Precision::F32, Precision::F64] {
        check(precision, |value| value);
        check(precision, |value| value as f32);
    }
}
