//! The paper's Tables 2 and 7, and the fits that reproduce them.

use fermibose_core::{Field, Result, Statistics};

use super::recipe::Recipe;
use super::samples::{Grid, Samples};

/// One row of a table.
pub struct Row {
    pub statistics: Statistics,
    pub order: [usize; 2],
    pub constrained: bool,
    /// MM and RMS of p, u and rho; for fermions, then those of p with a = 1.
    pub printed: &'static [f64],
}

const fn fermi(order: [usize; 2], constrained: bool, printed: &'static [f64]) -> Row {
    Row { statistics: Statistics::Fermi, order, constrained, printed }
}

const fn bose(order: [usize; 2], constrained: bool, printed: &'static [f64]) -> Row {
    Row { statistics: Statistics::Bose, order, constrained, printed }
}

pub const ROWS: [Row; 16] = [
    fermi([2, 1], false, &[2.5e-2, 9.5e-3, 3.1e-2, 1.0e-2, 2.5e-2, 9.1e-3, 2.5e-2, 1.0e-2]),
    fermi([2, 2], false, &[8.1e-4, 3.4e-4, 8.0e-4, 3.3e-4, 9.1e-4, 3.6e-4, 2.1e-3, 7.6e-4]),
    fermi([3, 2], false, &[5.9e-4, 2.1e-4, 5.2e-4, 1.9e-4, 5.9e-4, 2.0e-4, 7.4e-4, 3.1e-4]),
    fermi([2, 3], false, &[7.0e-4, 2.7e-4, 7.0e-4, 2.6e-4, 9.0e-4, 3.0e-4, 1.9e-3, 7.1e-4]),
    fermi([3, 3], false, &[7.1e-5, 2.6e-5, 1.3e-4, 4.7e-5, 1.3e-4, 4.0e-5, 5.6e-4, 1.8e-4]),
    fermi([4, 3], false, &[7.2e-5, 2.3e-5, 1.3e-4, 4.6e-5, 7.2e-5, 2.4e-5, 1.9e-4, 7.4e-5]),
    fermi([3, 4], false, &[4.0e-5, 1.2e-5, 3.8e-5, 1.2e-5, 1.2e-4, 3.3e-5, 5.4e-4, 1.8e-4]),
    fermi([3, 3], true, &[3.0e-4, 8.1e-5, 4.5e-4, 1.0e-4, 3.0e-4, 8.7e-5, 2.6e-3, 8.6e-4]),
    bose([2, 1], false, &[2.1e-2, 1.3e-2, 2.3e-2, 1.3e-2, 4.4e-2, 1.5e-2]),
    bose([2, 2], false, &[2.7e-3, 1.1e-3, 2.9e-3, 1.2e-3, 5.7e-3, 1.7e-3]),
    bose([3, 2], false, &[3.9e-4, 1.2e-4, 4.6e-4, 1.9e-4, 3.0e-3, 7.5e-4]),
    bose([2, 3], false, &[2.6e-3, 7.9e-4, 2.7e-3, 1.0e-3, 4.9e-3, 1.4e-3]),
    bose([3, 3], false, &[1.1e-4, 5.8e-5, 2.0e-4, 8.4e-5, 5.7e-4, 1.6e-4]),
    bose([4, 3], false, &[1.1e-4, 3.7e-5, 2.4e-4, 5.8e-5, 5.9e-4, 1.5e-4]),
    bose([3, 4], false, &[4.9e-5, 1.7e-5, 1.3e-4, 3.5e-5, 1.7e-4, 4.7e-5]),
    bose([3, 4], true, &[7.8e-5, 2.4e-5, 1.7e-4, 4.3e-5, 2.4e-4, 9.0e-5]),
];

const FIELDS: [Field; 3] = [Field::P, Field::U, Field::Rho];

impl Row {
    /// Our own a, and our figures in the order of `printed`. The paper fits p for fermions, and p with rho for bosons.
    pub fn reproduce(&self) -> Result<(f64, Vec<f64>)> {
        let Self { statistics, order, constrained, .. } = *self;
        let fitted = if statistics == Statistics::Fermi { &[Field::P][..] } else { &[Field::P, Field::Rho] };
        let weights = fitted.iter().map(|&field| (field, 1.0)).collect();
        let recipe = Recipe {
            statistics,
            order,
            a: None,
            b: Some(1.0),
            constrained,
            minimax: false,
            grid: Grid::Paper,
            weights,
        };
        let set = recipe.fit(|| ())?;
        let samples = Samples::new(&set, Grid::Paper);
        let mut figures: Vec<f64> = FIELDS.iter().flat_map(|&field| samples.deviations(&set, field)).collect();
        if statistics == Statistics::Fermi {
            let set = Recipe { a: Some(1.0), ..recipe }.fit(|| ())?;
            figures.extend(Samples::new(&set, Grid::Paper).deviations(&set, Field::P));
        }
        Ok((set.a, figures))
    }
}

#[cfg(test)]
mod tests {

    use super::*;
    use crate::shipped_set;

    #[test]
    fn the_published_boson_sets_have_the_errors_of_table_7() {
        for (name, row) in [("jel-2x1", 8), ("jel-2x2", 9), ("jel-3x4", 14), ("jel-3x4c", 15)] {
            let set = shipped_set(Statistics::Bose, name);
            let samples = Samples::new(&set, Grid::Paper);
            for (&field, printed) in FIELDS.iter().zip(ROWS[row].printed.chunks(2)) {
                let [most, typical] = samples.deviations(&set, field);
                let last_digit = 10f64.powf(printed[0].log10().floor() - 1.0);
                assert!(
                    (most - printed[0]).abs() <= 1.5 * last_digit,
                    "{name} {field}: {most:e} against {:e}",
                    printed[0]
                );
                assert!(
                    (typical / printed[1] - 1.0).abs() < 0.1,
                    "{name} {field}: RMS {typical:e} against {:e}",
                    printed[1]
                );
            }
        }
    }

    #[test]
    fn the_fitter_reproduces_tables_2_and_7() {
        for row in &ROWS {
            // The bosons' grid is the paper's own; the fermions' is a stand-in.
            let factor = if row.statistics == Statistics::Bose { 1.3 } else { 3.0 };
            let ours = row.reproduce().unwrap().1;
            assert_eq!(ours.len(), row.printed.len());
            for (ours, printed) in ours.iter().zip(row.printed) {
                assert!(
                    ours / printed < factor && printed / ours < factor,
                    "{} {:?}: {ours:e} against {printed:e}",
                    row.statistics,
                    row.order
                );
            }
        }
    }
}
