//! Processes a stream in pieces, on several threads, in bounded memory.
//!
//! The calling thread is the *leader*. It fills pieces, sends them to the other threads, which are
//! its *helpers*, and takes the finished pieces back in their original order. While it waits for a
//! piece, it works on one itself.

use std::collections::VecDeque;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::threads::run_with_helpers;

/// The most threads to use, including the leader. More would finish pieces faster than the leader
/// can take them back.
const MAX_THREADS: usize = 4;

/// For each helper, the leader fills this many pieces ahead of the piece that it is waiting for.
const PIECES_PER_HELPER: usize = 4;

/// Processes a stream in three steps for each piece.
///
/// 1. On this thread, `fill` reads the next piece. It returns false if there are no more.
/// 2. On any of up to `threads` threads, `work` processes the piece.
/// 3. On this thread, `take` is given the pieces in the order in which they were filled.
///
/// Pieces are made by `new`, and are reused after step 3. An error from `fill` is returned only
/// after all the earlier pieces have been taken.
pub(crate) fn stream<T: Send, E>(
    threads: usize,
    new: impl Fn() -> Result<T, E>,
    fill: impl FnMut(&mut T) -> Result<bool, E>,
    work: impl Fn(&mut T) + Sync,
    take: impl FnMut(&mut T) -> Result<(), E>,
) -> Result<(), E> {
    let helpers = threads.clamp(1, MAX_THREADS) - 1;
    let (filled_sender, filled_receiver) = mpsc::channel();
    let (finished_sender, finished_receiver) = mpsc::channel();
    let workers = Workers { filled: Mutex::new(filled_receiver), finished: finished_sender, work };
    let leader = Leader {
        workers: &workers,
        filled: filled_sender,
        finished: finished_receiver,
        pending: VecDeque::new(),
        max_pending: PIECES_PER_HELPER * helpers + 1,
        taken_count: 0,
    };
    // `Leader::run` consumes the leader. That drops its sender, which ends the helpers.
    run_with_helpers(helpers, &|| workers.work_until_closed(), || leader.run(new, fill, take))
}

/// A piece, and its position in the stream.
struct Numbered<T> {
    number: usize,
    piece: T,
}

/// The channels and the `work` function, which the leader and the helpers share.
struct Workers<T, W> {
    filled: Mutex<Receiver<Numbered<T>>>,
    /// Each piece is sent back here. If `work` panics, the panic is sent in its place.
    finished: Sender<Numbered<thread::Result<T>>>,
    work: W,
}

impl<T, W: Fn(&mut T)> Workers<T, W> {
    fn work_until_closed(&self) {
        loop {
            let next = self.filled.lock().unwrap_or_else(PoisonError::into_inner).recv();
            let Ok(filled) = next else { return };
            self.work_on(filled);
        }
    }

    /// Works on one piece, if there is one that can be had without waiting.
    fn work_on_one_if_any(&self) {
        let next = match self.filled.try_lock() {
            Ok(receiver) => receiver.try_recv(),
            Err(_) => return,
        };
        if let Ok(filled) = next {
            self.work_on(filled);
        }
    }

    fn work_on(&self, filled: Numbered<T>) {
        let Numbered { number, mut piece } = filled;
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| (self.work)(&mut piece)));
        // Sending fails only if the leader has stopped, and then nobody wants the piece.
        let _ = self.finished.send(Numbered { number, piece: outcome.map(|()| piece) });
    }
}

struct Leader<'a, T, W> {
    workers: &'a Workers<T, W>,
    filled: Sender<Numbered<T>>,
    finished: Receiver<Numbered<thread::Result<T>>>,
    /// A slot for each piece that is filled but not yet taken, oldest first. A slot is `None` until
    /// its piece comes back.
    pending: VecDeque<Option<T>>,
    max_pending: usize,
    taken_count: usize,
}

impl<T, W: Fn(&mut T)> Leader<'_, T, W> {
    fn run<E>(
        mut self,
        new: impl Fn() -> Result<T, E>,
        mut fill: impl FnMut(&mut T) -> Result<bool, E>,
        mut take: impl FnMut(&mut T) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut spare_piece: Option<T> = None;
        // This is set when `fill` has no more pieces, or has failed.
        let mut end_of_input: Option<Result<(), E>> = None;
        loop {
            while end_of_input.is_none() && self.pending.len() < self.max_pending {
                let mut piece = match spare_piece.take() {
                    Some(piece) => piece,
                    None => new()?,
                };
                match fill(&mut piece) {
                    Ok(true) => self.send(piece),
                    Ok(false) => end_of_input = Some(Ok(())),
                    Err(error) => end_of_input = Some(Err(error)),
                }
            }
            let Some(mut piece) = self.wait_for_oldest() else {
                return end_of_input.unwrap_or(Ok(()));
            };
            take(&mut piece)?;
            spare_piece = Some(piece);
        }
    }

    fn send(&mut self, piece: T) {
        let number = self.taken_count + self.pending.len();
        // Sending cannot fail, because the receiver outlives the leader.
        let _ = self.filled.send(Numbered { number, piece });
        self.pending.push_back(None);
    }

    /// Waits until the oldest piece that is not yet taken is finished, and returns it. Returns
    /// `None` if every filled piece has been taken.
    fn wait_for_oldest(&mut self) -> Option<T> {
        while self.pending.front()?.is_none() {
            let Numbered { number, piece } = self.receive_any();
            match piece {
                Ok(piece) => self.pending[number - self.taken_count] = Some(piece),
                Err(payload) => panic::resume_unwind(payload),
            }
        }
        self.taken_count += 1;
        self.pending.pop_front()?
    }

    /// Returns any finished piece. If none is ready, this thread first works on a piece itself.
    fn receive_any(&self) -> Numbered<thread::Result<T>> {
        if let Ok(finished) = self.finished.try_recv() {
            return finished;
        }
        self.workers.work_on_one_if_any();
        self.finished.recv().expect("the workers' sender outlives the leader")
    }
}
