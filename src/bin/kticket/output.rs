//! Writes to standard output and standard error, without a panic if either is closed or full.

use std::ffi::OsStr;
use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};
use std::mem;

use anyhow::{Context, Result};
use kticket::format::printable;

use crate::progress;

/// The amount of a long output that is gathered before it is printed.
pub const BLOCK_BYTES: usize = 64 << 10;

/// The text that starts every error message.
pub const ERROR_PREFIX: &str = "error: ";

/// A writer for output that is printed in several parts. It holds the lock on standard output.
pub struct Printer {
    stdout: BufWriter<StdoutLock<'static>>,
}

impl Printer {
    pub fn new() -> Self {
        Printer { stdout: BufWriter::new(io::stdout().lock()) }
    }

    /// Prints and flushes `text`, and returns whether standard output still has a reader.
    ///
    /// # Errors
    ///
    /// Fails if the text cannot be written. A closed pipe is not an error, as it only means that
    /// the reader has had enough.
    pub fn print(&mut self, text: impl Display) -> Result<bool> {
        let written = progress::while_writing_stdout(|| write!(self.stdout, "{text}"));
        let flushed = written.and_then(|()| self.stdout.flush());
        match flushed {
            Ok(()) => Ok(true),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
            Err(error) => Err(error).context("cannot write to standard output"),
        }
    }

    /// Prints and empties `text` if it has grown long, so that a long list takes little memory.
    /// Returns `false` if the reader is found to have gone.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::print`] does.
    pub fn print_if_long(&mut self, text: &mut String) -> Result<bool> {
        if text.len() < BLOCK_BYTES {
            return Ok(true);
        }
        self.print(mem::take(text))
    }
}

/// Prints `text` on standard output.
///
/// # Errors
///
/// Fails as [`Printer::print`] does.
pub fn print(text: impl Display) -> Result<()> {
    Printer::new().print(text)?;
    Ok(())
}

/// Prints a line for the user on standard error.
pub fn tell(line: impl Display) {
    // If standard error cannot be written, there is nowhere left to report that.
    let _ = progress::while_writing_stderr(|| writeln!(io::stderr(), "{line}"));
}

/// Returns `count` followed by `noun`, as in "1 flight" or "2 flights".
pub fn counted(count: usize, noun: &str) -> String {
    let plural_ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{plural_ending}")
}

/// Returns `words` as a command line that is quoted for a shell, and safe to print on a terminal.
pub fn shell_line(words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> String {
    let texts = words.into_iter().map(|word| word.as_ref().to_string_lossy().into_owned());
    printable(&shell_words::join(texts))
}
