//! The coefficients that the exact limits fix: the paper's Tables 1 and 6.

use std::f64::consts::{E, PI};

use fermibose_core::Statistics;

const ZETA_3_2: f64 = 2.612_375_348_685_488;
const ZETA_5_2: f64 = 1.341_487_257_250_917;
const ZETA_3: f64 = 1.202_056_903_159_594_2;
const ZETA_4: f64 = PI * PI * PI * PI / 90.0;

/// Rows m, each with its p[m][0] and p[m][N], for g of scale `b`.
///
/// From M = 5, bosons have room for one more row than Table 6 has: the term in h³, which makes ∂rho/∂mu right at psi = 0.
pub fn constraints(statistics: Statistics, order: usize, a: f64, b: f64) -> Vec<(usize, [f64; 2])> {
    let m = order as f64;
    let rows = match statistics {
        Statistics::Fermi => {
            let cold = a.powf(-1.25) / 15.0;
            let hot = 2.0 / (3.0 * a * a);
            vec![
                (0, [E * E / a * (PI / 32.0).sqrt(), E * E / (2.0 * a)]),
                (
                    order - 1,
                    [
                        cold * (5.0 * PI * PI * a + 8.0 * (4.0 * m - 5.0 * a - 1.0)),
                        hot * (a * (PI * PI - 4.0) + 2.0 * (m - 1.0)),
                    ],
                ),
                (order, [cold * 32.0, hot * 2.0]),
            ]
        }
        // Bosons.
        _ => {
            // The limits' terms in 1, psi and (−psi)^(3/2), with psi = −h²/2a + 2h³/3a^(3/2), times (1 + h)^(M + 1).
            let cold = (PI / 2.0).sqrt();
            let limits =
                [[cold * ZETA_5_2, cold * ZETA_3_2, cold * 4.0 / 3.0 * PI.sqrt()], [2.0 * ZETA_4, 2.0 * ZETA_3, 0.0]];
            let square = |[_, slope, _]: [f64; 3]| -slope / (2.0 * a);
            let cube = |[_, slope, root]: [f64; 3]| (2.0 / 3.0 * slope + root / 8f64.sqrt()) / a.powf(1.5);
            let mut rows = vec![
                (0, limits.map(|limit| limit[0])),
                (2, limits.map(|limit| m * (m + 1.0) / 2.0 * limit[0] + square(limit))),
                (order, [E * (a * PI / 2.0).sqrt(), 2.0 * E * a.sqrt()]),
            ];
            if order >= 5 {
                rows.push((
                    3,
                    limits.map(|limit| (m * m - 1.0) * m / 6.0 * limit[0] + (m + 1.0) * square(limit) + cube(limit)),
                ));
            }
            rows
        }
    };
    rows.into_iter().map(|(row, [cold, hot])| (row, [cold / b.powf(2.5), hot / b.powi(4)])).collect()
}

/// The least M that has a row for each constraint.
pub fn least_order(statistics: Statistics) -> usize {
    if statistics == Statistics::Fermi { 2 } else { 3 }
}

#[cfg(test)]
mod tests {

    use super::*;
    use crate::shipped_set;

    fn worst_departure(statistics: Statistics, name: &str) -> f64 {
        let set = shipped_set(statistics, name);
        let [m, n] = set.order;
        let departure = |(row, ends): (usize, [f64; 2])| {
            [0, 1].map(|end| (set.values[row * (n + 1) + end * n] / ends[end] - 1.0).abs())
        };
        constraints(statistics, m, set.a, set.b).into_iter().flat_map(departure).fold(0.0, f64::max)
    }

    #[test]
    fn the_constrained_sets_obey_tables_1_and_6() {
        for (statistics, published, free) in
            [(Statistics::Fermi, "jel-3x3c", "jel-3x3"), (Statistics::Bose, "jel-3x4c", "jel-2x2")]
        {
            assert!(worst_departure(statistics, published) < 5e-6, "to the six digits printed");
            assert!(worst_departure(statistics, "precise") < 1e-14);
            assert!(worst_departure(statistics, free) > 1e-4);
        }
    }
}
