//! Between the user's arrays and a kernel's: another precision, or physical units. The arithmetic here is f64.

use crate::backend::Batch;
use crate::constants::{MEV, density_unit};
use crate::field::Dimension;
use crate::physics::kernel::Job;
use crate::physics::math::Power;
use crate::problem::Kind;
use crate::{Field, Float, Input, Precision, Problem, Result, Statistics, Status};

/// The factors from the kernel's variables to the user's.
#[derive(Clone, Copy)]
struct Scales {
    energy: f64,
    temperature: f64,
    density: f64,
}

impl Scales {
    const NONE: Self = Self { energy: 1.0, temperature: 1.0, density: 1.0 };

    fn of(self, dimension: Dimension) -> f64 {
        let Self { energy, temperature, density } = self;
        match dimension {
            Dimension::None | Dimension::Cgs(_) => 1.0,
            Dimension::Temperature => temperature,
            Dimension::Energy => energy,
            Dimension::NumberDensity => density,
            Dimension::EnergyDensity => density * energy,
            Dimension::EntropyDensity => density * energy / temperature,
            Dimension::DensityPerEnergy => density / energy,
            Dimension::DensityPerTemperature => density / temperature,
            Dimension::EntropyDensityPerTemperature => density * energy / temperature / temperature,
        }
    }

    /// The scales of one cell. The energy unit is the rest energy or, with no mass, the cell's own largest energy.
    fn at(problem: &Problem, given: f64, temperature: f64) -> Self {
        let Kind::Gas(particle, units) = problem.kind else { return Self::NONE };
        let [erg, kelvin, volume] = units.in_cgs();
        let mut energy = particle.mass * MEV;
        if energy == 0.0 {
            let level = match (particle.statistics, problem.given) {
                (Statistics::Bose, _) => 0.0,
                (_, Field::NumberDensity) => (given.abs() / volume / density_unit(1.0, particle.degeneracy)).cbrt(),
                _ => erg * if problem.pairs { given.abs() } else { given },
            };
            energy =
                Some(level.max(temperature * kelvin)).filter(|energy| (1e-90..1e80).contains(energy)).unwrap_or(MEV);
        }
        Self {
            energy: energy / erg,
            temperature: energy / kelvin,
            density: density_unit(energy, particle.degeneracy) * volume,
        }
    }
}

/// Rounds to the kernel's precision. A number that is too small keeps its sign, so that the kernel can judge it.
fn narrow<K: Float>(value: f64) -> K {
    let least = K::PRECISION.choose(f32::from_bits(1).into(), 0.0);
    K::narrow(if value != 0.0 && value.abs() < least { least.copysign(value) } else { value })
}

/// The kernel's three inputs for an extended job.
fn extended_inputs(job: &Job, scales: Scales, given: f64, temperature: f64) -> [f64; 3] {
    let t = temperature / scales.temperature;
    if job.given() == Field::Mu {
        let major = if job.species.pairs { given.abs() } else { given };
        return [given / scales.energy, t, (major - job.species.mass * scales.energy) / scales.energy];
    }
    if !given.is_normal() {
        return [given, t, 0.0];
    }
    let [(mantissa, exponent), (divisor, shift)] = [given.abs(), scales.density].map(crate::physics::real::Real::split);
    [(mantissa / divisor).copysign(given), t, exponent - shift]
}

/// Runs `kernel`, which works in `K`, on a batch in `T`, a piece of `cells` at a time.
pub fn run<T: Float, K: Float>(
    problem: &Problem,
    fields: &[Field],
    job: &Job,
    batch: Batch<T>,
    cells: usize,
    mut kernel: impl FnMut(Batch<K>) -> Result<()>,
) -> Result<()> {
    let cells = cells.min(batch.len()).max(1);
    let mut inputs = vec![vec![K::default(); cells]; job.input_columns()];
    let mut outputs = vec![vec![K::default(); cells]; job.output_columns()];
    let (mut scales, mut unfit) = (vec![Scales::NONE; cells], vec![false; cells]);
    // Only `gas` gives more range than its kernel has.
    let single =
        T::PRECISION == Precision::F32 || (K::PRECISION == Precision::F32 && !matches!(problem.kind, Kind::Gas(..)));
    let given = problem.inputs();
    for mut piece in batch.pieces(cells) {
        let count = piece.len();
        for cell in 0..count {
            let mut values = [0.0; 4];
            values.iter_mut().zip(&piece.inputs).for_each(|(value, input)| *value = input.at(cell).widen());
            let finite = values.iter().all(|value| value.is_finite());
            if job.extended {
                scales[cell] = Scales::at(problem, values[0], values[1]);
                let converted = extended_inputs(job, scales[cell], values[0], values[1]);
                values[..3].copy_from_slice(&converted);
            }
            inputs.iter_mut().zip(values).for_each(|(column, value)| column[cell] = narrow(value));
            unfit[cell] = finite && inputs.iter().any(|column| column[cell].widen().is_infinite());
        }
        kernel(Batch {
            inputs: inputs.iter().map(|column| Input::Cells(&column[..count])).collect(),
            outputs: outputs.iter_mut().map(|column| &mut column[..count]).collect(),
            status: piece.status,
        })?;
        for (cell, status) in piece.status.iter_mut().enumerate() {
            let power = Power::of(if job.extended { outputs[fields.len()][cell].widen() } else { 0.0 });
            let mut overflow = false;
            for ((field, output), column) in fields.iter().zip(&mut piece.outputs).zip(&outputs) {
                let (entry, raw) = (field.entry(), column[cell].widen());
                let mut value = raw * scales[cell].of(entry.dimension);
                if !matches!(entry.source, Field::Psi | Field::T | Field::Mu | Field::F | Field::H) {
                    value = power.times(value);
                }
                if let Some(index) = given.iter().position(|input| input == field).filter(|_| !raw.is_nan()) {
                    value = piece.inputs[index].at(cell).widen();
                }
                let value = if single { f64::from(value as f32) } else { value };
                overflow |= value.is_infinite() && raw.is_finite();
                output[cell] = T::narrow(value);
            }
            if overflow || unfit[cell] {
                *status = if unfit[cell] { Status::OutOfDomain } else { Status::TooLarge };
                piece.outputs.iter_mut().for_each(|output| output[cell] = T::narrow(f64::NAN));
            }
        }
    }
    Ok(())
}
