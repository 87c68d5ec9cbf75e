//! Bosons near condensation, against the integrals.

use fermibose::Field::*;
use fermibose::{Fit, Problem, Statistics};
use proptest::prelude::*;

use crate::properties::{decades, for_batch};
use crate::{EXACT, assert_close, rounding, run, usual_modes};

#[test]
fn the_second_derivatives_hold_however_near() {
    let fields = [DrhoDmu, Cv];
    for (name, pairs) in [("precise", false), ("precise", true), ("fine", false)] {
        let problem =
            Problem::eval(Statistics::Bose, Psi).pairs(pairs).fit(Fit::named(Statistics::Bose, name).unwrap());
        // Half are near the range in which the integral fades into the fit.
        let cells =
            (decades(-30.0, -0.5), decades(-4.0, -0.5), any::<bool>(), decades(-8.0, if pairs { 0.5 } else { 11.0 }));
        for_batch(2000, cells.prop_map(|(near, far, is_near, t)| [if is_near { -near } else { -far }, t]), |cells| {
            let exact = run(&problem, &fields, EXACT, cells);
            for mode in usual_modes() {
                let fitted = run(&problem, &fields, mode, cells);
                for (field, (index, cell)) in
                    fields.into_iter().flat_map(|field| cells.iter().enumerate().map(move |cell| (field, cell)))
                {
                    assert_close!(
                        fitted[field][index],
                        exact[field][index],
                        2e-4 + rounding(mode),
                        "{name} {field} {mode:?} at {cell:?}"
                    );
                }
            }
        });
    }
}
