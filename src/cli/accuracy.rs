//! A set's errors against the integrals, over the whole domain, on points that no fit uses.

use super::cells::{self, Columns, Random};
use crate::fitter::QUANTITIES;
use crate::{Backend, Evaluator, Field, Fit, Options, Output, Problem, Result, Statistics};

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
    /// Whether rho rises with psi, and cv is positive, in every cell.
    pub stable: bool,
}

impl Truth {
    pub fn new(statistics: Statistics, count: usize, seed: u64, options: &Options) -> Result<Self> {
        let cells = cells::from_psi(statistics, count, &mut Random(seed));
        let evaluator = Evaluator::new(&Problem::eval(statistics, Field::Psi), &QUANTITIES, &options.clone().backend(Backend::Exact))?;
        Ok(Self { statistics, exact: evaluator.evaluate(&[&cells[0], &cells[1]])?, cells })
    }

    pub fn measure(&self, fit: &Fit) -> Result<Accuracy> {
        let problem = Problem::eval(self.statistics, Field::Psi).fit(fit.clone());
        let fitted = Evaluator::new(&problem, &QUANTITIES, &Options::default().backend(Backend::Reference))?.evaluate(&[&self.cells[0], &self.cells[1]])?;
        // Below the range of normal numbers f64 itself has lost the digits, and at psi = 0 one field is infinite.
        let held = |field: Field| (0..self.cells[0].len()).filter(move |&cell| self.exact[field][cell].is_normal());
        let worst = |&field: &Field| {
            let errors = held(field).map(|cell| ((fitted[field][cell] / self.exact[field][cell] - 1.0).abs(), cell));
            let (error, cell) = errors.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
            (field, error, [self.cells[0][cell], self.cells[1][cell]])
        };
        let stable = [Field::DrhoDmu, Field::Cv].into_iter().all(|field| held(field).all(|cell| fitted[field][cell] > 0.0));
        Ok(Accuracy { worst: QUANTITIES.iter().map(worst).collect(), stable })
    }
}

impl Accuracy {
    pub fn lines(&self) -> Vec<String> {
        let errors = self.worst.iter().map(|(field, error, [psi, t])| format!("{field:<9} {error:.2e} at psi={psi:.4e}, t={t:.4e}"));
        let stable = format!("rho rises with psi and cv is positive: {}", if self.stable { "everywhere" } else { "NOT everywhere" });
        errors.chain([stable]).collect()
    }
}
