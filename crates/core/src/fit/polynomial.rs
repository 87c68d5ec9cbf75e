//! Polynomials on the unit square, and the algebra that derives one from another.

use crate::Scalar;

/// Σ c[m][n] (x − ½)ᵐ (y − ½)ⁿ. Centred powers keep high orders well conditioned in f32.
#[derive(Clone, Debug)]
pub struct Polynomial {
    columns: usize,
    /// Row by row, from the highest powers down, as Horner's rule reads them.
    wide: Vec<f64>,
    narrow: Vec<f32>,
}

/// The coefficients of a product of linear factors, each `[constant, slope]`, from the lowest power up.
fn expand(factors: impl IntoIterator<Item = [f64; 2]>) -> Vec<f64> {
    factors.into_iter().fold(vec![1.0], |terms, [constant, slope]| {
        let term = |index: usize| terms.get(index).copied().unwrap_or(0.0);
        (0..=terms.len()).map(|k| constant * term(k) + slope * term(k.wrapping_sub(1))).collect()
    })
}

/// The first Chebyshev polynomials on [0, 1], in powers of the centred variable from the lowest up.
fn chebyshev_basis(count: usize) -> Vec<Vec<f64>> {
    let mut basis = vec![vec![0.0; count]; count];
    basis[0][0] = 1.0;
    for degree in 1..count {
        for power in 0..count {
            let raised = if power > 0 { 2.0 * basis[degree - 1][power - 1] } else { 0.0 };
            basis[degree][power] = if degree == 1 { raised } else { 2.0 * raised - basis[degree - 2][power] };
        }
    }
    basis
}

/// The variable and its complement, as linear factors in the centred variable.
pub const VARIABLE: [f64; 2] = [0.5, 1.0];
pub const COMPLEMENT: [f64; 2] = [0.5, -1.0];

impl Polynomial {
    fn from_fn(rows: usize, columns: usize, term: impl Fn(usize, usize) -> f64) -> Self {
        let width = columns.max(2);
        let wide: Vec<f64> = (0..rows * width)
            .rev()
            .map(|index| if index % width < columns { term(index / width, index % width) } else { 0.0 })
            .collect();
        Self { columns: width, narrow: wide.iter().map(|&value| value as f32).collect(), wide }
    }

    /// Σ weight(i, j) in_x[i](x) in_y[j](y).
    fn tensor(in_x: &[Vec<f64>], in_y: &[Vec<f64>], weight: impl Fn(usize, usize) -> f64) -> Self {
        let across = |i: usize, n: usize| (0..in_y.len()).map(|j| weight(i, j) * in_y[j][n]).sum::<f64>();
        let rows: Vec<Vec<f64>> = (0..in_x.len()).map(|i| (0..in_y.len()).map(|n| across(i, n)).collect()).collect();
        Self::from_fn(in_x.len(), in_y.len(), |m, n| rows.iter().zip(in_x).map(|(row, basis)| row[n] * basis[m]).sum())
    }

    /// Σ weight(m, n) xᵐ (1 − x)^(M − m) yⁿ (1 − y)^(N − n): the paper's sums, made bounded.
    pub fn bounded(order: [usize; 2], weight: impl Fn(usize, usize) -> f64) -> Self {
        let [in_x, in_y] = order.map(|order| {
            let basis = |power| expand((0..order).map(|k| if k < power { VARIABLE } else { COMPLEMENT }));
            (0..=order).map(basis).collect::<Vec<_>>()
        });
        Self::tensor(&in_x, &in_y, weight)
    }

    /// From the coefficients of products of Chebyshev's polynomials on [0, 1], by their degrees in x and in y.
    pub fn of_chebyshev(coefficients: &[Vec<f64>]) -> Self {
        let [in_x, in_y] = [coefficients.len(), coefficients[0].len()].map(chebyshev_basis);
        Self::tensor(&in_x, &in_y, |m, n| coefficients[m][n])
    }

    /// From c[m][n], with the lowest powers first.
    pub fn of_rows(rows: &[Vec<f64>]) -> Self {
        Self::from_fn(rows.len(), rows[0].len(), |m, n| rows[m][n])
    }

    /// The number of terms in x and in y.
    pub fn shape(&self) -> [usize; 2] {
        [self.wide.len() / self.columns, self.columns]
    }

    /// All coefficients, in the order that Horner's rule reads them.
    #[inline(always)]
    pub fn coefficients<T: Scalar>(&self) -> &[T] {
        T::pick(&self.narrow, &self.wide)
    }

    #[inline(always)]
    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn at(&self, x: f64, y: f64) -> f64 {
        let row = |row: &[f64]| row.iter().fold(0.0, |sum, term| sum * (y - 0.5) + term);
        self.wide.chunks(self.columns).fold(0.0, |sum, terms| sum * (x - 0.5) + row(terms))
    }

    /// Zero beyond the polynomial's own terms, and for an index that has wrapped below zero.
    fn term(&self, m: usize, n: usize) -> f64 {
        let [rows, columns] = self.shape();
        if m < rows && n < columns { self.wide[self.wide.len() - 1 - m * columns - n] } else { 0.0 }
    }

    pub fn transposed(&self) -> Self {
        let [rows, columns] = self.shape();
        Self::from_fn(columns, rows, |m, n| self.term(n, m))
    }

    /// Times a linear factor in x.
    pub fn times(&self, [constant, slope]: [f64; 2]) -> Self {
        let [rows, columns] = self.shape();
        Self::from_fn(rows + 1, columns, |m, n| constant * self.term(m, n) + slope * self.term(m.wrapping_sub(1), n))
    }

    /// ∂/∂x.
    pub fn derivative(&self) -> Self {
        let [rows, columns] = self.shape();
        Self::from_fn(rows.max(2) - 1, columns, |m, n| (m + 1) as f64 * self.term(m + 1, n))
    }

    /// The polynomial that has at x = ½ what this has at x = `centre`: Taylor's series there.
    pub fn centred_at(&self, centre: f64) -> Self {
        let [rows, columns] = self.shape();
        let powers: Vec<_> = (0..rows).map(|power| expand(vec![[centre - 0.5, 1.0]; power])).collect();
        Self::from_fn(rows, columns, |m, n| (m..rows).map(|power| powers[power][m] * self.term(power, n)).sum())
    }

    /// The same curve, drawn `factor` times as wide about x = ½.
    pub fn widened(&self, factor: f64) -> Self {
        let [rows, columns] = self.shape();
        Self::from_fn(rows, columns, |m, n| self.term(m, n) / factor.powi(m as i32))
    }

    /// `self + factor * other`.
    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        let [a, b] = self.shape();
        let [c, d] = other.shape();
        Self::from_fn(a.max(c), b.max(d), |m, n| self.term(m, n) + factor * other.term(m, n))
    }

    /// The quotient and the remainder of division by 1 − x.
    pub fn divided(&self) -> (Self, Self) {
        let [rows, columns] = self.shape();
        let partial = |from: usize, n: usize| (from..rows).rev().fold(0.0, |sum, m| 0.5 * sum + self.term(m, n));
        (
            Self::from_fn(rows.max(2) - 1, columns, |m, n| -partial(m + 1, n)),
            Self::from_fn(1, columns, |_, n| partial(0, n)),
        )
    }

    /// This polynomial without its highest terms, for where they cancelled or do not count.
    pub fn truncated(&self, [rows, columns]: [usize; 2]) -> Self {
        Self::from_fn(rows, columns, |m, n| self.term(m, n))
    }
}
