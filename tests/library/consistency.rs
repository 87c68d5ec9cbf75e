//! Seeded property tests: every field is the derivative that it claims to be.

use fermibose::Field::*;
use fermibose::Statistics::{Bose, Fermi};
use fermibose::{Field, Fit, Problem, Statistics, Status};
use proptest::prelude::*;

use crate::properties::{decades, for_batch, for_each};
use crate::{CPU, CPU_F32, EXACT, assert_close, by_depth, run};

/// (mu, t), far enough from the edges to take differences.
fn potentials(statistics: Statistics, pairs: bool) -> BoxedStrategy<(f64, f64)> {
    let t = decades(-2.0, 2.0);
    match (statistics, pairs) {
        (Fermi, false) => (-20.0..60.0, t).prop_map(|(psi, t)| (1.0 + t * psi, t)).boxed(),
        (Fermi, true) => (0.05..30.0, t).prop_map(|(nu, t)| (t * nu, t)).boxed(),
        (_, false) => (decades(-1.5, 1.3), t).prop_map(|(depth, t)| (1.0 - t * depth, t)).boxed(),
        // From t = 1 the net density of boson pairs comes from a series, and not from the fit's pressure.
        (_, true) => (0.05..0.95, decades(-2.0, -0.01)).boxed(),
    }
}

#[test]
fn fields_are_derivatives_of_one_pressure() {
    let fields = [P, U, Rho, S, E, DrhoDmu, DrhoDt, DsDt, Cv];
    for (statistics, name, pairs, mode) in [
        (Fermi, "precise", false, CPU),
        (Fermi, "jel-2x2", false, CPU),
        (Fermi, "precise", true, CPU),
        (Fermi, "precise", true, EXACT),
    ]
    .into_iter()
    .chain([
        (Bose, "precise", false, CPU),
        (Bose, "jel-3x4", false, CPU),
        (Bose, "precise", true, CPU),
        (Bose, "precise", true, EXACT),
    ]) {
        let problem = |given| Problem::eval(statistics, given).pairs(pairs).fit(Fit::named(statistics, name).unwrap());
        for_each(150, potentials(statistics, pairs), |(mu, t)| {
            let step = 2e-6 * t;
            let at = run(
                &problem(Mu),
                &fields,
                mode,
                &[[mu, t], [mu + step, t], [mu - step, t], [mu, t + step], [mu, t - step]],
            );
            let by = |field: Field, first: usize| (at[field][first] - at[field][first + 1]) / (2.0 * step);
            let heated = run(&problem(Rho), &[S], mode, &[[at[Rho][0], t * 1.0001], [at[Rho][0], t * 0.9999]]);
            // There these two come from their integral, and differ from the fit's derivatives by its error.
            let is_near_condensation = (statistics, name, mode) == (Bose, "precise", CPU)
                && 1.0 - if pairs { mu.abs() } else { mu } < t / 16.0;
            let [for_drho_dmu, for_cv] = if is_near_condensation { [2e-4; 2] } else { [1e-6, 1e-4] };
            for (what, got, want, tolerance) in [
                ("rho = dp/dmu", at[Rho][0], by(P, 1), 1e-6),
                ("s = dp/dt", at[S][0], by(P, 3), 1e-6),
                ("drho_dmu", at[DrhoDmu][0], by(Rho, 1), for_drho_dmu),
                ("drho_dt", at[DrhoDt][0], by(Rho, 3), 1e-5),
                ("Maxwell's relation", at[DrhoDt][0], by(S, 1), 1e-5),
                ("ds_dt", at[DsDt][0], by(S, 3), 1e-6),
                ("cv", at[Cv][0], (heated[S][0] - heated[S][1]) / 2e-4, for_cv),
                ("Euler's relation", at[E][0] + at[P][0], t * at[S][0] + mu * at[Rho][0], 1e-9),
                ("u = e - |rho|", at[U][0] + at[Rho][0].abs(), at[E][0], 1e-12),
            ] {
                assert_close!(
                    got,
                    want,
                    tolerance,
                    "{what}: {statistics} {name} {mode:?}, pairs {pairs}, at mu = {mu}, t = {t}"
                );
            }
        });
    }
}

#[test]
fn boson_pairs_agree_with_the_integrals_from_the_net_density() {
    let problem = Problem::eval(Bose, Rho).pairs(true);
    let cell = (decades(-4.0, 1.2), decades(-1.7, 6.0))
        .prop_map(|(filling, t)| [t.powf(1.5) * (1.0 + t).sqrt() * filling.powi(if t < 0.1 { 4 } else { 1 }), t]);
    let cells = for_batch(600, cell, |cells| {
        let [fitted, exact] = [CPU, EXACT].map(|mode| run(&problem, &[Mu, P, U, S, Condensate], mode, cells));
        for (index, cell) in cells.iter().enumerate() {
            for field in [Mu, P, U, S] {
                assert_close!(fitted[field][index], exact[field][index], 2e-5, "{field} at {cell:?}");
            }
            assert!((fitted[Condensate][index] - exact[Condensate][index]).abs() < 2e-5 * cell[0], "at {cell:?}");
        }
    });
    let condensates = run(&problem, &[Condensate], CPU, &cells);
    assert!(condensates[Condensate].iter().filter(|&&condensate| condensate > 0.0).count() > 20);
}

#[test]
fn every_set_inverts_its_own_density() {
    for (statistics, names) in [
        (Fermi, &["precise", "jel-2x2", "jel-3x3", "jel-3x3c"][..]),
        (Bose, &["precise", "jel-2x1", "jel-2x2", "jel-3x4", "jel-3x4c"]),
    ] {
        let fillings = decades(-4.0, if statistics == Fermi { 5.0 } else { 0.6 });
        let cell = (fillings, decades(-3.0, 4.0)).prop_map(|(filling, t)| [(t * (1.0 + t)).powf(1.5) * filling, t]);
        for_batch(by_depth(10_000, 100_000), cell, |cells| {
            for (name, pairs) in names.iter().flat_map(|name| [(name, false), (name, true)]) {
                let problem = Problem::eval(statistics, Rho).pairs(pairs).fit(Fit::named(statistics, name).unwrap());
                for mode in [CPU, CPU_F32] {
                    for (cell, &status) in cells.iter().zip(run(&problem, &[P], mode, cells).status()) {
                        assert_eq!(status, Status::Good, "{statistics} {name}, pairs {pairs}, {mode:?}, at {cell:?}");
                    }
                }
            }
        });
    }
}
