//! The least and the greatest value of each input, as the problem gets them. A misread mostly shows there.

use fermibose_core::common::names::list;

use crate::{Field, Float, Problem};

/// The extremes of one input. NaN is left out, so both are infinite until there is a number.
#[derive(Clone, Copy)]
pub struct Range {
    pub least: f64,
    pub greatest: f64,
}

impl Range {
    pub const EMPTY: Self = Self { least: f64::INFINITY, greatest: f64::NEG_INFINITY };

    pub fn add(&mut self, value: f64) {
        // Unlike `f64::min`, these comparisons are single vector instructions. They are false for NaN.
        self.least = if value < self.least { value } else { self.least };
        self.greatest = if value > self.greatest { value } else { self.greatest };
    }

    fn add_all<T: Float>(&mut self, values: &[T]) {
        // Separate extremes for each of a few lanes do not wait for one another.
        let mut lanes = [*self; 8];
        for chunk in values.chunks(lanes.len()) {
            lanes.iter_mut().zip(chunk).for_each(|(lane, value)| lane.add(value.widen()));
        }
        for lane in lanes.into_iter().filter(|lane| !lane.is_empty()) {
            self.add(lane.least);
            self.add(lane.greatest);
        }
    }

    pub fn is_empty(self) -> bool {
        self.least > self.greatest
    }

    /// The range in words, such as "0.42" or "1e3 to 2.5e7".
    pub fn text(self) -> String {
        match [self.least, self.greatest].map(four_digits) {
            _ if self.is_empty() => "NaN".to_owned(),
            [least, greatest] if least == greatest => least,
            [least, greatest] => format!("{least} to {greatest}"),
        }
    }
}

/// A number rounded to four digits, with no zeros at its end.
fn four_digits(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e4).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

/// A range for each input of a problem.
pub struct Ranges(Vec<(Field, Range)>);

impl Ranges {
    pub fn new(problem: &Problem) -> Self {
        Self(problem.inputs().into_iter().map(|field| (field, Range::EMPTY)).collect())
    }

    /// Takes a block of cells, with a column for each input.
    pub fn add<T: Float>(&mut self, columns: &[Vec<T>]) {
        self.0.iter_mut().zip(columns).for_each(|((_, range), column)| range.add_all(column));
    }

    /// The summary's line.
    pub fn line(&self, problem: &Problem) -> String {
        let phrase = |(field, range): &(Field, Range)| format!("{field} {} {}", range.text(), problem.unit(*field));
        format!("inputs: {}", list(self.0.iter().map(|input| phrase(input).trim_end().to_owned())))
    }
}
