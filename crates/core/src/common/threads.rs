//! Work for several threads, which live for one call only. A pool would be faster by microseconds, and dead in a forked process.

use std::sync::Mutex;

use super::error::Result;

/// Hands the pieces to this many threads, of which the caller's is one.
pub fn share_out<Piece>(
    threads: usize,
    pieces: impl Iterator<Item = Piece> + Send,
    work: impl Fn(Piece) -> Result<()> + Sync,
) -> Result<()> {
    let pieces = Mutex::new(pieces);
    let worker = || {
        while let Some(piece) = pieces.lock().ok().and_then(|mut pieces| pieces.next()) {
            work(piece)?;
        }
        Ok(())
    };
    std::thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let spawn = |_| std::thread::Builder::new().stack_size(16 << 20).spawn_scoped(scope, worker).ok();
        let helpers: Vec<_> = (1..threads).filter_map(spawn).collect();
        worker()?;
        helpers
            .into_iter()
            .try_for_each(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
