//! What each process keeps for itself. A forked child must not touch its parent's devices, whose threads it lacks.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use once_cell::race::OnceBox;

/// One link in a chain from the first process to this one, through each that forked the next. None is ever dropped.
pub struct Process<T> {
    id: u32,
    pub own: OnceLock<T>,
    /// The threads that are inside the driver.
    in_driver: AtomicUsize,
    /// Whether it was forked while a thread was there. The driver's locks may then stay held for ever.
    pub is_driver_stuck: bool,
    child: OnceBox<Self>,
}

impl<T> Process<T> {
    fn new(is_driver_stuck: bool) -> Box<Self> {
        let (own, in_driver, child) = Default::default();
        Box::new(Self { id: std::process::id(), own, in_driver, is_driver_stuck, child })
    }

    pub fn present(first: &OnceBox<Self>) -> &Self {
        let mut process = first.get_or_init(|| Self::new(false));
        while process.id != std::process::id() {
            let is_driver_stuck = process.is_driver_stuck || process.in_driver.load(Ordering::SeqCst) > 0;
            process = process.child.get_or_init(|| Self::new(is_driver_stuck));
        }
        process
    }

    pub fn inside_driver<R>(&self, work: impl FnOnce() -> R) -> R {
        self.in_driver.fetch_add(1, Ordering::SeqCst);
        let result = work();
        self.in_driver.fetch_sub(1, Ordering::SeqCst);
        result
    }
}
