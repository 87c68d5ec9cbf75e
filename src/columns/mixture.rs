//! A composition from mass fractions.

use super::isotope::Isotope;

/// Mass fractions must add up to 1 within this, and none may be more negative.
pub const SUM_TOLERANCE: f64 = 0.01;

/// Adds up mass fractions to Σ X/A and Σ XZ/A, normalised by Σ X.
pub struct Mixture {
    /// For each cell: Σ X, Σ X/A and Σ XZ/A.
    sums: Vec<[f64; 3]>,
}

impl Mixture {
    pub fn new(cells: usize) -> Self {
        Self { sums: vec![[0.0; 3]; cells] }
    }

    pub fn add(&mut self, isotope: Isotope, fractions: impl IntoIterator<Item = f64>) {
        let ions = 1.0 / f64::from(isotope.mass);
        let electrons = f64::from(isotope.charge) / f64::from(isotope.mass);
        for (sums, fraction) in self.sums.iter_mut().zip(fractions) {
            let fraction = if fraction < -SUM_TOLERANCE { f64::NAN } else { fraction };
            *sums = [sums[0] + fraction, sums[1] + fraction * ions, sums[2] + fraction * electrons];
        }
    }

    /// Makes the fractions up to 1.
    pub fn fill_with(&mut self, isotope: Isotope) {
        let rest: Vec<_> = self.sums.iter().map(|sums| 1.0 - sums[0]).collect();
        self.add(isotope, rest);
    }

    /// Σ X of each cell. It is NaN where a fraction is negative, or NaN itself.
    #[cfg(feature = "cli")]
    pub fn totals(&self) -> impl Iterator<Item = f64> {
        self.sums.iter().map(|sums| sums[0])
    }

    /// sumy and ye of each cell. They are NaN, and so invalid input, where the fractions do not add up to 1.
    pub fn cells(&self) -> impl Iterator<Item = [f64; 2]> {
        self.sums.iter().map(|&[total, ions, electrons]| {
            if (total - 1.0).abs() <= SUM_TOLERANCE { [ions / total, electrons / total] } else { [f64::NAN; 2] }
        })
    }
}
