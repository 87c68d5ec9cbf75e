//! The sweeps of `validate`: seeded cells through each subject, in each mode. Each reference is worked out once.
//!
//! A *subject* is what is judged, such as a backend. A *mode* is one problem with its options and its fields.

use super::dense_cells;
use super::judge::{DENSE_SCALES, Finding, Judge, Subject, evaluate};
use super::modes::Mode;
use super::sample_cells::{self, Columns, Random};
use super::sensitivities::Sensitivities;
use crate::problem::Kind;
use crate::{Field, Options, Output, Precision, Problem, Result};

/// Judges some subjects, such as the backends, on seeded cells.
pub struct Sweep<'a> {
    /// Seeded cells in each mode. Those that are always there, such as the domain's edges, may be more.
    pub cells: usize,
    pub seed: u64,
    /// The options of the reference backend.
    pub reference: Options,
    /// What is judged: the name of each subject, its precision, and the subject itself.
    pub subjects: &'a [(String, Precision, Subject<'a>)],
}

/// What one subject did in one mode.
pub struct Verdict {
    pub title: String,
    /// The worst cell of each field.
    pub findings: Vec<Finding>,
}

/// What the reference backend says of the cells.
enum Truth {
    Fields(Output<f64>),
    /// The states that searches must find.
    States(Sensitivities),
}

impl<'a> Sweep<'a> {
    /// The sweep of a test, which takes the first seed.
    #[cfg(test)]
    pub fn of_test(cells: usize, subjects: &'a [(String, Precision, Subject<'a>)]) -> Self {
        Self { cells, seed: 1, reference: Options::default().backend(crate::Backend::Reference), subjects }
    }

    /// Hands `report` each verdict as it comes.
    pub fn run<E: From<crate::Error>>(
        &self,
        modes: &[Mode],
        report: &mut dyn FnMut(Verdict) -> Result<(), E>,
    ) -> Result<(), E> {
        for alike in modes.chunk_by(Mode::shares_states_with) {
            // A field alone takes a shader of its own. What that tries is the range of f32, and fewer cells do for it.
            let (count, precisions) = if alike[0].alone {
                ((self.cells / 20).max(1000), &[Precision::F32][..])
            } else if alike[0].problem.dense_ions {
                // A cell costs several times as much.
                ((self.cells / 4).max(self.cells.min(2000)), Precision::ALL)
            } else {
                (self.cells, Precision::ALL)
            };
            let cells = cells_for(&alike[0], count, &mut Random(self.seed))?;
            for &precision in precisions {
                let subjects: Vec<_> = self.subjects.iter().filter(|subject| subject.1 == precision).collect();
                if subjects.is_empty() {
                    continue;
                }
                let cells = rounded(&cells, precision);
                let truth = self.truth(alike, &cells)?;
                for mode in alike {
                    let judge = Judge::new(mode, &cells, precision, &self.reference);
                    for (name, _, subject) in &subjects {
                        let findings = match &truth {
                            Truth::Fields(want) => judge.compare(*subject, want)?,
                            Truth::States(states) => judge.round_trip(*subject, states)?,
                        };
                        report(Verdict { title: format!("{}: {name} {precision}", mode.title()), findings })?;
                    }
                }
            }
        }
        Ok(())
    }

    /// A line for each field that fails, in any of the modes.
    #[cfg(test)]
    pub fn failures(&self, modes: &[Mode]) -> Vec<String> {
        let mut failures = Vec::new();
        let mut verdicts = 0;
        let mut note = |Verdict { title, findings }: Verdict| {
            let failed = findings.iter().filter(|finding| !finding.passed());
            failures.extend(failed.map(|finding| format!("{title}: {finding}")));
            verdicts += 1;
            Result::<()>::Ok(())
        };
        self.run(modes, &mut note).unwrap();
        assert!(verdicts > 0, "nothing was judged");
        failures
    }

    fn truth(&self, alike: &[Mode], cells: &Columns) -> Result<Truth> {
        let problems: Vec<&Problem> = alike.iter().map(|mode| &mode.problem).collect();
        // The scales of some errors need other fields.
        let of_scales: &[Field] = if problems[0].dense_ions { &DENSE_SCALES } else { &[Field::Pressure] };
        let is_wanted = |field: &Field| of_scales.contains(field) || alike.iter().any(|mode| mode.has(*field));
        let fields: Vec<_> = problems[0].outputs().into_iter().filter(is_wanted).collect();
        Ok(if alike[0].searches() {
            Truth::States(Sensitivities::new(&problems, &fields, &self.reference, cells)?)
        } else {
            Truth::Fields(evaluate(problems[0], &fields, &self.reference, cells)?)
        })
    }
}

/// The inputs of a mode or, if it searches, the states that it must find.
fn cells_for(mode: &Mode, count: usize, random: &mut Random) -> Result<Columns> {
    let problem = &mode.problem;
    if mode.melts {
        return dense_cells::mixtures(problem, count, random);
    }
    if problem.dense_ions {
        let cells = dense_cells::states(problem, count, mode.searches(), random)?;
        return Ok(if mode.searches() { cells } else { dense_cells::with_zero_kelvin(cells, random) });
    }
    let cells = match (problem.kind, problem.given) {
        (Kind::Eval(statistics), Field::Psi) => sample_cells::from_psi(statistics, count, random),
        (Kind::Eval(statistics), Field::Mu) => sample_cells::from_mu(statistics, count, random),
        (Kind::Eval(_), _) => sample_cells::from_rho(problem, count, random)?,
        _ if problem.coulomb => {
            sample_cells::with_moderate_coulomb(count, if mode.searches() { 2e-2 } else { 1e-3 }, random)?
        }
        _ if !problem.radiation => sample_cells::not_too_faint(problem, count, random)?,
        _ => sample_cells::stellar(count, random),
    };
    let is_from_temperature = matches!(problem.kind, Kind::Eos(_)) && !mode.searches();
    Ok(if is_from_temperature { sample_cells::with_zero_kelvin(cells, random) } else { cells })
}

/// The cells as this precision holds them, less those that it has no range for.
fn rounded(cells: &Columns, precision: Precision) -> Columns {
    let round = |value: f64| precision.choose((value as f32).into(), value);
    let is_held = |value: f64| value == 0.0 || precision == Precision::F64 || (value as f32).is_normal();
    let kept = sample_cells::only(cells, |cell| cells.iter().all(|column| is_held(column[cell])));
    kept.into_iter().map(|column| column.into_iter().map(round).collect()).collect()
}
