//! Counts the bad cells of a run, and remembers the first of each kind.

use super::block::{Block, as_input};
use crate::common::names::list;
use crate::{Field, Float, Status};

#[derive(Default)]
pub struct BadCells {
    /// By status code.
    counts: [usize; Status::ALL.len()],
    first_cells: [String; Status::ALL.len()],
}

/// A cell's index on each axis, and its inputs.
fn describe<T: Float>(block: &Block<T>, cell: usize, inputs: &[Field], shape: &[usize]) -> String {
    let on_axis = |axis: usize| (block.first + cell) / shape[axis + 1..].iter().product::<usize>() % shape[axis];
    let values =
        inputs.iter().zip(&block.inputs).map(|(field, column)| format!("{field}={:?}", as_input(column).at(cell)));
    format!("cell [{}] with {}", list((0..shape.len()).map(on_axis)), list(values))
}

impl BadCells {
    pub fn add<T: Float>(&mut self, block: &Block<T>, inputs: &[Field], shape: &[usize]) {
        // This test has no branch, so it vectorises.
        if block.status.iter().fold(0, |any, status| any | status.code()) == 0 {
            return;
        }
        for (cell, &status) in block.status.iter().enumerate() {
            if status == Status::Good {
                continue;
            }
            if !self.has(status) {
                self.first_cells[status as usize] = describe(block, cell, inputs, shape);
            }
            self.counts[status as usize] += 1;
        }
    }

    fn has(&self, status: Status) -> bool {
        self.counts[status as usize] > 0
    }

    pub fn total(&self) -> usize {
        self.counts.iter().sum::<usize>() - self.floored()
    }

    /// They have results, and are not bad.
    pub fn floored(&self) -> usize {
        self.counts[Status::Floored as usize]
    }

    /// One line for each kind that there is.
    pub fn lines(&self) -> Vec<String> {
        let line = |status: Status| {
            let (count, first) = (self.counts[status as usize], &self.first_cells[status as usize]);
            format!("{count} with status {} ({status}); the first is {first}", status.code())
        };
        Status::ALL.into_iter().filter(|&status| self.has(status) && status != Status::Floored).map(line).collect()
    }
}
