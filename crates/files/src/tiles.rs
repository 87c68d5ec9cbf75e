//! Reads in C order an array that is stored in boxes: HDF5's chunks, or pieces of a Fortran-ordered array.
//!
//! Each tile is unpacked once. A tile that several slabs need waits in scratch space, so memory stays bounded and the
//! time linear, whatever the shapes.

use std::collections::HashMap;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use tempfile::SpooledTempFile;

use super::array::{Cells, spool};

const SLAB_CELLS: usize = 1 << 19;
const SLAB_BYTES: usize = 8 * SLAB_CELLS;
/// Tiles are unpacked side by side, up to this many bytes.
const GROUP_BYTES: usize = 64 << 20;

/// Unpacks the whole tile that starts at these indices, in C order. What lies beyond the array's edge is padding.
pub type Unpack = Box<dyn Fn(&[usize]) -> io::Result<Vec<u8>> + Send + Sync>;

/// Reads an array that is stored in tiles, such as HDF5's chunks, in C order.
pub struct Tiles {
    shape: Vec<usize>,
    tile: Vec<usize>,
    /// Bytes in an element.
    size: usize,
    unpack: Unpack,
    /// Tiles that are still needed, and their places in `scratch`.
    waiting: HashMap<Vec<usize>, u64>,
    scratch: SpooledTempFile,
    scratch_end: u64,
    slab: Vec<u8>,
    slab_cells: Range<usize>,
    /// The most cells in a slab.
    slab_limit: usize,
}

/// The step in a flat C-order index for each axis.
pub fn strides(shape: &[usize]) -> Vec<usize> {
    (0..shape.len()).map(|axis| shape[axis + 1..].iter().product()).collect()
}

pub fn dot(indices: &[usize], strides: &[usize]) -> usize {
    indices.iter().zip(strides).map(|(index, stride)| index * stride).sum()
}

/// Visits every index in a box, in C order.
pub fn for_each_index(extents: &[usize], mut visit: impl FnMut(&[usize]) -> io::Result<()>) -> io::Result<()> {
    let mut index = vec![0; extents.len()];
    for _ in 0..extents.iter().product::<usize>() {
        visit(&index)?;
        for (position, &extent) in index.iter_mut().zip(extents).rev() {
            *position += 1;
            if *position < extent {
                break;
            }
            *position = 0;
        }
    }
    Ok(())
}

impl Tiles {
    pub fn new(shape: Vec<usize>, tile: Vec<usize>, size: usize, scratch: &Path, unpack: Unpack) -> Self {
        Self {
            shape,
            tile,
            size,
            unpack,
            waiting: HashMap::new(),
            scratch: spool(scratch),
            scratch_end: 0,
            slab: Vec::new(),
            slab_cells: 0..0,
            slab_limit: SLAB_CELLS.min(SLAB_BYTES / size).max(1),
        }
    }

    /// Those of these tiles that do not wait in scratch space, each unpacked by a thread.
    fn unpack_new(&self, origins: &[Vec<usize>]) -> Vec<Option<io::Result<Vec<u8>>>> {
        let Self { waiting, unpack, .. } = self;
        origins.par_iter().map(|origin| (!waiting.contains_key(origin)).then(|| unpack(origin))).collect()
    }

    /// A stretch of the bytes of a tile, which waits unless it is `new`. `last` says that no later slab needs it.
    fn part_of_tile(
        &mut self,
        origin: &[usize],
        new: Option<Vec<u8>>,
        bytes: Range<usize>,
        last: bool,
    ) -> io::Result<Vec<u8>> {
        if let Some(tile) = new {
            if !last {
                self.scratch.seek(SeekFrom::Start(self.scratch_end))?;
                self.scratch.write_all(&tile)?;
                self.waiting.insert(origin.to_vec(), self.scratch_end);
                self.scratch_end += tile.len() as u64;
            }
            return Ok(if bytes.len() == tile.len() { tile } else { tile[bytes].to_vec() });
        }
        let place = self.waiting[origin];
        let mut part = vec![0; bytes.len()];
        self.scratch.seek(SeekFrom::Start(place + bytes.start as u64))?;
        self.scratch.read_exact(&mut part)?;
        if last {
            self.waiting.remove(origin);
        }
        if self.waiting.is_empty() {
            self.scratch_end = 0;
        }
        Ok(part)
    }

