//! Judges what a backend gives in one mode of `validate` against the reference.

use std::fmt;

use fermibose_core::backend::inverse;
use fermibose_core::common::constants::BOLTZMANN;
use fermibose_core::common::constants::electron::{KELVIN, NUMBER_DENSITY, SPECIFIC_ENERGY, SPECIFIC_ENTROPY};
use fermibose_core::common::names::list;

use super::dense_cells;
use super::modes::Mode;
use super::sample_cells::{self, Columns, Random};
use super::sensitivities::Sensitivities;
use crate::problem::Kind;
use crate::{Evaluator, Field, Options, Output, Precision, Problem, Result, Statistics, Status};

/// The fields that the scales of the errors read, with dense ions.
pub const DENSE_SCALES: [Field; 8] = {
    use Field::*;
    [Density, Temperature, Pressure, PressureCoulomb, Energy, EnergyCoulomb, Entropy, SolidFraction]
};

/// What is judged: it evaluates a problem's fields on cells.
pub type Subject<'a> = &'a dyn Fn(&Problem, &[Field], &Columns) -> Result<Output<f64>>;

/// One mode, and the cells on which it is judged.
pub struct Judge<'a> {
    mode: &'a Mode,
    cells: &'a Columns,
    precision: Precision,
    /// The options of the reference backend.
    reference: &'a Options,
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

pub fn evaluate(problem: &Problem, fields: &[Field], options: &Options, cells: &[Vec<f64>]) -> Result<Output<f64>> {
    Evaluator::new(problem, fields, options)?.evaluate(&cells.iter().collect::<Vec<_>>())
}

