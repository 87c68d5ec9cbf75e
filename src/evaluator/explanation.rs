//! What a warning says of a bad cell beyond its status: which input broke which limit, and what would help.

use fermibose_core::common::constants::domain;
use fermibose_core::common::names::list;

use super::scales::{Scales, Scaling};
use crate::problem::Kind;
use crate::{Composition, Field, Precision, Problem, Statistics, Status};

/// How the cells were computed.
#[derive(Clone, Copy)]
pub struct Circumstances<'a> {
    pub problem: &'a Problem,
    pub arithmetic: Precision,
    /// Whether the inputs came as f32.
    pub are_single: bool,
    /// How this user would ask for f64 arithmetic.
    pub f64_option: &'a str,
}

/// A quantity of one cell, and the range that it must be in.
struct Limit {
    name: &'static str,
    value: f64,
    range: [f64; 2],
    unit: &'static str,
}

const ANY: [f64; 2] = [f64::MIN, f64::MAX];
const DENSE_ZBAR: [f64; 2] = [domain::DENSE_ZBAR_MIN, domain::DENSE_ZBAR_MAX];

/// A limit without the slack that rounding needs.
fn tidy(limit: f64, unit: &str) -> String {
    let rounded: f64 = format!("{limit:.4e}").parse().unwrap_or(limit);
    let is_plain = rounded == 0.0 || (1e-2..=1e4).contains(&rounded.abs());
    let number = if is_plain { format!("{}", rounded + 0.0) } else { format!("{rounded:e}") };
    format!("{number} {unit}").trim_end().to_owned()
}

impl Limit {
    fn of_input(problem: &Problem, field: Field, value: f64, range: [f64; 2]) -> Self {
        Self { name: field.name(), value, range, unit: problem.unit(field) }
    }

    /// How it is broken, if it is.
    fn breach(&self) -> Option<String> {
        let Self { name, value, range: [least, most], unit } = *self;
        match value {
            _ if value.is_nan() => Some(format!("{name} is not a number")),
            _ if value.is_infinite() => Some(format!("{name} is infinite")),
            _ if value < least && least == f64::MIN_POSITIVE => Some(format!("{name} is not above 0")),
            _ if value < least => Some(format!("{name} is below {}", tidy(least, unit))),
            _ if value > most => Some(format!("{name} is above {}", tidy(most, unit))),
            _ => None,
        }
    }
}

fn species_limits(problem: &Problem, values: &[f64]) -> Vec<Limit> {
    let species = problem.species();
    let inputs = problem.input_fields();
    let is_bose = species.statistics == Statistics::Bose;
    let mass = values.get(2).copied();
    let Ok(Scales { energy, temperature, density, rest, .. }) = Scaling::of(problem).at(values[0], values[1], mass)
    else {
        let masses = [if mass > Some(0.0) { domain::MASS_MIN } else { 0.0 }, domain::MASS_MAX];
        let limit =
            |(&field, &value)| Limit::of_input(problem, field, value, if field == Field::Mass { masses } else { ANY });
        return inputs.iter().zip(values).map(limit).collect();
    };
    let with_pairs = |least: f64, most: f64| [if species.pairs { -most } else { least }, most];
    let (given, t) = match problem.given.entry().source {
        Field::Psi => ([domain::PSI_MIN, if is_bose { 0.0 } else { domain::PSI_MAX }], domain::T_MIN),
        Field::Mu => (with_pairs(-domain::MU_MAX * energy, if is_bose { rest } else { domain::MU_MAX * energy }), 0.0),
        _ => (with_pairs(0.0, domain::RHO_MAX_LOG2.exp2() * density), 0.0),
    };
    let mut limits = vec![
        Limit::of_input(problem, inputs[0], values[0], given),
        Limit::of_input(problem, inputs[1], values[1], [t, domain::T_MAX * temperature]),
    ];
    if is_bose && species.pairs && problem.given == Field::Psi && (values[0] * values[1]).is_finite() {
        limits.push(Limit {
            name: "mu = 1 + psi t",
            value: 1.0 + values[0] * values[1],
            range: [-1.0, f64::MAX],
            unit: "",
        });
    }
    limits
}

/// Each with a name that says how it was given.
fn abar_and_ye(composition: Composition, values: &[f64]) -> ((&'static str, f64), (&'static str, f64)) {
    match composition {
        Composition::AbarZbar => (("abar", values[2]), ("ye = zbar/abar", values[3] / values[2])),
        Composition::AbarYe => (("abar", values[2]), ("ye", values[3])),
        Composition::SumyYe => (("abar = 1/sumy", 1.0 / values[2]), ("ye", values[3])),
        Composition::Ye => (("abar", 1.0), ("ye", values[2])),
    }
}

