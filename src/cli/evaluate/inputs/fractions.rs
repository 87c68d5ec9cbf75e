//! The mass fractions of a run.

use std::io;

use super::ranges::Range;
use super::reader::Reader;
use crate::Float;
use crate::columns::isotope::Isotope;
use crate::columns::mixture::Mixture;

/// What three digits leave of the sum of the mass fractions.
const ROUNDING_OF_SUM: f64 = 1e-3;

/// How far the sums are from 1, in all cells together.
fn shortfall(mixture: &Mixture) -> f64 {
    mixture.totals().map(|total| (1.0 - total).abs()).filter(|gap| gap.is_finite()).sum()
}

/// Reads the mass fractions, and watches their sums.
pub struct Fractions {
    pub species: Vec<(Isotope, Reader)>,
    /// Those that are known by one letter alone, each with its label.
    pub letters: Vec<(String, Isotope, Reader)>,
    /// The species that makes the others up to 1.
    pub rest: Option<Isotope>,
    /// How many cells have fractions that do not add up to 1, and the sums that they have.
    pub cells_with_wrong_sum: usize,
    wrong_sums: Range,
}

impl Fractions {
    pub fn none() -> Self {
        Self { species: Vec::new(), letters: Vec::new(), rest: None, cells_with_wrong_sum: 0, wrong_sums: Range::EMPTY }
    }

    pub fn is_empty(&self) -> bool {
        self.species.is_empty() && self.letters.is_empty() && self.rest.is_none()
    }

    pub fn readers(&self) -> impl Iterator<Item = &Reader> {
        self.species.iter().map(|(_, reader)| reader).chain(self.letters.iter().map(|(_, _, reader)| reader))
    }

    /// sumy and ye of each cell.
    pub fn mix<T: Float>(&mut self, first: usize, cells: usize, densities: &[T]) -> io::Result<Vec<[f64; 2]>> {
        let mut mixture = Mixture::new(cells);
        let mut values = vec![0.0; cells];
        for (isotope, reader) in &mut self.species {
            reader.read(first, &mut values, densities)?;
            mixture.add(*isotope, values.iter().copied());
        }
        for (label, isotope, reader) in &mut self.letters {
            let without = shortfall(&mixture);
            reader.read(first, &mut values, densities)?;
            mixture.add(*isotope, values.iter().copied());
            if shortfall(&mixture) > (2.0 * without).max(ROUNDING_OF_SUM * cells as f64) {
                return Err(io::Error::other(format!(
                    "{label} may be a mass fraction, but the others add up to 1 better without it; if it is none, give --ignore {label}"
                )));
            }
        }
        let totals: Vec<_> = mixture.totals().collect();
        if let Some(isotope) = self.rest {
            mixture.fill_with(isotope);
        }
        let composition: Vec<_> = mixture.cells().collect();
        for (total, _) in totals.into_iter().zip(&composition).filter(|(_, [sumy, _])| sumy.is_nan()) {
            self.cells_with_wrong_sum += 1;
            self.wrong_sums.add(total);
        }
        Ok(composition)
    }

    /// Forgets the cells that were read, since they will be read again.
    pub fn reset(&mut self) {
        self.cells_with_wrong_sum = 0;
        self.wrong_sums = Range::EMPTY;
    }

    pub fn warning(&self) -> Option<String> {
        let sums = self.wrong_sums.text();
        let cause = if self.wrong_sums.is_empty() {
            "one of them is negative or NaN".to_owned()
        } else if self.wrong_sums.least < 1.0 {
            format!("their sum is {sums}; if a species is left out, name it with --rest")
        } else {
            format!("their sum is {sums}")
        };
        let cells = self.cells_with_wrong_sum;
        (cells > 0)
            .then(|| format!("{cells} with status 1, since the mass fractions do not add up to 1 within 1%: {cause}"))
    }
}
