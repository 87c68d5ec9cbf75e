//! Positrons are left out, taken in by the move, classical or general, as they grow in number. No seam may show.

use fermibose::{Backend, Composition, Field, Fit, Precision, Problem, Statistics, Status};

use super::{assert_close, by_depth, rounding, run, usual_modes};

const FIELDS: [Field; 3] = [Field::Pressure, Field::Energy, Field::Entropy];

/// Carbon along isochores, in fine steps from no positrons to a gas of pairs.
fn heated_cells() -> Vec<[f64; 4]> {
    let steps = by_depth(300, 3000);
    let kelvin = move |step: usize| 10f64.powf(7.8 + 3.2 * step as f64 / steps as f64);
    let isochore = |decade: i32| (0..steps).map(move |step| [10f64.powi(decade), kelvin(step), 12.0, 6.0]);
    (-4..12).flat_map(isochore).map(|cell| cell.map(|value| f64::from(value as f32))).collect()
}

/// The reference has one treatment for all. With no radiation and no ions, nothing hides the positrons' part.
#[test]
fn no_seam_shows_as_positrons_set_in() {
    let cells = heated_cells();
    for name in by_depth(&["precise"][..], &["precise", "fine", "fast"][..]) {
        let fit = Fit::named(Statistics::Fermi, name).unwrap();
        let problem = Problem::eos(Field::Temperature, Composition::AbarZbar).radiation(false).ions(false).fit(fit);
        let want = run(&problem, &FIELDS, (Backend::Reference, Precision::F64), &cells);
        for mode in usual_modes().into_iter().filter(|mode| mode.0 != Backend::Reference) {
            let got = run(&problem, &FIELDS, mode, &cells);
            for (index, cell) in cells.iter().enumerate() {
                assert_eq!(got.status()[index], Status::Good, "{name} {mode:?} {cell:?}");
                for field in FIELDS {
                    assert_close!(
                        got[field][index],
                        want[field][index],
                        rounding(mode),
                        "{name} {field} {mode:?} {cell:?}"
                    );
                }
            }
        }
    }
}
