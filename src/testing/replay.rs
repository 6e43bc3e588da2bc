//! Works out the command that runs a failing test again.
//!
//! A command with other features, another profile or more targets would build everything anew. So
//! the command is the one that is running now, narrowed to the failing test.

use std::path::Path;
use std::{env, fs, thread};

use super::seed;

/// Returns the command for the test on this thread, or `None` under a fuzzer, which prints its own.
pub(super) fn command() -> Option<String> {
    if cfg!(fuzzing) {
        return None;
    }
    let own_command: Vec<String> =
        env::args_os().map(|word| word.to_string_lossy().into()).collect();
    let test_name = current_test_name();
    let words = narrow_to_test(&parent_command(), &own_command, test_name.as_deref());
    Some(format!("KTICKET_SEED={} {}", seed(), shell_words::join(words)))
}

/// Returns the name of the running test, if it is known.
///
/// A test runs on a thread that has its name. If tests run one at a time, they use the main thread.
fn current_test_name() -> Option<String> {
    match thread::current().name() {
        None | Some("main") => None,
        Some(name) => Some(name.to_string()),
    }
}

/// Returns the command line of the process that started this one.
///
/// Only Linux shows it. Elsewhere the result is empty.
fn parent_command() -> Vec<String> {
    #[cfg(unix)]
    let parent = std::os::unix::process::parent_id();
    #[cfg(not(unix))]
    let parent = 0;
    let text = fs::read_to_string(format!("/proc/{parent}/cmdline")).unwrap_or_default();
    text.split_terminator('\0').map(String::from).collect()
}

/// Returns a command that runs only the test called `test_name`, or every test if there is no name.
///
/// It is made from `parent_command` if that runs Cargo, and otherwise from `own_command`.
pub(super) fn narrow_to_test(
    parent_command: &[String],
    own_command: &[String],
    test_name: Option<&str>,
) -> Vec<String> {
    match parent_command.split_first() {
        Some((program, cargo_arguments)) if is_cargo(program) => {
            narrow_cargo_command(cargo_arguments, own_command, test_name)
        }
        _ => narrow_own_command(own_command, test_name),
    }
}

fn is_cargo(program: &str) -> bool {
    Path::new(program).file_stem() == Some("cargo".as_ref())
}

/// Returns a command that runs this test program directly.
fn narrow_own_command(own_command: &[String], test_name: Option<&str>) -> Vec<String> {
    let Some(test_name) = test_name else {
        return own_command.to_vec();
    };
    let mut words: Vec<String> = Vec::new();
    if let Some(program) = own_command.first() {
        words.push(program.clone());
    }
    words.extend([test_name.into(), "--exact".into()]);
    words
}

/// Returns a Cargo command with the same options, but with `test_name` in place of its filter.
fn narrow_cargo_command(
    cargo_arguments: &[String],
    own_command: &[String],
    test_name: Option<&str>,
) -> Vec<String> {
    let mut words: Vec<String> = vec!["cargo".into()];
    let Some(test_name) = test_name else {
        words.extend_from_slice(cargo_arguments);
        return words;
    };

    // The arguments before `--` are for Cargo, and those after it are for the test harness.
    let mut halves = cargo_arguments.splitn(2, |word| word == "--");
    let for_cargo = halves.next().unwrap_or_default();
    let for_harness = halves.next().unwrap_or_default();

    words.extend_from_slice(for_cargo);
    if let Some(filter) = cargo_filter(own_command, for_harness.len())
        && let Some(index) = words.iter().rposition(|word| word == filter)
    {
        words.remove(index);
    }
    words.extend([test_name.into(), "--".into(), "--exact".into()]);
    // An ignored test runs again only if `--ignored` or `--include-ignored` is kept.
    for word in for_harness {
        if word.ends_with("-ignored") {
            words.push(word.clone());
        }
    }
    words
}

/// Returns the filter for test names that the user gave to Cargo, if there is one.
///
/// Cargo gives this program the filter as its first argument, and ends with the
/// `harness_argument_count` arguments that followed `--`.
fn cargo_filter(own_command: &[String], harness_argument_count: usize) -> Option<&String> {
    let end = own_command.len().saturating_sub(harness_argument_count);
    let added_by_cargo = own_command.get(1..end)?;
    let first = added_by_cargo.first()?;
    if first.starts_with('-') { None } else { Some(first) }
}
