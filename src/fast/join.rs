//! Runs two halves of a job side by side.

use std::sync::{Barrier, Mutex};
use std::{panic, thread};

/// Applies `work` to both `halves`, on two threads if `threaded` and the system has one to spare.
pub(super) fn both<T: Send, R: Send>(
    threaded: bool,
    halves: [T; 2],
    work: impl Fn(T) -> R + Sync,
) -> [R; 2] {
    if !threaded {
        return halves.map(work);
    }
    let [first, second] = halves;
    // Kept outside the thread, so that it is not lost if the thread cannot start.
    let second = Mutex::new(Some(second));
    let second = || work(second.lock().ok().and_then(|mut half| half.take()).expect("taken once"));
    // Linux may queue a new thread behind its parent for milliseconds. When one of the two has to
    // wake the other, that one is given an idle core.
    let started = Barrier::new(2);
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, || {
            started.wait();
            second()
        });
        let Ok(helper) = helper else { return [work(first), second()] };
        started.wait();
        [work(first), helper.join().unwrap_or_else(|cause| panic::resume_unwind(cause))]
    })
}
