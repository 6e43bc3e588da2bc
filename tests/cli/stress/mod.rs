//! Tests the `stress` command, with shell scripts as the solutions.

mod blame;
mod processes;
mod reports;
mod usage;

use std::fs;
use std::path::Path;

use pretty_assertions::assert_eq;

use crate::support::{KTICKET, Run, run};

/// The start of a script, which puts the whole input in `$all`, its number of flights in `$m` and
/// its number of free flights in `$k`.
pub const READ_INPUT: &str = r#"all=$(cat); set -- $all; m=$2; k=$5;"#;

/// The end of a script that starts with [`READ_INPUT`], which prints the right answer.
pub const SOLVE: &str = r#"echo "$all" | "$0""#;

/// A saved input with n = 4, m = 5 and k = 2.
const SAMPLE_1: &str = "tests/cases/sample-1.in";

/// A saved input with k = 10.
const TENTH_FREE_FLIGHT: &str = "tests/cases/tenth-free-flight.in";

/// Runs `stress` on a shell `script`, in which `$0` is a right solution. Generated cases always
/// come from the same seed.
fn stress(options: &[&str], script: &str) -> Run {
    let mut arguments = vec!["stress"];
    if !options.contains(&"--input") {
        arguments.extend(["--seed", "1"]);
    }
    arguments.extend(options);
    arguments.extend(["--", "sh", "-c", script, KTICKET]);
    run(&arguments, "")
}

/// Returns the report of a run, and asserts that the run found a failure and saved a valid input.
/// If the input was saved in a temporary file, that file is removed.
#[track_caller]
fn failure_report(failed: Run) -> String {
    assert_eq!(failed.code, Some(1), "{failed:?}");
    assert_eq!(failed.stderr, "", "{}", failed.stdout);

    let saved = saved_path(&failed.stdout).expect("a saved input");
    assert_eq!(run(&["validate", saved], "").answer(), "");
    let file_name = Path::new(saved).file_name().unwrap().to_str().unwrap();
    if file_name.starts_with("kticket-") {
        fs::remove_file(saved).unwrap();
    }
    failed.stdout
}

fn saved_path(report: &str) -> Option<&str> {
    let last_line = report.lines().last()?;
    last_line.strip_prefix("The input is saved in ")?.strip_suffix('.')
}
