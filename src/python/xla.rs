//! The handler of JAX's custom calls. It hands the addresses of XLA's buffers, and on a card its stream, to a Python function.
//!
//! JAX's own `buffer_callback` does as much, but XLA cannot split that among the shards of an array. The structs here are
//! the beginnings of those in XLA's `xla/ffi/api/c_api.h`, which only ever grow at their ends.

use std::ffi::{CString, c_char, c_int, c_void};
use std::ptr;
use std::slice;

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

/// The first and the last minor version of that interface with these structs.
const MINOR_VERSIONS: [c_int; 2] = [1, 3];
const METADATA_EXTENSION: c_int = 1;
const UNKNOWN_ERROR: c_int = 2;

/// What every struct starts with.
#[repr(C)]
struct Head {
    size: usize,
    extension: *mut Extension,
}

impl Head {
    fn of<T>() -> Self {
        Self { size: size_of::<T>(), extension: ptr::null_mut() }
    }
}

/// Only an extension of the kind `METADATA_EXTENSION` has the last member.
#[repr(C)]
struct Extension {
    size: usize,
    kind: c_int,
    next: *mut Extension,
    metadata: *mut Metadata,
}

#[repr(C)]
struct Metadata {
    size: usize,
    version: Version,
    traits: u32,
}

#[repr(C)]
struct Version {
    head: Head,
    major: c_int,
    minor: c_int,
}

type XlaError = *mut c_void;

#[repr(C)]
struct Api {
    head: Head,
    version: Version,
    internal: *const c_void,
    create_error: unsafe extern "C" fn(*mut ErrorArguments) -> XlaError,
    unused: [*const c_void; 3],
    get_stream: unsafe extern "C" fn(*mut StreamArguments) -> XlaError,
}

#[repr(C)]
struct ErrorArguments {
    head: Head,
    message: *const c_char,
    code: c_int,
}

#[repr(C)]
struct StreamArguments {
    head: Head,
    context: *mut c_void,
    stream: *mut c_void,
}

#[repr(C)]
struct Buffer {
    head: Head,
    element_type: c_int,
    data: *mut c_void,
    rank: i64,
    extents: *const i64,
}

#[repr(C)]
struct Buffers {
    head: Head,
    count: i64,
    kinds: *const c_int,
    buffers: *const *const Buffer,
}

#[repr(C)]
struct Text {
    start: *const u8,
    length: usize,
}

/// Our calls have one attribute, which is text.
#[repr(C)]
struct Attributes {
    head: Head,
    count: i64,
    kinds: *const c_int,
    names: *const *const Text,
    values: *const *const Text,
}

#[repr(C)]
struct Frame {
    head: Head,
    api: *const Api,
    context: *mut c_void,
    stage: c_int,
    inputs: Buffers,
    outputs: Buffers,
    attributes: Attributes,
}

static RECEIVER: PyOnceLock<Py<PyAny>> = PyOnceLock::new();

/// A C array. An empty one may have any address.
unsafe fn elements<'a, T>(start: *const T, count: i64) -> &'a [T] {
    // SAFETY: XLA keeps its arrays until the handler returns.
    if count == 0 { &[] } else { unsafe { slice::from_raw_parts(start, count as usize) } }
}

/// The addresses of the buffers, and their shapes.
unsafe fn described(buffers: &Buffers) -> (Vec<usize>, Vec<Vec<i64>>) {
    // SAFETY: all the operands of our calls are buffers.
    let describe = |&buffer: &*const Buffer| unsafe {
        ((*buffer).data as usize, elements((*buffer).extents, (*buffer).rank).to_vec())
    };
    unsafe { elements(buffers.buffers, buffers.count) }.iter().map(describe).unzip()
}

/// XLA first calls a handler to ask for its version, and later to run it.
unsafe extern "C" fn handler<const ON_CARD: bool>(frame: *mut Frame) -> XlaError {
    // SAFETY: XLA passes a whole frame, and `jax/_custom_call.py` gives each call its one attribute.
    unsafe {
        let (extension, api) = ((*frame).head.extension, (*frame).api);
        if !extension.is_null() && (*extension).kind == METADATA_EXTENSION {
            let [first, last] = MINOR_VERSIONS;
            let minor = api.as_ref().map_or(first, |api| api.version.minor.min(last));
            (*(*extension).metadata).version = Version { head: Head::of::<Version>(), major: 0, minor };
            (*(*extension).metadata).traits = 0;
            return ptr::null_mut();
        }
        let frame = &*frame;
        let mut asked =
            StreamArguments { head: Head::of::<StreamArguments>(), context: frame.context, stream: ptr::null_mut() };
        let error = if ON_CARD { ((*api).get_stream)(&mut asked) } else { ptr::null_mut() };
        if !error.is_null() {
            return error;
        }
        let text = &**frame.attributes.values;
        let text = String::from_utf8_lossy(elements(text.start, text.length as i64));
        let arguments =
            (text, described(&frame.inputs), described(&frame.outputs), ON_CARD.then_some(asked.stream as usize));
        let outcome = Python::try_attach(|py| {
            let receiver = RECEIVER.get(py).ok_or("fermibose.jax has not been imported")?;
            receiver.call1(py, arguments).map(drop).map_err(|error| error.to_string())
        });
        let Err(message) = outcome.unwrap_or_else(|| Err("Python has ended".into())) else { return ptr::null_mut() };
        let message = CString::new(message.replace('\0', " ")).unwrap_or_default();
        let head = Head::of::<ErrorArguments>();
        ((*api).create_error)(&mut ErrorArguments { head, message: message.as_ptr(), code: UNKNOWN_ERROR })
    }
}

/// The handlers for the CPU and for CUDA. Both call `receiver(text, inputs, outputs, stream)`, where the CPU's stream is `None`.
#[pyfunction]
pub fn xla_handlers(py: Python<'_>, receiver: Py<PyAny>) -> PyResult<Vec<Bound<'_, PyAny>>> {
    RECEIVER.get_or_init(py, || receiver);
    let handlers: [unsafe extern "C" fn(*mut Frame) -> XlaError; 2] = [handler::<false>, handler::<true>];
    // SAFETY: a capsule with no name and no destructor holds any address.
    let capsule = |handler| unsafe {
        Bound::from_owned_ptr_or_err(py, pyo3::ffi::PyCapsule_New(handler as *mut c_void, ptr::null(), None))
    };
    handlers.into_iter().map(capsule).collect()
}
