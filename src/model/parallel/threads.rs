//! Starts helper threads, and does without those that the system refuses.

use std::panic;
use std::sync::Barrier;
use std::thread::{self, Scope, ScopedJoinHandle};

use memmap2::MmapMut;

/// The memory that a new thread needs: its stack, and room for its first allocations.
const THREAD_BYTES: usize = 4 << 20;

/// Runs `helper_job` on up to `helpers` new threads, and `own_job` on this thread. Returns the
/// result of `own_job` when all have ended. A helper's panic is passed on to the caller.
pub(super) fn run_with_helpers<R>(
    helpers: usize,
    helper_job: &(dyn Fn() + Sync),
    own_job: impl FnOnce() -> R,
) -> R {
    let has_started = Barrier::new(2);
    thread::scope(|scope| {
        let handles = start_helpers(scope, helpers, helper_job, &has_started);
        let result = own_job();
        for handle in handles {
            if let Err(payload) = handle.join() {
                panic::resume_unwind(payload);
            }
        }
        result
    })
}

/// Starts `count` threads that each run `job`, or as many as the system allows.
fn start_helpers<'scope>(
    scope: &'scope Scope<'scope, '_>,
    count: usize,
    job: &'scope (dyn Fn() + Sync),
    has_started: &'scope Barrier,
) -> Vec<ScopedJoinHandle<'scope, ()>> {
    let mut handles: Vec<ScopedJoinHandle<'scope, ()>> = Vec::new();
    // A thread that runs out of memory as it starts aborts the process, so the room is checked
    // first.
    while handles.len() < count && has_room_for_a_thread() {
        let spawned = thread::Builder::new().spawn_scoped(scope, move || {
            has_started.wait();
            job();
        });
        let Ok(handle) = spawned else { break };
        // Linux may queue a new thread behind its parent for milliseconds. At the barrier, one of
        // the two threads must wake the other, and a thread that is woken is given an idle core.
        has_started.wait();
        handles.push(handle);
    }
    handles
}

fn has_room_for_a_thread() -> bool {
    MmapMut::map_anon(THREAD_BYTES).is_ok()
}
