//! Checks the pointers of a call, and runs the cells behind them.

use std::slice;

use fermibose_core::backend::Batch;

use super::setup::{Handle, Source};
use crate::{Error, Float, Input, Result};

/// The bytes of one array, which is not empty.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    end: usize,
}

impl Span {
    /// The empty span. It overlaps nothing, and adds nothing when it is joined.
    const NONE: Self = Self { start: usize::MAX, end: 0 };

    fn of<T>(pointer: *const T, cells: usize) -> Self {
        Self { start: pointer.addr(), end: pointer.addr().saturating_add(cells * size_of::<T>()) }
    }

    /// The least span that has both.
    fn joined(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    fn overlaps(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }
}

pub fn null(name: &str) -> Error {
    Error::Usage(format!("{name} is a null pointer"))
}

fn check_pointer<T>(pointer: *const T, name: impl Fn() -> String) -> Result<()> {
    if pointer.is_null() {
        return Err(null(&name()));
    }
    if !pointer.is_aligned() {
        return Err(Error::Usage(format!("{} is not aligned for its type", name())));
    }
    Ok(())
}

/// Inputs are read again after outputs are stored, so an output in place of one would be wrong.
fn check_arrays<T>(handle: &Handle, cells: usize, inputs: &[*const T], outputs: &[*mut T], status: Span) -> Result<()> {
    let input_name = |index: usize| format!("inputs[{index}] ({})", handle.input_names[index]);
    let output_name = |index: usize| format!("outputs[{index}] ({})", handle.evaluator.fields()[index]);
    let overlap =
        |one: String, other: String| Err(Error::Usage(format!("{one} overlaps {other}; it needs an array of its own")));
    // Most outputs lie beyond all the inputs, or all the outputs before them, and need not be compared with each.
    let mut all_inputs = Span::NONE;
    let mut earlier = Span::NONE;
    for (index, &input) in inputs.iter().enumerate() {
        check_pointer(input, || input_name(index))?;
        let span = Span::of(input, cells);
        if span.overlaps(status) {
            return overlap("status".into(), input_name(index));
        }
        all_inputs = all_inputs.joined(span);
    }
    for (index, &output) in outputs.iter().enumerate() {
        check_pointer(output, || output_name(index))?;
        let span = Span::of(output, cells);
        if span.overlaps(status) {
            return overlap(output_name(index), "status".into());
        }
        let is_near = |address: usize| address.abs_diff(span.start) < cells * size_of::<T>();
        if span.overlaps(all_inputs)
            && let Some(other) = inputs.iter().position(|input| is_near(input.addr()))
        {
            return overlap(output_name(index), input_name(other));
        }
        if span.overlaps(earlier)
            && let Some(other) = outputs[..index].iter().position(|other| is_near(other.addr()))
        {
            return overlap(output_name(index), output_name(other));
        }
        earlier = earlier.joined(span);
    }
    Ok(())
}

/// # Safety
/// A pointer that is not null leads to as many items as the header says, which no other thread writes.
pub unsafe fn evaluate<T: Float>(
    handle: &Handle,
    cells: usize,
    inputs: *const *const T,
    outputs: *const *mut T,
    status: *mut u8,
) -> Result<()> {
    if cells == 0 {
        return Ok(());
    }
    if cells > isize::MAX.unsigned_abs() / size_of::<T>() {
        return Err(Error::Usage(format!("no array has {cells} cells; was the count negative?")));
    }
    check_pointer(inputs, || "inputs".into())?;
    check_pointer(outputs, || "outputs".into())?;
    check_pointer(status, || "status".into())?;
    let inputs = unsafe { slice::from_raw_parts(inputs, handle.input_names.len()) };
    let outputs = unsafe { slice::from_raw_parts(outputs, handle.evaluator.fields().len()) };
    check_arrays(handle, cells, inputs, outputs, Span::of(status, cells))?;

    // SAFETY: the arrays that are written overlap no other, and 0 is a `Status`.
    unsafe {
        status.write_bytes(0, cells);
        let mut batch = Batch::new(slice::from_raw_parts_mut(status.cast(), cells));
        for source in &handle.sources {
            batch.inputs.push(match *source {
                Source::Array(index) => Input::Cells(slice::from_raw_parts(inputs[index], cells)),
                Source::Constant(value) => Input::Constant(T::narrow(value)),
            });
        }
        for &output in outputs {
            batch.outputs.push(slice::from_raw_parts_mut(output, cells));
        }
        handle.evaluator.run_whole(&mut batch).map(drop)
    }
}
