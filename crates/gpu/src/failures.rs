//! Makes an error value of each way in which wgpu tells of a lost device or a lack of memory.
//!
//! It reports most to an error scope. A call on a lost device gives an invalid object and says nothing. A failure
//! while it waits, or while it starts its own list of commands, is a panic.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use fermibose_core::{Error, Result};

thread_local! {
    /// Whether this thread is in `without_panic`.
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
}

pub fn failed(cause: impl std::fmt::Display) -> Error {
    Error::Device(cause.to_string())
}

/// A panic elsewhere leaves our tables usable.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps the panics that `without_panic` catches off the terminal. All others go to the hook that the program had.
///
/// The hook is global, so the Rust library never calls this. The command, the Python module and the C library do, since
/// each has Rust's runtime to itself.
pub fn hide_caught_panics() {
    static HOOK: Once = Once::new();
    if std::thread::panicking() {
        return;
    }
    HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_CATCHING.get() {
                earlier(panic);
            }
        }));
    });
}

/// Makes a call of wgpu, which may panic if the driver fails, and turns that panic into an error.
pub fn without_panic<T>(call: impl FnOnce() -> T) -> Result<T> {
    let was_catching = IS_CATCHING.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(call));
    IS_CATCHING.set(was_catching);
    outcome.map_err(|panic| {
        let message = panic.downcast_ref::<String>().map_or("wgpu gave no cause", String::as_str);
        failed(message.split_whitespace().collect::<Vec<_>>().join(" "))
    })
}

/// Waits for this submission, or for all. Call it `guarded`.
pub fn wait(device: &wgpu::Device, submission_index: Option<wgpu::SubmissionIndex>) -> Result<()> {
    device.poll(wgpu::PollType::Wait { submission_index, timeout: None }).map(drop).map_err(failed)
}

/// Runs `work` in error scopes, and without a panic.
pub fn guarded<T>(device: &wgpu::Device, work: impl FnOnce() -> Result<T>) -> Result<T> {
    use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
    let scopes = [Validation, Internal, OutOfMemory].map(|filter| device.push_error_scope(filter));
    let result = without_panic(work).flatten();
    let errors: Vec<_> = scopes.into_iter().rev().filter_map(|scope| pollster::block_on(scope.pop())).collect();
    match errors.first() {
        Some(wgpu::Error::OutOfMemory { .. }) => Err(Error::OutOfMemory("the GPU has no room for the buffers".into())),
        Some(error) => Err(failed(error)),
        None => result,
    }
}

/// The same on a device that is not ours, whose callback for a loss we must leave alone. A tiny buffer shows if it lives.
pub fn guarded_on_foreign<T>(device: &wgpu::Device, work: impl FnOnce() -> Result<T>) -> Result<T> {
    guarded(device, || {
        let result = work()?;
        filled_buffer(device, &[0; 4], wgpu::BufferUsages::MAP_WRITE).map(|_| result)
    })
}

/// wgpu's `create_buffer_init` panics where this fails. Call it `guarded`, with a whole number of words.
pub fn filled_buffer(device: &wgpu::Device, bytes: &[u8], usage: wgpu::BufferUsages) -> Result<wgpu::Buffer> {
    let size = bytes.len() as u64;
    let buffer = device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: true });
    buffer.get_mapped_range_mut(..).map_err(|_| failed("the device was lost"))?.copy_from_slice(bytes);
    buffer.unmap();
    Ok(buffer)
}
