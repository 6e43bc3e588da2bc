//! Runs the program under test once, in bounded time and memory.

use std::ffi::OsString;
use std::io::{self, Read, Seek, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};

use super::errors::Errors;
use super::interrupt::Interrupt;
use super::process_tree::Launcher;
use super::{cannot_start, procfs};
use crate::input::name_of;

/// An answer is a few bytes. A program that prints more than this is stopped.
pub const MOST_OUTPUT_BYTES: usize = 1 << 20;

const POLL: Duration = Duration::from_millis(10);
/// Looking at the memory of all a program's processes takes a while, so it is done less often.
const POLLS_PER_LOOK: u32 = 5;

/// How long to wait for pipes to close, in case something that could not be stopped holds them.
const PIPE_GRACE: Duration = Duration::from_secs(2);

pub struct Program<'a> {
    pub program: &'a OsString,
    pub arguments: &'a [OsString],
    pub timeout: Duration,
    /// In bytes.
    pub memory: Option<u64>,
    pub interrupt: &'a Interrupt,
    pub launcher: Launcher,
}

#[derive(Default)]
pub struct Run {
    /// `None` if the program had to be stopped.
    pub status: Option<ExitStatus>,
    /// At most one byte more than [`MOST_OUTPUT_BYTES`].
    pub output: Vec<u8>,
    pub errors: Errors,
    pub time: Duration,
    pub peak: Peak,
}

/// The most memory that any one of a program's processes had resident, in bytes.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Peak {
    pub at_least: u64,
    pub at_most: u64,
}

impl Program<'_> {
    /// It is stopped after `timeout`.
    pub fn run(&self, input: &[u8], timeout: Duration) -> Result<Run> {
        // Unlike a pipe, a file never blocks us, whether or not the program reads it.
        let mut file = tempfile::tempfile().context("cannot make a temporary file")?;
        file.write_all(input).and_then(|()| file.rewind())?;
        let mut command = Command::new(self.program);
        command.args(self.arguments).stdin(file).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (mut tree, output, errors) = self.launcher.spawn(&mut command).map_err(|error| {
            let path = self.program.as_ref();
            anyhow!("cannot start {}: {error}{}", name_of(path), cannot_start::advice(path, &error))
        })?;
        let start = Instant::now();
        let (output, errors) =
            (in_background(output, read_head)?, in_background(errors, Errors::read)?);

        let (mut printed, mut seen, mut polls) = (None::<Vec<u8>>, 0, 0);
        let ended = loop {
            self.interrupt.check()?;
            let ended = tree.wait(POLL.min(timeout.saturating_sub(start.elapsed())))?;
            polls += 1;
            let is_thorough =
                ended.is_none() && self.memory.is_some() && polls % POLLS_PER_LOOK == 0;
            let watched = if is_thorough { tree.members() } else { vec![tree.id] };
            seen = watched.into_iter().filter_map(procfs::peak_bytes).fold(seen, u64::max);
            printed = printed.or_else(|| output.try_recv().ok());
            let flooded = printed.as_ref().is_some_and(|bytes| bytes.len() > MOST_OUTPUT_BYTES);
            let is_over = start.elapsed() >= timeout || self.memory.is_some_and(|most| seen > most);
            if ended.is_some() || flooded || is_over {
                break ended;
            }
        };
        let time = start.elapsed();
        seen = seen.max(tree.stop());
        // Linux counts our own memory as the child's until it becomes the program. So a count that
        // is no more than ours is only a bound.
        let counted = ended.as_ref().map_or(0, |ended| ended.rusage.maxrss);
        let is_its_own = procfs::peak_bytes("self").is_none_or(|ours| counted > ours + (1 << 20));
        let peak = Peak {
            at_least: seen.max(if is_its_own { counted } else { 0 }),
            at_most: seen.max(counted),
        };
        let (status, output) =
            (ended.map(|ended| ended.status), printed.unwrap_or_else(|| rest(output)));
        Ok(Run { status, output, errors: rest(errors), time, peak })
    }
}

/// Reads `pipe` on a thread of its own, so the program never blocks on it.
fn in_background<P: Read + Send + 'static, T: Default + Send + 'static>(
    pipe: Option<P>,
    read: fn(P) -> T,
) -> io::Result<Receiver<T>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || sender.send(pipe.map(read).unwrap_or_default()))?;
    Ok(receiver)
}

/// What was read from a pipe that is about to close.
fn rest<T: Default>(pipe: Receiver<T>) -> T {
    pipe.recv_timeout(PIPE_GRACE).unwrap_or_default()
}

fn read_head(pipe: impl Read) -> Vec<u8> {
    let mut bytes: Vec<u8> = Vec::new();
    // A pipe that fails has ended, and what came before stands.
    let _ = pipe.take(MOST_OUTPUT_BYTES as u64 + 1).read_to_end(&mut bytes);
    bytes
}