fn stellar_limits(problem: &Problem, composition: Composition, values: &[f64]) -> Vec<Limit> {
    let inputs = problem.input_fields();
    let first =
        if problem.at_pressure { [f64::MIN_POSITIVE, f64::MAX] } else { [domain::DENSITY_MIN, domain::DENSITY_MAX] };
    let coldest = if problem.floor.is_some() { f64::MIN } else { domain::TEMPERATURE_MIN };
    let hottest = if problem.ceiling.is_some() { f64::MAX } else { domain::TEMPERATURE_MAX };
    let is_frozen = problem.given == Field::Temperature && values[1] == 0.0 && problem.floor.is_none();
    let second = if problem.given == Field::Temperature && !is_frozen { [coldest, hottest] } else { ANY };
    let (abar, ye) = abar_and_ye(composition, values);
    let number = |(name, value), range| Limit { name, value, range, unit: "" };
    [
        Limit::of_input(problem, inputs[0], values[0], first),
        Limit::of_input(problem, inputs[1], values[1], second),
        number(abar, [domain::ABAR_MIN, domain::ABAR_MAX]),
        number(ye, [0.0, domain::YE_MAX]),
    ]
    .into_iter()
    .chain(problem.dense_ions.then(|| number(("for dense ions, zbar", abar.1 * ye.1), DENSE_ZBAR)))
    .chain(is_frozen.then(|| number(("at 0 K, zbar", abar.1 * ye.1), [domain::ZERO_KELVIN_ZBAR_MIN, f64::MAX])))
    .collect()
}

impl Circumstances<'_> {
    /// Says why a cell with these values of the problem's inputs has this status.
    pub fn explain(&self, status: Status, values: &[f64]) -> Option<String> {
        let is_f32 = self.arithmetic == Precision::F32;
        let option = self.f64_option;
        let has_coarse_inputs = self.are_single || self.problem.input_epsilon > 0.0;
        match status {
            Status::InvalidInput | Status::OutOfDomain => self.broken_limits(values),
            Status::Undetermined | Status::DensityUndetermined if has_coarse_inputs => {
                Some("an input came in f32 or less, and its own rounding is the cause".into())
            }
            Status::Undetermined | Status::DensityUndetermined | Status::TooLarge if is_f32 => {
                Some(format!("try {option}"))
            }
            Status::TwoStates if self.problem.dense_ions => {
                Some("the results are those of the liquid or the thinner, unless a guess picks the other".into())
            }
            Status::InJump if self.problem.dense_ions => Some("the pressure steps over this as the ions melt".into()),
            Status::Unstable => self.instability(values),
            Status::TwoStates => Some("the results are those of one that keeps the Coulomb correction".into()),
            _ => None,
        }
    }

    /// Which of its two unstable regions the model of dense ions is in.
    fn instability(&self, values: &[f64]) -> Option<String> {
        let Kind::Eos(composition) = self.problem.kind else { return None };
        let ((_, abar), (_, ye)) = abar_and_ye(composition, values);
        // This ρ ye lies far from both, and cold electrons have about this pressure there.
        let between = 10.0 * (abar * ye).powi(2);
        let is_thin = values[0] < if self.problem.at_pressure { 1e13 * between.powf(5.0 / 3.0) } else { between / ye };
        let cause = if is_thin {
            "needs full ionisation, and this gas is too thin and cold for that"
        } else {
            "fails in a quantum liquid, and this matter would be one"
        };
        Some(format!("the model of dense ions {cause}"))
    }

    fn broken_limits(&self, values: &[f64]) -> Option<String> {
        let problem = self.problem;
        let limits = match problem.kind {
            Kind::Eos(composition) => stellar_limits(problem, composition, values),
            _ => species_limits(problem, values),
        };
        let breaches: Vec<_> = limits.iter().filter_map(Limit::breach).collect();
        if !breaches.is_empty() {
            return Some(breaches.join(", and "));
        }
        let least = self.arithmetic.choose(f32::MIN_POSITIVE.into(), f64::MIN_POSITIVE);
        let most = self.arithmetic.choose(f32::MAX.into(), f64::MAX);
        let is_not_held = |limit: &&Limit| limit.value != 0.0 && !(least..=most).contains(&limit.value.abs());
        let range = |least, most, unit| format!("{} to {}", tidy(least, ""), tidy(most, unit));
        let temperatures = range(domain::TEMPERATURE_MIN, domain::TEMPERATURE_MAX, "K");
        let densities = range(domain::DENSITY_MIN, domain::DENSITY_MAX, "g/cm**3");
        match (problem.kind, limits.iter().find(is_not_held)) {
            (Kind::Gas(..), _) => {
                Some(format!("in the particle's own units, an input is beyond the range of {}", self.arithmetic))
            }
            (_, Some(limit)) => Some(format!("{} is beyond the range of {}", limit.name, self.arithmetic)),
            (Kind::Eos(_), _) if !problem.at_pressure && problem.given == Field::Temperature => {
                Some(format!("without radiation, its pressure is too faint for {}", self.arithmetic))
            }
            (Kind::Eos(_), _) if !problem.at_pressure => {
                Some(format!("no temperature from {temperatures} gives this {}", problem.given))
            }
            (Kind::Eos(_), _) if problem.given == Field::Temperature => {
                Some(format!("no density from {densities} gives this pressure"))
            }
            (Kind::Eos(_), _) => Some(format!("no state from {densities} and {temperatures} gives these")),
            _ => None,
        }
    }

    /// The question to ask about the units when every cell is bad.
    pub fn question_about_units(&self) -> String {
        let with_unit = |&field: &Field| {
            Some(self.problem.unit(field)).filter(|unit| !unit.is_empty()).map(|unit| format!("{field} in {unit}"))
        };
        match list(self.problem.input_fields().iter().filter_map(with_unit)).as_str() {
            "" => "every cell is bad: are the inputs in the dimensionless units of eval?".into(),
            units => format!("every cell is bad: are the units right? They should be {units}"),
        }
    }
}
