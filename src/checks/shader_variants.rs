//! The text of every shader, through naga.

use fermibose_kernels::translation::Parsed;
use fermibose_kernels::{pruning, source};
use naga::valid::{Capabilities, ValidationFlags, Validator};

use super::depth::is_thorough;
use crate::problem::Kind;
use crate::problem::definition::GIVENS_AT_PRESSURE;
use crate::problem::fit_set::BUILT_IN;
use crate::{Composition, Evaluator, Field, Fit, Options, Particle, Precision, Problem, Units};

/// Every set with every mode. The fields only switch stores on and off, so each has them all.
///
/// The sets differ only in their constants. So in the plain tests, those other than `precise` have just `eval`.
fn variants() -> Vec<Evaluator> {
    let mut variants = Vec::new();
    for &(statistics, name, _) in BUILT_IN {
        let gases = [0.0, 1.0].map(|mass| Kind::Gas(Particle::new(mass, 1.0, statistics).unwrap(), Units::Cgs));
        let stellar = [Composition::AbarZbar, Composition::AbarYe, Composition::SumyYe].map(Kind::Eos);
        for kind in [Kind::Eval(statistics)]
            .into_iter()
            .chain(gases)
            .chain(stellar)
            .filter(|kind| kind.statistics() == statistics)
            .filter(|kind| is_thorough() || name == "precise" || matches!(kind, Kind::Eval(_)))
        {
            for (&given, switch) in kind.givens().iter().flat_map(|given| [(given, false), (given, true)]) {
                let problem = Problem::new(kind, given).fit(Fit::named(statistics, name).unwrap());
                let problem =
                    if matches!(kind, Kind::Eos(_)) { problem.coulomb(switch) } else { problem.pairs(switch) };
                variants.push(Evaluator::new(&problem, &problem.outputs(), &Options::default()).unwrap());
                if kind == Kind::Eos(Composition::AbarZbar) && name == "precise" {
                    let at_pressure = switch && GIVENS_AT_PRESSURE.contains(&given);
                    let problem = Problem { at_pressure, coulomb: false, dense_ions: true, ..problem.clone() };
                    if switch == at_pressure {
                        variants.push(Evaluator::new(&problem, &problem.outputs(), &Options::default()).unwrap());
                    }
                }
                if (kind, given) == (Kind::Eos(Composition::AbarZbar), Field::Energy) {
                    let problem = problem.clone().temperature_guess(true).floor(1e4).ceiling(1e10);
                    variants.push(Evaluator::new(&problem, &problem.outputs(), &Options::default()).unwrap());
                }
                if matches!((kind, given), (Kind::Eos(Composition::AbarYe), Field::Temperature | Field::Entropy)) {
                    let problem = Problem { at_pressure: true, floor: switch.then_some(1e4), ..problem };
                    let problem =
                        Problem { ceiling: switch.then_some(1e10), radiation: switch, ions: switch, ..problem };
                    variants.push(Evaluator::new(&problem, &problem.outputs(), &Options::default()).unwrap());
                }
            }
        }
    }
    variants
}

/// Validates a variant's shader, before and after it is pruned. Returns it, ready to be translated.
fn validated(evaluator: &Evaluator, precision: Precision) -> Parsed {
    let text = source::shader(&evaluator.job, evaluator.fit().form(), precision);
    let module = naga::front::wgsl::parse_str(&text).unwrap_or_else(|error| panic!("{}", error.emit_to_string(&text)));
    let capabilities = if precision == Precision::F32 {
        Capabilities::empty()
    } else {
        Capabilities::FLOAT64 | Capabilities::SHADER_INT64
    };
    let mut validator = Validator::new(ValidationFlags::all(), capabilities);
    validator.validate(&module).unwrap_or_else(|error| panic!("{}", error.emit_to_string(&text)));
    let pruned = pruning::module(&text).unwrap();
    validator.validate(&pruned).unwrap();
    assert!(pruned.functions.len() < module.functions.len());
    Parsed::new(&text, evaluator.job.input_columns()).unwrap()
}

#[test]
fn every_f64_shader_is_valid_and_translates_to_spirv() {
    for evaluator in variants() {
        assert!(!validated(&evaluator, Precision::F64).spirv().unwrap().is_empty());
    }
}

#[test]
fn every_f32_shader_is_valid_and_translates_to_each_language() {
    for evaluator in variants() {
        let shader = validated(&evaluator, Precision::F32);
        assert!(!shader.spirv().unwrap().is_empty());
        assert!(shader.metal().unwrap().contains("kernel void main_("));
        assert!(shader.direct3d().unwrap().contains("[numthreads("));
    }
}

#[test]
fn a_shader_keeps_only_the_search_that_it_needs() {
    for (given, searches) in [(Field::Temperature, vec![]), (Field::Energy, vec!["temperature_search_finish"])] {
        let problem = Problem::eos(given, Composition::AbarZbar);
        let evaluator = Evaluator::new(&problem, &[Field::Pressure], &Options::default()).unwrap();
        let module = pruning::module(&source::shader(&evaluator.job, evaluator.fit().form(), Precision::F32)).unwrap();
        let names = module.functions.iter().filter_map(|(_, function)| function.name.as_deref());
        assert_eq!(names.filter(|name| name.ends_with("_search_finish")).collect::<Vec<_>>(), searches);
    }
}
