//! Opens a file or standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use anyhow::{Context, Result};
use kticket::format::printable;

use crate::output::tell;

pub struct Input {
    /// What to call it in a message.
    pub name: String,
    pub reader: Box<dyn Read>,
    /// In bytes, if it is a plain file.
    pub length: Option<u64>,
}

/// No path, or `-`, is standard input. If that is a terminal, says that it waits for `what`.
pub fn open(path: Option<&Path>, what: &str) -> Result<Input> {
    let path = path.unwrap_or(Path::new("-"));
    try_open(path, what).with_context(|| format!("cannot open {}", name_of(path)))
}

/// As [`open`], with the system's own error.
pub fn try_open(path: &Path, what: &str) -> io::Result<Input> {
    if path != Path::new("-") {
        let file = File::open(path)?;
        let length = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        return Ok(Input { name: name_of(path), reader: Box::new(file), length });
    }
    if io::stdin().is_terminal() {
        let keys = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        tell(format_args!(
            "Waiting for {what} on standard input. End it with {keys}, or see `kticket --help`."
        ));
    }
    Ok(Input { name: "standard input".into(), reader: Box::new(io::stdin().lock()), length: None })
}

pub fn name_of(path: &Path) -> String {
    printable(&path.to_string_lossy())
}
