//! Runs the parts of a job side by side, on threads that end with it.

use std::collections::VecDeque;
use std::num::NonZero;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Barrier, Mutex, PoisonError, mpsc};
use std::{iter, thread};

use memmap2::MmapMut;

/// A thread's stack, and room for its first allocations.
const THREAD_BYTES: usize = 4 << 20;

/// How many threads to use, up to `limit`, for `work` of which `least` is worth a second thread.
pub(crate) fn threads_for(work: usize, least: usize, limit: Option<NonZero<usize>>) -> usize {
    match limit {
        _ if work < least => 1,
        Some(threads) => threads.get(),
        // Counting the cores reads several files, which takes longer than to start a thread in vain.
        None if work / 4 < least => 2,
        None => cores(),
    }
}

pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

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
    let job = || pending.take().for_each(|(item, result)| *result = Some(work(item)));
    run(helpers, &job, &mut || job());
    results.into_iter().flatten().collect()
}

/// Takes a stream a piece at a time. On this thread, `fill` makes a piece, or says that there are
/// no more, and `take` gets the pieces in the same order. In between, `work` is done on each by any
/// of up to `threads` threads. A few `new` pieces are used over and over, so memory is bounded.
///
/// An error of `fill` is returned only after the pieces before it are taken.
pub(crate) fn stream<T: Send, E>(
    threads: usize,
    new: impl Fn() -> Result<T, E>,
    mut fill: impl FnMut(&mut T) -> Result<bool, E>,
    work: impl Fn(&mut T) + Sync,
    mut take: impl FnMut(&mut T) -> Result<(), E>,
) -> Result<(), E> {
    // Taking the pieces is soon the slower part, so more threads would only wait.
    let helpers = threads.clamp(1, 4) - 1;
    let ((to_do, waiting), (report, done)) = (mpsc::channel::<(usize, T)>(), mpsc::channel());
    let waiting = Mutex::new(waiting);
    let work_on = |(number, mut piece): (usize, T)| {
        let worked = panic::catch_unwind(AssertUnwindSafe(|| work(&mut piece)));
        let _ = report.send((number, worked.map(|()| piece)));
    };
    let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
    // Its own pieces, from number `taken` on, are `None` until they come back.
    let mut lead = |to_do: mpsc::Sender<(usize, T)>| -> Result<(), E> {
        let (mut out, mut taken, mut spare): (VecDeque<Option<T>>, usize, Option<T>) =
            Default::default();
        let mut has_more: Result<bool, E> = Ok(true);
        loop {
            while matches!(has_more, Ok(true)) && out.len() <= 4 * helpers {
                let mut piece = spare.take().map_or_else(&new, Ok)?;
                has_more = fill(&mut piece);
                if matches!(has_more, Ok(true)) {
                    let _ = to_do.send((taken + out.len(), piece));
                    out.push_back(None);
                }
            }
            while let Some(None) = out.front() {
                let own = || waiting.try_lock().ok()?.try_recv().ok();
                let (number, piece) = done.try_recv().unwrap_or_else(|_| {
                    own().map(work_on);
                    done.recv().expect("this thread holds the sender")
                });
                out[number - taken] =
                    Some(piece.unwrap_or_else(|cause| panic::resume_unwind(cause)));
            }
            let Some(mut piece) = out.pop_front().flatten() else { return has_more.map(drop) };
            take(&mut piece)?;
            (taken, spare) = (taken + 1, Some(piece));
        }
    };
    let (mut to_do, mut result) = (Some(to_do), Ok(()));
    // The helpers end when `lead` drops the sender.
    run(helpers, &|| iter::from_fn(next).for_each(work_on), &mut || {
        result = to_do.take().map_or(Ok(()), &mut lead);
    });
    result
}

/// Runs `own` on this thread, and `job` on `helpers` others.
fn run(helpers: usize, job: &(dyn Fn() + Sync), own: &mut dyn FnMut()) {
    // Linux may queue a new thread behind its parent for milliseconds. When one of the two has to
    // wake the other, that one is given an idle core.
    let started = Barrier::new(2);
    thread::scope(|scope| {
        let start = || {
            // A thread that runs out of memory as it starts takes the process with it.
            MmapMut::map_anon(THREAD_BYTES).map(drop).ok()?;
            let helper = thread::Builder::new().spawn_scoped(scope, || {
                started.wait();
                job();
            });
            helper.ok().inspect(|_| _ = started.wait())
        };
        let helpers: Vec<_> = iter::from_fn(start).take(helpers).collect();
        own();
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
