//! The C library. `c/fermibose.h` declares these functions, and says what their callers must keep to.

mod arrays;
mod boundary;
mod float_mode;
mod setup;

use std::ffi::{CStr, c_char, c_int};

use self::arrays::null;
use self::boundary::guarded;
use self::float_mode::with_default_mode;
use self::setup::Handle;
use crate::{Error, Float, Result};

/// # Safety
/// `pointer` is null, or a C string that lives as long as the result.
unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Result<&'a str> {
    if pointer.is_null() {
        return Err(null(name));
    }
    unsafe { CStr::from_ptr(pointer) }.to_str().map_err(|_| Error::Usage(format!("{name} is not UTF-8 text")))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fermibose_new(
    problem: *const c_char,
    inputs: *const c_char,
    fields: *const c_char,
    options: *const c_char,
) -> *mut Handle {
    // SAFETY: the header asks for C strings.
    let make = || unsafe {
        let options = if options.is_null() { "" } else { text("options", options)? };
        Handle::new(text("problem", problem)?, text("inputs", inputs)?, text("fields", fields)?, options)
    };
    match with_default_mode(|| guarded(make)) {
        Some(handle) => Box::into_raw(Box::new(handle)),
        None => std::ptr::null_mut(),
    }
}

/// # Safety
/// As the header says of `fermibose_evaluate`.
unsafe fn evaluate<T: Float>(
    evaluator: *const Handle,
    cells: usize,
    inputs: *const *const T,
    outputs: *const *mut T,
    status: *mut u8,
) -> c_int {
    let run = || unsafe {
        let handle = evaluator.as_ref().ok_or_else(|| null("evaluator"))?;
        arrays::evaluate(handle, cells, inputs, outputs, status)
    };
    c_int::from(with_default_mode(|| guarded(run)).is_none())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fermibose_evaluate(
    evaluator: *const Handle,
    cells: usize,
    inputs: *const *const f64,
    outputs: *const *mut f64,
    status: *mut u8,
) -> c_int {
    unsafe { evaluate(evaluator, cells, inputs, outputs, status) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fermibose_evaluate_float(
    evaluator: *const Handle,
    cells: usize,
    inputs: *const *const f32,
    outputs: *const *mut f32,
    status: *mut u8,
) -> c_int {
    unsafe { evaluate(evaluator, cells, inputs, outputs, status) }
}

#[unsafe(no_mangle)]
extern "C" fn fermibose_error() -> *const c_char {
    boundary::last_error()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fermibose_free(evaluator: *mut Handle) {
    if !evaluator.is_null() {
        // SAFETY: it came from `fermibose_new`, and is freed once.
        let handle = unsafe { Box::from_raw(evaluator) };
        guarded(|| {
            drop(handle);
            Result::<()>::Ok(())
        });
    }
}
