//! Turns errors and panics into a message that the calling thread can ask for.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// The result of `work`, or `None` if it failed or panicked.
pub fn guarded<T, E: Display>(work: impl FnOnce() -> Result<T, E>) -> Option<T> {
    #[cfg(feature = "gpu")]
    fermibose_gpu::failures::hide_caught_panics();
    let message = match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(value)) => return Some(value),
        Ok(Err(error)) => error.to_string(),
        Err(panic) => {
            let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            format!("a fault in fermibose itself, which should be reported: {}", cause.unwrap_or("no cause is known"))
        }
    };
    let message = CString::new(message.replace('\0', " ")).unwrap_or_default();
    // A thread that is ending may have no place for it.
    LAST_ERROR.try_with(|last| last.replace(message)).ok();
    None
}

/// The message of this thread's last failure. It stays valid until the next.
pub fn last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn message() -> String {
        // SAFETY: it is copied at once.
        unsafe { std::ffi::CStr::from_ptr(last_error()) }.to_str().unwrap().to_owned()
    }

    #[test]
    fn errors_and_panics_become_this_threads_message() {
        assert_eq!((guarded(|| Ok::<_, String>(7)), message()), (Some(7), String::new()));
        assert_eq!((guarded(|| Err::<(), _>("no\0such")), message()), (None, "no such".into()));
        assert_eq!(guarded(|| -> Result<(), String> { panic!("plain") }), None);
        assert!(message().ends_with("reported: plain"));
        assert_eq!(guarded(|| -> Result<(), String> { std::panic::panic_any(String::from("formatted")) }), None);
        assert!(message().ends_with("reported: formatted"));
        assert_eq!(std::thread::spawn(message).join().unwrap(), "");
    }
}
