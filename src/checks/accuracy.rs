//! A set's errors against the integrals, over the whole domain, on points that no fit uses.

use fermibose_fitter::QUANTITIES;

use super::sample_cells::{self, Columns, Random};
use crate::{Backend, Evaluator, Field, Fit, Options, Output, Problem, Result, Statistics};

/// The psi below which bosons count as away from condensation.
const AWAY: f64 = -0.01;

/// Seeded cells, with the integrals there.
pub struct Truth {
    statistics: Statistics,
    cells: Columns,
    exact: Output<f64>,
}

/// What was measured of one set.
pub struct Accuracy {
    /// For each of `QUANTITIES`: the worst relative error, and its psi and t.
    pub worst: Vec<(Field, f64, [f64; 2])>,
    /// For a published set of bosons, the same for the fields that are singular at psi = 0, away from there.
    pub away: Vec<(Field, f64, [f64; 2])>,
    /// Whether rho rises with psi, and cv is positive, in every cell.
    pub stable: bool,
}

impl Truth {
    pub fn new(statistics: Statistics, count: usize, seed: u64, options: &Options) -> Result<Self> {
        let cells = sample_cells::from_psi(statistics, count, &mut Random(seed));
        let evaluator = Evaluator::new(
            &Problem::eval(statistics, Field::Psi),
            &QUANTITIES,
            &options.clone().backend(Backend::Exact),
        )?;
        Ok(Self { statistics, exact: evaluator.evaluate(&[&cells[0], &cells[1]])?, cells })
    }

    pub fn measure(&self, fit: &Fit) -> Result<Accuracy> {
        let problem = Problem::eval(self.statistics, Field::Psi).fit(fit.clone());
        let fitted = Evaluator::new(&problem, &QUANTITIES, &Options::default().backend(Backend::Reference))?
            .evaluate(&[&self.cells[0], &self.cells[1]])?;
        // Below the range of normal numbers f64 itself has lost the digits, and at psi = 0 one field is infinite.
        let held = |field: Field| (0..self.cells[0].len()).filter(move |&cell| self.exact[field][cell].is_normal());
        let worst = |field: Field, psi_max: f64| {
            let errors = held(field)
                .filter(|&cell| self.cells[0][cell] <= psi_max)
                .map(|cell| ((fitted[field][cell] / self.exact[field][cell] - 1.0).abs(), cell));
            let (error, cell) = errors.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
            (field, error, [self.cells[0][cell], self.cells[1][cell]])
        };
        let stable =
            [Field::DrhoDmu, Field::Cv].into_iter().all(|field| held(field).all(|cell| fitted[field][cell] > 0.0));
        let singular = [Field::DrhoDmu, Field::Cv]
            .into_iter()
            .filter(|_| self.statistics == Statistics::Bose && !fit.form().integrates_near_condensation);
        let away = singular.map(|field| worst(field, AWAY)).collect();
        Ok(Accuracy { worst: QUANTITIES.map(|field| worst(field, f64::INFINITY)).into(), away, stable })
    }
}

impl Accuracy {
    pub fn lines(&self) -> Vec<String> {
        let line = |(field, error, [psi, t]): &(Field, f64, [f64; 2])| {
            format!("{field:<9} {error:.2e} at psi={psi:.4e}, t={t:.4e}")
        };
        let errors = self
            .worst
            .iter()
            .map(line)
            .chain(self.away.iter().map(|worst| format!("{}, among psi <= {AWAY}", line(worst))));
        let stable = format!(
            "rho rises with psi and cv is positive: {}",
            if self.stable { "everywhere" } else { "NOT everywhere" }
        );
        errors.chain([stable]).collect()
    }
}
