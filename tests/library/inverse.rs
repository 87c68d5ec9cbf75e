//! The fitted inverse of the density, and the linear move after it.

use fermibose::Field::*;
use fermibose::Statistics::Fermi;
use fermibose::{Composition, Fit, Problem, Status};
use proptest::prelude::*;

use crate::properties::{decades, for_batch};
use crate::{CPU, MODES, assert_close, rounding, run};

#[test]
fn the_published_sets_agree_with_their_converged_solutions() {
    let cell =
        (decades(-6.0, 6.0), decades(-2.5, 3.0)).prop_map(|(filling, t)| [(t * (1.0 + t)).powf(1.5) * filling, t]);
    for_batch(3000, cell, |cells| {
        for name in ["jel-2x2", "jel-3x3", "jel-3x3c"] {
            let problem = Problem::eval(Fermi, Rho).pairs(true).fit(Fit::named(Fermi, name).unwrap());
            let want = run(&problem, &[P, U, S], MODES[0], cells);
            for mode in &MODES[1..] {
                let got = run(&problem, &[P, U, S], *mode, cells);
                for ((place, cell), field) in
                    cells.iter().enumerate().flat_map(|cell| [(cell, P), (cell, U), (cell, S)])
                {
                    assert_close!(
                        got[field][place],
                        want[field][place],
                        rounding(*mode),
                        "{field} of {name}, {mode:?}, at {cell:?}"
                    );
                }
            }
        }
    });
}

/// A jump, where an exponent or a branch changes, would stand out in the third differences along a fine line of cells.
#[test]
fn results_are_smooth_in_the_density_and_the_temperature() {
    let problem = Problem::eos(Temperature, Composition::AbarYe);
    let steps = 400_000;
    let along = |step: u32, low: f64, high: f64| low * (high / low).powf(f64::from(step) / f64::from(steps));
    let lines: [Vec<[f64; 4]>; 4] = [
        (0..steps).map(|step| [along(step, 1e2, 1e9), 3e7, 12.0, 0.5]).collect(),
        (0..steps).map(|step| [along(step, 1e4, 1e11), 2e9, 12.0, 0.5]).collect(),
        (0..steps).map(|step| [along(step, 1e4, 1e11), 5e9, 12.0, 0.5]).collect(),
        (0..steps).map(|step| [1e5, along(step, 1e8, 1e11), 12.0, 0.5]).collect(),
    ];
    for cells in &lines {
        let output = run(&problem, &[Pressure, Energy, Cv, Gamma1], CPU, cells);
        assert!(output.status().iter().all(|&status| status == Status::Good));
        for field in [Pressure, Energy, Cv, Gamma1] {
            for (window, cell) in output[field].windows(4).zip(cells) {
                let third = window[3] - 3.0 * window[2] + 3.0 * window[1] - window[0];
                assert!(third.abs() < 1e-11 * window[0], "{field} jumps by {:e} at {cell:?}", third / window[0]);
            }
        }
    }
}
