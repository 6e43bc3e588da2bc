//! The usual causes of a failure.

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

pub fn for_failure(failure: &Failure) -> Option<&'static str> {
    let errors = String::from_utf8_lossy(&failure.run.errors).to_lowercase();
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
        Kind::Crash(_) if says(&NO_FILE) => {
            "it must read standard input and write standard output, not open files."
        }
        Kind::WrongAnswer if is_silent => {
            "it printed nothing. Does it open files, as freopen does? It must read standard input \
             and write standard output."
        }
        _ => return None,
    })
}
