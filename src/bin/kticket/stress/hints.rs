//! The usual causes of a failure.

use std::ffi::OsString;
use std::path::Path;

use super::crash::Look;
use super::judge::{Failure, Kind};

/// What runtimes say when they run out of stack.
const STACK_OVERFLOW: [&str; 7] = [
    "stackoverflow",
    "stack overflow",
    "stack-overflow",
    "overflowed its stack",
    "recursionerror",
    "maximum call stack",
    "stack level too deep",
];

/// What they say when a file is not there.
const NO_FILE: [&str; 3] = ["filenotfound", "no such file", "nosuchfile"];

pub fn for_failure(failure: &Failure, command: &[OsString]) -> Option<&'static str> {
    let errors = String::from_utf8_lossy(&failure.run.errors.ends).to_lowercase();
    let says = |phrases: &[&str]| phrases.iter().any(|phrase| errors.contains(phrase));
    let is_silent = failure.run.output.trim_ascii().is_empty();
    Some(match failure.kind {
        Kind::Crash(_) if says(&STACK_OVERFLOW) => {
            "that is a stack overflow. A route can have 10,000 flights, so search without recursion."
        }
        // A shell passes a segmentation fault on as 139.
        Kind::Crash(status)
            if errors.trim().lines().count() <= 1
                && (status.code() == Some(139) || status.to_string().contains("SIGSEGV")) =>
        {
            "a segmentation fault is often a stack overflow, from deep recursion or a large local \
             array, or else an index out of range."
        }
        // A shell or an interpreter that misses the program itself says the same, but it throws
        // nothing, or names a part of the command.
        Kind::Crash(status)
            if !matches!(Look::of(status, &failure.run.errors.ends), Look::Words(_))
                && errors.lines().any(|line| misses_other_file(line, command)) =>
        {
            "it must read standard input and write standard output, not open files."
        }
        Kind::WrongAnswer if is_silent => {
            "it printed nothing. Does it open files, as freopen does? It must read standard input \
             and write standard output."
        }
        _ => return None,
    })
}

/// Whether a `line` in lower case says that a file is not there, and names none in `command`.
fn misses_other_file(line: &str, command: &[OsString]) -> bool {
    let mut files = command.iter().map(Path::new).filter(|word| word.extension().is_some());
    NO_FILE.iter().any(|phrase| line.contains(phrase))
        && !files.any(|file| line.contains(&file.to_string_lossy().to_lowercase()))
}
