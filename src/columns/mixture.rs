//! A composition from mass fractions.

use super::isotope::Isotope;

/// Mass fractions must add up to 1 within this, and none may be more negative.
pub const SUM_TOLERANCE: f64 = 0.01;

/// Cells are mixed this many at a time, so that their sums stay in the cache.
#[cfg(feature = "cli")]
pub const STRIP_CELLS: usize = 8192;

/// Adds up mass fractions to Σ X/A and Σ XZ/A, normalised by Σ X.
pub struct Mixture {
    /// For each cell: Σ X, Σ X/A and Σ XZ/A.
    totals: Vec<f64>,
    ions: Vec<f64>,
    electrons: Vec<f64>,
}

impl Mixture {
    pub fn new(cells: usize) -> Self {
        Self { totals: vec![0.0; cells], ions: vec![0.0; cells], electrons: vec![0.0; cells] }
    }

    pub fn add(&mut self, isotope: Isotope, fractions: impl IntoIterator<Item = f64>) {
        self.add_together([isotope], fractions.into_iter().map(|fraction| [fraction]));
    }

    /// Adds a few species in one pass over the sums. `fractions` has those of each cell.
    pub fn add_together<const N: usize>(&mut self, isotopes: [Isotope; N], fractions: impl Iterator<Item = [f64; N]>) {
        let ions = isotopes.map(|isotope| 1.0 / f64::from(isotope.mass));
        let electrons = isotopes.map(|isotope| f64::from(isotope.charge) / f64::from(isotope.mass));
        let sums = self.totals.iter_mut().zip(&mut self.ions).zip(&mut self.electrons);
        for (((total, sum_of_ions), sum_of_electrons), fractions) in sums.zip(fractions) {
            let mut least = 0.0;
            let mut sums = [*total, *sum_of_ions, *sum_of_electrons];
            for species in 0..N {
                let fraction = fractions[species];
                least = if fraction < least { fraction } else { least };
                sums =
                    [sums[0] + fraction, sums[1] + fraction * ions[species], sums[2] + fraction * electrons[species]];
            }
            [*total, *sum_of_ions, *sum_of_electrons] = sums;
            *total = if least < -SUM_TOLERANCE { f64::NAN } else { *total };
        }
    }

    /// Makes the fractions up to 1.
    pub fn fill_with(&mut self, isotope: Isotope) {
        let rest: Vec<_> = self.totals.iter().map(|total| 1.0 - total).collect();
        self.add(isotope, rest);
    }

    /// Σ X of each cell. It is NaN where a fraction is negative, or NaN itself.
    #[cfg(feature = "cli")]
    pub fn totals(&self) -> impl Iterator<Item = f64> {
        self.totals.iter().copied()
    }

    /// sumy and ye of each cell. They are NaN, and so invalid input, where the fractions do not add up to 1.
    pub fn cells(&self) -> impl Iterator<Item = [f64; 2]> {
        self.totals.iter().zip(&self.ions).zip(&self.electrons).map(|((&total, ions), electrons)| {
            let total = if (total - 1.0).abs() <= SUM_TOLERANCE { total } else { f64::NAN };
            [ions / total, electrons / total]
        })
    }
}
