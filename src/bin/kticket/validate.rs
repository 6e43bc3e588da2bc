//! `kticket validate`

use std::path::PathBuf;

use anyhow::{Context, Result};
use kticket::format::contest::{self, ReadError};

use crate::output::tell;
use crate::{Outcome, input};

/// Check a file against the contest's exact limits and layout
///
/// The limits are 3 <= n, m <= 10000, 0 <= k <= 10, 1 <= w <= 1000, a != b and u != v. The layout
/// is single spaces, one record a line, no leading zeros, a final newline, and nothing after it.
/// A valid file exits 0 in silence. Any other exits 1, naming its first fault.
#[derive(clap::Args)]
pub struct Args {
    /// The instance. Without it, or with `-`, standard input is read
    file: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<Outcome> {
    let input = input::open(args.file.as_deref(), "an instance to validate")?;
    match contest::validate(input.reader) {
        Err(fault @ ReadError::Text { .. }) => {
            tell(format_args!("{}: {fault}", input.name));
            Ok(Outcome::CheckFailed)
        }
        result => result.map(|()| Outcome::Success).context(input.name),
    }
}
