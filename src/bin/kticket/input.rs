//! Opens a file or standard input for reading.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use anyhow::{Context, Result};
use kticket::format::printable;

use crate::output::tell;

/// The path that stands for standard input.
pub const STDIN_PATH: &str = "-";

/// An open file, or standard input.
pub struct Input {
    /// The name by which messages refer to the input.
    pub name: String,
    pub reader: Box<dyn Read>,
    /// The length in bytes, if the input is a regular file.
    pub length: Option<u64>,
}

/// Opens `path`, or standard input if the path is `-`.
///
/// If standard input is a terminal, the user is told that the program is waiting for
/// `expected_content`, which is a phrase such as "an instance".
///
/// # Errors
///
/// Fails with a message that names the file, if the file cannot be opened.
pub fn open(path: &Path, expected_content: &str) -> Result<Input> {
    try_open(path, expected_content).with_context(|| format!("cannot open {}", name_of(path)))
}

/// Opens `path` as [`open`] does.
///
/// # Errors
///
/// Returns the operating system's own error, which does not name the file.
pub fn try_open(path: &Path, expected_content: &str) -> io::Result<Input> {
    if path == Path::new(STDIN_PATH) {
        return Ok(open_stdin(expected_content));
    }
    let file = File::open(path)?;
    let length = match file.metadata() {
        Ok(metadata) if metadata.is_file() => Some(metadata.len()),
        _ => None,
    };
    Ok(Input { name: name_of(path), reader: Box::new(file), length })
}

fn open_stdin(expected_content: &str) -> Input {
    if io::stdin().is_terminal() {
        let keys = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        tell(format_args!(
            "Waiting for {expected_content} on standard input. End it with {keys}, or see \
             `kticket --help`."
        ));
    }
    Input { name: "standard input".into(), reader: Box::new(io::stdin().lock()), length: None }
}

/// Returns `path` as text that is safe to print on a terminal.
pub fn name_of(path: &Path) -> String {
    printable(&path.to_string_lossy())
}
