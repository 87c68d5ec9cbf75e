//! One mode of `validate`: seeded cells through a backend, judged against the reference.

use std::fmt;

use super::sample_cells::{self, Columns, Random};
use crate::backend::inverse;
use crate::common::names::list;
use crate::problem::Kind;
use crate::{Composition, Evaluator, Field, Fit, Options, Output, Precision, Problem, Result, Statistics, Status};

/// A problem, and the groups of its fields that are run together. One field that overflows fails its whole cell, so
/// fields of very different sizes go in different groups.
pub struct Mode {
    problem: Problem,
    groups: Vec<Vec<Field>>,
}

impl Mode {
    pub fn title(&self) -> String {
        let problem = &self.problem;
        let fit = problem.fit.as_ref().map_or("", Fit::name);
        match problem.kind {
            Kind::Eval(statistics) => {
                format!("{statistics} {fit} from {}{}", problem.given, if problem.pairs { " with pairs" } else { "" })
            }
            _ => format!("eos {fit} from {}", problem.given),
        }
    }
}

pub struct Sweep {
    mode: Mode,
    cells: Columns,
    /// The options of the reference backend.
    reference: Options,
    /// The set's own error in cv, if the mode runs its fitted inverse; else 0.
    cv_error: f64,
}

/// The worst cell for one field.
pub struct Finding {
    name: &'static str,
    error: f64,
    allowed: f64,
    place: String,
}

impl Finding {
    pub fn passed(&self) -> bool {
        self.error <= self.allowed
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, error, allowed, place } = self;
        write!(f, "{name:<12} {error:.1e} {} {allowed:.1e} at {place}", if self.passed() { "<=" } else { "FAILS" })
    }
}

fn evaluate(problem: &Problem, fields: &[Field], options: &Options, cells: &[Vec<f64>]) -> Result<Output<f64>> {
    Evaluator::new(problem, fields, options)?.evaluate(&cells.iter().collect::<Vec<_>>())
}

/// The same, through arrays of f32 if that is the precision: as users of f32 would call it.
fn evaluate_in(
    precision: Precision,
    problem: &Problem,
    fields: &[Field],
    options: &Options,
    cells: &[Vec<f64>],
) -> Result<Output<f64>> {
    if precision == Precision::F64 {
        return evaluate(problem, fields, options, cells);
    }
    let cells: Vec<Vec<f32>> = cells.iter().map(|column| column.iter().map(|&value| value as f32).collect()).collect();
    let Output { fields, columns, status, backend } =
        Evaluator::new(problem, fields, options)?.evaluate(&cells.iter().collect::<Vec<_>>())?;
    Ok(Output {
        fields,
        columns: columns.iter().map(|column| column.iter().map(|&value| value.into()).collect()).collect(),
        status,
        backend,
    })
}

/// The difference relative to `scale`. What is below the range of normal numbers may be flushed to 0.
fn difference(precision: Precision, got: f64, want: f64, scale: f64) -> f64 {
    let gap = (got - want).abs();
    if got == want || gap <= precision.choose(f32::MIN_POSITIVE.into(), f64::MIN_POSITIVE) {
        0.0
    } else {
        gap / scale.abs()
    }
}

/// Whether some result is too large for f32, or within rounding of that.
fn overflows(output: &Output<f64>, cell: usize) -> bool {
    output.columns.iter().any(|column| column[cell].is_finite() && column[cell].abs() > 0.9999 * f64::from(f32::MAX))
}

impl Sweep {
    /// The modes for a set: from psi, and if `thorough` all the others.
    pub fn modes(fit: &Fit, thorough: bool) -> Vec<Mode> {
        use Field::*;
        let statistics = fit.statistics();
        let eval = |given, pairs, groups| Mode {
            problem: Problem::eval(statistics, given).pairs(pairs).fit(fit.clone()),
            groups,
        };
        let eos = |given, coulomb, fields| Mode {
            problem: Problem::eos(given, Composition::AbarYe).coulomb(coulomb).fit(fit.clone()),
            groups: vec![fields],
        };
        let variable = if statistics == Statistics::Fermi { F } else { H };
        if !thorough {
            return vec![eval(Psi, false, vec![vec![P, U, E], vec![Rho, S], vec![variable]])];
        }
        // Near condensation, those of bosons hang on digits of psi that no density holds.
        let second = if statistics == Statistics::Fermi { vec![vec![DrhoDmu, DrhoDt, DsDt, Cv]] } else { Vec::new() };
        let mut modes = vec![
            eval(Psi, false, vec![vec![P, U, E], vec![Rho, S, DrhoDmu, DrhoDt, DsDt, Cv], vec![variable]]),
            eval(Mu, true, vec![vec![Rho, P, U, S, DrhoDmu, DrhoDt, DsDt, Cv]]),
            eval(Rho, false, [vec![vec![Psi, Condensate, P, U, S]], second.clone()].concat()),
            eval(Rho, true, [vec![vec![Psi, Mu, Condensate, P, U, S]], second].concat()),
        ];
        if statistics == Statistics::Fermi {
            modes.push(eos(
                Temperature,
                false,
                vec![Pressure, Energy, Entropy, Cv, Gamma1, NablaAd, SoundSpeed, Eta, DpDrho, DpDt],
            ));
            modes.extend([Energy, Pressure, Entropy].map(|given| eos(given, false, vec![Temperature, Pressure])));
        }
        modes
    }

