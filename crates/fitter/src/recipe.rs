//! What to fit, and the steps that fit it.

use fermibose_core::fit::Coefficients;
use fermibose_core::{Error, Field, Result, Statistics};
use nalgebra::{DMatrix, DVector};

use super::limits;
use super::minimisers::{deviations, least, minimise};
use super::samples::{Grid, Samples};

/// Rounds of Lawson's reweighting towards the minimax solution: while a and b are sought, and at the end.
const SEARCH_ROUNDS: usize = 25;
const FINAL_ROUNDS: usize = 600;

/// What to fit.
#[derive(Clone)]
pub struct Recipe {
    pub statistics: Statistics,
    pub order: [usize; 2],
    /// `None` is fitted.
    pub a: Option<f64>,
    pub b: Option<f64>,
    pub constrained: bool,
    pub minimax: bool,
    pub grid: Grid,
    /// The fields whose relative errors count, and their weights.
    pub weights: Vec<(Field, f64)>,
}

fn binomial(n: usize, k: usize) -> f64 {
    (0..k).fold(1.0, |product, i| product * (n - i) as f64 / (i + 1) as f64)
}

impl Recipe {
    fn check(&self) -> Result<(), String> {
        Coefficients::check_order(self.statistics, self.order)?;
        [("a", self.a), ("b", self.b)]
            .into_iter()
            .try_for_each(|(name, value)| value.map_or(Ok(()), |value| Coefficients::check_parameter(name, value)))?;
        match limits::least_order(self.statistics) {
            least if self.constrained && self.order[0] < least => {
                Err(format!("the constraints need M of at least {least}"))
            }
            _ => Ok(()),
        }
    }

    /// A first set, with Q constant but for the constraints; and the indices of the coefficients that are free.
    fn start(&self, a: f64, b: f64) -> (Coefficients, Vec<usize>) {
        let [m, n] = self.order;
        let size = limits::constraints(self.statistics, m, a, b)[0].1[0];
        let values = (0..(m + 1) * (n + 1))
            .map(|index| size * binomial(m, index / (n + 1)) * binomial(n, index % (n + 1)))
            .collect();
        let mut set = Coefficients { statistics: self.statistics, order: self.order, a, b, values };
        let mut free: Vec<_> = (0..set.values.len())
            .filter(|index| self.statistics == Statistics::Fermi || index / (n + 1) != 1)
            .collect();
        for (row, ends) in limits::constraints(self.statistics, m, a, b).into_iter().filter(|_| self.constrained) {
            for (index, value) in [row * (n + 1), row * (n + 1) + n].into_iter().zip(ends) {
                set.values[index] = value;
                free.retain(|&other| other != index);
            }
        }
        (moved(&set, []), free)
    }

    /// The best set with this a and b, and its cost.
    fn solve(&self, a: f64, b: f64, rounds: usize) -> Option<(Coefficients, f64)> {
        let (mut set, free) = self.start(a, b);
        let samples = Samples::new(&set, self.grid);
        let errors = |set: &Coefficients, weights: &[(Field, f64)]| {
            let errors = samples.errors(set, &weights.iter().map(|weight| weight.0).collect::<Vec<_>>());
            DVector::from_iterator(
                errors.len(),
                errors.iter().zip(weights.iter().cycle()).map(|(error, weight)| error * weight.1),
            )
        };
        // Only cv is not linear in the coefficients. A first pass on the pressure brings it close enough.
        let rough = self.weights.iter().any(|weight| weight.0 == Field::Cv).then_some((
            &[(Field::P, 1.0), (Field::Rho, 1.0)][..],
            0,
            1e-2,
        ));
        for (weights, rounds, nudge) in rough.into_iter().chain([(&self.weights[..], rounds, 1e-4)]) {
            let here = errors(&set, weights);
            if here.len() < free.len() {
                return None;
            }
            let steps: Vec<_> = free.iter().map(|&index| (index, nudge * set.values[index].abs().max(1.0))).collect();
            let slopes: Vec<_> = steps.iter().map(|&step| errors(&moved(&set, [step]), weights) - &here).collect();
            if !slopes.is_empty() {
                let solution = least(DMatrix::from_columns(&slopes), &here, rounds)?;
                set = moved(&set, steps.iter().zip(&solution).map(|(step, times)| (step.0, step.1 * times)));
            }
        }
        let cost = deviations(errors(&set, &self.weights).as_slice())[usize::from(!self.minimax)];
        cost.is_finite().then_some((set, cost))
    }

    /// Fits a set. `tick` is called for each trial of a and b.
    pub fn fit(&self, mut tick: impl FnMut()) -> Result<Coefficients> {
        self.check().map_err(Error::Usage)?;
        let rounds = |rounds: usize| if self.minimax { rounds } else { 0 };
        let given = [self.a, self.b];
        let usual = [if self.statistics == Statistics::Fermi { 0.4 } else { 1.0 }, 1.0_f64];
        let parameters = |logs: &DVector<f64>| {
            let mut free = logs.iter().map(|log| (log.exp() * 1e4).round() / 1e4);
            given.map(|given| given.or_else(|| free.next()).unwrap_or(f64::NAN))
        };
        let mut logs = DVector::from_vec(
            given.iter().zip(usual).filter(|(given, _)| given.is_none()).map(|(_, usual)| usual.ln()).collect(),
        );
        if !logs.is_empty() {
            let mut cost = |logs: &DVector<f64>| {
                tick();
                let [a, b] = parameters(logs);
                let allowed = Coefficients::check_parameter("a", a).and(Coefficients::check_parameter("b", b)).is_ok();
                allowed
                    .then(|| self.solve(a, b, rounds(SEARCH_ROUNDS)))
                    .flatten()
                    .map_or(f64::INFINITY, |found| found.1)
            };
            // The cost has several minima in a, so a scan picks the valley.
            if self.a.is_none() {
                let scan = (-19..=12).map(|step| {
                    logs.map_with_location(|row, _, log| log + if row == 0 { 0.04 * f64::from(step) } else { 0.0 })
                });
                logs = scan
                    .map(|logs| (cost(&logs), logs))
                    .min_by(|a, b| a.0.total_cmp(&b.0))
                    .map(|best| best.1)
                    .unwrap_or_default();
            }
            logs = minimise(logs, if self.b.is_none() { -0.1 } else { -0.02 }, cost);
        }
        let [a, b] = parameters(&logs);
        let unfixed = || {
            Error::Fit(
                "these points and fields cannot fix so many coefficients; use a lower order, or --grid domain".into(),
            )
        };
        self.solve(a, b, rounds(FINAL_ROUNDS)).map(|found| found.0).ok_or_else(unfixed)
    }
}

/// The set with these changes to its coefficients, and for bosons with p₁ₙ = (M + 1) p₀ₙ kept.
fn moved(set: &Coefficients, changes: impl IntoIterator<Item = (usize, f64)>) -> Coefficients {
    let [m, n] = set.order;
    let mut set = set.clone();
    changes.into_iter().for_each(|(index, change)| set.values[index] += change);
    if set.statistics == Statistics::Bose {
        (0..=n).for_each(|column| set.values[n + 1 + column] = (m + 1) as f64 * set.values[column]);
    }
    set
}
