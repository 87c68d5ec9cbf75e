//! How far each field of a search moves with an error in what was given.

use std::iter::zip;

use fermibose_core::common::constants::domain;
use fermibose_core::common::constants::electron::SPECIFIC_ENTROPY;

use super::modes;
use super::sample_cells::Columns;
use crate::{Backend, Evaluator, Field, Options, Output, Problem, Result};

/// The step of the differences in the logarithm. It is smaller than the distance of any cell from a jump.
const STEP: f64 = 1e-3;

/// Of cells that are given by their density, temperature and composition.
pub struct Sensitivities {
    pub values: Output<f64>,
    /// By how much the solution magnifies a relative error in the given quantity; at least 1.
    pub conditions: Vec<f64>,
    /// For each field of `values`: the sizes of its logarithm's derivatives by those of what is sought, added up.
    slopes: Vec<Vec<f32>>,
}

impl Sensitivities {
    pub fn new(search: &Problem, fields: &[Field], reference: &Options, cells: &Columns) -> Result<Self> {
        let forward = modes::forward(search);
        let for_conditions = [search.given, Field::Cv, Field::DpDt, Field::ChiRho, Field::DhDt];
        let is_wanted = |field: &Field| fields.contains(field) || for_conditions.contains(field);
        let fields: Vec<_> = forward.outputs().into_iter().filter(is_wanted).collect();
        let values = Evaluator::new(&forward, &fields, reference)?.evaluate(&cells.iter().collect::<Vec<_>>())?;

        // Slopes only set what is allowed, so the quick backend will do. Its own mode holds it to the reference.
        let evaluator = Evaluator::new(&forward, &fields, &reference.clone().backend(Backend::Cpu))?;
        let unmoved = evaluator.evaluate(&cells.iter().collect::<Vec<_>>())?;
        let mut slopes = vec![vec![0.0; cells[0].len()]; fields.len()];
        let unknowns = [
            (0, search.at_pressure, domain::DENSITY_MAX),
            (1, search.given != Field::Temperature, domain::TEMPERATURE_MAX),
        ];
        for (input, _, most) in unknowns.into_iter().filter(|&(_, is_sought, _)| is_sought) {
            let step =
                |&value: &f64| if value * (1.0 + STEP) < most { value * (1.0 + STEP) } else { value / (1.0 + STEP) };
            let (stepped, mut inputs): (Vec<_>, Vec<_>) =
                (cells[input].iter().map(step).collect(), cells.iter().collect());
            inputs[input] = &stepped;
            let moved = evaluator.evaluate(&inputs)?;
            for (slopes, (before, after)) in zip(&mut slopes, zip(&unmoved.columns, &moved.columns)) {
                for (slope, (before, after)) in zip(slopes, zip(before, after)) {
                    *slope += ((after - before).abs() / (STEP * before.abs().max(f64::MIN_POSITIVE))) as f32;
                }
            }
        }
        let conditions = (0..cells[0].len()).map(|cell| condition_number(search, &values, cells, cell)).collect();
        Ok(Self { values, conditions, slopes })
    }

    pub fn slopes(&self, field: Field) -> &[f32] {
        let index = self.values.fields.iter().position(|&other| other == field);
        &self.slopes[index.expect("a field that is judged was asked for")]
    }
}

fn condition_number(search: &Problem, want: &Output<f64>, cells: &Columns, cell: usize) -> f64 {
    let (value, temperature, abar) = (want[search.given][cell], cells[1][cell], cells[2][cell]);
    let ratio = match search.given {
        Field::Temperature => 1.0 / want[Field::ChiRho][cell],
        Field::Enthalpy => value / (want[Field::DhDt][cell] * temperature),
        Field::Pressure => value / (want[Field::DpDt][cell] * temperature),
        Field::Energy => value / (want[Field::Cv][cell] * temperature),
        _ => (value.abs() + 30.0 * SPECIFIC_ENTROPY / abar) / want[Field::Cv][cell],
    };
    ratio.max(1.0)
}
