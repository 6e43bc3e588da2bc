//! Runs the parts of a job side by side, on threads that end with it.

use std::sync::{Barrier, Mutex, PoisonError};
use std::{iter, panic, thread};

/// What `work` makes of each of `items`, in order, on up to `threads` threads, this one included.
/// If the system has no thread to spare, there are fewer.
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
    let pending = Pending::new(items.into_iter().zip(&mut results));
    run(helpers, &|| pending.take().for_each(|(item, result)| *result = Some(work(item))));
    results.into_iter().flatten().collect()
}

/// Runs `job` on this thread and on `helpers` others.
fn run(helpers: usize, job: &(dyn Fn() + Sync)) {
    // Linux may queue a new thread behind its parent for milliseconds. When one of the two has to
    // wake the other, that one is given an idle core.
    let started = Barrier::new(2);
    thread::scope(|scope| {
        let start = || {
            let helper = thread::Builder::new().spawn_scoped(scope, || {
                started.wait();
                job();
            });
            helper.ok().inspect(|_| _ = started.wait())
        };
        let helpers: Vec<_> = iter::from_fn(start).take(helpers).collect();
        job();
        for helper in helpers {
            helper.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        }
    });
}

/// Items that each go to whichever thread is free first.
pub(crate) struct Pending<I>(Mutex<I>);

impl<I: Iterator> Pending<I> {
    pub(crate) fn new(items: I) -> Self {
        Pending(Mutex::new(items))
    }

    /// This thread's share.
    pub(crate) fn take(&self) -> impl Iterator<Item = I::Item> {
        iter::from_fn(|| self.0.lock().unwrap_or_else(PoisonError::into_inner).next())
    }
}
