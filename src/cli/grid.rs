//! `--grid`: generated axes.

use std::str::FromStr;

use crate::Float;
use crate::cli::arguments::{named_text, number};

/// The most cells in a grid.
pub const MAX_CELLS: u64 = 1 << 32;

/// One axis of `--grid`.
#[derive(Clone, Debug)]
pub struct Axis {
    pub name: String,
    pub count: usize,
    pub low: f64,
    pub high: f64,
    pub logarithmic: bool,
}

impl FromStr for Axis {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const FORM: &str = "it needs the form NAME=LO:HI:N or NAME=LO:HI:N:log";
        let (name, range) = named_text(text).map_err(|_| FORM)?;
        let (low, high, count, logarithmic) = match range.split(':').collect::<Vec<_>>()[..] {
            [low, high, count] | [low, high, count, "lin"] => (number(low)?, number(high)?, number(count)?, false),
            [low, high, count, "log"] => (number(low)?, number(high)?, number(count)?, true),
            _ => return Err(FORM.into()),
        };
        Err(match () {
            () if !(high - low).is_finite() => "the ends must be finite".into(),
            () if logarithmic && (low == 0.0 || high == 0.0 || (low < 0.0) != (high < 0.0)) => {
                "a log axis cannot reach or cross 0".into()
            }
            () if count > MAX_CELLS as f64 => format!("{count:e} points are beyond the limit of {MAX_CELLS} cells"),
            () if count < 1.0 || count.fract() != 0.0 => "N must be a whole number from 1".into(),
            () => return Ok(Self { name, count: count as usize, low, high, logarithmic }),
        })
    }
}

impl Axis {
    fn value(&self, index: usize) -> f64 {
        let along = |low: f64, high: f64| low + (high - low) * index as f64 / (self.count - 1) as f64;
        match index {
            0 => self.low,
            _ if index == self.count - 1 => self.high,
            _ if self.logarithmic => {
                10f64.powf(along(self.low.abs().log10(), self.high.abs().log10())).copysign(self.low)
            }
            _ => along(self.low, self.high),
        }
    }

    /// The values in the cells from `first`, where each point of this axis lasts for `stride` cells.
    pub fn fill<T: Float>(&self, stride: usize, first: usize, values: &mut [T]) {
        // The values repeat, so only one period is computed.
        let period = (stride * self.count).min(values.len());
        let mut cell = 0;
        while cell < period {
            let run = (stride - (first + cell) % stride).min(period - cell);
            values[cell..cell + run].fill(T::narrow(self.value((first + cell) / stride % self.count)));
            cell += run;
        }
        while cell < values.len() {
            let run = cell.min(values.len() - cell);
            values.copy_within(..run, cell);
            cell += run;
        }
    }

    /// Whether f32 has the range for this axis.
    pub fn suits_f32(&self) -> bool {
        [self.low, self.high].into_iter().all(suits_f32)
    }
}

pub fn suits_f32(value: f64) -> bool {
    value == 0.0 || (value as f32).is_normal()
}
