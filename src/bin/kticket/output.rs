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
        // On a terminal, a ticker would write over a line that is not finished.
        let written = progress::aside(false, || write!(self.0, "{text}"));
        match written.and_then(|()| self.0.flush()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
            written => written.map(|()| true).context("cannot write to standard output"),
        }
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

/// `all` with commas between them, or if they are very many, the first and a count of the rest.
pub fn some_of(all: &[String]) -> String {
    at_most(30, all)
}

/// `noun`, with an s if it needs one, and then [`some_of`] `all`.
pub fn named(noun: &str, all: impl IntoIterator<Item = impl Display>) -> String {
    let all: Vec<String> = all.into_iter().map(|it| it.to_string()).collect();
    format!("{noun}{} {}", if all.len() > 1 { "s" } else { "" }, some_of(&all))
}

/// As [`some_of`], where a sample will do.
pub fn first_few(all: &[String]) -> String {
    at_most(5, all)
}

fn at_most(most: usize, all: &[String]) -> String {
    match all.split_at(all.len().min(most)) {
        (named, []) => named.join(", "),
        (named, more) => format!("{} and {} more", named.join(", "), more.len()),
    }
}

/// `text` in quotes, safe to show.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", printable(text))
}

/// `words` as a shell would need them, safe to show.
pub fn shell_line(words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> String {
    printable(&shell_words::join(
        words.into_iter().map(|word| word.as_ref().to_string_lossy().into_owned()),
    ))
}
