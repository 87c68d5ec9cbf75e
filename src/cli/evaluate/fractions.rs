//! The mass fractions of a run.

use std::io;

use super::feed::Feed;
use crate::cli::column_list::ColumnList;
use crate::columns::isotope::Isotope;
use crate::columns::mixture::Mixture;
use crate::columns::names::{Quantity, stem};
use crate::columns::selection::{Origin, Selection, Supply};

#[derive(Default)]
pub struct Fractions {
    pub species: Vec<(Isotope, Feed)>,
    /// A column that may hold free protons.
    pub lone_p: Option<Feed>,
    pub rest: Option<Isotope>,
    /// How many cells' fractions did not add up.
    pub unsummed: usize,
}

/// An unused `p` beside the columns of mass fractions. With no `n`, only its values tell protons from a pressure.
pub fn lone_p(selection: &Selection, columns: &ColumnList) -> Option<Supply> {
    let is_fraction_column =
        |supply: &Supply| matches!(supply, Supply { quantity: Quantity::Fraction(_), origin: Origin::Column(_) });
    let origin = Origin::Column(columns.names.iter().position(|name| stem(name) == "p" && !name.contains('P'))?);
    let is_free = selection.supplies.iter().all(|supply| supply.origin != origin);
    let has_protons = columns.names.iter().any(|name| matches!(stem(name).as_str(), "x(p)" | "prot"));
    (is_free && !has_protons && selection.supplies.iter().any(is_fraction_column))
        .then_some(Supply { quantity: Quantity::Fraction(Isotope::PROTON), origin })
}

impl Fractions {
    pub fn is_empty(&self) -> bool {
        self.species.is_empty() && self.rest.is_none()
    }

    pub fn feeds(&self) -> impl Iterator<Item = &Feed> {
        self.species.iter().map(|(_, feed)| feed).chain(&self.lone_p)
    }

    pub fn mix(&mut self, first: usize, cells: usize) -> io::Result<Mixture> {
        let (mut mixture, mut values) = (Mixture::new(cells), vec![0.0; cells]);
        for (isotope, feed) in &mut self.species {
            feed.read(first, &mut values)?;
            mixture.add(*isotope, values.iter().copied());
        }
        if let Some(feed) = &mut self.lone_p {
            feed.read(first, &mut values)?;
            mixture.add_if_it_fits(Isotope::PROTON, &values);
        }
        if let Some(isotope) = self.rest {
            mixture.fill_with(isotope);
        }
        self.unsummed += mixture.cells().filter(|[sumy, _]| sumy.is_nan()).count();
        Ok(mixture)
    }
}
