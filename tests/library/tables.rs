//! Against the values of `scripts/make_test_values.py`.

use fermibose::{Field, Fit, Precision, Problem, Statistics, Status};

use crate::{CPU, EXACT, MODES, Mode, assert_close, baseline, rounding, run, workloads};

const BOTH: [Statistics; 2] = [Statistics::Fermi, Statistics::Bose];

/// Runs each group of a table's fields. `tolerance` has the field and the row.
fn check(name: &str, problem: &Problem, mode: Mode, tolerance: impl Fn(Field, &[f64]) -> f64) {
    let text = std::fs::read_to_string(format!("{}/tests/data/{name}.csv", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let fields: Vec<Field> = text.lines().next().unwrap().split(',').map(|name| name.parse().unwrap()).collect();
    let rows: Vec<Vec<f64>> =
        text.lines().skip(1).map(|line| line.split(',').map(|value| value.parse().unwrap()).collect()).collect();
    let (least, most) = if mode.1 == Precision::F32 {
        (f32::MIN_POSITIVE.into(), f32::MAX.into())
    } else {
        (f64::MIN_POSITIVE, f64::MAX)
    };
    // f and h overflow long before the rest, so they go alone.
    let split = if matches!(fields[2], Field::F | Field::H) { 3 } else { 2 };
    for group in [2..split, split..fields.len()].into_iter().filter(|group| !group.is_empty()) {
        let output =
            run(problem, &fields[group.clone()], mode, &rows.iter().map(|row| [row[0], row[1]]).collect::<Vec<_>>());
        for (cell, row) in rows.iter().enumerate() {
            let overflows = row[group.clone()].iter().any(|value| value.is_finite() && value.abs() > most);
            assert_eq!(
                output.status()[cell],
                if overflows { Status::TooLarge } else { Status::Good },
                "{name} {mode:?} at {:?}",
                &row[..2]
            );
            for (&field, &want) in fields[group.clone()].iter().zip(&row[group.clone()]) {
                match output[field][cell] {
                    got if overflows => assert!(got.is_nan()),
                    got if want.abs() < least => {
                        assert!(got.abs() <= least, "{name} {field} {mode:?} at {:?}: {got:e}", &row[..2])
                    }
                    got => {
                        assert_close!(got, want, tolerance(field, row), "{name} {field} {mode:?} at {:?}", &row[..2])
                    }
                }
            }
        }
    }
}

#[test]
fn every_published_set_follows_the_printed_formulas() {
    for (statistics, names) in BOTH.into_iter().zip([&["2x2", "3x3", "3x3c"][..], &["2x1", "2x2", "3x4", "3x4c"]]) {
        for (name, mode) in names.iter().flat_map(|name| MODES.map(|mode| (format!("jel-{name}"), mode))) {
            let problem = Problem::eval(statistics, Field::Psi).fit(Fit::named(statistics, &name).unwrap());
            check(
                &format!("{statistics}-{name}"),
                &problem,
                mode,
                |_, _| if mode.1 == Precision::F32 { 1e-5 } else { 1e-12 },
            );
        }
    }
}

#[test]
fn the_quadrature_is_good_to_eleven_digits() {
    for statistics in BOTH {
        check(statistics.name(), &Problem::eval(statistics, Field::Psi), EXACT, |_, _| 1e-11);
        check(&format!("{statistics}-pairs"), &Problem::eval(statistics, Field::Mu).pairs(true), EXACT, |_, _| 1e-11);
    }
}

#[test]
fn the_precise_sets_have_their_documented_accuracy() {
    for (mode, pairs) in MODES.into_iter().flat_map(|mode| [(mode, false), (mode, true)]) {
        let (given, suffix) = if pairs { (Field::Mu, "-pairs") } else { (Field::Psi, "") };
        let fermi = |field, _: &[f64]| match field {
            Field::Rho if pairs => 3e-6,
            Field::P | Field::U | Field::Rho | Field::S => 1e-6,
            _ => 2e-5,
        };
        let bose = |field, row: &[f64]| match field {
            Field::Rho if pairs => 2e-5,
            Field::P | Field::U | Field::Rho | Field::S => 5e-6,
            // These are singular at psi = 0, where the docs give their errors as measured.
            Field::DrhoDmu | Field::Cv if !pairs && row[0] > -0.01 && row[0] < 0.0 => {
                if row[1] > 1.0 {
                    10.0
                } else {
                    1e-2
                }
            }
            _ => 1e-4,
        };
        for (statistics, tolerance) in BOTH.into_iter().zip([&fermi as &dyn Fn(Field, &[f64]) -> f64, &bose]) {
            let problem = Problem::eval(statistics, given).pairs(pairs);
            check(&format!("{statistics}{suffix}"), &problem, mode, |field, row| {
                tolerance(field, row) + rounding(mode)
            });
        }
    }
}

#[test]
fn table_4_has_its_misprint_corrected() {
    // As printed, p03 = 8.71963 is 0.87% off for hot, dilute gas.
    let problem = Problem::eval(Statistics::Fermi, Field::Psi).fit(Fit::named(Statistics::Fermi, "jel-3x3").unwrap());
    let [fitted, exact] = [CPU, EXACT].map(|mode| run(&problem, &[Field::P], mode, &[[-20.0, 1e6]])[Field::P][0]);
    assert_close!(fitted, exact, 1.5e-4, "hot and dilute");
}

#[test]
fn the_benchmark_times_real_work() {
    let workloads = workloads::all(500).unwrap();
    let options = Default::default();
    let first = &workloads[0];
    let mut plain = vec![[0.0; 3]; 500];
    baseline::run(&first.inputs[0], &first.inputs[1], &mut plain);
    for workload in &workloads {
        let mut prepared = workload.prepare(500, &options, |value| value).unwrap();
        prepared.run().unwrap();
        let output = prepared.evaluator.evaluate(&prepared.inputs.iter().collect::<Vec<_>>()).unwrap();
        let may_have_two = workload.name == "cool gas, energy";
        let has_results = |&status: &Status| status == Status::Good || (may_have_two && status == Status::TwoStates);
        assert!(output.status().iter().all(has_results), "{}", workload.name);
        for (cell, values) in plain.iter().enumerate().filter(|_| workload.name == first.name) {
            first.fields.iter().zip(values).for_each(|(&field, &value)| {
                assert_close!(value, output[field][cell], 1e-11, "the baseline's {field}")
            });
        }
    }
}
