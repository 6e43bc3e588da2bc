//! Runs the parts of a task in parallel, on threads that end when the task ends.

mod stream;
mod threads;

use std::num::NonZero;
use std::sync::{Mutex, PoisonError};
use std::{iter, thread};

pub(crate) use stream::stream;
use threads::run_with_helpers;

/// Returns how many threads to use for `work`, up to `limit`. A second thread is worthwhile only if
/// there is at least `min_threaded_work`.
pub(crate) fn threads_for(
    work: usize,
    min_threaded_work: usize,
    limit: Option<NonZero<usize>>,
) -> usize {
    if work < min_threaded_work {
        return 1;
    }
    if let Some(limit) = limit {
        return limit.get();
    }
    // Counting the cores reads several files. For a task of middling size, that takes longer than
    // starting a second thread on a machine that has no core for it.
    if work / 4 < min_threaded_work { 2 } else { cores() }
}

/// Returns the number of cores that this process may use.
pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

/// Calls `work` on each of `items`, and returns the results in the order of the items.
///
/// It uses up to `threads` threads, including the caller's, or fewer if the system has none to
/// spare.
pub(crate) fn map<T: Send, R: Send>(
    threads: usize,
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let items: Vec<T> = items.into_iter().collect();
    let helpers = threads.min(items.len()).saturating_sub(1);
    if helpers == 0 {
        return items.into_iter().map(work).collect();
    }
    let mut results: Vec<Option<R>> = iter::repeat_with(|| None).take(items.len()).collect();
    let waiting = WorkQueue::new(items.into_iter().zip(&mut results));
    let work_until_done = || {
        while let Some((item, result)) = waiting.next() {
            *result = Some(work(item));
        }
    };
    run_with_helpers(helpers, &work_until_done, work_until_done);
    results.into_iter().flatten().collect()
}

/// Calls `work` on both values of `pair`, in parallel if `threads` is at least 2. Returns both
/// results, or the first error.
pub(crate) fn try_map_pair<T: Send, R: Send, E: Send>(
    threads: usize,
    pair: [T; 2],
    work: impl Fn(T) -> Result<R, E> + Sync,
) -> Result<[R; 2], E> {
    let mut results = map(threads, pair, work);
    let first = results.remove(0)?;
    let second = results.remove(0)?;
    Ok([first, second])
}

/// An iterator that threads share. Each item goes to the first thread that asks for it.
pub(crate) struct WorkQueue<I>(Mutex<I>);

impl<I: Iterator> WorkQueue<I> {
    pub(crate) fn new(items: I) -> Self {
        WorkQueue(Mutex::new(items))
    }

    pub(crate) fn next(&self) -> Option<I::Item> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).next()
    }
}
