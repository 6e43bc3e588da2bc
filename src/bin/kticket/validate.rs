//! `kticket validate`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use kticket::format::contest::{self, ReadError};

use crate::output::tell;
use crate::{Outcome, input};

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

pub fn run(args: &Args) -> Result<Outcome> {
    let paths =
        args.files.iter().map(|path| Some(&**path)).chain(args.files.is_empty().then_some(None));
    let (mut outcome, mut unread) = (Outcome::Success, Vec::<String>::new());
    for path in paths {
        match is_valid(path) {
            Ok(true) => {}
            Ok(false) => outcome = Outcome::CheckFailed,
            Err(error) => unread.push(format!("{error:#}")),
        }
    }
    ensure!(unread.is_empty(), "{}", unread.join("\nerror: "));
    Ok(outcome)
}

fn is_valid(path: Option<&Path>) -> Result<bool> {
    let input = input::open(path, "an instance to validate")?;
    match contest::validate(input.reader) {
        Err(fault @ ReadError::Text { .. }) => {
            tell(format_args!("{}: {fault}", input.name));
            Ok(false)
        }
        result => result.map(|()| true).context(input.name),
    }
}
