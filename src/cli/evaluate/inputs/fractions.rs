//! The mass fractions of a run.

use std::io;

use super::reader::Reader;
use crate::Float;
use crate::columns::isotope::Isotope;
use crate::columns::mixture::Mixture;

#[derive(Default)]
pub struct Fractions {
    pub species: Vec<(Isotope, Reader)>,
    /// A column that may hold free protons.
    pub possible_protons: Option<Reader>,
    pub rest: Option<Isotope>,
    /// How many cells' fractions did not add up.
    pub unsummed: usize,
}

impl Fractions {
    pub fn is_empty(&self) -> bool {
        self.species.is_empty() && self.rest.is_none()
    }

    pub fn readers(&self) -> impl Iterator<Item = &Reader> {
        self.species.iter().map(|(_, reader)| reader).chain(&self.possible_protons)
    }

    /// sumy and ye of each cell.
    pub fn mix<T: Float>(&mut self, first: usize, cells: usize, densities: &[T]) -> io::Result<Vec<[f64; 2]>> {
        let (mut mixture, mut values) = (Mixture::new(cells), vec![0.0; cells]);
        for (isotope, reader) in &mut self.species {
            reader.read(first, &mut values, densities)?;
            mixture.add(*isotope, values.iter().copied());
        }
        if let Some(reader) = &mut self.possible_protons {
            reader.read(first, &mut values, densities)?;
            mixture.add_if_it_fits(Isotope::PROTON, &values);
        }
        if let Some(isotope) = self.rest {
            mixture.fill_with(isotope);
        }
        let composition: Vec<_> = mixture.cells().collect();
        self.unsummed += composition.iter().filter(|[sumy, _]| sumy.is_nan()).count();
        Ok(composition)
    }
}
