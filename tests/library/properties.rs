//! Seeded property tests over cells, with proptest.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

const SEED: [u8; 32] = [
    193, 70, 14, 32, 252, 153, 105, 196, 48, 181, 106, 217, 69, 180, 252, 182, 191, 56, 201, 85, 189, 7, 63, 7, 76,
    254, 71, 166, 38, 21, 159, 193,
];

fn runner(cases: u32) -> TestRunner {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::ChaCha, &SEED))
}

/// Makes a panic the failure of one case, which proptest can then shrink.
fn outcome_of(check: impl FnOnce()) -> Result<(), TestCaseError> {
    catch_unwind(AssertUnwindSafe(check)).map_err(|_| TestCaseError::fail("its message is above"))
}

/// Uniform in the logarithm, between two powers of ten.
pub fn decades(low: f64, high: f64) -> impl Strategy<Value = f64> + Clone {
    (low..high).prop_map(|power| 10f64.powf(power))
}

/// Checks a property of each of `count` cases. The first that fails is shrunk.
pub fn for_each<S: Strategy>(count: u32, cases: S, check: impl Fn(S::Value)) {
    let outcome = runner(count).run(&cases, |case| outcome_of(|| check(case)));
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
}

/// Checks `count` cells as one batch, which is far quicker on a GPU. If that fails, the first cell that fails by itself
/// is shrunk. Returns the cells, so that a test can see what they covered.
pub fn for_batch<T: Clone + Debug>(count: u32, strategy: impl Strategy<Value = T>, check: impl Fn(&[T])) -> Vec<T> {
    let mut source = runner(count);
    let trees: Vec<_> = (0..count).map(|_| strategy.new_tree(&mut source).unwrap()).collect();
    let cells: Vec<_> = trees.iter().map(ValueTree::current).collect();
    let Err(panic) = catch_unwind(AssertUnwindSafe(|| check(&cells))) else { return cells };
    for tree in trees {
        let outcome = source.run_one(tree, |cell| outcome_of(|| check(&[cell])));
        if let Err(failure) = outcome {
            panic!("{failure}");
        }
    }
    resume_unwind(panic)
}

#[test]
#[should_panic(expected = "minimal failing input: 700")]
fn a_failing_cell_of_a_batch_is_found_and_shrunk() {
    for_batch(100, 0..1000, |cells| assert!(cells.iter().all(|&cell| cell < 700)));
}
