//! The composition of cells, from NumPy's arrays of their mass fractions.

use std::ops::Range;

use fermibose_core::common::threads::share_out;
use numpy::ndarray::{ArrayView1, s};
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use super::errors::exception;
use crate::Float;
use crate::columns::isotope::Isotope;
use crate::columns::mixture::{Mixture, STRIP_CELLS};

/// The species that are added in one pass.
const TOGETHER: usize = 4;
const FEWEST_CELLS: usize = 64;
/// The fewest values that repay the start of a thread.
const VALUES_OF_THREAD: usize = 1 << 19;

/// One species in all cells, with any step between them. A slice along the last axis is not copied, nor is a constant.
#[derive(FromPyObject)]
pub enum Fractions<'py> {
    Double(PyReadonlyArray1<'py, f64>),
    Single(PyReadonlyArray1<'py, f32>),
}

/// The species of one type of float, as any thread can read them.
type Species<'a, T> = Vec<(Isotope, ArrayView1<'a, T>)>;

fn add_together<T: Float, const N: usize>(
    mixture: &mut Mixture,
    group: &[(Isotope, ArrayView1<T>); N],
    cells: Range<usize>,
) {
    let isotopes = group.each_ref().map(|&(isotope, _)| isotope);
    let count = cells.len();
    if group.iter().all(|(_, all)| all.is_standard_layout()) {
        let strips = group.each_ref().map(|(_, all)| &all.as_slice().unwrap_or_default()[cells.start..][..count]);
        mixture.add_together(isotopes, (0..count).map(|cell| strips.map(|strip| strip[cell].widen())));
    } else {
        let strips = group.each_ref().map(|(_, all)| all.slice(s![cells.clone()]));
        mixture.add_together(isotopes, (0..count).map(|cell| strips.each_ref().map(|strip| strip[cell].widen())));
    }
}

fn add<T: Float>(mixture: &mut Mixture, species: &Species<T>, cells: Range<usize>) {
    let (groups, rest) = species.as_chunks::<TOGETHER>();
    groups.iter().for_each(|group| add_together(mixture, group, cells.clone()));
    rest.iter().for_each(|one| add_together(mixture, std::array::from_ref(one), cells.clone()));
}

/// Fills `sumy` and `ye`, which start at the cell `first`.
fn mix_stretch((doubles, singles): &(Species<f64>, Species<f32>), first: usize, sumy: &mut [f64], ye: &mut [f64]) {
    let strides =
        doubles.iter().map(|(_, all)| all.strides()[0]).chain(singles.iter().map(|(_, all)| all.strides()[0]));
    // Species that lie side by side share their lines of the cache, which must last from the first of them to the last.
    let strip = (STRIP_CELLS / strides.map(isize::unsigned_abs).fold(1, usize::max)).max(FEWEST_CELLS);
    let strips = sumy.chunks_mut(strip).zip(ye.chunks_mut(strip));
    for (start, (sumy, ye)) in (first..).step_by(strip).zip(strips) {
        let mut mixture = Mixture::new(sumy.len());
        add(&mut mixture, doubles, start..start + sumy.len());
        add(&mut mixture, singles, start..start + sumy.len());
        sumy.iter_mut().zip(ye).zip(mixture.cells()).for_each(|((sumy, ye), mixed)| [*sumy, *ye] = mixed);
    }
}

/// sumy and ye of each cell, on up to this many threads.
pub fn mix<'py>(
    py: Python<'py>,
    isotopes: &[Isotope],
    fractions: &[Fractions],
    threads: usize,
) -> PyResult<[Bound<'py, PyArray1<f64>>; 2]> {
    let mut species = (Vec::new(), Vec::new());
    for (&isotope, fractions) in isotopes.iter().zip(fractions) {
        match fractions {
            Fractions::Double(array) => species.0.push((isotope, array.as_array())),
            Fractions::Single(array) => species.1.push((isotope, array.as_array())),
        }
    }
    let lengths = species.0.iter().map(|(_, all)| all.len()).chain(species.1.iter().map(|(_, all)| all.len()));
    let cells = lengths.min().unwrap_or(0);
    let results = [(); 2].map(|()| PyArray1::zeros(py, cells, false));
    let [mut sumy, mut ye] = results.each_ref().map(PyArrayMethods::readwrite);
    let (sumy, ye) = (sumy.as_slice_mut()?, ye.as_slice_mut()?);
    let share = cells.div_ceil(threads).max(VALUES_OF_THREAD.div_ceil(isotopes.len().max(1)));
    let stretches = (0..).step_by(share).zip(sumy.chunks_mut(share).zip(ye.chunks_mut(share)));
    py.detach(|| {
        share_out(cells.div_ceil(share), stretches, |(first, (sumy, ye))| {
            mix_stretch(&species, first, sumy, ye);
            Ok(())
        })
    })
    .map_err(exception)?;
    Ok(results.clone())
}
