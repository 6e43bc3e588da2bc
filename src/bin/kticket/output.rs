//! Writes to standard output and standard error, whatever state they are in.

use std::ffi::OsStr;
use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};

use anyhow::{Context, Result};
use kticket::format::printable;

use crate::progress;

pub struct Printer(BufWriter<StdoutLock<'static>>);

impl Printer {
    pub fn new() -> Self {
        Printer(BufWriter::new(io::stdout().lock()))
    }

    /// Prints `text`, and says whether anyone is still reading. A closed pipe is no error: its
    /// reader has had enough.
    pub fn print(&mut self, text: impl Display) -> Result<bool> {
        let written = progress::while_printing(|| write!(self.0, "{text}"));
        match written.and_then(|()| self.0.flush()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
            written => written.map(|()| true).context("cannot write to standard output"),
        }
    }

    /// Prints `text` and empties it once it is long, so that a long list takes little memory.
    pub fn print_if_long(&mut self, text: &mut String) -> Result<bool> {
        if text.len() < 64 << 10 { Ok(true) } else { self.print(std::mem::take(text)) }
    }
}

pub fn print(text: impl Display) -> Result<()> {
    Printer::new().print(text).map(drop)
}

/// Prints a line for the user on standard error. If that fails there is nobody left to tell.
pub fn tell(line: impl Display) {
    let _ = progress::aside(true, || writeln!(io::stderr(), "{line}"));
}

/// `count` and `noun`, with an s if it needs one.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `words` as a shell would need them, safe to show.
pub fn shell_line(words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> String {
    printable(&shell_words::join(
        words.into_iter().map(|word| word.as_ref().to_string_lossy().into_owned()),
    ))
}
