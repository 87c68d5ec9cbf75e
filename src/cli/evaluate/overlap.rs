//! Works on a few items at once, and hands them on in order.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::thread::ScopedJoinHandle;

/// Runs `work` on up to `depth` items at a time, and `finish` on each result in turn until it breaks off.
///
/// `items` may block while earlier items are at work, but not until they are finished.
pub fn in_order<T: Send, U: Send, B>(
    depth: usize,
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> U + Sync,
    mut finish: impl FnMut(U) -> ControlFlow<B>,
) -> ControlFlow<B> {
    if depth == 1 {
        return items.into_iter().map(work).try_for_each(finish);
    }
    std::thread::scope(|scope| {
        let result_of =
            |handle: ScopedJoinHandle<U>| handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        let mut running = VecDeque::new();
        for item in items {
            running.push_back(scope.spawn(|| work(item)));
            if running.len() == depth
                && let Some(oldest) = running.pop_front()
            {
                finish(result_of(oldest))?;
            }
        }
        running.into_iter().map(result_of).try_for_each(finish)
    })
}

#[cfg(test)]
mod tests {
    use std::sync::{Condvar, Mutex};
    use std::time::Duration;

    use super::*;

    /// As a GPU needs it: no item ends before the next has started.
    #[test]
    fn the_next_item_starts_while_one_is_at_work() {
        let latest = Mutex::new(0);
        let changed = Condvar::new();
        let mut results = Vec::new();
        let work = |item: usize| {
            let mut started = latest.lock().unwrap();
            *started = item.max(*started);
            changed.notify_all();
            let wait =
                changed.wait_timeout_while(started, Duration::from_secs(30), |started| *started == item && item < 9);
            (item, wait.unwrap().1.timed_out())
        };
        let ending = in_order(2, 0..10, work, |result| {
            results.push(result);
            ControlFlow::<()>::Continue(())
        });
        assert!(ending.is_continue() && results.into_iter().eq((0..10).map(|item| (item, false))));
    }
}
