//! The mass fractions of a run.

use std::io;

use rayon::prelude::*;

use super::ranges::Range;
use super::reader::Reader;
use crate::Float;
use crate::columns::isotope::Isotope;
use crate::columns::mixture::{Mixture, STRIP_CELLS};

/// What three digits leave of the sum of the mass fractions.
const ROUNDING_OF_SUM: f64 = 1e-3;

/// How far the sums are from 1, in all cells together.
fn shortfall(strips: &[Mixture]) -> f64 {
    strips.iter().flat_map(Mixture::totals).map(|total| (1.0 - total).abs()).filter(|gap| gap.is_finite()).sum()
}

/// Adds some species to a block, strip by strip. `columns` has the fractions of each.
fn add(strips: &mut [Mixture], isotopes: &[Isotope], columns: &[Vec<f64>]) {
    strips.par_iter_mut().enumerate().for_each(|(strip, mixture)| {
        for (&isotope, fractions) in isotopes.iter().zip(columns) {
            mixture.add(isotope, fractions[strip * STRIP_CELLS..].iter().copied());
        }
    });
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
    /// Room for the species that are read side by side, one by each thread.
    columns: Vec<Vec<f64>>,
}

impl Fractions {
    pub fn none() -> Self {
        Self {
            species: Vec::new(),
            letters: Vec::new(),
            rest: None,
            cells_with_wrong_sum: 0,
            wrong_sums: Range::EMPTY,
            columns: Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.species.is_empty() && self.letters.is_empty() && self.rest.is_none()
    }

    pub fn readers(&self) -> impl Iterator<Item = &Reader> {
        self.species.iter().map(|(_, reader)| reader).chain(self.letters.iter().map(|(_, _, reader)| reader))
    }

    /// sumy and ye of each cell, or one pair for all if the fractions are constants.
    pub fn mix<T: Float>(&mut self, first: usize, all_cells: usize, densities: &[T]) -> io::Result<Vec<[f64; 2]>> {
        let cells = if self.readers().all(Reader::is_constant) { 1 } else { all_cells };
        let lengths = (0..cells).step_by(STRIP_CELLS).map(|start| STRIP_CELLS.min(cells - start));
        let mut strips: Vec<_> = lengths.map(Mixture::new).collect();
        // A few cells do not repay the waking of a thread.
        let side_by_side =
            if cells < STRIP_CELLS { 1 } else { rayon::current_num_threads().min(self.species.len()).max(1) };
        self.columns.resize(side_by_side, Vec::new());
        self.columns.iter_mut().for_each(|values| values.resize(cells, 0.0));
        for group in self.species.chunks_mut(side_by_side) {
            let readers = group.par_iter_mut().zip(&mut self.columns);
            let read: Vec<_> = readers.map(|((_, reader), values)| reader.read(first, values, densities)).collect();
            read.into_iter().collect::<io::Result<()>>()?;
            let isotopes: Vec<_> = group.iter().map(|&(isotope, _)| isotope).collect();
            add(&mut strips, &isotopes, &self.columns);
        }
        for (label, isotope, reader) in &mut self.letters {
            let without = shortfall(&strips);
            reader.read(first, &mut self.columns[0], densities)?;
            add(&mut strips, &[*isotope], &self.columns);
            if shortfall(&strips) > (2.0 * without).max(ROUNDING_OF_SUM * cells as f64) {
                return Err(io::Error::other(format!(
                    "{label} may be a mass fraction, but the others add up to 1 better without it; if it is none, give --ignore {label}"
                )));
            }
        }
        let mut composition = Vec::with_capacity(cells);
        for mut mixture in strips {
            let totals: Vec<_> = mixture.totals().collect();
            if let Some(isotope) = self.rest {
                mixture.fill_with(isotope);
            }
            let start = composition.len();
            composition.extend(mixture.cells());
            for (total, _) in totals.into_iter().zip(&composition[start..]).filter(|(_, [sumy, _])| sumy.is_nan()) {
                self.cells_with_wrong_sum += all_cells / cells;
                self.wrong_sums.add(total);
            }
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
