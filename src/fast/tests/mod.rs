//! Tests of the things that show only from inside the fast solver.
//!
//! Under `cfg(test)`, the solver records which of its optimisations it used. The types for those
//! records are here, so that a test can assert that it reached the code that it is meant for.

mod configurations;
mod differential;
mod early_stop;
mod graph;
mod kept_labels;
mod labels;
mod problems;
mod queue;
mod work;

use std::cell::Cell;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::early_stop::EarlyStop;
use super::prefetch::Prefetch;
use super::search::Search;

/// A record of how one graph was built, and of how any thread has searched it.
pub(super) struct Trace {
    sort_prefetched: bool,
    sort_threads: usize,
    /// One bit for each kind of [`Prefetch`] that a scan has used.
    scan_prefetches: AtomicU8,
}

impl Trace {
    pub(super) fn after_sort(sort_prefetched: bool, sort_threads: usize) -> Self {
        Trace { sort_prefetched, sort_threads, scan_prefetches: AtomicU8::new(0) }
    }

    pub(super) fn record_scan(&self, prefetch: Prefetch) {
        self.scan_prefetches.fetch_or(1 << prefetch as u8, Relaxed);
    }

    fn has_scanned_with(&self, prefetch: Prefetch) -> bool {
        self.scan_prefetches.load(Relaxed) & (1 << prefetch as u8) != 0
    }
}

/// A record of one attempt to stop early.
#[derive(Default)]
struct EarlyStopRecord {
    /// The work that each search did. It is empty if the early stop was not tried.
    work: Vec<usize>,
    has_stopped: bool,
}

thread_local! {
    /// The latest attempt to stop early on this thread.
    static LATEST_EARLY_STOP: Cell<EarlyStopRecord> = Cell::default();
}

pub(super) fn record_early_stop(searches: &[Search<'_>], outcome: &EarlyStop) {
    LATEST_EARLY_STOP.set(EarlyStopRecord {
        work: searches.iter().map(|search| search.work).collect(),
        has_stopped: matches!(outcome, EarlyStop::Certain(_)),
    });
}

/// Returns the total work of this thread's latest job, if that job stopped early.
fn work_if_stopped_early() -> Option<usize> {
    let record = LATEST_EARLY_STOP.take();
    if record.has_stopped { Some(record.work.iter().sum()) } else { None }
}
