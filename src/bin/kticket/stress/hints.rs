//! Recognises the usual causes of a failure, and gives a hint for each.

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitStatus;

use super::crash::Signature;
use super::failure::{Failure, FailureKind};

/// The phrases, in lower case, with which runtimes say that they have run out of stack.
const STACK_OVERFLOW_PHRASES: [&str; 7] = [
    "stackoverflow",
    "stack overflow",
    "stack-overflow",
    "overflowed its stack",
    "recursionerror",
    "maximum call stack",
    "stack level too deep",
];

/// The phrases, in lower case, with which runtimes say that a file does not exist.
const MISSING_FILE_PHRASES: [&str; 3] = ["filenotfound", "no such file", "nosuchfile"];

/// The exit code with which a shell passes on a segmentation fault.
const SEGMENTATION_FAULT_EXIT_CODE: i32 = 139;

/// Returns a hint on why `command` met `failure`, if the failure has a familiar look.
pub fn for_failure(failure: &Failure, command: &[OsString]) -> Option<&'static str> {
    let run = &failure.run;
    match failure.kind {
        FailureKind::Crash(status) => for_crash(status, &run.stderr.text, command),
        FailureKind::WrongAnswer if run.output.trim_ascii().is_empty() => Some(
            "it printed nothing. Does it open files, as freopen does? It must read standard input \
             and write standard output.",
        ),
        _ => None,
    }
}

fn for_crash(status: ExitStatus, stderr: &[u8], command: &[OsString]) -> Option<&'static str> {
    let message = String::from_utf8_lossy(stderr).to_lowercase();
    if contains_any(&message, &STACK_OVERFLOW_PHRASES) {
        return Some(
            "that is a stack overflow. A route can have 10,000 flights, so search without \
             recursion.",
        );
    }

    let is_message_brief = message.trim().lines().count() <= 1;
    if is_message_brief && is_segmentation_fault(status) {
        return Some(
            "a segmentation fault is often a stack overflow, from deep recursion or a large local \
             array, or else an index out of range.",
        );
    }

    // A shell or an interpreter that cannot find the solution itself also reports a missing file.
    // But it either throws no exception, or names a file that is part of the command.
    let has_thrown = !matches!(Signature::of(status, stderr), Signature::Words(_));
    if has_thrown && message.lines().any(|line| reports_missing_data_file(line, command)) {
        return Some("it must read standard input and write standard output, not open files.");
    }
    None
}

fn is_segmentation_fault(status: ExitStatus) -> bool {
    status.code() == Some(SEGMENTATION_FAULT_EXIT_CODE) || status.to_string().contains("SIGSEGV")
}

/// Returns whether `line`, which is in lower case, says that a file is missing, and names none of
/// the files in `command`.
fn reports_missing_data_file(line: &str, command: &[OsString]) -> bool {
    if !contains_any(line, &MISSING_FILE_PHRASES) {
        return false;
    }
    let mut files = command.iter().filter(|word| Path::new(word).extension().is_some());
    let names_file_of_command =
        files.any(|file| line.contains(&file.to_string_lossy().to_lowercase()));
    !names_file_of_command
}

fn contains_any(text: &str, phrases: &[&str]) -> bool {
    phrases.iter().any(|phrase| text.contains(phrase))
}