    /// Loads the slab that has this cell: one index on the first axes, a range on the next, and all of the others.
    fn load(&mut self, cell: usize) -> io::Result<()> {
        let shape = self.shape.clone();
        let tile = self.tile.clone();
        let size = self.size;
        let steps = strides(&shape);
        let tile_steps = strides(&tile);
        let axes = 0..shape.len();
        let cut = steps.iter().position(|&step| step <= self.slab_limit).unwrap_or(0);
        let low: Vec<_> =
            axes.clone().map(|axis| if axis <= cut { cell / steps[axis] % shape[axis] } else { 0 }).collect();
        let mut high: Vec<_> = axes.clone().map(|axis| if axis < cut { low[axis] + 1 } else { shape[axis] }).collect();
        let most = low[cut] + self.slab_limit / steps[cut];
        let edge = most - most % tile[cut];
        high[cut] = shape[cut].min(if edge > low[cut] { edge } else { most });

        let first = dot(&low, &steps);
        self.slab_cells = first..first + (high[cut] - low[cut]) * steps[cut];
        self.slab.resize(self.slab_cells.len() * size, 0);
        let counts: Vec<_> =
            axes.clone().map(|axis| high[axis].div_ceil(tile[axis]) - low[axis] / tile[axis]).collect();
        let mut origins: Vec<Vec<usize>> = Vec::new();
        for_each_index(&counts, |which| {
            origins.push(axes.clone().map(|axis| (low[axis] / tile[axis] + which[axis]) * tile[axis]).collect());
            Ok(())
        })?;
        let tile_bytes = tile.iter().product::<usize>() * size;
        let group = (GROUP_BYTES / tile_bytes).clamp(1, rayon::current_num_threads().max(SLAB_BYTES / tile_bytes));
        let mut unpacked = Vec::new().into_iter();
        for (index, origin) in origins.iter().enumerate() {
            if index % group == 0 {
                unpacked = self.unpack_new(&origins[index..origins.len().min(index + group)]).into_iter();
            }
            let new = unpacked.next().flatten().transpose()?;
            let from: Vec<_> = axes.clone().map(|axis| low[axis].max(origin[axis])).collect();
            let end = |axis: usize| shape[axis].min(origin[axis] + tile[axis]);
            let extents: Vec<_> = axes.clone().map(|axis| high[axis].min(end(axis)) - from[axis]).collect();
            let start = dot(&from, &tile_steps) - dot(origin, &tile_steps);
            let bytes = start * size..(start + extents[cut] * tile_steps[cut]) * size;
            let part = self.part_of_tile(origin, new, bytes, axes.clone().all(|axis| high[axis] >= end(axis)))?;
            let run = extents[axes.end - 1] * size;
            let corner = dot(&from, &steps) - first;
            for_each_index(&extents[..axes.end - 1], |row| {
                self.slab[(corner + dot(row, &steps)) * size..][..run]
                    .copy_from_slice(&part[dot(row, &tile_steps) * size..][..run]);
                Ok(())
            })?;
        }
        Ok(())
    }
}

impl Cells for Tiles {
    fn unpack_at_most(&mut self, elements: usize) -> bool {
        self.slab_limit = self.slab_limit.min(elements);
        true
    }

    fn read(&mut self, mut first: usize, mut bytes: &mut [u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            if !self.slab_cells.contains(&first) {
                self.load(first)?;
            }
            let ready = &self.slab[(first - self.slab_cells.start) * self.size..];
            let (now, later) = bytes.split_at_mut(ready.len().min(bytes.len()));
            now.copy_from_slice(&ready[..now.len()]);
            first += now.len() / self.size;
            bytes = later;
        }
        Ok(())
    }
}

/// An array in Fortran order, as tiles that are long on the first axes, to read runs, and on the last, to write them.
pub fn transposed(shape: Vec<usize>, size: usize, scratch: &Path, stored: impl Cells + 'static) -> Tiles {
    let stored = Mutex::new(stored);
    let mut tile = vec![1; shape.len()];
    let grow = |tile: &mut [usize], axis: usize, cells: usize| {
        tile[axis] = shape[axis].min(tile[axis] * (cells / tile.iter().product::<usize>())).max(tile[axis]);
    };
    (0..shape.len()).for_each(|axis| grow(&mut tile, axis, 512));
    (0..shape.len()).rev().for_each(|axis| grow(&mut tile, axis, 1 << 16));
    let whole = shape.clone();
    let full = tile.clone();
    let tile_steps = strides(&tile);
    let steps: Vec<usize> = (0..shape.len()).map(|axis| shape[..axis].iter().product()).collect();
    // One read covers the axes that the tile spans whole, and the next.
    let joined = (shape.iter().zip(&tile).take_while(|(length, extent)| length == extent).count() + 1).min(shape.len());
    let unpack = move |origin: &[usize]| {
        let extents: Vec<_> = (0..whole.len()).map(|axis| full[axis].min(whole[axis] - origin[axis])).collect();
        let mut places = vec![0];
        for (&extent, step) in extents[..joined].iter().zip(&tile_steps) {
            places = (0..extent).flat_map(|index| places.iter().map(move |place| place + index * step)).collect();
        }
        let mut bytes = vec![0; full.iter().product::<usize>() * size];
        let mut run = vec![0; places.len() * size];
        for_each_index(&extents[joined..], |rest| {
            let first = dot(origin, &steps) + dot(rest, &steps[joined..]);
            stored.lock().unwrap_or_else(PoisonError::into_inner).read(first, &mut run)?;
            let corner = dot(rest, &tile_steps[joined..]);
            for (place, element) in places.iter().zip(run.chunks(size)) {
                bytes[(corner + place) * size..][..size].copy_from_slice(element);
            }
            Ok(())
        })?;
        Ok(bytes)
    };
    Tiles::new(shape, tile, size, scratch, Box::new(unpack))
}