/// The same, through arrays of f32 if that is the precision: as users of f32 would call it.
pub fn evaluate_in(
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

/// Whether one of these fields is too large for f32, or within rounding of that.
fn overflows(output: &Output<f64>, fields: &[Field], cell: usize) -> bool {
    let mut values = fields.iter().map(|&field| output[field][cell]);
    values.any(|value| value.is_finite() && value.abs() > 0.9999 * f64::from(f32::MAX))
}

/// A field may be in several groups, and has one finding.
fn keep_worst(findings: &mut Vec<Finding>, finding: Finding) {
    match findings.iter_mut().find(|earlier| earlier.name == finding.name) {
        Some(earlier) if finding.error.total_cmp(&earlier.error).is_gt() => *earlier = finding,
        Some(_) => {}
        None => findings.push(finding),
    }
}

impl<'a> Judge<'a> {
    pub fn new(mode: &'a Mode, cells: &'a Columns, precision: Precision, reference: &'a Options) -> Self {
        let problem = &mode.problem;
        let from_density =
            !matches!(problem.given, Field::Psi | Field::Mu) && problem.kind.statistics() == Statistics::Fermi;
        let cv_error = problem.fit.as_ref().filter(|_| from_density).map_or(0.0, |fit| inverse::cv_error(fit.form()));
        Self { mode, cells, precision, reference, cv_error }
    }

    /// `bound` is quick, and at least the error. So the error itself is worked out for few cells.
    fn worst(
        &self,
        (name, allowed): (&'static str, f64),
        cells: &Columns,
        bound: impl Fn(usize) -> f64,
        error: impl Fn(usize) -> f64,
    ) -> Finding {
        let mut worst = (0.0, 0);
        for cell in 0..cells[0].len() {
            if bound(cell) <= worst.0 || f64::is_nan(worst.0) {
                continue;
            }
            let error = error(cell).abs();
            if error.total_cmp(&worst.0).is_gt() {
                worst = (error, cell);
            }
        }
        let (error, cell) = worst;
        let place = list(
            self.mode.problem.inputs().iter().zip(cells).map(|(field, column)| format!("{field}={:e}", column[cell])),
        );
        Finding { name, error, allowed, place }
    }

    /// The findings of a mode that makes no search. `want` is what the reference gives.
    pub fn compare(&self, subject: Subject, want: &Output<f64>) -> Result<Vec<Finding>> {
        let mut findings = Vec::new();
        for fields in &self.mode.groups {
            let got = subject(&self.mode.problem, fields, self.cells)?;
            for finding in self.judge(&got, want)? {
                keep_worst(&mut findings, finding);
            }
        }
        Ok(findings)
    }

    fn judge(&self, got: &Output<f64>, want: &Output<f64>) -> Result<Vec<Finding>> {
        let precision = self.precision;
        let from_rho = self.mode.problem.given == Field::Rho;
        let excused = |cell: usize| {
            got.status[cell] == Status::TooLarge && precision == Precision::F32 && overflows(want, &got.fields, cell)
        };
        let mut findings = Vec::new();
        for &field in &got.fields {
            // From rho, these are as ill-conditioned as the gas makes them; the density that they give back is judged.
            if from_rho && [Field::Psi, Field::Mu, Field::Condensate].contains(&field) {
                continue;
            }
            let values = &got[field];
            let wanted = &want[field];
            let relative_to = |scale: f64, cell: usize| difference(precision, values[cell], wanted[cell], scale);
            let error = |cell| {
                if excused(cell) { 0.0 } else { relative_to(self.scale(field, want, cell), cell) }
            };
            let bound = |cell: usize| relative_to(wanted[cell], cell);
            findings.push(self.worst((field.name(), self.allowed_in(field)), self.cells, bound, error));
        }
        if from_rho && got.fields.contains(&Field::Psi) && got.fields.contains(&Field::Condensate) {
            findings.push(self.density_closure(got, excused)?);
        }
        Ok(findings)
    }

    /// From psi the backends round only their own arithmetic. Elsewhere they round psi too, and results go as exp(psi).
    fn allowed(&self) -> f64 {
        let precision = self.precision;
        if self.mode.problem.given == Field::Psi {
            precision.choose(1e-5, 1e-12)
        } else {
            precision.choose(3e-5, 1e-11)
        }
    }

    /// From a density, second derivatives keep some of the fitted inverse's error: a quarter of the set's own at most.
    fn allowed_in(&self, field: Field) -> f64 {
        let allowed = self.allowed();
        if field.entry().second && self.precision == Precision::F64 {
            allowed.max(0.25 * self.cv_error)
        } else {
            allowed
        }
    }

    fn may_condense(&self) -> bool {
        self.mode.problem.given == Field::Rho && self.mode.problem.kind.statistics() == Statistics::Bose
    }

    /// What a field's error is relative to: itself, but more for those that cross zero or magnify rounding.
    fn scale(&self, field: Field, want: &Output<f64>, cell: usize) -> f64 {
        let of_ideal_gases = self.scale_without_dense_ions(field, want, cell);
        if !self.mode.problem.dense_ions {
            return of_ideal_gases;
        }
        let [density, temperature] = [Field::Density, Field::Temperature].map(|field| want[field][cell]);
        let abar = self.cells[2][cell];
        let zbar = abar * self.cells[3][cell];
        // In a quantum crystal, the zero-point terms can cancel the energy of the lattice.
        let lattice = SPECIFIC_ENTROPY / abar * dense_cells::coupling_at_one_kelvin(density, abar, zbar);
        let binding = want[Field::EnergyCoulomb][cell].abs().max(lattice * want[Field::SolidFraction][cell]);
        // The entropy of the Coulomb forces is a few k for each ion, or in a weak plasma their energy over T.
        let heat = (binding / temperature).min(SPECIFIC_ENTROPY / abar);
        // The terms of the Coulomb forces have the other sign than those of the gases.
        of_ideal_gases.max(match field {
            // The latent heat is a thirtieth of the terms of the entropy.
            Field::SolidFraction => 30.0,
            Field::Energy | Field::Enthalpy | Field::FreeEnergy | Field::EnergyCoulomb => binding,
            Field::PressureCoulomb => binding * density / 3.0,
            Field::EntropyCoulomb => heat,
            Field::DeDabar | Field::DhDabar => binding / abar,
            Field::DeDzbar | Field::DhDzbar => binding / zbar,
            Field::DpDabar => binding * density / abar,
            _ => 0.0,
        })
    }

    fn scale_without_dense_ions(&self, field: Field, want: &Output<f64>, cell: usize) -> f64 {
        let Self { cells, precision, .. } = *self;
        let value = want[field][cell].abs();
        // The correction's term in dp_dzbar is up to 3 pressure_coulomb/zbar. The electrons' term is then within that of
        // the sum, so the sizes of the two add up to at most the sum's and this.
        let coulomb_by_zbar = || {
            6.0 * want[Field::PressureCoulomb][cell].abs() / (cells[2][cell] * cells[3][cell]).max(f64::MIN_POSITIVE)
        };
        // Whether the ions count or not.
        let ion_pressure = || SPECIFIC_ENTROPY * cells[0][cell] * cells[1][cell] / cells[2][cell];
        match field {
            Field::Eta | Field::Psi => value.max(1.0),
            // A condensate counts in full, and is the difference of two densities.
            Field::ScalarDensity if self.may_condense() && want[Field::Psi][cell] > -1e-4 => value.max(cells[0][cell]),
            _ if matches!(self.mode.problem.kind, Kind::Eval(_)) => value,
            // It is the difference of p and T dp/dT, over the density squared.
            Field::DeDrho | Field::DhDrho => value.max(want[Field::Pressure][cell] / (cells[0][cell] * cells[0][cell])),
            // These cross zero: where pairs set in, where the ions' entropy does, and where the Coulomb term overtakes.
            Field::DeDzbar | Field::DeDabar => value.max(heat_per_ion(cells, cell, field == Field::DeDabar)),
            Field::DhDzbar | Field::DhDabar => value.max(heat_per_ion(cells, cell, field == Field::DhDabar)),
            Field::DetaDt => value.max(want[Field::Eta][cell].abs().max(1.0) / cells[1][cell]),
            Field::FreeEnergy => {
                value.max(want[Field::Energy][cell] + cells[1][cell] * self.scale(Field::Entropy, want, cell))
            }
            Field::DsDabar => value.max(SPECIFIC_ENTROPY * (1.0 / cells[2][cell] + cells[3][cell]) / cells[2][cell]),
            // The last terms are for a hot vacuum, where what one electron adds is below the range of f32.
            Field::ChiRho => value.max(1e-30),
            Field::DpDrho => value.max(1e-30 * ion_pressure() / cells[0][cell]),
            Field::DmuDt => value.max(precision.choose(1e-32, 1e-30 * BOLTZMANN)),
            Field::DpDabar => value.max(1e-30 * ion_pressure()),
            Field::DpDzbar => (value + coulomb_by_zbar()).max(1e-30 * ion_pressure()),
            Field::DsDzbar => {
                (value + coulomb_by_zbar() / (cells[0][cell] * cells[1][cell])).max(1e-30 * SPECIFIC_ENTROPY)
            }
            // They go as exp(psi), so far down they keep the rounding of a large psi.
            Field::NElectron | Field::NPositron => value * ((NUMBER_DENSITY / value).ln() / 30.0).max(1.0),
            // The ions' entropy is a sum of logarithms, and negative where they would be degenerate.
            Field::Entropy | Field::EntropyIon => value.max(SPECIFIC_ENTROPY / cells[2][cell]),
            _ => value,
        }
    }

    /// The density that the reference computes from a backend's solution, against the one that was given.
    fn density_closure(&self, got: &Output<f64>, excused: impl Fn(usize) -> bool) -> Result<Finding> {
        let Self { cells, precision, .. } = *self;
        let problem = &self.mode.problem;
        let [rho, t] = [&cells[0], &cells[1]];
        let back = |given: Field, values: Vec<f64>| {
            evaluate(&Problem { given, ..problem.clone() }, &[Field::Rho], self.reference, &[values, t.clone()])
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
        Ok(self.worst(("rho again", self.allowed()), cells, |_| f64::INFINITY, error))
    }

    /// The findings of a search: from the given quantities of the true states back to those, with every field.
    pub fn round_trip(&self, subject: Subject, truth: &Sensitivities) -> Result<Vec<Finding>> {
        let Self { cells, precision, .. } = *self;
        let problem = &self.mode.problem;
        let givens = &self.mode.problem.inputs()[..2];
        let conditions = truth.condition_numbers(problem, cells);
        let want = &truth.values;
        let mut inputs = cells.clone();
        inputs[0] = want[givens[0]].to_vec();
        inputs[1] = want[givens[1]].to_vec();
        if problem.has_guess {
            inputs.push(sample_cells::guesses(&cells[1], &mut Random(1)));
        }
        let mut findings = Vec::new();
        for fields in &self.mode.groups {
            let got = subject(problem, fields, &inputs)?;
            let excuses: Vec<_> =
                (0..cells[0].len()).map(|cell| self.exemption(&got, want, conditions[cell], cell)).collect();
            for &field in fields {
                let allowed = self.allowed_in(field);
                // The given quantity is allowed the error of the main fields.
                let share = self.allowed() / allowed;
                let values = &got[field];
                let wanted = &want[field];
                let slopes = truth.slopes(problem, field);
                // The pressure follows from these inputs alone, however uncertain the temperature is.
                let is_kept = field == Field::Pressure && (problem.at_pressure || problem.given != Field::Entropy);
                let is_cold = field.entry().is_cold;
                // The last step moves the second derivatives of dense ions by an estimate, even where they are level.
                let least_slope = if problem.dense_ions && field.entry().second { 0.1 } else { 0.0 };
                let error = |cell: usize, scale: f64| {
                    let spread = match excuses[cell] {
                        Exemption::Whole => return 0.0,
                        Exemption::Temperature if !is_cold => return 0.0,
                        Exemption::Temperature => 0.0,
                        Exemption::None if is_kept => 0.0,
                        Exemption::None => f64::from(slopes[cell]).max(least_slope) * conditions[cell] * share,
                    };
                    difference(precision, values[cell], wanted[cell], scale.max(spread * wanted[cell].abs()))
                };
                let bound = |cell: usize| error(cell, wanted[cell].abs());
                let error = |cell: usize| error(cell, self.scale(field, want, cell));
                keep_worst(&mut findings, self.worst((field.name(), allowed), &inputs, bound, error));
            }
        }
        Ok(findings)
    }

    fn exemption(&self, got: &Output<f64>, want: &Output<f64>, condition: f64, cell: usize) -> Exemption {
        let problem = &self.mode.problem;
        let precision = self.precision;
        let is_ill_conditioned = condition * precision.choose(f32::EPSILON.into(), f64::EPSILON) > 1e-5;
        let is_too_large = |fields: &[Field]| precision == Precision::F32 && overflows(want, fields, cell);
        // The error that is allowed may put the density anywhere, or beyond the edge of the domain.
        let is_lost = problem.at_pressure && condition * self.allowed() > 0.01;
        match got.status[cell] {
            Status::Good => Exemption::None,
            Status::Undetermined if is_ill_conditioned => Exemption::Temperature,
            Status::DensityUndetermined if is_ill_conditioned => Exemption::Whole,
            Status::BelowRadiation | Status::OutOfDomain if is_lost => Exemption::Whole,
            _ if is_too_large(&got.fields) || is_too_large(&problem.input_fields()[..2]) => Exemption::Whole,
            _ => Exemption::None,
        }
    }
}

/// What a cell of a search may lack, since it has a status for a good reason.
#[derive(Clone, Copy)]
enum Exemption {
    None,
    /// The fields that depend on the temperature.
    Temperature,
    Whole,
}

/// The scale of the energy's derivative by zbar, or by abar: kT for each particle, and up to mc² if pairs can form.
fn heat_per_ion(cells: &Columns, cell: usize, is_by_abar: bool) -> f64 {
    let t = cells[1][cell] / KELVIN;
    let abar = cells[2][cell];
    let ye = cells[3][cell];
    let each = if t > 0.005 { t + 1.0 } else { t };
    SPECIFIC_ENERGY / abar * if is_by_abar { t / abar + ye * each } else { each }
}
