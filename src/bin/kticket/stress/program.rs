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
use super::process_tree::ProcessTree;
use crate::input::name_of;

/// An answer is a few bytes. A program that prints more than this is stopped.
pub const MOST_OUTPUT_BYTES: usize = 1 << 20;

/// How much of the end of standard error is kept.
const ERROR_TAIL_BYTES: usize = 2 << 10;

const SHORTEST_POLL: Duration = Duration::from_micros(100);
const LONGEST_POLL: Duration = Duration::from_millis(10);

/// How long to wait for pipes to close, in case something that could not be stopped holds them.
const PIPE_GRACE: Duration = Duration::from_secs(2);

pub struct Program<'a> {
    pub program: &'a OsString,
    pub arguments: &'a [OsString],
    pub timeout: Duration,
    pub interrupt: &'a Interrupt,
}

pub struct Run {
    /// `None` if the program had to be stopped.
    pub status: Option<ExitStatus>,
    /// At most one byte more than [`MOST_OUTPUT_BYTES`].
    pub output: Vec<u8>,
    pub error_tail: Vec<u8>,
}

impl Program<'_> {
    pub fn run(&self, input: &str) -> Result<Run> {
        // Unlike a pipe, a file never blocks us, whether or not the program reads it.
        let mut file = tempfile::tempfile().context("cannot make a temporary file")?;
        file.write_all(input.as_bytes()).and_then(|()| file.rewind())?;
        let mut command = Command::new(self.program);
        command.args(self.arguments).stdin(file).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut tree =
            ProcessTree::spawn(&mut command).map_err(|error| self.cannot_start(&error))?;
        let output = in_background(tree.0.stdout.take(), read_head)?;
        let error_tail = in_background(tree.0.stderr.take(), read_tail)?;

        let (start, mut printed) = (Instant::now(), None::<Vec<u8>>);
        let status = loop {
            self.interrupt.check()?;
            let status = tree.0.try_wait()?;
            printed = printed.or_else(|| output.try_recv().ok());
            let flooded = printed.as_ref().is_some_and(|bytes| bytes.len() > MOST_OUTPUT_BYTES);
            if status.is_some() || flooded || start.elapsed() > self.timeout {
                break status;
            }
            thread::sleep((start.elapsed() / 16).clamp(SHORTEST_POLL, LONGEST_POLL));
        };
        drop(tree);
        let rest = |pipe: Receiver<Vec<u8>>| pipe.recv_timeout(PIPE_GRACE).unwrap_or_default();
        Ok(Run {
            status,
            output: printed.unwrap_or_else(|| rest(output)),
            error_tail: rest(error_tail),
        })
    }

    fn cannot_start(&self, error: &io::Error) -> anyhow::Error {
        let (path, name) = (Path::new(self.program), name_of(Path::new(self.program)));
        let advice = match error.kind() {
            io::ErrorKind::NotFound if path.is_file() && path.components().count() == 1 => {
                format!("; for the file in this folder, write ./{name}")
            }
            io::ErrorKind::NotFound if name.contains(' ') => {
                "; no shell is used, so give each argument apart, without quotes around them all"
                    .into()
            }
            _ => String::new(),
        };
        anyhow!("cannot start {name}: {error}{advice}")
    }
}

/// Reads `pipe` on a thread of its own, so the program never blocks on it.
fn in_background<P: Read + Send + 'static>(
    pipe: Option<P>,
    read: fn(P) -> Vec<u8>,
) -> io::Result<Receiver<Vec<u8>>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || sender.send(pipe.map(read).unwrap_or_default()))?;
    Ok(receiver)
}

fn read_head(pipe: impl Read) -> Vec<u8> {
    let mut bytes: Vec<u8> = Vec::new();
    // A pipe that fails has ended, and what came before stands.
    let _ = pipe.take(MOST_OUTPUT_BYTES as u64 + 1).read_to_end(&mut bytes);
    bytes
}

fn read_tail(mut pipe: impl Read) -> Vec<u8> {
    let mut bytes: Vec<u8> = Vec::new();
    while let Ok(1..) = pipe.by_ref().take(MOST_OUTPUT_BYTES as u64).read_to_end(&mut bytes) {
        bytes.drain(..bytes.len().saturating_sub(ERROR_TAIL_BYTES));
    }
    bytes
}
