//! Least squares, minimax and the simplex search.

use nalgebra::{DMatrix, DVector};

/// The largest magnitude and the root mean square.
pub fn deviations(errors: &[f64]) -> [f64; 2] {
    let mean_square = errors.iter().map(|error| error * error).sum::<f64>() / errors.len() as f64;
    [
        if mean_square.is_nan() { f64::NAN } else { errors.iter().fold(0.0, |worst, error| error.abs().max(worst)) },
        mean_square.sqrt(),
    ]
}

/// The x that makes `errors + slopes x` least: in the sum of squares or, after some `rounds`, in the largest magnitude.
pub fn least(slopes: DMatrix<f64>, errors: &DVector<f64>, rounds: usize) -> Option<DVector<f64>> {
    // With orthonormal columns, the reweighted problems are safe to solve by their normal equations.
    let (q, r) = slopes.qr().unpack();
    let mut best = -q.tr_mul(errors);
    let mut residual = errors + &q * &best;
    let mut worst = residual.amax();
    let mut weights = DVector::repeat(errors.len(), 1.0);
    for _ in 0..rounds {
        weights.component_mul_assign(&residual.abs());
        weights = (&weights / weights.max()).add_scalar(1e-8);
        let mut weighted = q.transpose();
        weighted.column_iter_mut().zip(&weights).for_each(|(mut column, &weight)| column *= weight);
        let Some(factors) = (&weighted * &q).cholesky() else { break };
        let solution = -factors.solve(&(weighted * errors));
        residual = errors + &q * &solution;
        if residual.amax() < worst {
            worst = residual.amax();
            best = solution;
        }
    }
    let diagonal = r.diagonal().abs();
    r.solve_upper_triangular(&best).filter(|_| diagonal.min() > 1e-13 * diagonal.max())
}

/// Nelder and Mead's simplex search, from a point and steps of `size` along each axis.
pub fn minimise(start: DVector<f64>, size: f64, mut cost: impl FnMut(&DVector<f64>) -> f64) -> DVector<f64> {
    let mut trial = |point: DVector<f64>| (cost(&point), point);
    let corners = (0..=start.len())
        .map(|axis| start.map_with_location(|row, _, value| value + if row == axis { size } else { 0.0 }));
    let mut simplex: Vec<_> = corners.map(&mut trial).collect();
    let last = start.len();
    for _ in 0..100 {
        simplex.sort_by(|a, b| a.0.total_cmp(&b.0));
        if simplex.iter().all(|corner| (&corner.1 - &simplex[0].1).amax() < 1e-3) {
            break;
        }
        let centre = simplex[..last].iter().map(|corner| &corner.1).sum::<DVector<f64>>() / last as f64;
        let away = &centre - &simplex[last].1;
        let mut next = trial(&centre + &away);
        if next.0 < simplex[0].0 {
            next = std::cmp::min_by(next, trial(&centre + &away * 2.0), |a, b| a.0.total_cmp(&b.0));
        } else if next.0 >= simplex[last - 1].0 {
            next = trial(&centre - &away * 0.5);
        }
        if next.0 < simplex[last].0 {
            simplex[last] = next;
        } else {
            (1..=last).for_each(|corner| simplex[corner] = trial((&simplex[corner].1 + &simplex[0].1) * 0.5));
        }
    }
    simplex.swap_remove(0).1
}
