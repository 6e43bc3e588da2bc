//! The command that runs a failing test again.
//!
//! A command with other features, another profile or more targets would build everything anew. So
//! the command is the one that is running now, narrowed to the failing test.

use std::path::Path;
use std::{env, fs, thread};

use super::seed;

/// Returns the command for the test on this thread. A fuzzer names its own, so there it is `None`.
pub(super) fn command() -> Option<String> {
    if cfg!(fuzzing) {
        return None;
    }
    let own: Vec<String> = env::args_os().map(|word| word.to_string_lossy().into()).collect();
    // A test runs on a thread that has its name, unless tests run one at a time.
    let thread = thread::current();
    let test = thread.name().filter(|&name| name != "main");
    let words = narrowed(&parent_command(), &own, test);
    Some(format!("KTICKET_SEED={} {}", seed(), shell_words::join(words)))
}

/// Returns the command line of the process that started this one. Only Linux shows it.
fn parent_command() -> Vec<String> {
    #[cfg(unix)]
    let parent = std::os::unix::process::parent_id();
    #[cfg(not(unix))]
    let parent = 0;
    let text = fs::read_to_string(format!("/proc/{parent}/cmdline")).unwrap_or_default();
    text.split_terminator('\0').map(String::from).collect()
}

/// Returns a command that runs only `test`. It is the `parent` command if that is Cargo, and
/// otherwise this program's `own`.
pub(super) fn narrowed(parent: &[String], own: &[String], test: Option<&str>) -> Vec<String> {
    let is_cargo = |program: &String| Path::new(program).file_stem() == Some("cargo".as_ref());
    let cargo_arguments = match parent.split_first() {
        Some((program, arguments)) if is_cargo(program) => arguments,
        _ => {
            let Some(test) = test else { return own.to_vec() };
            return own.iter().take(1).cloned().chain([test.into(), "--exact".into()]).collect();
        }
    };
    let mut words: Vec<String> = vec!["cargo".into()];
    let Some(test) = test else {
        words.extend_from_slice(cargo_arguments);
        return words;
    };
    let mut halves = cargo_arguments.splitn(2, |word| word == "--");
    words.extend_from_slice(halves.next().unwrap_or_default());
    let passed_on = halves.next().unwrap_or_default();
    // Cargo gives this program its own filter first, and then what follows `--`.
    let from_cargo = own.get(1..own.len().saturating_sub(passed_on.len())).unwrap_or_default();
    let filter = from_cargo.first().filter(|word| !word.starts_with('-'));
    if let Some(index) = words.iter().rposition(|word| Some(word) == filter) {
        words.remove(index);
    }
    words.extend([test.into(), "--".into(), "--exact".into()]);
    words.extend(passed_on.iter().filter(|word| word.ends_with("-ignored")).cloned());
    words
}
