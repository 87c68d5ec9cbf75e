//! Counts the cells of a run that have a status, and remembers the first of each kind.

use fermibose_core::common::names::list;

use super::block::{Block, as_input};
use crate::evaluator::explanation::Circumstances;
use crate::{Float, Status};

/// Counts the cells of each status, and keeps the first of each for the summary.
pub struct BadCells<'a> {
    circumstances: Circumstances<'a>,
    shape: &'a [usize],
    /// The cells so far, good ones too.
    cells: usize,
    /// The number of cells with each status code.
    counts: [usize; Status::ALL.len()],
    first_cells: [String; Status::ALL.len()],
}

impl<'a> BadCells<'a> {
    pub fn new(circumstances: Circumstances<'a>, shape: &'a [usize]) -> Self {
        Self { circumstances, shape, cells: 0, counts: Default::default(), first_cells: Default::default() }
    }

    /// A cell's index on each axis, its inputs, and what is wrong with them.
    fn describe<T: Float>(&self, block: &Block<T>, cell: usize) -> String {
        let shape = self.shape;
        let inputs = self.circumstances.problem.inputs();
        let on_axis = |axis: usize| (block.first + cell) / shape[axis + 1..].iter().product::<usize>() % shape[axis];
        let values: Vec<T> = block.inputs.iter().map(|column| as_input(column).at(cell)).collect();
        let named = inputs.iter().zip(&values).map(|(field, value)| format!("{field}={value:?}"));
        let widened: Vec<_> = values.iter().map(|value| value.widen()).collect();
        let cause = self.circumstances.explain(block.status[cell], &widened).map(|cause| format!(": {cause}"));
        format!("cell [{}] with {}{}", list((0..shape.len()).map(on_axis)), list(named), cause.unwrap_or_default())
    }

    pub fn add<T: Float>(&mut self, block: &Block<T>) {
        self.cells += block.status.len();
        // This test has no branch, so it vectorises.
        if block.status.iter().fold(0, |any, status| any | status.code()) == 0 {
            return;
        }
        for (cell, &status) in block.status.iter().enumerate() {
            if status == Status::Good {
                continue;
            }
            if self.count(status) == 0 {
                self.first_cells[status as usize] = self.describe(block, cell);
            }
            self.counts[status as usize] += 1;
        }
    }

    pub fn count(&self, status: Status) -> usize {
        self.counts[status as usize]
    }

    /// The number of bad cells. A cell that has all its results is not bad, whatever its status.
    pub fn total(&self) -> usize {
        let with_results = Status::WITH_RESULTS.map(|status| self.counts[usize::from(status.code())]);
        self.counts.iter().sum::<usize>() - with_results.iter().sum::<usize>()
    }

    /// One warning for each kind that there is, but for those that the user asked for. `explained` is the number of
    /// invalid cells that another warning is about.
    pub fn lines(&self, explained: usize) -> Vec<String> {
        let line = |status: Status| {
            let first = &self.first_cells[status as usize];
            format!("{} with status {} ({status}); the first is {first}", self.count(status), status.code())
        };
        let is_news = |&status: &Status| match status {
            Status::Floored | Status::Capped => false,
            Status::InvalidInput => self.count(status) > explained,
            _ => self.count(status) > 0,
        };
        let are_all_bad = self.cells > explained && self.total() == self.cells;
        let question = are_all_bad.then(|| self.circumstances.question_about_units() + " (--scale converts an input)");
        Status::ALL.into_iter().filter(is_news).map(line).chain(question).collect()
    }
}
