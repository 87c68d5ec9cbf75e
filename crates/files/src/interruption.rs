//! Removes unfinished outputs when the process is told to end.

use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

/// A path stays here after its output is whole, when nothing has that name.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Removes this file or folder if a signal or Ctrl-C ends the process.
pub fn remove_if_interrupted(path: PathBuf) -> io::Result<()> {
    let mut paths = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
    if paths.is_empty() {
        watch()?;
    }
    paths.push(path);
    Ok(())
}

#[cfg(any(unix, windows))]
fn remove_all() {
    for path in UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner).iter() {
        // A folder can gain a file while it is emptied.
        for _ in 0..3 {
            let _ = std::fs::remove_file(path).or_else(|_| std::fs::remove_dir_all(path));
        }
    }
}

/// The signals are those of terminals and of batch systems. A file-size limit becomes an ordinary write error.
#[cfg(unix)]
fn watch() -> io::Result<()> {
    use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};

    // One that is ignored, as under nohup, must stay so.
    let is_heeded = |&signal: &libc::c_int| {
        // SAFETY: zeros are a `sigaction`, and with no new action this call only fills it.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction != libc::SIG_IGN
        }
    };
    let endings = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];
    let mut signals = signal_hook::iterator::Signals::new(endings.into_iter().filter(is_heeded))?;
    let wait = move || {
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            remove_all();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().spawn(wait).map(drop)
}

/// Windows calls the handler on a thread of its own, for Ctrl-C, Ctrl-Break and a console that closes.
#[cfg(windows)]
fn watch() -> io::Result<()> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn SetConsoleCtrlHandler(handler: extern "system" fn(u32) -> i32, add: i32) -> i32;
    }

    /// The handler of Ctrl-C on Windows. It returns 0, so that the next handler ends the process.
    extern "system" fn handle(_event: u32) -> i32 {
        remove_all();
        0
    }

    // SAFETY: the handler has the type that Windows asks for, and lives as long as the process.
    if unsafe { SetConsoleCtrlHandler(handle, 1) } == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

#[cfg(not(any(unix, windows)))]
fn watch() -> io::Result<()> {
    Ok(())
}
