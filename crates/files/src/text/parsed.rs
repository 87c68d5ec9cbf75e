//! The numbers of a table in scratch space. They come row after row, and are read a column at a time.

use std::io::{self, Write};
use std::path::Path;

use tempfile::SpooledTempFile;

use crate::array::{Array, Region, Shared, spool};
use crate::element::Element;

/// The most values that wait in memory.
const BLOCK_VALUES: usize = 1 << 19;
const MAX_BLOCK_ROWS: usize = 1 << 13;

/// Stores blocks of rows, in each of which one column follows another. So a column is read without the others.
pub struct Parsed {
    columns: usize,
    block_rows: usize,
    /// The values since the last block, row after row.
    waiting: Vec<f64>,
    blocks: usize,
    file: SpooledTempFile,
}

impl Parsed {
    pub fn new(columns: usize, scratch: &Path) -> Self {
        let block_rows = (BLOCK_VALUES / columns.max(1)).clamp(1, MAX_BLOCK_ROWS);
        Self { columns, block_rows, waiting: Vec::new(), blocks: 0, file: spool(scratch) }
    }

    pub fn add(&mut self, values: &[f64]) -> io::Result<()> {
        self.waiting.extend(values);
        while self.columns > 0 && self.waiting.len() >= self.block_rows * self.columns {
            self.store_block()?;
        }
        Ok(())
    }

    fn store_block(&mut self) -> io::Result<()> {
        let mut block = Vec::with_capacity(self.block_rows * self.columns);
        for column in 0..self.columns {
            block.extend(self.waiting.chunks_exact(self.columns).take(self.block_rows).map(|row| row[column]));
            block.resize((column + 1) * self.block_rows, f64::NAN);
        }
        self.waiting.drain(..block.len().min(self.waiting.len()));
        self.blocks += 1;
        self.file.write_all(bytemuck::cast_slice(&block))
    }

    /// An array of this many rows for each column.
    pub fn into_arrays(mut self, rows: usize) -> io::Result<Vec<Array>> {
        if self.blocks == 0 {
            self.block_rows = rows.max(1);
        }
        self.store_block()?;
        let file = Shared::new(self.file);
        let array = |column: usize| {
            let all = Region { file: file.clone(), start: 0, size: 8, stride: 8 };
            let blocks = Array::new(vec![self.blocks], Element::F64, all);
            let mut array = blocks.within_blocks(self.columns, column, &[self.block_rows]);
            array.shape = vec![rows];
            array
        };
        Ok((0..self.columns).map(array).collect())
    }
}
