//! How far each field of a search moves with an error in what was given.

use std::iter::zip;

use fermibose_core::common::constants::domain;
use fermibose_core::common::constants::electron::SPECIFIC_ENTROPY;

use super::modes;
use super::sample_cells::Columns;
use crate::{Backend, Evaluator, Field, Options, Output, Problem, Result};

/// The step of the differences in the logarithm. It is smaller than the distance of any cell from a jump.
const STEP: f64 = 1e-3;

/// For each field, and each cell: the size of the derivative of the field's logarithm by that of an input.
type Slopes = Vec<Vec<f32>>;

/// The true states that searches must find, and their slopes. One serves all the searches of the same matter.
pub struct Sensitivities {
    pub values: Output<f64>,
    /// These are there if one of the searches seeks that input.
    by_density: Option<Slopes>,
    by_temperature: Option<Slopes>,
}

impl Sensitivities {
    /// `cells` has the density, the temperature and the composition.
    pub fn new(searches: &[&Problem], fields: &[Field], reference: &Options, cells: &Columns) -> Result<Self> {
        let forward = modes::forward(searches[0]);
        let for_conditions = [Field::Cv, Field::DpDt, Field::ChiRho, Field::DhDt];
        let is_given = |field: &Field| searches.iter().any(|search| search.given == *field);
        let is_wanted = |field: &Field| fields.contains(field) || for_conditions.contains(field) || is_given(field);
        let fields: Vec<_> = forward.outputs().into_iter().filter(is_wanted).collect();
        let values = Evaluator::new(&forward, &fields, reference)?.evaluate(&cells.iter().collect::<Vec<_>>())?;

        // Slopes only set what is allowed, so the quick backend will do. Its own mode holds it to the reference.
        let evaluator = Evaluator::new(&forward, &fields, &reference.clone().backend(Backend::Cpu))?;
        let unmoved = evaluator.evaluate(&cells.iter().collect::<Vec<_>>())?;
        let slopes_by = |input: usize, most: f64| slopes(&evaluator, cells, &unmoved, input, most);
        let seeks_density = searches.iter().any(|search| search.at_pressure);
        let seeks_temperature = searches.iter().any(|search| search.given != Field::Temperature);
        Ok(Self {
            values,
            by_density: seeks_density.then(|| slopes_by(0, domain::DENSITY_MAX)).transpose()?,
            by_temperature: seeks_temperature.then(|| slopes_by(1, domain::TEMPERATURE_MAX)).transpose()?,
        })
    }

    /// For each cell: a field's slopes by all that the search seeks, added up.
    pub fn slopes(&self, search: &Problem, field: Field) -> Vec<f32> {
        let index = self.values.fields.iter().position(|&other| other == field);
        let index = index.expect("a field that is judged was asked for");
        let by_density = self.by_density.iter().filter(|_| search.at_pressure);
        let by_temperature = self.by_temperature.iter().filter(|_| search.given != Field::Temperature);
        let mut sums = vec![0.0; self.values.status.len()];
        for slopes in by_density.chain(by_temperature) {
            zip(&mut sums, &slopes[index]).for_each(|(sum, slope)| *sum += slope);
        }
        sums
    }

    /// For each cell: by how much the solution magnifies a relative error in the given quantity; at least 1.
    pub fn condition_numbers(&self, search: &Problem, cells: &Columns) -> Vec<f64> {
        (0..cells[0].len()).map(|cell| condition_number(search, &self.values, cells, cell)).collect()
    }
}

/// The slopes of the fields, from a step in one input. The step is downwards where it would pass `most`.
fn slopes(evaluator: &Evaluator, cells: &Columns, unmoved: &Output<f64>, input: usize, most: f64) -> Result<Slopes> {
    let step = |&value: &f64| if value * (1.0 + STEP) < most { value * (1.0 + STEP) } else { value / (1.0 + STEP) };
    let stepped: Vec<_> = cells[input].iter().map(step).collect();
    let mut inputs: Vec<_> = cells.iter().collect();
    inputs[input] = &stepped;
    let moved = evaluator.evaluate(&inputs)?;
    let slope =
        |(before, after): (&f64, &f64)| ((after - before).abs() / (STEP * before.abs().max(f64::MIN_POSITIVE))) as f32;
    Ok(zip(&unmoved.columns, &moved.columns).map(|(before, after)| zip(before, after).map(slope).collect()).collect())
}

fn condition_number(search: &Problem, want: &Output<f64>, cells: &Columns, cell: usize) -> f64 {
    let value = want[search.given][cell];
    let temperature = cells[1][cell];
    let abar = cells[2][cell];
    let ratio = match search.given {
        Field::Temperature => 1.0 / want[Field::ChiRho][cell],
        Field::Enthalpy => value / (want[Field::DhDt][cell] * temperature),
        Field::Pressure => value / (want[Field::DpDt][cell] * temperature),
        Field::Energy => value / (want[Field::Cv][cell] * temperature),
        _ => (value.abs() + 30.0 * SPECIFIC_ENTROPY / abar) / want[Field::Cv][cell],
    };
    ratio.max(1.0)
}
