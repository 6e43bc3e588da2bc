//! Runs the program under test once, in bounded time and memory.

use std::ffi::OsString;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};

use super::interrupt::Interrupt;
use super::process_tree::{Launcher, ProcessTree};
use super::stderr::Stderr;
use super::{cannot_start, procfs};
use crate::input::name_of;

pub const MEBIBYTE: u64 = 1 << 20;

/// The most that a program may print before it is stopped. An answer is only a few bytes.
pub const MAX_OUTPUT_BYTES: u64 = MEBIBYTE;

/// The time between two checks on a running program.
const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// Finding all of a program's processes takes a while, so it is done only once in this many polls.
const POLLS_PER_TREE_SCAN: u32 = 5;

/// The longest wait for a pipe to close, in case a process that could not be stopped holds it open.
const PIPE_CLOSE_TIMEOUT: Duration = Duration::from_secs(2);

/// The program under test, with the limits that it must keep.
pub struct Program<'a> {
    pub executable: &'a OsString,
    pub arguments: &'a [OsString],
    /// The time limit that the user set. A caller of `run` may pass a shorter one.
    pub timeout: Duration,
    /// The most memory that any one of the program's processes may have resident, in bytes.
    pub memory_limit: Option<u64>,
    pub interrupt: &'a Interrupt,
    pub launcher: Launcher,
}

/// The record of one run of a solution.
#[derive(Default)]
pub struct Run {
    /// The program's exit status, or `None` if the program had to be stopped.
    pub status: Option<ExitStatus>,
    /// The standard output, cut off at one byte more than [`MAX_OUTPUT_BYTES`].
    pub output: Vec<u8>,
    pub stderr: Stderr,
    pub time: Duration,
    pub peak_memory: PeakMemory,
}

/// Bounds on the most memory that any one of a program's processes had resident, in bytes.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct PeakMemory {
    pub at_least: u64,
    pub at_most: u64,
}

impl PeakMemory {
    /// Combines the peak that was `observed` in the program's processes with the peak that the
    /// operating system `reported` when the program ended.
    fn new(observed: u64, reported: u64) -> Self {
        let at_most = observed.max(reported);
        // Until the child process calls `exec`, Linux counts kticket's memory as the child's. So if
        // the reported peak is not clearly above kticket's own peak, it is only an upper bound.
        let own_peak = procfs::peak_bytes(procfs::THIS_PROCESS);
        let is_report_exact = own_peak.is_none_or(|own_peak| reported > own_peak + MEBIBYTE);
        let at_least = if is_report_exact { at_most } else { observed };
        PeakMemory { at_least, at_most }
    }
}

impl Program<'_> {
    /// Runs the program on `input`, and stops it if it takes longer than `timeout`, uses too much
    /// memory or prints too much. Its descendants are stopped in any case.
    ///
    /// # Errors
    ///
    /// Fails if the program cannot be started or waited for, or if the run is interrupted.
    pub fn run(&self, input: &[u8], timeout: Duration) -> Result<Run> {
        let mut tree = self.start(input)?;
        let start = Instant::now();
        let output_receiver = read_in_background(tree.stdout.take(), read_limited_output)?;
        let stderr_receiver = read_in_background(tree.stderr.take(), Stderr::read)?;

        let mut output: Option<Vec<u8>> = None;
        let mut observed_peak: u64 = 0;
        let mut polls: u32 = 0;
        let exit = loop {
            self.interrupt.check()?;
            let time_left = timeout.saturating_sub(start.elapsed());
            let exit = tree.wait(POLL_INTERVAL.min(time_left))?;
            polls += 1;

            let scans_tree = exit.is_none()
                && self.memory_limit.is_some()
                && polls.is_multiple_of(POLLS_PER_TREE_SCAN);
            let processes = if scans_tree { tree.members() } else { vec![tree.id] };
            observed_peak = observed_peak.max(max_peak_bytes(&processes));
            if output.is_none() {
                output = output_receiver.try_recv().ok();
            }

            let exceeds_limit = start.elapsed() >= timeout
                || self.memory_limit.is_some_and(|limit| observed_peak > limit)
                || output.as_deref().is_some_and(is_too_much_output);
            if exit.is_some() || exceeds_limit {
                break exit;
            }
        };
        let time = start.elapsed();

        let orphans_peak = tree.stop();
        let reported_peak = exit.as_ref().map_or(0, |exit| exit.rusage.maxrss);
        let peak_memory = PeakMemory::new(observed_peak.max(orphans_peak), reported_peak);
        Ok(Run {
            status: exit.map(|exit| exit.status),
            output: output.unwrap_or_else(|| wait_for_contents(output_receiver)),
            stderr: wait_for_contents(stderr_receiver),
            time,
            peak_memory,
        })
    }

    /// Starts the program with `input` on its standard input, and with pipes for what it prints.
    fn start(&self, input: &[u8]) -> Result<ProcessTree<'_>> {
        // Unlike a pipe, a file never blocks its writer, whether or not the program reads it.
        let mut input_file = tempfile::tempfile().context("cannot make a temporary file")?;
        input_file.write_all(input)?;
        input_file.rewind()?;

        let mut command = Command::new(self.executable);
        command.args(self.arguments);
        command.stdin(input_file).stdout(Stdio::piped()).stderr(Stdio::piped());
        self.launcher.spawn(&mut command).map_err(|error| self.cannot_start_error(&error))
    }

    fn cannot_start_error(&self, error: &io::Error) -> anyhow::Error {
        let path = Path::new(self.executable);
        let name = name_of(path);
        match cannot_start::advice(path, error) {
            Some(advice) => anyhow!("cannot start {name}: {error}; {advice}"),
            None => anyhow!("cannot start {name}: {error}"),
        }
    }
}

/// Returns whether `output` is longer than [`MAX_OUTPUT_BYTES`].
pub fn is_too_much_output(output: &[u8]) -> bool {
    output.len() as u64 > MAX_OUTPUT_BYTES
}

/// Returns the most memory that any of the living `processes` has had resident, in bytes.
fn max_peak_bytes(processes: &[u32]) -> u64 {
    processes.iter().filter_map(procfs::peak_bytes).max().unwrap_or(0)
}

/// Calls `read` on a thread of its own, so that the program never blocks on a full `pipe`.
/// Returns the channel on which the contents will arrive.
fn read_in_background<Pipe: Read + Send + 'static, Contents: Default + Send + 'static>(
    pipe: Option<Pipe>,
    read: fn(Pipe) -> Contents,
) -> io::Result<Receiver<Contents>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let contents = pipe.map(read).unwrap_or_default();
        let _ = sender.send(contents);
    })?;
    Ok(receiver)
}

/// Returns the contents of a pipe that is about to close, or nothing if it stays open.
fn wait_for_contents<Contents: Default>(receiver: Receiver<Contents>) -> Contents {
    receiver.recv_timeout(PIPE_CLOSE_TIMEOUT).unwrap_or_default()
}

/// Reads `pipe` to its end, or until it has given one byte more than a program may print.
fn read_limited_output(pipe: impl Read) -> Vec<u8> {
    let mut output: Vec<u8> = Vec::new();
    // An error counts as the end of the pipe, and the bytes before it are kept.
    let _ = pipe.take(MAX_OUTPUT_BYTES + 1).read_to_end(&mut output);
    output
}