    pub fn new(mode: Mode, count: usize, seed: u64, reference: Options) -> Result<Self> {
        let (problem, random) = (&mode.problem, &mut Random(seed));
        let cells = match (problem.kind, problem.given) {
            (Kind::Eval(statistics), Field::Psi) => sample_cells::from_psi(statistics, count, random),
            (Kind::Eval(statistics), Field::Mu) => sample_cells::from_mu(statistics, count, random),
            (Kind::Eval(_), _) => sample_cells::from_rho(problem, count, random)?,
            _ => sample_cells::stellar(count, random),
        };
        let from_density =
            !matches!(problem.given, Field::Psi | Field::Mu) && problem.kind.statistics() == Statistics::Fermi;
        let cv_error = problem.fit.as_ref().filter(|_| from_density).map_or(0.0, |fit| inverse::cv_error(fit.form()));
        Ok(Self { mode, cells, reference, cv_error })
    }

    /// The cells as this precision holds them, less those that it has no range for.
    fn rounded(&self, precision: Precision) -> Columns {
        let round = |value: f64| precision.choose((value as f32).into(), value);
        let held = |value: f64| value == 0.0 || precision == Precision::F64 || (value as f32).is_normal();
        let kept: Vec<_> =
            (0..self.cells[0].len()).filter(|&cell| self.cells.iter().all(|column| held(column[cell]))).collect();
        self.cells.iter().map(|column| kept.iter().map(|&cell| round(column[cell])).collect()).collect()
    }

    fn worst(&self, name: &'static str, allowed: f64, cells: &Columns, error: impl Fn(usize) -> f64) -> Finding {
        let (error, cell) = (0..cells[0].len())
            .map(|cell| (error(cell).abs(), cell))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or_default();
        let place = list(
            self.mode.problem.inputs().iter().zip(cells).map(|(field, column)| format!("{field}={:e}", column[cell])),
        );
        Finding { name, error, allowed, place }
    }

    /// Runs `fit` on each of the backends that `subjects` name. The reference runs the mode's own set.
    pub fn check(&self, fit: &Fit, precision: Precision, subjects: &[Options]) -> Result<Vec<Vec<Finding>>> {
        let (cells, tested) = (self.rounded(precision), self.mode.problem.clone().fit(fit.clone()));
        let mut findings: Vec<Vec<Finding>> = subjects.iter().map(|_| Vec::new()).collect();
        if subjects.is_empty() {
            return Ok(findings);
        }
        if matches!(tested.kind, Kind::Eos(_)) && tested.given != Field::Temperature {
            return self.round_trip(&tested, precision, subjects, cells);
        }
        for fields in &self.mode.groups {
            let want = evaluate(&self.mode.problem, fields, &self.reference, &cells)?;
            for (options, findings) in subjects.iter().zip(&mut findings) {
                let got = evaluate_in(precision, &tested, fields, options, &cells)?;
                let excused = |cell: usize| {
                    got.status[cell] == Status::TooLarge && precision == Precision::F32 && overflows(&want, cell)
                };
                // From rho, these are as ill-conditioned as the gas makes them; the density that they give back is judged.
                let judged = |field: &&Field| {
                    tested.given != Field::Rho || ![Field::Psi, Field::Mu, Field::Condensate].contains(field)
                };
                for &field in fields.iter().filter(judged) {
                    let error = |cell: usize| {
                        difference(
                            precision,
                            got[field][cell],
                            want[field][cell],
                            self.scale(field, &want, &cells, cell),
                        )
                    };
                    findings.push(self.worst(field.name(), self.allowed_in(field, precision), &cells, |cell| {
                        if excused(cell) { 0.0 } else { error(cell) }
                    }));
                }
                if tested.given == Field::Rho && fields.contains(&Field::Psi) {
                    findings.push(self.density_closure(precision, &cells, &got, excused)?);
                }
            }
        }
        Ok(findings)
    }

    /// From psi the backends round only their own arithmetic. Elsewhere they round psi too, and results go as exp(psi).
    fn allowed(&self, precision: Precision) -> f64 {
        if self.mode.problem.given == Field::Psi {
            precision.choose(1e-5, 1e-12)
        } else {
            precision.choose(3e-5, 1e-11)
        }
    }

