//! Counts the cells in which the model of stellar matter is not true, though its numbers are right.

use std::f64::consts::PI;
use std::ops::Range;

use fermibose_core::common::constants::{AVOGADRO, BOLTZMANN, FINE_STRUCTURE, HBAR, LIGHT};
use fermibose_core::physics::matter::dense_ions::MELTING_COUPLING;
use rayon::prelude::*;

use super::block::Block;
use crate::problem::Kind;
use crate::{Field, Float, Problem, Status};

/// e² in erg cm.
const CHARGE_SQUARED: f64 = FINE_STRUCTURE * HBAR * LIGHT;
/// Γ³ is this, times ρ ye zbar⁵ / T³.
const COUPLING_CUBED: f64 = 4.0 * PI / 3.0 * AVOGADRO * cubed(CHARGE_SQUARED / BOLTZMANN);
/// The square of the ions' plasma temperature is this, times ρ ye².
const PLASMA_SQUARED: f64 = 4.0 * PI * CHARGE_SQUARED * squared(AVOGADRO * HBAR / BOLTZMANN);

/// Cells are looked at this many at a time, and a thread takes this many such strips or more.
const STRIP: usize = 256;
const STRIPS_OF_THREAD: usize = 1024;

const fn squared(x: f64) -> f64 {
    x * x
}

const fn cubed(x: f64) -> f64 {
    x * x * x
}

/// The cells beyond each limit. One cell can be beyond several.
#[derive(Clone, Copy, Default)]
pub struct ModelLimits {
    frozen: usize,
    quantum: usize,
    superluminal: usize,
}

/// The results that a run must compute for the count, whether it writes them or not.
pub fn needed_fields(problem: &Problem) -> Vec<Field> {
    let inputs = problem.inputs();
    let is_needed = |field: &Field| has_classical_ions(problem) && !inputs.contains(field);
    [Field::Density, Field::Temperature].into_iter().filter(is_needed).collect()
}

/// Whether the model has ions that neither freeze nor know of quantum mechanics.
fn has_classical_ions(problem: &Problem) -> bool {
    matches!(problem.kind, Kind::Eos(_)) && problem.ions && !problem.dense_ions
}

impl ModelLimits {
    /// `fields` are those of the block's outputs. The sound speed counts only if it is among them.
    pub fn of<T: Float>(problem: &Problem, fields: &[Field], block: &Block<T>) -> Self {
        if !matches!(problem.kind, Kind::Eos(_)) {
            return Self::default();
        }
        let inputs = problem.inputs();
        let named = || inputs.iter().zip(&block.inputs).chain(fields.iter().zip(&block.outputs));
        let column = |wanted: Field| named().find(|(field, _)| **field == wanted).map(|(_, column)| &column[..]);
        let input = |wanted: Field| column(wanted).filter(|_| inputs.contains(&wanted));
        let columns = Columns {
            density: column(Field::Density),
            temperature: column(Field::Temperature),
            sound_speed: column(Field::SoundSpeed),
            abar: input(Field::Abar),
            zbar: input(Field::Zbar),
            sumy: input(Field::Sumy),
            ye: input(Field::Ye),
        };
        let is_constant = columns.composition().iter().flatten().all(|column| column.len() == 1);
        let constant = is_constant.then(|| columns.factors(0..1));
        let count = |(strip, status)| columns.count(problem, constant.as_ref(), strip * STRIP, status);
        let strips = block.status.par_chunks(STRIP).enumerate().with_min_len(STRIPS_OF_THREAD);
        strips.map(count).reduce(Self::default, Self::plus)
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            frozen: self.frozen + other.frozen,
            quantum: self.quantum + other.quantum,
            superluminal: self.superluminal + other.superluminal,
        }
    }

    /// A phrase for the summary, if there are such cells.
    pub fn phrase(self) -> Option<String> {
        let counts = [
            (self.frozen, "frozen ions"),
            (self.quantum, "quantum ions"),
            (self.superluminal, "a sound speed above c"),
        ];
        let phrases: Vec<_> = counts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, what)| format!("{count} cells with {what}"))
            .collect();
        let remedy = if self.frozen + self.quantum > 0 { " (--dense-ions has such ions)" } else { "" };
        (!phrases.is_empty()).then(|| format!("beyond the model: {}{remedy}", phrases.join(", ")))
    }
}

