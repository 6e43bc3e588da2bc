//! Shows the stage of a long job, and keeps that line out of the way of other output.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::line::ProgressLine;

const TICK_INTERVAL: Duration = Duration::from_secs(1);

/// The state of the process's one ticker. Other output holds the lock while it writes, so that a
/// tick cannot come in the middle.
static STATE: Mutex<State> = Mutex::new(State { stage: None, line: None });

struct State {
    /// The stage to show at each tick, or `None` if the ticker is silent.
    stage: Option<&'static str>,
    /// The line that is showing. Setting this to `None` clears the line from the terminal.
    line: Option<ProgressLine>,
}

impl State {
    fn lock() -> MutexGuard<'static, State> {
        STATE.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Clears the line, and keeps later ticks from showing it again.
    fn silence(&mut self) {
        self.stage = None;
        self.line = None;
    }
}

/// A display of what a long job is doing and for how long it has run. It is updated once a second,
/// until it is dropped.
pub struct Ticker {
    /// A channel on which nothing is sent. Dropping it ends the ticker's thread.
    _keep_alive: Sender<()>,
}

impl Ticker {
    /// Starts a ticker that shows `stage`. It does nothing unless standard error is a terminal.
    pub fn start(stage: &'static str) -> Self {
        let (sender, receiver) = mpsc::channel();
        let start = Instant::now();
        if io::stderr().is_terminal() {
            State::lock().stage = Some(stage);
            // If no thread can be started, the job simply runs without showing progress.
            let _ = thread::Builder::new().spawn(move || tick_until_closed(&receiver, start));
        }
        Ticker { _keep_alive: sender }
    }

    /// Changes the stage that is shown. A silent ticker stays silent.
    pub fn set_stage(&self, stage: &'static str) {
        let mut state = State::lock();
        if state.stage.is_some() {
            state.stage = Some(stage);
        }
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        State::lock().silence();
    }
}

/// Shows the stage and the time since `start` at every tick, until `channel` is closed.
fn tick_until_closed(channel: &Receiver<()>, start: Instant) {
    while channel.recv_timeout(TICK_INTERVAL) == Err(RecvTimeoutError::Timeout) {
        let mut state = State::lock();
        if let Some(stage) = state.stage {
            let seconds = start.elapsed().as_secs();
            let line = state.line.get_or_insert_with(ProgressLine::new);
            line.show(format_args!("{stage}: {seconds} s"));
        }
    }
}

/// A guard that keeps the ticker silent until the guard is dropped.
pub struct Pause {
    stage_to_resume: Option<&'static str>,
}

impl Pause {
    pub fn start() -> Self {
        let mut state = State::lock();
        let stage_to_resume = state.stage;
        state.silence();
        Pause { stage_to_resume }
    }
}

impl Drop for Pause {
    fn drop(&mut self) {
        State::lock().stage = self.stage_to_resume;
    }
}

/// Clears the ticker's line and calls `write`, which writes whole lines to standard error.
/// The ticker's line comes back at the next tick.
pub fn while_writing_stderr<T>(write: impl FnOnce() -> T) -> T {
    let mut state = State::lock();
    state.line = None;
    write()
}

/// Calls `write`, which writes to standard output.
///
/// If the output may reach a terminal, the ticker is first silenced for good, because it would
/// write over a line that is not finished. If the output goes to a file, the ticker carries on.
pub fn while_writing_stdout<T>(write: impl FnOnce() -> T) -> T {
    let is_ticking = State::lock().stage.is_some();
    if is_ticking && !may_stdout_reach_terminal() {
        return write();
    }
    let mut state = State::lock();
    state.silence();
    write()
}

/// Returns whether standard output is a terminal, or a pipe that could lead to one.
fn may_stdout_reach_terminal() -> bool {
    #[cfg(unix)]
    {
        use rustix::fs::{FileType, fstat};
        let file_type = fstat(io::stdout()).map(|status| FileType::from_raw_mode(status.st_mode));
        if matches!(file_type, Ok(FileType::Fifo | FileType::Socket)) {
            return true;
        }
    }
    io::stdout().is_terminal()
}
