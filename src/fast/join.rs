//! Runs two parts of a job side by side.

use std::sync::{Barrier, Mutex};
use std::{panic, thread};

/// Runs `first` and `second`: on two threads if `threaded` and the system has one to spare, and
/// otherwise in that order.
pub(super) fn join<A, B: Send>(
    threaded: bool,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !threaded {
        return (first(), second());
    }
    // Kept outside the thread, so that it is not lost if the thread cannot start.
    let second = Mutex::new(Some(second));
    let second = || second.lock().ok().and_then(|mut part| part.take()).expect("taken once")();
    // Linux may queue a new thread behind its parent for milliseconds. When one of the two has to
    // wake the other, that one is given an idle core.
    let started = Barrier::new(2);
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, || {
            started.wait();
            second()
        });
        let Ok(helper) = helper else { return (first(), second()) };
        started.wait();
        (first(), helper.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}