/// The columns of a block that the limits depend on. A constant has one value.
struct Columns<'a, T> {
    density: Option<&'a [T]>,
    temperature: Option<&'a [T]>,
    sound_speed: Option<&'a [T]>,
    abar: Option<&'a [T]>,
    zbar: Option<&'a [T]>,
    sumy: Option<&'a [T]>,
    ye: Option<&'a [T]>,
}

/// Some cells of a column in f64, or `absent` for each if there is no such column.
fn strip_of<T: Float>(column: Option<&[T]>, cells: Range<usize>, absent: f64) -> [f64; STRIP] {
    let mut values = [absent; STRIP];
    match column {
        None => {}
        Some([constant]) => values.fill(constant.widen()),
        Some(column) => values.iter_mut().zip(&column[cells]).for_each(|(value, own)| *value = own.widen()),
    }
    values
}

/// What the composition of some cells says of their limits.
struct Factors {
    /// The ions are frozen where this times ρ is above T³.
    freezing: [f64; STRIP],
    /// They are quantum where this times ρ is above T².
    quantum: [f64; STRIP],
}

impl<T: Float> Columns<'_, T> {
    fn composition(&self) -> [Option<&[T]>; 4] {
        [self.abar, self.sumy, self.zbar, self.ye]
    }

    fn factors(&self, cells: Range<usize>) -> Factors {
        // Of abar and sumy one is given, and the other is 1 here. So it is with zbar and ye.
        let [abar, sumy, zbar, ye] = self.composition().map(|column| strip_of(column, cells.clone(), 1.0));
        let mut factors = Factors { freezing: [0.0; STRIP], quantum: [0.0; STRIP] };
        for cell in 0..STRIP {
            let mass = abar[cell] / sumy[cell];
            let electrons = if self.zbar.is_some() { zbar[cell] / mass } else { ye[cell] };
            let charge = electrons * mass;
            factors.freezing[cell] =
                COUPLING_CUBED / cubed(MELTING_COUPLING) * electrons * cubed(charge) * squared(charge);
            factors.quantum[cell] = PLASMA_SQUARED * squared(electrons);
        }
        factors
    }

    /// `constant` has the factors, if all cells have one composition.
    fn count(&self, problem: &Problem, constant: Option<&Factors>, first: usize, status: &[Status]) -> ModelLimits {
        let cells = first..first + status.len();
        // NaN is beyond no limit. The sound speed of a bad cell is NaN already.
        let speeds = self.sound_speed.map_or(&[][..], |speeds| &speeds[cells.clone()]);
        let superluminal = speeds.iter().filter(|speed| speed.widen() > LIGHT).count();
        let mut limits = ModelLimits { superluminal, ..ModelLimits::default() };
        if !has_classical_ions(problem) {
            return limits;
        }
        let mut density = strip_of(self.density, cells.clone(), f64::NAN);
        if status.iter().fold(0, |any, status| any | status.code()) != 0 {
            let is_bad = |status: &Status| *status != Status::Good && !Status::WITH_RESULTS.contains(status);
            density
                .iter_mut()
                .zip(status)
                .filter(|(_, status)| is_bad(status))
                .for_each(|(value, _)| *value = f64::NAN);
        }
        let temperature = strip_of(self.temperature, cells.clone(), f64::NAN);
        let factors = match constant {
            Some(factors) => factors,
            None => &self.factors(cells),
        };
        let floor = problem.floor.unwrap_or(0.0);
        let ceiling = problem.ceiling.unwrap_or(f64::INFINITY);
        for cell in 0..status.len().min(STRIP) {
            let kelvin = if temperature[cell] < floor { floor } else { temperature[cell] };
            let kelvin = if kelvin > ceiling { ceiling } else { kelvin };
            limits.frozen += usize::from(factors.freezing[cell] * density[cell] > cubed(kelvin));
            limits.quantum += usize::from(factors.quantum[cell] * density[cell] > squared(kelvin));
        }
        limits
    }
}
