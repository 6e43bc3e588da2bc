//! The `validate` command, which checks files against the contest's limits and layout.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use kticket::format::contest::{self, ReadError};

use crate::output::{ERROR_PREFIX, tell};
use crate::{CommandStatus, input};

/// Check files against the contest's exact limits and layout
///
/// The limits are 3 <= n, m <= 10000, 0 <= k <= 10, 1 <= w <= 1000, a != b and u != v. The layout
/// is single spaces, one record a line, no leading zeros, a final newline, and nothing after it.
/// If all are valid, it exits 0 in silence. Otherwise it names the first fault of each, and exits 1.
#[derive(clap::Args)]
pub struct Args {
    /// The instances. Without any, or with `-`, standard input is read
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

/// Checks every file, and names the first fault of each one that is invalid.
///
/// # Errors
///
/// Fails if any file cannot be read. The other files are checked and reported first.
pub fn run(args: &Args) -> Result<CommandStatus> {
    let stdin_only = [PathBuf::from(input::STDIN_PATH)];
    let paths: &[PathBuf] = if args.files.is_empty() { &stdin_only } else { &args.files };

    let mut status = CommandStatus::Success;
    let mut read_errors: Vec<anyhow::Error> = Vec::new();
    for path in paths {
        match check_file(path) {
            Ok(CommandStatus::Success) => {}
            Ok(CommandStatus::CheckFailed) => status = CommandStatus::CheckFailed,
            Err(error) => read_errors.push(error),
        }
    }

    // Each unreadable file gets an error message of its own. A command can return only one error
    // for `main` to print, so all but the last are printed here.
    let Some(last_error) = read_errors.pop() else {
        return Ok(status);
    };
    for error in read_errors {
        tell(format_args!("{ERROR_PREFIX}{error:#}"));
    }
    Err(last_error)
}

/// Checks one file, and prints its first fault if it is invalid. Fails if it cannot be read.
fn check_file(path: &Path) -> Result<CommandStatus> {
    let input = input::open(path, "an instance to validate")?;
    match contest::validate(input.reader) {
        Ok(()) => Ok(CommandStatus::Success),
        Err(fault @ ReadError::Text { .. }) => {
            tell(format_args!("{}: {fault}", input.name));
            Ok(CommandStatus::CheckFailed)
        }
        Err(error) => Err(error).context(input.name),
    }
}
