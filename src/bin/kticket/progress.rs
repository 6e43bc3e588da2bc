//! One line of progress on a terminal.
//!
//! A progress-bar crate would link the maths library, and loading that slows every `solve`.

use std::fmt::Display;
use std::io::{self, IsTerminal, Read, Write};
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;
use std::time::{Duration, Instant};

/// A read shows its progress once it has taken this long, and then this often.
const INTERVAL: Duration = Duration::from_millis(250);

/// Shows nothing unless standard error is a terminal. The line is cleared when this is dropped.
pub struct Progress {
    on_terminal: bool,
    width: usize,
}

impl Progress {
    pub fn new() -> Self {
        Progress { on_terminal: io::stderr().is_terminal(), width: 0 }
    }

    /// Replaces the line with `text`, which is short and ASCII.
    pub fn show(&mut self, text: impl Display) {
        if self.on_terminal {
            let text = text.to_string();
            let line = format!("{text:width$}\r", width = self.width);
            let _ = io::stderr().write_all(line.as_bytes());
            self.width = text.len();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.width > 0 {
            self.show("");
        }
    }
}

/// Says once a second what a long job is doing, and for how long it has run, until it is dropped.
pub struct Ticker {
    /// Its thread ends when this does.
    _alive: mpsc::Sender<()>,
}

/// What a ticker says, and its line while that shows.
static TICKING: Mutex<(Option<&str>, Option<Progress>)> = Mutex::new((None, None));

fn ticking() -> MutexGuard<'static, (Option<&'static str>, Option<Progress>)> {
    TICKING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `print` with the ticker's line cleared. `stays` says whether the line may come back after it.
pub fn aside<R>(stays: bool, print: impl FnOnce() -> R) -> R {
    let mut ticking = ticking();
    *ticking = (ticking.0.filter(|_| stays), None);
    print()
}

/// Runs `print`, which writes to standard output. Unless that is a file, it ends the ticker, which
/// would write over a line that is not finished.
pub fn while_printing<R>(print: impl FnOnce() -> R) -> R {
    let is_ticking = ticking().0.is_some();
    if is_ticking && !may_output_be_shown() { print() } else { aside(false, print) }
}

/// Returns whether standard output is a terminal, or a pipe that could lead to one.
fn may_output_be_shown() -> bool {
    #[cfg(unix)]
    {
        use rustix::fs::{FileType, fstat};
        let kind = fstat(io::stdout()).map(|status| FileType::from_raw_mode(status.st_mode));
        if matches!(kind, Ok(FileType::Fifo | FileType::Socket)) {
            return true;
        }
    }
    io::stdout().is_terminal()
}

impl Ticker {
    pub fn start(stage: &'static str) -> Self {
        let ((alive, ended), start) = (mpsc::channel(), Instant::now());
        let tick = move || {
            while ended.recv_timeout(Duration::from_secs(1)) == Err(mpsc::RecvTimeoutError::Timeout)
            {
                if let (Some(stage), line) = &mut *ticking() {
                    let seconds = start.elapsed().as_secs();
                    line.get_or_insert_with(Progress::new)
                        .show(format_args!("{stage}: {seconds} s"));
                }
            }
        };
        if io::stderr().is_terminal() {
            ticking().0 = Some(stage);
            // Without a thread to spare, there is only no progress to see.
            let _ = thread::Builder::new().spawn(tick);
        }
        Ticker { _alive: alive }
    }

    pub fn stage(&self, stage: &'static str) {
        ticking().0.iter_mut().for_each(|shown| *shown = stage);
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        aside(false, || ());
    }
}

/// Shows how far a long read has come. Any ticker is silent until it is dropped.
pub struct ProgressReader<R> {
    reader: R,
    /// The bytes so far, and in all if that is known.
    read: u64,
    length: Option<u64>,
    shown: Instant,
    progress: Progress,
    paused_stage: Option<&'static str>,
}

impl<R> ProgressReader<R> {
    pub fn new(reader: R, length: Option<u64>) -> Self {
        let paused_stage = std::mem::take(&mut *ticking()).0;
        let (shown, progress) = (Instant::now(), Progress::new());
        ProgressReader { reader, read: 0, length, shown, progress, paused_stage }
    }
}

impl<R> Drop for ProgressReader<R> {
    fn drop(&mut self) {
        ticking().0 = self.paused_stage;
    }
}

impl<R: Read> Read for ProgressReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.read += count as u64;
        // Someone who is typing the table needs no count of it.
        if self.read >> 20 > 0 && self.shown.elapsed() > INTERVAL {
            let of = self.length.map_or(String::new(), |length| format!(" of {}", length >> 20));
            self.progress.show(format_args!("reading: {}{of} MiB", self.read >> 20));
            self.shown = Instant::now();
        }
        Ok(count)
    }
}