    /// From a density, second derivatives keep some of the fitted inverse's error: a quarter of the set's own at most.
    fn allowed_in(&self, field: Field, precision: Precision) -> f64 {
        let allowed = self.allowed(precision);
        if field.entry().second && precision == Precision::F64 { allowed.max(0.25 * self.cv_error) } else { allowed }
    }

    /// What a field's error is relative to: itself, but for those that cross zero.
    fn scale(&self, field: Field, want: &Output<f64>, cells: &Columns, cell: usize) -> f64 {
        let value = want[field][cell].abs();
        match field {
            Field::Eta => value.max(1.0),
            // The ions' entropy is a sum of logarithms, and negative where they would be degenerate.
            Field::Entropy => value.max(crate::common::constants::electron::SPECIFIC_ENTROPY / cells[2][cell]),
            _ => value,
        }
    }

    /// The density that the reference computes from a backend's solution, against the one that was given.
    fn density_closure(
        &self,
        precision: Precision,
        cells: &Columns,
        got: &Output<f64>,
        excused: impl Fn(usize) -> bool,
    ) -> Result<Finding> {
        let (problem, [rho, t]) = (&self.mode.problem, [&cells[0], &cells[1]]);
        let back = |given: Field, values: Vec<f64>| {
            evaluate(&Problem { given, ..problem.clone() }, &[Field::Rho], &self.reference, &[values, t.clone()])
        };
        let mut routes = vec![back(Field::Psi, got[Field::Psi].iter().map(|psi| psi.clamp(-700.0, 1e12)).collect())?];
        if problem.pairs {
            routes.push(back(Field::Mu, got[Field::Mu].to_vec())?);
        }
        // With pairs, psi has the digits near mu = 1 and mu has them near 0. Near −1 neither has, and mu can
        // underflow, so such cells are judged by their other fields.
        let error = |cell: usize| {
            let by_route = routes.iter().map(|route| {
                difference(precision, route[Field::Rho][cell] + got[Field::Condensate][cell], rho[cell], rho[cell])
            });
            let unjudged = rho[cell] == 0.0
                || (problem.pairs
                    && (got[Field::Mu][cell] < -0.5 || got[Field::Mu][cell].abs() < precision.choose(1e-37, 1e-307)));
            if excused(cell) || (unjudged && got.status[cell] == Status::Good) {
                0.0
            } else {
                by_route.fold(f64::INFINITY, f64::min)
            }
        };
        Ok(self.worst("rho again", self.allowed(precision), cells, error))
    }

    /// Temperature → the given quantity on the reference → temperature on a backend. The error in the temperature is
    /// divided by the cell's condition number.
    fn round_trip(
        &self,
        tested: &Problem,
        precision: Precision,
        subjects: &[Options],
        cells: Columns,
    ) -> Result<Vec<Vec<Finding>>> {
        let (given, forward) = (tested.given, Problem { given: Field::Temperature, ..self.mode.problem.clone() });
        let fields =
            if given == Field::Pressure { vec![given, Field::DpDt] } else { vec![given, Field::Cv, Field::Pressure] };
        let want = evaluate(&forward, &fields, &self.reference, &cells)?;
        let mut inputs = cells.clone();
        inputs[1] = want[given].to_vec();
        let condition = |cell: usize| {
            let ion = crate::common::constants::electron::SPECIFIC_ENTROPY / cells[2][cell];
            let (size, per) = if given == Field::Entropy {
                (inputs[1][cell].abs() + 30.0 * ion, 1.0)
            } else {
                (inputs[1][cell], cells[1][cell])
            };
            (size / (want[fields[1]][cell] * per)).max(1.0)
        };
        let check = |options: &Options| {
            let got = evaluate_in(precision, tested, &self.mode.groups[0], options, &inputs)?;
            let finding = |field: Field, error: &dyn Fn(usize) -> f64| {
                let excused = |cell: usize| {
                    precision == Precision::F32 && overflows(&want, cell) && got.status[cell] != Status::Good
                };
                self.worst(field.name(), self.allowed(precision), &inputs, |cell| {
                    if excused(cell) { 0.0 } else { error(cell) }
                })
            };
            let temperature = |cell: usize| match got.status[cell] {
                Status::Undetermined
                    if condition(cell) * precision.choose(f32::EPSILON.into(), f64::EPSILON) > 1e-5 =>
                {
                    0.0
                }
                _ => (got[Field::Temperature][cell] / cells[1][cell] - 1.0) / condition(cell),
            };
            let spread = |cell: usize| if given == Field::Entropy { condition(cell) } else { 1.0 };
            let pressure =
                |cell: usize| (got[Field::Pressure][cell] / want[Field::Pressure][cell] - 1.0) / spread(cell);
            Ok(vec![finding(Field::Temperature, &temperature), finding(Field::Pressure, &pressure)])
        };
        subjects.iter().map(check).collect()
    }
}
