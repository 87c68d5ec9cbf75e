//! The mass fractions of a run.

use std::io;

use super::ranges::Range;
use super::reader::Reader;
use crate::Float;
use crate::columns::isotope::Isotope;
use crate::columns::mixture::Mixture;

/// Reads the mass fractions, and watches their sums.
pub struct Fractions {
    pub species: Vec<(Isotope, Reader)>,
    /// A column that may hold free protons.
    pub possible_protons: Option<Reader>,
    /// The species that makes the others up to 1.
    pub rest: Option<Isotope>,
    /// How many cells have fractions that do not add up to 1, and the sums that they have.
    pub cells_with_wrong_sum: usize,
    wrong_sums: Range,
}

impl Fractions {
    pub fn none() -> Self {
        Self {
            species: Vec::new(),
            possible_protons: None,
            rest: None,
            cells_with_wrong_sum: 0,
            wrong_sums: Range::EMPTY,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.species.is_empty() && self.rest.is_none()
    }

    pub fn readers(&self) -> impl Iterator<Item = &Reader> {
        self.species.iter().map(|(_, reader)| reader).chain(&self.possible_protons)
    }

    /// sumy and ye of each cell.
    pub fn mix<T: Float>(&mut self, first: usize, cells: usize, densities: &[T]) -> io::Result<Vec<[f64; 2]>> {
        let mut mixture = Mixture::new(cells);
        let mut values = vec![0.0; cells];
        for (isotope, reader) in &mut self.species {
            reader.read(first, &mut values, densities)?;
            mixture.add(*isotope, values.iter().copied());
        }
        if let Some(reader) = &mut self.possible_protons {
            reader.read(first, &mut values, densities)?;
            mixture.add_if_it_fits(Isotope::PROTON, &values);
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
